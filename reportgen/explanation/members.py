"""A row of «Комплекс» with its waits for spares and its hidden failures, as the report works it."""

from dataclasses import dataclass, replace
from functools import cache

from ..calculation.elements import Element
from ..calculation.groups import T_ad, T_vr, d, lam_own, lam_r
from ..formula import EXACT, Amount, Formula, Kind, Operand, Step, Symbol, Working, exp, series
from ..model import Member, Solution
from .approximations import COINCIDING_WAITS, NEGLIGIBLE_RATE
from .imperfections import Imperfections, Q_hidden, Q_own, T_check, as_independent, of_member, s_hidden
from .symbols import Lam, Q, T_vd, n_r, nu
from .worked_blocks import DOWN, OUTAGE, RATE_FROM_OUTAGES, BlockFigures, Shape, stated

p_h = Symbol("p_h", "вероятность того, что выбыли h устройств", Kind.PROBABILITY)
p_now = Symbol("p_hθ", "вероятность того, что к данному моменту выбыли h устройств", Kind.PROBABILITY)
p_0 = Symbol("p_0", "вероятность того, что выбывших устройств нет", Kind.PROBABILITY)
Q_h = Symbol("Q_h", "коэффициент простоя при нехватке h устройств", Kind.PROBABILITY)
Q_0 = Symbol("Q_0", "коэффициент простоя при полном составе", Kind.PROBABILITY)
nu_h = Symbol("ν_h", "параметр потока отказов при нехватке h устройств", Kind.RATE)
P_w = Symbol("P_выб", "вероятность того, что хотя бы одно устройство выбыло из работы", Kind.PROBABILITY)
a_hidden = Symbol("a_скр", "среднее число скрытых отказов одного устройства за период проверки")
C_h = Symbol("C_h", "число сочетаний из всех устройств группы по h", Kind.COUNT)
elapsed = Symbol("θ", "доля периода проверки, прошедшая к данному моменту")
h = Symbol("h")

DELAYED = Formula(T_vd, T_vr + T_ad)
ROW_RATE = Formula(Lam, n_r * lam_r)
UNIT_RATE = Formula(Lam, lam_r)
MIXED_DOWN = Formula(Q, series(p_h * Q_h, "h", 0, d), derived=True)
MIXED_OUTAGES = Formula(nu, series(p_h * nu_h, "h", 0, d), derived=True)
NOTICED_DOWN = Formula(Q_own, p_0 * Q_0, derived=True)
HIDDEN_DOWN = Formula(Q_hidden, series(p_h * Q_h, "h", 1, d), derived=True)
RATE_IF_HIDDEN = Formula(Lam, nu / (1 - Q_own - Q_hidden))
HIDDEN_LOAD = Formula(a_hidden, s_hidden * lam_own * T_check, derived=True)
ANY_HIDDEN = Formula(P_w, 1 - (1 - exp(-(n_r * a_hidden))) / (n_r * a_hidden), derived=True)
SOME_HIDDEN = Formula(
    p_now, C_h * (1 - exp(-(a_hidden * elapsed))) ** h * exp(-((n_r - h) * a_hidden * elapsed)), derived=True
)


_MOST_EXACT_LOAD = 20
"""Beyond so many hidden failures in a period, the model's mean over the period is not exact to the last digit."""


@dataclass(frozen=True)
class Shortfall:
    """A group with so many units missing."""

    missing: int
    chance: float
    down: float
    outages: float

    @property
    def weighted_down(self) -> float:
        return self.chance * self.down

    @property
    def weighted_outages(self) -> float:
        return self.chance * self.outages


@dataclass(frozen=True)
class WorkedMember(BlockFigures):
    """A unit is *missing* while it waits for a spare, or has failed unnoticed and waits for a check."""

    member: Member
    shape: Shape
    steps: tuple[Step, ...] = ()
    """The figures that no other section works, in the order in which they are worked."""
    shortfalls: tuple[Shortfall, ...] = ()
    missing: Step | None = None
    """Of units with no reserve, the chance that any is missing."""
    hidden_steps: tuple[Step, ...] = ()
    """How often hidden failures alone bring the row down, where it has one check period."""
    one_crew_weight: float = 0.0
    imperfections: Imperfections | None = None
    before_imperfections: "WorkedMember | None" = None
    """Its figures without a common cause and switching, where it has `imperfections`."""

    @property
    def hidden_load(self) -> Step | None:
        return self.hidden_steps[0] if self.hidden_steps else None

    @property
    def fatal_chance(self) -> float:
        """That so many of its units are missing as bring it down."""
        is_reached = len(self.shortfalls) > self.member.depth
        return self.shortfalls[-1].chance if is_reached else float(self.missing or 0)


def worked_member(member: Member, element: Element, solution: Solution, work: Working) -> WorkedMember:
    if not member.has_reserve:
        return _without_reserve(member, element, solution, work)
    assert element.group is not None
    if member.draws or member.hidden:
        worked = _short_group(member, solution, work)
    else:
        group = element.group
        worked = WorkedMember(member.name, group.failure_rate, group.outage, group.down, member, Shape.PLAIN)
    if not member.is_imperfect and not member.hidden:
        return worked
    shares: dict[Symbol, Amount] = {Q_own: worked.down}
    if member.hidden:
        shares = {step.formula.result: step for step in worked.steps[:2]}
    point = solution.steady.point(solution.steady.member(member).state())
    found = of_member(member, element, solution.structure.delay, shares, worked.rate, point, work)
    if member.is_imperfect:
        worked = replace(worked, steps=as_independent(worked.steps))
    return replace(
        worked, rate=found.rate or worked.rate, outage=found.outage, down=found.down, imperfections=found,
        before_imperfections=worked,
    )  # fmt: skip


