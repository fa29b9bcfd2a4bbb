"""Each block of a `ReportDocument` as Word's paragraphs and tables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ..diagram import Drawing
from ..document import (
    Block,
    BlockGroup,
    Chart,
    Equation,
    Figure,
    Glossary,
    Heading,
    HtmlTable,
    Items,
    Paragraph,
    Picture,
    Run,
    Table,
    Text,
    plain,
)  # fmt: skip
from ..fonts import MM_PER_POINT
from ..notation import Notation, Row
from ..sheet import MOST_BLANK, NUMBER_WIDTH
from . import equations
from .flow import Flow, TableRow, paragraph
from .formatting import Formatting
from .html_tables import write_html_table
from .ooxml import run, w
from .pictures import Raster
from .prose import HtmlPlace, ProseWriter, cut
from .references import FIGURE, FORMULA
from .shapes import drawn
from .sheet_estimate import SheetEstimate
from .standard_styles import BARE_TABLE, BODY_LEVEL, HEADINGS, StyleId
from .table_xml import cell_properties, row_properties, table_properties
from .tables import write_table

_NARROWER = 0.86
"""The share of the width that a formula may fill. Word sets it wider than the PDF does."""
_NESTED = 7.5
"""How far a list within a list is indented, in millimetres."""
_AROUND_A_FIGURE = 13.0
"""The height of a figure's caption and margins, in millimetres."""
_KEPT = Formatting(keeps_next=True)
_BY_CLASS = {
    "caption": StyleId.TABLE_CAPTION,
    "legend": StyleId.LEGEND,
    "note": StyleId.NOTE,
    "colophon": StyleId.COLOPHON,
}
_NOT_OF_A_STYLE = ("width", "height", "hidden", "ends_sheet", "starts_sheet", "position")


