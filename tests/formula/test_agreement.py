"""A worked line against the model's figure: an exact one must give it, and an approximate one must be near."""

import math

import pytest
from books import content
from running import files_in, run

from reportgen.explanation import answers
from reportgen.formula import EXACT, Formula, Kind, Symbol, Working, approximate, call, exp, ln, product, sqrt, total
from reportgen.formula.agreement import Disagreement, agrees

x, y, count = Symbol("x"), Symbol("y"), Symbol("n")
TIME, SHARE = Symbol("T_x", "время", Kind.TIME), Symbol("K_x", "доля", Kind.AVAILABILITY)
WORK, ROUGHLY = Working("пример"), approximate("reason")


@pytest.mark.parametrize("mtbf", [10, 1e4, 1e7, 1e11])
def test_a_wrong_availability_is_caught_however_near_to_one_it_is(mtbf):
    values, figure = {x: mtbf, y: 2.0}, 1 / (1 + 2 / mtbf)
    assert agrees(x / (x + y), values, figure)
    assert not agrees(x / (x + 2 * y), values, figure)


@pytest.mark.parametrize(
    ("expression", "values", "figure"),
    [
        (x * y, {x: 3e-9, y: 7.0}, 21e-9),
        (x / y - x, {x: 3.0, y: 0.25}, 9),
        (x**y, {x: 0.2, y: 3.0}, 0.008),
        (exp(-x), {x: 40.0}, math.exp(-40)),
        (-ln(x), {x: 1e-9}, 9 * math.log(10)),
        (sqrt(x), {x: 4e12}, 2e6),
        (total(x * y, "i", count), {x: [1e-12, 2e-12], y: [3.0, 4.0]}, 11e-12),
        (product(x, "i", count), {x: [1e-6, 2e-6]}, 2e-12),
    ],
)
def test_a_numerical_error_is_forgiven_and_a_hundredth_of_a_percent_is_not(expression, values, figure):
    assert all(agrees(expression, values, figure * (1 + off)) for off in (-1e-7, 0, 1e-7))
    assert not any(agrees(expression, values, figure * (1 + off)) for off in (-1e-4, 1e-4))


@pytest.mark.parametrize(
    ("expression", "values", "figure"),
    [
        (1 - exp(-x), {x: 1e-18}, 1e-18),
        (1 - product(1 - x, "i", count), {x: [1e-18, 2e-18]}, 3e-18),
        ((1 - x) / y, {x: 1.0, y: 1e-20}, 5.0),
        (x - y, {x: 1000 * (1 + 5e-8), y: 999.999}, 0.001),
        (exp(-x), {x: 500 * (1 + 5e-8)}, math.exp(-500)),
        (x**y, {x: 0.5 * (1 + 5e-8), y: 400.0}, 0.5**400),
        (x * x, {x: 1e-170}, 1e-280),
    ],
)
def test_digits_that_floats_lose_are_not_held_against_a_formula(expression, values, figure):
    assert agrees(expression, values, figure)


@pytest.mark.parametrize("expression", [exp(1000 * x), 1 / (1 - x), call("Γ", x)])
def test_a_formula_that_floats_cannot_work_is_not_judged(expression):
    assert agrees(expression, {x: 1.0}, 7)


def test_an_exact_line_carries_the_models_figure():
    step = WORK.derive(Formula(TIME, 1 - exp(-x)), {x: 1e-18, y: 5.0}, 1e-18, EXACT)
    assert (step.value, step.operands, step.reason, step.estimate) == (1e-18, {x: 1e-18}, "", None)


@pytest.mark.parametrize("figure", [6.001, math.nan])
def test_an_exact_line_that_gives_another_figure_is_a_fault_even_if_it_prints_the_same(figure):
    with pytest.raises(Disagreement, match=r"Tx \(пример\): 6\.0 by the formula"):
        WORK.derive(Formula(TIME, 2 * x), {x: 3.0}, figure, EXACT)


def test_an_approximation_that_prints_the_same_digits_stands_as_the_line():
    step = WORK.derive(Formula(TIME, 2 * x), {x: 3.0}, 6.0001, ROUGHLY)
    assert (step.value, step.is_numerical, step.reason, step.estimate) == (6.0001, False, "", None)


@pytest.mark.parametrize(
    ("result", "estimate", "figure", "is_printed"),
    [
        (TIME, 149, 100, True),
        (TIME, 151, 100, False),
        (TIME, 67, 100, True),
        (TIME, 66, 100, False),
        (SHARE, 0.986, 0.99, True),
        (SHARE, 0.984, 0.99, False),
        (SHARE, 0.994, 0.99, False),
        (SHARE, 0.06, 0.1, False),
    ],
)
def test_an_approximation_is_printed_beside_the_figure_only_within_one_and_a_half_times(
    result, estimate, figure, is_printed
):
    step = WORK.derive(Formula(result, x), {x: estimate}, figure, ROUGHLY)
    assert (step.value, step.is_numerical, step.reason) == (figure, True, "reason")
    assert (step.estimate and step.estimate.value) == (estimate if is_printed else None)
    if is_printed:
        assert "в первом приближении" in step.estimate.formula.result.meaning


def test_an_approximation_that_cannot_be_worked_is_left_out():
    step = WORK.derive(Formula(TIME, 1 / x), {x: 0.0}, 5, ROUGHLY)
    assert (step.value, step.is_numerical, step.estimate) == (5, True, None)


@pytest.mark.parametrize("row", ["А | 0.001 | 2", "Г | 0.00001 | 2 | 2 | 1"])
def test_a_wrong_formula_stops_the_report_as_an_internal_error(row, tmp_path, monkeypatch, capsys):
    wrong = Formula(answers.K_g, answers.T_o / (answers.T_o + 2 * answers.T_vd))
    monkeypatch.setattr(answers, "AVAILABILITY", wrong)
    book = tmp_path / "Изделие.xlsx"
    book.write_bytes(content(f"# Комплекс\nУстройство | λ, 1/ч | Тв, ч | Количество | Требуется\n{row}"))
    assert run("build", book, "-o", tmp_path / "out") == 1
    printed = capsys.readouterr()
    assert "Внутренняя ошибка программы (Disagreement: Kг" in printed.out + printed.err
    assert not [name for name in files_in(tmp_path / "out") if name.endswith((".pdf", ".json"))]
