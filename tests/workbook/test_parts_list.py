"""A «Перечень элементов» as it is pasted, and its handbook. Rates are in 10⁻⁶ 1/h, and the sums are made by hand."""

import math
import re
from collections import Counter

import pytest
import reading
from books import content, example, opened, refusal, results
from checked import outcome, read, refused, warned

from reportgen.workbook.parts_list.designators import designators_in
from reportgen.workbook.writing.marked import marked_copy

LIST = "# Перечень элементов\n"
FORM = LIST + "Поз. обозначение | Наименование | Кол. | Примечание\n"
RATED = LIST + "Элемент | Количество | λ, 10⁻⁶ 1/ч\n"
HANDBOOK = """
# Справочник
Тип | λ, 10⁻⁶ 1/ч
К10-1 | 9
К10-17 | 0.02
Р1-12 | 0.01
Р1-12-0,5 | 0.04
КТ315А | 0.1
2Д522 | 0.2
RC0603 | 0.003
Пайка | 0.001
"""
BOARD = "# Комплекс\nУстройство | Тв, ч\nПлата | 1\n"
CONDITIONS = "\n# Параметры\nПараметр | Значение\nКэ | 2\n"
REQUIRED = "\n# Требования\nПоказатель | Значение\nНаработка на отказ | 100 ч\n"


def total(book):
    return pytest.approx(1e6 / results(book)["system"]["mtbf"])


def parts(book):
    return [(row.name, row.quantity) for row in book.components]


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("R1…R100", 100), ("C1-C38, C41, C45", 40), ("R1 R2", 2), ("R1...R5", 5), ("R1 – R5; R7", 6), ("R1÷R4", 4),
        ("R1…5, 8", 6), ("R1-5", 5), ("С1, C2, с3", 3), ("R1*, R2*", 2), ("VD1,VD2,\nVD3", 3), ("DD1.1, DD1.2", 1),
        ("R1 и R2", 2), ("1R1…1R3", 3), ("R08…R11", 4), ("C1~C3,", 3), ("R1_1, R1_2", 2), ("R1…R3, R2", 3),
        ("R5…R1", 0), ("R1…C5", 0), ("R1…", 0), ("12", 0), ("см. схему", 0), ("R1…R999999", 0),
    ],
)  # fmt: skip
def test_designators_are_counted(text, count):
    assert len(designators_in(text)) == count


@pytest.mark.parametrize(
    "table",
    [
        "Элемент | Кол-во элементов | λ, FIT\nРезистор | 4 | 5",
        "Элемент | Число ЭРИ на плате, шт. | λ, FIT\nРезистор | 4 | 5",
        "Поз. обозначение | Элемент | λ, FIT\nR1…R4 | Резистор | 5",
        "Обозначение | Элемент | Кол. | λ, FIT\nR1-R4 | Резистор | — | 5",
        "Поз. | Элемент | Кол. | λ, FIT\n1 | Резистор | 4 | 5",
        "Обозначение | Наименование | Кол. | λ, FIT\nК10-17 | Конденсатор | 4 | 5",
        "Элемент | λ, FIT\nРезисторы R1…R4 | 5",
        "Поз. обозначение | λ, FIT\nR1…R4 | 5",
        "Reference | Value | Qty | FIT\nR1,R2,R3,R4 | 10k | 4 | 5",
        "Зона | Поз. обозначение | Наименование | Кол. | λ, FIT\n2 | R1…R4 | Р1-12 | 4 | 5",
        "Поз. обозначение | Наименование | Кол. | Количество | λ, FIT | Элемент\nR1…R4 | Р1-12 | 4 | | 5",
        "Name | Qty | Количество | λ, FIT\nР1-12 | 4 | | 5",
    ],
)
def test_a_count_is_found_however_it_is_given(table):
    assert [row.quantity for row in read(LIST + table).components] == [4]


def test_a_count_of_something_else_is_not_the_count():
    book, _ = warned(LIST + "Элемент | Количество выводов | λ, FIT\nМикросхема | 48 | 5")
    assert (parts(book), len(book.unread)) == ([("Микросхема", 1)], 1)


