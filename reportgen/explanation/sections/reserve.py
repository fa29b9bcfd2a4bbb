"""The section on the probability of finishing each task with its reserves of time."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ...calculation.requirements import Verdict
from ...calculation.reserve.bounds import Bounds
from ...calculation.reserve.task import ANY_SHARE, HOPELESS, TRANSFORM, Stability, TaskResult
from ...formula import Formula, Step
from ...formula.numbers import last_place
from ...indicators import Indicator
from ...workbook.schema import Task
from .lines import LongSums, WorkedLines, long_sums, split_examples

_PARTS_OF_RESERVE = 4


@dataclass(frozen=True)
class LossRange:
    """A term of the probability of success: the chance that the time lost is above `low` and at most `high`."""

    low: float
    high: float
    chance: float


@dataclass(frozen=True)
class StableFailures:
    """The first stage: how often a repair outlasts the renewable reserve."""

    share_formula: Formula | None
    """The share of such failures under any law, where it is stated for the first time."""
    worked_shares: list[Stability]
    kinds: Sequence[Stability]
    """The rows of the table of failure types; empty when the task needs no such table."""
    rate: Step | None
    destroying_rate: Step | None


@dataclass(frozen=True)
class WorkedTask:
    result: TaskResult
    over_kinds: LongSums | None
    like_task: str
    """An earlier task with the same renewable reserve, if there is one."""
    stable_failures: StableFailures | None
    """None when those of `like_task` are taken."""
    transform: Sequence[Formula]
    """The Laplace transform and the functions in it, where they are stated for the first time."""
    inverted_success: Step | None
    auxiliary: Step | None
    closed_success: Step | None
    bounds: Bounds | None
    losses: list[LossRange]
    """Given in place of the bounds where a required value lies between them, since they then show nothing."""
    mean_duration: Step | None
    short_stops: Step | None
    mtbf: Step | None

    @property
    def row(self) -> Task:
        return self.result.row


@dataclass(frozen=True)
class ReserveView:
    are_several: bool
    examples: list[WorkedTask]
    rest: list[TaskResult]
    rest_lower_bounds: list[Step | None]
    rest_upper_bounds: list[Step | None]
    transform: Formula = TRANSFORM[0]
    hopeless: float = HOPELESS

    @property
    def rest_has_hopeless(self) -> bool:
        return any(task.is_hopeless for task in self.rest)


def reserve_view(tasks: Sequence[TaskResult], verdicts: Sequence[Verdict], lines: WorkedLines) -> ReserveView | None:
    if not tasks:
        return None
    examples, rest = split_examples(tasks, lambda task: task.worked_steps)
    worked = [_worked_task(task, examples[:at], verdicts, lines) for at, task in enumerate(examples)]
    bounds = [_telling_bounds(task, verdicts) for task in rest]
    lower, upper = [each.lower if each else None for each in bounds], [each.upper if each else None for each in bounds]
    return ReserveView(len(tasks) > 1, worked, rest, lower, upper)


def _telling_bounds(task: TaskResult, verdicts: Sequence[Verdict]) -> Bounds | None:
    """The task's bounds, unless a required probability lies between them."""
    own = (each for each in verdicts if each.row.indicator is Indicator.SUCCESS and each.subject == task.row.name)
    bounds = task.bounds
    return None if bounds and any(bounds.lower.value < each.row.limit <= bounds.upper.value for each in own) else bounds


def _losses(task: TaskResult) -> list[LossRange]:
    """The terms are rounded to the last place of their sum, so that they add up to it as printed."""
    edges = [task.row.reserve * part / _PARTS_OF_RESERVE for part in range(_PARTS_OF_RESERVE + 1)]
    places = -round(math.log10(last_place(task.success.printed())))
    within = [*(round(task.lost_time.within(edge).value, places) for edge in edges[:-1]), float(task.success.printed())]
    ranges = zip([0.0, *edges], edges, [0.0, *within], within, strict=False)
    return [LossRange(low, high, max(round(after - before, places), 0.0)) for low, high, before, after in ranges]


def _worked_task(
    task: TaskResult, earlier: Sequence[TaskResult], verdicts: Sequence[Verdict], lines: WorkedLines
) -> WorkedTask:
    bounds = _telling_bounds(task, verdicts)
    like = next((each.row.name for each in earlier if each.row.allowance == task.row.allowance), "")
    is_inverted, has_new_allowance = bool(task.chance.points), bool(task.row.allowance) and not like
    return WorkedTask(
        result=task,
        over_kinds=long_sums(*task.sums),
        like_task=like,
        stable_failures=None if like and not bounds else _stable_failures(task, lines),
        transform=[formula for formula in TRANSFORM if is_inverted and lines.stating(formula)],
        inverted_success=lines.inline(task.resolved_success if is_inverted else None),
        auxiliary=lines.inline(task.auxiliary),
        closed_success=lines.worked(None if is_inverted else task.success),
        bounds=_bounds(bounds, lines) if bounds else None,
        losses=_losses(task) if task.bounds and not bounds else [],
        mean_duration=lines.worked(task.mean_duration),
        short_stops=lines.worked(task.short_stops if has_new_allowance else None),
        mtbf=lines.inline(task.mtbf if has_new_allowance else None),
    )


def _stable_failures(task: TaskResult, lines: WorkedLines) -> StableFailures:
    share_formula = lines.stating(ANY_SHARE) if task.row.allowance else None
    examples, _ = split_examples(task.kinds if share_formula else (), lambda kind: (kind.log_spread, kind.share))
    worked_shares = [kind for kind in examples if kind.share.formula is not ANY_SHARE]
    for kind in worked_shares:
        lines.inline(kind.log_spread)
        lines.worked(kind.share)
    return StableFailures(
        share_formula=share_formula,
        worked_shares=worked_shares,
        kinds=task.kinds if task.row.allowance or task.bounds else (),
        rate=lines.worked(task.stable_rate),
        destroying_rate=lines.worked(task.destroying_rate),
    )


def _bounds(bounds: Bounds, lines: WorkedLines) -> Bounds:
    for step in (*bounds.moments, bounds.lower, bounds.upper):
        lines.worked(step)
    return bounds
