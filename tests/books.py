"""Workbooks for tests, written as text: «# Sheet», then rows with cells between bars."""

import io
import math
import re

import pytest
from openpyxl import Workbook, load_workbook

from reportgen import WorkbookError
from reportgen.assets import EXAMPLES
from reportgen.calculation.notes import Notes
from reportgen.calculation.outcome import outcome_of
from reportgen.pipeline import calculation_of, results_for
from reportgen.workbook.reader import read_book

FIGURES = (
    "devices",
    "parts",
    "groups",
    "system",
    "spares",
    "fleet_spares",
    "tasks",
    "statistics",
    "requirements",
)

A1 = """
# Устройства
Устройство | Время замены, мин | Время проверки, мин | Время определения признака, мин | Время отыскания в тракте, мин
УС | 2 | 1 | 1 | 10
# Блоки
Блок | Количество | Доля обнаруживаемых отказов, %
БЛ1 | 1 | 100
БЛ2 | 5 | 80
# Индикаторы
Индикатор | Время оценки, мин
Авария | 1
"""


def sheets(text):
    """An openpyxl workbook. A cell that looks like a Python number is one; an apostrophe keeps it text."""
    workbook = Workbook()
    workbook.remove(workbook.active)
    for line in text.strip().splitlines():
        if line.strip().startswith("# "):
            sheet, row = workbook.create_sheet(line.strip()[2:]), 0
            continue
        row += 1
        for column, typed in enumerate(map(str.strip, line.split("|")), 1):
            if re.fullmatch(r"-?\d+(\.\d+)?(e[+-]?\d+)?", typed):
                sheet.cell(row, column, float(typed))
            elif typed:
                sheet.cell(row, column, typed.removeprefix("'")).data_type = "s"
    return workbook


def content(book):
    """The bytes of a workbook given as text, as an openpyxl workbook, or as bytes."""
    if isinstance(book, bytes):
        return book
    output = io.BytesIO()
    (sheets(book) if isinstance(book, str) else book).save(output)
    return output.getvalue()


def example(name):
    return (EXAMPLES / f"{name}.xlsx").read_bytes()


def opened(book):
    return load_workbook(io.BytesIO(content(book)))


def results(book):
    return results_for(content(book), "Изделие")


def calculation(book):
    return calculation_of(content(book), "Изделие")


def outcome(book):
    """The model and the verdicts, without the cost of working a report."""
    notes = Notes()
    return outcome_of(read_book(content(book), "Изделие", notes), notes)


def figures(book):
    found = results(book)
    return {key: found[key] for key in FIGURES}


def refusal(book):
    with pytest.raises(WorkbookError) as raised:
        calculation(book)
    return raised.value


def errors(book):
    return [(error.code, error.sheet, error.cell) for error in refusal(book).errors]


def warnings(book):
    return [(warning.code, warning.sheet, warning.cell) for warning in calculation(book).notes.warnings]


def checks_on_a_calculator(step):
    """Whether a line's arithmetic gives its printed result to one unit of the last digit."""
    value = eval(step["substituted"], {"__builtins__": {}, "sqrt": math.sqrt, "exp": math.exp, "log": math.log})
    mantissa, _, power = step["printed"].partition("e")
    last_digit = 10.0 ** (int(power or 0) - len(mantissa.partition(".")[2]))
    return abs(value - float(step["printed"])) <= last_digit
