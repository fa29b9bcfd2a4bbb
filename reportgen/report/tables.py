"""Fit a table's columns to the sheet, for both printers."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import zip_longest

from ..formula import numbers
from .document import Cell, Number, Run, Table, TableColumn, Tag, Text, plain
from .fonts import MM_PER_POINT
from .sheet import TEXT_WIDTH, Sheet
from .typography import DESIGNATION

_PADDING = 3.2
"""Millimetres on both sides of a cell together, with its borders."""
_HYPHENATED_EMS = 3.7
"""A header's word is not hyphenated to make its column narrower than this."""
SOFT_HYPHEN = "\u00ad"
_ROW, _ROW_PADDING, _LINE_HEIGHT = 8.0, 2.2, 1.2
_MOST_UNDIVIDED = 45.0
"""The height of a table that moves to the next sheet whole. A taller one would leave too much of a sheet blank."""
_RUSSIAN_WORD = re.compile("[А-ЯЁа-яё]{7,}")
_MOST_WORD, _MOST_TEXT, _MOST_LINES = 45.0, 110.0, 14
_MOST_ROW_LINES = 20
_SPACED_WORD = re.compile(f"( ?)({_RUSSIAN_WORD.pattern})")
_UNBROKEN_SPACE = re.compile(r"(?<=,) (?=\S{1,3}$)|(?<=\d) (?=[^\s\d]{1,2}$)| (?== )|(?<=\s=) ")
"""Before a short unit that ends a cell, and around an equals sign."""
_TALL_ROW, _MOST_MEASURED_ROWS, _MOST_READABLE = 14.0, 60, 45.0
_RUNS_ON = " "
_WHOLE = (Tag("span", (("class", "whole"),)),)
_WHOLE_PART = re.compile("[−\\d\u00a0]*")


@dataclass(frozen=True)
class Fitted:
    """A column with its width. All lengths are in millimetres."""

    header: Text
    width: float
    is_tight: bool
    """Whether the header has to be hyphenated. Its words that are too wide then hold soft hyphens."""
    whole_parts: float
    tails: float
    """The widest of its numbers before the place of the decimal comma, and the widest from there on."""
    _halves: Callable[[Number], tuple[float, float]]

    def right_of(self, cell: Number) -> float:
        """The room between a number and the column's right edge that lines up the digits."""
        margin = (self.width - self.whole_parts - self.tails) / 2
        return max(0.0, margin + self.tails - self._halves(cell)[1])


@dataclass(frozen=True)
class TablePart:
    """As many columns as fit side by side. The totals, if any, are the last row."""

    columns: list[Fitted]
    rows: list[tuple[Cell, ...]]
    is_short: bool
    """It is never divided between sheets."""
    has_tall_rows: bool
    """Its first or last row may stand alone on a sheet, since keeping two together would leave much of one blank."""
    is_dense: bool
    """It is set in the sheet's `dense_size`."""
    notes: Sequence[Text] = ()
    """The table's, if this is its last part."""


def fit(table: Table, sheet: Sheet) -> list[TablePart]:
    """A crowded table is set in smaller type. One that is still too wide is split, and each part repeats its keys."""
    fitter = _Fitter(sheet, sheet.small_size)
    measured = list(map(fitter.measure, table.columns))
    if sheet.dense_size < sheet.small_size and sum(max(each.easy, each.readable) for each in measured) > TEXT_WIDTH:
        fitter = _Fitter(sheet, sheet.dense_size)
        measured = list(map(fitter.measure, table.columns))
    *parts, last = fitter.parts(measured, table.keys)
    return [*parts, replace(last, notes=table.notes)]


@dataclass(frozen=True)
class _Measured:
    column: TableColumn
    least: float
    readable: float
    """No cell takes more than three lines or so."""
    easy: float
    """No word is hyphenated."""
    wish: float
    """No cell is wrapped."""
    whole_parts: float = 0
    tails: float = 0


