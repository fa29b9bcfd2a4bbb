"""Reads a sheet of «Параметр», «Значение» pairs as one row."""

from collections.abc import Iterator

from .files.grid import Grid, address
from .headers import Headers, headers_of
from .layout import TableLayout
from .problems import Code, Place, Problems, quoted
from .rows import TypedRow
from .schema import Column, Pairs, Type
from .tables import UNIT_COLUMN, SheetTables, checked_columns, column_cells, locate
from .values import CellEntry, with_row_unit

PAIR_COLUMNS = {
    "parameter": Column("Параметр", Type.TEXT, "", synonyms=("Наименование параметра",)),
    "value": Column("Значение", Type.LIMIT, ""),
    "hint": Column("Пояснение", Type.TEXT, "", synonyms=("Примечание",)),
}
_HEADERS = Headers(PAIR_COLUMNS | {"unit": UNIT_COLUMN})


def read_pairs(grid: Grid, record: type[Pairs], problems: Problems) -> SheetTables:
    """Only the rows of known parameters stay the layouts' rows of data."""
    layouts = locate(grid, _HEADERS, lambda _: False, problems)
    filled = [layout for layout in layouts if layout.data_rows]
    entries: dict[str, CellEntry] = {}
    for layout in filled:
        for named_at, entry in _entries(layout, headers_of(record), problems):
            first = entries.get(entry.header.key)
            if first is None or first.cell is None:
                entries[entry.header.key] = entry
            elif entry.cell:
                name = entry.header.column.name
                message = f"Параметр «{name}» уже задан в ячейке {first.place.cell}. Оставьте одно значение."
                problems.error(Code.DUPLICATE_KEY, named_at, message)
    row = TypedRow(record, grid.title if filled else None, tuple(entries.values()))
    return SheetTables(record, grid, layouts, [row])


def _entries(layout: TableLayout, parameters: Headers, problems: Problems) -> Iterator[tuple[Place, CellEntry]]:
    """The value of each known parameter, with the place of its name."""
    title = layout.grid.title
    columns = {header.key: column for column, header in checked_columns(layout, problems).items()}
    if not {"parameter", "value"} <= columns.keys():
        message = "На листе нужны две графы: «Параметр» и «Значение». Добавьте недостающую."
        problems.error(Code.MISSING_COLUMN, Place(title, layout.headings[min(layout.known)].cell), message)
        return
    names = column_cells(layout, columns["parameter"], PAIR_COLUMNS["parameter"], problems)
    above = layout.known[columns["value"]]
    for row in list(layout.data_rows):
        name, named_at = names.get(row), Place(title, address(row, columns["parameter"]))
        text, cell = name.text if name else "", layout.cell(row, columns["value"])
        if name and name.struck and cell:
            message = f"Название {quoted(text)} зачеркнуто, а значение нет. Зачеркните оба или снимите зачеркивание."
            problems.error(Code.AMBIGUOUS, named_at, message)
        elif header := parameters.find(text):
            unit = layout.cell(row, columns["unit"]) if "unit" in columns else None
            place = Place(title, address(row, columns["value"]))
            yield named_at, CellEntry(cell, with_row_unit(header, unit, above), place)
        else:
            layout.data_rows.remove(row)
