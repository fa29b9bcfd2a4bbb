"""A checker can follow each figure from what is printed, and finds it under a symbol of its own."""

import re

import pytest
from books import example, results
from reading import read

MEMBERS = "# Комплекс\nУстройство | λ, 1/ч | Тв, ч | Количество | Требуется | Источник данных\n"
PAIR_AND_UNIT = MEMBERS + "Г | 0.001 | 2 | 2 | 1\nА | 0.0001 | 1"
NEEDS = "\n# Требования\nПоказатель | Значение | Объект\n"
DELAY = "\n# Параметры\nПараметр | Значение\nАдминистративная задержка | 1 ч"
KIT = "\n# ЗИП\nПозиция | Стратегия | Период пополнения, ч | Запас\n"
AS_DOCUMENT = "\n# Документ\nПараметр | Значение\nОформление | документ"
CHEAPEST_KIT = (
    "\n# ЗИП\nПозиция | Стратегия | Период пополнения, ч | Цена\nА | периодическое | 1000 | 10"
    "\n# Параметры\nПараметр | Значение\nПодбор ЗИП | по стоимости"
)
SWITCHED = (
    MEMBERS + "А | 0.001 | 2\nБ | 0.001 | 2\n# Структура\n"
    "Узел | Состав | Требуется | Вероятность переключения | Время ручного переключения, ч\nУ | А; Б | 1 | 0.9 | 1"
)


def column(lines, header, at):
    start = next(number for number, line in enumerate(lines) if line.startswith(header))
    end = next(number for number, line in enumerate(lines) if number > start and " | " not in line)
    return [line.split(" | ")[at] for line in lines[start + 1 : end]]


def test_the_time_to_restore_a_redundant_product_is_worked_only_where_something_needs_it():
    def is_worked(book):
        return "время восстановления изделия" in read(book).text

    assert not is_worked(PAIR_AND_UNIT + NEEDS + "Кг | 0.9" + DELAY)
    assert "среднее время восстановления —" not in read(PAIR_AND_UNIT + NEEDS + "Кг | 0.9" + DELAY).text
    assert is_worked(PAIR_AND_UNIT + NEEDS + "Кг | 0.9\nТв | 2 ч" + DELAY)
    assert is_worked(PAIR_AND_UNIT + DELAY), "nothing else is asked for"
    assert is_worked(PAIR_AND_UNIT + NEEDS + "Кг | 0.9"), "it is the mean outage"


def test_the_symbols_of_the_input_data_are_not_used_for_a_group():
    (of_units,), (with_group,) = (
        [line for line in read(book).lines if line.startswith("Tвк = ") and "∑" in line]
        for book in (MEMBERS + "А | 0.0001 | 1\nБ | 0.0002 | 1", PAIR_AND_UNIT)
    )
    assert "λr·Tвr" in of_units
    assert "Λr·T′вr" in with_group


def test_the_figures_before_switching_have_symbols_of_their_own():
    """Each branch is down 0,002/1,002 of the time, so Qнез is the square of that."""
    own = [(each["symbol"], each["printed"]) for each in results(SWITCHED)["steps"] if each["subject"] == "У"]
    assert ("Qнез", "3.98e-6") in own
    assert len(dict(own)) == len(own)


def test_a_function_is_worked_in_one_place():
    book = PAIR_AND_UNIT + "\nБ | 0.0003 | 1\n# Структура\nУзел | Состав | Роль\nФ | Г; А | функция"
    text = read(book + NEEDS + "То | 100 ч | Ф").text
    assert "Показатели отдельных частей" not in text
    assert "последовательно соединены элементы «Г» и «А»" in text.partition("Tо = ")[0]


def test_a_measure_gives_the_new_figure_that_its_result_follows_from():
    """Б keeps its 100·10⁻⁶ 1/ч, so 2000 ч needs А at 400·10⁻⁶ 1/ч or less."""
    text = read(MEMBERS + "А | 0.0009 | 1\nБ | 0.0001 | 1" + NEEDS + "То | 2000 ч").text
    offers = re.findall(r"«А» будет иметь интенсивность отказов ([\d,]+)·10−6 1/ч, а .*? составит ([\d ]+) ч", text)
    assert offers
    for rate, mtbf in offers:
        assert 1e6 / (float(rate.replace(",", ".")) + 100) == pytest.approx(float(mtbf.replace(" ", "")), rel=0.005)


