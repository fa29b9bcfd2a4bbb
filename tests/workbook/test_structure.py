"""Members, nodes, lines, parts lists and variants, as they are read and checked."""

import pytest
from checked import read, refused, warned

from reportgen.workbook.problems import Code, Place, Problems
from reportgen.workbook.schema import Advice, MemberRow, NodeRole

LINES = """# Комплекс
Устройство | λ, 10⁻⁶ 1/ч | Тв, ч | Роль
Л1 | 10 | 2
Л2 | 20 | 3
Л3 | 30 | 4
Пульт | 1 | 1 | сервисное
"""
NODES = LINES + "# Структура\nУзел | Состав | Требуется | Роль\n"
TWINS = """# Комплекс
Устройство | Обозначение | λ, 10⁻⁶ 1/ч | Тв, ч
Модем | М1 | 10 | 2
модем | М2 | 10 | 2
Кросс | К | 1 | 1
"""
MODULE = """# Устройства
Устройство | tзам, мин | T, мин
М | 20 | 10
# Блоки
Блок | Количество | λ, 10⁻⁶ 1/ч
ЦП | 1
БП | 2
# Перечень элементов
Блок | Элемент | Количество | λ, 10⁻⁶ 1/ч | Коэффициент эксплуатации | Коэф. режима | Кпр
цп | Микросхема | 12 | 0.04 | 2.5 | 1.2 | 2
БП | Пайка | 400 | 0.001 | 2.5
"""
VARIANTS = "# Варианты\nВариант | Лист | Объект | Графа | Значение\n"


def test_a_node_lists_members_and_nodes_in_any_spelling():
    book = read(NODES + "Кольцо | л1, ОБХОД | 1\nОбход | Л2…Л3\nСвязь | Обход и Л1 | | функция")
    assert [node.items for node in book.nodes] == [("Л1", "Обход"), ("Л2", "Л3"), ("Обход", "Л1")]
    assert [(node.needed, node.role) for node in book.nodes[::2]] == [(1, NodeRole.NODE), (None, NodeRole.FUNCTION)]


@pytest.mark.parametrize(
    ("rows", "error", "word"),
    [
        ("А | Л1; Б\nБ | Л2; В\nВ | А", "conflict Структура!B4", "сам в себя"),
        ("А | Л1; А", "conflict Структура!B2", "«А» → «А»"),
        ("А | Л1; Л22 | 2", "unknown-name Структура!B2", "«Л2»"),
        ("А | Л1; л1", "duplicate-key Структура!B2", "дважды"),
        ("А | Л1; Л2 | 3", "conflict Структура!C2", "только 2"),
        ("Л3 | Л1; Л2", "duplicate-key Структура!A2", "занято"),
        ("А | Л1\nа | Л2", "duplicate-key Структура!A3", "A2"),
        ("А | Л1; Пульт", "conflict Структура!B2", "сервисное"),
        ("Ф | Л1 | | функция\nА | Ф; Л2", "conflict Структура!B3", "функция"),
        ("А | \u200b | 1", "missing-value Структура!B2", "Состав"),
        ("А | | 1", "missing-value Структура!B2", "Состав"),
    ],
)
def test_a_fault_of_the_structure_is_shown_at_its_cell(rows, error, word):
    assert refused(NODES + rows, word) == [error]


def test_a_node_that_only_functions_list_is_pointed_out():
    assert warned(NODES + "А | Л1; Л2 | 1\nФ | А | | функция")[1] == ["mismatch Структура!A2"]


def test_designations_tell_rows_of_one_device_apart():
    book = read(TWINS + "# Структура\nУзел | Состав\nТракт | м2; Кросс")
    assert [(row.name, row.label) for row in book.members] == [("Модем", "М1"), ("Модем", "М2"), ("Кросс", "К")]
    assert book.nodes[0].items == ("М2", "К")
    assert refused(TWINS + "# Структура\nУзел | Состав\nТракт | Модем", "«М1», «М2»") == ["ambiguous Структура!B2"]
    assert refused(TWINS.replace("М2", "М1")) == ["duplicate-key Комплекс!B3"]
    assert refused(TWINS + "# ЗИП\nПозиция | T, сут\nМ1 | 30", "«Модем»") == ["unknown-name ЗИП!A2"]


def test_what_older_workbooks_hold_under_the_new_names_does_not_refuse_them():
    book, warnings = warned(TWINS.replace("модем | М2", "Шкаф | М1"))
    assert ([row.label for row in book.members], warnings) == (["Модем", "Шкаф", "Кросс"], ["unused Комплекс!B3"])
    own_list = "# Перечень элементов\nПоз. обозначение | Наименование | Кол.\nR1 | Резистор | 1"
    assert warned(LINES + own_list)[1] == ["unknown-sheet Перечень элементов!None"]


def test_a_product_is_repaired_in_all_rows_or_in_none():
    book = "# Комплекс\nУстройство | λ, 1/год | Тв, ч\nА | 1 | {}\nБ | 2"
    assert (read(book.format("")).is_repaired, read(LINES).is_repaired) == (False, True)
    assert refused(book.format(5), "не во всех строках") == ["missing-value Комплекс!C3"]


