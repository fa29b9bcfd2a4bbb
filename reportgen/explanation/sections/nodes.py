"""The section on nodes, on copies of nodes, and on parts of the product that have members in common."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ...calculation.model import Model
from ...formula import Step
from ...model import Copies, Node
from ...workbook.selections import selection_in
from ..members import WorkedMember
from ..nodes import WorkedNode
from ..worked_blocks import BlockFigures, Shape
from ..worked_product import WorkedProduct
from .availability import SubjectView, subject_view
from .imperfections import ImperfectBlock, imperfect_block
from .lines import WorkedLines, split_examples

_MOST_NAMED_CUTS = 6


@dataclass(frozen=True)
class NodeExample:
    node: WorkedNode
    is_part: bool
    """It is no node of the workbook, but several elements of the product's series that have members in common."""
    steps: Sequence[Step]
    imperfect: ImperfectBlock | None
    indicators: SubjectView | None
    """Those that are asked of it."""

    @property
    def needed(self) -> int:
        assert isinstance(self.node.block, Node | Copies)
        return self.node.block.needed

    @property
    def count(self) -> int:
        """Of its items, or of its copies."""
        return self.needed + self.node.block.depth - 1

    @property
    def copied_name(self) -> str:
        """Of copies, the node's own name, though a function may take only some of them."""
        selection = selection_in(self.node.block.inner[0])
        return selection.name if selection else self.node.name

    @property
    def named_cuts(self) -> Sequence[str]:
        return self.node.cuts if len(self.node.cuts) <= _MOST_NAMED_CUTS else ()

    @property
    def total_down(self) -> float:
        return math.fsum(term.down for term in self.node.terms)

    @property
    def total_outages(self) -> float:
        return math.fsum(term.outages for term in self.node.terms)


@dataclass(frozen=True)
class NodesView:
    unit_examples: list[tuple[WorkedMember, list[Step]]]
    units: list[WorkedMember]
    """The elements of nodes that no earlier section has given figures to; empty when all of them are worked."""
    has_other_elements: bool
    awaits_spares: bool
    has_hidden_failures: bool
    examples: list[NodeExample]
    tabled: list[BlockFigures]
    """Empty when every node is worked."""


def nodes_view(model: Model, product: WorkedProduct | None, lines: WorkedLines) -> NodesView | None:
    if product is None or not product.nodes:
        return None
    units = [each for each in product.in_nodes if each.shape is Shape.PLAIN and not each.member.has_reserve]
    worked_units, other_units = split_examples(units, lambda unit: unit.steps)
    shared = product.whole.totals.shared_parts if product.whole and product.whole.totals else ()
    worked_parts, other_parts = split_examples(shared, lambda part: part.steps)
    has_rest = bool(other_parts) or len(product.nodes) > len(product.worked_nodes)
    return NodesView(
        unit_examples=[(each, list(map(lines.found, each.steps))) for each in worked_units],
        units=units if other_units else [],
        has_other_elements=len(units) < len(product.in_nodes),
        awaits_spares=any(each.member.draws for each in product.in_nodes),
        has_hidden_failures=any(each.member.hidden for each in product.in_nodes),
        examples=[
            *(_example(node, False, model, product, lines) for node in product.worked_nodes),
            *(_example(part, True, model, product, lines) for part in worked_parts),
        ],
        tabled=[*product.nodes, *shared] if has_rest else [],
    )


def _example(node: WorkedNode, is_part: bool, model: Model, product: WorkedProduct, lines: WorkedLines) -> NodeExample:
    """Q and ν of a node that has a table of terms are that table's totals, and need no lines."""
    steps = [lines.found(step) for step in node.steps[2 if node.terms else 0 :]]
    imperfect = imperfect_block(node.block, node.imperfections, lines) if node.imperfections else None
    asked = None if is_part else product.subjects.get(node.name)
    indicators = subject_view(asked, model, product, lines) if asked and asked.in_order else None
    return NodeExample(node, is_part, steps, imperfect, indicators)
