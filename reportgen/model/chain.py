"""A series of single units that stops for each repair. At most one demand waits, so the waits simply add up."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ..terms import Strategy
from .backorders import Demand, chance_of_waiting
from .definition import Stock, Structure
from .queue import RARE_WAITING_SHARE, chain_queue, phases


def demands_of(structure: Structure, subject: str) -> dict[int, float]:
    """The rate at which a block, or with no name the product, draws on each stock, by the stock's number."""
    rates: defaultdict[int, float] = defaultdict(float)
    names = structure.names_of(subject)
    counts = structure.multiplicities(names)
    for member in structure.members_of(names):
        for draw in member.draws:
            rates[draw.stock] += counts[member.name] * member.powered() * draw.rate
    for number, stock in enumerate(() if subject else structure.stocks):
        if stock.stray_rate:
            rates[number] += stock.stray_rate
    return dict(sorted(rates.items()))


def is_chain(structure: Structure, subject: str) -> bool:
    """Whether every failure is noticed and stops the subject, and nobody else asks for its spares while it waits."""
    names = structure.names_of(subject)
    members = structure.members_of(names)
    if structure.is_redundant(names) or any(member.hidden for member in members):
        return False
    if not subject and structure.stopping and structure.products == 1:
        return True
    demands = demands_of(structure, subject)
    are_own = all(rate >= structure.stocks[number].rate * (1 - 1e-9) for number, rate in demands.items())
    return len(members) == 1 == members[0].count * structure.multiplicities(names)[members[0].name] and are_own


def waiting_odds(demands: Sequence[Demand], repair: float, points: int) -> tuple[float, float]:
    """The most and the least hours of waiting for each hour of work, in a chain that a failure stops for `repair`.

    The sum over the stocks is right while they are seldom short. Otherwise the time until the first of the periodic
    stocks runs out is also averaged directly. The two differ because the stocks may be refilled at different moments.
    """
    periodic = [each for each in demands if each.stock.supply.strategy is Strategy.PERIODIC]
    whole, summed = (math.fsum(each.rate * short_wait(each.stock) for each in some) for some in (demands, periodic))
    sure = math.fsum(each.rate * short_wait(each.stock) / _excess(each, repair) for each in demands)
    if summed <= RARE_WAITING_SHARE or len(periodic) == 1:
        return whole, sure
    working = np.prod([1 - chance_of_waiting(each, 1, points) for each in periodic], axis=0) @ phases(points)[1]
    direct = whole + 1 / float(working) - 1 - summed
    return max(whole, direct), min(whole, direct) * sure / whole


def _excess(demand: Demand, repair: float) -> float:
    """How many times `short_wait` may overstate the wait.

    Under a level with the least stock that it allows, the demand that finds no spare places a second order, and the
    earlier of two deliveries halves the wait.
    """
    supply = demand.stock.supply
    has_two_orders = supply.strategy is Strategy.LEVEL and (demand.stock.count or 0) <= 2 * supply.level + 1
    return demand.excess_of_steady_flow(1, repair) * (2 if has_two_orders else 1)


@lru_cache(maxsize=8192)
def short_wait(stock: Stock) -> float:
    """The mean hours that one demand of a chain waits for this stock."""
    return float(chain_queue(stock.supply, np.array([stock.count]))[0]) / stock.rate
