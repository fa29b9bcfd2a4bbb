"""Tasks that have a reserve of time."""

from reportgen.workbook.schema import Document, FailureType, Requirement, Task

from . import Example, _, document, rated, table

# fmt: off
FAILURE_TYPES = rated(
    "name failure_rate mttr law variation keeping_share",
    ("Отказ аппаратуры", 1500, 45, "логнормальный", 0.7, 0.6),
    ("Сбой программы", 40000, 1.5, "экспоненциальный", _, 1),
    ("Зависание", 6000, 10, "гамма", 0.5, 0.5),
    ("Перезапуск", 3000, 6, "постоянное", _, 1),
)

EXAMPLE: Example = {
    Document: document(
        "Сервер обработки телеметрии",
        "Сервер обрабатывает данные сеансами. Короткие перерывы сглаживает входной буфер, а срок выдачи "
        "результатов назначен с запасом.",
    ),
    FailureType: FAILURE_TYPES,
    Task: table(
        "name duration allowance reserve",
        ("Суточная обработка", 12, 4, 3), ("Срочная сводка", 2, 4, 0), ("Обработка без буфера", 12, 0, 3),
    ),
    Requirement: table("indicator subject limit", ("Вероятность выполнения задания", "Суточная обработка", 0.98)),
}
# fmt: on
