"""A sheet to a table: a DataFrame of values, and beside it a DataFrame of the cells they came from."""

import re
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

import pandas as pd

from .data_rows import data_rows
from .files.grid import Cell, Form, Grid, address
from .headers import Header, Headers, says_upper_limit
from .layout import Layout, find_layout, is_numbering
from .names import folded
from .problems import Code, Place, Problems, listed, quoted
from .quantities import is_bare_number, unit_fault
from .schema import Column, Indicator, Origin, Record, Requirement, Type
from .units import NO_UNIT, Dimension, normalised, parse_unit
from .values import INDICATORS, doubt_percents, read_value

R = TypeVar("R", bound=Record)

UNIT_COLUMN = Column("Единица измерения", Type.TEXT, "", synonyms=("Единица", "Ед. изм.", "Размерность"))
_DITTO = re.compile(r"тоже\.?|-*(\"|»|«|''|//|\|\||〃|„|“|”|′′)+-*")


@dataclass
class Table(Generic[R]):
    """All three frames are indexed by the sheet's row numbers, with the schema's keys as columns."""

    record: type[R]
    sheet: str
    values: pd.DataFrame
    cells: pd.DataFrame
    filled: pd.DataFrame

    def records(self) -> tuple[R, ...]:
        rows = zip(*(frame.to_dict("records") for frame in (self.values, self.cells, self.filled)), strict=True)
        return tuple(self._record(*row) for row in rows)

    def _record(self, values: dict[Any, Any], cells: dict[Any, Any], filled: dict[Any, Any]) -> R:
        keys = frozenset(key for key, is_filled in filled.items() if is_filled)
        return self.record(origin=Origin(self.sheet, cells, keys), **{key: values[key] for key in keys})


def read_table(grid: Grid, record: type[R], problems: Problems) -> Table[R] | None:
    """None for a sheet without data, which is then as good as absent."""
    layout = locate(grid, _headers(record), problems)
    if layout is None:
        return None
    columns = checked_columns(layout, problems)
    _require_columns(layout, columns, record, problems)
    cells = {key: column_cells(layout, column, problems) for key, column in columns.items()}
    units = cells.pop("unit", {})
    values: dict[str, dict[int, Any]] = {}
    for key in sorted(cells, key=lambda key: key == "limit"):
        header = layout.known[columns[key]]
        if key == "limit":
            values[key] = _limits(layout, columns[key], cells, values.get("indicator", {}), units, problems)
        else:
            values[key] = _read_column(layout, columns[key], header, cells[key], problems)
        for row in layout.data_rows:
            if header.column.required and row not in cells[key]:
                message = f"Не заполнена обязательная графа «{header.column.name}». Заполните ее или удалите строку."
                problems.error(Code.MISSING_VALUE, Place(grid.title, address(row, columns[key])), message)

    def frame(entry: Any) -> pd.DataFrame:
        data = {key: [entry(key, row) for row in layout.data_rows] for key in cells}
        return pd.DataFrame(data, index=layout.data_rows, dtype=object)

    return Table(
        record,
        grid.title,
        values=frame(lambda key, row: values[key].get(row)),
        cells=frame(lambda key, row: address(row, columns[key])),
        filled=frame(lambda key, row: row in cells[key]),
    )


def locate(grid: Grid, headers: Headers, problems: Problems) -> Layout | None:
    """The layout of a sheet that has data."""
    layout = find_layout(grid, headers)
    if layout is None:
        if len(grid.rows) > 1 or any(len(cells) > 1 for cells in grid.rows.values()):
            top = min(grid.rows)
            names = listed(column.name for column in headers.columns.values())
            message = f"Не найдена строка заголовков. Над данными должны стоять названия граф: {names}."
            problems.error(Code.NO_HEADER, Place(grid.title, address(top, min(grid.rows[top]))), message)
        return None
    layout.data_rows = data_rows(layout, problems)
    if not layout.data_rows:
        return None
    if hidden := [row for row in layout.data_rows if row in grid.hidden_rows]:
        rows = ", ".join(map(str, hidden[:10])) + (" и другие" if hidden[10:] else "")
        message = f"Скрытые строки ({rows}) учтены в расчете. Если они не нужны, удалите их."
        problems.warn(Code.HIDDEN, Place(grid.title, address(hidden[0], min(layout.known))), message)
    return layout


def checked_columns(layout: Layout, problems: Problems) -> dict[str, int]:
    """The position of each recognised column. Says what is wrong with the others."""
    title = layout.grid.title
    used = {column: row for row in reversed(layout.data_rows) for column in layout.grid.rows[row]}
    columns: dict[str, int] = {}
    for column, heading in layout.headings.items():
        place = Place(title, heading.cell)
        if heading.header is None:
            if column in used and not is_numbering(heading):
                hint = layout.headers.hint(heading.text)
                message = f"Графа {quoted(heading.text)} не распознана и в расчете не участвует.{hint}"
                problems.warn(Code.UNKNOWN_COLUMN, place, message)
        elif (first := columns.setdefault(heading.header.key, column)) != column:
            other = layout.headings[first]
            message = (
                f"Графы {quoted(other.text)} ({other.cell}) и {quoted(heading.text)} задают одно и то же. "
                "Оставьте одну."
            )
            problems.error(Code.DUPLICATE_COLUMN, place, message)
    for column in sorted(used.keys() - layout.headings.keys())[:10]:
        message = "У столбца нет заголовка, его данные в расчете не участвуют. Добавьте заголовок, если они нужны."
        problems.warn(Code.UNKNOWN_COLUMN, Place(title, address(used[column], column)), message)
    return columns


