"""The state of one row of like units, with its repairs and its waits for spares.

The distribution of its missing units is found first. For each number of them, the units that are left form a
birth–death chain. This holds while repairs are much shorter than waits.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
import scipy

from ..special_functions import bdtr, bdtrc, gammaln, logsumexp, softmax
from .backorders import Demand, few_spares_chance, lone_repair_chance, missing_units
from .definition import Member
from .redundancy import like_blocks, stops_of_member, with_stops
from .state import State
from .supply import Floats

LEAST_RATE = 1e-280
"""A group's rate can be smaller than any float. It is then raised to this, which errs on the safe side."""
_LONGEST_CHAIN_IN_TIME, _MOST_IDLE_CASES = 30, 6


@dataclass(frozen=True, eq=False)
class MemberSolution:
    """The long-run solution of one member, in the pieces that the report prints."""

    member: Member
    delay: float
    points: int
    missing: Floats
    """The chance that 0, 1, … units are missing, a row for each phase."""
    given_missing: State
    """The state given that 0, 1, … units are missing."""
    one_crew_weight: float
    """The chance with which the group is taken to have only one crew; see `solve_member`."""

    def independent(self, missing: Floats | None = None) -> State:
        """The state if units failed only one by one and switching were perfect."""
        return State(*((self.missing if missing is None else missing) @ each for each in self.given_missing))

    def state(self, missing: Floats | None = None) -> State:
        """The state at each phase, with the common cause and switching. `missing` replaces the member's own chances."""
        state = self.independent(missing)
        return with_stops(state, *stops_of_member(self.member, state, self.delay, self.points))


@lru_cache(maxsize=8192)
def solve_member(
    member: Member, demands: tuple[Demand, ...], delay: float, points: int, is_optimistic: bool = False
) -> MemberSolution:
    """Solve a member that draws on these stocks and waits `delay` hours before each repair.

    A crew has nothing to repair with once the shelf is empty, so no more crews work than there were spares. The values
    for fewer crews are mixed in by upper bounds on those chances or, with `is_optimistic`, by a lower one.
    """
    missing, time = missing_units(member, demands, points), member.repair + delay
    given, weight = _given_missing(member, time, member.crews, missing.shape[1]), 0.0
    most = min(member.crews or 1, member.depth) if demands else 1
    for fewer, more in pairwise([*range(1, min(most, _MOST_IDLE_CASES)), most]):
        chance = few_spares_chance([each.stock for each in demands], more - 1)
        if is_optimistic:
            chance = min(max(lone_repair_chance(member, each, time) for each in demands), chance)
        worse, better = (_given_missing(member, time, crews, missing.shape[1]) for crews in (fewer, more))
        given, weight = given + chance * np.where(worse[1] > better[1], worse - better, 0), max(weight, chance)
    return MemberSolution(member, delay, points, missing, State(*given), weight)


def out_of_action(member: Member, missing: int, delay: float) -> Floats:
    """The chances that 0, 1, … `depth` units are missing or under repair, given that `missing` of them are missing."""
    load, left = member.own_rate * (member.repair + delay), member.depth - missing
    if not left or not load:
        repaired = np.eye(1, left + 1)[0]
    elif member.crews is None:
        beyond = np.append(1.0, bdtrc(np.arange(left), member.count - missing, load / (1 + load)))
        repaired = -np.diff(beyond, append=0)
    else:
        repaired = softmax(np.append(0.0, chain_weights(member, member.repair + delay, member.crews, missing)))
    return np.append(np.zeros(missing), repaired)


def chain_weights(member: Member, time: float, crews: int, missing: int = 0) -> Floats:
    """The logarithms of pⱼ/p₀ for j = 1, 2, … failed units in a group's birth–death chain, up to the fatal number."""
    failed = np.arange(1, member.depth - missing + 1)
    exposed = member.count - missing - failed + 1 if member.loaded else member.needed
    return np.cumsum(math.log(member.own_rate * time) + np.log(exposed / np.minimum(failed, crews)))


