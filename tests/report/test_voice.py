"""What a checker would return a report for, over the examples and random workbooks."""

import re
from collections import defaultdict

import pytest
from books import A1, example
from random_books import random_book
from reading import CHECKSUM, read

from reportgen.assets import TEMPLATES, example_names
from reportgen.explanation.sections.views import views_of
from reportgen.formula import Kind, Symbol
from reportgen.formula.line import line_of
from reportgen.formula.numbers import last_place
from reportgen.report.document import Equation, Figure, Table
from reportgen.report.grammar import yes_no
from reportgen.report.symbols import catalogue, declared

METHODS = TEMPLATES.parent / "reportgen"
LOOKALIKES = str.maketrans("АВЕКМНОРСТХаеорсух", "ABEKMHOPCTXaeopcyx")
NOT_THE_ENGINEERS = (
    r"выведен|не задан[аоы]?\b|не указан[аоы]?\b|по умолчанию|ячейк[аеиу]\b|\bкниг[аеиу]\b|\bлист[аеу]? «|reportgen|"
    r"SHA-256|опечатк|не установлен|не заявляется|занижает|\bNone\b|\bnan\b|\binf\b|\de-\d"
)
BEFORE_A_CLAUSE = "(^|Принято, что |»,? |групп |резервом )"
DOCUMENTS = "# Документы\nОбозначение | Наименование\n"


@pytest.fixture(params=[*example_names(), *range(12)])
def report(request):
    return read(example(request.param) if isinstance(request.param, str) else random_book(request.param))


def test_a_symbol_has_one_meaning():
    """Not even a Latin index beside a Cyrillic subscript, or a dot, may be all that tells two symbols apart."""
    meanings = defaultdict(set)
    for symbol in declared():
        meanings[symbol.text.replace(".", "").translate(LOOKALIKES)].add(symbol.meaning)
    assert {name: each for name, each in meanings.items() if len(each) > 1} == {}


def test_a_meaning_has_one_symbol():
    names = defaultdict(set)
    for symbol in declared():
        names[symbol.meaning].add(symbol.name)
    assert {meaning: each for meaning, each in names.items() if len(each) > 1} == {}


def test_templates_name_only_declared_symbols():
    text = "".join(path.read_text("utf-8") for path in TEMPLATES.rglob("*.html"))
    named = re.findall(r'(?:symbol|given)\("([^"]+)"', text) + re.findall(r'"([^\W_]′?_[^"]+)"', text)
    assert set(named) - set(catalogue()) <= {"h", "i", "r", "π_", "f_0,0", "f_", "s_"}, (
        "but for indices and their values"
    )


def test_every_symbol_of_a_report_is_explained_and_declared(report):
    """An estimate is a declared symbol with a star."""
    equations = [block for block in report.blocks if isinstance(block, Equation)]
    nodes = (node for equation in equations for side in equation.sides for node in side.walk())
    for symbol in (node for node in nodes if isinstance(node, Symbol) and node.meaning):
        assert report.document.workings.symbols[symbol.name].meaning == symbol.meaning
        plain = symbol.name.replace("*", "")
        assert (catalogue().get(plain) or catalogue()[plain.rstrip("_")]).meaning in symbol.meaning


def test_the_views_know_the_reports_lines_without_the_templates(report):
    def described(lines):
        return [(number, step.symbol.name, step.subject, step.value) for number, step in lines]

    assert described(views_of(report.calculation).lines.steps) == described(report.document.worked)


def test_a_result_recurs_with_its_own_digits_or_a_line_needs_more(report):
    for _, step in report.document.worked:
        line = line_of(step)
        for symbol, operand in (step.operands or {}).items():
            if hasattr(operand, "printed") and line.substituted:
                own, taken = operand.printed(line.time_unit), line.digits.literal(symbol, operand)
                assert taken == own or (line.extra_digits and last_place(taken) < last_place(own)), step.formula


def test_a_time_that_changes_its_unit_is_converted_in_the_text(report):
    text = report.text
    for _, step in report.document.worked:
        line = line_of(step)
        for symbol, operand in (step.operands or {}).items():
            if symbol.kind is Kind.TIME and getattr(operand, "value", 0) and operand.shown_unit != line.time_unit:
                own, taken = operand.shown_unit.name, line.time_unit.name
                assert re.search(rf"\d {own} = [^;)]+ {taken}|\d {taken} \([^)]+ {own}\)| и т\. д\.", text)