class _Fitter:
    def __init__(self, sheet: Sheet, size: float) -> None:
        self.sheet, self.size = sheet, size
        self._width, self._halves = cache(self._measure_text), cache(self._measure_halves)

    def parts(self, measured: list[_Measured], keys: int) -> list[TablePart]:
        first, rest = measured[:keys], measured[keys:]
        room = TEXT_WIDTH - sum(each.least for each in first)
        count = len(_split(rest, room))
        while room > 1 and len(_split(rest, room - 1)) == count < len(rest):  # parts of like width
            room -= 1
            if count == 1:
                break
        groups = _split(rest, room)
        return [self._part([*first, *group], keys if groups[1:] else None) for group in groups]

    def _part(self, measured: list[_Measured], keys: int | None) -> TablePart:
        widths = _widths(measured)
        has_total = any(each.column.total for each in measured[1:])
        cells = [[*each.column.cells, *([each.column.total] if has_total else [])] for each in measured]
        rows = [
            row
            for whole in zip(*cells, strict=True)
            if keys is None or any(whole[keys:])
            for row in zip_longest(*map(self._pieces, whole, widths), fillvalue=_RUNS_ON)
        ]
        columns = list(map(self._fitted, measured, widths))
        lines = [[column.header for column in columns], *rows[: int(_MOST_UNDIVIDED / _ROW)]]
        is_short = sum(self._height(row, widths) for row in lines) <= _MOST_UNDIVIDED
        ends = (*rows[:2], *rows[-2:]) if len(rows) <= _MOST_MEASURED_ROWS else ()
        has_tall_rows = any(self._height(row, widths) > _TALL_ROW for row in ends)
        return TablePart(columns, rows, is_short, has_tall_rows, self.size != self.sheet.small_size)

    def _fitted(self, measured: _Measured, width: float) -> Fitted:
        wide = [
            word for word in _plain(measured.column.header).split(" ") if self._width(word) > width - _PADDING + 0.1
        ]

        def hyphenated(word: re.Match[str]) -> str:
            """It starts a line of its own, or WeasyPrint may lose the hyphen after its first syllable."""
            if not any(word[2] in each for each in wide):
                return word[0]
            return ("\n" if word[1] else "") + _hyphenated(word[2])

        header = tuple(replace(run, text=_SPACED_WORD.sub(hyphenated, run.text)) for run in measured.column.header)
        return Fitted(header, width, bool(wide), measured.whole_parts, measured.tails, self._halves)

    def _height(self, row: Sequence[Cell], widths: list[float]) -> float:
        """It errs low, so that a table near the limit is kept whole."""
        typeface, size = self.sheet.typeface, self.size
        texts = ["" if not cell or isinstance(cell, Number) else _plain(cell).replace(SOFT_HYPHEN, "") for cell in row]
        lines = max(len(typeface.wrap(text, size, width)) for text, width in zip(texts, widths, strict=True))
        return max(_ROW, lines * _LINE_HEIGHT * size * MM_PER_POINT + _ROW_PADDING)

    def _pieces(self, cell: Cell, width: float) -> list[Cell]:
        """A row taller than the sheet would lose its header, so a very long text runs on in further rows."""
        if type(cell) is not str:
            return [cell]
        if self._width(cell) < _MOST_ROW_LINES * width / 2:
            return [self._with_whole_designations(cell, width)]
        lines = self.sheet.typeface.wrap(cell, self.size, width - _PADDING)
        starts = range(0, len(lines), _MOST_ROW_LINES)
        return [" ".join(lines[start : start + _MOST_ROW_LINES]) for start in starts] if starts[1:] else [cell]

    def _with_whole_designations(self, cell: str, width: float) -> Cell:
        """A cell that fits on one line stays plain text, and so does one with a word that has to be cut."""
        room = width - _PADDING + 0.1
        if not DESIGNATION.search(cell) or self._width(cell) <= room or max(map(self._width, cell.split())) > room:
            return cell
        pieces = DESIGNATION.split(re.sub("[ \t\r\n]+", " ", cell).strip())
        return tuple(Run(piece, _WHOLE * (at % 2)) for at, piece in enumerate(pieces) if piece)

    def measure(self, column: TableColumn) -> _Measured:
        column = replace(column, header=_bound_text(column.header), cells=list(map(_bound, column.cells)))
        cells = {cell for cell in (*column.cells, column.total) if cell}
        halves = [self._halves(cell) for cell in cells if isinstance(cell, Number)]
        texts = [_plain(cell) for cell in cells if not isinstance(cell, Number)]
        whole_parts, tails = (max((pair[side] for pair in halves), default=0.0) for side in (0, 1))
        longest = max(map(self._width, texts), default=0.0)
        word = max((self._width(word) for text in texts for word in text.split(" ")), default=0.0)
        body = max(whole_parts + tails, min(word, _MOST_WORD), min(longest / _MOST_LINES, 70), min(longest, 22))
        body = max(body, self._width("—"))
        words = _plain(column.header).split(" ")
        header, narrow = max(map(self._width, words)), max(body, _HYPHENATED_EMS * self._width("00"))
        syllables = (piece for word in words if self._width(word) > narrow for piece in _syllables(word))
        hyphenated = min(header, _MOST_WORD, max([narrow, *map(self._width, syllables)]))
        least, easy = max(body, hyphenated) + _PADDING, max(body, min(header, _MOST_WORD)) + _PADDING
        readable = max(least, min(longest / 2.5, _MOST_READABLE) + _PADDING)
        return _Measured(
            column, least, readable, easy, max(easy, min(longest + _PADDING, _MOST_TEXT)), whole_parts, tails
        )

    def _measure_halves(self, cell: Number) -> tuple[float, float]:
        """The widths before and after the place of the decimal comma."""
        digits, power = numbers.russian(cell.literal)
        text = digits if not power else "10" if digits == "1" else f"{digits}·10"
        whole = _WHOLE_PART.findall(text)[0]
        return self._width(whole), self._width(text[len(whole) :]) + 0.72 * self._width(power)

    def _measure_text(self, text: str) -> float:
        return self.sheet.typeface.width(text, self.size)


