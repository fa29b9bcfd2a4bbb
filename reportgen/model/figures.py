"""The long-run indicators of something that is repaired: the product, a node, a group or a unit."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np

from .estimate import Estimate
from .queue import phases
from .supply import Floats


class Harm(StrEnum):
    """A cause of downtime that is known only by a bound, and is added to the solution for the members."""

    STRAY_STOCK = "stray-stock"
    SERVICE_REPAIR = "service-repair"
    SERVICE_SHORTAGE = "service-shortage"


@dataclass(frozen=True)
class Addition:
    """An upper bound on what one cause adds to the share of time down and to the outages in an hour."""

    cause: Harm
    stock: int | None
    means: str
    down: float
    rate: float


@dataclass(frozen=True, eq=False)
class Cycle:
    """How the rate of outages varies over a refill or check period. `rates` has its value at each phase."""

    period: float
    rates: Floats
    mean: float
    """The long-run rate of outages that `rates` are compared with."""

    def surplus(self, times: Floats) -> Floats:
        """How many more outages than the long-run rate gives are expected in each of `times` before a period ends."""
        average, integral = self._series
        start = 1 - 2 * (times / self.period % 1)
        last_stretch = -self.period / 2 * np.polynomial.legendre.legval(start, integral)
        return np.asarray(np.maximum(times * (average - self.mean) + last_stretch, 0))

    @cached_property
    def _series(self) -> tuple[float, Floats]:
        """The mean of the rates, and the Legendre series of the integral of their deviation from it."""
        shares, weights = phases(len(self.rates))
        orders = np.arange(len(shares))
        terms = (2 * orders + 1) * (weights * self.rates @ np.polynomial.legendre.legvander(2 * shares - 1, orders[-1]))
        return float(terms[0]), np.polynomial.legendre.legint(np.append(0.0, terms[1:]), lbnd=1)


@dataclass(frozen=True)
class Point:
    """One consistent set of long-run figures. All others follow from the rate of outages and their mean length."""

    rate: float
    """Outages for each hour of work."""
    outage: float
    """The mean length of an outage, in hours."""
    cycle: Cycle | None = None

    @property
    def odds(self) -> float:
        """Hours down for each hour of work."""
        return self.rate * self.outage

    @property
    def up(self) -> float:
        return 1 / (1 + self.odds)

    @property
    def down(self) -> float:
        return self.odds / (1 + self.odds)

    def outages_within(self, times: Floats) -> Floats:
        """The mean number of outages in each of `times`, taken just before a refill or a check if there is one."""
        return self.rate * times + (self.cycle.surplus(times) if self.cycle else 0)

    def surplus_within(self, time: float) -> float:
        """How many more outages than the long-run rate gives come in so many hours before a refill or a check."""
        return float(self.cycle.surplus(np.array([time]))[0]) if self.cycle else 0.0

    def scaled(self, odds: float, rate: float) -> "Point":
        """With other odds and another rate; the cycle keeps its shape."""
        ratio, cycle = rate / self.rate, self.cycle
        return Point(rate, odds / rate, cycle and Cycle(cycle.period, cycle.rates * ratio, cycle.mean * ratio))


@dataclass(frozen=True)
class Figures:
    """The worst and the best that the long-run figures can be. `worst` holds every addition, and is printed."""

    worst: Point
    best: Point
    additions: tuple[Addition, ...] = ()
    waiting: float | None = None
    """For a chain of single units, the hours of a mean outage that go on waiting for a spare; otherwise None."""

    def of(self, figure: Callable[[Point], float]) -> Estimate:
        return Estimate.bounded(figure(self.worst), figure(self.best))

    @property
    def failure_rate(self) -> Estimate:
        return self.of(lambda point: point.rate)

    @property
    def mtbf(self) -> Estimate:
        return self.of(lambda point: 1 / point.rate)

    @property
    def availability(self) -> Estimate:
        return self.of(lambda point: point.up)

    @property
    def unavailability(self) -> Estimate:
        return self.of(lambda point: point.down)

    @property
    def outage(self) -> Estimate:
        """The mean outage, Q/ν. Its bounds pair the most downtime with the fewest outages, and the other way round."""
        spread = self.worst.rate / self.best.rate
        return Estimate(self.worst.outage, self.best.outage / spread, self.worst.outage * spread)
