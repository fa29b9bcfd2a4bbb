"""A node, copies of one, or a part of the product whose members are shared, as the report works it."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace

from ..calculation.groups import d
from ..formula import EXACT, Derivation, Formula, Kind, Operand, Step, Symbol, Working, product, series, total
from ..model import Block, Copies, Node, Solution, Structure, solve
from ..model.cuts import leading_cuts, shared_in
from ..model.figures import Point
from ..model.redundancy import hidden_share
from .approximations import BY_CUTS, COINCIDING_WAITS, for_independent_items, has_backorders
from .imperfections import Imperfections, as_independent, of_node
from .symbols import Lam, Lam_r, Q, Q_r, R, T_vd, T_vdr, nu
from .worked_blocks import OUTAGE, RATE, RATE_FROM_OUTAGES, BlockFigures, Shape, Term, stated

W = Symbol("W", "число учтенных минимальных сечений", Kind.COUNT)
Q_c = Symbol("Q_c", "произведение коэффициентов простоя элементов c-го сечения", Kind.PROBABILITY)
mu_c = Symbol("μ_c", "сумма величин, обратных их средним временам до восстановления", Kind.RATE)
N = Symbol("N_экз", "число экземпляров узла", Kind.COUNT)
x = Symbol("x")
C_x = Symbol("C_x", "число способов выбрать x отказавших из всех", Kind.COUNT)
C_copies = Symbol("C_экз", "число способов выбрать d экземпляров", Kind.COUNT)
Q_1 = Symbol("Q_экз", "коэффициент простоя одного экземпляра", Kind.PROBABILITY)
Lam_1 = Symbol("Λ_экз", "интенсивность отказов одного экземпляра", Kind.RATE)

SERIES_DOWN = Formula(Q, 1 - product(1 - Q_r, "r", R), derived=True)
SERIES_RATE = Formula(Lam, total(Lam_r, "r", R))
PARALLEL_DOWN = Formula(Q, product(Q_r, "r", R), derived=True)
PARALLEL_RATE = Formula(Lam, Q / (1 - Q) * total(1 / T_vdr, "r", R), derived=True)
CUTS_DOWN = Formula(Q, total(Q_c, "c", W), derived=True)
CUTS_OUTAGE = Formula(T_vd, total(Q_c, "c", W) / total(Q_c * mu_c, "c", W), derived=True)
ALL_COPIES_DOWN = Formula(Q, 1 - (1 - Q_1) ** N, derived=True)
ALL_COPIES_RATE = Formula(Lam, N * Lam_1)
SOME_COPIES_DOWN = Formula(Q, series(C_x * Q_1**x * (1 - Q_1) ** (N - x), "x", d, N), derived=True)
MANY_COPIES_DOWN = Formula(Q, C_copies * Q_1**d * (1 - Q_1) ** (N - d), derived=True)
SOME_COPIES_RATE = Formula(
    Lam, d * C_copies * Q_1 ** (d - 1) * (1 - Q_1) ** (N - d + 1) * Lam_1 / (1 - Q), derived=True
)

_MOST_WRITTEN_STATES, _MOST_COPIES_CHOSEN = 6, 1e15


@dataclass(frozen=True)
class WorkedNode(BlockFigures):
    shape: Shape
    block: Block
    """For a part of the product, a series node that is made up for it."""
    steps: tuple[Step, ...]
    """The independent failures: Q, then the two other figures in the order in which they are worked."""
    cuts: tuple[str, ...] = ()
    terms: tuple[Term, ...] = ()
    """Where the plain formula is far off because units are missing together: Q and ν by cause, with these labels:
    "repairs" with every unit at hand, "waits" for units alone, and "mixed". The steps then go on from their sums."""
    imperfections: Imperfections | None = None


def shape_of(structure: Structure, block: Block) -> Shape:
    if not isinstance(block, Node):
        return Shape.COPIES
    if shared_in(structure, block.items) or 1 < block.needed < len(block.items):
        return Shape.CUTS
    return Shape.PARALLEL if block.has_reserve else Shape.SERIES


class NodeWorker:
    """Works the nodes of one solution from the figures of their items."""

    def __init__(self, solution: Solution, figures_of: Callable[[str], BlockFigures], work: Working) -> None:
        self._solution, self._structure, self._figures_of, self._unit = (
            solution,
            solution.structure,
            figures_of,
            work.unit,
        )

    def node(self, block: Block) -> WorkedNode:
        work, perfect = Working(block.name, self._unit), self._structure
        if block.is_imperfect:
            perfect = perfect.with_block(replace(block, common_cause=0.0, switching=None))

        def point_in(structure: Structure) -> Point:
            return (self._solution if structure is self._structure else solve(structure)).alone(block.name).worst

        worked = self._independent(block, perfect, point_in, (), work)
        if not block.is_imperfect:
            return worked
        items = [self._figures_of(name) for name in block.inner]
        assert isinstance(block, Node | Copies)
        leader = items[self._solution.steady.leader(block)] if isinstance(block, Node) else items[0]
        hidden = max(hidden_share(self._structure, each.name) for each in items[: block.needed])
        found = of_node(block, worked, items, leader, hidden, point_in(self._structure), work)
        return replace(
            worked, rate=found.rate or worked.rate, outage=found.outage, down=found.down, imperfections=found,
            steps=as_independent(worked.steps),
        )  # fmt: skip

    def part(self, number: int, label: str) -> WorkedNode:
        """One of the product's independent parts that is not simply a block. The other parts are taken as working."""
        parts = self._solution.parts()
        names = parts[number].names
        others = {name for each in parts for name in each.names} - set(names)

        def point_in(structure: Structure) -> Point:
            solution = self._solution if structure is self._structure else solve(structure)
            return solution.point(solution.parts()[number])

        block, work = Node(label, names, len(names)), Working(label, self._unit)
        return self._independent(block, self._structure, point_in, others, work)

    def _independent(
        self,
        block: Block,
        structure: Structure,
        point_in: Callable[[Structure], Point],
        sound: Collection[str],
        work: Working,
    ) -> WorkedNode:
        shape = Shape.CUTS if sound else shape_of(structure, block)
        point, derivation, cuts = point_in(structure), for_independent_items(structure, block.inner), tuple[str, ...]()
        if isinstance(block, Copies):
            steps = _copies(block, self._figures_of(block.item), point, derivation, work)
        elif shape is Shape.CUTS:
            assert isinstance(block, Node)
            found = [list(map(self._figures_of, cut)) for cut in leading_cuts(structure, block, sound)]
            cuts = tuple(", ".join(each.name for each in cut) for cut in found)
            steps = _by_cuts(found, cuts, point, derivation if derivation is COINCIDING_WAITS else BY_CUTS, work)
        else:
            steps = _plain(shape, list(map(self._figures_of, block.inner)), point, derivation, work)
        terms: tuple[Term, ...] = ()
        if has_backorders(structure, block.inner) and any(each.is_numerical and not each.estimate for each in steps):
            terms, steps = _by_cause(structure, point_in, point, work)
        figures = {step.formula.result: step for step in steps}
        return WorkedNode(block.name, figures[Lam], figures[T_vd], figures[Q], shape, block, steps, cuts, terms)


