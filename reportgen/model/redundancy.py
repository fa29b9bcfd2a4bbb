"""Copies of a block, and what a common cause and switching add to a redundant block while failures are repaired."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..special_functions import betainc, betaln, xlogy
from .definition import Copies, Member, Node, Structure, Switching
from .queue import phases
from .state import ALWAYS, State, k_of_n, worsened
from .supply import Floats

TINY = 1e-300
"""Stands in for a share of time up that is zero, where it divides."""


class Stops(NamedTuple):
    """A further cause of outages: the hours that it stops work for, and how often, in each hour of work."""

    odds: Floats
    rate: Floats


NO_STOPS = Stops(ALWAYS.down, ALWAYS.outages)


def with_stops(state: State, *causes: Stops) -> State:
    for odds, rate in (each for each in causes if each is not NO_STOPS):
        state = worsened(state, odds / (1 + odds), rate)
    return state


def like_blocks(one: State, count: int, needed: int) -> State:
    """`needed` out of `count` independent blocks that are all in the state `one`.

    >>> like_blocks(State(np.array([0.9]), np.array([0.1]), np.zeros(1)), 3, 2).down.round(6).tolist()
    [0.028]
    """
    if count == 1:
        return one
    depth, up, down = count - needed + 1, np.clip(one.up, 0, 1), np.clip(one.down, 0, 1)
    decides = np.exp(xlogy(needed - 1, up) + xlogy(depth - 1, down) - betaln(needed, depth))
    return State(betainc(needed, depth, up), betainc(depth, needed, down), one.outages * decides)


def stops_of_member(member: Member, state: State, delay: float, points: int) -> tuple[Stops, Stops]:
    """A group's stops from its common cause and from switching. `state` is the group's state without either."""
    time, rate, common, switching = member.repair + delay, member.common_cause * member.rate, NO_STOPS, NO_STOPS
    if rate:
        unnoticed = sum(each.share * each.period * phases(points)[0] for each in member.hidden)
        common = Stops(rate * time + np.expm1(np.minimum(rate * np.atleast_1d(unnoticed), 30)), np.array([rate]))
    if member.switching:
        switches = _with_reserve_ready(member.needed * member.own_rate, state)
        switching = _switching(member.switching, member.hidden_share, Stops(switches * time, switches))
    return common, switching


def stops_of_copies(structure: Structure, copies: Copies, one: State, state: State) -> tuple[Stops, Stops]:
    """The stops of copies from their common cause and switching. Without them, one is in `one` and all in `state`."""
    switching = NO_STOPS
    if copies.switching:
        up = np.maximum(one.up, TINY)
        ready = betainc(copies.needed, copies.depth - 1, np.clip(one.up, 0, 1)) / np.maximum(state.up, TINY)
        working = copies.needed * np.minimum(ready, 1)
        switches = Stops(working * one.down / up, working * one.outages / up)
        switching = _switching(copies.switching, hidden_share(structure, copies.item), switches)
    return _common_cause(copies.common_cause, one), switching


def stops_of_node(structure: Structure, node: Node, items: Sequence[State], leader: int) -> tuple[Stops, Stops]:
    """A node's stops from its common cause and from switching, given the states of its items.

    `leader` is the index of the item that the common cause is a share of.
    """
    switching = NO_STOPS
    for name, item, chance in zip(node.items, items, switch_chances(node, items), strict=False):
        assert node.switching is not None
        up = np.maximum(item.up, TINY)
        switches = Stops(chance * item.down / up, chance * item.outages / up)
        more = _switching(node.switching, hidden_share(structure, name), switches)
        switching = Stops(switching.odds + more.odds, switching.rate + more.rate)
    return _common_cause(node.common_cause, items[leader]), switching


def switch_chances(node: Node, items: Sequence[State]) -> list[Floats]:
    """For each item but the last: the chance that it is a working one with a reserve ready, given that the node is up.

    The first items work. A later one works only while enough of those before it are down.
    """
    if not node.switching:
        return []
    up, chances = np.maximum(k_of_n(node.needed, items).up, TINY), []
    for place in range(len(items) - 1):
        is_working = k_of_n(node.needed, items[:place]).down if place >= node.needed else 1.0
        chances.append(is_working * k_of_n(node.needed, [*items[:place], *items[place + 1 :]]).up / up)
    return chances


def hidden_share(structure: Structure, name: str) -> float:
    """The share of a block's outages that go unnoticed. With a reserve inside, the largest of its members' is taken."""
    members = structure.members_of([name])
    if structure.is_redundant([name]):
        return max(each.hidden_share for each in members)
    counts = structure.multiplicities([name])
    rates = [counts[each.name] * each.count * each.rate for each in members]
    return sum(rate * each.hidden_share for rate, each in zip(rates, members, strict=True)) / (sum(rates) or 1)


def _common_cause(share: float, item: State) -> Stops:
    """The stops from a cause that has this share of the item's downtime and of its outages."""
    up = np.maximum(item.up, TINY)
    return (
        Stops(share * item.down / np.maximum(1 - share * item.down, TINY), share * item.outages / up)
        if share
        else NO_STOPS
    )


def _with_reserve_ready(working_rate: float, state: State) -> Floats:
    """The rate of those failures of working units that do not bring the group down."""
    return np.maximum(working_rate - state.outages / np.maximum(state.up, TINY), 0)


def _switching(switching: Switching, hidden: float, switches: Stops) -> Stops:
    """The stops for switching that count as outages, when the share `hidden` of failures goes unnoticed.

    `switches` are the stops that there would be if each switch waited for the repair of the failed item.
    """
    automatic, manual = switching.outage_chances(hidden)
    by_hand = switches.odds if switching.manual_time is None else switches.rate * switching.manual_time
    return Stops(switches.rate * automatic * switching.time + manual * by_hand, switches.rate * (automatic + manual))
