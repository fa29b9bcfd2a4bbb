"""The law of the time U that stable failures take from a task, from its transform. All of it is derived.

    E e^(−sU) = e^(−A·tз) / (1 − B·(1 − e^(−(A + s)·tз))/(A + s))

Every lost time is shared between the two nearest points of a lattice so that its mean is kept, which makes
the error fall as the square of the step. A damped FFT inverts the transform. Losses that are sums of constant
repairs are single points with a weight of their own; they are counted exactly, since a lattice would smear
one that lies on the reserve.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ...special_functions import gammainc, gammaincc, gammaln
from ...workbook.schema import FailureType, Law
from .laws import Floats, excess, survival

Complexes = NDArray[np.complex128]

TOLERANCE = 1e-4
ROUNDING_ERROR = 1e-12
_PADDING = 8
_DAMPING = 1e-14
"""Of the transform over its whole length, which bounds what wraps around."""
_FIRST_POINTS, _EASY_POINTS, _MOST_POINTS = 2**8, 2**13, 2**18
_MOST_SUMS = 1_000_000


@dataclass(frozen=True)
class Chance:
    """A probability of success; `points` is the size of the lattice, 0 for a closed form."""

    value: float
    error: float = 0.0
    points: int = 0

    @property
    def error_bound(self) -> float:
        """What the report claims: a power of ten well above `error`, which is only an estimate."""
        if not self.points:
            return 0.0
        generous = max(3 * self.error, min(1e-6, 1e-4 * min(self.value, 1 - self.value)))
        return min(float(f"1e{math.ceil(math.log10(generous))}"), TOLERANCE)


@dataclass(frozen=True)
class LostTime:
    kinds: Sequence[FailureType]
    duration: float
    allowance: float

    @cached_property
    def stable_rates(self) -> list[float]:
        return [kind.failure_rate * float(survival(kind, self.allowance)) for kind in self.kinds]

    @cached_property
    def stable(self) -> list[tuple[FailureType, float]]:
        """The failure types that can outlast the allowance, with the rate at which they do."""
        return [(kind, rate) for kind, rate in zip(self.kinds, self.stable_rates, strict=True) if rate > 0]

    @property
    def none_at_all(self) -> float:
        return math.exp(-sum(self.stable_rates) * self.duration)

    def within(self, reserve: float) -> Chance:
        """P(U ≤ reserve) on lattices of halving step, until three in a row agree."""
        if not reserve or not self.stable:
            return Chance(self.none_at_all)
        exact = self._constant_sums(reserve)
        found: list[float] = []
        points = _FIRST_POINTS
        while True:
            beyond = float(self._tail(reserve / (points - 0.5), points, smooth_only=exact is not None)[-1])
            found.append(min(max(1 - beyond - (exact or 0.0), self.none_at_all), 1.0))
            if len(found) > 2:
                value = found[-1]
                error = max(abs(value - found[-2]), abs(found[-2] - found[-3]) / 2)
                is_fine = error <= min(2e-6, 2e-4 * min(value, 1 - value)) + ROUNDING_ERROR / 100
                is_enough = error <= min(TOLERANCE / 5, 0.005 * (1 - value)) + ROUNDING_ERROR / 100
                if is_fine or (is_enough and points >= _EASY_POINTS) or points >= _MOST_POINTS:
                    return Chance(value, max(error, ROUNDING_ERROR), points)
            points *= 2

    def curve(self, longest: float, points: int = 1024) -> tuple[Floats, Floats]:
        """Reserves from 0 to `longest` and P(U ≤ reserve), good enough to draw."""
        step = longest / (points - 0.5)
        chances = np.clip(1 - self._tail(step, points, smooth_only=False), self.none_at_all, 1.0)
        return np.append(0.0, (np.arange(points) + 0.5) * step), np.append(self.none_at_all, chances)

    def _tail(self, step: float, points: int, smooth_only: bool) -> Floats:
        """P(U > (k + ½)·step) for each k; with `smooth_only`, less the sums of constant repairs."""
        size = _PADDING * points
        log_damping = math.log(_DAMPING) / size
        log_z = np.asarray(log_damping - 2j * np.pi * np.arange(size // 2 + 1) / size, np.complex128)
        one_less_z = -np.expm1(log_z)
        damping = np.exp(log_damping * np.arange(points))

        a, b, constant_a = (np.zeros_like(log_z) for _ in range(3))
        for kind, rate in self.stable:
            edges = self.allowance + step * np.arange(points + 1)
            ends = kind.failure_rate * survival(kind, edges)
            longer = np.clip(-kind.failure_rate * np.diff(excess(kind, edges)) / step, ends[1:], ends[:-1])
            missing = one_less_z * np.fft.rfft(longer * damping, size)  # Λᵢ·(1 − gᵢ)
            a += kind.keeping_share * missing + (1 - kind.keeping_share) * rate
            b += (1 - kind.keeping_share) * (rate - missing)
            if kind.law is Law.CONSTANT:
                constant_a += kind.keeping_share * missing

        short = -np.expm1(-a * self.duration)  # 1 − E e^(−sU)
        if any(kind.keeping_share < 1 for kind, _ in self.stable):
            restart = b * _lost_work(a, log_z, step, self.duration)
            short = (short - restart) / (1 - restart)
        if smooth_only:
            short += self._only_constant * np.expm1(-constant_a * self.duration)
        return np.asarray(np.fft.irfft(short / one_less_z, size)[:points] / damping)

    @cached_property
    def _only_constant(self) -> float:
        """The chance that nothing happens but constant repairs that keep the work."""
        other = sum(rate * (1 - kind.keeping_share * (kind.law is Law.CONSTANT)) for kind, rate in self.stable)
        return math.exp(-other * self.duration)

    def _constant_sums(self, reserve: float) -> float | None:
        """The chance that such repairs alone exceed the reserve; None if their sums are too many to matter singly."""
        means: dict[float, float] = {}
        for kind, rate in self.stable:
            if kind.law is Law.CONSTANT and kind.keeping_share:
                loss = kind.mttr - self.allowance
                means[loss] = means.get(loss, 0.0) + rate * kind.keeping_share * self.duration
        chances: Floats = np.ones(1)
        left, beyond = np.array([reserve * (1 + 1e-10)]), 0.0
        for number, loss in enumerate(sorted(means, key=means.__getitem__), 1):
            beyond += float(chances @ gammainc(np.floor(left / loss) + 1, means[loss]))
            if number < len(means):
                counts, weights = _poisson(means[loss])
                if len(left) * len(counts) > _MOST_SUMS:
                    return None
                left, chances = np.subtract.outer(left, counts * loss), np.outer(chances, weights)
                kept = (left >= 0) & (chances > 1e-22)
                _, first, same = np.unique(np.round(left[kept] / reserve, 12), return_index=True, return_inverse=True)
                left, chances = left[kept][first], np.bincount(same, chances[kept]).astype(float)
        return self._only_constant * beyond


def exponential_repairs_within(failures: float, repairs: float) -> float:
    """P(U ≤ tр) for exponential repairs that keep the work: `failures` is Λ·tз and `repairs` is tр/tв.

    >>> round(exponential_repairs_within(1.0, 3.0), 6)
    0.906137
    """
    counts, weights = _poisson(failures)
    counts, weights = counts[counts > 0], weights[counts > 0]
    beyond = float(weights @ gammaincc(counts, repairs))
    return 1 - beyond if beyond < 0.5 else math.exp(-failures) + float(weights @ gammainc(counts, repairs))


def _poisson(mean: float) -> tuple[Floats, Floats]:
    """The counts that have any chance, and their chances."""
    spread = 10 * math.sqrt(mean) + 25
    counts = np.arange(max(0, math.floor(mean - spread)), mean + spread, dtype=float)
    weights = np.exp(counts * math.log(mean) - mean - gammaln(counts + 1))
    return counts, weights / weights.sum()


def _lost_work(a: Complexes, log_z: Complexes, step: float, duration: float) -> Complexes:
    """∫ e^(−(A + s)·x) dx over the task, with the lost work x shared between lattice points."""

    def cell(length: float) -> Complexes:
        y = a * length
        is_small = np.abs(y) < 1e-4
        safe = np.where(is_small, 1.0, y)
        mean = np.where(is_small, 1 - y / 2 + y * y / 6 - y**3 / 24, -np.expm1(-safe) / safe)
        moment = np.where(is_small, 0.5 - y / 3 + y * y / 8, (mean - np.exp(-safe)) / safe)
        return np.asarray(length * (mean + np.expm1(log_z) * moment * length / step))

    cells, rest = divmod(duration, step)
    decay = a * step - log_z
    return np.asarray(np.expm1(-cells * decay) / np.expm1(-decay) * cell(step) + np.exp(-cells * decay) * cell(rest))
