"""A table that a user's template wrote in HTML."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import ceil

from ..document import Block, BlockGroup, HtmlTable, Tag, walk
from .flow import Flow, TableRow
from .formatting import SIDES, THIN, Formatting
from .ooxml import w
from .prose import HtmlPlace, ProseWriter
from .sheet_estimate import SheetEstimate
from .standard_styles import CELL_MARGINS, RULED_TABLE, StyleId
from .table_xml import cell_properties, row_properties, table_properties
from .tables import LEAST_ROW, row_height

Writer = Callable[[Sequence[Block], Flow, HtmlPlace], None]
_MOST_COLUMNS = 63
"""Word refuses a file with a wider table."""
_WIDEST_SPAN = 1000
"""HTML reads a larger `colspan` as this."""
_NARROWEST = 5.0
_NO_CELL = BlockGroup((), Tag("td"))


@dataclass(frozen=True)
class _PlacedCell:
    cell: BlockGroup
    row: int
    column: int
    rows: int
    columns: int

    def within(self, part: range) -> "_PlacedCell":
        """What lies of the cell in these columns, counted from the first of them."""
        start, stop = max(self.column, part.start), min(self.column + self.columns, part.stop)
        return replace(self, column=start - part.start, columns=stop - start)


def write_html_table(grid: HtmlTable, flow: Flow, place: HtmlPlace, prose: ProseWriter, write: Writer) -> None:
    """`write` sets the blocks of a cell. A table with more columns than Word takes is set in several parts."""
    write(grid.caption, flow, replace(place, style=StyleId.TABLE_CAPTION, formatting=Formatting()))
    rows, taken = _placed(grid)
    if not taken:
        return
    count = 1 + max(each.column for each in taken.values())
    whole = min(place.formatting.width or place.room, place.room)
    table = replace(
        place, formatting=place.formatting.without("left", "right", "borders"), room=whole, style=StyleId.CELL
    )
    places = [prose.within(table, row.tag) for row in rows]
    shares = _widths(grid, [taken.get((0, column)) for column in range(count)], places[0], prose)
    headers = next((n for n, row in enumerate(grid.rows) if not row or any(c.tag.name != "th" for c in row)), 0)

    def row(number: int, columns: range, widths: list[float]) -> TableRow:
        cells: list[str] = []
        tallest = 0.0
        for column in columns:
            each = taken.get((number, column), _PlacedCell(_NO_CELL, number, column, 1, 1)).within(columns)
            if each.column == column - columns.start:
                xml, height = _cell(each, each.row == number, widths, places[each.row], prose, write)
                cells, tallest = [*cells, xml], max(tallest, height)
        properties = row_properties(places[number].formatting.height or LEAST_ROW, is_header=number < headers)
        return TableRow(w.tr(properties, *cells), row_height(tallest), number < headers, number < headers)

    properties = table_properties(RULED_TABLE, has_header=headers == 1, share=whole / place.room)
    in_a_part = ceil(count / ceil(count / _MOST_COLUMNS))
    for start in range(0, count, in_a_part):
        columns, own = range(count)[start : start + in_a_part], shares[start : start + in_a_part]
        widths = [share * whole / sum(own) for share in own]
        flow.table(properties, widths, (row(number, columns, widths) for number in range(len(rows))))


def _placed(grid: HtmlTable) -> tuple[list[BlockGroup], dict[tuple[int, int], _PlacedCell]]:
    """The rows, and the cell that covers each row and column."""
    rows = _own_rows(grid)
    taken: dict[tuple[int, int], _PlacedCell] = {}
    for number, cells in enumerate(grid.rows):
        column = 0
        for cell in cells:
            while (number, column) in taken:
                column += 1
            down = min(_count(cell.tag, "rowspan"), len(rows) - number)
            across = _count(cell.tag, "colspan")
            across = next((n for n in range(across) if (number, column + n) in taken), across)
            spanning = _PlacedCell(cell, number, column, down, across)
            taken |= {(number + r, column + c): spanning for r in range(down) for c in range(across)}
    return rows, taken


def _own_rows(group: BlockGroup) -> list[BlockGroup]:
    inner = (each for each in group.blocks if isinstance(each, BlockGroup) and each.tag.name != "caption")
    return [row for each in inner for row in ([each] if each.tag.name == "tr" else _own_rows(each))]


def _count(tag: Tag, attribute: str) -> int:
    return min(max(1, int(tag.get(attribute))), _WIDEST_SPAN) if tag.get(attribute).isdecimal() else 1


def _widths(grid: HtmlTable, first_row: list[_PlacedCell | None], place: HtmlPlace, prose: ProseWriter) -> list[float]:
    """Columns without a width share what the others leave."""
    groups = [each for each in grid.blocks if isinstance(each, BlockGroup) and each.tag.name == "colgroup"]
    columns = [each.tag for each in walk(groups) if isinstance(each, BlockGroup) and each.tag.name == "col"]
    declared = [prose.within(place, tag).formatting.width for tag in columns for _ in range(_count(tag, "span"))]
    asked = [
        (declared[at] if at < len(declared) else None)
        or (each and (prose.within(place, each.cell.tag).formatting.width or 0) / each.columns)
        or 0
        for at, each in enumerate(first_row)
    ]
    rest = max(_NARROWEST, (place.room - sum(asked)) / (asked.count(0) or 1))
    widths = [width or rest for width in asked]
    return [width * place.room / sum(widths) for width in widths]


def _cell(
    each: _PlacedCell, is_top: bool, widths: list[float], row: HtmlPlace, prose: ProseWriter, write: Writer
) -> tuple[str, float]:
    style = StyleId.HEADER_CELL if each.cell.tag.name == "th" else StyleId.CELL
    room = max(1, sum(widths[each.column : each.column + each.columns]) - 2 * CELL_MARGINS[0])
    place = prose.within(replace(row, style=style), each.cell.tag)
    inside = Flow(prose.styles, SheetEstimate(prose.document.sheet.typeface), room)
    if is_top:
        write(
            each.cell.blocks,
            inside,
            replace(place, room=room, formatting=place.formatting.without("borders", "shading")),
        )
    inside.close(style)
    formatting = prose.styles.formatting(style) | place.formatting
    lines = () if place.formatting.borders is None else [THIN * (side in place.formatting.borders) for side in SIDES]
    merge = "" if each.rows == 1 else "restart" if is_top else "continue"
    properties = cell_properties(widths, each.column, each.columns, merge, lines, formatting)
    return w.tc(properties, b"".join(inside.pieces).decode()), inside.estimate.filled / each.rows
