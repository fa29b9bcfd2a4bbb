"""The knapsack against trying every choice, and its bound against linear programming."""

from functools import reduce

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, linprog, milp

from reportgen.calculation.sizing.knapsack import Knapsack


def random_options(seed, rows):
    """Four options a row, each of which loses more than the one before and uses less of two resources."""
    dice = np.random.default_rng(seed)
    return np.arange(4.0) * dice.integers(1, 5, (rows, 1)), -np.sort(-dice.random((2, rows, 4)))


def knapsack_of(loss, use, capacities):
    sizes = np.full(len(loss), loss.shape[1])
    return Knapsack(sizes, loss.ravel(), use.reshape(len(use), -1), capacities, tie_break=use[0].ravel())


def sums(values):
    return reduce(np.add.outer, values)


@pytest.mark.parametrize("seed", range(30))
def test_two_capacities_against_brute_force(seed):
    loss, use = random_options(seed, 7)
    losses, first, second = sums(loss), sums(use[0]), sums(use[1])
    capacities = np.array([np.quantile(first, 0.2) if seed % 3 else 100, np.quantile(second, 0.2)]) + 1e-9
    fits = (first <= capacities[0]) & (second <= capacities[1])
    found = knapsack_of(loss, use, capacities).solve()
    taken = tuple(found.options % 4)
    assert fits[taken]
    assert (losses[taken], first[taken]) == min(zip(losses[fits], first[fits], strict=True))
    assert found.bound == found.loss == losses[taken]


def test_a_cut_search_reports_an_honest_bound():
    weights = np.random.default_rng(0).integers(1000, 2000, (14, 1)).astype(float)
    loss, use, capacity = weights * [1, 0], weights * [0, 1], weights.sum() // 2 + 0.5
    knapsack, best = knapsack_of(loss, use[None], np.array([capacity])), sums(loss)[sums(use) <= capacity].min()
    cut = knapsack.solve(width=1)
    assert knapsack.solve().loss == best
    assert cut.bound <= best <= cut.loss
    assert cut.bound < cut.loss


@pytest.mark.parametrize("seed", range(8))
def test_the_bound_for_two_resources_is_that_of_linear_programming(seed):
    loss, use = random_options(seed, 30)
    knapsack = knapsack_of(loss, use, use.sum(axis=(1, 2)) / 5)
    least = linprog(knapsack.loss, knapsack.use, knapsack.capacities, np.kron(np.eye(30), np.ones(4)), np.ones(30)).fun
    assert least * (1 - 1e-3) <= knapsack.reduced_costs()[0] <= least


@pytest.mark.parametrize("resources", [1, 2])
def test_pruning_proves_many_rows_with_a_search_of_middling_width(resources):
    loss, use = random_options(1, 40)
    knapsack = knapsack_of(loss, use[:resources], use[:resources].sum(axis=(1, 2)) / 5)
    limits = [
        LinearConstraint(np.kron(np.eye(40), np.ones(4)), 1, 1),
        LinearConstraint(knapsack.use, ub=knapsack.capacities),
    ]
    best = milp(knapsack.loss, constraints=limits, integrality=1, options={"mip_rel_gap": 0})
    found = knapsack.solve(width=1000)
    assert (found.loss, found.bound) == (round(best.fun),) * 2
    assert knapsack.solve(width=8).loss <= 1.05 * best.fun
