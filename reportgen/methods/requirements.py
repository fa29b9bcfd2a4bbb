"""Each requirement against the value that was computed for it. Verdicts come from unrounded values."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..formula import HOUR, Amount, Formula, Kind, Operand, Step, Symbol, Working, natural_unit
from ..workbook.names import folded
from ..workbook.problems import Code, quoted
from ..workbook.schema import Indicator, Requirement, Type
from .downtime import AVAILABILITY, SPARES_WAIT, T_p, T_v, q_j, t_pj
from .model import Model
from .notes import Notes
from .product import T_o
from .redundancy import T_ad, redundant_group
from .reserve.task import TaskResult
from .statistics import Statistics

lam = Symbol("λ", "интенсивность отказов объекта", Kind.RATE)
T_a = Symbol("T_в", "среднее время восстановления объекта", Kind.TIME)
T_own = Symbol("T_о", "средняя наработка объекта на отказ", Kind.TIME)

OWN_DOWNTIME = Formula(T_v, T_a + T_ad + T_p)
OWN_MTBF = Formula(T_own, 1 / lam)


@dataclass(frozen=True)
class Verdict:
    row: Requirement
    subject: str
    """Empty for the whole product."""
    value: float
    unproven: str = ""
    """Why the value proves nothing, if it does not."""
    steps: tuple[Step, ...] = ()
    """What had to be computed for this requirement alone."""

    @property
    def met(self) -> bool | None:
        if self.unproven:
            return None
        if math.isclose(self.value, self.row.limit, rel_tol=1e-14 if self.is_fraction else 1e-12):
            return not (self.kind is Kind.AVAILABILITY and self.row.limit == 1)
        return (self.value < self.row.limit) == self.row.indicator.is_upper_limit

    @property
    def margin(self) -> float:
        """Positive on the good side of the limit."""
        difference = self.row.limit - self.value if self.row.indicator.is_upper_limit else self.value - self.row.limit
        return max(difference, 0.0) if self.met else difference

    @property
    def is_fraction(self) -> bool:
        return self.row.indicator.value.type is Type.FRACTION

    @property
    def kind(self) -> Kind:
        if self.row.indicator in (Indicator.AVAILABILITY, Indicator.KIT_AVAILABILITY):
            return Kind.AVAILABILITY
        return {Type.TIME: Kind.TIME, Type.FRACTION: Kind.PROBABILITY}.get(self.row.indicator.value.type, Kind.NUMBER)


def judge(
    row: Requirement, model: Model, tasks: Sequence[TaskResult], statistics: Statistics | None, notes: Notes
) -> Iterator[Verdict]:
    """One verdict, or one for each device or task when the requirement names none."""
    match row.indicator:
        case Indicator.DETECTION | Indicator.RESOLUTION:
            yield from _of_diagnosis(row, model)
        case Indicator.SUCCESS:
            for task in (task for task in tasks if row.subject in ("", task.row.name)):
                if abs(task.success.value - row.limit) < task.chance.error:
                    message = "Вероятность отличается от требуемой меньше, чем на погрешность численного метода."
                    notes.warn(Code.NOT_PROVEN, row.at("limit"), message)
                yield Verdict(row, task.row.name, task.success.value)
        case Indicator.KIT_AVAILABILITY | Indicator.KIT_DELAY:
            assert model.kit is not None
            judged = next((item for item in model.kit.items if item.name == row.subject), model.kit)
            value = judged.delay if row.indicator is Indicator.KIT_DELAY else judged.availability
            yield Verdict(row, row.subject, value.value)
        case _ if not model.elements and statistics:
            mean = statistics.by_device[row.subject].mean if row.subject else statistics.mean.value
            yield Verdict(row, row.subject, mean)
        case _:
            steps: list[Step] = []
            found = _of_object(row, model, steps, notes) if row.subject else _of_product(row, model)
            if found is None:
                of_what = f"для {quoted(row.subject)}" if row.subject else "для изделия в целом"
                message = (
                    f"Показатель «{row.indicator.title}» {of_what} нельзя вычислить без интенсивностей отказов. "
                    "Задайте их, измените графу «Объект» или удалите требование."
                )
                notes.error(Code.MISSING_VALUE, row.at("indicator"), message)
            else:
                yield Verdict(row, row.subject, float(found), steps=tuple(steps))


def _of_diagnosis(row: Requirement, model: Model) -> Iterator[Verdict]:
    for device in (device for device in model.devices if row.subject in ("", device.name)):
        diagnosis, cells = device.diagnosis, device.data.row
        found, used, typed = (
            (diagnosis.found_detection, diagnosis.detection, cells.detection_probability)
            if row.indicator is Indicator.DETECTION
            else (
                diagnosis.found_resolution,
                diagnosis.resolution,
                cells.resolution or cells.detection_probability,
            )
        )
        unproven = "" if found else "принято по допущению" if typed is None else "принято по ТЗ"
        value = float(found or used)
        if row.indicator is Indicator.RESOLUTION and cells.resolution is None:
            value = max(value, float(used))  # they differ when the ТЗ gives another Po than the blocks
        yield Verdict(row, device.name, value, unproven)


def _of_product(row: Requirement, model: Model) -> Amount | None:
    if model.product is None or model.downtime is None:
        return None
    return {
        Indicator.MTTR: model.product.mttr,
        Indicator.DOWNTIME: model.downtime.mean,
        Indicator.AVAILABILITY: model.downtime.availability,
        Indicator.MTBF: model.product.mtbf,
    }[row.indicator]


def _of_object(row: Requirement, model: Model, steps: list[Step], notes: Notes) -> Amount | None:
    """The indicator of one unit or, where the unit is made redundant, of its group."""
    element, unit = model.element(row.subject), model.unit(row.subject)
    judged = element or unit
    assert judged is not None
    if row.indicator is Indicator.MTTR:
        return judged.mttr
    if row.indicator is Indicator.AVAILABILITY and element and element.row.availability:
        return element.row.availability
    work = Working(row.subject, unit.unit if unit else natural_unit([float(judged.mttr)]))

    def worked(step: Step) -> Step:
        steps.append(step)
        return step

    rate = judged.failure_rate if judged.failure_rate is not None and float(judged.failure_rate) else None
    if row.indicator is Indicator.MTBF:
        return rate and worked(work.apply(OWN_MTBF, {lam: rate}))

    delay = model.book.parameters.administrative_delay
    wait = _spares_wait(row.subject, element.unit_rate if element else rate, model, work, notes)
    if wait:
        steps.append(wait)
    if element and element.group:
        group = element.group
        if wait and element.unit_rate:
            notes.assume("в требовании к группе ожидание ЗИП добавлено к административной задержке", row.subject)
            delay += wait.value
            group = redundant_group(element.row, element.unit_rate, element.unit_mttr, delay, HOUR, Notes())
            steps += filter(None, (group.load, group.last_weight, group.down, group.availability))
        if row.indicator is Indicator.AVAILABILITY:
            return group.availability
        crews = min(group.depth.value, element.row.crews)
        return worked(work.apply(OWN_DOWNTIME, {T_a: group.mttr, T_ad: delay / crews, T_p: 0.0}))

    downtime = worked(work.apply(OWN_DOWNTIME, {T_a: judged.mttr, T_ad: delay, T_p: wait or 0.0}))
    if row.indicator is Indicator.DOWNTIME:
        return downtime
    return rate and worked(work.apply(AVAILABILITY, {T_o: worked(work.apply(OWN_MTBF, {lam: rate}))}))


def _spares_wait(name: str, rate: Amount | None, model: Model, work: Working, notes: Notes) -> Step | None:
    """The wait for the spares that are named like the unit or its blocks; all of them in a product of one type."""
    if model.kit is None:
        return None
    items = [item for item in model.kit.items if item.line.delays_product]
    only = model.elements[0] if len(model.elements) == 1 and model.element(name) else None
    if not only and any(not item.line.owners for item in items):
        notes.assume("в требовании к объекту учтены только позиции ЗИП, названные как он или его блоки", name)
    counts = [
        item.line.quantity / only.row.quantity if only else item.line.owners.get(folded(name), 0) for item in items
    ]
    own = [(item, count * float(item.line.failure_rate)) for item, count in zip(items, counts, strict=True) if count]
    if not own:
        return None
    whole = float(rate or 0) or sum(demands for _, demands in own)
    operands: dict[Symbol, Operand] = {
        q_j: [demands / whole for _, demands in own],
        t_pj: [item.wait for item, _ in own],
    }
    return work.apply(SPARES_WAIT, operands, labels=[item.name for item, _ in own])
