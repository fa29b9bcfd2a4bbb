"""Yearly norms of a group kit (ЗИП-Г) by cohorts, and the exact Poisson plan that is derived beside them."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from itertools import accumulate, pairwise
from statistics import NormalDist

from scipy.special import pdtr

from ..formula import Formula, Kind, Step, Symbol, Working, call, exp, series, sqrt
from ..formula.numbers import spell
from ..workbook.problems import Code
from ..workbook.schema import FleetItem
from ..workbook.units import YEAR
from .notes import Notes
from .sources import TSYM

lam = Symbol("λ", "интенсивность отказов блока", Kind.RATE)
t = Symbol("t", "порядковый номер года эксплуатации", Kind.COUNT)
q_t = Symbol("q_t", "вероятность отказа блока на t-м году его эксплуатации", Kind.PROBABILITY)
s = Symbol("s", "число блоков в партии", Kind.COUNT)
z = Symbol("z", "коэффициент, равный 2 при обеспеченности 0,975 и квантилю нормального распределения при иной")
N_t = Symbol("N_t", "потребность партии в запасных блоках на t-м году до округления")
m = Symbol("m", "число блоков в эксплуатации", Kind.COUNT)
a_t = Symbol("a_t", "среднее число отказов парка за t лет")
S_t = Symbol("S_t", "число блоков, закупленных за t лет", Kind.COUNT)
P_t = Symbol("P_t", "фактическая обеспеченность на конец t-го года", Kind.AVAILABILITY)
j = Symbol("j")

FAILS_IN_YEAR = Formula(q_t, exp(-(YEAR * lam * (t - 1))) - exp(-(YEAR * lam * t)), TSYM)
NEED = Formula(N_t, q_t * (s + z * sqrt(s)), TSYM)
DEMAND = Formula(a_t, YEAR * m * lam * t, derived=True)
SUFFICIENCY = Formula(P_t, series(a_t**j * exp(-a_t) / call("!", j), "j", 0, S_t), derived=True)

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
    def worst_year(self) -> int:
        """Its index."""
        return min(range(len(self.years)), key=lambda year: self.sufficiency[year].value)


def plan_fleet(row: FleetItem, notes: Notes) -> FleetPlan:
    notes.unless_given(row, "confidence", "коэффициент обеспеченности группового ЗИП принят равным 0,975", row.name)
    is_papers = math.isclose(row.confidence, PAPERS_CONFIDENCE)
    quantile = PAPERS_QUANTILE if is_papers else NormalDist().inv_cdf(row.confidence)
    work = Working(row.name, known={lam: row.failure_rate, z: quantile, m: row.quantity})
    ages, yearly = range(1, row.years + 1), YEAR * row.failure_rate
    chances = [
        work.apply(FAILS_IN_YEAR, {t: age}, stable=-math.expm1(-yearly) * math.exp(-yearly * (age - 1))) for age in ages
    ]

    def cohort(size: int, start: int) -> list[int]:
        needs = (work.apply(NEED, {q_t: chance, s: size}).value for chance in chances[: row.years - start])
        return [0] * start + [math.floor(need + 0.5) for need in needs]

    first = cohort(row.quantity, 0)
    table = [first, *(cohort(size, start) for start, size in enumerate(first[:-1], 1))]
    norm = [sum(column) for column in zip(*table, strict=True)]

    demands = [work.apply(DEMAND, {t: age}) for age in ages]
    sufficiency = [
        work.apply(SUFFICIENCY, {a_t: demand, S_t: bought}, stable=pdtr(bought, demand.value))
        for bought, demand in zip(accumulate(norm), demands, strict=True)
    ]
    totals = [0, *(poisson_quantile(demand.value, row.confidence) for demand in demands)]
    plan = FleetPlan(
        row, quantile, [row.first_year + age - 1 for age in ages], chances,
        work.apply(NEED, {q_t: chances[0], s: row.quantity}), table, norm, demands[0], sufficiency,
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
            f"{spell(plan.sufficiency[worst].value, P_t.kind)} вместо {spell(row.confidence)}. "
            "Рекомендуется закупать по точному плану."
        )
        notes.warn(Code.NORM_SHORTFALL, row.at("name"), message)
