"""Where the tables are on a sheet: their headers, however many rows those take."""

import re
from dataclasses import dataclass, field, replace
from itertools import islice

from .bounds import without_bound
from .files.grid import Area, Cell, Form, Grid, address
from .headers import Header, Headers
from .names import folded, lowered
from .schema import Type
from .units import NO_UNIT, Dimension, Unit, has_multiplier, normalised, parse_unit

_SEARCHED_ROWS = 60
_MOST_HEADER_ROWS = 3
_MOST_COLUMNS = 200
_NUMBERING = re.compile(r"(№|nо?|#|номер|поз)\.?(п/?\.?п\.?|строки|попорядку)?|п/п|зона")
_SET_ASIDE = re.compile(r"\s*(?:#|справочно\b)", re.IGNORECASE)
_OF_WHAT = {"покупная часть": "покупной части", "по": "ПО", "программное обеспечение": "ПО", "монтаж": "монтажа"}
_OF_ALL_UNITS = re.compile(r"(суммарн|общ)(ая|ое|ые)|всего|итого")
CONTINUED = re.compile(r"(продолжение|окончание) таблицы")
_DASH = re.compile(r"-{1,3}")


@dataclass
class ColumnHeading:
    """What stands above one column."""

    text: str
    cell: str
    header: Header | None
    struck: bool = False


@dataclass
class TableLayout:
    grid: Grid
    headers: Headers
    header_rows: list[int]
    headings: dict[int, ColumnHeading]
    rows: list[int] = field(default_factory=list)
    """All filled rows from the header down to the next table."""
    is_followed: bool = False
    """Another table stands below."""
    caption: str = ""
    """The line above the header, if the table stands below another."""
    data_rows: list[int] = field(default_factory=list)
    struck_rows: list[int] = field(default_factory=list)
    summary_rows: list[int] = field(default_factory=list)
    """Totals, means and the like, which only repeat what the data give."""
    repeated_rows: list[int] = field(default_factory=list)
    """The header again, as on a new page, and the numbers of the columns."""

    @property
    def known(self) -> dict[int, Header]:
        return {column: heading.header for column, heading in self.headings.items() if heading.header}

    def cell(self, row: int, column: int) -> Cell | None:
        """A data cell; None when it is empty or holds a dash."""
        cell = self.grid.rows.get(row, {}).get(column)
        return None if cell and is_dash(cell) else cell


def is_dash(cell: Cell) -> bool:
    return cell.form is Form.TEXT and bool(_DASH.fullmatch(folded(cell.text[:9])))


def find_layouts(grid: Grid, headers: Headers) -> list[TableLayout]:
    """The tables of a sheet, one below another. A header that is merely repeated, as on a new page, starts none."""
    layout = _first_layout(grid, headers)
    if layout is None:
        return []
    layouts, rows = [layout], [row for row in sorted(grid.rows) if row > layout.header_rows[-1]]
    repeated_to = 0
    for number, row in enumerate(rows):
        if row <= max(layout.header_rows[-1], repeated_to):
            continue
        below = _next_layout(layout, rows[number : number + _MOST_HEADER_ROWS])
        if below is None:
            layout.rows.append(row)
            continue
        above = list(grid.rows[layout.rows[-1]].values()) if layout.rows else []
        is_caption = len(above) == 1 and above[0].form is Form.TEXT and not CONTINUED.match(lowered(above[0].text))
        if below.known == layout.known and not is_caption:
            repeated_to = below.header_rows[-1]
            layout.repeated_rows += below.header_rows
        else:
            layout.is_followed, below.caption = True, above[0].text if is_caption else ""
            layouts.append(layout := below)
    return layouts


