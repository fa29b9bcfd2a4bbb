"""Each block of a `Document` as Word's paragraphs and tables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ..diagram import Drawing
from ..document import (
    Block,
    Chart,
    Equation,
    Figure,
    Glossary,
    Grid,
    Group,
    Heading,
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
from .cells import cell_properties, row_properties, table_properties
from .flow import Flow, paragraph
from .flow import Row as TableRow
from .grids import write_grid
from .look import Look
from .ooxml import run, w
from .pictures import Raster
from .prose import Place, Prose, cut
from .references import FIGURE, FORMULA
from .shapes import drawn
from .styles import BARE_TABLE, BODY_LEVEL, HEADINGS, Style
from .tables import write_table

_NARROWER = 0.86
"""Word sets a formula wider than the PDF does, in Cambria Math and with space around every operator."""
_NESTED = 7.5
"""How far a list within a list is indented, in millimetres."""
_AROUND_A_FIGURE = 13.0
"""The height of a figure's caption and margins, in millimetres."""
_BY_CLASS = {"caption": Style.TABLE_CAPTION, "legend": Style.LEGEND, "note": Style.NOTE, "colophon": Style.COLOPHON}
_NOT_OF_A_STYLE = ("width", "height", "hidden", "ends_sheet", "starts_sheet", "position")


