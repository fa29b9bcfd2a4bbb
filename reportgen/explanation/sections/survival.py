"""The probability of failure-free work without repair, element by element, as a section of the report shows it."""

from dataclasses import dataclass

from ...formula import Amount
from ..survival import Survival, Survivor
from .lines import WorkedLines

_MOST_IN_A_SENTENCE = 3


@dataclass(frozen=True)
class SurvivalView:
    time: Amount
    examples: list[Survivor]
    """The elements that need a formula which the report has not stated yet."""
    others: list[Survivor]
    """The rest, for a sentence; empty when `tabled` gives them."""
    tabled: list[Survivor]
    subject: Survivor


def survival_view(survival: Survival, lines: WorkedLines) -> SurvivalView:
    *elements, subject = [*survival.entries, *filter(None, [survival.whole])]
    examples, others = [], []
    for element in elements:
        shown = element.chance.estimate or element.chance
        if shown.is_numerical or lines.has_stated(shown.formula):
            others.append(element)
        else:
            examples.append(_worked(element, lines))
    is_tabled = len(others) > _MOST_IN_A_SENTENCE
    return SurvivalView(
        survival.time, examples, [] if is_tabled else others, elements if is_tabled else [], _worked(subject, lines)
    )


def _worked(element: Survivor, lines: WorkedLines) -> Survivor:
    lines.worked(element.of_unit)
    lines.found(element.chance)
    return element
