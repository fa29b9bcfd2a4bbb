"""The unit a time is printed in. It depends on the values alone, never on how they were typed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import median

from .numbers import Kind, given


@dataclass(frozen=True)
class TimeUnit:
    name: str
    per_hour: float


HOUR = TimeUnit("ч", 1)
MINUTE = TimeUnit("мин", 60)
SECOND = TimeUnit("с", 3600)

LONG_TIME = 3.0
"""Hours from which a time no longer reads naturally in minutes."""


def natural_unit(hours: Iterable[float | None], choices: Sequence[TimeUnit] = (MINUTE, HOUR)) -> TimeUnit:
    """The unit in which these times take the fewest digits; the first of `choices` when equal.

    >>> natural_unit([2 / 60, 10 / 60]).name, natural_unit([0.25, 0.133, 0.167]).name
    ('мин', 'ч')
    """
    times = [time for time in hours if time]

    def digits(unit: TimeUnit) -> int:
        literals = (given(time * unit.per_hour, most=6) or "1234567" for time in times)
        return sum(len(literal.replace(".", "").strip("0")) for literal in literals)

    if times and median(times) >= LONG_TIME:
        choices = sorted(choices, key=lambda unit: unit.per_hour)
    return min(choices, key=digits)


def unit_name(kind: Kind, time: TimeUnit = HOUR) -> str:
    return {Kind.TIME: time.name, Kind.RATE: "1/ч", Kind.MONEY: "руб."}.get(kind, "")


def in_unit(value: float, kind: Kind, time: TimeUnit) -> float:
    """A stored value (hours, 1/h) as the number that stands before `unit_name`."""
    return value * time.per_hour if kind is Kind.TIME else value
