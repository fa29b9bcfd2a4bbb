"""What a service means adds by blocking repairs while it is down, worked by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest
from books import outcome
from products import CONTINUOUS, EMERGENCY, LEVEL, PERIODIC, Product, Row, Shelf
from scipy.integrate import quad
from scipy.stats import poisson
from small_chain import blocked_chain

from reportgen.model.blocking import Blocking, held_up, own_repair, shortages, worn_down
from reportgen.model.mission import Mission
from reportgen.model.state import State

RATE = 1e-3
BLOCKING = Blocking("С", 0, np.ones(1), share=0.1, length=100, is_exponential=False, repair=10)


def solved(rows, shelves, **more):
    return outcome(Product(tuple(rows), shelves, **more).workbook()).model.solution


def test_outages_that_come_anyway_wait_for_the_end_of_a_blocking():
    even = 1 - (math.exp(-0.1) - math.exp(-1.1))
    exponential = 1 - math.exp(-0.1) / 2
    found = [held_up(replace(BLOCKING, is_exponential=kind), 0.01) for kind in (False, True)]
    assert found == pytest.approx([0.1 * even, 0.1 * exponential])


def wearing(first_rate, wear, up=0.8):
    """Up at first with the chance `up`; its rate of failure then grows by `wear` each hour."""

    def state(times):
        sound = up * np.exp(-first_rate * times - wear * times**2 / 2)
        return State(sound, 1 - sound, sound * (first_rate + wear * times))

    return state


@pytest.mark.parametrize("is_exponential", [False, True])
def test_a_blocking_is_blamed_only_for_what_wears_out_in_it(is_exponential):
    def mean(function):
        weight = (lambda u: math.exp(-u)) if is_exponential else (lambda u: 1)
        return quad(lambda u: weight(u) * function(10 + 100 * u), 0, 60 if is_exponential else 1)[0]

    down = mean(lambda t: math.exp(-0.002 * t) - math.exp(-0.002 * t - 1e-5 * t**2 / 2))
    rate = mean(lambda t: 1e-5 * t * math.exp(-0.002 * t - 1e-5 * t**2 / 2))
    blocking = replace(BLOCKING, is_exponential=is_exponential)
    assert worn_down(blocking, wearing(0.002, 1e-5)) == pytest.approx((0.1 * down, 0.1 * rate), rel=1e-4)
    assert worn_down(blocking, wearing(0.002, -1e-7)) == (0, 0)


def test_a_blocking_may_be_shorter_than_its_longest_and_then_brings_outages_more_often():
    blocking = replace(BLOCKING, repair=0, length=1000)
    best = max((1 - math.exp(-1e-5 * length**2 / 2)) / length for length in range(1, 1001))
    assert worn_down(blocking, wearing(0, 1e-5))[1] == pytest.approx(0.1 * best, rel=0.01)


def test_the_time_without_a_means_is_split_among_its_stocks():
    means = Row("С", "С", 3 * RATE, 2, is_service=True, blocks=("К", "Л", "М"))
    shelves = {"К": Shelf(CONTINUOUS, 100, 0), "Л": Shelf(EMERGENCY, 500, 0, emergency=20), "М": Shelf(LEVEL, 50, 1)}
    structure = solved([Row("А", "А", RATE, 1), means], shelves).structure
    short = [1 - math.exp(-0.1), 0.02, 1 - math.prod(1 - (0.05 / 1.05) ** power for power in range(2, 40))]
    down = 1 - math.prod(1 - each for each in short)
    found = list(shortages(structure.means[0], structure, 24))
    assert [each.share for each in found] == pytest.approx([down * each / sum(short) for each in short])
    assert [(each.stock, each.length, each.is_exponential, each.period) for each in found] == [
        (0, 100, False, 0),
        (1, pytest.approx(20), False, 500),
        (2, 50, True, 0),
    ]


def test_a_means_with_a_reserve_blocks_repairs_only_when_both_units_wait():
    rows = [Row("А", "А", RATE, 1), Row("С", "С", RATE, 2, count=2, cold=True, is_service=True)]
    structure = solved(rows, {"С": Shelf(CONTINUOUS, 100, 0)}).structure
    (found,) = shortages(structure.means[0], structure, 24)
    assert found.share == pytest.approx(poisson.sf(1, 0.1))


def test_the_outages_that_a_short_means_causes_come_late_in_its_period():
    rows = [Row("Г", "Г", 1e-5, 1e-4, count=2), Row("С", "С", 1e-4, 1e-6, is_service=True)]
    mission = Mission(solved(rows, {"С": Shelf(PERIODIC, 1000, 0)}), "")
    late, whole = (quad(lambda u: 1 - math.exp(-0.1 * u), start, 1)[0] for start in (0.75, 0))
    # A blocking that begins at the phase u brings an outage if both units fail in the hours left before the refill.
    outages = quad(lambda u: 0.1 * math.exp(-0.1 * u) * math.expm1(-0.01 * (1 - u)) ** 2, 0, 1)[0]
    assert [mission.from_a_sound_start(time).estimate.value for time in (250, 1000)] == pytest.approx(
        [outages * late / whole, outages], rel=1e-3
    )


def test_formula_17_stands_for_the_product_and_the_blocking_itself_for_a_unit_in_it():
    rows = [Row(name, name, 1e-4, 2) for name in "АБ"] + [Row("С", "С", 1e-3, 100, is_service=True)]
    solution, blocked = solved(rows, {}), 0.1 / 1.1
    assert solution.figures().additions == ()
    assert solution.figures().outage.high == pytest.approx(2 + blocked * 100)
    assert [each.cause for each in solution.figures("А").additions] == ["service-repair"]
    found, true = solution.figures("А").unavailability, blocked_chain(1, 1e-4, 2, 1e-3, 100).down
    assert 0.95 * true < found.low <= true
    assert found.high == pytest.approx(true, rel=0.002)


def test_a_blocking_adds_to_the_product_only_what_formula_17_has_not_counted():
    rows = [Row("Г", "Г", 1e-3, 10, count=2), Row("С", "С", 1e-3, 100, is_service=True)]
    solution = solved(rows, {})
    (of_product,), (of_group,) = solution.figures().additions, solution.figures("Г").additions
    assert of_group.down - of_product.down == pytest.approx(0.1 / 1.1 * 100 * 2e-4 / 1.02 / 10)


def test_each_outage_that_a_blocking_brings_needs_its_repair_afterwards():
    rows = [Row("Г", "Г", 1e-7, 500, count=2, cold=True), Row("С", "С", 1e-4, 1e-6, is_service=True)]
    (found,) = solved(rows, {"С": Shelf(CONTINUOUS, 1000, 0)}).figures("Г").additions
    # With λt ≪ 1, a blocking of age t has brought (λt)²/2 more outages, and holds up the λ²·500·t that come anyway.
    # The reserve stays worn for a repair after it, and the repairs that it interrupts take e^0.1 times as long.
    short, worn = (1 - math.exp(-0.1)) * 1e-14, 1 + 2 * 500 / (500 + 1000)
    down = short * ((1000**2 / 6 + 500 * 500) * worn + 500 * 500) + 1e-14 * 500**2 * math.expm1(0.2)
    assert found.cause == "service-shortage"
    assert found.rate == pytest.approx(short * 500 * worn + 1e-14 * 500 * math.expm1(0.1), rel=1e-3, abs=0)
    assert found.down == pytest.approx(down, rel=1e-3, abs=0)


@pytest.mark.parametrize(
    ("shelf", "short", "mean_age"),
    [
        (Shelf(PERIODIC, 100, 0), 1 - (1 - math.exp(-0.01)) / 0.01, 100 / 3),
        (Shelf(CONTINUOUS, 100, 0), 1 - math.exp(-0.01), 50),
        (Shelf(EMERGENCY, 100, 0, emergency=10), 1 - math.exp(-0.001), 5),
        (Shelf(LEVEL, 100, 1), (0.01 / 1.01) ** 2, 100),
    ],
)
def test_a_service_means_without_its_spare_holds_up_repairs(shelf, short, mean_age):
    rows = [Row("А", "А", 1e-7, 2), Row("С", "С", 1e-4, 1e-6, is_service=True)]
    found = solved(rows, {"С": shelf}).figures()
    assert found.outage.high - 2 == pytest.approx(short * (mean_age + 2), rel=0.02)
    assert (found.outage.low, found.mtbf.value) == pytest.approx((2, 1e7))


def test_a_reserve_wears_out_while_a_service_means_waits():
    rows = [Row("Г", "Г", 1e-5, 1e-4, count=2), Row("С", "С", 1e-4, 1e-6, is_service=True)]
    found, short = solved(rows, {"С": Shelf(CONTINUOUS, 1000, 0)}).figures(), 1 - math.exp(-0.1)
    both_failed = quad(lambda u: (1 - math.exp(-0.01 * u)) ** 2, 0, 1)[0]
    assert found.unavailability.high == pytest.approx(short * both_failed, rel=1e-3)
    assert found.failure_rate.high == pytest.approx(short * (1 - math.exp(-0.01)) ** 2 / 1000, rel=1e-3)
    assert found.failure_rate.low == pytest.approx(2 * 1e-5**2 * 1e-4)


def test_a_slow_repair_of_a_service_means_counts_for_a_reserve():
    rows = [Row("Г", "Г", 1e-6, 1e-3, count=2), Row("С", "С", 1e-3, 100, is_service=True)]
    found = solved(rows, {}).figures()
    # The age of an exponential blocking is exponential too: its mean is 100, and that of its square 2·100².
    blocked = 0.1 / 1.1
    assert found.failure_rate.high == pytest.approx(blocked * 2 * 1e-6**2 * 100, rel=0.01)
    assert found.worst.outage == pytest.approx(100 + blocked * 100, rel=0.01)  # with formula (17)
    assert found.availability.side == "lower"


def own_repair_of(means, **more):
    structure = solved([Row("А", "А", RATE, 1), means], {}, **more).structure
    return structure.means[0], structure.delay


@pytest.mark.parametrize(
    ("cells", "share", "length"),
    [
        ({}, 0.1 / 1.1, 100),
        ({"count": 3, "needed": 3}, 1 - 1.1**-3, 100),
        ({"count": 2, "crews": 2}, (0.1 / 1.1) ** 2, 50),
    ],
    ids=["one unit", "three that are all needed", "a pair"],
)
def test_the_own_repair_of_a_means_begins_with_the_administrative_delay(cells, share, length):
    found = own_repair(*own_repair_of(Row("С", "С", RATE, 90, is_service=True, **cells), delay=10))
    assert (found.share, found.length, found.is_exponential) == (pytest.approx(share), pytest.approx(length), True)


@pytest.mark.parametrize(("typed", "share"), [(0.8, 1 - 0.8**2), (0.99, 1 - 1.1**-2)])
def test_the_worse_of_a_typed_and_a_computed_availability_blocks_repairs(typed, share):
    means, delay = own_repair_of(Row("С", "С", RATE, 100, count=2, needed=2, is_service=True))
    assert own_repair(replace(means, typed_availability=typed), delay).share == pytest.approx(share)


@pytest.mark.parametrize("count", [2, 3])
@pytest.mark.parametrize(("repair", "means_repair"), [(1, 100), (20, 50)])
def test_a_group_with_blocked_repairs_against_its_chain(count, repair, means_repair):
    """The worse figure leaves out terms of the second order in the share of time blocked, which is 2 to 5 % here."""
    chain = blocked_chain(count, 2e-4, repair, 5e-4, means_repair)
    rows = [Row("Г", "Г", 2e-4, repair, count=count), Row("С", "С", 5e-4, means_repair, is_service=True)]
    found = solved(rows, {}).figures("Г")
    for estimate, true in ((found.unavailability, chain.down), (found.failure_rate, chain.outages / (1 - chain.down))):
        assert 0.7 * true < estimate.low <= true
        assert 0.997 * true < estimate.high < 1.1 * true
