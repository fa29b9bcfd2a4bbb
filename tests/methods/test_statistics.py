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
    assert results(RECORDS)["statistics"] == pytest.approx(
        {
            "count": 4, "mttr": 3.75, "lower": 30 / 15.507, "upper": 30 / 2.733, "full_mttr": 11 / 3, "partial_mttr": 4,
            "time_95": 2 ** (1.5 + 1.6449 * math.sqrt(5 / 3)),
        },
        rel=2e-4,
    )  # fmt: skip


def test_causes_give_the_inputs_of_formulas_13_and_15():
    observed = calculation(RECORDS).statistics
    assert observed.wiring_ratio.value == 0.5
    assert (observed.by_cause["монтаж"].mean, observed.by_cause["ПО"].mean, observed.by_device["Б"].mean) == (
        4,
        8,
        6,
    )


@pytest.mark.parametrize(("predicted", "inside"), [(1.9, False), (2, True), (10.9, True), (11, False)])
def test_the_prediction_is_compared_with_the_bounds(predicted, inside):
    assert calculation(RECORDS).statistics.covers(predicted) is inside


def test_records_of_some_members_are_compared_with_those_members():
    members = "# Комплекс\nУстройство | λ, 1/ч | Тв, ч\nА | 0.03 | 2\nБ | 0.01 | 6\nВ | 0.5 | 40\n"
    found = calculation(members + RECORDS)
    assert found.statistics.predicted_for_observed(found.model.product) == pytest.approx(3)


def test_a_single_record_gives_no_spread():
    book = HEADER + "А | | | 2"
    assert results(book)["statistics"]["time_95"] is None
    assert warnings(book) == [("omitted", "Статистика", "A2")]


def test_a_record_without_a_time_is_an_error():
    assert errors(HEADER + "А | полный") == [("missing-value", "Статистика", "D2")]
