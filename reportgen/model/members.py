"""One member: the law of its holes first, then a birth–death chain with that many units missing."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import bdtr, bdtrc, gammaln, softmax

from .backorders import Source, holes_of, last_spare_chance
from .definition import Member
from .state import State
from .supply import Floats

LEAST_RATE = 1e-280
"""A group's rate can be smaller than any float. It is then raised to this, which errs on the safe side."""


@dataclass(frozen=True, eq=False)
class MemberSolution:
    holes: Floats
    """The chance of 0, 1, … holes, a row for each phase."""
    given_holes: State
    """An entry for each number of holes."""
    one_crew_weight: float
    state: State


@lru_cache(maxsize=8192)
def solve_member(member: Member, sources: tuple[Source, ...], delay: float, points: int) -> MemberSolution:
    holes, time = holes_of(member, sources, points), member.repair + delay
    given = _given_holes(member, time, member.crews, holes.shape[1])
    weight = 0.0
    if member.depth > 1 and member.crews != 1:  # other crews stand idle when the first failure took the last spare
        weight = last_spare_chance(sources, member.depth)
    if weight:
        alone = _given_holes(member, time, 1, holes.shape[1])
        given = np.where(alone[1] > given[1], (1 - weight) * given + weight * alone, given)
    return MemberSolution(holes, State(*given), weight, State(*(given @ holes.T)))


def out_of_action(member: Member, holes: Floats, delay: float) -> Floats:
    """The chance of 0, 1, … units that wait or are under repair, up to the fatal number, given the chances of holes."""
    chances, time = np.zeros(member.depth + 1), member.repair + delay
    for missing, chance in enumerate(holes):
        if missing == member.depth or not member.rate * time:
            mending = np.eye(1, member.depth - missing + 1)[0]
        elif member.crews is None:
            counts, load = np.arange(member.depth - missing), member.rate * time
            beyond = np.append(1.0, bdtrc(counts, member.count - missing, load / (1 + load)))
            mending = -np.diff(beyond, append=0)
        else:
            mending = softmax(np.append(0.0, chain_weights(member, time, member.crews, missing)))
        chances[missing:] += chance * mending
    return chances


def chain_weights(member: Member, time: float, crews: int, missing: int = 0) -> Floats:
    """The logarithms of how much likelier 1, 2, … failed units are than none, up to the number that is fatal."""
    failed = np.arange(1, member.depth - missing + 1)
    exposed = member.count - missing - failed + 1 if member.loaded else member.needed
    return np.cumsum(math.log(member.rate * time) + np.log(exposed / np.minimum(failed, crews)))


@lru_cache(maxsize=8192)
def _given_holes(member: Member, time: float, crews: int | None, cases: int) -> Floats:
    def case(missing: int) -> tuple[float, float, float]:
        if missing == member.depth:
            return 0.0, 1.0, 0.0
        if crews is None or not member.rate * time:
            return _independent(member, time, missing)
        return _group(member, time, crews, missing)

    return np.array([case(missing) for missing in range(cases)]).T


def _independent(member: Member, time: float, missing: int) -> tuple[float, float, float]:
    load, units, spare = member.rate * time, member.count - missing, member.depth - missing - 1
    if not spare:
        exponent = -units * math.log1p(load)
        return math.exp(exponent), -math.expm1(exponent), units * member.rate * math.exp(exponent)
    out = load / (1 + load)
    ways = gammaln(units + 1) - gammaln(spare + 1) - gammaln(units - spare + 1)
    on_the_brink = math.exp(ways + spare * math.log(load) - units * math.log1p(load)) if load else 0.0
    return bdtr(spare, units, out), bdtrc(spare, units, out), on_the_brink * member.needed * member.rate


def _group(member: Member, time: float, crews: int, missing: int) -> tuple[float, float, float]:
    weights = chain_weights(member, time, crews, missing)
    log_up = float(np.logaddexp.reduce([0.0, *weights[:-1]]))
    log_all = float(np.logaddexp(log_up, weights[-1]))
    outage = time / min(len(weights), crews)
    down = max(math.exp(weights[-1] - log_all), LEAST_RATE * outage)
    return math.exp(log_up - log_all), down, down / outage
