"""The marks of changes in the title blocks. They differ from sheet to sheet, while all sheets share one footer.

Word chooses a mark's text by the sheet's number, with IF fields in the footer. LibreOffice cannot evaluate those,
so it is given the alternative: text boxes tied to a paragraph that is estimated to stand in the middle of the sheet.
"""

import re
from collections.abc import Iterator, Mapping

from ...workbook.additions.changes import EVERY_SHEET
from ..frames import FrameCell, FrameForm
from .flow import paragraph
from .formatting import Formatting
from .frame_cells import cell_box, cell_text
from .ooxml import by_program, escaped, field_end, w
from .standard_styles import StyleId


def marks_in_footer(form: FrameForm, ids: Iterator[int]) -> str:
    if list(form.marks) == [EVERY_SHEET]:
        return "".join(cell_box(cell, cell_text(cell, {}), next(ids)) for cell in form.marks[EVERY_SHEET] if cell.text)
    boxes = []
    for cells in zip(*form.marks.values(), strict=True):
        tallest = max(cells, key=lambda cell: len(cell.lines) * cell.points)
        boxes.append(cell_box(tallest, _chosen_by_sheet(dict(zip(form.marks, cells, strict=True))), next(ids)))
    return by_program("".join(boxes))


def mark_in_text(form: FrameForm, sheet: int, ids: Iterator[int]) -> str:
    """Runs for a paragraph on that sheet. They show its mark in programs that pass over the one in the footer."""
    cells = [] if list(form.marks) == [EVERY_SHEET] else form.mark_on(sheet)
    return by_program("", "".join(cell_box(cell, cell_text(cell, {}), next(ids)) for cell in cells if cell.text))


def _chosen_by_sheet(cells: Mapping[range, FrameCell]) -> str:
    fields = (_only_on(sheets, cell.text, Formatting(points=cell.points).of_run()) for sheets, cell in cells.items())
    return paragraph(StyleId.FRAME, "".join(fields), Formatting(points=min(cell.points for cell in cells.values())))


def _only_on(sheets: range, text: str, properties: str) -> str:
    """IF fields that show the text on these sheets, and nothing on the others."""

    def code(words: str) -> str:
        return w.r(properties, w.instrText(escaped(words), **{"xml:space": "preserve"}))

    def field_of(*content: str) -> str:
        begin, separate = (w.r(properties, w.fldChar(fldCharType=kind)) for kind in ("begin", "separate"))
        return begin + "".join(content) + separate + field_end(properties)

    def condition(comparison: str, then: str) -> str:
        return field_of(code(" IF "), field_of(code(" PAGE ")), code(f' {comparison} "'), then, code('" "" '))

    words = code(re.sub(r'["«»“”„]', "'", " ".join(text.split())).replace("\\", "/"))  # these would end the text
    return condition(f">= {sheets.start}", condition(f"< {sheets.stop}", words)) if text else ""
