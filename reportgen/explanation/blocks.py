"""Each element and node of the scheme with every delay, as the report works it. The values are the model's."""

import math
from dataclasses import dataclass
from enum import StrEnum, auto
from functools import cache

from ..calculation.checked import Checked, checked
from ..calculation.elements import Element
from ..calculation.model import Model
from ..calculation.spares.kit import Kit, Z, t_z
from ..formula import Amount, Formula, Kind, Operand, Step, Symbol, Working, product, series, total
from ..model import Member, Node, Solution
from ..model.cuts import leading_cuts, shared_in
from ..model.figures import Addition, Point
from ..model.queue import overlap
from .groups import d
from .symbols import Lam, Lam_r, Q, Q_r, R, T_ad, T_vd, T_vdr, T_vr, lam_r, n_r

p_h = Symbol("p_h", "вероятность того, что запасных частей ожидают h устройств", Kind.PROBABILITY)
Q_h = Symbol("Q_h", "коэффициент простоя при нехватке h устройств", Kind.PROBABILITY)
nu_h = Symbol("ν_h", "параметр потока отказов при нехватке h устройств", Kind.RATE)
nu = Symbol("ν", "параметр потока отказов", Kind.RATE)
P_w = Symbol("P_ож", "вероятность ожидания запасной части", Kind.PROBABILITY)
h_max = Symbol("h_в", "верхняя граница среднего числа ожидаемых запасных частей")
lam_rz = Symbol("λ_rz", "интенсивность заявок элемента схемы на z-ю позицию", Kind.RATE)
kappa_z = Symbol("κ_z", "поправка на наложение заказов, найденная численно")
W = Symbol("W", "число учтенных минимальных сечений", Kind.COUNT)
Q_c = Symbol("Q_c", "произведение коэффициентов простоя элементов c-го сечения", Kind.PROBABILITY)
mu_c = Symbol("μ_c", "сумма величин, обратных их средним временам до восстановления", Kind.RATE)
dQ = Symbol("ΔQ", "поправка к коэффициенту простоя", Kind.PROBABILITY)
dnu = Symbol("Δν", "поправка к интенсивности отказов", Kind.RATE)

_VISIBLE_OVERLAP = 1.0001

DELAYED = Formula(T_vd, T_vr + T_ad)
ROW_RATE = Formula(Lam, n_r * lam_r)
MEAN_HOLES = Formula(h_max, total(lam_rz * t_z, "z", Z), derived=True)
MEAN_HOLES_BY_LEVEL = Formula(h_max, total(lam_rz * t_z * kappa_z, "z", Z), derived=True)
MIXED_DOWN = Formula(Q, series(p_h * Q_h, "h", 0, d), derived=True)
MIXED_OUTAGES = Formula(nu, series(p_h * nu_h, "h", 0, d), derived=True)
RATE_FROM_OUTAGES = Formula(Lam, nu / (1 - Q))
OUTAGE_FROM_OUTAGES = Formula(T_vd, Q / nu)
DOWN = Formula(Q, Lam * T_vd / (1 + Lam * T_vd))
RATE = Formula(Lam, Q / ((1 - Q) * T_vd))
OUTAGE = Formula(T_vd, Q / ((1 - Q) * Lam))
SERIES_DOWN = Formula(Q, 1 - product(1 - Q_r, "r", R), derived=True)
SERIES_RATE = Formula(Lam, total(Lam_r, "r", R))
PARALLEL_OUTAGE = Formula(T_vd, 1 / total(1 / T_vdr, "r", R), derived=True)
CUTS_OUTAGE = Formula(T_vd, total(Q_c, "c", W) / total(Q_c * mu_c, "c", W), derived=True)


class Shape(StrEnum):
    PLAIN = auto()
    """Units or a group that never wait for a spare."""
    WAITING = auto()
    """Units that are all needed, and may wait."""
    HOLES = auto()
    """A group that may run short."""
    SERIES = auto()
    PARALLEL = auto()
    CUTS = auto()


