"""The tables of the product's nodes and functions, and of what makes its reserves imperfect, among the input data."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...calculation.groups import beta
from ...calculation.model import Model
from ...workbook import schema
from ...workbook.schema.redundancy import CHECK_KEYS
from ...workbook.selections import Selection
from .. import imperfections
from ..worked_product import WorkedProduct
from .input_sheets import InputField, InputRow, Symbols, input_table
from .names import names_of

RESERVE_SYMBOLS: Symbols = {
    "common_cause": beta, "switch_chance": imperfections.c, "switch_time": imperfections.t_auto,
    "manual_switch_time": imperfections.t_manual, "hidden_share": imperfections.s_hidden,
    "check_period": imperfections.T_check,
}  # fmt: skip
"""The columns that «Комплекс» and «Структура» share."""


@dataclass(frozen=True)
class ListedNode:
    row: schema.NodeRow
    members: Sequence[str]
    needed: int

    @property
    def is_function(self) -> bool:
        return self.row.role is schema.NodeRole.FUNCTION

    @property
    def needs_all(self) -> bool:
        return self.needed == len(self.members)


@dataclass(frozen=True)
class ProductInputsView:
    nodes: list[ListedNode]
    has_functions: bool
    has_copies: bool
    sample_selection: Selection | None
    """A label such as «2 × Датчик» that the report uses, and has to explain."""
    reserve_rows: list[schema.MemberRow | schema.NodeRow]
    """The rows that fill a column of `RESERVE_SYMBOLS`. A lone row of «Комплекс» has them among its other values."""
    reserve_names: list[str]
    reserve_fields: list[InputField]

    def working_items(self, names: Sequence[str]) -> Sequence[str]:
        """The items that work while all is sound, if the names are those of just one node."""
        nodes = [node for node in self.nodes if [node.row.name] == list(names)]
        return nodes[0].members[: nodes[0].needed] if nodes else ()

    def users_of(self, label: str) -> list[str]:
        """The nodes and functions that list this item."""
        return [node.row.name for node in self.nodes if label in node.members]

    def copies_of(self, name: str) -> int:
        """How many copies a node has if all of them are needed; 1 for anything else."""
        rows = (node.row for node in self.nodes if node.row.name == name and not node.row.has_spare_copies)
        return next((row.quantity for row in rows), 1)

    @property
    def only_reserve(self) -> InputRow | None:
        """A single row needs no table."""
        return InputRow(self.reserve_rows[0], self.reserve_fields) if len(self.reserve_rows) == 1 else None

    @property
    def has_checks(self) -> bool:
        return any(field.key in CHECK_KEYS for field in self.reserve_fields)

    @property
    def has_imperfect_reserves(self) -> bool:
        return any(field.key not in CHECK_KEYS for field in self.reserve_fields)

    @property
    def copy_counts(self) -> list[int | None]:
        return [None if node.is_function else node.row.quantity for node in self.nodes]

    @property
    def needed_copies(self) -> list[int | None]:
        return [node.row.needed_copies if node.row.has_spare_copies else None for node in self.nodes]


def product_inputs_view(model: Model, product: WorkedProduct | None) -> ProductInputsView:
    book = model.book
    copied = [Selection(1, row.name) for row in book.nodes if row.is_copied]
    candidates: list[schema.MemberRow | schema.NodeRow] = [
        *(book.members if len(book.members) > 1 else ()),
        *book.nodes,
    ]
    rows = [row for row in candidates if any(getattr(row, key) is not None for key in RESERVE_SYMBOLS)]
    fields = (
        input_table(rows, RESERVE_SYMBOLS, rows[0].columns().keys() - RESERVE_SYMBOLS.keys()).fields if rows else []
    )
    return ProductInputsView(
        nodes=[ListedNode(row, row.items, row.needed or len(row.items)) for row in book.nodes],
        has_functions=any(row.role is schema.NodeRole.FUNCTION for row in book.nodes),
        has_copies=bool(copied),
        sample_selection=next(iter([*book.selections.values(), *copied * _names_one_copy(model, product)]), None),
        reserve_rows=rows,
        reserve_names=names_of(rows),
        reserve_fields=fields,
    )


def _names_one_copy(model: Model, product: WorkedProduct | None) -> bool:
    """Whether a table may name one copy of a node. Plain copies in the product's series go by their members instead."""
    copied = (row for row in model.book.nodes if row.is_copied)
    are_plain = all(
        row.name in model.structure.series and not row.has_spare_items and not row.has_spare_copies for row in copied
    )
    return not (are_plain and product and product.nodes and len(product.nodes) == len(product.worked_nodes))
