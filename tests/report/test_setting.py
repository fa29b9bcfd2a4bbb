"""What stays together and what fills a sheet, tried at every height at which the matter can fall."""

import io
import re

import pdfplumber
import pytest
from books import A1, content
from printed import MM
from pypdf import PdfReader
from worded import Worded

from reportgen.pipeline import calculation_of
from reportgen.report import pdf, word
from reportgen.report.compose import compose


@pytest.fixture
def sheets_of(tmp_path):
    """The page and the sheets of a report whose whole text is this template."""

    def printed(template):
        (tmp_path / "body.html").write_text(template, "utf-8")
        (tmp_path / "appendix.html").write_text("{{ body }}", "utf-8")
        page = pdf.page_of(compose(calculation_of(content(A1), "Изделие"), "", tmp_path))
        return page, pdfplumber.open(io.BytesIO(pdf.render(page, {}))).pages

    return printed


def after_gap(millimetres):
    return f'<div style="break-before:page;height:{millimetres}mm"></div><p>Начало</p>'


def table(rows):
    return f'{{{{ table(outline.table("Т"), [], [column("Графа", ["строка"] * {rows})]) }}}}'


def test_a_small_table_is_whole_and_a_longer_one_is_divided(sheets_of):
    _, sheets = sheets_of(after_gap(205) + table(4) + after_gap(205) + table(6))
    assert [sheet.extract_text().count("строка") for sheet in sheets[:2]] == [0, 4]
    first, second = (sheet.extract_text().count("строка") for sheet in sheets[2:])
    assert first and second and first + second == 6
    levels = sorted({round(edge["top"] * MM, 2) for edge in sheets[1].horizontal_edges if edge["width"] * MM > 170})
    assert len(levels) >= 6 and (levels[-1] - levels[0]) / 5 >= 7.99


def test_a_crowded_table_is_set_smaller_in_both_printers_and_its_text_gets_room(sheets_of):
    numbers = ", ".join(['column("Интенсивность отказов", [1], COUNT)'] * 6)
    source = 'column("Источник", ["руководство по безопасности изготовителя, условные данные"])'
    page, (sheet,) = sheets_of(table(1) + f'{{{{ table(outline.table("Т"), [], [{numbers}, {source}]) }}}}')
    sizes = {each["text"]: round(each["size"]) for each in sheet.extract_words(extra_attrs=["size"])}
    assert (sizes["строка"], sizes["руководство"]) == (11, 10)
    *of_numbers, of_text = (right - left for left, _, right, _ in sheet.find_tables()[-1].rows[0].cells)
    assert of_text > 1.5 * max(of_numbers)
    in_word = Worded(page.document, word.render(page.document))
    half_points = [in_word.styled(in_word.paragraph(text), "w:rPr/w:sz/@w:val") for text in ("строка", "руководство")]
    assert half_points == ["22", "20"]


def test_a_headers_words_break_only_at_hyphenation_points(sheets_of):
    syllables = ["Про", "дол", "жи", "тель", "ность"], ["Интен", "сив", "ность"], ["Вос", "ста", "нов", "ле", "ние"]
    columns = ", ".join(f'column("{"".join(word)}", [1], COUNT)' for word in syllables * 3)
    _, (sheet,) = sheets_of(f'{{{{ table(outline.table("Т"), [], [{columns}]) }}}}')
    headers = [cell.replace("\xad", "") for part in sheet.extract_tables() for cell in part[0]]
    assert any("-\n" in header for header in headers)
    patterns = ["(-\n)?".join(word).replace("Интен", "Ин(-\n)?тен") for word in syllables]
    assert all(re.fullmatch("|".join(patterns), header) for header in headers), headers


@pytest.mark.parametrize("gap", [205, 212, 218, 225, 231])
def test_a_formula_stays_with_its_sentence_and_its_legend(sheets_of, gap):
    _, sheets = sheets_of(after_gap(gap) + "{{ worked(model.devices[0].locate_device) }}<p id=source-1>")
    (text,) = [text for sheet in sheets if "(А.1)" in (text := sheet.extract_text())]
    assert "ОСТ" in text and "где" in text
    (text,) = [text for sheet in sheets if "2,50" in (text := sheet.extract_text())]
    assert "получаем" in text


