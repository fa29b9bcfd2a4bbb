"""The remarks that a checker of design documents makes, each tried by its kind."""

import re

import pytest
from books import A1, example
from reading import read

MEMBERS = "# Комплекс\nУстройство | λ, 1/ч | Тв, ч | Количество | Требуется\n"
ONE = MEMBERS + "А | 0.0001 | 1"
KIT = "\n# ЗИП\nПозиция | Стратегия | Период пополнения, ч | Запас\n"
NEEDS = "\n# Требования\nПоказатель | Значение | Объект\n"
AS_DOCUMENT = "\n# Документ\nПараметр | Значение\nОформление | документ"


@pytest.mark.parametrize(
    ("stock", "need", "answer"),
    [
        (9, "Кг | 0.999", "Комплект ЗИП достаточен"),
        (0, "Кг | 0.999", "Комплект ЗИП недостаточен: из-за ожидания запасных частей не выполнено требование"),
        (0, "Коэффициент готовности ЗИП | 0.99", "Комплект ЗИП недостаточен"),
        (0, "Кг | 0.99999", "Увеличение комплекта ЗИП выводов о выполнении требований не меняет"),
        (0, "Тв | 2 ч", "Требования, которые зависят от комплекта ЗИП, не заданы"),
    ],
)
def test_the_conclusion_says_whether_the_kit_is_enough(stock, need, answer):
    """With spares at hand Кг is 1/(1 + 0,0001·1) = 0,9999."""
    text = read(ONE + KIT + f"А | периодическое | 4000 | {stock}" + NEEDS + need).text
    assert answer in text.rpartition("Заключение")[2]


def test_a_document_states_its_method_and_an_appendix_does_not():
    text = read(A1 + AS_DOCUMENT).text
    method = text[text.index("3 Методика расчета") : text.index("4 Среднее время восстановления")]
    assert "по ГОСТ Р 27.102-2021 [1]" in method
    assert "устройств — по ОСТ 45.65-96" in method
    assert not re.search("ЗИП|резервированных|экспоненциальному", method)
    assert "Методика расчета\n" not in read(A1).text


def test_a_standard_that_the_engineer_lists_too_is_listed_once():
    lines = read(A1 + AS_DOCUMENT + "\n# Документы\nОбозначение\nГОСТ Р 27.102-2021").lines
    assert sum(bool(re.match(r"\[\d\] ГОСТ Р 27.102", line)) for line in lines) == 1


def test_each_group_has_a_crew_of_its_own():
    pair = "\n{} | 0.0001 | 1 | 2 | 1"
    assert "для группы «Г» выделена одна ремонтная бригада" in read(ONE + pair.format("Г")).text
    two = read(ONE + pair.format("Г") + pair.format("Д")).text
    assert "для групп «Г» и «Д» выделено по одной ремонтной бригаде" in two


def test_spares_are_not_all_at_hand_beside_a_typed_wait():
    parts = (
        "# Составные части\nСоставная часть | Способ восстановления | λ, FIT | Время замены, мин | Задержка ЗИП, ч\n"
    )
    book = parts + "А | замена | 900 | 10 | 4\nБ | замена | 900 | 10\nВ | замена | 900 | 10"
    for each in (book, book + KIT + "Б | непрерывное | 400 | 1"):
        (clause,) = [line for line in read(each).lines if "в наличии" in line and line[0].islower()]
        assert re.search("не задана задержка|не имеющие заданной задержки", clause)


def test_gamma_is_in_per_cent_and_a_quoted_requirement_keeps_it():
    needs = "Гамма-процентный ресурс | 5 лет при γ = 95 %\nГамма-процентная наработка | 500 ч при γ = 0,9"
    lines = read(ONE + NEEDS + needs).lines
    assert any(line.startswith("Гамма-процентный ресурс при γ = 95 % | не менее 5 лет") for line in lines)
    assert any(line.startswith("Гамма-процентная наработка при γ = 90 % | не менее 500 ч") for line in lines)


def test_the_inputs_of_one_row_are_a_list():
    assert "Устройство «УС»:\nвремя замены блока tзам = 2 мин;\nвремя проверки" in read(A1).text


def test_the_notes_ask_for_the_source_of_the_rates():
    with_source = "# Комплекс\nУстройство | λ, 1/ч | Тв, ч | Источник данных\nА | 0.0001 | 1 | ТУ 5"
    assert ["не назван источник" in read(book).notes for book in (ONE, with_source, A1)] == [True, False, False]


def test_a_task_that_passes_prints_no_lower_bound_that_misses_its_limit():
    lines = read(example("full-document")).lines
    assert not any("нижняя граница вероятности выполнения" in line for line in lines)
    start = lines.index("Потеря времени, ч | Вероятность")
    *terms, total = (float(line.split(" | ")[1].replace(",", ".")) for line in lines[start + 1 : start + 7])
    assert sum(terms) == pytest.approx(total, abs=1e-12)
