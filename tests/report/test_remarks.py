"""The remarks that a checker of design documents makes, each tried by its kind."""

import re
import subprocess
import sys
from itertools import takewhile

import pytest
from books import A1, example, results
from reading import read
from scipy.stats import poisson

from reportgen.assets import EXAMPLES
from reportgen.model.queue import phases, queue_law
from reportgen.model.supply import Supply
from reportgen.terms import Strategy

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
        (0, "Кг | 0.99999", "Невыполнение требований вызвано не комплектом ЗИП"),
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
    assert "устройств рассчитано по ОСТ 45.65-96" in method
    assert not re.search("ЗИП|езервированн|экспоненциальному", method)
    assert "Методика расчета\n" not in read(A1).text


def test_a_standard_that_the_engineer_lists_too_is_listed_once():
    lines = read(A1 + AS_DOCUMENT + "\n# Документы\nОбозначение\nГОСТ Р 27.102-2021").lines
    assert sum(bool(re.match(r"\[\d\] ГОСТ Р 27.102", line)) for line in lines) == 1


def test_each_group_has_a_crew_of_its_own():
    pair = "\n{} | 0.0001 | 1 | 2 | 1"
    assert "для группы «Г» отказавшие устройства восстанавливают по одному;" in read(ONE + pair.format("Г")).text
    two = read(ONE + pair.format("Г") + pair.format("Д")).text
    assert "для всех групп отказавшие устройства восстанавливают по одному, не ожидая окончания ремонта в других" in two


def test_spares_are_not_all_at_hand_beside_a_typed_wait():
    parts = (
        "# Составные части\nСоставная часть | Способ восстановления | λ, FIT | Время замены, мин | Задержка ЗИП, ч\n"
    )
    book = parts + "А | замена | 900 | 10 | 4\nБ | замена | 900 | 10\nВ | замена | 900 | 10"
    clauses = [
        [line[:-1] for line in read(each).lines if "в наличии" in line and line[0].islower()]
        for each in (book, book + KIT + "Б | непрерывное | 400 | 1")
    ]
    assert clauses == [
        ["запасные части, для которых не задана задержка ЗИП, всегда есть в наличии"],
        ["для части «В» запасные части хранят вне комплекта ЗИП, и они всегда есть в наличии"],
    ]


def test_gamma_is_in_per_cent_and_a_quoted_requirement_keeps_it():
    needs = "Гамма-процентный ресурс | 5 лет при γ = 95 %\nГамма-процентная наработка | 500 ч при γ = 0,9"
    lines = read(ONE + NEEDS + needs).lines
    assert any(line.startswith("Гамма-процентный ресурс при γ = 95 % | не менее 5 лет") for line in lines)
    assert any(line.startswith("Гамма-процентная наработка до отказа при γ = 90 % | не менее 500 ч") for line in lines)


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