def _next_layout(layout: TableLayout, rows: list[int]) -> TableLayout | None:
    """The table whose header starts at the first of these rows, if that is a header."""
    grid, cells = layout.grid, layout.grid.rows[rows[0]].values()
    if any(cell.form is not Form.TEXT for cell in cells) or any(_starts_with_number(cell.text) for cell in cells):
        return None
    if 2 * sum(layout.headers.find(cell.text) is not None for cell in cells) < len(cells) - 1:
        return None
    merged = [area for area in grid.merged if rows[0] <= area.top <= rows[-1]]
    below = _header_from(grid, rows, merged, layout.headers)
    known = below.known
    names_in_first_row = sum(column in grid.rows[rows[0]] for column in known)
    if len({header.key for header in known.values()}) > 1:
        return below if 2 * len(known) > len(below.headings) and names_in_first_row > 1 else None
    return below if len(cells) == 1 and _has_numbers(below) else None


def _has_numbers(layout: TableLayout) -> bool:
    """Whether a header that names a quantity and its unit has a number right under it."""
    cells = layout.grid.rows.get(layout.header_rows[-1] + 1, {})
    return any(
        header.unit not in (None, NO_UNIT) and column in cells and cells[column].text[:1].isdigit()
        for column, header in layout.known.items()
    )


def _first_layout(grid: Grid, headers: Headers) -> TableLayout | None:
    """The reading of the sheet's top that names the most columns; None when none names any."""
    rows = sorted(grid.rows)
    merged = [area for area in grid.merged if rows and area.top <= rows[: _SEARCHED_ROWS + _MOST_HEADER_ROWS][-1]]
    best, best_score = None, (0, 0)
    for start in range(min(len(rows), _SEARCHED_ROWS)):
        if best and (best_score[0] > 1 or _has_numbers(best)) and rows[start] > best.header_rows[-1]:
            break  # below a header that names several columns, or has numbers under it, there is only data
        layout = _header_from(grid, rows[start : start + _MOST_HEADER_ROWS], merged, headers)
        known = layout.known.values()
        score = len({header.key for header in known}), sum(header.unit != NO_UNIT for header in known)
        if score > best_score or (best and score == best_score and rows[start] in best.header_rows):
            best, best_score = layout, score
    return best


def is_numbering(heading: ColumnHeading) -> bool:
    return bool(_NUMBERING.fullmatch(folded(heading.text)))


def is_set_aside(text: str) -> bool:
    """Whether the engineer has marked a header or a remark as not meant for the calculation."""
    return bool(_SET_ASIDE.match(text))


def _header_from(grid: Grid, rows: list[int], merged: list[Area], headers: Headers) -> TableLayout:
    layout = TableLayout(grid, headers, rows[:1], _headings(grid, rows[:1], merged, headers))
    for count in range(2, len(rows) + 1):
        cells = grid.rows[rows[count - 1]]
        if any(cell.form is not Form.TEXT or _starts_with_number(cell.text) for cell in cells.values()):
            break
        headings = _headings(grid, rows[:count], merged, headers)
        filled = [column for column in cells if layout.cell(rows[count - 1], column) and column in headings]
        understood = [
            column
            for column in filled
            if (header := headings[column].header)
            and (header.unit or headers.find(cells[column].text) or parse_unit(normalised(cells[column].text)))
        ]
        if not understood or 2 * len(understood) < len(filled):
            break
        words = {column for column, header in layout.known.items() if not header.column.type.is_quantity}
        has_name = any(column in words and column not in understood for column in filled)
        has_number = any(without_bound(normalised(cell.text[:200]))[:1].isdigit() for cell in cells.values())
        is_clause = any(header.column.type is Type.INDICATOR for header in layout.known.values())
        if has_name and (has_number or is_clause or words.issuperset(understood)):
            break  # beside a name, «10⁵ ч» or a text in brackets is data, though it could continue a header
        layout = TableLayout(grid, headers, rows[:count], headings)
    return layout


def _starts_with_number(text: str) -> bool:
    text = normalised(text[:200])
    return text[:1].isdigit() and "^" not in text and (parse_unit(text) or NO_UNIT).dimension is Dimension.NONE


