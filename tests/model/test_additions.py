"""The bounds that are added for common stocks and for service means, each worked by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest
from books import outcome
from products import CONTINUOUS, EMERGENCY, LEVEL, PERIODIC, Product, Row, Shelf
from scipy.integrate import quad
from scipy.stats import poisson

from reportgen.model import stalls
from reportgen.model.state import State, constant, worsened

RATE = 1e-3
STALL = stalls.Stall("С", 0, np.ones(1), share=0.1, length=100, is_exponential=False, repair=10)


def solved(rows, shelves, **more):
    return outcome(Product(tuple(rows), shelves, **more).workbook()).model.solution


def test_a_further_cause_takes_its_share_of_the_time_up():
    found = worsened(constant(0.8, 0.2, 0.03), np.array([0.25, 7]), np.array([0.05]))
    assert np.array(found) == pytest.approx(np.array([[0.6, 0], [0.4, 1], [(0.03 + 0.8 * 0.05) * 0.75, 0]]))


def common(nodes, **more):
    """Rows named by single letters: the Russian ones take their spares from one shelf, the Latin ones from none."""
    names = sorted({item for _, items in nodes.values() for item in items} - set(nodes))
    rows = [Row(name, name if name.isascii() else "М", RATE, 1 + at) for at, name in enumerate(names)]
    return solved(rows, {"М": Shelf(CONTINUOUS, 100, 1)}, nodes=nodes, **more).figures().additions


def short_together(users, pairs=1):
    """That both units of one of the pairs are among those that wait, with one spare on the shelf."""
    waiting = np.arange(2, 40)
    both = 1 - 2 * (1 - 1 / users) ** waiting + (1 - 2 / users) ** waiting
    return poisson.pmf(waiting + 1, 0.1 * users) @ np.minimum(pairs * both, 1)


def test_two_branches_are_short_together_or_one_waits_for_the_spare_that_the_other_took():
    (found,) = common({"Н": (1, "АБ")}, delay=2)
    assert (found.cause, found.stock) == ("common-stock", 0)
    assert found.down == pytest.approx(short_together(2) + RATE * 3 * RATE * 4)
    assert found.rate == pytest.approx(short_together(2) * 2 * RATE)


def test_units_of_one_branch_are_no_rivals():
    (found,) = common({"К": (2, "АБ"), "Л": (2, "ВZ"), "Н": (1, "КЛ")})
    assert found.rate == pytest.approx(short_together(3, pairs=2) * 4 * RATE)
    assert common({"К": (2, "АБ"), "Н": (1, "КZ")}) == ()


def test_a_unit_that_stands_in_every_branch_is_nobodys_rival():
    assert common({"К": (2, "АБ"), "Л": (2, "АZ"), "Н": (1, "КЛ")}) == ()
    (found,) = common({"К": (2, "АБ"), "Л": (2, "АВ"), "Н": (1, "КЛ")})
    assert found.rate == pytest.approx(short_together(3) * 2 * RATE)


def test_every_common_stock_has_its_addition():
    rows = [Row(name, device, RATE, 1 + at) for at, (name, device) in enumerate(zip("АБВГД", "КЛЛММ", strict=True))]
    nodes = {"Н": (1, "АБВ"), "П": (1, "ГД")}
    found = solved(rows, dict.fromkeys("КЛМ", Shelf(CONTINUOUS, 100, 1)), nodes=nodes).figures().additions
    assert [each.stock for each in found] == [1, 2]
    assert [each.rate for each in found] == pytest.approx([short_together(2) * units * RATE for units in (3, 2)])


@pytest.mark.parametrize(
    ("nodes", "count", "pooled"),
    [
        ({"Н": (2, "АБВ")}, 1, (3, 2)),
        ({"Н": (3, "АБВ")}, 1, None),
        ({"Н": (2, "АБВ")}, 2, None),
        ({"К": (1, "АБ"), "Н": (1, "КВА")}, 1, None),
    ],
)
def test_only_like_single_units_with_a_reserve_are_pooled(nodes, count, pooled):
    rows = [Row(name, "М", RATE, 1, count=count, needed=count) for name in "АБВ"]
    pool = solved(rows, {"М": Shelf(CONTINUOUS, 100, 1)}, nodes=nodes).pool("Н")
    assert (pool and (pool.count, pool.needed)) == pooled


def test_outages_that_come_anyway_wait_for_the_end_of_a_stall():
    even = 1 - (math.exp(-0.1) - math.exp(-1.1))
    exponential = 1 - math.exp(-0.1) / 2
    found = [stalls.held_up(replace(STALL, is_exponential=kind), 0.01) for kind in (False, True)]
    assert found == pytest.approx([0.1 * even, 0.1 * exponential])


def wearing(first_rate, wear, up=0.8):
    """Up at first with the chance `up`; its rate of failure then grows by `wear` each hour."""

    def state(times):
        sound = up * np.exp(-first_rate * times - wear * times**2 / 2)
        return State(sound, 1 - sound, sound * (first_rate + wear * times))

    return state


@pytest.mark.parametrize("is_exponential", [False, True])
def test_a_stall_is_blamed_only_for_what_wears_out_in_it(is_exponential):
    def mean(function):
        weight = (lambda u: math.exp(-u)) if is_exponential else (lambda u: 1)
        return quad(lambda u: weight(u) * function(10 + 100 * u), 0, 60 if is_exponential else 1)[0]

    down = mean(lambda t: math.exp(-0.002 * t) - math.exp(-0.002 * t - 1e-5 * t**2 / 2))
    rate = mean(lambda t: 1e-5 * t * math.exp(-0.002 * t - 1e-5 * t**2 / 2))
    stall = replace(STALL, is_exponential=is_exponential)
    assert stalls.worn_down(stall, wearing(0.002, 1e-5)) == pytest.approx((0.1 * down, 0.1 * rate), rel=1e-4)
    assert stalls.worn_down(stall, wearing(0.002, -1e-7)) == (0, 0)


def test_a_stall_may_be_shorter_than_its_longest_and_then_brings_outages_more_often():
    stall = replace(STALL, repair=0, length=1000)
    best = max((1 - math.exp(-1e-5 * length**2 / 2)) / length for length in range(1, 1001))
    assert stalls.worn_down(stall, wearing(0, 1e-5))[1] == pytest.approx(0.1 * best, rel=0.01)


def test_the_time_without_a_means_is_split_among_its_stocks():
    means = Row("С", "С", 3 * RATE, 2, is_service=True, blocks=("К", "Л", "М"))
    shelves = {"К": Shelf(CONTINUOUS, 100, 0), "Л": Shelf(EMERGENCY, 500, 0, emergency=20), "М": Shelf(LEVEL, 50, 1)}
    structure = solved([Row("А", "А", RATE, 1), means], shelves).structure
    short = [1 - math.exp(-0.1), 0.02, 1 - math.prod(1 - (0.05 / 1.05) ** power for power in range(2, 40))]
    down = 1 - math.prod(1 - each for each in short)
    found = stalls.shortages(structure, 24)
    assert [each.share for each in found] == pytest.approx([down * each / sum(short) for each in short])
    assert [(each.stock, each.length, each.is_exponential, each.period) for each in found] == [
        (0, 100, False, 0),
        (1, pytest.approx(20), False, 500),
        (2, 50, True, 0),
    ]


def test_a_means_with_a_reserve_stalls_repairs_only_when_both_units_wait():
    rows = [Row("А", "А", RATE, 1), Row("С", "С", RATE, 2, count=2, cold=True, is_service=True)]
    (found,) = stalls.shortages(solved(rows, {"С": Shelf(CONTINUOUS, 100, 0)}).structure, 24)
    assert found.share == pytest.approx(poisson.sf(1, 0.1))


def test_the_outages_that_a_short_means_causes_come_late_in_its_period():
    rows = [Row("Г", "Г", 1e-5, 1e-4, count=2), Row("С", "С", 1e-4, 1e-6, is_service=True)]
    point = solved(rows, {"С": Shelf(PERIODIC, 1000, 0)}).figures().worst
    late, whole = (quad(lambda u: 1 - math.exp(-0.1 * u), start, 1)[0] for start in (0.75, 0))
    outages = whole * (1 - math.exp(-0.01)) ** 2
    assert [-math.log(point.reliability(time)) for time in (250, 1000)] == pytest.approx(
        [outages * late / whole, outages], rel=1e-3
    )


def test_unlike_rivals_share_the_queue_by_their_demands():
    rows = [Row("А", "М", RATE, 1), Row("Б", "М", RATE, 5, count=3, needed=3)]
    (found,) = solved(rows, {"М": Shelf(CONTINUOUS, 100, 2)}, nodes={"Н": (1, "АБ")}).figures().additions
    waiting = np.arange(2, 40)
    short = poisson.pmf(waiting + 2, 0.4) @ (1 - 0.25**waiting - 0.75**waiting)
    last_spare_gone = poisson.sf(0, 0.4)
    assert found.down == pytest.approx(short + last_spare_gone * RATE * 1 * 3 * RATE * 5)
    assert found.rate == pytest.approx(short * 4 * RATE)


def test_a_group_that_stands_in_every_branch_is_still_a_rival_for_spares():
    rows = [Row("Г", "М", RATE, 1, count=2), Row("А", "М", RATE, 2), Row("Y", "Y", RATE, 1)]
    nodes = {"К": (2, "ГА"), "Л": (2, "ГY"), "Н": (1, "КЛ")}
    found = solved(rows, {"М": Shelf(CONTINUOUS, 100, 1)}, nodes=nodes).figures().additions
    assert [each.cause for each in found] == ["common-stock"]


def test_formula_17_stands_for_the_product_and_the_stalls_themselves_for_a_unit_in_it():
    rows = [Row(name, name, 1e-4, 2) for name in "АБ"] + [Row("С", "С", 1e-3, 100, is_service=True)]
    solution, stalled = solved(rows, {}), 0.1 / 1.1
    assert solution.figures().additions == ()
    assert solution.figures().outage.high == pytest.approx(2 + stalled * 100)
    held_up = stalled * 0.01 / 1.01
    assert [each.cause for each in solution.figures("А").additions] == ["service-repair"]
    assert solution.figures("А").availability.low == pytest.approx((1 - held_up) / 1.0002)
    assert solution.figures("А").availability.high == pytest.approx(1 / 1.0002)


def test_a_stall_adds_to_the_product_only_what_formula_17_has_not_counted():
    rows = [Row("Г", "Г", 1e-3, 10, count=2), Row("С", "С", 1e-3, 100, is_service=True)]
    solution = solved(rows, {})
    (of_product,), (of_group,) = solution.figures().additions, solution.figures("Г").additions
    assert of_group.down - of_product.down == pytest.approx(0.1 / 1.1 * 100 * 2e-4 / 1.02 / 10)


def test_each_outage_that_a_stall_brings_needs_its_repair_afterwards():
    rows = [Row("Г", "Г", 1e-7, 500, count=2, cold=True), Row("С", "С", 1e-4, 1e-6, is_service=True)]
    (found,) = solved(rows, {"С": Shelf(CONTINUOUS, 1000, 0)}).figures("Г").additions
    # With λt ≪ 1, a stall of age t has brought (λt)²/2 more outages, and holds up the λ²·500·t that come anyway.
    short = (1 - math.exp(-0.1)) * 1e-14
    assert found.cause == "service-shortage"
    assert found.rate == pytest.approx(short * 500, rel=1e-3, abs=0)
    assert found.down == pytest.approx(short * (1000**2 / 6 + 500 * 500 + 500 * 500), rel=1e-3, abs=0)
