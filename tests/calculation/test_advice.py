"""Each piece of advice is typed into the workbook, as its reader would, and the workbook is computed again."""

import itertools

import pytest
from books import A1, calculation, opened, results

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
PAIR = """
# Комплекс
Устройство | Количество | Требуется | Ремонтных бригад | Интенсивность отказов, 1/ч | Среднее время восстановления, ч
Г | 2 | 1 | 1 | 0.001 | 8
# ЗИП
Позиция | Количество в изделии | Стратегия | Период пополнения, ч | Запас
Г | 2 | 3 | 400 |
# Параметры
Параметр | Значение
Административная задержка, ч | 6
Вероятность недостаточности | 0.05
"""
TYPED = {
    "full-detection": (BOOK, "| 0.7", "| 1"),
    "one-block": (BOOK, "А; Б; В |", "А; Б; В | 1"),
    "shorter-period": (BOOK, "периодический | 3", "периодический | 1.5"),
    "faster-repair": (BOOK, "| 2.5", "| 1.25"),
    "faster-arrival": (BOOK, "| 0.8", "| 0.4"),
    "one-more-spare": (BOOK, "300 | 2", "300 | 3"),
    "shorter-refill": (BOOK, "300 | 2", "150 | 2"),
    "one-more-unit": (PAIR.replace("400 |", "400 | 4"), "Г | 2 |", "Г | 3 |"),
    "one-more-crew": (PAIR.replace("400 |", "400 | 4"), "| 1 | 0.001", "| 2 | 0.001"),
}
NEEDS = "\n# Требования\nПоказатель | Значение\n"


def asking(book, answer="да"):
    return f"{book}\n# Документ\nПараметр | Значение\nРекомендации | {answer}"


@pytest.fixture
def advice(monkeypatch):
    monkeypatch.setattr("reportgen.calculation.advice.weak_spots.MOST_RECOMMENDATIONS", 20)
    return lambda book: {each.action: each.figures for each in calculation(asking(book)).weak_spots.recommendations}


@pytest.mark.parametrize("action", TYPED)
def test_a_recommendation_has_the_effect_it_claims(advice, action):
    book, old, new = TYPED[action]
    claimed, system = advice(book)[action], results(book.replace(old, new))["system"]
    assert (claimed.outage.value, claimed.mtbf.value) == pytest.approx((system["mttr"], system["mtbf"]), rel=1e-12)


def test_replacing_by_falling_rate_is_the_best_of_all_orders(advice):
    rates = [1, 4, 4, 2]
    fewest = min(
        sum(place * rate for place, rate in enumerate(order, 1)) / 11 for order in itertools.permutations(rates)
    )
    typed = BOOK.replace("тракте, мин", "тракте, мин | Точность диагностирования").replace(
        "| 30\n", f"| 30 | {2 * fewest - 1}\n"
    )
    assert advice(BOOK)["falling-rate"].outage.value == pytest.approx(results(typed)["system"]["mttr"])


def test_equal_blocks_gain_nothing_from_an_order(advice):
    assert {action: each.outage.value * 60 for action, each in advice(A1).items()} == {
        "full-detection": pytest.approx(5)
    }


def test_advice_comes_only_when_it_is_wanted():
    missed = A1 + NEEDS + "Среднее время восстановления | 6 мин"
    found = [calculation(book) for book in (A1, missed, asking(missed, "нет"), asking(A1))]
    assert [(bool(each.remedies), bool(each.weak_spots)) for each in found] == [
        (False, False), (True, False), (False, False), (False, True),
    ]  # fmt: skip


def test_the_input_that_just_meets_a_requirement():
    """Тв = 2.5 + 1 + (4/3)·(tзам + 1) is 6 at tзам = 0.875, which is rounded down to two digits."""
    (remedy,) = calculation(A1 + NEEDS + "Среднее время восстановления | 6 мин").remedies
    offer = remedy.offers[0]
    assert (offer.lever.key, offer.value * 60) == ("replacement_time", pytest.approx(0.87))
    assert offer.verdict.value * 60 == pytest.approx(3.5 + 4 / 3 * 1.87)


@pytest.mark.parametrize(
    ("book", "need", "key"),
    [
        (BOOK, "Среднее время до восстановления | 1,9 ч", "administrative_delay"),
        (BOOK, "Коэффициент готовности ЗИП | 0.99999", "stock"),
        (BOOK, "Наработка на отказ | 600 ч", "failure_rate"),
        (BOOK, "Вероятность обнаружения | 0.8", "detected_share"),
        (PAIR, "Наработка на отказ | 16000 ч", "administrative_delay"),
        (PAIR, "Коэффициент готовности | 0.9985", "risk"),
        (PAIR, "Коэффициент готовности ЗИП | 0.999", "period"),
    ],
    ids=range(7),
)
def test_every_offered_value_gives_the_claimed_figure_when_typed(book, need, key):
    found = calculation(book + NEEDS + need)
    (remedy,) = found.remedies
    cells = [offer for offer in remedy.offers if offer.lever.key != "quantity"]
    assert key in [offer.lever.key for offer in cells]
    for offer in cells:
        workbook, place = opened(book + NEEDS + need), offer.lever.row.at(offer.lever.key)
        for line, stock in zip(found.model.lines, found.model.stocks, strict=True):
            workbook["ЗИП"][line.row.at("stock").cell] = None if offer.lever.key == "risk" else stock
        workbook[place.sheet][place.cell] = (
            f"{offer.value!r} ч" if offer.lever.column.type.name == "TIME" else offer.value
        )
        (verdict,) = results(workbook)["requirements"]
        assert (verdict["met"], verdict["value"]) == (True, pytest.approx(offer.verdict.value)), offer.lever.key


def test_a_single_unit_is_offered_a_reserve():
    """Without repair a pair lasts 1.5/λ, and three units 11/6 of 1/λ."""
    (remedy,) = calculation(
        "# Комплекс\nУстройство | λ, 1/ч\nА | 0.001" + NEEDS + "Наработка до отказа | 1600 ч"
    ).remedies
    offer = remedy.offers[0]
    assert (offer.lever.action, offer.more, offer.verdict.value) == ("reserve", 2, pytest.approx(11000 / 6))


def test_it_is_said_when_no_input_does_alone():
    (remedy,) = calculation(A1 + NEEDS + "Среднее время восстановления | 1 мин").remedies
    assert (remedy.offers, remedy.tried_all) == ([], True)
