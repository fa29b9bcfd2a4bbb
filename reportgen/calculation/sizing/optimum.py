"""The best kit when what it loses and what it uses are sums over rows, whose ladders are measured as it goes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ...model.supply import Floats, Stocks
from .knapsack import FEW_PARTIAL_KITS, MOST_PARTIAL_KITS, Choice, best_choice
from .ladder import INSUFFICIENCY, Ladder
from .relaxation import SLACK, Options, Pricing

_MOST_RUNGS, _SLOW_RUNG = 40_000, 5
"""No more are measured, except to reach higher. A rung that takes a solution of the model counts for several."""
_PROBED_ROWS = 400
"""Probing stops when its searches have gone through so many rows in all."""
_NEAR_ENOUGH = 1e-3
"""The share of the loss that a good kit may owe to stocks that were not measured."""


@dataclass(frozen=True)
class Optimum:
    stocks: Stocks
    loss: float
    bound: float
    """No kit loses less."""

    @property
    def gap(self) -> float:
        """By what share a better kit might still beat this one; 0 when it is proven best."""
        return 1 - max(self.bound, 0) / self.loss if self.loss and self.bound < self.loss * (1 - 10 * SLACK) else 0.0


@dataclass(frozen=True)
class Problem:
    ladders: Sequence[Ladder]
    prices: Floats
    options: Callable[[Floats, Floats], Options]
    """What a row's stocks lose and use, from their costs and burdens."""
    capacities: Floats

    def rows(self) -> list[Options]:
        """A span is offered at the cost of its first stock, so none of its stocks is better than it looks."""
        pairs = zip(self.ladders, self.prices, strict=True)
        return [self.options(price * ladder.spans.first, ladder.spans.burdens) for ladder, price in pairs]

    def is_measured(self) -> NDArray[np.bool_]:
        return np.concatenate([ladder.spans.is_measured for ladder in self.ladders])

    def pricing(self) -> Pricing:
        return Pricing(self.rows(), self.capacities)


def least_cost(ladders: Sequence[Ladder], prices: Floats, forms: Floats, capacities: Floats) -> Problem:
    """Each line of `forms` weighs the burdens into a sum that has a capacity. Of equal costs, the least Σ R."""
    forms = np.vstack([np.eye(forms.shape[1])[INSUFFICIENCY], forms])
    return Problem(ladders, prices, lambda costs, each: Options(costs, forms @ each), np.append(np.inf, capacities))


def least_insufficiency(ladders: Sequence[Ladder], prices: Floats, budget: float) -> Problem:
    return Problem(ladders, prices, lambda costs, each: Options(each[INSUFFICIENCY], costs[None]), np.array([budget]))


def good_kit(problem: Problem) -> Optimum | None:
    """Quickly, with the ladders measured only where a span looks better. None when no kit is found to fit."""
    while (pricing := problem.pricing()).can_fit:
        floor, regrets = pricing.regrets()
        of_measured = np.minimum.reduceat(np.where(problem.is_measured(), regrets, np.inf), pricing.starts)
        telling = of_measured - _NEAR_ENOUGH * max(floor, 0) / len(problem.ladders)
        if _split(problem, regrets < telling.repeat(pricing.sizes)):
            continue
        if found := _among_measured(problem, pricing, FEW_PARTIAL_KITS):
            return found
        if not _split(problem, np.concatenate([each.spans.first > each.stocks[-1] for each in problem.ladders])):
            break
    return None


def best_kit(problem: Problem) -> Optimum | None:
    """Every span that might hold a better kit is measured, so that the best of measured stocks is the best of all."""
    good = good_kit(problem)
    if good is None:
        return None
    if proven := _by_probing(problem):
        return proven
    while True:
        pricing = problem.pricing()
        pricing.sharpen()
        floor, regrets = pricing.regrets()
        if not _split(problem, regrets <= good.loss - floor):
            break
    best = _among_measured(problem, pricing, MOST_PARTIAL_KITS) or good
    return best if best.loss <= good.loss else Optimum(good.stocks, good.loss, best.bound)


def _by_probing(problem: Problem) -> Optimum | None:
    """Where rows are few and slow to measure, it is quicker to measure only the spans that the best choice takes."""
    ladders = problem.ladders
    for _ in range(_PROBED_ROWS // len(ladders) if any(ladder.is_slow for ladder in ladders) else 0):
        choice = _choice(problem, problem.rows(), MOST_PARTIAL_KITS // 30)
        if choice is None or choice.bound < choice.loss:
            break
        picked = list(zip(ladders, choice.picks, strict=True))
        if all(each.spans.is_measured[at] for each, at in picked):
            return Optimum(np.array([each.stocks[at] for each, at in picked]), choice.loss, choice.loss)
        _split(problem, np.concatenate([np.arange(len(each.spans.first)) == at for each, at in picked]))
    return None


def _among_measured(problem: Problem, pricing: Pricing, most: int) -> Optimum | None:
    counts = [len(ladder.stocks) for ladder in problem.ladders]
    rows = [Options(row.loss[:count], row.use[:, :count]) for row, count in zip(problem.rows(), counts, strict=True)]
    choice = _choice(problem, rows, most)
    if choice is None:
        return None
    stocks = np.array([ladder.stocks[at] for ladder, at in zip(problem.ladders, choice.picks, strict=True)])
    floor, regrets = pricing.regrets()
    unmeasured = regrets[~problem.is_measured()]
    return Optimum(stocks, choice.loss, min(choice.bound, floor + unmeasured.min(initial=np.inf)))


def _choice(problem: Problem, rows: Sequence[Options], most: int) -> Choice | None:
    order = np.argsort(-problem.prices, kind="stable")
    choice = best_choice([rows[at] for at in order], problem.capacities, most)
    return choice and replace(choice, picks=[choice.picks[at] for at in order.argsort()])


def _split(problem: Problem, is_wanted: NDArray[np.bool_]) -> bool:
    """Measure within the wanted spans. False when there was nothing to measure, or no more may be."""
    ladders, has_split = problem.ladders, False
    left = _MOST_RUNGS - sum(map(_effort, ladders))
    owners = np.repeat(np.arange(len(ladders)), [len(ladder.spans.first) for ladder in ladders])
    firsts, wanted = np.concatenate([each.spans.first for each in ladders]), is_wanted & ~problem.is_measured()
    for number in np.unique(owners[wanted]):
        ladder, own = ladders[number], firsts[wanted & (owners == number)]
        if len(own := own if left > 0 else own[own > ladder.stocks[-1]]):
            left += _effort(ladder)
            ladder.split(own)
            left, has_split = left - _effort(ladder), True
    return has_split


def _effort(ladder: Ladder) -> int:
    return len(ladder.stocks) * (_SLOW_RUNG if ladder.is_slow else 1)
