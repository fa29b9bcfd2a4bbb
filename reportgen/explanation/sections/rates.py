"""The section on the failure rates that follow from parts lists, from the lengths of lines and from the conditions."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from ...calculation.model import Model
from ...calculation.rates import PartsGroup, PartsList
from ...formula import Formula, Step
from ...workbook.book import Book
from ...workbook.parts_list.designators import designators_in
from ...workbook.schema import Component
from ...workbook.schema.parts_list import Factors
from .input_sheets import source_varies
from .lines import LongSums, WorkedLines, long_sums

_MOST_LINES_IN_A_SENTENCE = 7
_MOST_SEPARATE_LISTS = 3
"""More lists than this share one table. It is shorter to read, and its cost grows only with its rows."""
_LEAST_ROWS_FOR_COMMON_FACTOR = 3
_ROWS_FOR_EACH_NOTE = 8


@dataclass(frozen=True)
class PartsRow:
    """A row of the table of parts: a part, or the subtotal of a group."""

    parts_list: PartsList
    part: Component
    """An empty record in the row of a subtotal."""
    group: PartsGroup | None
    """Set only in the row of a subtotal."""
    quantity: int
    rate: float


@dataclass(frozen=True)
class GroupRow:
    parts_list: PartsList
    group: PartsGroup
    percent: float


@dataclass(frozen=True)
class PartsTable:
    """One parts list or, where they are many, all of them."""

    lists: Sequence[PartsList]
    rows: list[PartsRow]
    common_factors: Factors
    """The factors that are the same in every row. A sentence gives them."""
    factors: dict[str, list[float | None]]
    loads: dict[str, list[float | None]]
    common_source: str
    """Where all the rates were taken from; empty when the rows differ in that."""
    sources: list[str]
    """For each row, its source, unless a sentence or the table of types gives it."""
    has_types: bool
    has_working_rates: bool
    has_designators: bool
    not_fitted: list[str]
    noted: list[tuple[str, str]]
    """Whose each note is, and its words, where a column for so few notes would stand nearly empty."""
    groups: list[GroupRow]
    """Within each list, the greatest share first."""
    stated: Formula | None
    """The formula of the sum, where the table holds several lists."""
    worked: Step | None
    """Only the first list's sum is worked in full."""
    sums: LongSums | None


@dataclass(frozen=True)
class LikeSteps:
    """Several uses of one formula. The first is worked, and the others stand in a sentence or in a table."""

    first: Step | None
    others: list[Step]

    @property
    def are_tabled(self) -> bool:
        return len(self.others) >= _MOST_LINES_IN_A_SENTENCE


@dataclass(frozen=True)
class RatesView:
    tables: list[PartsTable]
    names_owners: bool
    handbook: list[Component]
    """A part of each type that was taken from the handbook, if these types have different sources."""
    by_length: LikeSteps
    in_service: LikeSteps


def rates_view(model: Model, lines: WorkedLines) -> RatesView | None:
    rates, book = model.rates, model.book
    of_members = (each.unit_rate for each in model.elements if each.row.environment)
    in_service = [*rates.blocks_in_service, *(step for step in of_members if isinstance(step, Step))]
    if not (rates.lists or rates.lines or in_service):
        return None
    types = list({row.handbook_type: row for row in book.components if row.handbook_type}.values())
    handbook = types if source_varies(types) else []
    together = [rates.lists] if len(rates.lists) > _MOST_SEPARATE_LISTS else [[each] for each in rates.lists]
    return RatesView(
        tables=[_parts_table(each, book, bool(handbook), lines, number == 0) for number, each in enumerate(together)],
        names_owners=len(book.devices) > 1,
        handbook=handbook,
        by_length=_like_steps([step for _, step in rates.lines], lines),
        in_service=_like_steps(in_service, lines),
    )


def _like_steps(steps: list[Step], lines: WorkedLines) -> LikeSteps:
    return LikeSteps(lines.worked(steps[0] if steps else None), steps[1:])


def _parts_table(
    lists: Sequence[PartsList], book: Book, has_handbook_table: bool, lines: WorkedLines, is_first: bool
) -> PartsTable:
    parts = [row for each in lists for row in each.rows]
    rows = [row for each in lists for row in _rows(each)]
    is_long = len(parts) >= _LEAST_ROWS_FOR_COMMON_FACTOR
    common = tuple(each for each in parts[0].factors if is_long and all(each in row.factors for row in parts))
    sources = {row.data_source for row in parts}
    is_told = [len(sources) == 1 or (has_handbook_table and bool(row.part.handbook_type)) for row in rows]
    noted = [(_subject_of_note(row, len(lists) > 1), row.note) for row in parts if row.note]
    worked = lists[0].rate if is_first and len(lists) == 1 else None
    fullest = max((each.rate.formula for each in lists), key=lambda formula: len(formula.symbols))
    return PartsTable(
        lists=lists,
        rows=rows,
        common_factors=common,
        factors=_titled_columns(rows, lambda part: tuple(each for each in part.factors if each not in common)),
        loads=_titled_columns(rows, lambda part: part.loads),
        common_source=parts[0].data_source if len(sources) == 1 else "",
        sources=["" if told else row.part.data_source for row, told in zip(rows, is_told, strict=True)],
        has_types=any(row.handbook_type for row in parts),
        has_working_rates=any(row.origin.holds_factors for row in parts),
        has_designators=any(row.designators for row in parts),
        noted=noted if len(parts) > _ROWS_FOR_EACH_NOTE * len(noted) else [],
        not_fitted=_not_fitted(lists, book),
        groups=[
            GroupRow(each, group, 100 * group.share)
            for each in lists
            if len(each.groups) > 1
            for group in sorted(each.groups, key=lambda group: -group.share)
        ],
        stated=lines.stating(fullest) if len(lists) > 1 else None,
        worked=lines.worked(worked),
        sums=long_sums(worked),
    )


def _rows(parts_list: PartsList) -> Iterator[PartsRow]:
    for group in parts_list.groups:
        yield from (PartsRow(parts_list, row, None, row.quantity, row.total_rate) for row in group.rows)
        if len(parts_list.groups) > 1 and len(group.rows) > 1:
            yield PartsRow(parts_list, Component(), group, group.quantity, group.rate)


def _titled_columns(
    rows: Sequence[PartsRow], cells_of: Callable[[Component], Factors]
) -> dict[str, list[float | None]]:
    cells = [dict(cells_of(row.part)) for row in rows]
    titles = dict.fromkeys(title for each in cells for title in each)
    return {title: [each.get(title) for each in cells] for title in titles}


def _subject_of_note(row: Component, names_holder: bool) -> str:
    """A note that begins with one of the row's designators needs no other."""
    is_named = row.note.split()[0].strip(",:") in designators_in(row.designators)
    return ", ".join([row.block or row.owner] * names_holder + [row.designators or row.name] * (not is_named))


def _not_fitted(lists: Sequence[PartsList], book: Book) -> list[str]:
    """The parts that are left out, by their designators where they have any. Several lists are named too."""
    holders = {(each.owner, each.block) for each in lists}
    named = []
    for (owner, block), rows in groupby(book.not_fitted, key=lambda row: (row.owner, row.block)):
        if (owner, block) in holders:
            names = ", ".join(", ".join(row.not_fitted) or row.designators or row.name for row in rows)
            named.append(f"{block or owner} — {names}" if len(lists) > 1 else names)
    return named
