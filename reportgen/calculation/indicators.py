"""The value of any indicator of the product, of anything in it, or of its kit."""

from collections.abc import Mapping
from dataclasses import replace

from ..explanation.repair import link_of, repair_of, waited_times, with_waits
from ..indicators import Indicator
from ..model import Conditions, Estimate, KitPerformance, Performance
from .model import Model, Subject


def value_of(
    model: Model, indicator: Indicator, name: str = "", time: float | None = None, gamma: float | None = None
) -> Estimate | None:
    """None when the workbook does not give it. `time` and `gamma` stand in for the parameters."""
    if read := indicator.value.of_kit:
        rows = [row for row, line in enumerate(model.lines) if name in ("", line.row.name)]
        return read(KitPerformance(model.structure, rows))
    if not name and not model.is_whole:
        return None
    if indicator is Indicator.MTTR:
        return _repair_time(model, name) if model.book.is_repaired else None
    return of_subject(model.subject(name), model, indicator, time, gamma)


def of_subject(
    subject: Subject, model: Model, indicator: Indicator, time: float | None = None, gamma: float | None = None
) -> Estimate | None:
    read = indicator.value.of_product
    return read(performance_of(subject, model, time, gamma)) if read else None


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


def _repair_time(model: Model, name: str) -> Estimate:
    """A replaced part's time holds its wait for a spare, as its source defines it."""

    def with_times(waits: Mapping[str, float]) -> float:
        if name:
            return float(link_of(model, model.subject(name).name, waits).mttr)
        return float(with_waits(model, waits) if waits else repair_of(model).mttr)

    waits, sure = waited_times(model), waited_times(model, with_bounds=False)
    value = with_times(waits)
    return Estimate.bounded(value, other=value if sure == waits else with_times(sure))
