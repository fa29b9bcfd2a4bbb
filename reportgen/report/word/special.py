"""The sheets that only a stand-alone document has: the title page, the contents and the change sheet."""

import re
from collections.abc import Iterator, Mapping
from itertools import pairwise

from ..document import ChangeSheet, Contents, TitlePage
from ..fonts import Typeface
from ..frames import FrameForm
from ..title_page import TOP_OF_YEAR, FittedText, SignatureBlock, SignatureRow, title_layout
from .cells import cell_properties, row_properties, table_properties
from .flow import Flow, Row, paragraph
from .frame_cells import cell_text
from .look import Look
from .ooxml import escaped, field, field_end, field_start, run, w
from .pages import line_height
from .references import References
from .ruling import RuledCell, Ruling
from .shapes import Box
from .styles import BARE_TABLE, Style

_TOP_OF_TITLE_PAGE = -3.0
"""The table cannot begin above the text's margin, so all that follows stands this much lower than in the PDF."""
_APPROVAL_LINE = 4.9
_USUAL_POINTS: dict[str, float] = {Style.TITLE_PAGE: 14, Style.PRODUCT: 18, Style.DOCUMENT_NAME: 16, Style.APPROVAL: 12}
"""A text that fits at this size takes the size of its style."""
_SHEET_OF = re.compile(b"\0(.*?)\0")
"""Stands for the sheet of an anchor until that is known. No text can hold it."""


def write_title_page(page: TitlePage, flow: Flow, typeface: Typeface) -> None:
    """It is a table without lines, so that a longer name moves nothing else."""
    layout = title_layout(page, typeface)

    def fitted(style: str, text: FittedText) -> str:
        own = Look(points=text.points if text.points < _USUAL_POINTS[style] else None)
        return paragraph(style, run(text.text, own.of_run()), own)

    def signatures(row: SignatureRow) -> dict[float, str]:
        return {0: paragraph(Style.APPROVAL, "")} | {
            block.left: _signature_block(block, row.post_height, page.approval_date) for block in row.blocks
        }

    names = fitted(Style.PRODUCT, layout.product)
    names += fitted(Style.DOCUMENT_NAME, layout.title) + fitted(Style.DOCUMENT_NAME, layout.designation)
    bands: dict[float, dict[float, str]] = {  # the paragraphs of each cell, by its top and its left edge
        _TOP_OF_TITLE_PAGE: {0: fitted(Style.TITLE_PAGE, layout.organisation)},
        layout.top_row.top: signatures(layout.top_row),
        layout.top_of_names: {0: names},
        **{row.top: signatures(row) for row in layout.lower_rows},
        TOP_OF_YEAR: {0: paragraph(Style.TITLE_PAGE, run(page.year))},
    }
    edges = sorted({flow.width, *(left for cells in bands.values() for left in cells)})
    widths = [right - left for left, right in pairwise(edges)]
    rows = []
    for (top, bottom), cells in zip(pairwise([*bands, TOP_OF_YEAR + 8]), bands.values(), strict=True):
        spans = pairwise(map(edges.index, [*cells, flow.width]))
        written = (
            w.tc(cell_properties(widths, first, end - first, align="top"), content)
            for (first, end), content in zip(spans, cells.values(), strict=True)
        )
        rows.append(Row(w.tr(row_properties(bottom - top), *written), bottom - top))
    flow.table(table_properties(BARE_TABLE), widths, rows)


def _signature_block(block: SignatureBlock, post_height: float, date: str) -> str:
    def sized(text: str, points: float) -> str:
        return run(text, Look(points=points if points < _USUAL_POINTS[Style.APPROVAL] else None).of_run())

    def line(length: float, before: float) -> Look:
        return Look(tabs=((length, "left", "underscore"),), before=before)

    if block.post.text:
        post = paragraph(Style.APPROVAL, sized(block.post.text, block.post.points))
    else:
        post = paragraph(Style.APPROVAL, run("\t"), line(block.width - 1, max(0, post_height - _APPROVAL_LINE)))
    signature = sized("\t ", block.points) + sized(block.name.text, block.name.points)
    above = block.gap + (post_height - block.post_height if block.post.text else 0)
    return (
        paragraph(Style.APPROVAL, sized(block.heading, block.points))
        + post
        + paragraph(Style.APPROVAL, signature, line(block.line_length, above))
        + paragraph(Style.APPROVAL, sized(date, block.points), Look(before=block.gap))
    )


