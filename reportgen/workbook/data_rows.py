"""Which rows below a header hold data, and which are struck out, column numbers, summaries, notes or signatures.

A row is left out in silence only when it can be nothing else. A doubtful one is named in a warning.
"""

import math
import re
import statistics
from collections.abc import Callable, Sequence
from itertools import pairwise

from .files.grid import Cell, Form, address
from .layout import CONTINUED, TableLayout, is_numbering
from .names import lowered
from .problems import Code, Place, Problems, quoted
from .schema import Type

IsName = Callable[[str], bool]
"""Whether another sheet holds this text, so that it names something."""

_BARE_TOTAL = r"(итого|всего|и т о г о|(общий |промежуточный )?итог|подытог|(grand )?тотаl):?"
_TOTAL = re.compile(rf"{_BARE_TOTAL}|итого\b.*|(всего|итог) (по|для|в|на|за) .*")
_LIKELY_TOTAL = re.compile(
    r"(всего\b.*|.* итог|сумма( по .*)?|суммарно|суммарн\w+ (интенсивность|время|значение).*|в целом.*|σ|∑"
    r"|среднее( (значение|время).*)?):?"
)
_OF_WHAT = r"( ?[,(].*| (значение|врем|длительн|продолжительн|интенсивн|наработк|арифм|тв\b|λ|по |за |из ).*)?"
_SUMMARY = re.compile(
    rf"((средн(ее|яя|ий|\.)|ср\.?( знач\.?)?|в среднем|(макс|мин)(имум|имальн\w+|\.)?|наи(бол|мен)ьш\w+|медиан\w+|общее"
    rf"|размах|дисперсия|ско|(стандартное|средне\w* ?квадрат\w+|ст\.) откл\S*|мат\S* ожидание|сумма"
    rf"|{lowered('average|avg|mean|median|max|maximum|min|minimum|count|sum|stdev')}){_OF_WHAT}"
    r"|(общее )?(количество|кол-во|число)( (отказов|записей|восстановлений|строк|наблюдений|значений|позиций).*|,.*)?)"
    r" ?[:=]?"
)
_SUMMARY_CAPTION = re.compile(r"(итог|свод|средн)\w*\b.*")
_STATISTICS: tuple[Callable[[list[float]], float], ...] = (
    math.fsum, statistics.fmean, statistics.median, max, min, len, statistics.stdev, statistics.pstdev,
)  # fmt: skip
_NOTE = re.compile(r"(примечани[ея]|(составил|разработал|проверил|утвердил)а?|исполнитель|согласовано)\b.*|\*.*")
_LAST_NOTE = re.compile(r"(прим\.|источник\w*:|где |сноск|таблица \d|\(?\d\d?\) ?\D).*")
_SIGNATURE = re.compile(
    r"((составил|разработал|проверил|утвердил|выполнил|рассчитал|принял|согласовал)а?|исполнитель|исп\.|согласовано"
    r"|утверждаю|начальник|нач\.|руководитель|(главный|гл\.|ведущий|вед\.|старший) (инженер|конструктор|специалист)"
    r"|инженер|нормоконтрол\w+|н\. ?контр\.?|гип|ответственный|подпись|дата|м\. ?п\.|примечани[ея])(?!\w).*"
)
_SIGNED = re.compile(r"_{3}|\b[А-ЯЁ]\. ?[А-ЯЁ]\. ?[А-ЯЁ][а-яё]{2}|[а-яё]{2} [А-ЯЁ]\. ?[А-ЯЁ]\.|\(подпись\)")
_LIKE_NUMBER = re.compile(r"(?!\d\d?\.\d\d\.\d\d)\d\S*(\s+\S+){0,3}")
_BESIDE_DATA = ("owner", "note", "hint", "unit", "data_source")
"""Columns that people leave as they are when they strike a row out."""
_LEAST_SUMMED = 3
_LEAST_WORDS = 4
_ROUNDING = 0.005


def find_data(layout: TableLayout, is_name: IsName, problems: Problems, every_row: bool = False) -> None:
    """Sorts the layout's rows into its lists. With `every_row`, only a struck row is left out."""
    rows = _Rows(layout, is_name, problems)
    if _SUMMARY_CAPTION.fullmatch(lowered(layout.caption[:200])):
        message = f"Таблица {quoted(layout.caption)} принята за сводку и пропущена. Если это данные, назовите ее иначе."
        rows.warn(Code.LEFT_OUT, layout.header_rows[0], message)
        layout.summary_rows = layout.rows
        return
    filled = [row for row in layout.rows if any(layout.cell(row, column) for column in rows.known)]
    standing = rows.without_struck(rows.without_column_numbers(filled))
    if every_row:
        layout.data_rows = standing
        return
    standing = rows.without_notes(standing)
    layout.data_rows = rows.without_summaries(standing)
    totals = [row for row in set(layout.rows) - set(filled) if any(map(_TOTAL.fullmatch, _labels(layout, row)))]
    layout.summary_rows = sorted({*standing, *totals} - set(layout.data_rows))