def test_any_paragraph_before_a_formula_stays_with_it(sheets_of):
    formula = "{{ stated(workings.state(model.devices[0].locate_device.formula)) }}<p id=source-1>"
    _, (first, second) = sheets_of(after_gap(236) + "<p>Отсюда</p>" + formula)
    assert "Начало" in first.extract_text() and second.extract_text().startswith("Отсюда")


def test_text_fills_the_sheets_between_figures_that_follow_one_another(sheets_of):
    figure = '{% call figure(outline.figure("Схема")) %}<svg width="50mm" height="140mm"></svg>{% endcall %}'
    page, sheets = sheets_of(after_gap(120) + 3 * figure + "".join(f"<p>Абзац {number}</p>" for number in range(60)))
    texts = [sheet.extract_text() for sheet in sheets]
    assert [re.findall(r"Рисунок А.(\d)", text) for text in texts[:4]] == [[], ["1"], ["2"], ["3"]]
    assert all(text.count("Абзац") > 10 for text in texts[:3])
    in_order = r"Абзац \d+|Рисунок А.\d"
    assert re.findall(in_order, page.html) == re.findall(in_order, " ".join(texts))


def test_a_figure_stays_in_its_section(sheets_of):
    figure = '{% call figure(outline.figure("Схема")) %}<svg width="50mm" height="180mm"></svg>{% endcall %}'
    page, sheets = sheets_of(after_gap(70) + figure + '<p>Конец</p>{{ section("Раздел") }}<p>Абзац</p>')
    in_order = "Конец|Рисунок|Раздел"
    in_word = Worded(page.document, word.render(page.document))
    for text in (" ".join(each.extract_text() for each in sheets), " ".join(in_word.lines)):
        assert re.findall(in_order, text) == ["Конец", "Рисунок", "Раздел"]


def test_the_notes_of_a_table_stand_inside_it_and_with_its_last_row(sheets_of):
    columns = '[column("А", ["строка"] * 8), column("Б", ["б"] * 8)]'
    noted = '{{ table(outline.table("Т"), [], ' + columns + ', notes=["Раз", "Два"]) }}'
    _, sheets = sheets_of(after_gap(160) + noted)
    rows = sheets[-1].extract_table()
    assert rows[-2:] == [["строка", "б"], ["Примечания\n1 Раз.\n2 Два.", None]]


def test_a_designation_in_a_cell_is_not_broken_at_its_dot(sheets_of):
    names = [f"{'Резистор ' * 3}{'и' * length} АЛЯР.434110.005 ТУ" for length in range(1, 20)]
    wide = ["слово " * 40] * len(names)
    _, sheets = sheets_of(f'{{{{ table(outline.table("Т"), [], [column("А", {names}), column("Б", {wide})]) }}}}')
    assert sum(each.extract_text().count("АЛЯР.434110.005") for each in sheets) == len(names)


def test_text_passes_a_tall_figure_and_the_html_keeps_that_order(sheets_of):
    import weasyprint

    figure = '{% call figure(outline.figure("Схема")) %}<svg width="50mm" height="180mm"></svg>{% endcall %}'
    following = "<p>Далее</p>" + table(3) + "".join(f"<p>Абзац {number}</p>" for number in range(22))
    page, sheets = sheets_of(after_gap(70) + figure + following)
    first, second = (sheet.extract_text() for sheet in sheets)
    assert max(letter["bottom"] for letter in sheets[0].chars if letter["bottom"] * MM < 277) * MM > 265
    assert "Далее" in first and second.startswith("Рисунок А.1")
    assert re.findall(r"Абзац (\d+)", first + second) == list(map(str, range(22)))
    alone = PdfReader(io.BytesIO(weasyprint.HTML(string=page.html).write_pdf()))
    assert [sheet.extract_text().count("Абзац") for sheet in alone.pages] == [
        first.count("Абзац"),
        second.count("Абзац"),
    ]
