"""Failure rates that are sums over a parts list, follow from a line's length, or take a factor for the conditions."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..formula import Amount, Formula, Kind, Operand, Step, Symbol, Working, total
from ..workbook.book import Book
from ..workbook.names import folded
from ..workbook.problems import Code
from ..workbook.schema import BlockRow, Component, Device, MemberRow, Part
from .notes import Notes

lam_sum = Symbol("λ_Σ", "суммарная интенсивность отказов элементов", Kind.RATE)
E = Symbol("E", "число учтенных строк перечня", Kind.COUNT)
n_e = Symbol("n_e", "число элементов в e-й строке", Kind.COUNT)
lam_e = Symbol("λ_бe", "базовая интенсивность отказов элемента e-й строки", Kind.RATE)
K_e = Symbol("K_e", "произведение поправочных коэффициентов e-й строки")
lam_line = Symbol("λ_л", "интенсивность отказов линейного сооружения", Kind.RATE)
lam_km = Symbol("λ_км", "удельная интенсивность отказов", Kind.RATE)
length = Symbol("l", "длина линейного сооружения, км")
lam_used = Symbol("λ_э", "эксплуатационная интенсивность отказов", Kind.RATE)
lam_base = Symbol("λ_0", "интенсивность отказов без учета условий эксплуатации", Kind.RATE)
K_env = Symbol("K_э", "коэффициент эксплуатации")

IN_SERVICE = Formula(lam_used, K_env * lam_base)
PARTS_COUNT = Formula(lam_sum, total(n_e * lam_e, "e", E))
WITH_FACTORS = Formula(lam_sum, total(n_e * lam_e * K_e, "e", E))
BY_LENGTH = Formula(lam_line, lam_km * length)

Rated = BlockRow | Device | Part | MemberRow


@dataclass(frozen=True)
class PartsGroup:
    """The rows of a list that stand under one heading, or are of one kind. The name is empty for all other rows."""

    name: str
    rows: tuple[Component, ...]
    rate: float
    share: float

    @property
    def quantity(self) -> int:
        return sum(row.quantity for row in self.rows)


@dataclass(frozen=True)
class PartsList:
    owner: str
    block: str
    rows: tuple[Component, ...]
    rate: Step

    @cached_property
    def groups(self) -> list[PartsGroup]:
        """In the order of the list, with the rows of no group last."""
        by_name: defaultdict[str, list[Component]] = defaultdict(list)
        for row in sorted(self.rows, key=lambda row: not row.group):
            by_name[row.group].append(row)
        rates = {name: math.fsum(row.total_rate for row in rows) for name, rows in by_name.items()}
        return [PartsGroup(name, tuple(by_name[name]), rate, rate / self.rate.value) for name, rate in rates.items()]


@dataclass(frozen=True)
class Rates:
    lists: tuple[PartsList, ...] = ()
    lines: tuple[tuple[MemberRow, Step], ...] = ()
    blocks_in_service: tuple[Step, ...] = ()
    """The rates of the blocks that have their own «Коэффициент эксплуатации»."""

    def of_member(self, row: MemberRow) -> Step | None:
        return self._of_lines.get(row.label) or self._of_lists.get(folded(row.name))

    @cached_property
    def _of_lines(self) -> dict[str, Step]:
        return {line.label: step for line, step in self.lines}

    @cached_property
    def _of_lists(self) -> dict[str, Step]:
        return {folded(each.owner): each.rate for each in self.lists if not each.block}


def in_service(row: BlockRow | MemberRow, rate: Amount) -> Step:
    """The rate times the «Коэффициент эксплуатации» of the row, which must have one."""
    assert row.environment is not None
    subject = row.label if isinstance(row, MemberRow) else f"{row.owner}: {row.name}"
    return Working(subject).apply(IN_SERVICE, {K_env: row.environment, lam_base: rate})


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
    changes: dict[int, tuple[Rated, dict[str, Any]]] = {
        id(row): (row, {"failure_rate": lists[key].rate.value}) for key, row in _unrated(book) if key in lists
    }
    factored = []
    for block in (block for block in book.blocks if block.environment):
        listed = lists.get((block.owner, block.name))
        if (rate := listed.rate if listed else block.failure_rate) is not None:
            factored.append(in_service(block, rate))
            changes[id(block)] = block, _with_factor_applied(block, factored[-1].value)
    return book.changed(*changes.values()) if changes else book, Rates(tuple(lists.values()), lines, tuple(factored))


def _with_factor_applied(block: BlockRow, rate: float) -> dict[str, Any]:
    """The factor leaves the row, because the changed book may be calculated again."""
    others = {key: getattr(block, key) for key in ("detected_rate", "outvoted_rate")}
    scaled = {key: value * block.environment for key, value in others.items() if value}
    return {**scaled, "failure_rate": rate, "environment": None}


def _unrated(book: Book) -> Iterator[tuple[tuple[str, str], Rated]]:
    units: tuple[Device | Part, ...] = (*book.devices, *book.parts)
    yield from (((row.name, ""), row) for row in units if row.failure_rate is None)
    yield from (((row.owner, row.name), row) for row in book.blocks if row.failure_rate is None)


def _summed(owner: str, block: str, rows: Sequence[Component], notes: Notes) -> PartsList:
    operands: dict[Symbol, Operand] = {
        n_e: [row.quantity for row in rows],
        lam_e: [row.failure_rate for row in rows],
        K_e: [row.factor for row in rows],
    }
    formula = WITH_FACTORS if any(row.factors for row in rows) else PARTS_COUNT
    work = Working(": ".join(filter(None, (owner, block))))
    rate = work.apply(formula, operands, labels=[row.name for row in rows])
    if not rate.value:
        message = "У всех элементов этого перечня нулевая интенсивность отказов. Укажите ненулевые значения."
        notes.error(Code.OUT_OF_RANGE, rows[0].at("failure_rate"), message)
    return PartsList(owner, block, tuple(rows), rate)
