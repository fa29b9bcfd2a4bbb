"""How many digits a number is printed with.

Every function here returns a Python literal such as ``"2.50"`` or ``"14.2e-6"``. That one string goes into
the results JSON as it is and into the report through `russian`, so the two cannot disagree.
"""

import math
import re
from decimal import ROUND_HALF_UP, Decimal
from enum import Enum, auto

SIGNIFICANT = 3
MOST_NINES = 12
"""A float tells a probability from 1 to about 15 places, and two digits must follow the nines."""
ALL_BUT_ONE = "0." + "9" * MOST_NINES
"""Printed for any probability above it."""
NO_BREAK_SPACE = "\u00a0"

_MOST_WHOLE_DIGITS = 4
"""A computed number with a longer whole part is rounded like any other, and ends in zeros."""
_MOST_WRITTEN_POWER = 6
_LEAST_IN_MILLIONTHS = -7
"""A smaller computed rate has a power of its own: 5,29·10⁻⁸, not 0,0529·10⁻⁶."""
_TOO_MANY_NINES = re.compile(r"0\.9{7,}(?:[0-8]\d+|90)")
"""Nobody can count so many nines. The two digits after them tell a result from a limit that was typed."""


class Kind(Enum):
    """What a number measures, which decides its unit and its digits."""

    NUMBER = auto()
    COUNT = auto()
    PROBABILITY = auto()
    AVAILABILITY = auto()
    """A probability that is below 1 even where a float cannot show it."""
    TIME = auto()
    RATE = auto()
    MONEY = auto()


def rounded(value: float, kind: Kind = Kind.NUMBER, extra: int = 0) -> str:
    """A computed value: three significant digits and `extra` more. A short whole part is kept whole.

    >>> rounded(2.5), rounded(1727.1), rounded(5.79e-4, Kind.RATE), rounded(0.99986383, Kind.PROBABILITY)
    ('2.50', '1727', '579e-6', '0.99986')
    >>> rounded(323841.2), rounded(323841.2, extra=3)
    ('3.24e5', '323841')
    """
    if kind is Kind.AVAILABILITY or (kind is Kind.PROBABILITY and value < 1):
        if value > 1 - 10.0**-MOST_NINES:
            return ALL_BUT_ONE
        if value >= 0.9:
            nines = -(1 - Decimal(repr(float(value)))).adjusted() - 1
            return f"{_round(Decimal(repr(float(value))), -min(max(nines + 2, SIGNIFICANT) + extra, 16)):f}"
    if value == 0 or (kind is Kind.PROBABILITY and value == 1):
        return str(int(value))
    exact = _decimal(value)
    if kind is Kind.MONEY:
        return f"{_round(exact, 0 if exact == int(exact) else -2):f}"
    if kind is Kind.COUNT and exact == int(exact):
        return str(int(exact))
    digits = SIGNIFICANT + extra
    magnitude = _round(exact, exact.adjusted() - digits + 1).adjusted()  # 9.996 becomes 10.0, not 10.00
    power = magnitude if magnitude >= max(digits, _MOST_WHOLE_DIGITS) else _power_of_ten(magnitude, kind)
    if kind is Kind.RATE and magnitude < _LEAST_IN_MILLIONTHS:
        power = magnitude
    return _literal(_round(exact, min(magnitude - digits + 1, power)), power)


def given(value: float, kind: Kind = Kind.NUMBER, most: int = 12) -> str | None:
    """An input with exactly the digits it has, or None when it has more than `most`.

    >>> given(0.133), given(8.5e-6, Kind.RATE), given(1 / 3)
    ('0.133', '8.5e-6', None)
    """
    exact = _decimal(value).normalize()
    if len(exact.as_tuple().digits) > most or (exact == 1 and value < 1 and kind is not Kind.TIME):
        return None
    whole = kind in (Kind.COUNT, Kind.MONEY) or not exact
    return _literal(exact, 0 if whole else _power_of_ten(exact.adjusted(), kind))


def as_given(value: float, kind: Kind = Kind.NUMBER) -> str:
    """An input as typed; one that has no end (5 s in minutes) to four digits."""
    return given(value, kind) or rounded(value, kind, extra=1)


