"""The steps of the search for a kit, each against the model. On small products the proof would hide their faults."""

from dataclasses import replace

import numpy as np
import pytest
from random_kits import KINDS, brute_force, cost_of, groups, meets, parts, random_model, served, sized_or_skipped

from reportgen.calculation.requirements import judge
from reportgen.calculation.sizing import proof
from reportgen.calculation.sizing.burdens import Burden, Burdens
from reportgen.calculation.sizing.hopes import extreme_rate
from reportgen.calculation.sizing.limits import Sums
from reportgen.indicators import Indicator

AT_HAND = [None] * 3


def only(row, stock):
    return [stock if at == row else None for at in range(3)]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", KINDS)
def test_the_burdens_of_one_row_are_what_it_does_to_the_product(kind, seed):
    model = random_model(kind, seed)
    burdens = Burdens(model.with_stocks(AT_HAND).subject(""), range(3))
    for row in range(3):
        found, real = burdens.of(row, np.array([2]))[:, 0], model.with_stocks(only(row, 2)).solution.figures().worst
        added = burdens.odds_with(found[Burden.DOWN]) - burdens.base.odds
        assert added == pytest.approx(real.odds - burdens.base.odds, rel=0.1)
        assert burdens.base.rate + found[Burden.RATE] == pytest.approx(real.rate, rel=0.02)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("kind", "indicator"),
    [
        *((groups, each) for each in (Indicator.AVAILABILITY, Indicator.MTBF, Indicator.DOWNTIME, Indicator.KIT_DELAY)),
        (parts, Indicator.MTTR),
    ],
)
def test_a_likely_limit_is_exceeded_by_as_much_as_the_model_says(kind, indicator, seed):
    model = random_model(kind, seed, periods=(300,))
    goal = replace(model.book.requirements[0], indicator=indicator, subject="")
    goal = replace(goal, limit=next(judge(goal, model.with_stocks(only(0, 2)))).safe_bound)
    sums = Sums(model.with_stocks(AT_HAND), [goal], [0], [1])
    (ladder,), (forms, capacities) = sums.ladders, sums.likely()
    for stock in (2, 3):
        excess = sums.excess(model.with_stocks(only(0, stock)))
        assert forms @ ladder.at(stock) - capacities == pytest.approx(excess, abs=0.05 * abs(capacities[0]))


@pytest.mark.parametrize(
    ("kind", "seed"), [(groups, 0), (groups, 1), (groups, 2), (served, 3), (served, 4), (served, 6)]
)
def test_the_extreme_rates_hold_those_of_every_kit_between(kind, seed):
    model = random_model(kind, seed)
    poor, middle, rich = (model.with_stocks(kit).subject("") for kit in ([1, 1, 1], [2, 1, 3], [3, 3, 3]))
    rate = middle.solution.figures().worst.rate
    assert [extreme_rate(middle, middle, most)[0] for most in (False, True)] == pytest.approx([rate, rate])
    assert extreme_rate(poor, rich, is_most=False)[0] <= rate <= extreme_rate(poor, rich, is_most=True)[0]


@pytest.mark.parametrize("seed", range(16, 20))
@pytest.mark.parametrize("kind", KINDS)
def test_without_the_proof_the_kit_is_nearly_the_cheapest_and_has_no_spare_too_many(kind, seed, monkeypatch):
    monkeypatch.setattr(proof, "_MOST_BOXES", 0)
    model = random_model(kind, seed)
    if sized := sized_or_skipped(model):
        goals, cost = model.book.requirements, cost_of(model, sized.stocks)
        assert cost <= 1.25 * brute_force(model, goals, cost)[0]
        for row, line in enumerate(model.lines):
            if line.row.stock is None and sized.stocks[row] > line.supply.least_stock:
                assert not meets(model, goals, [n - (at == row) for at, n in enumerate(sized.stocks)])
