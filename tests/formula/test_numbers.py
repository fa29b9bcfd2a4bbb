import pytest
from hypothesis import given
from hypothesis import strategies as st

from reportgen.formula import Kind, numbers
from reportgen.formula.grid import greatest_on_grid, least_on_grid


@pytest.mark.parametrize(
    ("value", "kind", "printed"),
    [
        (2.5, Kind.TIME, "2,50"),
        (5 / 3, Kind.NUMBER, "1,67"),
        (9.996, Kind.NUMBER, "10,0"),
        (0.2345, Kind.NUMBER, "0,235"),
        (123456.7, Kind.TIME, "123\u00a0457"),
        (2e-5, Kind.NUMBER, "2,00·10⁻⁵"),
        (0.99986383, Kind.PROBABILITY, "0,99986"),
        (0.9999996, Kind.AVAILABILITY, "0,99999960"),
        (1.0, Kind.PROBABILITY, "1"),
        (1.0, Kind.AVAILABILITY, "0,999999999999"),
        (495, Kind.MONEY, "495"),
        (12.5, Kind.MONEY, "12,50"),
    ],
)
def test_a_result_is_printed_by_the_rules(value, kind, printed):
    assert numbers.plain(numbers.rounded(value, kind)) == printed


@given(st.floats(0.9, 1, exclude_max=True))
def test_a_probability_never_rounds_to_one(value):
    assert float(numbers.rounded(value, Kind.PROBABILITY)) < 1


@given(st.floats(1e-3, 1e5), st.floats(1e-10, 0.1), st.sampled_from([-1, 1]))
def test_a_value_near_its_limit_shows_its_side(limit, distance, side):
    limit = float(f"{limit:.3g}")
    shown = float(numbers.beside(limit * (1 + side * distance), limit))
    assert (shown - limit) * side > 0


@given(st.floats(1e-4, 1e5))
def test_the_grid_gives_the_nearest_three_digits_on_the_safe_side(edge):
    above = least_on_grid(lambda x: x >= edge, start=1, most=1e9)
    below = greatest_on_grid(lambda x: x <= edge, fails=edge * 1000)
    assert below <= edge <= above <= below * 1.0101
    assert float(f"{above:.3g}") == above