def test_the_figures_with_spares_at_hand_follow_from_a_table():
    """With one crew, the pair fails 2λ²Тв/(1 + 2λТв) = 3,98·10⁻⁶ times an hour."""
    lines = read(PAIR_AND_UNIT + KIT + "Г | периодическое | 1000 | 4").lines
    assert column(lines, "Элемент схемы | Интенсивность отказов, ", 1) == ["3,98", "100,00"]
    assert "наработка на отказ изделия составила бы 9617 ч" in " ".join(lines)


def test_a_contribution_to_the_downtime_is_what_the_text_defines():
    """Q/(1 − Q) of a unit is λ·Тв."""
    lines = read(MEMBERS + "А | 0.01 | 10\nБ | 0.01 | 30" + NEEDS + "Кг | 0.5").lines
    assert column(lines, "Элемент | Всего устройств, шт.", 2) == ["0,300", "0,100"]


def test_a_time_in_two_units_checks_in_both():
    book = MEMBERS + "А | 0.0000036413 | 1" + NEEDS + "Простой за год | 5 мин"
    hours, minutes = re.search(r"= ([\d,]+) ч \(([\d,]+) мин\)\.", read(book).text).groups()
    assert f"{60 * float(hours.replace(',', '.')):.2f}" == minutes.replace(",", ".") == "1.92"


def test_a_document_explains_under_a_formula_what_only_a_header_has_named():
    assert "\nλr — " in read(PAIR_AND_UNIT + AS_DOCUMENT).text.partition("Резервированная группа\n")[2]
    assert "\nλr — " not in read(PAIR_AND_UNIT).text


def test_the_engineers_abbreviations_join_the_list_of_a_document():
    book = (
        MEMBERS + "Шкаф ПС | 0.0001 | 1\nМодуль AI | 0.0001 | 1\n# Текст\nРаздел | Текст\nСокращения | ПС — подстанция"
    )
    document, appendix = read(book + AS_DOCUMENT), read(book)
    assert "ПС — подстанция" in document.text.partition("1 Задача расчета")[0]
    assert "В списке сокращений нет: AI." in document.notes
    assert not re.search(r"\d Сокращения", document.text)
    assert "ПС — подстанция; сигнализация" in read(book + "\nСокращения | ПС — сигнализация" + AS_DOCUMENT).text
    assert re.search(r"\d Сокращения\nПС — подстанция\.", appendix.text)
    assert "списке сокращений" not in appendix.notes
    assert re.search(r"\d Сокращения\n", read(book + "\nСокращения | Прочие общеприняты" + AS_DOCUMENT).text)


def test_the_cheapest_kit_says_what_a_smaller_stock_would_miss():
    """With no stock and a = 0,1 demands in a period, Кг ЗИП is (1 − exp(−a))/a = 0,952."""
    text = read(MEMBERS + "А | 0.0001 | 1" + CHEAPEST_KIT + NEEDS + "Коэффициент готовности ЗИП | 0.99").text
    assert re.search("уменьшить запас позиции «А» до 0 шт.*«коэффициент готовности ЗИП» составит 0,952", text)


def test_an_abbreviation_in_a_cell_is_listed():
    needs = "\n# Требования\nПоказатель | Значение | Подтверждение\nКг | 0.9 | испытаниями по ПМ"
    assert "ПМ — программа и методика испытаний" in read(PAIR_AND_UNIT + needs + AS_DOCUMENT).text


@pytest.mark.parametrize(
    ("sources", "said"),
    [
        ("ааб", "– устройства «У2» — б;\n– остальных устройств изделия — а."),
        ("аб ", "– устройства «У0» — а;\n– устройства «У1» — б."),
        ("абвгдежз", "| Источник данных"),
    ],
)
def test_a_few_sources_are_named_in_words_and_many_in_a_column(sources, said):
    text = read(MEMBERS + "\n".join(f"У{at} | 0.0001 | 1 | | | {each}" for at, each in enumerate(sources))).text
    assert said.replace("– ", "") in text


def test_the_numbers_of_a_column_have_the_same_decimal_places():
    assert column(read(MEMBERS + "А | 0.0001 | 1\nБ | 0.0001 | 0.25").lines, "Устройство | ", 2) == ["1,00", "0,25"]
    *terms, total = column(read(example("board")).lines, "Поз. обозначение | ", -1)
    assert len({len(each.partition(",")[2]) for each in (*terms, total)}) == 1
    assert sum(float(each.replace(",", ".")) for each in terms if each[0] != "м") == pytest.approx(
        float(total.replace(",", ".")), rel=0.002
    )


