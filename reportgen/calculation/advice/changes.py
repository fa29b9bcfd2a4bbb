"""Changes to the cells of a workbook, and the model that they would give."""

from collections.abc import Iterable, Iterator, Mapping

from ...model import TooTangled
from ...workbook.problems import WorkbookError
from ...workbook.schema import Block, Component, Device, Node, Part, Record
from ..elements import Element
from ..model import Change, Model
from ..notes import Notes
from ..sizing import size_kit
from ..spares.kit import check_stock

UNSOLVABLE = (WorkbookError, ArithmeticError, TooTangled)


def what_if(model: Model, changes: Iterable[Change], sized_again: bool = False) -> Model:
    """Raises one of `UNSOLVABLE`, now or when asked for a figure, if the changed book is one that is refused."""
    changed, notes = model.changed(list(changes)), Notes()
    if sized_again:
        changed = changed.with_stocks([line.row.stock for line in changed.lines])
        changed = changed.with_stocks(size_kit(changed, notes).stocks)
    for line, old, stock in zip(changed.lines, model.lines, changed.stocks, strict=True):
        if line.supply != old.supply:
            check_stock(line, stock or 0, notes)
    notes.refuse_if_any()
    return changed


def with_reserve(model: Model, element: Element, units: int) -> list[Change]:
    """So many more units in reserve, in each copy of the row."""
    row = element.row
    change = (row, {"quantity": row.quantity + units, "needed": row.needed or row.quantity})
    return [change, *_more_installed(model, {element.name: units * element.copies})]


def with_reserve_copies(model: Model, node: Node, copies: int) -> list[Change]:
    """So many more copies of a node in reserve."""
    inside = map(model.element_behind, (member.name for member in model.structure.members_of([node.name])))
    units = {each.name: copies * each.row.quantity * each.copies // node.quantity for each in inside}
    change = (node, {"quantity": node.quantity + copies, "needed_copies": node.needed_copies or node.quantity})
    return [change, *_more_installed(model, units)]


def _more_installed(model: Model, units: Mapping[str, int]) -> Iterator[Change]:
    """Further units ask for spares too, also where a row of the kit has its count typed."""
    for line in (line for line in model.lines if line.row.quantity):
        if more := sum(units.get(holder.element.name, 0) * holder.items for holder in line.holders):
            yield line.row, {"quantity": line.quantity + max(round(more), 1)}


def may_get_reserve(model: Model, row: Element | Node) -> bool:
    """False where the workbook would be refused with a further unit or copy in reserve."""
    if isinstance(row, Node):
        is_imperfect = row.common_cause is not None or row.has_switching
        return row.is_copied and not (row.has_spare_items and is_imperfect)
    is_selected = any(each.name == row.row.label for each in model.book.selections.values())
    return row.unit_rate is not None and not row.is_service and not is_selected


def nodes_around(model: Model, element: Element) -> list[Node]:
    """The nodes and functions that hold an element, the nearest first."""
    names, found = {element.row.label}, list[Node]()
    while outer := [row for row in model.book.nodes if row.name not in names and not names.isdisjoint(row.items)]:
        found += outer
        names.update(row.name for row in outer)
    return found


def with_rate(model: Model, row: Record, rate: float) -> list[Change]:
    """Another failure rate in a row. A block keeps its detected share, and a parts list is summed again."""
    if isinstance(row, Block) and row.detected_rate and row.failure_rate:
        return [(row, {"failure_rate": rate, "detected_rate": row.detected_rate * rate / row.failure_rate})]
    if not isinstance(row, Component):
        return [(row, {"failure_rate": rate})]
    book = model.book
    summed: list[Record] = [each for each in book.blocks if (each.owner, each.name) == (row.owner, row.block)]
    units: tuple[Device | Part, ...] = (*book.devices, *book.parts)
    summed += (each for each in units if (each.name, "") == (row.owner, row.block))
    cleared = [(each, {"failure_rate": None}) for each in summed if not each.has("failure_rate")]
    return [(row, {"failure_rate": rate}), *cleared]


def kit_rows_by_wait(model: Model) -> list[int]:
    """The numbers of the kit's rows, beginning with the one whose demands wait longest in all."""
    stocks = model.structure.stocks
    return sorted(range(len(stocks)), key=lambda row: -model.wait(row) * stocks[row].rate)