def write_contents(contents: Contents, flow: Flow, references: References) -> None:
    """The field with its entries, as Word itself would fill it. `with_sheets` puts their sheets in."""
    gallery = w.docPartObj(w.docPartGallery(val="Table of Contents"), w.docPartUnique())
    flow.write(f"<w:sdt>{w.sdtPr(gallery)}<w:sdtContent>")
    flow.paragraph(Style.CONTENTS, run(contents.title), contents.title)
    entries = [label for label in contents.entries if references.bookmark_of(label.anchor)]
    for label in entries:
        bookmark, words = references.bookmark_of(label.anchor), f"{label.number} {label.title}".strip()
        sheet = field(rf"PAGEREF {bookmark} \h", w.r(w.t(f"\0{escaped(label.anchor)}\0")))
        entry = w.hyperlink(run(words + "\t"), sheet, anchor=bookmark, history=1)
        opening = field_start(r'TOC \o "1-2" \h \z \u') if label is entries[0] else ""
        flow.paragraph(Style.CONTENTS_1 if label.level == 1 else Style.CONTENTS_2, opening + entry, words)
    flow.paragraph(Style.SEPARATOR, field_end() if entries else "")
    flow.write("</w:sdtContent></w:sdt>")
    flow.starts_sheet = True


def with_sheets(xml: bytes, sheets: Mapping[str, int]) -> bytes:
    return _SHEET_OF.sub(lambda found: str(sheets.get(found[1].decode(), "")).encode(), xml)


def write_change_sheet(sheet: ChangeSheet, form: FrameForm, flow: Flow, references: References) -> Box | None:
    """Returns the place of its title and table; None if the form has no table."""
    ruling, look = Ruling(form), flow.styles.look(Style.CHANGES)
    title = references.marked(sheet.label.anchor, run(sheet.label.title))
    flow.paragraph(Style.CHANGES, title, own=look.only("outline"), anchor=sheet.label.anchor)
    if not ruling.cells:
        return None

    def content(cell: RuledCell) -> str:
        left, top, right, bottom = cell.box
        own = [each for each in form.cells if left <= each.box[0] < right and top <= each.box[1] < bottom]
        return "".join(cell_text(each, {"sheets": flow.pages.sheet}) for each in own)

    def cells(row: int) -> Iterator[str]:
        for cell in dict.fromkeys(ruling.cells[row, column] for column in range(len(ruling.widths))):
            merge = "" if len(cell.rows) == 1 else "restart" if row == cell.rows[0] else "continue"
            properties = cell_properties(ruling.widths, cell.columns[0], len(cell.columns), merge, cell.lines)
            yield w.tc(properties, (row == cell.rows[0] and content(cell)) or paragraph(Style.FRAME, ""))

    corner = ruling.cells[0, 0]
    is_for_title = len(corner.columns) == len(ruling.widths) and len(corner.rows) < len(ruling.ys) - 1
    first = len(corner.rows) if is_for_title and not content(corner) else 0
    rows = (
        Row(w.tr(row_properties(bottom - top, is_exact=True), *cells(row)), 0)
        for row, (top, bottom) in enumerate(pairwise(ruling.ys[first:]), first)
    )
    flow.table(table_properties(BARE_TABLE), ruling.widths, rows)
    return ruling.xs[0], max(0, ruling.ys[first] - line_height(look) - (look.after or 0)), ruling.xs[-1], ruling.ys[-1]
