"""The multiple-choice knapsack problem: take one option in each row, with the least loss that fits the capacities.

It is solved by Kettelle's method, which goes through the rows and keeps only the undominated partial choices. A
Lagrangian relaxation gives lower bounds, which prune the search. Nothing depends on a clock or on chance.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.supply import Floats

Indices = NDArray[np.intp]

ROUNDING = 1e-11
"""The share of a sum that rounding may have changed."""
NARROW, WIDE = 24, 30_000
"""How many partial choices a quick search and a full search keep at a time."""
_EXTENSIONS = 400
"""A search makes about this many extensions in all for each partial choice that it may keep."""
_PRICE_LEVELS = np.exp(np.sinh(np.linspace(-6.64, 6.64, 41)) / 128)
"""Multiples of the best prices, closest together near 1."""
_BALANCINGS, _HALVINGS, _LOG_RANGE = 20, 24, 100.0


class KnapsackSolution(NamedTuple):
    options: Indices
    """The option taken in each row."""
    loss: float
    bound: float
    """No choice has a smaller loss. It equals `loss` when this choice is proven to be the best."""


@dataclass(frozen=True, eq=False)
class Knapsack:
    """The options of all rows stand in one array, row after row. The search is quickest with coarse rows first.

    >>> losses, uses = np.array([9.0, 5, 0, 9, 5, 0]), np.array([[0.0, 2, 3, 0, 2, 3]])
    >>> Knapsack(np.array([3, 3]), losses, uses, np.array([5.0]), tie_break=np.arange(6.0) ** 2).solve()
    KnapsackSolution(options=array([2, 4]), loss=5.0, bound=5.0)
    """

    sizes: Indices
    """The number of options in each row."""
    loss: Floats
    """Infinite for an option that may not be taken."""
    use: Floats
    """How much of each resource (first axis) each option takes."""
    capacities: Floats
    tie_break: Floats
    """Of two choices with the same loss, the one with the smaller sum of this is better."""

    def row_minima(self, values: NDArray[Any]) -> NDArray[Any]:
        return np.minimum.reduceat(values, self._starts, axis=-1)

    def reduced_costs(self, multipliers: Floats | None = None) -> tuple[float, Floats]:
        """A lower bound on the loss, and how much taking each option adds to it. Any multipliers give a true bound.

        The bound is infinite when no choice can fit.
        """
        if np.isinf(self.row_minima(self._usable_loss)).any():
            return np.inf, np.full(len(self.loss), np.inf)
        multipliers = self.multipliers if multipliers is None else multipliers
        priced = self._usable_loss + multipliers @ self.use
        least = self.row_minima(priced)
        bound = least.sum() * (1 - ROUNDING) - multipliers @ self.capacities
        return float(bound), priced - least.repeat(self.sizes)

    @cached_property
    def multipliers(self) -> Floats:
        """Lagrange's prices of the resources, chosen to make the lower bound as high as possible."""
        tried = []
        for direction in np.eye(len(self.capacities)):
            tried.append(self._fitting_multipliers(direction))
            if (self._used_at(tried[-1]) <= self.capacities).all():
                return tried[-1]

        # Several resources bind together. Shift the weight to those that are used most, by ever smaller steps.
        scales = 1 / np.maximum(self.capacities, 1e-100)
        weights, steps, signs = np.ones(len(scales)), np.ones(len(scales)), np.zeros(len(scales))
        for _ in range(_BALANCINGS):
            tried.append(self._fitting_multipliers(weights * scales))
            loads = self._used_at(tried[-1]) * scales
            before, signs = signs, np.sign(loads - np.average(loads, weights=weights))
            steps = np.where(signs == -before, steps / 2, steps)
            weights = weights * np.exp(signs * steps)
        return max(tried, key=lambda each: self.reduced_costs(each)[0])

    def solve(self, width: int = WIDE) -> KnapsackSolution | None:
        """The best choice found while keeping `width` partial choices at a time; None when none is found to fit."""
        bound, reduced = self.reduced_costs()
        best = KnapsackSolution(self._starts, np.inf, bound)
        for each in sorted({min(width, most) for most in (NARROW, WIDE // 30, WIDE)}) if bound < np.inf else ():
            # What a narrow search has found rules out most options for the wider ones.
            is_kept = np.isfinite(reduced) & (reduced <= best.loss - bound)
            rows = np.split(np.flatnonzero(is_kept), np.add.reduceat(is_kept, self._starts).cumsum()[:-1])
            options, loss, dropped = self._search(rows, best.loss, each)
            best = best._replace(options=options, loss=loss) if loss <= best.loss else best
            best = best._replace(bound=min(best.loss, max(best.bound, dropped)))
            if dropped > best.loss or np.isinf(dropped):
                break
        return best if best.loss < np.inf else None

    @cached_property
    def _starts(self) -> Indices:
        return np.cumsum(self.sizes) - self.sizes

    @cached_property
    def _usable_loss(self) -> Floats:
        """Infinite for an option that does not fit even beside the most frugal options of the other rows."""
        least = self.row_minima(self.use)
        spare = self.capacities * (1 + ROUNDING) - least.sum(axis=1)
        fits = (self.use - least.repeat(self.sizes, axis=1) <= spare[:, None]).all(axis=0)
        return np.where(fits, self.loss, np.inf)

    def _used_at(self, multipliers: Floats) -> Floats:
        """What is used of each resource when every row takes the option that is best at these prices."""
        priced = self._usable_loss + multipliers @ self.use
        is_best = priced == self.row_minima(priced).repeat(self.sizes)
        return np.asarray(self.row_minima(np.where(is_best, self.use, np.inf)).sum(axis=1))

    def _fitting_multipliers(self, weights: Floats) -> Floats:
        """The least multiple of `weights` at which the rows' best options fit the weighted sum of the capacities."""
        low, high = -_LOG_RANGE, _LOG_RANGE
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            fits = weights @ self._used_at(math.exp(middle) * weights) <= weights @ self.capacities
            low, high = (low, middle) if fits else (middle, high)
        return math.exp(high) * weights

    def _search(self, rows: Sequence[Indices], known_loss: float, width: int) -> tuple[Indices, float, float]:
        """The best choice among these options, its loss, and a bound on the choices that `width` forced out."""
        weightings = np.array([self.multipliers])
        if np.count_nonzero(self.multipliers) > 1:
            weightings = np.vstack([weightings, np.diag(self.multipliers)])
        # Each line of prices gives a bound on what the remaining rows must lose, and the highest bound is taken.
        prices = np.kron(weightings, _PRICE_LEVELS[:, None])
        least_priced = np.array([(self.loss[row] + prices @ self.use[:, row]).min(axis=1) for row in rows])
        rests = _sums_after(least_priced) * (1 - ROUNDING) - prices @ self.capacities * (1 + ROUNDING)
        rooms = self.capacities - _sums_after(np.array([self.use[:, row].min(axis=1) for row in rows]))

        loss, tie_break, use = np.zeros(1), np.zeros(1), np.zeros((len(self.capacities), 1))
        trail, dropped, extensions = [], np.inf, _EXTENSIONS * width
        for number, row in enumerate(rows):
            loss = np.add.outer(loss, self.loss[row]).ravel()
            tie_break = np.add.outer(tie_break, self.tie_break[row]).ravel()
            use = (use[:, :, None] + self.use[:, None, row]).reshape(len(use), -1)
            to_come = np.dot(prices, use)
            bounds = loss + np.add(to_come, rests[number, :, None], out=to_come).max(axis=0)
            fits = (use <= rooms[number, :, None]).all(axis=0)
            kept = np.flatnonzero(fits & (bounds <= known_loss * (1 + ROUNDING)))
            if not len(kept):
                return kept, math.nan, dropped
            kept = kept[np.lexsort((tie_break[kept], loss[kept]))]
            kept = kept[~_dominated(use[:, kept], weightings)]

            extensions -= len(loss)
            affordable = extensions // (2 + (len(rows) - number) // 8) // len(rows[(number + 1) % len(rows)])
            if len(kept) > (most := min(width, max(affordable, NARROW))):
                kept = kept[np.argsort(bounds[kept], kind="stable")]
                kept, dropped = kept[:most], min(dropped, float(bounds[kept[most]]))
            loss, tie_break, use = loss[kept], tie_break[kept], use[:, kept]
            trail.append(kept)

        at, options = int(np.lexsort((tie_break, loss))[0]), []
        least = float(loss[at])
        for row, kept in zip(reversed(rows), reversed(trail), strict=True):
            at, option = divmod(int(kept[at]), len(row))
            options.append(row[option])
        return np.array(options[::-1]), least, dropped


def _dominated(use: Floats, weightings: Floats) -> NDArray[np.bool_]:
    """Which partial choices, sorted by loss, use no less of every resource than an earlier one.

    Each is compared with the earlier choice that uses least by each weighting. With one resource that finds them all.
    """
    dominated, places = np.zeros(use.shape[1], bool), np.arange(use.shape[1])
    for weights in weightings:
        used = weights @ use
        rival = np.maximum.accumulate(np.where(used <= np.minimum.accumulate(used), places, 0))[:-1]
        dominated[1:] |= (use[:, rival] <= use[:, 1:]).all(axis=0)
    return dominated


def _sums_after(terms: Floats) -> Floats:
    """For each line, the sum of the lines after it."""
    return np.vstack([np.cumsum(terms[:0:-1], axis=0)[::-1], 0 * terms[:1]])
