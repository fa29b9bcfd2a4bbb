"""The indicators of one subject, as a solution gives them. `reportgen.indicators` says which is read by which name."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .definition import Structure
from .estimate import Estimate
from .figures import Figures, Point
from .solution import Solution


@dataclass(frozen=True)
class Conditions:
    """How the product is operated, and the time and the γ at which its indicators are asked for."""

    is_repaired: bool
    keeps_reserve: bool
    """Failed reserve units are repaired during the time of work."""
    time: float | None
    gamma: float
    maintenance_share: float | None
    """The share of time that planned maintenance takes."""


@dataclass(frozen=True)
class Performance:
    """The indicators of the product, or of the member or node `name`. One that does not apply is None."""

    solution: Solution
    name: str
    conditions: Conditions
    is_rated: bool
    """Its failure rates are known. Without them only its times can be found."""
    repair_time: Estimate | None = None

    @property
    def mean_outage(self) -> Estimate | None:
        return self.solution.figures(self.name).outage if self.conditions.is_repaired else None

    @property
    def failure_rate(self) -> Estimate | None:
        """Without a reserve this needs no repair time."""
        if self._figures:
            return self._figures.failure_rate
        structure = self.solution.structure
        names = (self.name,) if self.name else structure.series
        if not self.is_rated or structure.is_redundant(names):
            return None
        return Estimate.exact(math.fsum(member.count * member.rate for member in structure.members_of(names)))

    @property
    def mtbf(self) -> Estimate | None:
        return self.failure_rate and self.failure_rate.map(lambda rate: 1 / rate)

    @property
    def availability(self) -> Estimate | None:
        return self._figures.availability if self._figures else None

    @property
    def unavailability(self) -> Estimate | None:
        return self._figures.unavailability if self._figures else None

    def downtime_within(self, hours: float) -> Estimate | None:
        return self.unavailability and self.unavailability.map(lambda share: hours * share)

    @property
    def utilisation(self) -> Estimate | None:
        share = self.conditions.maintenance_share
        return None if share is None else self.availability and self.availability.map(lambda up: up * (1 - share))

    @property
    def reliability(self) -> Estimate | None:
        if self.conditions.time is None or not self.is_rated:
            return None
        if self._figures and self.conditions.keeps_reserve:
            return self._figures.of(self._reliability)
        return self.reliability_without_repair

    @property
    def reliability_without_repair(self) -> Estimate | None:
        if self.conditions.time is None or not self.is_rated:
            return None
        state = self.solution.without_repair(self.name, np.array([self.conditions.time]))
        return Estimate.exact(float(1 - state.down[0] if state.down[0] < 0.5 else state.up[0]))

    @property
    def operational_availability(self) -> Estimate | None:
        if self.conditions.time is None or self._figures is None:
            return None
        return self._figures.of(lambda point: point.up * self._reliability(point))

    @property
    def mttf(self) -> Estimate | None:
        found = self.solution.mttf(self.name) if self.is_rated else None
        return None if found is None else Estimate.exact(found)

    @property
    def gamma_time(self) -> Estimate | None:
        gamma = self.conditions.gamma
        if self._figures and self.conditions.keeps_reserve:
            return self._figures.of(lambda point: point.gamma_time(gamma))
        found = self.solution.gamma_time_without_repair(self.name, gamma) if self.is_rated else None
        return None if found is None else Estimate.exact(found)

    @property
    def _figures(self) -> Figures | None:
        return self.solution.figures(self.name) if self.is_rated and self.conditions.is_repaired else None

    def _reliability(self, point: Point) -> float:
        if self.conditions.keeps_reserve:
            return point.reliability(self.conditions.time or 0.0)
        return float(self.reliability_without_repair or 0.0)


@dataclass(frozen=True)
class KitPerformance:
    """The indicators of some rows of the kit, given by their numbers."""

    structure: Structure
    rows: Sequence[int]

    @property
    def availability(self) -> Estimate:
        stocks = (self.structure.stocks[row] for row in self.rows)
        terms = (each.supply.insufficiency(np.array([each.count]))[0] for each in stocks if each.count is not None)
        return Estimate.exact(math.exp(-math.fsum(terms)))

    @property
    def wait(self) -> Estimate:
        """The real mean wait of a demand."""
        stocks = {row: self.structure.stocks[row] for row in self.rows}
        rate = math.fsum(stock.rate for stock in stocks.values())
        shares = {row: self.structure.wait(row) * stock.rate / rate for row, stock in stocks.items()}
        sure = math.fsum(share for row, share in shares.items() if not stocks[row].supply.is_bounded)
        return Estimate.bounded(math.fsum(shares.values()), other=sure)
