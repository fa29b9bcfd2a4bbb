"""The file as a whole: its bytes, its fonts, its sheets, and what a user's words can do to it."""

import io
import re
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import docx
import pdfplumber
import pytest
from books import A1, content, sheets
from openpyxl.drawing.image import Image as Pasted
from PIL import Image
from worded import Worded, composed, fields_of, find, squeezed, text_of, value, worded

from reportgen.formula.expression import Literal, Symbol, sqrt, total
from reportgen.report import maths, word
from reportgen.report.diagram import Drawing
from reportgen.report.document import Contents, Equation, Figure, Number, Paragraph, Run, Table, TableColumn, Tag
from reportgen.report.markup import text_of as runs_of
from reportgen.report.outline import Label

EMU, TWIP = 36000, 1440 / 25.4


def book(layout="приложение", frame="нет", **more):
    pairs = {"Оформление": layout, "Рамка": frame, "Обозначение документа": "АБВГ.1 РР", "Разработал": "Разработчик"}
    rows = (f"{name.replace('_', ' ')} | {typed}" for name, typed in (pairs | more).items())
    return "\n".join(["# Документ", "Параметр | Значение", *rows]) + A1


def of_blocks(*blocks):
    document = replace(worded(book()).document, blocks=blocks)
    return Worded(document, word.render(document))


def lines_in(margin):
    """The boxes of its lines and rectangles, in millimetres on the sheet."""
    for anchor in find(margin, ".//wp:anchor"):
        x, y = map(int, find(anchor, ".//wp:posOffset/text()"))
        for shape in find(anchor, ".//wps:spPr/a:xfrm"):
            left, top, width, height = map(int, find(shape, "a:off/@* | a:ext/@*"))
            yield tuple(edge / EMU for edge in (x + left, y + top, x + left + width, y + top + height))


def test_the_same_workbook_gives_the_same_bytes_later_elsewhere_and_without_weasyprint(tmp_path, monkeypatch):
    workbook = content(book("документ", "ЕСКД"))
    (tmp_path / "Изделие.xlsx").write_bytes(workbook)
    script = (
        "import sys; sys.modules['weasyprint'] = sys.modules['cffi'] = None; import reportgen; "
        "reportgen.build('Изделие.xlsx', 'output', formats=['docx'])"
    )
    monkeypatch.setenv("PYTHONPATH", str(Path(word.__file__).parents[3]))
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
    monkeypatch.setattr(time, "time", lambda: 2e9)
    assert word.render(composed(workbook)) == (tmp_path / "output" / "Изделие.docx").read_bytes()


def test_users_text_stays_text(tmp_path):
    typed = '{ DDEAUTO calc } </w:t><w:fldChar w:fldCharType="begin"/> & REF x \\h'
    names = dict.fromkeys(["Наименование изделия", "Описание", "Организация", "Проверил", "Шрифт"], typed)
    plain, hostile = worded(book("документ", "ЕСКД")), worded(book("документ", "ЕСКД", **names).replace("БЛ1", typed))
    assert hostile.faults(tmp_path) == []
    assert typed in hostile.lines and typed in find(hostile.margin(1, "footer", "first"), ".//w:t/text()")
    for name in hostile.files:
        for instruction in re.findall(rb"<w:instrText[^>]*>([^<]*)", hostile.files[name]):
            assert re.fullmatch(
                r" (PAGE|NUMPAGES|TOC .*|SEQ \w+ .*|(PAGE)?REF _Ref\d+( \\[rh])+) ", instruction.decode()
            )
    assert {each.split()[0] for each, _ in fields_of(hostile.body)} == {
        each.split()[0] for each, _ in fields_of(plain.body)
    }


def test_control_characters_are_dropped():
    column = TableColumn((Run("а\x00б"),), ["в\x13г\x14\x15\ufffe"])
    report = of_blocks(Table(Label("t", "1"), (Run("Таблица 1"),), "", [column]))
    assert report.lines[:3] == ["Таблица 1", "аб", "вг"]


