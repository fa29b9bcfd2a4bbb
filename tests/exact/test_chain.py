"""The exact chain against closed forms and the simulation, before anything is judged by it."""

import math

import numpy as np
import pytest
from exact.truth import Truth
from products import CONTINUOUS, LEVEL, PERIODIC, Node, Product, Row, Shelf, Switching, written_out
from scipy.integrate import quad
from scipy.stats import binom, poisson
from simulation import Simulation

RATE, REPAIR, YEAR = 1e-5, 4, 8760
INSTANT = 1e-3
"""A repair time so short that only waits and hidden failures count."""


def close_to(expected, within=1e-9):
    return pytest.approx(expected, rel=within, abs=0)


def alone(shelf=None, rate=RATE, repair=REPAIR, **cells):
    return Product((Row("А", "А", rate, repair, **cells),), {"А": shelf} if shelf else {})


def units(names, rate=RATE, repair=REPAIR):
    return tuple(Row(name, name, rate, repair) for name in names)


def test_a_chain_of_single_units_in_both_ways_of_restoration():
    rows = (Row("А", "А", 1e-3, 3, count=2, needed=2), Row("Б", "Б", 2e-3, 10))
    stopping, independent = (Truth(Product(rows, stopping=way, delay=2)) for way in (True, False))
    assert 1 - stopping.down == close_to(1 / (1 + 2e-3 * 5 + 2e-3 * 12))
    assert 1 - independent.down == close_to(1 / (1 + 1e-3 * 5) ** 2 / (1 + 2e-3 * 12))
    assert (stopping.mtbf, independent.mtbf) == close_to((250, 250))
    assert stopping.repair_time == close_to(6.5, 1e-3)
    assert stopping.outage_chances(100) == close_to([1 - math.exp(-0.4)] * 2)
    assert stopping.gamma_times(0.9) == close_to([-250 * math.log(0.9)] * 2, 2e-3)
    assert 1 - stopping.unready(100) == close_to((1 - stopping.down) * math.exp(-0.4))


@pytest.mark.parametrize("cold", [False, True])
@pytest.mark.parametrize("crews", [1, 2, 5])
def test_a_group_is_a_birth_and_death_process_down_to_tiny_chances(cold, crews):
    weights = np.cumprod([1, *((2 if cold else 6 - out) * RATE * REPAIR / min(out + 1, crews) for out in range(5))])
    truth = Truth(alone(count=6, needed=2, cold=cold, crews=crews))
    assert truth.down == close_to(weights[-1] / weights.sum()) and truth.down < 1e-18
    assert truth.mean_outage == close_to(REPAIR / crews)


def test_a_repaired_pair_survives_as_the_roots_of_its_equation_say():
    rate, hours = 1e-3, 10
    fast, slow = np.roots([1, 3 * rate + 1 / REPAIR, 2 * rate**2])
    survival = (fast * math.exp(slow * hours) - slow * math.exp(fast * hours)) / (fast - slow)
    assert Truth(alone(rate=rate, count=2)).outage_chances(hours)[0] == close_to(1 - survival)


def test_with_no_repair_a_loaded_group_is_binomial_and_an_unloaded_one_poisson():
    loaded, unloaded = (
        Truth(Product(alone(count=5, needed=2, cold=cold).rows, repairs_reserve=False)) for cold in (False, True)
    )
    assert loaded.outage_chances(24)[0] == close_to(binom.sf(3, 5, -math.expm1(-24 * RATE)))
    assert unloaded.outage_chances(24)[0] == close_to(poisson.sf(3, 2 * 24 * RATE))
    assert (loaded.mttf, unloaded.mttf) == close_to(((1 / 5 + 1 / 4 + 1 / 3 + 1 / 2) / RATE, 2 / RATE))


def test_with_no_repair_a_unit_that_is_out_at_a_random_moment_stays_out():
    truth = Truth(Product(alone(rate=1e-3, repair=24, count=2, crews=2).rows, repairs_reserve=False))
    assert truth.unready(24) == close_to((1 - math.exp(-0.024) / 1.024) ** 2)