def _number(text):
    return float(text.translate(str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹,−", "-0123456789.-")).replace("·10", "e"))


def _table(lines, header):
    start = next(at for at, line in enumerate(lines) if line.startswith(header))
    rows = takewhile(lambda line: " | " in line, lines[start:])
    return [row.split(" | ") for row in rows][1:]


@pytest.mark.parametrize("refill", ["периодическое | 4000 | 1", "непрерывное | 2000 | 1"])
def test_the_chances_of_missing_units_add_up_from_the_printed_queue(refill):
    lines = read(MEMBERS + "Г | 0.0001 | 1 | 2 | 1" + KIT + "Г | " + refill).lines
    queue = [list(map(_number, row)) for row in _table(lines, "i | ")]
    for missing, chance, *_ in _table(lines, "h | ")[1:3]:
        assert sum(row[1] * row[1 + int(missing)] for row in queue) == pytest.approx(_number(chance), rel=0.01)


@pytest.mark.parametrize("strategy", list(Strategy))
def test_the_printed_law_of_the_queue_is_the_models(strategy):
    """Each formula of the report, written out here with its sums cut short."""
    a, n, m, ratio = 0.8, 3, 1, 0.05
    supply = Supply(a, strategy, emergency_ratio=ratio, level=m)
    law = queue_law(supply, n, 24)
    mean = law[0] if len(law) == 1 else phases(24)[1] @ law
    deliveries = sum(poisson.sf(x * (n + 1) - 1, a) for x in range(1, 9))
    for b in (1, 2, 3):
        printed = {
            Strategy.PERIODIC: poisson.sf(n + b, a) / a,
            Strategy.CONTINUOUS: poisson.pmf(n + b, a),
            Strategy.EMERGENCY: deliveries / a * poisson.sf(b - 1, a * ratio),
            Strategy.LEVEL: (a / (1 + a)) ** (m + 1 + b) / (n - m) * (1 - mean[b + 1 :].sum()),
        }
        assert printed[strategy] == pytest.approx(mean[b], rel=1e-6)


def test_a_variant_gives_the_figures_that_its_result_follows_from():
    variant = "\n# Варианты\nВариант | Лист | Объект | Графа | Значение\nБыстрее | Комплекс | А | Тв | 30 мин"
    lines = read(ONE + "\nБ | 0.0002 | 2" + variant).lines
    assert _table(lines, "Вариант | Элемент схемы") == [
        ["Основной", "А", "100", "1,000", "1,000"],
        ["Быстрее", "А", "100", "0,500", "0,500"],
    ]


def test_a_required_time_to_restore_a_node_is_worked():
    node = "\nБ | 0.0003 | 3\nВ | 0.0001 | 9\n# Структура\nУзел | Состав\nУ | А; Б" + NEEDS + "Тв | 3 ч | У"
    worked = read(ONE + node).text.partition("Заключение")[0]
    assert re.search(r"Для узла «У».* получаем\n.* = 2,50 ч\.", worked)


def test_yearly_downtime_explains_its_year_and_leaves_maintenance_out():
    worked, _, conclusion = read(ONE + NEEDS + "Простой за год | 1 ч").text.partition("Заключение")
    assert "года с учетом високосных лет равна 8766 ч" in worked
    assert all("ез учета планового технического обслуживания" in each for each in (worked, conclusion))


def test_the_time_to_failure_of_a_group_in_a_series_checks_on_a_calculator():
    """1/(2λ + Λ) + 2λ/(2λ + Λ)/(λ + Λ) with λ = Λ = 10⁻⁴ 1/ч is 6667 ч."""
    book = "# Комплекс\nУстройство | λ, 1/ч | Количество | Требуется\nГ | 0.0001 | 2 | 1\nА | 0.0001"
    (step,) = [each for each in results(book)["steps"] if each["symbol"] == "Tср"]
    assert (step["printed"], round(eval(step["substituted"]))) == ("6667", 6667)


COPIES = ONE + "\nБ | 0.0001 | 2\n# Структура\nУзел | Состав | Количество | β, %\nШкаф | А; Б | {}"


def test_copies_are_in_the_criterion_the_data_and_the_requirements():
    text = read(COPIES.format("30") + NEEDS + "То | 100 ч | 1 × Шкаф").text
    assert "Отказом изделия считается отказ любого экземпляра узла «Шкаф»." in text
    assert "Шкаф | А; Б | все | 30" in text
    assert "Средняя наработка на отказ для одного экземпляра узла «Шкаф» | не менее 100 ч | 5000 ч" in text
    assert "ветви узлов" not in text


def test_a_common_cause_is_in_the_data_and_failures_are_not_called_independent():
    text = read(COPIES.format("2 из 3 | 5")).text
    assert "Для узла «Шкаф» принято: доля отказов по общей причине β = 5 %." in text
    assert "отказы, кроме отказов по общей причине, независимы" in text
    assert "= Qнез+Qоп." in text


def test_calculating_loads_no_templates():
    script = "import sys, reportgen; reportgen.calculate(sys.argv[1]); assert 'jinja2' not in sys.modules"
    subprocess.run([sys.executable, "-c", script, EXAMPLES / "full-document.xlsx"], check=True)


def test_a_bound_that_misses_its_limit_is_followed_by_the_other_bound():
    lines = read(example("group-and-kit")).lines
    (worked,) = (line.rpartition("= ")[2].rstrip(".") for line in lines if re.match(r"Kг = \d", line))
    (row,) = (line.split(" | ") for line in lines if line.startswith("Коэффициент готовности | "))
    (best,) = (line.rpartition(" ")[2].rstrip(".") for line in lines if "самая благоприятная оценка" in line)
    assert row[3] == "не выполнено"
    assert row[2] == f"не менее {worked}"
    assert _number(worked) <= _number(best) < 0.999


def test_a_required_time_that_is_simply_an_input_is_said_to_be_one():
    book = """
    # Комплекс
    Устройство | Количество | λ, 1/ч | Тв, ч
    А | 1 | 1e-5 | 0.5
    Б | 1+1 | 1e-5 | 2
    # Требования
    Показатель | Значение | Объект
    Тв | 1 ч | А
    Тв | 3 ч | Б
    """
    assert [name for name in "АБ" if f"«{name}» задано в исходных данных" in read(book).text] == ["А"]
