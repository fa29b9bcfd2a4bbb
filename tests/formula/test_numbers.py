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
        (1727.1, Kind.TIME, "1727"),
        (9999.7, Kind.TIME, "10\u00a0000"),
        (323841.2, Kind.TIME, "324\u00a0000"),
        (1441885, Kind.TIME, "1\u00a0440\u00a0000"),
        (14418850, Kind.TIME, "1,44·10⁷"),
        (598395, Kind.MONEY, "598\u00a0395"),
        (12345, Kind.COUNT, "12\u00a0345"),
        (0.99999999263, Kind.AVAILABILITY, "1\u00a0−\u00a07,4·10⁻⁹"),
        (0.999999999, Kind.AVAILABILITY, "1\u00a0−\u00a01,0·10⁻⁹"),
        (2e-5, Kind.NUMBER, "2,00·10⁻⁵"),
        (0.99986383, Kind.PROBABILITY, "0,99986"),
        (0.9999996, Kind.AVAILABILITY, "0,99999960"),
        (1.0, Kind.PROBABILITY, "1"),
        (1.0, Kind.AVAILABILITY, "1\u00a0−\u00a01·10⁻¹²"),
        (495, Kind.MONEY, "495"),
        (12.5, Kind.MONEY, "12,50"),
    ],
)
def test_a_result_is_printed_by_the_rules(value, kind, printed):
    assert numbers.plain(numbers.rounded(value, kind)) == printed


def test_a_limit_keeps_the_nines_that_were_typed():
    limits = [numbers.plain(numbers.as_given(limit, Kind.AVAILABILITY)) for limit in (0.999999999, 0.99999995)]
    assert limits == ["0,999999999", "0,99999995"]


def test_a_long_bound_is_rounded_outwards():
    assert [float(numbers.as_bound(323841.2, is_lower)) for is_lower in (True, False)] == [323000, 324000]
    assert float(numbers.beside(50012, 50000)) == 50010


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
