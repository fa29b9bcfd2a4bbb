"""The four strategies against their check values, exact sums, Markov chains and simulation."""

import math
from decimal import Decimal, localcontext

import numpy as np
import pytest

from reportgen.calculation.sizing import stock_for_risk
from reportgen.model.queue import real_queue
from reportgen.model.supply import Supply
from reportgen.workbook.schema import Strategy


def share(supply, stock):
    return supply.waiting_share(np.array([stock]))[0]


def queue_of(supply, stock):
    return real_queue(supply, np.array([stock]), is_shared=True)[0]


def stationary(moves):
    states = sorted({state for move in moves for state in move[:2]})
    generator = np.zeros((len(states), len(states)))
    for start, end, rate in moves:
        generator[states.index(start), states.index(end)] += rate
    generator -= np.diag(generator.sum(axis=1))
    chances = np.linalg.solve(np.vstack([generator.T[1:], np.ones(len(states))]), np.eye(len(states))[-1])
    return dict(zip(states, chances, strict=True))


@pytest.mark.parametrize(
    ("supply", "stock", "expected"),
    [
        (Supply(0.5, Strategy.PERIODIC), 1, 0.03265330),
        (Supply(1, Strategy.EMERGENCY, emergency_ratio=0.01), 1, 0.002838338),
        (Supply(0.5, Strategy.CONTINUOUS), 2, 0.01265823),
        (Supply(0.5, Strategy.LEVEL, level=1), 4, 0.01818182),
    ],
)
def test_check_values(supply, stock, expected):
    assert share(supply, stock) == pytest.approx(expected, rel=5e-7)


@pytest.mark.parametrize(
    ("period", "stocks"),
    [
        (720, [3, 5, 6, 7, 9, 10, 11, 12, 13, 14]),
        (2160, [6, 10, 13, 16, 19, 22, 25, 28, 30, 33]),
        (4320, [10, 16, 22, 28, 33, 38, 44, 49, 54, 59]),
    ],
)
def test_the_stocks_of_the_sources_figure(period, stocks):
    demands = [100 * rate * 1e-5 * period for rate in range(1, 11)]
    assert [stock_for_risk(Supply(demand, Strategy.PERIODIC), 0.01) for demand in demands] == stocks


def test_periodic_refill_against_simulation():
    """Each period starts with a full stock; a demand beyond it waits until the period ends."""
    dice, demand, stock = np.random.default_rng(1), 2.5, 3
    moments = np.cumsum(dice.exponential(1 / demand, (400_000, 20)), axis=1)
    waits = np.clip(1 - moments[:, stock:], 0, None)
    supply = Supply(demand, Strategy.PERIODIC)
    assert share(supply, stock) == pytest.approx(waits[:, 0].mean(), rel=0.01)
    assert queue_of(supply, stock) == pytest.approx(waits.sum(axis=1).mean(), rel=0.015)


def test_emergency_deliveries_against_simulation():
    """A demand that finds no stock waits for a delivery, which serves it and fills the stock again."""
    dice, demand, stock, delivery = np.random.default_rng(2), 4.0, 2, 0.002
    waited = 0.0
    for _ in range(40_000):
        now, left = dice.exponential(1 / demand), stock
        while now < 1:
            if left:
                left -= 1
            else:
                waited, now, left = waited + delivery, now + delivery, stock
            now += dice.exponential(1 / demand)
    assert share(Supply(demand, Strategy.EMERGENCY, delivery), stock) == pytest.approx(waited / 40_000, rel=0.015)


@pytest.mark.parametrize(("demand", "stock"), [(0.3, 0), (2.0, 3), (7.5, 9)])
def test_continuous_refill_against_markov_chains(demand, stock):
    def on_order(most):
        return stationary([move for j in range(most) for move in ((j, j + 1, demand), (j + 1, j, j + 1))])

    supply = Supply(demand, Strategy.CONTINUOUS)
    assert share(supply, stock) == pytest.approx(on_order(stock + 1)[stock + 1])
    queue = sum(max(ordered - stock, 0) * chance for ordered, chance in on_order(60).items())
    assert queue_of(supply, stock) == pytest.approx(queue)


@pytest.mark.parametrize(("demand", "stock", "level"), [(0.5, 4, 1), (2.0, 7, 2), (1.2, 3, 0)])
def test_refill_by_level_against_a_markov_chain(demand, stock, level):
    """The state is the stock, −1 while a demand waits. At the level or below, n − m parts are on their way."""
    uses = [(left, left - 1, demand) for left in range(stock + 1)]
    arrivals = [(left, left + stock - level, 1.0) for left in range(-1, level + 1)]
    assert share(Supply(demand, Strategy.LEVEL, level=level), stock) == pytest.approx(stationary(uses + arrivals)[-1])


@pytest.mark.parametrize(("demand", "stock"), [(1e-6, 0), (1e-6, 3), (30.0, 80), (1e4, 9000), (1e4, 10_500)])
def test_accuracy_over_the_whole_range_against_long_decimals(demand, stock):
    with localcontext(prec=60):
        a = Decimal(demand)
        chances = [(-a).exp()]
        for count in range(1, math.ceil(demand + 20 * math.sqrt(demand)) + 150):
            chances.append(chances[-1] * a / count)
        periodic = sum((count - stock - 1) * chances[count] for count in range(stock + 1, len(chances))) / a
        continuous = chances[stock + 1] / sum(chances[: stock + 2])
    assert math.isclose(share(Supply(demand, Strategy.PERIODIC), stock), periodic, rel_tol=1e-9)
    assert math.isclose(share(Supply(demand, Strategy.CONTINUOUS), stock), continuous, rel_tol=1e-9)
