"""Changes to the cells of a workbook, and the model that they would give."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence

from ...model import TooTangled
from ...workbook.problems import WorkbookError
from ...workbook.schema import BlockRow, Component, Device, NodeRow, Part, Record
from ..elements import Element
from ..kit import check_stock
from ..model import Change, Model
from ..notes import Notes
from ..sizing import size_kit
from .contributors import type_of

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


def with_reserve_copies(model: Model, node: NodeRow, copies: int) -> list[Change]:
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


def may_get_reserve(model: Model, row: Element | NodeRow) -> bool:
    """False where the workbook would be refused with a further unit or copy in reserve."""
    if isinstance(row, NodeRow):
        is_imperfect = row.common_cause is not None or row.has_switching
        return row.is_copied and not (row.has_spare_items and is_imperfect)
    is_selected = any(each.name == row.row.label for each in model.book.selections.values())
    return row.unit_rate is not None and not row.is_service and not is_selected


def copied_node_of(model: Model, element: Element) -> str:
    """The name of the nearest copied node that holds an element; empty when there is none."""
    return next((row.name for row in nodes_around(model, element) if row.is_copied), "") if element.copies > 1 else ""


def nodes_around(model: Model, element: Element) -> list[NodeRow]:
    """The nodes and functions that hold an element, the nearest first."""
    names, found = {element.row.label}, list[NodeRow]()
    while outer := [row for row in model.book.nodes if row.name not in names and not names.isdisjoint(row.items)]:
        found += outer
        names.update(row.name for row in outer)
    return found


def with_rates(model: Model, rates: Sequence[tuple[Record, float, float]]) -> list[Change]:
    """Other failure rates, each given as its row, its old value and its new one.

    A component is changed in all the rows of its type, and the rate that its list adds up to follows.
    """
    book, changes = model.book, list[Change]()
    units: tuple[Device | Part, ...] = (*book.devices, *book.parts)
    holders: dict[tuple[str, str], BlockRow | Device | Part] = {(each.name, ""): each for each in units}
    holders |= {(each.owner, each.name): each for each in book.blocks}
    scales = {(row.owner, type_of(row)): new / old for row, old, new in rates if isinstance(row, Component)}
    for listed in model.rates.lists if scales else ():
        scaled = [(row, scales.get((row.owner, type_of(row)), 1.0)) for row in listed.rows]
        changes += ((row, {"failure_rate": row.failure_rate * scale}) for row, scale in scaled if scale != 1)
        holder = holders.get((listed.owner, listed.block))
        if holder and holder.failure_rate and not holder.has("failure_rate"):
            share = math.fsum(row.total_rate * scale for row, scale in scaled) / listed.rate.value
            changes.append(_with_rate(holder, holder.failure_rate * share))
    return changes + [_with_rate(row, new) for row, _, new in rates if not isinstance(row, Component)]


def _with_rate(row: Record, rate: float) -> Change:
    """A block keeps the share of its failures that is detected."""
    if isinstance(row, BlockRow) and row.detected_rate and row.failure_rate:
        return row, {"failure_rate": rate, "detected_rate": row.detected_rate * rate / row.failure_rate}
    return row, {"failure_rate": rate}


def kit_rows_by_wait(model: Model) -> list[int]:
    """The numbers of the kit's rows, beginning with the one whose demands wait longest in all."""
    stocks = model.structure.stocks
    return sorted(range(len(stocks)), key=lambda row: -model.wait(row) * stocks[row].rate)