def delayed(element: Element, delay: float, work: Working) -> Amount:
    """The outage of one unit that is noticed at once and has its spare at hand."""
    time = element.unit_repair
    return work.apply(DELAYED, {T_vr: time, T_ad: delay}) if delay else time


def _without_reserve(member: Member, element: Element, solution: Solution, work: Working) -> WorkedMember:
    steady, delay, unit_rate = solution.steady, solution.structure.delay, element.unit_rate or member.rate
    solved = steady.member(member)
    _, down, outages = map(steady.mean, solved.state())
    given: dict[Symbol, Operand] = {n_r: member.count, lam_r: unit_rate, T_vr: element.unit_repair, T_ad: delay}
    rate = work.apply(ROW_RATE, given) if member.count > 1 else unit_rate
    rate_line = rate if member.count > 1 else work.apply(UNIT_RATE, given)
    is_waiting, outage = bool(member.draws or member.hidden), delayed(element, delay, work)
    chance = steady.mean(solved.missing[:, -1]) if is_waiting else 0.0
    hidden_steps = _hidden_steps(member, chance, work)
    given[P_w] = missing = hidden_steps[-1] if hidden_steps else stated(work, P_w, chance)
    if (is_waiting or member.count > 1) and outages:
        share = work.derive(_of_units(member.count > 1, bool(delay), is_waiting), given, down, EXACT)
        outage = work.derive(OUTAGE, {Q: share, Lam: rate}, down / outages, EXACT)
        worked: tuple[Amount, ...] = (share, rate_line, outage)
    else:
        share = work.derive(DOWN, {Lam: rate, T_vd: outage}, down, EXACT if outages else NEGLIGIBLE_RATE)
        worked = (rate_line, *[outage] * bool(delay), share)
    steps = tuple(each for each in worked if isinstance(each, Step))
    if not is_waiting or not isinstance(outage, Step):
        return WorkedMember(member.name, rate, outage, share, member, Shape.PLAIN, steps)
    return WorkedMember(
        member.name, rate, outage, share, member, Shape.WAITING, steps, missing=missing,
        hidden_steps=hidden_steps,
    )  # fmt: skip


def _short_group(member: Member, solution: Solution, work: Working) -> WorkedMember:
    steady = solution.steady
    solved = steady.member(member)
    chances = [steady.mean(each) for each in solved.missing.T]
    _, downs, outages = (each.tolist() for each in solved.given_missing)
    shortfalls = tuple(Shortfall(*each) for each in zip(range(len(chances)), chances, downs, outages, strict=True))
    labels = [str(each.missing) for each in shortfalls]
    down = work.apply(MIXED_DOWN, {p_h: chances, Q_h: downs}, labels=labels)
    flow = work.apply(MIXED_OUTAGES, {p_h: chances, nu_h: outages}, labels=labels)
    point = steady.point(solved.independent())
    rate = work.derive(RATE_FROM_OUTAGES, {nu: flow, Q: down}, point.rate, EXACT)
    outage = work.derive(OUTAGE, {Lam: rate, Q: down}, point.outage, EXACT)
    steps: tuple[Step, ...] = (down, flow, rate, outage)
    if member.hidden:
        noticed = work.apply(NOTICED_DOWN, {p_0: chances[0], Q_0: downs[0]})
        hidden = work.apply(HIDDEN_DOWN, {p_h: chances[1:], Q_h: downs[1:]}, labels=labels[1:])
        rate = work.derive(RATE_IF_HIDDEN, {nu: flow, Q_own: noticed, Q_hidden: hidden}, point.rate, EXACT)
        steps = (noticed, hidden, flow, rate)
    return WorkedMember(
        member.name, rate, outage, down, member, Shape.SHORT, steps, shortfalls,
        hidden_steps=_hidden_steps(member, chances[-1], work), one_crew_weight=solved.one_crew_weight,
    )  # fmt: skip


def _hidden_steps(member: Member, fatal_chance: float, work: Working) -> tuple[Step, ...]:
    if len(member.hidden) != 1 or not member.own_rate:
        return ()
    check = member.hidden[0]
    load = work.apply(HIDDEN_LOAD, {s_hidden: check.share, lam_own: member.own_rate, T_check: check.period})
    given: dict[Symbol, Operand] = {a_hidden: load, n_r: member.count}
    if not member.has_reserve:
        is_exact = not member.draws and member.count * load.value < _MOST_EXACT_LOAD
        return load, work.derive(ANY_HIDDEN, given, fatal_chance, EXACT if is_exact else COINCIDING_WAITS)
    return () if member.draws else (load,)


@cache
def _of_units(counted: bool, is_delayed: bool, waiting: bool) -> Formula:
    """The share of time down of units that are all needed and each repaired on its own."""
    one = 1 + lam_r * (T_vr + T_ad if is_delayed else T_vr)
    return Formula(Q, 1 - (1 - P_w if waiting else 1) / (one**n_r if counted else one), derived=True)
