"""Each piece of advice is typed into the workbook, as its reader would, and the workbook is computed again."""

import itertools

import pytest
from books import A1, calculation, opened, results
from printed import printed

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
LOOP = """
# Комплекс
Устройство | Количество | λ, 1/ч | Тв, ч | β, % | Вероятность переключения | Время переключения, мин | \
Время ручного переключения, мин | Доля скрытых отказов, % | Период проверки, ч
Г | 1+1 | 0.0001 | 8 | 4 | 0.9 | 6 | 90 | 10 | 1000
"""
CABINETS = """
# Комплекс
Устройство | Количество | λ, 1/ч | Тв, ч
М | 2 | 0.0001 | 8
П | 1 | 0.0001 | 2
# Структура
Узел | Состав | Количество
Шкаф | М; П | 30
# ЗИП
Позиция | Количество в изделии | Период пополнения, ч | Запас
М | 60 | 500 | 7
"""
TYPED = {
    "shorter-check": (LOOP, "| 1000", "| 500"),
    "smaller-common-cause": (LOOP, "| 4 |", "| 2 |"),
    "surer-switch": (LOOP, "| 0.9 |", "| 0.95 |"),
    "faster-switch": (LOOP, "| 6 |", "| 3 |"),
    "faster-manual-switch": (LOOP, "| 90 |", "| 45 |"),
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
MEMBERS = "# Комплекс\nУстройство | λ, 1/ч | Тв, ч | Количество | Требуется\n"
NEEDS = "\n# Требования\nПоказатель | Значение\n"


def asking(book, answer="да"):
    return f"{book}\n# Документ\nПараметр | Значение\nРекомендации | {answer}"


@pytest.fixture
def advice(monkeypatch):
    monkeypatch.setattr("reportgen.calculation.advice.weak_spots.MOST_RECOMMENDATIONS", 20)
    return lambda book: {each.action: each for each in calculation(asking(book)).weak_spots.recommendations}


@pytest.mark.parametrize("action", TYPED)
def test_a_recommendation_has_the_effect_it_claims(advice, action):
    book, old, new = TYPED[action]
    claimed, system = advice(book)[action], results(book.replace(old, new))["system"]
    assert (claimed.outage.value, claimed.mtbf.value) == pytest.approx((system["mttr"], system["mtbf"]), rel=1e-12)


def test_a_reserve_copy_asks_for_spares_too(advice):
    typed = results(CABINETS.replace("| 30", "| 30+1").replace("| 60", "| 62"))["system"]
    assert advice(CABINETS)["one-more-copy"].mtbf.value == pytest.approx(typed["mtbf"], rel=1e-12)


def test_a_reserve_unit_stands_in_every_copy(advice):
    typed = results(CABINETS.replace("М | 2", "М | 2+1").replace("| 60", "| 90"))["system"]["mtbf"]
    (plan,) = calculation(CABINETS + NEEDS + "То | 300 ч").remedies
    found = {(each.lever.action, each.lever.owner): each.verdict.value for each in plan.actions}
    assert found["reserve", "М"] == pytest.approx(typed)
    text = printed(CABINETS + NEEDS + "То | 300 ч").text
    assert "добавить одно резервное устройство «М» в каждый экземпляр узла «Шкаф» по схеме «2 из 3»" in text
    assert "добавить один резервный экземпляр узла «Шкаф» по схеме «30 из 31»" in text
    assert "переключение принято безотказным" in text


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
    offer = remedy.actions[0]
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
        (LOOP, "PFDavg | 0.0002", "check_period"),
        (LOOP, "PFDavg | 0.0002", "common_cause"),
        (LOOP.replace("| 6 |", "| 0 |"), "То | 50000 ч", "switch_chance"),
    ],
    ids=range(10),
)
def test_every_offered_value_gives_the_claimed_figure_when_typed(book, need, key):
    found = calculation(book + NEEDS + need)
    (remedy,) = found.remedies
    cells = [offer for offer in remedy.actions if offer.lever.key != "quantity"]
    assert key in [offer.lever.key for offer in cells]
    for offer in cells:
        workbook, place = opened(book + NEEDS + need), offer.lever.row.at(offer.lever.key)
        for line, stock in zip(found.model.lines, found.model.stocks, strict=True):
            workbook["ЗИП"][line.row.at("stock").cell] = None if offer.lever.key == "risk" else stock
        workbook[place.sheet][place.cell] = (
            f"{offer.value!r} ч"
            if offer.lever.column.type.name == "TIME"
            else f"{100 * offer.value!r} %"
            if offer.lever.key == "common_cause"
            else offer.value
        )
        (verdict,) = results(workbook)["requirements"]
        assert (verdict["met"], verdict["value"]) == (True, pytest.approx(offer.verdict.value)), offer.lever.key


