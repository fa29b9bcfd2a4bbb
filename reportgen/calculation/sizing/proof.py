"""Branch and bound on the product's model, over the kits that the sure limits do not rule out."""

from heapq import heappop, heappush
from itertools import count

import numpy as np

from ...model.supply import Stocks
from ...workbook.schema import MOST_STOCK
from .optimum import Problem
from .trials import Trials

_MOST_BOXES = 5000


def least_possible_cost(trials: Trials, relaxed: Problem) -> float:
    """Improves the trials' best kit on the way. It is that kit's cost when the allowance sufficed.

    A box is every kit between a poorer and a richer one. The box that may be cheapest is halved first.
    """
    boxes, order = _Boxes(trials, relaxed), count()
    poorer = np.array([ladder.first for ladder in relaxed.ladders])
    queue = [(0.0, next(order), poorer, np.full_like(poorer, MOST_STOCK))]
    for _ in range(_MOST_BOXES):
        if not queue or queue[0][0] > trials.cost or trials.left <= 0:
            break
        _, _, poorer, richer = heappop(queue)
        bound, poorer, richer = boxes.narrowed(poorer, richer)
        if bound > trials.cost or not trials.may_meet(poorer, richer):
            continue
        if trials.meets(poorer) or (poorer == richer).all():
            continue
        row = int(np.argmax(trials.prices * (richer > poorer) * np.sqrt(richer - poorer)))
        middle = (poorer[row] + richer[row]) // 2
        for half in (poorer, _with(richer, row, middle)), (_with(poorer, row, middle + 1), richer):
            bound, low, high = boxes.narrowed(*half)
            heappush(queue, (bound, next(order), low, high))
    return min(queue[0][0], trials.cost) if queue else trials.cost


class _Boxes:
    def __init__(self, trials: Trials, relaxed: Problem) -> None:
        self._trials, self._pricing = trials, relaxed.pricing()
        self._pricing.sharpen()
        spans = [ladder.spans for ladder in relaxed.ladders]
        self._first = np.concatenate([each.first for each in spans])
        self._last = np.concatenate([np.where(each.last == each.last.max(), MOST_STOCK, each.last) for each in spans])

    def narrowed(self, poorer: Stocks, richer: Stocks) -> tuple[float, Stocks, Stocks]:
        """A bound on the cost in a box, and the box without the stocks that cannot match the best kit."""
        trials, pricing, starts = self._trials, self._pricing, self._pricing.starts
        is_inside = (self._last >= poorer.repeat(pricing.sizes)) & (self._first <= richer.repeat(pricing.sizes))
        bound, regrets = pricing.regrets(is_inside)
        if bound > trials.cost or np.isinf(bound):
            return np.inf, poorer, richer
        is_kept = is_inside & (regrets <= trials.cost - bound)
        poorer = np.maximum(poorer, np.minimum.reduceat(np.where(is_kept, self._first, MOST_STOCK), starts))
        richer = np.minimum(richer, np.maximum.reduceat(np.where(is_kept, self._last, 0), starts))
        cost = float(trials.prices @ poorer)
        affordable = np.floor((trials.cost - cost) / trials.prices).clip(0, MOST_STOCK).astype(int)
        return max(float(np.ceil(bound)), cost), poorer, np.minimum(richer, poorer + affordable)


def _with(kit: Stocks, row: int, stock: int) -> Stocks:
    return np.where(np.arange(len(kit)) == row, stock, kit)
