"""The section that adds a common cause, switching and hidden failures to the figures of redundant groups."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...formula import Step
from ..imperfections import Imperfections
from ..members import WorkedMember
from ..worked_product import WorkedProduct
from .lines import WorkedLines, split_examples


@dataclass(frozen=True)
class ImperfectBlock:
    name: str
    causes: Imperfections
    totals: Sequence[Step]
    """The sum of the shares of time down, that of the rates, and the mean outage."""


@dataclass(frozen=True)
class ImperfectionsView:
    examples: list[ImperfectBlock]
    tabled: list[WorkedMember]
    """Empty when every group is worked."""


def imperfections_view(product: WorkedProduct | None, lines: WorkedLines) -> ImperfectionsView | None:
    groups = product.imperfect_groups if product else []
    if not groups:
        return None
    examples, rest = split_examples(groups, lambda each: _steps(each.imperfections) if each.imperfections else ())
    worked = [imperfect_block(each.name, each.imperfections, lines) for each in examples if each.imperfections]
    return ImperfectionsView(worked, groups if rest else [])


def imperfect_block(name: str, causes: Imperfections, lines: WorkedLines) -> ImperfectBlock:
    for step in _steps(causes):
        lines.found(step)
    return ImperfectBlock(name, causes, _totals(causes))


def _steps(causes: Imperfections) -> list[Step]:
    return [*causes.common_cause, *causes.switching, *_totals(causes)]


def _totals(causes: Imperfections) -> list[Step]:
    return [step for step in (causes.down, causes.rate, causes.outage) if step]
