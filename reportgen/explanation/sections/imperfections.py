"""The section that adds a common cause, switching and hidden failures to the figures of redundant groups."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...formula import Step
from ...model import Block, Switching
from ..imperfections import Imperfections
from ..members import WorkedMember
from ..worked_product import WorkedProduct
from .lines import WorkedLines, split_examples


@dataclass(frozen=True)
class ImperfectBlock:
    name: str
    causes: Imperfections
    switching: Switching | None
    totals: Sequence[Step]
    """The sum of the shares of time down, that of the rates, and the mean outage."""

    @property
    def excuses_automatic_switch(self) -> bool:
        return self.switching is not None and 0 < self.switching.time <= self.switching.permitted_break

    @property
    def excuses_manual_switch(self) -> bool:
        switching = self.switching
        return switching is not None and switching.manual_time is not None and not switching.outage_chances(1.0)[1]


@dataclass(frozen=True)
class ImperfectionsView:
    examples: list[ImperfectBlock]
    tabled: list[WorkedMember]
    """Empty when every group is worked."""


def imperfections_view(product: WorkedProduct | None, lines: WorkedLines) -> ImperfectionsView | None:
    groups = product.imperfect_groups if product else []
    if not groups:
        return None
    examples, rest = split_examples(groups, _causes)
    worked = [imperfect_block(each.member, each.imperfections, lines) for each in examples if each.imperfections]
    return ImperfectionsView(worked, groups if rest else [])


def imperfect_block(block: Block, causes: Imperfections, lines: WorkedLines) -> ImperfectBlock:
    for step in _steps(causes):
        lines.found(step)
    return ImperfectBlock(block.name, causes, block.switching, _totals(causes))


def _causes(group: WorkedMember) -> list[Step]:
    """A group with fewer causes than an earlier one needs no working: its sums only have fewer terms."""
    causes = group.imperfections
    return [*causes.common_cause, *causes.switching] if causes else []


def _steps(causes: Imperfections) -> list[Step]:
    return [*causes.common_cause, *causes.switching, *_totals(causes)]


def _totals(causes: Imperfections) -> list[Step]:
    return [step for step in (causes.down, causes.rate, causes.outage) if step]
