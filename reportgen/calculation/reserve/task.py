"""The probability of finishing a task in time, by the two-stage method.

A paper whose title we lack gives the setting, the failure criterion and the first stage. So the report cites
nothing and states the model itself, and every formula here counts as derived.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ...formula import (
    EXACT,
    Formula,
    Kind,
    Operand,
    Step,
    Symbol,
    Working,
    call,
    exp,
    ln,
    natural_unit,
    series,
    sqrt,
    total,
)
from ...formula.grid import least_on_grid
from ...formula.numbers import spell
from ...workbook.problems import Code
from ...workbook.schema import FailureType, Law, Task
from ..notes import Notes
from .bounds import Bounds, bounds_of
from .laws import excess, survival
from .lost_time import TOLERANCE, Chance, LostTime, exponential_repairs_within
from .symbols import H, e_w, lam_o, lam_u, lam_w, p_w, q_w, t_d, t_r, t_z

F_w = Symbol("F_w", "функция распределения времени восстановления после отказа w-го типа")
t_v = Symbol("t_вw", "среднее время восстановления после отказа w-го типа", Kind.TIME)
v = Symbol("v_w", "коэффициент вариации времени восстановления")
sigma = Symbol("σ_w", "среднее квадратическое отклонение логарифма времени восстановления")
Phi = Symbol("Φ", "функция стандартного нормального распределения")
Gamma = Symbol("Γ", "регуляризованная верхняя неполная гамма-функция")
eps = Symbol("ε", "относительное время простоев в пределах пополняемого резерва")
T_u = Symbol("T_у", "средняя наработка до устойчивого отказа", Kind.TIME)
P = Symbol("P_з", "вероятность выполнения задания", Kind.PROBABILITY)
P_below_one = Symbol(P.name, P.meaning, Kind.AVAILABILITY)
Theta = Symbol("Θ", "суммарная потеря времени за задание", Kind.TIME)
aux = Symbol("λ_вс", "вспомогательная интенсивность", Kind.RATE)
T_mean = Symbol("T_вз", "средняя продолжительность задания с учетом потерь времени", Kind.TIME)
omega = Symbol("ω", "переменная преобразования Лапласа")
phi = Symbol("φ", "преобразование Лапласа закона потери времени")
A = Symbol("A", "функция от ω, учитывающая перерывы в работе")
B = Symbol("B", "функция от ω, учитывающая повторения работы")
g_w = Symbol("g_w", "преобразование Лапласа закона времени восстановления сверх пополняемого резерва при устойчивом "
             "отказе w-го типа")  # fmt: skip
x = Symbol("x")

ANY_SHARE = Formula(q_w, 1 - call(F_w, t_d), derived=True)
STABLE_SHARE = {
    Law.CONSTANT: ANY_SHARE,
    Law.EXPONENTIAL: Formula(q_w, exp(-(t_d / t_v)), derived=True),
    Law.LOGNORMAL: Formula(q_w, call(Phi, ln(t_v / t_d) / sigma - sigma / 2), derived=True),
    Law.GAMMA: Formula(q_w, call(Gamma, 1 / v**2, t_d / (v**2 * t_v)), derived=True),
}
LOG_SPREAD = Formula(sigma, sqrt(ln(1 + v**2)))
STABLE_RATE = Formula(lam_u, total(lam_w * q_w, "w", H), derived=True)
DESTROYING_RATE = Formula(lam_o, total(lam_w * q_w * (1 - p_w), "w", H), derived=True)
SHORT_STOPS = Formula(eps, total(lam_w * (t_v - e_w), "w", H), derived=True)
MTBF = Formula(T_u, (1 + eps) / lam_u, derived=True)
NO_RESERVE = Formula(P_below_one, exp(-(lam_u * t_z)), derived=True)
CERTAIN = Formula(P, exp(-(lam_u * t_z)), derived=True)
WORK_KEPT = Formula(
    P_below_one,
    exp(-(lam_u * t_z)) * (1 + series((lam_u * t_z) ** x / call("!", x) * (1 - call(Gamma, x, t_r / t_v)), "x", 1)),
    derived=True,
)
AUXILIARY = Formula(aux, lam_u + 1 / t_v)
WORK_LOST = Formula(
    P_below_one, exp(-(lam_u * t_z)) * (1 + lam_u / (aux * t_v) * (t_r - (1 - exp(-(aux * t_r))) / aux)), derived=True
)
ANY_LAWS = Formula(P_below_one, call("P≤", Theta, t_r), derived=True)
TRANSFORM = (
    Formula(phi, exp(-(A * t_z)) / (1 - B * (1 - exp(-((A + omega) * t_z))) / (A + omega)), derived=True),
    Formula(A, lam_u - total(lam_w * q_w * p_w * g_w, "w", H), derived=True),
    Formula(B, total(lam_w * q_w * (1 - p_w) * g_w, "w", H), derived=True),
)
"""Printed, and inverted by `lost_time`."""
DURATION = Formula(T_mean, (exp(lam_o * t_z) - 1) / lam_o * (1 + total(lam_w * e_w, "w", H)), derived=True)
DURATION_IF_KEPT = Formula(T_mean, t_z * (1 + total(lam_w * e_w, "w", H)), derived=True)

MOST_SHORT_STOPS = 0.1
HOPELESS = 1e-9
MOST_FAILURES = 1e8
LONGEST_RESERVE = 1e9
_LARGEST_EXPONENT = 600


@dataclass(frozen=True)
class Stability:
    """Stage 1 for one failure type."""

    row: FailureType
    log_spread: Step | None
    share: Step
    uncovered: float


@dataclass(frozen=True)
class TaskResult:
    row: Task
    lost_time: LostTime
    kinds: tuple[Stability, ...]
    stable_rate: Step
    short_stops: Step
    mtbf: Step | None
    """None without stable failures."""
    auxiliary: Step | None
    success: Step
    chance: Chance
    bounds: Bounds | None
    """None when `success` checks on a calculator, or is hopeless."""
    destroying_rate: Step | None
    mean_duration: Step | None
    """None when it is beyond any float."""

    @property
    def low(self) -> float:
        """What a verdict rests on: the probability less the error of its method."""
        return max(self.chance.value - self.chance.error_bound, 0.0)

    @property
    def high(self) -> float:
        return min(self.chance.value + self.chance.error_bound, 1.0)

    @property
    def sums(self) -> list[Step | None]:
        """The steps that sum over the failure types."""
        bounds = [*self.bounds.moments, self.bounds.lower, self.bounds.upper] if self.bounds else []
        short_stops = self.short_stops if self.row.allowance else None
        return [self.stable_rate, self.destroying_rate, *bounds, self.mean_duration, short_stops]

    @property
    def worked_steps(self) -> list[Step | None]:
        shares = [kind.share for kind in self.kinds] if self.row.allowance else []
        return [*shares, self.success, *self.sums]

    @property
    def is_hopeless(self) -> bool:
        """The lattice cannot tell so small a probability from zero, so no digits of it are printed."""
        return bool(self.chance.points) and self.chance.value + self.chance.error < HOPELESS

    @property
    def resolved_success(self) -> Step | None:
        return None if self.is_hopeless else self.success


def run_task(task: Task, kinds: Sequence[FailureType], notes: Notes) -> TaskResult:
    _note_assumptions(task, kinds, notes)
    work, labels = Working(task.name), [kind.name for kind in kinds]
    each = tuple(_stability(kind, task, work.about(kind.name)) for kind in kinds)
    operands: dict[Symbol, Operand] = {
        t_z: task.duration, t_r: task.reserve, lam_w: [kind.failure_rate for kind in kinds],
        t_v: [kind.mttr for kind in kinds], p_w: [kind.keeping_share for kind in kinds],
        q_w: [one.share for one in each], e_w: [one.uncovered for one in each],
    }  # fmt: skip
    rate, destroying, short_stops = (
        work.apply(formula, operands, labels=labels) for formula in (STABLE_RATE, DESTROYING_RATE, SHORT_STOPS)
    )
    operands |= {lam_u: rate, lam_o: destroying, eps: short_stops}
    mtbf = work.apply(MTBF, operands) if rate.value > math.exp(-_LARGEST_EXPONENT) else None
    if short_stops.value > MOST_SHORT_STOPS:
        message = (
            f"Короткие простои занимают {spell(100 * short_stops.value)} % времени работы. Если задание в это "
            "время продолжает выполняться, найденная вероятность занижена."
        )
        notes.warn(Code.MODEL_LIMIT, task.at("allowance"), message)

    lost_time = LostTime(kinds, task.duration, task.allowance)
    is_tractable = rate.value * task.duration <= MOST_FAILURES
    if is_tractable:
        auxiliary, success, chance = _success(lost_time, rate, task.reserve, work)
    if not is_tractable or chance.error > TOLERANCE:
        message = (
            "Вероятность не удается найти с погрешностью 10⁻⁴: за задание происходит слишком много отказов. "
            "Проверьте интенсивности и единицы или разделите задание на части."
        )
        notes.error(Code.MODEL_LIMIT, task.at("duration"), message)
        raise notes.refusal()

    is_checked = success.formula in (ANY_LAWS, WORK_KEPT) and chance.value + chance.error >= HOPELESS
    bounds = bounds_of(task, kinds, operands, work) if is_checked else None
    duration = None
    if destroying.value * task.duration < 1e-15:
        duration = work.apply(DURATION_IF_KEPT, operands, labels=labels)
    elif destroying.value * task.duration < _LARGEST_EXPONENT:
        duration = work.apply(DURATION, operands, labels=labels)
    return TaskResult(
        task, lost_time, each, rate, short_stops, mtbf, auxiliary, success, chance, bounds,
        destroying if destroying.value else None, duration,
    )  # fmt: skip


def least_reserve(task: TaskResult, probability: float) -> float | None:
    """The least tр of three digits that gives the probability; None when none does."""
    if task.lost_time.none_at_all >= probability:
        return 0.0
    if probability >= 1:
        return None

    def suffices(reserve: float) -> bool:
        chance = _success(task.lost_time, task.stable_rate, reserve, Working(""))[2]
        return chance.value - chance.error_bound >= probability

    return least_on_grid(suffices, start=task.row.reserve or task.kinds[0].row.mttr, most=LONGEST_RESERVE)


def _stability(kind: FailureType, task: Task, work: Working) -> Stability:
    work = Working(work.subject, natural_unit([kind.mttr, task.allowance]))
    spread = work.apply(LOG_SPREAD, {v: kind.variation or 0.0}) if kind.law is Law.LOGNORMAL else None
    operands = {t_d: task.allowance, t_v: kind.mttr, v: kind.variation or 0.0, sigma: spread or 0.0}
    share = work.derive(STABLE_SHARE[kind.law], operands, float(survival(kind, task.allowance)), EXACT)
    return Stability(kind, spread, share, float(excess(kind, task.allowance)))


def _success(lost_time: LostTime, rate: Step, reserve: float, work: Working) -> tuple[Step | None, Step, Chance]:
    """A closed form where one applies, the lattice otherwise."""
    stable = [kind for kind, _ in lost_time.stable]
    shapes = {(kind.law, kind.mttr, kind.keeping_share) for kind in stable}
    operands: dict[Symbol, Operand] = {lam_u: rate, t_z: lost_time.duration, t_r: reserve}
    auxiliary = step = None
    if not stable or not reserve:
        step = work.apply(NO_RESERVE if stable else CERTAIN, operands)
    elif len(shapes) == 1 and stable[0].law is Law.EXPONENTIAL:
        kind = stable[0]
        operands[t_v] = kind.mttr
        if kind.keeping_share == 1:
            within = exponential_repairs_within(rate.value * lost_time.duration, reserve / kind.mttr)
            step = work.derive(WORK_KEPT, operands, within, EXACT)
        elif kind.keeping_share == 0 and reserve <= lost_time.duration:
            auxiliary = work.apply(AUXILIARY, operands)
            step = work.apply(WORK_LOST, {**operands, aux: auxiliary})
    if step:
        return auxiliary, step, Chance(step.value)
    chance = lost_time.within(reserve)
    return None, work.state(ANY_LAWS, chance.value), chance


def _note_assumptions(task: Task, kinds: Sequence[FailureType], notes: Notes) -> None:
    notes.assume("constant-rates")
    notes.assume("watched-task")
    notes.unless_given(task, "allowance")
    notes.unless_given(task, "reserve")
    for kind in kinds:
        notes.unless_given(kind, "law", "exponential-repair" if task.allowance or task.reserve else "", kind.name)
        notes.unless_given(kind, "keeping_share", "work-kept", kind.name)
