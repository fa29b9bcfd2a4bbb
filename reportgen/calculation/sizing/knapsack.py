"""Pick one option in each row so that the total loss is least and each resource fits its capacity.

The method is Kettelle's front of undominated partial kits, taken row by row. A partial kit is dropped when
even a relaxation of the remaining rows cannot bring it level with the best kit known. Nothing depends on a
clock or on chance.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ...model.supply import Floats
from .relaxation import MOST_APART, SLACK, Options, Pricing, Relaxation

Indices = NDArray[np.intp]

MOST_PARTIAL_KITS = 30_000
FEW_PARTIAL_KITS = 24
_TRIES_PER_KIT = 400
"""A pass tries this many options in all for each partial kit that it may keep."""


@dataclass(frozen=True)
class Choice:
    picks: list[int]
    loss: float
    bound: float
    """No choice loses less. It equals `loss` when the optimum is proven."""


def best_choice(rows: Sequence[Options], capacities: Floats, most: int = MOST_PARTIAL_KITS) -> Choice | None:
    """The least loss and, of equal losses, the least of the first resource. Coarse rows should come first.

    None when none is found to fit. `most` is how many partial kits are kept at a time.

    >>> row = Options(loss=np.array([9.0, 5.0, 0.0]), use=np.array([[0.0, 2.0, 3.0]]))
    >>> best_choice([row, row], np.array([5.0])).loss
    5.0
    """
    pricing = Pricing(rows, capacities)
    if not pricing.can_fit:
        return None
    if most > FEW_PARTIAL_KITS:
        pricing.sharpen()
    prices, alone = pricing.prices, list(np.eye(len(capacities))[np.isfinite(capacities)])
    weights = alone if len(alone) <= MOST_APART else []
    if not weights or np.count_nonzero(prices) > 1:
        weights.append(prices / (prices.max() or 1))

    floor, regrets = pricing.regrets()
    best = Choice([], np.inf, floor)
    for width in sorted({min(most, FEW_PARTIAL_KITS), max(most // 30, min(most, FEW_PARTIAL_KITS)), most}):
        is_kept = np.isfinite(regrets) & (regrets <= best.loss - floor)  # a narrow pass prunes the wider ones
        kept = [np.flatnonzero(each) for each in np.split(is_kept, pricing.starts[1:])]
        narrowed = [Options(row.loss[keep], row.use[:, keep]) for row, keep in zip(rows, kept, strict=True)]
        if found := _search(narrowed, capacities, weights, best.loss, width):
            picks = [int(keep[pick]) for keep, pick in zip(kept, found.picks, strict=True)]
            best = replace(found, picks=picks, bound=min(found.loss, max(found.bound, best.bound)))
            if found.bound > found.loss:
                break
    return best if best.picks else None


def _search(
    rows: Sequence[Options], capacities: Floats, weights: list[Floats], known_loss: float, most: int
) -> Choice | None:
    """Its bound is that of the partial kits that had to be left aside: infinite when there were none."""
    relaxations = [Relaxation(rows, each, capacities) for each in weights]
    frugal = np.array([row.use.min(axis=1) for row in rows[:0:-1]]).reshape(-1, len(capacities))
    rooms = capacities - np.vstack([frugal.cumsum(axis=0)[::-1], np.zeros(len(capacities))])
    loss, use = np.zeros(1), np.zeros((len(capacities), 1))
    trail: list[Indices] = []
    unexplored, tries = np.inf, _TRIES_PER_KIT * most
    for number, row in enumerate(rows):
        loss = np.add.outer(loss, row.loss).ravel()
        use = (use[:, :, None] + row.use[:, None, :]).reshape(len(capacities), -1)
        bound = loss + np.max([each.loss(number + 1, use) for each in relaxations], axis=0)
        fits = np.isfinite(bound) & (use <= rooms[number, :, None]).all(axis=0)
        kept, tries = np.flatnonzero(fits & (bound <= known_loss * (1 + SLACK))), tries - len(loss)
        if not len(kept):
            return None
        kept = kept[np.lexsort((use[0, kept], loss[kept]))]
        kept = kept[~_dominated(loss[kept], use[:, kept], capacities, weights)]
        allowed = tries // (2 + (len(rows) - number) // 8) // len(rows[min(number + 1, len(rows) - 1)].loss)
        width = min(most, max(allowed, FEW_PARTIAL_KITS))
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
    return Choice(picks[::-1], least, unexplored)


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
