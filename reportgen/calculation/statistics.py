"""The time to restore as observed: ОСТ 45.65-96, formulas (1) and (2), with derived bounds."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist, fmean, stdev
from typing import Any

from ..formula import Amount, Formula, Kind, Step, Symbol, TimeUnit, Working, exp, natural_unit, total
from ..special_functions import gammaincinv
from ..workbook.problems import Code
from ..workbook.schema import Cause, Extent, Outage, Parameters
from .notes import Notes
from .sources import OST

T_v = Symbol("T_ст", "статистическая оценка среднего времени восстановления", Kind.TIME)
k = Symbol("k", "число восстановлений", Kind.COUNT)
T_vi = Symbol("T_вi", "продолжительность i-го восстановления", Kind.TIME)
t_o = Symbol("t_оi", "время отыскания i-го отказа", Kind.TIME)
t_u = Symbol("t_уi", "время устранения i-го отказа", Kind.TIME)
t_pr = Symbol("t_прi", "время проверки после i-го отказа", Kind.TIME)
t_tz = Symbol("t_тзi", "техническая задержка при i-м отказе", Kind.TIME)
beta = Symbol("P_д", "доверительная вероятность", Kind.PROBABILITY)
chi_high = Symbol("χ²_в", "квантиль уровня (1 + Pд)/2 распределения хи-квадрат с 2k степенями свободы")
chi_low = Symbol("χ²_н", "квантиль уровня (1 − Pд)/2 распределения хи-квадрат с 2k степенями свободы")
T_low = Symbol("T_ст.н", "нижняя доверительная граница", Kind.TIME)
T_high = Symbol("T_ст.в", "верхняя доверительная граница", Kind.TIME)
T_95 = Symbol("T_95", "время, за которое завершаются 95 % восстановлений", Kind.TIME)
t_g = Symbol("t_г", "среднее геометрическое продолжительностей восстановления", Kind.TIME)
u_95 = Symbol("u_0,95", "квантиль уровня 0,95 нормального распределения")
sigma = Symbol("σ_л", "выборочное среднее квадратическое отклонение натуральных логарифмов продолжительностей")
k_m = Symbol("k_м", "число отказов монтажа", Kind.COUNT)
k_a = Symbol("k_а", "число отказов аппаратуры", Kind.COUNT)
q = Symbol("q_ст", "отношение числа отказов монтажа к числу отказов аппаратуры")

MEAN = Formula(T_v, total(T_vi, "i", k) / k, OST, 1)
RECORD = Formula(T_vi, t_o + t_u + t_pr + t_tz, OST, 2)
LOWER = Formula(T_low, 2 * k * T_v / chi_high, derived=True)
UPPER = Formula(T_high, 2 * k * T_v / chi_low, derived=True)
TIME_95 = Formula(T_95, t_g * exp(u_95 * sigma), derived=True)
WIRING_RATIO = Formula(q, k_m / k_a, derived=True)


@dataclass(frozen=True)
class RepairRecord:
    row: Outage
    time: Amount


@dataclass(frozen=True)
class Sample:
    """The mean time of some records, and its two-sided bounds under an exponential law."""

    count: int
    mean: Step
    lower: Step
    upper: Step


@dataclass(frozen=True)
class Statistics(Sample):
    records: tuple[RepairRecord, ...]
    unit: TimeUnit
    confidence: float
    time_95: Step | None
    by_extent: dict[Extent, Sample]
    by_cause: dict[Cause, Sample]
    by_device: dict[str, Sample]
    wiring_ratio: Step | None

    @property
    def subsamples(self) -> list[tuple[str, str, Sample]]:
        """Those that are not the whole sample over again, each with the column and the value that pick it."""
        groups = (("extent", self.by_extent), ("cause", self.by_cause), ("device", self.by_device))
        return [(key, name, one) for key, group in groups for name, one in group.items() if one.count < self.count]


def observe(rows: Sequence[Outage], parameters: Parameters, notes: Notes) -> Statistics:
    unit = natural_unit(row.duration or sum(getattr(row, key) for key in row.COMPONENTS) for row in rows)
    work, confidence = Working("Статистика", unit), parameters.confidence
    records = tuple(RepairRecord(row, _time(row, work.about(f"запись {i}"), notes)) for i, row in enumerate(rows, 1))
    notes.assume("like-repairs")
    notes.unless_given(parameters, "confidence")

    def samples(key: str) -> dict[Any, Sample]:
        groups: dict[str, list[RepairRecord]] = {}
        for record in records:
            if name := getattr(record.row, key):
                groups.setdefault(name, []).append(record)
        return {name: _sample(own, confidence, work.about(name)) for name, own in groups.items()}

    whole, causes, ratio = _sample(records, confidence, work), samples("cause"), None
    if Cause.WIRING in causes and Cause.HARDWARE in causes:
        ratio = work.apply(WIRING_RATIO, {k_m: causes[Cause.WIRING].count, k_a: causes[Cause.HARDWARE].count})
    return Statistics(
        whole.count, whole.mean, whole.lower, whole.upper, records, unit, confidence, _time_95(records, work, notes),
        samples("extent"), causes, samples("device"), ratio,
    )  # fmt: skip


def _time(row: Outage, work: Working, notes: Notes) -> Amount:
    notes.unless_given(row, "extent")
    notes.unless_given(row, "cause")
    if row.duration is not None:
        return row.duration
    for key in row.COMPONENTS:
        notes.unless_given(row, key)
    parts = {t_o: row.search_time, t_u: row.repair_time, t_pr: row.check_time, t_tz: row.technical_delay}
    return work.apply(RECORD, parts)


def _sample(records: Sequence[RepairRecord], confidence: float, work: Working) -> Sample:
    count = len(records)
    labels = [str(number) for number in range(1, count + 1)]
    mean = work.apply(MEAN, {T_vi: [record.time for record in records], k: count}, labels=labels)
    high, low = (2 * float(gammaincinv(count, (1 + side * confidence) / 2)) for side in (1, -1))
    operands: dict[Symbol, Amount] = {k: count, T_v: mean, chi_high: high, chi_low: low}
    return Sample(count, mean, work.apply(LOWER, operands), work.apply(UPPER, operands))


def _time_95(records: Sequence[RepairRecord], work: Working, notes: Notes) -> Step | None:
    if not records[1:]:
        message = (
            "По одной записи нельзя оценить разброс: время, за которое завершаются 95 % восстановлений, не вычислено."
        )
        notes.warn(Code.OMITTED, records[0].row.at(), message)
        return None
    logs = [math.log(float(record.time)) for record in records]
    return work.apply(TIME_95, {t_g: math.exp(fmean(logs)), u_95: NormalDist().inv_cdf(0.95), sigma: stdev(logs)})
