"""A service means that is down stops nothing, but stalls every repair. What that adds is a bound."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from ..terms import Strategy
from .backorders import any_hole, holes_of, sources_of
from .definition import Means, Structure
from .queue import phases
from .state import State
from .supply import Floats

_POINTS = 24


@dataclass(frozen=True, eq=False)
class Stall:
    means: str
    stock: int | None
    """The stock that it waits for; None for its own repair."""
    by_phase: Floats
    share: float
    length: float
    """The most that it lasts or, when exponential, its mean."""
    is_exponential: bool
    repair: float = 0.0
    """Follows the wait with no break, so it makes the wait older."""
    period: float = 0.0
    """Of the refills that `by_phase` runs over; 0 when the phase does not matter."""

    @property
    def ages(self) -> tuple[Floats, Floats]:
        """How long it has lasted at a random moment within it: points and their weights."""
        shares, weights = _laguerre() if self.is_exponential else phases(_POINTS)
        return shares * self.length + self.repair, weights


def own_repairs(structure: Structure) -> list[Stall]:
    return [Stall(each.member.name, None, np.ones(1), each.down, each.outage, True) for each in structure.means]


def shortages(structure: Structure, points: int) -> list[Stall]:
    return [stall for means in structure.means for stall in _shortages(means, structure, points)]


def held_up(stall: Stall, rate: float) -> float:
    """The share of time taken by outages that would have come anyway, at `rate`, and now wait for the stall to end."""
    ages, weights = stall.ages
    return stall.share * float(weights @ -np.expm1(-rate * ages))


def worn_down(stall: Stall, unrepaired: Callable[[Floats], State]) -> tuple[float, float]:
    """The share of time taken by outages that come only because the reserve is not restored, and their rate."""
    ages, weights = stall.ages
    up, down, density = np.broadcast_arrays(*unrepaired(np.append(0.0, ages)))
    first_rate, failed = density[0] / up[0], (down[1:] - down[0]) / up[0]
    more_down, more_often = failed + np.expm1(-first_rate * ages), (density[1:] - first_rate * up[1:]) / up[0]
    # A stall brings one outage at most. Once that is all but certain, shorter stalls bring more of them in an hour.
    by_length = np.cumsum(weights * more_often) / np.cumsum(weights)
    rate = by_length[-1] if stall.is_exponential else by_length.max()
    return stall.share * max(float(weights @ more_down), 0.0), stall.share * max(float(rate), 0.0)


def _shortages(means: Means, structure: Structure, points: int) -> Iterator[Stall]:
    """The time that a means is short of spares, split among its stocks as often as each of them is short."""
    member, weights = means.member, phases(points)[1]
    sources = sources_of(member, structure.stocks)
    holes = holes_of(member, sources, points)
    if holes.shape[1] <= member.depth:
        return
    down = np.broadcast_to(holes[:, -1], weights.shape)
    blame = [float((weights * any_hole(source, member.powered(), points)).sum()) for source in sources]
    numbers = [draw.stock for draw in member.draws if structure.stocks[draw.stock].count is not None]
    for number, (stock, _), part in zip(numbers, sources, blame, strict=True):
        if part and down.any():
            strategy = stock.supply.strategy
            length = stock.period * (stock.supply.emergency_ratio if strategy is Strategy.EMERGENCY else 1)
            share = float(weights @ down) * part / sum(blame)
            period = stock.period if stock.supply.has_phase else 0.0
            yield Stall(member.name, number, down, share, length, strategy is Strategy.LEVEL, means.outage, period)


@cache
def _laguerre() -> tuple[Floats, Floats]:
    return np.polynomial.laguerre.laggauss(_POINTS)
