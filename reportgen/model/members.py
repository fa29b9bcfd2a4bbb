"""One member: the law of its missing units first, then a birth–death chain of the units that are left."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.linalg import expm
from scipy.special import bdtr, bdtrc, gammaln, logsumexp, softmax

from .backorders import Demand, last_spare_chance, lone_repair_chance, missing_units
from .definition import Member
from .redundancy import like_blocks, stops_of_member, with_stops
from .state import State
from .supply import Floats

LEAST_RATE = 1e-280
"""A group's rate can be smaller than any float. It is then raised to this, which errs on the safe side."""
_LONGEST_CHAIN_IN_TIME = 30


@dataclass(frozen=True, eq=False)
class MemberSolution:
    member: Member
    delay: float
    points: int
    missing: Floats
    """The chance that 0, 1, … units are missing, a row for each phase."""
    given_missing: State
    """An entry for each number of missing units."""
    one_crew_weight: float

    def independent(self, missing: Floats | None = None) -> State:
        """The state if units failed only one by one and switching were perfect."""
        return State(*((self.missing if missing is None else missing) @ each for each in self.given_missing))

    def state(self, missing: Floats | None = None) -> State:
        state = self.independent(missing)
        return with_stops(state, *stops_of_member(self.member, state, self.delay, self.points))


@lru_cache(maxsize=8192)
def solve_member(
    member: Member, demands: tuple[Demand, ...], delay: float, points: int, is_optimistic: bool = False
) -> MemberSolution:
    """Other crews stand idle when the first failure took the last spare, so the one-crew values are mixed in.

    Their weight is a bound from above or, with `is_optimistic`, from below.
    """
    missing, time = missing_units(member, demands, points), member.repair + delay
    given, weight = _given_missing(member, time, member.crews, missing.shape[1]), 0.0
    if member.has_reserve and member.crews != 1:
        weight = last_spare_chance([each.stock for each in demands], member.depth)
    if weight and is_optimistic:
        weight = min(max(lone_repair_chance(member, each, time) for each in demands), weight)
    if weight:
        alone = _given_missing(member, time, 1, missing.shape[1])
        given = np.where(alone[1] > given[1], (1 - weight) * given + weight * alone, given)
    return MemberSolution(member, delay, points, missing, State(*given), weight)


def out_of_action(member: Member, missing: int, delay: float) -> Floats:
    """The chance that 0, 1, … units are missing or under repair, up to the fatal number, when so many are missing."""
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
    """The logarithms of how much likelier 1, 2, … failed units are than none, up to the number that is fatal."""
    failed = np.arange(1, member.depth - missing + 1)
    exposed = member.count - missing - failed + 1 if member.loaded else member.needed
    return np.cumsum(math.log(member.own_rate * time) + np.log(exposed / np.minimum(failed, crews)))


def after_a_sound_start(member: Member, delay: float, times: Floats) -> State:
    """The state at each of `times` with spares at hand. A very long chain is given its steady state, which is worse."""
    time, rate = member.repair + delay, member.own_rate
    if not rate * time or member.depth > _LONGEST_CHAIN_IN_TIME:
        return solve_member(member, (), delay, 1).state()
    if member.crews is None:
        down = -np.expm1(-(rate + 1 / time) * times) * rate * time / (1 + rate * time)
        return like_blocks(State(1 - down, down, rate * (1 - down)), member.count, member.needed)
    failing = np.array([rate * member.powered(failed) for failed in range(member.depth)])
    repairing = np.minimum(np.arange(1, member.depth + 1), member.crews) / time
    moves = np.diag(failing, 1) + np.diag(repairing, -1)
    returns = expm((moves - np.diag(moves.sum(axis=1))) * times[:, None, None])[:, :, 0]
    # The chain is reversible, so the small chances of going up follow from the large ones of coming back.
    chances = np.maximum(returns, 0) * np.exp(np.append(0.0, chain_weights(member, time, member.crews)))
    state = State(chances[:, :-1].sum(axis=1), chances[:, -1], chances[:, -2] * failing[-1])
    return with_stops(state, *stops_of_member(member, state, delay, 1))


@lru_cache(maxsize=8192)
def outages_in_a_burst(member: Member, delay: float) -> float:
    """A restored group is on the brink, and may go down again. This is the mean number of outages in such a burst."""
    time = member.repair + delay
    if member.crews is None or not member.own_rate * time:
        return 1.0
    logs = np.append(0.0, chain_weights(member, time, member.crews))
    flows = logs[:-1] + np.log([member.powered(failed) for failed in range(member.depth)])
    passages = np.logaddexp.accumulate(logs[:-1]) - flows
    return math.exp(min(logsumexp(passages) - passages[-1], 600))


@lru_cache(maxsize=8192)
def _given_missing(member: Member, time: float, crews: int | None, cases: int) -> Floats:
    def case(missing: int) -> tuple[float, float, float]:
        if missing == member.depth:
            return 0.0, 1.0, 0.0
        if crews is None or not member.own_rate * time:
            return _independent(member, time, missing)
        return _group(member, time, crews, missing)

    return np.array([case(missing) for missing in range(cases)]).T


def _independent(member: Member, time: float, missing: int) -> tuple[float, float, float]:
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
    weights = chain_weights(member, time, crews, missing)
    log_up = float(np.logaddexp.reduce([0.0, *weights[:-1]]))
    log_all = float(np.logaddexp(log_up, weights[-1]))
    outage = time / min(len(weights), crews)
    down = max(math.exp(weights[-1] - log_all), LEAST_RATE * outage)
    return math.exp(log_up - log_all), down, down / outage
