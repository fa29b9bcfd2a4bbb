"""Sections of the file: their margins, the frame in the header, and the title block in the footer."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..document import ReportDocument
from ..frames import FrameForm
from ..sheet import TEXT_WIDTH
from .change_marks import mark_in_text, marks_in_footer
from .flow import paragraph
from .formatting import THICK, THIN, Formatting
from .frame_cells import cell_box, cell_runs, cell_text
from .ooxml import part, twips, w
from .package import Package
from .shapes import Box, Canvas
from .standard_styles import StyleId

WIDTH, HEIGHT = 210.0, 297.0
_LEFT, _TOP, _FOOT = 25.0, 22.0, 22.0
_CLEARANCE = 10.0
"""The space between the text and a title block, in millimetres."""
_EDGE = 4.0
"""The distance from the sheet's edge to a header or a footer that only holds drawings."""


@dataclass(frozen=True)
class Sections:
    """Makes the properties of each section, and adds its header and footer to the package."""

    document: ReportDocument
    package: Package

    def text_height(self, kind: str) -> float:
        return HEIGHT - _TOP - _foot(self.document.forms[kind])

    def title_section(self) -> str:
        return self._section(self._margin_parts("default", self.document.forms["title"], 1), _margins(_FOOT))

    def text_section(self, number: int, total: int) -> str:
        """The section of the text, whose first sheet has this `number`.

        A taller title block on that sheet moves the text up by the height of its footer.
        """
        forms = self.document.forms
        foot, parts = _foot(forms["short"]), self._margin_parts("default", forms["short"], number, total)
        edge = next((HEIGHT - cell.box[3] + 2 for cell in forms["short"].cells if _is_bare(forms["short"])), _EDGE)
        if "tall" not in forms:
            return self._section(parts, _margins(foot, footer=edge), w.pgNumType(start=number))
        if forms["tall"] == forms["short"]:
            return self._section(parts, _margins(foot, footer=edge))
        tall = replace(forms["tall"], cells=forms["tall"].cells + forms["tall"].mark_on(number), marks={})
        parts += self._margin_parts("first", tall, number, total, _foot(forms["tall"]) - edge)
        return self._section(parts, _margins(foot, footer=edge), w.titlePg())

    def change_section(self, table: Box | None, total: int) -> str:
        """The section of the change sheet. Its margins are the edges of the `table`, which is not part of the frame."""
        form = _split(self.document.forms["changes"], self.document.forms["short"])[0]
        left, top, right, _ = table or (_LEFT, _TOP, _LEFT + TEXT_WIDTH, 0)
        edge = next((HEIGHT - cell.box[3] + 2 for cell in form.cells if _is_bare(form)), _EDGE)
        margins = _margins(edge + 1, left, top, WIDTH - right, footer=edge)
        return self._section(self._margin_parts("default", form, total, total), margins)

    def mark_in_text(self, sheet: int) -> str:
        return mark_in_text(self.document.forms["short"], sheet, self.package.ids)

    @property
    def change_table(self) -> FrameForm:
        return _split(self.document.forms["changes"], self.document.forms["short"])[1]

    @staticmethod
    def _section(parts: str, margins: str, rest: str = "") -> str:
        return w.sectPr(parts, w.type(val="nextPage"), w.pgSz(w=twips(WIDTH), h=twips(HEIGHT)), margins, rest)

    def _margin_parts(self, which: str, form: FrameForm, number: int, total: int = 0, footer_height: float = 0) -> str:
        counters = {"sheet": number, "sheets": total}
        if _is_bare(form):
            header = paragraph(StyleId.SEPARATOR, "")
            footer = paragraph(StyleId.FOOTER, "".join(cell_runs(cell, counters, Formatting()) for cell in form.cells))
        else:
            frame, block = self._drawn(form, counters)
            header = paragraph(StyleId.SEPARATOR, frame)
            footer = paragraph(StyleId.SEPARATOR, block, Formatting(exact_line=footer_height or None))
        header, footer = (
            self.package.add(kind, part(root, content.encode()))
            for kind, root, content in (("header", "w:hdr", header), ("footer", "w:ftr", footer))
        )
        return w.headerReference(type=which, **{"r:id": header}) + w.footerReference(type=which, **{"r:id": footer})

    def _drawn(self, form: FrameForm, counters: dict[str, int]) -> list[str]:
        """Two drawings: the frame with its side columns for the header, and the title block for the footer."""
        canvases = Canvas(self.package.ids), Canvas(self.package.ids)
        for boxes, stroke in ((form.thin, THIN), (form.thick, THICK)):
            for left, top, right, bottom in boxes:
                canvas = canvases[_is_under_text((left, top, right, bottom))]
                if left == right or top == bottom:
                    canvas.line((left, top), (right, bottom), stroke)
                else:
                    canvas.box((left, top, right, bottom), stroke)
        drawn = [
            canvas.on_the_sheet(name) for canvas, name in zip(canvases, ("Рамка", "Основная надпись"), strict=True)
        ]
        for cell in form.cells:
            drawn[_is_under_text(cell.box)] += cell_box(cell, cell_text(cell, counters), next(self.package.ids))
        drawn[1] += marks_in_footer(form, self.package.ids)
        return drawn


def _margins(
    foot: float,
    left: float = _LEFT,
    top: float = _TOP,
    right: float = WIDTH - _LEFT - TEXT_WIDTH,
    footer: float = _EDGE,
) -> str:
    sides = {"top": top, "right": right, "bottom": foot, "left": left, "header": _EDGE, "footer": footer}
    return w.pgMar(**{name: twips(length) for name, length in sides.items()}, gutter=0)


def _is_bare(form: FrameForm) -> bool:
    """Whether the form holds at most the sheet's number, which is then an ordinary footer."""
    return not form.thick and not form.thin and [cell.field for cell in form.cells] in ([], ["sheet"])


def _is_under_text(box: Sequence[float]) -> bool:
    left, top, right, _ = box
    return top > HEIGHT / 2 and right > _LEFT and left < _LEFT + TEXT_WIDTH


def _foot(form: FrameForm) -> float:
    """The bottom margin that keeps the text clear of the title block."""
    return max([_FOOT, *(HEIGHT - box[1] + _CLEARANCE for box in (*form.thick, *form.thin) if _is_under_text(box))])


def _split(form: FrameForm, usual: FrameForm) -> tuple[FrameForm, FrameForm]:
    """Splits the change sheet's form in two: its frame and title block, and its table."""
    low = HEIGHT - _foot(usual) + _CLEARANCE

    def is_own(box: Sequence[float], known: Sequence[Sequence[float]]) -> bool:
        return box not in known and box[1] < low and box[2] > _LEFT

    boxes = [cell.box for cell in usual.cells]
    shared, own = (
        FrameForm(
            [box for box in form.thick if is_own(box, usual.thick) == wanted],
            [box for box in form.thin if is_own(box, usual.thin) == wanted],
            [cell for cell in form.cells if is_own(cell.box, boxes) == wanted],
        )
        for wanted in (False, True)
    )
    return replace(shared, marks=form.marks), own
