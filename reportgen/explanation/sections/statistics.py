"""The section on the time to restore as it was observed in service."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...calculation import statistics as method
from ...calculation.device import WITH_WIRING
from ...calculation.statistics import Statistics
from ...formula import Amount, Formula, Step
from ...workbook.schema import Outage
from .input_sheets import InputTable, input_table
from .lines import LongSums, WorkedLines, long_sums

_SYMBOLS = {
    "search_time": method.t_o, "repair_time": method.t_u, "check_time": method.t_pr, "technical_delay": method.t_tz,
}  # fmt: skip


@dataclass(frozen=True)
class FailureGroup:
    """Some of the records: those of one device, or those of one extent or cause."""

    value: str
    is_device: bool
    count: int
    mean: Step


@dataclass(frozen=True)
class StatisticsView:
    observed: Statistics
    records: InputTable
    times: list[Amount]
    over_records: LongSums | None
    first_summed_time: Step | None
    """The first record's time that is the sum of its components."""
    mean: Step | None
    lower: Step | None
    upper: Step | None
    time_95: Step | None
    groups: list[FailureGroup]
    wiring_ratio: Step | None
    wiring_formula: Formula = WITH_WIRING
    """The formula whose ratio and time the records estimate."""


def statistics_view(observed: Statistics | None, rows: Sequence[Outage], lines: WorkedLines) -> StatisticsView | None:
    if observed is None:
        return None
    times = [record.time for record in observed.records]
    return StatisticsView(
        observed=observed,
        records=input_table(rows, _SYMBOLS),
        times=times,
        over_records=long_sums(observed.mean),
        first_summed_time=lines.worked(next((time for time in times if isinstance(time, Step)), None)),
        mean=lines.worked(observed.mean),
        lower=lines.worked(observed.lower),
        upper=lines.worked(observed.upper),
        time_95=lines.worked(observed.time_95),
        groups=[FailureGroup(name, key == "device", one.count, one.mean) for key, name, one in observed.subsamples],
        wiring_ratio=lines.inline(observed.wiring_ratio),
    )
