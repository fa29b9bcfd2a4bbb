"""Collects the XML of consecutive paragraphs and tables: the body of the file, or the content of a cell."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..sheet import TEXT_WIDTH
from .formatting import Formatting
from .ooxml import twips, w
from .sheet_estimate import SheetEstimate
from .standard_styles import StyleId
from .styles import NamedStyles

_AS_STYLED = Formatting()


class TableRow(NamedTuple):
    xml: str
    height: float
    """An estimate, in millimetres."""
    keeps_next: bool = False
    is_header: bool = False


@dataclass
class Flow:
    styles: NamedStyles
    estimate: SheetEstimate
    width: float = TEXT_WIDTH
    pieces: list[bytes] = field(default_factory=list)
    starts_sheet: bool = False
    """Whether the next paragraph or table starts a new sheet."""
    gap: float = 0
    """The least space above the next paragraph or table, in millimetres."""
    _middles: dict[int, tuple[float, int]] = field(default_factory=dict)
    """For each sheet, how far from its middle the nearest paragraph ends, and which of the pieces that is."""
    _is_at_top: bool = True
    _is_after_table: bool = False

    def paragraph(
        self,
        style: str,
        content: str,
        words: str = "",
        own: Formatting = _AS_STYLED,
        height: float = 0,
        anchor: str = "",
    ) -> None:
        """Adds a paragraph whose runs are `content`.

        Its plain `words`, and the `height` of an equation or a picture in it, serve to estimate its size.
        """
        if self.gap > (self.styles.formatting(style).before or 0) and style != StyleId.SEPARATOR:
            style = self.styles.variant(style, Formatting(before=self.gap), "с отбивкой")
        if self.starts_sheet and not self._is_at_top:
            own |= Formatting(starts_sheet=True, before=0)
        formatting = self.styles.formatting(style) | own
        if formatting.starts_sheet and not self._is_at_top:
            self.estimate.turn()
        self.estimate.mark(anchor)
        self.estimate.paragraph(words, formatting, self.width, height)
        self.write(paragraph(style, content, own))
        here = abs(self.estimate.filled - self.estimate.height / 2), len(self.pieces) - 1
        if self.estimate.filled < self.estimate.height:
            self._middles[self.estimate.sheet] = min(here, self._middles.get(self.estimate.sheet, here))
        self.starts_sheet, self.gap, self._is_at_top, self._is_after_table = False, 0, False, False

    def table(self, properties: str, widths: Sequence[float], rows: Iterable[TableRow], needs_gap: bool = True) -> None:
        """Adds a table. Word's tables have no spacing, so if it `needs_gap`, the next paragraph is given one."""
        # Word joins two tables that touch, and only a paragraph can start a sheet.
        if self._is_after_table or self.gap or (self.starts_sheet and not self._is_at_top):
            self.paragraph(StyleId.SEPARATOR, "", own=Formatting(keeps_next=True, after=self.gap))
        self.write("<w:tbl>" + properties + w.tblGrid(*(w.gridCol(w=twips(width)) for width in widths)))
        header = 0.0
        for row in rows:
            self.estimate.add(row.height, row.keeps_next, repeated=0 if row.is_header else header)
            header += row.height * row.is_header
            self.write(row.xml)
        self.write("</w:tbl>")
        gap = self.styles.formatting(StyleId.TABLE_CAPTION).before or 0
        self.starts_sheet, self.gap, self._is_at_top, self._is_after_table = False, gap * needs_gap, False, True

    def end_section(self, properties: str) -> None:
        self.write(w.p(w.pPr(w.pStyle(val=StyleId.SEPARATOR), properties)))
        self.starts_sheet, self.gap, self._is_at_top, self._is_after_table = False, 0, True, False

    def close(self, style: str = StyleId.SEPARATOR, own: Formatting = _AS_STYLED) -> None:
        """Adds an empty paragraph if there is none at the end. Word requires one in a cell and in the body."""
        if self._is_at_top or self._is_after_table:
            self.starts_sheet = False
            self.paragraph(StyleId.SEPARATOR if self._is_after_table else style, "", own=own)

    def add_to_sheets(self, runs_for: Callable[[int], str]) -> None:
        """Adds runs to the paragraph that is surest to fall on each sheet. A sheet of table rows alone gets none."""
        for sheet, (_, at) in self._middles.items():
            if runs := runs_for(sheet):
                self.pieces[at] = self.pieces[at].removesuffix(b"</w:p>") + f"{runs}</w:p>".encode()

    def write(self, xml: str) -> None:
        self.pieces.append(xml.encode())


def paragraph(style: str, content: str, own: Formatting = _AS_STYLED) -> str:
    return w.p(w.pPr(w.pStyle(val=style), own.of_paragraph(), own.only("points").of_run()), content)
