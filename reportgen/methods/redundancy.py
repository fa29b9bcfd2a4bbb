"""A group of n like units of which k must work, as a birth–death chain. All of it is derived.

State j counts the failed units; the group is down in state d, and nothing fails while it is down.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..formula import Amount, Formula, Kind, Step, Symbol, TimeUnit, Working, product, total
from ..workbook.problems import Code
from ..workbook.schema import Member, Standby
from .notes import Notes

n = Symbol("n", "число устройств в группе", Kind.COUNT)
k = Symbol("k", "число устройств, необходимых для работы", Kind.COUNT)
d = Symbol("d", "число отказавших устройств, при котором группа неработоспособна", Kind.COUNT)
lam = Symbol("λ", "интенсивность отказов одного устройства", Kind.RATE)
T_v = Symbol("T_в", "среднее время восстановления одного устройства", Kind.TIME)
T_ad = Symbol("T_ад", "административная задержка", Kind.TIME)
rho = Symbol("ρ", "приведенная интенсивность отказов")
m_j = Symbol("m_j", "число устройств, которые могут отказать перед j-м отказом", Kind.COUNT)
r_j = Symbol("r_j", "число бригад, занятых после j-го отказа", Kind.COUNT)
r_d = Symbol("r_d", "число бригад, занятых при отказе группы", Kind.COUNT)
w_j = Symbol("w_j", "отношение вероятности состояния с j отказами к вероятности исправного состояния")
w_d = Symbol("w_d", "относительная вероятность неработоспособного состояния группы")
pi_d = Symbol("π_d", "вероятность неработоспособного состояния группы", Kind.PROBABILITY)
K_g = Symbol("K_г.гр", "коэффициент готовности группы", Kind.AVAILABILITY)
lam_g = Symbol("λ_гр", "интенсивность отказов группы", Kind.RATE)
T_g = Symbol("T_в.гр", "среднее время восстановления группы", Kind.TIME)

DEPTH = Formula(d, n - k + 1)
LOAD = Formula(rho, lam * (T_v + T_ad), derived=True)
LAST_WEIGHT = Formula(w_d, rho**d * product(m_j / r_j, "j", d), derived=True)
DOWN = Formula(pi_d, w_d / (1 + total(w_j, "j", d)), derived=True)
AVAILABILITY = Formula(K_g, 1 - pi_d, derived=True)
RATE = Formula(lam_g, pi_d * r_d / (K_g * (T_v + T_ad)), derived=True)
MTTR = Formula(T_g, T_v / r_d, derived=True)

LEAST_RATE = 1e-280
"""A group's rate can be smaller than any float. It is then raised to this, which errs on the safe side."""
_LARGEST_LOG = 600
_MOST_WRITTEN_STATES = 6


@dataclass(frozen=True)
class Group:
    row: Member
    depth: Step
    load: Step
    last_weight: Step | None
    """None when the chain is too long, or its numbers too extreme, to be written out."""
    weights: tuple[float, ...]
    down: Step
    availability: Step
    failure_rate: Step
    mttr: Step


def redundant_group(row: Member, rate: Amount, mttr: Amount, delay: float, unit: TimeUnit, notes: Notes) -> Group:
    """`delay` passes before each repair starts, and the failed unit protects nothing meanwhile."""
    assert row.needed is not None
    notes.unless_given(row, "standby", "вид резерва не задан и принят нагруженным", row.name)
    notes.unless_given(row, "crews", "число ремонтных бригад не задано: принята одна бригада", row.name)
    work = Working(row.name, unit, {n: row.quantity, k: row.needed, lam: rate, T_v: mttr, T_ad: delay})
    depth, load = work.apply(DEPTH), work.apply(LOAD)
    if not load.value:
        message = "Время восстановления резервированного устройства равно нулю. Проверьте его составляющие."
        notes.error(Code.OUT_OF_RANGE, row.at("mttr"), message)
        notes.refuse_if_any()

    failed = np.arange(1, int(depth.value) + 1)
    exposed = row.quantity - failed + 1 if row.standby is Standby.LOADED else np.full_like(failed, row.needed)
    busy = np.minimum(failed, row.crews)
    log_weights = np.cumsum(math.log(load.value) + np.log(exposed / busy))
    log_up = float(np.logaddexp.reduce([0.0, *log_weights[:-1]]))
    log_all = float(np.logaddexp(log_up, log_weights[-1]))
    down_share = math.exp(log_weights[-1] - log_all)
    true_rate = math.exp(log_weights[-1] - log_up) * busy[-1] / (float(mttr) + delay)
    if true_rate < LEAST_RATE:
        message = "Интенсивность отказов группы меньше 10⁻²⁸⁰ 1/ч и принята равной этому значению."
        notes.warn(Code.MODEL_LIMIT, row.at("needed"), message)

    last_weight, weights = None, []
    if len(failed) <= _MOST_WRITTEN_STATES and np.abs(log_weights).max() < _LARGEST_LOG:
        weights = np.exp(log_weights).tolist()
        last_weight = work.apply(LAST_WEIGHT, {m_j: exposed.tolist(), r_j: busy.tolist()}, stable=weights[-1])
        down = work.apply(DOWN, {w_j: [*weights[:-1], last_weight]}, stable=down_share)
    else:
        down = work.state(DOWN, down_share)
    availability = work.apply(AVAILABILITY, stable=math.exp(log_up - log_all))
    group_rate = work.apply(RATE, {r_d: int(busy[-1])}, stable=max(true_rate, LEAST_RATE))
    return Group(row, depth, load, last_weight, tuple(weights), down, availability, group_rate, work.apply(MTTR))
