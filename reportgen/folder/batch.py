"""Builds many workbooks at once. Those whose reports are up to date are skipped."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass

from .finding import FoundWorkbook
from .job import BuildOptions, Job, Listener, run
from .projects import claim_names
from .record import BuildRecord
from .store import Store
from .workers import NO_LIMITS, Limits, Workers


@dataclass(frozen=True)
class BuildOutcome:
    record: BuildRecord
    was_current: bool = False


def build_all(
    sources: Sequence[FoundWorkbook],
    options: BuildOptions,
    processes: int = 0,
    force: bool = False,
    limits: Limits = NO_LIMITS,
    listen: Listener = lambda _: None,
) -> Iterator[BuildOutcome]:
    """Build the reports, yielding each outcome as it comes. With no `processes`, all work is done in this process."""
    digest, due = options.digest(), []
    for job in (Job(source, options, digest) for source in claim_names(sources, Store(options.output))):
        if not force and (record := job.current_record()):
            yield BuildOutcome(record, was_current=True)
        else:
            due.append(job)
    if not processes or (not due[1:] and limits == NO_LIMITS):
        yield from (BuildOutcome(run(job, listen)) for job in due)
        return
    with closing(Workers(processes, listen, limits)) as workers:
        for job in due:
            workers.add(job)
        while workers.has_work:
            yield from (BuildOutcome(record) for _, record in workers.finished())


def in_order(outcomes: Sequence[BuildOutcome], sources: Sequence[FoundWorkbook]) -> list[BuildRecord]:
    """The record of each source, in the order of the sources."""
    records = {outcome.record.source: outcome.record for outcome in outcomes}
    return [records[str(source.path)] for source in sources]
