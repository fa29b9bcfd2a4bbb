"""The number and the unit that one cell shows, whether they were typed as text or come from its format."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from .files.cell import Cell, Form, digits
from .files.formats import Look
from .number_words import with_digits
from .problems import Code, quoted
from .units import ENGLISH_HOURS, NO_UNIT, Dimension, Unit, normalised, parse_unit

_DIGITS = r"(?:\d{1,3}(?:[ '’]\d{3})+(?!\d)|\d+)(?:[.,]\d+(?: \d{3}(?![\d/]))*)?|[.,]\d+"
_NUMBER = re.compile(
    rf"(?P<sign>[+-]?) ?(?:10 ?\^ ?\(?(?P<alone>[+-]?\d{{1,3}})\)?|(?P<digits>{_DIGITS})"
    r"(?: ?е ?(?P<e>[+-]?\d{1,3})| ?[·⋅∙•×*х] ?10 ?(?:(?:\^|\*\*) ?\(?|(?=-))(?P<power>[+-]?\d{1,3})\)?)?)(?!\d)"
)
_TWO_SEPARATORS = re.compile(r"\d{1,3}([.,])\d{3}(?:\1\d{3})*(?!\1)[.,]\d+")
_SEVERAL_GROUPS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})+(?![.,]?\d)")
_ONE_GROUP = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_ENGLISH_GROUP = re.compile(rf"[1-9]\d{{0,2}}(,)\d{{3}}(?= ?(?:{ENGLISH_HOURS})\b)")
_CLOCK = re.compile(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")
_TIME_PIECE = re.compile(r"(\d+(?:[.,]\d+)?) ?([а-я]+)\.? ?")
_RANGE = re.compile(r"\d ?(-|\.\.+|÷|до) ?\d")
_FIELD_HOURS = {"d": Fraction(24), "h": Fraction(1), "m": Fraction(1, 60), "s": Fraction(1, 3600)}
_FULL_TURN = {"d": Fraction(32 * 24), "h": Fraction(24), "m": Fraction(1), "s": Fraction(1, 60)}
"""The hours after which a clock that begins with this field starts again."""
_FIELD_WORDS = {"д": "d", "d": "d", "м": "m", "чч": "h", "мм": "m", "сс": "s"}
_LIKE_A_DATE = 20_000
_PERCENT = Unit(Dimension.PERCENT, Fraction(1, 100))
_RETYPE = "Задайте ячейке формат «Общий» и введите число с единицей, например «2,5 ч»."

_Filter = Callable[[str], str]


class CellError(Exception):
    """Why one cell cannot be read."""

    def __init__(self, code: Code, message: str) -> None:
        super().__init__(message)
        self.code, self.message = code, message


@dataclass(frozen=True)
class WrittenNumber:
    """A number as it stands in the cell."""

    number: Fraction
    unit: Unit = NO_UNIT
    has_power: bool = False
    may_be_thousands: bool = False
    """It is a text such as «50.000», whose separator was taken for a decimal one."""


def read_written(cell: Cell, without_remarks: _Filter, time_unit: Unit | None) -> WrittenNumber:
    """`without_remarks` drops from `normalised` text what the column allows beside a number, such as «не более».

    `time_unit` is the header's unit if the column holds times.
    """
    reject_unreadable(cell)
    reject_struck(cell)
    if cell.form is Form.DATE:
        raise CellError(
            Code.NOT_A_NUMBER,
            f"Вместо числа стоит дата {cell.text}: так Excel понимает ввод вида «2.5». "
            "Задайте ячейке формат «Общий» и введите число с запятой.",
        )
    if not isinstance(cell.value, float):
        return _from_text(cell, without_remarks, time_unit)
    if not math.isfinite(cell.value):
        raise _not_a_number(cell)
    if cell.form is Form.CLOCK:
        return _from_clock(cell, cell.value, time_unit)
    return _from_number(cell, cell.value, without_remarks)


def reject_unreadable(cell: Cell) -> None:
    if cell.form is Form.ERROR:
        raise CellError(
            Code.ERROR_VALUE, f"В ячейке ошибка {quoted(cell.text)}. Исправьте формулу или введите значение."
        )
    if cell.form is Form.UNCALCULATED:
        raise CellError(
            Code.UNCALCULATED,
            f"Формула {quoted(cell.text)} сохранена без значения. Откройте книгу в Excel или LibreOffice, "
            "пересчитайте и сохраните ее либо введите число.",
        )


def reject_struck(cell: Cell) -> None:
    if cell.struck:
        message = f"Значение {quoted(cell.text)} зачеркнуто. Снимите зачеркивание, замените значение или удалите его."
        raise CellError(Code.AMBIGUOUS, message)


def _from_number(cell: Cell, value: float, without_remarks: _Filter) -> WrittenNumber:
    shown, stored = cell.shown, f"В ячейке хранится число {digits(value)}"
    if shown.look is Look.UNKNOWN:
        message = f"{stored}, но неясно, как его показывает формат {quoted(shown.code)}. Задайте формат «Общий»."
        raise CellError(Code.AMBIGUOUS, message)
    unit = _unit_in_format(cell, without_remarks)
    if value == 0 and (unit is None or shown.look is Look.WORDS):  # commonly hidden, or shown as a dash or «нет»
        return WrittenNumber(Fraction(0))
    if shown.look is Look.WORDS:
        seen = f"вместо него показано {quoted(shown.after)}" if shown.after.strip() else "формат его скрывает"
        raise CellError(Code.AMBIGUOUS, f"{stored}, но {seen}. Задайте ячейке формат «Общий» и проверьте число.")
    if unit is None:
        raise CellError(
            Code.BAD_UNIT,
            f"Формат ячейки показывает число {digits(value)} как {quoted(cell.text)}; такая единица неизвестна. "
            "Задайте ячейке формат «Общий» и введите число в единицах заголовка.",
        )
    if shown.thousands and unit.power != 3 * shown.thousands:
        raise CellError(
            Code.AMBIGUOUS,
            f"{stored}, а формат показывает {quoted(cell.text)}: неясно, какое из них верно. "
            "Задайте ячейке формат «Общий» и введите число в единицах заголовка.",
        )
    number = Fraction(f"{value:.15g}") * (100 if cell.form is Form.PERCENT else 1)
    return WrittenNumber(number / 1000**shown.thousands, unit)


def _unit_in_format(cell: Cell, without_remarks: _Filter) -> Unit | None:
    """The unit that the words on either side of the number name."""
    before, after = (without_remarks(normalised(words)) for words in (cell.shown.before, cell.shown.after))
    if not before and not after:
        return _PERCENT if cell.form is Form.PERCENT else NO_UNIT
    before = before.lstrip("+~≈")
    if isinstance(cell.value, float) and cell.value < 0:  # a negative number's own signs
        before, after = before.strip("-( "), after.strip("-) ")
    elif "(" in before or re.search(r"\d", before):  # accountants put a negative number in brackets
        return None
    return parse_unit(f"{before} {after}".strip())


def _from_text(cell: Cell, without_remarks: _Filter, time_unit: Unit | None) -> WrittenNumber:
    text = with_digits(without_remarks(normalised(_without_raised_mark(cell)[:200]).lstrip("'")))
    if clock := _CLOCK.fullmatch(text):
        hours = int(clock[1]) + Fraction(int(clock[2]), 60) + _fraction(clock[3] or "0") / 3600
        if clock[3] is None:
            _require_hours(cell, time_unit)
        return _duration(hours)
    if grouped := _TWO_SEPARATORS.match(text) or _SEVERAL_GROUPS.match(text) or _ENGLISH_GROUP.match(text):
        text = grouped[0].replace(grouped[1], "") + text[grouped.end() :]
    if number := _NUMBER.match(text):
        power = int(number["alone"] or number["e"] or number["power"] or 0)
        value = _fraction(number["sign"] + (number["digits"] or "1")) * Fraction(10) ** power
        rest = text[number.end() :]
        unit = parse_unit("тыс" if rest.strip() == "к" else rest)  # «200k»
        # After the number only a unit may follow; «2,5,» or «5 10-6» is something else.
        if unit and not re.match(r"[.,]\d|[.,]$| ?10| ?1?е", rest):
            return WrittenNumber(value, unit, power != 0, bool(_ONE_GROUP.fullmatch(number[0])))
    if typed := _several_units(text):
        return typed
    raise _not_a_number(cell)


def _without_raised_mark(cell: Cell) -> str:
    """«250²» on a sheet that has a note 2. Only after a 10 can the digit be a power as well."""
    text = cell.text.strip()
    if not cell.footnote.isdigit() or not re.fullmatch(rf"[\d\s.,]+{cell.footnote}", text):
        return text
    if text[:-1].strip() == "10" and cell.footnote != "¹":
        message = f"В записи {quoted(text)} верхний индекс может означать степень или сноску. Введите число без него."
        raise CellError(Code.AMBIGUOUS, message)
    return text[:-1]


def _several_units(text: str) -> WrittenNumber | None:
    """«1 ч 30 мин»."""
    if _TIME_PIECE.sub("", text):
        return None
    pieces = [(_fraction(number), parse_unit(word) or NO_UNIT) for number, word in _TIME_PIECE.findall(text)]
    sizes = [unit.size for _, unit in pieces if unit.dimension is Dimension.TIME]
    if len(pieces) < 2 or len(sizes) < len(pieces) or sizes != sorted(set(sizes), reverse=True):
        return None
    hours = sum((number * unit.size for number, unit in pieces), Fraction(0))
    return WrittenNumber(hours / sizes[-1], Unit(Dimension.TIME, sizes[-1]))


def _from_clock(cell: Cell, days: float, time_unit: Unit | None) -> WrittenNumber:
    shown, first = cell.shown, cell.shown.fields[0]
    hours = Fraction(round(Fraction(days) * 86_400_000), 3_600_000)
    if time_unit is None or hours < 0:
        return _duration(hours)  # which is refused for its unit or its sign
    if shown.of_day or days >= _LIKE_A_DATE:
        what = "время суток" if shown.of_day else "дата со временем"
        raise CellError(Code.AMBIGUOUS, f"В ячейке стоит {what}, а нужна длительность. {_RETYPE}")
    if not shown.elapsed and hours >= _FULL_TURN[first]:
        raise CellError(
            Code.AMBIGUOUS,
            f"В ячейке хранится число {digits(round(days, 4))}, то есть {digits(round(days * 24, 2))} ч, а формат "
            f"{quoted(shown.code)} показывает лишь часть этого времени: {_on_the_dial(hours, shown.fields)}. {_RETYPE}",
        )
    if _names_its_units(cell) or first == "d":
        return _duration(hours)
    if len(shown.fields) == 1:  # looks like a plain number, so it must be in the header's unit
        if time_unit.dimension is Dimension.TIME and time_unit.factor != _FIELD_HOURS[first]:
            seen = f"{digits(float(hours / _FIELD_HOURS[first]))} {Unit(Dimension.TIME, _FIELD_HOURS[first]).name}"
            message = f"В ячейке хранится {seen}, но формат не показывает единицу, а в заголовке она другая. {_RETYPE}"
            raise CellError(Code.AMBIGUOUS, message)
    elif first == "m":
        if time_unit.dimension is Dimension.TIME and time_unit.size >= 1:
            raise _hours_or_minutes(_on_the_dial(hours, "ms"))
    elif shown.fields == "hm" or hours >= 24:  # Excel gives a typed 26:30 its third field itself
        _require_hours(cell, time_unit)
    return _duration(hours)


def _names_its_units(cell: Cell) -> bool:
    """Whether a clock's words say what its fields are. Words that say something else are refused."""
    shown = cell.shown
    first, named = "", False
    for field, label in zip(shown.fields, shown.labels, strict=True):
        first = first or field
        words = normalised(label).strip(" .,:-'\"′″")
        if words:  # after h:mm, «ч» speaks of the first of the joined fields
            size = _FIELD_HOURS.get(_FIELD_WORDS.get(words, ""))
            unit = Unit(Dimension.TIME, size) if size else parse_unit(words)
            if unit != Unit(Dimension.TIME, _FIELD_HOURS[first]) and (first, words) != ("m", "мин:с"):
                break
            named = True
        if words or field == "d":
            first = ""
    else:
        if not normalised(shown.before).strip("~≈ "):
            return named
    message = f"В ячейке хранится время {cell.text} (ч:мин), а формат {quoted(shown.code)} подписывает его иначе. "
    raise CellError(Code.AMBIGUOUS, message + _RETYPE)


