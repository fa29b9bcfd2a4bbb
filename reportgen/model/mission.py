"""The chance of an outage within a time of work. It is given as H, the cumulative hazard: P(t) = exp(−H).

The mean number of outages in that time is an upper bound on H. It overstates H because outages come in bursts: what has
just been restored is still short of its reserve. Dividing by the mean size of a burst gives the lower bound.
"""

import math
from dataclasses import dataclass

import numpy as np

from .backorders import demands_on
from .blocking import own_repair
from .definition import Member
from .estimate import EXACT_WITHIN, Estimate
from .evaluation import evaluator
from .members import after_a_sound_start, outages_in_a_burst
from .queue import phases
from .solution import Solution
from .state import State
from .steady import SeriesPart
from .supply import Floats
from .unrepaired import time_to_reach

_POINTS, _LAGS_TO_SETTLE, _NEGLIGIBLE_LAG = 16, 12, 0.005


@dataclass(frozen=True)
class Hazard:
    """H over one time of work."""

    estimate: Estimate
    terms: tuple[tuple[str, float], ...] = ()
    """What each part adds to H, and under an empty name the service means. Empty when the long-run rate gives H."""


class Mission:
    """The failure-free work of the product, or of the block `name`, while its reserve is repaired."""

    def __init__(self, solution: Solution, name: str) -> None:
        self._solution, self._name, self._figures = solution, name, solution.figures(name)
        structure = self._structure = solution.structure
        self._names = structure.names_of(name)
        members = structure.members_of(each.name for each in structure.under(self._names) if each.has_reserve)
        self._lag = max((each.repair + structure.delay for each in members), default=0.0)
        self._lag *= structure.cut_order(self._names) - 1
        """A bound on the hours that a sound reserve takes to reach its long-run state."""
        longest_blocking = max((own_repair(each, structure.delay).length for each in structure.means), default=0.0)
        self._blocking_lag = longest_blocking * structure.cut_order(self._names)
        """The same for the outages that come while a service means is under repair. The means start sound too."""
        self._is_short = any(each.hidden or demands_on(each, structure.stocks) for each in members)
        """Whether a reserve unit can be missing: it waits for a spare, or its failure is hidden."""

    def from_a_sound_start(self, time: float) -> Hazard:
        """H over `time` hours that begin with every unit sound.

        With periodic refills or checks these are the hours that end at one, when outages are most frequent.
        """
        worst, best, supplied = self._figures.worst, self._figures.best, self._solution.supplied
        most, least = (float(each.outages_within(np.array([time]))[0]) for each in (worst, best))
        if not self._lag:
            return Hazard(Estimate.bounded(most, least))
        least -= (best.rate - self._solution.alone(self._name).best.rate) * min(self._blocking_lag, time)
        if self._lag < _NEGLIGIBLE_LAG * time and not self._is_short:
            return Hazard(Estimate.bounded(most, least * (1 - self._lag / time) / self._burst()))
        if self._is_short:
            least = self._least_with_shortages(time, least)
            return Hazard(Estimate.bounded(most, min(least, most)))

        terms = {part.label: part.count * self._outages(part, time) for part in supplied.parts(self._name)}
        least = math.fsum(terms.values())
        if blocked := worst.rate - self._solution.alone(self._name).worst.rate:
            never_repaired = float(hazard_of(self._solution.without_repair(self._name, np.array([time])))[0])
            terms[""] = max(min(blocked * time, never_repaired - least), 0.0)
        sound, at_hand = math.fsum(terms.values()), supplied.alone(self._name)
        least *= at_hand.best.rate / at_hand.worst.rate
        if most <= sound * (1 + EXACT_WITHIN):
            return Hazard(Estimate.bounded(most, min(least / self._burst(), most)))
        return Hazard(Estimate.bounded(sound, least / self._burst()), tuple(terms.items()))

    def from_a_random_moment(self, time: float) -> Estimate:
        """H over `time` hours, given that the subject is up at the random moment at which they begin.

        With periodic refills or checks, the upper bound takes the hours that end at one.
        """
        most = float(self._figures.worst.outages_within(np.array([time]))[0])
        best, cycle = self._figures.best, self._figures.best.cycle
        peak = float(cycle.rates.max()) * time if cycle else 0.0  # the outages crowd into some stretches
        return Estimate.bounded(most, min(best.rate * time / self._burst() / (1 + peak), most))

    def from_a_random_moment_unrepaired(self, time: float) -> Estimate:
        """H from a random moment at which repairs stop, so that units which are already out stay out."""
        steady, (worst, best) = self._solution.steady, (self._figures.worst, self._figures.best)
        state = np.broadcast_arrays(*steady.left_unrepaired(self._names, np.array([0.0, time])))
        (was_up, is_up), (was_down, is_down) = ([steady.mean(each) for each in one.T] for one in state[:2])
        hazard = float(hazard_of(State(np.array(is_up / was_up), np.array((is_down - was_down) / was_up), state[2])))
        # Blocked repairs, and shortages that are known only by a bound, change how many units are already out.
        sound = float(hazard_of(self._solution.without_repair(self._name, np.array([time])))[0])
        alone, worn = self._solution.alone(self._name).worst, max(hazard - sound, 0.0)
        blocked = (worst.rate - alone.rate) * time * self._structure.cut_order(self._names)
        return Estimate.bounded(hazard + blocked, hazard - worn * (1 - min(best.rate / alone.rate, 1)))

    def gamma_time(self, gamma: float) -> Estimate:
        """The time of work at which P(t) falls to γ."""
        worst, best, level = self._figures.worst, self._figures.best, -math.log(gamma)
        least = (worst.cycle and time_to_reach(worst.outages_within, level)) or level / worst.rate
        if not self._lag:
            return Estimate.bounded(least, level / best.rate)
        if self._is_short and not worst.cycle:
            best = self._solution.supplied.figures(self._name).best
        level *= self._burst()
        most = (best.cycle and time_to_reach(best.outages_within, level)) or level / best.rate
        return Estimate.bounded(least, max(most + self._lag + self._blocking_lag, least))

    def _least_with_shortages(self, time: float, steady: float) -> float:
        """A lower bound on H when reserve units can be missing, from the `steady` number of outages in that time.

        A stock that is refilled order by order is full at the start, so it may add nothing for one delivery time.
        """
        structure, supplied = self._structure, self._solution.supplied
        at_hand = supplied.alone(self._name).best.rate
        stocks = [one.stock for each in structure.members_of(self._names) for one in demands_on(each, structure.stocks)]
        filling = max((stock.period for stock in stocks if not stock.supply.has_phase), default=0.0)
        added = max(steady - at_hand * time, 0.0) * max(1 - filling / time, 0.0)
        return (added + min(steady, at_hand * time) * time / (time + 2 * self._lag)) / self._burst()

    def _outages(self, part: SeriesPart, time: float) -> float:
        """The mean number of a part's outages from a sound start, with spares at hand."""
        steady, settled = self._solution.supplied.steady, min(time, _LAGS_TO_SETTLE * self._lag)
        rate = self._solution.supplied.point(part).rate
        if not self._structure.is_redundant(part.names):
            return rate * time
        shares, weights = phases(_POINTS)

        def of_member(member: Member) -> State:
            return after_a_sound_start(member, self._structure.delay, settled * shares**2)

        state = evaluator(steady.structure, steady.logic, of_member, steady.leader)(part.gate)
        return float((state.outages / state.up * 2 * shares) @ weights) * settled + rate * (time - settled)

    def _burst(self) -> float:
        """An upper estimate of the mean number of outages in a burst, averaged over the parts in series."""
        solution, structure, outages, bursts = self._solution, self._structure, 0.0, 0.0
        for part in solution.parts(self._name):
            members, counts = structure.members_of(part.names), structure.multiplicities(part.names)
            size = max(outages_in_a_burst(each, structure.delay) for each in members)
            if any(each.has_reserve and not isinstance(each, Member) for each in structure.under(part.names)):
                failing = sum(counts[each.name] * each.powered() * each.rate for each in members)
                size /= max(1 - failing * (max(each.repair for each in members) + structure.delay), 1e-3)
            if self._is_short and structure.is_redundant(part.names):  # while a unit is missing, each failure is fatal
                periods = solution.steady.periods(members) | {
                    structure.stocks[d.stock].period for m in members for d in m.draws
                }
                size *= 1 + max(each.needed * each.rate for each in members) * max(periods, default=0.0)
            rate = part.count * solution.point(part).rate
            outages, bursts = outages + rate, bursts + rate / size
        return outages / bursts if bursts else math.inf


def hazard_of(state: State) -> Floats:
    """H = −ln P, computed from whichever of P and 1 − P is smaller, so that no digits are lost."""
    return np.where(state.down < 0.5, -np.log1p(-np.clip(state.down, 0, 0.5)), -np.log(np.maximum(state.up, 1e-300)))
