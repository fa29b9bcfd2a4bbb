"""Many workbooks at once. Those whose reports are up to date are skipped."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass

from .finding import Source
from .index import update_index
from .job import Job, Options, run
from .store import Record, Store
from .workers import Workers


@dataclass(frozen=True)
class Outcome:
    record: Record
    was_current: bool = False


def build_all(sources: Sequence[Source], options: Options, processes: int, force: bool = False) -> Iterator[Outcome]:
    """Outcomes as they come; the index is written after the last. With no `processes`, all is done in this one."""
    digest, due = options.digest(), []
    for job in (Job(source, options, digest) for source in sources):
        if not force and (record := job.current_record()):
            yield Outcome(record, was_current=True)
        else:
            due.append(job)
    with closing(Workers(processes)) as workers:
        yield from map(Outcome, workers.run(due) if processes and due[1:] else map(run, due))
    update_index(Store(options.output))
