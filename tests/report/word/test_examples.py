"""Every example as a Word file, against the `Document` that the PDF is printed from."""

import io
import math
import re
from itertools import groupby

import pytest
from books import example
from PIL import Image
from worded import fields_of, find, name_of, squeezed, text_of, typed_text_of, value, worded

from reportgen.assets import example_names
from reportgen.formula.expression import Call, Literal, Series, Symbol, on_a_calculator
from reportgen.report import document as d
from reportgen.report import tables
from reportgen.report.diagram import Drawing


@pytest.fixture(params=example_names())
def report(request):
    return worded(example(request.param))


def blocks(report, kind):
    return [block for block in d.walk(report.document.blocks) if isinstance(block, kind)]


def cell_words(cell):
    if isinstance(cell, d.Number):
        digits, _, power = cell.literal.replace(".", ",").replace("-", "−").partition("e")
        if power.isdigit() and int(power) <= 6:
            return f"{float(cell.literal):.0f}"
        return digits if not power else f"10{power}" if digits == "1" else f"{digits}·10{power}"
    return "—" if not cell else cell if isinstance(cell, str) else d.plain(cell)


def line_of(text):
    """Brackets stand for the bar of a root."""
    roots = groupby(text, lambda run: next((tag for tag in run.tags if tag.has_class("radicand")), None))
    return "".join(f"({d.plain(runs)})" if root else d.plain(runs) for root, runs in roots)


def words_of(block, sheet):
    match block:
        case d.Heading() | d.Paragraph():
            is_item = block.tag and block.tag.name == "li"
            yield ("–" if is_item else "") + line_of(block.text)
        case d.Equation():
            yield f"({block.label.number})" if block.label else ""
            for number, each in enumerate(block.legend):
                yield f"{'' if number else block.where}{d.plain(each.term)}—{d.plain(each.meaning)}"
        case d.Table():
            for number, part in enumerate(tables.fit(block, sheet)):
                yield block.continued if number else d.plain(block.caption)
                yield from (d.plain(column.header) for column in part.columns)
                yield from (cell_words(cell) for row in part.rows for cell in row)
            yield from map(d.plain, block.notes)
        case d.Figure():
            yield d.plain(block.caption)
        case d.TitlePage():
            first, others = block.agreed[:1], block.agreed[1:]
            approver = d.Signatory(block.approver_post, block.approver)
            yield block.organisation
            yield from (words for each in first for words in (block.agreement, *each, block.approval_date))
            yield from (block.approval, *approver, block.approval_date, block.product, block.title, block.designation)
            yield from (words for each in others for words in (block.agreement, *each, block.approval_date))
            yield block.year
        case d.ChangeSheet():
            yield block.label.title


def python_of(element):
    """An equation of numbers in Python's syntax."""
    inner = [python_of(child) for child in element if not name_of(child).endswith("Pr")]
    match name_of(element):
        case "t":
            return element.text
        case "f":
            return "(({})/({}))".format(*inner)
        case "sSup":
            return "{}**({})".format(*inner)
        case "rad":
            return f"sqrt({inner[1]})"
        case "d":
            return "{}{}{}".format(
                *(find(element, "m:dPr/m:begChr/@m:val") or "("),
                *inner,
                *(find(element, "m:dPr/m:endChr/@m:val") or ")"),
            )
    return "".join(inner)


def equations(report):
    """The text of each, its lines joined and the sign that is repeated at a break written once."""
    joined = []
    for line in (squeezed(python_of(each)) for each in find(report.body, ".//m:oMathPara/m:oMath")):
        if joined and line[0] in "=≈+−×/" and joined[-1].endswith(line[0]):
            joined[-1] += line[1:]
        else:
            joined.append(line)
    return [each.translate(str.maketrans("·×−,≈", "**-.=")) for each in joined]


def test_it_is_valid(report, tmp_path):
    assert report.faults(tmp_path) == []


def test_it_has_every_sentence_and_every_cell_in_order_and_no_others(report):
    wanted = [words for block in d.walk(report.document.blocks) for words in words_of(block, report.document.sheet)]
    wanted, found = (list(filter(None, map(squeezed, lines))) for lines in (wanted, report.lines))
    if blocks(report, d.ChangeSheet):
        found = found[: len(wanted)]  # the captions of its table are the frame's
    captions = [squeezed(d.plain(figure.caption)) for figure in blocks(report, d.Figure)]  # text may pass a figure
    assert [line for line in found if line in captions] == captions
    assert [line for line in found if line not in captions] == [line for line in wanted if line not in captions]


