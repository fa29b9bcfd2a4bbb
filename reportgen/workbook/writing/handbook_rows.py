"""Rows of «Справочник» for the parts that it lacks, ready to be filled in, in the copy of a refused workbook."""

from collections.abc import Sequence

from openpyxl.worksheet.worksheet import Worksheet

from ..checks.parts_lists import lacking_rates
from ..files.grid import Grid
from ..headers import headers_of
from ..layout import find_layouts
from ..parts_list.handbook import likely_type, type_key
from ..problems import Code, Problems, WorkbookError, listed
from ..reader import read_as_typed
from ..schema import Component, PartType
from ..sheets import SHEET_NAMES
from .cells import fill, note, put, set_widths, style_header
from .copies import Copy

_TO_BE_FILLED = "FFB3B3"
_COLUMNS = ("name", "failure_rate", "data_source")


def lacking_types(content: bytes, error: WorkbookError) -> dict[str, list[str]]:
    """Each type that the handbook needs, with the names of the parts that would take it."""
    sheets = {each.sheet or "" for each in error.errors if each.code == Code.MISSING_VALUE}
    if not any(SHEET_NAMES.find(sheet) is Component for sheet in sheets):
        return {}
    spellings: dict[str, str] = {}
    types: dict[str, list[str]] = {}
    for name in dict.fromkeys(row.name for row in lacking_rates(read_as_typed(content, "", Problems())[1])):
        guess = likely_type(name)
        types.setdefault(spellings.setdefault(type_key(guess), guess), []).append(name)
    return types


def add_types(copy: Copy, grids: Sequence[Grid], types: dict[str, list[str]]) -> None:
    """Under the workbook's own handbook, or on a new sheet."""
    grid = next((each for each in grids if SHEET_NAMES.find(each.title) is PartType and each.rows), None)
    sheet = copy.sheets[grid.title] if grid else _blank_sheet(copy)
    layouts = find_layouts(grid, headers_of(PartType)) if grid else []
    columns = {header.key: column for column, header in layouts[-1].known.items()} if layouts else {}
    columns.setdefault("name", columns.get("full_name", 0))
    row = max(grid.rows) + 1 if grid else 1
    if not columns["name"] or "failure_rate" not in columns:
        columns, row = {key: column for column, key in enumerate(_COLUMNS, 1)}, row + bool(grid)
        for key, column in columns.items():
            style_header(put(sheet, row, column, PartType.columns()[key].header))
        row += 1
    for at, (name, parts) in enumerate(types.items(), row):
        put(sheet, at, columns["name"], name).comment = note(f"Тип предложен для элементов {listed(parts)}.")
        put(sheet, at, columns["failure_rate"], None).fill = fill(_TO_BE_FILLED)


def _blank_sheet(copy: Copy) -> Worksheet:
    workbook = copy.workbook
    sheet: Worksheet = workbook[PartType.SHEET] if PartType.SHEET in workbook else workbook.create_sheet(PartType.SHEET)
    set_widths(sheet, [36, 36, 36])
    return sheet
