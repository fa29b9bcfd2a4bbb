"""Indicators against their closed forms."""

import math

import pytest
from books import errors, results
from scipy.optimize import brentq
from small_chain import group_chain

HEADER = "# Комплекс\nУстройство | λ, 1/ч | Тв, ч | Количество | Требуется | Резерв\n"
PARAMETERS = "\n# Параметры\nПараметр | Значение\nВремя работы, ч | 100\n"
NEEDS = "\n# Требования\nПоказатель | Значение | Объект\n"
UPKEEP = "Периодичность ТО, ч | 500\nПродолжительность ТО, ч | 5\nГамма, % | 95\n"
P = math.exp(-0.1)


def test_every_indicator_of_a_chain():
    found = results(HEADER + "А | 0.0006 | 5\nБ | 0.0002 | 5 | 2" + PARAMETERS + UPKEEP)["system"]
    ready = 1000 / 1005
    expected = {
        "availability": ready, "unavailability": 5 / 1005, "yearly_downtime": 8766 * 5 / 1005, "reliability": P,
        "reliability_without_repair": P, "operational_availability": ready * P, "utilisation": ready * 0.99,
        "gamma_time": -1000 * math.log(0.95), "mttf": 1000,
    }  # fmt: skip
    assert {key: found[key] for key in expected} == pytest.approx(expected)


@pytest.mark.parametrize(
    ("group", "survival", "mttf"),
    [
        ("2 | 1", lambda p: 1 - (1 - p) ** 2, 1500),
        ("3 | 2", lambda p: 3 * p**2 - 2 * p**3, 1000 / 3 + 1000 / 2),
        ("2 | 1 | ненагруженный", lambda p: p * (1 - math.log(p)), 2000),
        ("4 | 2 | ненагруженный", lambda p: p**2 * (1 - 2 * math.log(p) + 2 * math.log(p) ** 2), 1500),
        ("200 | 1", lambda p: 1 - (1 - p) ** 200, sum(1000 / count for count in range(1, 201))),
    ],
)
@pytest.mark.parametrize("repair", ["", "2"])
def test_a_reserve_that_is_not_repaired(group, survival, mttf, repair):
    found = results(f"{HEADER}Г | 0.001 | {repair} | {group}{PARAMETERS}Ремонт резерва | нет")["system"]
    assert (found["reliability"], found["mttf"]) == pytest.approx((survival(P), mttf))
    assert survival(math.exp(-found["gamma_time"] / 1000)) == pytest.approx(0.9)
    if not repair:
        assert (found["availability"], found["mtbf"], found["operational_availability"]) == (None, None, None)


@pytest.mark.parametrize(("count", "needed", "loaded"), [(2, 1, True), (3, 2, True), (2, 1, False), (4, 2, False)])
def test_units_that_are_out_when_the_work_begins_stay_out_unless_the_reserve_is_repaired(count, needed, loaded):
    row = f"Г | 0.001 | 2 | {count} | {needed} | {'не' * (not loaded)}нагруженный"
    found = results(f"{HEADER}{row}{PARAMETERS}Ремонт резерва | нет")["system"]
    start = group_chain(count, needed, 0.001, 2, loaded=loaded).steady
    true = group_chain(count, needed, 0.001, loaded=loaded).survival(100, start)
    assert 1 - found["operational_availability"] == pytest.approx(1 - true)


def test_a_repaired_reserve_starts_sound():
    found, chain = results(HEADER + "Г | 0.001 | 10 | 2 | 1" + PARAMETERS)["groups"]["Г"], group_chain(2, 1, 0.001, 10)
    assert 1 <= (1 - found["reliability"]) / (1 - chain.survival(100)) < 1.02
    assert 0.98 < found["gamma_time"] / brentq(lambda time: chain.survival(time) - 0.9, 1, 1e5) <= 1
    assert found["reliability_without_repair"] == pytest.approx(1 - (1 - P) ** 2)


def test_a_hopeless_mission_keeps_its_digits():
    found = results(HEADER + "А | 0.5" + PARAMETERS)["system"]
    assert math.log(found["reliability"]) == pytest.approx(-50)


