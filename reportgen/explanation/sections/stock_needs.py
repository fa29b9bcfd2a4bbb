"""Why a kit that was sized by cost cannot do with less: what one spare fewer of each row would lead to."""

from contextlib import suppress
from dataclasses import dataclass

from ...calculation.outcome import Outcome
from ...calculation.requirements import judge
from ...calculation.sizing.shortages import UNSOLVABLE
from ...calculation.sizing.tables import least_stock
from ...workbook.schema import Sizing
from .requirements import JudgedRequirement, judged

_MOST_ROWS = 15
"""Each row takes a solution of the model and a line of the report, so a larger kit goes without."""


@dataclass(frozen=True)
class StockNeed:
    name: str
    smaller_stock: int
    lost: JudgedRequirement
    """A requirement that is then no longer met, with its verdict for that kit."""


def stock_needs(outcome: Outcome) -> list[StockNeed]:
    model = outcome.model
    sized = [row for row, line in enumerate(model.lines) if line.row.stock is None]
    if outcome.sized is None or outcome.sized.method is not Sizing.COST or len(sized) > _MOST_ROWS:
        return []
    return [need for row in sized for need in _needs_of(row, outcome)]


def _needs_of(row: int, outcome: Outcome) -> list[StockNeed]:
    model, stocks = outcome.model, outcome.model.stocks
    line = model.lines[row]
    stocks[row] = smaller = (stocks[row] or 0) - 1
    if smaller < least_stock(line.supply):
        return []
    poorer, met = model.with_stocks(stocks), [(each.row, each.subject) for each in outcome.verdicts if each.met]
    with suppress(*UNSOLVABLE):
        again = (each for asked in dict.fromkeys(asked for asked, _ in met) for each in judge(asked, poorer))
        lost = (each for each in again if not each.met and (each.row, each.subject) in met)
        return [StockNeed(line.row.name, smaller, judged(each, model.book)) for each in lost]
    return []