@pytest.mark.parametrize(
    ("row", "error"),
    [
        ("R1…R100 | Р1-12 | 10", "conflict Перечень элементов!C2"),
        ("R1 | Р1-12 | 2", "conflict Перечень элементов!C2"),
        ("R9…R1 | Р1-12", "ambiguous Перечень элементов!A2"),
        ("R1…R3 | Р1-12 | 3 | R7 не устанавливать", "conflict Перечень элементов!D2"),
    ],
)
def test_designators_that_contradict_the_row_are_refused(row, error):
    assert refused(FORM + row + HANDBOOK) == [error]


def test_a_repeated_designator_is_pointed_out():
    assert warned(FORM + "R1…R3 | Р1-12 | 3\nR3 | Р1-12-0,5 | 1" + HANDBOOK)[1] == ["mismatch Перечень элементов!A3"]


@pytest.mark.parametrize(
    ("cells", "fitted"),
    [
        ("5 | Не устанавливать", 0), ("5 | не устанавливаются.", 0), ("5 | DNP", 0), ("5 | Do not populate", 0),
        ("5 | Не уст.", 0), ("5 | Не паять (технологические)", 0), ("0", 0), ("DNP", 0),
        ("5 | R3 не устанавливать", 4), ("4 | R3 не устанавливать", 4), ("5 | Не устанавливать R2, R4", 3),
        ("5 | Не устанавливать: R2…R4", 2), ("5 | DNP (R1)", 4), (" | R1 и R2 — не устанавливать", 3),
        ("5 | R3 не устанавливать, R4 подбирают", 4), ("5 | Резистор R3 не устанавливается", 4),
        ("5 | Устанавливать на клей", 5), ("5 | 0,125 Вт", 5),
    ],
)  # fmt: skip
def test_parts_that_are_not_fitted_are_left_out(cells, fitted):
    book = read(f"{FORM}C1 | К10-17 | 1\nR1…R5 | Р1-12 | {cells}{HANDBOOK}")
    assert sum(row.quantity for row in book.components) == 1 + fitted
    assert len(book.not_fitted) == (fitted < 5)


@pytest.mark.parametrize(
    "note",
    [
        "Допускается не устанавливать", "Не устанавливать для исполнения -01", "Не устанавливать вблизи радиатора",
        "Не устанавливать, если есть DA1", "2 шт. не устанавливать", "Не устанавливать, кроме R1", "DNP for variant B",
        "Подбирают R4, R3 не устанавливать", "Не устанавливать. R2 заменить перемычкой",
    ],
)  # fmt: skip
def test_a_note_with_a_condition_leaves_nothing_out(note):
    book, warnings = warned(f"{FORM}R1…R5 | Р1-12 | 5 | {note}{HANDBOOK}")
    assert (parts(book), warnings) == ([("Р1-12", 5)], ["mismatch Перечень элементов!D2"])


@pytest.mark.parametrize(
    ("header", "fitted", "not_fitted"), [("DNP", "", "DNP"), ("DNP", "no", "x"), ("Fitted", "Fitted", "Not Fitted")]
)
def test_a_bom_may_mark_them_in_a_column(header, fitted, not_fitted):
    bom = f"Comment | Designator | MPN | Quantity | {header}\n10k | R1, R2 | RC0603FR-0710KL | 2 | {fitted}\n"
    book = read(f"{LIST}{bom}0R | R3 | XYZ | 1 | {not_fitted}{HANDBOOK}")
    assert (parts(book), book.components[0].full_name) == ([("RC0603FR-0710KL", 2)], "10k")


@pytest.mark.parametrize(
    ("name", "taken"),
    [
        ("К10-17б-Н90-0,1 мкФ ОЖ0.460.172 ТУ", "К10-17"), ("К10-1-47 пФ", "К10-1"), ("Конденсатор K10 – 17", "К10-17"),
        ("Р1-12-0,5-100 Ом", "Р1-12-0,5"), ("P1-12-0.5-100 Ом", "Р1-12-0,5"), ("Р1-12-0,55-1 Ом", "Р1-12"),
        ("Транзистор КТ 315АМ", "КТ315А"), ("Диод 2Д522Б", "2Д522"), ("Пайка волной", "Пайка"),
        ("К10-170", None), ("ТР1-12", None), ("12Д522", None), ("КТ315 АЕЯР.432140.001 ТУ", None), ("Припайка", None),
    ],
)  # fmt: skip
def test_a_part_takes_the_longest_type_that_its_name_holds(name, taken):
    book, problems = outcome(f"{FORM}E1 | {name} | 1{HANDBOOK}")
    assert (book and book.components[0].handbook_type, len(problems.errors)) == (taken, taken is None)


