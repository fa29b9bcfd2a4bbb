"""Failure rates that are sums over a parts list, or follow from a line's length."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..formula import Formula, Kind, Operand, Step, Symbol, Working, total
from ..workbook.book import Book
from ..workbook.names import folded
from ..workbook.problems import Code
from ..workbook.schema import Block, Component, Device, Member, Part
from .notes import Notes

lam_sum = Symbol("λ_Σ", "суммарная интенсивность отказов элементов", Kind.RATE)
E = Symbol("E", "число типов элементов", Kind.COUNT)
n_e = Symbol("n_e", "число элементов e-го типа", Kind.COUNT)
lam_e = Symbol("λ_e", "базовая интенсивность отказов элемента e-го типа", Kind.RATE)
K_e = Symbol("K_e", "произведение поправочных коэффициентов элемента e-го типа")
lam_line = Symbol("λ_л", "интенсивность отказов линии", Kind.RATE)
lam_km = Symbol("λ_км", "интенсивность отказов 1 км линии", Kind.RATE)
length = Symbol("l", "длина линии, км")

PARTS_COUNT = Formula(lam_sum, total(n_e * lam_e, "e", E))
WITH_FACTORS = Formula(lam_sum, total(n_e * lam_e * K_e, "e", E))
BY_LENGTH = Formula(lam_line, lam_km * length)

Rated = Block | Device | Part | Member


@dataclass(frozen=True)
class PartsList:
    owner: str
    block: str
    rows: tuple[Component, ...]
    rate: Step

    @property
    def factors(self) -> dict[str, list[float | None]]:
        """The columns of factors that are filled for some row."""
        own = [dict(row.factors) for row in self.rows]
        return {title: [each.get(title) for each in own] for title in {title: None for each in own for title in each}}


@dataclass(frozen=True)
class Rates:
    lists: tuple[PartsList, ...] = ()
    lines: tuple[tuple[Member, Step], ...] = ()

    def of_member(self, row: Member) -> Step | None:
        by_length = (step for line, step in self.lines if line.label == row.label)
        by_parts = (each.rate for each in self.lists if not each.block and folded(each.owner) == folded(row.name))
        return next(by_length, None) or next(by_parts, None)


def with_rates(book: Book, notes: Notes) -> tuple[Book, Rates]:
    """The book with these rates in the cells of its blocks, devices and parts. Members take theirs from `Rates`."""
    grouped: defaultdict[tuple[str, str], list[Component]] = defaultdict(list)
    for row in book.components:
        grouped[row.owner, row.block].append(row)
    lists = {key: _summed(*key, rows, notes) for key, rows in grouped.items()}
    notes.refuse_if_any()
    lines = tuple(
        (row, Working(row.label).apply(BY_LENGTH, {lam_km: row.rate_per_km, length: row.length}))
        for row in book.members
        if row.failure_rate is None and row.rate_per_km is not None and row.length
    )
    changes = [(row, {"failure_rate": lists[key].rate.value}) for key, row in _unrated(book) if key in lists]
    return book.changed(*changes) if changes else book, Rates(tuple(lists.values()), lines)


def _unrated(book: Book) -> Iterator[tuple[tuple[str, str], Rated]]:
    units: tuple[Device | Part, ...] = (*book.devices, *book.parts)
    yield from (((row.name, ""), row) for row in units if row.failure_rate is None)
    yield from (((row.owner, row.name), row) for row in book.blocks if row.failure_rate is None)


def _summed(owner: str, block: str, rows: Sequence[Component], notes: Notes) -> PartsList:
    operands: dict[Symbol, Operand] = {
        n_e: [row.quantity for row in rows],
        lam_e: [row.failure_rate for row in rows],
        K_e: [math.prod(value for _, value in row.factors) for row in rows],
    }
    formula = WITH_FACTORS if any(row.factors for row in rows) else PARTS_COUNT
    work = Working(": ".join(filter(None, (owner, block))))
    rate = work.apply(formula, operands, labels=[row.name for row in rows])
    if not rate.value:
        message = "У всех элементов этого перечня нулевая интенсивность отказов. Укажите ненулевые значения."
        notes.error(Code.OUT_OF_RANGE, rows[0].at("failure_rate"), message)
    return PartsList(owner, block, tuple(rows), rate)
