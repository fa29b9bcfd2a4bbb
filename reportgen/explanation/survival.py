"""The probability of failure-free work without repair, element by element, as the report works it."""

import math
from dataclasses import dataclass
from functools import cache

from ..calculation.groups import beta, lam_r
from ..calculation.indicators import without_repair
from ..calculation.model import Model, Subject
from ..formula import EXACT, Amount, Expression, Formula, Kind, Operand, Step, Symbol, Working, exp, product, series
from ..model import Copies, Member, Node, Structure
from ..model.cuts import leading_cuts
from ..model.redundancy import hidden_share
from .approximations import BY_CUTS
from .nodes import C_x, N, W, shape_of, x
from .symbols import R, k_r, n_r
from .worked_blocks import Shape, stated

t = Symbol("t", "время работы", Kind.TIME)
P = Symbol("P(t)_", "вероятность безотказной работы", Kind.AVAILABILITY)
P_r = Symbol("P_r", "вероятность безотказной работы r-го элемента схемы", Kind.AVAILABILITY)
P_one = Symbol("P_ед", "вероятность безотказной работы одного из одинаковых элементов", Kind.AVAILABILITY)
P_stops = Symbol("P_пер", "вероятность того, что работу не прервут общая причина и переключения", Kind.AVAILABILITY)
F_c = Symbol("F_c", "произведение вероятностей отказа элементов c-го сечения", Kind.PROBABILITY)
g_x = Symbol("g_x", "вероятность того, что x отказов обошлись без перерыва на переключение", Kind.PROBABILITY)
factorial = Symbol("x!_")

UNITS = Formula(P_r, exp(-(n_r * lam_r * t)))
ALL_COPIES = Formula(P, P_one**N, derived=True)
ANY_OF_GROUP = Formula(P_r, 1 - (1 - P_one) ** n_r, derived=True)
_OF_NODE = {
    Shape.SERIES: product(P_r, "r", R),
    Shape.PARALLEL: 1 - product(1 - P_r, "r", R),
    Shape.CUTS: product(1 - F_c, "c", W),
}
_NO_COMMON_CAUSE, _NO_COMMON_CAUSE_IN_COPIES = exp(-(beta * lam_r * t)), P_one**beta

_MOST_WRITTEN_STATES = 6


@dataclass(frozen=True)
class Survivor:
    name: str
    kind: str
    """"units", "loaded", "unloaded", or the shape of a node."""
    chance: Step
    of_unit: Step | None = None
    is_imperfect: bool = False
    stops: Step | None = None
    """Of an imperfect node, the factor that the model has found for its common cause and its switching."""

    @property
    def formula(self) -> Formula:
        return self.chance.formula


@dataclass(frozen=True)
class Survival:
    time: Amount
    entries: tuple[Survivor, ...]
    """Each after those that it is made of."""
    whole: Survivor | None
    """None when the last entry is the subject itself."""

    @property
    def chance(self) -> Step:
        return (self.whole or self.entries[-1]).chance


def survival_of(model: Model, subject: Subject, time: Amount) -> Survival:
    structure, names, found = subject.structure, subject.names, dict[str, Survivor]()

    def value(name: str) -> float:
        return without_repair(Subject(subject.solution, name, None, is_rated=True), float(time)) or 0.0

    for block in structure.under(names):
        if isinstance(block, Member):
            rate = model.element_behind(block.name).unit_rate or block.rate
            found[block.name] = _of_member(block, rate, time, value(block.name))
        elif isinstance(block, Copies):
            found[block.name] = _of_copies(structure, block, found[block.item].chance, value(block.name))
        elif isinstance(block, Node):
            found[block.name] = _of_node(structure, block, found, value(block.name))
    whole = _of_node(structure, Node("", names, len(names)), found, value("")) if names[1:] else None
    return Survival(time, tuple(found.values()), whole)


