"""The title page of a stand-alone document."""

from itertools import pairwise

from ..document import TitlePage
from ..fonts import Typeface
from ..title_page import TOP_OF_YEAR, FittedText, SignatureBlock, SignatureRow, title_layout
from .flow import Flow, TableRow, paragraph
from .formatting import Formatting
from .ooxml import run, w
from .standard_styles import BARE_TABLE, StyleId
from .table_xml import cell_properties, row_properties, table_properties

_TOP_OF_TITLE_PAGE = -3.0
"""The table cannot begin above the text's margin, so all that follows stands this much lower than in the PDF."""
_APPROVAL_LINE = 4.9
_USUAL_POINTS: dict[str, float] = {
    StyleId.TITLE_PAGE: 14,
    StyleId.PRODUCT: 18,
    StyleId.DOCUMENT_NAME: 16,
    StyleId.APPROVAL: 12,
}
"""A text that fits at this size takes the size of its style."""


def write_title_page(page: TitlePage, flow: Flow, typeface: Typeface) -> None:
    """Writes the page as a table without lines, so that a longer name moves nothing else."""
    layout = title_layout(page, typeface)

    def fitted(style: str, text: FittedText) -> str:
        own = Formatting(points=text.points if text.points < _USUAL_POINTS[style] else None)
        return paragraph(style, run(text.text, own.of_run()), own)

    def signatures(row: SignatureRow) -> dict[float, str]:
        return {0: paragraph(StyleId.APPROVAL, "")} | {
            block.left: _signature_block(block, row.post_height, page.approval_date) for block in row.blocks
        }

    names = fitted(StyleId.PRODUCT, layout.product)
    names += fitted(StyleId.DOCUMENT_NAME, layout.title) + fitted(StyleId.DOCUMENT_NAME, layout.designation)
    bands: dict[float, dict[float, str]] = {  # the paragraphs of each cell, by its top and its left edge
        _TOP_OF_TITLE_PAGE: {0: fitted(StyleId.TITLE_PAGE, layout.organisation)},
        layout.top_row.top: signatures(layout.top_row),
        layout.top_of_names: {0: names},
        **{row.top: signatures(row) for row in layout.lower_rows},
        TOP_OF_YEAR: {0: paragraph(StyleId.TITLE_PAGE, run(page.year))},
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
        rows.append(TableRow(w.tr(row_properties(bottom - top), *written), 0))  # the page has a section to itself
    flow.table(table_properties(BARE_TABLE), widths, rows)


def _signature_block(block: SignatureBlock, post_height: float, date: str) -> str:
    def sized(text: str, points: float) -> str:
        return run(text, Formatting(points=points if points < _USUAL_POINTS[StyleId.APPROVAL] else None).of_run())

    def line(length: float, before: float) -> Formatting:
        return Formatting(tabs=((length, "left", "underscore"),), before=before)

    if block.post.text:
        post = paragraph(StyleId.APPROVAL, sized(block.post.text, block.post.points))
    else:
        post = paragraph(StyleId.APPROVAL, run("\t"), line(block.width - 1, max(0, post_height - _APPROVAL_LINE)))
    signature = sized("\t ", block.points) + sized(block.name.text, block.name.points)
    above = block.gap + (post_height - block.post_height if block.post.text else 0)
    return (
        paragraph(StyleId.APPROVAL, sized(block.heading, block.points))
        + post
        + paragraph(StyleId.APPROVAL, signature, line(block.line_length, above))
        + paragraph(StyleId.APPROVAL, sized(date, block.points), Formatting(before=block.gap))
    )
