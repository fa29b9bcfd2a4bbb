"""The table of the conclusion that sets each result beside its requirement, and what follows from it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ...calculation.requirements import Verdict
from ...formula import Amount
from ...indicators import Indicator
from ...model import Side
from ...workbook.book import Book
from ...workbook.schema import Requirement
from ..answers import Question, question_of

_MOST_NAMED = 3


@dataclass(frozen=True)
class StatedRequirement:
    """A line of «Требования» for one subject, with the time or the γ that its indicator is taken at."""

    row: Requirement
    subject: str
    question: Question


@dataclass(frozen=True)
class JudgedRequirement(StatedRequirement):
    verdict: Verdict
    figure: Amount | None
    """The verdict's value as the report has worked it, so that it reads the same wherever it stands."""
    is_entered: bool = False
    """The figure is one of the inputs, so no section works it."""


@dataclass(frozen=True)
class RequirementsView:
    lines: list[JudgedRequirement]

    @property
    def met(self) -> list[JudgedRequirement]:
        return [each for each in self.lines if each.verdict.met]

    @property
    def missed(self) -> list[JudgedRequirement]:
        return [each for each in self.lines if each.verdict.met is False]

    @property
    def missed_by_a_bound(self) -> list[JudgedRequirement]:
        """Those whose figure is a bound that leaves room for better, so that the other bound has to be given too."""
        hopeful = {True: Side.UPPER, False: Side.LOWER}
        return [
            each
            for each in self.missed
            if each.verdict.side in (Side.BETWEEN, hopeful[each.row.indicator.is_upper_limit])
        ]

    @property
    def doubted(self) -> list[JudgedRequirement]:
        return [each for each in self.lines if each.verdict.met is None and not each.row.indicator.is_quoted]

    @property
    def has_confirmations(self) -> bool:
        return any(each.row.confirmation for each in self.lines)

    @property
    def has_quoted(self) -> bool:
        """Whether some requirement is only repeated, because no calculation can check it."""
        return any(each.row.indicator.is_quoted for each in self.lines)

    @property
    def are_all_met(self) -> bool:
        return bool(self.met) and not self.missed and not self.doubted

    @property
    def names_missed(self) -> bool:
        return len(self.missed) <= _MOST_NAMED

    @property
    def are_others_met(self) -> bool:
        return bool(self.met) and not self.doubted and not self.has_quoted

    @property
    def observed(self) -> list[JudgedRequirement]:
        """Those that field records alone have decided."""
        return [each for each in self.lines if each.verdict.is_observed and each.verdict.met is not None]

    @property
    def is_all_observed(self) -> bool:
        checked = [each.verdict for each in self.lines if not each.row.indicator.is_quoted]
        return len(checked) == 1 and checked[0].is_observed

    def gives(self, indicator: Indicator, question: Question | None = None, subject: str = "") -> bool:
        """Whether the table has this figure, by default of the whole product, so that nothing needs to repeat it."""
        own = (each for each in self.lines if each.subject == subject and each.row.indicator is indicator)
        return any(question in (None, each.question) for each in own)


def requirements_view(
    verdicts: Sequence[Verdict], book: Book, figure_of: Callable[[Verdict], Amount | None]
) -> RequirementsView:
    return RequirementsView([judged(verdict, book, figure_of(verdict)) for verdict in verdicts])


def judged(verdict: Verdict, book: Book, figure: Amount | None = None) -> JudgedRequirement:
    own_rows = (row for row in book.members if row.label == verdict.subject and not row.is_redundant)
    is_entered = verdict.row.indicator is Indicator.MTTR and any(row.mttr == figure for row in own_rows if row.mttr)
    return JudgedRequirement(verdict.row, verdict.subject, question_of(verdict.row, book), verdict, figure, is_entered)
