"""Works out the plainest formulas, to check what a file says. No result is ever used as a cell's value."""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping
from statistics import fmean
from typing import Any

from openpyxl.utils import column_index_from_string

from .cell import Cell, Form
from .grid import Area, Grid

CELL = r"\$?([A-Z]{1,3})\$?(\d{1,7})"
REFERENCE = re.compile(rf"(?:'((?:[^']|'')+)'!|([\w.]+)!|(?<![\w.$])){CELL}(?::{CELL})?(?![\w(])")
_PIECE = re.compile(
    rf'(?P<text>"(?:[^"]|"")*")|(?P<reference>{REFERENCE.pattern})|(?P<number>(?:\d+\.?\d*|\.\d+)(?:E[+-]?\d+)?%?)'
    r"|(?P<sign><>|<=|>=|[-+*/^(),;<>= ]|[A-Z]+(?=\())|.",
    re.DOTALL,
)
_IN_PYTHON = {"^": "**", "=": "==", "<>": "!=", ";": ","}
_OPERATORS: Mapping[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}
_OF_MANY: Mapping[str, Callable[[list[float]], float]] = {
    "SUM": math.fsum,
    "PRODUCT": math.prod,
    "AVERAGE": fmean,
    "MIN": min,
    "MAX": max,
}
_MOST_STEPS = 500_000
LONGEST = 1000
_ROUNDING = 1e-15


def is_blank(cell: Cell) -> bool:
    """Whether the cell holds what a program writes for a result that it does not know."""
    return cell.value in (0, "") or (cell.form is Form.BOOLEAN and cell.value == "ЛОЖЬ")


def referred(reference: re.Match[str]) -> tuple[str, Area]:
    """The sheet, if one is named, and the cells."""
    quoted, bare, left, top, right, bottom = reference.groups()
    rows = sorted((int(top), int(bottom or top)))
    columns = sorted(map(column_index_from_string, (left, right or left)))
    return bare or (quoted or "").replace("''", "'"), Area(rows[0], columns[0], rows[1], columns[1])


class _BeyondUsError(Exception):
    """The formula is more than plain arithmetic."""


class FormulaEvaluator:
    def __init__(self, grids: list[Grid]) -> None:
        self._grids = {grid.title: grid for grid in grids}
        self._steps_left = _MOST_STEPS

    def result(self, grid: Grid, formula: str) -> float | str | None:
        """None for a formula that is more than plain arithmetic."""
        try:
            value = self._result(grid, formula)
        except (_BeyondUsError, ArithmeticError, LookupError, RecursionError, SyntaxError, TypeError, ValueError):
            return None
        return value if isinstance(value, str) else float(value or 0)

    def _result(self, grid: Grid, formula: str) -> Any:
        self._spend(1 + len(formula) // 20)
        if len(formula) > LONGEST or re.search(r"-[^-+*/]*\^|\^.*\^", formula):  # Excel's -2^2 is 4
            raise _BeyondUsError
        source = "".join(map(_in_python, _PIECE.finditer(formula[1:])))
        return self._value(grid, ast.parse(source.strip(), mode="eval").body)

    def _value(self, grid: Grid, node: ast.expr) -> Any:
        """A number, a text, or None for an empty cell."""
        match node:
            case ast.Constant(value):
                return value
            case ast.List():
                (value,) = self._values(grid, node) or [None]
                return value
            case ast.UnaryOp(sign, operand):
                return _OPERATORS[type(sign)](self._number(grid, operand))
            case ast.BinOp(left, sign, right):
                a, b = self._number(grid, left), self._number(grid, right)
                result = _OPERATORS[type(sign)](a, b)
                cancels = isinstance(sign, ast.Add | ast.Sub) and abs(result) < 8 * _ROUNDING * abs(a)
                return 0.0 if cancels else result
            case ast.Compare(left, [sign], [right]):
                return _compared(self._value(grid, left), sign, self._value(grid, right))
            case ast.Call(ast.Name("AND" | "OR" as name), arguments):
                return (all if name == "AND" else any)(self._number(grid, each) for each in arguments)
            case ast.Call(ast.Name("IF"), [condition, if_true, if_false]):
                return self._value(grid, if_true if self._number(grid, condition) else if_false)
            case ast.Call(ast.Name(name), arguments) if name in _OF_MANY:
                values = [value for argument in arguments for value in self._values(grid, argument)]
                numbers = [value for value in values if isinstance(value, float)]
                result = _OF_MANY[name](numbers) if numbers else 0.0
                cancels = name in ("SUM", "AVERAGE") and any(abs(result) < _ROUNDING * abs(x) for x in numbers)
                return 0.0 if cancels else result
        raise _BeyondUsError

    def _number(self, grid: Grid, node: ast.expr) -> float:
        value = self._value(grid, node)
        if isinstance(value, str):
            raise _BeyondUsError
        return float(value or 0)

    def _values(self, grid: Grid, node: ast.expr) -> list[Any]:
        if not isinstance(node, ast.List):
            return [self._value(grid, node)]
        sheet, top, left, bottom, right = ast.literal_eval(node)
        grid = self._grids[sheet] if sheet else grid
        self._spend((bottom - top + 1) * (right - left + 1))
        rows = (grid.rows.get(row, {}) for row in range(top, bottom + 1))
        cells = [cells[column] for cells in rows for column in range(left, right + 1) if column in cells]
        if any(cell.form in (Form.DATE, Form.BOOLEAN, Form.ERROR) for cell in cells):
            raise _BeyondUsError
        return [
            self._result(grid, cell.formula)
            if cell.form is Form.UNCALCULATED or (cell.formula and is_blank(cell))
            else cell.value
            for cell in cells
        ]

    def _spend(self, steps: int) -> None:
        if steps > self._steps_left:
            raise _BeyondUsError
        self._steps_left -= steps


def _compared(left: Any, sign: ast.cmpop, right: Any) -> bool:
    """Declines where programs differ: on case, on the order of texts, on near ties."""
    if isinstance(left, str) or isinstance(right, str):
        left, right = ("" if side is None else side for side in (left, right))
        is_doubtful = left != right and str(left).lower() == str(right).lower()
        is_doubtful |= not isinstance(sign, ast.Eq | ast.NotEq)
    else:
        left, right = left or 0, right or 0
        is_doubtful = 0 < abs(left - right) < 1e-9 * abs(left)
    if is_doubtful:
        raise _BeyondUsError
    return bool(_OPERATORS[type(sign)](left, right))


def _in_python(piece: re.Match[str]) -> str:
    """A piece of a formula in Python's spelling, for its parser alone. A reference becomes a list."""
    if piece["text"]:
        return repr(piece[0][1:-1].replace('""', '"'))
    if piece["reference"] and (reference := REFERENCE.fullmatch(piece[0])):
        sheet, area = referred(reference)
        return repr([sheet, *area])
    if piece["number"]:
        return repr(float(piece[0].rstrip("%")) / (100 if piece[0].endswith("%") else 1))
    if piece["sign"]:
        return _IN_PYTHON.get(piece[0], piece[0])
    raise _BeyondUsError