def test_a_heading_may_hold_the_type_of_the_ratings_under_it():
    rows = " | Резисторы Р1-12 ШКАБ.434110.002 ТУ\nR1 | 0,125-10 кОм | 1\nR2 | 0,5-1 кОм | 1\n"
    assert [row.handbook_type for row in read(FORM + rows + HANDBOOK).components] == ["Р1-12", "Р1-12-0,5"]
    assert refused(FORM + rows + "R3 | СП5-2 | 1" + HANDBOOK, "СП5-2") == ["missing-value Перечень элементов!B5"]


def test_a_rows_own_rate_comes_before_the_handbook():
    assert total(RATED + "Р1-12 | 10 | 0.5\nК10-17 | 100" + HANDBOOK) == 7


def test_faults_of_the_handbook_matter_only_when_it_is_needed():
    faulty = HANDBOOK + "Р1-12 | 0.07\nР1-12-1\nРезисторы\n"
    assert refused(FORM + "R1 | Р1-12 | 1" + faulty) == ["duplicate-key Справочник!A10"]
    assert refused(FORM + "R1 | Р1-12-1-5 Ом | 1" + HANDBOOK + "Р1-12-1") == ["missing-value Справочник!B10"]
    assert total(FORM + "C1 | К10-17 | 1" + faulty) == 0.02
    assert warned(RATED + "Р1-12 | 1 | 2" + faulty + "Х | много")[1] == ["unknown-sheet Справочник!None"]


def test_a_general_word_that_outweighs_a_type_is_pointed_out():
    book = FORM + "VT1 | Транзистор КТ315А | 1" + HANDBOOK + "Транзистор | 0.05"
    assert warned(book, "КТ315А")[1] == ["mismatch Перечень элементов!B2"]


@pytest.mark.parametrize("handbook", ["", HANDBOOK, "\n# Справочник\nИсточник данных | Тип | λ, FIT"])
def test_lacking_types_are_one_error_and_the_marked_copy_has_rows_for_them(handbook):
    book = FORM + "R1, R2 | С2-33-0,25-1 кОм | 2\nR3 | С2-33-0,5-2 кОм | 1\nDD1 | Микросхема 1986ВЕ92У | 1" + handbook
    assert refused(book, "С2-33-0,25", "С2-33-0,5", "1986ВЕ92У") == ["missing-value Перечень элементов!B2"]
    copy = opened(marked_copy(content(book), refusal(book)))
    sheet = copy["Справочник"]
    types = [cell for row in sheet for cell in row if cell.comment]
    assert [cell.value for cell in types] == ["С2-33", "1986ВЕ92У"]
    assert len(refused(copy)) == 2
    for cell, rate in zip(types, ("10 FIT", "300 FIT"), strict=True):
        sheet.cell(cell.row, cell.column + 1, rate)
    assert total(copy) == 0.33


def test_a_list_with_no_rates_and_no_handbook_stays_a_sheet_of_the_users_own():
    book = "# Комплекс\nУстройство | λ, FIT | Тв, ч\nПлата | 5 | 1\n" + FORM + "R1 | Р1-12 | 1"
    assert warned(book, "Справочник")[1] == ["unknown-sheet Перечень элементов!None"]


PASTED = """ | Конденсаторы
C1…C30 | К10-17б-Н90-0,1 мкФ | 30
 | ОЖ0.460.172 ТУ
C31, C32, | К10-17б-М47-
C40 | 100 пФ | 3

Изм. | Лист | № докум. | Подп.
Поз. обозначение | Наименование | Кол. | Примечание
 | Резисторы
R1…R80 | Р1-12-0,125-10 кОм
 | ± 5 % | 80
R81 | Р1-12-0,5-100 Ом | 1 | Не
 | | | устанавливать
VD1 | Диод 2Д522Б | 1

 | Пайка | 200
"""


