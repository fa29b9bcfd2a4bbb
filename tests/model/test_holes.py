"""Spares with redundancy, against the formulas of docs/methods.md worked here the plain way."""

import math

import pytest
from books import outcome, results
from products import CONTINUOUS, EMERGENCY, LEVEL, PERIODIC, Product, Row, Shelf
from scipy.integrate import quad
from scipy.stats import poisson

RATE, REPAIR, PERIOD = 1e-4, 2, 2000
LOAD = RATE * REPAIR


def figures(rows, shelves, name="", **more):
    return outcome(Product(tuple(rows), shelves, **more).workbook()).model.solution.figures(name)


def averaged(function):
    return quad(function, 0, 1, epsabs=0, epsrel=1e-10)[0]


def pair_with(law):
    """Q and ν of a loaded pair with one crew. `law` gives P(B = b) of a stock that is its own."""
    none, one = law(0), law(1)
    two = sum(law(waiting) * (1 - 0.5 ** (waiting - 1)) for waiting in range(2, 40))
    one, two = 1 - none - two, two
    whole, halved = 2 * LOAD**2 / (1 + 2 * LOAD + 2 * LOAD**2), LOAD / (1 + LOAD)
    return two + none * whole + one * halved, (none * whole + one * halved) / REPAIR


def overflow(mean, stock):
    return lambda waiting: poisson.pmf(stock + waiting, mean) if waiting else poisson.cdf(stock, mean)


def emergency(mean, stock, during):
    empty = sum(poisson.pmf(count, mean) for count in range(stock, 60, stock + 1))
    return lambda waiting: empty * poisson.sf(waiting - 1, during) if waiting else 1 - empty * during


def by_level(mean, stock, level):
    """P(B = b | B ≤ b) is the chance that a demand orders and level + 1 + b more come before the order."""

    def brink(waiting):
        return (mean / (1 + mean)) ** (level + 1 + waiting) / (stock - level) if waiting else 1

    return lambda waiting: brink(waiting) * math.prod(1 - brink(more) for more in range(waiting + 1, 60))


@pytest.mark.parametrize(
    ("shelf", "law"),
    [
        (Shelf(PERIODIC, PERIOD, 1), lambda u: overflow(0.4 * u, 1)),
        (Shelf(EMERGENCY, PERIOD, 1, emergency=100), lambda u: emergency(0.4 * u, 1, 0.02)),
        (Shelf(CONTINUOUS, PERIOD, 2), lambda u: overflow(0.4, 2)),
        (Shelf(LEVEL, PERIOD, 4, level=1), lambda u: by_level(0.4, 4, 1)),
    ],
)
def test_a_pair_under_each_strategy(shelf, law):
    found = figures([Row("Г", "Г", RATE, REPAIR, count=2)], {"Г": shelf})
    shares = [(at + 0.5) / 40 for at in range(40)] if shelf.strategy <= EMERGENCY else [1]
    down, outages = (sum(each) / len(shares) for each in zip(*(pair_with(law(u)) for u in shares), strict=True))
    assert found.unavailability.value == pytest.approx(down, rel=2e-3)
    assert found.mtbf.value == pytest.approx((1 - down) / outages, rel=2e-3)
    assert found.availability.side == ("lower" if shelf.strategy == LEVEL else "exact")


def test_a_cold_reserve_asks_for_no_spares():
    found = figures([Row("Г", "Г", RATE, REPAIR, count=2, cold=True)], {"Г": Shelf(CONTINUOUS, PERIOD, 0)})
    none, one = poisson.pmf([0, 1], 0.2)
    repairing = none * LOAD**2 / (1 + LOAD + LOAD**2) + one * LOAD / (1 + LOAD)
    assert found.unavailability.value == pytest.approx(1 - none - one + repairing)


def test_software_asks_for_no_spares():
    book = Product((Row("А", "А", RATE, REPAIR, software=50 * RATE),), {"А": Shelf(PERIODIC, PERIOD, 1)}).workbook()
    assert results(book)["spares"]["items"]["А"]["demand"] == pytest.approx(0.2)


def test_a_second_crew_idles_as_often_as_the_first_failure_takes_the_last_spare():
    group = Row("Г", "Г", 1e-3, 20, count=2, crews=2)
    solution = outcome(Product((group,), {"Г": Shelf(CONTINUOUS, 100, 2)}).workbook()).model.solution
    found = solution.member(solution.structure.members[0])
    idle, one_crew, two_crews = 1 - math.exp(-0.2), 0.0008 / 1.0408, 0.0004 / 1.0404
    assert found.given_holes.down[0] == pytest.approx(idle * one_crew + (1 - idle) * two_crews)


def test_stocks_that_are_refilled_together_run_out_together():
    rows = [Row(name, name, RATE, 1e-9) for name in "АБ"]
    found = figures(rows, dict.fromkeys("АБ", Shelf(PERIODIC, PERIOD, 0)), nodes={"Н": (1, ("А", "Б"))})
    assert found.unavailability.value == pytest.approx(averaged(lambda u: (1 - math.exp(-0.2 * u)) ** 2))


