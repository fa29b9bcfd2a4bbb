"""Copies, common causes, switching and hidden failures while units are repaired, worked by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import binom

from reportgen.model import Copies, HiddenFailures, Member, Node, Structure, Switching, solve
from reportgen.model.redundancy import hidden_share, like_blocks
from reportgen.model.state import constant

RATE, REPAIR = 1e-7, 2
"""So small that two failures at once add nothing to a first-order figure within the tolerance."""
PAIR = Member("Г", RATE, REPAIR, count=2, crews=1)


def figures(*blocks, **more):
    """Of the last of the blocks."""
    members, nodes, copies = (tuple(each for each in blocks if type(each) is kind) for kind in (Member, Node, Copies))
    return solve(Structure(members, (blocks[-1].name,), nodes, copies=copies, **more)).figures().worst


def first_order(rate, down):
    return pytest.approx((rate, down), rel=1e-4, abs=1e-12)


def averaged(function):
    return quad(function, 0, 1, epsabs=0, epsrel=1e-10)[0]


@pytest.mark.parametrize(("count", "needed"), [(1, 1), (2, 1), (3, 3), (5, 2), (7, 6)])
def test_like_blocks_are_binomial(count, needed):
    def exactly(up):
        return math.comb(count, up) * 0.8**up * 0.2 ** (count - up)

    up = sum(map(exactly, range(needed, count + 1)))
    outages = exactly(needed) * needed * 0.04 / 0.8
    assert np.ravel(like_blocks(constant(0.8, 0.2, 0.04), count, needed)) == pytest.approx([up, 1 - up, outages])


def test_two_thousand_copies_keep_the_digits_of_a_tiny_figure():
    found = figures(Member("a", 1e-15, 1), Copies("C", "a", 2000, 1999))
    assert found.down == pytest.approx(math.comb(2000, 2) * 1e-30, rel=1e-9, abs=0)


@pytest.mark.parametrize(("cells", "times"), [({"common_cause": 0.02}, 51), ({"switching": Switching(0.95)}, 126)])
def test_a_slightly_imperfect_pair_is_down_many_times_longer(cells, times):
    pair = replace(PAIR, rate=1e-4)
    assert round(figures(replace(pair, **cells)).down / figures(pair).down) == times


def test_a_common_cause_takes_a_group_out_for_one_delay_and_repair():
    found = figures(replace(PAIR, count=4, needed=2, common_cause=0.1), delay=3)
    assert (found.rate, found.down) == first_order(0.1 * RATE, 0.1 * RATE * 5)


def test_units_fail_by_themselves_at_the_rest_of_their_rate():
    found, load = figures(Member("Г", 0.1, 1, count=2, crews=1, common_cause=0.2)), 0.08
    assert found.up == pytest.approx((1 + 2 * load) / (1 + 2 * load + 2 * load**2) / 1.02)
    assert found.rate == pytest.approx(2 * load**2 / (1 + 2 * load) + 0.02)


@pytest.mark.parametrize(
    ("switching", "outages", "hours"),
    [
        (Switching(1, 0.5), 1, 0.5),
        (Switching(0.9), 0.1, 0.1 * 5),
        (Switching(0.9, 0.1, 1.5), 1, 0.9 * 0.1 + 0.1 * 1.5),
        (Switching(0.9, 0.1, 1.5, permitted_break=0.1), 0.1, 0.1 * 1.5),
        (Switching(0.9, 0.1, 1.5, permitted_break=1.5), 0, 0),
        (Switching(0.9, 0.1, None, permitted_break=100), 0.1, 0.1 * 5),
    ],
)
@pytest.mark.parametrize("written", ["loaded group", "unloaded group", "node", "copies"])
def test_each_failure_of_a_working_unit_calls_for_a_switch(written, switching, outages, hours):
    """Two of three units work. A failed switch lasts by default the delay and the repair, which are 5 h."""
    units = [Member(name, RATE, REPAIR) for name in "abc"]
    blocks = {
        "loaded group": [replace(PAIR, count=3, needed=2, switching=switching)],
        "unloaded group": [replace(PAIR, count=3, needed=2, loaded=False, switching=switching)],
        "node": [*units, Node("N", ("a", "b", "c"), 2, switching=switching)],
        "copies": [units[0], Copies("C", "a", 3, 2, switching=switching)],
    }
    found = figures(*blocks[written], delay=3)
    assert (found.rate / RATE, found.down / RATE) == pytest.approx((2 * outages, 2 * hours), abs=2e-5)


@pytest.mark.parametrize(("written", "rate"), [("group", 0.1), ("node", 0.16 / 1.4), ("copies", 0.16 / 1.4)])
def test_no_switch_is_tried_without_a_reserve(written, rate):
    """The failure of the working unit is one outage: by a switch, or because the pair is down.

    Items and copies are taken to switch whenever the reserve is up, though the first may be down then. The states with
    both up and with one up weigh 1 and 2·0.2, so that counts (1 + 0.2 + 0.4)/1.4 outages for one, on the safe side.
    """
    switching, unit = Switching(1, 1e-9), Member("a", 0.1, 2)
    blocks = {
        "group": [Member("Г", 0.1, 2, count=2, crews=1, switching=switching)],
        "node": [unit, replace(unit, name="b"), Node("N", ("a", "b"), 1, switching=switching)],
        "copies": [unit, Copies("C", "a", 2, 1, switching=switching)],
    }
    assert figures(*blocks[written]).rate == pytest.approx(rate)


def test_the_first_items_of_a_node_are_the_working_ones():
    units = [Member("a", RATE, 2), Member("b", 3 * RATE, 7)]
    found = [figures(*units, Node("N", items, 1, switching=Switching(0.9))) for items in (("a", "b"), ("b", "a"))]
    assert [(each.rate / RATE, each.down / RATE) for each in found] == [first_order(0.1, 0.2), first_order(0.3, 2.1)]


@pytest.mark.parametrize(("needed", "rate", "repair"), [(1, 1, 3), (2, 2, 5), (3, 4, 2)])
def test_a_common_cause_of_a_node_is_a_share_of_the_item_that_completes_its_likeliest_cut(needed, rate, repair):
    units = [
        Member(name, times * RATE, time) for name, times, time in zip("abcd", (2, 8, 1, 4), (5, 1, 3, 2), strict=True)
    ]
    found = figures(*units, Node("N", tuple("abcd"), needed, common_cause=0.5))
    assert (found.rate / RATE, found.down / RATE) == first_order(rate / 2, rate * repair / 2)


def test_a_common_cause_of_copies_is_a_share_of_one_copy():
    units = [Member("a", RATE, 2), Member("b", 3 * RATE, 4)]
    found = figures(*units, Node("K", ("a", "b"), 2), Copies("C", "K", 3, 2, common_cause=0.5))
    assert (found.rate / RATE, found.down / RATE) == first_order(2, 7)


@pytest.mark.parametrize(("count", "needed"), [(1, 1), (2, 1), (3, 2)])
def test_a_hidden_failure_counts_against_the_group_until_the_next_check(count, needed):
    hidden = (HiddenFailures(0.4, 1000),)
    found = figures(Member("Г", 2e-4, 1e-9, count, needed, crews=1 if count > 1 else None, hidden=hidden))

    def down(share):
        sound = math.exp(-0.08 * share)
        return sum(math.comb(count, up) * sound**up * (1 - sound) ** (count - up) for up in range(needed))

    assert found.down == pytest.approx(averaged(down))


def test_a_large_group_that_wears_out_late_in_the_period_gets_enough_phases():
    found = figures(Member("Г", 1e-3, 1e-9, 300, 180, crews=1, hidden=(HiddenFailures(1, 1000),)))
    assert found.down == pytest.approx(averaged(lambda share: binom.cdf(179, 300, math.exp(-share))), rel=1e-9)


def test_a_common_cause_is_hidden_with_the_rows_share():
    found = figures(replace(PAIR, rate=1e-10, common_cause=0.1, hidden=(HiddenFailures(0.4, 1000),)))
    assert (found.rate / 1e-10, found.down / 1e-10) == first_order(0.1, 0.1 * (REPAIR + 0.4 * 500))


@pytest.mark.parametrize("written", ["group", "node", "copies"])
def test_a_hidden_failure_cannot_start_the_switch(written):
    switching, unit = Switching(0.9, 0, 1.5), Member("a", 1e-10, REPAIR, hidden=(HiddenFailures(0.4, 1000),))
    blocks = {
        "group": [replace(unit, count=2, crews=1, switching=switching)],
        "node": [unit, Member("b", 1e-10, REPAIR), Node("N", ("a", "b"), 1, switching=switching)],
        "copies": [unit, Copies("C", "a", 2, 1, switching=switching)],
    }
    found, by_hand = figures(*blocks[written]), 1 - 0.9 * 0.6
    assert (found.rate / 1e-10, found.down / 1e-10) == first_order(by_hand, by_hand * 1.5)


def test_the_hidden_share_of_a_branch_is_weighted_by_its_rates_unless_it_holds_a_reserve():
    members = (Member("a", RATE, 1, 2, 2, hidden=(HiddenFailures(0.6, 100),)), Member("b", 4 * RATE, 1))
    nodes = (Node("K", ("C", "b"), 2), Node("L", ("a", "b"), 1))
    structure = Structure(members, ("K",), nodes, copies=(Copies("C", "a", 3, 3),))
    assert (hidden_share(structure, "K"), hidden_share(structure, "L")) == pytest.approx((0.6 * 6 / 10, 0.6))
