"""The title page with its approvals, the change sheet, and the marks of changes in the title blocks."""

import re

import pdfplumber
import pytest
from books import A1, content, errors, warnings
from printed import MM, printed
from worded import fields_of, find, name_of, squeezed, value, worded

from reportgen.pipeline import report_for
from reportgen.report.title_page import in_capitals

DOCUMENT = """
# Документ
Параметр | Значение
Наименование изделия | Подстанция 110/10 кВ
Обозначение документа | АБВГ.1 РР
Оформление | документ
Должность утверждающего | Главный конструктор
"""
CHANGES = "# Изменения\nИзм. | № извещения | Дата | Измененных | Замененных | Новых | Аннулированных | Фамилия\n"
TWO_CHANGES = (
    DOCUMENT + A1 + CHANGES + "2 | АБВГ.9-27 | 03.02.2027 | | 4 | 5 | 9 | Фамилия\n1 | АБВГ.15-26 | 22.12.26 | | 2, 4"
)
MARKS = {2: "1Зам.АБВГ.15-2622.12.26", 4: "2Зам.АБВГ.9-27Фамилия03.02.27", 5: "2Нов.АБВГ.9-27Фамилия03.02.27"}


def approvals(count):
    rows = (f"Начальник отдела {n} | Заказчик {n} с длинным названием | Фамилия{n}" for n in range(count))
    return DOCUMENT + A1 + "# Согласование\nДолжность | Организация | Фамилия\n" + "\n".join(rows)


def box_of_mark(sheet):
    return (20, 257, 85, 262) if sheet == 2 else (20, 282, 85, 287)


@pytest.mark.parametrize("count", [1, 4, 10])
def test_each_approval_has_its_block_and_no_text_covers_another(count):
    title, lines = printed(approvals(count)).sheets[0], worded(approvals(count)).lines
    for text in (title.text_in(20, 5, 205, 292), squeezed("".join(lines[: lines.index("АБВГ.1 РР") + 4 * count]))):
        assert text.count("СОГЛАСОВАНО") == count
        assert all(f"отдела{n}Заказчик{n}сдлиннымназванием" in text and f"Фамилия{n}" in text for n in range(count))
        assert "УТВЕРЖДАЮГлавныйконструктор" in text and "ПОДСТАНЦИЯ110/10кВ" in text
    middles = [((x0 + x1) / 2, (y0 + y1) / 2) for text, x0, y0, x1, y1, _ in title.letters if text.isalnum()]
    for _, x0, y0, x1, y1, _ in title.letters:
        assert sum(x0 < x < x1 and y0 < y < y1 for x, y in middles) <= 1


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("Ячейка 10 кВ", "ЯЧЕЙКА 10 кВ"),
        ("Инвертор 5 кВт на 50 Гц", "ИНВЕРТОР 5 кВт НА 50 Гц"),
        ("Линия 20 км с 2 усилителями", "ЛИНИЯ 20 км С 2 УСИЛИТЕЛЯМИ"),
        ("Стойка 2 с питанием", "СТОЙКА 2 С ПИТАНИЕМ"),
        ("Шлюз VoIP 100 Мбит/с", "ШЛЮЗ VoIP 100 Мбит/с"),
    ],
)
def test_a_unit_in_the_title_keeps_its_case(name, shown):
    assert in_capitals(name) == shown


def test_the_title_page_has_the_litera_and_the_title_block_a_short_date():
    book = DOCUMENT + "Литера | О1\nДата | 24.12.2026" + A1
    title, second, *_ = printed(book).sheets
    assert "Литера О1" in title.rows and "АБВГ.1 РР\nЛитера О1" in worded(book).lines
    assert second.text_in(75, 267, 85, 272) == "24.12.26"


def test_a_sheet_of_the_pdf_bears_the_last_change_that_names_it():
    sheets = printed(TWO_CHANGES).sheets
    marks = {number: sheet.text_in(*box_of_mark(number)) for number, sheet in enumerate(sheets[1:], 2)}
    assert {number: mark for number, mark in marks.items() if mark} == MARKS


def test_the_change_sheet_lists_the_changes_in_order_and_counts_the_sheets_after_the_last():
    sheets = printed(TWO_CHANGES).sheets
    assert sheets[-1].text_in(20, 40, 205, 48) == "12,4АБВГ.15-2622.12.26"
    cells = [(20, 28), (28, 48), (48, 68), (68, 88), (88, 108), (108, 128), (128, 153)]
    wanted = ["2", "", "4", "5", "9", str(len(sheets)), "АБВГ.9-27"]
    assert [sheets[-1].text_in(left, 48, right, 56) for left, right in cells] == wanted
    rows = find(worded(TWO_CHANGES).body, "w:tbl[last()]/w:tr")
    assert value(rows[2], ".").startswith("12, 4АБВГ.15-26") and fields_of(rows[3])[0][0] == "NUMPAGES"


