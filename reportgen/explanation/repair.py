"""The mean time of active repair, ОСТ 45.65-96, formulas (16) and (17), as the report works it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

from ..calculation.groups import T_vr, lam_r
from ..calculation.model import Model, Subject
from ..calculation.service import WAIT_FOR_ONE, WAIT_FOR_SEVERAL, Service
from ..calculation.sources import OST, ZHADNOV
from ..formula import EXACT, Amount, Expression, Formula, Kind, Operand, Step, Symbol, Working, product, total
from ..formula.line import MOST_TERMS
from ..model import Member, Structure
from ..model.figures import Addition
from ..model.repair_time import RepairedPart, RepairTime, repair_time
from .approximations import COINCIDING_STOPS
from .node_repair import Branch, branches_of
from .symbols import Lam, Lam_r, Lam_weight, N_r, R, T_active, dnu, dQ, n_r
from .worked_blocks import stated

T_vk = Symbol("T_вк", "среднее время восстановления изделия", Kind.TIME)
T_own = Symbol("T_в.уз", "среднее время восстановления части изделия", Kind.TIME)
T_vs = Symbol("T_вс", "среднее время восстановления с учетом сервисных средств", Kind.TIME)
T_waited = Symbol("T_в.ож", "среднее время восстановления с ожиданием заменяемых частей", Kind.TIME)
t_waited = Symbol("T_в.ожr", "среднее время восстановления r-го элемента схемы с этим ожиданием", Kind.TIME)
t_means = Symbol("Δt_сс", "среднее время ожидания сервисных средств, приходящееся на один отказ", Kind.TIME)
t_blocked = Symbol("Δt′_сс", "среднее время ожидания сервисных средств с учетом отказов резерва", Kind.TIME)

WAIT_FOR_MEANS = Formula(t_means, WAIT_FOR_SEVERAL, OST, 17, adapted=True)


class TermSymbols(NamedTuple):
    """What a sum over the subject's series calls the count, the rate and the time of its terms."""

    number: Symbol
    rate: Symbol
    time: Symbol


OF_UNITS = TermSymbols(n_r, lam_r, T_vr)
"""The standard's own, for terms that are just the rows of the input data."""


@dataclass(frozen=True)
class ServiceWait:
    """The term that the service means add to a mean time, and what it is computed from."""

    term: Expression
    operands: Mapping[Symbol, Operand]
    step: Step | None = None
    """Of several means, whose waits are summed on a line of their own."""


@dataclass(frozen=True)
class Link:
    """An independent part of the subject's series: a row of like units, a group or a node."""

    name: str
    count: int
    rate: Amount | None
    mttr: Amount
    is_tabulated: bool
    """The model has found its figures, and no earlier step gives them."""


@dataclass(frozen=True)
class Repair:
    links: tuple[Link, ...]
    symbols: TermSymbols
    branches: tuple[Branch, ...]
    """The nodes among the links, and what they are made of."""
    carried: Amount
    """The time of the main equipment."""
    service_wait: ServiceWait | None
    """By formula (17), whether or not `blockings` replace it."""
    with_service: Step | None
    blockings: tuple[Addition, ...]
    """What blocked repairs add, where a reserve makes that more than formula (17) gives."""
    waited_links: tuple[Link, ...]
    waited: Step | None
    """The time with the waits of replaced parts, where the kit gives any."""

    @property
    def active(self) -> Amount:
        return self.with_service or self.carried

    @property
    def mttr(self) -> Amount:
        return self.waited or self.active

    @property
    def is_single(self) -> bool:
        return _is_single(self.links)


def has_more_than_repairs(model: Model) -> bool:
    """Whether something besides repair prolongs outages, so that a time to restore is not simply a mean outage."""
    structure = model.structure
    has_switching = any(block.switching for block in structure.named.values())
    return bool(structure.delay or model.lines) or has_switching or any(each.hidden for each in structure.members)


def summed_rate(of: TermSymbols, counted: bool) -> Expression:
    return total(of.number * of.rate if counted else of.rate, "r", R)


def mean_time(of: TermSymbols, counted: bool, stopping: bool) -> Expression:
    """The hours down for each hour of work, to be divided by the rate of outages."""
    number, rate, time = of
    if stopping:
        return total((number * rate if counted else rate) * time, "r", R)
    return product((1 + rate * time) ** number if counted else 1 + rate * time, "r", R) - 1


def by_plain_sum(
    work: Working,
    structure: Structure,
    formula: Formula,
    operands: Mapping[Symbol, Operand],
    value: float,
    labels: Sequence[str],
) -> Step | None:
    """A mean time by the formula for a product that stops, where outages coincide too seldom to change its digits.

    The exact formula subtracts 1 from a product of numbers close to 1, which reads badly. A short chain of single units
    keeps it, as its source prints it.
    """
    if len(labels) <= MOST_TERMS and not structure.is_redundant(structure.series):
        return None
    step = work.derive(formula, operands, value, COINCIDING_STOPS, labels)
    return None if step.is_numerical or step.is_rough else step


