"""Sizing by cost against trying every kit on the product's model, for random small products of every kind."""

import random

import numpy as np
import pytest
from random_kits import (
    KINDS,
    branches,
    brute_force,
    cost_of,
    meets,
    model_from,
    random_model,
    rank,
    sized_or_skipped,
)
from scipy.optimize import Bounds, LinearConstraint, milp

from reportgen.calculation.sizing import cheapest


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("kind", KINDS)
def test_the_kit_is_that_of_brute_force(kind, seed):
    model = random_model(kind, seed)
    if sized := sized_or_skipped(model):
        goals = model.book.requirements
        assert meets(model, goals, sized.stocks)
        assert sized.gap == 0
        assert rank(model, sized.stocks) == pytest.approx(brute_force(model, goals, cost_of(model, sized.stocks)))


@pytest.mark.parametrize("seed", range(6, 8))
@pytest.mark.parametrize("kind", KINDS)
def test_the_gap_of_a_search_that_is_cut_short_covers_the_cheapest_kit(kind, seed, monkeypatch):
    monkeypatch.setattr(cheapest, "_ALLOWANCE", 0)
    model = random_model(kind, seed)
    if sized := sized_or_skipped(model):
        goals, cost = model.book.requirements, cost_of(model, sized.stocks)
        assert meets(model, goals, sized.stocks)
        assert cost * (1 - sized.gap) <= brute_force(model, goals, cost)[0] + 1e-9


@pytest.mark.parametrize("seed", range(16, 18))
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


def test_a_nodes_mean_outage_is_met_by_a_kit_that_richer_ones_do_not_beat():
    """Here a further spare for one branch lengthens the node's mean outage."""
    model = random_model(branches, 148, periods=(300, 2000, 20000))
    sized = sized_or_skipped(model)
    assert (cost_of(model, sized.stocks), sized.gap) == (brute_force(model, model.book.requirements, 40)[0], 0)


def many_rows(count, pairs, need, more=""):
    """Each member has its own row of the kit, and the first few have a unit in reserve."""
    dice = random.Random(count)
    text = "# Комплекс\nУстройство | Количество | λ, 10⁻⁶ 1/ч | Тв, ч\n"
    text += "".join(f"У{i} | {'1+1' if i < pairs else 1} | {dice.randint(5, 80)} | 1\n" for i in range(count))
    text += "# ЗИП\nПозиция | Стратегия | Период пополнения, ч | Цена\n"
    text += "".join(f"У{i} | 3 | {dice.choice([500, 2000])} | {dice.randint(100, 9000)}\n" for i in range(count))
    text += f"# Параметры\nПараметр | Значение\nПодбор ЗИП | по стоимости\n{more}\n"
    return model_from(f"{text}# Требования\nПоказатель | Значение\n{need}")


@pytest.mark.parametrize(
    ("count", "pairs", "indicator", "limit"),
    [(30, 0, "Кг", 0.997), (24, 8, "Кг", 0.998), (24, 8, "Кг", 0.9), (12, 12, "То", 1e6)],
)
def test_many_rows_against_integer_programming(count, pairs, indicator, limit, monkeypatch):
    """With continuous refills and independent repair, the members' −ln Кг and their rates of outages add up."""
    need = f"{indicator} | {limit}" + " ч" * (indicator == "То")
    model, stocks = many_rows(count, pairs, need, "Восстановление | независимое"), range(8)

    def loss(name, stock):
        steady = model.with_stocks([stock] * count).solution.steady
        point = steady.point(steady.of([name]))
        return point.rate * limit if indicator == "То" else np.log(point.up) / np.log(limit)

    losses = [loss(f"У{row}", stock) for row in range(count) for stock in stocks]
    costs = np.outer([line.row.price for line in model.lines], stocks).ravel()
    limits = [LinearConstraint(np.kron(np.eye(count), np.ones(8)), 1, 1), LinearConstraint(losses, ub=1)]
    best = milp(costs, constraints=limits, integrality=1, bounds=Bounds(0, 1), options={"mip_rel_gap": 0})

    monkeypatch.setattr(cheapest, "_ALLOWANCE", 10_000)
    sized = sized_or_skipped(model)
    assert (cost_of(model, sized.stocks), sized.gap) == (round(best.fun), 0)


def test_a_chain_is_proven_with_a_few_solutions_of_the_model(monkeypatch):
    solved, solve = [], cheapest._Search._solve
    monkeypatch.setattr(cheapest._Search, "_solve", lambda search, kit: solved.append(kit) or solve(search, kit))
    sized = sized_or_skipped(many_rows(40, 0, "Кг | 0.996\nКоэффициент готовности ЗИП | 0.99"))
    assert sized.gap == 0
    assert len(solved) <= 10


@pytest.mark.parametrize("kind", KINDS)
def test_a_fit_kit_is_found_even_without_the_estimates(kind, monkeypatch):
    monkeypatch.setattr(cheapest, "_MOST_CORRECTIONS", 0)
    monkeypatch.setattr(cheapest, "_MOST_BOXES", 0)
    model = random_model(kind, 1)
    sized = sized_or_skipped(model)
    assert meets(model, model.book.requirements, sized.stocks)
    assert (
        cost_of(model, sized.stocks) <= 2 * brute_force(model, model.book.requirements, cost_of(model, sized.stocks))[0]
    )


@pytest.mark.parametrize(("need", "more"), [("Кг | 0.9", ""), ("Кг | 0.995", "Число изделий | 10")])
def test_the_estimates_and_the_bound_alone_leave_a_small_gap_on_many_rows(need, more, monkeypatch):
    monkeypatch.setattr(cheapest, "_ALLOWANCE", 0)
    monkeypatch.setattr(cheapest._Search, "_raise_all_stocks", None)
    assert sized_or_skipped(many_rows(24, 8, need, more)).gap < 0.25