def offered(book):
    """What the plan for the only missed requirement would change, each with its new value."""
    (plan,) = calculation(book).remedies
    return [(each.lever.names[-1] if each.lever.names else "", each.lever.key, each.value) for each in plan.actions]


def test_a_single_unit_is_offered_one_reserve_and_never_more():
    """Without repair a pair lasts 1.5/λ, and three units 11/6 of 1/λ."""
    book = "# Комплекс\nУстройство | λ, 1/ч\nА | 0.001" + NEEDS + "Наработка до отказа | "
    assert offered(book + "1400 ч") == [("А", "failure_rate", 0.00071), ("А", "quantity", 2)]
    assert offered(book + "1600 ч") == [("А", "failure_rate", 0.00062)]
    assert offered(book + "11000 ч") == []


def test_the_largest_contributor_is_changed_first():
    """The rates add up to 1000·10⁻⁶, and either row can give up the 91·10⁻⁶ that are too many."""
    book = MEMBERS + "Модуль | 0.0002 | 50\nПитание | 0.0008 | 1" + NEEDS
    assert offered(book + "То | 1100 ч") == [
        ("Питание", "quantity", 2), ("Питание", "failure_rate", 0.0007),
        ("Модуль", "quantity", 2), ("Модуль", "failure_rate", 0.0001),
    ]  # fmt: skip
    assert offered(book + "Кг | 0.9895")[0][0] == "Модуль"


@pytest.mark.parametrize(
    "owner",
    [
        "# Комплекс\nУстройство\nПлата",
        "# Составные части\nСоставная часть | Способ восстановления | Время замены, мин\nПлата | замена | 10"
        "\n# Контроль\nПараметр | Вид контроля\nТок | непрерывный",
    ],
    ids=["row", "part"],
)
def test_a_board_is_advised_to_change_its_components(owner):
    """They give 6, 3 and 1 of its 10 failures in a million hours."""
    book = owner + "\n# Перечень элементов\nЭлемент | Количество | λ, 1/ч\nR | 1 | 1e-6\nC | 3 | 1e-6\nD | 2 | 3e-6"
    book += NEEDS + "Наработка до отказа | "
    assert offered(book + "160000 ч") == [("D", "failure_rate", 1.1e-6)]
    assert "уменьшить на 67 % интенсивности отказов «D» и «C» в составе" in printed(book + "250000 ч").text


def test_several_rates_are_cut_together_when_no_one_is_enough():
    """To halve 10 takes 5 of the 4 + 3 that the two largest give, which is 71.4 %."""
    book = MEMBERS + "В | 0.00003 | 1\nА | 0.00004 | 1\nБ | 0.00002 | 1\nГ | 0.00001 | 1" + NEEDS + "То | 20000 ч"
    text = printed(book).text
    assert "уменьшить на 72 % интенсивности отказов устройств «А» и «В»: " in text
    assert "на отказ» для изделия составит 20 200 ч" in text, "1/(0,28·70·10⁻⁶ + 30·10⁻⁶)"


def test_the_rate_of_a_device_is_cut_through_its_blocks():
    book = "# Устройства\nУстройство | Время замены, мин | Время проверки, мин\nА | 6 | 4\n"
    book += "# Блоки\nБлок | λ, 1/ч\nX | 0.00002\nY | 0.00002\n"
    book += MEMBERS + "А\nВ | 0.00003 | 1\nБ | 0.00002 | 1\nГ | 0.00001 | 1" + NEEDS + "То | 20000 ч"
    [action] = calculation(book).remedies[0].actions
    assert (action.lever.rated, action.value) == (("А", "В"), 72)


