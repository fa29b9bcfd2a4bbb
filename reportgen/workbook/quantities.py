"""A cell to a number in hours, 1/h, wholes or roubles. What could be read two ways is refused."""

import math
import re
from dataclasses import dataclass
from fractions import Fraction

from ..formula.numbers import spell
from .files.grid import Cell, Form
from .headers import Header, without_bound
from .problems import Code, quoted
from .schema import Column, Type
from .units import NO_UNIT, YEAR, Dimension, Unit, normalised, parse_unit

_DIGITS = r"(?:\d{1,3}(?:[ '’]\d{3})+(?!\d)|\d+)(?:[.,]\d+(?: \d{3}(?![\d/]))*)?|[.,]\d+"
_NUMBER = re.compile(
    rf"(?P<sign>[+-]?) ?(?:10 ?\^ ?\(?(?P<alone>[+-]?\d{{1,3}})\)?|(?P<digits>{_DIGITS})"
    r"(?: ?е ?(?P<e>[+-]?\d{1,3})| ?[·⋅∙•×*х] ?10 ?(?:(?:\^|\*\*) ?\(?|(?=-))(?P<power>[+-]?\d{1,3})\)?)?)(?!\d)"
)
_TWO_SEPARATORS = re.compile(r"\d{1,3}([.,])\d{3}(?:\1\d{3})*(?!\1)[.,]\d+")
_CLOCK = re.compile(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")
_TIME_PIECE = re.compile(r"(\d+(?:[.,]\d+)?) ?([а-я]+)\.? ?")
_RANGE = re.compile(r"\d ?(-|\.\.+|÷|до) ?\d")
_SMALLEST_UNDER_MULTIPLIER = Fraction(1, 10_000)
_SMALLEST = 1e-20
_EXPECTED = {
    Type.TIME: (Dimension.TIME, "единица времени: с, мин, ч, сут, мес или год"),
    Type.YEARS: (Dimension.TIME, "срок в годах"),
    Type.RATE: (Dimension.RATE, "единица интенсивности: 1/ч, 10⁻⁶ 1/ч, 1/год или FIT"),
    Type.FRACTION: (Dimension.PERCENT, "доля единицы или проценты"),
    Type.RATIO: (Dimension.PERCENT, "число без единицы или проценты"),
    Type.MONEY: (Dimension.MONEY, "сумма в рублях"),
}


class CellError(Exception):
    """Why one cell cannot be read."""

    def __init__(self, code: Code, message: str) -> None:
        super().__init__(message)
        self.code, self.message = code, message


@dataclass(frozen=True)
class _Typed:
    """A number as it stands in the cell."""

    number: Fraction
    unit: Unit = NO_UNIT
    has_power: bool = False


def read_quantity(cell: Cell, header: Header) -> float:
    """The value of a cell under a header whose unit has passed `unit_fault`."""
    typed = _typed(cell, header)
    value = typed.number * _unit_for(typed, cell, header).factor
    if header.reciprocal:
        if value <= 0:
            raise CellError(Code.OUT_OF_RANGE, f"Указано {quoted(cell.text)}. Наработка должна быть больше нуля.")
        value = 1 / value
    return _within_range(value, cell, header.column)


def is_bare_number(cell: Cell, header: Header) -> bool:
    """Whether the cell leaves its unit to the header."""
    try:
        return _typed(cell, header).unit == NO_UNIT
    except CellError:
        return False


def unit_fault(unit: Unit | None, header: Header) -> str | None:
    """What is needed, when a unit does not suit a column."""
    dimension, needed = _expected(header)
    if unit is None or unit.dimension not in (Dimension.NONE, dimension):
        return needed
    may_scale = dimension is Dimension.RATE or (dimension in (Dimension.TIME, Dimension.MONEY) and unit.power > 0)
    return f"{needed}, без множителя" if unit.power and not may_scale else None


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


def _expected(header: Header) -> tuple[Dimension, str]:
    return _EXPECTED.get(Type.TIME if header.reciprocal else header.column.type, (Dimension.NONE, "число без единицы"))


def _typed(cell: Cell, header: Header) -> _Typed:
    reject_unreadable(cell)
    if cell.form is Form.DATE:
        raise CellError(
            Code.NOT_A_NUMBER,
            f"Вместо числа стоит дата {cell.text}: так Excel понимает ввод вида «2.5». "
            "Задайте ячейке формат «Общий» и введите число с запятой.",
        )
    if not isinstance(cell.value, float):
        return _parse(cell, header)
    if not math.isfinite(cell.value):
        raise _not_a_number(cell)
    if cell.form is Form.CLOCK:
        hours = Fraction(round(Fraction(cell.value) * 86_400_000), 3_600_000)
        # mm:ss shows all of a value only under an hour, and Excel gives a typed 26:30 its third field itself.
        two_fields = cell.shown_as == "hm" or hours >= (1 if cell.shown_as == "ms" else 24)
        return _clock(hours, two_fields, cell, header)
    number = Fraction(f"{cell.value:.15g}")
    if cell.form is Form.PERCENT:
        return _Typed(number * 100, Unit(Dimension.PERCENT, Fraction(1, 100)))
    return _Typed(number, parse_unit(normalised(cell.shown_as)) or NO_UNIT if cell.shown_as else NO_UNIT)


def _parse(cell: Cell, header: Header) -> _Typed:
    text = normalised(cell.text[:200]).lstrip("'")
    if header.key == "limit":
        text = without_bound(text)
    elif header.key == "first_year":
        text = re.sub(r" ?г(од|\.)?$", "", text)
    if clock := _CLOCK.fullmatch(text):
        hours = int(clock[1]) + Fraction(int(clock[2]), 60) + _fraction(clock[3] or "0") / 3600
        return _clock(hours, clock[3] is None, cell, header)
    if grouped := _TWO_SEPARATORS.match(text):
        text = grouped[0].replace(grouped[1], "") + text[grouped.end() :]
    if number := _NUMBER.match(text):
        power = int(number["alone"] or number["e"] or number["power"] or 0)
        value = _fraction(number["sign"] + (number["digits"] or "1")) * Fraction(10) ** power
        rest = text[number.end() :]
        unit = parse_unit(rest)
        # After the number only a unit may follow; «2,5,» or «5 10-6» is something else.
        if unit and not re.match(r"[.,]\d|[.,]$| ?10| ?1?е", rest):
            return _Typed(value, unit, power != 0)
    if typed := _several_units(text):
        return typed
    raise _not_a_number(cell)


def _several_units(text: str) -> _Typed | None:
    """«1 ч 30 мин»."""
    if _TIME_PIECE.sub("", text):
        return None
    pieces = [(_fraction(number), parse_unit(word) or NO_UNIT) for number, word in _TIME_PIECE.findall(text)]
    sizes = [unit.size for _, unit in pieces if unit.dimension is Dimension.TIME]
    if len(pieces) < 2 or len(sizes) < len(pieces) or sizes != sorted(set(sizes), reverse=True):
        return None
    return _Typed(sum((number * unit.size for number, unit in pieces), Fraction(0)), Unit(Dimension.TIME))


def _clock(hours: Fraction, two_fields: bool, cell: Cell, header: Header) -> _Typed:
    unit = header.unit or NO_UNIT
    in_hours = unit.dimension is Dimension.TIME and unit.size >= 1
    if two_fields and not in_hours and _expected(header)[0] is Dimension.TIME:
        raise CellError(
            Code.AMBIGUOUS,
            f"Запись {quoted(cell.text)} может означать часы с минутами или минуты с секундами. "
            "Введите число с единицей, например «2,5 мин», в ячейку формата «Общий».",
        )
    return _Typed(hours, Unit(Dimension.TIME))


def _unit_for(typed: _Typed, cell: Cell, header: Header) -> Unit:
    above = header.unit or NO_UNIT
    dimension, needed = _expected(header)
    if fault := unit_fault(typed.unit, header):
        raise CellError(Code.BAD_UNIT, f"Указано {quoted(cell.text)}, а здесь нужно другое: {fault}.")
    own = typed.unit.dimension is not Dimension.NONE
    is_scaled = typed.has_power or typed.unit.power != 0
    if own:
        # «8,5 1/ч» under «10⁻⁶ 1/ч» may or may not mean the multiplier.
        doubtful = above.power != 0 and typed.unit.size == above.size and not is_scaled and dimension is Dimension.RATE
    else:
        too_small = 0 < typed.number < _SMALLEST_UNDER_MULTIPLIER
        doubtful = (above.power != 0 and is_scaled) or (too_small and (above.power != 0 or above.size < 1e-8))
    if doubtful:
        raise CellError(
            Code.AMBIGUOUS,
            f"Указано {quoted(cell.text)}, а в заголовке есть множитель: неясно, учтен ли он в этом числе. "
            "Оставьте степень десяти либо в заголовке, либо в ячейках.",
        )
    if own:
        return typed.unit
    if header.column.type is Type.YEARS and above.dimension is Dimension.NONE:
        return Unit(Dimension.TIME, Fraction(YEAR))
    if dimension in (Dimension.TIME, Dimension.RATE) and above.dimension is Dimension.NONE:
        raise CellError(
            Code.NO_UNIT,
            f"У числа {quoted(cell.text)} нет единицы измерения. Нужна {needed}; укажите ее в заголовке или в ячейке.",
        )
    return Unit(above.dimension, above.size, above.power + typed.unit.power)


def _within_range(exact: Fraction, cell: Cell, column: Column) -> float:
    if column.type is Type.YEARS:
        exact /= YEAR
    whole = column.type in (Type.COUNT, Type.YEARS)
    if exact < 0:
        fault = "Значение не может быть отрицательным."
    elif column.type is Type.FRACTION and exact > 1:
        fault = "Доля не может быть больше 1 (100 %). Если это проценты, добавьте знак «%» в ячейку или в заголовок."
    elif whole and exact.denominator != 1:
        fault = "Нужно целое число."
    elif column.positive and exact == 0:
        fault = "Значение должно быть больше нуля."
    elif exact > Fraction(repr(column.most)):
        fault = f"Значение должно быть не более {spell(column.most)}."
    elif exact < Fraction(repr(column.least)) or 0 < exact < _SMALLEST:
        fault = f"Значение должно быть не менее {spell(column.least or _SMALLEST)}."
    else:
        return int(exact) if whole else float(exact)
    raise CellError(Code.OUT_OF_RANGE, f"В графе «{column.name}» указано {quoted(cell.text)}. {fault}")


def _fraction(digits: str) -> Fraction:
    return Fraction(re.sub("[ '’]", "", digits).replace(",", "."))


def _not_a_number(cell: Cell) -> CellError:
    what = "диапазон" if _RANGE.search(normalised(cell.text[:200])) else "не число или число с неизвестной единицей"
    return CellError(Code.NOT_A_NUMBER, f"Указано {quoted(cell.text)}: это {what}. Введите одно число, например 2,5.")
