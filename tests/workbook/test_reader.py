"""Whole sheets as people lay them out: the same result as the clean workbook, or an error at the cell."""

import json
import random
from dataclasses import replace
from datetime import date
from itertools import pairwise

import pytest
from books import A1, content, errors, example, figures, opened, refusal, results, sheets, warnings
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from reportgen import WorkbookError
from reportgen.calculation.notes import Notes
from reportgen.workbook.reader import read_book
from reportgen.workbook.schema import GUIDE_SHEET


def tables_of(name):
    workbook = opened(example(name))
    return {sheet.title: list(map(list, sheet.values)) for sheet in workbook if sheet.title != GUIDE_SHEET}


PRINTED_AS_TYPED = ("Текст", "Режимы работы", "Согласование", "Изменения")
"""On these sheets a row such as «Итого» is the engineer's text, and a picture needs its cell."""
FULL = {title: rows for title, rows in tables_of("full-document").items() if title not in PRINTED_AS_TYPED}


def workbook_of(tables):
    workbook = Workbook()
    for title, rows in tables.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return workbook


def book_of(tables):
    notes = Notes()
    return read_book(content(workbook_of(tables)), "", notes), list(notes.warnings)


def two_row_header(rows):
    halves = [header.partition(", ") for header in rows[0]]
    return [[name for name, _, _ in halves], [unit or None for _, _, unit in halves], *rows[1:]]


def ditto_owners(rows):
    if rows[0][0] not in ("Устройство", "Составная часть"):
        return rows
    return [
        rows[0],
        *([row[0] if row[0] != above[0] else "то же", *row[1:]] for above, row in pairwise(rows)),
    ]


def retyped(change):
    return lambda rows: [rows[0], *([change(cell) for cell in row] for row in rows[1:])]


HABITS = {
    "title and margins": lambda rows: [["Таблица 3 — Исходные данные"], [], *([None, *row] for row in rows)],
    "blank rows": lambda rows: [each for row in rows for each in (row, [])],
    "columns reversed": lambda rows: [row[::-1] for row in rows],
    "two-row header": two_row_header,
    "units repeated": lambda rows: [rows[0], two_row_header(rows)[1], *rows[1:]],
    "numbered columns": lambda rows: [rows[0], list(range(1, len(rows[0]) + 1)), *rows[1:]],
    "numbered rows": lambda rows: [
        ["№ п/п", *rows[0]],
        *([number, *row] for number, row in enumerate(rows[1:], 1)),
    ],
    "total row": lambda rows: [*rows, ["Итого", None, 12]],
    "total row of an export": lambda rows: [*rows, ["Total", None, 12]],
    "ditto": ditto_owners,
    "shouted header": lambda rows: [[f" {header.upper()}\n" for header in rows[0]], *rows[1:]],
    "dashes": retyped(lambda cell: "—" if cell is None else cell),
    "numbers as text": retyped(lambda cell: str(cell).replace(".", ",") if isinstance(cell, int | float) else cell),
    "stray spaces": retyped(lambda cell: f" {cell}\u00a0" if isinstance(cell, str) else cell),
}


@pytest.fixture(scope="module")
def clean():
    return book_of(FULL)


@pytest.mark.parametrize("habit", HABITS)
def test_each_sheet_in_turn_reads_the_same(clean, habit):
    for title, rows in FULL.items():
        assert book_of(FULL | {title: HABITS[habit](rows)}) == clean, title


@pytest.mark.parametrize("name", ["transmission-line", "module"])
def test_the_sheets_that_the_full_example_lacks_read_the_same(name):
    def meaning(tables):
        book, _ = book_of(tables)
        components = [replace(row, factors={a.lower(): b for a, b in row.factors}) for row in book.components]
        return replace(book, components=components, variants=[variant.book.members for variant in book.variants])

    tables = {title: rows for title, rows in tables_of(name).items() if rows[1:]}
    clean = meaning(tables)
    for habit, change in HABITS.items():
        changed = {title: change(rows) for title, rows in tables.items() if title not in FULL}
        assert changed
        assert meaning(tables | changed) == clean, habit