def _bound(cell: Cell) -> Cell:
    """
    >>> _bound("Вставка ВП1-2 1 А"), _bound("при γ = 95 %")
    ('Вставка ВП1-2 1\\xa0А', 'при γ\\xa0=\\xa095\\xa0%')
    """
    if cell is None or isinstance(cell, Number):
        return cell
    return _UNBROKEN_SPACE.sub(numbers.NO_BREAK_SPACE, str(cell)) if isinstance(cell, str) else _bound_text(cell)


def _bound_text(text: Text) -> Text:
    return tuple(replace(run, text=_UNBROKEN_SPACE.sub(numbers.NO_BREAK_SPACE, run.text)) for run in text)


def _plain(text: str | Text) -> str:
    return text.replace("\n", " ") if isinstance(text, str) else plain(text)


def _syllables(word: str) -> list[str]:
    """The pieces that a word can be broken into, with their hyphens."""
    marked = _RUSSIAN_WORD.sub(lambda found: _hyphenated(found[0]), word)
    return marked.replace(SOFT_HYPHEN, f"-{SOFT_HYPHEN}").split(SOFT_HYPHEN)


@cache
def _hyphenated(word: str) -> str:
    """
    >>> _hyphenated("восстановления").replace(SOFT_HYPHEN, "-")
    'вос-ста-нов-ле-ния'
    """
    import pyphen

    return str(pyphen.Pyphen(lang="ru", left=3, right=3).inserted(word, SOFT_HYPHEN))


def _split(measured: list[_Measured], room: float) -> list[list[_Measured]]:
    groups: list[list[_Measured]] = [[]]
    for each in measured:
        if groups[-1] and sum(other.least for other in groups[-1]) + each.least > room:
            groups.append([])
        groups[-1].append(each)
    return groups


def _widths(measured: list[_Measured]) -> list[float]:
    """Spare room goes first to squeezed text, then to whole words in headers, then to unwrapped text, then to all."""
    widths = [each.least for each in measured]
    for aims in zip(*((each.readable, each.easy, each.wish) for each in measured), strict=True):
        lacking = [max(0.0, aim - width) for aim, width in zip(aims, widths, strict=True)]
        share = min(1.0, max(0.0, TEXT_WIDTH - sum(widths)) / (sum(lacking) or 1))
        widths = [width + share * lack for width, lack in zip(widths, lacking, strict=True)]
    spare = TEXT_WIDTH - sum(widths)
    return [width + (spare / len(widths) if spare > 0 else spare * width / sum(widths)) for width in widths]
