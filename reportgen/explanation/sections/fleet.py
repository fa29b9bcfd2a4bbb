"""The section on the yearly purchases for a group kit (ЗИП-Г)."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...calculation.fleet import FleetPlan
from ...formula import Step
from .lines import WorkedLines


@dataclass(frozen=True)
class YearOfCohorts:
    year: int
    needs: list[int | None]
    """One for each cohort; None for a cohort that has not been bought yet."""
    norm: int


@dataclass(frozen=True)
class FleetView:
    plans: Sequence[FleetPlan]
    """The first is worked in full, for its first year."""
    failure_chance: Step | None
    need: Step | None
    years: list[YearOfCohorts]
    demand: Step | None
    sufficiency: Step | None


def fleet_view(plans: Sequence[FleetPlan], lines: WorkedLines) -> FleetView | None:
    if not plans:
        return None
    first = plans[0]
    return FleetView(
        plans=plans,
        failure_chance=lines.worked(first.chances[0]),
        need=lines.worked(first.first_need),
        years=[_year(first, age) for age in range(len(first.years))],
        demand=lines.worked(first.first_demand),
        sufficiency=lines.worked(first.sufficiency[0]),
    )


def _year(plan: FleetPlan, age: int) -> YearOfCohorts:
    needs = [cohort[age] if start <= age else None for start, cohort in enumerate(plan.table)]
    return YearOfCohorts(plan.years[age], needs, plan.norm[age])
