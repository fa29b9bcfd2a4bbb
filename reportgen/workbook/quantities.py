"""A cell to a number in hours, 1/h, wholes, roubles or km. What could be read two ways is refused."""

import re
from dataclasses import replace
from fractions import Fraction

from ..formula.numbers import spell
from ..terms import YEAR
from .files.grid import Cell
from .headers import Header, without_bound
from .problems import Code, quoted
from .schema import Column, Type
from .units import NO_UNIT, Dimension, Unit
from .written_numbers import CellError as CellError
from .written_numbers import WrittenNumber, read_written
from .written_numbers import reject_unreadable as reject_unreadable

_SMALLEST_UNDER_MULTIPLIER = Fraction(1, 10_000)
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
    typed = _written(cell, header)
    value = typed.number * _unit_for(typed, cell, header).factor
    if header.reciprocal:
        if value <= 0:
            raise CellError(Code.OUT_OF_RANGE, f"Указано {quoted(cell.text)}. Наработка должна быть больше нуля.")
        value = 1 / value
    return _within_range(value, cell, header.column)


def typed_unit(cell: Cell, header: Header) -> Unit:
    """The unit that `read_quantity` took a cell to be in. For a mean time in place of a rate, it is the time's."""
    return _unit_for(_written(cell, header), cell, header)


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


def _expected(header: Header) -> tuple[Dimension, str]:
    return _EXPECTED.get(Type.TIME if header.reciprocal else header.column.type, (Dimension.NONE, "число без единицы"))


def _written(cell: Cell, header: Header) -> WrittenNumber:
    def without_remarks(text: str) -> str:
        if header.key == "first_year":
            return re.sub(r" ?г(од|\.)?$", "", text)
        return without_bound(text) if header.key == "limit" else text

    is_time = _expected(header)[0] is Dimension.TIME
    return read_written(cell, without_remarks, (header.unit or NO_UNIT) if is_time else None)


def _unit_for(typed: WrittenNumber, cell: Cell, header: Header) -> Unit:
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
    per_km = typed.unit.per_km or above.per_km
    if own:
        return replace(typed.unit, per_km=per_km)
    if header.column.type is Type.YEARS and above.dimension is Dimension.NONE:
        return Unit(Dimension.TIME, Fraction(YEAR))
    if dimension in (Dimension.TIME, Dimension.RATE, Dimension.LENGTH) and above.dimension is Dimension.NONE:
        raise CellError(
            Code.NO_UNIT,
            f"У числа {quoted(cell.text)} нет единицы измерения. Нужна {needed}; укажите ее в заголовке или в ячейке.",
        )
    return Unit(above.dimension, above.size, above.power + typed.unit.power, per_km)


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
