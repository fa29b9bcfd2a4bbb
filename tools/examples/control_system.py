"""Constituent parts that are repaired or replaced, with their checks and spares."""

from reportgen.workbook.schema import Control, Document, ElementGroup, Part, Probe, Requirement, Spare

from . import Example, _, document, rated, table

# fmt: off
EXAMPLE: Example = {
    Document: document(
        "Пункт управления радиосвязью",
        "Пункт принимает сообщения, обрабатывает их и выводит оператору. Радиоприемник ремонтируют на месте, "
        "а вычислитель и монитор заменяют.",
        designation="АБВГ.466453.010 ПЗ", letter="В", first_sheet=63,
    ),
    Part: rated(
        "name remedy failure_rate preparation_time replacement_time spares_delay",
        ("Радиоприемник", "ремонт", _, 6), ("Вычислитель", "замена", 90, _, 15), ("Монитор", "замена", 40, _, 10, 4),
    ),
    Control: table(
        "owner name quantity checking period duration",
        ("Радиоприемник", "Напряжения питания", 3, "непрерывный"),
        ("Радиоприемник", "Чувствительность", 1, "периодический", 8),
        ("Радиоприемник", "Чувствительность", 1, "случайный", 3),
        ("Радиоприемник", "Частота гетеродина", 2, "периодический", 2),
        ("Вычислитель", "Тест памяти", 1, "с прерыванием работы", _, 0.2),
        ("Вычислитель", "Сторожевой таймер", 3, "непрерывный"),
        ("Монитор", "Изображение", 1, "непрерывный"),
    ),
    ElementGroup: rated(
        "owner name failure_rate setup_time check_time repair_time",
        ("Радиоприемник", "Высокочастотные модули", 32, 8, _, 25),
        ("Радиоприемник", "Цифровые ячейки", 21, 3, 6, 12),
        ("Радиоприемник", "Источник питания", 12, 2, _, 18),
    ),
    Probe: table(
        "owner group instrument design quantity duration",
        ("Радиоприемник", "Высокочастотные модули", "Анализатор спектра", "съемное", 3, 4),
        ("Радиоприемник", "Высокочастотные модули", "Вольтметр", "съемное", 4, 0.5),
        ("Радиоприемник", "Источник питания", "Вольтметр", "несъемное", 5, 0.8),
    ),
    Spare: table(
        "name strategy period stock",
        ("Вычислитель", "непрерывное", 20, 2), ("Радиоприемник", "непрерывное", 30, 2),
        ("Монитор", "непрерывное", 20, 1),
    ),
    Requirement: table(
        "indicator limit source",
        ("Среднее время восстановления", "2 ч", "ТЗ, п. 3.5.2"), ("Коэффициент готовности", 0.999, "ТЗ, п. 3.5.1"),
    ),
}
# fmt: on
