"""Lower bounds for the search in `knapsack`: the least loss if a row's options could be mixed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from ...model.supply import Floats

SLACK = 1e-11
"""The share of a sum that rounding may have changed."""
MOST_APART = 4
"""So many resources are also bounded one by one; more are bounded only together."""
_BLENDS_TRIED, _HALVINGS, _LOG_RANGE = 12, 24, 100.0
_GOLDEN = (5**0.5 - 1) / 2


@dataclass(frozen=True)
class Options:
    """One row's options. `use` has a line for each resource."""

    loss: Floats
    use: Floats


class Relaxation:
    """The rows' convex hulls of loss against one weighted sum of the resources, merged by their slopes."""

    def __init__(self, rows: Sequence[Options], weights: Floats, capacities: Floats) -> None:
        self.weights = weights
        self.capacity = float(weights[weights > 0] @ capacities[weights > 0])
        hulls = [_hull(row.loss, weights @ row.use) for row in rows]
        uses, changes = np.vstack([np.diff(hull, axis=0) for hull in hulls]).T
        owners = np.repeat(np.arange(len(rows)), [len(hull) - 1 for hull in hulls])
        order = np.argsort(uses / -changes, kind="stable")
        self._savings, self._uses, self._owners = -changes[order], uses[order], owners[order]
        self._least_use = _sums_from(np.array([hull[0, 0] for hull in hulls]))
        self._least_loss = _sums_from(np.array([hull[-1, 1] for hull in hulls]))

    def loss(self, first_row: int, used: Floats) -> Floats:
        """Of the rows from `first_row` on, after each column of `used`; infinite where they cannot fit."""
        remaining = self._owners >= first_row
        uses = self._least_use[first_row] + np.append(0.0, np.cumsum(self._uses[remaining]))
        losses = self._least_loss[first_row] + _sums_from(self._savings[remaining])
        return np.asarray(np.interp(self.capacity - self.weights @ used, uses, losses, left=np.inf))


class Pricing:
    """Lagrange's relaxation: with a price on each resource, every row takes its best option whatever the others do.

    Any prices give a lower bound on the loss. An option that cannot fit even beside the most frugal ones is left out.
    """

    def __init__(self, rows: Sequence[Options], capacities: Floats) -> None:
        self.sizes = np.array([len(row.loss) for row in rows])
        self.starts = np.cumsum(self.sizes) - self.sizes
        self._limited = np.flatnonzero(np.isfinite(capacities))
        self._capacities, self._count = capacities[self._limited], len(capacities)
        self.use = np.hstack([row.use for row in rows])[self._limited]
        least = np.minimum.reduceat(self.use, self.starts, axis=1)
        spare = self._capacities - least.sum(axis=1) + SLACK * abs(self._capacities)
        fits = (self.use - least.repeat(self.sizes, axis=1) <= spare[:, None]).all(axis=0)
        self.loss = np.where(fits, np.concatenate([row.loss for row in rows]), np.inf)
        self.can_fit = bool(np.logical_or.reduceat(fits, self.starts).all())
        self._prices = np.zeros(len(self._limited))
        if self.can_fit:
            self._price_in_turn()

    @property
    def prices(self) -> Floats:
        prices = np.zeros(self._count)
        prices[self._limited] = self._prices
        return prices

    def regrets(self, allowed: NDArray[np.bool_] | bool = True) -> tuple[float, Floats]:
        """The bound when only some options are allowed, and how much taking each option adds to it."""
        priced = np.where(allowed, self.loss + self._prices @ self.use, np.inf)
        least = np.minimum.reduceat(priced, self.starts)
        if np.isinf(least).any():
            return np.inf, priced
        bound = float(least.sum() - self._prices @ self._capacities - SLACK * abs(least).sum())
        return bound, priced - least.repeat(self.sizes)

    def sharpen(self) -> None:
        """Pricing one resource at a time stalls where two go together. Shift the whole price towards each in turn."""
        for resource in range(len(self._limited)) if 1 < len(self._limited) <= MOST_APART else ():
            own = self._along(np.eye(len(self._limited))[resource])
            if own.any():
                self._prices = max(self._prices, own, self._best_blend(self._prices, own), key=self._bound)

    def _best_blend(self, first: Floats, second: Floats) -> Floats:
        @cache
        def blend(share: float) -> Floats:
            return self._along((1 - share) * first + share * second)

        low, left, right, high = 0.0, 1 - _GOLDEN, _GOLDEN, 1.0
        for _ in range(_BLENDS_TRIED):  # a golden-section search
            if self._bound(blend(left)) < self._bound(blend(right)):
                low, left, right = left, right, left + _GOLDEN * (high - left)
            else:
                high, right, left = right, left, right - _GOLDEN * (right - low)
        return max(blend(left), blend(right), key=self._bound)

    def _price_in_turn(self) -> None:
        units = np.eye(len(self._limited))
        alone = [self._along(unit) for unit in units]
        binding = sorted((at for at in range(len(units)) if alone[at].any()), key=lambda at: -self._bound(alone[at]))
        self._prices = sum((alone[at] for at in binding[:1]), self._prices)
        for at in binding[1:]:
            self._prices = self._prices + self._along(units[at], self._prices)

    def _along(self, direction: Floats, start: Floats | None = None) -> Floats:
        """How far the prices must rise this way for the rows' choices to fit, found by halving its logarithm."""
        base = self.loss if start is None else self.loss + start @ self.use
        use, capacity = direction @ self.use, direction @ self._capacities

        def fits(price: float) -> bool:
            priced = base + price * use
            is_taken = priced == np.minimum.reduceat(priced, self.starts).repeat(self.sizes)
            return bool(np.minimum.reduceat(np.where(is_taken, use, np.inf), self.starts).sum() <= capacity)

        if fits(0.0):
            return 0 * direction
        low, high = -_LOG_RANGE, _LOG_RANGE
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            low, high = (low, middle) if fits(math.exp(middle)) else (middle, high)
        return math.exp(high) * direction

    def _bound(self, prices: Floats) -> float:
        return float(np.minimum.reduceat(self.loss + prices @ self.use, self.starts).sum() - prices @ self._capacities)


def _hull(loss: Floats, use: Floats) -> Floats:
    """The points (use, loss) of the lower convex hull, by rising use and falling loss."""
    hull: list[tuple[float, float]] = []
    for new in sorted(zip(use.tolist(), loss.tolist(), strict=True)):
        if hull and new[1] >= hull[-1][1]:
            continue
        while len(hull) > 1:
            first, last = hull[-2:]
            if (first[1] - last[1]) * (new[0] - last[0]) > (last[1] - new[1]) * (last[0] - first[0]):
                break
            hull.pop()
        hull.append(new)
    return np.array(hull)


def _sums_from(terms: Floats) -> Floats:
    """The sum of the terms from each one on, and a last zero."""
    return np.append(np.cumsum(terms[::-1])[::-1], 0.0)
