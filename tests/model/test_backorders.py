"""Units that wait for a spare or for a check, against the formulas of docs/methods.md worked here the plain way."""

import math

import pytest
from books import outcome, results
from products import CONTINUOUS, EMERGENCY, LEVEL, PERIODIC, Product, Row, Shelf
from scipy.integrate import quad
from scipy.stats import poisson

from reportgen.model.mission import Mission
from reportgen.model.steady import SteadyState

RATE, REPAIR, PERIOD = 1e-4, 2, 2000
LOAD = RATE * REPAIR


def solved(rows, shelves, **more):
    return outcome(Product(tuple(rows), shelves, **more).workbook()).model.solution


def figures(rows, shelves, **more):
    return solved(rows, shelves, **more).figures()


def hazard(solution, time):
    return Mission(solution, "").from_a_sound_start(time).estimate.value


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
    assert found.unavailability.value == found.unavailability.high


@pytest.mark.parametrize("stock", [0, 1, 2, 4])
def test_the_bounds_allow_for_units_that_ask_for_nothing_while_they_wait(stock):
    """With instant repairs the parts on order are an Erlang loss system, whatever the law of the delivery time."""
    weights = [1.0]
    for ordered, powered in enumerate([2] * (stock + 1) + [1], 1):
        weights.append(weights[-1] * powered * RATE * PERIOD / ordered)
    true = weights[-1] / sum(weights)
    found = figures([Row("Г", "Г", RATE, 1e-6, count=2)], {"Г": Shelf(CONTINUOUS, PERIOD, stock)}).unavailability
    assert 0.75 * true < found.low <= true <= found.high < 1.25 * true


def test_a_shortage_under_a_level_is_known_only_from_above():
    found = figures([Row("Г", "Г", RATE, REPAIR, count=2)], {"Г": Shelf(LEVEL, PERIOD, 4, level=1)})
    assert found.unavailability.low == pytest.approx(2 * LOAD**2 / (1 + 2 * LOAD + 2 * LOAD**2))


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
    found = solution.steady.member(solution.structure.members[0])
    idle, one_crew, two_crews = 1 - math.exp(-0.2), 0.0008 / 1.0408, 0.0004 / 1.0404
    assert found.given_missing.down[0] == pytest.approx(idle * one_crew + (1 - idle) * two_crews)


@pytest.mark.parametrize(
    ("strategy", "idle"), [(CONTINUOUS, 0.2 * math.exp(-0.2) * (1 / 20) / (1 / 20 + 3 / 100)), (PERIODIC, 0)]
)
def test_for_the_better_bound_a_crew_idles_only_if_no_spare_comes_during_the_first_repair(strategy, idle):
    """One of the two spares is on order, the failure takes the other, and its repair outruns the three deliveries."""
    structure = solved([Row("Г", "Г", 1e-3, 20, count=2, crews=2)], {"Г": Shelf(strategy, 100, 2)}).structure
    found = SteadyState(structure, is_optimistic=True).member(structure.members[0])
    assert found.one_crew_weight == pytest.approx(idle)


def test_stocks_that_are_refilled_together_run_out_together():
    rows = [Row(name, name, RATE, 1e-9) for name in "АБ"]
    found = figures(rows, dict.fromkeys("АБ", Shelf(PERIODIC, PERIOD, 0)), nodes={"Н": (1, ("А", "Б"))})
    assert found.unavailability.value == pytest.approx(averaged(lambda u: (1 - math.exp(-0.2 * u)) ** 2))


def test_a_mission_that_ends_at_a_refill_is_the_worst_one():
    found = solved([Row("Г", "Г", RATE, REPAIR, count=2)], {"Г": Shelf(PERIODIC, PERIOD, 1)})

    def rate(u):
        down, outages = pair_with(overflow(0.4 * u, 1))
        return outages / (1 - down)

    last_quarter, whole = (PERIOD * quad(rate, start, 1)[0] for start in (0.75, 0))
    assert hazard(found, PERIOD / 4) == pytest.approx(last_quarter)
    assert hazard(found, PERIOD * 3.25) == pytest.approx(3 * whole + last_quarter)
    assert Mission(found, "").gamma_time(math.exp(-last_quarter)).value == pytest.approx(PERIOD / 4)


def test_only_the_periods_that_thin_a_reserve_shape_a_mission():
    group, shelf = Row("Г", "Г", RATE, REPAIR, count=2), Shelf(PERIODIC, PERIOD, 1)
    others = [Row("А", "А", 1e-12, REPAIR), Row("Б", "Б", 1e-12, REPAIR, count=2)]
    longer = {"А": Shelf(PERIODIC, 7 * PERIOD, 0), "Б": Shelf(CONTINUOUS, 9 * PERIOD, 0)}
    alone, among = solved([group], {"Г": shelf}), solved([group, *others], {"Г": shelf} | longer)
    assert hazard(among, PERIOD / 2) == pytest.approx(hazard(alone, PERIOD / 2), rel=1e-5)
