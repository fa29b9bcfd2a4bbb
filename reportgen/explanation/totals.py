"""The rate of outages and the mean outage of the product, or of a subject in it, as the report works them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from ..calculation.checked import Checked, checked
from ..calculation.model import Model, Subject
from ..calculation.service import DELAY
from ..calculation.sources import ZAKORA
from ..calculation.spares.kit import Item, Kit, Z
from ..formula import Amount, Expression, Formula, Kind, Operand, Step, Symbol, Working, total
from ..model import Figures, Member
from ..model.chain import demands_of
from ..model.cuts import shared_in
from ..model.figures import Addition, Cause
from .blocks import DELAYED, Block, Blocks, Shape, delayed, dnu, dQ
from .repair import Repair, T_vk, T_vs, mean_time, summed_rate
from .symbols import Lam, Lam_r, T_ad, T_vd, T_vdr, T_vr, lam_r, n_r

T_p = Symbol("T_п", "среднее время ожидания запасной части, приходящееся на один отказ", Kind.TIME)
q_z = Symbol("q_z", "отношение интенсивности заявок на z-ю позицию к интенсивности отказов")
t_pz = Symbol("t_пz", "среднее время ожидания запасной части z-й позиции", Kind.TIME)

SPARES_WAIT = Formula(T_p, total(q_z * t_pz, "z", Z), derived=True)


@dataclass(frozen=True)
class Term:
    """An element of the series with every delay."""

    name: str
    count: int
    rate: Amount
    outage: Amount
    block: Block


@dataclass(frozen=True)
class Totals:
    figures: Figures
    terms: tuple[Term, ...]
    additions: tuple[Addition, ...]
    rate: Amount | None
    outage: Amount
    rate_worked: Checked | None
    """None when the rate is that of its only element; likewise `outage_worked`."""
    outage_worked: Checked | None
    spares_wait: Checked | None = None
    waited_items: tuple[Item, ...] = ()
    has_shared: bool = False
    is_delayed: bool = True
    """The outage is longer than the time to restore."""

    @property
    def is_chain(self) -> bool:
        return self.figures.waiting is not None

    @property
    def has_holes(self) -> bool:
        return not self.is_chain and any(_has_holes(term.block) for term in self.terms)

    @property
    def has_plain_units(self) -> bool:
        return any(isinstance(term.outage, Step) and term.outage.formula is DELAYED for term in self.terms)


def totals_of(model: Model, subject: Subject, blocks: Blocks, kit: Kit | None, repair: Repair | None) -> Totals:
    """`repair` is the product's; any other subject has none."""
    solution, structure = subject.solution, subject.solution.structure
    figures, names = solution.figures(subject.name), (subject.name,) if subject.name else structure.series
    point, work = figures.worst, Working(subject.name, model.time_unit)
    terms = tuple(_term(model, subject, blocks.of(name), figures) for name in names)
    additions = tuple(each for each in figures.additions if each.cause is not Cause.COMMON_STOCK)
    more_down, more_often = (math.fsum(getattr(each, key) for each in additions) for key in ("down", "rate"))
    counted, labels = any(term.count > 1 for term in terms), list(names)
    is_lone = len(terms) == 1 and not counted
    are_at_hand = repair is not None and all(
        link.count == term.count and link.rate is term.rate for link, term in zip(repair.links, terms, strict=True)
    )
    rate_symbol = lam_r if are_at_hand else Lam_r
    given: dict[Symbol, Operand] = {
        n_r: [term.count for term in terms], rate_symbol: [term.rate for term in terms],
        T_vdr: [term.outage for term in terms], T_ad: structure.delay, dQ: more_down, dnu: more_often,
    }  # fmt: skip

    rate: Amount | None = terms[0].rate if subject.is_rated else None
    rate_worked = None
    if subject.is_rated and (more_often or not is_lone):
        rate_worked = checked(work, _rate(rate_symbol, counted, bool(more_often)), given, point.rate, labels)
        rate = rate_worked.step
    given[Lam] = rate or point.rate

    active = repair.mttr if repair else subject.element.unit_mttr if subject.element else None
    service = model.service.operands if repair and model.service else {}
    wait = outage_worked = None
    items: tuple[Item, ...] = ()
    is_delayed = active is None or not math.isclose(float(active), point.outage, rel_tol=1e-11)
    if active is not None and not is_delayed:
        outage = active
    elif figures.waiting is not None and active is not None:
        wait, items = _spares_wait(subject, names, kit, figures, work)
        base = T_vs if service else T_vk if repair else T_vr
        given |= {base: active} | ({T_p: wait.step} if wait else {})
        formula = _of_chain(base, bool(structure.delay), bool(wait), bool(more_down))
        outage_worked = checked(work, formula, given, point.outage)
    elif is_lone and not service and not additions:
        outage = terms[0].outage
    else:
        is_summed = is_lone or (structure.stopping and not any(_has_holes(term.block) for term in terms))
        formula = _of_series(rate_symbol, counted, is_summed, bool(more_down), bool(service))
        outage_worked = checked(work, formula, given | service, point.outage, labels)
    if outage_worked:
        outage = outage_worked.step
    has_shared = not subject.name and len(solution.modules()) < len(names) and bool(shared_in(structure, names))
    return Totals(
        figures, terms, additions, rate, outage, rate_worked, outage_worked, wait, items, has_shared, is_delayed
    )


