from itertools import accumulate

import pytest
from books import results, warnings
from scipy.stats import poisson

HEADER = (
    "# ЗИП-Г\nПозиция | Количество в эксплуатации | Интенсивность отказов, 1/ч | "
    "Первый год | Срок эксплуатации | Коэффициент обеспеченности\n"
)
PAPER = HEADER + "Б | 100 | 2e-5 | 2015 | 10"
COHORTS_OF_THE_PAPER = [
    [19, 16, 14, 11, 10, 8, 7, 6, 5, 4],
    [4, 4, 3, 3, 2, 2, 2, 1, 1],
    [4, 3, 3, 2, 2, 2, 1, 1],
    [3, 3, 2, 2, 2, 1, 1],
    [3, 2, 2, 2, 1, 1],
    [3, 2, 2, 2, 1],
    [2, 2, 2, 1],
    [2, 2, 1],
    [2, 1],
    [2],
]


def test_all_55_cells_of_the_papers_table():
    plan = results(PAPER)["fleet_spares"]["Б"]
    assert plan["years"] == list(range(2015, 2025))
    assert plan["norm_table"] == [[0] * (10 - len(row)) + row for row in COHORTS_OF_THE_PAPER]
    assert plan["norm"] == [19, 20, 22, 20, 22, 19, 19, 20, 17, 14]


def test_the_norm_falls_short_and_the_exact_plan_does_not():
    plan, demands = results(PAPER)["fleet_spares"]["Б"], [17.532 * year for year in range(1, 11)]
    assert plan["norm_sufficiency"] == pytest.approx(poisson.cdf(list(accumulate(plan["norm"])), demands))
    assert plan["exact"] == [26, 21, 20, 20, 19, 20, 19, 19, 19, 19]
    assert warnings(PAPER) == [("norm-shortfall", "ЗИП-Г", "A2")]


def test_another_confidence_takes_the_normal_quantile():
    """q = 0.16081, and 0.16081·(10000 + 1.2816·100) = 1628.7."""
    assert results(HEADER + "Б | 10000 | 2e-5 | 2030 | 1 | 0.9")["fleet_spares"]["Б"]["norm"] == [1629]


@pytest.mark.parametrize(("row", "cell"), [("Б | 3 | 2e-5 | 2030 | 2", "B2"), ("Б | 50 | 1e-4 | 2030 | 2", "C2")])
def test_a_fleet_outside_the_papers_assumptions_is_pointed_out(row, cell):
    assert ("model-limit", "ЗИП-Г", cell) in warnings(HEADER + row)