def test_two_rows_marked_as_reserve_are_not_parallel():
    book = "# Комплекс\nУстройство | Резерв | Требуется | λ, 1/год | Тв, ч\n"
    book += "А | нагруженный | {0} | 1 | 2\nБ | нагруженный | {0} | 2 | 2\n"
    words = "не параллельны", "«Структура»"
    assert refused(book.format(""), *words) == ["missing-value Комплекс!B2", "missing-value Комплекс!B3"]
    assert warned(book.format(1), *words)[1] == ["unused Комплекс!B2", "unused Комплекс!B3"]
    assert read(book.format("") + "# Структура\nУзел | Состав | Требуется\nУ | А; Б | 1").nodes


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Интенсивность отказов на 1 км, 10⁻⁶ 1/ч", 0.5),
        ("Интенсивность отказов на 100 км, 10⁻⁶ 1/ч", 50),
        ("Плотность отказов на 100 км, 1/год", 0.4383),
        ("λ, FIT/км", 500),
        ("Интенсивность отказов, 1/(ч·км)", 5e-7),
    ],
)
def test_a_line_is_given_by_its_length(header, cell):
    (line,) = read(f"# Комплекс\nУстройство | Длина, м | {header} | Тв, ч\nЛ | 1500 | {cell} | 4").members
    assert (line.length, line.rate_per_km, line.failure_rate) == (1.5, pytest.approx(5e-7), None)
    assert line.rate_per_km / line.origin.units["rate_per_km"].size == pytest.approx(cell)


def test_a_line_has_one_rate():
    book = (
        "# Комплекс\nУстройство | Длина, км | Интенсивность отказов на 1 км, FIT | λ, FIT | Тв, ч\nЛ | {} | 5 | {} | 4"
    )
    assert refused(book.format("", "")) == ["missing-value Комплекс!B2"]
    assert warned(book.format(10, 70).replace("| 5 |", "| |"))[1] == ["unused Комплекс!B2"]
    found, warnings = warned(book.format(10, 70))
    assert (found.members[0].rate_per_km, warnings) == (None, ["mismatch Комплекс!D2"])


def test_components_find_their_blocks_and_keep_their_factors():
    chip, solder = read(MODULE).components
    assert (chip.owner, chip.block, solder.block) == ("М", "ЦП", "БП")
    assert chip.factors == (("Коэффициент эксплуатации", 2.5), ("Коэф. режима", 1.2), ("Кпр", 2))
    assert (chip.total_rate, solder.total_rate) == pytest.approx((2.88e-6, 1e-6))


def test_a_list_gives_a_member_its_rate():
    book = "# Комплекс\nУстройство | Тв, ч\nПлата | 1\n# Перечень элементов\nЭлемент | λ, FIT\nРезистор | 2"
    assert [(row.owner, row.block) for row in read(book).components] == [("Плата", "")]


def test_a_typed_rate_overrides_a_list_and_says_so():
    book, warnings = warned(MODULE.replace("БП | 2", "БП | 2 | 3"))
    assert ([row.block for row in book.components], warnings) == (["ЦП"], ["mismatch Блоки!C3"])


@pytest.mark.parametrize(
    ("old", "new", "error"),
    [
        ("цп | Микро", "ЦПУ | Микро", "unknown-name Перечень элементов!A2"),
        ("БП | Пайка", "ЦП | Пайка", "missing-value Блоки!C3"),
        ("0.001 | 2.5", "0.001 | 2.5\n | Резистор | 1 | 1", "missing-value Перечень элементов!A4"),
        ("1.2 | 2", "0 | 2", "out-of-range Перечень элементов!F2"),
        ("Кпр", "коэффициент эксплуатации", "duplicate-column Перечень элементов!G1"),
    ],
)
def test_a_fault_of_a_list_is_shown_at_its_cell(old, new, error):
    assert refused(MODULE.replace(old, new)) == [error]


def test_a_variant_is_the_book_with_those_cells_retyped():
    rows = "Резерв | комплекс | л1 | Кол-во | 1+1\n | Комплекс | Л2 | Тв | 30 мин\n | Комплекс | Л3 | λ | 5\n"
    book = read(LINES + VARIANTS + rows + "Выезд | Параметры | | Административная задержка, мин | 90")
    by_hand = "# Комплекс\nУстройство | λ, 10⁻⁶ 1/ч | Тв, ч | Роль | Количество | Требуется\n"
    by_hand += "Л1 | 10 | 2 | | 2 | 1\nЛ2 | 20 | 0.5\nЛ3 | 5 | 4\nПульт | 1 | 1 | сервисное"
    reserve, trip = book.variants
    assert (reserve.book, book.members) == (read(by_hand), read(LINES).members)
    assert trip.book.parameters.administrative_delay == 1.5
    change = reserve.changes[1]
    assert (change.sheet, change.subject, change.column.symbol, change.old, change.new) == (
        MemberRow,
        "Л2",
        "Тв",
        3,
        0.5,
    )
    assert (change.unit.name, reserve.book.members[1].at("mttr")) == ("мин", Place("Варианты", "E3"))


