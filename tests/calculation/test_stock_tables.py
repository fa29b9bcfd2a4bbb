"""The tables of a row's stocks. By level with m = 0 and a = 1, R = ln(1 + 1/2n)."""

import numpy as np
import pytest

from reportgen.calculation.sizing.knapsack import Knapsack
from reportgen.calculation.sizing.tables import BestKit, StockTable, best_kit, first_that, good_kit, whole_prices
from reportgen.model.supply import Supply
from reportgen.workbook.schema import MOST_STOCK, Strategy

BY_LEVEL = Supply(1, Strategy.LEVEL)


def computed(table):
    return table.options.low[table.options.is_computed].tolist()


@pytest.mark.parametrize("effort", [1, 5])
def test_the_options_cover_every_stock_once_and_never_overstate(effort):
    table = StockTable(BY_LEVEL, 3.0, 1, effort=effort)
    for _ in range(4):
        is_range = ~table.options.is_computed
        table.split(table.options.low[is_range], table.options.high[is_range])
    assert table.at(5000)[0] == pytest.approx(np.log1p(1e-4))
    options, order = table.options, table.options.low.argsort()
    assert [*options.low[order], MOST_STOCK + 1] == [1, *(options.high[order] + 1)]
    assert (options.cost == 3 * options.low).all()
    assert (options.figures[0] <= np.log1p(0.5 / options.high) * (1 + 1e-12)).all()
    assert table.spent_effort == effort * len(computed(table))


def test_a_range_is_split_evenly_and_the_top_one_by_growing_strides():
    table = StockTable(BY_LEVEL, 1.0, 1)
    table.at(88)
    table.split(np.array([9]), np.array([87]))
    assert computed(table) == [*range(1, 9), *range(18, 89, 10)]
    table.split(np.array([89]), np.array([MOST_STOCK]))
    assert computed(table)[-1] == 88 + 2 * 88


def test_a_table_ends_at_the_first_stock_that_is_never_short():
    """U ≈ aⁿ⁺¹/(n + 1)! falls below 10⁻¹⁸ at n = 3."""
    table = StockTable(Supply(1e-5, Strategy.CONTINUOUS), 1.0, 0)
    assert table.options.high.tolist() == [0, 1, 2, 3]
    assert table.at(50) == table.at(3)


def test_stocks_in_thousands_are_found_among_few_computed_ones():
    prices, counts = [1.0, 4.0], np.arange(1, 4000)
    each = np.log1p(0.5 / counts)
    least = np.add.outer(counts, 4 * counts)[np.add.outer(each, each) <= 1e-3].min()

    def formulate(options):
        return Knapsack(options.sizes, options.cost, options.figures, np.array([1e-3]), options.figures[0])

    tables = [StockTable(BY_LEVEL, price, 1) for price in prices]
    good = good_kit(tables, formulate)
    assert good.bound <= least <= good.loss <= 1.005 * least
    assert sum(table.spent_effort for table in tables) < 1000
    best = best_kit(tables, formulate)
    assert (best.stocks @ prices, best.loss, best.gap) == (least, least, 0)
    assert sum(table.spent_effort for table in tables) < 1500


@pytest.mark.parametrize(
    ("bound", "gap"), [(8, 0.2), (10, 0), (10 - 1e-10, 0), (10 - 1e-6, 1e-7), (0.5, 0.95), (-3, 1)]
)
def test_the_gap_is_the_share_of_the_loss_that_the_bound_leaves_open(bound, gap):
    assert BestKit(np.array([1]), 10.0, bound).gap == pytest.approx(gap, abs=1e-13)


@pytest.mark.parametrize(
    ("prices", "whole", "scale"), [([100, 0, 300], [100, 0, 300], 1), ([1e-9, 2], [1, 2e6], 1e6), ([1.5], [15], 10)]
)
def test_prices_become_whole_and_none_becomes_free(prices, whole, scale):
    found = whole_prices(prices)
    assert (found[0].tolist(), found[1]) == (whole, scale)


def test_the_first_number_that_suits_is_found_wherever_it_is():
    assert [first_that(first.__le__, 3, 20) for first in range(25)] == [min(max(n, 3), 20) for n in range(25)]
