"""The sums that stand for requirements, against the model. On small products the search would hide their faults."""

import random
from dataclasses import replace

import numpy as np
import pytest
from random_kits import KINDS, OF_A_KIT, blocks, chain, copies, groups, meets, parts, random_model, served, shared

from reportgen.calculation.requirements import judge
from reportgen.calculation.sizing.constraints import constraints_for
from reportgen.calculation.sizing.shortages import Shortages
from reportgen.calculation.sizing.tables import least_stock
from reportgen.indicators import Indicator

ROWS, AT_HAND = range(3), [None] * 3
OF_OUTAGES = (
    Indicator.AVAILABILITY, Indicator.YEARLY_DOWNTIME, Indicator.UTILISATION, Indicator.DOWNTIME, Indicator.MTBF,
    Indicator.FAILURE_RATE, Indicator.RELIABILITY, Indicator.GAMMA_TIME, Indicator.OPERATIONAL_AVAILABILITY,
)  # fmt: skip


def just_met(model, indicator, kit):
    """The constraint of a requirement on the product whose limit is this kit's own figure."""
    goal = replace(model.book.requirements[0], indicator=indicator, subject="")
    goal = replace(goal, limit=next(judge(goal, model.with_stocks(kit))).safe_bound)
    return constraints_for([goal], model.with_stocks(AT_HAND), ROWS)[0]


def used(constraint, kit):
    return np.array([0 if n is None else constraint.use(row, np.array([n]))[0] for row, n in enumerate(kit)])


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", KINDS)
def test_the_effect_of_one_row_is_what_it_does_to_the_product(kind, seed):
    model = random_model(kind, seed)
    at_hand = model.with_stocks(AT_HAND)
    shortages, base = Shortages(at_hand.subject(), ROWS), at_hand.solution.figures().worst
    for row in ROWS:
        real = model.with_stocks([2 if at == row else None for at in ROWS]).solution.figures().worst
        down, rate = shortages.effects(row, np.array([2]))[:, 0]
        lost = (shortages.figures_at(real) - shortages.figures_at(base))[0]
        assert down <= 1.1 * lost + 1e-15
        if shortages.additive_shares([1, 1, 1])[row] == 1:  # what rows cause jointly is left out of their effects
            assert down == pytest.approx(lost, rel=0.1)
            assert base.rate + rate == pytest.approx(real.rate, rel=0.02)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(
    ("kind", "indicator"),
    [
        *((groups, each) for each in (*OF_OUTAGES, Indicator.KIT_AVAILABILITY, Indicator.KIT_DELAY)),
        *((kind, each) for kind in (chain, copies, shared, served) for each in OF_OUTAGES[:2]),
        (chain, Indicator.DOWNTIME), (chain, Indicator.OPERATIONAL_AVAILABILITY), (parts, Indicator.MTTR),
    ],
)  # fmt: skip
def test_a_kit_that_just_meets_a_limit_fills_its_sum(kind, indicator, seed):
    model, kit = random_model(kind, seed, periods=(300,), strategies=(3,)), [2, None, 1]
    kit = [2, None, None] if indicator in OF_OUTAGES[3:8] and kind is groups else kit
    constraint = just_met(model, indicator, kit)
    assert used(constraint, kit).sum() == pytest.approx(constraint.capacity, rel=0.15)
    assert constraint.load(model.with_stocks(kit)) == pytest.approx(1, rel=1e-4)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("kind", [chain, groups, blocks, shared])
@pytest.mark.parametrize("indicator", [Indicator.AVAILABILITY, Indicator.UNAVAILABILITY, Indicator.KIT_AVAILABILITY])
def test_where_shortages_are_rare_the_bound_is_tight(kind, indicator, seed):
    model, kit = random_model(kind, seed, periods=(300,), strategies=(3,)), [2, 2, 2]
    constraint = just_met(model, indicator, kit)
    weights, capacity = constraint.relaxed(model.with_stocks(kit))
    assert 0.7 * capacity <= weights @ used(constraint, kit) <= capacity * (1 + 1e-8)
    assert constraint.rules_out(model.with_stocks([0, 0, 0]), model.with_stocks([2, 2, 1]))


@pytest.mark.parametrize("indicator", OF_OUTAGES)
def test_a_stock_that_is_far_too_small_is_ruled_out(indicator):
    model = random_model(groups, 0, periods=(700,), strategies=(1,))
    constraint, poor = just_met(model, indicator, [3, 3, 3]), model.with_stocks([1, 1, 1])
    weights, capacity = constraint.relaxed(poor)
    assert weights @ used(constraint, [1, 1, 1]) > capacity
    assert constraint.rules_out(poor, poor)
    assert constraint.allows(2, 0) == (indicator in OF_OUTAGES[3:8])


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
    uses = [constraint.use(row, np.array([n]))[0] for row, n in zip(free, kit, strict=True)]
    assert not constraint.rules_out(stocked(least), stocked([n + dice.choice([0, 1, 50]) for n in kit]))
    assert all(map(constraint.allows, free, kit))
    for poorest in (least, kit):
        weights, capacity = constraint.relaxed(stocked(poorest))
        assert weights @ uses <= capacity * (1 + 1e-8)


@pytest.mark.parametrize("seed", range(10, 15))
@pytest.mark.parametrize("kind", KINDS)
def test_no_bound_rules_out_a_fit_kit(kind, seed):
    model, dice = random_model(kind, seed, periods=(300, 2000, 20000)), random.Random(seed)
    for indicator in (Indicator.AVAILABILITY, Indicator.MTBF, Indicator.DOWNTIME, Indicator.RELIABILITY):
        goal = replace(model.book.requirements[0], indicator=indicator, subject="")
        fit_kits_keep_within_the_bounds(model, goal, dice)
    for goal in model.book.requirements:
        if not (goal.subject and goal.indicator.title in OF_A_KIT):
            fit_kits_keep_within_the_bounds(model, goal, dice)
