"""A product that is not repaired, whose failure rates come from lists of parts."""

from reportgen.workbook.schema import Component, Document, MemberRow, Reference, Requirement

from . import Example, Rows, _, document, table


# fmt: off
def components(owner: str, *rows: tuple[str, int, float, float | None]) -> Rows:
    return [
        {
            "owner": owner, "name": name, "quantity": count, "failure_rate": rate,
            "data_source": "условные данные примера",
            "factors": {"Коэффициент эксплуатации": 2.5} | ({"Коэффициент режима": mode} if mode else {}),
        }
        for name, count, rate, mode in rows
    ]


EXAMPLE: Example = {
    Document: document(
        "Модуль телеметрии МТ-3",
        "Модуль работает на необслуживаемом пункте и ремонту не подлежит. Резервный передатчик включается при "
        "отказе основного.",
        designation="АБВГ.468157.003 ПЗ", letter="А", first_sheet=19,
        basis="техническое задание АБВГ.468157.003 ТЗ, раздел 3",
        conditions="непрерывная работа в неотапливаемом контейнере",
    ),
    MemberRow: table("name quantity needed standby", ("Плата обработки", 1), ("Передатчик", 2, 1, "ненагруженный")),
    Component: [
        *components(
            "Плата обработки", ("Микроконтроллер", 1, 0.12, 1.4), ("Микросхемы", 9, 0.03, 1.2),
            ("Резонатор кварцевый", 1, 0.04, _), ("Конденсаторы", 46, 0.004, 0.7), ("Резисторы", 88, 0.002, 0.5),
            ("Соединители", 3, 0.015, _), ("Паяные соединения", 640, 0.0001, _),
        ),
        *components(
            "Передатчик", ("Усилитель мощности", 1, 1.1, 1.6), ("Синтезатор", 1, 0.25, 1.2),
            ("Конденсаторы", 30, 0.004, 0.9), ("Паяные соединения", 210, 0.0001, _),
        ),
    ],
    Requirement: table(
        "indicator limit source",
        ("Вероятность безотказной работы", "0,95 за 17520 ч", "ТЗ, п. 3.4.1"),
        ("Наработка до отказа", "150000 ч", "ТЗ, п. 3.4.2"), ("Гамма-процентная наработка", "30000 ч", "ТЗ, п. 3.4.3"),
    ),
    Reference: table("name full_name", ("АБВГ.468157.003 ТЗ", "Модуль телеметрии МТ-3. Техническое задание")),
}
# fmt: on
