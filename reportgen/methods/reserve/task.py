"""The probability of finishing a task in time, by the two-stage method.

The source gives the setting, the failure criterion and Λᵢ = λᵢqᵢ. Every other formula is derived.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ...formula import Formula, Kind, Step, Symbol, Working, call, exp, ln, natural_unit, sqrt, total
from ...formula.grid import least_on_grid
from ...formula.numbers import spell
from ...workbook.problems import Code
from ...workbook.schema import FailureType, Law, Task
from ..notes import Notes
from ..sources import TWO_STAGE
from .laws import excess, survival
from .lost_time import TOLERANCE, Chance, LostTime, exponential_repairs_within

t_z = Symbol("t_з", "длительность задания", Kind.TIME)
t_d = Symbol("t_д", "пополняемый резерв времени", Kind.TIME)
t_r = Symbol("t_р", "непополняемый резерв времени", Kind.TIME)
H = Symbol("H", "число типов отказов", Kind.COUNT)
lam_i = Symbol("λ_i", "интенсивность отказов i-го типа", Kind.RATE)
F_i = Symbol("F_i", "функция распределения времени восстановления после отказа i-го типа")
q_i = Symbol("q_i", "вероятность того, что отказ станет устойчивым", Kind.PROBABILITY)
p_i = Symbol("p_i", "доля необесценивающих отказов i-го типа", Kind.PROBABILITY)
u_i = Symbol(
    "u_i", "математическое ожидание меньшей из двух величин: времени восстановления и пополняемого резерва", Kind.TIME
)
e_i = Symbol("e_i", "математическое ожидание превышения времени восстановления над пополняемым резервом", Kind.TIME)
t_v = Symbol("t_в", "среднее время восстановления после отказа", Kind.TIME)
Lam_i = Symbol("Λ_i", "интенсивность устойчивых отказов данного типа", Kind.RATE)
Lam = Symbol("Λ", "интенсивность устойчивых отказов", Kind.RATE)
Lam_o = Symbol("Λ_о", "интенсивность обесценивающих устойчивых отказов", Kind.RATE)
eps = Symbol("ε", "относительное время коротких простоев, которое служит мерой отличия потока от пуассоновского")
T_u = Symbol("T_у", "средняя наработка до устойчивого отказа", Kind.TIME)
P = Symbol("P", "вероятность выполнения задания", Kind.PROBABILITY)
P_any = Symbol("P", "вероятность выполнения задания", Kind.AVAILABILITY)
U = Symbol("U", "суммарное потерянное время", Kind.TIME)
Q = Symbol("Q", "вероятность того, что нецентральная величина хи-квадрат превысит первый аргумент (второй "
           "аргумент — число степеней свободы, третий — параметр нецентральности)")  # fmt: skip
nu = Symbol("ν", "вспомогательная интенсивность", Kind.RATE)
T_mean = Symbol("T_ср", "средняя продолжительность выполнения задания без коротких простоев", Kind.TIME)
v = Symbol("v", "коэффициент вариации времени восстановления")
sigma = Symbol("σ", "среднее квадратическое отклонение логарифма времени восстановления")
Phi = Symbol("Φ", "функция стандартного нормального распределения")
Gamma = Symbol("Γ", "регуляризованная верхняя неполная гамма-функция")
s = Symbol("s", "переменная преобразования Лапласа")
phi = Symbol("φ", "преобразование Лапласа закона потерянного времени")
A = Symbol("A", "функция от s, учитывающая прерывания работы")
B = Symbol("B", "функция от s, учитывающая повторения работы")
g_i = Symbol("g_i", "преобразование Лапласа закона потери времени при устойчивом отказе i-го типа")

STABLE_SHARE = Formula(q_i, 1 - call(F_i, t_d), TWO_STAGE)
STABLE_SHARE_EXPONENTIAL = Formula(q_i, exp(-(t_d / t_v)), derived=True)
LOG_SPREAD = Formula(sigma, sqrt(ln(1 + v**2)))
STABLE_SHARE_LOGNORMAL = Formula(q_i, call(Phi, ln(t_v / t_d) / sigma - sigma / 2), derived=True)
STABLE_SHARE_GAMMA = Formula(q_i, call(Gamma, 1 / v**2, t_d / (v**2 * t_v)), derived=True)
STABLE_RATE_OF_TYPE = Formula(Lam_i, lam_i * q_i, TWO_STAGE)
STABLE_RATE = Formula(Lam, total(Lam_i, "i", H))
DESTROYING_RATE = Formula(Lam_o, total(Lam_i * (1 - p_i), "i", H), derived=True)
SHORT_STOPS = Formula(eps, total(lam_i * u_i, "i", H), derived=True)
MTBF = Formula(T_u, (1 + eps) / Lam, derived=True)
NO_RESERVE = Formula(P_any, exp(-(Lam * t_z)), derived=True)
WORK_KEPT = Formula(P_any, call(Q, 2 * Lam * t_z, 2, 2 * t_r / t_v), derived=True)
AUXILIARY = Formula(nu, Lam + 1 / t_v)
WORK_LOST = Formula(
    P_any, exp(-(Lam * t_z)) * (1 + Lam / (nu * t_v) * (t_r - (1 - exp(-(nu * t_r))) / nu)), derived=True
)
ANY_LAWS = Formula(P_any, call("P≤", U, t_r), derived=True)
TRANSFORM = (
    Formula(phi, exp(-(A * t_z)) / (1 - B * (1 - exp(-((A + s) * t_z))) / (A + s)), derived=True),
    Formula(A, Lam - total(Lam_i * p_i * g_i, "i", H), derived=True),
    Formula(B, total(Lam_i * (1 - p_i) * g_i, "i", H), derived=True),
)
"""Printed, and inverted by `lost_time`."""
CERTAIN = Formula(P, exp(-(Lam * t_z)), derived=True)
DURATION = Formula(T_mean, (exp(Lam_o * t_z) - 1) / Lam_o * (1 + total(lam_i * e_i, "i", H)), derived=True)
DURATION_IF_KEPT = Formula(T_mean, t_z * (1 + total(lam_i * e_i, "i", H)), derived=True)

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
    rate: Step
    covered: float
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
    destroying_rate: Step | None
    mean_duration: Step | None
    """None when it is beyond any float."""

    @property
    def is_poisson(self) -> bool:
        return self.short_stops.value <= MOST_SHORT_STOPS

    @property
    def is_hopeless(self) -> bool:
        """The lattice cannot tell so small a probability from zero, so no digits of it are printed."""
        return bool(self.chance.points) and self.chance.value + self.chance.error < HOPELESS

    @property
    def resolved_success(self) -> Step | None:
        return None if self.is_hopeless else self.success


def run_task(task: Task, kinds: Sequence[FailureType], notes: Notes) -> TaskResult:
    _note_defaults(task, kinds, notes)
    work = Working(task.name, known={t_z: task.duration, t_d: task.allowance, t_r: task.reserve})
    each = tuple(_stability(kind, task, work.about(kind.name)) for kind in kinds)
    labels = [kind.name for kind in kinds]
    work.known |= {
        lam_i: [kind.failure_rate for kind in kinds], p_i: [kind.keeping_share for kind in kinds],
        Lam_i: [one.rate for one in each], u_i: [one.covered for one in each], e_i: [one.uncovered for one in each],
    }  # fmt: skip
    rate, short_stops = work.apply(STABLE_RATE, labels=labels), work.apply(SHORT_STOPS, labels=labels)
    mtbf = work.apply(MTBF) if rate.value > math.exp(-_LARGEST_EXPONENT) else None
    if short_stops.value > MOST_SHORT_STOPS:
        message = (
            f"Короткие простои занимают {spell(100 * short_stops.value)} % времени работы, поэтому поток "
            "устойчивых отказов заметно отличается от пуассоновского и результат приближенный."
        )
        notes.warn(Code.MODEL_LIMIT, task.at("allowance"), message)

    lost_time = LostTime(kinds, task.duration, task.allowance)
    is_tractable = rate.value * task.duration <= MOST_FAILURES
    if is_tractable:
        auxiliary, success, chance = _success(lost_time, task.reserve, work)
    if not is_tractable or chance.error > TOLERANCE:
        message = (
            "Вероятность не удается найти с погрешностью 10⁻⁴: за задание происходит слишком много отказов. "
            "Проверьте интенсивности и единицы или разделите задание на части."
        )
        notes.error(Code.MODEL_LIMIT, task.at("duration"), message)
        raise notes.refusal()

    destroying = work.apply(DESTROYING_RATE, labels=labels)
    duration = None
    if destroying.value * task.duration < 1e-15:
        duration = work.apply(DURATION_IF_KEPT, labels=labels)
    elif destroying.value * task.duration < _LARGEST_EXPONENT:
        duration = work.apply(DURATION, labels=labels)
    return TaskResult(
        task, lost_time, each, rate, short_stops, mtbf, auxiliary, success, chance,
        destroying if destroying.value else None, duration,
    )  # fmt: skip


def least_reserve(task: TaskResult, probability: float) -> float | None:
    """The least tр of three digits that gives the probability; None when none does."""
    if task.lost_time.none_at_all >= probability:
        return 0.0
    if probability >= 1:
        return None

    def suffices(reserve: float) -> bool:
        work = Working("", known={t_z: task.row.duration, t_r: reserve, Lam: task.stable_rate})
        return _success(task.lost_time, reserve, work)[1].value >= probability

    return least_on_grid(suffices, start=task.row.reserve or task.kinds[0].row.mttr, most=LONGEST_RESERVE)


def _stability(kind: FailureType, task: Task, work: Working) -> Stability:
    work.unit = natural_unit([kind.mttr, task.allowance])
    work.known |= {t_v: kind.mttr, v: kind.variation or 0.0}
    spread = work.apply(LOG_SPREAD) if kind.law is Law.LOGNORMAL else None
    formula = {
        Law.EXPONENTIAL: STABLE_SHARE_EXPONENTIAL,
        Law.LOGNORMAL: STABLE_SHARE_LOGNORMAL,
        Law.GAMMA: STABLE_SHARE_GAMMA,
        Law.CONSTANT: STABLE_SHARE,
    }[kind.law]
    share = work.apply(formula, stable=float(survival(kind, task.allowance)))
    uncovered = float(excess(kind, task.allowance))
    rate = work.apply(STABLE_RATE_OF_TYPE, {lam_i: kind.failure_rate})
    return Stability(kind, spread, share, rate, kind.mttr - uncovered, uncovered)


def _success(lost_time: LostTime, reserve: float, work: Working) -> tuple[Step | None, Step, Chance]:
    """A closed form where one applies, the lattice otherwise."""
    stable = [kind for kind, _ in lost_time.stable]
    shapes = {(kind.law, kind.mttr, kind.keeping_share) for kind in stable}
    auxiliary = step = None
    if not stable or not reserve:
        step = work.apply(NO_RESERVE if stable else CERTAIN)
    elif len(shapes) == 1 and stable[0].law is Law.EXPONENTIAL:
        kind = stable[0]
        work.known[t_v] = kind.mttr
        if kind.keeping_share == 1:
            failures = sum(lost_time.stable_rates) * lost_time.duration
            step = work.apply(WORK_KEPT, stable=exponential_repairs_within(failures, reserve / kind.mttr))
        elif kind.keeping_share == 0 and reserve <= lost_time.duration:
            auxiliary, step = work.apply(AUXILIARY), work.apply(WORK_LOST)
    if step:
        return auxiliary, step, Chance(step.value)
    chance = lost_time.within(reserve)
    return None, work.state(ANY_LAWS, chance.value), chance


def _note_defaults(task: Task, kinds: Sequence[FailureType], notes: Notes) -> None:
    notes.unless_given(task, "allowance", "пополняемый резерв времени принят равным нулю", task.name)
    notes.unless_given(task, "reserve", "непополняемый резерв времени принят равным нулю", task.name)
    for kind in kinds:
        notes.unless_given(kind, "law", "закон времени восстановления принят экспоненциальным", kind.name)
        notes.unless_given(kind, "keeping_share", "принято, что отказы не обесценивают работу", kind.name)
