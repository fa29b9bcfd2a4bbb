"""The mean time of active repair over the independent parts of a product, worked by hand."""

import math
from dataclasses import replace

import pytest
from small_chain import blocked_chain

from reportgen.model import Copies, Draw, HiddenFailures, Means, Member, Node, Stock, Structure, Switching, solve
from reportgen.model.repair_time import repair_time, repair_time_estimate
from reportgen.model.supply import Supply
from reportgen.terms import Strategy

UNIT, PAIR = Member("А", 1e-4, 10), Member("Г", 1e-2, 2, count=2, crews=1)
CHAIN = Structure((Member("a", 0.01, 2, 2, 2), Member("b", 0.02, 5)), ("a", "b"))
WEIGHTED, INDEPENDENT = (0.02 * 2 + 0.02 * 5) / 0.04, (1.02**2 * 1.1 - 1) / 0.04


def time_of(structure, name=""):
    found = repair_time_estimate(solve(structure), name)
    assert found.side == "exact"
    return found.value


def pair_rate(time):
    """Of PAIR when a unit is out for this time."""
    return 2 * 1e-2**2 * time / (1 + 2e-2 * time)


@pytest.mark.parametrize("delay", [0, 7])
def test_a_chain_is_weighted_by_its_rates_and_has_no_administrative_delay(delay):
    assert time_of(replace(CHAIN, delay=delay)) == pytest.approx(WEIGHTED)
    assert time_of(replace(CHAIN, delay=delay, stopping=False)) == pytest.approx(INDEPENDENT)


def test_a_node_is_taken_as_running_with_no_stops_and_no_wait_for_service_means():
    structure = replace(CHAIN, series=("N",), nodes=(Node("N", ("a", "b"), 2),), service_delay=0.25)
    assert (time_of(structure), time_of(structure, "N")) == pytest.approx((WEIGHTED + 0.25, INDEPENDENT))


def test_the_units_of_one_row_may_fail_during_each_others_repair():
    assert time_of(CHAIN, "a") == pytest.approx((1.02**2 - 1) / 0.02)


def test_a_group_is_weighted_by_its_real_rate_which_the_delay_raises():
    rate = pair_rate(2 + 6)
    assert time_of(Structure((UNIT, PAIR), ("А", "Г"), delay=6)) == pytest.approx((1e-3 + 2 * rate) / (1e-4 + rate))


@pytest.mark.parametrize("is_listed_in_each", [True, False])
def test_a_supply_that_all_branches_share_is_a_part_of_its_own(is_listed_in_each):
    members = (UNIT, Member("a", 0.01, 2), Member("b", 0.02, 3))
    nodes = (Node("K", ("А", "a"), 2), Node("L", ("А", "b"), 2), Node("N", ("K", "L"), 1))
    structure = Structure(members, ("N",), nodes, delay=1)
    if not is_listed_in_each:
        structure = replace(structure, series=("А", "N"), nodes=(Node("N", ("a", "b"), 1),))
    both_down = 0.03 / 1.03 * 0.08 / 1.08
    rate, outage = both_down * (1 / 3 + 1 / 4) / (1 - both_down), 1 / (1 / 2 + 1 / 3)
    assert time_of(structure) == pytest.approx((1e-3 + rate * outage) / (1e-4 + rate))


def test_every_copy_counts():
    structure = Structure((UNIT, PAIR), ("А", "C"), copies=(Copies("C", "Г", 30, 30),))
    rate = 30 * pair_rate(2)
    assert time_of(structure) == pytest.approx((1e-3 + 2 * rate) / (1e-4 + rate))


def test_a_stop_for_switching_is_no_repair():
    structure = Structure((UNIT, replace(PAIR, switching=Switching(0.5, 0.01, 0.1))), ("А", "Г"))
    assert time_of(structure) == pytest.approx((1e-3 + 2 * pair_rate(2)) / (1e-4 + pair_rate(2)))


@pytest.mark.parametrize("detection", [0, 40])
@pytest.mark.parametrize("member", [UNIT, PAIR], ids=["a unit", "a pair"])
def test_hidden_time_is_repair_time_only_in_a_constituent_part(member, detection):
    member = replace(member, hidden=(HiddenFailures(0.8, 100),), detection=detection)
    assert time_of(Structure((member,), (member.name,))) == pytest.approx(member.repair + detection)


def replaced(supply, count, **cells):
    member = replace(UNIT, draws=(Draw(0, 1e-4),), **cells)
    return Structure((member,), ("А",), stocks=(Stock(supply, 500, count),))


def test_only_a_replaced_constituent_part_keeps_its_wait_for_a_spare():
    supply = Supply(0.05, Strategy.CONTINUOUS)
    assert time_of(replaced(supply, 0)) == pytest.approx(10)
    assert time_of(replaced(supply, 0, replaced_from=0)) == pytest.approx(10 + 500)
    assert time_of(replaced(supply, 1, replaced_from=0)) == pytest.approx(10 + (math.exp(-0.05) - 0.95) / 1e-4)
    assert repair_time(solve(replaced(supply, 0, replaced_from=0)), with_waits=False).own == pytest.approx(10)


def test_a_wait_under_a_level_is_known_only_from_above():
    found = repair_time_estimate(solve(replaced(Supply(0.05, Strategy.LEVEL), 1, replaced_from=0)))
    assert (found.low, found.value, found.high) == pytest.approx((10, *[10 + 500 * 0.05 / 1.05] * 2))


def test_with_a_reserve_a_blocked_repair_lets_the_next_unit_fail():
    chain, formula_17 = blocked_chain(2, 1e-5, 1, 1e-4, 100), 100 * 0.01 / 1.01
    pair, means = Member("Г", 1e-5, 1, count=2, crews=1), (Means(Member("С", 1e-4, 100)),)
    found = repair_time_estimate(solve(Structure((pair,), ("Г",), means=means, service_delay=formula_17)))
    true = chain.down / chain.outages
    assert true > 20 * (1 + formula_17)
    assert 0.9 * true < found.low <= true <= found.high < 1.1 * true


def test_a_solution_stays_usable_however_many_other_structures_are_solved():
    members = (Member("a", 1e-3, 2), Member("b", 1e-3, 6))
    first, *_ = [solve(Structure(members, (name,), (Node(name, ("a", "b"), 1),), delay=1)) for name in "ABCDEFGHIJKL"]
    assert repair_time(first).own == pytest.approx(1 / (1 / 2 + 1 / 6))
