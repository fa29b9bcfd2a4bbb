"""Branches that draw on one stock, against handing its backorders out to the units one by one."""

import math
from collections import defaultdict
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import poisson

from reportgen.model import Copies, Draw, Member, Node, Stock, Structure, solve
from reportgen.model.common_stocks import common_stocks
from reportgen.model.supply import Supply
from reportgen.terms import Strategy

RATE, PERIOD = 1e-4, 2000
SHARES, WEIGHTS = np.polynomial.legendre.leggauss(12)


def structure_of(units, nodes, strategy=Strategy.CONTINUOUS, count=1, repair=1e-9, **supply):
    """`units` gives each one-letter unit its stocks as digits. It draws on each of them at RATE."""
    members = tuple(
        Member(name, RATE * (len(own) or 1), repair, draws=tuple(Draw(int(digit), RATE) for digit in own))
        for name, own in units.items()
    )
    digits = "".join(units.values())
    demands = (digits.count(digit) * RATE * PERIOD for digit in sorted(set(digits)))
    stocks = tuple(Stock(Supply(demand, strategy, **supply), PERIOD, count) for demand in demands)
    nodes = tuple(Node(name, tuple(items), needed) for name, (needed, items) in nodes.items())
    return Structure(members, (nodes[-1].name,), nodes, stocks)


def handed_out(structure, law):
    """Q and ν when each backorder falls on any unit of its stock. `law` gives P(B = b) from a stock's demand."""
    chances = {frozenset(): 1.0}
    for number, stock in enumerate(structure.stocks):
        users = [each.name for each in structure.members if any(draw.stock == number for draw in each.draws)]
        mixed = defaultdict(float)
        for waiting in range(14):
            following, weight = defaultdict(float), law(stock.supply.demand, waiting)
            for missing, chance in chances.items():
                mixed[missing] += weight * chance
                for user in users:
                    following[missing | {user}] += chance / len(users)
            chances = following
        chances = mixed

    def is_up(missing, name=structure.series[0]):
        block = structure.named[name]
        return sum(is_up(missing, item) for item in block.items) >= block.needed if block.inner else name not in missing

    def failing(missing):
        return sum(each.rate for each in structure.members if not is_up(missing | {each.name}))

    return sum(chance * np.array([0, failing(one)] if is_up(one) else [1, 0]) for one, chance in chances.items())


def beyond(count, share=1):
    def law(demand, waiting):
        return poisson.pmf(count + waiting, demand * share) if waiting else poisson.cdf(count, demand * share)

    return law


def over_a_period(function):
    return sum(weight / 2 * function((share + 1) / 2) for share, weight in zip(SHARES, WEIGHTS, strict=True))


def solved(structure):
    worst = solve(structure).figures().worst
    return np.array([worst.down, worst.rate * worst.up])


SCHEMES = {
    "a pair": ({"a": "0", "b": "0"}, {"N": (1, "ab")}),
    "two of three": ({"a": "0", "b": "0", "c": "0"}, {"N": (2, "abc")}),
    "unlike branches": ({"a": "0", "b": "0", "c": "0", "z": ""}, {"K": (2, "ab"), "L": (2, "cz"), "N": (1, "KL")}),
    "a shared unit": (dict.fromkeys("abc", "0"), {"K": (2, "ab"), "L": (2, "ac"), "M": (2, "bc"), "N": (1, "KLM")}),
    "two stocks": ({"a": "01", "b": "01"}, {"N": (1, "ab")}),
    "two stocks in one cut": ({"a": "0", "b": "0", "c": "1", "d": "1"}, {"N": (1, "abcd")}),
}


@pytest.mark.parametrize("count", [0, 1, 3])
@pytest.mark.parametrize("scheme", SCHEMES)
def test_branches_run_short_together(scheme, count):
    structure = structure_of(*SCHEMES[scheme], count=count)
    assert solved(structure) == pytest.approx(handed_out(structure, beyond(count)), rel=1e-5, abs=0)


@pytest.mark.parametrize("scheme", ["a pair", "two stocks"])
def test_periodic_stocks_run_short_together_at_each_phase(scheme):
    structure = structure_of(*SCHEMES[scheme], Strategy.PERIODIC)
    expected = over_a_period(lambda share: handed_out(structure, beyond(1, share)))
    assert solved(structure) == pytest.approx(expected, rel=1e-5, abs=0)


