"""Workbooks in other terms than products.py writes, and corners that seeded products seldom reach."""

from dataclasses import replace

import pytest
from books import results
from exact.equipment import equipment
from exact.questions import questions
from products import Node, Product, Row, Switching
from trial import faults, trials

QUIET = "# Документ\nПараметр | Значение\nРекомендации | нет\n"


@pytest.mark.parametrize(
    ("scheme", "features"),
    [("unloaded group", ""), ("ring", ""), ("group", "beta"), ("unlike branches", "beta"), ("channels", "")],
)
def test_a_product_with_no_repair_times(scheme, features):
    product = replace(equipment(scheme, features, seed=3), repairs_reserve=False, delay=0, maintenance=())
    asked = [question for question in questions(product) if question.indicator in ("ВБР", "Тγ", "Тср")]
    unrepaired = replace(product, rows=tuple(replace(row, repair=None, crews=None) for row in product.rows))
    assert faults(trials(unrepaired.workbook(), asked)) == []


def test_the_hidden_share_of_a_device_is_what_its_blocks_do_not_detect():
    book = """# Комплекс
    Устройство | Количество | Тв, ч | Период проверки, ч
    МП | 2 из 3 | 2 | 2190
    # Устройства
    Устройство | Время замены, мин | Время проверки, мин | Время отыскания в тракте, мин
    МП | 20 | 10 | 20
    # Блоки
    Блок | λ, 1/ч | Доля обнаруживаемых отказов, %
    Питание | 1e-5 | 100
    Плата | 3e-5 | 60"""
    meant = Product((Row("МП", "МП", 4e-5, 2, count=3, needed=2, hidden=0.3, check_period=2190),))
    assert faults(trials(QUIET + book, questions(meant))) == []


@pytest.mark.parametrize("continuous", [0, 3])
def test_constituent_parts_of_a_group_are_checked_together(continuous):
    book = f"""# Составные части
    Составная часть | Способ восстановления | λ, 1/ч | Время замены, ч | Задержка ЗИП, ч
    Модуль | замена | 5e-5 | 1 | 0
    # Контроль
    Составная часть | Параметр | Количество | Вид контроля | Период контроля, ч
    Модуль | Выход | 1 | периодический | 720
    {f"Модуль | Питание | {continuous} | непрерывный" if continuous else ""}
    # Комплекс
    Устройство | Количество | Ремонтных бригад
    Модуль | 1+1 | 2"""
    row = Row("Модуль", "Модуль", 5e-5, 1, count=2, crews=2, hidden=1 / (1 + continuous), check_period=720)
    assert faults(trials(QUIET + book, questions(Product((row,))))) == []


@pytest.mark.parametrize("nodes", [{"Н": (1, "БВ")}, {"Т1": (2, "АБ"), "Т2": (2, "АВ"), "Н": (1, ("Т1", "Т2"))}])
def test_a_delay_gives_the_blocked_repairs_of_a_reserve_more_weight_in_the_repair_time(nodes):
    rows = [Row(name, name, rate, 0.5) for name, rate in zip("АБВ", (1e-6, 1e-4, 1e-4), strict=True)]
    product = Product((*rows, Row("Стенд", "Стенд", 1e-4, 48, is_service=True)), nodes=nodes, delay=24)
    assert faults(trials(product.workbook(), questions(product))) == []


def test_a_stop_for_switching_does_not_wait_for_a_service_means():
    cluster = Row("Г", "Г", 1e-4, 2, count=2, switching=Switching(0.9, 0.025, 0.5))
    product = Product((cluster, Row("Стенд", "Стенд", 1e-4, 48, is_service=True)))
    tried = trials(product.workbook(), questions(product, "Г"))
    assert faults(tried) == []
    assert max(trial.ratio for trial in tried) < 1.1


def test_a_node_whose_branches_are_one_member_never_switches():
    nodes = {"Блок": (1, "А"), "Н": Node(1, ("А", "Блок"), switching=Switching(0.9, 0.025, 0.5))}
    product = Product((Row("А", "А", 1e-5, 8),), nodes=nodes)
    assert faults(trials(product.workbook(), questions(product))) == []


def test_with_no_repair_a_group_that_a_common_cause_has_stopped_stays_down():
    rows = (Row("Г", "Г", 1e-5, 24, count=2, beta=0.05), Row("А", "А", 1e-5, 2))
    product = Product(rows, nodes={"Н": (1, "ГА")}, repairs_reserve=False)
    assert faults(trials(product.workbook(), questions(product, hours=8))) == []


@pytest.mark.parametrize("cells", [{"hidden": 0.3, "check_period": 4380}, {"switching": Switching(0.9, 0.01, 0.1)}])
def test_neither_hidden_time_nor_a_stop_for_switching_is_repair_time(cells):
    """With one crew, a pair that is down comes back with the first repair."""
    book = Product((Row("Г", "Г", 1e-5, 8, count=2, **cells),), delay=4).workbook()
    (answer,) = results(f"{book}\n# Требования\nПоказатель | Значение\nТв | 10 ч")["requirements"]
    assert answer["value"] == pytest.approx(8, rel=0.02)
