"""Reads one cell as a value of its column, whatever the column's type."""

import re
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Any, NamedTuple

from ..plain_text import printable
from .files.grid import Cell, Form
from .files.marks import without_footnote
from .headers import Header
from .layout import ColumnHeading
from .names import Vocabulary, suggestion, tidy
from .plausibility import check_bare_percents, warn_if_implausible
from .problems import Code, Place, Problems, listed, quoted
from .quantities import bound_sign, is_bare_number, read_quantity, typed_unit, unit_advice, unit_fault
from .schema import Column, Type, TypedUnit
from .units import NO_UNIT, normalised, parse_unit
from .written_numbers import CellError, reject_struck, reject_unreadable

_LONGEST_NAME = 500
_REMEMBERED = 4096
_ABOVE_ONE = re.compile(r"[1-9]\d(?:[.,]\d+)?")


@dataclass(frozen=True, slots=True)
class CellEntry:
    """A cell, None when it is empty, with the header that says what it means."""

    cell: Cell | None
    header: Header
    place: Place
    heading: ColumnHeading | None = None
    """What stands above it; None for a value with a header of its own, such as a parameter."""

    @property
    def text(self) -> str:
        return self.cell.text if self.cell else ""

    def saying(self, text: str) -> "CellEntry":
        """The same entry with only this part of its text."""
        return replace(self, cell=Cell(Form.TEXT, text, struck=bool(self.cell and self.cell.struck)))


class Reading(NamedTuple):
    """What a cell was read as. The value is None after an error has been recorded."""

    value: Any
    place: Place
    unit: TypedUnit | None = None
    bound: str = ""


def read_entry(entry: CellEntry, problems: Problems) -> Reading:
    """Reads a filled cell. A fault is added to `problems`, and the value is then None."""
    assert entry.cell is not None
    try:
        if entry.header.column.type.is_quantity:
            return _read_number(entry.cell, entry, problems)
        return Reading(_read_words(entry.cell, entry.header.column), entry.place)
    except CellError as error:
        problems.error(error.code, entry.place, error.message)
        return Reading(None, entry.place)


def with_row_unit(header: Header, *others: Header | Cell | None) -> Header:
    """A header whose unit may also stand in a column of units or above the values. They must agree."""
    units = [header.unit]
    for other in others:
        if isinstance(other, Cell):
            units.append(parse_unit(normalised(other.text[:200])))
        elif other and not unit_fault(other.unit, header):  # «Значение, мин» is meant for the times alone
            units.append(other.unit)
    named = [unit for unit in units if unit != NO_UNIT] or [NO_UNIT]
    return header.with_unit(named[0] if len(set(named)) == 1 else None)


def _read_number(cell: Cell, entry: CellEntry, problems: Problems) -> Reading:
    header, place, heading = entry.header, entry.place, entry.heading
    if needed := _unit_fault(header):
        if heading:
            message = f"В заголовке {quoted(heading.text)} единица не распознана или не подходит. Нужно: {needed}."
            problems.error(Code.BAD_UNIT, Place(place.sheet, heading.cell), message)
            return Reading(None, place)
        message = f"Единица для «{header.column.name}» не распознана или указана дважды по-разному. Нужно: {needed}."
        raise CellError(Code.BAD_UNIT, message)
    if header.column.is_percentage and _ABOVE_ONE.fullmatch(cell.text.strip()):
        header = header.with_unit(parse_unit("%"))
    try:
        value, unit = _quantity(cell, header)
    except CellError as error:
        if error.code is not Code.NO_UNIT or heading is None:
            raise
        message = f"В заголовке {quoted(heading.text)} и в ячейках под ним нет единицы измерения. {unit_advice(header)}"
        problems.error(Code.NO_UNIT, Place(place.sheet, heading.cell), message)
        return Reading(None, place)
    warn_if_implausible(value, unit, cell, header, place, problems)
    if heading is None and is_bare_number(cell, header):
        check_bare_percents(header, {place: value}, problems)
    return Reading(value, place, unit, bound_sign(cell, header) if cell.form is Form.TEXT or cell.shown.before else "")


@lru_cache(maxsize=_REMEMBERED)
def _unit_fault(header: Header) -> str | None:
    return unit_fault(header.unit, header)


@lru_cache(maxsize=_REMEMBERED)
def _quantity(cell: Cell, header: Header) -> tuple[float, TypedUnit | None]:
    """The value and its unit. It is cached, since exact arithmetic is slow and a long list repeats its numbers."""
    value, unit = read_quantity(cell, header), typed_unit(cell, header)
    return value, TypedUnit(unit.name, float(unit.factor), header.reciprocal) if unit.name else None


def _read_words(cell: Cell, column: Column) -> Any:
    if cell.struck and column.type in (Type.TEXT, Type.MOMENT) and not column.required:
        return ""
    reject_struck(cell)
    reject_unreadable(cell)
    if column.type in (Type.TEXT, Type.MOMENT):
        return "\n".join(filter(None, map(tidy, re.split(r"[\r\n]", printable(cell.text)))))
    text = tidy(printable(cell.text))
    if column.type is Type.CHOICE:
        return _read_choice(text, column)
    if cell.form in (Form.DATE, Form.CLOCK):
        message = (
            f"Вместо названия стоит дата или время {quoted(text)}. "
            "Задайте ячейке текстовый формат и введите его заново."
        )
        raise CellError(Code.AMBIGUOUS, message)
    if not 0 < len(text) <= _LONGEST_NAME:
        message = f"Название должно содержать от 1 до {_LONGEST_NAME} знаков. Длинный текст перенесите в «Примечание»."
        raise CellError(Code.OUT_OF_RANGE, message)
    return text


def _read_choice(text: str, column: Column) -> Any:
    meaning = _choices(column).find(without_footnote(text))
    if meaning is None:
        message = (
            f"В графе «{column.name}» указано {quoted(text)}.{suggestion(text, column.options)} "
            f"Выберите одно из значений: {listed(column.options, most=12)}."
        )
        raise CellError(Code.BAD_CHOICE, message)
    return meaning


@cache
def _choices(column: Column) -> Vocabulary[Any]:
    return Vocabulary(column.choices)
