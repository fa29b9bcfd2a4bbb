"""The time reserve against closed forms and against a simulation of events that shares no code with it."""

import math
import random

import numpy as np
import pytest
from books import calculation, errors, results, warnings
from scipy.stats import gamma, lognorm, ncx2, poisson

from reportgen.calculation.reserve.laws import excess_square

TYPES = (
    "# Типы отказов\nТип отказа | Интенсивность отказов, 1/ч | Среднее время восстановления, ч | Закон | "
    "Коэффициент вариации | Доля необесценивающих отказов\n"
)
TASKS = "\n# Задания\nЗадание | Длительность, ч | Пополняемый резерв, ч | Непополняемый резерв, ч\n"
MIXED = [
    (0.02, 1.0, "логнормальный", 0.8, 0.5),
    (0.2, 0.1, "экспоненциальный", "", 1),
    (0.05, 0.4, "гамма", 1.7, 0.2),
    (0.08, 0.55, "постоянное", "", 0.9),
]


def book(kinds, duration, allowance, reserve):
    rows = "\n".join(" | ".join(map(str, (f"Т{i}", *kind))) for i, kind in enumerate(kinds))
    return f"{TYPES}{rows}{TASKS}З | {duration} | {allowance} | {reserve}"


def task(*arguments):
    return results(book(*arguments))["tasks"]["З"]


def lattice(kinds, duration, allowance, reserve):
    return calculation(book(kinds, duration, allowance, 0)).tasks[0].lost_time.within(reserve)


@pytest.mark.parametrize(
    ("keeping", "allowance", "reserve", "expected"),
    [(1, 4, 0, 0.873423), (1, 0, 6, 0.906137), (1, 4, 6, 0.992361), (0, 0, 50, 0.541141)],
)
def test_closed_forms_and_the_lattice_give_the_known_values(keeping, allowance, reserve, expected):
    arguments = [(0.01, 2, "экспоненциальный", "", keeping)], 100, allowance, reserve
    assert calculation(book(*arguments)).tasks[0].chance.points == 0
    assert task(*arguments)["success_probability"] == pytest.approx(expected, abs=1e-6)
    assert lattice(*arguments).value == pytest.approx(expected, abs=3e-6)


def simulated_losses(kinds, duration, allowance, runs=200_000, buffered=False):
    """Failures come while the task works; each run goes on until its work is done.

    When `buffered`, the work goes on during a repair for as long as the allowance covers it.
    """
    dice = np.random.default_rng(7)
    rates = np.array([kind[0] for kind in kinds])
    done, lost, running = np.zeros(runs), np.zeros(runs), np.arange(runs)
    while len(running):
        done[running] += dice.exponential(1 / rates.sum(), len(running))
        running = running[done[running] < duration]
        which = dice.choice(len(kinds), len(running), p=rates / rates.sum())
        for number, (_, mean, law, variation, keeping) in enumerate(kinds):
            hit = running[which == number]
            if law == "логнормальный":
                spread = math.log(1 + variation**2)
                repairs = dice.lognormal(math.log(mean) - spread / 2, math.sqrt(spread), len(hit))
            elif law == "постоянное":
                repairs = np.full(len(hit), mean)
            else:
                shape = 1 / (variation or 1) ** 2
                repairs = dice.gamma(shape, mean / shape, len(hit))
            if buffered:
                done[hit] += np.minimum(repairs, allowance)
                hit, repairs = hit[done[hit] < duration], repairs[done[hit] < duration]
            lost[hit] += np.maximum(repairs - allowance, 0)
            undone = hit[(repairs > allowance) & (dice.random(len(hit)) >= keeping)]
            lost[undone] += done[undone]
            done[undone] = 0
    return lost


@pytest.mark.parametrize("allowance", [0, 0.15])
def test_mixed_laws_agree_with_simulation(allowance):
    lost = simulated_losses(MIXED, 10, allowance)
    for reserve in (0.4, 1.1, 4, 15):
        found = task(MIXED, 10, allowance, reserve)
        assert found["success_probability"] == pytest.approx(np.mean(lost <= reserve + 1e-9), abs=0.004)
    assert found["mean_duration"] == pytest.approx(10 + lost.mean(), rel=0.005)


@pytest.mark.parametrize("keeping", [0, 0.5, 1])
def test_long_short_stops_leave_the_model_exact_or_on_the_safe_side(keeping):
    """The stops that the allowance covers take 0,63 of the time at work."""
    kinds = [(1, 1, "экспоненциальный", "", keeping)]
    halted, buffered = (simulated_losses(kinds, 4, 1, 40_000, each) for each in (False, True))
    for reserve in (0, 0.5, 2, 5, 12):
        found = task(kinds, 4, 1, reserve)["success_probability"]
        assert found == pytest.approx(np.mean(halted <= reserve), abs=0.008)
        assert found <= np.mean(buffered <= reserve) + 0.004


@pytest.mark.parametrize("seed", range(40))
def test_the_closed_form_bounds_hold_the_numerical_value(seed):
    dice = random.Random(seed)
    laws = [("экспоненциальный", ""), ("постоянное", ""), ("гамма", 0.5), ("гамма", 2), ("логнормальный", 1.5)]
    keeping = dice.choice([[1], [0, 0.6, 1]])
    kinds = [
        (round(10 ** dice.uniform(-3, 0.3), 4), round(10 ** dice.uniform(-1, 0), 2), *law, dice.choice(keeping))
        for law in dice.sample(laws, 2)
    ]
    found = calculation(book(kinds, 5, dice.choice([0, 0.09]), dice.choice([0.2, 1, 3, 8]))).tasks[0]
    assert found.low <= found.success.value <= found.high < found.low + 3e-4
    assert found.bounds.lower.value <= found.high
    assert found.low <= found.bounds.upper.value


