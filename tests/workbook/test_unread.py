"""Nothing typed is passed over: a number that was not read, and might matter, lets no requirement pass."""

import random
from dataclasses import fields, is_dataclass

import pytest
from books import results, sheets
from checked import outcome, read, warned

from reportgen.workbook.problems import Place

MEMBERS = """# Комплекс
{above}
Устройство | Количество | λ, 10⁻⁶ 1/ч | Тв, ч | {header}
Сервер | 2 | 40 | 4 | {first}
Модем | 1 | 20 | 1 | {second}
{below}
# Требования
Показатель | Значение
Наработка на отказ | 8000 ч
Наработка на отказ | 20000 ч
"""


def members(header="", first="", second="", above="", below=""):
    return MEMBERS.format(header=header, first=first, second=second or first, above=above, below=below)


def unread(book):
    return [f"{place.sheet}!{place.cell}" for place in warned(book)[0].unread]


def test_an_unread_number_withholds_a_pass_and_lets_a_miss_stand():
    found = results(members("Множитель условий", 2.5))
    met, missed = found["requirements"]
    assert (met["met"], missed["met"]) == (None, False)
    assert "E2" in met["reason"]
    assert "Справочно" in found["warnings"][0]["message"]
    assert [each["met"] for each in results(members())["requirements"]] == [True, False]


def test_a_variant_passes_no_more_than_its_base():
    variant = "# Варианты\nВариант | Лист | Объект | Графа | Значение\nВ | Комплекс | Модем | Тв | 2"
    assert warned(members("Множитель", 2) + variant)[0].variants[0].book.unread == (Place("Комплекс", "E2"),)


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Множитель условий", 2.5), ("Коэффициент режима", 2), ("Кт", "'1,5"), ("Температурный коэффициент", 2),
        ("Время в пути", "2 ч"), ("Доставка", "двое суток"), ("Комплектов", "3 шт."), ("Схема", "2+1"),
        ("Поправка", "×2"), ("Частота отказов", 3), ("Часов в год", 4000), ("Доля", "30 %"), ("Участок, км", 12),
        ("Срок службы, г", 10), ("Условия", "Кэ = 4"), ("Запас по мощности, раз", "от 2 до 4"), ("Сумма", 7),
    ],
)  # fmt: skip
def test_an_unknown_column_of_numbers_is_unread(header, cell):
    assert unread(members(header, cell)) == ["Комплекс!E2"]
    assert read(members(f"# {header}", cell)) == read(members(f"Справочно: {header}", cell)) == read(members())


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Масса, кг", 12.5), ("Вес", 3), ("Потребляемая мощность", 300), ("P, Вт", 5), ("Uпит, В", 48), ("Цена", 1e5),
        ("Сумма, руб.", 100), ("Высота, U", 2), ("Рабочая температура, °C", 40), ("Номинал", 10), ("Weight", 2),
        ("Инв. №", 10432), ("Код отказа", 17), ("Заводской номер", 5), ("Год выпуска", 2019), ("Артикул", 778899),
        ("Поставщик", "ООО «Звезда-2»"), ("Паспорт", "АБВГ.465000.001 ПС"), ("Габариты", "440×300×44"),
        ("Прочее", "12 кг"), ("Ввод", "12.03.2021"), ("Где стоит", "шкаф 2, ряд 3"), ("Модель", "DL380 Gen10"),
    ],
)  # fmt: skip
def test_an_ordinary_extra_column_changes_nothing(header, cell):
    assert warned(members(header, cell)) == (read(members()), ["unknown-column Комплекс!E2"])


def test_numbers_under_no_header_are_unread_unless_they_count_the_rows():
    assert (unread(members("", 3, 5)), unread(members("", 1, 2))) == (["Комплекс!E3"], [])


def test_a_header_set_aside_above_a_known_one_is_not_read():
    book = "# Комплекс\nУстройство | λ | Тв | Справочно\n | 10⁻⁶ 1/ч | ч | Количество\nА | 5 | 1 | 3"
    assert read(book).members[0].quantity == 1


@pytest.mark.parametrize(
    "line",
    [
        "Коэффициент эксплуатации Кэ = 2", "Кэ | 2", "Таблица 2 — Состав (Кэ 2,5)", "Все значения умножить на 1,5",
        "Количество комплектов: 4", "Стойка, 3 шт.", "Административная задержка — 2 ч", "Кросс | 1 | 5 | 2", " | | 7",
        "Наработка на отказ не менее 50 000 ч", "Примечание — Для всех устройств коэффициент условий равен 4",
    ],
)  # fmt: skip
def test_a_figure_above_the_header_is_unread(line):
    assert len(unread(members(above=line))) == 1
    assert read(members(above=f"Справочно: {line}")) == read(members())


@pytest.mark.parametrize("line", ["Примечание — Кэ = 2", "* Значения увеличить в 2 раза", " | | | | | 5"])
def test_a_figure_below_the_table_is_unread(line):
    assert len(unread(members(below=line))) == 1


@pytest.mark.parametrize(
    "line",
    [
        "Таблица 3 — Исходные данные", "Расчет надежности изделия АБВГ.465000.001 на 2026 год", "Дата | 12.03.2026",
        "Лист | 2", "Интенсивности отказов по ГОСТ 27.301-95 при температуре 25 °C", "Значения λ даны в 10⁻⁶ 1/ч",
        "Коэффициенты приняты по таблице 4 справочника 2006 г.", "Состав стойки СКУ-2, вариант 3", "2026",
        "Температура, °C | 25", "Перечень оборудования (всего 3 шт.)", "4.2 Количество и состав оборудования",
        "Питание U = 48 В", "Экз. № 1",
    ],
)  # fmt: skip
def test_a_title_is_no_unread_number(line):
    assert read(members(above=line)) == read(members())


