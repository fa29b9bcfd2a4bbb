"""The section that recommends changes: those that would meet a requirement, and those that cut the downtime."""

from dataclasses import dataclass

from ...calculation.advice.corrective import CorrectivePlan
from ...calculation.advice.levers import Action
from ...calculation.advice.weak_spots import LEAST_EFFECT, WeakSpots
from ...calculation.calculation import Calculation
from ...calculation.requirements import Verdict
from ...calculation.reserve.task import TaskResult
from ...workbook.schema import Advice
from ..worked_product import WorkedProduct
from .requirements import StatedRequirement, judged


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
    remedies: list[tuple[StatedRequirement, CorrectivePlan]]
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
    is_charted = bool(reserves) and reserves[0].hours is not None
    return WeakSpotsView(
        remedies=[(judged(remedy.verdict, calculation.book), remedy) for remedy in calculation.remedies],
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
