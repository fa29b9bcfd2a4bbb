"""The model against a simulation of harsh products. `python -m tools.try_model` does the same at length."""

import pytest
from products import CONTINUOUS, EMERGENCY, LEVEL, PERIODIC, Product, Row, Shelf
from random_products import imperfect_product, random_product
from trial import simulated_questions, trials

GROUP = Row("Г", "Г", 0.01, 1, count=3, needed=2)
SHELVES = [
    Shelf(PERIODIC, 100, 4),
    Shelf(EMERGENCY, 100, 2, emergency=8),
    Shelf(CONTINUOUS, 40, 2),
    Shelf(LEVEL, 20, 9, level=2),
]


def simulated(product, events, seed=1):
    tried = trials(product.workbook(), simulated_questions(product, seed, events))
    assert tried, "the simulation saw nothing"
    return tried


def flattering(tried):
    return [str(trial) for trial in tried if trial.flatters]


@pytest.mark.parametrize("seed", range(14))
@pytest.mark.parametrize("make", [random_product, imperfect_product])
def test_no_figure_of_a_random_product_flatters_it(make, seed):
    assert flattering(simulated(make(seed), 30_000, seed)) == []


@pytest.mark.parametrize("products", [1, 2])
@pytest.mark.parametrize("shelf", SHELVES, ids=lambda shelf: str(shelf.strategy))
def test_a_group_with_its_kit_is_not_slandered_either(shelf, products):
    tried = simulated(Product((GROUP,), {"Г": shelf}, products=products), 60_000)
    assert flattering(tried) == []
    assert [str(trial) for trial in tried if trial.printed_as == "exact" and trial.ratio > 1.6] == []


def test_a_reserve_that_never_outlasts_a_stall_fails_once_in_each():
    rows = (Row("Г", "Г", 0.03, 0.1, count=2), Row("С", "С", 0.002, 0.1, is_service=True))
    assert flattering(simulated(Product(rows, {"С": Shelf(PERIODIC, 1000, 2)}), 150_000)) == []


@pytest.mark.parametrize("stopping", [True, False])
def test_repairs_alone_are_exact(stopping):
    rows = (Row("А", "А", 0.02, 3, count=2, needed=2), Row("Б", "Б", 0.03, 2))
    tried = simulated(Product(rows, stopping=stopping, delay=2), 100_000)
    assert {(trial.printed_as, trial.ratio) for trial in tried} == {("exact", 1)}


def test_a_loaded_reserve_can_use_up_more_spares_than_it_is_worth():
    products = (Product((Row("Г", "Г", 0.01, 0.1, count=n),), {"Г": Shelf(PERIODIC, 400, 8)}) for n in (2, 3))
    pair, three = (next(t for t in simulated(each, 60_000) if t.question.indicator == "Кп") for each in products)
    assert three.question.least > pair.question.most
    assert three.risk > pair.risk
