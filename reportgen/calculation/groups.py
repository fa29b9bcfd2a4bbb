"""A redundant group with spares at hand, as the birth–death chain that the report works. All of it is derived."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..formula import EXACT, Amount, Formula, Kind, Operand, Step, Symbol, TimeUnit, Working, product, total
from ..model import Member
from ..model.members import LEAST_RATE, chain_weights, solve_member

T_ad = Symbol("T_ад", "административная задержка", Kind.TIME)
beta = Symbol("β", "доля отказов по общей причине", Kind.PROBABILITY)
lam_own = Symbol("λ_нез", "интенсивность независимых отказов одного устройства", Kind.RATE)
d = Symbol("d", "число отказавших устройств, при котором группа неработоспособна", Kind.COUNT)
lam_r = Symbol("λ_r", "интенсивность отказов одного устройства r-го типа", Kind.RATE)
T_vr = Symbol("T_вr", "среднее время восстановления одного устройства r-го типа", Kind.TIME)
rho = Symbol("ρ", "приведенная интенсивность отказов")
m_x = Symbol("m_x", "число устройств под нагрузкой перед x-м отказом", Kind.COUNT)
r_x = Symbol("b_x", "число бригад, занятых после x-го отказа", Kind.COUNT)
r_d = Symbol("b_d", "число бригад, занятых при отказе группы", Kind.COUNT)
w_x = Symbol("w_x", "вес состояния с x отказавшими устройствами, вычисляемый так же, но по первым x отказам")
w_d = Symbol("w_d", "вес неработоспособного состояния группы")
Q_g = Symbol("Q_гр", "коэффициент простоя группы", Kind.PROBABILITY)
K_g = Symbol("K_г.гр", "коэффициент готовности группы", Kind.AVAILABILITY)
lam_g = Symbol("λ_гр", "интенсивность отказов группы", Kind.RATE)
T_g = Symbol("T_в.гр", "среднее время восстановления группы", Kind.TIME)
T_dg = Symbol("T_вд.гр", "среднее время до восстановления группы", Kind.TIME)

OWN_RATE = Formula(lam_own, (1 - beta) * lam_r, derived=True)
LOADS = {
    (rate, is_delayed): Formula(rho, rate * (T_vr + T_ad if is_delayed else T_vr), derived=True)
    for rate in (lam_r, lam_own)
    for is_delayed in (False, True)
}
LAST_WEIGHT = Formula(w_d, rho**d * product(m_x / r_x, "x", d), derived=True)
DOWN = Formula(Q_g, w_d / (1 + total(w_x, "x", d)), derived=True)
AVAILABILITY = Formula(K_g, 1 - Q_g)
MTTR = Formula(T_g, T_vr / r_d, derived=True)
OUTAGE = Formula(T_dg, (T_vr + T_ad) / r_d, derived=True)
RATE = Formula(lam_g, Q_g / ((1 - Q_g) * T_g), derived=True)
DELAYED_RATE = Formula(lam_g, Q_g / ((1 - Q_g) * T_dg), derived=True)

_LARGEST_LOG = 600
_MOST_WRITTEN_STATES = 6


@dataclass(frozen=True)
class Group:
    """Its figures are those of independent failures that are noticed at once, with perfect switching."""

    depth: int
    busy_crews: int
    """While it is down."""
    own_rate: Step | None
    """That of one unit without the common cause; None when there is none."""
    load: Step
    last_weight: Step | None
    """None when the chain is too long, or its numbers too extreme, to be written out."""
    down: Step
    availability: Step
    mttr: Step
    outage: Step
    """`mttr` itself when nothing delays a repair."""
    failure_rate: Step

    @property
    def is_beyond_floats(self) -> bool:
        return self.failure_rate.value < 2 * LEAST_RATE


def group_of(member: Member, rate: Amount, mttr: Amount, delay: float, unit: TimeUnit) -> Group:
    """`delay` passes before each repair starts, and the failed unit protects nothing meanwhile."""
    assert member.crews is not None
    work, depth = Working(member.name, unit), member.depth
    up, down, outages = (
        float(each[0]) for each in solve_member(replace(member, hidden=()), (), delay, 1).independent()
    )
    own: dict[Symbol, Operand] = {lam_r: rate, T_vr: mttr, T_ad: delay, r_d: min(depth, member.crews)}
    own_rate = work.apply(OWN_RATE, own | {beta: member.common_cause}) if member.common_cause else None
    load = work.apply(LOADS[lam_own if own_rate else lam_r, bool(delay)], own | {lam_own: own_rate or rate})
    last_weight = None
    logs = chain_weights(member, member.repair + delay, member.crews)
    if depth <= _MOST_WRITTEN_STATES and np.abs(logs).max() < _LARGEST_LOG:
        weights = [math.exp(each) for each in logs]
        exposed, busy = [member.powered(x) for x in range(depth)], [min(x + 1, member.crews) for x in range(depth)]
        last_weight = work.derive(LAST_WEIGHT, {rho: load, d: depth, m_x: exposed, r_x: busy}, weights[-1], EXACT)
        share = work.derive(DOWN, {w_d: last_weight, w_x: [*weights[:-1], last_weight]}, down, EXACT)
    else:
        share = work.state(DOWN, down)
    active = work.apply(MTTR, own)
    outage = work.apply(OUTAGE, own) if delay else active
    group_rate = work.derive(
        DELAYED_RATE if delay else RATE, {Q_g: share, T_g: active, T_dg: outage}, outages / up, EXACT
    )
    availability = work.derive(AVAILABILITY, {Q_g: share}, up, EXACT)
    return Group(
        depth, min(depth, member.crews), own_rate, load, last_weight, share, availability, active, outage, group_rate
    )