def test_a_bridge_follows_its_polynomial():
    paths = {"П1": (2, "АГ"), "П2": (2, "БД"), "П3": (3, "АВД"), "П4": (3, "БВГ")}
    product = Product(units("АБВГД"), nodes=paths | {"Сеть": (1, tuple(paths))}, stopping=False)
    q = RATE * REPAIR / (1 + RATE * REPAIR)
    assert Truth(product).down == close_to(2 * q**2 + 2 * q**3 - 5 * q**4 + 2 * q**5)


def test_a_unit_on_a_periodic_shelf_is_down_from_the_failure_after_the_last_spare():
    truth, demand = Truth(alone(Shelf(PERIODIC, YEAR, 2), repair=1e-5)), RATE * YEAR
    assert truth.down == close_to(quad(lambda share: poisson.sf(2, demand * share), 0, 1)[0], 1e-4)


def test_the_hours_of_work_end_at_a_refill():
    """A pair with no spares has lost one unit by then with a chance that is known."""
    truth = Truth(alone(Shelf(PERIODIC, YEAR, 0), repair=INSTANT, count=2))
    up = [1 - math.expm1(-RATE * hours) ** 2 for hours in (YEAR - 24, YEAR)]
    assert truth.outage_chances(24) == close_to([1 - up[1] / up[0]] * 2, 1e-5)
    assert 1 - truth.outage_chances(3 * YEAR)[0] == close_to(up[1] ** 3, 1e-7)


def test_a_unit_on_a_continuous_shelf_follows_erlangs_loss_formula():
    truth = Truth(alone(Shelf(CONTINUOUS, 720, 1), repair=1e-6))
    assert truth.down == close_to(poisson.pmf(2, 720 * RATE) / poisson.cdf(2, 720 * RATE), 1e-5)
    assert truth.spare_wait == close_to(truth.mean_outage, 1e-5)


def test_a_unit_on_a_shelf_refilled_by_level():
    demand, stock, level = 720 * 1e-4, 5, 1
    truth = Truth(alone(Shelf(LEVEL, 720, stock, level=level), rate=1e-4, repair=1e-6))
    short = demand ** (level + 2)
    assert truth.down == close_to(short / (short + (stock - level) * (1 + demand) ** (level + 1)), 1e-5)


def test_a_repair_waits_for_a_service_means_and_is_interrupted_by_it():
    product = Product((Row("А", "А", 1e-9, REPAIR), Row("С", "С", 1e-4, 50, is_service=True)))
    assert Truth(product).repair_time == close_to(REPAIR * 1.005 + 50 * 0.005 / 1.005, 1e-6)


def test_a_common_cause_and_a_switch_add_their_terms():
    """These sums hold to the first order, so λ·Тв is kept small."""
    rate, pair = 1e-6, 2 * (1e-6 * REPAIR) ** 2
    common = Truth(alone(rate=rate, count=2, beta=0.02))
    assert common.down == close_to(0.02 * rate * REPAIR + 0.98**2 * pair, 1e-4)
    rows = alone(rate=rate, count=2, switching=Switching(0.9, 0.025, 0.5)).rows
    assert Truth(Product(rows)).down == close_to(rate * (0.9 * 0.025 + 0.1 * 0.5) + pair, 1e-4)
    assert Truth(Product(rows, permitted_break=0.025)).outages == close_to(0.1 * rate + pair / REPAIR, 1e-4)
    by_default = Truth(alone(rate=rate, count=2, switching=Switching(0.95)))
    assert by_default.down == close_to(0.05 * rate * REPAIR + pair, 1e-4)


def test_a_node_takes_its_common_cause_from_the_rarer_item_and_its_switch_from_the_first():
    rows = (Row("А", "А", 3e-7, 10), Row("Б", "Б", 1e-7, 2))
    node = Node(1, ("А", "Б"), beta=0.02, switching=Switching(0.97))
    assert Truth(Product(rows, nodes={"Н": node})).down == close_to(0.02 * 2e-7 + 0.03 * 3e-6, 1e-4)


