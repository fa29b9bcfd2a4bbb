"""A workbook's inputs as named rows of values, in one form for every sheet.

Values are taken as the program reads them, so «30 мин» retyped as «0,5 ч» is the same value.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime, time
from itertools import starmap
from typing import Any

from ...formula.numbers import Kind, as_given, plain
from ...indicators import Indicator
from ...workbook.book import Book
from ...workbook.own_text import OwnTable, ShownNumber
from ...workbook.problems import Problems
from ...workbook.reader import read_as_typed
from ...workbook.rows import TypedRow
from ...workbook.schema import Column, Document, Layout, Pairs, Record, Requirement, TextRow, Type, TypedUnit
from ..store import sha256

_PICTURE = "Рисунок"
_TELLS_ROWS_APART = ("block", "designation", "designators", "sheet", "subject", "heading")
"""The columns that tell rows of one name apart, besides their owner and their sheet's key."""


@dataclass(frozen=True)
class InputValue:
    value: Any
    """In hours, 1/h and fractions, as in the results JSON. An empty cell holds its column's default."""
    shown: str
    """In the unit that it was typed in; empty for an empty cell."""


EMPTY = InputValue(None, "")


@dataclass(frozen=True)
class NamedRow:
    name: str
    context: tuple[str, ...]
    """What tells it from other rows of the same name, such as the device that a block belongs to."""
    cells: Mapping[str, InputValue]
    """The row's values, keyed by the names of their columns."""
    name_column: str = ""
    number: int = 0
    """Its row on the sheet."""


@dataclass(frozen=True)
class Inputs:
    sheets: Mapping[str, list[NamedRow]]
    first_sheet: int
    """The number printed on the report's first sheet."""


def inputs_of(workbook: bytes) -> Inputs:
    """Errors in cells do not stop it, since an earlier release may have accepted what this one refuses."""
    read, book = read_as_typed(workbook, "", Problems())
    sheets: dict[str, list[NamedRow]] = {}
    for sheet, records in read.records.items():
        rows = [_row(record, typed) for record, typed in zip(records, read.typed[sheet], strict=True)]
        sheets[sheet.SHEET] = list(starmap(_parameter, rows[0].cells.items())) if issubclass(sheet, Pairs) else rows
    sheets[Document.SHEET].append(_parameter(_PICTURE, _picture(book.picture)))
    sheets[TextRow.SHEET] = _with_pictures(sheets[TextRow.SHEET], book)
    for passage in book.own_text.passages:
        sheets |= {each.title: list(_own_rows(each)) for each in passage.phrases if isinstance(each, OwnTable)}
    is_appendix = book.document.layout is not Layout.DOCUMENT
    return Inputs(sheets, (is_appendix and book.document.first_sheet) or 1)


def _row(record: Record, typed: TypedRow[Any]) -> NamedRow:
    columns, texts = record.columns(), {entry.header.key: entry.text for entry in typed.entries if entry.cell}
    cells: dict[str, InputValue] = {}
    for key, column in columns.items():
        value = getattr(record, key)
        if column.samples:  # any number of factors, each under a title of its own
            cells |= {title: _value(factor, column, None) for title, factor in value or ()}
        elif value is None and key in texts:  # a cell that could not be read, or a requirement that is only quoted
            cells[column.name] = InputValue(texts[key], texts[key])
        else:
            cell = _value(value, column, record.origin.units.get(key))
            cells[column.name] = cell if record.has(key) else replace(cell, shown="")
    if isinstance(record, Requirement):
        cells |= _as_required(record, cells)
    naming = _naming_key(columns)
    context = (
        cells[column.name].shown
        for key, column in columns.items()
        if key != naming and (column.type is Type.OWNER or key in (*record.KEY, *_TELLS_ROWS_APART))
    )
    name_column = columns[naming].name
    return NamedRow(cells[name_column].shown, tuple(context), cells, name_column, _row_number(record.at().cell))


def _naming_key(columns: Mapping[str, Column]) -> str:
    """The column that names a row: a required name, or else whatever is required, or else the first."""
    required = [key for key, column in columns.items() if column.required]
    names = [key for key in required if columns[key].type in (Type.NAME, Type.INDICATOR)]
    return [*names, *required, *columns][0]


def _value(value: Any, column: Column, unit: TypedUnit | None) -> InputValue:
    match value:
        case None | "":
            return EMPTY
        case Indicator():
            return InputValue(value.title, value.title)
        case _ if column.choices:
            spelling = next((text for text, meaning in column.choices.items() if meaning == value), str(value))
            return InputValue(spelling, spelling)
        case int() | float():
            exact = value if isinstance(value, int) else float(f"{value:.14g}")  # without the noise of unit conversion
            return InputValue(exact, _quantity(value, unit))
        case datetime():
            return InputValue(value.isoformat(), f"{value:%d.%m.%Y %H:%M}")
        case date() | time():
            return InputValue(value.isoformat(), f"{value:%d.%m.%Y}" if isinstance(value, date) else f"{value:%H:%M}")
        case _:
            return InputValue(str(value), str(value))


def _quantity(value: float, unit: TypedUnit | None) -> str:
    if unit is None:
        return plain(as_given(value, Kind.COUNT if value == int(value) else Kind.NUMBER))
    if unit.reciprocal and value:
        return f"наработка {plain(as_given(1 / value / unit.size))} {unit.name}"
    return plain(as_given(value / unit.size)) + ("·" if unit.name.startswith("10") else " ") + unit.name


def _as_required(row: Requirement, cells: Mapping[str, InputValue]) -> dict[str, InputValue]:
    """A requirement's own wording, time and γ have no columns, so they are joined to its indicator and its limit."""
    indicator, limit = (row.columns()[key].name for key in ("indicator", "limit"))
    found = {indicator: InputValue(row.wording, row.wording)} if row.wording else {}
    condition = f" за {plain(as_given(row.time))} ч" if row.time else ""
    condition += f" при γ = {plain(as_given(row.gamma))}" if row.gamma else ""
    if condition:
        found[limit] = InputValue(f"{cells[limit].value}{condition}", cells[limit].shown + condition)
    return found


def _parameter(name: str, cell: InputValue) -> NamedRow:
    """A sheet of pairs is read as one record, but on the sheet each parameter is a row."""
    return NamedRow(name, (), {"Параметр": InputValue(name, name), "Значение": cell})


def _picture(png: bytes | None) -> InputValue:
    name = f"рисунок {sha256(png)[:8]}" if png else ""
    return InputValue(name or None, name)


def _with_pictures(rows: list[NamedRow], book: Book) -> list[NamedRow]:
    pictures = {_row_number(each.place.cell): each.picture.png for each in book.own_text.passages if each.picture}
    return [replace(row, cells={**row.cells, _PICTURE: _picture(pictures.get(row.number))}) for row in rows]


def _own_rows(table: OwnTable) -> Iterator[NamedRow]:
    """The rows of the engineer's own table, named by its first column."""
    headers = [
        header if header and table.headers.count(header) == 1 else f"{header} (графа {number})".lstrip()
        for number, header in enumerate(table.headers, 1)
    ]
    for number, row in enumerate(table.rows, 2):
        cells = [
            InputValue(float(each.literal), plain(each.literal))
            if isinstance(each, ShownNumber)
            else InputValue(each or None, each)
            for each in row
        ]
        yield NamedRow(cells[0].shown, (), dict(zip(headers, cells, strict=True)), headers[0], number)


def _row_number(address: str | None) -> int:
    return int("".join(filter(str.isdecimal, address or "0")))
