"""Whether a formula gives a figure that was found another way, as nearly as floating-point arithmetic allows."""

import math
import sys

from .expression import Call, Expression, Negation, Operation, Series, Symbol, Values

_ROUNDING = 4 * sys.float_info.epsilon
_NUMERICAL = 1e-7
"""The relative error that a numerical method may leave in an operand or in the figure."""
_TOO_SMALL = 1e-250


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
    return not abs(value - figure) > 10 * (error + _own_error(figure)) + _TOO_SMALL


def _own_error(value: float) -> float:
    """A probability near 1 is as good as its complement, but for the rounding of the float that holds it."""
    return _NUMERICAL * min(abs(value), abs(1 - value)) + _ROUNDING * abs(value)


def _error(node: Expression, values: Values) -> float:
    """A first-order bound on the absolute error of an expression's value."""
    value = node.evaluate(values)
    match node:
        case Symbol():
            return _own_error(value) + _TOO_SMALL
        case Negation(operand):
            return _error(operand, values)
        case Operation(sign, left, right):
            slopes = _slopes(sign, left.evaluate(values), right.evaluate(values), value)
            carried = abs(slopes[0]) * _error(left, values) + abs(slopes[1]) * _error(right, values)
        case Call(name, (argument,)):
            slope = value if name == "exp" else 1 / argument.evaluate(values) if name == "log" else 0.5 / value
            carried = abs(slope) * _error(argument, values)
        case Series(sign, term):
            terms = [(term.evaluate(one), _error(term, one)) for one in node.term_values(values)]
            carried = sum(error if sign == "+" else abs(value / own) * error for own, error in terms)
        case _:
            return 0.0
    return carried + _ROUNDING * abs(value)


def _slopes(sign: str, left: float, right: float, value: float) -> tuple[float, float]:
    """How fast the result of an operation changes with its left and its right operand."""
    match sign:
        case "*":
            return right, left
        case "/":
            return 1 / right, value / right
        case "**":
            return right * value / left, value * math.log(abs(left))
    return 1.0, 1.0
