"""Everything that one book asks for."""

from dataclasses import dataclass

from ..workbook.book import Book
from ..workbook.problems import Code, Place
from ..workbook.schema import Indicator
from .fleet import FleetPlan, plan_fleet
from .levers import Remedy, remedy_for
from .model import Model, solve
from .notes import Notes
from .requirements import Verdict, judge
from .reserve.task import TaskResult, least_reserve, run_task
from .statistics import Statistics, observe
from .weak_spots import WeakSpots, weak_spots

MOST_REMEDIES = 10


@dataclass(frozen=True)
class Calculation:
    model: Model
    fleet: tuple[FleetPlan, ...]
    tasks: tuple[TaskResult, ...]
    statistics: Statistics | None
    verdicts: tuple[Verdict, ...]
    least_reserves: dict[Verdict, float | None]
    remedies: tuple[Remedy, ...]
    weak_spots: WeakSpots | None
    notes: Notes

    @property
    def book(self) -> Book:
        return self.model.book


def calculate_book(book: Book, notes: Notes) -> Calculation:
    """Raises `WorkbookError` where the numbers leave the range in which a method holds."""
    try:
        return _calculate(book, notes)
    except ArithmeticError as error:
        message = (
            "Исходные данные приводят к числам, с которыми расчет невозможен: изделие почти все время "
            "неработоспособно или вовсе не отказывает. Проверьте порядки величин и единицы измерения."
        )
        notes.error(Code.MODEL_LIMIT, Place(), message)
        raise notes.refusal() from error


def _calculate(book: Book, notes: Notes) -> Calculation:
    model = solve(book, notes)
    fleet = tuple(plan_fleet(row, notes) for row in book.fleet)
    tasks = tuple(run_task(row, book.failure_types, notes) for row in book.tasks)
    statistics = observe(book.outages, book.parameters, notes) if book.outages else None
    verdicts = tuple(each for row in book.requirements for each in judge(row, model, tasks, statistics, notes))
    notes.refuse_if_any()

    named = {task.row.name: task for task in tasks}
    of_tasks = [verdict for verdict in verdicts if verdict.row.indicator is Indicator.SUCCESS]
    reserves = {verdict: least_reserve(named[verdict.subject], verdict.row.limit) for verdict in of_tasks}
    missed = [verdict for verdict in verdicts if verdict.met is False and verdict not in reserves]
    can_change = bool(model.elements or model.kit)
    remedies = tuple(remedy_for(verdict, model) for verdict in missed[:MOST_REMEDIES] if can_change)
    return Calculation(model, fleet, tasks, statistics, verdicts, reserves, remedies, weak_spots(model), notes)
