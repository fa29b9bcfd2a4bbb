"""Reads the tables of a sheet. Each becomes rows of entries: cells with their headers and addresses."""

import re
from bisect import bisect_left, bisect_right
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from .data_rows import IsName, find_data
from .files.grid import Cell, Form, Grid, address
from .headers import Header, Headers, headers_of
from .layout import TableLayout, find_layouts
from .logs import check_times_of_day
from .names import folded
from .plausibility import check_bare_percents
from .problems import Code, Place, Problems, listed, quoted
from .quantities import is_bare_number, read_quantity, unit_fault
from .rows import TypedRow
from .schema import Amendment, Column, MemberRow, Outage, Record, Type
from .units import Dimension
from .values import CellEntry
from .written_numbers import CellError

UNIT_COLUMN = Column("Единица измерения", Type.TEXT, "", synonyms=("Единица", "Ед. изм.", "Размерность"))
_HIGH_RATE_OF_PRODUCT = 0.03
_DITTO = re.compile(r"тоже\.?|-*(\"|»|«|''|//|\|\||〃|„|“|”|′′)+-*")


@dataclass
class SheetTables:
    """The tables of one sheet: where they stand, and their rows as typed. A sheet of pairs is one row."""

    record: type[Record]
    grid: Grid
    layouts: list[TableLayout]
    rows: list[TypedRow[Any]]


def read_tables(grid: Grid, record: type[Record], is_name: IsName, problems: Problems) -> SheetTables:
    layouts = locate(grid, _headers(record), is_name, problems, record.EVERY_ROW_IS_DATA) if grid.rows else []
    rows: list[TypedRow[Any]] = [
        TypedRow(record, grid.title, entries, number)
        for layout in layouts
        if layout.data_rows
        for number, entries in _entries(layout, record, problems).items()
    ]
    return SheetTables(record, grid, layouts, rows)


def columns_on(grid: Grid, record: type[Record]) -> set[str]:
    """The keys of the columns that a sheet has. A loose synonym does not tell that the sheet is ours."""
    known = (header for layout in find_layouts(grid, _headers(record)) for header in layout.known.values())
    return {header.key for header in known if not header.looseness or header.column.type.is_quantity}


def is_foreign(grid: Grid, record: type[Record]) -> bool:
    """Whether a sheet only shares its name with one of ours: it has none of the columns that ours must have."""
    if not record.MAY_BE_FOREIGN:
        return False
    required = {key for key, column in record.columns().items() if column.required}
    return columns_on(grid, record).isdisjoint({*required, "failure_rate", "working_rate"})


def locate(
    grid: Grid, headers: Headers, is_name: IsName, problems: Problems, every_row: bool = False
) -> list[TableLayout]:
    """The tables of a sheet, with their rows sorted into data and the rest."""
    layouts = find_layouts(grid, headers)
    if not layouts and (len(grid.rows) > 1 or any(len(cells) > 1 for cells in grid.rows.values())):
        top = min(grid.rows)
        names = listed(column.name for column in headers.columns.values())
        message = f"Не найдена строка заголовков. Над данными должны стоять названия граф: {names}."
        problems.error(Code.NO_HEADER, Place(grid.title, address(top, min(grid.rows[top]))), message)
    for layout in layouts:
        find_data(layout, is_name, problems, every_row)
        if hidden := [row for row in layout.data_rows if row in grid.hidden_rows]:
            rows = ", ".join(map(str, hidden[:10])) + (" и другие" if hidden[10:] else "")
            message = f"Скрытые строки ({rows}) учтены в расчете. Если они не нужны, удалите их."
            problems.warn(Code.HIDDEN, Place(grid.title, address(hidden[0], min(layout.known))), message)
    return layouts


def checked_columns(layout: TableLayout, problems: Problems) -> dict[int, Header]:
    """The columns that count. Says which are struck out or repeated; `unread.account` judges the unknown ones."""
    title = layout.grid.title
    used = {column for row in layout.data_rows for column in layout.grid.rows[row]}
    firsts: dict[tuple[str, bool, str], int] = {}
    columns = {}
    for column, heading in sorted(layout.headings.items(), key=lambda each: each[0] not in used):
        place, header = Place(title, heading.cell), heading.header
        if heading.struck and column in used:
            message = f"Заголовок {quoted(heading.text)} зачеркнут, и графа в расчете не участвует."
            problems.warn(Code.LEFT_OUT, place, message)
        elif header is None:
            continue
        elif (first := firsts.setdefault((header.key, header.reciprocal, folded(header.title)), column)) == column:
            columns[column] = header
        elif column in used:  # a table pasted over a blank sheet leaves some of the blank's headers standing
            other = layout.headings[first]
            same = f"Графы {quoted(other.text)} ({other.cell}) и {quoted(heading.text)} задают одно и то же."
            if header.column.type is Type.MOMENT and any(each.key == "duration" for each in layout.known.values()):
                problems.warn(Code.UNKNOWN_COLUMN, place, f"{same} Учтена первая.")
            else:
                problems.error(Code.DUPLICATE_COLUMN, place, f"{same} Оставьте одну.")
    return dict(sorted(columns.items()))