def _plain(
    shape: Shape, items: Sequence[BlockFigures], point: Point, derivation: Derivation, work: Working
) -> tuple[Step, ...]:
    labels = [each.name for each in items]
    given: dict[Symbol, Operand] = {
        Q_r: [each.down for each in items], Lam_r: [each.rate for each in items],
        T_vdr: [each.outage for each in items],
    }  # fmt: skip
    if shape is Shape.SERIES:
        down = work.derive(SERIES_DOWN, given, point.down, derivation, labels)
        return _with_outage(down, work.derive(SERIES_RATE, given, point.rate, derivation, labels), point, work)
    down = work.derive(PARALLEL_DOWN, given, point.down, derivation, labels)
    rate = work.derive(PARALLEL_RATE, given | {Q: down}, point.rate, derivation, labels)
    return _with_outage(down, rate, point, work)


def _by_cuts(
    cuts: Sequence[Sequence[BlockFigures]], labels: Sequence[str], point: Point, derivation: Derivation, work: Working
) -> tuple[Step, ...]:
    given: dict[Symbol, Operand] = {
        Q_c: [math.prod(float(each.down) for each in cut) for cut in cuts],
        mu_c: [math.fsum(1 / max(float(each.outage), 1e-12) for each in cut) for cut in cuts],
    }
    down = work.derive(CUTS_DOWN, given, point.down, derivation, labels)
    return _with_rate(down, work.derive(CUTS_OUTAGE, given, point.outage, derivation, labels), point, work)