@dataclass(frozen=True)
class BlockWriter:
    """Writes blocks into a `Flow`."""

    prose: ProseWriter

    def write(self, blocks: Sequence[Block], flow: Flow, place: HtmlPlace) -> None:
        for block in self._filling_sheets(blocks, flow, place):
            inside = self.prose.within(place, getattr(block, "tag", None))
            if inside.formatting.hidden:
                continue
            flow.starts_sheet |= bool(inside.formatting.starts_sheet)
            self._block(block, flow, inside)
            flow.starts_sheet |= bool(inside.formatting.ends_sheet)

    def _filling_sheets(self, blocks: Sequence[Block], flow: Flow, place: HtmlPlace) -> Iterator[Block]:
        """The blocks in the order of setting. The rest of its section goes ahead of a figure that may not fit."""
        waiting: list[Figure] = []
        estimate, sheet = flow.estimate, 0
        for block in blocks:
            is_note = isinstance(block, Paragraph) and block.tag is not None and block.tag.has_class("note")
            may_part = not (estimate.is_keeping or is_note or isinstance(block, Items | Table))
            while waiting and (isinstance(block, Heading) or (may_part and estimate.sheet > sheet)):
                yield waiting.pop(0)
                sheet = estimate.sheet if waiting and self._would_leave_blank(waiting[0], flow, place) else sheet
            if isinstance(block, Figure) and (waiting or self._would_leave_blank(block, flow, place)):
                sheet = sheet if waiting else estimate.sheet
                waiting.append(block)
            else:
                yield block
        yield from waiting

    def _would_leave_blank(self, figure: Figure, flow: Flow, place: HtmlPlace) -> bool:
        content, estimate = figure.content, flow.estimate
        sized = self.prose.raster(Run("", (), content), place) if isinstance(content, Picture) else content
        return bool(figure.anchor) and MOST_BLANK * estimate.height < estimate.room < sized.height + _AROUND_A_FIGURE

    def _block(self, block: Block, flow: Flow, place: HtmlPlace) -> None:
        match block:
            case Heading():
                self._heading(block, flow, place)
            case Paragraph():
                self._paragraph(block, flow, place)
            case Equation():
                self._equation(block, flow)
            case Table():
                write_table(block, flow, self.prose)
            case Figure():
                self._figure(block, flow, place)
            case Drawing() | Chart():
                self._picture(block, "", flow, place, Formatting(keeps_next=False))
            case Items():
                self._items(block, flow, place)
            case HtmlTable():
                write_html_table(block, flow, place, self.prose, self.write)
            case BlockGroup():
                self._group(block, flow, place)

    def _text(self, text: Text, flow: Flow, place: HtmlPlace, anchor: str = "", own: Formatting | None = None) -> None:
        """Writes one paragraph. What a user's CSS says of it becomes a named style, called after its class."""
        remark = next((tag.get("class") for tag in reversed(place.chain) if tag.get("class")), "")
        style = self.prose.styles.variant(place.style, place.formatting.without(*_NOT_OF_A_STYLE), remark)
        place = replace(place, style=style)
        content = self.prose.references.marked(anchor, self.prose.runs(text, place))
        height = max((each.height for each in self.prose.rasters(text, place)), default=0)
        flow.paragraph(style, content, plain(text), own or Formatting(), height, anchor)

    def _heading(self, heading: Heading, flow: Flow, place: HtmlPlace) -> None:
        styles, anchor, text = self.prose.styles, heading.tag.get("id"), heading.text
        if heading.label and (number := self.prose.references.list_number(anchor)):
            text = cut(text, len(number) + 1)
            # Said again on the paragraph, so that it holds under a host document's style of the same name.
            style, own = styles.heading(heading.label.level), Formatting(numbering=(HEADINGS, heading.label.level - 1))
        elif not heading.level or (heading.label and not heading.label.number):
            style = StyleId.UNNUMBERED if heading.level else StyleId.APPENDIX
            own = styles.formatting(style).only("outline")
        else:  # a user's own, which is not in the contents
            like = StyleId.UNNUMBERED if heading.tag.has_class("unnumbered") else styles.heading(heading.level)
            formatting = styles.formatting(like).only("indent", "left") | Formatting(
                numbering=(0, 0), outline=BODY_LEVEL
            )
            style, own = styles.variant(like, formatting, "вне содержания"), Formatting()
        self._text(text, flow, replace(place, style=style), anchor, own)

    def _paragraph(self, block: Paragraph, flow: Flow, place: HtmlPlace) -> None:
        text, style, tag = block.text, place.style, block.tag
        if number := self.prose.references.list_number(block.anchor):
            text, style = cut(text, len(number) + 1), StyleId.SOURCE
        elif style == StyleId.GLOSSARY and (at := sum(len(each.text) for each in text if _is_term(each))):
            text = (*cut(text, 0, at), Run("\t"), *cut(text, at + 1))
        elif tag and tag.name == "figcaption":
            style = StyleId.FIGURE_CAPTION
        elif style == StyleId.BODY and (tag is None or tag.name != "p"):
            style = StyleId.PLAIN
        style = next((own for name, own in _BY_CLASS.items() if tag and tag.has_class(name)), style)
        if style == StyleId.NOTE:
            flow.gap /= 3  # it belongs to the table over it
        if text or block.anchor or place.formatting.borders:
            self._text(
                text, flow, replace(place, style=style), block.anchor, Formatting(keeps_next=block.is_lead or None)
            )

    def _group(self, group: BlockGroup, flow: Flow, place: HtmlPlace) -> None:
        flow.gap = max(flow.gap, place.formatting.before or 0)
        if anchor := group.tag.get("id"):
            flow.write(self.prose.references.marked(anchor, ""))
        if group.tag.name == "hr":
            flow.paragraph(
                self.prose.styles.variant(StyleId.PLAIN, Formatting(borders=("bottom",), lines=1), "черта"), ""
            )
        style = (
            StyleId.GLOSSARY if isinstance(group, Glossary) else StyleId.FIGURE if group.tag.name == "figure" else ""
        )
        self.write(group.blocks, flow, replace(place, style=style or place.style))
        flow.gap = max(flow.gap, place.formatting.after or 0, 0 if group.blocks else place.formatting.height or 0)

    def _items(self, items: Items, flow: Flow, place: HtmlPlace) -> None:
        styles, start = self.prose.styles, items.tag.get("start")
        formatting = place.formatting.only("left", "indent")
        if any(tag.name in ("td", "th") for tag in place.chain):
            formatting = styles.formatting(StyleId.CELL).only("points", "align", "indent", "lines") | formatting
        if any(tag.name == "li" for tag in place.chain):
            formatting |= Formatting(left=(formatting.left or 0) + _NESTED)
        place = replace(place, formatting=place.formatting | formatting)
        style = styles.variant(StyleId.NUMBERED if items.is_numbered else StyleId.DASHED, formatting, "вложенный")
        own = Formatting()
        if items.is_numbered:
            own = Formatting(numbering=(styles.new_list(style, int(start) if start.isdecimal() else 1), 0))
        for item in items.blocks:
            if isinstance(item, Items) or not isinstance(item, Paragraph | BlockGroup):
                self.write([item], flow, place)
                continue
            inside = self.prose.within(place, item.tag)
            first, *rest = [item] if isinstance(item, Paragraph) else item.blocks or [Paragraph(())]
            text, anchor = (first.text, first.anchor) if isinstance(first, Paragraph) else ((), "")
            if not inside.formatting.hidden:
                self._text(text, flow, replace(inside, style=style), anchor, own)
                self.write(rest if isinstance(first, Paragraph) else [first, *rest], flow, inside)

    def _equation(self, equation: Equation, flow: Flow) -> None:
        """Word shrinks the fractions of a formula that shares its paragraph, so a number has a cell of its own."""
        formatting = self.prose.styles.formatting(StyleId.EQUATION)
        em, room = (formatting.points or 1) * MM_PER_POINT, flow.width - (2 * NUMBER_WIDTH if equation.label else 0)
        notation = Notation(self.prose.document.sheet.typeface, _NARROWER * room / em)
        lines = notation.equation(equation.sides, equation.ending, equation.last_sign)
        widths, rows = [NUMBER_WIDTH, room, NUMBER_WIDTH], []
        for line in lines:
            own = Formatting(keeps_next=line is not lines[-1] or bool(equation.legend) or equation.is_lead or None)
            height = em * equations.height_of(line)
            if equation.label:
                xml = self._numbered_line(line, equation if line is lines[-1] else None, widths, own)
                rows.append(
                    TableRow(xml, height + (formatting.before or 0) + (formatting.after or 0), bool(own.keeps_next))
                )
            else:
                flow.paragraph(StyleId.EQUATION, equations.displayed(line), own=own, height=height)
        legend = [(*each.term, Run("\u00a0— "), *each.meaning) for each in equation.legend]
        if legend:
            first = (Run(f"{equation.where}\t"), *legend.pop(0))
            if rows:
                rows.append(self._legend_row(first, widths, is_kept=len(legend) == 1))
            else:
                self._text(first, flow, HtmlPlace(style=StyleId.FIRST_LEGEND), own=_KEPT if len(legend) == 1 else None)
        if rows:
            flow.table(table_properties(BARE_TABLE), widths, rows, needs_gap=False)
        for left, each in zip(range(len(legend), 0, -1), legend, strict=True):  # the last line never stands alone
            self._text(each, flow, HtmlPlace(style=StyleId.LEGEND), own=_KEPT if left == 2 else None)

    def _legend_row(self, text: Text, widths: list[float], is_kept: bool) -> TableRow:
        """The line with «где» is a row of the formula's table, or LibreOffice would part it from the formula."""
        cell = Flow(self.prose.styles, SheetEstimate(self.prose.document.sheet.typeface), sum(widths))
        self._text(text, cell, HtmlPlace(style=StyleId.FIRST_LEGEND), own=_KEPT if is_kept else None)
        xml = w.tc(cell_properties(widths, 0, len(widths)), b"".join(cell.pieces).decode())
        return TableRow(w.tr(row_properties(), xml), cell.estimate.filled, is_kept)

    def _numbered_line(self, line: Row, ended: Equation | None, widths: list[float], own: Formatting) -> str:
        number = ended and ended.label and run("(") + self.prose.references.number(FORMULA, ended.label) + run(")")
        paragraphs = (
            paragraph(StyleId.EQUATION, "", own),
            paragraph(StyleId.EQUATION, equations.displayed(line), own),
            paragraph(StyleId.EQUATION_NUMBER, number or "", own),
        )
        return w.tr(row_properties(), *(w.tc(cell_properties(widths, at), each) for at, each in enumerate(paragraphs)))

    def _figure(self, figure: Figure, flow: Flow, place: HtmlPlace) -> None:
        self._picture(figure.content, plain(figure.caption), flow, place, Formatting())
        caption = self.prose.caption(figure.caption, FIGURE, figure.label, HtmlPlace(style=StyleId.FIGURE_CAPTION))
        flow.paragraph(
            StyleId.FIGURE_CAPTION, self.prose.references.marked(figure.anchor, caption), plain(figure.caption)
        )

    def _picture(
        self, picture: Drawing | Chart | Picture, title: str, flow: Flow, place: HtmlPlace, own: Formatting
    ) -> None:
        package, typeface = self.prose.package, self.prose.document.sheet.typeface
        if isinstance(picture, Drawing):
            content, height = drawn(picture, typeface, package.ids, title), picture.height
        else:
            if isinstance(picture, Chart):
                raster = Raster(picture.png(), "png", picture.width, picture.height)
            else:
                raster = self.prose.raster(Run("", (), picture), place)
            content, height = raster.in_the_line(package, title), raster.height
        flow.paragraph(StyleId.FIGURE, content, own=own, height=height)


def _is_term(each: Run) -> bool:
    return any(tag.has_class("term") for tag in each.tags)
