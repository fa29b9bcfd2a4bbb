"""The shares of what limits reliability, against hand calculations by minimal cut sets."""

import math

import pytest
from books import calculation, results
from printed import printed

from reportgen.calculation.advice import contributors
from reportgen.calculation.advice.contributors import Loss, limiting_elements, ranking_of

MEMBERS = "# Комплекс\nУстройство | λ, 1/ч | Тв, ч | Количество | Требуется | Роль | Кг\n"
NODES = "\n# Структура\nУзел | Состав | Требуется\n"
NEEDS = "\n# Требования\nПоказатель | Значение | Объект\n"
CHAIN = MEMBERS + "А | 0.001 | 1\nБ | 0.0005 | 3 | 4"
CHANNELS = MEMBERS + "А | 0.001 | 1\nБ | 0.0005 | 4\nП | 0.000003 | 2"


def shares(ranking):
    return {" + ".join(each.names): each.share for each in ranking.contributors}


def listed(book):
    return {each.loss: shares(each) for each in limiting_elements(calculation(book).model)}


def test_each_requirement_gets_the_shares_of_the_loss_that_it_limits():
    assert listed(CHAIN + NEEDS + "Кг | 0.9\nКп | 0.1\nТо | 10 ч") == {
        Loss.DOWNTIME: pytest.approx({"Б": 6 / 7, "А": 1 / 7}),
        Loss.OUTAGES: pytest.approx({"Б": 2 / 3, "А": 1 / 3}),
    }
    assert list(listed(CHAIN + NEEDS + "P(t) | 0,9 за 10 ч")) == [Loss.OUTAGES]


@pytest.mark.parametrize("rest", ["", NEEDS + "Тв | 5 ч", NEEDS + "Кг | 0.9 | А"])
def test_nothing_is_listed_when_no_loss_of_the_product_is_limited(rest):
    assert listed(CHAIN + rest) == {}


def test_the_downtime_is_ranked_when_recommendations_are_asked_for():
    assert list(listed(CHAIN + "\n# Документ\nПараметр | Значение\nРекомендации | да")) == [Loss.DOWNTIME]


@pytest.mark.parametrize(
    "nodes", ["Левый | А; П\nПравый | Б; П\nКаналы | Левый; Правый | 1", "Каналы | А; Б | 1\nВсе | Каналы; П"]
)
def test_a_shared_power_supply_has_the_same_share_wherever_it_is_listed(nodes):
    """The cut sets are П with Q = 6·10⁻⁶, and А with Б, whose 2·10⁻⁶ is halved between them."""
    book = CHANNELS + NODES + nodes + NEEDS + "Кг | 0.9"
    assert listed(book)[Loss.DOWNTIME] == pytest.approx({"П": 0.75, "Каналы": 0.25}, rel=0.01)
    divided = ranking_of(calculation(book).model, Loss.DOWNTIME)
    assert shares(divided) == pytest.approx({"П": 0.75, "А": 0.125, "Б": 0.125}, rel=0.01)


def test_the_weaker_element_of_a_branch_has_the_larger_share():
    """The cut sets are В with А, and В with Б, which is down a third as long as А."""
    book = MEMBERS + "А | 0.0003 | 1\nБ | 0.0001 | 1\nВ | 0.0001 | 1" + NODES + "Ветвь | А; Б\nУзел | Ветвь; В | 1"
    found = listed(book + NEEDS + "Кг | 0.9")
    assert found[Loss.DOWNTIME] == pytest.approx({"В": 0.5, "А": 0.375, "Б": 0.125}, rel=0.01)


@pytest.mark.parametrize("need", ["P(t) | 0,5 за 1000 ч", "Наработка до отказа | 1000 ч", "Тγ | 1000 ч"])
@pytest.mark.parametrize("rate", [0.0002, 0.002])
def test_a_product_that_is_not_repaired_is_ranked_at_the_required_time(need, rate):
    (ranking,) = limiting_elements(calculation(MEMBERS + f"А | {rate} | | 2 | 1\nБ | 0.0001" + NEEDS + need).model)
    pair = -math.log(1 - (1 - math.exp(-1000 * rate)) ** 2)
    assert (ranking.loss, ranking.time) == (Loss.MISSION_FAILURE, 1000)
    assert shares(ranking) == pytest.approx({"А": pair / (pair + 0.1), "Б": 0.1 / (pair + 0.1)})


