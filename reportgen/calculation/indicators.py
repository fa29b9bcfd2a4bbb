"""The value of any indicator of the product, of anything in it, or of its kit."""

from dataclasses import replace

from ..formula import Kind
from ..indicators import Indicator
from ..model import Conditions, Estimate, KitPerformance, Performance
from .model import Model, Subject


def value_of(
    model: Model, indicator: Indicator, name: str = "", time: float | None = None, gamma: float | None = None
) -> Estimate | None:
    """None when the workbook does not give it. `time` and `gamma` stand in for the parameters."""
    if read := indicator.value.of_kit:
        rows = [row for row, line in enumerate(model.lines) if name in ("", line.row.name)]
        return _settled(read(KitPerformance(model.structure, rows)), indicator)
    if not name and not model.is_whole:
        return None
    return of_subject(model.subject(name), model, indicator, time, gamma)


def of_subject(
    subject: Subject, model: Model, indicator: Indicator, time: float | None = None, gamma: float | None = None
) -> Estimate | None:
    read = indicator.value.of_product
    estimate = read(performance_of(subject, model, time, gamma)) if read else None
    return estimate and _settled(estimate, indicator)


def performance_of(
    subject: Subject, model: Model, time: float | None = None, gamma: float | None = None
) -> Performance:
    conditions = conditions_of(model)
    conditions = replace(conditions, time=time or conditions.time, gamma=gamma or conditions.gamma)
    return Performance(subject.solution, subject.name, conditions, subject.is_rated)


def conditions_of(model: Model) -> Conditions:
    parameters = model.book.parameters
    period, duration = parameters.maintenance_period, parameters.maintenance_duration
    share = None if period is None or duration is None else duration / period
    return Conditions(model.book.is_repaired, keeps_reserve(model), parameters.mission_time, parameters.gamma, share)


def keeps_reserve(model: Model) -> bool:
    """Whether failed reserve units are restored during the time of work."""
    return model.book.is_repaired and model.book.parameters.repairs_reserve


def without_repair(subject: Subject, time: float | None) -> float | None:
    conditions = Conditions(False, False, time, 0.0, None)
    found = Performance(subject.solution, subject.name, conditions, subject.is_rated).reliability_without_repair
    return found.value if found else None


def _settled(estimate: Estimate, indicator: Indicator) -> Estimate:
    return estimate.settled(is_near_one=indicator.kind is Kind.AVAILABILITY)