def _copies(copies: Copies, one: BlockFigures, point: Point, derivation: Derivation, work: Working) -> tuple[Step, ...]:
    given: dict[Symbol, Operand] = {N: copies.count, d: copies.depth, Q_1: one.down, Lam_1: one.rate}
    if not copies.has_reserve:
        down = work.derive(ALL_COPIES_DOWN, given, point.down, derivation)
        return _with_outage(down, work.derive(ALL_COPIES_RATE, given, point.rate, derivation), point, work)
    given[C_copies] = choices = math.comb(copies.count, copies.depth)
    if choices > _MOST_COPIES_CHOSEN:
        return _with_outage(stated(work, Q, point.down), stated(work, Lam, point.rate), point, work)
    if copies.needed > _MOST_WRITTEN_STATES:
        down = work.derive(MANY_COPIES_DOWN, given, point.down, BY_CUTS if derivation is EXACT else derivation)
    else:
        failed = range(copies.depth, copies.count + 1)
        states = {x: list(failed), C_x: [math.comb(copies.count, each) for each in failed]}
        down = work.derive(SOME_COPIES_DOWN, {**given, **states}, point.down, derivation)
    return _with_outage(down, work.derive(SOME_COPIES_RATE, given | {Q: down}, point.rate, derivation), point, work)


def _by_cause(
    structure: Structure, point_in: Callable[[Structure], Point], point: Point, work: Working
) -> tuple[tuple[Term, ...], tuple[Step, ...]]:
    noticed = tuple(replace(each, hidden=()) for each in structure.members)
    instant = tuple(replace(each, repair=0.0) for each in structure.members)
    alone = {
        "repairs": point_in(replace(structure.with_stocks([None] * len(structure.stocks)), members=noticed)),
        "waits": point_in(replace(structure, members=instant, delay=0.0)),
    }
    terms, down, outages = [], point.down, point.rate * point.up
    for label, own in alone.items():
        terms.append(Term(label, min(own.down, down), min(own.rate * own.up, outages)))
        down, outages = down - terms[-1].down, outages - terms[-1].outages
    sums: dict[Symbol, Step] = {Q: stated(work, Q, point.down), nu: stated(work, nu, point.rate * point.up)}
    rate = work.derive(RATE_FROM_OUTAGES, sums, point.rate, EXACT)
    outage = work.derive(OUTAGE, sums | {Lam: rate}, point.outage, EXACT)
    return (*terms, Term("mixed", down, outages)), (*sums.values(), rate, outage)


def _with_outage(down: Step, rate: Step, point: Point, work: Working) -> tuple[Step, ...]:
    return down, rate, work.derive(OUTAGE, {Q: down, Lam: rate}, point.outage, EXACT)


def _with_rate(down: Step, outage: Step, point: Point, work: Working) -> tuple[Step, ...]:
    return down, outage, work.derive(RATE, {Q: down, T_vd: outage}, point.rate, EXACT)
