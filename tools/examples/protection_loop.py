"""A protection loop with common causes and hidden failures, and a variant that checks the valves less often."""

from reportgen.workbook.schema import Amendment, Document, MemberRow, Parameters, Reference, Requirement

from . import Example, _, document, rated, table

# fmt: off
EXAMPLE: Example = {
    Document: document(
        "Контур защиты сепаратора от превышения давления",
        "По сигналам любых двух датчиков давления из трех контроллер закрывает два отсечных клапана, из которых "
        "достаточно одного. Рассматриваются только опасные отказы. Те из них, которые не обнаруживает диагностика, "
        "выявляют при периодических проверках.",
        designation="АБВГ.421453.007 РР", letter="А", first_sheet=2,
        basis="техническое задание АБВГ.421453.007 ТЗ, раздел 5",
        failure_criterion="неспособность перекрыть подачу при превышении давления",
        conditions="круглосуточное дежурство, запросы на срабатывание реже одного раза в год",
    ),
    MemberRow: rated(
        "name quantity needed hidden_rate detected_rate mttr common_cause check_period",
        ("Датчик давления", 3, 2, 0.4, 1.2, 4, 5, 8760),
        ("Контроллер", 1, _, 0.02, 0.9, 2, _, 8760),
        ("Отсечной клапан", 2, 1, 2, 0.2, 8, 10, 4380),
    ),
    Parameters: [{"restoration": "независимое", "administrative_delay": 120}],
    Requirement: table(
        "indicator subject limit source",
        ("Средняя вероятность отказа на запрос", _, 0.001, "ТЗ, п. 5.1"),
        ("Средняя вероятность отказа на запрос", "Датчик давления", 0.0002, "ТЗ, п. 5.2"),
        ("Среднее время восстановления", _, "8 ч", "ТЗ, п. 5.3"),
    ),
    Amendment: table(
        "name sheet subject heading value",
        ("Проверка клапанов раз в год", "Комплекс", "Отсечной клапан", "Период проверки", "8760 ч"),
    ),
    Reference: table("name full_name", ("АБВГ.421453.007 ТЗ", "Контур защиты сепаратора. Техническое задание")),
}
# fmt: on
