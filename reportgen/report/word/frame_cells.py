"""The text in the cells of a frame."""

from ..frames import COUNTERS, FrameCell
from .flow import paragraph
from .formatting import Formatting
from .ooxml import field, run
from .shapes import ALIGNMENTS, Box, text_box
from .sheet_estimate import line_height
from .standard_styles import FRAME_LINES, StyleId

_PADDING = 0.7
_FIELDS = {"sheet": "PAGE", "sheets": "NUMPAGES"}


def cell_box(cell: FrameCell, paragraphs: str, number: int) -> str:
    """A run that puts the paragraphs at the cell's place on the sheet. `number` identifies the text box."""
    return text_box(_around_text(cell), paragraphs, cell.upwards, number)


def cell_text(cell: FrameCell, counters: dict[str, int]) -> str:
    own = Formatting(points=cell.points)
    if cell.align != "middle":
        own |= Formatting(
            align=ALIGNMENTS[cell.align],
            left=_PADDING * (cell.align == "start"),
            right=_PADDING * (cell.align == "end"),
        )
    return paragraph(StyleId.FRAME, cell_runs(cell, counters, own), own)


def _around_text(cell: FrameCell) -> Box:
    """A text box that starts where the cell's centred lines do. LibreOffice cannot centre them in it."""
    left, top, right, bottom = cell.box
    lines = max(1, len(cell.lines)) * line_height(Formatting(points=cell.points, lines=FRAME_LINES))
    spare = max(0, (right - left if cell.upwards else bottom - top) - lines) / 2
    side = _PADDING * bool(cell.lines[1:] and cell.align == "middle")
    return (left + spare, top, right, bottom) if cell.upwards else (left + side, top + spare, right - side, bottom)


def cell_runs(cell: FrameCell, counters: dict[str, int], formatting: Formatting) -> str:
    letters = formatting.of_run()
    if cell.field in COUNTERS:
        return field(_FIELDS[cell.field], run(str(counters.get(cell.field, "")), letters), letters)
    return run(cell.text.strip(), letters)