def repair_of(model: Model, subject: Subject, waited_times: Mapping[str, Amount]) -> Repair:
    """`waited_times` are the times of the elements that are replaced parts, with the waits for their spares."""
    work, service = Working(subject.name, model.time_unit), None if subject.name else model.service
    active = repair_time(subject.solution, subject.name, with_waits=False)
    symbols = _symbols(model, active.parts)
    links = tuple(_link(model, subject, each, symbols, {}) for each in active.parts)
    carried, counted = links[0].mttr, any(link.count > 1 for link in links)
    if not _is_single(links):
        formula_for = partial(_of_links, T_own if subject.name else T_vk, symbols, counted)
        operands, labels = _operands(links, symbols), [each.name for each in links]
        carried = work.derive(formula_for(active.stopping), operands, active.own, EXACT, labels)
        if not active.stopping:
            carried = by_plain_sum(work, subject.structure, formula_for(True), operands, active.own, labels) or carried

    plain = _service_wait(service, work) if service else None
    tabulated = (each.part for each, link in zip(active.parts, links, strict=True) if link.is_tabulated)
    branches = branches_of(active, [name for part in tabulated for name in part.names], work.unit)

    def service_wait(found: RepairTime) -> tuple[Expression | None, dict[Symbol, Operand]]:
        if found.blockings and plain:
            return t_blocked, {t_blocked: _blocked_wait(found, plain, work)}
        return (plain.term, dict(plain.operands)) if plain else (None, {})

    wait, given = service_wait(active)
    served = work.derive(_with_service(wait), given | {T_vk: carried}, active.estimate.value, EXACT) if wait else None
    if not any(each.name in waited_times for each in subject.structure.members_of(subject.names)):
        return Repair(links, symbols, branches, carried, plain, served, active.blockings, (), None)

    found, with_waits = repair_time(subject.solution, subject.name), symbols._replace(time=t_waited)
    waited_links = tuple(_link(model, subject, each, with_waits, waited_times) for each in found.parts)
    wait, given = service_wait(found)
    is_single, labels = _is_single(waited_links), [each.name for each in waited_links]
    given |= {t_waited: waited_links[0].mttr} if is_single else _operands(waited_links, with_waits)
    formula = _waited(with_waits, is_single, counted, found.stopping, wait)
    waited = work.derive(formula, given, found.estimate.value, EXACT, labels)
    return Repair(links, symbols, branches, carried, plain, served, active.blockings, waited_links, waited)


def _symbols(model: Model, parts: Sequence[RepairedPart]) -> TermSymbols:
    rows = [model.element(each.part.label) for each in parts]
    if all(row and not row.group and row.copies == 1 for row in rows):
        return OF_UNITS
    return TermSymbols(N_r, Lam_weight if has_more_than_repairs(model) else Lam_r, T_active)


def _service_wait(service: Service, work: Working) -> ServiceWait:
    if service.is_single:
        return ServiceWait(WAIT_FOR_ONE, service.operands)
    step = work.apply(WAIT_FOR_MEANS, service.operands, labels=[each.name for each in service.means])
    return ServiceWait(t_means, {t_means: step}, step)


def _blocked_wait(found: RepairTime, plain: ServiceWait, work: Working) -> Step:
    """The wait by formula (17), and what the outages that come of blocked repairs add to the mean."""
    given: dict[Symbol, Operand] = {
        dQ: math.fsum(each.down for each in found.blockings), dnu: math.fsum(each.rate for each in found.blockings),
        Lam: stated(work, Lam, math.fsum(each.count * each.rate for each in found.parts)),
        T_vk: stated(work, T_vk, found.own),
    }  # fmt: skip
    return work.derive(_blocked(plain.term), {**plain.operands, **given}, found.service_delay.value, COINCIDING_STOPS)


@cache
def _blocked(plain_wait: Expression) -> Formula:
    return Formula(t_blocked, plain_wait + (dQ - dnu * T_vk) / (Lam + dnu), derived=True)


def _link(model: Model, subject: Subject, part: RepairedPart, of: TermSymbols, waited: Mapping[str, Amount]) -> Link:
    name, work = part.part.label, Working(part.part.label, model.time_unit)
    rate = mttr = None
    if isinstance(subject.structure.named.get(name), Member):
        element = model.element_behind(name)
        rate, mttr = element.failure_rate, waited.get(element.name, element.mttr)
        if rate is None:
            return Link(name, part.count, None, mttr, is_tabulated=False)
    own_rate, own_time = _if_equal(rate, part.rate), _if_equal(mttr, part.time)
    return Link(
        name, part.count, stated(work, of.rate, part.rate) if own_rate is None else own_rate,
        stated(work, of.time, part.time) if own_time is None else own_time, None in (own_rate, own_time),
    )  # fmt: skip


def _if_equal(known: Amount | None, value: float) -> Amount | None:
    return known if known is not None and math.isclose(known, value, rel_tol=1e-9) else None


def _is_single(links: Sequence[Link]) -> bool:
    return len(links) == 1 and (links[0].count == 1 or links[0].rate is None)


def _operands(links: Sequence[Link], of: TermSymbols) -> dict[Symbol, Operand]:
    rates = [link.rate or 0.0 for link in links]
    return {of.number: [link.count for link in links], of.rate: rates, of.time: [link.mttr for link in links]}


@cache
def _of_links(result: Symbol, of: TermSymbols, counted: bool, stopping: bool) -> Formula:
    expression = mean_time(of, counted, stopping) / summed_rate(of, counted)
    if stopping:
        return Formula(result, expression, OST, 16, adapted=counted or of != OF_UNITS)
    return Formula(result, expression, ZHADNOV, 14, adapted=True)


@cache
def _with_service(wait: Expression) -> Formula:
    if wait is t_blocked:
        return Formula(T_vs, T_vk + wait, derived=True)
    return Formula(T_vs, T_vk + wait, OST, 17)


@cache
def _waited(of: TermSymbols, is_single: bool, counted: bool, stopping: bool, wait: Expression | None) -> Formula:
    own = t_waited if is_single else mean_time(of, counted, stopping) / summed_rate(of, counted)
    return Formula(T_waited, own + wait if wait else own, derived=True)
