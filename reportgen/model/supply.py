"""How often one row of the kit is short, for each number of spares n. No source prints these formulas.

N, the demand over a period, is Poisson with the mean a. Every figure is a sum of positive terms taken from the far tail
inwards, so none loses digits to cancellation.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..special_functions import expit, gammainc, gammaln
from ..terms import Strategy

Floats = NDArray[np.float64]
Stocks = NDArray[np.int64]

MOST_DEMAND = 100_000


@dataclass(frozen=True)
class Supply:
    """One row's demand and the way it is refilled.

    `demand` is a, `emergency_ratio` is the time of an emergency delivery as a share of the period, and `level` is m,
    the stock at which an order is placed.

    >>> Supply(0.5, Strategy.PERIODIC).waiting_share(np.array([1])).round(8).tolist()
    [0.0326533]
    """

    demand: float
    strategy: Strategy
    emergency_ratio: float = 0.0
    level: int = 0

    @property
    def least_stock(self) -> int:
        return 2 * self.level + 1 if self.strategy is Strategy.LEVEL else 0

    @property
    def has_phase(self) -> bool:
        """Whether a shortage is likelier at some moments of the period than at others."""
        return self.strategy in (Strategy.PERIODIC, Strategy.EMERGENCY)

    @property
    def is_bounded(self) -> bool:
        """Whether the distribution of its backorders is known only by an upper bound."""
        return self.strategy is Strategy.LEVEL

    def exactly(self, counts: Stocks) -> Floats:
        """P(N = count)."""
        return _at(np.exp(self._log_chances), counts)

    def shortage(self, stocks: Stocks) -> Floats:
        """P(N > n), or P(N > m) under a level."""
        covered = np.full_like(stocks, self.level) if self.strategy is Strategy.LEVEL else stocks
        return _at(self._at_least, covered + 1)

    def chance_of_at_most(self, spares: int, stock: int) -> float:
        """The chance that no more than so many spares are on the shelf; of a periodic stock, just before its refill.

        Under a level, the stock plus orders is spread evenly above the level, and the demands of a delivery time are
        geometric.
        """
        if self.strategy is Strategy.LEVEL:
            demands = np.maximum(np.arange(self.level + 1, stock + 1) - spares, 0)
            return float(np.mean((self.demand / (1 + self.demand)) ** demands))
        return float(gammainc(stock - spares, self.demand)) if stock > spares else 1.0

    def deliveries(self, stocks: Stocks) -> Floats:
        """The mean number of emergency deliveries in a period."""
        return np.array([self._at_least[n + 1 :: n + 1].sum() for n in stocks.tolist()])

    def waiting_share(self, stocks: Stocks) -> Floats:
        """U, the share of time during which a demand waits. With emergency deliveries it can exceed 1."""
        a, m = self.demand, self.level
        match self.strategy:
            case Strategy.PERIODIC:
                return self.excess(stocks + 1) / a
            case Strategy.EMERGENCY:
                return self.emergency_ratio * self.deliveries(stocks)
            case Strategy.CONTINUOUS:
                return _at(np.exp(self._log_chances - np.logaddexp.accumulate(self._log_chances)), stocks + 1)
            case Strategy.LEVEL:
                return np.asarray(expit((m + 2) * math.log(a) - (m + 1) * math.log1p(a) - np.log(stocks - m)))

    def insufficiency(self, stocks: Stocks) -> Floats:
        """R = −ln(1 − U); infinite where the model no longer holds."""
        with np.errstate(divide="ignore"):
            return -np.log1p(-np.minimum(self.waiting_share(stocks), 1.0))

    def excess(self, stocks: Stocks) -> Floats:
        """E(N − n)⁺."""
        return _at(self._excess, stocks)

    def accumulated_excess(self, stocks: Stocks) -> Floats:
        """E[(N − n)⁺(N − n − 1)]/2."""
        return _at(_sums_beyond(self._excess), stocks)

    @cached_property
    def _counts(self) -> Stocks:
        """The values of N, up to where their chances become too small for a float."""
        return np.arange(math.ceil(self.demand + 40 * math.sqrt(self.demand) + 100))

    @cached_property
    def _log_chances(self) -> Floats:
        return np.asarray(self._counts * math.log(self.demand) - self.demand - gammaln(self._counts + 1))

    @cached_property
    def _at_least(self) -> Floats:
        """P(N ≥ k)."""
        return np.asarray(gammainc(self._counts, self.demand))

    @cached_property
    def _excess(self) -> Floats:
        """E(N − k)⁺."""
        return _sums_beyond(self._at_least)


def _sums_beyond(terms: Floats) -> Floats:
    return np.cumsum(terms[:0:-1])[::-1]


def _at(table: Floats, counts: Stocks) -> Floats:
    return np.where(counts < len(table), table[np.minimum(counts, len(table) - 1)], 0.0)
