"""Everything that one book asks for."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

from ..indicators import Indicator
from ..workbook.book import Book, Variant
from ..workbook.own_text import LiveFigure
from ..workbook.problems import WorkbookError
from ..workbook.schema import Advice
from .advice.contributors import Ranking, limiting_elements
from .advice.corrective import CorrectivePlan, corrective_plan
from .advice.weak_spots import WeakSpots, weak_spots
from .fleet import FleetPlan, plan_fleet
from .kit import Kit, kit_of
from .model import Model
from .notes import Notes
from .outcome import Outcome, outcome_of, within_limits
from .own_text import doubt_own_conclusion, live_figures
from .part import PartResult, with_wait
from .requirements import Reason, Verdict
from .reserve.task import TaskResult, least_reserve
from .statistics import Statistics

MOST_REMEDIES = 10


@dataclass(frozen=True)
class Calculation:
    book: Book
    """As it was typed."""
    outcome: Outcome
    kit: Kit | None
    parts: tuple[PartResult, ...]
    """With the waits that the kit gives."""
    fleet: tuple[FleetPlan, ...]
    variants: tuple[tuple[Variant, Outcome], ...]
    least_reserves: Mapping[Verdict, float | None]
    rankings: tuple[Ranking, ...]
    remedies: tuple[CorrectivePlan, ...]
    weak_spots: WeakSpots | None
    notes: Notes
    live_figures: Mapping[LiveFigure, Verdict]
    """What the engineer's own text names in braces."""

    @property
    def model(self) -> Model:
        return self.outcome.model

    @property
    def tasks(self) -> tuple[TaskResult, ...]:
        return self.outcome.tasks

    @property
    def statistics(self) -> Statistics | None:
        return self.outcome.statistics

    @property
    def verdicts(self) -> tuple[Verdict, ...]:
        return self.outcome.verdicts

    @property
    def wanted_reserves(self) -> list[tuple[Verdict, float | None]]:
        """The least reserves that the report recommends."""
        advice = self.book.document.recommendations
        pairs = self.least_reserves.items() if advice is not Advice.NEVER else ()
        return [
            (verdict, least) for verdict, least in pairs if least != 0 and (advice is Advice.ALWAYS or not verdict.met)
        ]


def calculate_book(book: Book, notes: Notes) -> Calculation:
    """Raises `WorkbookError` where the numbers leave the range in which a method holds."""
    outcome = outcome_of(book, notes)
    model, verdicts = outcome.model, outcome.verdicts
    with within_limits(book, notes):
        cited = live_figures(outcome, notes)
        doubt_own_conclusion(outcome, notes)
        kit = kit_of(model, notes) if model.lines else None
        parts = tuple(_waited(part, model, kit, notes) for part in model.parts)
        fleet = tuple(plan_fleet(row, notes) for row in book.fleet)
        variants = _variants(book, model, notes)

        tasks = {task.row.name: task for task in outcome.tasks}
        of_tasks = [verdict for verdict in verdicts if verdict.row.indicator is Indicator.SUCCESS]
        reserves = {verdict: least_reserve(tasks[verdict.subject], verdict.row.limit) for verdict in of_tasks}
        rankings = tuple(limiting_elements(model))
        advice = book.document.recommendations
        # While a typed number is unread, no change would make the report say «выполнено».
        is_advised = advice is not Advice.NEVER and not book.unread
        missed = [each for each in verdicts if is_advised and _can_be_mended(each)]
        remedies = tuple(corrective_plan(verdict, outcome) for verdict in missed[:MOST_REMEDIES])
        spots = weak_spots(model) if advice is Advice.ALWAYS else None
    return Calculation(book, outcome, kit, parts, fleet, variants, reserves, rankings, remedies, spots, notes, cited)


def _waited(part: PartResult, model: Model, kit: Kit | None, notes: Notes) -> PartResult:
    row = model.row_of(part)
    return with_wait(part, kit.items[row].wait if kit and row is not None else None, notes)


def _variants(book: Book, base: Model, notes: Notes) -> tuple[tuple[Variant, Outcome], ...]:
    found = []
    for variant in book.variants:
        own = Notes()
        with suppress(WorkbookError):
            found.append((variant, outcome_of(variant.book, own, base)))
        variant.report(own, notes)
    notes.refuse_if_any()
    return tuple(found)


def _can_be_mended(verdict: Verdict) -> bool:
    is_of_model = not verdict.is_observed and verdict.row.indicator is not Indicator.SUCCESS
    return is_of_model and (verdict.met is False or verdict.reason is Reason.BOUNDS)
