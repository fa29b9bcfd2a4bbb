"""A figure together with what is known of its true value."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum


class Side(StrEnum):
    EXACT = "exact"
    LOWER = "lower"
    """The true value is not less."""
    UPPER = "upper"
    """The true value is not greater."""
    BETWEEN = "between"


@dataclass(frozen=True)
class Estimate:
    """`value` is what gets printed; the true value lies from `low` to `high`.

    >>> Estimate.bounded(0.99, other=0.995).side, Estimate.exact(2.0).map(lambda x: 1 / x).value
    (<Side.LOWER: 'lower'>, 0.5)
    """

    value: float
    low: float
    high: float

    @classmethod
    def exact(cls, value: float) -> "Estimate":
        return cls(value, value, value)

    @classmethod
    def bounded(cls, value: float, other: float) -> "Estimate":
        return cls(value, min(value, other), max(value, other))

    @property
    def side(self) -> Side:
        is_low, is_high = (math.isclose(self.value, bound, rel_tol=1e-14) for bound in (self.low, self.high))
        return Side.EXACT if is_low and is_high else Side.LOWER if is_low else Side.UPPER if is_high else Side.BETWEEN

    def map(self, monotone: Callable[[float], float]) -> "Estimate":
        return Estimate(monotone(self.value), *sorted((monotone(self.low), monotone(self.high))))

    def __float__(self) -> float:
        return self.value
