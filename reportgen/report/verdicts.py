"""The figures of requirements, variants and advice as the report prints them."""

import math
import re

from markupsafe import Markup

from ..calculation.advice.levers import Lever
from ..calculation.requirements import Verdict
from ..explanation.sections.input_sheets import KINDS
from ..formula import HOUR, Amount, Kind, Step, TimeUnit, numbers
from ..formula.units import in_unit, unit_name
from ..model import Estimate, Side
from ..workbook.book import Change
from ..workbook.schema import LIMIT_COLUMNS, Requirement, Type
from . import words
from .document import Number

_LEAST_SHARE = 0.0005
_BOUNDS = (Side.LOWER, Side.UPPER)


def limit_of(row: Requirement) -> Markup:
    """A time in the unit that it was typed in; a probability as a fraction, like the figure that it is set beside."""
    typed = row.origin.units.get("limit")
    if row.indicator.kind is not Kind.TIME or typed is None:
        return words.quantity(row.limit, KINDS[LIMIT_COLUMNS[row.indicator].type])
    return words.with_unit(numbers.as_given(row.limit / typed.size), typed.name)


def sided(amount: Amount, side: Side, kind: Kind, unit: TimeUnit | None = None, limit: float | None = None) -> Markup:
    """A figure of the model as it follows «не менее», «не более» or nothing."""
    if side not in _BOUNDS or (isinstance(amount, Step) and amount.bounds == [side is Side.LOWER]):
        return words.quantity(amount, kind, unit)
    kind, unit = (amount.kind, amount.shown_unit) if isinstance(amount, Step) else (kind, words.time_unit(amount, unit))
    value, limit = in_unit(float(amount), kind, unit), limit and in_unit(limit, kind, unit)
    return words.with_unit(numbers.as_bound(value, side is Side.LOWER, kind, limit), unit_name(kind, unit))


def against_limit(verdict: Verdict, amount: Amount | None = None) -> Markup:
    """A figure with as many digits as it takes to see which side of the verdict's limit it is on."""
    figure, kind, limit = verdict.value or 0.0 if amount is None else amount, verdict.kind, verdict.row.limit
    if _is_the_bound(verdict, figure):
        return sided(figure, verdict.side, kind, limit=limit)
    if isinstance(figure, Step):
        return words.quantity(figure)
    value, unit = figure, _unit_of(figure) if kind is Kind.TIME else HOUR
    value, limit = in_unit(value, kind, unit), in_unit(limit, kind, unit)
    if amount is not None and (short := numbers.given(value, kind, most=4)):
        return words.with_unit(short, unit_name(kind, unit))
    is_all_but_one = kind is Kind.AVAILABILITY and limit == 1
    shown = numbers.rounded(value, kind) if is_all_but_one else numbers.beside(value, limit, kind)
    return words.with_unit(shown, unit_name(kind, unit))


def in_limits_unit(verdict: Verdict, amount: Amount) -> Markup | None:
    """The same time in the unit that its limit was typed in; None when it stands in that unit already."""
    typed = verdict.row.origin.units.get("limit")
    own = amount.shown_unit if isinstance(amount, Step) else _unit_of(amount)
    if verdict.kind is not Kind.TIME or typed is None or abs(typed.size * own.per_hour - 1) < 1e-9:
        return None
    value, limit = float(amount) / typed.size, verdict.row.limit / typed.size
    if _is_the_bound(verdict, amount):
        return words.with_unit(numbers.as_bound(value, verdict.side is Side.LOWER, limit=limit), typed.name)
    return words.with_unit(numbers.beside(value, limit), typed.name)


def setting(lever: Lever, value: float) -> Markup:
    """A value of the lever's input."""
    if lever.key == "common_cause":
        return words.exact_percent(value)
    kind = KINDS[lever.column.type]
    if lever.is_reciprocal:
        return words.quantity(float(f"{1 / value:.6g}"), Kind.TIME, HOUR)
    if kind is Kind.RATE:  # the old value and the new one are written alike
        return words.number(numbers.in_millionths(numbers.as_given(value, kind))) + Markup("·10<sup>−6</sup>\u00a01/ч")
    return words.with_unit(numbers.as_given(in_unit(value, kind, lever.unit), kind), unit_name(kind, lever.unit))


def from_figure(figure: Markup) -> Markup:
    """A figure after «с», which is «со» before a hundred.

    >>> [str(from_figure(Markup(each))) for each in ("120 ч", "1200 ч", "12 ч")]
    ['со 120 ч', 'с 1200 ч', 'с 12 ч']
    """
    return ("со " if re.match(r"1\d\d(?!\d)", figure) else "с ") + figure


def span(first: Markup, last: Markup) -> Markup:
    """Two figures with «до» between them. A unit that they share is written once, as ГОСТ 2.105 asks.

    >>> str(span(words.with_unit("5", "ч"), words.with_unit("9", "ч"))).split()
    ['5', 'до', '9', 'ч']
    """
    number, _, unit = first.rpartition(numbers.NO_BREAK_SPACE)
    is_shared = bool(number) and not unit[-1].isdigit() and "<" not in unit
    return (number if is_shared and last.endswith(numbers.NO_BREAK_SPACE + unit) else first) + " до " + last


def share_cell(share: float) -> Number | str:
    """A share in per cent to one decimal place, for a table."""
    return Number(f"{100 * share:.1f}") if share >= _LEAST_SHARE else "менее 0,1"


def term_cell(chance: float | None) -> Number | None:
    """A term of a sum of small probabilities, which has a digit more than the sum."""
    return (
        None if chance is None else Number(f"{chance:.{numbers.SIGNIFICANT}e}".replace("e-0", "e-").replace("e+00", ""))
    )


def share_in_words(share: float) -> Markup:
    """The same within a sentence. A share that is not the whole is never rounded up to it."""
    return ("более " if share > 1 - _LEAST_SHARE else "") + words.with_unit(f"{min(100 * share, 99.9):.1f}", "%")


def changed_to(change: Change) -> Markup | str | bool | None:
    """What a variant puts into a cell. A rate that was typed as a time between failures is that time."""
    if change.new is None or change.column.type not in KINDS:
        return change.new if change.new is None or isinstance(change.new, bool) else str(change.new)
    kind = KINDS[change.column.type]
    if change.unit and change.unit.reciprocal:
        return words.with_unit(numbers.as_given(1 / change.new / change.unit.size), change.unit.name)
    if change.unit is None or change.column.type is Type.RATE:
        return words.quantity(change.new, kind)
    return words.with_unit(numbers.as_given(change.new / change.unit.size), change.unit.name)


def shown_like(estimate: Estimate, base: Amount, time_unit: TimeUnit) -> Markup:
    """A variant's figure, in the unit of the figure that it stands beside."""
    kind, unit = (base.kind, base.shown_unit) if isinstance(base, Step) else (Kind.TIME, time_unit)
    if estimate.side in _BOUNDS:
        return sided(estimate.value, estimate.side, kind, unit)
    return words.computed(estimate.value, kind, unit)


def _is_the_bound(verdict: Verdict, amount: Amount) -> bool:
    return verdict.side in _BOUNDS and math.isclose(amount, verdict.value or 0.0)


def _unit_of(hours: float) -> TimeUnit:
    return words.time_unit(hours)