@pytest.mark.parametrize(("typed", "font"), [("", "Times New Roman"), ("GOST type A", "GOST type A")])
def test_the_font_is_named_whether_or_not_this_machine_has_it(typed, font):
    report = worded(book(Шрифт=typed, Размер_шрифта=13) if typed else book())
    [defaults] = find(report.part("styles.xml"), "w:docDefaults//w:rPr")
    assert set(find(report.part("styles.xml"), ".//w:rFonts/@*")) == {font}
    assert (value(defaults, "w:lang/@w:val"), value(defaults, "w:sz/@w:val")) == ("ru-RU", "26" if typed else "24")


def test_an_appendix_without_a_frame_brings_nothing_into_a_host_but_its_text(tmp_path):
    (tmp_path / "a.docx").write_bytes((report := worded(book(Буква_приложения="В", Первый_лист=41))).content)
    [section] = docx.Document(tmp_path / "a.docx").sections
    assert (section.page_width.mm, section.page_height.mm) == pytest.approx((210, 297), abs=0.02)
    assert value(report.body, "w:sectPr/w:pgNumType/@w:start") == "41"
    assert fields_of(report.margin(0, "footer")) == [("PAGE", "41")]
    for root in (report.body, report.margin(0, "header"), report.margin(0, "footer")):
        assert not find(root, ".//wp:anchor | .//w:pict")
    assert set(find(report.body, ".//w:tblW/@w:type")) == {"pct"}
    assert not find(report.part("settings.xml"), "w:updateFields")

    firsts = [instruction for instruction, shown in fields_of(report.body) if "SEQ" in instruction and shown == "1"]
    assert len(firsts) == 3 and all(each.endswith(r"\r 1") for each in firsts)
    names = [set(find(each.body, ".//w:bookmarkStart/@w:name")) for each in (report, worded(book()))]
    assert not set.intersection(*names)


@pytest.mark.parametrize("frame", ["ЕСКД", "СПДС"])
@pytest.mark.parametrize("layout", ["приложение", "документ"])
def test_the_frames_are_those_of_the_forms(layout, frame):
    report = worded(book(layout, frame))
    places = {"short": (0, "default")}
    if layout == "документ":
        places = {"title": (0, "default"), "tall": (1, "first"), "short": (1, "default")}
    for kind, (section, which) in places.items():
        form = report.document.forms[kind]
        header, footer = (report.margin(section, each, which) for each in ("header", "footer"))
        assert sorted([*lines_in(header), *lines_in(footer)]) == sorted([*form.thick, *form.thin])
        shown = [
            text_of(each)
            for root in (header, footer)
            for each in find(root, ".//w:txbxContent/w:p")
            if not fields_of(each)
        ]
        assert sorted(shown) == sorted(cell.text for cell in form.cells if cell.field not in ("sheet", "sheets"))
        counters = {"title": [], "tall": ["PAGE", "NUMPAGES"], "short": ["PAGE"]}[kind]
        assert [instruction for instruction, _ in fields_of(footer)] == counters
    foot = int(find(report.body, ".//w:pgMar/@w:bottom")[places["short"][0]]) / TWIP
    assert foot == pytest.approx(297 - 277 + 10, abs=0.02)


@pytest.mark.parametrize(
    ("frame", "widths"),
    [("нет", [8, 20, 20, 20, 20, 20, 25, 25, 15, 12]), ("СПДС", [8, 20, 20, 20, 20, 20, 50, 15, 12])],
)
def test_the_change_sheet_is_a_table_to_fill_in(frame, widths):
    table = find(worded(book("документ", frame)).body, "w:tbl")[-1]
    assert [round(int(width) / TWIP) for width in find(table, "w:tblGrid/*/@w:w")] == widths
    heights = [round(int(height) / TWIP) for height in find(table, "w:tr/w:trPr/w:trHeight/@w:val")]
    assert heights == [5, 20, *[8] * 29, 5]
    assert find(table, "w:tr[1]/w:tc[w:tcPr/w:gridSpan/@w:val=4]//w:t/text()") == ["Номера листов (страниц)"]
    assert len(find(table, "w:tr[3]/w:tc")) == len(widths)


