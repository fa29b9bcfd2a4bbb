"""What each stock of a row gives, and the best kit when these figures add up over the rows.

A row may hold up to 200 000 spares, so its table is computed only at the stocks that could matter. A range of stocks
between two computed ones enters the knapsack optimistically, with the price of its lowest stock and the figures of the
stock above it. A range that still looks good is split.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from ...model.supply import Floats, Stocks, Supply
from ...workbook.schema import MOST_STOCK
from .knapsack import NARROW, ROUNDING, WIDE, Knapsack, KnapsackSolution

NEGLIGIBLE = 1e-18
"""An R so small that nothing is bought to lessen it: Кг.ЗИП is 1 to the last digit of a float."""
_MOST_EFFORT = 40_000
"""When the tables have taken this much effort, they are only extended upwards."""
_NEAR_ENOUGH = 1e-3
"""The share of its loss that a good kit may owe to stocks that were not computed."""


@dataclass(frozen=True)
class BestKit:
    stocks: Stocks
    loss: float
    """What was minimised: the cost, or Σ R within a budget."""
    bound: float
    """No kit has a smaller loss."""

    @property
    def gap(self) -> float:
        """By what share a better kit might still beat this one; 0 when it is proven to be the best."""
        return 1 - max(self.bound, 0) / self.loss if max(self.bound, 0) < self.loss * (1 - 10 * ROUNDING) else 0.0


class StockTable:
    """The figures of one row at the stocks computed so far: R, and then whatever `measure` gives.

    All figures must fall towards 0 as the stock grows. `effort` is the work that one stock takes, and 1 stands for a
    closed formula.
    """

    def __init__(
        self,
        supply: Supply,
        price: float,
        first: int,
        measure: Callable[[Stocks], list[Floats]] = lambda _: [],
        effort: int = 1,
    ) -> None:
        self.supply, self.price, self.first, self.effort, self._measure = supply, price, first, effort, measure
        self._pieces = 8 if effort == 1 else 2
        self._stocks = np.arange(first, min(first + self._pieces, MOST_STOCK + 1))
        self._keep(self._stocks, self._figures_at(self._stocks))

    @property
    def spent_effort(self) -> int:
        return len(self._stocks) * self.effort

    def at(self, stock: int) -> Floats:
        if stock not in self._stocks:
            self._add(np.array([stock]))
        return self._figures[:, min(int(np.searchsorted(self._stocks, stock)), len(self._stocks) - 1)]

    def split(self, lows: Stocks, highs: Stocks) -> None:
        """Compute some stocks of each range. The range above the last computed stock is entered by growing strides."""
        is_top = highs == MOST_STOCK
        stops = np.where(is_top, lows + np.maximum(2 * (lows - self.first), self._pieces), highs + 1)
        inside = np.linspace(lows - 1, stops, self._pieces + 1)[1:-1].astype(int)
        self._add(np.unique(np.append(inside.clip(lows, highs), np.minimum(stops - 1, highs)[is_top])))

    def _figures_at(self, stocks: Stocks) -> Floats:
        return np.array([self.supply.insufficiency(stocks), *self._measure(stocks)])

    def _add(self, stocks: Stocks) -> None:
        every, figures = np.append(self._stocks, stocks), np.hstack([self._figures, self._figures_at(stocks)])
        order = every.argsort()
        self._keep(every[order], figures[:, order])

    def _keep(self, stocks: Stocks, figures: Floats) -> None:
        enough = np.flatnonzero(figures[0] < NEGLIGIBLE)
        if len(enough):
            stocks, figures = stocks[: enough[0] + 1], figures[:, : enough[0] + 1]
        self._stocks, self._figures = stocks, figures
        ends = np.append(stocks[1:] - 1, stocks[-1] if len(enough) else MOST_STOCK)
        gaps = np.flatnonzero(ends > stocks)
        above = np.hstack([figures, np.zeros((len(figures), 1))])[:, gaps + 1]
        self.options = StockOptions(
            sizes=np.array([len(stocks) + len(gaps)]),
            low=np.append(stocks, stocks[gaps] + 1),
            high=np.append(stocks, ends[gaps]),
            cost=self.price * np.append(stocks, stocks[gaps] + 1).astype(float),
            figures=np.hstack([figures, above]),
            is_computed=np.arange(len(stocks) + len(gaps)) < len(stocks),
        )


@dataclass(frozen=True, eq=False)
class StockOptions:
    """The options of some rows, row after row. An option is one computed stock, or the range from `low` to `high`."""

    sizes: Stocks
    low: Stocks
    high: Stocks
    cost: Floats
    figures: Floats
    """The first axis runs over the figures of the tables."""
    is_computed: NDArray[np.bool_]

    @classmethod
    def of(cls, tables: Sequence[StockTable]) -> "StockOptions":
        own = [vars(table.options) for table in tables]
        return cls(**{name: np.hstack([each[name] for each in own]) for name in own[0]})


Formulation = Callable[[StockOptions], Knapsack]
"""Says what the options lose and use."""


def good_kit(tables: Sequence[StockTable], formulate: Formulation) -> BestKit | None:
    """Quickly finds a kit that fits and is near the best. None when none is found."""
    while True:
        options = StockOptions.of(tables)
        knapsack = formulate(options)
        bound, reduced = knapsack.reduced_costs()
        if np.isinf(bound):
            return None
        of_computed = knapsack.row_minima(np.where(options.is_computed, reduced, np.inf))
        worthwhile = of_computed - _NEAR_ENOUGH * max(bound, 0) / len(tables)
        if _split(tables, options, reduced < worthwhile.repeat(options.sizes)):
            continue
        found = _among_computed(options, knapsack, NARROW)
        if not found or found.loss > bound * (1 + _NEAR_ENOUGH):
            hoped = knapsack.solve(NARROW)
            if (
                hoped
                and not (found and found.loss <= hoped.loss * (1 + _NEAR_ENOUGH))
                and _split_taken(tables, options, hoped)
            ):
                continue
        return found and replace(found, bound=bound)


def best_kit(tables: Sequence[StockTable], formulate: Formulation) -> BestKit | None:
    """The best kit that fits, with a bound that tells whether it is proven to be so. None when none is found."""
    good = good_kit(tables, formulate)
    while good:
        options = StockOptions.of(tables)
        knapsack = formulate(options)
        bound, reduced = knapsack.reduced_costs()
        # A solution of the model is too dear to spend on the range at the top until the best choice takes it.
        is_dear = np.repeat([table.effort > 1 for table in tables], options.sizes) & (options.high == MOST_STOCK)
        if _split(tables, options, (reduced <= good.loss - bound) & ~is_dear):
            continue
        best = knapsack.solve()
        if best is None:
            break
        if options.is_computed[best.options].all():
            found: BestKit | None = BestKit(options.low[best.options], best.loss, best.bound)
        elif _split_taken(tables, options, best):
            continue
        else:
            found = _among_computed(options, knapsack, WIDE)
        return replace(found if found and found.loss <= good.loss else good, bound=best.bound)
    return good


def _among_computed(options: StockOptions, knapsack: Knapsack, width: int) -> BestKit | None:
    best = replace(knapsack, loss=np.where(options.is_computed, knapsack.loss, np.inf)).solve(width)
    return best and BestKit(options.low[best.options], best.loss, 0.0)


def _split_taken(tables: Sequence[StockTable], options: StockOptions, selection: KnapsackSolution) -> bool:
    return _split(tables, options, np.isin(np.arange(len(options.low)), selection.options))


def _split(tables: Sequence[StockTable], options: StockOptions, is_wanted: NDArray[np.bool_]) -> bool:
    """Split the wanted ranges. Returns False when there was none, or when no more effort may be spent."""
    left, has_split = _MOST_EFFORT - sum(table.spent_effort for table in tables), False
    rows = np.repeat(np.arange(len(tables)), options.sizes)
    is_wanted = is_wanted & ~options.is_computed
    for row in np.unique(rows[is_wanted]):
        own = is_wanted & (rows == row) & ((left > 0) | (options.high == MOST_STOCK))
        if own.any():
            before = tables[row].spent_effort
            tables[row].split(options.low[own], options.high[own])
            left, has_split = left - (tables[row].spent_effort - before), True
    return has_split


def least_stock(supply: Supply) -> int:
    """The least stock that the strategy allows and that leaves U below 1."""
    return first_that(lambda stock: supply.waiting_share(np.array([stock]))[0] < 1, supply.least_stock)


def first_that(suits: Callable[[int], bool], low: int, most: int = MOST_STOCK) -> int:
    """The first number from `low` on that suits, given that all above it do. It is `most` when none below that does.

    >>> first_that(lambda stock: stock**2 > 1000, 3)
    32
    """
    low, high, stride = low - 1, low, 1
    while high < most and not suits(high):
        low, high, stride = high, min(high + stride, most), 2 * stride
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if suits(middle) else (middle, high)
    return high


def whole_prices(prices: Sequence[float]) -> tuple[Floats, float]:
    """The prices in whole units, so that equal costs are equal floats, and how many such units make a rouble.

    >>> whole_prices([0.1, 2.55])
    (array([ 10., 255.]), 100.0)
    """
    places = max(-int(Decimal(f"{price:.12g}").normalize().as_tuple().exponent) for price in prices)
    scale = float(10 ** min(max(places, 0), 6))
    return np.array([max(round(price * scale), price > 0) for price in prices], float), scale
