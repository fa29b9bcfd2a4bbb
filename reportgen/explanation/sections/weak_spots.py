"""The section that recommends changes: those that would meet a requirement, and those that cut the downtime."""

from dataclasses import dataclass, replace

from ...calculation.advice.contributors import time_of
from ...calculation.advice.corrective import CorrectiveAction, CorrectivePlan
from ...calculation.advice.levers import Action
from ...calculation.advice.weak_spots import LEAST_EFFECT, WeakSpots
from ...calculation.calculation import Calculation
from ...calculation.losses import Loss, loss_limited_by
from ...calculation.requirements import Verdict
from ...calculation.reserve.task import TaskResult
from ...indicators import Scope
from ...workbook.schema import Advice
from ..worked_product import WorkedProduct
from .changed_elements import ElementFigures, Elements, changed_elements, elements_of, survival_time
from .requirements import StatedRequirement, judged

_MOST_NAMED_ELEMENTS = 3


@dataclass(frozen=True)
class Offer:
    action: CorrectiveAction
    elements: list[ElementFigures]
    """Those that it changes, each with only the new figures that the requirement's indicator is worked from."""


@dataclass(frozen=True)
class NeededReserve:
    """The least non-renewable reserve at which a task meets its requirement; None when no reserve is enough."""

    verdict: Verdict
    hours: float | None


@dataclass(frozen=True)
class ReserveCurves:
    """What the chart of a task's probability against its reserve shows."""

    task: TaskResult
    marked: list[TaskResult]
    """The tasks that lie on its curves: those of the same duration, with the same renewable reserve or with none."""
    needs: dict[float, float | None]
    """The least reserve for each required probability."""


@dataclass(frozen=True)
class WeakSpotsView:
    remedies: list[tuple[StatedRequirement, list[Offer]]]
    reserves: list[NeededReserve]
    curves: ReserveCurves | None
    """For the first of `reserves`."""
    spots: WeakSpots | None
    has_kit: bool
    keeps_stocks: bool
    """Whether the actions were tried with stocks that sizing would choose anew."""
    changes_stocks: bool
    adds_perfect_reserve: bool
    has_availability: bool
    least_effect: float = LEAST_EFFECT
    """A measure that saves a smaller share of the downtime is not listed."""


def weak_spots_view(calculation: Calculation, product: WorkedProduct | None) -> WeakSpotsView | None:
    reserves = _needed_reserves(calculation)
    if not (calculation.remedies or reserves or calculation.weak_spots):
        return None
    levers = [action.lever for plan in calculation.remedies for action in plan.actions]
    before = elements_of(calculation.model) if levers else {}
    is_charted = bool(reserves) and reserves[0].hours is not None
    return WeakSpotsView(
        remedies=[(judged(plan.verdict, calculation.book), _offers(plan, before)) for plan in calculation.remedies],
        reserves=reserves,
        curves=_curves(reserves[0].verdict.subject, calculation) if is_charted else None,
        spots=calculation.weak_spots,
        has_kit=calculation.kit is not None,
        changes_stocks=any(each.action in (Action.STOCK, Action.RISK) for each in levers),
        adds_perfect_reserve=any(
            each.action in (Action.RESERVE, Action.COPIES) and each.needed == each.now for each in levers
        ),
        keeps_stocks=bool(levers) and any(line.row.stock is None for line in calculation.model.lines),
        has_availability=product is not None and product.has_availability,
    )


def _offers(plan: CorrectivePlan, before: Elements) -> list[Offer]:
    return [Offer(action, _changed_by(action, before)) for action in plan.actions]


def _changed_by(action: CorrectiveAction, before: Elements) -> list[ElementFigures]:
    """The elements of the product's series. Empty if they are too many, or the requirement is on something else."""
    row, model = action.verdict.row, action.model
    if row.indicator.scope is not Scope.PRODUCT or row.subject or len(before) < 2:
        return []
    in_series = {part.label for part in model.solution.parts()} if model.book.is_repaired else {*model.structure.series}
    changed = [each for each in changed_elements(model, before) if each.name in in_series]
    if len(changed) > _MOST_NAMED_ELEMENTS:
        return []
    match loss_limited_by(row.indicator, model):
        case Loss.MISSION_FAILURE:
            is_its_time = row.indicator.is_timed and time_of(row, model) == survival_time(model)
            return [
                ElementFigures(each.name, 1, survival=each.survival)
                for each in changed
                if is_its_time and each.survival
            ]
        case Loss.OUTAGES:
            return [ElementFigures(each.name, each.count, each.rate) for each in changed if each.rate]
        case Loss.DOWNTIME:
            return [replace(each, repair_time=None, survival=None) for each in changed]
    return [replace(each, outage=None, survival=None) for each in changed if each.repair_time]


def _needed_reserves(calculation: Calculation) -> list[NeededReserve]:
    advice = calculation.book.document.recommendations
    return [
        NeededReserve(verdict, least)
        for verdict, least in calculation.least_reserves.items()
        if least != 0 and (advice is Advice.ALWAYS or (advice is Advice.WHEN_MISSED and not verdict.met))
    ]


def _curves(name: str, calculation: Calculation) -> ReserveCurves:
    task = next(task for task in calculation.tasks if task.row.name == name)
    alike = (each for each in calculation.tasks if each.row.duration == task.row.duration)
    needs = {
        verdict.row.limit: least for verdict, least in calculation.least_reserves.items() if verdict.subject == name
    }
    return ReserveCurves(task, [each for each in alike if each.row.allowance in (0, task.row.allowance)], needs)