def test_waits_for_spares_and_for_service_means_have_their_shares():
    """With no stock, each failure waits for the whole delivery. The means adds (1 − 0.999)·1000 h to each outage."""
    book = MEMBERS + "А | 0.00001 | 1\nБ | 0.00001 | 2\nС | | 1000 | | | сервисное | 0.999"
    book += "\n# ЗИП\nПозиция | Стратегия | Период пополнения, ч | Запас | Количество в изделии | λ, 1/ч\n"
    book += "А | 3 | 10 | 0\nКабель | 3 | 4 | 0 | 1 | 0.00001"
    (ranking,) = limiting_elements(calculation(book + NEEDS + "Кг | 0.9").model)
    assert shares(ranking) == pytest.approx({"А": 11 / 19, "Кабель": 4 / 19, "Б": 2 / 19, "С": 2 / 19}, rel=0.01)
    assert {each.kind for each in ranking.contributors} == {"element", "spare", "service"}


def test_a_single_device_is_ranked_by_its_blocks_and_a_board_by_its_components():
    device = (
        "# Устройства\nУстройство | Время замены, мин | Время проверки, мин\nУ | 6 | 4\n"
        "# Блоки\nБлок | Количество | λ, 1/ч\nА | 3 | 0.0001\nБ | 1 | 0.0002"
    )
    board = "# Комплекс\nУстройство\nПлата\n"
    board += "# Перечень элементов\nЭлемент | Количество | λ, 1/ч\nА | 3 | 1e-6\nБ | 1 | 2e-6"
    for book in (device, board):
        assert listed(book + NEEDS + "Наработка до отказа | 10 ч") == {
            Loss.FAILURE_RATE: pytest.approx({"А": 0.6, "Б": 0.4})
        }


@pytest.mark.parametrize(("rates", "count", "rest"), [([4, 3, 3, 3, 3, 2, 2], 5, 0.2), ([980, 15, 5], 2, 0.005)])
def test_only_the_few_largest_are_listed(rates, count, rest):
    book = MEMBERS + "\n".join(f"У{number} | {rate}e-6 | 1" for number, rate in enumerate(rates))
    ranking = ranking_of(calculation(book).model, Loss.OUTAGES)
    assert (len(ranking.largest), ranking.rest) == (count, pytest.approx(rest))


def test_a_node_is_named_whole_when_dividing_it_would_take_too_long(monkeypatch):
    monkeypatch.setattr(contributors, "_MOST_DIVIDED", 3)
    book = CHANNELS + "\nВ | 0.001 | 1" + NODES + "Малый | П; В | 1\nБольшой | А; Б | 1"
    ranking = ranking_of(calculation(book).model, Loss.DOWNTIME)
    assert [(each.kind, each.names) for each in ranking.contributors[2:]] == [("node", ("Малый",))]


def test_a_function_with_a_requirement_is_ranked_after_the_product():
    book = CHAIN + "\nВ | 0.003 | 1\n# Структура\nУзел | Состав | Роль\nУчет | А; В | функция"
    found = results(book + NEEDS + "То | 10 ч | Учет\nКг | 0.9")["contributors"]
    assert [(each["subject"], each["loss"], each["rest"]) for each in found] == [
        (None, "downtime", 0),
        ("Учет", "outages", 0),
    ]
    text = printed(book + NEEDS + "То | 10 ч | Учет").text
    assert "в интенсивности отказов функции «Учет»: устройство «В» — 75,0 %; устройство «А» — 25,0 %." in text
    assert found[1]["largest"] == [
        {"names": ["В"], "kind": "element", "share": pytest.approx(0.75)},
        {"names": ["А"], "kind": "element", "share": pytest.approx(0.25)},
    ]


def test_the_report_names_the_largest_and_gives_every_listed_element_all_its_shares():
    """λ·Тв is 50, 49.3, 0.5 and 0.2, and λ is 10, 49.3, 40 and 0.7."""
    book = MEMBERS + "А | 10e-6 | 5\nБ | 49.3e-6 | 1\nВ | 40e-6 | 0.0125\nГ | 0.7e-6 | 0.285714"
    text = printed(book + NEEDS + "Кг | 0.9\nТо | 10 ч").text
    assert "в простое изделия — 50,0 % (устройство «А»)" in text
    assert "в интенсивности отказов изделия — 49,3 % (устройство «Б»)" in text
    assert "Устройство «В» 1 5,00·10−7 0,5 40,000 40,0 Остальные" in text
    assert text.count("0,2 0,700 0,7") == 1
