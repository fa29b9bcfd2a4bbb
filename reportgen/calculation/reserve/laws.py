"""The laws of a repair's length, each as the functions that the model needs."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...special_functions import gammaincc, ndtr
from ...workbook.schema import FailureType, Law

Floats = NDArray[np.float64]


def survival(kind: FailureType, times: ArrayLike) -> Floats:
    """P(X > t). A constant repair that just equals t is within it."""
    return _tails(kind, np.asarray(times, float))[0]


def excess(kind: FailureType, times: ArrayLike) -> Floats:
    """E(X − t)⁺."""
    t = np.asarray(times, float)
    chance, mean_share = _tails(kind, t)
    return np.asarray(np.maximum(kind.mttr * mean_share - t * chance, 0.0))


def excess_square(kind: FailureType, time: float) -> float:
    """E((X − t)⁺)²."""
    ratio, variance = time / kind.mttr, (kind.variation or 1.0) ** 2
    chance, mean_share = map(float, _tails(kind, np.asarray(time, float)))
    match kind.law:
        case Law.EXPONENTIAL:
            return 2 * kind.mttr**2 * chance
        case Law.CONSTANT:
            return (kind.mttr - time) ** 2 * chance
        case Law.GAMMA:
            square_share = gammaincc(1 / variance + 2, ratio / variance)
        case Law.LOGNORMAL:
            sigma = math.sqrt(math.log1p(variance))
            square_share = ndtr(1.5 * sigma - math.log(ratio) / sigma) if ratio else 1.0
    return kind.mttr**2 * max(float((1 + variance) * square_share - 2 * ratio * mean_share + ratio**2 * chance), 0.0)


def _tails(kind: FailureType, t: Floats) -> tuple[Floats, Floats]:
    """P(X > t), and the share of the mean that such repairs make up."""
    ratio, variance = t / kind.mttr, (kind.variation or 1.0) ** 2
    match kind.law:
        case Law.EXPONENTIAL:
            return np.exp(-ratio), (1 + ratio) * np.exp(-ratio)
        case Law.GAMMA:
            return gammaincc(1 / variance, ratio / variance), gammaincc(1 / variance + 1, ratio / variance)
        case Law.LOGNORMAL:
            sigma = math.sqrt(math.log1p(variance))
            with np.errstate(divide="ignore"):
                score = np.log(ratio) / sigma
            return ndtr(-score - sigma / 2), ndtr(-score + sigma / 2)
        case Law.CONSTANT:
            longer = (ratio < 1 - 1e-12).astype(float)
            return longer, longer
