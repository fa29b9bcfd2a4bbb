"""Text in one style, measured and drawn without a layout for each line.

Pango is asked once for each letter and each pair of letters. A line of plain letters is put together from those
answers; any other goes to Pango whole.
"""

import re
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from types import SimpleNamespace
from typing import Any

from weasyprint.draw.text import draw_first_line
from weasyprint.matrix import Matrix
from weasyprint.text.ffi import pango
from weasyprint.text.line_break import create_layout, line_size, split_first_line, strut

_PLAIN = re.compile("[ -~\u00a0-\u00ac\u00ae-\u00ffΑ-ωЁ-ѓ–—“”„…′№−≈≤≥]*")
"""Characters that can be set one by one: they form no ligatures, do not combine, and run left to right."""


@dataclass(frozen=True)
class _Glyph:
    font: Any
    number: int
    layout: Any
    """The Pango layout, which is kept because the font is freed with it."""


class Pen:
    """Measures, wraps and draws text in one CSS style. Lengths are in CSS pixels."""

    def __init__(self, style: Any, context: Any) -> None:
        self.style, self._context = style, context
        self.line_height, self.baseline = strut(style)
        self._measured, self._kerning = cache(self._measure), cache(self._find_kerning)
        self._glyph = cache(self._find_glyph)
        self._shown: dict[str, str | None] = {}
        self._codes: dict[str, str] = {}
        self._font: Any = None
        self._choice = ""

    def width(self, text: str) -> float:
        if not _PLAIN.fullmatch(text):
            return self._measure(text)
        return float(sum(map(self._measured, text)) + sum(map(self._kerning, text, text[1:])))

    def wrapped(self, text: str, room: float) -> list[str]:
        """The lines that WeasyPrint would make."""
        if self.width(text) < room - 0.1:
            return [text]
        lines = []
        while text:
            layout, _, resume_at, *_ = split_first_line(text, self.style, self._context, room, 0)
            lines.append(layout.text.rstrip(" "))
            text = text.encode()[resume_at:].decode().lstrip(" ") if resume_at else ""
        return lines

    def write(self, stream: Any, text: str, x: float, baseline: float) -> None:
        if text not in self._shown:
            self._shown[text] = self._spelled(stream, text)
        stream.set_color(self.style["color"])
        if shown := self._shown[text]:
            stream.stream.append(f"BT {self._choice} 1 0 0 -1 {x:.3f} {baseline:.3f} Tm [<{shown}>] TJ ET".encode())
            return
        box = SimpleNamespace(text=text, style=self.style, pango_layout=self._layout(text))
        stream.begin_text()
        draw_first_line(stream, box, "clip", "none", Matrix(d=-1, e=x, f=baseline))
        stream.end_text()

    def _spelled(self, stream: Any, text: str) -> str | None:
        """The text as the operand of TJ; None unless all of it is plain letters of the style's own font."""
        if not _PLAIN.fullmatch(text) or not all(self._code(stream, letter) for letter in text):
            return None
        spelled = self._codes[text[0]]
        for letter, following in pairwise(text):
            kerning = round(-1000 * self._kerning(letter, following) / self.style["font_size"])
            spelled += f">{kerning}<{self._codes[following]}" if kerning else self._codes[following]
        return spelled

    def _code(self, stream: Any, letter: str) -> str:
        """The glyph's code in the PDF, or nothing if it is of another font. Adds the glyph to the font's subset."""
        if letter not in self._codes:
            if self._font is None:
                self._font, size = stream.add_font(self._glyph("0").font)
                self._choice = f"/{self._font.hash} {size:g} Tf"
            glyph = self._glyph(letter)
            is_own = glyph.font == self._glyph("0").font and not glyph.number & pango.PANGO_GLYPH_UNKNOWN_FLAG
            self._codes[letter] = f"{glyph.number:04x}" if is_own and not self._font.bitmap else ""
            if self._codes[letter]:
                self._font.to_unicode.setdefault(glyph.number, letter)
                self._font.widths.setdefault(glyph.number, round(1000 * self.width(letter) / self.style["font_size"]))
        return self._codes[letter]

    def _find_glyph(self, letter: str) -> _Glyph:
        layout = self._layout(letter)
        run = layout.get_first_line()[0].runs[0].data
        return _Glyph(run.item.analysis.font, run.glyphs.glyphs[0].glyph, layout)

    def _find_kerning(self, letter: str, following: str) -> float:
        return float(self._measure(letter + following) - self._measured(letter) - self._measured(following))

    def _measure(self, text: str) -> float:
        layout = self._layout(text)
        return float(line_size(layout.get_first_line()[0], self.style)[0])

    def _layout(self, text: str) -> Any:
        return create_layout(text, self.style, self._context, None, 0)
