"""Reserves that nobody repairs, with common causes and switching, against chains that follow each unit."""

import numpy as np
import pytest
from small_chain import SmallChain

from reportgen.model import Conditions, Copies, Member, Node, Performance, Structure, Switching, solve
from reportgen.model.unrepaired import time_to_reach, unrepaired

RATE, TIME, STOPPED = 1e-3, 400, "stopped"


def chain_of(rates, needed, lost=0.0, common_rate=0.0, loaded=True):
    """The first sound units are the working ones. A switch stops the work for good with the chance `lost`."""

    def is_up(sound):
        return sound != STOPPED and len(sound) >= needed

    def moves(sound):
        if is_up(sound):
            yield STOPPED, common_rate
            for place, unit in enumerate(sound if loaded else sound[:needed]):
                stops = lost if place < needed else 0
                yield STOPPED, rates[unit] * stops
                yield tuple(each for each in sound if each != unit), rates[unit] * (1 - stops)

    return SmallChain(tuple(range(len(rates))), moves, is_up)


def performance(structure):
    return Performance(solve(structure), "", Conditions(False, False, TIME, 0.9, None), is_rated=True)


def node_of(rates, needed, **cells):
    members = tuple(Member(f"m{at}", rate, 0) for at, rate in enumerate(rates))
    return Structure(members, ("N",), (Node("N", tuple(each.name for each in members), needed, **cells),))


def assert_is_exact(found, chain):
    assert {found.reliability.side, found.mttf.side, found.gamma_time.side} == {"exact"}
    assert (found.reliability.value, found.mttf.value) == pytest.approx((chain.survival(TIME), chain.time_to_failure))
    assert chain.survival(found.gamma_time.value) == pytest.approx(0.9)


@pytest.mark.parametrize("loaded", [True, False])
@pytest.mark.parametrize(("count", "needed"), [(2, 1), (4, 2)])
@pytest.mark.parametrize(("beta", "chance"), [(0.1, 1), (0, 0.8), (0.1, 0.8)])
def test_a_group(beta, chance, count, needed, loaded):
    group = Member("Г", RATE, 0, count, needed, loaded, 1, common_cause=beta, switching=Switching(chance))
    chain = chain_of([RATE * (1 - beta)] * count, needed, 1 - chance, RATE * beta, loaded)
    assert_is_exact(performance(Structure((group,), ("Г",))), chain)
    later = chain.after(TIME)
    expected = [later @ chain.up, later @ ~chain.up, later @ chain.failing]
    assert np.ravel(unrepaired(group, np.array([TIME]))) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("switching", "lost"),
    [
        (Switching(0.8, 0.1, 1), 1),
        (Switching(0.8, 0.1, 1, permitted_break=0.5), 0.2),
        (Switching(0.8, 0.1, 1, permitted_break=1), 0),
        (Switching(0.8, 0.1, None, permitted_break=1000), 0.2),
    ],
)
def test_only_a_stop_that_is_no_longer_than_the_permitted_break_leaves_the_work_unbroken(switching, lost):
    group = Member("Г", RATE, 0, 2, crews=1, switching=switching)
    assert_is_exact(performance(Structure((group,), ("Г",))), chain_of([RATE] * 2, 1, lost))


@pytest.mark.parametrize(("count", "needed"), [(2, 1), (4, 2)])
def test_a_common_cause_comes_on_top_of_the_copies_own_failures(count, needed):
    copies = Copies("C", "a", count, needed, common_cause=0.1, switching=Switching(0.8))
    found = performance(Structure((Member("a", RATE, 0),), ("C",), copies=(copies,)))
    assert_is_exact(found, chain_of([RATE] * count, needed, 0.2, 0.1 * RATE))


@pytest.mark.parametrize(("rates", "needed", "leader"), [((1, 3), 1, 1), ((3, 1), 1, 1), ((4, 1, 2), 2, 2)])
def test_a_node_with_one_reserve_item(rates, needed, leader):
    rates = [each * RATE for each in rates]
    found = performance(node_of(rates, needed, common_cause=0.1, switching=Switching(0.8)))
    assert_is_exact(found, chain_of(rates, needed, 0.2, 0.1 * leader * RATE))


def test_a_node_that_may_switch_twice_is_given_between_bounds():
    rates = [RATE, 3 * RATE, 2 * RATE]
    found, true = performance(node_of(rates, 1, switching=Switching(0.8))).mttf, chain_of(rates, 1, 0.2).time_to_failure
    assert 0.9 * true < found.value == found.low <= true
    assert found.high == pytest.approx(chain_of(rates, 1).time_to_failure)


def test_a_stop_within_a_branch_that_has_a_reserve_is_only_a_bound():
    """The branch may be switched by hand and come back while the other one still works."""
    members = (Member("Г", RATE, 0, 2, crews=1, switching=Switching(0.8, 0, 1)), Member("b", RATE, 0))
    found = performance(Structure(members, ("N",), (Node("N", ("Г", "b"), 1),))).reliability
    other = 1 - np.exp(-RATE * TIME)
    expected = [1 - other * (1 - chain_of([RATE] * 2, 1, lost).survival(TIME)) for lost in (0.2, 0.2, 0)]
    assert [found.value, found.low, found.high] == pytest.approx(expected)


def test_a_level_that_is_never_reached_has_no_time():
    assert time_to_reach(lambda times: times / (1 + times), 1.5) is None
