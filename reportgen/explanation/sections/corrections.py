"""The bounds that the model adds to a subject's downtime and to its rate of outages."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ...model.figures import Addition, Harm


@dataclass(frozen=True)
class CorrectionsView:
    additions: Sequence[Addition]
    has_stray_stocks: bool
    has_service_means: bool
    has_rates: bool
    down: float
    rate: float


def corrections_view(additions: Sequence[Addition]) -> CorrectionsView | None:
    if not additions:
        return None
    return CorrectionsView(
        additions=additions,
        has_stray_stocks=any(each.cause is Harm.STRAY_STOCK for each in additions),
        has_service_means=any(each.cause is not Harm.STRAY_STOCK for each in additions),
        has_rates=any(each.rate for each in additions),
        down=math.fsum(each.down for each in additions),
        rate=math.fsum(each.rate for each in additions),
    )
