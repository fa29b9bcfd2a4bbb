"""The product's scheme as block diagrams: series side by side, reserves one above another, nested as they are."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..calculation.model import Model
from ..model import Member, Node
from ..model.cuts import shared_in
from .diagram import LINE, POINTS, Drawing
from .fonts import Typeface
from .sheet import TEXT_WIDTH

MOST_BLOCKS = 40
_MOST_HEIGHT, _MOST_NESTED_HEIGHT = 190.0, 120.0
_MOST_LINES, _MOST_STACKED = 4, 3
_MARGIN, _LEAD, _GAP = 5.0, 3.0, 2.0
_ROOM = TEXT_WIDTH - 2 * _MARGIN


@dataclass(frozen=True)
class _Piece:
    """Entered at the left and left at the right on one axis. It is a box, a row of pieces or a stack of them."""

    width: float
    above: float
    below: float
    lines: Sequence[str] = ()
    box: float = 0
    """Its height."""
    is_dashed: bool = False
    inside: Sequence["_Piece"] = ()
    is_stack: bool = False
    title: str = ""
    remark: str = ""

    @property
    def height(self) -> float:
        return self.above + self.below

    def draw(self, drawing: Drawing, x: float, axis: float, is_joined: bool = True) -> None:
        middle = x + self.width / 2
        if self.title:
            drawing.write([self.title], middle, axis - self.above + LINE / 2)
        if self.remark:
            drawing.write([self.remark], middle, axis + self.below - LINE / 2)
        if self.box:
            kind = "dashed" if self.is_dashed else "plain"
            drawing.boxes.append((x + _LEAD, axis - self.box / 2, self.width - 2 * _LEAD, self.box, kind))
            drawing.write(self.lines, middle, axis)
            if is_joined:
                _leads(drawing, x, self.width, self.width - 2 * _LEAD, axis)
        elif self.is_stack:
            self._draw_stack(drawing, x, axis)
        else:
            for piece in self.inside:
                piece.draw(drawing, x, axis)
                x += piece.width

    def _draw_stack(self, drawing: Drawing, x: float, axis: float) -> None:
        inner, levels = self.width - 2 * _LEAD, []
        top = axis - self.above + (LINE + 1 if self.title else 0)
        for piece in self.inside:
            levels.append(top + piece.above)
            piece.draw(drawing, x + (self.width - piece.width) / 2, levels[-1])
            _leads(drawing, x + _LEAD, inner, piece.width, levels[-1])
            top += piece.height + _GAP
        drawing.lines += [[(bus, levels[0]), (bus, levels[-1])] for bus in (x + _LEAD, x + _LEAD + inner)]
        _leads(drawing, x, self.width, inner, axis)


@dataclass(frozen=True)
class Scheme:
    node: str
    """Empty for the product; else a node too large to be drawn within it."""
    sheets: list[Drawing]


@dataclass
class Schemes:
    """What the diagrams of one product show. There are none when it would be a single box."""

    model: Model
    typeface: Typeface
    apart: list[str] = field(default_factory=list)
    _pieces: dict[str, _Piece] = field(default_factory=dict)

    def __post_init__(self) -> None:
        model = self.model
        names = [block.name for block in model.devices[0].data.blocks] if self.of_blocks else []
        names = names or [element.name for element in model.elements] or [""]
        word = max(self.typeface.width(word, POINTS) for name in names for word in [*name.split(), ""])
        whole = max(self.typeface.width(name, POINTS) for name in names)
        self._text_width = min(max(word, min(whole, 20), whole / 3, 11), 38) + 0.1

    @property
    def of_blocks(self) -> bool:
        """A product of one device is drawn as that device's blocks."""
        elements, devices = self.model.elements, self.model.devices
        is_lone = len(elements) == len(devices) == 1 and elements[0].row.quantity == 1 and elements[0].unit is not None
        return is_lone and 1 < len(devices[0].data.blocks) <= MOST_BLOCKS

    @property
    def are_needed(self) -> bool:
        return self.of_blocks or len(self.model.elements) > 1 or bool(self.model.groups)

    @property
    def repeat_members(self) -> bool:
        return bool(shared_in(self.model.structure, self.model.structure.series))

    @property
    def have_cold_reserve(self) -> bool:
        return any(not element.member.loaded for element in self.model.elements)

    def all(self, service_title: str) -> list[Scheme]:
        model = self.model
        if self.of_blocks:
            blocks = model.devices[0].data.blocks
            return [Scheme("", _sheets([self._box(block.name, block.quantity) for block in blocks]))]
        means = [self._member(element.member) for element in model.elements if element.is_service]
        found = [Scheme("", _sheets(self._chain(model.structure.series), means, service_title))]
        for name in self.apart:  # drawing one can set more apart
            node = model.structure.named[name]
            assert isinstance(node, Node)
            pieces = self._chain(node.items) if node.depth == 1 else [self._fitted_stack(node)]
            found.append(Scheme(name, _sheets(pieces)))
        return found

    def _chain(self, names: Sequence[str]) -> list[_Piece]:
        """A series within a series runs on in it, so that it can wrap."""
        items = (self.model.structure.named[name] for name in names)
        return [
            piece
            for item in items
            for piece in (
                self._chain(item.items) if isinstance(item, Node) and item.depth == 1 else [self._of(item.name)]
            )
        ]

    def _of(self, name: str) -> _Piece:
        if name not in self._pieces:
            item = self.model.structure.named[name]
            piece = self._member(item) if isinstance(item, Member) else self._node(item)
            is_large = piece.width > _ROOM or piece.height > _MOST_NESTED_HEIGHT
            self._pieces[name] = self._set_apart(name) if is_large and isinstance(item, Node) else piece
        return self._pieces[name]

    def _node(self, node: Node) -> _Piece:
        inside = list(map(self._of, node.items))
        widths = [each.width for each in inside]
        title = self._wrapped(node.name, sum(widths) if node.depth == 1 else max(widths), 1)[0]
        if node.depth > 1:
            return _stack(inside, title, f"{node.needed} из {len(inside)}")
        above, below = max(each.above for each in inside), max(each.below for each in inside)
        return _Piece(sum(widths), above + LINE + 0.5, below, inside=inside, title=title)

    def _fitted_stack(self, node: Node) -> _Piece:
        """Its large branches go to diagrams of their own, and of too many branches the middle ones are left out."""
        inside, remark = list(map(self._of, node.items)), f"{node.needed} из {len(node.items)}"
        for at in sorted(range(len(inside)), key=lambda at: -inside[at].height):
            is_over = inside[at].width > _ROOM - 2 * _LEAD or _stack(inside, "", remark).height > _MOST_HEIGHT
            if is_over and isinstance(self.model.structure.named[node.items[at]], Node):
                inside[at] = self._set_apart(node.items[at])
        while _stack(inside, "", remark).height > _MOST_HEIGHT:
            inside[-3:-1] = [self._box("…")]
        return _stack(inside, "", remark)

    def _set_apart(self, name: str) -> _Piece:
        if name not in self.apart:
            self.apart.append(name)
        return self._box(name)

    def _member(self, member: Member) -> _Piece:
        if member.depth == 1:
            return self._box(member.name, member.count)
        stacked = min(member.count, _MOST_STACKED)
        boxes = [
            self._box(
                "…" if member.count > stacked and level == 1 else member.name,
                is_dashed=not member.loaded and level >= min(member.needed, stacked - 1),
            )
            for level in range(stacked)
        ]
        return _stack(boxes, "", f"{member.needed} из {member.count}")

    def _box(self, name: str, count: int = 1, is_dashed: bool = False) -> _Piece:
        lines, remark = self._wrapped(name, self._text_width, _MOST_LINES), f"{count} шт." if count > 1 else ""
        box = max(8.0, len(lines) * LINE + 2.5)
        below = box / 2 + (LINE + 0.8 if remark else 0)
        return _Piece(self._text_width + 3 + 2 * _LEAD, box / 2, below, lines, box, is_dashed, remark=remark)

    def _wrapped(self, name: str, width: float, most: int) -> list[str]:
        """A very long name is cut short here; the tables give it whole."""
        lines = self.typeface.wrap(name, POINTS, width)
        return lines if len(lines) <= most else [*lines[: most - 1], lines[most - 1][:-1] + "…"]


