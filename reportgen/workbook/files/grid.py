"""What every file format is reduced to: the filled cells of each sheet, with their addresses."""

import re
from dataclasses import dataclass, field
from datetime import date
from enum import Enum, auto
from functools import cache
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from ..problems import Code, refusal

MOST_UNPACKED_BYTES = 250 * 2**20
MOST_ROWS = 20_000
MOST_CELLS = 1_000_000
"""In the whole workbook. A few bytes of an .ods can repeat one cell a billion times."""

_SUPERSCRIPT = str.maketrans("0123456789-−–+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻⁺")


class Form(Enum):
    """How the spreadsheet program understood a cell."""

    TEXT = auto()
    NUMBER = auto()
    PERCENT = auto()
    """The value is the fraction: 0.95 for a cell that shows 95 %."""
    CLOCK = auto()
    """The value is in days."""
    DATE = auto()
    BOOLEAN = auto()
    ERROR = auto()
    UNCALCULATED = auto()


class Cell(NamedTuple):
    form: Form
    value: str | float | date
    shown_as: str = ""
    """The fields that a clock cell shows ("hm", "hms", "ms"); the words a number's format adds to it."""

    @property
    def text(self) -> str:
        if isinstance(self.value, date):
            return f"{self.value:%d.%m.%Y}"
        if isinstance(self.value, str):
            return self.value
        if self.form is Form.PERCENT:
            return f"{self.value * 100:.12g} %".replace(".", ",")
        if self.form is Form.CLOCK and 0 <= self.value < 1e6:
            minutes, seconds = divmod(round(self.value * 86400), 60)
            return f"{minutes // 60}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
        return f"{self.value:.15g}".replace(".", ",")


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Grid:
    """One sheet. Rows and columns count from 1, as on screen."""

    title: str
    rows: dict[int, dict[int, Cell]] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden: bool = False
    pictures: list[bytes] = field(default_factory=list)
    """An empty item stands for a picture that is there but cannot be taken out."""
    cells_allowed: int = MOST_CELLS

    def put(self, row: int, column: int, cell: Cell) -> None:
        if isinstance(cell.value, str) and cell.form is Form.TEXT and not cell.value.strip():
            return
        self.rows.setdefault(row, {})[column] = cell
        self.cells_allowed -= 1
        if len(self.rows) > MOST_ROWS:
            message = "На листе более 20 000 заполненных строк. Удалите лишние или разделите изделие на части."
            raise refusal(Code.TOO_LARGE, message, self.title)
        if self.cells_allowed < 0:
            message = "В книге более 1 000 000 заполненных ячеек. Удалите данные, не нужные для расчета."
            raise refusal(Code.TOO_LARGE, message, self.title)


def next_grid(grids: list[Grid], title: str) -> Grid:
    """Add a sheet that may hold what the sheets before it have left of the limit."""
    grids.append(Grid(title, cells_allowed=grids[-1].cells_allowed if grids else MOST_CELLS))
    return grids[-1]


def address(row: int, column: int) -> str:
    return f"{get_column_letter(column)}{row}"


def raised(text: str) -> str:
    """Text that was formatted as a superscript, so that 10 and a raised 5 never read as 105."""
    return text.translate(_SUPERSCRIPT)


@cache
def form_of(number_format: str) -> tuple[Form, str]:
    """What an Excel number format makes of a number, and `Cell.shown_as` for it.

    >>> [form_of(code)[1] for code in ("[h]:mm:ss", "mm:ss", '0.0" мин"')], form_of("0.0%")[0].name
    (['hms', 'ms', 'мин'], 'PERCENT')
    """
    section = re.split(r';(?=(?:[^"]*"[^"]*")*[^"]*$)', number_format)[0]
    literal = r'"([^"]*)"|\\(.)|[_*].'
    words = "".join(a + b for a, b in re.findall(literal, section)).strip()
    code = re.sub(r"\[(?![hms]+\])[^\]]*\]|general|am/pm", "", re.sub(literal, "", section.lower()))
    if "%" in code:
        return Form.PERCENT, ""
    if "d" in code or "y" in code or ("m" in code and not re.search(r"[hs\[]", code)):
        return Form.DATE, ""
    if fields := "".join(letter for letter in "hms" if letter in code):
        return Form.CLOCK, fields
    return Form.NUMBER, words
