"""Redundant groups that are restored from a kit of spares."""

from reportgen.workbook.schema import Document, MemberRow, Parameters, Reference, Requirement, Spare

from . import Example, _, document, rated, table

# fmt: off
EXAMPLE: Example = {
    Document: document(
        "Шкаф управления насосной станцией",
        "Контроллер шкафа дублирован, из трех источников питания для работы достаточно двух. Отказавшие устройства "
        "заменяют из комплекта ЗИП, который хранится на станции.",
        designation="АБВГ.421457.012 ПЗ", letter="Е", first_sheet=28,
        basis="техническое задание АБВГ.421457.012 ТЗ, раздел 4",
        conditions="круглосуточная работа в отапливаемом помещении",
    ),
    MemberRow: rated(
        "name quantity needed standby failure_rate mttr",
        ("Контроллер", 2, 1, "нагруженный", 100, 1), ("Источник питания", 3, 2, "нагруженный", 40, 0.5),
        ("Модуль ввода", 2, _, _, 4, 0.5),
    ),
    Spare: table(
        "name strategy period emergency_time stock price",
        ("Контроллер", "периодическое", 180, _, 2, 145000), ("Источник питания", "периодическое", 180, _, 2, 19000),
        ("Модуль ввода", "с экстренными доставками", 180, 72, 1, 32000),
    ),
    Parameters: [{"administrative_delay": 120}],
    Requirement: table(
        "indicator subject limit source",
        ("Среднее время восстановления", _, "1 ч", "ТЗ, п. 4.2"), ("Наработка на отказ", _, "50000 ч", "ТЗ, п. 4.3"),
        ("Коэффициент готовности", _, 0.999, "ТЗ, п. 4.4"),
    ),
    Reference: table(
        "name full_name", ("АБВГ.421457.012 ТЗ", "Шкаф управления насосной станцией. Техническое задание")
    ),
}
# fmt: on