def column_cells(layout: Layout, column: int, problems: Problems) -> dict[int, Cell]:
    """The filled cells of a column by row, with merged and ditto cells written out."""
    rows, spec = layout.data_rows, layout.known[column].column
    cells = {row: cell for row in rows if (cell := layout.cell(row, column))}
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
    return cells


def with_row_unit(header: Header, *others: Header | Cell | None) -> Header:
    """A header whose unit may also stand in a column of units or above the values. They must agree."""
    units = [header.unit]
    for other in others:
        if isinstance(other, Cell):
            units.append(parse_unit(normalised(other.text[:200])))
        elif other and not unit_fault(other.unit, header):  # «Значение, мин» is meant for the times alone
            units.append(other.unit)
    named = [unit for unit in units if unit != NO_UNIT] or [NO_UNIT]
    return header.with_unit(named[0] if len(set(named)) == 1 else None)


def read_single(cell: Cell, header: Header, place: Place, problems: Problems) -> Any:
    """A value that has a header of its own: a parameter or a requirement's limit."""
    if not header.column.type.is_quantity:
        return read_value(cell, header, place, problems)
    if needed := unit_fault(header.unit, header):
        message = f"Единица для «{header.column.name}» не распознана или указана дважды по-разному. Нужно: {needed}."
        problems.error(Code.BAD_UNIT, place, message)
        return None
    value = read_value(cell, header, place, problems)
    if value is not None and is_bare_number(cell, header):
        doubt_percents(header, {place: value}, problems)
    return value


def _headers(record: type[Record]) -> Headers:
    return Headers(record.columns() | ({"unit": UNIT_COLUMN} if record is Requirement else {}))


def _require_columns(layout: Layout, columns: dict[str, int], record: type[Record], problems: Problems) -> None:
    if "name" not in columns and "full_name" in columns and "name" in record.columns():
        columns["name"] = columns.pop("full_name")  # «Наименование» alone names the row
        layout.headings[columns["name"]].header = Header("name", record.columns()["name"])
    for key, column in record.columns().items():
        if column.required and key not in columns:
            message = f"Нет обязательной графы «{column.header}». Добавьте ее или исправьте заголовок."
            problems.error(
                Code.MISSING_COLUMN,
                Place(layout.grid.title, layout.headings[min(layout.known)].cell),
                message,
            )


def _read_column(
    layout: Layout, column: int, header: Header, cells: dict[int, Cell], problems: Problems
) -> dict[int, Any]:
    heading = layout.headings[column]
    places = {row: Place(layout.grid.title, address(row, column)) for row in cells}
    if cells and header.column.type.is_quantity and (needed := unit_fault(header.unit, header)):
        message = f"В заголовке {quoted(heading.text)} единица не распознана или не подходит. Нужно: {needed}."
        problems.error(Code.BAD_UNIT, Place(layout.grid.title, heading.cell), message)
        return {}
    unit = header.unit
    if cells and header.column.type is Type.RATE and unit and unit.power < 0 and unit.dimension is Dimension.NONE:
        header = replace(header, unit=replace(unit, dimension=Dimension.RATE))
        message = f"В заголовке {quoted(heading.text)} есть множитель, но нет единицы; принято 1/ч. Допишите единицу."
        problems.warn(Code.NO_UNIT, Place(layout.grid.title, heading.cell), message)
    values = {row: read_value(cell, header, places[row], problems) for row, cell in cells.items()}
    if header.column.type in (Type.FRACTION, Type.RATIO):
        bare = [row for row, value in values.items() if value is not None and is_bare_number(cells[row], header)]
        doubt_percents(header, {places[row]: values[row] for row in bare}, problems)
    return values


def _limits(
    layout: Layout,
    column: int,
    cells: dict[str, dict[int, Cell]],
    indicators: dict[int, Indicator | None],
    units: dict[int, Cell],
    problems: Problems,
) -> dict[int, Any]:
    """Each requirement's value, read as its own indicator asks."""
    limits = {}
    for row, cell in cells["limit"].items():
        indicator = indicators.get(row)
        if indicator is None:
            continue
        place, named = Place(layout.grid.title, address(row, column)), cells["indicator"][row].text
        if says_upper_limit(f"{cell.text} {named}") == (not indicator.is_upper_limit):
            message = f"Для показателя «{indicator.title}» задают предел «{indicator.bound}». Исправьте запись."
            problems.error(Code.CONFLICT, place, message)
        header = INDICATORS.find(named)
        assert header is not None
        header = with_row_unit(replace(header, key="limit"), units.get(row), layout.known[column])
        limits[row] = read_single(cell, header, place, problems)
    return limits
