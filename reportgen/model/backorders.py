"""How many units of a member are missing: they wait for a spare, or have failed unnoticed and wait for a check.

Either wait lasts weeks while a repair takes hours, so this distribution is found first, and repairs are solved given
it.
"""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..terms import Strategy
from .definition import Member, Stock, TooTangled
from .queue import poisson, queue_law
from .supply import Floats, Supply

_MOST_ENTRIES = 3e7


class Demand(NamedTuple):
    """A stock that can run out, and the rate at which one powered unit draws on it."""

    stock: Stock
    rate: float
    number: int | None = None
    """The stock's number in the kit."""

    def law(self, points: int) -> Floats:
        """P(B = b) for the stock's backorders, b = 0, 1, …; a row for each phase."""
        assert self.stock.count is not None
        return queue_law(self.stock.supply, self.stock.count, points)

    def share(self, units: int) -> float:
        """The chance that a demand on the stock comes from so many units."""
        return min(units * self.rate / self.stock.rate, 1.0)

    def excess_of_steady_flow(self, backorders: int, pause: float, common_cause: float = 0.0) -> float:
        """An estimate of how many times the law overstates the chance of so many backorders.

        The law takes a steady flow of demands. In truth a common cause asks for no spare, and the flow stops for a
        `pause` after each demand, while the unit is repaired. Pauses matter where a whole period's demands add up.
        """
        count, mean = self.stock.count or 0, self.stock.supply.demand
        paused = (count + backorders - 1) * pause / self.stock.period if self.stock.supply.has_phase else 0.0
        steepness = min(max(count - mean, 0) + backorders + 1 + math.sqrt(mean), 20)
        return float(((1 + min(paused, 1)) / max(1 - common_cause, 0.01)) ** steepness)


def demands_on(member: Member, stocks: Sequence[Stock]) -> tuple[Demand, ...]:
    """The member's demands on those of the stocks that can run out."""
    drawn = (Demand(stocks[draw.stock], draw.rate, draw.stock) for draw in member.draws)
    return tuple(each for each in drawn if each.stock.count is not None)


def missing_units(
    member: Member, demands: Sequence[Demand], points: int, backlogs: Mapping[int, Floats] | None = None
) -> Floats:
    """The chances that 0, 1, … units are missing, a row for each phase. The last column holds all greater numbers.

    `backlogs` gives, for some stocks, the mean of a Poisson number of backorders to take in place of the stock's own
    distribution; see `common_stocks`.
    """
    demands, most = (*demands, *_checks(member)), member.depth
    if most > 1:
        most = min(most, sum(_longest_queue(each, points) for each in demands))
    chances = np.eye(1, most + 1)
    for each in demands:
        shares, longest = (
            tuple(each.share(member.powered(missing)) for missing in range(most)),
            _longest_queue(each, points),
        )
        if longest * (most + 1) ** 2 > _MOST_ENTRIES:
            raise TooTangled(member.name)
        if backlogs and each.number is not None and each.number in backlogs:
            law = poisson(np.arange(longest + 1.0), backlogs[each.number][..., None])
            law[..., -1] += np.where(backlogs[each.number] > longest / 3, np.maximum(1 - law.sum(axis=-1), 0), 0)
            transition = _transition_under(law, shares)
        else:
            transition = _transition(each, shares, points)
        chances = (chances[..., None, :] @ transition)[..., 0, :]
    return chances


def chance_of_waiting(demand: Demand, units: int, points: int) -> Floats:
    """The chance, at each phase, that one of so many units waits for this stock."""
    return _transition(demand, (demand.share(units),), points)[:, 0, 1]


def few_spares_chance(stocks: Sequence[Stock], spares: int) -> float:
    """An upper bound on the chance that a failure finds no more than so many spares on one of these shelves."""
    return min(sum(each.supply.chance_of_at_most(spares, each.count or 0) for each in stocks), 1.0)


def lone_repair_chance(member: Member, demand: Demand, time: float) -> float:
    """A lower bound on the chance that a failure takes the last spare, and none comes during its repair of `time`."""
    supply, count = demand.stock.supply, demand.stock.count
    if supply.strategy is not Strategy.CONTINUOUS or not count:
        return 0.0
    all_draw_on_it = min(demand.rate / member.rate, 1.0) ** member.depth
    is_last = float(supply.exactly(np.array([count - 1]))[0])
    return all_draw_on_it * is_last / (1 + (count + member.depth - 1) * time / demand.stock.period)


def _checks(member: Member) -> list[Demand]:
    """The member's hidden failures, written as demands.

    A hidden failure waits for its check just as a demand on an empty shelf waits for a periodic refill.
    """
    rates = ((each.share * member.own_rate, each.period) for each in member.hidden)
    return [
        Demand(Stock(Supply(member.count * rate * period, Strategy.PERIODIC), period, 0), rate)
        for rate, period in rates
        if rate
    ]


@lru_cache(maxsize=8192)
def _longest_queue(demand: Demand, points: int) -> int:
    return int(demand.law(points).shape[1]) - 1


@lru_cache(maxsize=8192)
def _transition(demand: Demand, shares: tuple[float, ...], points: int) -> Floats:
    return _transition_under(demand.law(points), shares)


def _transition_under(law: Floats, shares: tuple[float, ...]) -> Floats:
    """The matrix of chances of going from h missing units to any number, when the backorders have this `law`.

    With h units missing, each backorder falls on one more of them with the chance `shares[h]`.
    """
    one = np.diag([*(1 - share for share in shares), 1.0]) + np.diag(shares, 1)
    powers = np.eye(len(one))[None]
    while len(powers) < law.shape[-1]:
        powers = np.concatenate([powers, powers[: law.shape[-1] - len(powers)] @ (powers[-1] @ one)])
    return np.tensordot(law, powers, 1)