def test_the_bounds_by_hand():
    """One constant repair fits the reserve and two do not, so the lower bound is the probability itself."""
    found = calculation(book([(0.01, 2, "постоянное", "", 1)], 10, 0, 3)).tasks[0]
    assert (found.bounds.lower.value, found.bounds.upper.value) == pytest.approx((1.1 * math.exp(-0.1), 1))
    assert found.success.value == pytest.approx(found.bounds.lower.value)


@pytest.mark.parametrize(
    ("law", "variation", "reference"),
    [
        ("экспоненциальный", "", gamma(1, scale=2)),
        ("гамма", 0.5, gamma(4, scale=0.5)),
        ("логнормальный", 1, lognorm(math.sqrt(math.log(2)), scale=math.sqrt(2))),
    ],
)
def test_the_mean_square_of_the_excess_against_quadrature(law, variation, reference):
    kind = calculation(book([(0.01, 2, law, variation, 1)], 1, 0, 0)).book.failure_types[0]
    assert excess_square(kind, 1.5) == pytest.approx(reference.expect(lambda x: (x - 1.5) ** 2, lb=1.5), rel=1e-6)


def test_stage_one_by_hand():
    found, stable = task([(0.01, 2, "экспоненциальный", "", 1)], 100, 4, 0), 0.01 * math.exp(-2)
    assert (found["stable_failure_rate"], found["mtbf"]) == pytest.approx(
        (stable, (1 + 0.02 * (1 - math.exp(-2))) / stable)
    )


@pytest.mark.parametrize(("reserve", "repairs"), [(0.3, 1), (0.2999, 0), (0.9, 3), (0.8999, 2)])
def test_constant_repairs_that_just_fit_the_reserve_count_as_within_it(reserve, repairs):
    found = task([(0.2, 0.4, "постоянное", "", 1)], 10, 0.1, reserve)
    assert found["success_probability"] == pytest.approx(poisson.cdf(repairs, 2), abs=1e-9)


def test_two_constant_repairs_by_enumeration():
    expected = sum(poisson.pmf(i, 1) * poisson.cdf((12 - 2 * i) // 3, 2) for i in range(7))
    kinds = [(0.1, 0.2, "постоянное", "", 1), (0.2, 0.3, "постоянное", "", 1)]
    assert task(kinds, 10, 0, 1.2)["success_probability"] == pytest.approx(expected, abs=1e-9)


def test_a_repair_equal_to_the_allowance_is_never_stable():
    assert task([(0.01, 0.5, "постоянное", "", 0)], 10, 0.5, 0) == {
        "stable_failure_rate": 0, "mtbf": None, "success_probability": 1, "mean_duration": 10,
    }  # fmt: skip


@pytest.mark.parametrize("reserve", [20, 40, 55])
def test_a_rare_miss_is_right_to_one_per_cent(reserve):
    found = lattice([(0.01, 2, "экспоненциальный", "", 1)], 100, 0, reserve)
    assert math.isclose(1 - found.value, ncx2.cdf(2, 2, reserve), rel_tol=0.01)


@pytest.mark.parametrize(
    ("rate", "variation", "reserve"),
    [(1, 0.05, 1.0), (1, 4, 1e-6), (1, 0.5, 1e5), (1000, 0.5, 100), (0.1, 0.001, 0.1)],
)
def test_awkward_scales_against_the_gamma_series(rate, variation, reserve):
    counts, shape = np.arange(1, 3000), 1 / variation**2
    expected = math.exp(-rate) + poisson.pmf(counts, rate) @ gamma.cdf(reserve, counts * shape, scale=0.1 / shape)
    found = lattice([(rate, 0.1, "гамма", variation, 1)], 1, 0, reserve)
    assert abs(found.value - expected) <= found.error_bound <= 1e-4


def test_a_hopeless_task_does_not_overflow():
    found = task([(1, 0.1, "гамма", 0.5, 0)], 5000, 0, 10)
    assert 0 <= found["success_probability"] < 1e-9
    assert found["mean_duration"] is None


def test_the_least_reserve_just_meets_the_requirement():
    needs = "\n# Требования\nПоказатель | Значение\nВероятность выполнения задания | 0.95"
    verdict = results(book(MIXED, 10, 0.15, 1) + needs)["requirements"][0]
    least = verdict["least_reserve"]
    assert verdict["met"] is False
    assert (
        task(MIXED, 10, 0.15, least * 0.99)["success_probability"]
        < 0.95
        <= task(MIXED, 10, 0.15, least)["success_probability"]
    )


def test_many_short_stops_are_pointed_out():
    assert warnings(book([(0.05, 4, "экспоненциальный", "", 1)], 10, 8, 0)) == [("model-limit", "Задания", "C2")]


def test_a_law_without_its_variation_is_an_error():
    assert errors(book([(0.1, 1, "гамма", "", 1)], 1, 0, 0)) == [("missing-value", "Типы отказов", "E2")]
