"""Numerical methods for a Markov chain. They only add and multiply, so a chance of 10⁻²⁰ keeps all its digits."""

import math

import numpy as np
from scipy import sparse

NEGLIGIBLE = 1e-140
"""Smaller chances are dropped, because their products are subnormal numbers, on which arithmetic is slow."""


class Powers:
    """A matrix of transition chances, applied any number of times through its repeated squares."""

    def __init__(self, matrix):
        self._squares = [matrix]

    def square(self, order):
        """The matrix to the power 2**order."""
        while len(self._squares) <= order:
            matrix = self._squares[-1] @ self._squares[-1]
            matrix[matrix < NEGLIGIBLE] = 0
            self._squares.append(matrix / matrix.sum(axis=1, keepdims=True))
        return self._squares[order]

    def applied(self, chances, times):
        for order in _binary_digits(times):
            chances = chances @ self.square(order)
        return chances


class Flow:
    """How the chances of the states change with time, given the rates between them.

    Time goes in steps of a sixteenth of an hour or less. Within a step, the chances change along a straight line.
    """

    def __init__(self, rates):
        exits = rates.sum(axis=1)
        self.step = 2.0 ** -max(4, math.ceil(math.log2(4 * exits.max() + 1)))
        # Uniformisation: a step holds a Poisson number of jumps, with mean 1/2, and most jumps stay in place.
        jump = sparse.csr_array(2 * self.step * rates + np.diag(1 - 2 * self.step * exits))
        weights = [math.exp(-0.5) * 0.5**count / math.factorial(count) for count in range(18)]
        power, matrix, self._hours_in_step = np.eye(len(rates)), 0, 0
        for count, weight in enumerate(weights):
            matrix += weight * power
            self._hours_in_step += 2 * self.step * sum(weights[count + 1 :]) * power
            power = jump @ power
        self._steps = Powers(matrix)

    def after(self, chances, hours):
        steps, rest = divmod(hours / self.step, 1)
        chances = self._steps.applied(chances, int(steps))
        return (1 - rest) * chances + rest * self._steps.applied(chances, 1) if rest else chances

    def hours_spent(self, chances, hours):
        """The mean time spent in each state during these hours."""
        spent = 0
        for order in _binary_digits(round(hours / self.step)):
            visits = chances
            for lower in range(order):
                visits = visits + visits @ self._steps.square(lower)
            spent, chances = spent + visits, chances @ self._steps.square(order)
        return spent @ self._hours_in_step


def stationary(matrix):
    """The long-run chances, from rates or from transition chances, by the method of Grassmann, Taksar and Heyman.

    Every state must lead to the first one.
    """
    matrix = matrix.copy()
    for last in range(len(matrix) - 1, 0, -1):
        matrix[:last, last] /= matrix[last, :last].sum()
        matrix[:last, :last] += np.outer(matrix[:last, last], matrix[last, :last])
    chances = np.ones(len(matrix))
    for state in range(1, len(matrix)):
        chances[state] = chances[:state] @ matrix[:state, state]
    return chances / chances.sum()


def _binary_digits(number):
    return [order for order in range(number.bit_length()) if number >> order & 1]
