"""The table of the product's nodes and functions, among the input data."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...calculation.model import Model
from ...workbook import schema


@dataclass(frozen=True)
class ListedNode:
    row: schema.Node
    members: Sequence[str]
    needed: int

    @property
    def needs_all(self) -> bool:
        return self.needed == len(self.members)


@dataclass(frozen=True)
class ProductInputsView:
    nodes: list[ListedNode]
    has_functions: bool


def product_inputs_view(model: Model) -> ProductInputsView | None:
    rows = model.book.nodes
    listed = [ListedNode(row, row.items, row.needed or len(row.items)) for row in rows]
    return ProductInputsView(listed, any(row.role is schema.NodeRole.FUNCTION for row in rows)) if rows else None
