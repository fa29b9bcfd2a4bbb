"""A copy of a refused workbook with its faulty cells coloured and commented, and a sheet that lists them."""

import io
import re
import warnings
from collections.abc import Sequence

from openpyxl import Workbook, load_workbook
from openpyxl.cell import Cell as SheetCell
from openpyxl.styles import Font
from openpyxl.utils import quote_sheetname
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet

from ..files import read_grids, suffix_of
from ..files.grid import Form, Grid
from ..files.package import Package
from ..problems import Problem, WorkbookError, printable
from ..schema import ERRORS_SHEET
from .cells import WRAPPED, fill, fit_rows, note, put, saved, set_widths, style_header

_ERROR_COLOUR, _WARNING_COLOUR = "FFB3B3", "FFE699"
_MOST_COPIED_BYTES, _MOST_MERGED_CELLS, _MOST_COMMENTS = 5 * 2**20, 50_000, 2000
_CLOCK_FORMATS = {"hm": "[h]:mm", "ms": "mm:ss"}


def marked_copy(content: bytes, error: WorkbookError) -> bytes | None:
    """None when the file could not be read as a workbook at all."""
    try:
        grids = read_grids(content)
    except WorkbookError:
        return None
    if _is_modest(content, grids):
        try:
            with warnings.catch_warnings(action="ignore"):
                workbook = load_workbook(io.BytesIO(content), rich_text=True, keep_links=False)
                return _marked(workbook, {grid.title: workbook[grid.title] for grid in grids if grid.rows}, error)
        except Exception:  # openpyxl refuses, each in its own way, many files that our reader takes
            pass
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    return _marked(workbook, {grid.title: _rebuilt(workbook, grid) for grid in grids}, error)


def _is_modest(content: bytes, grids: Sequence[Grid]) -> bool:
    """Whether openpyxl, which builds every formatted and merged cell, can copy it with its looks."""
    merged = sum((a.bottom - a.top + 1) * (a.right - a.left + 1) for grid in grids for a in grid.merged)
    is_xml = suffix_of(content) in (".xlsx", ".xlsm")
    return is_xml and merged <= _MOST_MERGED_CELLS and Package(content).unpacked_size <= _MOST_COPIED_BYTES


def _rebuilt(workbook: Workbook, grid: Grid) -> Worksheet:
    """The sheet's values at their addresses, in formats that keep their meaning."""
    sheet: Worksheet = workbook.create_sheet(re.sub(r"[\\/*?:\[\]']", " ", printable(grid.title))[:28] or None)
    for row, cells in grid.rows.items():
        for column, cell in cells.items():
            copy = put(sheet, row, column, cell.value)
            copy.alignment = WRAPPED
            if cell.form is Form.PERCENT:
                copy.number_format = "0.0##%"
            elif cell.form is Form.CLOCK:
                copy.number_format = _CLOCK_FORMATS.get(cell.shown_as, "[h]:mm:ss")
            elif cell.form is Form.DATE:
                copy.number_format = "dd.mm.yyyy"
            elif words := re.sub(r'["\\]', "", printable(cell.shown_as)):
                copy.number_format = f'General" {words}"'
    for area in grid.merged:
        if (area.bottom - area.top + 1) * (area.right - area.left + 1) <= 1000:
            sheet.merge_cells(None, area.top, area.left, area.bottom, area.right)
    set_widths(sheet, [22] * min(sheet.max_column, 50))
    return sheet


def _marked(workbook: Workbook, sheets: dict[str, Worksheet], error: WorkbookError) -> bytes:
    if ERRORS_SHEET in workbook.sheetnames and workbook[ERRORS_SHEET]["D1"].value == "Что не так и что сделать":
        workbook.remove(workbook[ERRORS_SHEET])  # the user mended an earlier copy
    listing = workbook.create_sheet(ERRORS_SHEET, 0)
    set_widths(listing, [17, 26, 10, 100, 20])
    listing.freeze_panes = "A2"
    for column, title in enumerate(("Вид", "Лист", "Ячейка", "Что не так и что сделать", "Код"), 1):
        style_header(put(listing, 1, column, title))

    found: list[tuple[Problem, str, str]] = [
        *((problem, "Ошибка", _ERROR_COLOUR) for problem in error.errors),
        *((problem, "Предупреждение", _WARNING_COLOUR) for problem in error.warnings),
    ]
    comments: dict[SheetCell, list[str]] = {}
    for row, (problem, kind, colour) in enumerate(found, 2):
        for column, text in enumerate((kind, problem.sheet, problem.cell, problem.message, problem.code), 1):
            put(listing, row, column, text).alignment = WRAPPED
        listing.cell(row, 1).fill = fill(colour)
        if (sheet := sheets.get(problem.sheet or "")) is None:
            continue
        sheet.sheet_state = "visible"
        link = listing.cell(row, 3 if problem.cell else 2)
        link.hyperlink = Hyperlink(link.coordinate, f"{quote_sheetname(sheet.title)}!{problem.cell or 'A1'}")
        link.font = Font(name="Calibri", size=11, color="0563C1", underline="single")
        if problem.cell:
            cell = _shown_at(sheet, problem.cell)
            if cell not in comments:
                cell.fill = fill(colour)
            comments.setdefault(cell, []).append(problem.message)
    for cell, messages in list(comments.items())[:_MOST_COMMENTS]:
        cell.comment = note("\n".join([*messages, *([cell.comment.text] if cell.comment else [])]))
    fit_rows(listing)
    for sheet in workbook.worksheets:
        sheet.sheet_view.tabSelected = sheet is listing
    workbook.active = 0
    return saved(workbook)


def _shown_at(sheet: Worksheet, address: str) -> SheetCell:
    """The cell itself, or the first of the merged area that covers it."""
    cell = sheet[address]
    if not isinstance(cell, SheetCell):
        area = next(area for area in sheet.merged_cells.ranges if address in area)
        cell = sheet.cell(area.min_row, area.min_col)
    assert isinstance(cell, SheetCell)
    return cell
