"""The expression tree. Python's operators build it; one tree gives the value and every printed form.

>>> a, b = Symbol("a", "первое"), Symbol("b", "второе")
>>> ((1 - a) * b).evaluate({a: 0.25, b: 8.0})
6.0
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from .numbers import Kind, russian

Values: TypeAlias = Mapping["Symbol", float | Sequence[float]]

SUM, PRODUCT, POWER, ATOM = range(4)
"""Precedence, loosest first."""

_OPERATORS: dict[str, tuple[int, Callable[[float, float], float]]] = {
    "+": (SUM, operator.add),
    "-": (SUM, operator.sub),
    "*": (PRODUCT, operator.mul),
    "/": (PRODUCT, operator.truediv),
    "**": (POWER, math.pow),
}
_FUNCTIONS: dict[str | Symbol, Callable[..., float]] = {
    "sqrt": math.sqrt,
    "exp": math.exp,
    "log": math.log,
}


class Expression:
    """A node of the tree. Nodes are immutable and compare by identity."""

    def evaluate(self, values: Values) -> float:
        raise NotImplementedError

    @property
    def children(self) -> tuple[Expression, ...]:
        return ()

    @property
    def precedence(self) -> int:
        return ATOM

    def walk(self) -> Iterator[Expression]:
        """This node and all below it, in reading order."""
        yield self
        for child in self.children:
            yield from child.walk()

    def symbols(self) -> tuple[Symbol, ...]:
        return tuple(dict.fromkeys(node for node in self.walk() if isinstance(node, Symbol)))

    def renamed(self, names: Mapping[Symbol, Symbol]) -> Expression:
        """A copy of the tree with other symbols in place of some.

        >>> a, b = Symbol("a"), Symbol("b")
        >>> (1 - a).renamed({a: b}).evaluate({b: 0.25})
        0.75
        """
        if isinstance(self, Symbol):
            return names.get(self, self)

        def inside(part: object) -> object:
            if isinstance(part, tuple):
                return tuple(map(inside, part))
            return part.renamed(names) if isinstance(part, Expression) else part

        return type(self)(*map(inside, vars(self).values()))

    def __add__(self, other: Expression | float) -> Expression:
        return Operation("+", self, _node(other))

    def __radd__(self, other: float) -> Expression:
        return Operation("+", _node(other), self)

    def __sub__(self, other: Expression | float) -> Expression:
        return Operation("-", self, _node(other))

    def __rsub__(self, other: float) -> Expression:
        return Operation("-", _node(other), self)

    def __mul__(self, other: Expression | float) -> Expression:
        return Operation("*", self, _node(other))

    def __rmul__(self, other: float) -> Expression:
        return Operation("*", _node(other), self)

    def __truediv__(self, other: Expression | float) -> Expression:
        return Operation("/", self, _node(other))

    def __rtruediv__(self, other: float) -> Expression:
        return Operation("/", _node(other), self)

    def __pow__(self, other: Expression | float) -> Expression:
        return Operation("**", self, _node(other))

    def __neg__(self) -> Expression:
        return Negation(self)


@dataclass(frozen=True, eq=False)
class Symbol(Expression):
    """A named quantity. In `name` the subscript follows an underscore: ``t_зам``.

    `meaning` is its line in the legend; an index, which needs none, leaves it empty.
    """

    name: str
    meaning: str = ""
    kind: Kind = Kind.NUMBER

    def evaluate(self, values: Values) -> float:
        value = values[self]
        if isinstance(value, Sequence):
            raise TypeError(f"{self.name} has a value per term, but stands outside a sum")
        return value

    @property
    def text(self) -> str:
        return self.name.replace("_", "")


@dataclass(frozen=True, eq=False)
class Literal(Expression):
    """A number with the very digits it is printed with."""

    digits: str

    def evaluate(self, values: Values) -> float:
        return float(self.digits)

    @property
    def precedence(self) -> int:
        """That of the number as the report writes it: «−2», «1 − 7,4·10⁻⁹», «5·10⁻⁶» or «324 000»."""
        digits, power = russian(self.digits)
        return SUM if "−" in digits else PRODUCT if power else ATOM


@dataclass(frozen=True, eq=False)
class Operation(Expression):
    sign: str
    left: Expression
    right: Expression

    def evaluate(self, values: Values) -> float:
        match self.sign, self.left, self.right:  # the two differences that would lose their digits
            case "-", Literal("1"), Call("exp", (argument,)):
                return -math.expm1(argument.evaluate(values))
            case "-", Call("exp", (argument,)), Literal("1"):
                return math.expm1(argument.evaluate(values))
        return _OPERATORS[self.sign][1](self.left.evaluate(values), self.right.evaluate(values))

    @property
    def children(self) -> tuple[Expression, ...]:
        return self.left, self.right

    @property
    def precedence(self) -> int:
        return _OPERATORS[self.sign][0]

    def brackets(self) -> tuple[bool, bool]:
        """Whether the left and the right operand need brackets when written in one line."""
        own, left, right = self.precedence, self.left.precedence, self.right.precedence
        return (
            left < own or (left == own == POWER),
            right < own or (right == own and self.sign in "-/") or isinstance(self.right, Negation),
        )


@dataclass(frozen=True, eq=False)
class Negation(Expression):
    operand: Expression

    def evaluate(self, values: Values) -> float:
        return -self.operand.evaluate(values)

    @property
    def children(self) -> tuple[Expression, ...]:
        return (self.operand,)

    @property
    def precedence(self) -> int:
        return PRODUCT


@dataclass(frozen=True, eq=False)
class Call(Expression):
    """A function. One that a calculator lacks can be printed but not evaluated; a symbol may name it."""

    name: str | Symbol
    arguments: tuple[Expression, ...]

    def evaluate(self, values: Values) -> float:
        match self.name, self.arguments:
            case "log", (Operation("-", Literal("1"), small),):
                return math.log1p(-small.evaluate(values))
        return _FUNCTIONS[self.name](*(argument.evaluate(values) for argument in self.arguments))

    @property
    def children(self) -> tuple[Expression, ...]:
        return (self.name, *self.arguments) if isinstance(self.name, Symbol) else self.arguments

    @property
    def is_elementary(self) -> bool:
        return self.name in _FUNCTIONS


@dataclass(frozen=True, eq=False)
class Series(Expression):
    """Σ or Π of `term`. The symbols in it that are given a list of values run along that list."""

    sign: str
    term: Expression
    index: str
    first: Expression
    last: Expression

    def terms(self, values: Values) -> list[float]:
        return [self.term.evaluate(one) for one in self.term_values(values)]

    def term_values(self, values: Values) -> Iterator[Values]:
        running = {s: value for s in self.term.symbols() if isinstance(value := values[s], Sequence)}
        for row in zip(*running.values(), strict=True):
            yield {**values, **dict(zip(running, row, strict=True))}

    def evaluate(self, values: Values) -> float:
        terms = self.terms(values)
        return math.fsum(terms) if self.sign == "+" else math.prod(terms)

    @property
    def children(self) -> tuple[Expression, ...]:
        return self.first, self.last, self.term

    @property
    def precedence(self) -> int:
        return PRODUCT


def total(term: Expression, index: str, count: Symbol) -> Series:
    return Series("+", term, index, _node(1), count)


def product(term: Expression, index: str, count: Symbol) -> Series:
    return Series("*", term, index, _node(1), count)


def series(term: Expression, index: str, first: Expression | float, last: Expression | None = None) -> Series:
    """A sum with limits of its own, endless without `last`. It is printed; its value comes from SciPy."""
    return Series("+", term, index, _node(first), last or Symbol("∞"))


def call(name: str | Symbol, *arguments: Expression | float) -> Expression:
    return Call(name, tuple(map(_node, arguments)))


def sqrt(argument: Expression) -> Expression:
    return call("sqrt", argument)


def exp(argument: Expression) -> Expression:
    return call("exp", argument)


def ln(argument: Expression) -> Expression:
    return call("log", argument)


def on_a_calculator(node: Expression) -> float:
    """A tree of literals worked operation by operation, with none of the care that `evaluate` takes."""
    operands = [on_a_calculator(child) for child in node.children]
    match node:
        case Operation(sign):
            return _OPERATORS[sign][1](*operands)
        case Call(name):
            return _FUNCTIONS[name](*operands)
        case Negation():
            return -operands[0]
    return node.evaluate({})


def python(node: Expression) -> str:
    """A tree of literals in Python syntax.

    >>> python((1 - Literal("0.8333")) * 10)
    '(1 - 0.8333)*10'
    """
    match node:
        case Literal(digits):
            return digits
        case Negation(operand):
            return f"-({python(operand)})" if operand.precedence == SUM else f"-{python(operand)}"
        case Call(name, arguments):
            return f"{name}({', '.join(map(python, arguments))})"
        case Operation(sign):
            left, right = (
                f"({python(side)})" if bracketed else python(side)
                for side, bracketed in zip(node.children, node.brackets(), strict=True)
            )
            return f"{left} {sign} {right}" if node.precedence == SUM else f"{left}{sign}{right}"
    raise TypeError(f"{node!r} has not been substituted")


def _node(value: Expression | float) -> Expression:
    return value if isinstance(value, Expression) else Literal(str(value))
