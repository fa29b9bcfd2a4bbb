"""Input values as the engineer entered them: in the same unit and with the same digits."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields
from typing import Any

from markupsafe import Markup, escape

from ..explanation.sections.input_sheets import KINDS, shown_value
from ..formula import HOUR, Kind, natural_unit, numbers
from ..formula.units import unit_name
from ..workbook.book import SUSPECT_SEPARATOR, Book
from ..workbook.schema import Outage, Record, Type, TypedUnit
from . import words
from .columns import ShownColumn
from .decimals import Cell, padded
from .document import Number

PER_KILOMETRE = " на 1 км"
_RAISED = re.compile("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "−0123456789")


def as_entered(row: Record, key: str) -> Markup:
    """A quantity with its unit. A rate that was typed as a time is that time."""
    unit = _unit(row, key)
    return _sign(row, key) + _with_unit(_literal(row, key, unit), unit)


def equated(value: str) -> Markup:
    """What follows a symbol: «= 5 ч», or a bound with only its own sign."""
    shown = escape(value)
    return shown if shown.startswith(("&lt;", "&gt;", "≤", "≥")) else "= " + shown


def is_reciprocal(row: Record, key: str) -> bool:
    return _unit(row, key).reciprocal


def entered_text(row: Record, key: str, wordings: Mapping[Any, str]) -> str | None:
    """A choice or a text. `wordings` holds the report's words for a choice that reads badly as typed."""
    value = shown_value(row, key)
    if value is None:
        return None
    if key == "cause" and isinstance(row, Outage) and row.stated_cause:
        return row.stated_cause
    if row.columns()[key].type is Type.CHOICE:
        return str(wordings.get(value, value))
    return str(value).replace(SUSPECT_SEPARATOR, "; ") if key == "suspects" else str(value)


def entered_column(
    rows: Sequence[Record],
    key: str,
    title: str = "",
    symbol: str = "",
    total: Cell = None,
    reciprocal: bool = False,
    in_one_unit: bool = False,
) -> ShownColumn:
    """A column of quantities, with defaults written out. Rows typed in several units each show their own.

    The rates that were typed as times make a column apart, which `reciprocal` asks for.
    With `in_one_unit`, all rows are shown in the unit that most of them were typed in.
    """
    shown = [shown_value(row, key) is not None and is_reciprocal(row, key) == reciprocal for row in rows]
    units = Counter(_unit(row, key) for row, is_shown in zip(rows, shown, strict=True) if is_shown and row.has(key))
    usual = max(units, key=units.__getitem__, default=_unit(rows[0], key))
    common = None if len(units) > 1 and not in_one_unit else usual
    cells: list[Cell] = [
        None if not is_shown else _in_unit_of_column(row, key, common) if common else as_entered(row, key)
        for row, is_shown in zip(rows, shown, strict=True)
    ]
    if common:
        cells = padded(
            cells, [_value(row, key, common) if each else None for row, each in zip(rows, shown, strict=True)]
        )
    unit = _name(common) if common else Markup()
    return ShownColumn(title or rows[0].columns()[key].name, cells, total, symbol, unit)


class EnteredForms:
    """Finds the cell that an operand came from, to say what unit it was typed in.

    Methods pass a row's numbers on untouched, so the very object tells its cell from others of the same value.
    """

    def __init__(self, book: Book) -> None:
        self._cells = {
            id(getattr(row, key)): (row, key) for row in _rows(book) for key in row.origin.units if key in row.columns()
        }

    def form_of(self, operand: float) -> Markup | None:
        """None for a number that was not typed."""
        if id(operand) not in self._cells:
            return None
        row, key = self._cells[id(operand)]
        unit = _unit(row, key)
        return Markup("1/({})" if is_reciprocal(row, key) else "{}").format(_with_unit(_literal(row, key, unit), unit))


def _rows(book: Book) -> Iterator[Record]:
    for item in fields(book):
        held = getattr(book, item.name)
        yield from (row for row in (held if isinstance(held, tuple) else [held]) if isinstance(row, Record))


def _in_unit_of_column(row: Record, key: str, unit: TypedUnit) -> Cell:
    literal = _literal(row, key, unit)
    return _sign(row, key) + words.number(literal) if key in row.origin.bounds else Number(literal)


def _is_computed_share(row: Record, key: str) -> bool:
    return key == "hidden_share" and getattr(row, "hidden_rate", None) is not None


def _sign(row: Record, key: str) -> Markup:
    """Of a vendor's figure that was given as a bound."""
    sign = row.origin.bounds.get(key)
    return escape(sign + numbers.NO_BREAK_SPACE if sign else "")


def _unit(row: Record, key: str) -> TypedUnit:
    kind = KINDS[row.columns()[key].type]
    if key == "rate_per_km":
        typed = row.origin.units.get(key, TypedUnit(unit_name(kind), 1.0))
        return typed if "км" in typed.name else typed._replace(name=typed.name + PER_KILOMETRE)
    if key in row.origin.units and kind is not Kind.COUNT:
        return row.origin.units[key]
    if _is_computed_share(row, key):  # β, which stands beside it, is in per cent
        return TypedUnit("%", 0.01)
    time = natural_unit([getattr(row, key)]) if kind is Kind.TIME else HOUR
    return TypedUnit(unit_name(kind, time), 1 / time.per_hour)


def _value(row: Record, key: str, unit: TypedUnit) -> float:
    value = float(shown_value(row, key) or 0)
    return (1 / value if unit.reciprocal else value) / unit.size


def _literal(row: Record, key: str, unit: TypedUnit) -> str:
    if math.isclose(unit.size, 1e-6):
        return numbers.in_millionths(numbers.as_given(float(shown_value(row, key) or 0), Kind.RATE))
    value = _value(row, key, unit)
    if _is_computed_share(row, key) and 1 <= value < 10:  # with two decimal places, as the larger shares have
        return numbers.given(value, most=numbers.SIGNIFICANT) or numbers.rounded(value)
    return numbers.as_given(
        value, KINDS[row.columns()[key].type] if unit.size == 1 and not unit.reciprocal else Kind.NUMBER
    )


def _name(unit: TypedUnit) -> Markup:
    name = escape(unit.name.replace(" ", numbers.NO_BREAK_SPACE, 1))
    return Markup(_RAISED.sub(lambda raised: f"<sup>{raised[0].translate(_LOWERED)}</sup>", str(name)))


def _with_unit(literal: str, unit: TypedUnit) -> Markup:
    if unit.name.startswith("10"):
        return words.number(literal) + "·" + _name(unit)
    return words.with_unit(literal, _name(unit))
