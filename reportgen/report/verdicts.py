"""The figures of a verdict, with as many digits as it takes to see which side of the limit they are on."""

from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from ..formula import HOUR, Amount, Kind, TimeUnit, natural_unit, numbers
from ..formula.units import in_unit, unit_name
from ..methods.levers import Lever
from ..methods.requirements import Verdict
from . import words
from .columns import KINDS


@dataclass(frozen=True)
class Figures:
    limit: Markup
    value: Markup
    margin: Markup | None


def figures_of(verdict: Verdict) -> Figures:
    kind = verdict.kind
    unit = words.time_unit(verdict.row.limit, natural_unit([verdict.row.limit])) if kind is Kind.TIME else HOUR
    limit, value, margin = (in_unit(x, kind, unit) for x in (verdict.row.limit, verdict.value, verdict.margin))
    name = unit_name(kind, unit)
    shown_limit = numbers.as_given(limit, kind)
    is_all_but_one = kind is Kind.AVAILABILITY and limit == 1
    shown = numbers.rounded(value, kind) if is_all_but_one else numbers.beside(value, limit, kind)
    if verdict.unproven:
        return Figures(words.with_unit(shown_limit, name), words.with_unit(numbers.as_given(value), name), None)
    place = min(numbers.last_place(shown), numbers.last_place(shown_limit))
    difference = round(abs(float(shown) - float(shown_limit)) / place) * place  # as a reader would subtract them
    shown_margin = numbers.as_given(difference if margin >= 0 else -difference)
    return Figures(*(words.with_unit(each, name) for each in (shown_limit, shown, shown_margin)))


def concluded(amount: Amount, verdicts: Sequence[Verdict], unit: TimeUnit | None = None) -> Markup:
    """A result for the conclusion. One that would round to its limit keeps the digits of its verdict."""
    for verdict in verdicts:
        if verdict.value == float(amount) != verdict.row.limit:
            scale = (unit or HOUR).per_hour if verdict.kind is Kind.TIME else 1
            value, limit = verdict.value * scale, verdict.row.limit * scale
            if numbers.beside(value, limit, verdict.kind) != numbers.rounded(value, verdict.kind):
                return words.with_unit(
                    numbers.beside(value, limit, verdict.kind), unit_name(verdict.kind, unit or HOUR)
                )
    return words.in_both_units(amount, unit) if unit else words.quantity(amount)


def setting(lever: Lever, value: float) -> Markup:
    """A value of the lever's input."""
    kind = KINDS[lever.column.type]
    return words.with_unit(numbers.as_given(in_unit(value, kind, lever.unit), kind), unit_name(kind, lever.unit))
