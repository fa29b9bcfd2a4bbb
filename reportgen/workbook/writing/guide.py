"""The first sheet of a blank workbook: which sheets answer which question."""

from collections.abc import Collection

from openpyxl.styles import Font
from openpyxl.worksheet.worksheet import Worksheet

from ...indicators import NAMED_INDICATORS
from ..schema import (
    GUIDE_SHEET,
    Amendment,
    Approval,
    BlockRow,
    ChangeNotice,
    Component,
    Control,
    Device,
    Document,
    ElementGroup,
    FailureType,
    FleetItem,
    Lamp,
    MemberRow,
    NodeRow,
    OperationRow,
    Outage,
    Parameters,
    Part,
    PartType,
    Probe,
    Record,
    Reference,
    Requirement,
    Spare,
    Symptom,
    Task,
    TextRow,
)  # fmt: skip
from .cells import WRAPPED, put, set_widths, style_header

QUESTIONS: tuple[tuple[str, tuple[type[Record], ...], tuple[type[Record], ...]], ...] = (
    ("Среднее время восстановления устройства", (Device,), (BlockRow, Lamp, Symptom, OperationRow)),
    ("Безотказность, готовность и время восстановления изделия, в том числе с резервом", (MemberRow,), (Parameters,)),
    ("То же для параллельных ветвей, колец и отдельных функций", (MemberRow, NodeRow), (Parameters,)),
    ("Интенсивность отказов блока или устройства по его элементам", (Component,), (PartType, BlockRow, MemberRow)),
    ("Время восстановления составных частей системы управления", (Part, Control), (ElementGroup, Probe)),
    ("Состав и достаточность комплекта ЗИП", (Spare,), (Parameters,)),
    ("Годовые нормативы группового ЗИП", (FleetItem,), ()),
    ("Вероятность выполнения задания при резерве времени", (FailureType, Task), ()),
    ("Время восстановления по данным эксплуатации", (Outage,), ()),
    ("Выполняются ли требования ТЗ", (Requirement,), ()),
    ("Какой из вариантов построения лучше", (Amendment,), ()),
    ("Рамка, основная надпись, свой рисунок, ссылки", (Document,), (Reference,)),
    ("Свой текст, таблицы и рисунки, согласование, изменения", (TextRow,), (Approval, ChangeNotice)),
)
"""What one wants to know, the sheets that this needs, and those that refine it."""

_RULES = (
    "Одна книга — одно изделие и один отчет. Незаполненные листы и графы можно не удалять.",
    "Темные заголовки с жирным шрифтом — обязательные графы, светлые — необязательные.",
    "Наведите указатель на заголовок или выберите ячейку: появится подсказка с обозначением и номером формулы.",
    "Числа вводятся в единицах из заголовка. Единицу можно заменить в заголовке или указать в ячейке: 30 с, 2 ч.",
    "Названия устройств и блоков на разных листах должны совпадать.",
    "Сохраните книгу в папку, за которой следит программа, или выполните команду reportgen build КНИГА.xlsx.",
    "Заполненный образец создает команда reportgen new ПРИМЕР.xlsx --example rack.",
)


_INDICATORS_ROW = 4 + len(QUESTIONS) + 2 + len(_RULES) + 2
INDICATORS = f"'{GUIDE_SHEET}'!$A${_INDICATORS_ROW}:$A${_INDICATORS_ROW + len(NAMED_INDICATORS) - 1}"
"""The cells that list the indicators: they are too many to stand in a drop-down's own text."""


def write_guide(sheet: Worksheet, present: Collection[type[Record]]) -> None:
    set_widths(sheet, [62, 34, 52])
    sheet.sheet_view.showGridLines = False
    put(sheet, 1, 1, "Исходные данные для расчета надежности").font = Font(name="Calibri", size=14, bold=True)
    for column, title in enumerate(("Что нужно найти", "Заполните листы", "При необходимости также"), 1):
        style_header(put(sheet, 3, column, title))
    for row, (question, *groups) in enumerate(QUESTIONS, 4):
        put(sheet, row, 1, question).alignment = WRAPPED
        for column, records in enumerate(groups, 2):
            names = ", ".join(f"«{record.SHEET}»" + "*" * (record not in present) for record in records)
            put(sheet, row, column, names or "—").alignment = WRAPPED
        sheet.row_dimensions[row].height = 32
    lines = ["", *_RULES]
    if any(record not in present for _, *groups in QUESTIONS for records in groups for record in records):
        lines.insert(0, "* Эти листы есть в полной книге: reportgen new КНИГА.xlsx --full.")
    for row, line in enumerate(lines, 4 + len(QUESTIONS)):
        put(sheet, row, 1, line)
    for column, title in enumerate(("Показатели для листа «Требования»", "Предел", "Пояснение"), 1):
        style_header(put(sheet, _INDICATORS_ROW - 1, column, title))
    for row, indicator in enumerate(NAMED_INDICATORS, _INDICATORS_ROW):
        for column, text in enumerate((indicator.title, indicator.bound, indicator.value.hint), 1):
            put(sheet, row, column, text).alignment = WRAPPED
        sheet.row_dimensions[row].height = 16 * (len(indicator.value.hint) // 50 + 1)