def test_a_pasted_form_is_unwrapped_and_grouped():
    book = read(FORM + PASTED + HANDBOOK)
    assert [(row.group, row.name, row.quantity) for row in book.components] == [
        ("Конденсаторы", "К10-17б-Н90-0,1 мкФ ОЖ0.460.172 ТУ", 30),
        ("Конденсаторы", "К10-17б-М47-100 пФ", 3),
        ("Резисторы", "Р1-12-0,125-10 кОм ± 5 %", 80),
        ("Диоды", "Диод 2Д522Б", 1),
        ("", "Пайка", 200),
    ]


def test_the_report_gives_types_subtotals_and_shares_and_the_notes_what_was_passed_over():
    report = reading.read(FORM + PASTED + HANDBOOK + CONDITIONS)
    assert "R1…R80 | Р1-12-0,125-10 кОм ± 5 % | Р1-12 | 80 | 0,010 | 1,60" in report.lines
    assert "Конденсаторы | C | 33 | 1,32 | 35,5" in report.lines
    assert {"Резисторы | R | 80 | 1,60 | 43,0", "Прочие элементы | — | 200 | 0,40 | 10,8"} <= set(
        report.lines
    )  # of 3,72
    assert "коэффициент эксплуатации, равный 2 для всех элементов" in report.text
    assert "в расчете не учтены: R81." in report.text
    assert re.findall(r"Ячейка (B\d+)", report.notes) == ["B2", "B10", "B13"]


def test_a_part_with_only_a_name_is_not_lost_as_a_heading():
    book, warnings = warned(FORM + " | Диод 2Д522Б\nR1 | Р1-12 | 1" + HANDBOOK)
    assert (parts(book), warnings) == ([("Диод 2Д522Б", 1), ("Р1-12", 1)], ["mismatch Перечень элементов!B2"])
    assert refused(RATED + "Генератор ГК108-П\nРезистор | 1 | 1") == ["missing-value Перечень элементов!C2"]
    assert refused(RATED + "Резистор | 1 | 1\nГенератор") == ["missing-value Перечень элементов!C3"]


@pytest.mark.parametrize(
    "rows",
    [
        "Резисторы | 100 | 0.08\nв том числе Р1-12 | 70 | 0.08\nв том числе Р1-8 | 30 | 0.08",
        "Резисторы | 100 | 0.08\nв т. ч. Р1-12 | 70 | 0.08\nР1-8 | 30 | 0.08",
        "Резисторы | 100 | 0.08\nв том числе подстроечные | 7",
        "Резисторы | 100 | 0.08\nиз них:\nР1-12 | 70\nР1-8 | 30",
        "Резисторы, в том числе: | 100\nР1-12 | 70 | 0.08\nР1-8 | 30 | 0.08",
        "Резисторы | 100\nв том числе:\nР1-12 | 70 | 0.08\nР1-8 | 30 | 0.08",
        "Резисторы | 100 | 8\nР1-12 | 70 | 0.08\nР1-8 | 30 | 0.08",
        "Резисторы\nР1-12 | 70 | 0.08\nР1-8 | 30 | 0.08\nИтого резисторов | 100 | 8",
        "Р1-12 | 70 | 0.08\nР1-8 | 30 | 0.08\nРезисторы, всего | 100 | 8",
        "Р1-12 | 70 | 0.08\nР1-8 | 30 | 0.08\nПлата А | | 8",
        "Р1-12 | 100 | 0.08\nСуммарная интенсивность отказов | | 8\nНаработка на отказ, ч | | 125000",
        "Р1-12 | 100 | 0.08\nλ платы | | 8\nP(1000) | | 0.992\nMTBF | 125000",
    ],
)
def test_subtotals_and_results_are_never_parts(rows):
    book = (
        f"{RATED}Конденсатор | 40 | 0.1\n{rows}" if "Плата А" not in rows else f"{RATED}{rows}\nКонденсатор | 40 | 0.1"
    )
    assert total(book) == 12
    assert not warned(book)[0].unread


