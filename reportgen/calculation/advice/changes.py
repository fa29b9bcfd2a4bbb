"""Changes to the cells of a workbook, and the model that they would give."""

from collections.abc import Iterable

from ...model import TooTangled
from ...workbook.problems import WorkbookError
from ...workbook.schema import Block, Component, Device, Part, Record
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
    """So many more units in reserve. They ask for spares too, also where a row's count was typed."""
    row = element.row
    changes: list[Change] = [(row, {"quantity": row.quantity + units, "needed": row.needed or row.quantity})]
    for line in (line for line in model.lines if line.row.quantity):
        if more := sum(units * holder.items for holder in line.holders if holder.element is element):
            changes.append((line.row, {"quantity": line.quantity + max(round(more), 1)}))
    return changes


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
