"""Which rows below a header hold data, and which are totals, column numbers, footnotes or the header again.

A row is left out in silence only when it can be nothing else. A doubtful one is named in a warning.
"""

import math
import re
from itertools import pairwise

from .files.grid import Form, address
from .layout import Layout, is_numbering
from .names import lowered
from .problems import Code, Place, Problems, quoted
from .schema import Type

_BARE_TOTAL = r"(итого|всего|и т о г о|(общий |промежуточный )?итог|подытог|(grand )?тотаl):?"
_TOTAL = re.compile(rf"{_BARE_TOTAL}|итого\b.*|(всего|итог) (по|для|в|на|за) .*")
_LIKELY_TOTAL = re.compile(
    r"(всего\b.*|.* итог|сумма( по .*)?|суммарно|суммарн\w+ (интенсивность|время|значение).*|в целом.*|σ|∑"
    r"|среднее( (значение|время).*)?):?"
)
_FOOTNOTE = re.compile(
    r"(примечани[ея]|(составил|разработал|проверил|утвердил)а?|исполнитель|согласовано)\b.*|\*.*"
    r"|(продолжение|окончание) таблицы.*"
)
_LEAST_SUMMED = 3


def data_rows(layout: Layout, problems: Problems) -> list[int]:
    below = [row for row in sorted(layout.grid.rows) if row > layout.header_rows[-1]]
    rows = [row for row in below if any(layout.cell(row, column) for column in layout.known)]
    headers = [layout.grid.rows[row] for row in layout.header_rows]

    def doubt(row: int, message: str) -> None:
        problems.warn(Code.UNUSED, Place(layout.grid.title, address(row, min(layout.grid.rows[row]))), message)

    if rows and (numbers := _column_numbers(layout, rows)):
        if numbers != list(range(1, len(numbers) + 1)):
            doubt(
                rows[0], "Строка принята за нумерацию граф и пропущена. Если это данные, дайте ей название с буквами."
            )
        headers.append(layout.grid.rows[rows[0]])

    kept = []
    for row in rows:
        cells, labels = layout.grid.rows[row], _labels(layout, row)
        is_footnote = len(cells) == 1 and _FOOTNOTE.fullmatch(_text(layout, row, min(cells)))
        if is_footnote or (len(cells) > 1 and cells in headers) or any(map(_TOTAL.fullmatch, labels)):
            continue
        if label := next(filter(_LIKELY_TOTAL.fullmatch, labels), None):
            doubt(row, f"Строка {quoted(label)} принята за итоговую и пропущена. Если это данные, назовите ее иначе.")
        else:
            kept.append(row)
    if _ends_with_sums(layout, kept):
        doubt(kept[-1], "Числа в строке равны суммам по графам, но она учтена как данные. Если это итог, удалите ее.")
    return kept


def _text(layout: Layout, row: int, column: int) -> str:
    cell = layout.grid.rows[row].get(column)
    return lowered(cell.text[:200]) if cell else ""


def _labels(layout: Layout, row: int) -> list[str]:
    """The texts that say what a row is. A note that begins with «всего» does not."""
    labels, is_named = [], False
    for column in sorted(layout.grid.rows[row]):
        text, heading = _text(layout, row, column), layout.headings.get(column)
        header = heading.header if heading else None
        if header and header.column.type in (Type.NAME, Type.OWNER):
            labels.append(text)
            is_named = True
        elif not is_named and (
            re.fullmatch(_BARE_TOTAL, text)
            or heading is None
            or is_numbering(heading)
            or (header and (header.key == "date" or header.column.type.is_quantity))
            or (header and header.key != "note" and text.startswith("итого"))
        ):
            labels.append(text)
    return labels


def _column_numbers(layout: Layout, rows: list[int]) -> list[int] | None:
    """The first row's numbers, if it has rising whole numbers under every column and is not the first of a series."""
    cells = layout.grid.rows[rows[0]]
    texts = [_text(layout, rows[0], column).strip("().") for column in sorted(cells)]
    if len(texts) < 2 or not set(layout.known) <= set(cells) or not all(map(str.isdecimal, texts)):
        return None
    numbers = list(map(int, texts))
    if any(not 0 < later - earlier <= 3 for earlier, later in pairwise(numbers)):
        return None
    names = [column for column, header in layout.known.items() if header.key in ("name", "indicator", "parameter")]
    if names and rows[1:] and not _text(layout, rows[1], names[0]).isdecimal():
        return numbers
    is_counted_on = bool(rows[1:]) and _text(layout, rows[1], min(cells)).strip(".") == "2"
    return numbers if numbers == list(range(1, len(numbers) + 1)) and not is_counted_on else None


def _ends_with_sums(layout: Layout, rows: list[int]) -> bool:
    """Whether each number of the last row is the sum of its column."""
    matches = []
    for column in layout.known if len(rows) > 2 else ():
        *above, last = (layout.cell(row, column) for row in rows)
        if last and last.form is Form.NUMBER and isinstance(last.value, float):
            terms = [cell.value for cell in above if cell and isinstance(cell.value, float)]
            matches.append(len(terms) > 1 and math.isclose(sum(terms), last.value) and last.value > 0)
    return all(matches) and (len(matches) > 1 or (len(matches) == 1 and len(rows) > _LEAST_SUMMED))
