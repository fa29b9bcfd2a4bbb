"""The section that sets each variant's results beside those of the product as it was entered."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...calculation.calculation import Calculation
from ...calculation.indicators import value_of
from ...calculation.outcome import Outcome
from ...formula import Amount, Step
from ...indicators import Indicator
from ...model import Estimate
from ...workbook.book import Book, Change, Variant
from ..account import Account
from ..answers import Answer
from .conclusion import unjudged_answers
from .requirements import JudgedRequirement, RequirementsView, judged


@dataclass(frozen=True)
class ComparedVariant:
    """A variant's column of the table. Its lists match those of `VariantsView`, and None is a figure that it lacks."""

    name: str
    changes: Sequence[Change]
    repair_time: Estimate | None
    estimates: list[Estimate | None]
    cost: float | None
    requirements: list[JudgedRequirement | None]


@dataclass(frozen=True)
class VariantsView:
    repair_time: Amount | None
    answers: list[Answer]
    cost: Step | None
    requirements: list[JudgedRequirement]
    variants: list[ComparedVariant]
    is_kit_sized: bool


def variants_view(calculation: Calculation, account: Account | None, table: RequirementsView) -> VariantsView | None:
    if not calculation.variants:
        return None
    answers, sized = unjudged_answers(account, table), calculation.outcome.sized
    return VariantsView(
        repair_time=account.mttr if account and not table.gives(Indicator.MTTR) else None,
        answers=answers,
        cost=calculation.kit.cost if calculation.kit else None,
        requirements=[each for each in table.lines if not each.verdict.is_quoted],
        variants=[_compared(*each, calculation.book, answers, table) for each in calculation.variants],
        is_kit_sized=sized is not None and sized.method is not None,
    )


def _compared(
    variant: Variant, outcome: Outcome, base: Book, answers: Sequence[Answer], table: RequirementsView
) -> ComparedVariant:
    has_same_lines = len(outcome.verdicts) == len(table.lines)
    return ComparedVariant(
        name=variant.name,
        changes=variant.changes,
        repair_time=value_of(outcome.model, Indicator.MTTR),
        estimates=[_estimate(answer, outcome, base) for answer in answers],
        cost=outcome.cost,
        requirements=[
            judged(outcome.verdicts[at], variant.book) if has_same_lines else None
            for at, line in enumerate(table.lines)
            if not line.verdict.is_quoted
        ],
    )


def _estimate(answer: Answer, outcome: Outcome, base: Book) -> Estimate | None:
    """A time or a γ that comes from «Параметры» is left to the variant, which may have changed it."""
    indicator, time, gamma = answer.question
    own_time = None if time == base.parameters.mission_time else time
    return value_of(outcome.model, indicator, "", own_time, None if gamma == base.parameters.gamma else gamma)
