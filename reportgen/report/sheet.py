"""How the sheets are set: the form, the frame, the typeface and its sizes."""

from dataclasses import dataclass

from ..workbook.problems import Code, Problems, quoted
from ..workbook.schema import Document, Frame, Layout
from .fonts import DEFAULT_FAMILY, MM_PER_POINT, Typeface, default_typeface, find_typeface

TEXT_WIDTH = 175.0
"""Millimetres, from x = 25 to 200."""
_INDENT = 15.0
NUMBER_WIDTH = 17.0
"""What a formula leaves free on either side, for its number."""
MOST_BLANK = 0.2
"""The share of a sheet's height that may stay blank because a figure does not fit there."""


@dataclass(frozen=True)
class Sheet:
    is_appendix: bool
    frame: Frame
    typeface: Typeface
    size: float

    @property
    def small_size(self) -> float:
        """Of tables, figures and notes."""
        return self.size - (2 if self.size > 12 else 1)

    def fits_a_line(self, text: str) -> bool:
        """Whether a paragraph of this text takes one line. Subscripts are counted at full size, which leaves room."""
        return self.typeface.width(text, self.size) <= TEXT_WIDTH - _INDENT

    @property
    def dense_size(self) -> float:
        """Of a table that is crowded at the usual size."""
        return min(self.small_size, max(10, self.small_size - 2))

    def ems(self, millimetres: float) -> float:
        return millimetres / (self.size * MM_PER_POINT)


def sheet_of(document: Document, problems: Problems) -> Sheet:
    typeface = find_typeface(document.font)
    if typeface is None:
        message = f"Шрифт {quoted(document.font)} не установлен; отчет набран шрифтом {DEFAULT_FAMILY}."
        problems.warn(Code.FONT, document.at("font"), message)
    is_appendix = document.layout is Layout.APPENDIX
    frame = document.frame or (Frame.ESKD if document.designation else Frame.NONE)
    return Sheet(is_appendix, frame, typeface or default_typeface(), document.font_size or (12 if is_appendix else 14))
