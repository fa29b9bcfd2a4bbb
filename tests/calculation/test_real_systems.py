"""Copies and imperfect reserves from the workbook on: subjects, the kit, warnings, assumptions and large structures."""

import itertools
import math

import pytest
from books import calculation, outcome, results
from random_books import random_plant

from reportgen import WorkbookError
from reportgen.workbook.checks.structure import MOST_LEVELS

PLANT = """
# Параметры
Параметр | Значение
Восстановление | независимое
# Комплекс
Устройство | Количество | λ, 1/ч | Тв, ч
Контроллер | 1 | 1e-5 | 2
Датчик | 4 | 2e-6 | 1
# Структура
Узел | Состав | Количество | Требуется | Роль
Шкаф | Контроллер; Датчик | 30
"""
CABINET_RATE = 1e-5 + 4 * 2e-6


@pytest.mark.parametrize(
    ("listing", "rate"),
    [
        ("Шкаф", 30 * CABINET_RATE),
        ("3 × Шкаф", 3 * CABINET_RATE),
        ("Контроллер; 1 × Датчик", 1e-5 + 2e-6),
        ("1 × Шкаф; Контроллер; 2 × Датчик", CABINET_RATE),
        ("2 × Шкаф; 5 × Шкаф; Датчик", 5 * CABINET_RATE),
        ("1 × Датчик; 3 × Датчик", 3 * 2e-6),
    ],
)
def test_a_function_counts_each_unit_that_it_needs_once(listing, rate):
    found = results(f"{PLANT}Участок | {listing} | | | функция")
    assert found["nodes"]["Участок"]["failure_rate"] == pytest.approx(rate)
    assert found["system"]["failure_rate"] == pytest.approx(30 * CABINET_RATE)


def test_a_requirement_is_on_all_copies_unless_it_names_some():
    subjects = ("Шкаф", "1 х Шкаф", "Датчик", "4 × Датчик")
    needs = "".join(f"Наработка на отказ | 10000 ч | {subject}\n" for subject in subjects)
    found = results(f"{PLANT}# Требования\nПоказатель | Значение | Объект\n{needs}")
    assert [1 / each["value"] for each in found["requirements"]] == pytest.approx(
        [30 * CABINET_RATE, CABINET_RATE, 2e-6, 8e-6]
    )
    assert found["nodes"]["Шкаф"]["copy"]["failure_rate"] == pytest.approx(CABINET_RATE)


def test_the_kit_serves_every_copy():
    found = results(f"{PLANT}# ЗИП\nПозиция | Период пополнения, ч | Запас\nДатчик | 1000 | 3")["spares"]["items"][
        "Датчик"
    ]
    assert (found["quantity"], found["demand"]) == (120, pytest.approx(120 * 2e-6 * 1000))


def test_a_variant_may_take_away_a_reserve_that_has_a_common_cause():
    found = results("""
    # Комплекс
    Устройство | Количество | Требуется | λ, 1/ч | Тв, ч | β, %
    Сервер | 3 | 2 | 1e-4 | 4 | 5
    # Варианты
    Вариант | Лист | Объект | Графа | Значение
    Без резерва | Комплекс | Сервер | Количество | 2
    """)
    assert found["variants"]["Без резерва"]["system"]["mtbf"] == pytest.approx(5000)


TRACTS = """
# Комплекс
Устройство | λ, 1/ч | Тв, ч
А | 1e-5 | {time}
Б | 1e-5 | {time}
В | 1e-5 | 2
# Структура
Узел | Состав | Требуется | Вероятность переключения
Пара | А; Б | 1 | {chance}
"""


def test_a_redundant_node_that_is_repaired_at_once_draws_a_warning():
    warnings = results(TRACTS.format(time=0, chance=""))["warnings"]
    assert [(each["code"], each["cell"]) for each in warnings] == [("implausible", "C2"), ("implausible", "C3")]


def test_switching_is_refused_where_a_member_also_stands_in_a_parallel_branch():
    with pytest.raises(WorkbookError, match="«А» входит и в ветвь узла «Пара», и в другую ветвь узла «Все»"):
        results(TRACTS.format(time=2, chance=0.9) + "Обход | А; В\nВсе | Пара; Обход | 1")


def test_a_supply_that_both_branches_share_starts_no_switch():
    book = TRACTS.format(time=2, chance=0.9).replace("Пара | А; Б", "Левый | А; В\nПравый | Б; В\nПара | Левый; Правый")
    assert results(book)["system"]["failure_rate"] == pytest.approx(1e-5 + 0.1 * 1e-5, rel=1e-3)


