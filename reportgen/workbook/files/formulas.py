"""The two things that are asked of a formula: whether it sums up its column, and whether it was ever calculated.

Programs that write workbooks save a formula with 0 or empty text and leave the rest to Excel. Such a result is
checked by working the formula out, if it is plain arithmetic.
"""

import re

from .arithmetic import CELL, LONGEST, REFERENCE, FormulaEvaluator, is_blank, referred
from .cell import Cell, Form, uncalculated_cell
from .grid import Grid

_TABLE_COLUMN = re.compile(r"([\w.]*)\[(?![@#\[])[^\]]*\]")
_SUMMARY = re.compile(
    r"=\+?(?:(?:ROUND\w*|IFERROR|INT)\(|\()*(?:_xlfn\.)?(?:SUM|SUMIFS?|SUMPRODUCT|AVERAGE\w*|MEDIAN|MAX\w*|MIN(?:A|IFS)?"
    r"|COUNT\w*|SUBTOTAL|AGGREGATE|STDEV[\w.]*|VAR[\w.]*|GEOMEAN|PERCENTILE[\w.]*|QUARTILE[\w.]*|MODE[\w.]*|ROWS)\("
    r"(?!.*\)[+-]\d+$)",
    re.IGNORECASE,
)
_ADDED_CELLS = re.compile(rf"=\+?\(?{CELL}(?:\+{CELL})+\)?(?:/\d+)?")


def settle(grids: list[Grid], was_calculated: bool | None) -> None:
    """Tell the formulas that give 0 or empty text from those that were only saved so, and find the summaries.

    `was_calculated` is what the file says of itself, if it does. A formula that cannot be worked out is believed
    in a file that was calculated, or that says nothing and has other formulas with results.
    """
    formulas = [
        (grid, row, column, cell)
        for grid in grids
        for row, cells in grid.rows.items()
        for column, cell in cells.items()
        if cell.formula
    ]
    if was_calculated is None:
        was_calculated = not all(is_blank(cell) or cell.form is Form.UNCALCULATED for *_, cell in formulas)
    evaluator = FormulaEvaluator(grids)
    for grid, row, column, cell in formulas:
        if is_blank(cell) and not _is_borne_out(cell, evaluator.result(grid, cell.formula), was_calculated):
            grid.rows[row][column] = uncalculated_cell(cell.formula, cell.struck)
    for grid, row, column, _ in formulas:
        if grid.rows[row][column].value == "":
            grid.remove(row, column)
        elif _sums_up_column(grid, row, column):
            grid.summary_cells.add((row, column))


def _is_borne_out(cell: Cell, result: float | str | None, was_calculated: bool) -> bool:
    """Whether a blank result is the formula's true one."""
    if result is None:
        return was_calculated
    if isinstance(result, str):
        return cell.value == result or (was_calculated and not result.strip())
    return not result and (was_calculated or cell.value != "")


def _sums_up_column(grid: Grid, row: int, column: int) -> bool:
    """Whether a cell's formula is a sum, mean, extreme or count of the cells above it."""
    cell = grid.rows.get(row, {}).get(column)
    formula = cell.formula[:LONGEST].replace(" (", "(") if cell else ""
    is_sum = _ADDED_CELLS.fullmatch(formula.replace(" ", ""))
    if not is_sum and not _SUMMARY.match(formula):
        return False
    areas = [area for sheet, area in map(referred, REFERENCE.finditer(formula)) if sheet in ("", grid.title)]
    for name in _TABLE_COLUMN.findall(formula):
        areas += [
            area._replace(bottom=min(area.bottom, row - 1))
            for each, area in grid.tables.items()
            if name in ("", each) and (row > area.bottom or row in grid.totals_rows)
        ]
    above = [area for area in areas if area.left <= column <= area.right and area.top <= area.bottom < row]
    return sum(area.bottom - area.top + 1 for area in above) > 1 and (not is_sum or above == areas)
