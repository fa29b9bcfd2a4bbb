"""Excel 95 and 97–2003, through xlrd."""

import io
from typing import Any

import xlrd

from .biff import Records, workbook_stream
from .cell import EPOCH_1900, EPOCH_1904, Cell, Form, boolean_cell, number_cell, text_cell
from .formats import BUILT_IN
from .formulas import settle
from .grid import Area, Grid, next_grid
from .marks import PLAIN, Font, is_symbol_font, read_runs

_SUPERSCRIPT, _SUBSCRIPT = 1, 2


def read(content: bytes) -> list[Grid]:
    stream = workbook_stream(content)
    records = Records(stream)
    book = xlrd.open_workbook(
        file_contents=stream,
        encoding_override=records.encoding,
        formatting_info=True,
        ragged_rows=True,
        on_demand=True,
        logfile=io.StringIO(),
    )
    fonts = {
        number: Font(
            font.escapement == _SUPERSCRIPT,
            bool(font.struck_out),
            is_symbol_font(font.name),
            font.escapement == _SUBSCRIPT,
        )
        for number, font in enumerate(book.font_list)
    }
    grids: list[Grid] = []
    for number in range(book.nsheets):
        extras, sheet = records.sheet(number), book.sheet_by_index(number)
        grid = next_grid(grids, sheet.name)
        grid.hidden = bool(sheet.visibility)
        grid.pictures = extras.pictures
        grid.merged = [Area(top + 1, left + 1, bottom, right) for top, bottom, left, right in sheet.merged_cells]
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    cell = _cell(book, fonts, sheet, row, column)
                    grid.put(row + 1, column + 1, cell._replace(formula=extras.formulas.get((row, column), "")))
        grid.hidden_rows = {row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden}
        book.unload_sheet(number)
    settle(grids, records.was_calculated)
    return grids


def _cell(book: Any, fonts: dict[int, Font], sheet: Any, row: int, column: int) -> Cell:
    cell = sheet.cell(row, column)
    style = book.xf_list[cell.xf_index]
    font = fonts.get(style.font_index, PLAIN)
    code = _format(book, style.format_key)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Cell(Form.ERROR, xlrd.error_text_from_code.get(cell.value, "#N/A"), struck=font.struck)
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return boolean_cell(cell.value)
    if cell.ctype == xlrd.XL_CELL_TEXT:
        starts = [(0, style.font_index), *sheet.rich_text_runlist_map.get((row, column), [])]
        ends = [*(start for start, _ in starts[1:]), None]
        runs = [(cell.value[start:end], fonts.get(own, font)) for (start, own), end in zip(starts, ends, strict=True)]
        return text_cell(read_runs(runs), code)
    return number_cell(cell.value, code, EPOCH_1904 if book.datemode else EPOCH_1900, font.struck)


def _format(book: Any, number: int) -> str:
    """A file may spell out a built-in format; where it does not, xlrd supplies the American spelling."""
    code = getattr(book.format_map.get(number), "format_str", None)
    is_supplied = code in (None, xlrd.formatting.std_format_strings.get(number))
    return BUILT_IN.get(number, "") if is_supplied else str(code)
