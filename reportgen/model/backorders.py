"""A unit that waits for a spare is a hole: its member runs short of it for weeks, while repairs take hours."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .definition import Member, Stock, TooTangled
from .queue import queue_law
from .supply import Floats

_MOST_ENTRIES = 3e7


class Source(NamedTuple):
    """A stock that can run out, and the rate at which one powered unit draws on it."""

    stock: Stock
    rate: float

    def law(self, points: int) -> Floats:
        assert self.stock.count is not None
        return queue_law(self.stock.supply, self.stock.count, points)

    def share(self, units: int) -> float:
        """The chance that a demand on the stock comes from so many units."""
        return min(units * self.rate / self.stock.rate, 1.0)


def sources_of(member: Member, stocks: Sequence[Stock]) -> tuple[Source, ...]:
    drawn = (Source(stocks[draw.stock], draw.rate) for draw in member.draws)
    return tuple(source for source in drawn if source.stock.count is not None)


def holes_of(member: Member, sources: Sequence[Source], points: int) -> Floats:
    """The chance of 0, 1, … holes at each phase. They stop at the member's depth, or at the most there can be."""
    most = member.depth
    if most > 1:
        most = min(most, sum(_longest_queue(source, points) for source in sources))
    chances = np.eye(1, most + 1)
    for source in sources:
        shares = tuple(source.share(member.powered(holes)) for holes in range(most))
        if _longest_queue(source, points) * (most + 1) ** 2 > _MOST_ENTRIES:
            raise TooTangled(member.name)
        chances = (chances[:, None] @ _transition(source, shares, points))[:, 0]
    return chances


def any_hole(source: Source, units: int, points: int) -> Floats:
    """The chance, at each phase, that one of so many units waits for this stock."""
    return _transition(source, (source.share(units),), points)[:, 0, 1]


def last_spare_chance(sources: Sequence[Source], failures: int) -> float:
    """A bound on the chance that so many failures in quick succession do not all find a spare."""
    chance = 0.0
    for source in sources:
        assert source.stock.count is not None
        supply = source.stock.supply
        chance += supply.beyond(supply.shelf(source.stock.count) - failures)
    return min(chance, 1.0)


@lru_cache(maxsize=8192)
def _longest_queue(source: Source, points: int) -> int:
    return int(source.law(points).shape[1]) - 1


@lru_cache(maxsize=8192)
def _transition(source: Source, shares: tuple[float, ...], points: int) -> Floats:
    """From h holes to more, at each phase, when each waiting demand makes one more with the chance `shares[h]`."""
    law, one = source.law(points), np.diag([*(1 - share for share in shares), 1.0]) + np.diag(shares, 1)
    powers = np.eye(len(one))[None]
    while len(powers) < law.shape[1]:
        powers = np.concatenate([powers, powers[: law.shape[1] - len(powers)] @ (powers[-1] @ one)])
    return np.tensordot(law, powers, 1)