def test_merged_owners_are_read_and_a_merged_quantity_is_refused():
    workbook = opened(example("rack"))
    workbook["Блоки"].merge_cells("A2:A6")
    assert figures(workbook) == figures(example("rack"))
    workbook["Блоки"].merge_cells("D2:D3")
    assert errors(workbook) == [("merged-value", "Блоки", "D2")]


def test_a_superscript_is_a_power_and_not_more_digits():
    workbook = sheets("# Комплекс\nУстройство | Наработка на отказ, ч | Тв, ч\nА | | 1")
    workbook["Комплекс"]["B2"] = CellRichText("10", TextBlock(InlineFont(vertAlign="superscript"), "5"))
    assert results(workbook)["system"]["mtbf"] == pytest.approx(1e5)


def test_all_errors_come_at_once_each_at_its_cell():
    workbook = sheets(A1 + "# Комплекс\nУстройство\nУC-2")
    workbook["Устройства"]["B2"] = date(2026, 5, 2)
    workbook["Устройства"]["C2"] = "=1+1"
    workbook["Блоки"]["B2"] = "#DIV/0!"
    workbook["Блоки"]["A3"] = "бл1"
    assert set(errors(workbook)) == {
        ("not-a-number", "Устройства", "B2"),
        ("uncalculated-formula", "Устройства", "C2"),
        ("error-value", "Блоки", "B2"),
        ("duplicate-key", "Блоки", "A3"),
        ("unknown-name", "Комплекс", "A2"),
    }
    assert "Возможно, имелось в виду «УС»" in str(refusal(workbook))


def test_fractions_under_a_per_cent_header_are_refused():
    assert {code for code, _, _ in errors(A1.replace("| 100", "| 1").replace("| 80", "| 0.8"))} == {"ambiguous"}


def test_two_columns_with_one_meaning_are_refused():
    assert ("duplicate-column", "Блоки", "C1") in errors(A1.replace("Доля обнаруживаемых отказов, %", "Кол-во"))


def test_nothing_vanishes_silently():
    workbook = sheets(A1.replace("Блок | Количество", "Блок | Колличество") + "# Опирации\nЭтап\nх")
    workbook["Блоки"].row_dimensions[3].hidden = True
    workbook["Устройства"]["B2"] = "3 сут"
    assert set(warnings(workbook)) == {
        ("unknown-column", "Блоки", "B1"), ("unknown-sheet", "Опирации", None), ("hidden", "Блоки", "A3"),
        ("implausible", "Устройства", "B2"),
    }  # fmt: skip


def test_text_that_may_mean_thousands_is_pointed_out():
    assert warnings(A1.replace("| 1 | 10", "| 1 | 1,500", 1)) == [("implausible", "Устройства", "E2")]


BLOCKS = "# Устройства\nУстройство | tзам, мин | T, мин | tот, мин\nУ | 2 | 1 | 10\n# Блоки\n"
TWO_BLOCKS = BLOCKS + "Блок | Количество | λ, 10⁻⁶ 1/ч\nБ1 | 1 | 10\nБ2 | 1 | 20\n"
MEMBER = "# Комплекс\nУстройство | {} | Тв, ч\n | {} |\nА | 0.5 | 1"


def rate_of(book):
    return results(book)["system"]["failure_rate"]


def doubts(book):
    return [cell for code, _, cell in warnings(book) if code == "unused"]


@pytest.mark.parametrize(
    "label", ["Всего, шт.", "Всего блоков", "Суммарно", "У Итог", "Подытог", "И Т О Г О", "В целом"]
)
def test_a_total_is_no_block(label):
    assert rate_of(f"{TWO_BLOCKS}{label} | 2 | 30") == pytest.approx(30e-6)


def test_a_row_that_only_looks_like_a_total_counts_and_is_pointed_out():
    assert (rate_of(TWO_BLOCKS + "Б3 | 2 | 30"), doubts(TWO_BLOCKS + "Б3 | 2 | 30")) == (pytest.approx(90e-6), ["A4"])


