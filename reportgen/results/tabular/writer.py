"""Writes sheets of values as an .xlsx that holds no formula, bears our mark, and has the same bytes every time."""

import io
import re
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.packaging.custom import StringProperty
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

from ...formula.numbers import russian
from ...plain_text import printable
from ...version import __version__
from ...workbook.writing.cells import WRAPPED, fill, fit_rows, put, set_widths, style_header
from ...zipping import NO_PARTICULAR_DAY, zipped
from .mark import MARK

_COLOURS = {True: "D5EBD9", False: "FFB3B3", None: "FFE699"}
_TOP = Alignment(vertical="top")
_RULE = Side(style="thin", color="BFBFBF")
_RULED = Border(_RULE, _RULE, _RULE, _RULE)
_NARROWEST, _WIDEST = 5, 66
_FONT_ORDER = (b"<b ", b"<sz ", b"<color ", b"<name ", b"<family ", b"<scheme ")


@dataclass(frozen=True)
class NumberCell:
    value: float
    shown: str
    """The number as the cell should show it. The cell itself holds the unrounded value."""


@dataclass(frozen=True)
class VerdictCell:
    shown: str
    met: bool | None


Value = str | NumberCell | VerdictCell | None


@dataclass(frozen=True)
class ResultSheet:
    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[Value]]
    total: Sequence[Value] = ()


def workbook_of(sheets: Sequence[ResultSheet], product: str) -> bytes:
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    for sheet in sheets:
        _write(workbook.create_sheet(sheet.title), sheet)
    properties = workbook.properties
    properties.title, properties.creator, properties.language = printable(product), "reportgen", "ru-RU"
    properties.created = properties.modified = datetime(*NO_PARTICULAR_DAY)
    workbook.custom_doc_props.append(StringProperty(MARK, __version__))  # type: ignore[attr-defined]
    stamped = io.BytesIO()
    ExcelWriter(workbook, zipfile.ZipFile(stamped, "w")).save()  # Workbook.save would put in the time
    with zipfile.ZipFile(stamped) as package:
        parts = {name: package.read(name) for name in package.namelist()}
    return zipped(parts | {"xl/styles.xml": re.sub(rb"(?<=<font>).*?(?=</font>)", _in_order, parts["xl/styles.xml"])})


def _in_order(font: re.Match[bytes]) -> bytes:
    """openpyxl lists a font's properties in an order that strict validators refuse."""
    properties = re.findall(rb"<[^>]*>", font[0])
    return b"".join(each for tag in _FONT_ORDER for each in properties if each.startswith(tag))


def number_format(literal: str) -> str:
    """
    >>> [number_format(literal) for literal in ("2027", "0.99986", "14.2e-6", "125000.00")]
    ['0', '0.00000', '0.00E+00', '#,##0.00']
    """
    digits, is_scientific = Decimal(literal).as_tuple(), "e" in literal and bool(russian(literal)[1])
    places = len(digits.digits) - 1 if is_scientific else max(-int(digits.exponent), 0)
    is_year = not places and abs(float(literal)) < 10_000  # or any other four digits, which are not grouped
    whole = "0" if is_scientific or is_year or abs(float(literal)) < 1000 else "#,##0"
    return whole + ("." + "0" * places if places else "") + ("E+00" if is_scientific else "")


def _write(page: Worksheet, sheet: ResultSheet) -> None:
    rows = [*sheet.rows, *([sheet.total] if sheet.total else [])]
    widths = [_width(header, [row[at] for row in rows]) for at, header in enumerate(sheet.headers)]
    set_widths(page, widths)
    for column, header in enumerate(sheet.headers, 1):
        style_header(put(page, 1, column, header))
    lines = max(len(header) // (width - 4) + 1 for header, width in zip(sheet.headers, widths, strict=True))
    page.row_dimensions[1].height = 15 * lines + 18
    for at, row in enumerate(rows, 2):
        for column, value in enumerate(row, 1):
            cell = _put(page, at, column, value)
            cell.border = _RULED
            if row is sheet.total:
                cell.font = Font(name="Calibri", size=11, bold=True)
    fit_rows(page)
    page.freeze_panes, page.print_title_rows = "B2", "1:1"
    page.auto_filter.ref = f"A1:{get_column_letter(len(sheet.headers))}{len(sheet.rows) + 1}"


def _put(page: Worksheet, row: int, column: int, value: Value) -> Cell:
    if isinstance(value, NumberCell):
        cell = put(page, row, column, value.value)
        cell.number_format, cell.alignment = number_format(value.shown), _TOP
        return cell
    cell = put(page, row, column, value.shown if isinstance(value, VerdictCell) else value or None)
    cell.alignment = WRAPPED
    if isinstance(value, VerdictCell):
        cell.fill = fill(_COLOURS[value.met])
    elif value and value.startswith(("=", "+", "-", "@")):
        cell.quotePrefix = True  # or Excel makes it a formula when the cell is edited
    return cell


def _width(header: str, values: Sequence[Value]) -> int:
    texts = [value if isinstance(value, str) else value.shown for value in values if value]
    return min(max(_NARROWEST, *(len(text) + 4 for text in (*texts, *header.split()))), _WIDEST)
