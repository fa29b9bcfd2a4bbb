"""Whether the kit of spare parts is enough, which the conclusion has to say."""

import math
from dataclasses import dataclass
from enum import Enum, auto

from ...calculation.kit import Item, Kit
from ...calculation.model import Model
from ...calculation.requirements import Verdict, judge
from ...indicators import Scope
from .requirements import JudgedRequirement, RequirementsView


class Adequacy(Enum):
    ENOUGH = auto()
    """Every requirement that depends on the kit is met."""
    SHORT = auto()
    """A requirement is missed that a larger kit would meet."""
    UNPROVEN = auto()
    """A requirement is unconfirmed that a larger kit would meet."""
    ENOUGH_FOR_THE_REST = auto()
    """Some that depend on the kit are met, and the others would not be met with any kit."""
    NOT_THE_CAUSE = auto()
    """None that depends on the kit is met, and none would be with any kit."""
    NOT_REQUIRED = auto()
    """No requirement depends on the kit."""


@dataclass(frozen=True)
class KitAdequacy:
    finding: Adequacy
    requirements: list[JudgedRequirement]
    """Those that a larger kit would meet."""
    weakest: Item | None
    """The row whose demands wait for the largest share of time; None when the kit has one row."""


def kit_adequacy(kit: Kit, model: Model, table: RequirementsView) -> KitAdequacy:
    unlimited = model.with_stocks([None] * len(kit.items))
    dependent = [(line, is_met) for line in table.lines for is_met in _if_dependent(line.verdict, unlimited)]
    held_back = [line for line, is_met in dependent if is_met and not line.verdict.met]
    if missed := [line for line in held_back if line.verdict.met is False]:
        finding, held_back = Adequacy.SHORT, missed
    elif held_back:
        finding = Adequacy.UNPROVEN
    elif all(line.verdict.met for line, _ in dependent):
        finding = Adequacy.ENOUGH if dependent else Adequacy.NOT_REQUIRED
    elif any(line.verdict.met for line, _ in dependent):
        finding = Adequacy.ENOUGH_FOR_THE_REST
    else:
        finding = Adequacy.NOT_THE_CAUSE
    weakest = max(kit.items, key=lambda item: item.waiting_share.value) if len(kit.items) > 1 else None
    return KitAdequacy(finding, held_back, weakest)


def _if_dependent(verdict: Verdict, unlimited: Model) -> list[bool]:
    """Whether the requirement would be met if no spare were ever awaited. Empty if the kit has no effect on it."""
    scope = verdict.row.indicator.scope
    if scope is Scope.KIT:
        return [True]
    if scope is not Scope.PRODUCT or verdict.estimate is None or verdict.is_observed:
        return []
    return [
        bool(best.met)
        for best in judge(verdict.row, unlimited)
        if best.estimate and not math.isclose(best.estimate.value, verdict.estimate.value, rel_tol=1e-14)
    ]
