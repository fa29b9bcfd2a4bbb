"""Yearly norms of a group kit (ЗИП-Г) by cohorts, and the exact Poisson plan that is derived beside them."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from itertools import accumulate, pairwise
from statistics import NormalDist

from ..formula import EXACT, Formula, Kind, Step, Symbol, Working, call, exp, series, sqrt
from ..formula.numbers import spell
from ..special_functions import pdtr
from ..terms import YEAR
from ..workbook.problems import Code
from ..workbook.schema import FleetItem
from .notes import Notes
from .sources import TSYM

lam = Symbol("λ_б", "интенсивность отказов блока парка", Kind.RATE)
y = Symbol("y", "порядковый номер года эксплуатации", Kind.COUNT)
q_y = Symbol("q_y", "вероятность отказа блока на y-м году эксплуатации", Kind.PROBABILITY)
m_p = Symbol("m_п", "число блоков в партии", Kind.COUNT)
K_n = Symbol("K_н", "заданный коэффициент обеспеченности", Kind.PROBABILITY)
u = Symbol("u_н", "коэффициент, равный 2 при обеспеченности 0,975 и квантилю нормального распределения при иной")
N_y = Symbol("N_y", "потребность партии в запасных блоках на y-м году")
m = Symbol("m_э", "число блоков в эксплуатации", Kind.COUNT)
M_y = Symbol("M_y", "среднее число отказов парка за y лет")
V_y = Symbol("V_y", "число блоков, закупленных за y лет", Kind.COUNT)
P_y = Symbol("P_y", "обеспеченность на конец y-го года", Kind.AVAILABILITY)
x = Symbol("x")

FAILS_IN_YEAR = Formula(q_y, exp(-(YEAR * lam * (y - 1))) - exp(-(YEAR * lam * y)), TSYM, adapted=True)
NEED = Formula(N_y, q_y * (m_p + u * sqrt(m_p)), TSYM, adapted=True)
DEMAND = Formula(M_y, YEAR * m * lam * y, derived=True)
SUFFICIENCY = Formula(P_y, series(M_y**x * exp(-M_y) / call("!", x), "x", 0, V_y), derived=True)

PAPERS_CONFIDENCE, PAPERS_QUANTILE = 0.975, 2.0
LEAST_FLEET = 4
MOST_FAILURES_A_YEAR = 0.25
"""Of one unit. The paper asks for a refill period «much shorter» than 1/λ; its own example has 0.175."""


@dataclass(frozen=True)
class FleetPlan:
    row: FleetItem
    quantile: float
    years: list[int]
    chances: list[Step]
    first_need: Step
    table: list[list[int]]
    """A row per cohort, a column per year; zeros before the cohort starts."""
    norm: list[int]
    first_demand: Step
    sufficiency: list[Step]
    exact: list[int]

    @property
    def falls_short(self) -> bool:
        return min(map(float, self.sufficiency)) < self.row.confidence

    @property
    def recommended(self) -> list[int]:
        return self.exact if self.falls_short else self.norm

    @property
    def cohorts(self) -> list[int]:
        """Their sizes: the fleet, then what replaces its failures of each year but the last."""
        return [self.row.quantity, *self.table[0][:-1]]

    @property
    def worst_year(self) -> int:
        """Its index."""
        return min(range(len(self.years)), key=lambda year: self.sufficiency[year].value)


def plan_fleet(row: FleetItem, notes: Notes) -> FleetPlan:
    notes.unless_given(row, "confidence")
    notes.assume("constant-rates")
    notes.assume("blocks-carried-over")
    is_papers = math.isclose(row.confidence, PAPERS_CONFIDENCE)
    quantile = PAPERS_QUANTILE if is_papers else NormalDist().inv_cdf(row.confidence)
    work = Working(row.name)
    given = {lam: row.failure_rate, u: quantile, m: row.quantity}
    ages, yearly = range(1, row.years + 1), YEAR * row.failure_rate
    chances = [
        work.derive(FAILS_IN_YEAR, {**given, y: age}, -math.expm1(-yearly) * math.exp(-yearly * (age - 1)), EXACT)
        for age in ages
    ]

    def cohort(size: int, start: int) -> list[int]:
        needs = (work.apply(NEED, {**given, q_y: chance, m_p: size}).value for chance in chances[: row.years - start])
        return [0] * start + [math.floor(need + 0.5) for need in needs]

    first = cohort(row.quantity, 0)
    table = [first, *(cohort(size, start) for start, size in enumerate(first[:-1], 1))]
    norm = [sum(column) for column in zip(*table, strict=True)]

    demands = [work.apply(DEMAND, {**given, y: age}) for age in ages]
    sufficiency = [
        work.derive(SUFFICIENCY, {M_y: demand, V_y: bought}, pdtr(bought, demand.value), EXACT)
        for bought, demand in zip(accumulate(norm), demands, strict=True)
    ]
    for step in sufficiency:
        step.compare_with(row.confidence)
    totals = [0, *(poisson_quantile(demand.value, row.confidence) for demand in demands)]
    plan = FleetPlan(
        row, quantile, [row.first_year + age - 1 for age in ages], chances,
        work.apply(NEED, {**given, q_y: chances[0], m_p: row.quantity}), table, norm, demands[0], sufficiency,
        [later - earlier for earlier, later in pairwise(totals)],
    )  # fmt: skip
    _warn(plan, notes)
    return plan


def poisson_quantile(mean: float, confidence: float) -> int:
    """The least n with P(N ≤ n) ≥ confidence.

    >>> poisson_quantile(17.532, 0.975)
    26
    """
    beyond = math.ceil(mean + 10 * math.sqrt(mean) + 50)
    return bisect_left(range(beyond), confidence, key=lambda count: float(pdtr(count, mean)))


def _warn(plan: FleetPlan, notes: Notes) -> None:
    row = plan.row
    if row.quantity < LEAST_FLEET:
        message = "Методика нормативов рассчитана на парк не менее четырех блоков. Пользуйтесь точным планом."
        notes.warn(Code.MODEL_LIMIT, row.at("quantity"), message)
    if YEAR * row.failure_rate > MOST_FAILURES_A_YEAR:
        message = (
            "Методика нормативов предполагает, что год много меньше наработки блока на отказ; здесь это не "
            "так. Пользуйтесь точным планом."
        )
        notes.warn(Code.MODEL_LIMIT, row.at("failure_rate"), message)
    if plan.falls_short:
        worst = plan.worst_year
        message = (
            f"Норматив дает в {plan.years[worst]} году обеспеченность "
            f"{spell(plan.sufficiency[worst].value, P_y.kind)} вместо {spell(row.confidence)}. "
            "Рекомендуется закупать по точному плану."
        )
        notes.warn(Code.NORM_SHORTFALL, row.at("name"), message)