def test_a_variant_reaches_factors_blocks_and_requirements():
    rows = "В | Перечень элементов | БП; Пайка | Коэф. режима | 3\nВ | Блоки | М / ЦП | λ | 7\n"
    rows += "В | Требования | MTTR | Значение | 1 ч"
    (variant,) = read(MODULE + "# Требования\nПоказатель | Значение\nТв | 30 мин\n" + VARIANTS + rows).variants
    assert [row.total_rate for row in variant.book.components] == pytest.approx([3e-6])
    assert [(change.old, change.new) for change in variant.changes] == [(1, 3), (None, 7e-6), (0.5, 1)]


@pytest.mark.parametrize(
    ("row", "error"),
    [
        ("Комплек | Л1 | Тв | 1", "unknown-name Варианты!B2"),
        ("ЗИП | Л1 | Запас | 1", "unknown-name Варианты!B2"),
        ("Комплекс | Л9 | Тв | 1", "unknown-name Варианты!C2"),
        ("Комплекс | | Тв | 1", "missing-value Варианты!C2"),
        ("Комплекс | Л1 | Цена | 1", "unknown-name Варианты!D2"),
        ("Комплекс | Л1 | Тв | много", "not-a-number Варианты!E2"),
        ("Комплекс | Л1 | Тв |", "missing-value Варианты!E2"),
        ("Комплекс | Л1 | Тв | —", "missing-value Варианты!E2"),
        ("Комплекс | Л1 | Требуется | 2", "conflict Варианты!E2"),
        ("Комплекс | Л1 | Резерв | холодный", "missing-value Варианты!E2"),
        ("Параметры | | Время работы | 100", "no-unit Варианты!E2"),
        ("Комплекс | Л1 | Тв | 1\nВ | Комплекс | Л1 | Время восстановления | 2", "duplicate-key Варианты!D3"),
    ],
)
def test_a_fault_of_a_variant_is_shown_at_its_own_cell(row, error):
    assert refused(f"{LINES}{VARIANTS}В | {row}") == [error]


def test_a_variant_over_a_count_with_its_reserve():
    book = "# Комплекс\nУстройство | Количество | λ, FIT | Тв, ч\nА | 2+1 | 5 | 1\n" + VARIANTS + "В | Комплекс | А | "
    (member,) = read(book + "Требуется | 1").variants[0].book.members
    assert (member.quantity, member.needed) == (3, 1)
    assert warned(book + "Количество | 4", "требуются все")[1] == ["mismatch Варианты!E2"]


def test_a_variant_reports_only_what_the_base_does_not():
    (variant,) = read(LINES + VARIANTS + "В | Комплекс | Л1 | Тв | 1").variants
    base, own = Problems(), Problems()
    for problems, cells in ((base, ["A2"]), (own, ["A2", "A3"])):
        for cell in cells:
            problems.warn(Code.MISMATCH, Place("Комплекс", cell), "Текст.")
    variant.report(own, base)
    assert list(map(str, base.warnings))[1:] == [
        "Лист «Варианты», ячейка E2: Вариант «В». Лист «Комплекс», ячейка A3: Текст."
    ]


def test_parameters_the_document_and_its_references():
    book = read(f"""{LINES}# Параметры
    Параметр | Значение
    Ремонт резерва | нет
    Гамма | 95
    Время работы, сут | 2
    # Документ
    Параметр | Значение
    Рекомендации | нет
    Контрольная сумма | да
    Условия эксплуатации | {"Долгий текст. " * 40}
    # Документы
    Обозначение | Наименование
    АБВГ ТЗ | Техническое задание""")
    assert (book.parameters.repairs_reserve, book.parameters.gamma, book.parameters.mission_time) == (False, 0.95, 48)
    assert (book.document.recommendations, book.document.checksum) == (Advice.NEVER, True)
    assert [(row.name, row.full_name) for row in book.references] == [("АБВГ ТЗ", "Техническое задание")]


@pytest.mark.parametrize(
    ("rows", "error"),
    [
        ("Периодичность ТО | 1 мес", "missing-value Параметры!B2"),
        ("Периодичность ТО | 8 ч\nПродолжительность ТО | 1 сут", "conflict Параметры!B3"),
    ],
)
def test_maintenance_needs_its_period_and_a_shorter_duration(rows, error):
    assert refused(f"{LINES}# Параметры\nПараметр | Значение\n{rows}") == [error]


def test_one_of_one_row_is_probably_meant_as_a_reserve():
    book = (
        "# Комплекс\nУстройство | n | FIT | Тв, ч\nСервер | 2 | 5 | 1\n# Структура\nУзел | Состав | k\nУ | Сервер | 1"
    )
    assert warned(book, "«Комплекс»")[1] == ["mismatch Структура!C2"]