def test_its_equations_hold_the_same_numbers_and_come_to_the_same_values(report):
    checked = 0
    for block, written in zip(blocks(report, d.Equation), equations(report), strict=True):
        for node in (node for side in block.sides for node in side.walk()):
            if isinstance(node, Literal) and not node.digits.startswith("1e"):
                assert node.digits.partition("e")[0].replace(".", "") in written.replace(".", "")
        for at, side in enumerate(block.sides[:-1]):
            nodes = list(side.walk())
            if not any(isinstance(n, Symbol | Series) or (isinstance(n, Call) and not n.is_elementary) for n in nodes):
                functions = {"sqrt": math.sqrt, "exp": math.exp, "ln": math.log}
                assert eval(written.split("=")[at], functions) == pytest.approx(on_a_calculator(side), rel=1e-6)
                checked += 1
    assert checked


def test_it_has_every_figure_sharp_or_drawn(report):
    for figure, drawing in zip(blocks(report, d.Figure), find(report.body, ".//wp:inline"), strict=True):
        if isinstance(figure.content, Drawing):
            assert sorted(find(drawing, ".//w:t/text()")) == sorted(
                text.text for text in figure.content.texts if text.text
            )
            assert len(find(drawing, ".//a:prstGeom[@prst='rect']")) > len(figure.content.boxes)
        else:
            picture = Image.open(io.BytesIO(report.related(value(drawing, ".//a:blip/@r:embed"))))
            is_pasted = getattr(figure.content, "media_type", "") == "image/png"
            assert is_pasted or picture.width / (int(value(drawing, "wp:extent/@cx")) / 914400) >= 299


def test_updating_the_fields_would_change_no_number(report):
    fields, counts = fields_of(report.body), {}
    for instruction, shown in (each for each in fields if each[0].startswith("SEQ")):
        counter, restart = instruction.split()[1], re.search(r"\\r (\d+)", instruction)
        counts[counter] = int(restart[1]) if restart else counts.get(counter, 0) + 1
        assert shown == str(counts[counter])
    assert counts["Формула"] == sum(bool(each.label) for each in blocks(report, d.Equation))
    assert counts["Таблица"] == len(blocks(report, d.Table))

    marks = {value(mark, "@w:name"): mark for mark in find(report.body, ".//w:bookmarkStart")}
    references = [(instruction.split(), shown) for instruction, shown in fields if instruction.startswith("REF")]
    for (_, name, *switches), shown in references:
        inside = f"following-sibling::w:r[following-sibling::w:bookmarkEnd[@w:id={value(marks[name], '@w:id')}]]/w:t"
        marked = "".join(find(marks[name], f"{inside}/text()"))
        assert shown == (report.paragraphs[marks[name].getparent()] if r"\r" in switches else marked)
    assert references and set(find(report.body, ".//w:hyperlink/@w:anchor")) <= set(marks)


def test_no_number_of_a_table_a_figure_or_a_formula_is_typed(report):
    """A formula of a source keeps the number that it has there, and is followed by that source."""
    own_number = (
        r"(?i:таблиц\w*|рисун\w+)\s(?:[А-Я]\.)?\d|формул\w*\s\((?:[А-Я]\.)?\d+\)(?!\s(?:ОСТ|из\s)|(?:,|\sи)\s\()"
    )
    for paragraph in report.paragraphs:
        assert not re.search(own_number, typed_text_of(paragraph)), text_of(paragraph)


def test_a_formula_stays_with_the_sentence_that_leads_to_it(report):
    for formula in find(report.body, "w:p[m:oMathPara] | w:tbl[.//m:oMathPara]"):
        before = formula.getprevious()
        if name_of(before) == "p" and text_of(before) and "Legend" not in value(before, "w:pPr/w:pStyle/@w:val"):
            assert report.styled(before, "w:pPr/w:keepNext") is not None, text_of(before)
        assert not find(formula, "w:tr[not(w:trPr/w:cantSplit)]")  # or LibreOffice leaves the sentence behind


def test_every_paragraph_has_a_named_style_and_no_heading_a_typed_number(report):
    used = [value(paragraph, "w:pPr/w:pStyle/@w:val") for paragraph in find(report.body, ".//w:p")]
    assert set(used) <= set(report.styles) - {"Normal"}
    numbered = [block.label for block in blocks(report, d.Heading) if block.label and block.label.number]
    headings = [
        (n, squeezed(text_of(p)))
        for p, n in report.paragraphs.items()
        if n and report.styled(p, "w:pPr/w:outlineLvl") is not None
    ]
    assert headings == [(label.number, squeezed(label.title)) for label in numbered]


def test_tables_repeat_their_headers_split_no_row_and_keep_their_captions(report):
    ruled = find(report.body, "w:tbl[w:tblPr/w:tblStyle/@w:val='ReportTable']")
    assert len(ruled) >= len(blocks(report, d.Table))
    for table in ruled:
        assert find(table, "w:tr[w:trPr/w:tblHeader]") == find(table, "w:tr[1]")
        assert not find(table, "w:tr[not(w:trPr/w:cantSplit)]")
        assert report.styled(table.getprevious(), "w:pPr/w:keepNext") is not None
        assert fields_of(table.getprevious())
