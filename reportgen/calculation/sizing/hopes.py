"""The best that a goal can come to for any kit between a poorer and a richer one.

More stock never lowers Кг, so the richer kit bounds the downtime. It does not bound the mean rate of outages: a thing
that waits for a spare late in each period is spared the phases at which its reserve is thinnest.
"""

from dataclasses import replace

import numpy as np

from ...indicators import Indicator
from ...model import Figures, Solution, TooTangled
from ...model.figures import Cycle, Point
from ...model.queue import phases
from ...model.supply import Floats
from ...workbook.schema import Requirement
from ..indicators import of_subject
from ..model import Model, Subject
from ..requirements import Verdict
from .goals import is_met

_OF_OUTAGES = (
    Indicator.DOWNTIME, Indicator.MTBF, Indicator.RELIABILITY, Indicator.OPERATIONAL_AVAILABILITY, Indicator.GAMMA_TIME,
)  # fmt: skip


class _Supposed(Solution):
    def __init__(self, solution: Solution, point: Point) -> None:
        self.structure, self.points, self._supposed = solution.structure, solution.points, Figures(point, point)

    def figures(self, name: str = "") -> Figures:
        return self._supposed


def supposing(goal: Requirement, model: Model, subject: Subject, point: Point) -> Verdict:
    """The verdict if the subject had these figures."""
    supposed = replace(subject, solution=_Supposed(subject.solution, point))
    return Verdict(goal, goal.subject, of_subject(supposed, model, goal.indicator, goal.time, goal.gamma))


def is_monotone(goal: Requirement, model: Model) -> bool:
    """Whether more stock can only help."""
    if goal.indicator not in _OF_OUTAGES:
        return True
    subject = model.subject(goal.subject)
    structure = subject.solution.structure
    return not structure.is_redundant((subject.name,) if subject.name else structure.series)


def may_be_met(goal: Requirement, poorer: Model, richer: Model) -> bool:
    if is_met(goal, richer):
        return True
    if is_monotone(goal, richer):
        return False
    subject = richer.subject(goal.subject)
    try:
        odds = subject.solution.figures(subject.name).worst.odds
        rate, cycle = extreme_rate(poorer.subject(goal.subject), subject, is_most=goal.indicator is Indicator.DOWNTIME)
    except (ArithmeticError, TooTangled):
        return True
    is_mostly_down = odds > 1  # then a hole can make outages rarer, and the two kits bound nothing
    return is_mostly_down or bool(supposing(goal, richer, subject, Point(rate, odds / rate, cycle)).met)


def extreme_rate(poorer: Subject, richer: Subject, is_most: bool) -> tuple[float, Cycle | None]:
    """At each phase the rate and the time at work lie between those of the two kits. Try the extreme weightings."""
    sign, gauss = -1 if is_most else 1, phases(richer.solution.points)[1]
    (poor_up, poor_rates, poor_added), (rich_up, rich_rates, rich_added) = map(_by_phase, (poorer, richer))
    rates = sign * np.minimum(sign * poor_rates, sign * rich_rates)
    order = np.argsort(sign * rates)
    is_favoured = np.tri(len(gauss), dtype=bool)
    weights = np.where(is_favoured, rich_up[order], poor_up[order]) * gauss[order]
    mean = sign * float((sign * (weights @ rates[order]) / weights.sum(axis=1)).min())
    cycle = richer.solution.figures(richer.name).worst.cycle
    return mean + sign * min(sign * poor_added, sign * rich_added), cycle and Cycle(cycle.period, rates, mean)


def _by_phase(subject: Subject) -> tuple[Floats, Floats, float]:
    """The share of time at work and the rate of outages at each phase, and the rate that service means add."""
    solution = subject.solution
    alone, every = solution.alone(subject.name), np.ones(solution.points)
    assert alone.by_phase is not None
    up = np.maximum(alone.by_phase.up, 1e-300) * every
    return up, alone.by_phase.outages / up, solution.figures(subject.name).worst.rate - alone.worst.rate
