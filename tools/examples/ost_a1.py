"""Example А1 of ОСТ 45.65-96: the time to restore one device."""

from reportgen.workbook.schema import BlockRow, Device, Document, Lamp

from . import Example, table

# fmt: off
EXAMPLE: Example = {
    Document: [{
        "product": "Условное устройство проводной связи",
        "description": "Устройство собрано из шести сменных блоков с аварийной индикацией на лицевых панелях. "
        "Исходные данные взяты из примера А1 ОСТ 45.65-96.",
        "status": "справочное",
    }],
    Device: table("name replacement_time check_time symptom_time search_time technical_delay", ("УС", 2, 1, 1, 10, 0)),
    BlockRow: table("name quantity detected_share", ("БЛ1", 1, 100), *((f"БЛ{n}", 1, 80) for n in range(2, 7))),
    Lamp: table("name quantity reading_time", ("Аварийная индикация блоков", 1, 60)),
}
# fmt: on