@dataclass(frozen=True)
class Case:
    """A group with so many holes."""

    holes: int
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
class Block:
    name: str
    shape: Shape
    rate: Amount
    outage: Amount
    down: Amount
    steps: tuple[Checked, ...] = ()
    """In the order in which they are worked."""
    items: tuple["Block", ...] = ()
    cases: tuple[Case, ...] = ()
    mean_holes: float = 0.0
    most_holes: Step | None = None
    one_crew_weight: float = 0.0
    additions: tuple[Addition, ...] = ()
    """Those that none of its items has."""
    cuts: tuple[str, ...] = ()
    is_phased: bool = False
    """Its branches run short of spares at the same part of the refill period."""

    @property
    def is_node(self) -> bool:
        return bool(self.items)


class Blocks:
    """Those of one solution, each made once."""

    def __init__(self, model: Model, solution: Solution, kit: Kit | None) -> None:
        self._model, self._solution, self._kit = model, solution, kit
        self._made: dict[str, Block] = {}

    def of(self, name: str) -> Block:
        if name not in self._made:
            item = self._solution.pool(name) or self._solution.structure.named[name]
            self._made[name] = self._of_node(item) if isinstance(item, Node) else self._of_member(item)
        return self._made[name]

    def _of_member(self, member: Member) -> Block:
        element = self._model.element(member.name) or next(
            (each for each in self._model.left_out if each.name == member.name), None
        )
        work = Working(member.name, self._model.time_unit)
        up, down, outages = map(self._solution.mean, self._solution.member(member).state)
        if member.depth > 1 and member.draws:
            return self._with_holes(member, work, Point(outages / up, down / outages))
        assert element is not None
        if element.group:
            return Block(member.name, Shape.PLAIN, element.group.failure_rate, element.group.outage, element.group.down)

        delay, unit_rate = self._solution.structure.delay, element.unit_rate or member.rate
        given: dict[Symbol, Operand] = {n_r: member.count, lam_r: unit_rate, T_vr: element.unit_mttr, T_ad: delay}
        rate = work.apply(ROW_RATE, given) if member.count > 1 else unit_rate
        chance = self._solution.mean(self._solution.member(member).holes[:, -1]) if member.draws else 0.0
        outage = delayed(element, delay, work)
        if (member.draws or member.count > 1) and outages:
            formula = _of_units(member.count > 1, bool(delay), bool(member.draws))
            waiting = work.state(Formula(P_w, P_w), chance)
            outage = work.apply(formula, given | {P_w: waiting}, stable=down / outages)
        share = work.apply(DOWN, {Lam: rate, T_vd: outage}, stable=down)
        if not member.draws or not isinstance(outage, Step):
            return Block(member.name, Shape.PLAIN, rate, outage, share)
        most = self._most_holes(member, work)
        return Block(
            member.name, Shape.WAITING, rate, outage, share, (Checked(outage),), mean_holes=chance, most_holes=most
        )

    def _with_holes(self, member: Member, work: Working, point: Point) -> Block:
        solved = self._solution.member(member)
        chances = [self._solution.mean(each) for each in solved.holes.T]
        _, downs, outages = (each.tolist() for each in solved.given_holes)
        cases = tuple(Case(*case) for case in zip(range(len(chances)), chances, downs, outages, strict=True))
        labels = [str(case.holes) for case in cases]
        down = work.apply(MIXED_DOWN, {p_h: chances, Q_h: downs}, labels=labels)
        flow = work.apply(MIXED_OUTAGES, {p_h: chances, nu_h: outages}, labels=labels)
        rate = work.apply(RATE_FROM_OUTAGES, {nu: flow, Q: down}, stable=point.rate)
        outage = work.apply(OUTAGE_FROM_OUTAGES, {nu: flow, Q: down})
        return Block(
            member.name, Shape.HOLES, rate, outage, down, tuple(map(Checked, (down, flow, rate, outage))), cases=cases,
            mean_holes=math.fsum(case.holes * case.chance for case in cases),
            most_holes=self._most_holes(member, work), one_crew_weight=solved.one_crew_weight,
        )  # fmt: skip

    def _most_holes(self, member: Member, work: Working) -> Step:
        assert self._kit is not None
        items = [self._kit.items[draw.stock] for draw in member.draws]
        rates = [member.powered() * draw.rate for draw in member.draws]
        overlaps = [overlap(item.line.supply, item.stock) for item in items]
        given: dict[Symbol, Operand] = {lam_rz: rates, t_z: [item.wait.step for item in items], kappa_z: overlaps}
        formula = MEAN_HOLES_BY_LEVEL if max(overlaps) > _VISIBLE_OVERLAP else MEAN_HOLES
        return work.apply(formula, given, labels=[item.name for item in items])

    def _of_node(self, node: Node) -> Block:
        solution, work = self._solution, Working(node.name, self._model.time_unit)
        figures, items = solution.alone(node.name), tuple(map(self.of, node.items))
        point, labels = figures.worst, list(node.items)
        inherited = {each.stock for item in items if item.is_node for each in solution.alone(item.name).additions}
        additions = tuple(each for each in figures.additions if each.stock not in inherited)
        given: dict[Symbol, Operand] = {
            Q_r: [item.down for item in items], Lam_r: [item.rate for item in items],
            T_vdr: [item.outage for item in items], dQ: math.fsum(each.down for each in additions),
        }  # fmt: skip
        shape = shape_of(solution, node)
        if shape is Shape.SERIES:
            down = checked(work, SERIES_DOWN, given, point.down, labels)
            rate = checked(work, SERIES_RATE, given, point.rate, labels)
            outage = Checked(work.apply(OUTAGE, {Q: down.step, Lam: rate.step}, stable=point.outage))
            steps = (down, rate, outage)
        else:
            if shape is Shape.CUTS:
                cuts = [list(map(self.of, cut)) for cut in leading_cuts(solution.structure, node)]
                labels = [", ".join(block.name for block in cut) for cut in cuts]
                given[Q_c] = [math.prod(float(block.down) for block in cut) for cut in cuts]
                given[mu_c] = [math.fsum(1 / max(float(block.outage), 1e-12) for block in cut) for cut in cuts]
            formula = _redundant_down(shape, bool(additions))
            down = (
                checked(work, formula, given, point.down, labels)
                if labels
                else Checked(work.state(formula, point.down))
            )
            outage = checked(work, CUTS_OUTAGE if shape is Shape.CUTS else PARALLEL_OUTAGE, given, point.outage, labels)
            rate = Checked(work.apply(RATE, {Q: down.step, T_vd: outage.step}, stable=point.rate))
            steps = (down, outage, rate)
        return Block(
            node.name, shape, rate.step, outage.step, down.step, steps, items, additions=additions,
            cuts=tuple(labels) if shape is Shape.CUTS else (), is_phased=point.cycle is not None,
        )  # fmt: skip


def delayed(element: Element, delay: float, work: Working) -> Amount:
    """The outage of one unit that has its spare at hand."""
    return work.apply(DELAYED, {T_vr: element.unit_mttr, T_ad: delay}) if delay else element.unit_mttr


def shape_of(solution: Solution, node: Node) -> Shape:
    if shared_in(solution.structure, node.items) or 1 < node.needed < len(node.items):
        return Shape.CUTS
    return Shape.SERIES if node.depth == 1 else Shape.PARALLEL


@cache
def _of_units(counted: bool, is_delayed: bool, waiting: bool) -> Formula:
    """The mean outage of units that are all needed and each repaired on its own."""
    one = 1 + lam_r * (T_vr + T_ad if is_delayed else T_vr)
    every = one**n_r if counted else one
    return Formula(
        T_vd, ((every / (1 - P_w) if waiting else every) - 1) / (n_r * lam_r if counted else lam_r), derived=True
    )


@cache
def _redundant_down(shape: Shape, is_corrected: bool) -> Formula:
    expression = total(Q_c, "c", W) if shape is Shape.CUTS else product(Q_r, "r", R)
    return Formula(Q, dQ + expression if is_corrected else expression, derived=True)