def test_branches_on_one_stock_run_short_together():
    rows = [Row("А", "М", RATE, 1e-9), Row("Б", "М", RATE, 2e-9)]
    found = figures(rows, {"М": Shelf(CONTINUOUS, PERIOD, 2)}, nodes={"Н": (1, ("А", "Б"))})
    law = overflow(0.4, 2)
    one, both = (sum(law(count) * (1 - 0.5 ** (count - hit)) for count in range(1, 40)) for hit in (0, 1))
    assert (found.unavailability.low, found.unavailability.high) == pytest.approx((one**2, both + one**2), rel=2e-3)
    assert found.failure_rate.high == pytest.approx(2 * RATE * (one + both), rel=0.02)
    assert found.unavailability.side == "upper"


def test_like_branches_on_one_stock_are_the_group_that_they_are():
    shelves = {"М": Shelf(PERIODIC, PERIOD, 1)}
    node = figures([Row(name, "М", RATE, 1e-6) for name in "АБВ"], shelves, nodes={"Н": (2, ("А", "Б", "В"))})
    group = figures([Row("М", "М", RATE, 1e-6, count=3, needed=2)], shelves)
    assert (node.unavailability.value, node.mtbf.value) == pytest.approx((group.unavailability.value, group.mtbf.value))
    assert node.unavailability.side == "exact"


@pytest.mark.parametrize(
    ("shelf", "short", "mean_age"),
    [
        (Shelf(PERIODIC, 100, 0), 1 - (1 - math.exp(-0.01)) / 0.01, 50),
        (Shelf(CONTINUOUS, 100, 0), 1 - math.exp(-0.01), 50),
        (Shelf(EMERGENCY, 100, 0, emergency=10), 1 - math.exp(-0.001), 5),
        (Shelf(LEVEL, 100, 1), (0.01 / 1.01) ** 2, 100),
    ],
)
def test_a_service_means_without_its_spare_holds_up_repairs(shelf, short, mean_age):
    rows = [Row("А", "А", 1e-7, REPAIR), Row("С", "С", RATE, 1e-6, is_service=True)]
    found = figures(rows, {"С": shelf})
    assert found.outage.high - REPAIR == pytest.approx(short * mean_age, rel=0.02)
    assert (found.outage.low, found.mtbf.value) == pytest.approx((REPAIR, 1e7))


def test_a_reserve_wears_out_while_a_service_means_waits():
    rows = [Row("Г", "Г", 1e-5, 1e-4, count=2), Row("С", "С", RATE, 1e-6, is_service=True)]
    found, short = figures(rows, {"С": Shelf(CONTINUOUS, 1000, 0)}), 1 - math.exp(-0.1)
    both_failed = averaged(lambda u: (1 - math.exp(-0.01 * u)) ** 2)
    assert found.unavailability.high == pytest.approx(short * both_failed, rel=1e-3)
    assert found.failure_rate.high == pytest.approx(short * (1 - math.exp(-0.01)) ** 2 / 1000, rel=1e-3)
    assert found.failure_rate.low == pytest.approx(2 * 1e-5**2 * 1e-4)


def test_a_slow_repair_of_a_service_means_counts_for_a_reserve():
    rows = [Row("Г", "Г", 1e-6, 1e-3, count=2), Row("С", "С", 1e-3, 100, is_service=True)]
    found = figures(rows, {})
    # The age of an exponential stall is exponential too: its mean is 100, and that of its square 2·100².
    stalled = 0.1 / 1.1
    assert found.failure_rate.high == pytest.approx(stalled * 2 * 1e-6**2 * 100, rel=0.01)
    assert found.worst.outage == pytest.approx(100 + stalled * 100, rel=0.01)  # with formula (17)
    assert found.availability.side == "lower"


def test_a_mission_that_ends_at_a_refill_is_the_worst_one():
    found = figures([Row("Г", "Г", RATE, REPAIR, count=2)], {"Г": Shelf(PERIODIC, PERIOD, 1)}).worst

    def rate(u):
        down, outages = pair_with(overflow(0.4 * u, 1))
        return outages / (1 - down)

    last_quarter, whole = (PERIOD * quad(rate, start, 1)[0] for start in (0.75, 0))
    assert -math.log(found.reliability(PERIOD / 4)) == pytest.approx(last_quarter)
    assert -math.log(found.reliability(PERIOD * 3.25)) == pytest.approx(3 * whole + last_quarter)
    assert found.gamma_time(math.exp(-last_quarter)) == pytest.approx(PERIOD / 4)


def test_only_the_periods_that_thin_a_reserve_shape_a_mission():
    group, shelf = Row("Г", "Г", RATE, REPAIR, count=2), Shelf(PERIODIC, PERIOD, 1)
    others = [Row("А", "А", 1e-12, REPAIR), Row("Б", "Б", 1e-12, REPAIR, count=2)]
    longer = {"А": Shelf(PERIODIC, 7 * PERIOD, 0), "Б": Shelf(CONTINUOUS, 9 * PERIOD, 0)}
    alone, among = figures([group], {"Г": shelf}), figures([group, *others], {"Г": shelf} | longer)
    assert 1 - among.worst.reliability(PERIOD / 2) == pytest.approx(1 - alone.worst.reliability(PERIOD / 2), rel=1e-5)
