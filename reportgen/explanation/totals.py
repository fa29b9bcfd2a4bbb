"""The rate of outages and the mean outage of the product, or of a subject in it, as the report works them."""

import math
from dataclasses import dataclass
from functools import cache, partial

from ..calculation.groups import T_ad, T_vr
from ..calculation.kit import Item, Kit, Z, t_pz
from ..calculation.model import Model, Subject
from ..calculation.sources import ZAKORA
from ..formula import EXACT, Amount, Expression, Formula, Kind, Operand, Step, Symbol, Working, total
from ..model import Figures, Member
from ..model.chain import demands_of
from ..model.cuts import shared_in
from ..model.figures import Addition
from ..model.steady import SeriesPart
from .approximations import COINCIDING_STOPS, COINCIDING_WAITS, FIRST_EMPTY_STOCK, has_backorders
from .blocks import Blocks
from .members import DELAYED, delayed
from .nodes import WorkedNode
from .repair import OF_UNITS, Repair, T_vk, T_vs, TermSymbols, by_plain_sum, mean_time, summed_rate
from .symbols import Lam, Lam_r, N_r, T_vd, T_vdr, dnu, dQ
from .worked_blocks import BlockFigures

T_p = Symbol("T_п", "среднее время ожидания запасной части, приходящееся на один отказ", Kind.TIME)
q_z = Symbol("q_z", "отношение интенсивности заявок на z-ю позицию к интенсивности отказов")

SPARES_WAIT = Formula(T_p, total(q_z * t_pz, "z", Z), derived=True)


@dataclass(frozen=True)
class SeriesTerm:
    """So many like things in the subject's series, each with every delay."""

    name: str
    count: int
    rate: Amount
    outage: Amount
    block: BlockFigures


@dataclass(frozen=True)
class Totals:
    figures: Figures
    terms: tuple[SeriesTerm, ...]
    shared_parts: tuple[WorkedNode, ...]
    """The terms that are not simply blocks, since they have members in common or have lost such members."""
    rate: Amount | None
    outage: Amount
    rate_worked: Step | None
    """None when the rate is that of its only element; likewise `outage_worked`."""
    outage_worked: Step | None
    spares_wait: Step | None
    waited_items: tuple[Item, ...]
    has_backorders: bool
    """Waits for spares enter through the law of missing units, and not as a sum over a chain."""
    is_delayed: bool
    """The outage is longer than the time to restore."""

    @property
    def additions(self) -> tuple[Addition, ...]:
        return self.figures.additions

    @property
    def is_chain(self) -> bool:
        return self.figures.waiting is not None

    @property
    def has_plain_units(self) -> bool:
        return any(isinstance(term.outage, Step) and term.outage.formula is DELAYED for term in self.terms)


def totals_of(model: Model, subject: Subject, blocks: Blocks, kit: Kit | None, repair: Repair | None) -> Totals:
    """`repair` is the product's; any other subject has none."""
    structure, figures = subject.structure, subject.solution.figures(subject.name)
    point, work, is_chain = figures.worst, Working(subject.name, model.time_unit), figures.waiting is not None
    is_by_nodes = not subject.name and not is_chain and _reads_by_nodes(subject)
    terms = _terms(model, subject, blocks, is_chain, is_by_nodes)
    more_down, more_often = (math.fsum(getattr(each, key) for each in figures.additions) for key in ("down", "rate"))
    counted, labels = any(term.count > 1 for term in terms), [term.name for term in terms]
    is_lone, are_missing = len(terms) == 1 and not counted, not is_chain and has_backorders(structure, subject.names)
    is_rough = bool(figures.additions) or (is_by_nodes and structure.stopping)
    derivation = COINCIDING_WAITS if are_missing else COINCIDING_STOPS if is_rough else EXACT
    are_inputs = (
        repair is not None
        and repair.symbols == OF_UNITS
        and not is_by_nodes
        and all(
            link.count == term.count and link.rate is term.rate for link, term in zip(repair.links, terms, strict=True)
        )
    )
    symbols = OF_UNITS._replace(time=T_vdr) if are_inputs else TermSymbols(N_r, Lam_r, T_vdr)
    given: dict[Symbol, Operand] = {
        symbols.number: [term.count for term in terms], symbols.rate: [term.rate for term in terms],
        T_vdr: [term.outage for term in terms], T_ad: structure.delay, dQ: more_down, dnu: more_often,
    }  # fmt: skip

    rate: Amount | None = terms[0].rate if subject.is_rated else None
    rate_worked = None
    if subject.is_rated and (more_often or not is_lone):
        rate = rate_worked = work.derive(
            _rate(symbols, counted, bool(more_often)), given, point.rate, derivation, labels
        )
    given[Lam] = rate or point.rate

    active = repair.active if repair else subject.element.unit_mttr if subject.element else None
    service = repair.service_wait if repair else None
    outage, outage_worked, wait, items = terms[0].outage, None, None, tuple[Item, ...]()
    is_delayed = active is None or not math.isclose(float(active), point.outage, rel_tol=1e-11)
    if active is not None and not is_delayed:
        outage = active
    elif is_chain and active is not None:
        wait, items = _spares_wait(subject, kit, figures, work)
        base = T_vs if service else T_vk if repair else T_vr
        formula = _of_chain(base, bool(structure.delay), bool(wait), bool(more_down))
        outage = outage_worked = work.derive(
            formula, given | {base: active, T_p: wait or 0.0}, point.outage, derivation
        )
    elif not is_lone or service or figures.additions or (are_missing and not math.isclose(outage, point.outage)):
        is_summed = is_lone or (structure.stopping and not subject.name and not are_missing)
        given |= dict(service.operands) if service else {}
        formula_for = partial(_of_series, symbols, counted, bool(more_down), service.term if service else None)
        plain = None if is_summed else by_plain_sum(work, structure, formula_for(True), given, point.outage, labels)
        outage = outage_worked = plain or work.derive(formula_for(is_summed), given, point.outage, derivation, labels)
    shared_parts = tuple(term.block for term in terms if isinstance(term.block, WorkedNode))
    waits_in_queue = not is_chain and any(each.draws for each in structure.members_of(subject.names))
    return Totals(
        figures, terms, shared_parts, rate, outage, rate_worked, outage_worked, wait, items, waits_in_queue, is_delayed
    )


