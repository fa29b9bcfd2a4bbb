"""Repair blocking: a service means that is down does not stop the product, but no repair goes on meanwhile."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from ..terms import Strategy
from .backorders import chance_of_waiting, demands_on, missing_units
from .definition import Means, Structure
from .members import solve_member
from .queue import phases
from .state import State
from .supply import Floats

_POINTS = 24


@dataclass(frozen=True, eq=False)
class Blocking:
    """One cause for which a service means is down, and so repairs stand still, a `share` of the time."""

    means: str
    stock: int | None
    """The stock that the means waits for; None for its own repair."""
    by_phase: Floats
    """Proportional to the chance that the means is down at each phase."""
    share: float
    length: float
    """The most hours that it lasts or, when it is exponential, its mean length."""
    is_exponential: bool
    repair: float = 0.0
    """The hours of the means' repair, which follows its wait for a spare and lengthens the blocking."""
    period: float = 0.0
    """The refill period that `by_phase` runs over; 0 when the phase does not matter."""
    lasts_until_refill: bool = False

    @property
    def ages(self) -> tuple[Floats, Floats]:
        """How many hours it has lasted at a random moment within it: quadrature points and their weights."""
        shares, weights = _laguerre() if self.is_exponential else phases(_POINTS)
        if self.lasts_until_refill:  # it reaches an age only if it began at least so long before the refill
            shares, weights = phases(len(self.by_phase))
            weights = weights * self.by_phase[::-1] / (weights @ self.by_phase)
        return shares * self.length + self.repair, weights


def own_repair(means: Means, delay: float) -> Blocking:
    """The blocking while the means is under repair, by the worse of its rate and its typed availability."""
    member = means.member
    _, down, outages = (float(each[0]) for each in solve_member(member, (), delay, 1).state())
    share, length = down, down / outages if member.has_reserve else member.repair + delay
    if (typed := 1 - means.typed_availability**member.count) > down:
        share, length = typed, member.repair
    return Blocking(member.name, None, np.ones(1), share, length, True)


def shortages(means: Means, structure: Structure, points: int) -> Iterator[Blocking]:
    """The blockings while the means waits for spares: one for each of its stocks, in proportion to its shortages."""
    member, weights = means.member, phases(points)[1]
    demands = demands_on(member, structure.stocks)
    missing = missing_units(member, demands, points)
    if missing.shape[1] <= member.depth:
        return
    down, repair = np.broadcast_to(missing[:, -1], weights.shape), own_repair(means, structure.delay).length
    blame = [float((weights * chance_of_waiting(each, member.powered(), points)).sum()) for each in demands]
    are_periodic = all(each.stock.supply.strategy is Strategy.PERIODIC for each in demands)
    for (stock, _, number), part in zip(demands, blame, strict=True):
        if part and down.any():
            strategy = stock.supply.strategy
            length = stock.period * (stock.supply.emergency_ratio if strategy is Strategy.EMERGENCY else 1)
            share = float(weights @ down) * part / sum(blame)
            period = stock.period if stock.supply.has_phase else 0.0
            is_exponential = strategy is Strategy.LEVEL
            yield Blocking(member.name, number, down, share, length, is_exponential, repair, period, are_periodic)


def held_up(blocking: Blocking, rate: float) -> float:
    """The share of time taken by outages that would have come anyway, at `rate`, and now wait for the means."""
    ages, weights = blocking.ages
    return blocking.share * float(weights @ -np.expm1(-rate * ages))


def worn_down(blocking: Blocking, unrepaired: Callable[[Floats], State]) -> tuple[float, float]:
    """The share of time taken by outages that come only because the reserve is not restored, and their rate.

    `unrepaired` gives the subject's state at so many hours after its repairs have stopped.
    """
    ages, weights = blocking.ages
    up, down, density = np.broadcast_arrays(*unrepaired(np.append(0.0, ages)))
    first_rate, failed = density[0] / up[0], (down[1:] - down[0]) / up[0]
    more_down, more_often = failed + np.expm1(-first_rate * ages), (density[1:] - first_rate * up[1:]) / up[0]
    # One blocking brings one outage at most. Once that is all but certain, shorter ones bring more of them in an hour.
    by_length = np.cumsum(weights * more_often) / np.cumsum(weights)
    rate = by_length[-1] if blocking.is_exponential else by_length.max()
    return blocking.share * max(float(weights @ more_down), 0.0), blocking.share * max(float(rate), 0.0)


@cache
def _laguerre() -> tuple[Floats, Floats]:
    return np.polynomial.laguerre.laggauss(_POINTS)
