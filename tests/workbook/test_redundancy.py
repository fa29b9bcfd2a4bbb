"""Reading copies of a node, common causes, switching and hidden failures."""

import pytest
from checked import read, refused, warned

from reportgen.workbook.checks.structure import MOST_LEVELS

CABINET = """
# Комплекс
Устройство | Количество | λ, 1/ч | Тв, ч
Питание | 1+1 | 1e-5 | 2
Датчик | 4 | 2e-6 | 1
Сервер | 1 | 1e-5 | 4
# Структура
Узел | Состав | Количество | Требуется | Роль | β, %
"""


def server(headers, cells, count="1+1"):
    return f"# Комплекс\nУстройство | Количество | Тв, ч | {headers}\nСервер | {count} | 4 | {cells}"


@pytest.mark.parametrize(
    ("typed", "count", "needed"), [("30", 30, None), ("3+1", 4, 3), ("2 из 3", 3, 2), ("2oo3", 3, 2), ("1ОО2", 2, 1)]
)
def test_a_node_is_counted_as_a_row_is(typed, count, needed):
    (node,) = read(f"{CABINET}Шкаф | Питание; Датчик | {typed} | 1").nodes
    assert (node.quantity, node.needed_copies, node.needed) == (count, needed, 1)


@pytest.mark.parametrize(
    "typed", ["2 × Шкаф", "2 x шкаф", "2х Шкаф", "2*Шкаф", "2 шт. Шкаф", "Шкаф × 2", "Шкаф (2 шт.)", "Шкаф - 2 шт."]
)
def test_some_copies_have_one_spelling(typed):
    book = read(f"{CABINET}Шкаф | Питание; Датчик | 30\nУчасток | {typed}; Сервер | | | функция")
    assert book.nodes[1].items == ("2 × Шкаф", "Сервер")
    assert book.selections == {"2 × Шкаф": (2, "Шкаф")}


def test_one_of_one_is_the_thing_itself():
    book = read(f"{CABINET}Участок | 1 × Сервер; 3 × Датчик | | | функция")
    assert book.nodes[0].items == ("Сервер", "3 × Датчик")


def test_copies_multiply_through_their_nesting():
    nesting = read(f"{CABINET}Каркас | Датчик | 3\nПолка | Каркас; Питание\nСтойка | Полка | 4+1").nesting
    assert [nesting.copies(name) for name in ("Датчик", "Каркас", "Питание", "Стойка", "Сервер")] == [15, 5, 5, 1, 1]


@pytest.mark.parametrize(
    ("nodes", "place", "words"),
    [
        ("Шкаф | Датчик | 30\nУчасток | 31 × Шкаф | | | функция", "conflict Структура!B3", "от 1 до 30"),
        ("Участок | 1 × Питание | | | функция", "conflict Структура!B2", "без резерва"),
        ("Шкаф | 2 × Датчик; Сервер", "conflict Структура!B2", "только в функции"),
        ("Участок | Датчик | 2 | | функция", "conflict Структура!C2", "не бывает экземпляров"),
        ("Шкаф | Датчик | 4 из 3", "conflict Структура!C2", "установлено только 3"),
        ("Шкаф | Датчик; Питание | 30\nЗал | Питание; Сервер", "conflict Структура!B3", "общее оборудование"),
        ("Шкаф | Датчик | 30\nЩит | Датчик | 2", "conflict Структура!B3", "с другим обозначением"),
        ("Шкаф | Датчик; Сервер | 30 | | | 2", "conflict Структура!F2", "в этом узле его нет"),
        ("Шкаф | Датчик; Сервер | 1+1 | 1 | | 2", "conflict Структура!F2", "Разделите узел на два"),
        ("Шкаф | Датчик | 100000\nЗал | Шкаф | 100000", "out-of-range Структура!C2", "миллиарда"),
    ],
)
def test_a_structure_that_has_no_meaning_is_refused(nodes, place, words):
    assert refused(CABINET + nodes, words) == [place]


