"""The three ways of sizing. A filled «Запас» is never changed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...formula import Kind
from ...formula.numbers import spell
from ...indicators import Indicator
from ...model.supply import Floats, Stocks, Supply
from ...workbook.problems import Code
from ...workbook.schema import MOST_STOCK, Requirement, Sizing, Strategy
from ..model import Model
from ..notes import Notes
from ..spares.kit import check_stock, whole_demand
from ..spares.lines import Line
from .cheapest import cheapest
from .goals import NOT_FOUND, UNREACHABLE, goals_of, is_met, richest, without
from .hopes import may_be_met
from .ladder import Ladder, least_stock, whole_prices
from .optimum import Optimum, best_kit, least_insufficiency


@dataclass(frozen=True)
class Sized:
    stocks: list[int]
    method: Sizing | None = None
    """None when every stock was given."""
    left_aside: tuple[Requirement, ...] = ()
    """The requirements that depend on stock, but that a kit sized by cost could not be made to meet."""
    gap: float = 0.0
    """By what share a kit might be cheaper or, within a budget, have a lesser Σ R; 0 when it is proven that none is."""


def size_kit(model: Model, notes: Notes) -> Sized:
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
    lines, parameters = model.lines, model.book.parameters
    free = [line for line in lines if line.row.stock is None]
    ladders = [Ladder(line.supply, least_stock(line.supply), partial(_insufficiency, line.supply)) for line in free]
    prices, scale = whole_prices([line.row.price or 0.0 for line in lines])
    is_free = np.array([line.row.stock is None for line in lines])
    given = float(prices @ [line.row.stock or 0 for line in lines])
    left = math.floor((parameters.budget or 0.0) * scale * (1 + 1e-14)) - given
    optimum = best_kit(least_insufficiency(ladders, prices[is_free], left))
    if optimum is None:
        least = (given + prices[is_free] @ [ladder.first for ladder in ladders]) / scale
        message = (
            f"Заданные и наименьшие допустимые запасы стоят {spell(least, Kind.MONEY)} руб., что больше "
            "бюджета. Увеличьте бюджет или уменьшите заданные запасы."
        )
        notes.error(Code.UNREACHABLE, parameters.at("budget"), message)
        raise notes.refusal()
    return _sized(model, optimum, Sizing.BUDGET, (), notes)


def _insufficiency(supply: Supply, stocks: Stocks) -> Floats:
    return supply.insufficiency(stocks)[None]


def _by_cost(model: Model, notes: Notes) -> Sized:
    free = [row for row, line in enumerate(model.lines) if line.row.stock is None]
    least = [least_stock(model.lines[row].supply) for row in free]
    prices, _ = whole_prices([model.lines[row].row.price or 0.0 for row in free])
    poorest, top = model.with_stocks(_filled(model.lines, least)), richest(model)
    goals = goals_of(model, poorest)
    if not goals:
        message = (
            "Для подбора по стоимости нужно требование, на которое влияет запас, а в этой книге он не влияет ни на "
            "одно. Добавьте требование к коэффициенту готовности изделия или ЗИП либо выберите другой способ подбора."
        )
        notes.error(Code.MISSING_VALUE, model.book.parameters.at("sizing"), message)
        raise notes.refusal()

    # The richest kit has the least downtime, but with a reserve a poorer one may have a shorter mean outage.
    missed = [goal for goal in goals if not is_met(goal, top)]
    hoped = [goal for goal in missed if goal.indicator is Indicator.DOWNTIME and may_be_met(goal, poorest, top)]
    kept = without(goals, [goal for goal in missed if goal not in hoped], UNREACHABLE, model, notes)
    optimum = cheapest(model, kept, free, least, prices)
    if optimum is None:
        kept = without(kept, hoped, NOT_FOUND, model, notes)
        optimum = cheapest(model, kept, free, least, prices)
    assert optimum is not None, "the richest kit meets what is kept"
    return _sized(model, optimum, Sizing.COST, tuple(goal for goal in goals if goal not in kept), notes)


def _sized(model: Model, optimum: Optimum, method: Sizing, left_aside: tuple[Requirement, ...], notes: Notes) -> Sized:
    gap = math.ceil(optimum.gap * 1000) / 1000  # rounded up, as it is printed after «не более»
    if gap:
        better = "быть дешевле найденного" if method is Sizing.COST else "иметь меньший показатель недостаточности"
        how_far = f": лучший комплект может {better} не более чем на {spell(100 * gap)} %" if gap < 1 else ""
        message = f"Перебор комплектов ограничен по объему, и оптимальность не доказана{how_far}."
        notes.warn(Code.NOT_PROVEN, model.book.parameters.at("sizing"), message)
    return Sized(_filled(model.lines, optimum.stocks.tolist()), method, left_aside, gap)


def _filled(lines: Sequence[Line], stocks: Sequence[int]) -> list[int]:
    """The given stocks, and these in the free rows."""
    sized = iter(stocks)
    return [next(sized) if line.row.stock is None else line.row.stock for line in lines]
