"""A table that a user's template wrote in HTML."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import ceil

from ..document import Block, Grid, Group, Tag, walk
from .cells import cell_properties, row_properties, table_properties
from .flow import Flow, Row
from .look import SIDES, THIN, Look
from .ooxml import w
from .pages import Pages
from .prose import Place, Prose
from .styles import CELL_MARGINS, RULED_TABLE, Style
from .tables import LEAST_ROW, row_height

Writer = Callable[[Sequence[Block], Flow, Place], None]
_MOST_COLUMNS = 63
"""Word refuses a file with a wider table."""
_WIDEST_SPAN = 1000
"""HTML reads a larger `colspan` as this."""
_NARROWEST = 5.0
_NO_CELL = Group((), Tag("td"))


@dataclass(frozen=True)
class _Spanning:
    cell: Group
    row: int
    column: int
    rows: int
    columns: int

    def within(self, part: range) -> "_Spanning":
        """What lies of the cell in these columns, counted from the first of them."""
        start, stop = max(self.column, part.start), min(self.column + self.columns, part.stop)
        return replace(self, column=start - part.start, columns=stop - start)


def write_grid(grid: Grid, flow: Flow, place: Place, prose: Prose, write: Writer) -> None:
    """`write` sets the blocks of a cell. A table with more columns than Word takes is set in several parts."""
    write(grid.caption, flow, replace(place, style=Style.TABLE_CAPTION, look=Look()))
    rows, taken = _placed(grid)
    if not taken:
        return
    count = 1 + max(each.column for each in taken.values())
    whole = min(place.look.width or place.room, place.room)
    table = replace(place, look=place.look.without("left", "right", "borders"), room=whole, style=Style.CELL)
    places = [prose.within(table, row.tag) for row in rows]
    shares = _widths(grid, [taken.get((0, column)) for column in range(count)], places[0], prose)
    headers = next((n for n, row in enumerate(grid.rows) if not row or any(c.tag.name != "th" for c in row)), 0)

    def row(number: int, columns: range, widths: list[float]) -> Row:
        cells: list[str] = []
        tallest = 0.0
        for column in columns:
            each = taken.get((number, column), _Spanning(_NO_CELL, number, column, 1, 1)).within(columns)
            if each.column == column - columns.start:
                xml, height = _cell(each, each.row == number, widths, places[each.row], prose, write)
                cells, tallest = [*cells, xml], max(tallest, height)
        properties = row_properties(places[number].look.height or LEAST_ROW, is_header=number < headers)
        return Row(w.tr(properties, *cells), row_height(tallest), number < headers, number < headers)

    properties = table_properties(RULED_TABLE, has_header=headers == 1, share=whole / place.room)
    in_a_part = ceil(count / ceil(count / _MOST_COLUMNS))
    for start in range(0, count, in_a_part):
        columns, own = range(count)[start : start + in_a_part], shares[start : start + in_a_part]
        widths = [share * whole / sum(own) for share in own]
        flow.table(properties, widths, (row(number, columns, widths) for number in range(len(rows))))


def _placed(grid: Grid) -> tuple[list[Group], dict[tuple[int, int], _Spanning]]:
    """The rows, and the cell that covers each row and column."""
    rows = _own_rows(grid)
    taken: dict[tuple[int, int], _Spanning] = {}
    for number, cells in enumerate(grid.rows):
        column = 0
        for cell in cells:
            while (number, column) in taken:
                column += 1
            down = min(_count(cell.tag, "rowspan"), len(rows) - number)
            across = _count(cell.tag, "colspan")
            across = next((n for n in range(across) if (number, column + n) in taken), across)
            spanning = _Spanning(cell, number, column, down, across)
            taken |= {(number + r, column + c): spanning for r in range(down) for c in range(across)}
    return rows, taken


def _own_rows(group: Group) -> list[Group]:
    inner = (each for each in group.blocks if isinstance(each, Group) and each.tag.name != "caption")
    return [row for each in inner for row in ([each] if each.tag.name == "tr" else _own_rows(each))]


def _count(tag: Tag, attribute: str) -> int:
    return min(max(1, int(tag.get(attribute))), _WIDEST_SPAN) if tag.get(attribute).isdecimal() else 1


def _widths(grid: Grid, first_row: list[_Spanning | None], place: Place, prose: Prose) -> list[float]:
    """Columns without a width share what the others leave."""
    groups = [each for each in grid.blocks if isinstance(each, Group) and each.tag.name == "colgroup"]
    columns = [each.tag for each in walk(groups) if isinstance(each, Group) and each.tag.name == "col"]
    declared = [prose.within(place, tag).look.width for tag in columns for _ in range(_count(tag, "span"))]
    asked = [
        (declared[at] if at < len(declared) else None)
        or (each and (prose.within(place, each.cell.tag).look.width or 0) / each.columns)
        or 0
        for at, each in enumerate(first_row)
    ]
    rest = max(_NARROWEST, (place.room - sum(asked)) / (asked.count(0) or 1))
    widths = [width or rest for width in asked]
    return [width * place.room / sum(widths) for width in widths]


def _cell(
    each: _Spanning, is_top: bool, widths: list[float], row: Place, prose: Prose, write: Writer
) -> tuple[str, float]:
    style = Style.HEADER_CELL if each.cell.tag.name == "th" else Style.CELL
    room = max(1, sum(widths[each.column : each.column + each.columns]) - 2 * CELL_MARGINS[0])
    place = prose.within(replace(row, style=style), each.cell.tag)
    inside = Flow(prose.styles, Pages(prose.document.sheet.typeface), room)
    if is_top:
        write(each.cell.blocks, inside, replace(place, room=room, look=place.look.without("borders", "shading")))
    inside.close(style)
    look = prose.styles.look(style) | place.look
    lines = () if place.look.borders is None else [THIN * (side in place.look.borders) for side in SIDES]
    merge = "" if each.rows == 1 else "restart" if is_top else "continue"
    properties = cell_properties(widths, each.column, each.columns, merge, lines, look)
    return w.tc(properties, b"".join(inside.pieces).decode()), inside.pages.filled / each.rows
