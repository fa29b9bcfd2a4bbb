"""The blank workbook, the examples made from it, and the copy that shows errors."""

from dataclasses import replace

import pytest
from books import A1, content, errors, example, figures, opened, refusal, sheets, warnings

from reportgen.assets import example_names
from reportgen.workbook.schema import EVERYDAY_SHEETS, SHEETS, Pairs
from reportgen.workbook.writing.blank import blank_workbook, hint_of
from reportgen.workbook.writing.guide import QUESTIONS
from reportgen.workbook.writing.marked import marked_copy
from tools.examples import all_examples
from tools.make_examples import workbook_of

BAD = A1.replace("УС | 2 | 1", "УС | =2+2 | много").replace("Авария", "=HYPERLINK(1)")


def cells(book):
    return {sheet.title: list(sheet.iter_rows(values_only=True)) for sheet in opened(book)}


def offered(workbook, rule):
    sheet, _, area = rule.formula1.rpartition("!")
    return [cell.value for (cell,) in workbook[sheet.strip("'")][area]] if sheet else area.strip('"').split(",")


def assert_guides(book):
    workbook = opened(book)
    assert workbook.sheetnames == ["Как заполнять", *(sheet.SHEET for sheet in SHEETS)]
    for record in (record for record in SHEETS if not issubclass(record, Pairs)):
        sheet = workbook[record.SHEET]
        in_blank = [column for column in record.columns().values() if column.is_offered]
        columns = [replace(own, name=name) for own in in_blank for name in own.samples or [own.name]]
        for header, column in zip(sheet[1], columns, strict=True):
            (rule,) = [
                rule for rule in sheet.data_validations.dataValidation if f"{header.column_letter}2" in rule.sqref
            ]
            assert (header.value, bool(header.font.b)) == (column.header, column.required)
            assert column.hint in header.comment.text
            assert rule.prompt == hint_of(column)
            assert (rule.type == "list") == bool(column.options or column.names_from or column.name == "Лист")
            assert not column.options or offered(workbook, rule) == column.options
            assert len(rule.formula1 or "") <= 257


def test_every_column_has_its_header_hint_and_check():
    assert_guides(blank_workbook(SHEETS))
    assert all(sheet.freeze_panes for sheet in opened(blank_workbook(SHEETS)).worksheets[1:])


def test_the_blank_survives_libreoffice(libreoffice, tmp_path):
    (tmp_path / "blank.xlsx").write_bytes(blank_workbook(SHEETS))
    (saved,) = libreoffice([tmp_path / "blank.xlsx"], "xlsx")
    assert_guides(saved.read_bytes())
    assert errors(saved.read_bytes()) == [("nothing-to-compute", None, None)]


def test_the_first_sheet_mentions_every_other():
    assert {sheet for _, needed, more in QUESTIONS for sheet in (*needed, *more)} == set(SHEETS)


@pytest.mark.parametrize("present", [SHEETS, EVERYDAY_SHEETS])
def test_untouched_sheets_are_ignored(present):
    workbook = opened(blank_workbook(present))
    for cell, value in {"A2": "А", "H2": 100, "I2": 2}.items():
        workbook["Комплекс"][cell] = value
    assert figures(workbook)["system"]["mtbf"] == pytest.approx(10_000)
    assert warnings(workbook) == []


def test_the_examples_are_what_their_script_writes():
    assert example_names() == sorted(all_examples())
    for name, data in all_examples().items():
        assert cells(example(name)) == cells(workbook_of(data)), "run python -m tools.make_examples"


def test_the_examples_together_use_every_sheet():
    assert set().union(*all_examples().values()) == set(SHEETS)


@pytest.mark.parametrize("ending", [None, "xls", "ods"])
def test_errors_are_shown_in_place(request, tmp_path, ending):
    book = content(BAD)
    if ending:
        (tmp_path / "bad.xlsx").write_bytes(book)
        book = request.getfixturevalue("libreoffice")([tmp_path / "bad.xlsx"], ending)[0].read_bytes()
    copy = marked_copy(book, refusal(book))
    marked = opened(copy)
    listing, devices = marked.worksheets[0], marked["Устройства"]
    assert [cell.hyperlink.location for cell in listing["C"][1:]] == ["'Устройства'!B2", "'Устройства'!C2"]
    assert "«много»" in devices["C2"].comment.text
    assert devices["C2"].fill.fgColor != devices["D2"].fill.fgColor
    assert not [cell for sheet in marked for row in sheet for cell in row if cell.data_type == "f"]

    devices["B2"], devices["C2"] = 2, 1
    assert (figures(marked), warnings(marked)) == (figures(A1), [])


def test_a_users_own_formula_stays_in_the_copy():
    workbook = sheets(A1)
    workbook["Устройства"]["B2"] = "=1+1"
    assert opened(marked_copy(content(workbook), refusal(workbook)))["Устройства"]["B2"].value == "=1+1"


def test_what_is_no_workbook_has_no_copy():
    assert marked_copy(b"text", refusal(b"text")) is None
