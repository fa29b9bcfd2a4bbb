"""The cheapest kit with which the product's model meets the goals."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ...model.supply import Floats, Stocks
from ...workbook.schema import MOST_STOCK, Requirement
from ..model import Model
from .goals import OF_THE_KIT, is_met
from .ladder import Ladder, least_that
from .limits import Sums
from .optimum import Optimum, best_kit, good_kit, least_cost
from .proof import least_possible_cost
from .trials import Trials

_CORRECTIONS, _MOST_CORRECTIONS = 5, 16
"""So many are made when a fit kit is known, and so many when none is."""


def cheapest(
    model: Model, goals: Sequence[Requirement], free: Sequence[int], least: Sequence[int], prices: Floats
) -> Optimum | None:
    """The stocks of the `free` rows, which `model` has at hand. None when no kit is found.

    Every fit kit keeps within the sure limits, so the cheapest within them is the answer if it is fit. Otherwise a fit
    kit is sought by the likely limits, and the bound on the cost is raised towards it.
    """
    of_rows = [goal for goal in goals if goal.indicator in OF_THE_KIT and goal.subject]
    goals = [goal for goal in goals if goal not in of_rows]
    least = [_least_for_row(model, of_rows, row, first) for row, first in zip(free, least, strict=True)]
    trials = Trials(model, goals, free, prices)
    if trials.meets(np.array(least)):
        return Optimum(np.array(least), trials.cost, trials.cost)

    sums = Sums(model, goals, free, least)
    poorest = trials.model(np.array([ladder.first for ladder in sums.ladders]))
    relaxed = least_cost(sums.ladders, prices, *sums.sure(poorest))
    found = best_kit(relaxed)
    if found and trials.meets(found.stocks):
        return found

    _correct(trials, sums)
    if trials.best is None:
        _stock_up(trials, sums.ladders)
    if trials.best is not None:
        _trim(trials, sums.ladders)
    bound = least_possible_cost(trials, relaxed)
    return None if trials.best is None else Optimum(trials.best, trials.cost, max(bound, found.bound if found else 0))


def _least_for_row(model: Model, goals: Sequence[Requirement], row: int, first: int) -> int:
    own = [goal for goal in goals if goal.subject == model.lines[row].row.name]

    def suits(stock: int) -> bool:
        stocked = model.with_stocks([stock if at == row else each for at, each in enumerate(model.stocks)])
        return all(is_met(goal, stocked) for goal in own)

    return least_that(suits, first) if own else first


def _correct(trials: Trials, sums: Sums) -> None:
    """Take the best kit by the likely limits, move each capacity by what the model says of that kit, and repeat."""
    forms, stated = sums.likely()
    capacities, seen, misses = stated, set(), 0
    for number in range(_MOST_CORRECTIONS):
        found = good_kit(least_cost(sums.ladders, trials.prices, forms, capacities))
        if found is None:
            return
        kit = found.stocks
        is_fit = trials.meets(kit)
        if trials.best is not None and (number >= _CORRECTIONS or kit.tobytes() in seen) and (is_fit or misses > 2):
            return
        seen.add(kit.tobytes())
        misses = 0 if is_fit else misses + 1
        used = forms @ sum(ladder.at(stock) for ladder, stock in zip(sums.ladders, kit, strict=True))
        excess = sums.excess(trials.model(kit))
        real = stated + excess
        is_scaled = (used > 0) & (real > 0) & (stated > 0)
        moved = np.where(is_scaled, used * stated / np.where(is_scaled, real, 1), used - excess)
        margin = min(0.001 * 4**misses, 0.5) * abs(moved)
        capacities = np.where(excess > 0, moved - margin, moved if is_fit else capacities)


def _stock_up(trials: Trials, ladders: Sequence[Ladder]) -> None:
    """Where the sums mislead: make every row's R ever smaller, up to the richest kit."""
    for most in 0.25 ** np.arange(1, 21):
        kit = [least_that(partial(_is_within, ladder, most), ladder.first) for ladder in ladders]
        if trials.meets(np.array(kit)):
            return
    trials.meets(np.full(len(ladders), MOST_STOCK))


def _is_within(ladder: Ladder, most: float, stock: int) -> bool:
    return bool(ladder.supply.insufficiency(np.array([stock]))[0] <= most)


def _trim(trials: Trials, ladders: Sequence[Ladder]) -> None:
    """Take out what the best kit can do without, dearest first."""
    for row in np.argsort(-trials.prices, kind="stable"):
        assert trials.best is not None
        kit: Stocks = trials.best.copy()
        top = int(kit[row])

        def is_too_many(taken: int, kit: Stocks = kit, row: int = row, top: int = top) -> bool:
            kit[row] = top - taken
            return trials.left <= 0 or not trials.meets(kit)

        least_that(is_too_many, 1, top - ladders[row].first + 1)