@pytest.mark.parametrize(("pixels", "millimetres"), [((2100, 600), (175, 50)), ((300, 3000), (20, 200))])
def test_a_pasted_picture_keeps_its_pixels_and_fits_the_sheet(pixels, millimetres):
    workbook, picture = sheets(book()), io.BytesIO()
    Image.new("RGB", pixels, "navy").save(picture, "PNG")
    workbook["Документ"].add_image(Pasted(picture), "D2")
    report = worded(content(workbook))
    [drawing] = find(report.body, ".//wp:inline[.//a:blip]")
    assert Image.open(io.BytesIO(report.related(value(drawing, ".//a:blip/@r:embed")))).size == pixels
    assert [int(side) / EMU for side in find(drawing, "wp:extent/@*")] == pytest.approx(millimetres)


def test_the_contents_are_a_field_that_lists_every_heading():
    report = worded(book("документ", "ЕСКД"))
    [contents] = [block for block in report.document.blocks if isinstance(block, Contents)]
    entries = [text_of(each).split("\t") for each in find(report.body, "w:sdt//w:p[w:hyperlink]")]
    assert [squeezed(title) for title, _ in entries] == [
        squeezed(each.number + each.title) for each in contents.entries
    ]
    sheets = [int(sheet) for _, sheet in entries]
    assert sheets[0] == 3 and sheets == sorted(sheets)
    assert fields_of(find(report.body, "w:sdt")[0])[-1][0].startswith("TOC ")
    assert find(report.part("settings.xml"), "w:updateFields")


def test_a_formula_is_built_of_words_own_structures():
    t, n, x = Symbol("t_вi"), Symbol("N"), Symbol("χ²_н")
    report = of_blocks(Equation([x, sqrt(total(t**2, "i", n)) / Literal("1.5e-7")], " ч.", label=Label("f", "Б.1")))
    [formula] = find(report.body, "w:tbl/w:tr/w:tc[2]/w:p/m:oMathPara/m:oMath")
    assert [value(formula, f"m:sSubSup/m:{each}") for each in ("e", "sub", "sup")] == ["χ", "н", "2"]
    assert [value(formula, f"m:f/m:num/m:rad/m:e/m:nary/m:{each}") for each in ("sub", "sup", "e")] == [
        "i=1",
        "N",
        "tвi2",
    ]
    assert (value(formula, "m:f/m:den"), value(formula, "m:f/m:den/m:sSup/m:sup")) == ("1,5·10-7", "-7")
    assert find(formula, ".//m:r[m:rPr]/m:t/text()") == ["χ", "н", "2", "в", " ч."]  # these are upright
    assert [text_of(each) for each in find(report.body, "w:tbl/w:tr/w:tc[3]/w:p")] == ["(Б.1)"]


def test_mathematics_in_a_sentence_means_the_same_without_being_stacked():
    x, n = Symbol("x"), Symbol("n_r")
    text = runs_of(maths.inline(sqrt(1 + total(x**n, "i", Symbol("N"))) * x ** Literal("2e-6")))
    [paragraph] = of_blocks(Paragraph(text)).paragraphs
    marks = {"": "{}", "superscript": "↑{}", "subscript": "↓{}"}
    runs = (marks[value(run, ".//w:vertAlign/@w:val")].format(value(run, "w:t")) for run in find(paragraph, "w:r"))
    assert squeezed("".join(runs)) == "√(1+∑↓i↓=1↑Nx↑n↑r)·x↑2·10↑^(↑−6↑)"


def test_a_bracket_that_is_broken_between_lines_opens_and_closes_once():
    long = sum((Literal(f"{n}.125") for n in range(1, 40)), Literal("0"))
    lines = find(of_blocks(Equation([Symbol("a"), long**2])).body, "w:p/m:oMathPara/m:oMath")
    assert len(lines) > 2
    assert [find(line, ".//m:dPr/*/@m:val") for line in lines] == [["(", ""], *[[]] * (len(lines) - 2), ["", ")"]]
    assert value(lines[-1], "m:sSup/m:sup") == "2"