def test_nodes_nested_too_deep_are_refused_with_that_cause():
    chain = "".join(f"У{level} | У{level - 1}\n" for level in range(1, 600))
    assert refused(f"{CABINET}У0 | Сервер\n{chain}", "вложены друг в друга") == [
        f"too-large Структура!B{MOST_LEVELS + 2}"
    ]


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("λDU, FIT | λDD, FIT", "300 | 900"),
        ("Интенсивность скрытых отказов, 1/ч | Интенсивность отказов, 1/ч", "3e-7 | 1.2e-6"),
        ("Интенсивность обнаруживаемых отказов, 10⁻⁶ 1/ч | λ, 10⁻⁶ 1/ч", "0.9 | 1.2"),
        ("λDU, FIT | λDD, FIT | λ, FIT | Доля скрытых отказов, %", "300 | 900 | 1200 | 25"),
    ],
)
def test_any_two_of_the_three_rates_give_the_whole_and_the_hidden_share(headers, cells):
    (row,) = read(server(f"Период проверки, ч | {headers}", f"8760 | {cells}")).members
    assert (row.failure_rate, row.hidden_share) == pytest.approx((1.2e-6, 0.25))


@pytest.mark.parametrize(
    ("book", "place", "words"),
    [
        (server("λ, FIT | β, %", "100 | 5", "2"), "conflict Комплекс!E2", "в этой строке его нет"),
        (server("λ, FIT | Время переключения, с", "100 | 5", "2oo2"), "conflict Комплекс!E2", "Задайте резерв"),
        (server("λ, FIT | Доля скрытых отказов, %", "100 | 5"), "missing-value Комплекс!E2", "Период проверки"),
        (server("λDU, FIT | Период проверки, ч", "100 | 720"), "missing-value Комплекс!D2", "обнаруживаемых"),
        (server("λDU, FIT | λ, FIT | Период проверки, ч", "200 | 100 | 720"), "conflict Комплекс!D2", "больше всей"),
        (
            server("λDU, FIT | λDD, FIT | λ, FIT | Период проверки, ч", "1 | 2 | 4 | 720"),
            "conflict Комплекс!F2",
            "не согласуется",
        ),
        (
            server("λ, FIT | Резерв | Доля скрытых отказов, % | Период проверки, ч", "100 | холодный | 5 | 720"),
            "conflict Комплекс!F2",
            "ненагруженный",
        ),
        (server("λ, FIT | β, %", "100 | 0.05"), "ambiguous Комплекс!E2", "похоже на долю единицы"),
    ],
)
def test_a_row_that_has_no_meaning_is_refused(book, place, words):
    assert refused(book, words) == [place]


def test_a_common_cause_of_one_per_cent_is_ordinary():
    assert read(server("λ, FIT | β, %", "100 | 1")).members[0].common_cause == pytest.approx(0.01)


def test_a_column_filled_with_zeros_says_nothing_of_a_row_with_no_reserve():
    (row,) = read(
        server("λ, FIT | β | Вероятность переключения | Время переключения, с", "100 | 0 | 1 | 0", "1")
    ).members
    assert not row.is_redundant


def test_a_row_takes_the_check_of_the_nearest_node_unless_it_has_its_own():
    book = read("""
    # Комплекс
    Устройство | λ, 1/ч | Тв, ч | Доля скрытых отказов, % | Период проверки, ч
    Датчик | 1e-6 | 1 | 30
    Барьер | 1e-6 | 1 | 30 | 100
    Клапан | 1e-6 | 1 | 30
    # Структура
    Узел | Состав | Период проверки, ч
    Канал | Датчик; Барьер | 720
    Контур | Канал; Клапан | 8760
    """)
    assert [book.nesting.source_of(row, "check_period").check_period for row in book.members] == [720, 100, 8760]


def test_a_permitted_break_with_no_switching_is_said_to_be_unused():
    book = server("λ, FIT", "100") + "\n# Параметры\nПараметр | Значение\nДопустимый перерыв | 2 мин"
    assert warned(book, "переключение нигде не задано")[1] == ["unused Параметры!B2"]


@pytest.mark.parametrize(("cells", "count"), [("", 1), ("| | | узел", 0), ("| 30", 0)])
def test_a_node_that_only_functions_list_is_doubted_unless_it_is_plainly_of_the_product(cells, count):
    assert len(warned(f"{CABINET}Шкаф | Датчик {cells}\nУчасток | Шкаф; Сервер | | | функция")[1]) == count
