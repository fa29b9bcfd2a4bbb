"""The drop folder. It is polled: file events come before a copy ends, and never from a mounted share."""

import time
from collections.abc import Generator, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path

from .finding import Source, find_workbooks
from .index import update_index
from .job import SETUP, UNFINISHED, UNWRITABLE, Job, Options, explained
from .store import INDEX, Record, Status, Store
from .workers import Workers

POLL = 0.15
SETTLE = 0.25
"""Seconds for which a file must stay as it is before it is read."""
PATIENCE = 5.0
"""Seconds for which a file that looks cut short must stay so before it is called damaged."""
RETRY = 3.0

Signature = tuple[int, int, int, int]


@dataclass
class _Seen:
    signature: Signature
    since: float
    due: float | None
    """When to try it; None when it has been dealt with."""
    said: Record | None = None


class Watcher:
    def __init__(self, folder: Path, options: Options, processes: int) -> None:
        self._folder, self._options, self._workers = folder, options, Workers(processes)
        self._seen: dict[Source, _Seen] = {}
        self._digest, self._trouble = "", ""
        self._has_index = self._is_index_stale = False

    def events(self) -> Generator[Record | str, None, None]:
        """Each workbook's outcome, and notices about the folders, until the caller stops asking."""
        with closing(self._workers):
            while True:
                self._workers.keep_one_ready()
                started = time.monotonic()
                try:
                    jobs = self._due_jobs()
                    pause = max(POLL, 5 * (time.monotonic() - started))  # a slow share is asked less often
                    yield from self._build(jobs)
                    trouble = "" if self._folder.is_dir() else "Папка недоступна; ожидаю ее появления."
                except OSError as error:
                    pause, trouble = RETRY, f"Сбой доступа: {explained(error)} Попытки продолжаются."
                if trouble != self._trouble:
                    self._trouble = trouble
                    yield trouble or "Доступ восстановлен."
                time.sleep(pause)

    def _due_jobs(self) -> list[Job]:
        now, digest = time.monotonic(), self._options.digest()
        if digest != self._digest or (self._has_index and not (self._options.output / INDEX).exists()):
            self._seen, self._digest, self._has_index, self._is_index_stale = {}, digest, False, True
        present = {}
        for source in find_workbooks([self._folder], self._options.output) if self._folder.is_dir() else []:
            with suppress(OSError):  # saving by rename takes the file away for a moment
                stat = source.path.stat()
                signature = stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns, stat.st_ino
                seen = self._seen.get(source)
                present[source] = seen if seen and seen.signature == signature else _Seen(signature, now, now + SETTLE)
        self._is_index_stale |= not self._seen.keys() <= present.keys()
        self._seen = present

        jobs = []
        for source, seen in present.items():
            if seen.due is not None and seen.due <= now:
                job = Job(source, self._options, digest, may_be_unfinished=now < seen.since + PATIENCE)
                if job.current_record():
                    seen.due = None
                else:
                    jobs.append(job)
        return jobs

    def _build(self, jobs: list[Job]) -> Iterator[Record]:
        named = {job.source.name: self._seen[job.source] for job in jobs}
        for record in self._workers.run(jobs):
            seen, now = named[record.name], time.monotonic()
            cause = record.errors[0]["code"] if record.status == Status.FAILED else ""
            seen.due = {
                UNFINISHED: max(seen.since + PATIENCE, now),
                UNWRITABLE: now + RETRY,
                SETUP: now + 10 * RETRY,
            }.get(cause)
            if cause != UNFINISHED and record != seen.said:
                seen.said, self._is_index_stale = record, True
                yield record
        if self._is_index_stale:
            update_index(Store(self._options.output))
            self._has_index, self._is_index_stale = True, False
