"""The time to restore as observed: ОСТ 45.65-96, formulas (1) and (2), with derived bounds."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist, fmean, stdev

from scipy.special import gammaincinv

from ..formula import Amount, Formula, Kind, Step, Symbol, TimeUnit, Working, exp, natural_unit, total
from ..workbook.names import folded
from ..workbook.problems import Code
from ..workbook.schema import Cause, Extent, Outage, Parameters
from .device import q
from .notes import Notes
from .product import Product
from .sources import OST

T_v = Symbol("T_в.ст", "статистическая оценка среднего времени восстановления", Kind.TIME)
k = Symbol("k", "число восстановлений", Kind.COUNT)
t_i = Symbol("t_i", "продолжительность одного восстановления", Kind.TIME)
t_o = Symbol("t_о", "время отыскания неисправности", Kind.TIME)
t_u = Symbol("t_у", "время устранения неисправности", Kind.TIME)
t_pr = Symbol("t_пр", "время проверки", Kind.TIME)
t_tz = Symbol("t_тз", "время вспомогательных операций при восстановлении", Kind.TIME)
chi_high = Symbol("χ²_в", "квантиль уровня (1 + γ)/2 распределения хи-квадрат с 2k степенями свободы")
chi_low = Symbol("χ²_н", "квантиль уровня (1 − γ)/2 распределения хи-квадрат с 2k степенями свободы")
T_low = Symbol("T_в.н", "нижняя доверительная граница среднего времени восстановления", Kind.TIME)
T_high = Symbol("T_в.в", "верхняя доверительная граница среднего времени восстановления", Kind.TIME)
T_95 = Symbol("T_95", "время, за которое завершаются 95 % восстановлений", Kind.TIME)
t_g = Symbol("t_г", "среднее геометрическое продолжительностей восстановления", Kind.TIME)
z = Symbol("z", "квантиль уровня 0,95 нормального распределения")
s = Symbol("s", "выборочное среднее квадратическое отклонение натуральных логарифмов продолжительностей")
k_m = Symbol("k_м", "число отказов монтажа", Kind.COUNT)
k_a = Symbol("k_а", "число отказов аппаратуры", Kind.COUNT)

MEAN = Formula(T_v, total(t_i, "i", k) / k, OST, 1)
RECORD = Formula(t_i, t_o + t_u + t_pr + t_tz, OST, 2)
LOWER = Formula(T_low, 2 * k * T_v / chi_high, derived=True)
UPPER = Formula(T_high, 2 * k * T_v / chi_low, derived=True)
TIME_95 = Formula(T_95, t_g * exp(z * s), derived=True)
WIRING_RATIO = Formula(q, k_m / k_a, derived=True)


@dataclass(frozen=True)
class Record:
    row: Outage
    time: Amount


@dataclass(frozen=True)
class Sample:
    count: int
    mean: float


@dataclass(frozen=True)
class Statistics:
    records: tuple[Record, ...]
    unit: TimeUnit
    confidence: float
    mean: Step
    lower: Step
    upper: Step
    time_95: Step | None
    geometric_mean: float
    log_deviation: float
    by_extent: dict[Extent, Sample]
    by_cause: dict[Cause, Sample]
    by_device: dict[str, Sample]
    wiring_ratio: Step | None

    def predicted_for_observed(self, product: Product) -> float | None:
        """The product's mean taken over the members that the records name, when those are not all of them."""
        names = {folded(record.row.device) for record in self.records}
        seen = [each for each in product.main if folded(each.name) in names]
        rates = [each.row.quantity * float(each.unit_rate or 0) for each in seen]
        if not len(names) == len(seen) < len(product.main) or not any(rates):
            return None
        return fmean([float(each.unit_mttr) for each in seen], rates)

    def covers(self, predicted: Amount) -> bool:
        return self.lower.value <= float(predicted) <= self.upper.value


def observe(rows: Sequence[Outage], parameters: Parameters, notes: Notes) -> Statistics:
    unit = natural_unit(row.duration or sum(getattr(row, key) for key in row.COMPONENTS) for row in rows)
    work = Working("Статистика", unit)
    records = tuple(Record(row, _time(row, work.about(f"запись {i}"), notes)) for i, row in enumerate(rows, 1))
    times, confidence = [record.time for record in records], parameters.confidence
    notes.unless_given(parameters, "confidence", "доверительная вероятность принята равной 0,9")

    labels = [", ".join(filter(None, (row.device, row.date))) or f"Запись {i}" for i, row in enumerate(rows, 1)]
    mean = work.apply(MEAN, {t_i: times, k: len(rows)}, labels=labels)
    lower = work.apply(LOWER, {chi_high: 2 * float(gammaincinv(len(rows), (1 + confidence) / 2))})
    upper = work.apply(UPPER, {chi_low: 2 * float(gammaincinv(len(rows), (1 - confidence) / 2))})
    logs, time_95 = [math.log(float(time)) for time in times], None
    middle, deviation = math.exp(fmean(logs)), stdev(logs) if logs[1:] else 0.0
    if len(rows) > 1:
        time_95 = work.apply(TIME_95, {t_g: middle, z: NormalDist().inv_cdf(0.95), s: deviation})
    else:
        message = (
            "По одной записи нельзя оценить разброс: время, за которое завершаются 95 % восстановлений, не вычислено."
        )
        notes.warn(Code.OMITTED, rows[0].at(), message)

    causes = {Cause(name): sample for name, sample in _samples(records, "cause").items()}
    ratio = None
    if Cause.WIRING in causes and Cause.HARDWARE in causes:
        ratio = work.apply(WIRING_RATIO, {k_m: causes[Cause.WIRING].count, k_a: causes[Cause.HARDWARE].count})
    extents = {Extent(name): sample for name, sample in _samples(records, "extent").items()}
    devices = _samples(records, "device")
    return Statistics(
        records, unit, confidence, mean, lower, upper, time_95, middle, deviation, extents, causes, devices, ratio
    )


def _time(row: Outage, work: Working, notes: Notes) -> Amount:
    notes.unless_given(row, "extent", "отказы, для которых не указан вид, отнесены к полным")
    notes.unless_given(row, "cause", "отказы, для которых не указана причина, отнесены к отказам аппаратуры")
    if row.duration is not None:
        return row.duration
    for key in row.COMPONENTS:
        notes.unless_given(row, key, "не указанные составляющие наблюдавшихся восстановлений равны нулю")
    parts = {t_o: row.search_time, t_u: row.repair_time, t_pr: row.check_time, t_tz: row.technical_delay}
    return work.apply(RECORD, parts)


def _samples(records: Sequence[Record], key: str) -> dict[str, Sample]:
    times: dict[str, list[float]] = {}
    for record in records:
        if name := getattr(record.row, key):
            times.setdefault(name, []).append(float(record.time))
    return {name: Sample(len(own), fmean(own)) for name, own in times.items()}
