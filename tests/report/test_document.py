"""What templates write, as the printers receive it."""

import io
import subprocess
import sys

import pytest
from books import A1, content
from PIL import Image

from reportgen.pipeline import calculation_of
from reportgen.report.compose import compose
from reportgen.report.diagram import Drawing
from reportgen.report.document import (
    ChangeSheet,
    Contents,
    Equation,
    Figure,
    Glossary,
    Heading,
    HtmlTable,
    Items,
    Paragraph,
    TitlePage,
    plain,
    walk,
)  # fmt: skip
from reportgen.report.pdf import page_of

DOCUMENT = "# Документ\nПараметр | Значение\nОформление | документ\n"


def document_of(book=A1, templates=None):
    return compose(calculation_of(content(book), "Изделие"), "", templates)


@pytest.fixture
def written(tmp_path):
    """The document whose whole text is this HTML."""

    def document(html):
        (tmp_path / "appendix.html").write_text(html, "utf-8")
        return document_of(templates=tmp_path)

    return document


def test_a_document_is_made_without_weasyprint():
    program = (
        "import sys; from reportgen.pipeline import *; from reportgen.report.pdf import page_of\n"
        "from reportgen.report.compose import compose\n"
        "page_of(compose(calculation_of((EXAMPLES / 'ost-a1.xlsx').read_bytes(), ''), '')).html\n"
        "sys.exit('weasyprint' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


def test_the_parts_of_a_stand_alone_document_and_its_references():
    blocks = list(walk(document_of(DOCUMENT + A1).blocks))
    parts = [TitlePage, Contents, Heading, Paragraph, Glossary, ChangeSheet]
    assert [type(block) for block in (*blocks[:5], blocks[-1])] == parts
    assert any(isinstance(block, Figure) and isinstance(block.content, Drawing) for block in blocks)
    assert [block.label.number for block in blocks if isinstance(block, Equation) and block.label][:2] == ["1", "2"]
    anchors = {block.label.anchor for block in blocks if getattr(block, "label", None)}
    anchors |= {block.anchor for block in blocks if isinstance(block, Paragraph)}
    cited = {run.reference for block in blocks if isinstance(block, Paragraph) for run in block.text if run.reference}
    assert {"figure-1", "source-1"} <= cited <= anchors


def test_prose_is_read_as_a_browser_reads_it(written):
    first, second = written('<p>\n  а <b> б<i>в</i></b><!-- нет --> <br>\n г<sub>1</sub> <p class="lead">д &lt;').blocks
    runs = [(run.text, run.is_bold, run.is_italic, run.is_subscript) for run in first.text if run.text.strip()]
    assert runs[1:] == [
        ("б", True, False, False),
        ("в", True, True, False),
        ("г", False, False, False),
        ("1", False, False, True),
    ]
    assert (plain(first.text), plain(second.text), second.is_lead) == ("а бв \nг1", "д <", True)


def test_a_users_own_table_list_and_pictures(written, tmp_path):
    Image.new("RGB", (3, 2)).save(tmp_path / "знак 1.png")
    grid, items, pictures = written(
        '<table><tr><th colspan="2">А<tr><td>1<td><p>2</table><ol><li>один<li>два</ol>'
        '<p><img src="знак 1.png"><svg viewBox="0 0 1 1"><circle r="1"/></svg></p>'
    ).blocks
    assert isinstance(grid, HtmlTable) and isinstance(items, Items) and items.is_numbered
    assert [[plain(cell.blocks[0].text) for cell in row] for row in grid.rows] == [["А"], ["1", "2"]]
    assert [plain(item.text) for item in items.blocks] == ["один", "два"]
    photo, drawn = (run.picture for run in pictures.text)
    assert (photo.media_type, Image.open(io.BytesIO(photo.content)).size) == ("image/png", (3, 2))
    assert b'viewBox="0 0 1 1"' in drawn.content and b"xmlns=" in drawn.content


def test_a_users_markup_reaches_the_pdfs_page_as_written(written):
    html = '<div class="a" style="color:red">\n<p id="b">в <span class="c"></span><u>г</u><u>д</u></p>\n<hr>\n</div>'
    assert html.replace("\n", "") in page_of(written(html)).html.replace("\n", "").replace("<span> </span>", " ")