def _reads_by_nodes(product: Subject) -> bool:
    """Whether the product is best put together from its own nodes, which share nothing and are fewer than its parts."""
    series = product.structure.series
    return 1 < len(series) < len(product.solution.parts()) and not shared_in(product.structure, series)


def _terms(model: Model, subject: Subject, blocks: Blocks, is_chain: bool, is_by_nodes: bool) -> tuple[SeriesTerm, ...]:
    """The product's are its nodes or its independent parts. Any other subject is one block, worked by itself."""

    def of_block(name: str, copies: int) -> SeriesTerm:
        """Like units that are never missing stay apart, as in formula (16); in a chain they always do."""
        member, block = subject.structure.named[name], blocks.figures(name)
        are_apart = is_chain or not has_backorders(subject.structure, (name,))
        if are_apart and isinstance(member, Member) and member.needed == member.count > 1:
            element = model.element_behind(name)
            outage = delayed(element, subject.structure.delay, Working(name, model.time_unit))
            return SeriesTerm(name, copies * member.count, element.unit_rate or member.rate, outage, block)
        return SeriesTerm(name, copies, block.rate, block.outage, block)

    def of_part(number: int, part: SeriesPart) -> SeriesTerm:
        if blocks.is_block(part):
            return of_block(part.names[0], part.count)
        worked = blocks.part(number)
        return SeriesTerm(worked.name, part.count, worked.rate, worked.outage, worked)

    if subject.name or is_by_nodes:
        return tuple(of_block(name, 1) for name in subject.names)
    return tuple(of_part(number, part) for number, part in enumerate(subject.solution.parts()))


def _spares_wait(
    subject: Subject, kit: Kit | None, figures: Figures, work: Working
) -> tuple[Step | None, tuple[Item, ...]]:
    demands = demands_of(subject.structure, subject.name)
    if kit is None or not demands or figures.waiting is None:
        return None, ()
    items = tuple(kit.items[number] for number in demands)
    given: dict[Symbol, Operand] = {
        q_z: [rate / figures.worst.rate for rate in demands.values()],
        t_pz: [item.chain_wait for item in items],
    }
    derivation = FIRST_EMPTY_STOCK if items[1:] else EXACT
    return work.derive(SPARES_WAIT, given, figures.waiting, derivation, [item.name for item in items]), items


@cache
def _rate(of: TermSymbols, counted: bool, is_corrected: bool) -> Formula:
    return Formula(Lam, dnu + summed_rate(of, counted) if is_corrected else summed_rate(of, counted))


@cache
def _of_chain(active: Symbol, is_delayed: bool, waiting: bool, is_corrected: bool) -> Formula:
    expression: Expression = active
    for term in (T_ad if is_delayed else None, T_p if waiting else None, dQ / Lam if is_corrected else None):
        expression = expression if term is None else expression + term
    if is_corrected:
        return Formula(T_vd, expression, derived=True)
    return Formula(T_vd, expression, ZAKORA, 1, adapted=not (is_delayed and waiting))


@cache
def _of_series(
    of: TermSymbols, counted: bool, is_corrected: bool, service_wait: Expression | None, is_summed: bool
) -> Formula:
    down = mean_time(of, counted, is_summed)
    expression = (down + dQ if is_corrected else down) / Lam
    return Formula(T_vd, expression + service_wait if service_wait else expression, derived=True)
