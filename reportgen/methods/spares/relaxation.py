"""A lower bound for the search in `knapsack`: the least loss if a row's options could be mixed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .waiting import Floats

_BLENDS_TRIED = 18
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

    @property
    def bound(self) -> float:
        return float(self.loss(0, np.zeros((len(self.weights), 1)))[0])

    @property
    def price_of_use(self) -> float:
        """The loss that one more unit of capacity would save."""
        edge = int(np.searchsorted(self._least_use[0] + np.cumsum(self._uses), self.capacity))
        return float(self._savings[edge] / self._uses[edge]) if edge < len(self._uses) else 0.0


def weightings(rows: Sequence[Options], capacities: Floats) -> list[Floats]:
    """Each limited resource alone and, where there are two, the blend of them that bounds best. That is last."""
    alone = list(np.eye(len(capacities))[np.isfinite(capacities)])
    if len(alone) < 2:
        return alone

    def blend(share: float) -> Floats:
        return np.asarray(np.array([1 - share, share]) / capacities)

    bounds: dict[float, float] = {}
    low, left, right, high = 0.0, 1 - _GOLDEN, _GOLDEN, 1.0
    for _ in range(_BLENDS_TRIED):  # a golden-section search
        for share in {left, right} - bounds.keys():
            bounds[share] = Relaxation(rows, blend(share), capacities).bound
        if bounds[left] < bounds[right]:
            low, left, right = left, right, left + _GOLDEN * (high - left)
        else:
            high, right, left = right, left, right - _GOLDEN * (right - low)
    return [*alone, blend(max(sorted(bounds), key=bounds.__getitem__))]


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