def _of_member(member: Member, rate: Amount, time: Amount, value: float) -> Survivor:
    work, has_beta = Working(member.name), bool(member.common_cause)
    given: dict[Symbol, Operand] = {
        n_r: member.count,
        k_r: member.needed,
        lam_r: rate,
        t: time,
        beta: member.common_cause,
    }
    if not member.has_reserve:
        return Survivor(member.name, "units", work.derive(UNITS, given, value, EXACT))
    unit = work.apply(_one_unit(has_beta), given) if member.loaded else None
    given |= {P_one: unit or 0.0}
    lost = sum(member.switching.outage_chances(member.hidden_share)) if member.switching else 0.0
    formula = _of_group(member.loaded, _NO_COMMON_CAUSE if has_beta else None, has_beta, bool(lost))
    chance = _redundant(member, member.loaded, formula, given, lost, value, work)
    return Survivor(member.name, "loaded" if unit else "unloaded", chance, unit, member.is_imperfect)


def _of_copies(structure: Structure, copies: Copies, one: Step, value: float) -> Survivor:
    work, has_beta = Working(copies.name), bool(copies.common_cause)
    given: dict[Symbol, Operand] = {
        N: copies.count, n_r: copies.count, k_r: copies.needed, P_one: one, beta: copies.common_cause,
    }  # fmt: skip
    if not copies.has_reserve:
        return Survivor(copies.name, Shape.COPIES, work.derive(ALL_COPIES, given, value, EXACT))
    lost = sum(copies.switching.outage_chances(hidden_share(structure, copies.item))) if copies.switching else 0.0
    formula = _of_group(True, _NO_COMMON_CAUSE_IN_COPIES if has_beta else None, False, bool(lost))
    return Survivor(
        copies.name, "loaded", _redundant(copies, True, formula, given, lost, value, work), None, copies.is_imperfect
    )


def _redundant(
    block: Member | Copies,
    loaded: bool,
    formula: Formula,
    given: dict[Symbol, Operand],
    lost: float,
    value: float,
    work: Working,
) -> Step:
    """`lost` is the chance that a switch stops the work."""
    if loaded and block.needed == 1 and not block.common_cause and not lost:
        return work.derive(ANY_OF_GROUP, given, value, EXACT)
    if block.depth > _MOST_WRITTEN_STATES:
        return work.state(formula, value)
    failed = range(block.depth)
    passed = [1 - lost * (block.needed / (block.count - each) if loaded else 1) for each in failed]
    states: dict[Symbol, Operand] = {
        x: list(failed), C_x: [math.comb(block.count, each) for each in failed],
        factorial: list(map(math.factorial, failed)), g_x: [math.prod(passed[:each]) for each in failed],
    }  # fmt: skip
    return work.derive(formula, given | states, value, EXACT)


def _of_node(structure: Structure, node: Node, found: dict[str, Survivor], value: float) -> Survivor:
    shape, labels, work = shape_of(structure, node), list(node.items), Working(node.name)
    given: dict[Symbol, Operand] = {P_r: [found[item].chance for item in node.items]}
    if shape is Shape.CUTS:
        cuts = leading_cuts(structure, node)
        given[F_c] = [math.prod(1 - found[name].chance.value for name in cut) for cut in cuts]
        labels = [", ".join(cut) for cut in cuts]
    stops = None
    if node.is_imperfect and shape is Shape.PARALLEL:
        plain = work.apply(_node_formula(shape, False), given).value
        given[P_stops] = stops = stated(work, P_stops, value / plain if plain else 1.0)
    derivation = BY_CUTS if shape is Shape.CUTS else EXACT
    chance = work.derive(_node_formula(shape, bool(stops)), given, value, derivation, labels)
    return Survivor(node.name, shape, chance, None, node.is_imperfect, stops)


@cache
def _node_formula(shape: Shape, is_imperfect: bool) -> Formula:
    return Formula(P, P_stops * _OF_NODE[shape] if is_imperfect else _OF_NODE[shape], derived=True)


@cache
def _one_unit(has_beta: bool) -> Formula:
    return Formula(P_one, exp(-((1 - beta) * lam_r * t if has_beta else lam_r * t)))


@cache
def _of_group(loaded: bool, common_cause: Expression | None, has_own_rate: bool, switches: bool) -> Formula:
    mean = k_r * (1 - beta) * lam_r * t if has_own_rate else k_r * lam_r * t
    term = C_x * P_one ** (n_r - x) * (1 - P_one) ** x if loaded else mean**x / factorial
    expression: Expression = series(g_x * term if switches else term, "x", 0, n_r - k_r)
    expression = expression if loaded else exp(-mean) * expression
    return Formula(P_r, common_cause * expression if common_cause else expression, derived=True)
