"""Search among the numbers of three significant digits, so that a value that is printed is one that was tried."""

import math
from bisect import bisect_left
from collections.abc import Callable

_PER_DECADE = 900


def least_on_grid(suffices: Callable[[float], bool], start: float, most: float) -> float | None:
    """The least positive value that suffices, if all larger ones do; None when `most` does not.

    >>> least_on_grid(lambda x: x * x >= 2, start=100, most=1e6)
    1.42
    """
    low = high = _index(start)
    while not suffices(_value(high)):
        if _value(high) >= most:
            return None
        low, high = high, high + _PER_DECADE
    if low == high:
        low -= _PER_DECADE
        while low > _index(start) - 12 * _PER_DECADE and suffices(_value(low)):
            low, high = low - _PER_DECADE, low
    return _value(low + 1 + bisect_left(range(low + 1, high), True, key=lambda at: suffices(_value(at))))


def greatest_on_grid(suffices: Callable[[float], bool], fails: float) -> float | None:
    """The greatest value below `fails` that suffices, if all smaller ones do; None when only next to 0 does.

    >>> greatest_on_grid(lambda x: x * x <= 2, fails=100)
    1.41
    """
    high = _index(fails) + 1
    for low in range(high - _PER_DECADE, high - 7 * _PER_DECADE, -_PER_DECADE):
        if suffices(_value(low)):
            return _value(low + bisect_left(range(low + 1, high), True, key=lambda at: not suffices(_value(at))))
    return None


def _index(value: float) -> int:
    decade = math.floor(math.log10(value))
    return decade * _PER_DECADE + int(value / 10.0 ** (decade - 2)) - 100


def _value(index: int) -> float:
    decade, place = divmod(index, _PER_DECADE)
    return float(f"{100 + place}e{decade - 2}")
