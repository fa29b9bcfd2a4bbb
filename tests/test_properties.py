"""What must hold for any workbook."""

import json

import pytest
from books import calculation, checks_on_a_calculator, example, results
from random_books import RATE_UNITS, TIME_UNITS, random_book, random_scheme

from reportgen.assets import example_names
from reportgen.explanation.sections.views import views_of
from reportgen.formula.expression import on_a_calculator
from reportgen.formula.line import line_of
from reportgen.results.differences import differences

WITHOUT_ARITHMETIC = {"Pн", "Pн1", "D", "Py", "tобнp", "qw", "Pз", "Qгр"}
"""The values that come from a distribution, a choice of the least, or a numerical method."""


def assert_lines_check(book):
    found = results(book)
    json.dumps(found, allow_nan=False)
    assert found["steps"]
    others = []
    for place, step in enumerate(found["steps"]):
        is_beyond_a_calculator = step["symbol"] == "Rz" and float(step["printed"]) < 1e-12
        if step["substituted"]:
            assert checks_on_a_calculator(step), step
        elif step["symbol"] not in WITHOUT_ARITHMETIC and not is_beyond_a_calculator:
            others.append(place)
    steps = views_of(calculation(book)).lines.steps if others else []
    for place in others:
        assert_is_near(steps[place][1])


def assert_is_near(step):
    """A line that ends in «≈»: its formula is within a per cent, and its operands and result are rounded."""
    line = line_of(step)
    assert step.is_rough, step.formula
    assert on_a_calculator(line.arguments) == pytest.approx(float(line.printed), rel=0.02), step.formula


@pytest.mark.parametrize("make", [random_book, random_scheme])
@pytest.mark.parametrize("seed", range(25))
def test_every_substitution_gives_its_printed_result(make, seed):
    assert_lines_check(make(seed))


@pytest.mark.parametrize("name", example_names())
def test_every_substitution_of_the_examples_gives_its_printed_result(name):
    assert_lines_check(example(name))


@pytest.mark.parametrize("seed", range(100, 112))
def test_the_units_of_the_input_change_nothing(seed):
    first = results(random_book(seed, "ч", "1/ч"))
    other = results(random_book(seed, list(TIME_UNITS)[1 + seed % 2], list(RATE_UNITS)[seed % 4]))
    assert [step["symbol"] for step in other["steps"]] == [step["symbol"] for step in first["steps"]]
    del first["workbook_sha256"]
    assert differences(first, other) == []
