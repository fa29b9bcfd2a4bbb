"""Pick one option in each row so that the total loss is least and the total use fits a capacity.

The method is Kettelle's front of undominated partial kits, taken row by row. A partial kit is dropped when
even the linear relaxation of the remaining rows cannot bring it level with the best kit known. Nothing
depends on a clock or on chance.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .waiting import Floats

MOST_PARTIAL_KITS = 30_000
_FIRST_PASS_KITS = 24
_SLACK = 1e-11


@dataclass(frozen=True)
class Options:
    """One row's options, by rising use and falling loss."""

    loss: Floats
    use: Floats


@dataclass(frozen=True)
class Choice:
    picks: list[int]
    loss: float
    bound: float
    """No choice loses less. It equals `loss` when the optimum is proven."""


def first_choice(rows: Sequence[Options], capacity: float) -> Choice | None:
    """A good choice, quickly; None when none fits."""
    return _search(rows, capacity, np.inf, _FIRST_PASS_KITS)


def best_choice(rows: Sequence[Options], capacity: float, most: int = MOST_PARTIAL_KITS) -> Choice | None:
    """The least loss and, of equal losses, the least use. Rows with the coarsest steps should come first.

    >>> row = Options(loss=np.array([9.0, 5.0, 0.0]), use=np.array([0.0, 2.0, 3.0]))
    >>> best_choice([row, row], capacity=5).loss
    5.0
    """
    first = first_choice(rows, capacity)
    if first is None:
        return None
    price = _Relaxation(rows).price_of_use(capacity)
    priced = [row.loss + price * row.use for row in rows]
    least = sum(float(values.min()) for values in priced)
    room = first.loss - (least - price * capacity) + _SLACK * least
    kept = [np.flatnonzero(values - values.min() <= room) for values in priced]
    narrowed = [Options(row.loss[keep], row.use[keep]) for row, keep in zip(rows, kept, strict=True)]
    best = _search(narrowed, capacity, first.loss, most)
    if best is None:
        return first
    return Choice([int(keep[pick]) for keep, pick in zip(kept, best.picks, strict=True)], best.loss, best.bound)


class _Relaxation:
    """The least loss of the rows from a given one on, if options could be mixed: their convex hulls, merged."""

    def __init__(self, rows: Sequence[Options]) -> None:
        hulls = [_hull(row) for row in rows]
        savings = np.concatenate([-np.diff(row.loss[hull]) for row, hull in zip(rows, hulls, strict=True)])
        uses = np.concatenate([np.diff(row.use[hull]) for row, hull in zip(rows, hulls, strict=True)])
        owners = np.repeat(np.arange(len(rows)), [len(hull) - 1 for hull in hulls])
        order = np.argsort(uses / savings, kind="stable")
        self._savings, self._uses, self._owners = savings[order], uses[order], owners[order]
        self._least_use = _sums_from(np.array([row.use[0] for row in rows]))
        self._least_loss = _sums_from(np.array([row.loss[-1] for row in rows]))

    def loss(self, first_row: int, capacities: Floats) -> Floats:
        remaining = self._owners >= first_row
        uses = self._least_use[first_row] + np.append(0.0, np.cumsum(self._uses[remaining]))
        losses = self._least_loss[first_row] + _sums_from(self._savings[remaining])
        return np.asarray(np.interp(capacities, uses, losses, left=np.inf))

    def price_of_use(self, capacity: float) -> float:
        """The loss that one more unit of capacity would save."""
        edge = int(np.searchsorted(self._least_use[0] + np.cumsum(self._uses), capacity))
        return float(self._savings[edge] / self._uses[edge]) if edge < len(self._uses) else 0.0


def _search(rows: Sequence[Options], capacity: float, known_loss: float, most: int) -> Choice | None:
    relaxation = _Relaxation(rows)
    loss, use = np.zeros(1), np.zeros(1)
    trail: list[NDArray[np.intp]] = []
    unexplored = np.inf
    for number, row in enumerate(rows):
        loss, use = np.add.outer(loss, row.loss).ravel(), np.add.outer(use, row.use).ravel()
        bound = loss + relaxation.loss(number + 1, capacity - use)
        kept = np.flatnonzero(np.isfinite(bound) & (bound <= known_loss * (1 + _SLACK)))
        if not len(kept):
            return None
        kept = kept[np.lexsort((use[kept], loss[kept]))]
        kept = kept[use[kept] < np.append(np.inf, np.minimum.accumulate(use[kept])[:-1])]
        width = max(1, min(most, 100 * most // len(rows[min(number + 1, len(rows) - 1)].use)))
        if len(kept) > width:
            kept = kept[np.argsort(bound[kept], kind="stable")]
            kept, unexplored = kept[:width], min(unexplored, float(bound[kept[width]]))
        loss, use = loss[kept], use[kept]
        trail.append(kept)

    at = int(np.lexsort((use, loss))[0])
    least, picks = float(loss[at]), []
    for row, kept in zip(reversed(rows), reversed(trail), strict=True):
        at, pick = divmod(int(kept[at]), len(row.use))
        picks.append(pick)
    return Choice(picks[::-1], least, min(least, unexplored))


def _hull(row: Options) -> list[int]:
    """The options on the lower convex hull of loss against use."""
    loss, use = row.loss.tolist(), row.use.tolist()
    hull: list[int] = []
    for new in range(len(use)):
        while len(hull) > 1:
            first, last = hull[-2:]
            if (loss[first] - loss[last]) * (use[new] - use[last]) > (loss[last] - loss[new]) * (
                use[last] - use[first]
            ):
                break
            hull.pop()
        hull.append(new)
    return hull


def _sums_from(terms: Floats) -> Floats:
    """The sum of the terms from each one on, and a last zero."""
    return np.append(np.cumsum(terms[::-1])[::-1], 0.0)