def test_every_citation_is_listed_and_every_reference_cited(report):
    listed = [line.split()[0] for line in report.lines if re.match(r"\[\d+\] ", line)]
    cited = re.findall(r"(?<=.)\[\d+\]", report.text)
    assert listed == list(dict.fromkeys(cited))
    assert "ОСТ 45.65-96" not in report.text or re.search(r"^\[\d+\] ОСТ 45.65-96", report.text, re.MULTILINE)


def test_every_table_and_figure_is_cited_before_it(report):
    text = report.text
    for block in report.blocks:
        if isinstance(block, Table | Figure) and block.label:
            noun, caption = ("таблиц", "Таблица") if isinstance(block, Table) else ("рисун", "Рисунок")
            before = text[: text.index(f"{caption} {block.label.number} — ")]
            assert re.search(rf"{noun}\w+ (\S+ и )?{re.escape(block.label.number)}(?!\d)", before), block.label


def test_the_report_speaks_as_the_engineer(report):
    typed = [report.calculation.book.document.description]
    own = [line for line in report.lines if not any(line.rstrip(".") in text for text in typed)]
    assert [line for line in own if re.search(NOT_THE_ENGINEERS, line.replace("Цифровые ячейки", ""))] == []


def test_sentences_are_well_formed(report):
    assert [line for line in report.lines if re.search(r" [,.;:)]|[,;:][,.;]|\.\.(?!\.)|\( |\[\d+\] \[", line)] == []


def test_each_assumption_is_printed_just_when_it_is_made(report):
    for key, clause in clauses().items():
        if "{" not in clause and key != "part-at-hand":  # which a clause on all spare parts may stand for
            said = re.search(rf"{BEFORE_A_CLAUSE}{re.escape(clause)}[;.]$", report.text, re.MULTILINE)
            assert bool(said) == (key in report.calculation.notes.assumptions), key


def clauses():
    text = "".join(path.read_text("utf-8") for path in (TEMPLATES / "sections").glob("*assumptions.html"))
    found = re.findall(r'assumption\("([\w-]+)"[^)]*\) -?%}(.*?){%-? endcall', text, re.DOTALL)
    return {key: " ".join(clause.split()) for key, clause in found}


def test_every_assumption_has_a_sentence(report):
    assert set(report.calculation.notes.assumptions) <= set(clauses())


def test_no_sentence_waits_for_an_assumption_that_nothing_makes():
    source = "".join(path.read_text("utf-8") for path in METHODS.rglob("*.py"))
    assert [key for key in clauses() if f'"{key}"' not in source] == []


def test_sentences_follow_their_facts(report):
    found, text = report.calculation, report.text
    devices, tasks = found.model.devices, found.tasks
    facts = {
        "При неполном контроле": any(device.search is not None for device in devices),
        "поэтому принят точный план": any(plan.falls_short for plan in found.fleet),
        "Норматив дает заданную обеспеченность": any(not plan.falls_short for plan in found.fleet),
        "исленным обращением": any(task.chance.points for task in tasks),
        "лежит между двумя границами": any(task.bounds for task in tasks) and "Слагаемые этой" not in text,
        "берется наименьшее время": any(part.has_repeated_checks for part in found.model.parts),
        "При логнормальном законе": bool(found.statistics and found.statistics.count > 1),
    }
    assert {sentence: sentence in text for sentence in facts} == facts


def test_inputs_are_echoed_as_typed_and_then_converted():
    text = read(A1.replace("УС | 2 | 1 | 1 | 10", "УС | 120 с | 1 | 1 | 0,25 ч")).text
    assert "время замены блока tзам = 120 с;" in text
    assert "(0,25 ч = 15 мин)" in text
    assert "(120 с = 2 мин)" in text
    assert "БЛ2 | 5 | 80" in text