@pytest.mark.parametrize(("count", "kept"), [(4, [0, 1, 2]), (1500, [0, 1498])])
def test_a_small_table_is_not_divided_and_a_long_one_leaves_no_row_alone(count, kept):
    columns = [
        TableColumn((Run("Блок"),), [f"Б{n}" for n in range(count)]),
        TableColumn((Run("λ"),), [Number(str(n % 7)) for n in range(count)]),
    ]
    rows = find(of_blocks(Table(Label("t", "1"), (Run("Таблица 1"),), "", columns)).body, "w:tbl/w:tr")[1:]
    assert [find(row, ".//w:t/text()") for row in rows] == [[f"Б{n}", str(n % 7)] for n in range(count)]
    assert [n for n, row in enumerate(rows) if find(row, ".//w:keepNext")] == kept


def test_text_passes_a_figure_that_would_leave_its_sheet_blank():
    figure = Figure(Drawing(150), (Run("Рисунок 1"),), Tag("figure", (("id", "f"),)), Label("f", "1"))
    lines = [Paragraph((Run(f"Абзац {number}"),), Tag("p")) for number in range(50)]
    assert of_blocks(*lines[:5], figure, *lines[5:]).lines.index("Рисунок 1") == 5 + 1  # after its picture
    in_a_sheet = (297 - 2 * 22) / (12 * 1.15 * 1.5 * 25.4 / 72)
    assert of_blocks(*lines[:20], figure, *lines[20:]).lines.index("Рисунок 1") == pytest.approx(in_a_sheet + 1, abs=2)


def test_libreoffice_sets_the_title_block_and_the_sheets_that_the_contents_name(libreoffice, tmp_path):
    (tmp_path / "a.docx").write_bytes((report := worded(book("документ", "ЕСКД"))).content)
    with pdfplumber.open(libreoffice([tmp_path / "a.docx"], "pdf")[0]) as pdf:

        def within(sheet, *box):
            return pdf.pages[sheet - 1].within_bbox([edge * 72 / 25.4 for edge in box]).extract_text()

        total = len(pdf.pages)
        assert (within(2, 170, 272, 185, 277), within(2, 185, 272, 205, 277)) == ("2", str(total))
        assert within(2, 37, 267, 60, 272) == "Разработчик"
        for sheet in range(3, total + 1):
            assert (within(sheet, 85, 277, 195, 292), within(sheet, 195, 284, 205, 292)) == ("АБВГ.1 РР", str(sheet))
        texts = [squeezed(page.extract_text()) for page in pdf.pages]
    assert "¿" not in "".join(texts)  # its sign for a formula that it cannot read
    for title, sheet in (text_of(each).split("\t") for each in find(report.body, "w:sdt//w:p[w:hyperlink]")):
        assert any(squeezed(title) in text for text in texts[max(2, int(sheet) - 2) : int(sheet) + 1]), title


def test_libreoffice_corrects_the_contents_when_the_estimate_is_wrong(libreoffice, tmp_path, monkeypatch):
    monkeypatch.setattr("reportgen.report.word.sheet_estimate._SINGLE_LINE", 3)
    report = Worded(document := composed(book("документ", "ЕСКД")), word.render(document))
    (tmp_path / "a.docx").write_bytes(report.content)
    with pdfplumber.open(libreoffice([tmp_path / "a.docx"], "pdf")[0]) as pdf:
        texts = [page.extract_text() for page in pdf.pages]
    entries = re.findall(r"^(.*?)\.{3,}(\d+)$", texts[1], re.MULTILINE)
    assert len(entries) > 5 and int(find(report.body, "w:sdt//w:t/text()")[-1]) > len(texts)
    assert all(squeezed(title) in squeezed(texts[int(sheet) - 1]) for title, sheet in entries)
