"""The distribution of B, the number of backorders on one row of the kit. No source prints these formulas.

Demand is taken to go on at its full rate while units wait, which errs against the product. U and R are those of
`Supply`.
"""

import math
from functools import cache, lru_cache

import numpy as np

from ..special_functions import gammainc, gammaln, xlogy
from ..terms import Strategy
from .supply import Floats, Stocks, Supply

MOST_WAITING_SHARE = 0.1
"""Up to this U, hardly ever do two demands of a stopped product wait at once."""
RARE_WAITING_SHARE = 0.02
"""Up to this U, the conventional R = −ln(1 − U) is within 1 % of the hours that a chain waits for each hour of work."""
_FAR = 40
"""How many terms of a distribution are kept beyond its bulk. The rest is too small to change a float."""


@cache
def phases(points: int) -> tuple[Floats, Floats]:
    """Gauss's points in (0, 1) and their weights: the shares of a refill period that have gone by."""
    nodes, weights = np.polynomial.legendre.leggauss(points)
    return (nodes + 1) / 2, weights / 2


@lru_cache(maxsize=256)
def queue_law(supply: Supply, stock: int, points: int) -> Floats:
    """P(B = b) for b = 0, 1, …; a row for each phase, or a single row where the phase does not matter.

    >>> queue_law(Supply(0.5, Strategy.CONTINUOUS), 1, 24)[0, :3].round(5).tolist()
    [0.9098, 0.07582, 0.01264]
    """
    match supply.strategy:
        case Strategy.PERIODIC:
            waiting = _overflow(supply.demand * phases(points)[0], stock)
        case Strategy.CONTINUOUS:
            waiting = _overflow(np.array([supply.demand]), stock)
        case Strategy.EMERGENCY:
            waiting = _during_deliveries(supply, stock, points)
        case Strategy.LEVEL:
            waiting = _below_level(supply, stock)
    some = waiting.sum(axis=1, keepdims=True)
    return np.hstack([np.maximum(1 - some, 0), waiting / np.maximum(some, 1)])


def real_queue(supply: Supply, stocks: Stocks, is_shared: bool) -> Floats:
    """The mean wait of a demand times the rate of demands, at each of `stocks`. As a rule this is E B.

    A lone product that a periodic shortage has stopped asks for nothing more, so its demands come early in the period
    and wait longer than E B tells.
    """
    queue = _mean_queue(supply, stocks)
    if is_shared or supply.strategy is not Strategy.PERIODIC:
        return queue
    share = supply.waiting_share(stocks)
    return np.where(share > MOST_WAITING_SHARE, np.maximum(queue, share / (1 - share)), queue)


def chain_queue(supply: Supply, stocks: Stocks) -> Floats:
    """The hours that a chain of single units waits for each hour of work: U/(1 − U), or R while U is small."""
    share = np.minimum(supply.waiting_share(stocks), 1.0)
    with np.errstate(divide="ignore"):
        return np.where(share > RARE_WAITING_SHARE, share / (1 - share), supply.insufficiency(stocks))


def overlap(supply: Supply, stock: int) -> float:
    """The most by which the mean of `queue_law` can exceed the mean queue, as a ratio.

    It is 1 except under a level, where the two are separate bounds.
    """
    return -1 / math.expm1((supply.level - stock) * math.log1p(1 / supply.demand)) if supply.is_bounded else 1.0


def _mean_queue(supply: Supply, stocks: Stocks) -> Floats:
    """E B at each stock, over the whole period."""
    a = supply.demand
    match supply.strategy:
        case Strategy.PERIODIC:
            return supply.accumulated_excess(stocks) / a
        case Strategy.CONTINUOUS:
            return supply.excess(stocks)
        case Strategy.EMERGENCY:
            return supply.waiting_share(stocks) * (1 + a * supply.emergency_ratio / 2)
        case Strategy.LEVEL:
            return a * _outrun(supply, stocks)


def poisson(counts: Floats, means: Floats) -> Floats:
    return np.asarray(np.exp(xlogy(counts, means) - means - gammaln(counts + 1)))


def _reach(mean: float) -> int:
    """A count that a Poisson number with this mean hardly ever exceeds."""
    return math.ceil(mean + 9 * math.sqrt(mean))


def _overflow(means: Floats, stock: int) -> Floats:
    """P(B = b) for b = 1, 2, …, where B is a Poisson demand less the stock; a row for each of `means`."""
    mean = float(means.max())
    length = max(_reach(mean) - stock, _reach(mean) - int(mean)) + _FAR
    return poisson(stock + np.arange(1.0, length), means[:, None])


def empty_shelf(supply: Supply, stock: int, points: int) -> Floats:
    """With emergency deliveries: the chance at each phase that the next demand finds the shelf empty."""
    shares, weights = phases(points)
    a = supply.demand
    empty = poisson(np.arange(stock, max(_reach(a), stock) + _FAR, stock + 1.0), a * shares[:, None]).sum(axis=1)
    if mean := weights @ empty:  # the points can miss narrow peaks, whose area is known
        empty *= supply.deliveries(np.array([stock]))[0] / a / mean
    return np.asarray(empty)


def _during_deliveries(supply: Supply, stock: int, points: int) -> Floats:
    """P(B = b) for b = 1, 2, … with emergency deliveries; a row for each phase.

    Every (n + 1)th demand finds the shelf empty and calls a delivery, and later demands wait for the same delivery.
    """
    during = supply.demand * supply.emergency_ratio
    return np.outer(empty_shelf(supply, stock, points), gammainc(np.arange(1, _reach(during) + _FAR), during))


def _below_level(supply: Supply, stock: int) -> Floats:
    """P(B = b) for b = 1, 2, … when n − m parts are ordered at the level m and take an exponential time to come.

    One demand in n − m places an order, and m + 1 + b more come before it with the chance g^(m + 1 + b), where g = a/(1
    + a). Their product is taken as P(B = b) given B ≤ b, which is how often a working group that b + 1 failures bring
    down has no reserve left. It is exact while one order is out at a time, and a bound when orders overlap. A bound on
    P(B ≥ b) alone would not do: it can make outages fewer and longer, and so flatter the time between them.
    """
    a = supply.demand
    counts = np.arange(1, math.ceil(_FAR * (1 + a)))
    on_the_brink = (a / (1 + a)) ** (supply.level + 1 + counts) / (stock - supply.level)
    at_most = np.cumprod(np.append(1.0, 1 - on_the_brink[:0:-1]))[::-1]
    return np.asarray(on_the_brink * at_most)[None]


def _outrun(supply: Supply, stocks: Stocks) -> Floats:
    """Under a level: the chance that the demands of one exponential delivery time reach the stock plus orders.

    Beyond that point they are geometric, with the mean a. No credit is taken for a later order that comes first: the
    demands that would call for it are not made by units that already wait. So the wait that follows is a bound.
    """
    batches, log_ratio = stocks - supply.level, -math.log1p(1 / supply.demand)
    summed = -np.expm1(batches * log_ratio) * (1 + supply.demand)
    return np.asarray(math.exp((supply.level + 1) * log_ratio) * summed / batches)
