"""The indicators of one subject, as a solution gives them. `reportgen.indicators` says which is read by which name."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .definition import Node, Structure
from .estimate import Estimate
from .figures import Figures
from .mission import Mission, hazard_of
from .repair_time import repair_time_estimate, without_switching
from .shared_stops import without_shared_stops
from .solution import Solution
from .supply import Floats
from .unrepaired import moments, time_to_reach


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
    typed_availability: float | None = None
    """Stands in place of the computed availability, in every indicator that follows from it."""

    @property
    def repair_time(self) -> Estimate | None:
        return repair_time_estimate(self.solution, self.name) if self.conditions.is_repaired else None

    @property
    def mean_outage(self) -> Estimate | None:
        return self.solution.figures(self.name).outage if self.conditions.is_repaired else None

    @property
    def failure_rate(self) -> Estimate | None:
        """Outages for each hour of work. A subject with no reserve has this even when it has no repair times."""
        if self._figures:
            return self._figures.failure_rate
        structure = self.solution.structure
        names = structure.names_of(self.name)
        if not self.is_rated or structure.is_redundant(names):
            return None
        counts = structure.multiplicities(names)
        return Estimate.exact(math.fsum(counts[one.name] * one.count * one.rate for one in structure.members_of(names)))

    @property
    def mtbf(self) -> Estimate | None:
        return self.failure_rate and self.failure_rate.map(lambda rate: 1 / rate)

    @property
    def availability(self) -> Estimate | None:
        if self.typed_availability:
            return Estimate.exact(self.typed_availability)
        return self._figures.availability if self._figures else None

    @property
    def unavailability(self) -> Estimate | None:
        if self.typed_availability:
            return Estimate.exact(1 - self.typed_availability)
        return self._figures.unavailability if self._figures else None

    def downtime_within(self, hours: float) -> Estimate | None:
        return self.unavailability and self.unavailability.map(lambda share: hours * share)

    @property
    def utilisation(self) -> Estimate | None:
        share = self.conditions.maintenance_share
        return None if share is None else self.availability and self.availability.map(lambda up: up * (1 - share))

    @property
    def reliability(self) -> Estimate | None:
        if self.conditions.time is None or not (self._figures and self.conditions.keeps_reserve):
            return self.reliability_without_repair
        return self.mission.from_a_sound_start(self.conditions.time).estimate.map(_survival)

    @property
    def reliability_without_repair(self) -> Estimate | None:
        time = self.conditions.time
        if time is None or not self.is_rated:
            return None
        return self._without_repair(lambda solution: _survival(_hazards(solution, self.name, np.array([time]))[0]))

    @property
    def reliability_from_a_random_moment(self) -> Estimate | None:
        """The chance of no outage in the time of work, given that the subject is up at a random moment."""
        if (time := self.conditions.time) is None or self._figures is None:
            return None
        mission = self.mission
        hazard = (
            mission.from_a_random_moment if self.conditions.keeps_reserve else mission.from_a_random_moment_unrepaired
        )
        return hazard(time).map(_survival)

    @property
    def operational_availability(self) -> Estimate | None:
        if (up := self.availability) is None or (lasts := self.reliability_from_a_random_moment) is None:
            return None
        return Estimate(up.value * lasts.value, up.low * lasts.low, up.high * lasts.high)

    @property
    def mttf(self) -> Estimate | None:
        """The mean time to failure with no repair. None also when members that never fail can keep the subject up."""
        structure = self.solution.structure

        def area(solution: Solution) -> float | None:
            times, weights = moments(structure, structure.names_of(self.name))
            up = solution.without_repair(self.name, times).up
            return float(up @ weights) if up[-1] < 1e-9 else None

        return self._without_repair(area) if self.is_rated else None

    @property
    def gamma_time(self) -> Estimate | None:
        gamma = self.conditions.gamma
        if self._figures and self.conditions.keeps_reserve:
            return self.mission.gamma_time(gamma)

        def time(solution: Solution) -> float | None:
            return time_to_reach(lambda times: solution.without_repair(self.name, times).down, 1 - gamma)

        return self._without_repair(time) if self.is_rated else None

    @cached_property
    def mission(self) -> Mission:
        return Mission(self.solution, self.name)

    @property
    def _figures(self) -> Figures | None:
        return self.solution.figures(self.name) if self.is_rated and self.conditions.is_repaired else None

    def _without_repair(self, figure: Callable[[Solution], float | None]) -> Estimate | None:
        """A figure of the unrepaired subject, in which a stop for switching is taken to be final.

        That is only a lower bound where the stop is inside a branch that has a reserve, or where a node may switch more
        than once. The upper bound is then the figure with perfect switching.
        """
        structure, value = self.solution.structure, figure(self.solution)
        blocks = structure.under(structure.names_of(self.name))
        branches = structure.under(name for each in blocks if each.has_reserve for name in each.inner)
        nodes = (each for each in blocks if isinstance(each, Node) and each.depth > 2)
        sure = without_shared_stops(structure, structure.names_of(self.name))
        if any(each.switching for each in (*branches, *nodes)):
            sure = without_switching(sure)
        if value is None or sure is structure:
            return None if value is None else Estimate.exact(value)
        return Estimate.bounded(value, figure(Solution(sure)) or math.inf)


def _hazards(solution: Solution, name: str, times: Floats) -> Floats:
    return hazard_of(solution.without_repair(name, times))


def _survival(hazard: float) -> float:
    return math.exp(-hazard)


@dataclass(frozen=True)
class KitPerformance:
    """The indicators of some rows of the kit, given by their numbers."""

    structure: Structure
    rows: Sequence[int]

    @property
    def availability(self) -> Estimate:
        """The conventional availability of the kit, exp(−Σ R)."""
        stocks = (self.structure.stocks[row] for row in self.rows)
        terms = (each.supply.insufficiency(np.array([each.count]))[0] for each in stocks if each.count is not None)
        return Estimate.exact(math.exp(-math.fsum(terms)))

    @property
    def wait(self) -> Estimate:
        """The real mean wait of a demand, in hours. Rows «по уровню» give only an upper bound on theirs."""
        stocks = {row: self.structure.stocks[row] for row in self.rows}
        rate = math.fsum(stock.rate for stock in stocks.values())
        shares = {row: self.structure.wait(row) * stock.rate / rate for row, stock in stocks.items()}
        sure = math.fsum(share for row, share in shares.items() if not stocks[row].supply.is_bounded)
        return Estimate.bounded(math.fsum(shares.values()), other=sure)