@pytest.mark.parametrize("name", ["Времязадающий резистор Р1-12", "резистор Р1-12", "КР Р1-12", "ТО 125 Р1-12"])
def test_a_part_is_not_taken_for_a_result_or_for_the_end_of_the_line_above(name):
    assert parts(read(f"{LIST}Наименование\nК10-17\n{name}{HANDBOOK}")) == [("К10-17", 1), (name, 1)]


def test_the_count_of_a_functional_group_is_never_dropped():
    rows = "R1 | Р1-12 | 1\nR2…R4 | Р1-12 | 3" + HANDBOOK
    assert refused(FORM + " | Каналы усиления | 4\n" + rows) == ["missing-value Перечень элементов!B2"]
    assert refused(FORM + "A1…A4 | Канал | 4\n" + rows, "«Блоки»") == ["missing-value Перечень элементов!B2"]
    assert len(warned(FORM + " | Канал (4 шт.)\n" + rows)[0].unread) == 1


def test_a_name_may_say_what_is_not_fitted_and_signatures_are_no_parts():
    book = read(FORM + "R1…R3 | Р1-12, R2 не устанавливать | 3\nR4 | Р1-12 DNP | 1\n\nРазраб. | ___" + HANDBOOK)
    assert [row.quantity for row in book.components] == [2]


def test_a_row_that_only_happens_to_count_the_next_ones_is_a_part():
    assert total(RATED + "Микросхемы | 3 | 1\nК10-17 | 1 | 0.1\nКД522 | 2 | 0.2") == 3.5


@pytest.mark.parametrize(
    ("columns", "cells", "rate", "warning"),
    [
        ("λб, FIT | Кэ | Кр | Км | КR | πQ", "1000 | 2 | 3 | 5 | 7 | 0.1", 21, None),
        ("λб, FIT | Kэ | Коэффициент режима Кр", "1000 | 2 | 3", 6, None),
        ("λб, FIT | Кэ | Кр | Суммарный коэффициент", "1000 | 2 | 3 | 6", 6, None),
        ("λб, FIT | Кэ | λэ, FIT", "1000 | 2 | 2000", 2, None),
        ("λб, FIT | λэ, FIT", "1000 | 400", 0.4, None),
        ("λб, FIT | Кэ | λэ, FIT", "1000 | 2 | 3000", 3, "mismatch"),
        ("λб, FIT | Кэ | λэ, FIT", "1000 | 2 | 1000", 2, "mismatch"),
        ("Кэ | Интенсивность отказов λэ, FIT", "2 | 1000", 1, "unused"),
        ("λ, FIT | Кн | Коэффициент нагрузки по току", "1000 | 0.5 | 0.3", 1, "unused"),
        ("λ, FIT | Коэффициент усиления", "1000 | 0.5", 1, "unknown-column"),
    ],
)
def test_each_factor_is_applied_once(columns, cells, rate, warning):
    book, warnings = warned(f"{LIST}Элемент | {columns}\nА | {cells}\nБ | {cells}")
    assert (book.components[0].total_rate * 1e6, book.unread) == (pytest.approx(rate), ())
    assert {each.split()[0] for each in warnings} == ({warning} if warning else set())
    assert len(warnings) <= 1 + (warning == "mismatch")


WITH_FACTOR = LIST + "Элемент | λ, 10⁻⁶ 1/ч | Кэ\nР1-12 | 3 | 2"
PLAIN = LIST + "Элемент | λ, 10⁻⁶ 1/ч\nР1-12 | 3"
MEMBER = "# Комплекс\nУстройство | Тв, ч | Кэ\nПлата | 1 | 2\n"
DEVICE = "# Устройства\nУстройство | tзам, мин | T, мин\nПлата | 2 | 1\n"
BLOCK = DEVICE + "# Блоки\nБлок | Количество | Коэффициент эксплуатации | λ, 10⁻⁶ 1/ч\nЦП | 1 | 2 | {}\n"
OF_BLOCK = LIST + "Блок | Элемент | λ, 10⁻⁶ 1/ч\nЦП | Р1-12 | 3"


