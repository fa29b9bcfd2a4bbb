"""A formula, and one use of it with particular numbers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import TypeAlias

from . import numbers
from .agreement import Disagreement, agrees
from .expression import Expression, Symbol, Values
from .numbers import Kind
from .units import HOUR, LONG_TIME, TimeUnit, in_unit

MOST_MISS = 1.5
"""An approximation that is more times off than this would lead the reader astray, and is not printed."""
_ROUGH_MISS = 1.01
"""One that is nearer than this is printed as one line, which ends in «≈» and the true figure."""


@dataclass(frozen=True)
class Derivation:
    """How a worked line stands to the model's figure: it is `EXACT`, or `approximate` for a stated reason."""

    reason: str = ""


EXACT = Derivation()


def approximate(reason: str) -> Derivation:
    """`reason` is the key under which the templates say what the formula leaves out."""
    return Derivation(reason)


@dataclass(frozen=True)
class Source:
    """A document that formulas come from. A standard is cited by `name`, a paper by its place in the list."""

    reference: str
    name: str = ""


@dataclass(frozen=True, eq=False)
class Formula:
    """``result = expression``, with where it comes from.

    `adapted` marks a source's formula in another form. `derived` marks one that no source prints; a formula
    with neither that nor a source is a definition.
    """

    result: Symbol
    expression: Expression
    source: Source | None = None
    number: int | None = None
    derived: bool = False
    adapted: bool = False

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
    limits: list[float] = field(default_factory=list)
    bounds: list[bool] = field(default_factory=list)
    """Holds True once the value is known to be a lower bound, and False for an upper one."""
    reason: str = ""
    """Why the formula does not give the value, where it was declared approximate and differs in the printed digits."""
    estimate: Step | None = None
    """What the formula gives then, unless that is too far off to print."""

    def __float__(self) -> float:
        return self.value

    def renamed(self, names: tuple[tuple[Symbol, Symbol], ...]) -> Step:
        """The same step, with the second symbol of each pair written for the first."""
        new = dict(names)
        operands = self.operands and {new.get(symbol, symbol): each for symbol, each in self.operands.items()}
        return replace(self, formula=_renamed(self.formula, names), operands=operands)

    def compare_with(self, limit: float) -> None:
        """From now on the figure has, wherever it stands, the digits that show its side of `limit`."""
        if not (self.kind is Kind.AVAILABILITY and limit >= 1):
            self.limits.append(limit)

    def round_outwards(self, is_lower: bool) -> None:
        """From now on the figure is rounded, wherever it stands, so that «не менее» or «не более» before it is true."""
        self.bounds[:] = [is_lower]

    @property
    def symbol(self) -> Symbol:
        return self.formula.result

    @property
    def is_rough(self) -> bool:
        """Whether its formula, declared approximate, comes within a per cent of it but misses its last digit."""
        return bool(self.reason) and not self.is_numerical

    @property
    def is_numerical(self) -> bool:
        return self.operands is None

    @property
    def kind(self) -> Kind:
        return self.formula.result.kind

    @property
    def shown_unit(self) -> TimeUnit:
        """The one unit that the report gives this result in, if it is a time."""
        return HOUR if self.value >= LONG_TIME else self.unit

    def printed(self, unit: TimeUnit | None = None) -> str:
        """The result's digits. Every line, table and sentence takes them from here."""
        unit = unit or self.shown_unit
        value = in_unit(self.value, self.kind, unit)
        if self.bounds:
            limits = (None, *(in_unit(limit, self.kind, unit) for limit in self.limits))
            outwards = (numbers.as_bound(value, self.bounds[0], self.kind, limit) for limit in limits)
            return min(outwards, key=numbers.last_place)
        sided = (numbers.beside(value, in_unit(limit, self.kind, unit), self.kind) for limit in self.limits)
        return min([numbers.rounded(value, self.kind), *sided], key=numbers.last_place)


Amount: TypeAlias = float | Step
"""A quantity that was either given or computed; `float()` takes both."""
Operand: TypeAlias = Amount | Sequence[Amount]