DEVICES = """
# Устройства
Устройство | Время замены, мин | Время проверки, мин | Время отыскания в тракте, мин | Время определения признака, мин
МП | 20 | 10 | 20 | 1
# Блоки
Устройство | Блок | λ, 1/ч | Доля обнаруживаемых отказов, %
МП | Плата | 5e-5 | 80
# Комплекс
Устройство | Количество | Период проверки, ч
МП | 1+1 | {period}
"""


def test_undetected_failures_in_a_group_are_hidden_or_warned_of():
    unchecked, checked = (calculation(DEVICES.format(period=period)) for period in ("", 400))
    assert "failures-noticed" in unchecked.notes.assumptions
    assert any("не обнаруживает 20 % отказов" in each.message for each in unchecked.notes.warnings)
    assert {"hidden-share-from-detection", "perfect-checks"} <= checked.notes.assumptions.keys()
    assert not any("не обнаруживает" in each.message for each in checked.notes.warnings)
    hidden, repair = 0.2 * 5e-5 * 400, checked.model.devices[0].mttr.value
    by_hand = hidden**2 / 3 + hidden * 5e-5 * repair * 0.8 + 2 * (5e-5 * repair) ** 2
    assert checked.model.solution.figures().unavailability.value == pytest.approx(by_hand, rel=0.02)


def test_the_assumption_of_perfect_switching_names_the_reserves_that_it_is_made_of():
    book = """
    # Комплекс
    Устройство | Количество | λ, 1/ч | Тв, ч | Вероятность переключения
    А | 1+1 | 1e-4 | 2 | 0.9
    Б | 1+1 | 1e-4 | 2
    """
    assumed = {key: list(names) for key, names in calculation(book).notes.assumptions.items()}
    assert (assumed["certain-switching"], assumed["no-manual-switch"], assumed["no-common-cause"]) == (["Б"], ["А"], [])


def test_a_ladder_network_agrees_with_its_transfer_matrix():
    rungs, down = 25, 0.01 / 1.01
    lines = [
        "# Комплекс",
        "Устройство | λ, 1/ч | Тв, ч",
        *(f"{kind}{n} | 1e-3 | 10" for n in range(rungs) for kind in "АБП"),
    ]
    lines += ["# Структура", "Узел | Состав | Требуется"]
    for n, (own, other) in itertools.product(range(rungs), ("АБ", "БА")):
        lines.append(f"Прямо {own}{n} | {own}{n}" + f"; Точка {own}{n - 1}" * (n > 0))
        if n < rungs - 1 or own == "А":
            lines += [
                f"Обход {own}{n} | Прямо {other}{n}; П{n}",
                f"Точка {own}{n} | Прямо {own}{n}; Обход {own}{n} | 1",
            ]

    reached = {(True, True): 1.0}
    for _ in range(rungs):
        before, reached = reached, dict.fromkeys(itertools.product((True, False), repeat=2), 0.0)
        for ((a, b), chance), links in itertools.product(before.items(), itertools.product((True, False), repeat=3)):
            a, b, across = a and links[0], b and links[1], links[2]
            reached[a or (b and across), b or (a and across)] += chance * math.prod(
                1 - down if up else down for up in links
            )
    found = outcome("\n".join(lines)).model.solution.figures().unavailability.value
    assert found == pytest.approx(reached[False, True] + reached[False, False])


@pytest.mark.parametrize(("seed", "scale"), [*((seed, 1) for seed in range(24)), (154, 100), (155, 100), (161, 100)])
def test_every_exact_line_of_a_random_plant_agrees_with_the_model(seed, scale):
    assert results(random_plant(seed, scale))["steps"]


@pytest.mark.parametrize("needed", [2, 1])
def test_nodes_may_be_nested_to_the_limit(needed):
    lines = ["# Комплекс", "Устройство | λ, 1/ч | Тв, ч", *(f"Э{n} | 0.01 | 100" for n in range(MOST_LEVELS + 1))]
    lines += ["# Структура", "Узел | Состав | Требуется", "У1 | Э1; Э0 | 2"]
    lines += [f"У{n} | Э{n}; У{n - 1} | {needed if n % 2 else 2}" for n in range(2, MOST_LEVELS + 1)]
    up = 0.25
    for n in range(2, MOST_LEVELS + 1):
        up = (1 + up) / 2 if n % 2 and needed == 1 else up / 2
    found = outcome("\n".join(lines)).model.solution.figures(f"У{MOST_LEVELS}")
    assert found.availability.value == pytest.approx(up, rel=1e-9, abs=0)
