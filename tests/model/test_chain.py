"""A chain of single units that stops for each repair, and what is no such chain."""

import math

import pytest

from reportgen.model import Draw, Member, Stock, Structure, solve
from reportgen.model.supply import Supply
from reportgen.workbook.schema import Strategy

RATE, REPAIR = 1e-3, 1e-9


def unit(name, stock, **more):
    return Member(name, RATE, REPAIR, draws=(Draw(stock, RATE),), **more)


def empty_shelf(strategy, period, users=1, stray_rate=0.0):
    return Stock(Supply(users * RATE * period, strategy), period, 0, stray_rate)


def in_series(members, stocks, **more):
    return solve(Structure(tuple(members), tuple(each.name for each in members), stocks=tuple(stocks), **more))


def test_with_empty_shelves_a_chain_works_from_a_refill_to_its_first_failure():
    stocks = [empty_shelf(Strategy.PERIODIC, 400)] * 2 + [empty_shelf(Strategy.CONTINUOUS, 10)]
    found = in_series([unit(name, at) for at, name in enumerate("АБВ")], stocks).figures().worst
    working = (1 - math.exp(-0.8)) / 0.8
    assert found.odds == pytest.approx(1 / working - 1 + math.log(1.01))


def test_rare_shortages_add_up_as_their_insufficiencies():
    found = in_series([unit("А", 0), unit("Б", 1)], [empty_shelf(Strategy.PERIODIC, 10)] * 2).figures()
    assert found.worst.odds == found.best.odds == pytest.approx(-2 * math.log((1 - math.exp(-0.01)) / 0.01))


def test_frequent_shortages_lie_between_their_sum_and_the_time_to_the_first_of_them():
    found = in_series([unit("А", 0), unit("Б", 1)], [empty_shelf(Strategy.PERIODIC, 50)] * 2).figures()
    assert found.worst.odds == pytest.approx(0.1 / (1 - math.exp(-0.1)) - 1)
    assert found.best.odds == pytest.approx(2 * (0.05 / (1 - math.exp(-0.05)) - 1))


def test_a_spare_that_is_nobodys_delays_the_product_and_none_of_its_units():
    stocks = [empty_shelf(Strategy.CONTINUOUS, 10), empty_shelf(Strategy.CONTINUOUS, 20, stray_rate=RATE)]
    solution = in_series([unit("А", 0)], stocks)
    assert solution.figures().worst.odds == pytest.approx(math.log(1.01) + math.log(1.02))
    assert solution.figures("А").worst.odds == pytest.approx(math.log(1.01))


def test_beside_a_reserve_its_shortage_may_turn_any_failure_into_an_outage():
    pair = Member("Г", RATE, 100, count=2, crews=1)
    solution = in_series([pair], [empty_shelf(Strategy.CONTINUOUS, 20, stray_rate=RATE)])
    short, own_rate = 1 - math.exp(-0.02), 0.02 / 1.2 / 100
    assert solution.figures().failure_rate.high == pytest.approx((1 - short) * own_rate + short * 2 * RATE)
    assert solution.figures("Г").failure_rate.high == pytest.approx(own_rate)


def test_only_this_products_share_of_a_stock_that_is_nobodys_stops_it():
    stocks = [empty_shelf(Strategy.CONTINUOUS, 20, users=3, stray_rate=RATE)]
    found = in_series([Member("А", RATE, REPAIR)], stocks, products=3).figures()
    assert found.unavailability.value == pytest.approx(1 - math.exp(-0.02))


@pytest.mark.parametrize(
    ("others", "products"), [([], 3), ([unit("Г", 0, count=2, crews=1)], 1)], ids=["other products", "a group"]
)
def test_a_unit_whose_spares_others_take_meanwhile_waits_out_each_delivery(others, products):
    stocks = [empty_shelf(Strategy.CONTINUOUS, 30, users=3)]
    found = in_series([unit("А", 0), *others], stocks, products=products).figures("А")
    assert found.unavailability.value == pytest.approx(1 - math.exp(-0.03))


def test_units_of_a_chain_that_share_a_stock_wait_one_at_a_time():
    found = in_series([unit("А", 0), unit("Б", 0)], [empty_shelf(Strategy.CONTINUOUS, 30, users=2)]).figures()
    assert found.worst.odds == pytest.approx(2 * RATE * 30)
