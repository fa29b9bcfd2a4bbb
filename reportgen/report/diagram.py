"""Geometry, in millimetres, of the structure diagram and the bar chart. templates/figures.html draws them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..formula.numbers import plain, rounded
from ..methods.model import Model
from ..methods.product import Element
from ..methods.weak_spots import Share
from ..workbook.schema import Standby
from .fonts import MM_PER_POINT, Typeface
from .sheet import TEXT_WIDTH

POINTS = 10.0
LINE = 1.2 * POINTS * MM_PER_POINT
MOST_BLOCKS = 40
MOST_BARS = 8
_MOST_HEIGHT = 190.0
_MOST_LINES, _MOST_STACKED = 5, 3
_MARGIN, _GAP, _BUS = 6.0, 9.0, 2.5


@dataclass(frozen=True)
class Text:
    x: float
    y: float
    text: str
    anchor: str = "middle"


@dataclass
class Drawing:
    height: float = 0
    boxes: list[tuple[float, float, float, float, str]] = field(default_factory=list)
    """Left, top, width, height and the kind: "plain", "dashed" or "filled"."""
    lines: list[list[tuple[float, float]]] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)

    def write(self, lines: Sequence[str], x: float, middle: float, anchor: str = "middle") -> None:
        first = middle - LINE * (len(lines) - 1) / 2 + 0.27 * LINE
        self.texts += [Text(x, first + number * LINE, line, anchor) for number, line in enumerate(lines)]


@dataclass(frozen=True)
class Node:
    name: str
    count: int = 1
    needed: int | None = None
    """Set for a redundant group."""
    unloaded: bool = False

    @property
    def stacked(self) -> int:
        return min(self.count, _MOST_STACKED) if self.needed else 1

    @property
    def remark(self) -> str:
        return f"{self.needed} из {self.count}" if self.needed else f"{self.count} шт." if self.count > 1 else ""


def shows_blocks(model: Model) -> bool:
    """A product of one device is drawn as that device's blocks."""
    if len(model.elements) != 1 or len(model.devices) != 1 or model.elements[0].row.quantity > 1:
        return False
    return model.elements[0].unit is not None and 0 < len(model.devices[0].data.blocks) <= MOST_BLOCKS


