"""Any indicator of the product or of anything in it. The results, verdicts, sizing and advice all take it from here."""

import math
from collections.abc import Mapping

import numpy as np

from ..explanation.repair import link_of, repair_of, waited_times, with_waits
from ..model import Estimate
from ..model.figures import Point
from ..workbook.schema import Indicator, Parameters
from .model import Model, Subject


def value_of(
    model: Model, indicator: Indicator, name: str = "", time: float | None = None, gamma: float | None = None
) -> Estimate | None:
    """None when the workbook does not give it. `time` and `gamma` stand in for the parameters."""
    if indicator in (Indicator.KIT_AVAILABILITY, Indicator.KIT_DELAY):
        return _of_kit(model, indicator, name)
    if not name and not model.is_whole:
        return None
    if indicator is Indicator.MTTR:
        return _repair_time(model, name) if model.book.is_repaired else None
    return of_subject(model.subject(name), model, indicator, time, gamma)


def of_subject(
    subject: Subject, model: Model, indicator: Indicator, time: float | None = None, gamma: float | None = None
) -> Estimate | None:
    parameters, is_repaired = model.book.parameters, model.book.is_repaired
    time, gamma = time or parameters.mission_time, gamma or parameters.gamma
    if indicator is Indicator.DOWNTIME:
        return subject.solution.figures(subject.name).outage if is_repaired else None
    if not subject.is_rated or (indicator.is_timed and time is None):
        return None

    if indicator is Indicator.MTTF:
        return _exact(subject.solution.mttf(subject.name))
    if not keeps_reserve(model):
        if indicator is Indicator.RELIABILITY:
            return _exact(without_repair(subject, time))
        if indicator is Indicator.GAMMA_TIME:
            return _exact(subject.solution.gamma_time_without_repair(subject.name, gamma))
    if not is_repaired:
        return None

    figures = subject.solution.figures(subject.name)

    def reliability(point: Point) -> float:
        return point.reliability(time or 0.0) if keeps_reserve(model) else without_repair(subject, time) or 0.0

    match indicator:
        case Indicator.AVAILABILITY:
            return figures.availability
        case Indicator.MTBF:
            return figures.mtbf
        case Indicator.UNAVAILABILITY:
            return figures.unavailability
        case Indicator.YEARLY_DOWNTIME:
            return figures.yearly_downtime
        case Indicator.RELIABILITY:
            return figures.of(reliability)
        case Indicator.OPERATIONAL_AVAILABILITY:
            return figures.of(lambda point: point.up * reliability(point))
        case Indicator.GAMMA_TIME:
            return figures.of(lambda point: point.gamma_time(gamma))
        case Indicator.UTILISATION if (share := _unattended_share(parameters)) is not None:
            return figures.availability.map(lambda ready: ready * share)
    return None


def keeps_reserve(model: Model) -> bool:
    """Whether failed reserve units are restored during the time of work."""
    return model.book.is_repaired and model.book.parameters.repairs_reserve


def without_repair(subject: Subject, time: float | None) -> float | None:
    if time is None or not subject.is_rated:
        return None
    state = subject.solution.without_repair(subject.name, np.array([time]))
    return float(1 - state.down[0] if state.down[0] < 0.5 else state.up[0])


def _unattended_share(parameters: Parameters) -> float | None:
    if parameters.maintenance_period is None or parameters.maintenance_duration is None:
        return None
    return 1 - parameters.maintenance_duration / parameters.maintenance_period


def _exact(value: float | None) -> Estimate | None:
    return None if value is None else Estimate.exact(value)


def _repair_time(model: Model, name: str) -> Estimate:
    """A replaced part's time holds its wait for a spare, as its source defines it."""

    def with_times(waits: Mapping[str, float]) -> float:
        if name:
            return float(link_of(model, model.subject(name).name, waits).mttr)
        return float(with_waits(model, waits) if waits else repair_of(model).mttr)

    waits, sure = waited_times(model), waited_times(model, with_bounds=False)
    value = with_times(waits)
    return Estimate.bounded(value, other=value if sure == waits else with_times(sure))


def _of_kit(model: Model, indicator: Indicator, name: str) -> Estimate:
    rows = [row for row, line in enumerate(model.lines) if name in ("", line.row.name)]
    stocks = [model.structure.stocks[row] for row in rows]
    if indicator is Indicator.KIT_DELAY:
        rate = math.fsum(stock.rate for stock in stocks)
        shares = [(model.wait(row) * stock.rate / rate, stock) for row, stock in zip(rows, stocks, strict=True)]
        sure = math.fsum(share for share, stock in shares if not stock.supply.is_bounded)
        return Estimate.bounded(math.fsum(share for share, _ in shares), other=sure)
    terms = (stock.supply.insufficiency(np.array([stock.count]))[0] for stock in stocks if stock.count is not None)
    return Estimate.exact(math.exp(-math.fsum(terms)))