def beside(value: float, limit: float, kind: Kind = Kind.NUMBER) -> str:
    """A value with enough digits to show on which side of `limit` it lies.

    >>> beside(30.004, 30), beside(14.11, 30)
    ('30.004', '14.1')
    """
    shown_limit = float(as_given(limit, kind))
    if math.isclose(value, limit, rel_tol=1e-12):
        return as_given(limit, kind)
    for extra in range(12):
        shown = rounded(value, kind, extra)
        if (float(shown) - shown_limit) * (value - limit) > 0:
            break
    return shown


def as_bound(value: float, is_lower: bool, kind: Kind = Kind.NUMBER, limit: float | None = None) -> str:
    """Rounded outwards, so that «не менее» and «не более» stay true, and still on its own side of `limit`.

    >>> as_bound(0.9899, True, Kind.AVAILABILITY), as_bound(0.9899, True, limit=0.9895), as_bound(14.21e-6, False)
    ('0.989', '0.9899', '1.43e-5')
    """
    for extra in range(12):
        digits, mark, power = (shown := rounded(value, kind, extra)).partition("e")
        if (Decimal(shown) - _decimal(value)) * (1 if is_lower else -1) > 0:
            last = Decimal(1).scaleb(int(Decimal(digits).as_tuple().exponent))
            shown = f"{Decimal(digits) + (-last if is_lower else last):f}{mark}{power}"
        if limit is None or (float(shown) - limit) * (value - limit) > 0:
            break
    return shown


def in_millionths(literal: str) -> str:
    """A rate for a column in 10⁻⁶ 1/h, with the very same digits.

    >>> in_millionths("0.00173"), in_millionths("14.0e-6"), in_millionths("2.50e-11"), in_millionths("2.50e-15")
    ('1730', '14.0', '0.0000250', '2.50e-9')
    """
    value = Decimal(literal).scaleb(6)
    return "0" if not value else f"{value:f}" if value.adjusted() >= -7 else f"{value:e}"


def last_place(literal: str) -> float:
    """The worth of one unit in the last digit of a printed number."""
    return 10.0 ** int(Decimal(literal).as_tuple().exponent)


def russian(literal: str) -> tuple[str, str]:
    """A literal's digits and its power of ten (empty when it has none), as Russian typography has them.

    >>> russian("14.2e-6")
    ('14,2', '−6')
    >>> [russian(each)[0].split() for each in ("3.24e5", "0.9999999926")], russian("0.9999999926")[1]
    ([['324', '000'], ['1', '−', '7,4']], '−9')
    """
    if literal == ALL_BUT_ONE or _TOO_MANY_NINES.fullmatch(literal):
        digits, power = russian(f"{1 - Decimal(literal):e}")
        return NO_BREAK_SPACE.join(["1", "−", digits]), power
    mantissa, _, power = literal.partition("e")
    if power and 0 < int(power) <= _MOST_WRITTEN_POWER:
        mantissa, power = f"{Decimal(literal):f}", ""
    whole, point, fraction = mantissa.partition(".")
    if len(whole.lstrip("-")) > 4:
        whole = f"{int(whole):,}".replace(",", NO_BREAK_SPACE)
    return (whole + ("," if point else "") + fraction).replace("-", "−"), power.replace("-", "−")


def plain(literal: str) -> str:
    """A literal for plain text: messages and the terminal.

    >>> plain("2e-5")
    '2·10⁻⁵'
    """
    digits, power = russian(literal)
    raised = power.translate(str.maketrans("−0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{digits}·10{raised}" if power else digits


def spell(value: float, kind: Kind = Kind.NUMBER) -> str:
    """Any number for a message: as it is when short, rounded otherwise."""
    return plain(given(value, kind, most=6) or rounded(value, kind))


def _decimal(value: float) -> Decimal:
    """Fourteen digits: the fifteenth and later hold only the noise of unit conversion."""
    return Decimal(f"{value:.14g}")


def _round(value: Decimal, place: int) -> Decimal:
    return value.quantize(Decimal(1).scaleb(place), ROUND_HALF_UP)


def _power_of_ten(magnitude: int, kind: Kind) -> int:
    if kind is Kind.RATE and -10 <= magnitude <= -4:
        return -6  # the unit of reliability handbooks, and of the report's tables
    return 0 if -3 <= magnitude <= _MOST_WRITTEN_POWER else magnitude


def _literal(value: Decimal, power: int) -> str:
    return f"{value.scaleb(-power):f}e{power}" if power else f"{value:f}"
