"""The section on the mean time to restore each constituent part of a control system."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...calculation.part import AT_RANDOM, EVIDENT, PERIODIC, SOONEST, Check, PartResult
from ...formula import Amount, Formula, Step
from ...workbook.schema import Checking, Control
from .lines import LongSums, WorkedLines, long_sums, split_examples

_RULES = {Checking.CONTINUOUS: EVIDENT, Checking.PERIODIC: PERIODIC, Checking.RANDOM: AT_RANDOM}


@dataclass(frozen=True)
class InterruptingCheck:
    """A check for which the part has to stop working."""

    row: Control
    mtbf: Step | None
    best_period: Step | None
    under_test: Step | None


@dataclass(frozen=True)
class PartDetection:
    time: Amount
    checks: list[Check]
    has_several_interruptions: bool
    mean_over_parameters: Step | None
    """None when a single parameter, or a single group of them, is watched."""
    watches_a_group: bool

    @property
    def check_times(self) -> list[Step]:
        return [check.time for check in self.checks]


@dataclass(frozen=True)
class PartReplacement:
    with_own_delay: Step | None
    """The time to replace the part when its wait for a spare was entered."""
    with_spare_at_hand: Step | None
    mttr: Step | None


@dataclass(frozen=True)
class PartRepair:
    probed_groups: list[tuple[str, Step | None]]
    """The groups of elements whose time to check is worked, each with its name."""
    search: Step | None
    repair: Step | None
    mttr: Step | None


@dataclass(frozen=True)
class WorkedPart:
    name: str
    over_groups: LongSums | None
    failure_rate: Step | None
    interruption: InterruptingCheck | None
    detection: PartDetection | None
    """None when a failure is seen at once."""
    replacement: PartReplacement | None
    repair: PartRepair | None


@dataclass(frozen=True)
class PartsView:
    are_several: bool
    detection_rules: dict[Checking, Formula]
    """The source's formula for each way of checking that is used."""
    has_repeated_checks: bool
    examples: list[WorkedPart]
    rest: list[PartResult]
    soonest: Formula = SOONEST
    """For a parameter that is checked in several ways."""


def parts_view(parts: Sequence[PartResult], lines: WorkedLines) -> PartsView | None:
    if not parts:
        return None
    examples, rest = split_examples(parts, lambda part: part.worked_steps)
    used = {check.time.formula for part in parts for check in part.checks}
    return PartsView(
        are_several=len(parts) > 1,
        detection_rules={checking: formula for checking, formula in _RULES.items() if formula in used},
        has_repeated_checks=any(part.has_repeated_checks for part in parts),
        examples=[_worked_part(part, lines) for part in examples],
        rest=rest,
    )


def _worked_part(part: PartResult, lines: WorkedLines) -> WorkedPart:
    over_groups = long_sums(part.failure_rate, part.search, part.repair)
    return WorkedPart(
        name=part.name,
        over_groups=over_groups,
        failure_rate=lines.summed(part.failure_rate),
        interruption=_interruption(part, lines) if part.interrupting_checks else None,
        detection=_detection(part, lines) if float(part.detection) else None,
        replacement=_replacement(part, lines) if part.replacement else None,
        repair=None if part.replacement else _repair(part, over_groups, lines),
    )


def _interruption(part: PartResult, lines: WorkedLines) -> InterruptingCheck:
    check = part.interrupting_checks[0]
    mtbf = lines.inline(part.mtbf if check.best_period else None)
    return InterruptingCheck(check.row, mtbf, lines.worked(check.best_period), lines.inline(check.under_test))


def _detection(part: PartResult, lines: WorkedLines) -> PartDetection:
    return PartDetection(
        time=part.detection,
        checks=part.checks,
        has_several_interruptions=len(part.interrupting_checks) > 1,
        mean_over_parameters=lines.worked(part.detection if len(part.parameters) > 1 else None),
        watches_a_group=part.parameters[0].quantity > 1,
    )


def _replacement(part: PartResult, lines: WorkedLines) -> PartReplacement:
    if part.waited_mttr:  # the section on the kit adds the wait
        return PartReplacement(None, None, lines.worked(part.active_mttr))
    if part.has_own_delay:
        return PartReplacement(lines.worked(part.replacement), None, lines.worked(part.mttr))
    return PartReplacement(None, lines.inline(part.replacement), lines.worked(part.mttr))


def _repair(part: PartResult, over_groups: LongSums | None, lines: WorkedLines) -> PartRepair:
    probed = part.probed_groups[:1] if over_groups else part.probed_groups  # the table of sums gives the others
    return PartRepair(
        probed_groups=[(group.name, lines.worked(check)) for group, check in probed],
        search=lines.worked(part.search),
        repair=lines.worked(part.repair),
        mttr=lines.worked(part.mttr),
    )
