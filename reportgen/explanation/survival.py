"""The probability of failure-free work without repair, element by element, as the report works it."""

import math
from dataclasses import dataclass

import numpy as np

from ..calculation.checked import Checked, checked
from ..calculation.indicators import without_repair
from ..calculation.model import Model, Subject
from ..formula import Amount, Formula, Kind, Operand, Step, Symbol, Working, exp, product, series, total
from ..model import Member, Node
from ..model.cuts import leading_cuts
from .blocks import Shape, W, shape_of
from .symbols import R, k_r, lam_r, n_r

t = Symbol("t", "время работы", Kind.TIME)
P = Symbol("P(t)_", "вероятность безотказной работы", Kind.AVAILABILITY)
P_r = Symbol("P_r", "вероятность безотказной работы r-го элемента схемы", Kind.AVAILABILITY)
P_one = Symbol("P_ед", "вероятность безотказной работы одного устройства", Kind.AVAILABILITY)
F_c = Symbol("F_c", "произведение вероятностей отказа элементов c-го сечения", Kind.PROBABILITY)
x = Symbol("x")
ways = Symbol("C_x", "число способов выбрать x отказавших устройств", Kind.COUNT)
factorial = Symbol("x!_")
T_mean = Symbol("T_ср", "средняя наработка до отказа", Kind.TIME)
dt = Symbol("t_ш", "шаг по времени", Kind.TIME)
P_x = Symbol("P_x", "вероятность безотказной работы за x шагов", Kind.PROBABILITY)
X = Symbol("X", "число шагов", Kind.COUNT)

ONE_UNIT = Formula(P_one, exp(-(lam_r * t)))
UNITS = Formula(P_r, exp(-(n_r * lam_r * t)))
ANY_OF_GROUP = Formula(P_r, 1 - (1 - P_one) ** n_r, derived=True)
LOADED = Formula(P_r, series(ways * P_one ** (n_r - x) * (1 - P_one) ** x, "x", 0, n_r - k_r), derived=True)
UNLOADED = Formula(
    P_r, exp(-(k_r * lam_r * t)) * series((k_r * lam_r * t) ** x / factorial, "x", 0, n_r - k_r), derived=True
)
OF_NODE = {
    Shape.SERIES: Formula(P, product(P_r, "r", R), derived=True),
    Shape.PARALLEL: Formula(P, 1 - product(1 - P_r, "r", R), derived=True),
    Shape.CUTS: Formula(P, product(1 - F_c, "c", W), derived=True),
}
TRAPEZOIDS = Formula(T_mean, dt * (0.5 + total(P_x, "x", X)), derived=True)

_MOST_WRITTEN_STATES, _STEPS, _ALL_BUT_GONE = 6, 10, 0.002


@dataclass(frozen=True)
class Survivor:
    name: str
    kind: str
    """"units", "loaded", "unloaded", or the shape of a node."""
    chance: Checked
    of_unit: Step | None = None


@dataclass(frozen=True)
class Survival:
    time: Amount
    entries: tuple[Survivor, ...]
    """Each after those that it is made of."""
    whole: Checked | None
    """None when the last entry is the subject itself."""

    @property
    def chance(self) -> Step:
        return (self.whole or self.entries[-1].chance).step


def survival_of(model: Model, subject: Subject, time: Amount) -> Survival:
    solution, structure = subject.solution, subject.solution.structure
    names = (subject.name,) if subject.name else structure.series
    found: dict[str, Survivor] = {}

    def value(name: str) -> float:
        return without_repair(Subject(solution, name, None, is_rated=True), float(time)) or 0.0

    for item in structure.under(names):
        work = Working(item.name)
        if isinstance(item, Member):
            element = model.element(item.name) or subject.element
            rate = element.unit_rate if element and element.unit_rate else item.rate
            found[item.name] = _of_member(item, rate, time, value(item.name), work)
        else:
            found[item.name] = _of_node(subject, item, found, value(item.name), work)
    whole = None
    if names[1:]:
        chances = [found[name].chance.step for name in names]
        whole = checked(Working(""), OF_NODE[Shape.SERIES], {P_r: chances}, value(""), names)
    return Survival(time, tuple(found.values()), whole)


def integrated(subject: Subject, mttf: float) -> Checked:
    """The area under P(t), which the reader checks by trapezoids."""
    end = subject.solution.gamma_time_without_repair(subject.name, _ALL_BUT_GONE) or mttf
    step = float(f"{end / _STEPS:.2g}")
    chances = subject.solution.without_repair(subject.name, np.linspace(step, step * _STEPS, _STEPS)).up
    given: dict[Symbol, Operand] = {dt: step, P_x: chances.tolist()}
    return checked(Working(subject.name), TRAPEZOIDS, given, mttf, [str(n) for n in range(1, _STEPS + 1)])


def _of_member(member: Member, rate: Amount, time: Amount, value: float, work: Working) -> Survivor:
    given: dict[Symbol, Operand] = {n_r: member.count, k_r: member.needed, lam_r: rate, t: time}
    if member.depth == 1:
        return Survivor(member.name, "units", Checked(work.apply(UNITS, given, stable=value)))
    kind, unit = ("loaded", work.apply(ONE_UNIT, given)) if member.loaded else ("unloaded", None)
    if unit and member.needed == 1:
        return Survivor(member.name, kind, Checked(work.apply(ANY_OF_GROUP, given | {P_one: unit}, stable=value)), unit)
    formula, failed = LOADED if unit else UNLOADED, list(range(member.depth))
    if member.depth > _MOST_WRITTEN_STATES:
        return Survivor(member.name, kind, Checked(work.state(formula, value)), unit)
    given |= {
        x: failed,
        ways: [math.comb(member.count, n) for n in failed],
        factorial: list(map(math.factorial, failed)),
    }
    return Survivor(member.name, kind, Checked(work.apply(formula, given | {P_one: unit or 0}, stable=value)), unit)


def _of_node(subject: Subject, node: Node, found: dict[str, Survivor], value: float, work: Working) -> Survivor:
    shape, labels = shape_of(subject.solution, node), list(node.items)
    given: dict[Symbol, Operand] = {P_r: [found[item].chance.step for item in node.items]}
    if shape is Shape.CUTS:
        cuts = leading_cuts(subject.solution.structure, node)
        given[F_c] = [math.prod(1 - found[name].chance.step.value for name in cut) for cut in cuts]
        labels = [", ".join(cut) for cut in cuts]
    chance = (
        checked(work, OF_NODE[shape], given, value, labels) if labels else Checked(work.state(OF_NODE[shape], value))
    )
    return Survivor(node.name, shape, chance)
