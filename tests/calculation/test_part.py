"""The formulas of Жаднов's paper. Expected values are worked by hand."""

import math

import pytest
from books import calculation, errors, results

REPAIRED = """
# Составные части
Составная часть | Способ восстановления | Время подготовки, ч
Ч | ремонт | 0.1
# Группы элементов
Группа | Интенсивность отказов, 10⁻⁶ 1/ч | Время подготовки средств, ч | Время проверки, ч | Время устранения, ч
Г1 | 30 | 0.2 | | 0.5
Г2 | 10 | | 0.4 | 1.3
# Проверки
Группа | Число параметров | Время проверки параметра, ч
Г1 | 3 | 0.1
Г1 | 2 | 0.05
# Контроль
Параметр | Количество | Вид контроля | Период контроля, ч | Продолжительность контроля, ч
"""
REPLACED = """
# Составные части
Составная часть | Способ восстановления | Интенсивность отказов, 1/ч | Время замены, ч | Задержка ЗИП, ч
Ч | замена | 0.001 | 0.25 | {}
# Контроль
Параметр | Вид контроля | Период контроля, ч
П | периодический | 2
# ЗИП
Позиция | Стратегия | Период пополнения, ч | Запас
Ч | непрерывное | 500 | 2
"""


def test_repair_is_search_by_groups_and_mending():
    part = results(REPAIRED + "П | 1 | периодический | 3")["parts"]["Ч"]
    search, repair = 0.1 + (30 * (0.2 + 0.4) + 10 * 0.4) / 40, (30 * 0.5 + 10 * 1.3) / 40
    assert part == pytest.approx(
        {
            "failure_rate": 40e-6, "detection_time": 1.5, "search_time": search, "repair_time": repair,
            "replacement_time": None, "mttr": 1.5 + search + repair,
        }
    )  # fmt: skip


@pytest.mark.parametrize(
    ("controls", "hours"),
    [
        ("П | 1 | непрерывный", 0),
        ("П | 1 | случайный | 3", 3),
        ("П | 1 | с прерыванием работы | | 0.02", math.sqrt(2 * 25000 * 0.02) / 2),
        ("П | 1 | с прерыванием работы | 10 | 0.02", 5),
        ("П | 1 | периодический | 8\nП | 1 | случайный | 3", 3),
        ("П | 3 | непрерывный\nР | 1 | периодический | 8", 1),
    ],
)
def test_detection_by_the_kind_of_checking(controls, hours):
    assert results(REPAIRED + controls)["parts"]["Ч"]["detection_time"] == pytest.approx(hours)


def test_the_share_of_time_under_test_is_worked():
    check = calculation(REPAIRED + "П | 1 | с прерыванием работы | 10 | 0.02").model.parts[0].parameters[0].checks[0]
    assert (check.under_test.value, check.best_period.value) == pytest.approx((0.002, math.sqrt(1000)))


def test_a_periodic_check_needs_its_period():
    assert errors(REPAIRED + "П | 1 | периодический") == [("missing-value", "Контроль", "D2")]


def test_the_wait_of_a_spares_row_is_counted_once():
    found, wait = results(REPLACED.format("")), -math.log(1 - 1 / 79) / 0.001  # Erlang's B(3; 0.5) is 1/79
    assert found["parts"]["Ч"]["replacement_time"] == pytest.approx(0.25 + wait)
    assert found["system"]["mttr_weighted"] == pytest.approx(1.25)
    real_wait = (0.5 - 2 + 2.5 * math.exp(-0.5)) / 0.001  # E(N − 2)⁺/Λ
    assert found["system"]["mttr_with_parts"] == pytest.approx(1.25 + real_wait)
    assert found["system"]["mttr"] == pytest.approx(found["parts"]["Ч"]["mttr"]) == pytest.approx(1.25 + wait)


def test_a_wait_that_is_only_a_bound_leaves_the_time_between_two_bounds():
    book = REPLACED.format("").replace("непрерывное | 500 | 2", "по уровню | 500 | 1 | 0")
    book = book.replace("| Запас", "| Запас | Неснижаемый запас")
    needs = "# Требования\nПоказатель | Значение\nТв | 168 ч\nТв | 167 ч\nТв | 1,26 ч\nТв | 1,24 ч"
    found = results(book + needs)["requirements"]
    assert found[0]["value"] == pytest.approx(1.25 + 500 / 3)  # one demand in three comes before the delivery
    assert [each["met"] for each in found] == [True, None, None, False]


def test_the_parts_own_wait_keeps_its_spares_row_out():
    """With spares always at hand it would take 1.25 h: the typed wait is a spares delay like a computed one."""
    system = results(REPLACED.format(4))["system"]
    assert (system["spares_delay"], system["mttr"]) == pytest.approx((4, 1.25 + 4))


def test_the_parts_own_wait_is_counted_once_without_its_rate_too():
    book = """
    # Составные части
    Составная часть | Способ восстановления | Время замены, ч | Задержка ЗИП, ч
    Ч | замена | 1 | 24
    # ЗИП
    Позиция | Количество | λ, 1/ч | Период пополнения, ч | Запас
    Ч | 1 | 1e-4 | 720 | 0
    Х | 1 | 1e-6 | 720 | 3"""
    assert results(book)["system"]["mttr"] == pytest.approx(25)