def test_column_numbers_with_a_gap_and_a_signature_are_no_blocks():
    book = TWO_BLOCKS.replace("Б1", "1 | 2 | 4\nБ1") + "Составил ________"
    assert (rate_of(book), doubts(book)) == (pytest.approx(30e-6), ["A2"])


@pytest.mark.parametrize(
    "rows", ["№ | Тв, ч\n1 | 2\n2 | 5\n3 | 8", "Тв, ч | Примечание\n2 | всего за одну смену\n5\n8"]
)
def test_no_record_is_taken_for_something_else(rows):
    assert results(f"# Статистика\n{rows}")["statistics"]["mttr"] == 5


@pytest.mark.parametrize(
    ("upper", "lower"), [("Интенсивность отказов ×10⁻⁶", "λ, 1/ч"), ("λ·10⁶", "1/ч"), ("λ·10⁶", "")]
)
def test_a_multiplier_in_the_upper_row_is_kept(upper, lower):
    assert rate_of(MEMBER.format(upper, lower)) == pytest.approx(5e-7)


@pytest.mark.parametrize(
    ("upper", "lower"), [("λ, FIT", "λ, 1/ч"), ("λ, 10⁻⁶ 1/ч", "1/ч"), ("Надежность ×10⁻⁶", "λ, 1/ч")]
)
def test_two_rows_of_a_header_may_not_disagree(upper, lower):
    assert errors(MEMBER.format(upper, lower)) == [("bad-unit", "Комплекс", "B2")]


def test_a_group_heading_says_whose_columns_they_are():
    book = """# Устройства
    Устройство | tзам, ч | T, ч | λ1, 1/ч | Покупная часть | Покупная часть
    | | | | Интенсивность отказов, 1/ч | Время восстановления, ч
    У | 1 | 1 | 0.001 | 0.003 | 6"""
    assert results(book)["devices"]["У"]["mttr"] == pytest.approx((2 + 3 * 6) / 4)


def test_the_standards_indexed_symbols_and_a_column_of_totals():
    book = BLOCKS + "Блок | ni | λi, FIT | λiо, FIT | n·λ, FIT\nБ1 | 1 | 10 | 10 | 10\nБ2 | 5 | 1 | 0.5 | 5"
    assert results(book)["devices"]["У"]["detection_probability"] == pytest.approx(12.5 / 15)
    assert warnings(book) == [("omitted", "Устройства", "A2")]


@pytest.mark.parametrize("run", ["Б-1…Б-3", "Б-1 – Б-3", "Б-3...Б-1"])
def test_a_run_of_blocks_goes_by_their_numbers(run):
    book = f"{BLOCKS}Блок\nБ-1\nБ-3\nБ-2\n# Словарь\nПризнак | Подозреваемые блоки\nП | {run}"
    assert results(book)["devices"]["У"]["diagnostic_resolution"] == 3


def test_a_parameter_without_the_header_is_not_lost():
    assert errors(A1 + "# Параметры\nАдминистративная задержка | 2 ч") == [("no-header", "Параметры", "A1")]


ODD = [
    None,
    0,
    1,
    -1,
    0.5,
    2,
    1e-19,
    1e-9,
    999_999,
    1e11,
    1e300,
    "",
    "—",
    "то же",
    "Итого",
    "5 мин",
    "1e999",
    "nan",
    "50 %",
    True,
    "МП-30",
    date(2026, 1, 1),
]


@settings(max_examples=60)
@given(
    st.integers(),
    st.lists(
        st.sampled_from(ODD) | st.floats(0, 1e6) | st.text("0123456789,.:-%еч /·^⁻⁶<{я", max_size=8),
        min_size=1,
        max_size=2,
    ),
)
def test_random_cells_give_a_result_or_a_diagnostic(seed, values):
    dice, tables = random.Random(seed), {title: [row[:] for row in rows] for title, rows in FULL.items()}
    for value in values:
        row = dice.choice(dice.choice(list(tables.values())))
        row[dice.randrange(len(row))] = value
    try:
        assert json.dumps(results(workbook_of(tables)), allow_nan=False)
    except WorkbookError as error:
        assert all(problem.sheet or problem.code == "model-limit" for problem in error.errors)
