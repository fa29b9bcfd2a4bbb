"""Painted sheets against WeasyPrint's own layout of the same page."""

import io
import re

import pypdfium2
import pytest
from books import content
from pdfa import breaches
from PIL import ImageChops
from pypdf import PdfReader

from reportgen.pipeline import calculation_of
from reportgen.report import pdf
from reportgen.report.compose import compose

NOTES = ["", "Плата AV-1", "Модуль приема-передачи с очень длинным примечанием в три строки", "", "ℵ и ё\u0301", "<b>"]
ZEBRA = """
th { background: #eee }
tr:nth-child(even) td { background: #ddd; color: navy }
td { font: italic 10pt/1.3 Report; height: 7mm; vertical-align: top; border-color: gray }
"""


def blocks(count, **document):
    pairs = "".join(f"{name.replace('_', ' ')} | {value}\n" for name, value in document.items())
    rates = ((i, i * 125 / 1e5 if i % 50 else 2e-5) for i in range(1, count + 1))
    rows = (f"Б{i} | {1 + i % 3} | {rate} | {NOTES[i % 6]}" for i, rate in rates)
    return (
        f"# Документ\nПараметр | Значение\nРамка | ЕСКД\n{pairs}"
        "# Устройства\nУстройство | tзам, мин | T, мин\nУ | 2 | 1\n"
        "# Блоки\nБлок | Количество | λ, 1/ч | Примечание\n" + "\n".join(rows)
    )


def page_for(book, folder=None, styles=""):
    if folder:
        (folder / "custom.css").write_text(styles, "utf-8")
    return pdf.page_of(compose(calculation_of(content(book), "Изделие"), "", folder))


@pytest.fixture
def painted(monkeypatch):
    """The rows of each sheet that was painted."""
    from reportgen.report.pdf.row_painter import RowPainter

    sheets, draw = [], RowPainter.draw
    monkeypatch.setattr(
        RowPainter, "draw", lambda self, to, rows, top: sheets.append(rows) or draw(self, to, rows, top)
    )
    return sheets


def assert_same_as_laid_out(own, page):
    import weasyprint

    sheets = [pypdfium2.PdfDocument(each) for each in (own, weasyprint.HTML(string=page.html).write_pdf())]
    assert len(sheets[0]) == len(sheets[1])
    for number, pair in enumerate(zip(*sheets, strict=True), 1):
        first, second = (sheet.get_textpage().get_text_range().split() for sheet in pair)
        assert first == second, number
        pictures = [sheet.render(2).to_pil().convert("L").reduce(3) for sheet in pair]
        assert ImageChops.difference(*pictures).getextrema()[1] < 60, number


def test_painted_sheets_are_those_that_the_html_gives(painted):
    page, told = page_for(blocks(115, Оформление="документ")), []
    own = pdf.render(page, {}, lambda done, total: told.append(done / total))
    assert len(painted) >= 3
    assert_same_as_laid_out(own, page)
    assert not breaches(own)
    assert told == sorted(told) and told[-1] == 1 and len(set(told)) > 10

    reader = PdfReader(io.BytesIO(own))
    assert "Лист регистрации" in reader.pages[reader.get_destination_page_number(reader.outline[-1])].extract_text()
    assert re.search(rf"изменений\s*\.+\s*{len(reader.pages)}\b", reader.pages[1].extract_text())


def test_painted_sheets_follow_a_users_styles(painted, tmp_path):
    page = page_for(blocks(206, Первый_лист=96), tmp_path, ZEBRA)
    own = pdf.render(page, {})
    assert len(painted) >= 3
    assert_same_as_laid_out(own, page)


@pytest.mark.parametrize("styles", ["tr:nth-child(3n) { color: red }", "td::after { content: '*' }"])
def test_a_style_that_cannot_be_painted_is_laid_out(painted, tmp_path, monkeypatch, styles):
    monkeypatch.setattr("reportgen.report.pdf.page._ROWS_OF_A_SHEET", 3)
    page = page_for(blocks(19), tmp_path, styles + "td { height: 45mm }")
    assert page.abridged(but=())[1]
    assert_same_as_laid_out(pdf.render(page, {}), page)
    assert not painted


def test_painted_cells_keep_their_marks_and_links(painted, tmp_path, monkeypatch):
    monkeypatch.setattr("reportgen.report.pdf.page._ROWS_OF_A_SHEET", 4)
    cell = 'по справочнику <a href="#table-1">[1, с. 5]</a>, где <i>t</i><sub>в</sub> равно 5·10<sup>−6</sup> кое-где'
    (tmp_path / "appendix.html").write_text(
        f"{{% set cell %}}{cell}{{% endset %}}{{% set label = outline.table('Т') %}}"
        "{{ table(label, [], [column('Графа', [cell] * 27)] * 3) }}",
        "utf-8",
    )
    (tmp_path / "body.html").touch()
    page = page_for(blocks(1), tmp_path, "td { height: 33mm }")
    own = pdf.render(page, {})
    assert len(painted) == 2
    assert_same_as_laid_out(own, page)
    assert [len(sheet["/Annots"]) for sheet in PdfReader(io.BytesIO(own)).pages][1:3] == [21, 21]