@dataclass(frozen=True)
class Setter:
    prose: Prose

    def write(self, blocks: Sequence[Block], flow: Flow, place: Place) -> None:
        for block in self._filling_sheets(blocks, flow, place):
            inside = self.prose.within(place, getattr(block, "tag", None))
            if inside.look.hidden:
                continue
            flow.starts_sheet |= bool(inside.look.starts_sheet)
            self._block(block, flow, inside)
            flow.starts_sheet |= bool(inside.look.ends_sheet)

    def _filling_sheets(self, blocks: Sequence[Block], flow: Flow, place: Place) -> Iterator[Block]:
        """The blocks in the order of setting. A figure that is estimated not to fit lets the text fill its sheet."""
        waiting: list[Figure] = []
        pages, sheet = flow.pages, 0
        for block in blocks:
            is_note = isinstance(block, Paragraph) and block.tag is not None and block.tag.has_class("note")
            may_part = not (pages.is_keeping or is_note or isinstance(block, Items))
            while waiting and may_part and pages.sheet > sheet:
                yield waiting.pop(0)
                sheet = pages.sheet if waiting and self._would_leave_blank(waiting[0], flow, place) else sheet
            if isinstance(block, Figure) and (waiting or self._would_leave_blank(block, flow, place)):
                sheet = sheet if waiting else pages.sheet
                waiting.append(block)
            else:
                yield block
        yield from waiting

    def _would_leave_blank(self, figure: Figure, flow: Flow, place: Place) -> bool:
        content, pages = figure.content, flow.pages
        sized = self.prose.raster(Run("", (), content), place) if isinstance(content, Picture) else content
        return bool(figure.anchor) and MOST_BLANK * pages.height < pages.room < sized.height + _AROUND_A_FIGURE

    def _block(self, block: Block, flow: Flow, place: Place) -> None:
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
                self._picture(block, "", flow, place, Look(keeps_next=False))
            case Items():
                self._items(block, flow, place)
            case Grid():
                write_grid(block, flow, place, self.prose, self.write)
            case Group():
                self._group(block, flow, place)

    def _text(self, text: Text, flow: Flow, place: Place, anchor: str = "", own: Look | None = None) -> None:
        """What a user's CSS says of a paragraph becomes a named style, called after its class."""
        remark = next((tag.get("class") for tag in reversed(place.chain) if tag.get("class")), "")
        style = self.prose.styles.variant(place.style, place.look.without(*_NOT_OF_A_STYLE), remark)
        place = replace(place, style=style)
        content = self.prose.references.marked(anchor, self.prose.runs(text, place))
        height = max((each.height for each in self.prose.rasters(text, place)), default=0)
        flow.paragraph(style, content, plain(text), own or Look(), height, anchor)

    def _heading(self, heading: Heading, flow: Flow, place: Place) -> None:
        styles, anchor, text = self.prose.styles, heading.tag.get("id"), heading.text
        if heading.label and (number := self.prose.references.list_number(anchor)):
            text = cut(text, len(number) + 1)
            # Said again on the paragraph, so that it holds under a host document's style of the same name.
            style, own = styles.heading(heading.label.level), Look(numbering=(HEADINGS, heading.label.level - 1))
        elif not heading.level or (heading.label and not heading.label.number):
            style = Style.UNNUMBERED if heading.level else Style.APPENDIX
            own = styles.look(style).only("outline")
        else:  # a user's own, which is not in the contents
            like = Style.UNNUMBERED if heading.tag.has_class("unnumbered") else styles.heading(heading.level)
            look = styles.look(like).only("indent", "left") | Look(numbering=(0, 0), outline=BODY_LEVEL)
            style, own = styles.variant(like, look, "вне содержания"), Look()
        self._text(text, flow, replace(place, style=style), anchor, own)

    def _paragraph(self, block: Paragraph, flow: Flow, place: Place) -> None:
        text, style, tag = block.text, place.style, block.tag
        if number := self.prose.references.list_number(block.anchor):
            text, style = cut(text, len(number) + 1), Style.SOURCE
        elif style == Style.GLOSSARY and (at := sum(len(each.text) for each in text if _is_term(each))):
            text = (*cut(text, 0, at), Run("\t"), *cut(text, at + 1))
        elif tag and tag.name == "figcaption":
            style = Style.FIGURE_CAPTION
        elif style == Style.BODY and (tag is None or tag.name != "p"):
            style = Style.PLAIN
        style = next((own for name, own in _BY_CLASS.items() if tag and tag.has_class(name)), style)
        if style == Style.NOTE:
            flow.gap /= 3  # it belongs to the table over it
        if text or block.anchor or place.look.borders:
            self._text(text, flow, replace(place, style=style), block.anchor, Look(keeps_next=block.is_lead or None))

    def _group(self, group: Group, flow: Flow, place: Place) -> None:
        flow.gap = max(flow.gap, place.look.before or 0)
        if anchor := group.tag.get("id"):
            flow.write(self.prose.references.marked(anchor, ""))
        if group.tag.name == "hr":
            flow.paragraph(self.prose.styles.variant(Style.PLAIN, Look(borders=("bottom",), lines=1), "черта"), "")
        style = Style.GLOSSARY if isinstance(group, Glossary) else Style.FIGURE if group.tag.name == "figure" else ""
        self.write(group.blocks, flow, replace(place, style=style or place.style))
        flow.gap = max(flow.gap, place.look.after or 0, 0 if group.blocks else place.look.height or 0)

    def _items(self, items: Items, flow: Flow, place: Place) -> None:
        styles, start = self.prose.styles, items.tag.get("start")
        look = place.look.only("left", "indent")
        if any(tag.name in ("td", "th") for tag in place.chain):
            look = styles.look(Style.CELL).only("points", "align", "indent", "lines") | look
        if any(tag.name == "li" for tag in place.chain):
            look |= Look(left=(look.left or 0) + _NESTED)
        place = replace(place, look=place.look | look)
        style = styles.variant(Style.NUMBERED if items.is_numbered else Style.DASHED, look, "вложенный")
        own = Look()
        if items.is_numbered:
            own = Look(numbering=(styles.new_list(style, int(start) if start.isdecimal() else 1), 0))
        for item in items.blocks:
            if isinstance(item, Items) or not isinstance(item, Paragraph | Group):
                self.write([item], flow, place)
                continue
            inside = self.prose.within(place, item.tag)
            first, *rest = [item] if isinstance(item, Paragraph) else item.blocks or [Paragraph(())]
            text, anchor = (first.text, first.anchor) if isinstance(first, Paragraph) else ((), "")
            if not inside.look.hidden:
                self._text(text, flow, replace(inside, style=style), anchor, own)
                self.write(rest if isinstance(first, Paragraph) else [first, *rest], flow, inside)

    def _equation(self, equation: Equation, flow: Flow) -> None:
        """Word shrinks the fractions of a formula that shares its paragraph, so a number has a cell of its own."""
        look = self.prose.styles.look(Style.EQUATION)
        em, room = (look.points or 1) * MM_PER_POINT, flow.width - (2 * NUMBER_WIDTH if equation.label else 0)
        notation = Notation(self.prose.document.sheet.typeface, _NARROWER * room / em)
        lines = notation.equation(equation.sides, equation.ending, equation.last_sign)
        widths, rows = [NUMBER_WIDTH, room, NUMBER_WIDTH], []
        for line in lines:
            own = Look(keeps_next=line is not lines[-1] or bool(equation.legend) or equation.is_lead or None)
            height = em * equations.height_of(line)
            if equation.label:
                xml = self._numbered_line(line, equation if line is lines[-1] else None, widths, own)
                rows.append(TableRow(xml, height + (look.before or 0) + (look.after or 0), bool(own.keeps_next)))
            else:
                flow.paragraph(Style.EQUATION, equations.displayed(line), own=own, height=height)
        if rows:
            flow.table(table_properties(BARE_TABLE), widths, rows, needs_gap=False)
        for number, each in enumerate(equation.legend, 1):
            style, where = (Style.LEGEND, ()) if number > 1 else (Style.FIRST_LEGEND, (Run(f"{equation.where}\t"),))
            self._text((*where, *each.term, Run("\u00a0— "), *each.meaning), flow, Place(style=style))

    def _numbered_line(self, line: Row, ended: Equation | None, widths: list[float], own: Look) -> str:
        number = ended and ended.label and run("(") + self.prose.references.number(FORMULA, ended.label) + run(")")
        paragraphs = (
            paragraph(Style.EQUATION, "", own),
            paragraph(Style.EQUATION, equations.displayed(line), own),
            paragraph(Style.EQUATION_NUMBER, number or "", own),
        )
        return w.tr(row_properties(), *(w.tc(cell_properties(widths, at), each) for at, each in enumerate(paragraphs)))

    def _figure(self, figure: Figure, flow: Flow, place: Place) -> None:
        self._picture(figure.content, plain(figure.caption), flow, place, Look())
        caption = self.prose.caption(figure.caption, FIGURE, figure.label, Place(style=Style.FIGURE_CAPTION))
        flow.paragraph(
            Style.FIGURE_CAPTION, self.prose.references.marked(figure.anchor, caption), plain(figure.caption)
        )

    def _picture(self, picture: Drawing | Chart | Picture, title: str, flow: Flow, place: Place, own: Look) -> None:
        package, typeface = self.prose.package, self.prose.document.sheet.typeface
        if isinstance(picture, Drawing):
            content, height = drawn(picture, typeface, package.ids, title), picture.height
        else:
            if isinstance(picture, Chart):
                raster = Raster(picture.png(), "png", picture.width, picture.height)
            else:
                raster = self.prose.raster(Run("", (), picture), place)
            content, height = raster.in_the_line(package, title), raster.height
        flow.paragraph(Style.FIGURE, content, own=own, height=height)


def _is_term(each: Run) -> bool:
    return any(tag.has_class("term") for tag in each.tags)
