"""A book's figures and verdicts, without the steps that a report shows. A variant needs no more than this."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass

from ..model import TooTangled
from ..workbook.book import Book
from ..workbook.problems import Code, Place
from .assumptions import note_premises
from .kit import check_stock
from .model import Model, model_of
from .notes import Notes
from .records import Comparison, comparisons
from .requirements import Verdict, judge_all
from .reserve.task import TaskResult, run_task
from .sizing import Sized, size_kit
from .statistics import Statistics, observe


@dataclass(frozen=True)
class Outcome:
    model: Model
    sized: Sized | None
    tasks: tuple[TaskResult, ...]
    statistics: Statistics | None
    comparisons: Mapping[str, Comparison]
    verdicts: tuple[Verdict, ...]

    @property
    def meets_all(self) -> bool:
        return all(verdict.met for verdict in self.verdicts if not verdict.is_quoted)

    @property
    def cost(self) -> float | None:
        prices = [line.row.price for line in self.model.lines]
        if not prices or None in prices:
            return None
        return sum((price or 0) * (stock or 0) for price, stock in zip(prices, self.model.stocks, strict=True))


def outcome_of(book: Book, notes: Notes, base: Model | None = None) -> Outcome:
    """`base` is the model that this book is a variant of."""
    with within_limits(book, notes):
        model, sized = model_of(book, notes, base), None
        if model.lines:
            sized = size_kit(model, notes)
            model = model.with_stocks(sized.stocks)
            for line, stock in zip(model.lines, sized.stocks, strict=True):
                check_stock(line, stock, notes)
            notes.refuse_if_any()
        if model.is_whole and book.is_repaired:
            model.solution.figures()  # so that what cannot be solved is refused here
        note_premises(model, notes)
        tasks = tuple(run_task(row, book.failure_types, notes) for row in book.tasks)
        statistics = observe(book.outages, book.parameters, notes) if book.outages else None
        compared = comparisons(model, statistics)
        verdicts = judge_all(model, tasks, statistics, compared, notes)
    notes.refuse_if_any()
    return Outcome(model, sized, tasks, statistics, compared, verdicts)


@contextmanager
def within_limits(book: Book, notes: Notes) -> Iterator[None]:
    """Turns the numbers and structures that no method holds for into a refusal."""
    try:
        yield
    except ArithmeticError as error:
        message = (
            "Исходные данные приводят к числам, с которыми расчет невозможен: изделие почти все время "
            "неработоспособно или вовсе не отказывает. Проверьте порядки величин и единицы измерения."
        )
        notes.error(Code.MODEL_LIMIT, Place(), message)
        raise notes.refusal() from error
    except (TooTangled, RecursionError) as error:
        notes.error(Code.MODEL_LIMIT, *_tangle(book, getattr(error, "name", "")))
        raise notes.refusal() from error


def _tangle(book: Book, name: str) -> tuple[Place, str]:
    if member := next((row for row in book.composition if row.label == name), None):
        return member.at("quantity"), "Запасных частей для этой группы ждут тысячи заявок сразу. Увеличьте запас."
    message = (
        "Структура слишком запутана для точного расчета: слишком много устройств входит сразу в несколько узлов. "
        "Объедините в один узел устройства, которые всюду стоят вместе, или разделите изделие на части."
    )
    return book.nodes[0].at("listing") if book.nodes else Place(), message
