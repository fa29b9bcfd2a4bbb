"""A chain of single units that stops for each repair: one demand waits at most, so waits simply add up."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ..terms import Strategy
from .backorders import Source, any_hole
from .definition import Member, Stock, Structure
from .queue import MOST_WAITING_SHARE, chain_queue, phases


def demands_of(structure: Structure, members: Sequence[Member], with_strays: bool) -> dict[int, float]:
    """The rate at which these members draw on each stock, by its number."""
    rates: defaultdict[int, float] = defaultdict(float)
    for member in members:
        for draw in member.draws:
            rates[draw.stock] += member.powered() * draw.rate
    for number, stock in enumerate(structure.stocks if with_strays else ()):
        if stock.stray_rate:
            rates[number] += stock.stray_rate
    return dict(sorted(rates.items()))


def is_chain(structure: Structure, members: Sequence[Member], with_strays: bool) -> bool:
    """Whether nobody else can ask for these members' spares while one of them waits."""
    if structure.stopping and structure.products == 1:
        whole = [structure.named[name] for name in structure.series]
        if all(isinstance(each, Member) and each.depth == 1 for each in whole):
            return True
    demands = demands_of(structure, members, with_strays)
    are_own = all(rate >= structure.stocks[number].rate * (1 - 1e-9) for number, rate in demands.items())
    return len(members) == 1 and members[0].count == 1 and are_own


def waiting_odds(sources: Sequence[Source], points: int) -> float:
    """Hours of waiting for each hour of work.

    Periodic stocks that are often short leave so little of a period for work that the sum flatters. There the time
    until the first of them runs out is averaged directly, and the worse of the two figures stands.
    """
    periodic = [each for each in sources if each.stock.supply.strategy is Strategy.PERIODIC]
    whole, summed = (math.fsum(each.rate * short_wait(each.stock) for each in some) for some in (sources, periodic))
    if summed <= MOST_WAITING_SHARE:
        return whole
    working = np.prod([1 - any_hole(each, 1, points) for each in periodic], axis=0) @ phases(points)[1]
    return whole + max(1 / float(working) - 1 - summed, 0.0)


@lru_cache(maxsize=8192)
def short_wait(stock: Stock) -> float:
    return float(chain_queue(stock.supply, np.array([stock.count]))[0]) / stock.rate
