"""The change sheet, as a real table that can be filled in further in Word."""

from collections.abc import Iterator
from itertools import pairwise

from ..document import ChangeSheet
from ..frames import FrameForm
from .flow import Flow, TableRow, paragraph
from .frame_cells import cell_text
from .ooxml import run, w
from .references import References
from .ruling import RuledCell, Ruling
from .shapes import Box
from .sheet_estimate import line_height
from .standard_styles import BARE_TABLE, StyleId
from .table_xml import cell_properties, row_properties, table_properties


def write_change_sheet(sheet: ChangeSheet, form: FrameForm, flow: Flow, references: References) -> Box | None:
    """Writes the title and the table. Returns their box on the sheet, or None if the form has no table."""
    ruling, formatting = Ruling(form), flow.styles.formatting(StyleId.CHANGES)
    title = references.marked(sheet.label.anchor, run(sheet.label.title))
    flow.paragraph(StyleId.CHANGES, title, own=formatting.only("outline"), anchor=sheet.label.anchor)
    if not ruling.cells:
        return None

    def content(cell: RuledCell) -> str:
        left, top, right, bottom = cell.box
        own = [each for each in form.cells if left <= each.box[0] < right and top <= each.box[1] < bottom]
        return "".join(cell_text(each, {"sheets": flow.estimate.sheet}) for each in own)

    def cells(row: int) -> Iterator[str]:
        for cell in dict.fromkeys(ruling.cells[row, column] for column in range(len(ruling.widths))):
            merge = "" if len(cell.rows) == 1 else "restart" if row == cell.rows[0] else "continue"
            properties = cell_properties(ruling.widths, cell.columns[0], len(cell.columns), merge, cell.lines)
            yield w.tc(properties, (row == cell.rows[0] and content(cell)) or paragraph(StyleId.FRAME, ""))

    corner = ruling.cells[0, 0]
    is_for_title = len(corner.columns) == len(ruling.widths) and len(corner.rows) < len(ruling.ys) - 1
    first = len(corner.rows) if is_for_title and not content(corner) else 0
    rows = (
        TableRow(w.tr(row_properties(bottom - top, is_exact=True), *cells(row)), 0)
        for row, (top, bottom) in enumerate(pairwise(ruling.ys[first:]), first)
    )
    flow.table(table_properties(BARE_TABLE), ruling.widths, rows)
    return (
        ruling.xs[0],
        max(0, ruling.ys[first] - line_height(formatting) - (formatting.after or 0)),
        ruling.xs[-1],
        ruling.ys[-1],
    )