def _on_the_dial(hours: Fraction, fields: str) -> str:
    """What a clock shows, roughly: the fields alone."""
    seconds = round(hours * 3600)
    counts = {"d": seconds // 86400 % 31, "h": seconds // 3600 % 24, "m": seconds // 60 % 60, "s": seconds % 60}
    return ":".join(f"{counts[field]:02}" for field in fields)


def _require_hours(cell: Cell, time_unit: Unit | None) -> None:
    if time_unit and not (time_unit.dimension is Dimension.TIME and time_unit.size >= 1):
        raise _hours_or_minutes(cell.text)


def _hours_or_minutes(text: str) -> CellError:
    return CellError(
        Code.AMBIGUOUS,
        f"Запись {quoted(text)} может означать часы с минутами или минуты с секундами. "
        "Введите число с единицей, например «2,5 мин», в ячейку формата «Общий».",
    )


def _duration(hours: Fraction) -> WrittenNumber:
    """A time in the largest unit that holds it in two decimals: 1:30 is 1,5 ч, and 1:20 is 80 мин."""
    sizes = [_FIELD_HOURS[field] for field in ("hms" if hours >= 1 else "ms")]
    size = next((size for size in sizes if (100 * hours / size).denominator == 1), sizes[-1])
    return WrittenNumber(hours / size, Unit(Dimension.TIME, size))


def _fraction(digits: str) -> Fraction:
    return Fraction(re.sub("[ '’]", "", digits).replace(",", "."))


def _not_a_number(cell: Cell) -> CellError:
    what = "диапазон" if _RANGE.search(normalised(cell.text[:200])) else "не число или число с неизвестной единицей"
    return CellError(Code.NOT_A_NUMBER, f"Указано {quoted(cell.text)}: это {what}. Введите одно число, например 2,5.")
