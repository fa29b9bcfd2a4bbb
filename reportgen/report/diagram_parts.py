"""The geometry of a block diagram: boxes, chains, parallel branches and outlines, and their rows on a sheet.

Every part is entered at the left and left at the right on one horizontal axis. Lengths are in millimetres.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from .diagram import LINE, Drawing
from .sheet import TEXT_WIDTH

ROOM = TEXT_WIDTH - 10
"""The width that a row of parts may take."""
MOST_HEIGHT = 210.0
"""Of one sheet of a figure."""
LEAD, GAP = 3.0, 2.0
"""The line on either side of a box, and the space between parallel branches."""
_OUTLINE_MARGIN = 2.0
_REMARK = LINE + 0.8
"""The height that a remark takes."""


class DiagramPart(ABC):
    width: float
    above: float
    below: float
    """How far it reaches from its axis."""
    inside: Sequence["DiagramPart"] = ()
    remark = ""
    """What stands under it, such as «2 шт.» or «1 из 2»."""

    @property
    def height(self) -> float:
        return self.above + self.below

    @abstractmethod
    def draw(self, drawing: Drawing, x: float, axis: float) -> None: ...

    def _draw_remark(self, drawing: Drawing, x: float, axis: float) -> None:
        drawing.write([self.remark] if self.remark else [], x + self.width / 2, axis + self.below - LINE / 2)


class NamedBox(DiagramPart):
    def __init__(
        self, lines: Sequence[str], text_width: float, kind: str = "plain", remark: str = "", node: str = ""
    ) -> None:
        """`node` names the node that it stands for, when that is drawn elsewhere."""
        self.lines, self.kind, self.remark, self.node = lines, kind, remark, node
        self.width = text_width + 3 + 2 * LEAD
        self.above = max(8.0, len(lines) * LINE + 2.5) / 2
        self.below = self.above + (_REMARK if remark else 0)

    def draw(self, drawing: Drawing, x: float, axis: float) -> None:
        self.draw_unjoined(drawing, x, axis)
        _leads(drawing, x, self.width, self.width - 2 * LEAD, axis)

    def draw_unjoined(self, drawing: Drawing, x: float, axis: float) -> None:
        drawing.boxes.append((x + LEAD, axis - self.above, self.width - 2 * LEAD, 2 * self.above, self.kind))
        drawing.write(self.lines, x + self.width / 2, axis)
        self._draw_remark(drawing, x, axis)


class SeriesChain(DiagramPart):
    """Parts one after another in one row."""

    def __init__(self, inside: Sequence[DiagramPart]) -> None:
        self.inside, self.width = inside, sum(part.width for part in inside)
        self.above, self.below = max(part.above for part in inside), max(part.below for part in inside)

    def draw(self, drawing: Drawing, x: float, axis: float) -> None:
        for part in self.inside:
            part.draw(drawing, x, axis)
            x += part.width


class FoldedChain(DiagramPart):
    """A series in several rows. Its line returns from the end of the last row to the axis of the first."""

    def __init__(self, rows: Sequence[SeriesChain]) -> None:
        self.inside, self.width = rows, max(row.width for row in rows) + 3 * LEAD
        self.above = rows[0].above
        self.below = sum(row.height + 2 * GAP for row in rows) - 2 * GAP - self.above

    def draw(self, drawing: Drawing, x: float, axis: float) -> None:
        left, right, level = x + LEAD, x + self.width - LEAD, axis
        line = [(x, axis)]
        for row, following in zip(self.inside, [*self.inside[1:], None], strict=True):
            drawing.lines.append([*line, (left, level)])
            row.draw(drawing, left, level)
            end, turn = left + row.width, level + row.below + GAP
            line = [(end, level)]
            if following:
                level = turn + GAP + following.above
                line += [(end, turn), (left, turn)]
        drawing.lines.append([*line, (right, level), (right, axis), (x + self.width, axis)])


class ParallelBranches(DiagramPart):
    """Parts one above another, with a remark under them. The axis is halfway between the first and the last."""

    def __init__(self, inside: Sequence[DiagramPart], remark: str) -> None:
        self.inside, self.remark = inside, remark
        span = sum(part.height + GAP for part in inside) - GAP - inside[0].above - inside[-1].below
        self.above, self.below = inside[0].above + span / 2, inside[-1].below + span / 2 + _REMARK
        clearance = 2 * GAP if any(isinstance(part, NodeOutline) for part in inside) else 0  # from the buses
        self.width = max(part.width for part in inside) + clearance + 2 * LEAD

    def draw(self, drawing: Drawing, x: float, axis: float) -> None:
        inner, top, levels = self.width - 2 * LEAD, axis - self.above, []
        self._draw_remark(drawing, x, axis)
        for part in self.inside:
            levels.append(top + part.above)
            part.draw(drawing, x + (self.width - part.width) / 2, levels[-1])
            _leads(drawing, x + LEAD, inner, part.width, levels[-1])
            top += part.height + GAP
        drawing.lines += [[(bus, levels[0]), (bus, levels[-1])] for bus in (x + LEAD, x + LEAD + inner)]
        _leads(drawing, x, self.width, inner, axis)


class NodeOutline(DiagramPart):
    """A part with a line around it and a title inside that line, so that the title shows what it spans."""

    def __init__(self, content: DiagramPart, title: Sequence[str], title_width: float, remark: str = "") -> None:
        self.inside, self.title, self.remark = [content], title, remark
        self.width = max(content.width, title_width + 3) + 2 * _OUTLINE_MARGIN
        self.above = content.above + len(title) * LINE + 2
        self.below = content.below + _OUTLINE_MARGIN + (_REMARK if remark else 0)

    def draw(self, drawing: Drawing, x: float, axis: float) -> None:
        (content,), top = self.inside, axis - self.above
        height = self.above + content.below + _OUTLINE_MARGIN
        drawing.boxes.append((x + _OUTLINE_MARGIN, top, self.width - 2 * _OUTLINE_MARGIN, height, "node"))
        self._draw_remark(drawing, x, axis)
        drawing.write(self.title, x + self.width / 2, top + 0.7 + len(self.title) * LINE / 2)
        content.draw(drawing, x + (self.width - content.width) / 2, axis)
        _leads(drawing, x, self.width, content.width, axis)


def in_rows(parts: Sequence[DiagramPart], room: float = ROOM) -> list[SeriesChain]:
    """As few rows as fit, and of like length."""

    def wrapped(width: float) -> list[list[DiagramPart]]:
        rows: list[list[DiagramPart]] = []
        for part in parts:
            if not rows or sum(each.width for each in rows[-1]) + part.width > width:
                rows.append([])
            rows[-1].append(part)
        return rows

    fewest = len(wrapped(room))
    rows = next(rows for share in range(10, 21) if len(rows := wrapped(room * share / 20)) == fewest)
    return list(map(SeriesChain, rows))


def on_sheets(chain: Sequence[DiagramPart], means: Sequence[DiagramPart] = (), means_title: str = "") -> list[Drawing]:
    """A series in rows, on as many sheets as it takes. The service `means` stand under it, joined to nothing."""
    sheets, rows = [Drawing()], in_rows(chain)
    left = (TEXT_WIDTH - max(row.width for row in rows)) / 2

    def place(row: SeriesChain, heading: float = 0) -> tuple[Drawing, float, float]:
        above, below = row.above + GAP + heading, row.below + GAP
        if sheets[-1].height and sheets[-1].height + above + below > MOST_HEIGHT:
            sheets.append(Drawing())
        top = sheets[-1].height
        sheets[-1].height += above + below
        return sheets[-1], top, top + above

    for row in rows:
        drawing, top, axis = place(row)
        row.draw(drawing, left, axis)
        start, end, bottom = left - LEAD, left + row.width, drawing.height - 0.3
        drawing.lines.append([*([] if row is rows[0] else [(start, max(top - 0.3, 0))]), (start, axis), (left, axis)])
        turn = [] if row is rows[-1] else [(end + LEAD, bottom), (start, bottom)]
        drawing.lines.append([(end, axis), (end + LEAD, axis), *turn])
    for number, row in enumerate(in_rows(means)):
        drawing, top, axis = place(row, 0 if number else LINE + GAP)
        drawing.write([] if number else [means_title], TEXT_WIDTH / 2, top + GAP + LINE / 2)
        x = (TEXT_WIDTH - row.width) / 2
        for part in row.inside:
            (part.draw_unjoined if isinstance(part, NamedBox) else part.draw)(drawing, x, axis)
            x += part.width
    return sheets


def _leads(drawing: Drawing, x: float, width: float, inner: float, axis: float) -> None:
    """The lines from both ends of `width` to something `inner` wide in its middle."""
    if (side := (width - inner) / 2) > 0.01:
        drawing.lines += [[(x, axis), (x + side, axis)], [(x + width - side, axis), (x + width, axis)]]
