"""The mean time of active repair: ОСТ 45.65-96, formulas (16) and (17).

Elements are weighted by their rates with spares always at hand. With the real rates, a poor kit would make a group
fail more often and so could improve this time.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

from ..calculation.model import Model
from ..calculation.part import PartResult
from ..calculation.service import DELAY
from ..calculation.sources import OST, ZHADNOV
from ..formula import Amount, Expression, Formula, Kind, Operand, Step, Symbol, Working, product, total
from ..model import Node, solve
from .symbols import R, T_vr, lam_r, n_r

T_vk = Symbol("T_вк", "среднее время восстановления комплекса", Kind.TIME)
T_vs = Symbol("T_вс", "среднее время восстановления с учетом сервисных средств", Kind.TIME)
T_waited = Symbol("T_в.ож", "среднее время восстановления с ожиданием заменяемых частей", Kind.TIME)
t_waited = Symbol("T_в.ожr", "среднее время восстановления r-го элемента схемы с этим ожиданием", Kind.TIME)

_NODE_RATE, _NODE_TIME = Formula(lam_r, lam_r), Formula(T_vr, T_vr)
"""The model gives these; the report only tabulates them."""


@dataclass(frozen=True)
class Link:
    """An element of the product's series: a row of like units, a group or a node."""

    name: str
    count: int
    rate: Amount | None
    mttr: Amount
    is_node: bool = False


@dataclass(frozen=True)
class Repair:
    links: tuple[Link, ...]
    weighted: Amount
    independent: Amount
    carried: Amount
    """The one of the two that the product's way of restoration calls for."""
    with_service: Step | None

    @property
    def mttr(self) -> Amount:
        return self.with_service or self.carried

    @property
    def is_single(self) -> bool:
        return len(self.links) == 1 and (self.links[0].count == 1 or self.links[0].rate is None)


def summed_rate(rate: Symbol, counted: bool) -> Expression:
    return total(n_r * rate if counted else rate, "r", R)


def mean_time(rate: Symbol, time: Symbol, counted: bool, stopping: bool) -> Expression:
    """The hours down for each hour of work, to be divided by the rate of outages."""
    if stopping:
        return total((n_r * rate if counted else rate) * time, "r", R)
    return product((1 + rate * time) ** n_r if counted else 1 + rate * time, "r", R) - 1


def repair_of(model: Model) -> Repair:
    links = _links(model, {})
    work, stopping = Working("", model.time_unit), model.structure.stopping
    weighted = independent = links[0].mttr
    if links[0].rate is not None and (links[1:] or links[0].count > 1):
        weighted, independent = (_combined(links, work, each) for each in (True, False))
    carried, served = weighted if stopping else independent, None
    if model.service:
        served = work.apply(_with_service(T_vs, T_vk), model.service.operands | {T_vk: carried})
    return Repair(links, weighted, independent, carried, served)


def with_waits(model: Model, waits: Mapping[str, Amount]) -> Step:
    """The product's time when these elements take their times with a wait for a spare."""
    links, work = _links(model, waits), Working("", model.time_unit)
    service = model.service.operands if model.service else {}
    if links[0].rate is None or (len(links) == 1 and links[0].count == 1):
        return work.apply(_lone_waited(bool(service)), service | {t_waited: links[0].mttr})
    stopping = model.structure.stopping
    formula = _waited(any(link.count > 1 for link in links), stopping, bool(service))
    value = _combined(links, work, stopping).value + (model.service.delay if model.service else 0)
    return work.apply(formula, service | _operands(links, t_waited), labels=[each.name for each in links], stable=value)


def waited_times(model: Model, with_bounds: bool = True) -> dict[str, float]:
    """The times of the elements that are parts replaced from the kit, each with the mean wait for its spare."""
    times = {}
    for element in (*model.elements, *model.left_out):
        part = element.timed_by
        if isinstance(part, PartResult) and not part.has_own_delay and (row := model.row_of(part)) is not None:
            is_counted = with_bounds or not model.lines[row].supply.is_bounded
            times[element.name] = part.mttr.value + model.wait(row) * is_counted
    return times


def link_of(model: Model, name: str, times: Mapping[str, Amount]) -> Link:
    """`times` replaces the times of some elements' units."""
    if isinstance(model.structure.named.get(name), Node):
        structure = model.solution.supplied.structure
        members = tuple(replace(each, repair=float(times.get(each.name, each.repair))) for each in structure.members)
        active = solve(replace(structure, members=members, delay=0.0)) if times or structure.delay else None
        real = model.solution.supplied.alone(name).worst
        work, time = Working(name, model.time_unit), active.alone(name).worst.outage if active else real.outage
        return Link(name, 1, work.state(_NODE_RATE, real.rate), work.state(_NODE_TIME, time), is_node=True)
    element = model.subject(name).element if model.element(name) is None else model.element(name)
    assert element is not None
    mttr = times.get(name, element.mttr)
    if element.group and name in times:
        mttr = float(mttr) / element.group.busy_crews
    return Link(name, element.count, element.failure_rate, mttr)


def _links(model: Model, times: Mapping[str, Amount]) -> tuple[Link, ...]:
    return tuple(link_of(model, name, times) for name in model.structure.series)


def _operands(links: Sequence[Link], time: Symbol) -> dict[Symbol, Operand]:
    rates = [link.rate or 0.0 for link in links]
    return {n_r: [link.count for link in links], lam_r: rates, time: [link.mttr for link in links]}


def _combined(links: Sequence[Link], work: Working, stopping: bool) -> Step:
    stable = None
    if not stopping:
        loads = [(link.count, float(link.rate or 0), float(link.mttr)) for link in links]
        exponent = math.fsum(count * math.log1p(rate * time) for count, rate, time in loads)
        stable = math.expm1(exponent) / math.fsum(count * rate for count, rate, _ in loads)
    formula = _complex(any(link.count > 1 for link in links), stopping)
    return work.apply(formula, _operands(links, T_vr), labels=[link.name for link in links], stable=stable)


@cache
def _complex(counted: bool, stopping: bool) -> Formula:
    expression = mean_time(lam_r, T_vr, counted, stopping) / summed_rate(lam_r, counted)
    if stopping:
        return Formula(T_vk, expression, OST, 16, adapted=counted)
    return Formula(T_vk, expression, ZHADNOV, 14, adapted=True)


@cache
def _with_service(result: Symbol, time: Symbol) -> Formula:
    return Formula(result, time + DELAY, OST, 17)


@cache
def _waited(counted: bool, stopping: bool, served: bool) -> Formula:
    expression = mean_time(lam_r, t_waited, counted, stopping) / summed_rate(lam_r, counted)
    return Formula(T_waited, expression + DELAY if served else expression, derived=True)


@cache
def _lone_waited(served: bool) -> Formula:
    return Formula(T_waited, t_waited + DELAY if served else t_waited, derived=True)