def structure(model: Model, typeface: Typeface) -> list[Drawing]:
    """The chain of members, wrapped into rows, and the service means apart; one drawing for each sheet."""
    if shows_blocks(model):
        chain, apart = [Node(block.name, block.quantity) for block in model.devices[0].data.blocks], []
    else:
        chain = [_node(element) for element in model.elements if not element.is_service]
        apart = [_node(element) for element in model.elements if element.is_service]
    word = max(typeface.width(word, POINTS) for node in (*chain, *apart) for word in node.name.split())
    name = max(typeface.width(node.name, POINTS) for node in (*chain, *apart))
    fitting = int((TEXT_WIDTH - 2 * _MARGIN) // (min(max(word, name / 3, 14), 40) + 3 + _GAP))
    rows = -(-len(chain) // fitting)
    across = max(-(-len(chain) // rows), min(len(apart), fitting))
    pitch = min((TEXT_WIDTH - 2 * _MARGIN) / across, max(name, 20) + 6 + _GAP)
    painter = _Painter(typeface, pitch, (TEXT_WIDTH - across * pitch) / 2)
    for start in range(0, len(chain), across):
        painter.row(chain[start : start + across], joined=True, after=start > 0, before=start + across < len(chain))
    for start in range(0, len(apart), across):
        painter.row(apart[start : start + across], joined=False, title="" if start else "Сервисные средства")
    return painter.sheets


def leaders(shares: Sequence[Share]) -> list[Share]:
    """The greatest shares, and the rest as one."""
    rest = shares[MOST_BARS:]
    if len(rest) < 2:
        return list(shares)
    return [*shares[:MOST_BARS], Share("Прочие", sum(s.hours for s in rest), sum(s.fraction for s in rest))]


def bars(shares: Sequence[Share], typeface: Typeface) -> Drawing:
    """Horizontal bars with their names at the left and their shares at their ends."""
    drawing, left, longest = Drawing(1), 72.0, 80.0
    for share in shares:
        lines = _wrapped(share.name, left - 4, typeface, 3)
        height = max(7.0, len(lines) * LINE + 2)
        middle, length = (
            drawing.height + height / 2,
            longest * share.fraction / max(s.fraction for s in shares),
        )
        drawing.write(lines, left - 2, middle, "end")
        drawing.boxes.append((left, middle - 2.2, max(length, 0.1), 4.4, "filled"))
        drawing.write([f"{plain(rounded(share.percent))}\u00a0%"], left + length + 2, middle, "start")
        drawing.height += height
    drawing.height += 1
    drawing.lines.append([(left, 0.2), (left, drawing.height - 0.2)])
    return drawing


@dataclass
class _Painter:
    typeface: Typeface
    pitch: float
    left: float
    sheets: list[Drawing] = field(default_factory=lambda: [Drawing()])

    def row(
        self, nodes: Sequence[Node], joined: bool, after: bool = False, before: bool = False, title: str = ""
    ) -> None:
        """`after` and `before` say that the chain comes from the row above and goes on to the row below."""
        names = [_wrapped(node.name, self.pitch - _GAP - 2, self.typeface, _MOST_LINES) for node in nodes]
        box = max(10.0, max(map(len, names)) * LINE + 3)
        stack = max(node.stacked for node in nodes) * (box + 2) - 2
        heading = LINE + 3 if title else 0
        height = heading + 3 + stack + (LINE + 1 if any(node.remark for node in nodes) else 0) + 3
        if self.sheets[-1].height + height > _MOST_HEIGHT:
            self.sheets.append(Drawing())
        drawing = self.sheets[-1]
        top, middle = drawing.height, drawing.height + heading + 3 + stack / 2
        drawing.height += height
        if title:
            drawing.write([title], TEXT_WIDTH / 2, top + heading / 2 + 2)

        start = self.left if joined else (TEXT_WIDTH - len(nodes) * self.pitch) / 2
        for number, (node, lines) in enumerate(zip(nodes, names, strict=True)):
            self._node(drawing, node, lines, start + number * self.pitch, middle, box, joined)
        if joined:
            edge, end, bottom = self.left - 3, start + len(nodes) * self.pitch, drawing.height - 0.3
            drawing.lines.append([*([(edge, max(top - 0.3, 0))] if after else []), (edge, middle), (start, middle)])
            drawing.lines.append(
                [(end, middle), (end + 3, middle), *([(end + 3, bottom), (edge, bottom)] if before else [])]
            )

    def _node(
        self,
        drawing: Drawing,
        node: Node,
        lines: list[str],
        x: float,
        middle: float,
        box: float,
        joined: bool,
    ) -> None:
        left, right = x + _GAP / 2, x + self.pitch - _GAP / 2
        levels = [middle + (level - (node.stacked - 1) / 2) * (box + 2) for level in range(node.stacked)]
        for level, y in enumerate(levels):
            is_standby = node.unloaded and level >= min(node.needed or 0, node.stacked - 1)
            drawing.boxes.append((left, y - box / 2, right - left, box, "dashed" if is_standby else "plain"))
            is_elided = node.needed and node.count > _MOST_STACKED and level == 1
            drawing.write(["…"] if is_elided else lines, (left + right) / 2, y)
        for side, bus, far in ((left, left - _BUS, x), (right, right + _BUS, x + self.pitch)):
            if joined or node.needed:
                drawing.lines += [[(side, y), (bus, y)] for y in levels]
                drawing.lines += [[(bus, levels[0]), (bus, levels[-1])], [(bus, middle), (far, middle)]]
        if node.remark:
            drawing.write([node.remark], (left + right) / 2, levels[-1] + box / 2 + LINE / 2 + 0.8)


def _node(element: Element) -> Node:
    row = element.row
    is_unloaded = bool(element.group) and row.standby is Standby.UNLOADED
    return Node(element.name, row.quantity, row.needed if element.group else None, is_unloaded)


def _wrapped(name: str, width: float, typeface: Typeface, most: int) -> list[str]:
    """A very long name loses its middle here; the tables give it whole."""
    lines = typeface.wrap(name, POINTS, width)
    return lines if len(lines) <= most else [*lines[: most - 2], lines[most - 2][:-2] + "…", lines[-1]]
