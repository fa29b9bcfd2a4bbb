"""«Выполнено», «не выполнено» and «не подтверждено»: bounds, records, and waits that a time to restore holds."""

import math

import pytest
from books import outcome, results, warnings
from products import CONTINUOUS, LEVEL, Product, Row, Shelf

NEEDS = "\n# Требования\nПоказатель | Значение | Объект\n"
BOUNDED = Product((Row("Г", "Г", 1e-3, 2, count=2),), {"Г": Shelf(LEVEL, 200, 4, level=1)}).workbook()
AT_HAND = 8e-6 / 1.004008
TWO = "# Комплекс\nУстройство | λ, 1/ч | Тв, ч | Количество\nА | 0.001 | 1 | 3\nБ | 0.001 | 5\n"


def judged(book, *rows):
    return [(each.met, each.reason and each.reason.name) for each in outcome(book + NEEDS + "\n".join(rows)).verdicts]


def records(device, time, count=30):
    return "\n# Статистика\nУстройство | Время восстановления, ч\n" + "\n".join([f"{device} | {time}"] * count)


def test_a_limit_between_the_bounds_is_not_confirmed():
    found = judged(BOUNDED, "Кп | 0.05", f"Кп | {AT_HAND * 1.01}", f"Кп | {AT_HAND * 0.99}")
    assert found == [(True, None), (None, "BOUNDS"), (False, None)]


def test_a_lower_limit_is_met_only_by_the_lower_bound():
    found = judged(BOUNDED, "Кг | 0.95", f"Кг | {1 - AT_HAND * 1.01}", f"Кг | {1 - AT_HAND * 0.99}")
    assert found == [(True, None), (None, "BOUNDS"), (False, None)]


def test_a_mean_outage_is_missed_only_on_the_least_downtime_over_the_most_outages():
    found = results(BOUNDED)["system"]
    least = AT_HAND / (1 - AT_HAND) * found["mtbf"]
    assert judged(BOUNDED, f"MDT | {least * 1.01} ч", f"MDT | {least * 0.99} ч") == [(None, "BOUNDS"), (False, None)]


def test_a_fraction_that_misses_in_its_thirteenth_digit_is_missed():
    book = "# Комплекс\nУстройство | λ, 1/ч | Тв, ч | Количество | Требуется\nГ | 0.0000005 | 1 | 2 | 1"
    assert judged(book, "Кг | 0.9999999999994", "Кг | 0.9999999999996") == [(True, None), (False, None)]


def test_a_mean_outage_is_met_only_on_the_most_downtime_over_the_fewest_outages():
    found = results(BOUNDED + NEEDS + "MDT | 1000000 ч\nMDT | 200 ч")
    down, (met, unsure) = found["system"]["unavailability"], found["requirements"]
    assert (met["value"], met["bound"]) == (pytest.approx(down / (1 - down) * 2 * 1.004 / 8e-6), "upper")
    assert (unsure["value"], unsure["bound"], unsure["met"]) == (found["system"]["mttr"], "between", None)


def test_nothing_that_can_fail_has_an_availability_of_one():
    book = "# Комплекс\nУстройство | λ, 1/ч | Тв, ч | Количество | Требуется\nГ | 1e-9 | 1 | 5 | 1"
    assert judged(book, "Кг | 1", "Кг | 0.999999999999") == [(False, None), (True, None)]


def test_the_wait_for_a_spare_is_judged_with_its_queue():
    book = Product((Row("А", "А", 1e-3, 2),), {"А": Shelf(CONTINUOUS, 100, 1)}, products=20).workbook()
    (verdict,) = results(book + NEEDS + "Задержка ЗИП | 40 ч")["requirements"]
    assert (verdict["value"], verdict["met"]) == (pytest.approx((1 + math.exp(-2)) / 0.02), False)


def test_the_availability_of_a_kit_is_that_of_its_rows_together():
    book = Product(
        (Row("А", "А", 1e-3, 2), Row("Б", "Б", 2e-3, 2)), dict.fromkeys("АБ", Shelf(CONTINUOUS, 10, 0))
    ).workbook()
    found = outcome(book + NEEDS + "Коэффициент готовности ЗИП | 0.98\nКоэффициент готовности ЗИП | 0.98 | Б").verdicts
    assert [each.value for each in found] == pytest.approx([1 / 1.01 / 1.02, 1 / 1.02])
    assert [each.met for each in found] == [False, True]


def test_a_poor_kit_does_not_improve_the_time_of_repair():
    rows = (Row("Г", "Г", 1e-3, 1, count=2), Row("А", "А", 1e-4, 10))
    poor, none = (Product(rows, kit).workbook() + NEEDS + "Тв | 5 ч" for kit in ({"Г": Shelf(CONTINUOUS, 500, 0)}, {}))
    group_rate = 2e-6 / 1.002
    for book in (poor, none):
        (verdict,) = outcome(book).verdicts
        assert (verdict.value, verdict.met) == (pytest.approx((1e-3 + group_rate) / (1e-4 + group_rate)), False)


