"""A real table from the lines of a form, so that the change sheet can be filled in."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from ..frames import FrameForm
from .formatting import THICK, THIN
from .shapes import Box


@dataclass(frozen=True)
class RuledCell:
    box: Box
    rows: range
    columns: range
    lines: tuple[float, ...]
    """Their widths: at the top, the left, the bottom and the right."""


class Ruling:
    """Every edge of a line makes a row or a column. Cells that no line divides are merged."""

    def __init__(self, form: FrameForm) -> None:
        self._lines = [
            (side, width) for boxes, width in ((form.thin, THIN), (form.thick, THICK)) for side in _sides(boxes)
        ]
        self.xs, self.ys = (sorted({edge for side, _ in self._lines for edge in side[at::2]}) for at in (0, 1))
        self.cells: dict[tuple[int, int], RuledCell] = {}
        """By each row and column that one covers."""
        for row in range(len(self.ys) - 1):
            for column in range(len(self.xs) - 1):
                if (row, column) not in self.cells:
                    cell = self._grown(row, column)
                    self.cells |= {(r, c): cell for r in cell.rows for c in cell.columns}

    @property
    def widths(self) -> list[float]:
        return [right - left for left, right in pairwise(self.xs)]

    def _grown(self, row: int, column: int) -> RuledCell:
        xs, ys, end, foot = self.xs, self.ys, column + 1, row + 1
        while (
            end < len(xs) - 1 and (row, end) not in self.cells and not self._at((xs[end], ys[row], xs[end], ys[foot]))
        ):
            end += 1
        while foot < len(ys) - 1 and not self._crosses((xs[column], ys[row], xs[end], ys[foot + 1])):
            foot += 1
        box = (xs[column], ys[row], xs[end], ys[foot])
        return RuledCell(box, range(row, foot), range(column, end), tuple(map(self._at, _sides([box]))))

    def _at(self, side: Box) -> float:
        """The width of the line that runs through the middle of `side`, along it."""
        x, y, is_upright = (side[0] + side[2]) / 2, (side[1] + side[3]) / 2, side[0] == side[2]
        return max(
            (
                width
                for (left, top, right, bottom), width in self._lines
                if (left == right) == is_upright and left <= x <= right and top <= y <= bottom
            ),
            default=0,
        )

    def _crosses(self, box: Box) -> bool:
        return any(
            left < box[2] and right > box[0] and top < box[3] and bottom > box[1]
            for (left, top, right, bottom), _ in self._lines
        )


def _sides(boxes: Sequence[Sequence[float]]) -> list[Box]:
    """A line is its own only side."""
    sides = []
    for left, top, right, bottom in boxes:
        four = [(left, top, right, top), (left, top, left, bottom), (left, bottom, right, bottom)]
        four += [(right, top, right, bottom)]
        sides += [(left, top, right, bottom)] if left == right or top == bottom else four
    return sides
