"""Sizing by cost against trying every kit on the product's model, for random small products of every kind."""

import random
from dataclasses import replace

import numpy as np
import pytest
from random_kits import KINDS, OF_A_KIT, brute_force, cost_of, meets, random_model, rank, sized_or_skipped

from reportgen.calculation.requirements import judge
from reportgen.calculation.sizing import cheapest
from reportgen.calculation.sizing.constraints import constraints_for
from reportgen.calculation.sizing.tables import least_stock
from reportgen.indicators import Indicator


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("kind", KINDS)
def test_the_kit_is_that_of_brute_force(kind, seed):
    model = random_model(kind, seed)
    if sized := sized_or_skipped(model):
        goals = model.book.requirements
        assert meets(model, goals, sized.stocks)
        assert sized.gap == 0
        assert rank(model, sized.stocks) == pytest.approx(brute_force(model, goals, cost_of(model, sized.stocks)))


@pytest.mark.parametrize("seed", range(6, 10))
@pytest.mark.parametrize("kind", KINDS)
def test_the_gap_of_a_search_that_is_cut_short_covers_the_cheapest_kit(kind, seed, monkeypatch):
    monkeypatch.setattr(cheapest, "_ALLOWANCE", 0)
    model = random_model(kind, seed)
    if sized := sized_or_skipped(model):
        goals, cost = model.book.requirements, cost_of(model, sized.stocks)
        assert meets(model, goals, sized.stocks)
        assert cost * (1 - sized.gap) <= brute_force(model, goals, cost)[0] + 1e-9


def fit_kits_keep_within_the_bounds(model, goal, dice):
    """The limit is moved to a random kit's own figure, so that any bound which is too tight rules that kit out."""
    free = [row for row, line in enumerate(model.lines) if line.row.stock is None]
    least = [least_stock(model.lines[row].supply) for row in free]

    def stocked(kit):
        stocks = dict(zip(free, kit, strict=True))
        return model.with_stocks([stocks.get(row, line.row.stock) for row, line in enumerate(model.lines)])

    kit = [n + dice.randint(0, 2 + int(model.lines[row].supply.demand)) for row, n in zip(free, least, strict=True)]
    goal, at_hand = replace(goal, limit=next(judge(goal, stocked(kit))).safe_bound), stocked([None] * len(free))
    if not meets(model, [goal], stocked(kit).stocks):
        return  # a probability that is 1 to the last digit
    if goal.indicator is not Indicator.DOWNTIME and not meets(model, [goal], at_hand.stocks):
        return  # met only by keeping the product down, which is not sought
    [constraint] = constraints_for([goal], at_hand, free)
    used = [constraint.use(row, np.arange(low, n + 1))[-1] for row, low, n in zip(free, least, kit, strict=True)]
    assert not constraint.rules_out(stocked(least), stocked([n + dice.choice([0, 1, 50]) for n in kit]))
    assert not constraint.is_monotone or all(map(constraint.allows, free, kit))
    for poorest in (least, kit):
        weights, capacity = constraint.relaxed(stocked(poorest))
        assert weights @ used <= capacity * (1 + 1e-8)


@pytest.mark.parametrize("seed", range(10, 15))
@pytest.mark.parametrize("kind", KINDS)
def test_no_bound_of_the_proof_rules_out_a_fit_kit(kind, seed):
    model, dice = random_model(kind, seed, periods=(300, 2000, 20000)), random.Random(seed)
    for indicator in (Indicator.AVAILABILITY, Indicator.MTBF, Indicator.DOWNTIME, Indicator.RELIABILITY):
        fit_kits_keep_within_the_bounds(
            model, replace(model.book.requirements[0], indicator=indicator, subject=""), dice
        )
    for goal in model.book.requirements:
        if not (goal.subject and goal.indicator.title in OF_A_KIT):
            fit_kits_keep_within_the_bounds(model, goal, dice)


@pytest.mark.parametrize("seed", range(16, 20))
@pytest.mark.parametrize("kind", KINDS)
def test_without_the_proof_the_kit_is_nearly_the_cheapest_and_has_no_spare_too_many(kind, seed, monkeypatch):
    monkeypatch.setattr(cheapest, "_MOST_BOXES", 0)
    model = random_model(kind, seed)
    if sized := sized_or_skipped(model):
        goals, cost = model.book.requirements, cost_of(model, sized.stocks)
        assert cost <= 1.25 * brute_force(model, goals, cost)[0]
        for row, line in enumerate(model.lines):
            if line.row.stock is None and sized.stocks[row] > line.supply.least_stock:
                assert not meets(model, goals, [n - (at == row) for at, n in enumerate(sized.stocks)])
