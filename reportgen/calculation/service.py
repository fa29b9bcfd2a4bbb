"""The service means taken together, as formula (17) of ОСТ 45.65-96 needs them."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..formula import Amount, Formula, Kind, Operand, Symbol, TimeUnit, Working, product, total
from .elements import Element
from .notes import Notes

S = Symbol("S", "число типов сервисных средств", Kind.COUNT)
n_s = Symbol("n_s", "количество сервисных средств s-го типа", Kind.COUNT)
lam_s = Symbol("λ_s", "интенсивность отказов сервисного средства", Kind.RATE)
T_vs = Symbol("T_вs", "среднее время восстановления сервисного средства", Kind.TIME)
K_s = Symbol("K_гs", "коэффициент готовности сервисного средства", Kind.AVAILABILITY)
lam_ss = Symbol("λ_сс", "интенсивность отказов сервисных средств", Kind.RATE)
K_ss = Symbol("K_гсс", "коэффициент готовности сервисных средств", Kind.AVAILABILITY)
T_ss = Symbol("T_всс", "среднее время восстановления сервисных средств", Kind.TIME)

ONE_READY = Formula(K_s, 1 / (1 + lam_s * T_vs))
ONLY_READY = Formula(K_ss, 1 / (1 + lam_ss * T_ss))
ALL_READY = Formula(K_ss, product(K_s**n_s, "s", S), derived=True)
MTTR = Formula(T_ss, total(n_s * lam_s * T_vs, "s", S) / total(n_s * lam_s, "s", S), derived=True)
PLAIN_MTTR = Formula(T_ss, total(n_s * T_vs, "s", S) / total(n_s, "s", S), derived=True)
DELAY = (1 - K_ss) * T_ss


@dataclass(frozen=True)
class Service:
    means: tuple[Element, ...]
    each_ready: tuple[Amount, ...]
    ready: Amount
    mttr: Amount

    @property
    def is_single(self) -> bool:
        return len(self.means) == 1 and self.means[0].count == 1

    @property
    def operands(self) -> dict[Symbol, Operand]:
        return {K_ss: self.ready, T_ss: self.mttr}

    @property
    def delay(self) -> float:
        return DELAY.evaluate({K_ss: float(self.ready), T_ss: float(self.mttr)})


def service_of(means: Sequence[Element], unit: TimeUnit, notes: Notes) -> Service:
    work, is_single = Working("", unit), len(means) == 1 and means[0].count == 1

    def ready_of(element: Element) -> Amount:
        if known := element.row.availability or (element.group and element.group.availability):
            return known
        rate, mttr = element.unit_rate or 0.0, element.mttr
        if is_single:
            return work.apply(ONLY_READY, {lam_ss: rate, T_ss: mttr})
        return work.about(element.name).apply(ONE_READY, {lam_s: rate, T_vs: mttr})

    each_ready, labels = tuple(map(ready_of, means)), [element.name for element in means]
    operands: dict[Symbol, Operand] = {n_s: [each.count for each in means], T_vs: [each.mttr for each in means]}
    ready = each_ready[0] if is_single else work.apply(ALL_READY, operands | {K_s: each_ready}, labels=labels)
    mttr, rates = means[0].mttr, [each.failure_rate for each in means if each.failure_rate is not None]
    if len(rates) == len(means) > 1 and any(map(float, rates)):
        mttr = work.apply(MTTR, operands | {lam_s: rates}, labels=labels)
    elif len(means) > 1:
        notes.assume("like-service-means")
        mttr = work.apply(PLAIN_MTTR, operands, labels=labels)
    return Service(tuple(means), each_ready, ready, mttr)
