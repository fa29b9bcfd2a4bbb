"""What every file format is reduced to: the filled cells of each sheet, with their addresses."""

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from openpyxl.utils import get_column_letter, range_boundaries

from ..problems import Code, refusal
from .cell import Cell as Cell
from .cell import Form as Form

MOST_UNPACKED_BYTES = 250 * 2**20
_LAST_ROW, LAST_COLUMN = 2**20, 2**14
MOST_ROWS = 20_000
MOST_CELLS = 1_000_000
"""The limit for the whole workbook. A few bytes of an .ods can repeat one cell a billion times."""


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int


class Sort(Enum):
    IMAGE = auto()
    SHAPES = auto()
    OBJECT = auto()
    """A chart, SmartArt, or another program's document such as a Visio drawing."""
    IN_CELL = auto()
    IN_XLS = auto()


class Sides(NamedTuple):
    left: float = 0
    top: float = 0
    right: float = 0
    bottom: float = 0


class SheetPicture(NamedTuple):
    """An image is cropped, stretched to its frame, flipped and then turned."""

    sort: Sort = Sort.IMAGE
    images: tuple[bytes, ...] = ()
    """The same image in each form that the file keeps, the best first."""
    crop: Sides = Sides()
    """The share cut off each side."""
    crop_inches: Sides = Sides()
    """The same as OpenDocument gives it, at the image's own resolution."""
    aspect: float = 0
    """The frame's width over its height; 0 when it is not known."""
    flipped_across: bool = False
    flipped_down: bool = False
    degrees: float = 0
    """Clockwise."""
    cell: tuple[int, int] | None = None
    corner: tuple[int, int] | None = None
    """The row and the column of the cell under its top left corner, if it is tied to one."""


@dataclass
class Grid:
    """One sheet. Rows and columns count from 1, as on screen."""

    title: str
    rows: dict[int, dict[int, Cell]] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden: bool = False
    tables: dict[str, Area] = field(default_factory=dict)
    """Excel's tables by name, with their headers and totals."""
    totals_rows: set[int] = field(default_factory=set)
    summary_cells: set[tuple[int, int]] = field(default_factory=set)
    pictures: list[SheetPicture] = field(default_factory=list)
    cells_allowed: int = MOST_CELLS

    def put(self, row: int, column: int, cell: Cell) -> None:
        """A formula's empty text is kept until `formulas.settle` has looked at it."""
        if cell.value == "" and cell.form is Form.TEXT and not cell.formula:
            return
        if not (0 < row <= _LAST_ROW and 0 < column <= LAST_COLUMN):
            raise ValueError("a cell outside the sheet")
        self.rows.setdefault(row, {})[column] = cell
        self.cells_allowed -= 1
        if len(self.rows) > MOST_ROWS:
            message = "На листе более 20 000 заполненных строк. Удалите лишние или разделите изделие на части."
            raise refusal(Code.TOO_LARGE, message, self.title)
        if self.cells_allowed < 0:
            message = "В книге более 1 000 000 заполненных ячеек. Удалите данные, не нужные для расчета."
            raise refusal(Code.TOO_LARGE, message, self.title)

    def remove(self, row: int, column: int) -> None:
        del self.rows[row][column]
        if not self.rows[row]:
            del self.rows[row]

    def aggregates(self, row: int, column: int) -> bool:
        """Whether a cell's formula is a sum, mean, extreme or count of the cells above it."""
        return (row, column) in self.summary_cells


def next_grid(grids: list[Grid], title: str) -> Grid:
    """Add a sheet that may hold what the sheets before it have left of the limit."""
    grids.append(Grid(title, cells_allowed=grids[-1].cells_allowed if grids else MOST_CELLS))
    return grids[-1]


def area_of(reference: str) -> Area:
    left, top, right, bottom = range_boundaries(reference)
    return Area(top or 1, left or 1, bottom or _LAST_ROW, right or LAST_COLUMN)


def address(row: int, column: int) -> str:
    return f"{get_column_letter(column)}{row}"
