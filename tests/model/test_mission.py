"""Failure-free work while the reserve is repaired, against the first passage of a small chain."""

import math

import pytest
from scipy.integrate import quad
from scipy.optimize import brentq
from small_chain import blocked_chain, group_chain, units_chain

from reportgen.model import Copies, Draw, HiddenFailures, Means, Member, Node, Stock, Structure, solve
from reportgen.model.mission import Mission
from reportgen.model.supply import Supply
from reportgen.terms import Strategy

RATE, REPAIR = 2e-3, 10
UNITS = {"a": (RATE, REPAIR), "b": (2 * RATE, REPAIR / 2), "c": (RATE / 2, REPAIR)}
MEMBERS = tuple(Member(name, *cells) for name, cells in UNITS.items())


def group(count, needed, crews=1, loaded=True):
    member = Member("Г", RATE, REPAIR - 4, count, needed, loaded, crews)
    return Structure((member,), ("Г",), delay=4), group_chain(count, needed, RATE, REPAIR, crews, loaded)


PRODUCTS = {
    "a pair": group(2, 1),
    "an unloaded pair": group(2, 1, loaded=False),
    "two of four with two crews": group(4, 2, crews=2),
    "a node": (
        Structure(MEMBERS, ("N",), (Node("N", ("a", "b", "c"), 2),)),
        units_chain(UNITS, lambda failed: len(failed) < 2),
    ),
    "copies": (
        Structure(MEMBERS[:1], ("C",), copies=(Copies("C", "a", 3, 2),)),
        units_chain(dict.fromkeys("xyz", UNITS["a"]), lambda failed: len(failed) < 2),
    ),
}


def mission_of(structure):
    return Mission(solve(structure), "")


def assert_holds(estimate, true, width):
    assert estimate.low <= true * (1 + 1e-9) and true <= estimate.high * (1 + 1e-9)
    assert estimate.high < width * estimate.low


def test_without_a_reserve_outages_come_at_a_constant_rate():
    mission, rate = mission_of(Structure(MEMBERS, tuple(UNITS))), 3.5 * RATE
    assert_holds(mission.from_a_sound_start(30).estimate, 30 * rate, 1 + 1e-9)
    assert_holds(mission.from_a_random_moment(30), 30 * rate, 1 + 1e-9)
    assert_holds(mission.from_a_random_moment_unrepaired(30), 30 * rate, 1 + 1e-9)
    assert_holds(mission.gamma_time(0.9), -math.log(0.9) / rate, 1 + 1e-9)


@pytest.mark.parametrize("time", [0.5, 15, 400, 10_000])
@pytest.mark.parametrize("product", PRODUCTS)
def test_from_a_sound_start(product, time):
    structure, chain = PRODUCTS[product]
    found = mission_of(structure).from_a_sound_start(time).estimate
    assert_holds(found, -math.log(chain.survival(time)), 1.1)
    assert found.value == found.high


@pytest.mark.parametrize("time", [0.5, 400])
@pytest.mark.parametrize("product", PRODUCTS)
def test_from_a_random_moment(product, time):
    structure, chain = PRODUCTS[product]
    true = -math.log(chain.survival(time, chain.steady) / (1 - chain.down))
    assert_holds(mission_of(structure).from_a_random_moment(time), true, 1.1)


@pytest.mark.parametrize("gamma", [0.5, 0.999])
@pytest.mark.parametrize("product", PRODUCTS)
def test_the_gamma_percent_time(product, gamma):
    structure, chain = PRODUCTS[product]
    found, true = mission_of(structure).gamma_time(gamma), brentq(lambda t: chain.survival(t) - gamma, 0, 1e7)
    assert found.value == found.low <= true <= found.high < 1.1 * true + 2 * REPAIR


def test_a_short_mission_is_the_sum_of_its_parts_outages():
    members = (Member("Г", RATE, REPAIR, 2, crews=1), Member("a", 1e-7, 1))
    found = mission_of(Structure(members, ("Г", "C"), copies=(Copies("C", "a", 30, 30),))).from_a_sound_start(5)
    chain = group_chain(2, 1, RATE, REPAIR)
    outages = quad(lambda time: chain.after(time) @ chain.failing / (chain.after(time) @ chain.up), 0, 5)[0]
    assert dict(found.terms) == pytest.approx({"Г": outages, "a": 30 * 1e-7 * 5})
    assert found.estimate.value == pytest.approx(outages + 30 * 1e-7 * 5)


def test_when_repairs_stop_a_unit_that_is_out_stays_out():
    structure, chain = PRODUCTS["a node"]
    never = units_chain({name: (rate, math.inf) for name, (rate, _) in UNITS.items()}, lambda failed: len(failed) < 2)
    true = never.survival(20, chain.steady[[chain.states.index(each) for each in never.states]]) / (1 - chain.down)
    assert_holds(mission_of(structure).from_a_random_moment_unrepaired(20), -math.log(true), 1 + 1e-9)


@pytest.mark.parametrize(("repair", "time"), [(10, 5), (10, 100), (10, 3000), (0.1, 24), (0.1, 1000)])
def test_blocked_repairs_shorten_the_work_once_the_service_means_has_had_time_to_fail(repair, time):
    structure = Structure((Member("Г", 1e-4, repair, 2, crews=1),), ("Г",), means=(Means(Member("С", 1e-3, 200)),))
    mission, true = mission_of(structure), blocked_chain(2, 1e-4, repair, 1e-3, 200).survival(time)
    assert_holds(mission.from_a_sound_start(time).estimate, -math.log(true), 400 if repair < 1 else 5)
    assert mission.gamma_time(true).low <= time <= mission.gamma_time(true).high


def test_blocked_repairs_are_never_worse_than_none():
    structure = Structure((Member("Г", 1e-4, 10, 2, crews=1),), ("Г",), means=(Means(Member("С", 1e-3, 200)),))
    found = mission_of(structure).from_a_sound_start(5).estimate
    assert found.high == pytest.approx(-math.log(group_chain(2, 1, 1e-4).survival(5)))


def test_with_hidden_failures_the_time_ends_at_a_check():
    pair = Member("Г", 1e-5, 1e-3, 2, crews=1, hidden=(HiddenFailures(1, 1000),))
    mission = mission_of(Structure((pair,), ("Г",)))
    early, late = (1 - (1 - math.exp(-1e-5 * time)) ** 2 for time in (750, 1000))
    assert mission.from_a_sound_start(250).estimate.value == pytest.approx(math.log(early / late), rel=1e-4)
    assert_holds(mission.from_a_sound_start(250).estimate, math.log(early / late), 1.02)
    assert_holds(mission.gamma_time(late / early), 250, 1.02)
    # From a random moment, 250 h hold a quarter of the outages of a period.
    assert_holds(mission.from_a_random_moment(250), -math.log(late) / 4, 2)


def test_a_stock_that_is_full_at_the_start_may_add_nothing_to_a_short_mission():
    pair = Member("Г", 1e-4, 1, 2, crews=1, draws=(Draw(0, 1e-4),))
    mission = mission_of(Structure((pair,), ("Г",), stocks=(Stock(Supply(0.4, Strategy.CONTINUOUS), 2000, 2),)))
    at_hand = group_chain(2, 1, 1e-4, 1)
    found = mission.from_a_sound_start(10).estimate
    assert 0.7 < found.low / -math.log(at_hand.survival(10)) <= 1
    assert mission.gamma_time(at_hand.survival(10)).high >= 10
