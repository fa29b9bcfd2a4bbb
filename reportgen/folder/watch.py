"""Watches the drop folder by polling, since file events come before a copy ends and never from a mounted share."""

import time
import zipfile
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from ..machine import NO_MEMORY, explained
from .finding import FoundWorkbook, find_workbooks
from .index import Index, update_index
from .job import BuildOptions, Job, Listener
from .paths import FileSignature, is_gone, signature_of, unlimited
from .projects import claim_names
from .record import BuildRecord, Fault
from .store import Store
from .workers import Limits, Workers

POLL = 0.05
SETTLE = 0.25
"""Seconds for which a file must stay as it is before it is read, unless it is a zip that has its end."""
TEMPLATES_POLL = 2.0
PATIENCE = 5.0
"""Seconds for which a file that looks cut short must stay so before it is called damaged."""
RETRY = 3.0
LONGEST_PAUSE = 600.0
"""After a fault of the machine the pause before another try doubles, up to this."""


@dataclass
class _WatchedFile:
    signature: FileSignature
    since: float
    due: float | None
    """When to try it; None when it is in work or has been dealt with."""
    job: Job | None = None
    said: BuildRecord | None = None
    pause: float = RETRY


class Watcher:
    def __init__(self, folder: Path, options: BuildOptions, processes: int, limits: Limits, listen: Listener) -> None:
        self._folder, self._options, self._store = folder, options, Store(options.output)
        self._workers = Workers(processes, listen, limits, overtaking=True)
        self._seen: dict[FoundWorkbook, _WatchedFile] = {}
        self._digest, self._digest_due = "", 0.0
        self._troubles: list[str] = []
        self._index: Index | None = None
        self._index_due: float | None = 0

    def events(self) -> Generator[BuildRecord | Index | str, None, None]:
        """Each workbook's outcome, the index when it is first written, and notices about the folders."""
        with closing(self._workers):
            while True:
                troubles: list[str] = []
                started, pause = time.monotonic(), RETRY
                with _noting(troubles):
                    self._look(troubles)
                    pause = max(POLL, 5 * (time.monotonic() - started))  # a slow share is asked less often
                    self._start_due()
                with _noting(troubles, then_wait=RETRY):
                    self._workers.keep_one_ready(self._options.formats)
                    yield from self._outcomes(pause)
                with _noting(troubles, then_wait=RETRY):
                    yield from self._refresh_index(troubles)
                if troubles != self._troubles:
                    yield from [each for each in troubles if each not in self._troubles]
                    yield from [] if troubles else ["Доступ восстановлен."]
                    self._troubles, self._index_due = troubles, 0

    def _look(self, troubles: list[str]) -> None:
        now = time.monotonic()
        if self._index and not self._index.complaint and not unlimited(self._index.path).exists():
            self._repeat_all()
        if now >= self._digest_due:
            self._check_templates()
        if not (is_there := unlimited(self._folder).is_dir()):
            troubles.append("Папка недоступна; ожидаю ее появления.")
        present = {}
        for source in find_workbooks([self._folder] if is_there else [], self._options.output, troubles.append):
            if signature := _signature(source.path, troubles):
                seen = self._seen.get(source)
                if seen is None or seen.signature != signature:
                    due = now if zipfile.is_zipfile(unlimited(source.path)) else now + SETTLE
                    seen = _WatchedFile(signature, now, due, seen.job if seen else None)
                present[source] = seen
        for source, seen in (self._seen | present).items():
            if seen.job and (source not in present or seen.due is not None) and self._workers.cancel(seen.job):
                seen.job = None
        if not self._seen.keys() <= present.keys():
            self._index_due = 0
        self._seen = present

    def _check_templates(self) -> None:
        if (digest := self._options.digest()) != self._digest:
            self._repeat_all()
        self._digest, self._digest_due = digest, time.monotonic() + TEMPLATES_POLL

    def _repeat_all(self) -> None:
        self._index_due = 0
        for seen in self._seen.values():
            seen.due = seen.due or time.monotonic()

    def _start_due(self) -> None:
        now = time.monotonic()
        due = {source: seen for source, seen in self._seen.items() if not seen.job and (seen.due or now + 1) <= now}
        if not due:
            return
        self._check_templates()
        for source, seen in zip(claim_names(list(due), self._store), due.values(), strict=True):
            job = Job(source, self._options, self._digest, may_be_unfinished=now < seen.since + PATIENCE)
            seen.due, self._index_due = None, 0
            if not job.current_record():
                seen.job = job
                self._workers.add(job)

    def _outcomes(self, within: float) -> Iterator[BuildRecord]:
        for job, record in self._workers.finished(within):
            self._index_due = 0
            if (seen := next((each for each in self._seen.values() if each.job is job), None)) is None:
                continue
            seen.job, seen.due = None, seen.due or _next_try(seen, record.fault)
            if record.fault != Fault.UNFINISHED and record != seen.said:
                seen.said = record
                yield record

    def _refresh_index(self, troubles: list[str]) -> Iterator[Index | str]:
        if self._index_due is not None and self._index_due <= time.monotonic():
            old, self._index = self._index, update_index(self._store, troubles, is_live=True)
            self._index_due = time.monotonic() + RETRY if self._index.has_leftovers or self._index.complaint else None
            if old is None or old.path != self._index.path:
                yield self._index
            if self._index.complaint not in ("", old and old.complaint):
                yield self._index.complaint


def _next_try(seen: _WatchedFile, fault: str) -> float | None:
    """When to try a workbook again after this fault; None if nothing can change until the workbook does."""
    now = time.monotonic()
    if fault == Fault.MACHINE:
        seen.pause = min(2 * seen.pause, LONGEST_PAUSE)
    when: dict[str, float] = {
        Fault.UNFINISHED: max(seen.since + PATIENCE, now),
        Fault.UNWRITABLE: now + RETRY,
        Fault.SETUP: now + 10 * RETRY,
        Fault.MACHINE: now + seen.pause,
    }
    return when.get(fault)


def _signature(path: Path, troubles: list[str]) -> FileSignature | None:
    with suppress(OSError):
        return signature_of(path)
    try:  # saving by rename takes the file away for a moment, so it may be gone or back already
        return None if is_gone(path) else signature_of(path)
    except OSError as error:
        troubles.append(f"Книга не прочитана: {explained(error)}")
        return None


@contextmanager
def _noting(troubles: list[str], then_wait: float = 0) -> Iterator[None]:
    """Add a fault of the machine to `troubles` and go on, since watching must outlast it."""
    try:
        yield
    except (OSError, MemoryError) as error:
        cause = f"Сбой доступа: {explained(error)}" if isinstance(error, OSError) else NO_MEMORY
        if (trouble := f"{cause} Попытки продолжаются.") not in troubles:
            troubles.append(trouble)
        time.sleep(then_wait)