def test_all_marks_every_sheet_that_no_later_change_names():
    sheets = printed(DOCUMENT + A1 + CHANGES + "1 | А | | | все\n2 | Б | | 3").sheets
    marks = [sheet.text_in(*box_of_mark(number)) for number, sheet in enumerate(sheets[1:], 2)]
    assert marks == ["1Зам.А", "2—Б", *["1Зам.А"] * (len(sheets) - 3)]


def evaluated(paragraph, sheet):
    """The text of a paragraph of IF and PAGE fields, by Word's rules for them."""
    codes = [""]
    for each in find(paragraph, ".//w:fldChar | .//w:instrText"):
        if name_of(each) == "instrText":
            codes[-1] += each.text
        elif value(each, "@w:fldCharType") == "begin":
            codes.append("")
        elif value(each, "@w:fldCharType") == "end" and (code := codes.pop().strip()) == "PAGE":
            codes[-1] += str(sheet)
        elif value(each, "@w:fldCharType") == "end":
            left, sign, right, then = re.fullmatch(r'IF (\d+) (>=|<) (\d+) "([^"]*)" ""', code).groups()
            codes[-1] += then if (int(left) >= int(right)) == (sign == ">=") else ""
    return codes[0]


def test_word_chooses_a_sheets_mark_by_its_number(tmp_path):
    report = worded(TWO_CHANGES)
    cells = find(report.margin(1, "footer"), ".//w:txbxContent/w:p[.//w:instrText=' IF ']")
    marks = {sheet: "".join(evaluated(cell, sheet) for cell in cells) for sheet in range(2, 12)}
    assert {sheet: mark for sheet, mark in marks.items() if mark} == MARKS
    assert "АБВГ.15-26" in find(report.margin(1, "footer", "first"), ".//w:t/text()")
    assert report.faults(tmp_path) == []


def test_a_notices_number_cannot_become_a_field():
    report = worded(DOCUMENT + A1 + CHANGES + '1 | А" "Б" \\* DDE | | | 3')
    cells = find(report.margin(1, "footer"), ".//w:txbxContent/w:p[.//w:instrText=' IF ']")
    assert "".join(evaluated(cell, 3) for cell in cells) == "1Зам.А' 'Б' /* DDE"


def test_libreoffice_shows_the_same_marks(libreoffice, tmp_path):
    (tmp_path / "a.docx").write_bytes(worded(TWO_CHANGES).content)
    with pdfplumber.open(libreoffice([tmp_path / "a.docx"], "pdf")[0]) as pdf:
        boxes = {n: page.crop([edge / MM for edge in box_of_mark(n)]) for n, page in enumerate(pdf.pages[1:], 2)}
        marks = {n: sorted(squeezed("".join(char["text"] for char in box.chars))) for n, box in boxes.items()}
    assert {n: mark for n, mark in marks.items() if mark} == {n: sorted(mark) for n, mark in MARKS.items()}


@pytest.mark.parametrize(
    ("rows", "code", "cell"),
    [
        ("1 | А | | | 5-3", "not-a-number", "E2"),
        ("1 | А | | | третий", "not-a-number", "E2"),
        ("1 | А | | | 3.1", "ambiguous", "E2"),
        ("1 | А | | | 3–5 | 4", "conflict", "F2"),
        ("1 | А | 31.02.2026", "out-of-range", "C2"),
        ("1 | А\n1 | Б", "duplicate-key", "A3"),
        ("1 | | 01.02.2026", "missing-value", "B2"),
        ("\n".join(f"{n} | А" for n in range(1, 31)), "out-of-range", "A31"),
    ],
    ids=range(8),
)
def test_a_mistake_in_a_change_is_an_error_at_its_cell(rows, code, cell):
    assert errors(DOCUMENT + A1 + CHANGES + rows) == [(code, "Изменения", cell)]


def test_a_sheet_that_the_report_does_not_have_is_pointed_out():
    [notice] = report_for(content(DOCUMENT + A1 + CHANGES + "1 | А | | | 90\n2 | Б | | | 3 | 40–41 | 50"), "").notices
    assert notice.startswith("Лист «Изменения», ячейка F3: указан лист 41,")


def test_more_approvals_than_fit_are_an_error_and_an_appendix_warns_that_it_prints_none():
    assert errors(approvals(11)) == [("out-of-range", "Согласование", "A12")]
    assert ("unused", "Согласование", "A2") in warnings(approvals(1).replace("| документ", "| приложение"))