@pytest.mark.parametrize(("time_unit", "rate_unit"), [("с", "FIT"), ("ч", "1/год"), ("мин", "10⁻⁶ 1/ч")])
def test_every_number_that_was_typed_stands_in_the_report(time_unit, rate_unit):
    for seed in (1, 5):
        book = random_book(seed, time_unit, rate_unit)
        typed = re.findall(r"\|([\d.]+)(?=\||$)", book[: book.index("# Параметры")], re.MULTILINE)
        text = re.sub(r"(?<=\d) (?=\d{3})", "", read(book).text).translate(
            str.maketrans(",−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", ".--0123456789")
        )
        shown = {float(each) for each in re.findall(r"\d+(?:\.\d+)?(?:e-?\d+)?", text.replace("·10", "e"))}
        shown |= {float(each) for each in re.findall(r"\d+(?:\.\d+)?", text)}
        assert {number for number in map(float, typed) if number > 4 or number % 1} - shown == set()


def test_years_agree_with_their_number():
    fleet = "# ЗИП-Г\nПозиция | Количество | λ, FIT | Первый год | Срок эксплуатации, лет\nБ | 50 | 900 | 2030 | 8\n"
    assert "срок эксплуатации в годах — 8" in read(fleet).text
    for years, spelt in (("2", "2 года"), ("5", "5 лет"), ("0.5", "0,5 года")):
        assert spelt in read(A1 + f"# Параметры\nПараметр | Значение\nАдминистративная задержка, год | {years}").text


def test_rates_are_echoed_as_typed_even_as_a_time_between_failures():
    blocks = "# Устройства\nУстройство | tзам, мин | T, мин\nУ | 2 | 1\n# Блоки\nБлок | {}\nА | {}\nБ | {}"
    in_fits = read(blocks.format("Интенсивность отказов, FIT", 500, 2000)).text
    assert "λi, FIT\nА | 500\n" in in_fits
    assert "500 FIT = 0,5·10−6 1/ч" in in_fits
    as_times = read(blocks.format("Наработка на отказ, тыс. ч", 50, 200)).text
    assert "Средняя наработка на отказ, тыс. ч\nА | 50\n" in as_times
    assert "1/(50 тыс. ч) = 20·10−6 1/ч" in as_times
    assert "А | 500 FIT\nБ | 0,1 1/год" in read(blocks.format("Интенсивность отказов", "500 FIT", "0,1 1/год")).text


def test_the_engineers_documents_are_cited_where_named_and_else_together():
    book = A1.replace("отказов, %\n", "отказов, % | Источник данных\n").replace("| 100", "| 100 | ТУ 12, п. 3")
    documents = DOCUMENTS + "РД 7 | Руководство\nТУ 12 | Блоки. Технические условия\nТУ 1 | Прочее\nОСТ 45.65-96\n"
    report = read(book + documents)
    place = {line.split("] ")[1].split(" Б")[0]: line.split()[0] for line in report.lines if line.startswith("[")}
    assert f"ТУ 12 {place['ТУ 12']}, п. 3" in report.text
    assert f"РД 7 {place['РД 7 Руководство.']}" in report.text
    assert len(place) == 4
    assert any(name.startswith("ОСТ 45.65-96 Методика расчета") for name in place)


@pytest.mark.parametrize("asked", [False, True])
def test_the_checksum_is_printed_only_when_asked_for(asked):
    report = read(A1 + "# Документ\nПараметр | Значение\nКонтрольная сумма | " + yes_no(asked))
    assert (CHECKSUM in report.text) == asked
    assert CHECKSUM in report.notes


def test_the_notes_name_just_the_derived_formulas(report):
    stated = report.document.workings.stated
    line = next((line for line in report.notes.splitlines() if line.startswith("- Выведены")), "")
    assert re.findall(r"\((.+?)\)", line) == [label.number for formula, label in stated.items() if formula.derived]
    assert all(str(warning) in report.notes for warning in report.calculation.notes.warnings)


def test_the_notes_hold_the_defaults_and_only_the_misprints_that_matter():
    notes = read(A1).notes
    assert "Лист «Индикаторы», «Количество»: 1." in notes
    assert "пример А1" in notes
    assert not re.search("пример А2|Жаднов|групповом ЗИП", notes)
    assert "21 и 18 вместо 22 и 20" in read(example("group-kit")).notes
