"""Which block diagrams a report has, and what each shows: the product, its functions, and nodes too large for those.

Each block of the structure is laid out once, and no diagram outgrows a sheet's room. So the work grows with the
number of blocks, however many nodes share them.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ..calculation.model import Model
from ..model import Copies, Member, Node
from ..workbook.schema import NodeRole
from .diagram import POINTS, Drawing
from .diagram_parts import (
    GAP,
    LEAD,
    MOST_HEIGHT,
    ROOM,
    DiagramPart,
    FoldedChain,
    NamedBox,
    NodeOutline,
    ParallelBranches,
    SeriesChain,
    in_rows,
    on_sheets,
)
from .fonts import Typeface

MOST_BLOCKS = 40
"""Of a lone device that is drawn block by block."""
MOST_NODE_DIAGRAMS = 12
"""Further nodes stay closed boxes, and the table of the structure says what they hold."""
_MOST_NESTED_HEIGHT = 120.0
_FOLDED_WIDTH = ROOM - 24
"""A series within a node is folded at this width, which leaves room for one more node around it."""
_MOST_LINES, _MOST_TITLE_LINES, _MOST_STACKED = 4, 3, 3


@dataclass(frozen=True)
class BlockDiagram:
    kind: str
    """One of "product", "function" and "node"."""
    name: str
    sheets: list[Drawing]


@dataclass(frozen=True)
class DiagramSet:
    """The diagrams of a report, and which of their conventions need a word of explanation."""

    diagrams: list[BlockDiagram]
    has_branches: bool
    has_cold_reserve: bool
    has_outlines: bool
    has_copies: bool
    """A node stands for several copies of it."""
    has_repeats: bool
    """A device stands in a diagram more than once."""
    has_closed_nodes: bool
    """Some node is opened in no diagram."""


@dataclass
class BlockDiagrams:
    model: Model
    typeface: Typeface
    _parts: dict[str, DiagramPart] = field(default_factory=dict)

    @property
    def picture(self) -> bytes | None:
        """The engineer's own diagram, which stands in place of the product's."""
        return self.model.book.picture

    def drawn(self, service_title: str) -> DiagramSet:
        """`service_title` stands over the service means. A product that would be a single box has no diagram."""
        model, structure = self.model, self.model.structure
        functions = [row.name for row in model.book.nodes if row.role is NodeRole.FUNCTION]
        roots = [[name] for name in functions]
        chains: dict[tuple[str, str], Sequence[DiagramPart]] = {}
        means: list[DiagramPart] = []
        if not self.picture and self._is_drawn_by_blocks:
            chains["product", ""] = [self._box(block.name, block.quantity) for block in model.devices[0].data.blocks]
        elif not self.picture and (model.elements[1:] or model.groups):
            chains["product", ""] = self._chain(structure.series)
            means = [self._member(element.member) for element in model.elements if element.is_service]
            roots.append(list(structure.series))
        chains |= {("function", name): self._opened(name) for name in functions}

        closed = list(dict.fromkeys(name for chain in chains.values() for name in _closed_nodes(chain)))
        for name in closed:  # opening one may add more
            if ("function", name) not in chains and sum(kind == "node" for kind, _ in chains) < MOST_NODE_DIAGRAMS:
                chains["node", name] = self._opened(name)
                closed += [each for each in dict.fromkeys(_closed_nodes(chains["node", name])) if each not in closed]

        shown = [part for chain in (*chains.values(), means) for part in _all_parts(chain)]
        return DiagramSet(
            [
                BlockDiagram(kind, name, on_sheets(chain, means if kind == "product" else (), service_title))
                for (kind, name), chain in chains.items()
            ],
            has_branches=any(isinstance(part, ParallelBranches) for part in shown),
            has_cold_reserve=any(isinstance(part, NamedBox) and part.kind == "dashed" for part in shown),
            has_outlines=any(map(_is_node, shown)),
            has_copies=any(part.remark for part in shown if _is_node(part)),
            has_repeats=any(map(self._has_repeats, roots)),
            has_closed_nodes=not {name for _, name in chains}.issuperset(closed),
        )

    @property
    def _is_drawn_by_blocks(self) -> bool:
        """A product of one device is drawn as that device's blocks."""
        elements, devices = self.model.elements, self.model.devices
        is_lone = len(elements) == len(devices) == 1 and elements[0].row.quantity == 1 and elements[0].unit is not None
        return is_lone and 1 < len(devices[0].data.blocks) <= MOST_BLOCKS

    @cached_property
    def _text_width(self) -> float:
        """All boxes are equally wide: enough for the longest word, and for most names in three lines."""
        names = [block.name for block in self.model.devices[0].data.blocks] if self._is_drawn_by_blocks else []
        names = names or [element.name for element in self.model.elements] or [""]
        word = max(self.typeface.width(word, POINTS) for name in names for word in [*name.split(), ""])
        whole = max(self.typeface.width(name, POINTS) for name in names)
        return min(max(word, min(whole, 20), whole / 3, 11), 38) + 0.1

    def _has_repeats(self, names: Sequence[str]) -> bool:
        nodes = (block for block in self.model.structure.under(names) if isinstance(block, Node))
        return max(Counter([*names, *(item for node in nodes for item in node.items)]).values(), default=0) > 1

    def _chain(self, names: Sequence[str]) -> Sequence[DiagramPart]:
        """A chain that would be one closed box shows what is in that box instead, unless the box bears a count."""
        parts = [self._part(name) for name in names]
        is_one_closed_box = len(parts) == 1 and isinstance(parts[0], NamedBox) and parts[0].node and not parts[0].remark
        return self._opened(names[0]) if is_one_closed_box else parts

    def _opened(self, name: str) -> Sequence[DiagramPart]:
        """What a node, or one copy of it, holds, as a diagram of its own."""
        node = self._one_of(name)
        return [self._fitted_branches(node)] if node.has_reserve else self._chain(node.items)

    def _one_of(self, name: str) -> Node:
        block = self.model.structure.named[name]
        node = self.model.structure.named[block.item] if isinstance(block, Copies) else block
        assert isinstance(node, Node)
        return node

    def _title(self, name: str) -> str:
        """The name of the row that a block stands for: «Шкаф» for «3 × Шкаф»."""
        whole = name.partition(" × ")[2]
        return whole if whole in self.model.structure.named and not self.model.element(name) else name

    def _count(self, name: str) -> str:
        """The remark under a node that has copies, or under those of its copies that a function takes."""
        block = self.model.structure.named[name]
        if not isinstance(block, Copies):
            return "" if self._title(name) == name else "1 шт."
        return f"{block.needed} из {block.count} шт." if block.has_reserve else f"{block.count} шт."

    def _part(self, name: str) -> DiagramPart:
        """A block as it stands within another diagram."""
        if not self._parts:
            structure = self.model.structure
            for block in structure.under(structure.named):  # each comes after what it holds
                self._parts[block.name] = self._member(block) if isinstance(block, Member) else self._node(block.name)
        return self._parts[name]

    def _node(self, name: str) -> DiagramPart:
        """A node in its outline, or as a closed box if that is too large. Of its copies only one is drawn."""
        node, title = self._one_of(name), self._title(name)
        inside = [self._parts[item] for item in node.items]
        content: DiagramPart
        if node.has_reserve:
            content = ParallelBranches(inside, f"{node.needed} из {len(inside)}")
        elif (content := SeriesChain(inside)).width > ROOM - LEAD and inside[1:]:
            content = FoldedChain(in_rows(inside, _FOLDED_WIDTH))
        lines = self._wrapped(title, max(content.width - 3, self._width_for(title)), _MOST_TITLE_LINES)
        part = NodeOutline(content, lines, max(self.typeface.width(line, POINTS) for line in lines), self._count(name))
        return self._closed(name) if part.width > ROOM or part.height > _MOST_NESTED_HEIGHT else part

    def _fitted_branches(self, node: Node) -> DiagramPart:
        """Its large branches are closed, and of too many branches the middle ones are left out."""
        inside, remark = list(map(self._part, node.items)), f"{node.needed} из {len(node.items)}"
        excess = ParallelBranches(inside, remark).height - MOST_HEIGHT
        for at in sorted(range(len(inside)), key=lambda at: -inside[at].height):
            if isinstance(inside[at], NodeOutline) and (excess > 0 or inside[at].width > ROOM - 2 * LEAD):
                closed = self._closed(node.items[at])
                excess, inside[at] = excess - inside[at].height + closed.height, closed
        if excess > 0:
            last, dots = inside.pop(), self._box("…")
            excess += dots.height + GAP
            while excess > 0 and inside[1:]:
                excess -= inside.pop().height + GAP
            inside += [dots, last]
        return ParallelBranches(inside, remark)

    def _member(self, member: Member) -> DiagramPart:
        if not member.has_reserve:
            title = self._title(member.name)
            return self._box(title, member.count, is_counted=title != member.name)
        stacked = min(member.count, _MOST_STACKED)
        boxes = [
            self._box(
                "…" if member.count > stacked and level == 1 else member.name,
                kind="dashed" if not member.loaded and level >= min(member.needed, stacked - 1) else "plain",
            )
            for level in range(stacked)
        ]
        return ParallelBranches(boxes, f"{member.needed} из {member.count}")

    def _box(self, name: str, count: int = 1, kind: str = "plain", is_counted: bool = False) -> NamedBox:
        """A count of one is written only if the box `is_counted`."""
        lines = self._wrapped(name, self._text_width, _MOST_LINES)
        return NamedBox(lines, self._text_width, kind, f"{count} шт." if count > 1 or is_counted else "")

    def _closed(self, name: str) -> NamedBox:
        title = self._title(name)
        width = max(self._text_width, self._width_for(title))
        return NamedBox(self._wrapped(title, width, _MOST_LINES), width, "node", self._count(name), node=title)

    def _width_for(self, name: str) -> float:
        """In which a node's name takes two lines or so, with no word cut."""
        word = max(self.typeface.width(word, POINTS) for word in name.split())
        return min(max(word, self.typeface.width(name, POINTS) / 2), 45) + 0.1

    def _wrapped(self, name: str, width: float, most: int) -> list[str]:
        """A very long name is cut short here; the tables give it whole."""
        lines = self.typeface.wrap(name, POINTS, width)
        return lines if len(lines) <= most else [*lines[: most - 1], lines[most - 1][:-1] + "…"]


def _all_parts(parts: Sequence[DiagramPart]) -> Iterator[DiagramPart]:
    for part in parts:
        yield part
        yield from _all_parts(part.inside)


def _is_node(part: DiagramPart) -> bool:
    return isinstance(part, NodeOutline) or (isinstance(part, NamedBox) and bool(part.node))


def _closed_nodes(parts: Sequence[DiagramPart]) -> list[str]:
    return [part.node for part in _all_parts(parts) if isinstance(part, NamedBox) and part.node]
