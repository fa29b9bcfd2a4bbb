"""The cheapest kit within limits on the two sums, and the most sufficient kit within a budget."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from .knapsack import Choice, Options, best_choice, first_choice
from .ladder import INSUFFICIENCY, WAITING, Ladder
from .waiting import Floats

MOST_NODES = 2000
_ROW_SCALE = 1e6
"""HiGHS holds a constraint to about 10⁻⁷, so each is scaled until that is far below the digits that matter."""


@dataclass(frozen=True)
class Optimum:
    stocks: list[int]
    gap: float = 0.0
    """By what share a better kit might still beat this one; 0 when it is proven best."""


def cheapest(ladders: Sequence[Ladder], limits: Sequence[float]) -> Optimum | None:
    """Of equal costs, the least Σ R. None when no kit keeps within the limits.

    One limit nearly always decides alone, and the exact search takes one. When both bind, HiGHS takes over.
    """
    prices, _ = _whole_prices(ladders)
    bounded = [which for which in (INSUFFICIENCY, WAITING) if math.isfinite(limits[which])]
    if not bounded:
        return Optimum([ladder.first for ladder in ladders])
    floor = 0.0
    for which in bounded:

        def options(row: int, which: int = which) -> tuple[Floats, Floats]:
            return prices[row] * ladders[row].stocks, ladders[row].wants[which]

        found = _search(ladders, options, limits[which], lambda row, cost: (cost + prices[row], 0.0))
        if found is None:
            return None
        stocks, choice = found
        floor = max(floor, math.ceil(choice.bound - 1e-6))
        if _keeps(ladders, stocks, limits):
            if which == WAITING and not _are_proportional(ladders):
                stocks = _least_insufficiency(ladders, prices, limits, stocks)
            return Optimum(stocks, _gap(choice.loss, floor))
    return _cheapest_under_both(ladders, prices, limits, floor)


def most_sufficient(ladders: Sequence[Ladder], budget: float) -> Optimum | None:
    """None when even the least stocks cost more."""
    prices, scale = _whole_prices(ladders)
    return _most_sufficient(ladders, prices, math.floor(budget * scale * (1 + 1e-14)))


def _most_sufficient(ladders: Sequence[Ladder], prices: Floats, budget: float) -> Optimum | None:
    def options(row: int) -> tuple[Floats, Floats]:
        return ladders[row].wants[INSUFFICIENCY], prices[row] * ladders[row].stocks

    def beyond(row: int, _: float) -> tuple[float, float]:
        return 0.0, prices[row] * (ladders[row].stocks[-1] + 1)

    found = _search(ladders, options, budget, beyond)
    return found and Optimum(found[0], _gap(found[1].loss, found[1].bound))


def _search(
    ladders: Sequence[Ladder],
    options: Callable[[int], tuple[Floats, Floats]],
    capacity: float,
    beyond: Callable[[int, float], tuple[float, float]],
) -> tuple[list[int], Choice] | None:
    """Search over ladders that have no top yet.

    An unfinished ladder gets one more option, `beyond`, that flatters every stock above it: the price of the
    next part and nothing left wanting. A choice that takes no such option is best among all stocks; a ladder
    whose flattering option is taken is extended, and the search runs again.
    """
    order = sorted(range(len(ladders)), key=lambda row: -ladders[row].price)
    for solve in (first_choice, best_choice):
        while True:
            rows, rungs = [], []
            for row in order:
                loss, use = options(row)
                if not ladders[row].is_complete:
                    last_loss, last_use = beyond(row, loss[-1])
                    loss, use = np.append(loss, last_loss), np.append(use, last_use)
                by_use = np.lexsort((loss, use))
                by_use = by_use[loss[by_use] < np.append(np.inf, np.minimum.accumulate(loss[by_use])[:-1])]
                rows.append(Options(loss[by_use], use[by_use]))
                rungs.append(by_use)
            choice = solve(rows, capacity)
            if choice is None:
                return None
            picked = {row: int(own[pick]) for row, own, pick in zip(order, rungs, choice.picks, strict=True)}
            if not _extend(ladders, [picked[row] for row in range(len(ladders))]):
                break
    assert choice is not None
    return [ladder.first + picked[row] for row, ladder in enumerate(ladders)], choice


def _extend(ladders: Sequence[Ladder], rungs: Sequence[int]) -> bool:
    """Extend each ladder whose rung lies beyond it; says whether there was one."""
    short = [ladder for ladder, rung in zip(ladders, rungs, strict=True) if rung == len(ladder.stocks)]
    for ladder in short:
        ladder.extend()
    return bool(short)


def _cheapest_under_both(
    ladders: Sequence[Ladder], prices: Floats, limits: Sequence[float], floor: float
) -> Optimum | None:
    for margin in (0.0, 1e-9, 1e-6, 1e-3):  # rounding the solver's answer may step over a limit
        stocks, bound = _by_highs(ladders, prices, [*(limit * (1 - margin) for limit in limits), np.inf], 2)
        floor = floor if margin else max(floor, math.ceil(bound - 1e-6))
        if stocks and _keeps(ladders, stocks, limits):
            return Optimum(_least_insufficiency(ladders, prices, limits, stocks), _gap(float(prices @ stocks), floor))
    return None


def _least_insufficiency(
    ladders: Sequence[Ladder], prices: Floats, limits: Sequence[float], stocks: list[int]
) -> list[int]:
    """Among the kits within the limits that cost no more than `stocks`."""
    best = _most_sufficient(ladders, prices, float(prices @ stocks))
    if best and not best.gap and _keeps(ladders, best.stocks, limits):
        return best.stocks
    own = _sums(ladders, stocks)[INSUFFICIENCY]
    other, _ = _by_highs(ladders, prices, [own, limits[WAITING], float(prices @ stocks) + 0.5], INSUFFICIENCY)
    is_better = other and prices @ other <= prices @ stocks and _keeps(ladders, other, (own, limits[WAITING]))
    return other if is_better else stocks


def _by_highs(ladders: Sequence[Ladder], prices: Floats, limits: Sequence[float], aim: int) -> tuple[list[int], float]:
    """Minimise one of (Σ R, waiting, cost) with all three limited. Returns the stocks and a bound on it."""
    from scipy.optimize import LinearConstraint, milp  # slow to import, and seldom needed
    from scipy.sparse import block_diag

    while True:
        blocks = []
        for ladder, price in zip(ladders, prices, strict=True):
            block = np.vstack([ladder.wants, price * ladder.stocks])
            flattering = [[0.0], [0.0], [block[2, -1] + price]]
            blocks.append(block if ladder.is_complete else np.hstack([block, flattering]))
        sums = np.hstack(blocks)
        scales = [_ROW_SCALE / limit if 0 < limit < np.inf else 1.0 for limit in limits]
        constraints = [
            LinearConstraint(block_diag([np.ones((1, block.shape[1])) for block in blocks]), 1, 1),
            LinearConstraint(sums * np.c_[scales], -np.inf, np.multiply(limits, scales)),
        ]
        settings = {"mip_rel_gap": 0, "node_limit": MOST_NODES}
        found = milp(sums[aim] * scales[aim], constraints=constraints, integrality=1, bounds=(0, 1), options=settings)
        if found.x is None:
            return [], 0.0
        edges = np.cumsum([block.shape[1] for block in blocks])[:-1]
        rungs = [int(np.argmax(weights)) for weights in np.split(found.x, edges)]
        if not _extend(ladders, rungs):
            stocks = [ladder.first + rung for ladder, rung in zip(ladders, rungs, strict=True)]
            return stocks, found.mip_dual_bound / scales[aim]


def _sums(ladders: Sequence[Ladder], stocks: Sequence[int]) -> Floats:
    sums: Floats = np.sum(
        [each.wants[:, stock - each.first] for each, stock in zip(ladders, stocks, strict=True)], axis=0
    )
    return sums


def _keeps(ladders: Sequence[Ladder], stocks: Sequence[int], limits: Sequence[float]) -> bool:
    return bool((_sums(ladders, stocks) <= np.multiply(limits, 1 + 1e-13)).all())


def _are_proportional(ladders: Sequence[Ladder]) -> bool:
    return all(ladder.line.products == 1 and ladder.line.delays_product for ladder in ladders)


def _whole_prices(ladders: Sequence[Ladder]) -> tuple[Floats, float]:
    """Prices as whole numbers, so that equal costs are equal floats, and how many of them make a rouble."""
    places = max(-int(Decimal(f"{ladder.price:.12g}").normalize().as_tuple().exponent) for ladder in ladders)
    scale = 10.0 ** min(max(places, 0), 6)
    return np.array([max(round(ladder.price * scale), ladder.price > 0) for ladder in ladders], float), scale


def _gap(loss: float, bound: float) -> float:
    return float(1 - bound / loss) if bound < loss * (1 - 1e-12) else 0.0
