"""A board whose failure rate comes from its ПЭ3, pasted as it is, and from a handbook of made-up rates."""

import random
from collections.abc import Iterator
from itertools import product

from reportgen.workbook.schema import Component, Document, MemberRow, Parameters, PartType, Reference, Requirement

from . import Example, Rows, _, document, table

_E24 = "1 1,1 1,2 1,3 1,5 1,6 1,8 2 2,2 2,4 2,7 3 3,3 3,6 3,9 4,3 4,7 5,1 5,6 6,2 6,8 7,5 8,2 9,1"
_NOTES = {"C57": "Не устанавливать", "R44": "Не устанавливать", "R131": "Подбирают при регулировании"}


def _resistors() -> Iterator[str]:
    values = [f"{value} кОм" for value in _E24.split()] + [f"{value} Ом" for value in (22, 33, 51, 100, 120, 330, 510)]
    for (power, tolerance), value in product((("0,125", 5), ("0,125", 1), ("0,25", 5)), values):
        yield f"Р1-12-{power}-{value} ±{tolerance} %"
    yield from (f"Р1-12-0,5-{value} Ом ±5 %" for value in (10, 47, 120, 240))
    yield from (f"С2-29В-0,125-{value} кОм ±0,1 %" for value in ("1", "2,49", "4,99", "10", "20", "49,9", "100"))


def _capacitors() -> Iterator[str]:
    yield from (f"К10-17в-М47-{value} пФ" for value in (10, 15, 22, 33, 47, 68, 100, 150, 220, 330, 470, 680))
    yield from (f"К10-17в-Н90-{value} мкФ" for value in ("0,01", "0,022", "0,047", "0,1", "0,22", "0,47", "1"))
    yield from (f"К53-65-{volts} В-{value} мкФ" for volts, value in product((16, 32), ("4,7", 10, 22, 47)))
    yield from (f"К50-68-{volts} В-{value} мкФ" for volts, value in ((25, 470), (63, 220)))


def _group(heading: str, code: str, names: list[str], lines: int) -> Rows:
    """Each name once in a random order, then names again, on runs of designators as a schematic numbers them."""
    dice, rows, last = random.Random(code), [{"name": heading}], 0
    for name in [*dice.sample(names, len(names)), *dice.choices(names, k=lines)][:lines]:
        first, count = last + 1, dice.choice((1, 1, 1, 2, 2, 3, 4, 8))
        last += count
        designators = f"{code}{first}" + ("" if count == 1 else f"{', ' if count == 2 else '…'}{code}{last}")
        noted = next((each for number in range(first, last + 1) if (each := f"{code}{number}") in _NOTES), "")
        note = _NOTES.get(noted) if count == 1 or not noted else f"{noted} {_NOTES[noted].lower()}"
        rows += table("designators name quantity note", (designators, name, count, note))
    return [*rows, {}]


def _listed(heading: str, *rows: tuple[str, str, int]) -> Rows:
    return [*[{"name": heading}] * bool(heading), *table("designators name quantity", *rows), {}]


# fmt: off
def _types(source: str, *rows: tuple[str, float, float | None]) -> Rows:
    return [
        {"name": name, "failure_rate": rate, "factors": {"Кр": mode}, "data_source": source}
        for name, rate, mode in rows
    ]


