"""The stocks that one row may take, measured only where a search asks for them."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.supply import Floats, Stocks, Supply
from ...workbook.schema import MOST_STOCK, Strategy

INSUFFICIENCY = 0
"""The first of a ladder's burdens is R."""
NEGLIGIBLE = 1e-18
"""An R so small that no more is bought to lessen it: Кг.ЗИП is 1 to the last digit of a float."""


class Spans(NamedTuple):
    """Ranges that cover a ladder. One that is not measured is flattered with the burdens of the rung above it."""

    first: Stocks
    last: Stocks
    burdens: Floats
    is_measured: NDArray[np.bool_]


class Ladder:
    """`measure` gives a line for each burden and a column for each stock. Burdens fall towards 0 as stock grows."""

    def __init__(self, supply: Supply, first: int, measure: Callable[[Stocks], Floats], is_slow: bool = False) -> None:
        self.supply, self.is_slow, self._measure = supply, is_slow, measure
        is_long = supply.strategy is Strategy.LEVEL  # its burdens fall only as 1/n
        self._pieces, self._steps = (2 if is_slow else 4 if is_long else 16), (0 if is_long else 6)
        self.stocks = np.arange(first, min(first + self._pieces, MOST_STOCK + 1))
        self._keep(self.stocks, measure(self.stocks))

    @property
    def first(self) -> int:
        return int(self.stocks[0])

    def at(self, stock: int) -> Floats:
        if stock not in self.stocks:
            self._add(np.array([stock]))
        return self.burdens[:, min(int(np.searchsorted(self.stocks, stock)), len(self.stocks) - 1)]

    def start_at(self, stock: int) -> None:
        self.at(stock)
        kept = self.stocks >= min(stock, self.stocks[-1])
        self._keep(self.stocks[kept], self.burdens[:, kept])

    def split(self, firsts: Stocks) -> None:
        """Measure some of each span that starts at one of these."""
        self._add(np.concatenate([self._within(first) for first in firsts.tolist()]))

    def _within(self, first: int) -> Stocks:
        """The span at the top is entered by ever longer strides."""
        if first < self.stocks[-1]:
            width = int(self.stocks[np.searchsorted(self.stocks, first)]) - first + 1
            count = min(self._pieces, width)
            return first - 1 + width * np.arange(1, count) // count
        if first - self.first < self._steps:
            return np.arange(first, min(first + self._pieces, MOST_STOCK + 1))
        return np.array([min(3 * first - 2 * self.first, MOST_STOCK)])

    def _add(self, stocks: Stocks) -> None:
        every, burdens = np.append(self.stocks, stocks), np.hstack([self.burdens, self._measure(stocks)])
        order = every.argsort()
        self._keep(every[order], burdens[:, order])

    def _keep(self, stocks: Stocks, burdens: Floats) -> None:
        enough = np.flatnonzero(burdens[INSUFFICIENCY] < NEGLIGIBLE)
        count = enough[0] + 1 if len(enough) else len(stocks)
        self.stocks, self.burdens = stocks, burdens = stocks[:count], burdens[:, :count]
        ends = np.append(stocks[1:] - 1, stocks[-1] if len(enough) else MOST_STOCK)
        gaps = np.flatnonzero(ends > stocks)
        above = np.hstack([burdens, np.zeros((len(burdens), 1))])[:, gaps + 1]
        self.spans = Spans(
            np.append(stocks, stocks[gaps] + 1),
            np.append(stocks, ends[gaps]),
            np.hstack([burdens, above]),
            np.arange(count + len(gaps)) < count,
        )


def least_stock(supply: Supply) -> int:
    """The least that the strategy allows and that leaves U below 1."""
    return least_that(lambda stock: supply.waiting_share(np.array([stock]))[0] < 1, supply.least_stock)


def least_that(suits: Callable[[int], bool], low: int, most: int = MOST_STOCK) -> int:
    """The first stock from `low` on that suits, given that all above it do; `most` when none below that does.

    >>> least_that(lambda stock: stock**2 > 1000, 3)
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
    """The prices in whole units, so that equal costs are equal floats, and how many such units make a rouble."""
    places = max(-int(Decimal(f"{price:.12g}").normalize().as_tuple().exponent) for price in prices)
    scale = float(10 ** min(max(places, 0), 6))
    return np.array([max(round(price * scale), price > 0) for price in prices], float), scale
