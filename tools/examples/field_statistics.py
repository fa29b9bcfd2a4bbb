"""A log of outages, compared with the calculated time to restore."""

from reportgen.workbook.schema import Document, MemberRow, Outage, Parameters

from . import Example, _, document, rated, table

# fmt: off
OUTAGES = table(
    "device date extent cause duration search_time repair_time check_time technical_delay",
    ("МП-30", "14.01.2026", "полный", "аппаратура", _, 9, 6, 4, 3),
    ("МП-30", "02.03.2026", "частичный", "аппаратура", 17),
    ("ЛТ-8", "19.03.2026", "полный", "аппаратура", 11),
    ("МП-30", "07.05.2026", "полный", "ПО", 5),
    ("МП-30", "23.06.2026", "частичный", "монтаж", _, 41, 22, 5, 4),
    ("ЛТ-8", "30.07.2026", "полный", "аппаратура", 8),
    ("МП-30", "11.09.2026", "частичный", "аппаратура", 26),
    ("МП-30", "28.10.2026", "полный", "ПО", 3),
)

EXAMPLE: Example = {
    Document: document(
        "Стойки СПМ-2 опытного района",
        "За год подконтрольной эксплуатации стоек регистрировались все восстановления. Их длительность "
        "сравнивается с расчетной.",
    ),
    MemberRow: rated(
        "name quantity role failure_rate mttr",
        ("МП-30", 2, "основное", 106, 0.33), ("ЛТ-8", 1, "основное", 26.5, 0.15),
    ),
    Outage: OUTAGES,
    Parameters: [{"confidence": 0.9}],
}
# fmt: on