def test_a_typed_share_keeps_its_digits_beside_computed_ones():
    header = (
        "# Комплекс\nУстройство | λ, FIT | λDU, FIT | λDD, FIT | Доля скрытых отказов, % | Период проверки, ч | Тв, ч"
    )
    rows = ["А | | 100 | 900 |", "Б | | 15 | 800 |", "В | 1000 | | | 2.5", "Г | 1000 | | | 99.6"]
    lines = read("\n".join([header, *(f"{each} | 8760 | 8" for each in rows)])).lines
    assert column(lines, "Элемент схемы | Доля скрытых", 1) == ["10,00", "1,84", "2,50", "99,60"]


def test_a_smaller_stock_is_not_blamed_for_what_was_missed_already():
    book = """# Устройства
        Устройство | Время замены, мин | Время проверки, мин | Время отыскания в тракте, мин
        У1 | 2 | 1 | 10
        У2 | 2 | 1 | 10
        # Блоки
        Устройство | Блок | λ, 1/ч | Доля обнаруживаемых отказов, %
        У1 | А | 0.0001 | 99
        У2 | Б | 0.0001 | 60"""
    text = read(book + CHEAPEST_KIT + NEEDS + "Коэффициент готовности ЗИП | 0.99\nВероятность обнаружения | 0.9").text
    assert "уменьшить запас позиции «А»" in text
    assert "Последствия уменьшения запасов" not in text


def test_a_bound_for_a_smaller_stock_is_called_one():
    text = read(MEMBERS + "А | 0.001 | 2 | 2 | 1\nБ | 0.00001 | 2" + CHEAPEST_KIT + NEEDS + "Кг | 0.978").text
    assert re.search(r"уменьшить запас позиции «А».*\(оценка снизу\), и требование будет не подтверждено", text)


BOARD = "# Комплекс\nУстройство | Тв, ч\nА | 2\n# Перечень элементов\nЭлемент | Количество | λ, 10⁻⁶ 1/ч\n"
STRUCTURE = "\n# Структура\nУзел | Состав | Требуется | Количество | Роль\n"


def test_a_type_of_parts_is_given_a_group_only_if_all_its_rows_are_in_it():
    text = read(
        BOARD + "Питание\nК10 | 2 | 1\nР1 | 2 | 0.1\nЛогика\nК10 | 30 | 1\nМ | 3 | 2" + NEEDS + "То | 1000 ч"
    ).text
    assert "\nК10 | — | 32 | " in text
    assert "\nМ | Логика | 3 | " in text


def test_the_parts_of_one_copy_are_not_called_the_products():
    parts = BOARD + "R | 2 | 1\nC | 3 | 2"
    assert "Элементы изделия перечислены" in read(parts).text
    assert "Элементы устройства «А» перечислены" in read(parts + STRUCTURE + "У | А | | 30").text


def test_the_contributions_of_parts_add_up():
    lines = read(BOARD + "А1 | 1 | 100.4\nА2 | 1 | 100.4\nА3 | 1 | 100.4\nА4 | 1 | 0.4").lines
    assert column(lines, "Элемент | Количество", -1) == ["100,4", "100,4", "100,4", "0,4", "301,6"]


def test_a_measure_for_a_function_quotes_no_element_outside_it():
    book = MEMBERS + "А | 0.001 | 2\nБ | 0.001 | 2\nВ | 0.001 | 2" + STRUCTURE + "У | А; Б | 1\nФ | А; В | | | функция"
    advice = read(book + NEEDS + "То | 800 ч | Ф").text.partition("Рекомендации")[2].partition("Заключение")[0]
    assert "показатель составит" in advice
    assert "«У»" not in advice


def test_one_copy_is_explained_only_where_a_table_may_name_it():
    members = MEMBERS + "А | 0.001 | 2\nБ | 0.001 | 2\nВ | 0.001 | 2" + STRUCTURE
    plain, redundant = (read(members + f"У | А; Б | {needed} | 3" + NEEDS + "Кг | 0.9").text for needed in (2, 1))
    assert "×" not in plain
    assert "Запись вида «1 × У»" in redundant


def test_a_variant_names_a_row_as_it_is_in_that_variant():
    variant = "\n# Варианты\nВариант | Лист | Объект | Графа | Значение\nБез резерва | Комплекс | Г | Требуется | 2"
    assert column(read(PAIR_AND_UNIT + variant).lines, "Вариант | Элемент схемы", 1) == ["Г (группа)", "Г (2 шт.)"]


def test_a_document_that_the_engineer_cites_later_needs_no_sentence_of_its_own():
    listed = PAIR_AND_UNIT + "\n# Документы\nОбозначение\nРД 77\n# Текст\nРаздел | Текст\nЗаключение | "
    assert "В расчете использован документ РД 77" in read(listed + "Прочее").text
    assert read(listed + "Учтен РД 77").text.count("РД 77") == 2, "in the conclusion and in the list"
