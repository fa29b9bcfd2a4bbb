import math

import pytest
from books import A1, calculation, errors, outcome, results

from reportgen.calculation.indicators import value_of
from reportgen.indicators import Indicator

NEEDS = "\n# Требования\nПоказатель | Значение | Объект\n"
PRODUCT = """
# Комплекс
Устройство | Количество | Требуется | Интенсивность отказов, 1/ч | Среднее время восстановления, ч
А | 1 | | 0.01 | 1
Г | 2 | 1 | 0.1 | 1.5
# Параметры
Параметр | Значение
Административная задержка | 30 мин
"""
GROUP_RATE, GROUP_READY = 0.08 / 2 / 1.4, 1.4 / 1.48  # ρ = 0.2, so the states weigh 1, 0.4 and 0.08
RATE = 0.01 + GROUP_RATE
MTTR = (0.01 + 1.5 * GROUP_RATE) / RATE


@pytest.mark.parametrize(
    ("row", "value", "met"),
    [
        ("Среднее время восстановления | 90 мин", MTTR, True),
        ("Среднее время до восстановления | 90 мин", MTTR + 0.5, False),
        ("Коэффициент готовности | 0.9", 1 / (1 + RATE * (MTTR + 0.5)), True),
        ("Наработка на отказ | 30 ч", 1 / RATE, False),
        ("Среднее время восстановления | 1 ч | А", 1, True),
        ("Коэффициент готовности | 0.99 | А", 100 / 101.5, False),
        ("Коэффициент готовности | 0.9 | Г", GROUP_READY, True),
        ("Наработка на отказ | 35 ч | Г", 35, True),
        ("Среднее время до восстановления | 1 ч | Г", 2, False),
    ],
)
def test_each_indicator_is_judged_on_its_own_value(row, value, met):
    (verdict,) = results(PRODUCT + NEEDS + row)["requirements"]
    assert (verdict["value"], verdict["met"]) == (pytest.approx(value), met)


def test_the_verdict_comes_from_unrounded_values():
    rows = (
        "Среднее время восстановления | 7,5 мин\nСреднее время восстановления | "
        "7,4999 мин\nВероятность обнаружения | 0.8333"
    )
    assert [verdict["met"] for verdict in results(A1 + NEEDS + rows)["requirements"]] == [True, False, True]


def test_a_value_typed_from_the_specification_proves_nothing():
    book = (
        "# Устройства\nУстройство | Время замены, ч | Время проверки, ч | "
        "Точность диагностирования\nА | 1 | 1 | 2\nБ | 1 | 1 | 5"
    )
    verdicts = calculation(book + NEEDS + "Точность диагностирования | 3").verdicts
    assert [(v.subject, v.met, v.reason) for v in verdicts] == [(name, None, "значение принято по ТЗ") for name in "АБ"]
    assert all(verdict.is_quoted for verdict in verdicts)


def test_an_assumed_value_proves_nothing_and_is_not_excused():
    book = "# Устройства\nУстройство | Время замены, ч | Время проверки, ч\nА | 1 | 1"
    (verdict,) = results(book + NEEDS + "Вероятность обнаружения | 0.9")["requirements"]
    assert (verdict["met"], verdict["reason"], verdict["quoted"]) == (None, "значение принято по допущению", False)


def test_each_task_is_judged_unless_one_is_named():
    book = "# Типы отказов\nТип отказа | λ, 1/ч | Среднее время восстановления, ч\nСбой | 0.01 | 1\n"
    book += "# Задания\nЗадание | Длительность, ч | Пополняемый резерв, ч | Непополняемый резерв, ч\n"
    book += "А | 1 | 0 | 0\nБ | 20 | 0 | 0"
    rows = "Вероятность выполнения задания | 0.9\nВероятность выполнения задания | 0.8 | Б"
    found = results(book + NEEDS + rows)["requirements"]
    assert [(each["subject"], each["met"]) for each in found] == [("А", True), ("Б", False), ("Б", True)]


