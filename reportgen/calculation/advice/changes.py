"""Trying a change."""

from collections.abc import Iterable

from ...model import TooTangled
from ...workbook.problems import WorkbookError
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


def downtime_shares(model: Model) -> dict[str, float]:
    """Hours down for each hour of work, by what the product is the series of, the most first."""
    solution = model.solution
    odds = {name: solution.alone(name).worst.odds for name in model.structure.series}
    return dict(sorted(odds.items(), key=lambda pair: -pair[1]))


def weakest_first(model: Model, subject: str) -> list[Element]:
    """The elements in a subject, from the one that loses the product most."""
    if subject and (element := model.subject(subject).element):
        return [element]
    is_timed = model.book.is_repaired and model.is_whole
    names = [subject] if subject else list(downtime_shares(model)) if is_timed else model.structure.series
    ranked = [
        member.name
        for name in names
        for member in sorted(model.structure.members_of([name]), key=lambda each: -each.rate * each.count)
    ]
    return [element for name in dict.fromkeys(ranked) if (element := model.element(name))]
