"""Bounds on the probability of success that check on a calculator. All of them are derived.

The task passes each hour of its work for the first time just once, so the failures met on those first passes are
a Poisson flow over tз, whatever is repeated. They alone give the upper bounds; the lower ones count only runs
in which nothing is repeated.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...formula import Formula, Kind, Operand, Step, Symbol, Working, exp, sqrt, total
from ...workbook.schema import FailureType, Task
from .laws import excess_square, survival
from .symbols import H, e_w, lam_o, lam_u, lam_w, p_w, q_w, t_r, t_z

P_low = Symbol("P_з.н", "нижняя граница вероятности выполнения задания", Kind.AVAILABILITY)
P_high = Symbol("P_з.в", "верхняя граница вероятности выполнения задания", Kind.PROBABILITY)
q_fatal = Symbol("q′_w", "доля восстановлений w-го типа, более долгих, чем оба резерва вместе", Kind.PROBABILITY)
b_w = Symbol("b_w", "среднее квадратическое время восстановления сверх пополняемого резерва", Kind.TIME)
mu = Symbol("μ_Θ", "средняя потеря времени из-за необесценивающих отказов", Kind.TIME)
sigma = Symbol("σ_Θ", "среднее квадратическое отклонение потери времени из-за необесценивающих отказов", Kind.TIME)

MEAN_LOSS = Formula(mu, t_z * total(lam_w * p_w * e_w, "w", H), derived=True)
LOSS_SPREAD = Formula(sigma, sqrt(t_z * total(lam_w * p_w * b_w**2, "w", H)), derived=True)
ONE_FAILURE = Formula(
    P_low, exp(-(lam_u * t_z)) * (1 + t_z * total(lam_w * p_w * (q_w - q_fatal), "w", H)), derived=True
)
CANTELLI_LOW = Formula(P_low, exp(-(lam_o * t_z)) / (1 + (sigma / (t_r - mu)) ** 2), derived=True)
NO_LONG_REPAIR = Formula(P_high, exp(-(t_z * total(lam_w * q_fatal, "w", H))), derived=True)
NO_LATE_RESTART = Formula(
    P_high, exp(-(lam_o * (t_z - t_r)) - t_z * total(lam_w * p_w * q_fatal, "w", H)), derived=True
)
CANTELLI_HIGH = Formula(P_high, 1 / (1 + ((mu - t_r) / sigma) ** 2), derived=True)

_NEGLIGIBLE = 1e-12
"""A term this much smaller than its sum is written as zero."""
_REASONS = {
    ONE_FAILURE: "one-failure", CANTELLI_LOW: "cantelli-low", CANTELLI_HIGH: "cantelli-high",
    NO_LONG_REPAIR: "no-long-repair", NO_LATE_RESTART: "no-late-restart",
}  # fmt: skip


@dataclass(frozen=True)
class Bounds:
    """Cantelli's inequality takes two more steps, the `moments`, so it is used only where it halves the gap."""

    lower: Step
    upper: Step
    moments: tuple[Step, ...]
    fatal_shares: list[float]
    root_squares: list[float]

    @property
    def reasons(self) -> tuple[str, str]:
        return _REASONS[self.lower.formula], _REASONS[self.upper.formula]


def bounds_of(task: Task, kinds: Sequence[FailureType], stage_one: Mapping[Symbol, Operand], work: Working) -> Bounds:
    labels = [kind.name for kind in kinds]
    fatal = [float(survival(kind, task.allowance + task.reserve)) for kind in kinds]
    whole = sum(kind.failure_rate * share for kind, share in zip(kinds, fatal, strict=True))
    fatal = [
        share * (kind.failure_rate * share > _NEGLIGIBLE * whole) for kind, share in zip(kinds, fatal, strict=True)
    ]
    roots = [math.sqrt(excess_square(kind, task.allowance)) for kind in kinds]
    operands = {**stage_one, q_fatal: fatal, b_w: roots}

    def apply(formula: Formula) -> Step:
        return work.apply(formula, operands, labels=labels)

    lower = apply(ONE_FAILURE)
    upper = min(
        map(apply, [NO_LONG_REPAIR, NO_LATE_RESTART] if task.reserve < task.duration else [NO_LONG_REPAIR]), key=float
    )
    mean, spread = apply(MEAN_LOSS), apply(LOSS_SPREAD)
    operands |= {mu: mean, sigma: spread}
    low = apply(CANTELLI_LOW) if 0 < mean.value < task.reserve else lower
    high = apply(CANTELLI_HIGH) if mean.value > task.reserve else upper
    if high.value - low.value < (upper.value - lower.value) / 2:
        return Bounds(low, high, (mean, spread), fatal, roots)
    return Bounds(lower, upper, (), fatal, [])