@pytest.mark.parametrize("rate", [1e-9, 1e-3, 10])
def test_the_time_to_failure_at_any_scale(rate):
    found = results(f"{HEADER}Г | {rate} | | 12 | 10")["system"]
    assert found["mttf"] == pytest.approx((1 / 12 + 1 / 11 + 1 / 10) / rate, rel=1e-9)


def test_unlike_parallel_lines():
    book = HEADER + "А | 0.001\nБ | 0.003\n# Структура\nУзел | Состав | Требуется\nН | А; Б | 1" + PARAMETERS
    found = results(book)["nodes"]["Н"]
    assert (found["reliability"], found["mttf"]) == pytest.approx((1 - (1 - P) * (1 - P**3), 1000 + 1000 / 3 - 250))


@pytest.mark.parametrize(
    ("row", "value", "met"),
    [
        ("ВБР | 0.9", P, True),
        ("ВБР | 0,9 за 200 ч", P**2, False),
        ("Ког | 0,9 за 50 ч", math.sqrt(P) / 1.005, True),
        ("Кти | не менее 99 %", 0.99 / 1.005, False),
        ("Кп | не более 0,005", 5 / 1005, True),
        ("Простой за год | 43 ч", 8766 * 5 / 1005, False),
        ("Гамма-процентная наработка | 60 ч", -1000 * math.log(0.95), False),
        ("Гамма-процентная наработка | 60 ч при γ = 90 %", -1000 * math.log(0.9), True),
        ("MTTF | 1000 ч", 1000, True),
        ("ВБР | 0.97 | Б", math.exp(-0.02), True),
        ("Срок службы | 10 лет", None, None),
    ],
)
def test_each_indicator_is_judged(row, value, met):
    book = HEADER + "А | 0.0006 | 5\nБ | 0.0002 | 5 | 2" + PARAMETERS + UPKEEP + NEEDS + row
    (verdict,) = results(book)["requirements"]
    assert (verdict["value"], verdict["met"]) == (pytest.approx(value), met)


@pytest.mark.parametrize(
    ("repair", "row"), [("", "Кг | 0.9"), ("", "MDT | 1 ч"), ("", "Тв | 1 ч"), ("1", "ВБР | 0.9"), ("1", "Кти | 0.9")]
)
def test_an_indicator_that_the_workbook_does_not_give_is_refused(repair, row):
    assert [sheet for _, sheet, _ in errors(f"{HEADER}А | 0.001 | {repair}{NEEDS}{row}")] == ["Требования"]


def test_rates_from_a_length_and_from_a_parts_list():
    book = """
    # Комплекс
    Устройство | Тв, ч | Длина, км | Интенсивность отказов на 100 км, 1/ч
    Кабель | 8 | 250 | 0.0004
    Модуль | 1
    # Перечень элементов
    Устройство | Элемент | Количество | λ, 1/ч | Коэффициент эксплуатации | Коэффициент режима
    Модуль | Микросхема | 10 | 0.00002 | 2.5 | 1.2
    Модуль | Пайка | 400 | 0.000001"""
    found = results(book)["system"]
    assert (found["failure_rate"], found["mttr"]) == pytest.approx((0.001 + 0.0006 + 0.0004, 4.5))


def test_a_variant_is_computed_in_full_with_its_kit_sized_again():
    book = f"""{HEADER}А | 0.001 | 2
    # ЗИП
    Позиция | Стратегия | Период пополнения, ч | Цена
    А | 3 | 1000 | 10{NEEDS}То | 800 ч
    # Варианты
    Вариант | Лист | Объект | Графа | Значение
    Дешевле | Комплекс | А | λ | 0.002"""
    found = results(book)
    variant = found["variants"]["Дешевле"]
    # The least n with P(N > n) ≤ 0.01 is 4 for a Poisson mean of 1, and 6 for 2.
    assert (found["spares"]["cost"], variant["cost"], variant["system"]["mtbf"]) == (40, 60, pytest.approx(500))
    assert (found["requirements"][0]["met"], variant["requirements"][0]["met"]) == (True, False)
