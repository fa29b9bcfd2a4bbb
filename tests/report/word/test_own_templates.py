"""A user's templates, with their plain HTML and CSS, in the Word file."""

import io
from pathlib import Path

import pytest
from books import A1
from PIL import Image
from worded import fields_of, find, text_of, value, worded

from reportgen.assets import TEMPLATES, SetupError

CSS = """
h2 { text-transform: uppercase; color: #036 }
.remark { font-size: 10pt; font-style: italic; margin: 0 0 0 2cm; border-left: 1px solid }
.draft { display: none }
table.signatures td { border: none }
p:first-child, a[href] { font-weight: bold }
"""
HTML = """
{{ section("Свой раздел") }}{{ subsection("Свой подраздел") }}
<p>Знаки: <b>жирный <i>оба</i></b><span style="color: red">красный</span><sup>2</sup><span
 class="draft">нет</span><br>строка</p>
<p><a href="https://example.org/?a=1&b=2">Наружу</a>, <a href="#own">внутрь</a>, <a href="#none">никуда</a>.</p>
<p class="remark" id="own">Примечание</p><p class="draft">Черновик</p>
<h2>Без номера</h2>{{ section("Следующий") }}
<ol><li>раз</li><li>два<ul><li>вложенный</li></ul></li><li><p>три</p><p>еще</p></li></ol>
<ol start="7"><li>семь</li></ol>
Голый текст<hr><div style="text-align: center"><div>По центру</div></div><pre>а  б
в</pre>
<table><caption>Своя таблица</caption>
<tr><th rowspan="2" style="width: 35mm">А</th><th colspan="2">Б</th></tr><tr><th>Б1</th><th>Б2</th></tr>
<tr><td></td><td><table><tr><td>внутри</td></tr></table></td></tr></table>
<table class="signatures"><tr><td>Начальник</td></tr></table><table></table>
<p style="break-before: page">Рисунки <img src="logo.gif" width="96"><img src="logo.svg" style="height: 10mm"></p>
"""
SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 10">{}</svg>'


def folder_with(folder, conclusion, **files):
    (folder / "sections").mkdir()
    for name, text in {"sections/conclusion.html": conclusion, **files}.items():
        (folder / name).write_text(text, "utf-8")
    return folder


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    files = {"custom.css": CSS, "logo.svg": SVG.format('<text y="8" font-size="9">Знак</text>')}
    folder = folder_with(tmp_path_factory.mktemp("templates"), HTML, **files)
    Image.new("RGB", (300, 150), "orange").save(folder / "logo.gif")
    return worded(A1, folder)


def test_it_is_valid(report, tmp_path):
    assert report.faults(tmp_path) == []


def test_all_the_words_come_through_with_their_numbers(report):
    lines = list(filter(None, report.lines))
    start = next(at for at, line in enumerate(lines) if line.endswith("Свой раздел"))
    section = int(lines[start].split()[0].removeprefix("А."))
    assert lines[start + 1 : start + 24] == [
        f"А.{section}.1 Свой подраздел", "Знаки: жирный обакрасный2\nстрока", "Наружу, внутрь, никуда.", "Примечание",
        "Без номера", f"А.{section + 1} Следующий", "1) раз", "2) два", "– вложенный", "3) три", "еще", "7) семь",
        "Голый текст", "По центру", "а  б\nв", "Своя таблица", "А", "Б", "Б1", "Б2", "внутри", "Начальник", "Рисунки",
    ]  # fmt: skip


def test_runs_keep_their_manner_and_links_their_targets(report):
    runs = {value(each, "w:t"): each for each in find(report.paragraph("Знаки"), "w:r")}
    assert find(runs["оба"], "w:rPr[w:b and w:i]") and not find(runs["Знаки: "], "w:rPr")
    assert value(runs["красный"], "w:rPr/w:color/@w:val") == "FF0000"
    assert value(runs["2"], "w:rPr/w:vertAlign/@w:val") == "superscript"
    outside, inside = find(report.paragraph("Наружу"), "w:hyperlink")
    relationships = report.part("_rels/document.xml.rels")
    assert value(relationships, f"*[@Id='{value(outside, '@r:id')}']/@Target") == "https://example.org/?a=1&b=2"
    assert value(inside, "@w:anchor") == value(report.paragraph("Примечание"), "w:bookmarkStart/@w:name")


def test_css_changes_the_named_styles_and_a_class_becomes_one(report):
    heading, note = report.paragraph("Свой раздел"), report.paragraph("Примечание")
    assert report.styled(heading, "w:rPr/w:color/@w:val") == "003366"
    assert report.styled(heading, "w:rPr/w:caps") is not None
    assert "remark" in report.styled(note, "w:name/@w:val")
    assert (report.styled(note, "w:rPr/w:sz/@w:val"), report.styled(note, "w:pPr/w:ind/@w:left")) == ("20", "1134")
    assert report.styled(note, "w:rPr/w:b") is None
    assert report.styled(report.paragraph("По центру"), "w:pPr/w:jc/@w:val") == "center"
    assert find(report.paragraph("Рисунки"), "w:pPr/w:pageBreakBefore")


