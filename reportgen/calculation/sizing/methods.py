"""The three methods of sizing: by probability, by cost and within a budget. A filled «Запас» is never changed."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...formula import Kind
from ...formula.numbers import spell
from ...indicators import Indicator, Scope
from ...model.supply import Supply
from ...workbook.problems import Code
from ...workbook.schema import MOST_STOCK, Requirement, Sizing, Strategy
from ..kit import check_stock, whole_demand
from ..model import Model
from ..notes import Notes
from .cheapest import cheapest_kit
from .constraints import constraints_for, with_stock
from .knapsack import Knapsack
from .tables import BestKit, StockOptions, StockTable, best_kit, first_that, least_stock, whole_prices
from .targets import NOT_FOUND, UNREACHABLE, is_met, leave_aside, richest, targets_of


@dataclass(frozen=True)
class Sized:
    """The stock of every row of the kit, and how it was chosen."""

    stocks: list[int]
    method: Sizing | None = None
    """None when every stock was given."""
    left_aside: tuple[Requirement, ...] = ()
    """The requirements that depend on stock, but that a kit sized by cost could not be made to meet."""
    gap: float = 0.0
    """By what share another kit might be cheaper or, within a budget, have a lesser Σ R.

    It is 0 when this kit is proven to be the best, and 1 when nothing is known about the best.
    """


def size_kit(model: Model, notes: Notes) -> Sized:
    """Raises `WorkbookError` when no kit can be chosen."""
    parameters, lines = model.book.parameters, model.lines
    for line in lines:
        if line.row.stock is not None:
            check_stock(line, line.row.stock, notes)
    notes.refuse_if_any()
    if all(line.row.stock is not None for line in lines):
        cost = sum((line.row.price or 0) * (line.row.stock or 0) for line in lines)
        if parameters.sizing is Sizing.BUDGET and cost > (parameters.budget or 0):
            message = f"Заданные запасы стоят {spell(cost, Kind.MONEY)} руб., что больше бюджета. Уменьшите их."
            notes.warn(Code.MISMATCH, parameters.at("budget"), message)
        return Sized([line.row.stock or 0 for line in lines])
    if parameters.sizing is Sizing.COST:
        return _by_cost(model.with_stocks([line.row.stock for line in lines]), notes)
    if parameters.sizing is Sizing.BUDGET:
        return _by_budget(model, notes)

    notes.unless_given(parameters, "sizing")
    notes.unless_given(parameters, "risk")
    stocks = []
    for line in lines:
        stock = stock_for_risk(line.supply, parameters.risk) if line.row.stock is None else line.row.stock
        if stock is None:
            message = (
                "Допустимая вероятность недостаточности не достигается и при запасе 200 000. "
                "Повысьте неснижаемый запас или сократите время доставки."
            )
            notes.error(Code.UNREACHABLE, line.row.at("level"), message)
        stocks.append(stock or 0)
    notes.refuse_if_any()
    return Sized(stocks, Sizing.PROBABILITY)


def stock_for_risk(supply: Supply, risk: float) -> int | None:
    """The least n ≥ a whose waiting share and shortage probability are both within the risk.

    >>> stock_for_risk(Supply(0.72, Strategy.PERIODIC), 0.01)
    3
    """
    first, count = max(whole_demand(supply.demand), supply.least_stock), 32
    while first <= MOST_STOCK:
        stocks = np.arange(first, min(first + count, MOST_STOCK + 1))
        enough = supply.waiting_share(stocks) <= risk
        if supply.strategy is not Strategy.LEVEL:
            enough &= supply.shortage(stocks) <= risk
        if enough.any():
            return int(stocks[enough.argmax()])
        first, count = first + count, 4 * count
    return None


def _by_budget(model: Model, notes: Notes) -> Sized:
    lines, parameters, least = model.lines, model.book.parameters, _least_stocks(model)
    prices, scale = whole_prices([line.row.price or 0.0 for line in lines])
    given = float(prices @ [line.row.stock or 0 for line in lines])
    left = math.floor((parameters.budget or 0.0) * scale * (1 + 1e-14)) - given

    def within_budget(options: StockOptions) -> Knapsack:
        return Knapsack(options.sizes, options.figures[0], options.cost[None], np.array([left]), tie_break=options.cost)

    found = best_kit([StockTable(lines[row].supply, prices[row], first) for row, first in least.items()], within_budget)
    if found is None:
        cost = (given + sum(prices[row] * first for row, first in least.items())) / scale
        message = (
            f"Заданные и наименьшие допустимые запасы стоят {spell(cost, Kind.MONEY)} руб., что больше "
            "бюджета. Увеличьте бюджет или уменьшите заданные запасы."
        )
        notes.error(Code.UNREACHABLE, parameters.at("budget"), message)
        raise notes.refusal()
    return _sized(model, found, Sizing.BUDGET, (), notes)


def _by_cost(model: Model, notes: Notes) -> Sized:
    """`model` has the free rows at hand."""
    least = _least_stocks(model)
    poorest, top = model.with_stocks(_filled(model, least)), richest(model)
    targets = targets_of(model, poorest)
    if not targets:
        message = (
            "Для подбора по стоимости нужно требование, на которое влияет запас, а в этой книге он не влияет ни на "
            "одно. Добавьте требование к коэффициенту готовности изделия или ЗИП либо выберите другой способ подбора."
        )
        notes.error(Code.MISSING_VALUE, model.book.parameters.at("sizing"), message)
        raise notes.refusal()

    # The richest kit has the least downtime, but with a reserve a poorer one may have a shorter mean outage.
    missed = [each for each in targets if not is_met(each, top)]
    of_outage = constraints_for([each for each in missed if each.indicator is Indicator.DOWNTIME], model, list(least))
    uncertain = [each.requirement for each in of_outage if not each.rules_out(poorest, top)]
    kept = leave_aside(targets, [each for each in missed if each not in uncertain], UNREACHABLE, model, notes)
    found = _cheapest(model, kept, least)
    if found is None:
        kept = leave_aside(kept, uncertain, NOT_FOUND, model, notes)
        found = _cheapest(model, kept, least)
    assert found is not None, "the richest kit meets what is kept"
    return _sized(model, found, Sizing.COST, tuple(each for each in targets if each not in kept), notes)


def _cheapest(model: Model, targets: Sequence[Requirement], least: Mapping[int, int]) -> BestKit | None:
    """A requirement on a single row of the kit only raises the least stock of that row."""
    of_rows = [each for each in targets if each.indicator.scope is Scope.KIT and each.subject]

    def least_for(row: int) -> int:
        own = [each for each in of_rows if each.subject == model.lines[row].row.name]
        return first_that(lambda stock: all(is_met(each, with_stock(model, row, stock)) for each in own), least[row])

    return cheapest_kit(
        model, [each for each in targets if each not in of_rows], {row: least_for(row) for row in least}
    )


def _least_stocks(model: Model) -> dict[int, int]:
    """The least stock of each free row, by its number. The dearest rows come first, which suits the search."""
    free = [row for row, line in enumerate(model.lines) if line.row.stock is None]
    free.sort(key=lambda row: -(model.lines[row].row.price or 0))
    return {row: least_stock(model.lines[row].supply) for row in free}


def _sized(model: Model, found: BestKit, method: Sizing, left_aside: tuple[Requirement, ...], notes: Notes) -> Sized:
    gap = math.ceil(found.gap * 1000) / 1000  # rounded up, as it is printed after «не более»
    if gap:
        better = "быть дешевле найденного" if method is Sizing.COST else "иметь меньший показатель недостаточности"
        how_far = f": лучший комплект может {better} не более чем на {spell(100 * gap)} %" if gap < 1 else ""
        message = f"Перебор комплектов ограничен по объему, и оптимальность не доказана{how_far}."
        notes.warn(Code.NOT_PROVEN, model.book.parameters.at("sizing"), message)
    stocks = dict(zip(_least_stocks(model), found.stocks.tolist(), strict=True))
    return Sized(_filled(model, stocks), method, left_aside, gap)


def _filled(model: Model, stocks: Mapping[int, int]) -> list[int]:
    """The given stocks, and these in the free rows."""
    return [stocks.get(row, line.row.stock or 0) for row, line in enumerate(model.lines)]
