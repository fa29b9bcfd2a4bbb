"""A step as the line a reviewer checks: numbers in place of symbols, with just enough digits."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import reduce

from . import numbers
from .expression import (
    Call,
    Expression,
    Literal,
    Negation,
    Operation,
    Series,
    Symbol,
    Values,
    on_a_calculator,
)
from .numbers import Kind
from .step import Amount, Operand, Step, values_of
from .units import HOUR, LONG_TIME, TimeUnit, in_unit, unit_name

MOST_TERMS = 6
"""A longer sum is printed as a table of terms, and the line takes its total."""
_MOST_EXTRA_DIGITS = 12
_MOST_GIVEN_DIGITS = 9


@dataclass(frozen=True)
class PrintedLine:
    """A step with its numbers put in, and its result with the digits and the unit that the report prints."""

    substituted: Expression | None
    """A tree of literals; None when there is no arithmetic that a calculator could repeat."""
    printed: str
    unit: str
    digits: "Substitution"
    arguments: Expression | None = None
    """The formula with its numbers put in, where it calls a function that a calculator lacks, or is only rough."""

    @property
    def time_unit(self) -> TimeUnit:
        return self.digits.unit

    @property
    def extra_digits(self) -> int:
        """The most that any operand or total has beyond its own."""
        return self.digits.extra


def line_of(step: Step) -> PrintedLine:
    """Operands keep their own digits, unless their arithmetic would then miss the printed result."""
    unit = _time_unit(step)
    printed = step.printed(unit)
    if step.kind is Kind.TIME and unit != step.shown_unit and not step.bounds:
        printed = digits_to_convert(step, unit, step.printed(), step.shown_unit)
    line = PrintedLine(None, printed, unit_name(step.kind, unit), Substitution(unit))
    expression, operands = step.formula.expression, step.operands
    if operands is None:
        return line
    if step.is_rough or not _is_elementary(step):
        digits = Substitution(unit, 0 if step.is_rough else 1)
        return replace(line, digits=digits, arguments=digits.of(expression, operands))

    def checks(digits: Substitution, tolerance: float) -> bool:
        with suppress(ArithmeticError, ValueError):  # rounded operands can leave a formula's domain
            miss = on_a_calculator(digits.of(expression, operands)) - float(line.printed)
            return abs(miss) <= tolerance * numbers.last_place(line.printed)
        return False

    # Under half a unit means the same rounding. A tie never gets there, nor a bound that is rounded outwards.
    for tolerance in (1.0,) if line.printed == numbers.ALL_BUT_ONE else (0.5 - 1e-6, 0.5 + 1e-6, 1 - 1e-6):
        for extra in range(_MOST_EXTRA_DIGITS + 1):
            if checks(digits := Substitution(unit, extra), tolerance):
                for key in _parts_with_digits(step) if extra else ():
                    shorter = (replace(digits, fewer={**digits.fewer, key: few}) for few in range(extra))
                    digits = next((each for each in shorter if checks(each, tolerance)), digits)
                return replace(line, substituted=digits.of(expression, operands), digits=digits)
    return line


def digits_to_convert(step: Step, unit: TimeUnit, converted: str, other: TimeUnit) -> str:
    """A time in `unit`, with as many digits as it takes to get `converted` from it in the `other` unit."""
    own, value = step.printed(unit), step.value * unit.per_hour
    longer = (numbers.rounded(value, extra=extra) for extra in range(1, _MOST_EXTRA_DIGITS))
    for literal in (own, *(each for each in longer if numbers.last_place(each) < numbers.last_place(own))):
        miss = float(literal) * other.per_hour / unit.per_hour - float(converted)
        if abs(miss) <= 0.51 * numbers.last_place(converted):
            break
    return literal


def _parts_with_digits(step: Step) -> list[Series | tuple[Symbol, float]]:
    """The long sums of a line, and each number that it writes out."""
    operands = values_of(step.operands or {})
    values = ((symbol, each if isinstance(each, Sequence) else [each]) for symbol, each in operands.items())
    written = ((symbol, one) for symbol, each in values if len(each) <= MOST_TERMS for one in each)
    return [*long_series(step), *dict.fromkeys(written)]


def long_series(step: Step) -> list[Series]:
    """The sums and products of a step that are too long to write out."""
    if step.operands is None:
        return []
    found = dict.fromkeys(node for node in step.formula.expression.walk() if isinstance(node, Series))
    return [node for node in found if _length(node, step.operands) > MOST_TERMS]


def scaled_values(operands: Mapping[Symbol, Operand], unit: TimeUnit) -> Values:
    """The operands with their times in `unit`."""
    return {
        symbol: [in_unit(one, symbol.kind, unit) for one in value]
        if isinstance(value, Sequence)
        else in_unit(value, symbol.kind, unit)
        for symbol, value in values_of(operands).items()
    }


def _time_unit(step: Step) -> TimeUnit:
    """The subject's unit, unless a time is long or the formula multiplies a time by a rate in 1/h."""
    kind = step.kind
    if kind is Kind.TIME and step.value >= LONG_TIME:
        return HOUR
    if step.operands is None or not _is_elementary(step):
        return step.unit
    times = [value for symbol, value in values_of(step.operands).items() if symbol.kind is Kind.TIME]
    if any(max(time if isinstance(time, Sequence) else [time]) >= LONG_TIME for time in times):
        return HOUR
    expression = step.formula.expression
    in_hours = _value(expression, scaled_values(step.operands, HOUR))
    in_own_unit = _value(expression, scaled_values(step.operands, step.unit))
    same = math.isclose(in_own_unit, in_unit(in_hours, kind, step.unit), rel_tol=1e-13)
    return step.unit if same else HOUR


