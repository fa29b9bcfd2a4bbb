"""What every workbook we write has in common."""

import io
from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from ...plain_text import printable

WRAPPED = Alignment(wrap_text=True, vertical="top")
_THIN = Side(style="thin", color="808080")


def put(sheet: Worksheet, row: int, column: int, value: Any) -> Cell:
    """Text stays text, even when it starts with «=» or spells an error value."""
    cell = sheet.cell(row, column)
    assert isinstance(cell, Cell)
    cell.value = printable(value) if isinstance(value, str) else value
    if isinstance(value, str):
        cell.data_type = "s"
    return cell


def fill(colour: str) -> PatternFill:
    return PatternFill("solid", fgColor=colour)


def note(text: str) -> Comment:
    lines = sum(len(line) // 45 + 1 for line in text.splitlines())
    return Comment(printable(text), "reportgen", height=20 * lines + 20, width=380)


def style_header(cell: Cell, required: bool = True) -> None:
    cell.font = Font(name="Calibri", size=11, bold=required, color="FFFFFF" if required else "000000")
    cell.fill = fill("1F3864" if required else "DDE5F2")
    cell.alignment = Alignment(wrap_text=True, horizontal="center", vertical="center")
    cell.border = Border(_THIN, _THIN, _THIN, _THIN)


def set_widths(sheet: Worksheet, widths: Sequence[float]) -> None:
    """Sets the columns' widths, in characters, and makes the sheet print one page wide."""
    for number, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(number)].width = width
    sheet.page_setup.orientation, sheet.page_setup.paperSize = "landscape", 9
    sheet.page_setup.fitToHeight = 0
    assert sheet.sheet_properties.pageSetUpPr is not None
    sheet.sheet_properties.pageSetUpPr.fitToPage = True


def fit_rows(sheet: Worksheet) -> None:
    """Give wrapped text its height: LibreOffice does not work it out on opening."""
    for row in sheet.iter_rows(min_row=2):
        lines = [
            sum(len(line) // int(sheet.column_dimensions[cell.column_letter].width) + 1 for line in text.splitlines())
            for cell in row
            if isinstance(cell, Cell) and isinstance(text := cell.value, str)
        ]
        if max(lines, default=1) > 1:
            sheet.row_dimensions[row[0].row or 0].height = min(15 * max(lines) + 15, 400)


def saved(workbook: Workbook) -> bytes:
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()
