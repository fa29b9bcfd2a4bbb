"""A value that the model gives, beside the formula by which a reader checks it."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache

from ..formula import Formula, Operand, Step, Symbol, Working

_SAME = 1e-13


@dataclass(frozen=True)
class Checked:
    step: Step
    estimate: Step | None = None
    """What the formula gives, where that is not the model's value to the digits printed."""

    @property
    def is_numerical(self) -> bool:
        return self.step.operands is None


def checked(
    work: Working, formula: Formula, operands: Mapping[Symbol, Operand], value: float, labels: Sequence[str] = ()
) -> Checked:
    with suppress(ArithmeticError, ValueError):
        estimate = work.apply(_as_estimate(formula), operands, labels=labels)
        step = work.apply(formula, operands, labels=labels, stable=value)
        if estimate.printed() == step.printed() or math.isclose(estimate.value, value, rel_tol=_SAME):
            return Checked(step)
        return Checked(work.state(formula, value), estimate)
    return Checked(work.state(formula, value))


@cache
def _as_estimate(formula: Formula) -> Formula:
    return replace(formula, result=_starred(formula.result), source=None, number=None, adapted=False, derived=True)


@cache
def _starred(symbol: Symbol) -> Symbol:
    letter, _, subscript = symbol.name.partition("_")
    head, comma, clause = symbol.meaning.partition(",")
    name = f"{letter[0]}*{letter[1:]}_{subscript}"
    return Symbol(name, f"{head} в первом приближении{comma}{clause}", symbol.kind)