def _is_elementary(step: Step) -> bool:
    return all(node.is_elementary for node in step.formula.expression.walk() if isinstance(node, Call))


def _value(expression: Expression, values: Values) -> float:
    try:
        return expression.evaluate(values)
    except (ArithmeticError, ValueError):
        return math.nan


def _length(node: Series, operands: Mapping[Symbol, Operand]) -> int:
    """Zero for a series that runs over an index of its own."""
    lists = (operands.get(symbol) for symbol in node.term.symbols())
    return max((len(each) for each in lists if isinstance(each, Sequence)), default=0)


@dataclass(frozen=True)
class Substitution:
    """How a line writes its operands: times in `unit`, and with up to `extra` digits beyond their own."""

    unit: TimeUnit
    extra: int = 0
    fewer: Mapping[Series | tuple[Symbol, float], int] = field(default_factory=dict)
    """The extra digits of those long sums, and of those values of operands, that need fewer than `extra`."""

    def extra_of(self, series: Series) -> int:
        return self.fewer.get(series, self.extra)

    def of(self, node: Expression, operands: Mapping[Symbol, Operand]) -> Expression:
        match node:
            case Symbol() if node in operands:
                amount = operands[node]
                assert not isinstance(amount, Sequence)
                return Literal(self.literal(node, amount))
            case Operation("*", left, right) if self._is_single(left, operands):
                return self.of(right, operands)
            case Operation("**", left, right) if self._is_single(right, operands):
                return self.of(left, operands)
            case Operation(sign, left, right):
                return Operation(sign, self.of(left, operands), self.of(right, operands))
            case Negation(operand):
                return Negation(self.of(operand, operands))
            case Call(name, arguments):
                return Call(name, tuple(self.of(argument, operands) for argument in arguments))
            case Series():
                return self._series(node, operands)
        return node

    @staticmethod
    def _is_single(node: Expression, operands: Mapping[Symbol, Operand]) -> bool:
        """A count of one is not worth writing as a factor or a power."""
        return isinstance(node, Symbol) and node.kind is Kind.COUNT and operands[node] == 1

    def literal(self, symbol: Symbol, amount: Amount) -> str:
        kind, extra = symbol.kind, self.fewer.get((symbol, float(amount)), self.extra)
        value = in_unit(float(amount), kind, self.unit)
        most = numbers.SIGNIFICANT + extra if isinstance(amount, Step) else _MOST_GIVEN_DIGITS
        exact = None if kind is Kind.AVAILABILITY and value >= 1 else numbers.given(value, kind, most)
        written = exact or numbers.rounded(value, kind, extra)
        if not isinstance(amount, Step):
            return written
        own = amount.printed(self.unit)
        return min(own, written, key=numbers.last_place) if extra and float(own) != float(written) else own

    def _series(self, node: Series, operands: Mapping[Symbol, Operand]) -> Expression:
        count = _length(node, operands)
        if not count:
            return replace(node, term=self.of(node.term, operands), last=self.of(node.last, operands))
        if count > MOST_TERMS:
            value = node.evaluate(scaled_values(operands, self.unit))
            return Literal(numbers.rounded(value, series_kind(node), self.extra_of(node)))
        own = {symbol: operands[symbol] for symbol in node.term.symbols() if symbol in operands}
        terms = [
            self.of(node.term, {s: one[i] if isinstance(one, Sequence) else one for s, one in own.items()})
            for i in range(count)
        ]
        if node.sign == "+" and count > 1 and not _has_chance_in_millionths(own):
            bare = [_without_micro(term) for term in terms]
            if all(bare):
                return reduce(lambda a, b: a + b, filter(None, bare)) * Literal("1e-6")
        return reduce(lambda a, b: Operation(node.sign, a, b), terms)


def series_kind(node: Series) -> Kind:
    """How the terms and the total of a series are printed; times in it are already in the line's unit."""
    kinds = {symbol.kind for symbol in node.term.symbols()}
    if node.sign == "*":
        return Kind.PROBABILITY if kinds & {Kind.PROBABILITY, Kind.AVAILABILITY} else Kind.NUMBER
    return Kind.RATE if Kind.RATE in kinds else Kind.COUNT if kinds == {Kind.COUNT} else Kind.NUMBER


def _has_chance_in_millionths(operands: Mapping[Symbol, Operand]) -> bool:
    """Taking 10⁻⁶ out of such a probability would print it as a number above 1."""
    given = (value for symbol, value in values_of(operands).items() if symbol.kind is Kind.PROBABILITY)
    chances = (one for each in given for one in (each if isinstance(each, Sequence) else [each]))
    return any(symbol.kind is Kind.RATE for symbol in operands) and any(0 < each < 1e-4 for each in chances)


def _without_micro(term: Expression) -> Expression | None:
    """A product with its factor 10⁻⁶ taken out, so that a sum writes it once; None if it has no such power."""
    match term:
        case Literal(digits) if digits.endswith(("e-6", "e-8")):
            return Literal(f"{Decimal(digits).scaleb(6):f}")
        case Operation("*", left, right):
            if bare := _without_micro(left):
                return bare * right
            if bare := _without_micro(right):
                return left * bare
    return None
