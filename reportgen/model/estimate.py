"""A figure together with what is known of its true value."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

EXACT_WITHIN = 0.015
"""A figure is called exact when both its bounds are this close to it, which keeps it within 2 % of the process."""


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
        """A value that is one bound on the truth, while `other` is the opposite bound."""
        return cls(value, min(value, other), max(value, other))

    @property
    def side(self) -> Side:
        is_low, is_high = (math.isclose(self.value, bound, rel_tol=1e-14) for bound in (self.low, self.high))
        return Side.EXACT if is_low and is_high else Side.LOWER if is_low else Side.UPPER if is_high else Side.BETWEEN

    def map(self, monotone: Callable[[float], float]) -> "Estimate":
        """The estimate of a function of this figure. The function must only rise or only fall."""
        return Estimate(monotone(self.value), *sorted((monotone(self.low), monotone(self.high))))

    def settled(self, is_near_one: bool = False) -> "Estimate":
        """The value as an exact one, if its bounds are close enough. Near 1, closeness is measured on 1 − value.

        >>> Estimate(0.999, 0.999, 0.99901).settled(True).side, Estimate(0.999, 0.999, 0.9991).settled(True).side
        (<Side.EXACT: 'exact'>, <Side.LOWER: 'lower'>)
        """
        scale = min(self.value, 1 - self.value) if is_near_one else self.value
        is_close = max(self.high - self.value, self.value - self.low) <= EXACT_WITHIN * scale
        return Estimate.exact(self.value) if is_close else self

    def __float__(self) -> float:
        return self.value
