"""Devices in hot and cold standby."""

from reportgen.workbook.schema import Document, MemberRow, Parameters, Requirement

from . import Example, _, document, rated, table

# fmt: off
EXAMPLE: Example = {
    Document: document(
        "Узел доступа с резервированием",
        "Серверы и выпрямители узла работают в нагруженном резерве; запасной модем включается при отказе рабочего.",
        designation="0421-СС.РР", frame="СПДС", letter="Г", first_sheet=12,
    ),
    MemberRow: rated(
        "name quantity needed standby crews role failure_rate mttr",
        ("Сервер", 2, 1, "нагруженный", 1, "основное", 250, 4),
        ("Коммутатор", 2, 2, _, _, "основное", 8, 0.75),
        ("Модем", 5, 4, "ненагруженный", 1, "основное", 120, 1.5),
        ("Выпрямитель", 3, 2, "нагруженный", 2, "основное", 60, 3),
        ("Кросс", 1, _, _, _, "основное", 1.5, 2),
        ("Маршрутизатор", 1, _, _, _, "основное", 11, 1),
        ("Переносной тестер", 1, _, _, _, "сервисное", 100, 24),
    ),
    Parameters: [{"restoration": "независимое", "administrative_delay": 90}],
    Requirement: table(
        "indicator subject limit",
        ("Коэффициент готовности", _, 0.99995), ("Наработка на отказ", _, "30000 ч"),
        ("Коэффициент готовности", "Сервер", 0.99999),
    ),
}
# fmt: on