def _has_holes(block: Block) -> bool:
    return block.shape in (Shape.WAITING, Shape.HOLES) or any(map(_has_holes, block.items))


def _term(model: Model, subject: Subject, block: Block, figures: Figures) -> Term:
    """Like units that never wait stay apart, as in formula (16); in a chain they always do."""
    member, element = subject.solution.structure.named[block.name], model.element(block.name)
    are_apart = block.shape is Shape.PLAIN or figures.waiting is not None
    if are_apart and isinstance(member, Member) and member.depth == 1 < member.count and element:
        outage = delayed(element, subject.solution.structure.delay, Working(block.name, model.time_unit))
        return Term(block.name, member.count, element.unit_rate or member.rate, outage, block)
    return Term(block.name, 1, block.rate, block.outage, block)


def _spares_wait(
    subject: Subject, names: Sequence[str], kit: Kit | None, figures: Figures, work: Working
) -> tuple[Checked | None, tuple[Item, ...]]:
    structure = subject.solution.structure
    demands = demands_of(structure, structure.members_of(names), with_strays=not subject.name)
    if kit is None or not demands or figures.waiting is None:
        return None, ()
    items = tuple(kit.items[number] for number in demands)
    given: dict[Symbol, Operand] = {
        q_z: [rate / figures.worst.rate for rate in demands.values()],
        t_pz: [item.chain_wait for item in items],
    }
    return checked(work, SPARES_WAIT, given, figures.waiting, [item.name for item in items]), items


@cache
def _rate(rate: Symbol, counted: bool, is_corrected: bool) -> Formula:
    return Formula(Lam, dnu + summed_rate(rate, counted) if is_corrected else summed_rate(rate, counted))


@cache
def _of_chain(active: Symbol, is_delayed: bool, waiting: bool, is_corrected: bool) -> Formula:
    expression: Expression = active
    for term in (T_ad if is_delayed else None, T_p if waiting else None, dQ / Lam if is_corrected else None):
        expression = expression if term is None else expression + term
    if is_corrected:
        return Formula(T_vd, expression, derived=True)
    return Formula(T_vd, expression, ZAKORA, 1, adapted=not (is_delayed and waiting))


@cache
def _of_series(rate: Symbol, counted: bool, is_summed: bool, is_corrected: bool, served: bool) -> Formula:
    down = mean_time(rate, T_vdr, counted, is_summed)
    expression = (down + dQ if is_corrected else down) / Lam
    return Formula(T_vd, expression + DELAY if served else expression, derived=True)
