"""Excel 97–2003, through xlrd."""

import io
import re
from typing import Any

import xlrd
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from .grid import Area, Cell, Form, Grid, form_of, next_grid, raised
from .xlsx import number_cell

_SUPERSCRIPT = 1
_STORED_PICTURE = re.compile(rb"\x07\xf0.{4}[\x02-\x07][\x02-\x07]", re.DOTALL)
"""The header of a picture in the workbook's drawing store, which xlrd does not read."""


def read(content: bytes) -> list[Grid]:
    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
    )
    has_pictures = bool(_STORED_PICTURE.search(content))
    grids: list[Grid] = []
    for number in range(book.nsheets):
        sheet = book.sheet_by_index(number)
        grid = next_grid(grids, sheet.name)
        grid.hidden = bool(sheet.visibility)
        grid.pictures = [b""] if has_pictures else []
        grid.merged = [Area(top + 1, left + 1, bottom, right) for top, bottom, left, right in sheet.merged_cells]
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    grid.put(row + 1, column + 1, _cell(book, sheet, row, column))
        grid.hidden_rows = {row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden}
        book.unload_sheet(number)
    return grids


def _cell(book: Any, sheet: Any, row: int, column: int) -> Cell:
    cell = sheet.cell(row, column)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Cell(Form.ERROR, xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return Cell(Form.BOOLEAN, "ИСТИНА" if cell.value else "ЛОЖЬ")
    if cell.ctype == xlrd.XL_CELL_TEXT:
        text = cell.value
        runs = sheet.rich_text_runlist_map.get((row, column), [])
        ends = [*(start for start, _ in runs), len(text)][1:]
        for (start, font), end in zip(runs, ends, strict=True):
            if font < len(book.font_list) and book.font_list[font].escapement == _SUPERSCRIPT:
                text = text[:start] + raised(text[start:end]) + text[end:]
        return Cell(Form.TEXT, text)
    number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    form, shown_as = form_of(getattr(number_format, "format_str", None) or "")
    if cell.ctype == xlrd.XL_CELL_DATE and form is Form.NUMBER:
        form = Form.DATE
    return number_cell(cell.value, form, shown_as, MAC_EPOCH if book.datemode else WINDOWS_EPOCH)