@dataclass(frozen=True)
class Working:
    """The calculation of one subject, whose times read best in `unit`.

    >>> a, b = Symbol("a"), Symbol("b")
    >>> Working("пример").apply(Formula(b, a + 1), {a: 3.0}).value
    4.0
    """

    subject: str
    unit: TimeUnit = HOUR

    def apply(self, formula: Formula, operands: Mapping[Symbol, Operand], *, labels: Sequence[str] = ()) -> Step:
        """Compute a formula from those of `operands` that it takes."""
        taken = _taken(formula, operands)
        return Step(
            formula, self.subject, float(formula.expression.evaluate(values_of(taken))), taken, self.unit, labels
        )

    def derive(
        self,
        formula: Formula,
        operands: Mapping[Symbol, Operand],
        value: float,
        derivation: Derivation,
        labels: Sequence[str] = (),
    ) -> Step:
        """Show by a formula the way to a value that the model, or a method that keeps more digits, has found.

        Raises `Disagreement` when a line that is declared exact gives something else.
        """
        taken = _taken(formula, operands)
        step = Step(formula, self.subject, float(value), taken, self.unit, labels)
        if derivation is EXACT:
            if not agrees(formula.expression, values_of(taken), step.value):
                found = formula.expression.evaluate(values_of(taken))
                raise Disagreement(
                    f"{formula.result.text} ({self.subject}): {found} by the formula, {value} by the model"
                )
            return step
        numerical = replace(step, operands=None, labels=(), reason=derivation.reason)
        with suppress(ArithmeticError, ValueError):
            estimate = self.apply(_as_estimate(formula), operands, labels=labels)
            if estimate.printed() == step.printed():
                return step
            if _is_near(estimate.value, step.value, step.kind, _ROUGH_MISS):
                return replace(step, reason=derivation.reason)
            if _is_near(estimate.value, step.value, step.kind, MOST_MISS):
                return replace(numerical, estimate=estimate)
        return numerical

    def state(self, formula: Formula, value: float) -> Step:
        """Record a value that a table or a numerical method gave for a formula."""
        return Step(formula, self.subject, float(value), None, self.unit)

    def about(self, detail: str) -> Working:
        """A side calculation for one detail of the subject."""
        return Working(f"{self.subject}: {detail}" if self.subject else detail, self.unit)


def _taken(formula: Formula, operands: Mapping[Symbol, Operand]) -> dict[Symbol, Operand]:
    return {symbol: operands[symbol] for symbol in formula.symbols if symbol in operands}


def _is_near(estimate: float, value: float, kind: Kind, miss: float) -> bool:
    """A probability must be near in its complement too."""
    is_fraction = kind in (Kind.PROBABILITY, Kind.AVAILABILITY)
    pairs = [(estimate, value), (1 - estimate, 1 - value)] if is_fraction else [(estimate, value)]
    return all(true / miss <= own <= true * miss for own, true in pairs)


@cache
def _renamed(formula: Formula, names: tuple[tuple[Symbol, Symbol], ...]) -> Formula:
    new = dict(names)
    if new.keys().isdisjoint((formula.result, *formula.symbols)):
        return formula
    return replace(formula, result=new.get(formula.result, formula.result), expression=formula.expression.renamed(new))


@cache
def _as_estimate(formula: Formula) -> Formula:
    return replace(formula, result=_starred(formula.result), source=None, number=None, adapted=False, derived=True)


@cache
def _starred(symbol: Symbol) -> Symbol:
    letter, _, subscript = symbol.name.partition("_")
    letter, bracket, argument = letter.partition("(")
    name = f"{letter}*{bracket}{argument}_{subscript}"
    return Symbol(name, f"в первом приближении {symbol.meaning}", symbol.kind)


def values_of(operands: Mapping[Symbol, Operand]) -> Values:
    return {
        symbol: [float(one) for one in operand] if isinstance(operand, Sequence) else float(operand)
        for symbol, operand in operands.items()
    }
