"""A real PDF, measured in millimetres from the top left corner."""

import io
import re
from dataclasses import dataclass
from functools import cache, cached_property

import pdfplumber
from books import content

from reportgen.pipeline import report_for

MM = 25.4 / 72


@dataclass
class Sheet:
    letters: list
    """Text, left, top, right, bottom, size."""
    lines: list
    """Left, top, right, bottom, width."""
    rows: list
    """The lines of text between the frame's top and the title block."""
    pictures: list
    """The bottom edge of each."""

    @property
    def blank_share(self):
        """How much of the text's height is left blank at the foot."""
        foot = 267 if self.has_line(20, 277, 205, 277) else 275
        bottoms = [each[4] for each in self.letters if each[1] > 24] + [each[3] for each in self.lines if each[0] > 24]
        return (foot - max(each for each in (*bottoms, *self.pictures) if each < foot + 1)) / (foot - 22)

    def text_in(self, left, top, right, bottom):
        """Without spaces, and only the letters that lie wholly inside."""
        inside = (
            t for t, x0, y0, x1, y1, _ in self.letters if left <= x0 and x1 <= right and top <= (y0 + y1) / 2 <= bottom
        )
        return "".join("".join(inside).split())

    def has_line(self, left, top, right, bottom, width=0.6):
        """Whether a stroke of that width covers the line, to 0.5 mm."""
        return any(
            abs(w - width) < 0.05 and x0 - 0.5 <= left and right <= x1 + 0.5 and y0 - 0.5 <= top and bottom <= y1 + 0.5
            for x0, y0, x1, y1, w in self.lines
        )


@dataclass
class Printed:
    pdf: bytes
    html: str
    results: dict

    @cached_property
    def sheets(self):
        with pdfplumber.open(io.BytesIO(self.pdf)) as pdf:
            return [_sheet(page) for page in pdf.pages]

    @property
    def text(self):
        """The running text, with hyphenated words joined."""
        return re.sub(
            r"(?<=[а-я])-\n(?=[а-я])", "", "\n".join(row for sheet in self.sheets for row in sheet.rows)
        ).replace("\n", " ")


@cache
def printed(book, templates=None):
    report = report_for(content(book), "Изделие", templates)
    return Printed(report.pdf, report.html, report.results)


def _sheet(page):
    letters = [(c["text"], c["x0"] * MM, c["top"] * MM, c["x1"] * MM, c["bottom"] * MM, c["size"]) for c in page.chars]
    lines = [
        (e["x0"] * MM, e["top"] * MM, e["x1"] * MM, e["bottom"] * MM, e["linewidth"] * MM)
        for e in page.edges
        if "linewidth" in e
    ]
    is_tall = any(abs(top - 252) < 0.1 and left < 21 and right > 204 for left, top, right, _, _ in lines)
    area = page.within_bbox((20 / MM, 5 / MM, 205 / MM, (252 if is_tall else 277) / MM))
    rows = [" ".join(row.split()) for row in area.extract_text(y_tolerance=7, x_tolerance=1.5).splitlines()]
    pictures = [picture["bottom"] * MM for picture in page.images]
    page.close()
    return Sheet(letters, lines, rows, pictures)