@pytest.mark.parametrize("count", [380, 400, 470])
def test_a_large_stock_runs_out_sharply(count):
    """Each of the B backorders falls on either unit, so both are missing with the chance 1 − 2·2⁻ᴮ."""
    structure = structure_of(*SCHEMES["a pair"])
    structure = replace(structure, stocks=(Stock(Supply(400, Strategy.CONTINUOUS), 200 / RATE, count),))
    waiting = np.arange(1, 300)
    assert solved(structure)[0] == pytest.approx(poisson.pmf(count + waiting, 400) @ (1 - 2 * 0.5**waiting), rel=0.02)


def test_an_emergency_delivery_keeps_every_demand_that_comes_before_it():
    structure = structure_of(*SCHEMES["a pair"], Strategy.EMERGENCY, emergency_ratio=0.05)
    empty = over_a_period(lambda share: poisson.pmf(range(1, 30, 2), 0.4 * share).sum())
    expected = handed_out(structure, lambda _, b: empty * poisson.sf(b - 1, 0.02) if b else 1 - empty * 0.02)
    assert solved(structure) == pytest.approx(expected, rel=1e-5, abs=0)


def test_under_a_level_the_demands_of_a_delivery_time_are_geometric():
    """One demand in three places an order. The law is only a bound, so the worse rate of two ways is taken."""
    structure = structure_of(*SCHEMES["a pair"], Strategy.LEVEL, count=4, level=1)
    ratio = 0.4 / 1.4
    expected = handed_out(structure, lambda _, b: ratio ** (2 + b) / 3 if b else 1 - ratio**3 * 1.4 / 3)
    assert solved(structure)[0] == pytest.approx(expected[0], rel=1e-4)
    assert expected[1] < solved(structure)[1] < 1.5 * expected[1]


def test_parts_in_series_are_taken_to_run_short_independently_which_errs_against_the_product():
    structure = structure_of(dict.fromkeys("abc", "0"), {"K": (2, "ab"), "L": (2, "ac"), "N": (1, "KL")})
    found, together = solve(structure).figures().unavailability, handed_out(structure, beyond(1))[0]
    assert found.low < together < found.value < 1.02 * together


@pytest.mark.parametrize(
    ("units", "nodes"),
    [
        ({"a": "012", "b": "012"}, {"N": (1, "ab")}),
        (dict(zip("abcdef", "001122", strict=True)), {"N": (3, "abcdef")}),
    ],
    ids=["one at a time", "in pairs"],
)
def test_what_each_of_many_common_stocks_adds_is_summed(units, nodes):
    structure = structure_of(units, nodes, count=2)
    assert solved(structure) == pytest.approx(handed_out(structure, beyond(2)), rel=0.02, abs=0)


def test_a_branch_under_repair_may_have_taken_the_last_spare():
    """With no demand to speak of, the empty shelf makes two branches wait as one crew would: Q doubles."""
    members = tuple(Member(name, RATE, 10, draws=(Draw(0, 1e-15),)) for name in "ab")
    stock = Stock(Supply(2e-15, Strategy.CONTINUOUS), 1, 1)
    structure = Structure(members, ("N",), (Node("N", ("a", "b"), 1),), (stock,))
    found, independent = solve(structure).figures().unavailability, (0.001 / 1.001) ** 2
    assert (found.low, found.high) == pytest.approx((independent, 2 * independent), rel=1e-5, abs=0)


def test_copies_on_one_stock_are_the_node_that_they_stand_for():
    node = structure_of(*SCHEMES["two of three"])
    copied = Structure(node.members[:1], ("C",), stocks=node.stocks, copies=(Copies("C", "a", 3, 2),))
    assert solved(copied) == pytest.approx(handed_out(node, beyond(1)), rel=1e-5, abs=0)


def test_the_true_figure_of_a_pair_lies_between_its_bounds():
    """The parts on order are an Erlang loss system: both units ask until one waits, and then only the other."""
    weights = np.cumprod([1, 0.4, 0.4 / 2, 0.4 / 3, 0.2 / 4])
    found = solve(structure_of(*SCHEMES["a pair"], count=2)).figures().unavailability
    assert found.low <= weights[-1] / math.fsum(weights) <= found.high < 1.3 * found.low


@pytest.mark.parametrize(
    ("units", "nodes", "common"),
    [
        ({"a": "0", "b": "0", "z": ""}, {"K": (2, "ab"), "N": (1, "Kz")}, []),
        ({"a": "0", "b": "1"}, {"N": (1, "ab")}, []),
        ({"a": "01", "b": "12", "c": "2"}, {"K": (2, "bc"), "N": (1, "aK")}, [1]),
    ],
)
def test_only_a_stock_that_serves_several_branches_is_common(units, nodes, common):
    structure = structure_of(units, nodes)
    assert common_stocks(structure, ["N"]) == common
    assert common_stocks(structure.with_stocks([None] * len(structure.stocks)), ["N"]) == []
