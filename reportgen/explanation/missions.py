"""The indicators of failure-free work, P(t), Тγ and the time to failure, as the report works them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum, auto
from functools import cache

from ..calculation.groups import d, lam_r, m_x
from ..calculation.indicators import keeps_reserve, performance_of
from ..calculation.model import Model, Subject
from ..formula import EXACT, Amount, Formula, Kind, Operand, Step, Symbol, Working, exp, ln, series, total
from ..model import Member
from .nodes import x
from .survival import P, Survival, survival_of, t
from .symbols import Lam, R, T_o, k_r, n_r
from .worked_blocks import stated

T_mean = Symbol("T_ср", "средняя наработка до отказа", Kind.TIME)
T_gamma = Symbol("T_γ", "гамма-процентная наработка до отказа", Kind.TIME)
gamma = Symbol("γ", "вероятность для гамма-процентной наработки", Kind.PROBABILITY)
P_random = Symbol("P′(t)_", "вероятность безотказной работы, начатой в произвольный момент", Kind.AVAILABILITY)
H_r = Symbol("H_r", "среднее число отказов r-го элемента схемы за время работы")
dH = Symbol("ΔH", "число отказов за этот промежуток сверх среднего за такое же время")
Lam_rest = Symbol("Λ_нр", "интенсивность отказов нерезервированных устройств", Kind.RATE)
v_x = Symbol("p′_x", "вероятность того, что первые x − 1 отказов придутся на группу", Kind.PROBABILITY)

RATE_OF_THE_REST = Formula(Lam_rest, total(n_r * lam_r, "r", R))
RATE_OF_SERIES = Formula(Lam, total(n_r * lam_r, "r", R))
BY_RATE = Formula(P, exp(-(Lam * t)))
MTTF_BY_RATE = Formula(T_mean, 1 / Lam)
EXPONENTIAL = {result: Formula(result, exp(-(t / T_o)), derived=True) for result in (P, P_random)}
BEFORE_A_REFILL = {result: Formula(result, exp(-(t / T_o + dH)), derived=True) for result in (P, P_random)}
FROM_A_SOUND_START = Formula(P, exp(-total(H_r, "r", R)), derived=True)
GAMMA_TIME = Formula(T_gamma, -(T_o * ln(gamma)), derived=True)
GAMMA_OF_SERIES = Formula(T_gamma, -(T_mean * ln(gamma)), derived=True)
GAMMA_BY_RATE = Formula(T_gamma, -(ln(gamma) / Lam), derived=True)
MTTF_OF_SERIES = Formula(T_mean, 1 / total(n_r * lam_r, "r", R))
MTTF_OF_LOADED = Formula(T_mean, series(1 / x, "x", k_r, n_r) / lam_r, derived=True)
MTTF_OF_UNLOADED = Formula(T_mean, (n_r - k_r + 1) / (k_r * lam_r), derived=True)
MTTF_OF_GROUP_IN_SERIES = Formula(T_mean, total(v_x / (m_x * lam_r + Lam_rest), "x", d), derived=True)

_MOST_WRITTEN_STATES = 6


class Method(StrEnum):
    EXPONENTIAL = auto()
    """Outages come at their long-run rate."""
    BEFORE_A_REFILL = auto()
    """The time of work ends at a refill or a check, when outages are most frequent."""
    SOUND_START = auto()
    """The time is so short that a reserve which starts sound does not reach its long-run state."""
    UNREPAIRED = auto()
    """Nothing is repaired during the time of work."""


@dataclass(frozen=True)
class WorkedMission:
    method: Method
    steps: tuple[Step, ...] = ()
    """Those that come before the answer's own: ΔH, and for Ког also P′(t)."""
    outages: tuple[tuple[str, Step], ...] = ()
    """From a sound start: H of each part in series, and with no name what the service means add."""
    survival: Survival | None = None
    """The work without repair that the figure comes from, or that confirms it."""


