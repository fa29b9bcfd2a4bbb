import math
import random
from fractions import Fraction

import numpy as np
import pytest
from books import A1, errors, example, results, warnings

HEADER = (
    "# Комплекс\nУстройство | Интенсивность отказов, 1/ч | Среднее время восстановления, ч | Количество | "
    "Требуется | Резерв | Ремонтных бригад | Роль | Коэффициент готовности\n"
)
SERIES = HEADER + "А | 0.01 | 2 | 2\nБ | 0.02 | 5\n"
PARAMETERS = "\n# Параметры\nПараметр | Значение\n"


def test_example_a2_of_the_standard():
    found = results(example("ost-a2"))
    weighted = (0.5 * 0.25 + 0.026 * 0.133 + 0.033 * 0.133 + 2 * 0.01 * 0.167) / 0.579
    assert found["system"]["mttr_weighted"] == pytest.approx(weighted)
    assert [(s["printed"], s["unit"]) for s in found["steps"] if s["symbol"] in ("Tвк", "Tвс")] == [("0.235", "ч")] * 2


@pytest.mark.parametrize("way", ["с остановкой", "независимое"])
def test_both_sums_are_given_and_one_is_carried_on(way):
    system = results(f"{SERIES}{PARAMETERS}Восстановление | {way}\nАдминистративная задержка | 30 мин")["system"]
    independent = 25 * (1.02**2 * 1.1 - 1)
    delayed = 25 * ((1 + 0.01 * 2.5) ** 2 * (1 + 0.02 * 5.5) - 1)  # other units go on failing during the delay
    downtime = delayed if way == "независимое" else 3.5 + 0.5
    assert (system["mtbf"], system["mttr_weighted"], system["mttr_independent"]) == pytest.approx(
        (25, 3.5, independent)
    )
    assert (system["mttr"], system["availability"]) == pytest.approx((downtime, 25 / (25 + downtime)))


def test_tiny_rates_do_not_cancel():
    system = results(HEADER + "А | 1e-15 | 0.001\nБ | 1e-15 | 0.003")["system"]
    assert system["mttr_independent"] == pytest.approx(0.002, rel=1e-12)


@pytest.mark.parametrize(
    ("means", "wait"),
    [
        ("С | 0.05 | 4 | | | | | сервисное", 4 / 6),
        ("С | 0.05 | 4 | 3 | | | | сервисное", 3 * 4 / 6),
        ("С | 0.05 | 4 | | | | | сервисное\nТ | 0.0001 | 500 | | | | | сервисное", 4 / 6 + 500 / 21),
        ("С | | 4 | | | | | сервисное | 0.8\nТ | | 10 | 2 | | | | сервисное | 0.5", 0.2 * 4 + 2 * 0.5 * 10),
        ("С | 0.05 | 4 | | | | | сервисное | 0.7", 0.3 * 4),
        ("С | 0.05 | 4 | | | | | сервисное | 0.99", 4 / 6),
        ("С | 0.05 | 4 | 2 | 1 | | 2 | сервисное", 2 / 36),
    ],
    ids=["one", "three on a row", "a quick and a slow one", "typed", "typed worse", "typed better", "a pair"],
)
def test_the_waits_for_service_means_add_up_and_their_failures_are_not_the_products(means, wait):
    found = results(f"{SERIES}{means}\n# Требования\nПоказатель | Значение\nТв | 1000 ч")
    assert found["system"]["failure_rate"] == pytest.approx(0.04)
    assert (found["system"]["mttr_with_service"], found["requirements"][0]["value"]) == pytest.approx([3.5 + wait] * 2)


def markov_chain(n, k, loaded, crews, rate, repair):
    """Availability and failure rate from the balance equations, solved as a linear system."""
    states = n - k + 2
    generator = np.zeros((states, states))
    for failed in range(states - 1):
        generator[failed, failed + 1] = rate * (n - failed if loaded else k)
        generator[failed + 1, failed] = min(failed + 1, crews) / repair
    generator -= np.diag(generator.sum(axis=1))
    equations = np.vstack([generator.T[1:], np.ones(states)])
    chances = np.linalg.solve(equations, np.eye(states)[-1])
    up = chances[:-1].sum()
    return up, chances[-2] * generator[-2, -1] / up


@pytest.mark.parametrize("seed", range(25))
def test_a_group_agrees_with_its_markov_chain(seed):
    dice = random.Random(seed)
    n, loaded, crews = dice.randint(2, 9), dice.random() < 0.5, dice.randint(1, 4)
    k, rate, mttr, delay = (
        dice.randint(1, n - 1),
        dice.choice([0.05, 0.2]),
        dice.choice([2, 7]),
        dice.choice([0, 1.5]),
    )
    row = f"Г | {rate} | {mttr} | {n} | {k} | {'не' * (not loaded)}нагруженный | {crews}"
    group = results(f"{HEADER}{row}{PARAMETERS}Административная задержка, ч | {delay}")["groups"]["Г"]
    assert (group["availability"], group["failure_rate"]) == pytest.approx(
        markov_chain(n, k, loaded, crews, rate, mttr + delay)
    )
    assert group["mttr"] == pytest.approx(mttr / min(n - k + 1, crews))


def test_a_group_of_hundreds_with_tiny_rates_agrees_with_exact_fractions():
    n, k, load = 400, 380, Fraction(2, 10**9)
    weights = [Fraction(1)]
    for failed in range(n - k + 1):
        weights.append(weights[-1] * (n - failed) * load / min(failed + 1, 3))
    rate = float(weights[-1] * Fraction(3, 2) / sum(weights[:-1]))
    found = results(f"{HEADER}Г | 1e-9 | 2 | {n} | {k} | нагруженный | 3")
    assert math.isclose(found["groups"]["Г"]["failure_rate"], rate, rel_tol=1e-10)


def test_a_rate_below_any_float_is_stated_and_never_zero():
    book = HEADER + "Г | 1e-9 | 1 | 500 | 1"
    assert results(book)["groups"]["Г"]["failure_rate"] > 0
    assert warnings(book) == [("model-limit", "Комплекс", "E2")]


@pytest.mark.parametrize(
    ("row", "code", "cell"),
    [
        ("Г | 0.01 | 1 | 2 | 3", "conflict", "E2"),
        ("Г | 0.01 | 1 | 2 | | нагруженный", "missing-value", "E2"),
        ("Нигде", "unknown-name", "A2"),
        ("Г | | 1\nД | 0.01 | 1", "missing-value", "B2"),
    ],
)
def test_a_bad_member_is_an_error_at_its_cell(row, code, cell):
    assert errors(HEADER + row) == [(code, "Комплекс", cell)]


def test_a_device_that_the_complex_leaves_out_is_pointed_out():
    assert warnings(A1 + SERIES) == [("unused", "Устройства", "A2")]


def test_several_devices_without_rates_give_a_stated_omission():
    book = "# Устройства\nУстройство | Время замены, ч | Время проверки, ч\nА | 1 | 1\nБ | 2 | 1"
    assert results(book)["system"] is None
    assert ("omitted", "Устройства", "A2") in warnings(book)