def test_a_requirement_on_one_unit_of_a_row_is_not_met_by_a_reserve_of_the_row():
    book = MEMBERS + "А | 0.001 | 1 | 3\n# Требования\nПоказатель | Значение | Объект\nТо | 2000 ч | А"
    assert offered(book) == [("А", "failure_rate", 0.0005)]


def test_nothing_is_offered_that_misses_another_requirement():
    """A reserve for the unit that is quickly repaired leaves mostly the outages of the slow one."""
    book = MEMBERS + "А | 0.001 | 1\nБ | 0.0001 | 10" + NEEDS + "То | 1000 ч"
    assert ("А", "quantity", 2) in offered(book)
    assert offered(book + "\nСреднее время до восстановления | 2 ч")[0] == ("А", "failure_rate", 0.0009)


def test_a_shorter_repair_is_not_offered_against_the_records():
    book = MEMBERS + "А | 0.001 | 4" + NEEDS + "Кг | 0.998"
    records = "\n# Статистика\nВремя восстановления, ч\n" + "4\n" * 30
    assert ("А", "mttr", 2) in offered(book)
    assert [key for _, key, _ in offered(book + records)] == ["failure_rate", "quantity"]


def test_it_is_said_when_no_input_does_alone():
    (remedy,) = calculation(A1 + NEEDS + "Среднее время восстановления | 1 мин").remedies
    assert remedy.actions == []


def test_a_channel_with_undetected_failures_is_told_to_have_fewer():
    """PFDavg is λDU·(T/2 + Тв) + λDD·Тв, which is 0.001 at λDU = 1.82·10⁻⁷ 1/ч."""
    book = "# Комплекс\nУстройство | λDU, 1/ч | λDD, 1/ч | Тв, ч | Период проверки, ч\nД | 5e-7 | 1e-5 | 9 | 10000"
    found = offered(book + NEEDS + "PFDavg | 0.001")
    assert found[0] == ("Д", "check_period", 3600)
    assert ("Д", "hidden_rate", 1.8e-7) in found


def test_a_node_is_told_to_lessen_its_common_cause():
    """Q is β·λ·Тв + (λ·Тв)², which is 5·10⁻⁶ at β = 2.48 %."""
    book = (
        MEMBERS + "А | 0.0001 | 2\nБ | 0.0001 | 2\n# Структура\nУзел | Состав | Требуется | β, %\nПара | А; Б | 1 | 10"
    )
    text = printed(book + NEEDS + "Кп | 0.000005").text
    assert text.count("уменьшить долю отказов по общей причине для узла «Пара» с 10 до 2,4 %") == 1


def test_a_component_is_changed_in_all_its_rows_and_keeps_the_factor_of_its_block():
    """The block has 2·(3 + 3 + 4) failures in a million hours, and 2·(1.5 + 1.5 + 4) is 14."""
    book = "# Устройства\nУстройство | Время замены, мин | Время проверки, мин\nУ | 6 | 4\n"
    book += "# Блоки\nБлок | Коэффициент эксплуатации\nПлата | 2\n# Перечень элементов\nБлок | Элемент | λ, 1/ч\n"
    book += "Плата | C | 3e-6\nПлата | D | 4e-6\nПлата | C | 3e-6" + NEEDS + "Интенсивность отказов | 0,0000141 1/ч"
    assert offered(book)[:3] == [
        ("Плата", "failure_rate", 1.4e-5), ("C", "failure_rate", 1.5e-6), ("D", "failure_rate", 1e-6),
    ]  # fmt: skip
    assert results(book)["contributors"][0]["largest"][0] == {
        "names": ["C"],
        "kind": "component",
        "share": pytest.approx(0.6),
    }


def test_a_rate_that_was_typed_as_a_time_is_advised_as_one():
    """1/60 000 − 1/100 000 leaves 1/150 000 for А."""
    book = (
        "# Комплекс\nУстройство | Наработка на отказ, ч | Тв, ч\nА | 50000 | 1\nБ | 100000 | 1" + NEEDS + "То | 60000 ч"
    )
    assert "повысить среднюю наработку на отказ устройства «А» с 50 000 до 150 000 ч" in printed(book).text