class FailureFree:
    """Works these indicators for one subject. `mtbf` and `rate` give its То and its Λ as the report works them."""

    def __init__(self, model: Model, subject: Subject, mtbf: Callable[[], Amount], rate: Callable[[], Amount]) -> None:
        self._model, self._subject, self._mtbf, self._work = model, subject, mtbf, Working(subject.name)
        self._is_redundant = subject.structure.is_redundant(subject.names)
        self._rate = None if model.book.is_repaired or self._is_redundant else rate

    def reliability(self, time: float, value: float) -> tuple[Step, WorkedMission]:
        if self._rate:
            step = self._work.derive(BY_RATE, {Lam: self._rate(), t: time}, value, EXACT)
            return step, WorkedMission(Method.EXPONENTIAL)
        if not keeps_reserve(self._model):
            survival = survival_of(self._model, self._subject, time)
            return survival.chance, WorkedMission(Method.UNREPAIRED, survival=survival)
        terms = performance_of(self._subject, self._model).mission.from_a_sound_start(time).terms
        if not terms:
            return self._at_the_long_run_rate(P, time, value)
        outages = tuple((name, stated(self._work, H_r, mean)) for name, mean in terms)
        labels = [name or "Сервисные средства" for name, _ in terms]
        step = self._work.derive(FROM_A_SOUND_START, {H_r: [each for _, each in outages]}, value, EXACT, labels)
        return step, WorkedMission(Method.SOUND_START, outages=outages)

    def from_a_random_moment(self, time: float, reliability: Operand) -> WorkedMission | None:
        """P′(t) as the last of the steps; None when it is P(t)."""
        lasts = performance_of(self._subject, self._model, time).reliability_from_a_random_moment
        assert lasts is not None and isinstance(reliability, Step)
        if abs(lasts.value - reliability.value) <= 1e-9 * min(lasts.value, 1 - lasts.value) + 2e-16 * lasts.value:
            return None
        if not keeps_reserve(self._model):
            return WorkedMission(Method.UNREPAIRED, (stated(self._work, P_random, lasts.value),))
        step, mission = self._at_the_long_run_rate(P_random, time, lasts.value)
        return WorkedMission(mission.method, (*mission.steps, step))

    def gamma_time(self, level: float, value: float, mttf: Callable[[], Amount]) -> tuple[Step, WorkedMission]:
        work, is_renewed = self._work, keeps_reserve(self._model)
        if is_renewed and (point := self._subject.solution.figures(self._subject.name).worst).cycle:
            step, reached = stated(work, T_gamma, value), math.exp(-point.rate * value - point.surplus_within(value))
            check, mission = self._at_the_long_run_rate(P, step, reached)
            return step, WorkedMission(Method.BEFORE_A_REFILL, (*mission.steps, check))
        if self._is_redundant and not is_renewed:
            step = stated(work, T_gamma, value)
            return step, WorkedMission(Method.UNREPAIRED, survival=survival_of(self._model, self._subject, step))
        if self._rate:
            step = work.derive(GAMMA_BY_RATE, {Lam: self._rate(), gamma: level}, value, EXACT)
            return step, WorkedMission(Method.EXPONENTIAL)
        formula, mean = (GAMMA_TIME, {T_o: self._mtbf()}) if is_renewed else (GAMMA_OF_SERIES, {T_mean: mttf()})
        return work.derive(formula, {**mean, gamma: level}, value, EXACT), WorkedMission(Method.EXPONENTIAL)

    def mttf(self, value: float) -> tuple[Step, WorkedMission | None]:
        """It is the area under P(t). Only a series with one group at most has a formula for that."""
        if self._rate:
            return self._work.derive(MTTF_BY_RATE, {Lam: self._rate()}, value, EXACT), None
        if not self._is_redundant:
            return self._of_series(MTTF_OF_SERIES, value), None
        structure, names = self._subject.structure, self._subject.names
        group, *others = [block for block in structure.under(names) if block.has_reserve]
        is_lone = not others and structure.multiplicities(names)[group.name] == 1
        if not is_lone or group.is_imperfect or not isinstance(group, Member) or group.depth > _MOST_WRITTEN_STATES:
            return stated(self._work, T_mean, value), None
        rate = self._model.element_behind(group.name).unit_rate or 0.0
        if rest := [member for member in structure.members_of(names) if member is not group]:
            return self._of_group_in_series(group, rate, rest, value)
        given: dict[Symbol, Operand] = {
            n_r: group.count, k_r: group.needed, lam_r: rate, x: list(range(group.needed, group.count + 1)),
        }  # fmt: skip
        return self._work.derive(MTTF_OF_LOADED if group.loaded else MTTF_OF_UNLOADED, given, value, EXACT), None

    def rate_of_series(self, value: float) -> Step:
        structure, names = self._subject.structure, self._subject.names
        only, *others = structure.members_of(names)
        if others or only.count * structure.multiplicities(names)[only.name] > 1:
            return self._of_series(RATE_OF_SERIES, value)
        rate = self._model.element_behind(only.name).unit_rate or 0.0
        own = rate.formula.result if isinstance(rate, Step) else lam_r
        return self._work.derive(_rate_of_one(own), {own: rate}, value, EXACT)

    def _at_the_long_run_rate(self, result: Symbol, time: Amount, value: float) -> tuple[Step, WorkedMission]:
        point = self._subject.solution.figures(self._subject.name).worst
        given: dict[Symbol, Operand] = {t: time, T_o: self._mtbf()}
        if not (surplus := point.surplus_within(float(time))):
            return self._work.derive(EXPONENTIAL[result], given, value, EXACT), WorkedMission(Method.EXPONENTIAL)
        given[dH] = step = stated(self._work, dH, surplus)
        return self._work.derive(BEFORE_A_REFILL[result], given, value, EXACT), WorkedMission(
            Method.BEFORE_A_REFILL, (step,)
        )

    def _of_group_in_series(
        self, group: Member, rate: Amount, rest: Sequence[Member], value: float
    ) -> tuple[Step, WorkedMission]:
        """The mean times between failures add up, each with the chance that the product lives to see it."""
        rest_rate = self._work.apply(RATE_OF_THE_REST, self._rates(rest), labels=[member.name for member in rest])
        exposed = [group.powered(failed) for failed in range(group.depth)]
        in_group = [count * group.rate / (count * group.rate + rest_rate.value) for count in exposed]
        reached = [math.prod(in_group[:failed]) for failed in range(group.depth)]
        given: dict[Symbol, Operand] = {v_x: reached, m_x: exposed, lam_r: rate, Lam_rest: rest_rate}
        step = self._work.derive(MTTF_OF_GROUP_IN_SERIES, given, value, EXACT)
        return step, WorkedMission(Method.UNREPAIRED, (rest_rate,))

    def _of_series(self, formula: Formula, value: float) -> Step:
        members = self._subject.structure.members_of(self._subject.names)
        return self._work.derive(formula, self._rates(members), value, EXACT, [member.name for member in members])

    def _rates(self, members: Sequence[Member]) -> dict[Symbol, Operand]:
        copies = self._subject.structure.multiplicities(self._subject.names)
        return {
            n_r: [copies[member.name] * member.count for member in members],
            lam_r: [self._model.element_behind(member.name).unit_rate or 0.0 for member in members],
        }


@cache
def _rate_of_one(own: Symbol) -> Formula:
    return Formula(Lam, own)
