"""A copy of a refused workbook with its faulty cells coloured and commented, and a sheet that lists them."""

import warnings
from collections.abc import Sequence

from openpyxl.cell import Cell as SheetCell
from openpyxl.styles import Font
from openpyxl.utils import quote_sheetname
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet

from ...machine import raise_if_machine_fault
from ..files import read_grids, suffix_of
from ..files.grid import Grid
from ..files.package import ZipPackage
from ..problems import Problem, WorkbookError
from ..schema import ERRORS_SHEET
from .cells import WRAPPED, fill, fit_rows, note, put, set_widths, style_header
from .copies import Copy, loaded, rebuilt
from .handbook_rows import add_types, lacking_types

_ERROR_COLOUR, _WARNING_COLOUR = "FFB3B3", "FFE699"
_MOST_COPIED_BYTES, _MOST_MERGED_CELLS, _MOST_COMMENTS = 5 * 2**20, 50_000, 2000


def marked_copy(content: bytes, error: WorkbookError) -> bytes | None:
    """None when the file could not be read as a workbook at all."""
    try:
        grids = read_grids(content)
    except WorkbookError:
        return None
    types = lacking_types(content, error)

    def marked(copy: Copy) -> bytes:
        if types:
            add_types(copy, grids, types)
        return _marked(copy, error)

    if _is_modest(content, grids):
        try:
            with warnings.catch_warnings(action="ignore"):
                return marked(loaded(content, grids))
        except Exception as fault:  # openpyxl refuses, each in its own way, many files that our reader takes
            raise_if_machine_fault(fault)
    return marked(rebuilt(grids))


def _is_modest(content: bytes, grids: Sequence[Grid]) -> bool:
    """Whether openpyxl, which builds every formatted and merged cell, can copy it with its looks."""
    merged = sum((a.bottom - a.top + 1) * (a.right - a.left + 1) for grid in grids for a in grid.merged)
    is_xml = suffix_of(content) in (".xlsx", ".xlsm")
    return is_xml and merged <= _MOST_MERGED_CELLS and ZipPackage(content).unpacked_size <= _MOST_COPIED_BYTES


def _marked(copy: Copy, error: WorkbookError) -> bytes:
    workbook, sheets = copy.workbook, copy.sheets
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
    return copy.saved()


def _shown_at(sheet: Worksheet, address: str) -> SheetCell:
    """The cell itself, or the first of the merged area that covers it."""
    cell = sheet[address]
    if not isinstance(cell, SheetCell):
        area = next(area for area in sheet.merged_cells.ranges if address in area)
        cell = sheet.cell(area.min_row, area.min_col)
    assert isinstance(cell, SheetCell)
    return cell