@pytest.mark.parametrize(
    "book",
    [
        WITH_FACTOR,
        PLAIN + CONDITIONS,
        MEMBER + PLAIN,
        BLOCK.format(3),
        BLOCK.format("") + OF_BLOCK,
        DEVICE + "# Блоки\nБлок | λ, 10⁻⁶ 1/ч\nЦП | 3\n# Комплекс\nУстройство | Кэ\nПлата | 2",
        "# Комплекс\nУстройство | λ, 10⁻⁶ 1/ч | Кэ\nПлата | 3 | 2",
        "# Комплекс\nУстройство | λэ, 10⁻⁶ 1/ч | Кэ\nПлата | 6 | 2",
        "# Комплекс\nУстройство | Длина, км | λ, 10⁻⁶ 1/(ч·км) | Кэ\nЛиния | 3 | 1 | 2",
        FORM + "R1 | Р1-12 | 1\n# Справочник\nТип | λб, 10⁻⁶ 1/ч | Кэ\nР1-12 | 3 | 2",
        FORM + "R1 | Р1-12 | 1\n# Справочник\nТип | λэ, 10⁻⁶ 1/ч | Кр\nР1-12 | 6 | 5" + CONDITIONS,
    ],
)
def test_the_factor_of_the_conditions_may_stand_in_any_one_place(book):
    assert total(book + REQUIRED) == 6


@pytest.mark.parametrize(
    ("book", "place"),
    [
        (WITH_FACTOR + CONDITIONS, "Параметры!B2"),
        (MEMBER + WITH_FACTOR, "Комплекс!C2"),
        (MEMBER + PLAIN + CONDITIONS, "Комплекс!C2"),
        (MEMBER + PLAIN.replace("λ", "λэ"), "Комплекс!C2"),
        (BLOCK.format("") + OF_BLOCK + CONDITIONS, "Блоки!C2"),
        (BLOCK.format(3) + "# Комплекс\nУстройство | Кэ\nПлата | 2", "Комплекс!B2"),
        (WITH_FACTOR.replace("Кэ", "Кэ | Коэффициент эксплуатации") + " | 2", "Перечень элементов!D2"),
        (
            LIST + "Элемент | Кр\nР1-12 | 2\n# Справочник\nТип | λ, FIT | Коэф. режима\nР1-12 | 3 | 2",
            "Перечень элементов!B2",
        ),
    ],
)
def test_the_same_factor_in_two_places_is_refused(book, place):
    assert refused(book) == [f"conflict {place}"]


def test_the_factor_reaches_the_spares_and_is_not_applied_again_by_a_recommendation():
    kit = "\n# ЗИП\nПозиция | Период пополнения, сут | Запас\nЦП | 90 | 1\n"
    kit += "# Требования\nПоказатель | Значение\nТв | 1 мин"
    plain = DEVICE + "# Блоки\nБлок | λ, 10⁻⁶ 1/ч\nЦП | {}\n"
    by_hand = results(plain.format(600) + kit)
    for book in (BLOCK.format(300), plain.format(300) + "# Комплекс\nУстройство | Кэ\nПлата | 2"):
        found = results(book + kit)
        assert [found[key] for key in ("system", "spares", "requirements")] == [
            by_hand[key] for key in ("system", "spares", "requirements")
        ]


def test_a_typed_rate_does_not_outvote_a_worse_list():
    book = "# Комплекс\nУстройство | λ, 10⁻⁶ 1/ч | Тв, ч\nПлата | 1 | 1\n" + PLAIN + REQUIRED
    verdicts = [results(book.replace("100 ч", f"{hours} ч"))["requirements"][0]["met"] for hours in (3e5, 5e5, 2e6)]
    assert verdicts == [True, None, False]


def test_lists_alone_are_a_product_that_is_not_repaired():
    book = LIST + "Устройство | Элемент | λ, 10⁻⁶ 1/ч\nА | Р1-12 | 3\n | К10-17 | 1\nБ | Р1-12 | 4"
    assert ([row.name for row in read(book).members], read(book).is_repaired, total(book)) == (["А", "Б"], False, 8)