class _Rows:
    def __init__(self, layout: TableLayout, is_name: IsName, problems: Problems) -> None:
        self.layout, self.grid, self.known = layout, layout.grid, layout.known
        self.is_name, self.problems = is_name, problems
        types = {column: header.column.type for column, header in self.known.items()}
        self.quantities = [column for column, kind in types.items() if kind.is_quantity]
        self.names = [column for column, kind in types.items() if kind in (Type.NAME, Type.OWNER)]
        self.is_log = "end" in layout.headers.columns
        self.is_summable = self.is_log or (bool(self.quantities) and Type.LIMIT not in types.values())
        self.is_pairs = "parameter" in layout.headers.columns

    def warn(self, code: Code, row: int, message: str) -> None:
        self.problems.warn(code, Place(self.grid.title, address(row, min(self.grid.rows[row]))), message)

    def without_column_numbers(self, rows: list[int]) -> list[int]:
        if not rows or not (numbers := _column_numbers(self.layout, rows)):
            return rows
        if numbers != list(range(1, len(numbers) + 1)):
            message = "Строка принята за нумерацию граф и пропущена. Если это данные, дайте ей название с буквами."
            self.warn(Code.UNUSED, rows[0], message)
        self.layout.repeated_rows += [row for row in rows if self.grid.rows[row] == self.grid.rows[rows[0]]]
        return [row for row in rows if self.grid.rows[row] != self.grid.rows[rows[0]]]

    def without_struck(self, rows: list[int]) -> list[int]:
        own = [column for column, header in self.known.items() if header.key not in _BESIDE_DATA]
        kept = []
        for row in rows:
            cells = [cell for column in own if (cell := self.layout.cell(row, column))]
            if cells and all(cell.struck for cell in cells):
                self.layout.struck_rows.append(row)
                message = "Строка зачеркнута и в расчете не участвует. Если она нужна, снимите зачеркивание."
                self.warn(Code.LEFT_OUT, row, message)
            else:
                kept.append(row)
        return kept

    def without_notes(self, rows: list[int]) -> list[int]:
        """Notes that say what they are may stand anywhere; signatures and other text only below the data."""
        notes = {
            row
            for row in rows
            if (text := self._lone_text(row)) and (_NOTE.fullmatch(lowered(text)) or CONTINUED.match(lowered(text)))
        }
        end = len(rows)
        while end and not self.is_pairs and (rows[end - 1] in notes or not self._numbers_in(rows[end - 1])):
            end -= 1
        is_apart = is_in_notes = False
        for row in rows[max(end, 1) :]:
            is_apart = is_apart or row - 1 not in self.grid.rows
            text = "" if self._may_be_name(row, rows[0]) else self._lone_text(row)
            is_signature = self._is_signature(row, is_apart, is_unlike_data=bool(text or end or self.is_log))
            is_note = _LAST_NOTE.fullmatch(lowered(text)) or (is_in_notes and text[:1].isdigit())
            if row in notes or is_signature or is_note:
                notes.add(row)
                is_in_notes = True
            elif text and self._is_remark(text, row, is_apart or is_in_notes):
                notes.add(row)
                if not is_in_notes and not (is_apart and self.layout.is_followed):
                    message = f"Строка {quoted(text)} принята за примечание и пропущена. Если это данные, дополните ее."
                    self.warn(Code.LEFT_OUT, row, message)
            else:
                is_apart = is_in_notes = False
        return [row for row in rows if row not in notes]

    def without_summaries(self, rows: list[int]) -> list[int]:
        kept: list[int] = []
        for row in rows:
            labels = _labels(self.layout, row)
            if any(map(_TOTAL.fullmatch, labels)):
                continue
            if self.is_summable and (label := next(filter(_LIKELY_TOTAL.fullmatch, labels), None)):
                message = f"Строка {quoted(label)} принята за итоговую и пропущена. Если это данные, назовите ее иначе."
                self.warn(Code.UNUSED, row, message)
            elif why := self._why_summary(row, kept, labels, is_near_end=row in rows[-len(_STATISTICS) :]):
                self.warn(Code.LEFT_OUT, row, f"Строка принята за итоговую и пропущена: {why}.")
            else:
                kept.append(row)
        if self._ends_with_sums(kept):
            message = "Числа в строке равны суммам по графам, но она учтена как данные. Если это итог, удалите ее."
            self.warn(Code.UNUSED, kept[-1], message)
        return kept

    def _why_summary(self, row: int, above: list[int], labels: list[str], is_near_end: bool) -> str:
        if row in self.grid.totals_rows:
            return "это строка итогов таблицы Excel"
        if not above or not self.is_summable:
            return ""
        cells = self.grid.rows[row]
        names = [cell.text for column in self.names if (cell := self.layout.cell(row, column))]
        numbers = self._numbers_in(row)
        by_formula = [column for column in numbers if cells[column].formula and self.grid.aggregates(row, column)]
        if by_formula and (not names or (by_formula == numbers and not self.is_name(names[-1]))):
            return "в ней формула по строкам выше. Если это данные, введите число"
        others = (_text(self.layout, row, column) for column in cells if column not in self.names)
        label = next(filter(_SUMMARY.fullmatch, labels), None)
        if label and not (names and self.is_name(names[-1])):
            if self.is_log or not names or self._repeats_statistics(row, above):
                return f"она названа {quoted(label)}. Если это данные, назовите ее иначе"
            if is_near_end and len(above) > 1:
                message = f"Строка {quoted(label)} учтена как данные. Если это итог по таблице, удалите ее."
                self.warn(Code.IMPLAUSIBLE, row, message)
        elif is_near_end and not names:
            is_nameless_alone = bool(self.names) and all(self.layout.cell(each, self.names[-1]) for each in above)
            stands_out = any(map(_SUMMARY.fullmatch, others)) or (is_nameless_alone and row - 1 != above[-1])
            if stands_out and self._repeats_statistics(row, above):
                return "ее числа — сумма, среднее или крайнее значение по графе. Если это данные, дайте ей название"
        return ""

    def _repeats_statistics(self, row: int, above: list[int]) -> bool:
        pairs = self._numbers_and_terms(row, above)
        return bool(pairs) and all(
            len(terms) > 1 and any(math.isclose(number, of(terms), rel_tol=_ROUNDING) for of in _STATISTICS)
            for number, terms in pairs
        )

    def _ends_with_sums(self, rows: list[int]) -> bool:
        """Whether each number of the last row is the sum of its column."""
        pairs = self._numbers_and_terms(rows[-1], rows[:-1]) if len(rows) > 2 else []
        are_sums = all(len(terms) > 1 and math.isclose(sum(terms), number) and number > 0 for number, terms in pairs)
        return are_sums and (len(pairs) > 1 or (len(pairs) == 1 and len(rows) > _LEAST_SUMMED))

    def _numbers_and_terms(self, row: int, above: Sequence[int]) -> list[tuple[float, list[float]]]:
        """Each number of a row, with the numbers above it."""
        return [
            (number, [term for each in above if (term := _number(self.layout.cell(each, column))) is not None])
            for column in self.quantities
            if (number := _number(self.layout.cell(row, column))) is not None
        ]

    def _numbers_in(self, row: int) -> list[int]:
        """The columns in which a row has a quantity, or something that was meant for one."""
        return [
            column
            for column in self.quantities
            if (cell := self.layout.cell(row, column))
            and cell.form is not Form.DATE
            and (cell.form is not Form.TEXT or _LIKE_NUMBER.fullmatch(cell.text.strip()))
        ]

    def _lone_text(self, row: int) -> str:
        first, *others = self.grid.rows[row].values()
        return first.text[:200] if first.form is Form.TEXT and not others else ""

    def _may_be_name(self, row: int, first: int) -> bool:
        """Whether a lone text is a row with only its name: the first row is so too, or another sheet has the name."""
        text, is_like_first = self._lone_text(row), self.grid.rows[row].keys() == self.grid.rows[first].keys()
        return bool(text) and ((is_like_first and min(self.grid.rows[row]) in self.names) or self.is_name(text))

    def _is_signature(self, row: int, is_apart: bool, is_unlike_data: bool) -> bool:
        texts = [cell.text[:200] for _, cell in sorted(self.grid.rows[row].items())]
        is_titled = bool(_SIGNATURE.fullmatch(lowered(texts[0])))
        if is_titled and any(map(_SIGNED.search, texts)):
            return True
        is_likely = (is_titled and not self.is_name(texts[0])) or any(map(_SIGNED.match, texts))
        return is_apart and (any("___" in text for text in texts) or (is_likely and is_unlike_data))

    def _is_remark(self, text: str, row: int, is_apart: bool) -> bool:
        """Whether a lone text below the data is a caption or a sentence."""
        is_across = any(area.top == row and area.right > area.left for area in self.grid.merged)
        is_sentence = len(text.split()) >= _LEAST_WORDS or text.rstrip().endswith((".", ":"))
        return self.layout.is_followed or is_across or (is_apart and is_sentence)


def _number(cell: Cell | None) -> float | None:
    return cell.value if cell and isinstance(cell.value, float) and abs(cell.value) < 1e100 else None


def _text(layout: TableLayout, row: int, column: int) -> str:
    cell = layout.grid.rows[row].get(column)
    return lowered(cell.text[:200]) if cell else ""


def _labels(layout: TableLayout, row: int) -> list[str]:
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
            or (header and (header.column.type is Type.MOMENT or header.column.type.is_quantity))
            or (header and header.key != "note" and text.startswith("итого"))
        ):
            labels.append(text)
    return labels


def _column_numbers(layout: TableLayout, rows: list[int]) -> list[int] | None:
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
