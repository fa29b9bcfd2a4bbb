"""The wait for the service means that formula (17) of ОСТ 45.65-96 adds to the time to restore.

The waits for several means add up. A mean of their times would let a frequent quick repair hide a slow one.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from ..formula import Amount, Expression, Formula, Kind, Operand, Symbol, TimeUnit, Working, total
from ..formula.step import values_of
from .elements import Element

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
WAIT_FOR_ONE = (1 - K_ss) * T_ss
WAIT_FOR_SEVERAL = total(n_s * (1 - K_s) * T_vs, "s", S)


@dataclass(frozen=True)
class Service:
    means: tuple[Element, ...]
    availabilities: tuple[Amount, ...]
    """Of one unit of each row, or of its group."""

    @property
    def is_single(self) -> bool:
        return len(self.means) == 1 and self.means[0].count == 1

    @property
    def wait(self) -> Expression:
        return WAIT_FOR_ONE if self.is_single else WAIT_FOR_SEVERAL

    @property
    def operands(self) -> dict[Symbol, Operand]:
        if self.is_single:
            return {K_ss: self.availabilities[0], T_ss: self.means[0].mttr}
        counts, times = [each.count for each in self.means], [each.mttr for each in self.means]
        return {n_s: counts, K_s: self.availabilities, T_vs: times}

    @property
    def delay(self) -> float:
        return self.wait.evaluate(values_of(self.operands))


def service_of(means: Sequence[Element], unit: TimeUnit) -> Service:
    """Where an availability is both typed and follows from a rate, the worse of the two is taken."""
    work, is_single = Working("", unit), len(means) == 1 and means[0].count == 1

    def availability(element: Element) -> Amount:
        typed, rate, mttr = element.row.availability, element.unit_rate or 0.0, element.mttr
        if element.group:
            computed = element.group.availability
        elif is_single:
            computed = work.apply(ONLY_READY, {lam_ss: rate, T_ss: mttr})
        else:
            computed = work.about(element.name).apply(ONE_READY, {lam_s: rate, T_vs: mttr})
        return typed if typed and typed <= computed.value else computed

    return Service(tuple(means), tuple(map(availability, means)))