def test_a_failed_switch_ends_the_life_of_an_unloaded_pair():
    truth = Truth(Product(alone(count=2, cold=True, switching=Switching(0.9)).rows, repairs_reserve=False))
    assert 1 - truth.outage_chances(1000)[0] == close_to(math.exp(-0.01) * (1 + 0.9 * 0.01))
    assert truth.mttf == close_to(1.9 / RATE)


@pytest.mark.parametrize(("count", "needed"), [(1, 1), (2, 2), (2, 1), (3, 2), (4, 1)])
def test_units_that_are_checked_together(count, needed):
    def down(hours):
        return binom.sf(count - needed, count, -math.expm1(-RATE * hours))

    truth = Truth(alone(repair=1e-5, count=count, needed=needed, hidden=1, check_period=YEAR))
    assert truth.down == close_to(quad(down, 0, YEAR, epsabs=0)[0] / YEAR, 1e-6)
    assert truth.outages == close_to(down(YEAR) / YEAR, 1e-6)


def test_checks_of_unlike_periods_keep_their_own_dates():
    rows = tuple(Row(name, name, 1e-8, INSTANT, hidden=1, check_period=YEAR // n) for name, n in (("А", 1), ("Б", 2)))
    assert Truth(Product(rows, nodes={"Н": (1, "АБ")})).down == close_to(7 / 48 * (1e-8 * YEAR) ** 2, 1e-3)


def test_a_hidden_failure_may_lie_before_a_random_moment_or_after_it():
    truth = Truth(alone(repair=INSTANT, hidden=1, check_period=YEAR))
    assert 1 - truth.unready(1000) == close_to((1 - truth.down) * math.exp(-1000 * RATE), 1e-7)


def test_copies_and_parts_of_them():
    rows = (Row("А", "А", RATE, REPAIR, count=2, needed=2), Row("Б", "Б", 3 * RATE, REPAIR))
    nodes = {"Шкаф": Node(2, ("А", "Б"), copies=3, spare_copies=1), "Ф": Node(2, ("1 × А", "Б"), is_function=True)}
    product = Product(rows, nodes=nodes, stopping=False)
    one = 1 - 1 / (1 + RATE * REPAIR) ** 2 / (1 + 3 * RATE * REPAIR)
    assert Truth(product, "Шкаф", most_states=1000).down == close_to(3 * one**2 - 2 * one**3)
    assert [Truth(product, name).mtbf * RATE for name in ("1 × Шкаф", "2 × Шкаф", "Ф")] == close_to([0.2, 0.1, 0.25])


HARSH = {
    "fixed delivery times": Product((Row("Г", "Г", 0.004, 1, count=2),), {"Г": Shelf(CONTINUOUS, 60, 1)}, products=2),
    "checks and refills": Product(
        (Row("Г", "Г", 0.004, 2, count=3, needed=2, hidden=0.3, check_period=50, beta=0.1),),
        {"Г": Shelf(PERIODIC, 200, 2)},
    ),
    "copies that are switched": Product(
        (Row("А", "А", 0.01, 2), Row("С", "С", 0.005, 8, is_service=True)),
        {"А": Shelf(LEVEL, 30, 3, level=1)},
        {"Н": Node(1, ("А",), copies=2, spare_copies=1, beta=0.1, switching=Switching(0.8, 0.1))},
    ),
}


@pytest.mark.parametrize("name", HARSH)
def test_the_simulation_sees_what_the_chain_computes(name):
    truth, history = Truth(HARSH[name]), Simulation(written_out(HARSH[name])[0], seed=1).run(100_000)
    for exact, seen in ((truth.down, history.unavailability("")), (1 / truth.mtbf, history.failure_rate(""))):
        assert seen.error < 0.04 * seen.mean
        assert exact == pytest.approx(seen.mean, abs=3 * seen.error)
