"""Where the table is on a sheet: its header, however many rows that takes, and the rows that hold data."""

import re
from dataclasses import dataclass, field
from itertools import islice

from .files.grid import Area, Cell, Form, Grid, address
from .headers import Header, Headers
from .names import folded, lowered
from .problems import Code, Place, Problems, quoted
from .units import NO_UNIT, normalised, parse_unit

_SEARCHED_ROWS = 60
_MOST_HEADER_ROWS = 3
_MOST_COLUMNS = 200
_NUMBERING = re.compile(r"(№|nо?|#|номер|поз)\.?(п/?\.?п\.?|строки|попорядку)?|п/п")
_TOTAL = re.compile(r"итого?\b.*|(общий )?итог:?|всего:?|(grand )?тотаl:?|всего (по|для|в|на|за) .*")
_MAYBE_TOTAL = re.compile(r"(всего \S+|сумма( по .*)?|σ|∑|среднее( значение)?):?")
_FOOTNOTE = re.compile(r"примечани[ея]\b.*|\*.*|(продолжение|окончание) таблицы.*")
_DASH = re.compile(r"-{1,3}")


@dataclass
class Heading:
    """What stands above one column."""

    text: str
    cell: str
    header: Header | None


@dataclass
class Layout:
    grid: Grid
    headers: Headers
    header_rows: list[int]
    headings: dict[int, Heading]
    data_rows: list[int] = field(default_factory=list)

    @property
    def known(self) -> dict[int, Header]:
        return {column: heading.header for column, heading in self.headings.items() if heading.header}

    def cell(self, row: int, column: int) -> Cell | None:
        """A data cell; None when it is empty or holds a dash."""
        cell = self.grid.rows.get(row, {}).get(column)
        return None if cell and cell.form is Form.TEXT and _DASH.fullmatch(folded(cell.text[:9])) else cell


def find_layout(grid: Grid, headers: Headers, problems: Problems) -> Layout | None:
    """The reading of the sheet's top that names the most columns; None when none names any."""
    rows = sorted(grid.rows)
    merged = [area for area in grid.merged if rows and area.top <= rows[: _SEARCHED_ROWS + _MOST_HEADER_ROWS][-1]]
    best, best_score = None, (0, 0)
    for start in range(min(len(rows), _SEARCHED_ROWS)):
        if best and best_score[0] > 1 and rows[start] > best.header_rows[-1]:
            break  # below a header that names several columns there is only data
        layout = _header_from(grid, rows[start : start + _MOST_HEADER_ROWS], merged, headers)
        known = layout.known.values()
        score = len({header.key for header in known}), sum(header.unit != NO_UNIT for header in known)
        if score > best_score or (best and score == best_score and rows[start] in best.header_rows):
            best, best_score = layout, score
    if best:
        below = [row for row in rows if row > best.header_rows[-1]]
        best.data_rows = [row for row in below if _holds_data(best, row, row == below[0], problems)]
    return best


def is_numbering(heading: Heading) -> bool:
    return bool(_NUMBERING.fullmatch(folded(heading.text)))


def _header_from(grid: Grid, rows: list[int], merged: list[Area], headers: Headers) -> Layout:
    layout = Layout(grid, headers, rows[:1], _headings(grid, rows[:1], merged, headers))
    for count in range(2, len(rows) + 1):
        cells = grid.rows[rows[count - 1]]
        if any(cell.form is not Form.TEXT or _starts_with_number(cell.text) for cell in cells.values()):
            break
        headings = _headings(grid, rows[:count], merged, headers)
        filled = [column for column in cells if layout.cell(rows[count - 1], column) and column in headings]
        understood = [column for column in filled if (header := headings[column].header) and header.unit]
        if not understood or 2 * len(understood) < len(filled):
            break
        layout = Layout(grid, headers, rows[:count], headings)
    return layout


def _starts_with_number(text: str) -> bool:
    text = normalised(text[:200])
    unit = parse_unit(text)
    return text[:1].isdigit() and (unit is None or unit.dimension is NO_UNIT.dimension) and "^" not in text


def _headings(grid: Grid, rows: list[int], merged: list[Area], headers: Headers) -> dict[int, Heading]:
    headings = {}
    for column in islice(sorted({column for row in rows for column in grid.rows[row]}), _MOST_COLUMNS):
        anchors = dict.fromkeys(_anchor(row, column, merged) for row in rows)
        cells = {anchor: cell for anchor in anchors if (cell := grid.rows.get(anchor[0], {}).get(anchor[1]))}
        texts = [cell.text for cell in cells.values() if not _DASH.fullmatch(folded(cell.text[:9]))]
        if texts:
            lowest = address(*list(cells)[-1])
            headings[column] = Heading(" ".join(texts), lowest, _stacked(texts, headers))
    return headings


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
    if (
        (whole := headers.find(top))
        and whole.unit != NO_UNIT
        and whole == whole.with_unit(parse_unit(normalised(below)))
    ):
        return whole  # a row of units that repeats the header's
    group, group_unit = re.split(r"(?=[,(])|$", top, maxsplit=1)
    readings = (
        f"{top} {below}",  # «Время замены» over «мин»
        f"{group} {below} {group_unit}",  # «Время, мин» over «замены»
        f"{below} {group_unit}",  # «Затраты времени, мин» over «Время замены»
        below,  # a title over a complete header
    )
    found = [header for text in readings if (header := headers.find(text))]
    sound = [header for header in found if header.unit]
    return next(iter(sound or found), None) or headers.find(f"{top}, {below}" if _is_quantity(top, headers) else "")


def _is_quantity(text: str, headers: Headers) -> bool:
    header = headers.find(text)
    return header is not None and header.column.type.is_quantity


def _holds_data(layout: Layout, row: int, is_first: bool, problems: Problems) -> bool:
    cells = layout.grid.rows[row]
    if not any(layout.cell(row, column) for column in layout.known):
        return False
    texts = [lowered(cells[column].text[:200]) for column in sorted(cells)]
    if _numbers_the_columns(layout, cells, texts, is_first) or _repeats_header(layout, row):
        return False
    label = next((text for text in texts if not text.rstrip(".").isdigit()), "")
    if len(texts) == 1 and _FOOTNOTE.fullmatch(label):
        return False
    names = [
        lowered(cell.text[:200])
        for column, header in layout.known.items()
        if header.key in ("name", "owner") and (cell := cells.get(column))
    ]
    if any(map(_TOTAL.fullmatch, [label, *names])):
        return False
    if doubtful := next(filter(_MAYBE_TOTAL.fullmatch, [label, *names]), None):
        message = f"Строка {quoted(doubtful)} принята за итоговую и пропущена. Если это данные, назовите ее иначе."
        problems.warn(Code.UNUSED, Place(layout.grid.title, address(row, min(cells))), message)
        return False
    return True


def _numbers_the_columns(layout: Layout, cells: dict[int, Cell], texts: list[str], is_first: bool) -> bool:
    """1, 2, 3… under every column. Lower down it is data, unless the first row was such a row too."""
    numbers = [text.strip("()") for text in texts]
    counted = len(numbers) > 1 and numbers == [str(number) for number in range(1, len(numbers) + 1)]
    if not counted or not set(layout.known) <= set(cells):
        return False
    first = min(row for row in layout.grid.rows if row > layout.header_rows[-1])
    return is_first or layout.grid.rows[first] == cells


def _repeats_header(layout: Layout, row: int) -> bool:
    cells = layout.grid.rows[row]
    return len(cells) > 1 and any(cells == layout.grid.rows[above] for above in layout.header_rows)