def test_many_lists_share_one_table():
    rows = "".join(f"П{number} | Р1-12 | {number}\n | К10-17 | 1\n" for number in range(1, 6))
    report = reading.read(LIST + "Устройство | Элемент | λ, 10⁻⁶ 1/ч\n" + rows)
    assert report.text.count("— Элементы ") - report.text.count("— Элементы, ") == 1
    assert {"П4 | Р1-12 | 1 | 4 | 4,00", "П4 | 5,00"} <= set(report.lines)


def test_a_variant_changes_a_type_or_a_part_by_its_designators():
    variants = "# Варианты\nВариант | Лист | Объект | Графа | Значение\nА | Справочник | Р1-12 | λ | 0.5\n"
    variants += "Б | Перечень элементов | R3 | Кол. | 0"
    first, second = read(FORM + "R1, R2 | Р1-12 | 2\nR3 | Р1-12 | 1" + HANDBOOK + variants).variants
    assert [row.total_rate for row in first.book.components] == pytest.approx([1e-6, 0.5e-6])
    assert parts(second.book) == [("Р1-12", 2)]


def test_a_few_notes_stand_under_a_long_list():
    rows = "".join(f"R{number} | Р1-12 | 1\n" for number in range(3, 20))
    book = f"{FORM}R1, R2 | Р1-12 | 2 | R2 подбирают\n{rows}C1 | К10-17 | 1 | Допуск 5 %{HANDBOOK}"
    assert {"1 R2 подбирают.", "2 C1: допуск 5 %."} <= set(reading.read(book).lines)


def test_the_report_shows_a_vendors_sign_and_a_cause_as_typed():
    members = "# Комплекс\nУстройство | MTBF, ч | λ, FIT | Тв, ч\n{}Б | | < 2000 | 1\n"
    assert "λr < 2000 FIT" in reading.read(members.format("")).text
    log = "# Статистика\nПричина | Тв, мин\nперегрев | 20\nПО | 30"
    text = reading.read(members.format("А | > 100 000 | | 1\n") + log).text
    assert all(words in text for words in ("> 100 000", "< 2000", "перегрев"))


def test_the_board_example_adds_up_by_plain_text_search():
    workbook = opened(example("board"))
    types = {name: rate * (mode or 1) for name, rate, mode, *_ in list(workbook["Справочник"].values)[1:]}
    counts = Counter()
    for _, name, count, note in list(workbook["Перечень элементов"].values)[1:]:
        if count:
            counts[max((each for each in types if each in name), key=len)] += count - ("устанавл" in (note or ""))
    assert workbook["Перечень элементов"].max_row >= 295
    assert total(example("board")) == 2.5 * math.fsum(types[name] * count for name, count in counts.items())


def test_a_row_that_is_fitted_in_part_shows_only_its_fitted_parts():
    report = reading.read(FORM + "R1…R6 | Р1-12 | 6 | R3 не устанавливать\nC1 | К10-17 | 1" + HANDBOOK)
    assert "R1, R2, R4…R6 | Р1-12 | Р1-12 | 5 | 0,01 | 0,0500" in report.lines
    assert report.text.count("R3") == 1


def test_a_table_of_parts_has_one_unit_and_names_groups_that_designators_do_not_tell():
    report = reading.read(RATED + "Резисторы\nР1-12 | 1 | 0.5\nР1-8 | 1 | 0.5\nДиоды\nКД522 | 1 | 20 FIT")
    assert "КД522 | Диоды | 1 | 0,02 | 0,020" in report.lines
    assert "Комплекс" not in report.notes


def test_only_a_joint_may_have_a_rate_that_looks_as_if_it_ignored_the_multiplier():
    assert total(RATED + "Паяное соединение | 1000 | 0.00007") == 0.07
    assert total(FORM + " | Пайка волной | 1000\n# Справочник\nТип | λб·10⁶, 1/ч\nПайка | 0.00007") == 0.07
    assert refused(RATED + "Вентилятор | 1 | 0.00007", "FIT") == ["ambiguous Перечень элементов!C2"]
