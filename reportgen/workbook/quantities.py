"""Reads a cell as a number in hours, 1/h, wholes, roubles or km. What could be read two ways is refused."""

import re
from dataclasses import replace
from fractions import Fraction

from ..formula.numbers import spell
from ..terms import YEAR
from .bounds import VENDORS_CONDITIONS, split_bound, without_bound
from .files.grid import Cell
from .headers import Header
from .problems import Code, quoted
from .schema import Column, Type
from .units import FIT, NO_UNIT, Dimension, Unit, normalised
from .written_numbers import CellError, WrittenNumber, read_written

_SMALLEST_UNDER_MULTIPLIER = Fraction(1, 10_000)
_SMALLEST_OF_A_JOINT = Fraction(1, 10**6)
_SMALLEST = 1e-20
_IN_THOUSANDS = (Dimension.TIME, Dimension.MONEY, Dimension.LENGTH)
_EXPECTED = {
    Type.TIME: (Dimension.TIME, "единица времени: с, мин, ч, сут, мес или год"),
    Type.YEARS: (Dimension.TIME, "срок в годах"),
    Type.RATE: (Dimension.RATE, "единица интенсивности: 1/ч, 10⁻⁶ 1/ч, 1/год или FIT"),
    Type.FRACTION: (Dimension.PERCENT, "доля единицы или проценты"),
    Type.RATIO: (Dimension.PERCENT, "число без единицы или проценты"),
    Type.MONEY: (Dimension.MONEY, "сумма в рублях"),
    Type.LENGTH: (Dimension.LENGTH, "единица длины: км или м"),
}


def read_quantity(cell: Cell, header: Header) -> float:
    """The value of a cell under a header whose unit has passed `unit_fault`."""
    written = _written(cell, header)
    unit = _unit_for(written, cell, header)
    if written.may_be_thousands and _runs_to_thousands(unit, header):
        whole = f"{int(written.number * 1000):_}".replace("_", " ")
        message = (
            f"Запись {quoted(cell.text)} может означать {whole} или {spell(float(written.number))}. "
            "Запишите тысячи через пробел или слитно, а у дробного числа оставьте не три знака после запятой."
        )
        raise CellError(Code.AMBIGUOUS, message)
    value = written.number * unit.factor
    if header.reciprocal:
        if value <= 0:
            raise CellError(Code.OUT_OF_RANGE, f"Указано {quoted(cell.text)}. Наработка должна быть больше нуля.")
        value = 1 / value
    return _within_range(value, cell, header.column)


def typed_unit(cell: Cell, header: Header) -> Unit:
    """The unit that `read_quantity` took a cell to be in. For a mean time in place of a rate, it is the time's."""
    return _unit_for(_written(cell, header), cell, header)


def bound_sign(cell: Cell, header: Header) -> str:
    """The sign of a figure that a vendor gives as a bound, such as «> 100 000»; empty for any other."""
    return split_bound(VENDORS_CONDITIONS.sub("", normalised(cell.text[:200])))[0] if header.column.may_be_bound else ""


def is_bare_number(cell: Cell, header: Header) -> bool:
    """Whether the cell leaves its unit to the header."""
    try:
        return _written(cell, header).unit == NO_UNIT
    except CellError:
        return False


def unit_fault(unit: Unit | None, header: Header) -> str | None:
    """What is needed, when a unit does not suit a column."""
    dimension, needed = _expected(header)
    if unit is None or unit.dimension not in (Dimension.NONE, dimension):
        return needed
    if unit.per_km and (header.reciprocal or not header.column.per_km):
        return f"{needed}, без длины линии"
    may_scale = dimension is Dimension.RATE or (dimension in _IN_THOUSANDS and unit.power > 0)
    return f"{needed}, без множителя" if unit.power and not may_scale else None


def unit_advice(header: Header) -> str:
    needed = "единица «%»" if header.is_annual else _expected(header)[1]
    return f"Нужна {needed}; укажите ее в заголовке или в ячейке."


def _expected(header: Header) -> tuple[Dimension, str]:
    return _EXPECTED.get(Type.TIME if header.reciprocal else header.column.type, (Dimension.NONE, "число без единицы"))


def _written(cell: Cell, header: Header) -> WrittenNumber:
    def without_remarks(text: str) -> str:
        if header.key == "first_year":
            return re.sub(r" ?г(од|\.)?$", "", text)
        if header.key == "limit":
            return without_bound(text)
        return (
            _without_safe_bound(VENDORS_CONDITIONS.sub("", text), cell, header) if header.column.may_be_bound else text
        )

    is_time = _expected(header)[0] is Dimension.TIME
    written = read_written(cell, without_remarks, (header.unit or NO_UNIT) if is_time else None)
    return replace(written, unit=header.annual(written.unit))


def _without_safe_bound(text: str, cell: Cell, header: Header) -> str:
    """A bound may stand for the value only if the truth is on its better side."""
    sign, rest = split_bound(text)
    if sign and (sign in ">≥") != header.reciprocal:
        safe = "не менее" if header.reciprocal else "не более"
        message = (
            f"Указано {quoted(cell.text)}: действительное значение может быть сколь угодно хуже. "
            f"Введите само значение или границу вида «{safe} …»."
        )
        raise CellError(Code.AMBIGUOUS, message)
    return rest


def _runs_to_thousands(unit: Unit, header: Header) -> bool:
    """Whether thousands of this unit are at least as likely in the column as a fraction of it."""
    if unit.dimension is Dimension.TIME:
        return (header.reciprocal or header.column.is_long_time) and unit.factor <= 1
    return unit == FIT or header.column.type is Type.COUNT


def _unit_for(written: WrittenNumber, cell: Cell, header: Header) -> Unit:
    above = header.unit or NO_UNIT
    dimension, _ = _expected(header)
    if fault := unit_fault(written.unit, header):
        raise CellError(Code.BAD_UNIT, f"Указано {quoted(cell.text)}, а здесь нужно другое: {fault}.")
    own = written.unit.dimension is not Dimension.NONE
    is_scaled = written.has_power or written.unit.power != 0
    if own:
        # «8,5 1/ч» under «10⁻⁶ 1/ч» may or may not mean the multiplier.
        doubtful = (
            above.power != 0 and written.unit.size == above.size and not is_scaled and dimension is Dimension.RATE
        )
    else:
        least = _SMALLEST_OF_A_JOINT if header.may_be_tiny else _SMALLEST_UNDER_MULTIPLIER
        too_small = 0 < written.number < least
        doubtful = (above.power != 0 and is_scaled) or (too_small and (above.power != 0 or above.size < 1e-8))
    if doubtful:
        raise CellError(
            Code.AMBIGUOUS,
            f"Указано {quoted(cell.text)}, а в заголовке есть множитель: неясно, учтен ли он в этом числе. "
            "Оставьте степень десяти либо в заголовке, либо в ячейках, или укажите в ячейке единицу, например FIT.",
        )
    per_km = written.unit.per_km or above.per_km
    if own:
        return replace(written.unit, per_km=per_km)
    if header.column.type is Type.YEARS and above.dimension is Dimension.NONE:
        return Unit(Dimension.TIME, Fraction(YEAR))
    if dimension in (Dimension.TIME, Dimension.RATE, Dimension.LENGTH) and above.dimension is Dimension.NONE:
        raise CellError(
            Code.NO_UNIT,
            f"У числа {quoted(cell.text)} нет единицы измерения. {unit_advice(header)}",
        )
    return Unit(above.dimension, above.size, above.power + written.unit.power, per_km)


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
