"""What a requirement limits at bottom: the downtime, the rate of outages, or the chance of failing without repair."""

from enum import StrEnum, auto

from ..indicators import Indicator, Scope
from .indicators import keeps_reserve
from .model import Model


class Loss(StrEnum):
    DOWNTIME = auto()
    OUTAGES = auto()
    MISSION_FAILURE = auto()
    """The probability of failing within a given time when nothing is repaired."""
    FAILURE_RATE = auto()
    """The summed failure rate of the blocks or components of a product that is a single device."""


def loss_limited_by(indicator: Indicator, model: Model) -> Loss | None:
    """None for the mean time to restore, and for indicators of the kit, of a device's diagnosis or of a task."""
    if indicator.scope is not Scope.PRODUCT or indicator is Indicator.MTTR:
        return None
    if indicator.value.condition:
        return Loss.OUTAGES if keeps_reserve(model) else Loss.MISSION_FAILURE
    if indicator is Indicator.MTTF:
        return Loss.MISSION_FAILURE
    return Loss.DOWNTIME if indicator.value.needs_repair else Loss.OUTAGES
