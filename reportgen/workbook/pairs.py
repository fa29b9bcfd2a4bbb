"""A sheet of «Параметр», «Значение» pairs to one record."""

from typing import Any, TypeVar

from .files.grid import Grid, address
from .headers import Headers
from .problems import Code, Place, Problems, quoted
from .schema import Column, Origin, Pairs, Type
from .tables import UNIT_COLUMN, checked_columns, column_cells, locate, read_single, with_row_unit

P = TypeVar("P", bound=Pairs)

PAIR_COLUMNS = {
    "parameter": Column("Параметр", Type.TEXT, "", synonyms=("Наименование параметра",)),
    "value": Column("Значение", Type.LIMIT, ""),
    "hint": Column("Пояснение", Type.TEXT, "", synonyms=("Примечание",)),
}
_HEADERS = Headers(PAIR_COLUMNS | {"unit": UNIT_COLUMN})


def read_pairs(grid: Grid, record: type[P], problems: Problems) -> P:
    layout = locate(grid, _HEADERS, problems)
    if layout is None:
        return record()
    columns = checked_columns(layout, problems)
    if not {"parameter", "value"} <= columns.keys():
        place = Place(grid.title, layout.headings[min(layout.known)].cell)
        problems.error(
            Code.MISSING_COLUMN,
            place,
            "На листе нужны две графы: «Параметр» и «Значение». Добавьте недостающую.",
        )
        return record()
    names = column_cells(layout, columns["parameter"], problems)
    parameters = Headers(record.columns())
    values: dict[str, Any] = {}
    cells: dict[str, str] = {}
    for row in layout.data_rows:
        name = names[row].text if row in names else ""
        header = parameters.find(name)
        place = Place(grid.title, address(row, columns["value"]))
        if header and header.key not in values:
            cells[header.key] = address(row, columns["value"])
        cell = layout.cell(row, columns["value"])
        if cell is None:
            continue
        if header is None:
            message = f"Параметр {quoted(name)} не распознан и не учитывается.{parameters.hint(name)}"
            problems.warn(Code.UNKNOWN_COLUMN, Place(grid.title, address(row, columns["parameter"])), message)
        elif header.key in values:
            message = f"Параметр «{header.column.name}» уже задан в ячейке {cells[header.key]}. Оставьте одно значение."
            problems.error(Code.DUPLICATE_KEY, Place(grid.title, address(row, columns["parameter"])), message)
        else:
            unit = layout.cell(row, columns["unit"]) if "unit" in columns else None
            header = with_row_unit(header, unit, layout.known[columns["value"]])
            values[header.key] = read_single(cell, header, place, problems)
    return record(origin=Origin(grid.title, cells, frozenset(values)), **values)
