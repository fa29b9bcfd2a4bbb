"""The sections on the product: each sentence stands just when its fact holds, and the diagram shows the scheme."""

import re

import pytest
from books import A1, example
from random_books import random_book, random_scheme
from reading import read

from reportgen.report.document import Figure, Table

MEMBERS = "# Комплекс\nУстройство | λ, 1/ч | Тв, ч | Количество | Требуется | Роль\n"
PAIR = MEMBERS + "Г | 0.0001 | 1 | 2 | 1"
ONE = MEMBERS + "А | 0.0001 | 1"
KIT = "\n# ЗИП\nПозиция | Стратегия | Период пополнения, ч | Запас | Неснижаемый запас\n"
NEEDS = "\n# Требования\nПоказатель | Значение | Объект\n"
PARAMETERS = "\n# Параметры\nПараметр | Значение\n"


@pytest.mark.parametrize(
    ("words", "with_it", "without"),
    [
        ("Простой вызывается только восстановлением", ONE, ONE + PARAMETERS + "Административная задержка | 1 ч"),
        ("Простой вызывается только восстановлением", PAIR, PAIR + KIT + "Г | 1 | 4000 | 2"),
        ("ОСТ 45.65-96", ONE + "\nБ | 0.0001 | 2", ONE),
        ("снизу, округленн", PAIR + KIT + "Г | 4 | 900 | 3 | 1", PAIR + KIT + "Г | 3 | 900 | 9"),
        (
            "снизу, округленн",
            PAIR + "\nС | 0.001 | 50 | | | сервисное",
            PAIR + "\nС | 0.0001 | 1 | | | сервисное",
        ),
        ("время доставки распределено", PAIR + KIT + "Г | 4 | 900 | 3 | 1", PAIR + KIT + "Г | 3 | 900 | 3"),
        ("переключение на резерв", PAIR, ONE),
        (
            "для устройства «Б» запасные части хранят вне комплекта ЗИП",
            PAIR + "\nБ | 0.0001 | 2" + KIT + "Г | 1 | 900 | 3",
            PAIR + KIT + "Г | 1 | 900 | 3",
        ),
        (
            "наиболее часты перед пополнением",
            PAIR + KIT + "Г | 1 | 4000 | 2" + PARAMETERS + "Время работы | 100 ч",
            PAIR + KIT + "Г | 3 | 4000 | 2" + PARAMETERS + "Время работы | 100 ч",
        ),
        ("Вероятность безотказной работы изделия", ONE + NEEDS + "ВБР | 0,9 за 100 ч", ONE),
        ("Расчет надежности", ONE + PARAMETERS + "Время работы | 100 ч", ONE + NEEDS + "Кг | 0.9"),
        ("Рекомендации", ONE + NEEDS + "Кг | 0.99999", ONE + NEEDS + "Кг | 0.9"),
        (
            "Все требования выполнены",
            ONE + NEEDS + "Кг | 0.9\nТв | 2 ч",
            ONE + NEEDS + "Кг | 0.9\nТв | 2 ч\nРесурс | 5 лет",
        ),
        ("Структурная схема", PAIR, ONE),
        ("Структурная схема", A1, MEMBERS + "А | 0.0001 | 1 | 3"),
    ],
    ids=range(15),
)
def test_a_sentence_follows_its_fact(words, with_it, without):
    assert (words in read(with_it).text, words in read(without).text) == (True, False)


def test_a_verdict_on_a_bound_says_so_and_a_doubt_gives_both_bounds():
    book = PAIR + KIT + "Г | 4 | 900 | 3 | 1" + NEEDS + "Кг | 0.99\nКг | 0.999999"
    rows = [line.split(" | ") for line in read(book).lines if line.startswith("Коэффициент готовности |")]
    assert [(row[2].startswith("не менее 0,99"), row[3]) for row in rows] == [
        (True, "выполнено"),
        (True, "не подтверждено"),
    ]
    assert re.search(
        r"так как требуемое значение лежит между границами оценки \(0,99\d+ и 1 − \d,\d·10−\d\)", read(book).text
    )


@pytest.mark.parametrize("period", range(500, 2000, 250))
@pytest.mark.parametrize("need", ["", "Кг | 0.5"])
def test_a_bound_is_never_rounded_inwards(period, need):
    report = read(PAIR + KIT + f"Г | 4 | {period} | 3 | 1" + NEEDS + need)
    shown = re.findall(r"оэффициент готовности (?:—|\| не менее 0,5 \|) не менее (0,\d+)", report.text)[-1]
    ready = report.calculation.model.solution.figures().availability.value
    assert 0 <= ready - float(shown.replace(",", ".")) < 10.0 ** (2 - len(shown))


def test_a_group_with_its_kit_is_a_table_whose_products_add_up():
    lines = read(example("group-and-kit")).lines
    start = next(at for at, line in enumerate(lines) if line.startswith("h | "))
    *cases, total = ([_number(cell) for cell in line.split(" | ")[1:4]] for line in lines[start + 1 : start + 5])
    assert sum(chance for chance, _, _ in cases) == pytest.approx(1, abs=1e-3)
    assert [product for *_, product in cases] == pytest.approx([chance * down for chance, down, _ in cases], rel=0.01)
    assert sum(product for *_, product in cases) == pytest.approx(total[2], rel=0.01)


def test_variants_stand_side_by_side_with_their_verdicts():
    variants = "\n# Варианты\nВариант | Лист | Объект | Графа | Значение\nБыстрее | Комплекс | А | Тв | 6 мин"
    lines = read(ONE + NEEDS + "Кг | 0.99995" + variants).lines
    required = "Коэффициент готовности (требуется не менее 0,99995)"
    assert f"{required} | 0,999900, не выполнено | 0,9999900, выполнено" in lines


@pytest.mark.parametrize("make", [random_book, random_scheme])
@pytest.mark.parametrize("seed", range(12))
def test_no_number_of_a_table_or_a_figure_is_skipped(make, seed):
    for kind in (Table, Figure):
        labels = dict.fromkeys(block.label.number for block in read(make(seed)).blocks if isinstance(block, kind))
        assert list(labels) == [f"А.{number}" for number in range(1, len(labels) + 1)]


def _number(text):
    digits = text.translate(str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹,", "-0123456789.")).replace("·10", "e")
    return None if text == "—" else float(digits)
