"""The demands that wait for one row's spares, against sums and integrals taken the plain way."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import geom, poisson

from reportgen.model.queue import chain_queue, overlap, phases, queue_law, real_queue
from reportgen.model.supply import Supply
from reportgen.workbook.schema import Strategy

COUNTS = np.arange(3000)
POINTS = 48


def excess(law, stock):
    return law.pmf(COUNTS) @ np.maximum(COUNTS - stock, 0)


def over_a_period(function):
    return quad(function, 0, 1, epsabs=0, epsrel=1e-10)[0]


def mean_of_the_law(supply, stock):
    law = queue_law(supply, stock, POINTS)
    assert law.sum(axis=1) == pytest.approx(1) and law.min() >= 0
    means = law @ np.arange(law.shape[1])
    return means @ phases(POINTS)[1] if len(law) > 1 else means[0]


def queue(supply, stock, is_shared=True):
    return real_queue(supply, np.array([stock]), is_shared)[0]


@pytest.mark.parametrize(("demand", "stock"), [(0.3, 0), (2, 3), (200, 150), (200, 260)])
def test_under_periodic_and_continuous_refill_the_queue_is_the_demand_beyond_the_stock(demand, stock):
    expected = {
        Strategy.CONTINUOUS: excess(poisson(demand), stock),
        Strategy.PERIODIC: over_a_period(lambda u: excess(poisson(demand * u), stock)),
    }
    for strategy, mean in expected.items():
        supply = Supply(demand, strategy)
        assert (queue(supply, stock), mean_of_the_law(supply, stock)) == pytest.approx((mean, mean), rel=1e-6, abs=0)


@pytest.mark.parametrize(("demand", "stock", "ratio"), [(0.5, 0, 0.1), (6, 2, 0.05), (100, 60, 0.02), (400, 399, 0.2)])
def test_an_emergency_delivery_keeps_its_caller_all_the_way_and_later_demands_half_of_it(demand, stock, ratio):
    deliveries = poisson.pmf(COUNTS, demand) @ (COUNTS // (stock + 1))
    supply, mean = Supply(demand, Strategy.EMERGENCY, ratio), deliveries * ratio * (1 + demand * ratio / 2)
    assert queue(supply, stock) == pytest.approx(mean)
    if demand * ratio < 10:  # beyond that the shelf is empty all the time near the period's end
        assert mean_of_the_law(supply, stock) == pytest.approx(mean)


@pytest.mark.parametrize(("demand", "stock", "level"), [(0.4, 1, 0), (0.4, 4, 1), (3, 12, 5), (20, 90, 40)])
def test_under_a_level_the_demands_of_a_delivery_time_outrun_the_stock_plus_orders(demand, stock, level):
    during_a_delivery = geom(1 / (1 + demand), loc=-1)
    mean = np.mean([excess(during_a_delivery, position) for position in range(level + 1, stock + 1)])
    supply = Supply(demand, Strategy.LEVEL, level=level)
    assert queue(supply, stock) == pytest.approx(mean)
    assert 0.9 < mean_of_the_law(supply, stock) / (mean * overlap(supply, stock)) <= 1


def test_other_strategies_have_one_law_for_the_wait_and_for_the_backorders():
    assert overlap(Supply(3, Strategy.CONTINUOUS), 4) == 1


def test_a_lone_product_that_is_often_short_waits_out_the_period():
    supply = Supply(0.5, Strategy.PERIODIC)
    rarest, rare, often = (over_a_period(lambda u, n=stock: poisson.sf(n, 0.5 * u)) for stock in (2, 1, 0))
    assert rarest < 0.02 < rare < 0.1 < often
    expected = [-np.log(1 - rarest), rare / (1 - rare), often / (1 - often)]
    assert chain_queue(supply, np.array([2, 1, 0])) == pytest.approx(expected)
    assert queue(supply, 0, is_shared=False) == pytest.approx(expected[2])
    assert queue(supply, 1, is_shared=False) == queue(supply, 1)
    assert queue(Supply(0.5, Strategy.CONTINUOUS), 0, is_shared=False) == pytest.approx(0.5)


@pytest.mark.parametrize(("demand", "stock"), [(0.5, 1), (6, 1), (9, 3)])
def test_at_each_phase_a_delivery_is_called_by_every_demand_that_finds_the_shelf_empty(demand, stock):
    law = queue_law(Supply(demand, Strategy.EMERGENCY, emergency_ratio=0.01), stock, POINTS)
    empty = poisson.pmf(COUNTS[stock :: stock + 1], demand * phases(POINTS)[0][:, None]).sum(axis=1)
    assert law[:, 1:].sum(axis=1) == pytest.approx(empty * demand * 0.01)
