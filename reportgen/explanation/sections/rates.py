"""The section on the failure rates that follow from parts lists, from the lengths of lines and from the conditions."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from ...calculation.advice.contributors import type_of
from ...calculation.model import Model
from ...calculation.rates import PartsGroup, PartsList
from ...formula import Formula, Step
from ...workbook.book import Book
from ...workbook.parts_list.designators import designators_in, letter_code
from ...workbook.schema import Component, PartType
from ...workbook.schema.parts_list import Factors
from .input_sheets import SharedSource, source_varies, sources_in_words
from .lines import LongSums, WorkedLines, long_sums

_MOST_LINES_IN_A_SENTENCE = 7
_MOST_SEPARATE_LISTS = 3
"""More lists than this share one table. It is shorter to read, and its cost grows only with its rows."""
_LEAST_ROWS_FOR_COMMON_FACTOR = 3
_ROWS_FOR_EACH_NOTE, _MOST_NOTES = 8, 12


@dataclass(frozen=True)
class PartsRow:
    parts_list: PartsList
    part: Component


@dataclass(frozen=True)
class GroupRow:
    parts_list: PartsList
    group: PartsGroup

    @property
    def codes(self) -> str:
        """The letters of its designators, by which a reader finds its rows in the list."""
        return ", ".join(sorted(_codes_of(self.group) - {""}))


@dataclass(frozen=True)
class PartsTable:
    """One parts list or, where they are many, all of them."""

    lists: Sequence[PartsList]
    rows: list[PartsRow]
    common_factors: Factors
    """The factors that are the same in every row. A sentence gives them."""
    factors: dict[str, list[float | None]]
    loads: dict[str, list[float | None]]
    shared_sources: list[SharedSource]
    """Where the rates were taken from; empty when the rows differ in that too much for a sentence."""
    sources: list[str]
    """For each row, its source, unless a sentence or the table of types gives it."""
    has_types: bool
    has_working_rates: bool
    has_designators: bool
    names_groups: bool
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

    @property
    def has_empty_factors(self) -> bool:
        return any(None in cells for cells in self.factors.values())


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
    only_unit: str
    """The device that is the whole product, if there is one."""
    handbook: list[PartType]
    """The types that were taken from the handbook, if their sources are too many for a sentence."""
    handbook_factors: dict[str, list[float | None]]
    by_length: LikeSteps
    in_service: LikeSteps


def rates_view(model: Model, lines: WorkedLines) -> RatesView | None:
    rates, book = model.rates, model.book
    of_members = (each.unit_rate for each in model.elements if each.row.environment)
    in_service = [*rates.blocks_in_service, *(step for step in of_members if isinstance(step, Step))]
    if not (rates.lists or rates.lines or in_service):
        return None
    taken = {row.handbook_type for row in book.components}
    types = list({row.name: row for row in book.part_types if row.name in taken and row.has("failure_rate")}.values())
    together = [rates.lists] if len(rates.lists) > _MOST_SEPARATE_LISTS else [[each] for each in rates.lists]
    only = model.elements[0] if len(model.elements) == 1 else None
    needs_table = source_varies(types) and any(_sources(each) is None for each in together)
    handbook = types if needs_table else []
    return RatesView(
        tables=[_parts_table(each, book, bool(handbook), lines, number == 0) for number, each in enumerate(together)],
        names_owners=len(book.devices) > 1,
        only_unit=only.name if only and only.member.count * only.copies == 1 else "",
        handbook=handbook,
        handbook_factors=_titled_columns([() if row.origin.holds_factors else row.factors for row in handbook]),
        by_length=_like_steps([step for _, step in rates.lines], lines),
        in_service=_like_steps(in_service, lines),
    )


def _like_steps(steps: list[Step], lines: WorkedLines) -> LikeSteps:
    return LikeSteps(lines.worked(steps[0] if steps else None), steps[1:])


def _parts_table(
    lists: Sequence[PartsList], book: Book, has_handbook_table: bool, lines: WorkedLines, is_first: bool
) -> PartsTable:
    rows = [PartsRow(each, part) for each in lists for group in each.groups for part in group.rows]
    parts = [row.part for row in rows]
    is_long = len(parts) >= _LEAST_ROWS_FOR_COMMON_FACTOR
    common = tuple(each for each in parts[0].factors if is_long and all(each in row.factors for row in parts))
    shared = _sources(lists)
    is_told = [shared is not None or (has_handbook_table and bool(row.part.handbook_type)) for row in rows]
    noted = [(_subject_of_note(row, len(lists) > 1), row.note) for row in parts if row.note]
    worked = lists[0].rate if is_first and len(lists) == 1 else None
    fullest = max((each.rate.formula for each in lists), key=lambda formula: len(formula.symbols))
    return PartsTable(
        lists=lists,
        rows=rows,
        common_factors=common,
        factors=_titled_columns([tuple(each for each in part.factors if each not in common) for part in parts]),
        loads=_titled_columns([part.loads for part in parts]),
        shared_sources=shared or [],
        sources=["" if told else row.part.data_source for row, told in zip(rows, is_told, strict=True)],
        has_types=any(row.handbook_type for row in parts),
        has_working_rates=any(row.origin.holds_factors for row in parts),
        has_designators=any(row.designators for row in parts),
        names_groups=not all(map(_are_groups_evident, lists)),
        noted=noted if len(parts) > _ROWS_FOR_EACH_NOTE * len(noted) and len(noted) <= _MOST_NOTES else [],
        not_fitted=_not_fitted(lists, book),
        groups=[
            GroupRow(each, group)
            for each in lists
            if len(each.groups) > 1
            for group in sorted(each.groups, key=lambda group: -group.share)
        ],
        stated=lines.stating(fullest) if len(lists) > 1 else None,
        worked=lines.worked(worked),
        sums=long_sums(worked),
    )


def _sources(lists: Sequence[PartsList]) -> list[SharedSource] | None:
    """Parts go by their types, unless those of one type differ in their sources."""
    sources = dict.fromkeys((type_of(row), row.data_source) for each in lists for row in each.rows)
    return sources_in_words(sources) if len(sources) == len(dict(sources.keys())) else None


def _are_groups_evident(parts_list: PartsList) -> bool:
    """Whether the letters of its designators tell each row's group, so that the table needs no column for it."""
    codes = list(map(_codes_of, parts_list.groups))
    return sum(map(len, codes)) == len(set().union(*codes))


def _codes_of(group: PartsGroup) -> set[str]:
    return {letter_code("".join(designators_in(row.designators)[:1])) for row in group.rows}


def _titled_columns(cells_by_row: Sequence[Factors]) -> dict[str, list[float | None]]:
    cells = [dict(each) for each in cells_by_row]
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
