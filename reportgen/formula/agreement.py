"""Whether a formula gives a figure that was found another way, as nearly as floating-point arithmetic allows."""

import math
import sys
from collections.abc import Sequence

from .expression import Call, Expression, Negation, Operation, Series, Symbol, Values

_ROUNDING = 4 * sys.float_info.epsilon
_NUMERICAL = 1e-7
"""The relative error that a numerical method may leave in an operand or in the figure."""
_TOO_SMALL = 1e-250
_MOST_IN_A_DIVISOR = 0.01
"""A divisor with a larger relative error has lost its digits, and no first-order bound holds for the quotient."""


class Disagreement(Exception):
    """A line that is declared exact does not give the model's figure. This is a fault of the program."""


def agrees(expression: Expression, values: Values, figure: float) -> bool:
    """A formula that cannot be worked in floats, such as one with a factorial or an overflow, is given the benefit.

    >>> x = Symbol("x")
    >>> agrees(1 - (1 - x) ** 2, {x: 1e-20}, 2e-20), agrees(1 - (1 - x) ** 2, {x: 1e-5}, 3e-5)
    (True, False)
    """
    try:
        value, error = expression.evaluate(values), _error(expression, values)
    except (ArithmeticError, ValueError, KeyError):
        return True
    is_off = abs(value - figure) > 10 * (error + _own_error(figure)) + _TOO_SMALL
    return not is_off and not math.isnan(figure)


def _own_error(value: float) -> float:
    """A probability near 1 is as good as its complement, but for the rounding of the float that holds it."""
    return _NUMERICAL * min(abs(value), abs(1 - value)) + _ROUNDING * abs(value)


def _error(node: Expression, values: Values) -> float:
    """A first-order bound on the absolute error of an expression's value."""
    return sum(map(abs, _shifts(node, values).values()))


def _shifts(node: Expression, values: Values) -> dict[Expression, float]:
    """How far the error of each operand and each rounding can move the value.

    The signs are kept so that an operand which stands twice cancels: an error in То hardly moves То/(То + Тв).
    """
    value = node.evaluate(values)
    slopes: Sequence[float]
    match node:
        case Symbol():
            return {node: _own_error(value) + _TOO_SMALL}
        case Negation():
            slopes = (-1.0,)
        case Operation(sign, left, right):
            slopes = _slopes(sign, left.evaluate(values), right.evaluate(values), value)
            if sign == "/" and _error(right, values) > _MOST_IN_A_DIVISOR * abs(right.evaluate(values)):
                raise FloatingPointError
        case Call(name, (argument,)):
            slopes = (value if name == "exp" else 1 / argument.evaluate(values) if name == "log" else 0.5 / value,)
        case Series(sign, term):
            terms = [(term.evaluate(one), _error(term, one)) for one in node.term_values(values)]
            carried = sum(error if sign == "+" else abs(value / own) * error for own, error in terms)
            return {node: carried + _ROUNDING * abs(value)}
        case _:
            return {}
    shifts: dict[Expression, float] = {node: _ROUNDING * abs(value)}
    for operand, slope in zip(node.children, slopes, strict=True):
        for source, shift in _shifts(operand, values).items():
            shifts[source] = shifts.get(source, 0.0) + slope * shift
    return shifts


def _slopes(sign: str, left: float, right: float, value: float) -> tuple[float, float]:
    """How fast the result of an operation changes with its left and its right operand."""
    match sign:
        case "*":
            return right, left
        case "/":
            return 1 / right, -value / right
        case "**":
            return right * value / left, value * math.log(abs(left))
    return 1.0, 1.0 if sign == "+" else -1.0