def _headings(grid: Grid, rows: list[int], merged: list[Area], headers: Headers) -> dict[int, ColumnHeading]:
    headings = {}
    for column in islice(sorted({column for row in rows for column in grid.rows[row]}), _MOST_COLUMNS):
        anchors = dict.fromkeys(_anchor(row, column, merged) for row in rows)
        cells = {anchor: cell for anchor in anchors if (cell := grid.rows.get(anchor[0], {}).get(anchor[1]))}
        words = [cell for cell in cells.values() if not is_dash(cell)]
        if texts := [cell.text for cell in words if not cell.struck]:
            header = None if is_set_aside(texts[0]) else _stacked(texts, headers)
            headings[column] = ColumnHeading(" ".join(texts), address(*list(cells)[-1]), header)
        elif words:
            headings[column] = ColumnHeading(words[0].text, address(*list(cells)[-1]), None, struck=True)
    _drop_needless_loose(headings, grid, rows[-1])
    return headings


def _drop_needless_loose(headings: dict[int, ColumnHeading], grid: Grid, last_row: int) -> None:
    """A loose synonym gives way to a likelier one, and to the column's proper header if that has cells under it."""
    loose = {each.header.key for each in headings.values() if each.header and each.header.looseness}
    taken = {
        (header.key, header.reciprocal)
        for column, each in headings.items()
        if (header := each.header) and not header.looseness
        if header.key not in loose or any(row > last_row and column in cells for row, cells in grid.rows.items())
    }
    for heading in sorted(headings.values(), key=lambda each: each.header.looseness if each.header else 0):
        while (header := heading.header) and header.looseness and (header.key, header.reciprocal) in taken:
            heading.header = header.instead
        if header and header.looseness:
            taken.add((header.key, header.reciprocal))


def _anchor(row: int, column: int, merged: list[Area]) -> tuple[int, int]:
    """The cell that holds the text shown at this position."""
    for area in merged:
        if area.top <= row <= area.bottom and area.left <= column <= area.right:
            return area.top, area.left
    return row, column


def _stacked(texts: list[str], headers: Headers) -> Header | None:
    """The header that cells standing one above another make."""
    if len(texts) == 1:
        return headers.find(texts[0])
    top, below = texts[0], " ".join(texts[1:])
    upper, lower = headers.find(top), headers.find(below)
    if upper and upper.column.type.is_quantity and (lower is None or lower.key == upper.key):
        own = lower.unit if lower else parse_unit(normalised(below))
        if own is not None and NO_UNIT not in (own, upper.unit):
            return (lower or upper).with_unit(_joint_unit(upper.unit, upper.with_unit(own).unit))
    if of_what := _OF_WHAT.get(lowered(top)):  # «Покупная часть» over «Время восстановления, ч»
        return headers.find(re.sub(r"(?=[,(])|$", f" {of_what}", below, count=1))
    if lower and lower.column.type.is_quantity and _OF_ALL_UNITS.fullmatch(lowered(top)):
        return headers.find(f"{top} {below}")
    group, group_unit = re.split(r"(?=[,(])|$", top, maxsplit=1)
    readings = (
        f"{top} {below}",  # «Время замены» over «мин»
        f"{group} {below} {group_unit}",  # «Время, мин» over «замены»
        f"{below} {group_unit}",  # «Затраты времени, мин» over «Время замены»
        below,  # a title over a complete header
    )
    found = [header for text in readings if (header := headers.find(text))]
    if has_multiplier(normalised(top)):  # a reading may not lose it
        found = [each.with_unit(None) if _lacks_multiplier(each) else each for each in found]
    sound = [header for header in found if header.unit]
    is_quantity = upper is not None and upper.column.type.is_quantity
    return next(iter(sound or found), None) or (headers.find(f"{top}, {below}") if is_quantity else None)


def _lacks_multiplier(header: Header) -> bool:
    return header.column.type is Type.RATE and header.unit is not None and not header.unit.power


def _joint_unit(upper: Unit | None, lower: Unit | None) -> Unit | None:
    """One unit said twice, or a multiplier in one row and the unit in the other. Anything else is in conflict."""
    if upper is None or lower is None or upper == lower:
        return upper and lower
    multiplier, unit = (upper, lower) if upper.dimension is Dimension.NONE else (lower, upper)
    return replace(unit, power=multiplier.power) if multiplier.dimension is Dimension.NONE and not unit.power else None
