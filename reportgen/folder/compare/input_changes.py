"""Which inputs differ between two workbooks. Rows are paired by name, so a moved row is no change."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from ...results.pairing import paired
from ...workbook.names import folded
from .inputs import EMPTY, Inputs, InputValue, NamedRow


@dataclass(frozen=True)
class InputChange:
    """One cell. A row that has come or gone gives a change for each of its filled cells."""

    sheet: str
    row: str
    column: str
    old: InputValue
    new: InputValue
    fate: str = ""
    """What became of the whole row, in Russian; empty when it is in both workbooks."""


def input_changes(old: Inputs, new: Inputs) -> list[InputChange]:
    sheets = dict.fromkeys([*new.sheets, *old.sheets])
    return [each for sheet in sheets for each in _on_sheet(sheet, old.sheets.get(sheet, []), new.sheets.get(sheet, []))]


def _on_sheet(sheet: str, old: Sequence[NamedRow], new: Sequence[NamedRow]) -> Iterator[InputChange]:
    columns = list(dict.fromkeys(column for row in (*new, *old) for column in row.cells))
    pairs = paired(old, new, _evidence(columns))
    rows = [row for before, after in pairs if (row := after or before)]
    for (before, after), title in zip(pairs, _titles(rows), strict=True):
        fate = "" if before and after else "строка добавлена" if after else "строка удалена"
        for column in columns:
            then, now = (row.cells.get(column, EMPTY) if row else EMPTY for row in (before, after))
            if (then.shown or now.shown) and then.value != now.value:
                yield InputChange(sheet, title, column, then, now, fate)


def _evidence(columns: Sequence[str]) -> list[Callable[[NamedRow], Hashable]]:
    """What shows that two rows are the same row, from the surest to the weakest."""

    def identity(row: NamedRow) -> Hashable:
        return tuple(map(folded, (row.name, *row.context)))

    def values_but(left_out: str, row: NamedRow) -> Hashable:
        return tuple(row.cells.get(column, EMPTY).value for column in columns if column != left_out)

    def all_but_one_cell(left_out: str, row: NamedRow) -> Hashable:
        return identity(row), values_but(left_out, row)

    def renamed(row: NamedRow) -> Hashable:
        """A row that holds little besides its name may be like another by chance."""
        return values_but(row.name_column, row) if sum(bool(each.shown) for each in row.cells.values()) > 2 else None

    one_cell_edited = (partial(all_but_one_cell, column) for column in columns)
    return [partial(values_but, ""), *one_cell_edited, identity, lambda row: folded(row.name), renamed]


def _titles(rows: Sequence[NamedRow]) -> list[str]:
    """Each row's name. Where names repeat, its owner is added, and where that is not enough, its number."""
    titles = [row.name for row in rows]
    for fuller in (_with_context, lambda row: f"{_with_context(row)} (строка {row.number})".lstrip()):
        counts = Counter(titles)
        titles = [
            title if title and counts[title] == 1 else fuller(row) for title, row in zip(titles, rows, strict=True)
        ]
    return titles


def _with_context(row: NamedRow) -> str:
    return "; ".join(filter(None, (row.name, *row.context)))