EXAMPLE: Example = {
    Document: document(
        "Плата ввода-вывода ПВВ-16",
        "Плата принимает 16 аналоговых сигналов, выдает команды на реле и обменивается данными по двум линиям RS-485. "
        "Отказавшую плату заменяют запасной.",
        designation="АБВГ.426436.016 РР", layout="документ", font_size=12,
        basis="техническое задание АБВГ.426436.016 ТЗ, раздел 4.3",
        conditions="непрерывная работа в шкафу, в неотапливаемом помещении",
        failure_criterion="отказ любого элемента по перечню АБВГ.426436.016 ПЭ3",
    ),
    MemberRow: table("name mttr", ("ПВВ-16", 0.5)),
    Component: [
        *_listed("", ("BQ1", "Резонатор РК456-8 МГц", 1)),
        *_group("Конденсаторы", "C", list(_capacitors()), 92),
        *_listed(
            "Микросхемы",
            ("DA1…DA8", "544УД16У3", 8), ("DA9, DA10", "590КН6", 2), ("DA11", "5101НВ015", 1), ("DA12", "142ЕН5А", 1),
            ("DA13, DA14", "1158ЕН3,3", 2), ("DD1", "1986ВЕ92У", 1), ("DD2", "1636РР4У", 1),
            ("DD3, DD4", "5559ИН10АУ", 2), ("DD5…DD7", "1554ИР23", 3), ("DD8", "1554ТЛ2", 1),
        ),
        *_listed("", ("FU1", "Вставка плавкая ВП1-2-2 А", 1)),
        *_listed("Индикаторы", ("HL1", "3Л341Г", 1), ("HL2…HL5", "3Л341Б", 4)),
        *_listed("", ("K1…K4", "Реле РЭК80", 4)),
        *_listed("Дроссели", ("L1, L2", "ДМ-1,2-30 мкГн", 2), ("L3…L6", "ДМ-0,4-100 мкГн", 4)),
        *_group("Резисторы", "R", list(_resistors()), 158),
        *_listed(
            "Диоды",
            ("VD1…VD32", "2Д522Б", 32), ("VD33, VD34", "2Д212А", 2), ("VD35…VD38", "2С156А", 4),
            ("VD39…VD42", "2Д522Б", 4),
        ),
        *_listed("Транзисторы", ("VT1…VT4", "2Т3130Б9", 4), ("VT5", "2П769В", 1)),
        *_listed(
            "Соединители", ("XP1", "Вилка СНП59-96", 1), ("XP2", "Вилка СНП346-10", 1), ("XS1", "Розетка СНП268-9", 1)
        ),
        *table("name quantity", ("Плата печатная", 1), ("Паяные соединения", 1940)),
    ],
    PartType: [
        *_types(
            "справочник предприятия (условные данные)",
            ("К10-17", 0.006, 0.4), ("К53-65", 0.03, 0.6), ("К50-68", 0.12, 0.8), ("Р1-12", 0.002, 0.5),
            ("Р1-12-0,5", 0.004, 0.8), ("С2-29В", 0.005, 0.5), ("2Д522", 0.008, 0.4), ("2Д212", 0.03, 0.6),
            ("2С156", 0.012, 0.5), ("2Т3130", 0.02, 0.5), ("2П769", 0.06, 0.7), ("3Л341", 0.02, _), ("ДМ", 0.004, _),
            ("РК456", 0.04, _), ("ВП1", 0.02, _), ("РЭК80", 0.09, 0.8), ("СНП", 0.03, _), ("1554", 0.018, _),
            ("142ЕН", 0.04, 1.3), ("Плата печатная", 0.05, _), ("Паяные соединения", 0.0001, _),
        ),
        *_types(
            "ТУ изготовителей (условные данные)",
            ("544УД16", 0.03, _), ("590КН6", 0.035, _), ("5101НВ015", 0.07, _), ("1158ЕН", 0.04, 1.2),
            ("1986ВЕ92У", 0.12, _), ("1636РР4У", 0.06, _), ("5559ИН10", 0.045, _),
        ),
    ],
    Parameters: [{"environment": 2.5}],
    Requirement: table(
        "indicator limit source",
        ("Наработка на отказ", "не менее 60 000 ч", "ТЗ, п. 4.3.1"),
        ("Вероятность безотказной работы", "0,98 за 1000 ч", "ТЗ, п. 4.3.2"),
    ),
    Reference: table(
        "name full_name",
        ("АБВГ.426436.016 ТЗ", "Плата ввода-вывода ПВВ-16. Техническое задание"),
        ("АБВГ.426436.016 ПЭ3", "Плата ввода-вывода ПВВ-16. Перечень элементов"),
    ),
}
# fmt: on