def test_a_table_keeps_its_spans_widths_and_headers(report):
    table = report.paragraph("Своя таблица").getnext()
    assert find(table, "w:tblGrid/*/@w:w") == ["1984", "3969", "3969"]  # 35, 70 and 70 mm
    assert [len(find(row, "w:tc")) for row in find(table, "w:tr")] == [2, 3, 3]
    assert find(table, "w:tr/w:tc[1]/w:tcPr/w:vMerge/@w:val") == ["restart", "continue"]
    assert len(find(table, "w:tr[w:trPr/w:tblHeader]")) == 2
    assert not find(report.body, ".//w:tc[not(*[last()][self::w:p])] | .//w:tbl[following-sibling::*[1][self::w:tbl]]")
    assert find(report.paragraph("Начальник").getparent(), "w:tcPr/w:tcBorders/*/@w:val") == ["nil"] * 4


def test_pictures_have_the_size_asked_for_and_an_svg_is_sharp(report):
    gif, svg = find(report.paragraph("Рисунки"), ".//wp:inline")
    assert [find(each, "wp:extent/@*") for each in (gif, svg)] == [["914400", "457200"], ["1440000", "360000"]]
    picture = Image.open(io.BytesIO(report.related(value(svg, ".//a:blip/@r:embed"))))
    assert picture.width == 945 and picture.getbbox()  # 40 mm at 600 dpi, and its text is drawn


@pytest.mark.parametrize(
    ("name", "text", "fault"),
    [("a.png", "не рисунок", "a.png"), ("a.svg", SVG.format('<image href="../b.png"/>'), "только файлы из папки")],
)
def test_a_picture_that_cannot_be_used_is_named(tmp_path, name, text, fault):
    with pytest.raises(SetupError, match=fault):
        worded(A1, folder_with(tmp_path, f'<p><img src="{name}"></p>', **{name: text}))


def test_the_documented_example_shades_headers_and_narrows_the_indent():
    report = worded(A1, Path(__file__).parents[3] / "docs" / "templates-example")
    assert set(find(report.body, ".//w:tr[w:trPr/w:tblHeader]//w:shd/@w:fill")) == {"EEEEEE"}
    assert report.styled(report.paragraph("подлежит уточнению"), "w:pPr/w:ind/@w:firstLine") == "709"  # 12.5 mm


def test_a_table_wider_than_word_takes_is_set_in_parts_and_loses_no_cell(tmp_path):
    cells = "".join(f"<td>{number}</td>" for number in range(130))
    html = f'<table><tr><th colspan="100">Левые</th><th colspan="9999">Правые</th></tr><tr>{cells}</tr></table>'
    report = worded(A1, folder_with(tmp_path, html))
    parts = find(report.body, "w:tbl[.//w:t='Левые' or .//w:t='Правые']")
    assert [len(find(part, "w:tblGrid/*")) for part in parts] == [44, 44, 42]
    assert [text for part in parts for text in find(part, "w:tr[2]//w:t/text()")] == list(map(str, range(130)))
    assert [find(part, "w:tr[1]//w:gridSpan/@w:val") for part in parts] == [["44"], ["44"], ["12", "30"]]
    assert report.faults(tmp_path) == []


def test_a_taller_title_block_moves_the_text_up(tmp_path):
    forms = (TEMPLATES / "forms.toml").read_text("utf-8").replace('short = ["frame",', 'short = ["own", "frame",')
    forms += '[parts.own]\nthick = [[85, 263, 205, 277]]\ncells = [{ box = [85, 263, 205, 277], text = "Заказчик" }]\n'
    book = "# Документ\nПараметр | Значение\nРамка | ЕСКД" + A1
    report = worded(book, folder_with(tmp_path, "", **{"forms.toml": forms}))
    assert "Заказчик" in map(text_of, find(report.margin(0, "footer"), ".//w:p"))
    assert value(report.body, "w:sectPr/w:pgMar/@w:bottom") == "2494"  # 297 − 263 + 10 mm


def test_a_title_page_contents_and_change_sheet_written_in_html_become_words_own(tmp_path):
    page = """{% set changes = outline.unnumbered("Изменения") %}
        <section class="title-page"><div>Свой титул</div></section>
        <nav><h2>Оглавление</h2>{% for each in outline.headings %}
        <p><a href="#{{ each.anchor }}">{{ each.title }}</a></p>{% endfor %}</nav>
        {{ body }}<section class="change-sheet">{{ heading(changes) }}</section>"""
    book = "# Документ\nПараметр | Значение\nОформление | документ" + A1
    report = worded(book, folder_with(tmp_path, "", **{"document.html": page}))
    assert len(find(report.body, ".//w:sectPr")) == 3
    assert find(report.paragraph("Свой титул").getnext(), "w:pPr/w:sectPr")
    assert fields_of(find(report.body, "w:sdt")[0])[-1][0].startswith("TOC ")
    assert len(find(report.paragraph("Изменения").getnext(), "w:tr")) == 32


def test_numbers_that_a_template_prints_out_of_turn_survive_an_update(tmp_path):
    skipping = """{% do outline.figure("Пропущен") %}{% do outline.section("Пропущен") %}{{ section("После пропуска") }}
        {% call figure(outline.figure("Свой")) %}<svg width="9" height="9"></svg>{% endcall %}"""
    report = worded(A1, folder_with(tmp_path, skipping))
    [(instruction, shown)] = fields_of(report.paragraph("Свой"))
    assert instruction.endswith(rf"\r {shown}")
    heading = report.paragraph("После пропуска")
    assert text_of(heading).startswith("А.") and not report.paragraphs[heading]
