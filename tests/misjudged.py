"""Workbooks that earlier releases got wrong. misjudged.json holds what `results_for` gave for each in its release.

The results of 1.1.0 are kept without their worked lines, which nothing reads.
"""

from functools import partial

from books import A1, sheets
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

CHAIN = """
# Комплекс
Устройство | Количество | Интенсивность отказов, 1/ч | Время восстановления, ч
Сервер | 1 | 1e-4 | 4
Пульт | 1 | 2e-4 | 2
"""
GROUP_AND_KIT = """
# Комплекс
Устройство | Количество | Требуется | Интенсивность отказов, 1/ч | Время восстановления, ч
Сервер | 2 | 1 | 1e-4 | 4
# ЗИП
Позиция | Период пополнения, ч | Запас
Сервер | 8000 | 1
# Требования
Показатель | Значение
Наработка на отказ | 1000000 ч
"""
RECORDS = "# Статистика\nУстройство | Время восстановления, мин\nУС | 170\nУС | 180\nУС | 190\nУС | 200\n"
UNITS = "# Комплекс\nУстройство | Количество | Интенсивность отказов, 1/ч | Время восстановления, ч | Роль\n"
PAIR = UNITS + "Сервер | 1+1 | 1e-4 | 20\n"
REQUIRED = "# Требования\nПоказатель | Значение | Объект\n"
PARAMETERS = "# Параметры\nПараметр | Значение\n"
VARIANT = "# Варианты\nВариант | Лист | Объект | Графа | Значение\n"
PARTS = (
    "# Комплекс\nУстройство | Время восстановления, ч\nПлата | 1\n"
    "# Перечень элементов\nЭлемент | Количество | Интенсивность отказов, 1/ч{}\nРезистор | 10 | 1e-6{}"
)
OF_1_1_0 = {
    "shared supply": UNITS
    + "А | 1 | 1e-4 | 1\nБ | 1 | 1e-4 | 1\nПитание | 1 | 1e-4 | 10\n"
    + "# Структура\nУзел | Состав\nКанал А | А; Питание\nКанал Б | Б; Питание\n",
    "two service means": UNITS
    + "Сервер | 1 | 1e-5 | 1\nСтенд | 1 | 1e-4 | 100 | сервисное\nПульт | 1 | 1e-3 | 0.1 | сервисное\n"
    + REQUIRED
    + "Тв | 1,5 ч",
    "variant without the reserve": UNITS
    + "Сервер | 3+1 | 5e-5 | 2\n"
    + REQUIRED
    + "То | 10000 ч | Сервер\n"
    + VARIANT
    + "Дешевле | Комплекс | Сервер | Количество | 3+0",
    "reserve already out": PAIR + PARAMETERS + "Ремонт резерва | нет\nВремя работы | 8 ч",
    "short time of work": PAIR + PARAMETERS + "Время работы | 2 ч",
    "branches on one kit": "# Комплекс\n"
    + "Обозначение | Устройство | Интенсивность отказов, 1/ч | Время восстановления, ч\n"
    + "М1 | Модем | 1e-4 | 2\nМ2 | Модем | 1e-4 | 2\nСпутник | Спутник | 1e-4 | 8\n"
    + "# Структура\nУзел | Состав | Требуется\nСвязь | М1; М2; Спутник | 1\n"
    + "# ЗИП\nПозиция | Период пополнения, ч | Запас\nМодем | 4000 | 2",
    "slow records of two branches": UNITS
    + "А | 1 | 1e-3 | 1\nБ | 1 | 1e-3 | 1\nВ | 1 | 1e-3 | 30\n# Структура\nУзел | Состав | Требуется\nПара | А; Б | 1\n"
    + "# Статистика\nУстройство | Время восстановления, ч\n"
    + "А | 10\nБ | 10\nВ | 10\n" * 20
    + REQUIRED
    + "Коэффициент простоя | 2e-5 | Пара",
    "typed availability": "# Комплекс\n"
    + "Устройство | Интенсивность отказов, 1/ч | Время восстановления, ч | Роль | Кгсс\n"
    + "Сервер | 1e-5 | 1\nСтенд | 1e-3 | 10 | сервисное | 0.9999\n"
    + REQUIRED
    + "Кг | 0,999 | Стенд",
    "typed repair time": A1 + UNITS + "УС | 1 | 1e-5 | 0.05\n" + REQUIRED + "Тв | 5 мин",
    "nines": PAIR + REQUIRED + "Кг | 0,9₆",
    "series node": CHAIN + "# Структура\nУзел | Состав\nСтойка | Сервер; Пульт",
    "count on a node": CHAIN + "# Структура\nУзел | Состав | Количество\nСтойка | Сервер; Пульт | 30",
    "checked parts in a group": "# Составные части\n"
    + "Составная часть | Способ восстановления | Интенсивность отказов, 1/ч | Время замены, ч\n"
    + "Плата | замена | 1e-5 | 1\n"
    + "# Контроль\nПараметр | Вид контроля | Период контроля, ч\nПитание | периодический | 1000\n"
    + "# Комплекс\nУстройство | Количество | Ремонтных бригад\nПлата | 1+1 | 2",
    "load factor": PARTS.format(" | Коэффициент нагрузки", " | 0.5"),
    "part not fitted": PARTS.format(" | Примечание", "\nДиод | 10 | 1e-6 | Не устанавливать"),
    "count under another name": PARTS.format("", "").replace("Количество", "Кол-во элементов"),
    "typed rate beside a list": UNITS
    + "Плата | 1 | 1e-6 | 1\n# Перечень элементов\nЭлемент | Количество | Интенсивность отказов, 1/ч\n"
    + "Резистор | 10 | 1e-6\n"
    + REQUIRED
    + "То | 500000 ч",
    "two of two": UNITS + "Датчик | 2 из 2 | 1e-4 | 2\nБлок | 1 | 1e-5 | 2\n" + REQUIRED + "То | 8000 ч | Датчик",
    "thousands with a point": CHAIN + REQUIRED + "То | не менее 50.000 часов",
    "unread number": CHAIN + PARAMETERS + "Коэффициент запаса | 3\n" + REQUIRED + "То | 3000 ч",
}


def with_cell(text, sheet, address, **attributes):
    book = sheets(text)
    for name, value in attributes.items():
        setattr(book[sheet][address], name, value)
    return book


def struck_row():
    book = sheets(CHAIN)
    for cell in book["Комплекс"][3]:
        cell.font = Font(strike=True)
    return book


BOOKS = {
    "group and kit": lambda: sheets(GROUP_AND_KIT),
    "records": lambda: sheets(A1 + RECORDS + "# Требования\nПоказатель | Значение\nТв | 30 мин"),
    "struck digit": lambda: with_cell(
        CHAIN, "Комплекс", "D2", value=CellRichText(TextBlock(InlineFont(strike=True), "6"), "4")
    ),
    "struck row": struck_row,
    "summary row": lambda: sheets(A1 + RECORDS + "Максимум | 200"),
    "unit in the format": lambda: with_cell(CHAIN, "Комплекс", "D2", value=90, number_format="0 мин"),
    "unknown unit": lambda: with_cell(CHAIN, "Комплекс", "D2", number_format="0 ф"),
    "unknown sheet": lambda: sheets(CHAIN + "# Структура\nУзел | Состав | Требуется\nПара | Сервер; Пульт | 1"),
    **{name: partial(sheets, text) for name, text in OF_1_1_0.items()},
}
