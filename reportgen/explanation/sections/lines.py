"""The worked lines of a report, which the views declare in the order in which the templates print them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from ...formula import Amount, Formula, Step, Symbol
from ...formula.line import long_series

T = TypeVar("T")

_ROWS_OF_A_SHEET = 30


@dataclass
class WorkedLines:
    """Collects the lines and numbers their formulas. Each method is named after the macro that prints such a line.

    A method returns the step that it was given. It returns None for None, and for a number that was entered and not
    computed, and the macro then prints nothing.
    """

    prefix: str
    """What every number begins with: «Б.» in an appendix, nothing in a document."""
    steps: list[tuple[str, Step]] = field(default_factory=list)
    """Each line with its formula's number, which is empty if the formula has not been stated by then."""
    _numbers: dict[Formula, str] = field(default_factory=dict)

    def has_stated(self, formula: Formula) -> bool:
        return formula in self._numbers

    def stating(self, formula: Formula) -> Formula | None:
        """A formula that is stated with no numbers put in. None if it has been stated before."""
        if self.has_stated(formula):
            return None
        self._numbers[formula] = f"{self.prefix}{len(self._numbers) + 1}"
        return formula

    def worked(self, amount: Amount | None) -> Step | None:
        """A step on a line of its own. Its formula is stated and numbered the first time, and cited afterwards."""
        if isinstance(amount, Step):
            self.stating(amount.formula)
        return self.inline(amount)

    def inline(self, amount: Amount | None) -> Step | None:
        """A simple step within a sentence, whose formula gets no number. The macro `briefly` prints these too."""
        if not isinstance(amount, Step):
            return None
        self.steps.append((self._numbers.get(amount.formula, ""), amount))
        return amount

    def found(self, step: Step) -> Step:
        """A figure of the model: by its formula, after an approximation of it, or only quoted."""
        if is_renaming(step):
            self.inline(step)
        else:
            self.worked(step.estimate if step.is_numerical else step)
        return step

    def summed(self, amount: Amount | None) -> Step | None:
        """A plain sum: within a sentence, unless it is long enough to need a table."""
        return self.worked(amount) if long_sums(amount) else self.inline(amount)


def is_renaming(step: Step) -> bool:
    """Whether its formula only says that one symbol equals another, which deserves no number."""
    return not step.is_numerical and isinstance(step.formula.expression, Symbol)


@dataclass(frozen=True, eq=False)
class LongSums:
    """Sums that are too long to write out and run over the same rows. One table gives all their terms."""

    steps: Sequence[Step]
    with_operands: bool = True


def long_sums(*amounts: Amount | None, of_inputs: bool = False) -> LongSums | None:
    """The long sums of these steps, or None when they have none.

    `of_inputs` says that the operands stand among the input data, so a table of several sheets does not repeat them.
    """
    steps = [each for each in amounts if isinstance(each, Step) and long_series(each)]
    return LongSums(steps, not of_inputs or len(steps[0].labels) <= _ROWS_OF_A_SHEET) if steps else None


def split_examples(results: Iterable[T], steps_of: Callable[[T], Iterable[Amount | None]]) -> tuple[list[T], list[T]]:
    """The results to work in full, and the rest, which a table gives.

    The first result is worked, and so is any later one that needs a formula that no earlier one has shown.
    """
    examples: list[T] = []
    rest: list[T] = []
    shown: set[Formula] = set()
    for result in results:
        formulas = {each.formula for each in steps_of(result) if isinstance(each, Step)}
        (examples if not examples or formulas - shown else rest).append(result)
        shown |= formulas
    return examples, rest