def column_cells(layout: TableLayout, column: int, spec: Column, problems: Problems) -> dict[int, Cell]:
    """The filled cells of a column by row, with merged and ditto cells written out, from struck rows too."""
    rows = sorted([*layout.data_rows, *layout.struck_rows])
    cells = {row: cell for row in rows if (cell := layout.cell(row, column))}
    cells |= {row: cells[row]._replace(struck=False) for row in layout.struck_rows if row in cells}
    for area in layout.grid.merged:
        if area.left <= column <= area.right and area.top >= rows[0] and (cell := layout.cell(area.top, area.left)):
            covered = rows[bisect_left(rows, area.top) : bisect_right(rows, area.bottom)]
            if covered and (len(covered) > 1 or area.left != column):
                if spec.type.is_quantity or area.left != column:
                    message = (
                        "Объединенная ячейка относится сразу к нескольким значениям. "
                        "Отмените объединение и заполните каждую."
                    )
                    problems.error(Code.MERGED_VALUE, Place(layout.grid.title, address(area.top, area.left)), message)
                if area.left == column:
                    cells |= dict.fromkeys(covered, cell)
    above = None
    for row in [] if spec.type.is_quantity else rows:
        cell = cells.get(row)
        is_ditto = cell is not None and cell.form is Form.TEXT and _DITTO.fullmatch(folded(cell.text[:20]))
        if above and (is_ditto or (cell is None and spec.type is Type.OWNER)):
            cells[row] = above
        above = cells.get(row)
    return {row: cells[row] for row in layout.data_rows if row in cells}


def _headers(record: type[Record]) -> Headers:
    has_any_values = any(column.type is Type.LIMIT for column in record.columns().values())
    return headers_of(record, ("unit", UNIT_COLUMN)) if has_any_values else headers_of(record)


def _entries(layout: TableLayout, record: type[Record], problems: Problems) -> dict[int, tuple[CellEntry, ...]]:
    """The entries of each of the table's rows, by its number on the sheet."""
    title, entries = layout.grid.title, {}
    for column, header in _with_required(layout, checked_columns(layout, problems), record, problems).items():
        cells = column_cells(layout, column, header.column, problems)
        if record is Amendment and header.key == "value":  # a dash here is a value: it empties the cell
            cells = {row: cell for row in layout.data_rows if (cell := layout.grid.rows[row].get(column))}
        if record is Outage and header.key == "duration":
            check_times_of_day(layout, column, problems)
        heading = layout.headings[column]
        if cells:
            header = _with_implied_unit(header, heading.text, Place(title, heading.cell), problems)
        if (
            record is MemberRow and header.key == "failure_rate" and len(layout.data_rows) == 1
        ):  # a lone row stands for a whole product
            header = replace(header, column=replace(header.column, high_rate=_HIGH_RATE_OF_PRODUCT))
        entries[column] = [
            CellEntry(cells.get(row), header, Place(title, address(row, column)), heading) for row in layout.data_rows
        ]
        _check_percent_column(header, entries[column], problems)
    return {row: tuple(column[at] for column in entries.values()) for at, row in enumerate(layout.data_rows)}


def _with_required(
    layout: TableLayout, columns: dict[int, Header], record: type[Record], problems: Problems
) -> dict[int, Header]:
    positions = {header.key: column for column, header in columns.items()}
    stand_in = positions.get("full_name") or positions.get("designation") or positions.get("designators")
    if "name" not in positions and stand_in and "name" in record.columns():
        positions["name"] = stand_in  # «Наименование» alone names the row
        columns = columns | {stand_in: Header("name", record.columns()["name"])}
    for key, column in record.columns().items():
        if column.required and key not in positions and key not in record.MAY_LACK:
            message = f"Нет обязательной графы «{column.header}». Добавьте ее или исправьте заголовок."
            place = Place(layout.grid.title, layout.headings[min(layout.known)].cell)
            problems.error(Code.MISSING_COLUMN, place, message)
    return columns


def _with_implied_unit(header: Header, text: str, place: Place, problems: Problems) -> Header:
    unit = header.unit
    if header.column.type is not Type.RATE or not unit or unit.power >= 0 or unit.dimension is not Dimension.NONE:
        return header
    if unit_fault(unit, header):
        return header
    message = f"В заголовке {quoted(text)} есть множитель, но нет единицы; принято 1/ч. Допишите единицу."
    problems.warn(Code.NO_UNIT, place, message)
    return replace(header, unit=replace(unit, dimension=Dimension.RATE))


def _check_percent_column(header: Header, entries: list[CellEntry], problems: Problems) -> None:
    is_percent = header.unit is not None and header.unit.dimension is Dimension.PERCENT
    if not is_percent or header.column.type not in (Type.FRACTION, Type.RATIO) or unit_fault(header.unit, header):
        return
    bare: dict[Cell | None, float] = {}
    for cell in {entry.cell for entry in entries if entry.cell}:
        if is_bare_number(cell, header):
            with suppress(CellError):  # it is reported when its row is read
                bare[cell] = read_quantity(cell, header)
    check_bare_percents(header, {entry.place: bare[entry.cell] for entry in entries if entry.cell in bare}, problems)
