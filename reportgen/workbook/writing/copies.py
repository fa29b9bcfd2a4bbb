"""A user's workbook as an .xlsx that reads the same: loaded with its looks, or rebuilt from its cells."""

import io
import re
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import partial
from xml.sax.saxutils import escape

from openpyxl import Workbook, load_workbook
from openpyxl.cell import Cell as SheetCell
from openpyxl.cell import MergedCell
from openpyxl.drawing.image import Image
from openpyxl.styles import Font
from openpyxl.utils.datetime import to_excel
from openpyxl.workbook.properties import CalcProperties
from openpyxl.worksheet.worksheet import Worksheet

from ...plain_text import printable
from ..files.cell import Cell, Form, digits
from ..files.formats import Look
from ..files.grid import Grid, address
from ..picture import as_shown
from .cells import WRAPPED, put, saved, set_widths

_FORMULA_CELL = re.compile(r'<c r="(\w+)"([^>]*)>(<f\b[^>]*/>|<f\b[^>]*>[^<]*</f>)<v ?(?:/>|></v>)')
_PLAIN_SUMMARY = re.compile(r"=[A-Z\d$:,;()+/*. ]+")
_STRUCK = Font(name="Calibri", size=11, strike=True)

_Results = dict[str, tuple[str, str]]
"""The type and the value of each formula's result, as the file spells them, by address."""


@dataclass
class Copy:
    workbook: Workbook
    sheets: dict[str, Worksheet] = field(default_factory=dict)
    """By their titles in the original."""
    results: dict[Worksheet, _Results] = field(default_factory=dict)

    def saved(self) -> bytes:
        """openpyxl writes formulas without their results, so these are put back afterwards."""
        content, output = saved(self.workbook), io.BytesIO()
        results = {sheet.path[1:]: found for sheet, found in self.results.items() if sheet in self.workbook.worksheets}
        with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(output, "w") as new:
            for info in old.infolist():
                part = old.read(info)
                if found := results.get(info.filename):
                    part = _FORMULA_CELL.sub(partial(_with_result, found), part.decode()).encode()
                new.writestr(info, part)
        return output.getvalue()


def loaded(content: bytes, grids: Sequence[Grid]) -> Copy:
    workbook = load_workbook(io.BytesIO(content), rich_text=True, keep_links=False)
    copy = Copy(workbook, {grid.title: workbook[grid.title] for grid in grids if grid.rows})
    values, awaits_calculation = None, False
    for grid in (grid for grid in grids if isinstance(workbook[grid.title], Worksheet)):
        sheet = workbook[grid.title]
        for (row, column), written in sheet._cells.items():  # `iter_rows` would build the empty ones too
            if written.data_type != "f":
                continue
            cell = grid.rows.get(row, {}).get(column)
            if cell and cell.form is Form.UNCALCULATED:
                awaits_calculation = True
                continue
            values = values or load_workbook(io.BytesIO(content), data_only=True, keep_links=False)
            result = _result(values[grid.title].cell(row, column), workbook.epoch)
            copy.results.setdefault(sheet, {})[written.coordinate] = result
    workbook.calculation = workbook.calculation or CalcProperties()
    workbook.calculation.fullCalcOnLoad = awaits_calculation
    return copy


def rebuilt(grids: Sequence[Grid]) -> Copy:
    """The values at their addresses, with the formats and marks that give them their meaning."""
    copy = Copy(Workbook())
    copy.workbook.remove(copy.workbook.worksheets[0])
    for grid in grids:
        title = re.sub(r"[\\/*?:\[\]']", " ", printable(grid.title))[:28]
        sheet = copy.sheets[grid.title] = copy.workbook.create_sheet(title or None)
        for row in grid.rows.keys() - grid.totals_rows:  # outside its table, a totals row would pass for data
            sheet.row_dimensions[row].hidden = row in grid.hidden_rows
            for column, cell in grid.rows[row].items():
                written = _put(sheet, row, column, cell)
                if grid.aggregates(row, column) and _PLAIN_SUMMARY.fullmatch(cell.formula):
                    if cell.form is not Form.UNCALCULATED:
                        copy.results.setdefault(sheet, {})[address(row, column)] = _result(written, copy.workbook.epoch)
                    written.value = cell.formula.replace(";", ",")
        for area in grid.merged:
            if (area.bottom - area.top + 1) * (area.right - area.left + 1) <= 1000:
                sheet.merge_cells(None, area.top, area.left, area.bottom, area.right)
        set_widths(sheet, [22] * min(sheet.max_column, 50))
        if picture := next(filter(None, map(as_shown, grid.pictures[:3])), None):
            sheet.add_image(Image(io.BytesIO(picture)), address(1, min(sheet.max_column, 50) + 2))
    return copy


def _put(sheet: Worksheet, row: int, column: int, cell: Cell) -> SheetCell:
    value, code = cell.value, printable(cell.shown.code)
    if cell.shown.look is Look.UNKNOWN and isinstance(value, float):  # Excel might not open a file that has it
        value, code = f"{digits(value)} (формат {code})", ""
    elif cell.form is Form.DATE:
        code = "dd.mm.yyyy hh:mm" if cell.shown.fields else "dd.mm.yyyy"
    written = put(sheet, row, column, value)
    written.alignment, written.number_format = WRAPPED, code or "General"
    if cell.struck:
        written.font = _STRUCK
    return written


def _result(cell: SheetCell | MergedCell, epoch: datetime) -> tuple[str, str]:
    value = cell.value
    if isinstance(value, bool):
        return "b", str(int(value))
    if isinstance(value, date | time | timedelta):
        return "n", repr(to_excel(value, epoch))
    if isinstance(value, int | float):
        return "n", repr(value)
    return "e" if cell.data_type == "e" else "str", escape(printable(str(value or "")))


def _with_result(results: _Results, cell: re.Match[str]) -> str:
    place, attributes, formula = cell.groups()
    if place not in results:
        return cell[0]
    kind, value = results[place]
    attributes = re.sub(r' t="\w+"', "", attributes)
    return f'<c r="{place}"{attributes} t="{kind}">{formula}<v>{value}</v>'
