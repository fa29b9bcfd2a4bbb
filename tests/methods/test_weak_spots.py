"""Each piece of advice is typed into the workbook, as its reader would, and the workbook is computed again."""

import itertools

import pytest
from books import A1, calculation, example, opened, results
from random_books import random_book

BOOK = """
# Устройства
Устройство | Время замены, мин | Время проверки, мин | Время отыскания в тракте, мин
У | 6 | 4 | 30
# Блоки
Блок | Количество | Интенсивность отказов, 1/ч | Доля обнаруживаемых отказов
А | 1 | 0.0001 | 0.7
Б | 2 | 0.0004 | 0.7
В | 1 | 0.0002 | 0.7
# Диагностический словарь
Признак | Подозреваемые блоки | Число подозреваемых блоков
П1 | А; Б; В |
# Составные части
Составная часть | Способ восстановления | Интенсивность отказов, 1/ч | Время замены, мин
Ч | замена | 0.0005 | 10
# Контроль
Параметр | Вид контроля | Период контроля, ч
К | периодический | 3
# Комплекс
Устройство | Интенсивность отказов, 1/ч | Среднее время восстановления, ч
У
Ч
Г | 0.0002 | 2.5
# ЗИП
Позиция | Период пополнения, ч | Запас
Ч | 300 | 2
# Параметры
Параметр | Значение
Административная задержка, ч | 0.8
"""
TYPED = {
    "full-detection": ("| 0.7", "| 1"),
    "one-block": ("А; Б; В |", "А; Б; В | 1"),
    "shorter-period": ("периодический | 3", "периодический | 1.5"),
    "faster-repair": ("| 2.5", "| 1.25"),
    "faster-arrival": ("| 0.8", "| 0.4"),
    "one-more-spare": ("300 | 2", "300 | 3"),
}
NEEDS = "\n# Требования\nПоказатель | Значение\n"


@pytest.fixture
def advice(monkeypatch):
    monkeypatch.setattr("reportgen.methods.weak_spots.MOST_RECOMMENDATIONS", 10)
    return lambda book: {each.action: each for each in calculation(book).weak_spots.recommendations}


@pytest.mark.parametrize("action", TYPED)
def test_a_recommendation_has_the_effect_it_claims(advice, action):
    claimed, system = advice(BOOK)[action], results(BOOK.replace(*TYPED[action]))["system"]
    assert (claimed.downtime, claimed.availability) == pytest.approx(
        (system["mttr"], system["availability"]), rel=1e-12
    )


def test_replacing_by_falling_rate_is_the_best_of_all_orders(advice):
    assert advice(BOOK).keys() == {*TYPED, "falling-rate"}
    rates = [1, 4, 4, 2]
    fewest = min(
        sum(place * rate for place, rate in enumerate(order, 1)) / 11 for order in itertools.permutations(rates)
    )
    typed = BOOK.replace("тракте, мин", "тракте, мин | Точность диагностирования").replace(
        "| 30\n", f"| 30 | {2 * fewest - 1}\n"
    )
    assert advice(BOOK)["falling-rate"].downtime == pytest.approx(results(typed)["system"]["mttr"])


def test_equal_blocks_gain_nothing_from_an_order(advice):
    assert {action: each.downtime * 60 for action, each in advice(A1).items()} == {"full-detection": pytest.approx(5)}


@pytest.mark.parametrize("book", [BOOK, example("full-document"), *map(random_book, range(5))], ids=range(7))
def test_the_shares_add_up_to_the_time_they_explain(book):
    found = calculation(book)
    assert sum(share.hours for share in found.weak_spots.components) == pytest.approx(float(found.model.downtime.mean))
    assert sum(share.hours for share in found.weak_spots.members) == pytest.approx(float(found.model.product.carried))


def test_members_are_ranked_by_rate_times_time():
    first, *_ = calculation(example("ost-a2")).weak_spots.members
    assert (first.name, first.fraction) == ("ОСА-13", pytest.approx(0.125 / 0.136187))


def test_the_input_that_just_meets_a_requirement():
    """Тв = 2.5 + 1 + (4/3)·(tзам + 1) is 6 at tзам = 0.875."""
    (remedy,) = calculation(A1 + NEEDS + "Среднее время восстановления | 6 мин").remedies
    lever, value = remedy.offers[0]
    assert (lever.key, value * 60) == ("replacement_time", pytest.approx(0.875))


@pytest.mark.parametrize(
    "need",
    [
        "Среднее время до восстановления | 1,9 ч",
        "Коэффициент готовности ЗИП | 0.99999",
        "Наработка на отказ | 600 ч",
        "Вероятность обнаружения | 0.8",
    ],
)
def test_every_offered_value_meets_the_requirement_when_typed(need):
    (remedy,) = calculation(BOOK + NEEDS + need).remedies
    assert remedy.offers
    for lever, value in remedy.offers:
        workbook, place = opened(BOOK + NEEDS + need), lever.row.at(lever.key)
        workbook[place.sheet][place.cell] = f"{value!r} ч" if lever.column.type.name == "TIME" else value
        assert results(workbook)["requirements"][0]["met"], lever.key


def test_it_is_said_when_no_input_does_alone():
    (remedy,) = calculation(A1 + NEEDS + "Среднее время восстановления | 1 мин").remedies
    assert (remedy.offers, remedy.tried_all) == ([], True)