def test_the_blocks_are_judged_even_where_the_specification_gives_a_value():
    book = A1.replace("тракте, мин", "тракте, мин | Вероятность обнаружения").replace("| 1 | 10", "| 1 | 10 | 0.95", 1)
    (verdict,) = results(book + NEEDS + "Вероятность обнаружения | 0.95")["requirements"]
    assert (verdict["value"], verdict["met"]) == (pytest.approx(5 / 6), False)


def test_a_service_means_is_judged_on_its_typed_availability():
    members = "# Комплекс\nУстройство | Роль | λ, 1/ч | Тв, ч | Кг\nА | | 1e-4 | 2\nС | сервисное | 1e-4 | 1 | 0.9"
    ready, mtbf = results(members + NEEDS + "Кг | 0.99 | С\nТо | 1 ч | С")["requirements"]
    assert (ready["value"], ready["met"], mtbf["value"]) == (0.9, False, pytest.approx(1e4))


@pytest.mark.parametrize(("typed", "ready"), [(0.9, 0.9), (0.999, 1 / 1.01)])
def test_all_that_follows_from_availability_takes_the_worse_of_the_typed_and_the_computed_one(typed, ready):
    members = (
        f"# Комплекс\nУстройство | Роль | λ, 1/ч | Тв, ч | Кг\nА | | 1e-4 | 2\nС | сервисное | 1e-3 | 10 | {typed}"
    )
    rows = "Кп | 0.005 | С\nПростой за год | 5 ч | С\nКог | 0,99 за 100 ч | С\nMDT | 20 ч | С"
    found = [each["value"] for each in results(members + NEEDS + rows)["requirements"]]
    assert found == pytest.approx([1 - ready, 8766 * (1 - ready), ready * math.exp(-0.1), 10])


def test_an_objects_own_spares_delay_it():
    kit = "\n# ЗИП\nПозиция | Стратегия | Период пополнения, ч | Запас\nА | 3 | 50 | 2"
    found = results(PRODUCT + kit + NEEDS + "Среднее время до восстановления | 2 ч | А")
    assert found["requirements"][0]["value"] == pytest.approx(1.5 + found["spares"]["items"]["А"]["delay"])


@pytest.mark.parametrize(
    ("row", "code", "cell"),
    [
        ("Коэффициент готовности | 0.99", "missing-value", "A2"),
        ("Задержка ЗИП | 1 ч", "missing-value", "A2"),
        ("Среднее время восстановления | 30", "no-unit", "B2"),
        ("Среднее время восстановления | не менее 30 мин", "conflict", "B2"),
        ("Среднее время восстановления | 30 мин | УЦ", "unknown-name", "C2"),
    ],
)
def test_a_requirement_that_cannot_be_judged_is_an_error(row, code, cell):
    assert errors(A1 + NEEDS + row) == [(code, "Требования", cell)]


def test_a_row_with_no_reserve_is_meant_as_one_of_its_units():
    members = "# Комплекс\nУстройство | Количество | λ, 1/ч | Тв, ч\nА | 3 | 5e-5 | 2"
    assert results(members + NEEDS + "То | 10000 ч | А")["requirements"][0]["value"] == pytest.approx(20_000)


def test_a_requirement_on_a_group_stays_on_the_whole_row_when_its_reserve_is_taken_away():
    book = "# Комплекс\nУстройство | Количество | Требуется | λ, 1/ч | Тв, ч\nГ | 4 | 3 | 5e-5 | 2" + NEEDS
    book += (
        "То | 10000 ч | Г\n# Варианты\nВариант | Лист | Объект | Графа | Значение\nБез | Комплекс | Г | Количество | 3"
    )
    (verdict,) = results(book)["variants"]["Без"]["requirements"]
    assert (verdict["value"], verdict["met"]) == (pytest.approx(20_000 / 3), False)

    model = outcome(book).model
    changed = model.changed([(model.element("Г").row, {"quantity": 3})])
    assert value_of(changed, Indicator.MTBF, "Г").value == pytest.approx(20_000 / 3)
