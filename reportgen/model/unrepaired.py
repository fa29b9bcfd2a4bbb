"""What becomes of members while nobody repairs them. `outages` is then the density of the time to failure."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from scipy.special import betainc, gammainc, gammaincc, gammaln, xlogy

from .definition import Member
from .state import State
from .supply import Floats

_LONGEST = 1e15
_POINTS, _ROUNDS = 9, 14


def unrepaired(member: Member, times: Floats, missing: Sequence[float] = (1.0,)) -> State:
    """After each of `times`, starting with 0, 1, … units missing at the given chances.

    >>> unrepaired(Member("пара", 0.001, 0, count=2), np.array([100.0])).down.round(6).tolist()
    [0.009056]
    """
    cases = (chance * np.array(_with_missing(member, times, units)) for units, chance in enumerate(missing) if chance)
    return State(*sum(cases, np.zeros((3, len(times)))))


def moments(members: Sequence[Member], sharpest: int) -> tuple[Floats, Floats]:
    """Times and weights that integrate any P(t) of these members: the trapezoid rule in ln t.

    `sharpest` is the most failures that anything takes to go down; the more, the steeper P(t) falls.
    """
    rates = [member.rate * member.powered() for member in members]
    slowest = min(filter(None, (member.rate * member.needed for member in members)), default=1.0)
    first, last = 1e-6 / (sum(rates) or 1.0), (60 + 3 * sharpest) / slowest
    step = min(0.25, 0.5 / math.sqrt(sharpest))
    times = np.exp(np.arange(math.log(first), math.log(last) + step, step))
    weights = times * step
    weights[0] /= -math.expm1(-step)  # for all earlier moments, at which nothing has failed yet
    return times, weights


def time_to_reach(failed: Callable[[Floats], Floats], level: float) -> float | None:
    """When a rising function of time reaches `level`; None when it never does.

    >>> round(time_to_reach(lambda times: times**2, 2), 9)
    1.414213562
    """
    low, high = 1 / _LONGEST, _LONGEST
    for _ in range(_ROUNDS):
        times = np.geomspace(low, high, _POINTS)
        reached = failed(times[1:]) >= level
        if not reached.any():
            return None if high == _LONGEST else high
        low, high = times[reached.argmax() :][:2].tolist()
    return low


def _with_missing(member: Member, times: Floats, missing: int) -> State:
    spare, exposure = member.depth - missing - 1, member.rate * times
    if spare < 0:
        return State(0 * times, 0 * times + 1, 0 * times)
    if not member.loaded:
        mean = member.needed * exposure
        up, down = gammaincc(spare + 1, mean), gammainc(spare + 1, mean)
        on_the_brink = xlogy(spare, mean) - mean - gammaln(spare + 1)
    else:
        failed, units = -np.expm1(-exposure), member.count - missing
        up, down = betainc(member.needed, spare + 1, np.exp(-exposure)), betainc(spare + 1, member.needed, failed)
        ways = gammaln(units + 1) - gammaln(spare + 1) - gammaln(member.needed + 1)
        on_the_brink = ways + xlogy(spare, failed) - member.needed * exposure
    return State(up, down, member.needed * member.rate * np.exp(on_the_brink))
