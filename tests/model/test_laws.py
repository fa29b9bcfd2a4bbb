"""What holds for any product, whatever its figures are."""

from dataclasses import replace

import pytest
from books import outcome
from random_products import random_product

SEEDS = range(0, 288, 5)
WITH_A_GROUP = [seed for seed in SEEDS if random_product(seed).rows[0].label.startswith("Г")]


def figures(product):
    return outcome(product.workbook()).model.solution.figures()


def down(product):
    return figures(product).unavailability.value


def with_first_row(product, **cells):
    return replace(product, rows=(replace(product.rows[0], **cells), *product.rows[1:]))


@pytest.mark.parametrize("seed", SEEDS)
def test_one_more_spare_never_lowers_availability(seed):
    product = random_product(seed)
    before = down(product)
    for name, shelf in product.shelves.items():
        shelves = product.shelves | {name: replace(shelf, stock=shelf.stock + 1)}
        assert down(replace(product, shelves=shelves)) <= before * (1 + 1e-9), name


@pytest.mark.parametrize("seed", WITH_A_GROUP)
def test_one_more_crew_never_lowers_availability(seed):
    """A crew that has no spare to work with gains nothing, and the bounds around it may then shift a little."""
    stocked = random_product(seed)
    for product, leeway in ((replace(stocked, shelves={}), 1e-9), (stocked, 0.01)):
        assert down(with_first_row(product, crews=product.rows[0].crews + 1)) <= down(product) * (1 + leeway)


@pytest.mark.parametrize("seed", WITH_A_GROUP)
def test_one_more_reserve_unit_never_lowers_availability(seed):
    """Unless it is loaded and takes spares from a kit: test_process.py shows that one."""
    product = random_product(seed)
    product = product if product.rows[0].cold else replace(product, shelves={})
    assert down(with_first_row(product, count=product.rows[0].count + 1)) <= down(product)


@pytest.mark.parametrize("seed", SEEDS)
def test_an_endless_stock_gives_the_figures_without_a_kit(seed):
    product = random_product(seed)
    endless = {name: replace(shelf, stock=2001, level=1000) for name, shelf in product.shelves.items()}
    full, without = figures(replace(product, shelves=endless)), figures(replace(product, shelves={}))
    assert (full.unavailability.value, full.mtbf.value) == pytest.approx(
        (without.unavailability.value, without.mtbf.value), rel=1e-6
    )


@pytest.mark.parametrize("seed", range(0, 288, 13))
def test_a_verdict_agrees_with_the_value_beside_it(seed):
    product = random_product(seed)
    found = figures(product)
    limits = {"Кп": found.unavailability.value, "То, ч": found.mtbf.value, "MDT, ч": found.outage.value}
    rows = [f"{name} | {min(value * share, 1) if name == 'Кп' else value * share}"
            for name, value in limits.items() for share in (0.1, 0.99, 1.01, 10)]  # fmt: skip
    verdicts = outcome("\n".join([product.workbook(), "# Требования", "Показатель | Значение", *rows])).verdicts
    assert any(verdict.met for verdict in verdicts)
    for verdict in verdicts:
        is_within = (verdict.value >= verdict.row.limit) == (verdict.row.indicator.name == "MTBF")
        if verdict.met is None:
            assert verdict.side != "exact" or verdict.reason.name == "OVERRIDDEN"
        else:
            assert verdict.met == is_within
