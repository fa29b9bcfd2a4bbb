"""The paragraph that sets the calculated time to restore beside the one observed in service."""

from dataclasses import dataclass

from ...calculation.outcome import Outcome
from ...calculation.records import Comparison
from ...formula import TimeUnit

_MOST_NAMED = 4


@dataclass(frozen=True)
class ComparisonView:
    whole: Comparison
    unit: TimeUnit
    names: list[str]
    """The devices that the records are about; empty when they are too many to name."""
    is_mean: bool
    """The calculated time is a mean over several devices."""
    slower: dict[str, Comparison]
    """By name, the devices among several whose repairs take longer in service than was calculated."""


def comparison_view(outcome: Outcome) -> ComparisonView | None:
    if not outcome.comparisons or outcome.statistics is None:
        return None
    whole = outcome.comparisons[""]
    names = [element.name for element in whole.elements]
    is_mean = len(names) > 1
    return ComparisonView(
        whole=whole,
        unit=outcome.statistics.unit,
        names=names if len(names) <= _MOST_NAMED else [],
        is_mean=is_mean,
        slower={name: each for name, each in outcome.comparisons.items() if name and is_mean and each.is_slower},
    )