# Thirty records of t hours put the mean between 0.7587·t and 1.389·t: 60·t over χ²(60) at 0.95 and 0.05.
@pytest.mark.parametrize(
    ("log", "predicted", "agrees"),
    [
        (records("А", 1.3), 1, True),
        (records("А", 1.33), 1, False),
        (records("А", 0.73), 1, True),
        (records("А", 0.71), 1, False),
        (records("Б", 5), 5, True),
        (records("", 2), 2, True),
        (records("А", 2, 15) + "\nБ | 2" * 15, 2, True),
    ],
)
def test_records_are_set_against_the_units_that_they_name(log, predicted, agrees):
    found = results(TWO + log)["statistics"]
    assert (found["predicted"], found["agrees"]) == (pytest.approx(predicted), agrees)


@pytest.mark.parametrize(
    ("log", "row", "verdict"),
    [
        (records("", 4), "Тв | 3 ч", (None, "RECORDS")),
        (records("", 4), "Тв | 3,1 ч", (True, None)),
        (records("", 4), "Тв | 1 ч", (False, None)),
        (records("", 0.1), "Тв | 1 ч", (False, None)),
        (records("", 4), "Кп | 0.011", (None, "RECORDS")),
        (records("", 4), "Кп | 0.0125", (True, None)),
        (records("", 4), "То | 200 ч", (True, None)),
        (records("А", 4), "Тв | 3 ч | А", (None, "RECORDS")),
        (records("А", 4), "Тв | 5 ч | Б", (True, None)),
        (records("А", 4), "Тв | 3,5 ч", (None, "RECORDS")),
        (records("А", 4), "Тв | 3,6 ч", (True, None)),
        (records("Б", 5), "Тв | 4 ч", (True, None)),
        (records("А", 4) + "\nБ | 5" * 30, "Тв | 3 ч | А", (None, "RECORDS")),
        (records("Б", 10), "Тв | 2 ч | А", (True, None)),
        (records("", 4), "Тв | 2 ч | А", (True, None)),
        (records("", 4), "Тв | 1,5 ч | А", (None, "RECORDS")),
    ],
)
def test_slow_records_take_back_only_what_they_contradict(log, row, verdict):
    assert judged(TWO + log, row) == [verdict]


def test_records_alone_decide_only_beyond_their_bounds():
    found = judged(records("А", 1), "Тв | 1,39 ч", "Тв | 1,38 ч", "Тв | 0,76 ч | А", "Тв | 0,75 ч")
    assert found == [(True, None), (None, "FEW_RECORDS"), (None, "FEW_RECORDS"), (False, None)]


def test_a_device_is_judged_on_its_own_records():
    found = outcome(records("А", 1) + "\nБ | 9" * 30 + NEEDS + "Тв | 2 ч | А\nТв | 1 ч | А\nТв | 2 ч").verdicts
    assert [(each.value, each.side, each.met, each.has_open_bounds) for each in found] == [
        (1, "exact", True, False),
        (1, "exact", None, True),
        (5, "exact", False, False),
    ]


def test_records_weigh_units_by_their_rates():
    book = TWO.replace("Б | 0.001", "Б | 0.009") + records("", 4)
    assert results(book)["statistics"]["predicted"] == pytest.approx((3 * 1 + 9 * 5) / 12)


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("А | | | 3 | 100 | 3\nБ | | | 3 | 100 | 3", []),
        ("А | | | 3 | 100 | 3", [("mismatch", "ЗИП", "A2")]),
        ("А | | | 3 | 100 | 3\nБ | | | 3 | 100 | 3\nВ | 1 | 0.001 | 3 | 100 | 3", [("mismatch", "ЗИП", "A2")]),
    ],
)
def test_a_kit_that_does_not_match_the_hardware_is_pointed_out(rows, expected):
    kit = "# ЗИП\nПозиция | Количество в изделии | λ, 1/ч | Стратегия | Период пополнения, ч | Запас\n"
    assert warnings(TWO + kit + rows) == expected


def test_a_spare_that_is_named_like_nothing_may_be_anyones():
    book = "# Комплекс\nУстройство | λ, 1/ч | Тв, ч | Количество | Требуется\nГ | 0.001 | 0.000001 | 2 | 1\n"
    book += "А | 1e-9 | 1\n# ЗИП\nПозиция | Количество в изделии | λ, 1/ч | Стратегия | Период пополнения, ч | Запас\n"
    book += "Плата | 2 | 0.001 | 3 | 100 | 0"
    (verdict,) = results(book + NEEDS + "Кп | 0.01")["requirements"]
    assert (verdict["value"], verdict["bound"], verdict["met"]) == (pytest.approx(1 - math.exp(-0.2)), "upper", None)
    assert ("not-proven", "ЗИП", "A2") in warnings(book)
