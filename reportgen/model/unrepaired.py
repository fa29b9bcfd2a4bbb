"""What becomes of blocks while nobody repairs them. `outages` is then the density of the time to failure.

A stop for switching that counts as an outage ends the failure-free work, as a failure does.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from ..special_functions import gammainc, gammaincc, gammaln, xlogy
from .definition import Copies, Member, Node, Structure
from .redundancy import TINY, hidden_share, like_blocks, switch_chances
from .state import ALWAYS, State, k_of_n
from .supply import Floats

_LONGEST = 1e15
_POINTS, _ROUNDS = 33, 9


def unrepaired(member: Member, times: Floats, missing: int = 0) -> State:
    """The state of a member after each of `times`, from a start with `missing` units out of action.

    >>> unrepaired(Member("пара", 0.001, 0, count=2), np.array([100.0])).down.round(6).tolist()
    [0.009056]
    """
    spare, rate = member.depth - missing - 1, member.own_rate
    if spare < 0:
        return State(0 * times, 0 * times + 1, 0 * times)
    lost = sum(member.switching.outage_chances(member.hidden_share)) if member.switching else 0.0
    if member.loaded:
        state = _loaded(_exponential(rate, times), member.count - missing, member.needed, lost)
    else:
        state = _unloaded(member.needed * rate, times, spare, lost)
    return k_of_n(2, [state, _exponential(member.rate - rate, times)]) if member.common_cause else state


def unrepaired_copies(structure: Structure, copies: Copies, one: State) -> State:
    """The state of copies, with their common cause and switching, at the moments at which one copy is in `one`."""
    lost = sum(copies.switching.outage_chances(hidden_share(structure, copies.item))) if copies.switching else 0.0
    state = _loaded(one, copies.count, copies.needed, lost)
    return k_of_n(2, [state, _share_of(one, copies.common_cause)]) if copies.common_cause else state


def unrepaired_stops(structure: Structure, node: Node, items: Sequence[State]) -> State:
    """A state that is up while no common cause or switch has stopped a node, given that enough of its items work."""
    state = ALWAYS
    if node.switching:
        down, density = ALWAYS.down, ALWAYS.outages
        for name, item, chance in zip(node.items, items, switch_chances(node, items), strict=False):
            lost = chance * sum(node.switching.outage_chances(hidden_share(structure, name)))
            down, density = down + lost * item.down, density + lost * item.outages
        state = State(np.maximum(1 - down, 0), np.minimum(down, 1), density)
    if node.common_cause:
        every = np.array(np.broadcast_arrays(*(each for item in items for each in item)))
        every = every.reshape(len(items), 3, *every.shape[1:])
        leader = np.argsort(every[:, 0] - every[:, 1], axis=0)[node.depth - 1]
        item = State(*np.take_along_axis(every, leader[None, None], axis=0)[0])
        state = k_of_n(2, [state, _share_of(item, node.common_cause)])
    return state


def moments(structure: Structure, names: Sequence[str]) -> tuple[Floats, Floats]:
    """Times and weights that integrate the P(t) of these blocks: the trapezoid rule in ln t.

    The more failures a block takes to go down, the steeper P(t) falls, and the shorter the step is.
    """
    members, counts = structure.members_of(names), structure.multiplicities(names)
    sharpest = max(each.depth for each in structure.under(names))
    fastest = sum(counts[member.name] * member.rate * member.powered() for member in members)
    slowest = min(filter(None, (member.rate * member.needed for member in members)), default=1.0)
    first, last = 1e-6 / (fastest or 1.0), (60 + 3 * sharpest) / slowest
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


def _exponential(rate: float, times: Floats) -> State:
    up = np.exp(-rate * times)
    return State(up, -np.expm1(-rate * times), rate * up)


def _share_of(item: State, share: float) -> State:
    """The state of a cause that strikes at this share of the item's hazard rate."""
    up = np.maximum(item.up, TINY)
    exponent = share * np.where(item.down < 0.5, np.log1p(-np.minimum(item.down, 0.5)), np.log(up))
    return State(np.exp(exponent), -np.expm1(exponent), share * item.outages / up * np.exp(exponent))


def _loaded(one: State, count: int, needed: int, lost: float) -> State:
    """The state of `needed` out of `count` loaded blocks that are each in the state `one`.

    `lost` is the chance that a switch stops the work. Only the failure of a working block calls for a switch.
    """
    state = like_blocks(one, count, needed)
    if not lost or count == needed:
        return state
    failed, up = np.arange(count - needed + 1), np.maximum(one.up, TINY)
    ways = gammaln(count + 1) - gammaln(failed + 1) - gammaln(count - failed + 1)
    chances = np.exp(ways + xlogy(failed, one.down[..., None]) + xlogy(count - failed, up[..., None]))
    return _after_switches(state, chances, lost * needed / (count - failed[:-1]), needed * one.outages / up, lost)


def _unloaded(rate: float, times: Floats, spare: int, lost: float) -> State:
    """The state of working units that fail at `rate` in all and have `spare` unloaded ones in reserve."""
    mean, failed = rate * times, np.arange(0 if lost else spare, spare + 1)
    chances = np.exp(xlogy(failed, mean[..., None]) - mean[..., None] - gammaln(failed + 1))
    state = State(gammaincc(spare + 1, mean), gammainc(spare + 1, mean), rate * chances[..., -1])
    return _after_switches(state, chances, np.full(spare, lost), rate, lost) if lost else state


def _after_switches(state: State, chances: Floats, losses: Floats, working_rate: Floats | float, lost: float) -> State:
    """The state with the stops for switching added.

    `chances` are those of 0, 1, … failures so far, and `losses` holds the chance that each failure in turn stops the
    work.
    """
    passed = np.cumprod(np.append(1.0, 1 - losses))
    density = working_rate * (chances @ (passed * np.append(np.full(len(losses), lost), 1.0)))
    return State(chances @ passed, state.down + chances @ (1 - passed), density)
