"""One of the engineer's own sheets as a table of the report. It is printed as it is shown, and nothing is computed."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal

from ...plain_text import printable
from ..files.cell import Cell, Form
from ..files.formats import Look
from ..files.grid import Grid, address
from ..names import tidy
from ..own_text import OwnTable, ShownNumber
from ..problems import Code, Place, Problems
from ..written_numbers import CellError, reject_unreadable

_MOST_COLUMNS = 100
_MOST_HEADER_ROWS = 3
_OWN_NUMBER = re.compile(r"^Таблица\s+[\w.]*\d\s*[-–—.]?\s*", re.IGNORECASE)
_FORMAT_WORDS = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')
_FORMAT_DIGITS = re.compile(r"(?=\.?[0#?])[0#?, ]*(?:\.(?P<fixed>0*)(?P<optional>[#?]*))?,*(?P<power>E[+-])?", re.I)
_ALL_DIGITS = Context(prec=700, rounding=ROUND_HALF_UP)


def read_own_table(grid: Grid, problems: Problems) -> OwnTable | None:
    """The first row holds the headers, unless it is a lone line of text: that is the title.

    Returns None after an error.
    """
    rows = _shown_rows(grid, problems)
    title = tidy(printable(grid.title))
    if rows[2:] and len(grid.rows[rows[0]]) == 1 and len(grid.rows[rows[1]]) > 1:
        (cell,) = grid.rows[rows.pop(0)].values()
        title = _OWN_NUMBER.sub("", _words(cell)) or title
    columns = sorted({column for row in rows for column in grid.rows[row]})
    if len(rows) < 2 or len(columns) > _MOST_COLUMNS:
        message = f"В таблице для отчета должны быть заголовки, хотя бы одна строка и не более {_MOST_COLUMNS} граф."
        problems.error(Code.OUT_OF_RANGE, Place(grid.title, address(min(grid.rows, default=1), 1)), message)
        return None

    origins = _origins_of_merged_cells(grid, rows, columns)
    depth = _header_depth(grid, rows)

    def header(column: int) -> str:
        above = dict.fromkeys(origins.get((row, column), (row, column)) for row in rows[:depth])
        words = [_words(cell) for row, left in above if (cell := grid.rows.get(row, {}).get(left))]
        return ": ".join(filter(None, words))

    def value(row: int, column: int) -> ShownNumber | str:
        top, left = origins.get((row, column), (row, column))
        cell = grid.rows.get(top, {}).get(left)
        if left != column:
            return " "  # not a dash: the merged cell to the left runs on here
        return _value(cell) if cell else ""

    body = tuple(tuple(value(row, column) for column in columns) for row in rows[depth:])
    return OwnTable(title, tuple(map(header, columns)), body)


def _shown_rows(grid: Grid, problems: Problems) -> list[int]:
    """The filled rows but those that are hidden or struck out. A cell with no value is an error."""
    shown = []
    for row, cells in sorted(grid.rows.items()):
        if row in grid.hidden_rows or all(cell.struck for cell in cells.values()):
            message = "Строка скрыта или зачеркнута и в таблицу отчета не вошла."
            problems.warn(Code.LEFT_OUT, Place(grid.title, address(row, min(cells))), message)
            continue
        shown.append(row)
        for column, cell in cells.items():
            try:
                reject_unreadable(cell)
            except CellError as error:
                problems.error(error.code, Place(grid.title, address(row, column)), error.message)
    return shown


def _origins_of_merged_cells(grid: Grid, rows: list[int], columns: list[int]) -> dict[tuple[int, int], tuple[int, int]]:
    """For each position within a merged cell, the position that holds its value."""
    shown = set(rows)
    return {
        (row, column): (area.top, area.left)
        for area in grid.merged
        for row in shown.intersection(range(area.top, min(area.bottom, rows[-1]) + 1))
        for column in columns
        if area.left <= column <= area.right
    }


def _header_depth(grid: Grid, rows: list[int]) -> int:
    """The header takes as many rows as a merged cell in its first row does."""
    bottom = max((area.bottom for area in grid.merged if area.top == rows[0]), default=rows[0])
    return min(sum(row <= bottom for row in rows[:_MOST_HEADER_ROWS]), len(rows) - 1)


def _words(cell: Cell) -> str:
    return "" if cell.struck else tidy(printable(cell.text))


def _value(cell: Cell) -> ShownNumber | str:
    if cell.struck or not isinstance(cell.value, float) or cell.shown.look not in (Look.NUMBER, Look.PERCENT):
        return _words(cell)
    shown = cell.shown
    literal = as_formatted(cell.value * (100 if cell.form is Form.PERCENT else 1) / 1000**shown.thousands, shown.code)
    if not (shown.before + shown.after).strip(" -"):
        return ShownNumber(literal)
    digits = (literal.removeprefix("-") if "-" in shown.before else literal).replace(".", ",")
    return tidy(printable(f"{shown.before}{digits}{shown.after}").replace("%", " %"))


def as_formatted(number: float, code: str) -> str:
    """A number rounded as a spreadsheet's format rounds it. The format «Общий» shows ten digits.

    >>> [as_formatted(2.675, code) for code in ("0.00", "#,##0", "0.0###", "General")]
    ['2.68', '3', '2.675', '2.675']
    >>> as_formatted(0.000012345, "0.00E+00"), as_formatted(1 / 3, "")
    ('1.23e-5', '0.3333333333')
    """
    digits = _FORMAT_DIGITS.search(_FORMAT_WORDS.sub("", code).split(";")[0])
    if digits is None or "/" in _FORMAT_WORDS.sub("", code):
        return re.sub(r"e\+?(-?)0*", r"e\1", f"{number:.10g}")
    exact, fixed, optional = Decimal(f"{number:.15g}"), len(digits["fixed"] or ""), len(digits["optional"] or "")
    if digits["power"] and number:
        rounded = Context(prec=1 + fixed + optional, rounding=ROUND_HALF_UP).plus(exact)
        return f"{rounded:.{fixed + optional}e}".replace("e+", "e").removesuffix("e0")
    rounded = exact.quantize(Decimal(1).scaleb(-fixed - optional), context=_ALL_DIGITS)
    whole, _, fraction = f"{rounded or abs(rounded):f}".partition(".")
    return f"{whole}.{fraction[:fixed]}{fraction[fixed:].rstrip('0')}".removesuffix(".")
