"""Pick one option in each row so that the total loss is least and each resource fits its capacity.

The method is Kettelle's front of undominated partial kits, taken row by row. A partial kit is dropped when
even a relaxation of the remaining rows cannot bring it level with the best kit known. Nothing depends on a
clock or on chance.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from .relaxation import Options, Relaxation, weightings
from .waiting import Floats

Indices = NDArray[np.intp]

MOST_PARTIAL_KITS = 30_000
_FIRST_PASS_KITS = 24
_SLACK = 1e-11


@dataclass(frozen=True)
class Choice:
    picks: list[int]
    loss: float
    bound: float
    """No choice loses less. It equals `loss` when the optimum is proven."""


def first_choice(rows: Sequence[Options], capacities: Floats) -> Choice | None:
    """A good choice, quickly; None when none fits."""
    return _search(rows, capacities, weightings(rows, capacities), np.inf, _FIRST_PASS_KITS)


def best_choice(rows: Sequence[Options], capacities: Floats, most: int = MOST_PARTIAL_KITS) -> Choice | None:
    """The least loss and, of equal losses, the least of the first resource. Coarse rows should come first.

    >>> row = Options(loss=np.array([9.0, 5.0, 0.0]), use=np.array([[0.0, 2.0, 3.0]]))
    >>> best_choice([row, row], np.array([5.0])).loss
    5.0
    """
    weights = weightings(rows, capacities)
    best = _search(rows, capacities, weights, np.inf, _FIRST_PASS_KITS)
    if best is None:
        return None
    tightest = max((Relaxation(rows, each, capacities) for each in weights), key=lambda each: each.bound)
    priced = [row.loss + tightest.price_of_use * (tightest.weights @ row.use) for row in rows]
    least = sum(float(values.min()) for values in priced)
    for width in (max(1, most // 30), most):  # a better kit from the narrow pass prunes the wide one
        room = best.loss - (least - tightest.price_of_use * tightest.capacity) + _SLACK * least
        kept = [np.flatnonzero(values - values.min() <= room) for values in priced]
        narrowed = [Options(row.loss[keep], row.use[:, keep]) for row, keep in zip(rows, kept, strict=True)]
        if found := _search(narrowed, capacities, weights, best.loss, width):
            picks = [int(keep[pick]) for keep, pick in zip(kept, found.picks, strict=True)]
            best = replace(found, picks=picks, bound=min(found.loss, max(found.bound, best.bound)))
    return best


def _search(
    rows: Sequence[Options], capacities: Floats, weights: list[Floats], known_loss: float, most: int
) -> Choice | None:
    relaxations = [Relaxation(rows, each, capacities) for each in weights]
    loss, use = np.zeros(1), np.zeros((len(capacities), 1))
    trail: list[Indices] = []
    unexplored = np.inf
    for number, row in enumerate(rows):
        loss = np.add.outer(loss, row.loss).ravel()
        use = (use[:, :, None] + row.use[:, None, :]).reshape(len(capacities), -1)
        bound = loss + np.max([each.loss(number + 1, use) for each in relaxations], axis=0)
        kept = np.flatnonzero(np.isfinite(bound) & (bound <= known_loss * (1 + _SLACK)))
        if not len(kept):
            return None
        kept = kept[np.lexsort((use[0, kept], loss[kept]))]
        kept = kept[~_dominated(loss[kept], use[:, kept], capacities, weights)]
        width = max(1, min(most, 100 * most // len(rows[min(number + 1, len(rows) - 1)].loss)))
        if len(kept) > width:
            kept = kept[np.argsort(bound[kept], kind="stable")]
            kept, unexplored = kept[:width], min(unexplored, float(bound[kept[width]]))
        loss, use = loss[kept], use[:, kept]
        trail.append(kept)

    at = int(np.lexsort((use[0], loss))[0])
    least, picks = float(loss[at]), []
    for row, kept in zip(reversed(rows), reversed(trail), strict=True):
        at, pick = divmod(int(kept[at]), len(row.loss))
        picks.append(pick)
    return Choice(picks[::-1], least, min(least, unexplored))


def _dominated(loss: Floats, use: Floats, capacities: Floats, weights: list[Floats]) -> NDArray[np.bool_]:
    """Which partial kits, in order of loss, are no better than an earlier one.

    Each is compared with the earlier kit that uses least by each weighting. With one resource that finds all.
    """
    dominated, places = np.zeros(len(loss), bool), np.arange(len(loss))
    for each in weights:
        used = each @ use
        rival = np.maximum.accumulate(np.where(used <= np.minimum.accumulate(used), places, 0))[:-1]
        only_breaks_ties = np.isinf(capacities)[:, None] & (loss[rival] < loss[1:])
        dominated[1:] |= ((use[:, rival] <= use[:, 1:]) | only_breaks_ties).all(axis=0)
    return dominated