@pytest.mark.parametrize(
    ("row", "cell"),
    [
        ("Время в пути до объекта, ч | 12", "A2"), ("Коэффициент режима | 2", "A2"), (" | 12", "B2"),
        ("Время работы 1000 ч", "A2"), ("Тад, ч | | 2", "C2"), ("Коэффициент эксплуатации | 2", "B2"),
        ("Температура, °C | 40", None), ("Заказчик | завод № 5", None), ("#Время в пути, ч | 12", None),
    ],
)  # fmt: skip
def test_a_parameter_that_is_not_applied_is_unread(row, cell):
    book = members() + "# Параметры\nПараметр | Значение | Пояснение\n" + row
    assert unread(book) == ([f"Параметры!{cell}"] if cell else [])


def test_the_documents_own_sheets_hold_back_nothing_but_a_misplaced_parameter():
    cover = members() + "# Документ\nПараметр | Значение\n"
    assert (unread(cover + "Тираж | 3"), unread(cover + "Кэ | 3")) == ([], ["Документ!A2"])
    assert unread(members() + "# Мои расчеты\nКэ | 2\nВсего | 5") == []


def test_designators_that_list_several_units_need_a_count():
    book = "# Комплекс\nУстройство | {} | λ, FIT | Количество\nМодем | A1…A4 | 5 | {}"
    for header in ("Обозначение", "Позиция", "Поз."):
        assert len(unread(book.format(header, ""))) == 1
        assert unread(book.format(header, 4)) == []


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("n·λ, 10⁻⁶ 1/ч", 80, 20),
        ("Суммарная интенсивность отказов", 8e-5, 2e-5),
        ("Доля, %", 80, 20),
        ("nλ·Тв", 320, 20),
    ],
)
def test_a_column_that_repeats_a_result_is_compared(header, first, second):
    assert read(members(header, first, second * 1.009)) == read(members())
    book, warnings = warned(members(header, first, second * 1.02))
    assert (book, warnings) == (read(members()), ["mismatch Комплекс!E4"])


def test_a_column_of_totals_with_no_rates_beside_it_is_unread():
    device = "# Устройства\nУстройство | tзам, мин | T, мин\nА | 2 | 1\n"
    assert unread(device + "# Блоки\nБлок | Количество | n·λ, FIT\nЦП | 2 | 80") == ["Блоки!C1"]


def test_the_total_of_a_parts_list_is_compared():
    book = (
        "# Перечень элементов\nЭлемент | Кол. | λ, FIT | n·λ, FIT\nР | 10 | 2 | 20\nК | 5 | 4 | 20\nИтого | {} | | {}"
    )
    assert warned(book.format(15, 40))[1] == []
    assert warned(book.format(16, 41))[1] == ["mismatch Перечень элементов!B4", "mismatch Перечень элементов!D4"]


EVERY_KIND = """# Устройства
Таблица 1 — Устройства
Устройство | tзам, мин | T, мин | tот, мин
Стойка | 2 | 1 | 10
# Блоки
Блок | Количество | λ, FIT | Доля обнаруживаемых отказов, %
ЦП | 2 | | 90

БП | 3 | 700 | 80
# Перечень элементов
Блок | Поз. обозначение | Наименование | Кол. | Кр
 | | Резисторы
ЦП | R1…R4 | Р1-12 | 4 | 0.5
ЦП | C1 | К10-17 | 1
# Справочник
Тип | λ, FIT
Р1-12 | 10
К10-17 | 20
# Комплекс
Устройство | Количество | λ, FIT | Тв, ч
Стойка | 1
Модем | 2 | 500 | 1

Примечание — По данным изготовителей
# Структура
Узел | Состав | Требуется
Связь | Стойка; Модем | 1
# ЗИП
Позиция | Период пополнения, сут | Запас
БП | 90 | 2
# Статистика
Устройство | Время восстановления, мин
Модем | 20
Модем | 35
# Параметры
Параметр | Значение
Кэ | 2
Тад, ч | 1
# Требования
Показатель | Значение
Кг | 0.999
"""


def values(held):
    """Everything that a book holds, without the addresses of its cells."""
    if is_dataclass(held):
        return [values(getattr(held, each.name)) for each in fields(held) if each.compare]
    return list(map(values, held)) if isinstance(held, tuple) else held


@pytest.mark.parametrize("title", sheets(EVERY_KIND).sheetnames)
def test_a_number_changed_or_added_anywhere_changes_the_book_or_draws_a_message(title):
    """Every cell of a table and of the margin around it is tried, each with a seeded random number."""
    dice = random.Random(title)
    workbook = sheets(EVERY_KIND)
    sheet = workbook[title]
    sheet.insert_rows(1)
    sheet.insert_cols(1)
    clean = values(read(workbook))
    for cell in [cell for row in sheet.iter_rows(1, sheet.max_row + 1, 1, sheet.max_column + 1) for cell in row]:
        before = cell.value
        number = dice.choice([dice.randint(5, 9), round(dice.uniform(0.1, 0.4), 2), dice.randint(101, 499)])
        cell.value = dice.choice([number, str(number).replace(".", ",")])
        book, problems = outcome(workbook)
        assert problems.errors or problems.warnings or values(book) != clean, (cell.coordinate, cell.value)
        cell.value = before
