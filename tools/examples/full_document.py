"""A whole document that joins the other examples, with the engineer's own text, approvals and a change."""

import io

from PIL import Image, ImageDraw, ImageFont

from reportgen.report.fonts import bundled
from reportgen.workbook.schema import (
    Approval,
    ChangeNotice,
    Control,
    Document,
    ElementGroup,
    FailureType,
    FleetItem,
    MemberRow,
    Outage,
    Parameters,
    Part,
    Probe,
    Requirement,
    Spare,
    Task,
    TextRow,
)

from . import Example, _, control_system, document, rack, rated, table
from .field_statistics import OUTAGES
from .time_reserve import FAILURE_TYPES


def _placement() -> bytes:
    """A sketch of the rooms, as an engineer would paste it."""
    picture = Image.new("L", (1500, 420), "white")
    pen, font = ImageDraw.Draw(picture), ImageFont.truetype(bundled("STIXGeneral"), 36)
    rooms = {
        "Аппаратная": ("Стойка передачи", "Серверы"),
        "Пункт управления": ("Радиоприемник, вычислитель", "Монитор, пульт"),
        "Кладовая": ("Комплект ЗИП",),
    }
    for left, (room, things) in zip((10, 505, 1000), rooms.items(), strict=True):
        pen.rectangle((left, 10, left + 495, 410), outline="black", width=6)
        pen.text((left + 248, 60), room, "black", font, "mm")
        for top, thing in zip((115, 255), things, strict=False):
            pen.rectangle((left + 16, top, left + 479, top + 110), outline="black", width=2)
            pen.text((left + 248, top + 55), thing, "black", font.font_variant(size=32), "mm")
    output = io.BytesIO()
    picture.save(output, "PNG")
    return output.getvalue()


# fmt: off
MODES = [
    ("Режим", "Доля времени, %", "Что работает"),
    ("Дежурный", 70, "Все устройства, нагрузка до половины номинальной"),
    ("Рабочий", 25, "Все устройства под номинальной нагрузкой"),
    ("Передача архива", 5, "То же и оба сервера на запись"),
]

EXAMPLE: Example = {
    **rack.EXAMPLE,
    Document: document(
        "Узел связи УС-4",
        "Узел объединяет аппаратуру передачи и пункт управления радиосвязью. Серверы узла зарезервированы; "
        "запасные части хранятся на месте эксплуатации.",
        title="Расчет надежности", designation="АБВГ.465600.004 РР", layout="документ", frame="ЕСКД",
        organisation="Наименование организации", date="15.12.2026", litera="О1", inventory_number="10427",
        first_use="АБВГ.465600.004", approver_post="Главный конструктор",
    ),
    **{sheet: control_system.EXAMPLE[sheet] for sheet in (Part, Control, ElementGroup, Probe)},
    MemberRow: rated(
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
    FleetItem: rated("name quantity failure_rate first_year years confidence", ("КО", 360, 7.4, 2027, 8, 0.975)),
    FailureType: FAILURE_TYPES,
    Task: table("name duration allowance reserve", ("Передача суточного архива", 3, 4, 1)),
    Outage: OUTAGES,
    Parameters: [{"restoration": "независимое", "administrative_delay": 30, "sizing": "по бюджету", "budget": 900000}],
    Requirement: table(
        "indicator subject limit source confirmation",
        ("Среднее время восстановления", _, "2 ч", "ТЗ, п. 4.3.1", "испытаниями по ПМ"),
        ("Коэффициент готовности", _, 0.995, "ТЗ, п. 4.3.2"),
        ("Коэффициент готовности ЗИП", _, 0.99, "ТЗ, п. 4.3.3"),
        ("Вероятность обнаружения", _, 0.85, "ТЗ, п. 4.3.4"),
        ("Вероятность выполнения задания", _, 0.99, "ТЗ, п. 4.3.5"),
        ("Стойкость к синусоидальной вибрации", _, "группа М6", "ТЗ, п. 4.4.1", "испытаниями по ПМ"),
    ),
    TextRow: table(
        "section position words tables picture",
        ("Задача", "в начале", "Расчет выполнен на этапе разработки рабочей документации."),
        ("Допущения", _, "отказы кабелей внутри стоек не учитываются"),
        (
            "Условия применения", _,
            "Узел работает круглосуточно в режимах, приведенных в таблице {Таблица: Режимы работы}. Интенсивности "
            "отказов взяты для самого тяжелого из них.",
            {"Режимы работы": MODES},
        ),
        (_, _, "Размещение аппаратуры показано на рисунке {Рисунок: Размещение}."),
        (_, _, "Размещение аппаратуры узла связи", {}, _placement),
        (
            _, _,
            "Для получения расчетных показателей необходимо:\n- хранить комплект ЗИП в одном здании с узлом;\n"
            "- держать на узле дежурного, обученного замене блоков.",
        ),
        (
            "Заключение", _,
            "При коэффициенте готовности {Коэффициент готовности} и средней наработке на отказ {Наработка на отказ} "
            "узел может быть предъявлен на предварительные испытания.",
        ),
    ),
    Approval: table(
        "post organisation",
        ("Начальник отдела надежности", "Наименование организации заказчика"),
        ("Начальник службы эксплуатации", "Наименование эксплуатирующей организации"),
    ),
    ChangeNotice: table("number notice date replaced", (1, "АБВГ.15-26", "22.12.2026", "2, 4–5")),
}
# fmt: on
