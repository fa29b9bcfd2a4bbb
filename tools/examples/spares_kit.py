"""The cheapest kit of spares that meets the requirements."""

from reportgen.workbook.schema import Document, MemberRow, Parameters, Requirement, Spare

from . import Example, _, document, rated, table

# fmt: off
EXAMPLE: Example = {
    Document: document(
        "Радиорелейная станция",
        "Один комплект ЗИП обслуживает шесть станций линии. Требуется самый дешевый комплект, при котором "
        "выполняются требования.",
        designation="АБВГ.464425.005 ПЗ", letter="Д", first_sheet=70,
    ),
    MemberRow: rated("name quantity role failure_rate mttr", ("Станция", 1, "основное", 425, 0.5)),
    Spare: rated(
        "name quantity failure_rate strategy period emergency_time level price",
        ("Приемопередатчик", 2, 45, "непрерывное", 45, _, _, 186000),
        ("Модем", 2, 22, "непрерывное", 30, _, _, 94000),
        ("Блок питания", 2, 30, "с экстренными доставками", 365, 72, _, 21500),
        ("Плата управления", 1, 15, "периодическое", 180, _, _, 38000),
        ("Вентилятор", 4, 35, "периодическое", 180, _, _, 2400),
        ("Грозоразрядник", 6, 6, "периодическое", 365, _, _, 1300),
        ("Предохранитель", 20, 2, "по уровню", 14, _, 1, 45),
    ),
    Parameters: [{"administrative_delay": 120, "products": 6, "sizing": "по стоимости"}],
    Requirement: table(
        "indicator limit source",
        ("Коэффициент готовности ЗИП", 0.95, "ТЗ, п. 5.2"), ("Среднее время до восстановления", "24 ч", "ТЗ, п. 5.3"),
    ),
}
# fmt: on
