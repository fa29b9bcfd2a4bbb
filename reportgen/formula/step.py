"""A formula, and one use of it with particular numbers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

from .expression import Expression, Symbol, Values
from .units import HOUR, TimeUnit


@dataclass(frozen=True)
class Source:
    """A document that formulas come from. A standard is cited by `name`, a paper by its place in the list."""

    reference: str
    name: str = ""


@dataclass(frozen=True, eq=False)
class Formula:
    """``result = expression``, with where it comes from.

    `derived` marks a formula that no source prints; one with neither that nor a source is a definition.
    """

    result: Symbol
    expression: Expression
    source: Source | None = None
    number: int | None = None
    derived: bool = False

    @cached_property
    def symbols(self) -> tuple[Symbol, ...]:
        return self.expression.symbols()


@dataclass(frozen=True, eq=False)
class Step:
    """A formula applied to one subject. `labels` name the terms of its sums."""

    formula: Formula
    subject: str
    value: float
    operands: Mapping[Symbol, Operand] | None
    """None when the value comes from a table or a numerical method."""
    unit: TimeUnit = HOUR
    labels: Sequence[str] = ()

    def __float__(self) -> float:
        return self.value


Amount: TypeAlias = float | Step
"""A quantity that was either given or computed; `float()` takes both."""
Operand: TypeAlias = Amount | Sequence[Amount]


@dataclass
class Working:
    """The calculation of one subject. Each result is known to the formulas applied after it.

    >>> a, b, c = Symbol("a"), Symbol("b"), Symbol("c")
    >>> work = Working("пример", known={a: 3.0})
    >>> work.apply(Formula(b, a + 1)).value, work.apply(Formula(c, a * b)).value
    (4.0, 12.0)
    """

    subject: str
    unit: TimeUnit = HOUR
    known: dict[Symbol, Operand] = field(default_factory=dict)

    def apply(
        self,
        formula: Formula,
        given: Mapping[Symbol, Operand] | None = None,
        *,
        labels: Sequence[str] = (),
        stable: float | None = None,
    ) -> Step:
        """Compute a formula from what is known and what is `given` now.

        `stable` is the same value found in a way that keeps its digits where the formula as printed
        would overflow or cancel. The substitution is then printed only if it reproduces that value.
        """
        self.known.update(given or {})
        operands = {symbol: self.known[symbol] for symbol in formula.symbols if symbol in self.known}
        value = formula.expression.evaluate(values_of(operands)) if stable is None else stable
        return self._record(Step(formula, self.subject, float(value), operands, self.unit, labels))

    def state(self, formula: Formula, value: float) -> Step:
        """Record a value that a table or a numerical method gave for a formula."""
        return self._record(Step(formula, self.subject, float(value), None, self.unit))

    def about(self, detail: str) -> Working:
        """A side calculation that starts from what is known here and adds nothing to it."""
        return Working(f"{self.subject}: {detail}" if self.subject else detail, self.unit, dict(self.known))

    def _record(self, step: Step) -> Step:
        self.known[step.formula.result] = step
        return step


def values_of(operands: Mapping[Symbol, Operand]) -> Values:
    return {
        symbol: [float(one) for one in operand] if isinstance(operand, Sequence) else float(operand)
        for symbol, operand in operands.items()
    }
