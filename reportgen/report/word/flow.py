"""Paragraphs and tables, one after another: the text of the file, or of a cell."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..sheet import TEXT_WIDTH
from .look import Look
from .ooxml import twips, w
from .pages import Pages
from .styles import Style, Styles

_AS_STYLED = Look()


class Row(NamedTuple):
    xml: str
    height: float
    """An estimate, in millimetres."""
    keeps_next: bool = False
    is_header: bool = False


@dataclass
class Flow:
    styles: Styles
    pages: Pages
    width: float = TEXT_WIDTH
    pieces: list[bytes] = field(default_factory=list)
    starts_sheet: bool = False
    """Whatever comes next does."""
    gap: float = 0
    """The least space over whatever comes next, in millimetres."""
    _middles: dict[int, tuple[float, int]] = field(default_factory=dict)
    """For each sheet, how far from its middle the nearest paragraph ends, and which of the pieces that is."""
    _is_at_top: bool = True
    _is_after_table: bool = False

    def paragraph(
        self, style: str, content: str, words: str = "", own: Look = _AS_STYLED, height: float = 0, anchor: str = ""
    ) -> None:
        """`words` are those of `content`, and `height` that of an equation or a picture in it."""
        if self.gap > (self.styles.look(style).before or 0) and style != Style.SEPARATOR:
            style = self.styles.variant(style, Look(before=self.gap), "с отбивкой")
        if self.starts_sheet and not self._is_at_top:
            own |= Look(starts_sheet=True, before=0)
        look = self.styles.look(style) | own
        if look.starts_sheet and not self._is_at_top:
            self.pages.turn()
        self.pages.mark(anchor)
        self.pages.paragraph(words, look, self.width, height)
        self.write(paragraph(style, content, own))
        here = abs(self.pages.filled - self.pages.height / 2), len(self.pieces) - 1
        if self.pages.filled < self.pages.height:
            self._middles[self.pages.sheet] = min(here, self._middles.get(self.pages.sheet, here))
        self.starts_sheet, self.gap, self._is_at_top, self._is_after_table = False, 0, False, False

    def table(self, properties: str, widths: Sequence[float], rows: Iterable[Row], needs_gap: bool = True) -> None:
        """A table has no spacing of its own: if it `needs_gap`, the next paragraph brings that."""
        # Word joins two tables that touch, and only a paragraph can start a sheet.
        if self._is_after_table or self.gap or (self.starts_sheet and not self._is_at_top):
            self.paragraph(Style.SEPARATOR, "", own=Look(keeps_next=True, after=self.gap))
        self.write("<w:tbl>" + properties + w.tblGrid(*(w.gridCol(w=twips(width)) for width in widths)))
        header = 0.0
        for row in rows:
            self.pages.add(row.height, row.keeps_next, repeated=0 if row.is_header else header)
            header += row.height * row.is_header
            self.write(row.xml)
        self.write("</w:tbl>")
        gap = self.styles.look(Style.TABLE_CAPTION).before or 0
        self.starts_sheet, self.gap, self._is_at_top, self._is_after_table = False, gap * needs_gap, False, True

    def end_section(self, properties: str) -> None:
        self.write(w.p(w.pPr(w.pStyle(val=Style.SEPARATOR), properties)))
        self.starts_sheet, self.gap, self._is_at_top, self._is_after_table = False, 0, True, False

    def close(self, style: str = Style.SEPARATOR, own: Look = _AS_STYLED) -> None:
        """A cell, like the whole text, must end with a paragraph."""
        if self._is_at_top or self._is_after_table:
            self.starts_sheet = False
            self.paragraph(Style.SEPARATOR if self._is_after_table else style, "", own=own)

    def add_to_sheets(self, runs_for: Callable[[int], str]) -> None:
        """Adds runs to the paragraph that is surest to fall on each sheet. A sheet of table rows alone gets none."""
        for sheet, (_, at) in self._middles.items():
            if runs := runs_for(sheet):
                self.pieces[at] = self.pieces[at].removesuffix(b"</w:p>") + f"{runs}</w:p>".encode()

    def write(self, xml: str) -> None:
        self.pieces.append(xml.encode())


def paragraph(style: str, content: str, own: Look = _AS_STYLED) -> str:
    return w.p(w.pPr(w.pStyle(val=style), own.of_paragraph(), own.only("points").of_run()), content)
