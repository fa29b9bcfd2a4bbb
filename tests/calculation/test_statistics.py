import math

import pytest
from books import calculation, errors, results, warnings

HEADER = (
    "# Статистика\nУстройство | Вид отказа | Причина | Время восстановления, ч | "
    "Время отыскания, ч | Время устранения, ч\n"
)
RECORDS = (
    HEADER + "А | полный | аппаратура | 1\nА | полный | аппаратура | | 1.5 | 0.5\nБ | "
    "частичный | монтаж | 4\nБ | полный | ПО | 8\n"
)


def test_the_estimates_agree_with_printed_tables():
    """χ² with 8 degrees of freedom is 2.733 at 0.05 and 15.507 at 0.95. The logarithms are 0 to 3 times ln 2."""
    found = results(RECORDS)["statistics"]
    assert (found.pop("predicted"), found.pop("agrees")) == (None, None)  # there is no product to compare them with
    assert found == pytest.approx(
        {
            "count": 4, "mttr": 3.75, "lower": 30 / 15.507, "upper": 30 / 2.733, "full_mttr": 11 / 3, "partial_mttr": 4,
            "time_95": 2 ** (1.5 + 1.6449 * math.sqrt(5 / 3)),
        },
        rel=2e-4,
    )  # fmt: skip


def test_causes_give_the_inputs_of_formulas_13_and_15():
    observed = calculation(RECORDS).statistics
    assert observed.wiring_ratio.value == 0.5
    samples = observed.by_cause["монтаж"], observed.by_cause["ПО"], observed.by_device["Б"]
    assert [sample.mean.value for sample in samples] == [4, 8, 6]


def test_each_device_has_bounds_of_its_own():
    """χ² with 4 degrees of freedom is 0.7107 at 0.05 and 9.488 at 0.95."""
    sample = calculation(RECORDS).statistics.by_device["Б"]
    assert (sample.lower.value, sample.upper.value) == pytest.approx((24 / 9.488, 24 / 0.7107), rel=2e-4)


def test_a_single_record_gives_no_spread():
    book = HEADER + "А | | | 2"
    assert results(book)["statistics"]["time_95"] is None
    assert warnings(book) == [("omitted", "Статистика", "A2")]


def test_a_record_without_a_time_is_an_error():
    assert errors(HEADER + "А | полный") == [("missing-value", "Статистика", "D2")]
