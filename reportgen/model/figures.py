"""The indicators of one repaired thing: the product, a node, a group or a unit."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np

from ..terms import YEAR
from .estimate import Estimate
from .queue import phases
from .state import State
from .supply import Floats
from .unrepaired import time_to_reach


class Cause(StrEnum):
    COMMON_STOCK = "common-stock"
    STRAY_STOCK = "stray-stock"
    SERVICE_REPAIR = "service-repair"
    SERVICE_SHORTAGE = "service-shortage"


@dataclass(frozen=True)
class Addition:
    """A bound on what one cause adds to the share of time down and to the rate of outages."""

    cause: Cause
    stock: int | None
    means: str
    down: float
    rate: float


@dataclass(frozen=True, eq=False)
class Cycle:
    """How the rate of outages rises and falls over a refill period, at Gauss's points."""

    period: float
    rates: Floats
    mean: float
    """The long-run rate that goes with it."""

    def surplus(self, times: Floats) -> Floats:
        """How many more outages than the long-run rate gives are expected in the hours that end at a refill."""
        average, integral = self._series
        start = 1 - 2 * (times / self.period % 1)
        last_stretch = -self.period / 2 * np.polynomial.legendre.legval(start, integral)
        return np.asarray(np.maximum(times * (average - self.mean) + last_stretch, 0))

    @cached_property
    def _series(self) -> tuple[float, Floats]:
        shares, weights = phases(len(self.rates))
        orders = np.arange(len(shares))
        terms = (2 * orders + 1) * (weights * self.rates @ np.polynomial.legendre.legvander(2 * shares - 1, orders[-1]))
        return float(terms[0]), np.polynomial.legendre.legint(np.append(0.0, terms[1:]), lbnd=1)


@dataclass(frozen=True)
class Point:
    rate: float
    """Outages for each hour of work."""
    outage: float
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
        return self.rate * times + (self.cycle.surplus(times) if self.cycle else 0)

    def reliability(self, time: float) -> float:
        return math.exp(-self.outages_within(np.array([time]))[0])

    def gamma_time(self, gamma: float) -> float:
        steady = -math.log(gamma) / self.rate
        return (self.cycle and time_to_reach(self.outages_within, -math.log(gamma))) or steady


@dataclass(frozen=True)
class Figures:
    """`worst` holds every addition and is what gets printed; `best` holds none that is only a bound."""

    worst: Point
    best: Point
    additions: tuple[Addition, ...] = ()
    waiting: float | None = None
    """Of a chain: the mean wait for a spare that an outage holds."""
    by_phase: State | None = None
    """Of what is solved through holes, and without service means: what `worst` is the average of."""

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
    def yearly_downtime(self) -> Estimate:
        return self.of(lambda point: YEAR * point.down)

    @property
    def outage(self) -> Estimate:
        """Its bounds pair the most downtime with the fewest outages, and the other way round."""
        spread = self.worst.rate / self.best.rate
        return Estimate(self.worst.outage, self.best.outage / spread, self.worst.outage * spread)
