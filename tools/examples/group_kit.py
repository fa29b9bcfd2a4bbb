"""Yearly purchases of spares for a fleet. The first row is from the paper by Цым and others."""

from reportgen.workbook.schema import Document, FleetItem

from . import Example, table

# fmt: off
EXAMPLE: Example = {
    Document: [{
        "product": "Оборудование связи региональной сети",
        "description": "Определяются годовые закупки блоков для всего парка. Данные линейного блока взяты из примера "
        "к методике расчета нормативов; данные блока питания условные и приведены только для иллюстрации.",
    }],
    FleetItem: table(
        "name quantity failure_rate first_year years confidence data_source",
        ("Линейный блок", 100, 20, 2015, 10, 0.975, "пример к методике"),
        ("Блок питания", 240, 12, 2027, 20, 0.95, "условные данные примера"),
    ),
}
# fmt: on
