"""A whole document that joins the other examples."""

from reportgen.workbook.schema import (
    Control,
    Document,
    ElementGroup,
    FailureType,
    FleetItem,
    Member,
    Outage,
    Parameters,
    Part,
    Probe,
    Requirement,
    Spare,
    Task,
)

from . import Example, _, control_system, document, rack, table
from .field_statistics import OUTAGES
from .time_reserve import FAILURE_TYPES

# fmt: off
NAME = "full-document"

EXAMPLE: Example = {
    **rack.EXAMPLE,
    Document: document(
        "Узел связи УС-4",
        "Узел объединяет аппаратуру передачи и пункт управления радиосвязью. Серверы узла зарезервированы; "
        "запасные части хранятся на месте эксплуатации.",
        title="Расчет надежности", designation="АБВГ.465600.004 РР", layout="документ", frame="ЕСКД",
        organisation="Наименование организации", date="15.12.2026", litera="О1", inventory_number="10427",
        first_use="АБВГ.465600.004",
    ),
    **{sheet: control_system.EXAMPLE[sheet] for sheet in (Part, Control, ElementGroup, Probe)},
    Member: table(
        "name quantity needed standby crews role failure_rate mttr",
        ("МП-30", 2, 2, _, _, "основное"), ("ЛТ-8", 1, _, _, _, "основное"),
        ("Радиоприемник", 1, _, _, _, "основное"), ("Вычислитель", 1, _, _, _, "основное"),
        ("Монитор", 1, _, _, _, "основное"), ("Сервер", 2, 1, "нагруженный", 1, "основное", 250, 4),
        ("Пульт", 1, _, _, _, "сервисное", 80, 2),
    ),
    Spare: table(
        "name strategy period emergency_time stock price",
        ("ЦП", "периодическое", 180, _, _, 42000), ("КМ", "периодическое", 180, _, _, 36000),
        ("Е1", "периодическое", 180, _, _, 18000), ("КО", "с экстренными доставками", 365, 48, _, 12500),
        ("ПРД", "периодическое", 180, _, _, 54000), ("ПРМ", "периодическое", 180, _, _, 47000),
        ("Вычислитель", "непрерывное", 20, _, 2, 160000),
    ),
    FleetItem: table("name quantity failure_rate first_year years confidence", ("КО", 360, 7.4, 2027, 8, 0.975)),
    FailureType: FAILURE_TYPES,
    Task: table("name duration allowance reserve", ("Передача суточного архива", 3, 4, 1)),
    Outage: OUTAGES,
    Parameters: [{"restoration": "независимое", "administrative_delay": 30, "sizing": "по бюджету", "budget": 900000}],
    Requirement: table(
        "indicator subject limit source",
        ("Среднее время восстановления", _, "2 ч", "ТЗ, п. 4.3.1"),
        ("Коэффициент готовности", _, 0.995, "ТЗ, п. 4.3.2"),
        ("Коэффициент готовности ЗИП", _, 0.99, "ТЗ, п. 4.3.3"),
        ("Вероятность обнаружения", _, 0.85, "ТЗ, п. 4.3.4"),
        ("Вероятность выполнения задания", _, 0.99, "ТЗ, п. 4.3.5"),
    ),
}
# fmt: on
