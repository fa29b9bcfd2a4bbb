"""Estimates how Word will break the text into sheets.

Only Word knows for sure. The estimate fills in the contents until Word updates them, and places figures.
"""

from dataclasses import dataclass, field

from ..fonts import MM_PER_POINT, Typeface
from .formatting import Formatting

_SINGLE_LINE = 1.15
"""The single line spacing of Times New Roman, in ems."""
_WIDE_LETTER = 0.6
_NARROWER = 0.97
"""Subscripts are measured at full size, and Times New Roman is a little narrower than the PDF's font."""


@dataclass
class SheetEstimate:
    typeface: Typeface
    height: float = float("inf")
    """The height of the text on a sheet. All lengths are in millimetres."""
    sheet: int = 0
    used: float = 0
    sheets: dict[str, int] = field(default_factory=dict)
    """The sheet on which each anchor falls."""
    _less: float = 0
    _gap: float = 0
    _kept: float = 0
    _anchors: list[str] = field(default_factory=list)

    @property
    def filled(self) -> float:
        """The height that is taken on the present sheet."""
        return self.used + self._kept

    @property
    def room(self) -> float:
        """The height that is still free on the present sheet."""
        return self.height - self._less - self.filled

    @property
    def is_keeping(self) -> bool:
        """Whether the last line must stay on one sheet with the next."""
        return self._kept > 0

    def turn(self, less: float = 0) -> None:
        """Go to a new sheet, which may have `less` room than the others."""
        self._place()
        self.sheet, self.used, self._less, self._gap = self.sheet + 1, 0, less, 0

    def mark(self, anchor: str) -> None:
        """Note the sheet of what comes next."""
        self._anchors.append(anchor)

    def paragraph(self, words: str, formatting: Formatting, width: float, least: float = 0) -> None:
        count, line = self.lines(words, formatting, width), max(least, line_height(formatting))
        for number in range(1, count + 1):
            is_kept = formatting.keeps_next if number == count else formatting.keeps_lines or number in (1, count - 1)
            self.add(line, bool(is_kept), before=(formatting.before or 0) if number == 1 else 0)
        self._gap = formatting.after or 0

    def add(self, height: float, is_kept: bool, before: float = 0, repeated: float = 0) -> None:
        """Adds a line or a table row. `repeated` is the height of the header that stands over it on a new sheet."""
        self._kept += max(self._gap, before) + height
        self._gap = 0
        if not is_kept:
            self._place(repeated)

    def lines(self, words: str, formatting: Formatting, width: float) -> int:
        points, room = formatting.points or 0, max(1, width - (formatting.left or 0) - (formatting.right or 0))
        if len(words) * points * MM_PER_POINT * _WIDE_LETTER < room - (formatting.indent or 0) and "\n" not in words:
            return 1
        space, count = self.typeface.width(" ", points), 0
        for line in words.split("\n"):
            count, place = count + 1, formatting.indent or 0
            for word in line.split(" "):
                length = _NARROWER * self.typeface.width(word, points, (bool(formatting.bold), False))
                if place + length > room and place > 0:
                    count, place = count + 1, 0
                count, place = count + int(length // room), place + length % room + space  # a long word is cut
        return count

    def _place(self, repeated: float = 0) -> None:
        if self.used and self.used + self._kept > self.height - self._less:
            self.sheet, self.used, self._less = self.sheet + 1, repeated, 0
        self.sheets |= dict.fromkeys(self._anchors, self.sheet)
        self.used, self._kept, self._anchors = self.used + self._kept, 0, []
        while self.used > self.height:
            self.sheet, self.used = self.sheet + 1, self.used - self.height


def line_height(formatting: Formatting) -> float:
    return formatting.exact_line or (formatting.points or 0) * MM_PER_POINT * _SINGLE_LINE * (formatting.lines or 1)