def _stack(inside: Sequence[_Piece], title: str, remark: str) -> _Piece:
    """Its axis is halfway between those of its first and last branches."""
    span = sum(each.height + _GAP for each in inside) - _GAP - inside[0].above - inside[-1].below
    above, below = inside[0].above + span / 2 + (LINE + 1 if title else 0), inside[-1].below + span / 2 + LINE + 0.8
    width = max(each.width for each in inside) + 2 * _LEAD
    return _Piece(width, above, below, inside=inside, is_stack=True, title=title, remark=remark)


def _leads(drawing: Drawing, x: float, width: float, inner: float, axis: float) -> None:
    if (side := (width - inner) / 2) > 0.01:
        drawing.lines += [[(x, axis), (x + side, axis)], [(x + width - side, axis), (x + width, axis)]]


def _rows(pieces: Sequence[_Piece]) -> list[list[_Piece]]:
    """As few as fit, and of like length."""

    def wrapped(room: float) -> list[list[_Piece]]:
        rows: list[list[_Piece]] = []
        for piece in pieces:
            if not rows or sum(each.width for each in rows[-1]) + piece.width > room:
                rows.append([])
            rows[-1].append(piece)
        return rows

    fewest = len(wrapped(_ROOM))
    return next(rows for share in range(10, 21) if len(rows := wrapped(_ROOM * share / 20)) == fewest)


def _sheets(chain: Sequence[_Piece], means: Sequence[_Piece] = (), means_title: str = "") -> list[Drawing]:
    sheets, rows = [Drawing()], _rows(chain)
    widest = max(sum(each.width for each in row) for row in rows)
    left = (TEXT_WIDTH - widest) / 2

    def place(row: Sequence[_Piece], heading: float = 0) -> tuple[Drawing, float, float]:
        above, below = max(each.above for each in row) + 2 + heading, max(each.below for each in row) + 2
        if sheets[-1].height and sheets[-1].height + above + below > _MOST_HEIGHT:
            sheets.append(Drawing())
        top = sheets[-1].height
        sheets[-1].height += above + below
        return sheets[-1], top, top + above

    for row in rows:
        drawing, top, axis = place(row)
        _Piece(0, 0, 0, inside=row).draw(drawing, left, axis)
        start, end, bottom = left - _LEAD, left + sum(each.width for each in row), drawing.height - 0.3
        drawing.lines.append([*([] if row is rows[0] else [(start, max(top - 0.3, 0))]), (start, axis), (left, axis)])
        turn = [] if row is rows[-1] else [(end + _LEAD, bottom), (start, bottom)]
        drawing.lines.append([(end, axis), (end + _LEAD, axis), *turn])
    for number, row in enumerate(_rows(means)):
        drawing, top, axis = place(row, 0 if number else LINE + 2)
        drawing.write([] if number else [means_title], TEXT_WIDTH / 2, top + 2 + LINE / 2)
        x = (TEXT_WIDTH - sum(each.width for each in row)) / 2
        for piece in row:
            piece.draw(drawing, x, axis, is_joined=False)
            x += piece.width
    return sheets