def after_a_sound_start(member: Member, delay: float, times: Floats) -> State:
    """The state at each of `times` after a start with every unit sound, with spares at hand.

    A group with a very deep reserve is given its long-run state instead, which is worse.
    """
    time, rate = member.repair + delay, member.own_rate
    if not rate * time or member.depth > _LONGEST_CHAIN_IN_TIME:
        return solve_member(member, (), delay, 1).state()
    if member.crews is None:
        down = -np.expm1(-(rate + 1 / time) * times) * rate * time / (1 + rate * time)
        return like_blocks(State(1 - down, down, rate * (1 - down)), member.count, member.needed)
    failing = np.array([rate * member.powered(failed) for failed in range(member.depth)])
    repairing = np.minimum(np.arange(1, member.depth + 1), member.crews) / time
    moves = np.diag(failing, 1) + np.diag(repairing, -1)
    returns = scipy.linalg.expm((moves - np.diag(moves.sum(axis=1))) * times[:, None, None])[:, :, 0]
    # The chain is reversible, so the small chances of going up follow from the large ones of coming back.
    chances = np.maximum(returns, 0) * np.exp(np.append(0.0, chain_weights(member, time, member.crews)))
    state = State(chances[:, :-1].sum(axis=1), chances[:, -1], chances[:, -2] * failing[-1])
    common, switching = stops_of_member(member, state, delay, 1)
    return with_stops(state, common._replace(odds=common.odds * -np.expm1(-times / time)), switching)


@lru_cache(maxsize=8192)
def outages_in_a_burst(member: Member, delay: float) -> float:
    """The mean number of outages in a burst: a group that has just come back up has no reserve, and may fail again.

    It is the mean time to the first outage from a sound start, divided by the mean time between outages.
    """
    time = member.repair + delay
    if member.crews is None or not member.own_rate * time:
        return 1.0
    logs = np.append(0.0, chain_weights(member, time, member.crews))
    flows = logs[:-1] + np.log([member.powered(failed) for failed in range(member.depth)])
    passages = np.logaddexp.accumulate(logs[:-1]) - flows
    return math.exp(min(logsumexp(passages) - passages[-1], 600))


@lru_cache(maxsize=8192)
def _given_missing(member: Member, time: float, crews: int | None, cases: int) -> Floats:
    """Rows for the shares of time up and down and the outages in an hour; a column for each number of missing units."""

    def case(missing: int) -> tuple[float, float, float]:
        if missing == member.depth:
            return 0.0, 1.0, 0.0
        if crews is None or not member.own_rate * time:
            return _independent(member, time, missing)
        return _group(member, time, crews, missing)

    return np.array([case(missing) for missing in range(cases)]).T


def _independent(member: Member, time: float, missing: int) -> tuple[float, float, float]:
    """Up, down and the outages in an hour, for units that each fail and are repaired by themselves."""
    rate, units, spare = member.own_rate, member.count - missing, member.depth - missing - 1
    load = rate * time
    if not spare:
        exponent = -units * math.log1p(load)
        return math.exp(exponent), -math.expm1(exponent), units * rate * math.exp(exponent)
    out = load / (1 + load)
    ways = gammaln(units + 1) - gammaln(spare + 1) - gammaln(units - spare + 1)
    on_the_brink = math.exp(ways + spare * math.log(load) - units * math.log1p(load)) if load else 0.0
    return bdtr(spare, units, out), bdtrc(spare, units, out), on_the_brink * member.needed * rate


def _group(member: Member, time: float, crews: int, missing: int) -> tuple[float, float, float]:
    """Up, down and the outages in an hour, for a group with so many crews in which nothing fails while it is down."""
    weights = chain_weights(member, time, crews, missing)
    log_up = float(np.logaddexp.reduce([0.0, *weights[:-1]]))
    log_all = float(np.logaddexp(log_up, weights[-1]))
    outage = time / min(len(weights), crews)
    down = max(math.exp(weights[-1] - log_all), LEAST_RATE * outage)
    return math.exp(log_up - log_all), down, down / outage
