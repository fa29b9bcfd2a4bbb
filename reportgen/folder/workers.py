"""Worker processes. They are spawned, as on Windows, and one that dies or is stopped takes only its own job with it."""

import gc
import multiprocessing
import os
import signal
import time
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from multiprocessing.connection import Connection, wait
from typing import Any

from ..formats import Format
from .job import Job, JobProgress, Listener, fail, run
from .record import BuildRecord, Fault

JOBS_PER_LIFE = 50
"""After this many jobs a worker is replaced, to free the memory that Pango and Fontconfig keep for every report."""
SLOW = 3.0
"""Seconds of work after which a job may be overtaken."""
MOST_WORKERS = 60
"""The limit for both lanes together. Windows cannot wait for more than 63 pipes at once."""
_TICK = 0.25
"""Seconds between two looks at the limits."""
_LOADING = 60.0
"""Seconds that a worker has to load its libraries before the time limit begins to run."""
_TRIES = 2
_DIED = "Процесс расчета дважды завершился аварийно; возможно, не хватило оперативной памяти. Повторите позже."


@dataclass(frozen=True)
class Limits:
    """The time and memory that one job may take; 0 is no limit."""

    seconds: int = 0
    megabytes: int = 0


NO_LIMITS = Limits()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(eq=False)
class _QueuedJob:
    job: Job
    tries: int = 1
    is_slow: bool = False
    sent: float = 0
    working_since: float | None = None
    """When the worker first reported progress. Loading the libraries before that does not make a job slow."""


class _Worker:
    def __init__(self, warm_for: tuple[Format, ...] = ()) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe: Any
        self.pipe, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(theirs, warm_for), daemon=True)
        self.process.start()
        theirs.close()
        self.done = 0

    def message(self) -> BuildRecord | JobProgress | None:
        """What the worker has sent. None means that it has died."""
        with suppress(EOFError, OSError):
            if self.pipe.poll():
                sent: BuildRecord | JobProgress = self.pipe.recv()
                return sent
        return None

    def megabytes(self) -> float:
        """The resident memory of the worker and of any processes that it has started."""
        import psutil

        with suppress(psutil.Error):
            process = psutil.Process(self.process.pid)
            return float(sum(each.memory_info().rss for each in (process, *process.children(recursive=True))) / 2**20)
        return 0

    def give_way(self) -> None:
        """Lower the priority in favour of quicker jobs. That cannot be undone, so the worker is not used again."""
        import psutil

        with suppress(psutil.Error):
            psutil.Process(self.process.pid).nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 5))

    def stop(self) -> None:
        """Kill the worker. That is safe at any moment, since the store is made to survive it."""
        import psutil

        with suppress(psutil.Error):
            for child in psutil.Process(self.process.pid).children(recursive=True) if self.process.is_alive() else []:
                child.kill()
        self.process.kill()
        self.process.join()
        self.pipe.close()


class Workers:
    """Up to `most` jobs at once, in processes that start when there is work for them and stay until closed.

    With `overtaking`, a job that proves slow moves to a second lane of as many places, and frees its own. When that
    lane is full and an untried job waits, the slow one is stopped, and begins again when the lane has room.
    """

    def __init__(self, most: int, listen: Listener, limits: Limits = NO_LIMITS, overtaking: bool = False) -> None:
        self._most = min(most, MOST_WORKERS // 2 if overtaking else MOST_WORKERS)
        self._listen, self._limits, self._overtaking = listen, limits, overtaking
        self._waiting: deque[_QueuedJob] = deque()
        self._idle: list[_Worker] = []
        self._busy: dict[_Worker, _QueuedJob] = {}
        self._looked = 0.0

    @property
    def has_work(self) -> bool:
        return bool(self._waiting or self._busy)

    def add(self, job: Job) -> None:
        self._waiting.append(_QueuedJob(job))

    def cancel(self, job: Job) -> bool:
        """Drop a job, and say whether it was dropped. A quick job that has begun is left to finish."""
        self._waiting = deque(task for task in self._waiting if task.job is not job)
        for worker in [worker for worker, task in self._busy.items() if task.job is job and task.is_slow]:
            self._dismiss(worker)
        return not any(task.job is job for task in self._busy.values())

    def keep_one_ready(self, formats: tuple[Format, ...]) -> None:
        """Have exactly one worker waiting, with its libraries loaded, unless starting it would slow a quick job."""
        if not all(task.is_slow for task in (*self._waiting, *self._busy.values())):
            return
        while self._idle[1:] or (self._idle and not self._idle[0].process.is_alive()):
            self._idle.pop().stop()
        with suppress(OSError):  # the next job will try again
            self._idle = self._idle or [_Worker(formats)]

    def finished(self, within: float = _TICK) -> Iterator[tuple[Job, BuildRecord]]:
        """Start what can be started, and give the outcomes that come first, waiting no longer than this."""
        deadline = time.monotonic() + within
        outcomes: list[tuple[Job, BuildRecord]] = []
        while not outcomes and (left := deadline - time.monotonic()) > 0:
            outcomes += self._start_waiting()
            if not self._busy:
                time.sleep(left)
                break
            ready = wait([worker.pipe for worker in self._busy], min(left, _TICK))
            for worker, task in list(self._busy.items()):
                # On Windows the pipe of a worker that died while starting stays open, so its death is asked for.
                is_due = worker.pipe in ready or not worker.process.is_alive()
                if is_due and (record := self._answer(worker, task)):
                    outcomes.append((task.job, record))
            outcomes += self._supervise()
        yield from outcomes

    def close(self) -> None:
        for worker in [*self._idle, *self._busy]:
            worker.stop()
        self._waiting, self._idle, self._busy = deque(), [], {}

    def _in_lane(self, slow: bool) -> int:
        return sum(task.is_slow == slow for task in self._busy.values())

    def _start_waiting(self) -> Iterator[tuple[Job, BuildRecord]]:
        """Hand out the waiting jobs, and give the failures of those for which no worker can be started."""
        for task in list(self._waiting):
            if self._in_lane(task.is_slow) < self._most:
                self._waiting.remove(task)
                try:
                    worker = self._idle.pop() if self._idle else _Worker()
                except OSError:  # the system has no room for a process, or killed it at birth
                    if failure := self._retry_or_fail(task):
                        yield task.job, failure
                    continue
                if task.is_slow:
                    worker.give_way()
                self._busy[worker] = replace(task, sent=time.monotonic(), working_since=None)
                with suppress(OSError):  # a dead worker shows itself when its answer is due
                    worker.pipe.send(task.job)

    def _retry_or_fail(self, task: _QueuedJob) -> BuildRecord | None:
        if task.tries == _TRIES:
            return fail(task.job, Fault.MACHINE, _DIED)
        self._waiting.append(replace(task, tries=task.tries + 1))
        return None

    def _answer(self, worker: _Worker, task: _QueuedJob) -> BuildRecord | None:
        if (answer := worker.message()) is None:
            self._dismiss(worker)
            return self._retry_or_fail(task)
        if isinstance(answer, JobProgress):
            task.working_since = task.working_since or time.monotonic()
            self._listen(answer)
            return None
        worker.done += 1
        is_swollen = task.is_slow or (self._limits.megabytes and worker.megabytes() > self._limits.megabytes / 2)
        if worker.done == JOBS_PER_LIFE or is_swollen or answer.fault == Fault.MACHINE:
            self._dismiss(worker)
        else:
            del self._busy[worker]
            self._idle.append(worker)
        return answer

    def _supervise(self) -> Iterator[tuple[Job, BuildRecord]]:
        if (now := time.monotonic()) < self._looked + _TICK:
            return
        self._looked = now
        for worker, task in list(self._busy.items()):
            if excess := self._excess(worker, now - (task.working_since or task.sent + _LOADING)):
                self._dismiss(worker)
                yield task.job, fail(task.job, Fault.LIMIT, excess)
            elif self._overtaking and not task.is_slow and now - (task.working_since or now) > SLOW:
                if self._in_lane(slow=True) < self._most:
                    task.is_slow = True
                    worker.give_way()
                elif any(not each.is_slow for each in self._waiting):
                    self._dismiss(worker)
                    self._waiting.append(replace(task, is_slow=True))

    def _excess(self, worker: _Worker, seconds: float) -> str:
        advice = "Разделите книгу на части или увеличьте предел ключом"
        if 0 < self._limits.seconds < seconds:
            return f"Расчет остановлен: превышен предел времени, {self._limits.seconds} с. {advice} --time-limit."
        if self._limits.megabytes and worker.megabytes() > self._limits.megabytes:
            return f"Расчет остановлен: превышен предел памяти, {self._limits.megabytes} МБ. {advice} --memory-limit."
        return ""

    def _dismiss(self, worker: _Worker) -> None:
        del self._busy[worker]
        worker.stop()


def _serve(pipe: Connection, warm_for: tuple[Format, ...]) -> None:
    """A worker's life: do the jobs that come down the pipe, until the parent ends and the pipe closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches every process; the parent decides
    gc.disable()
    if warm_for:
        _load_libraries(warm_for, warms_up=True)

    def tell(progress: JobProgress) -> None:
        try:
            pipe.send(progress)
        except OSError:
            raise SystemExit from None

    with suppress(EOFError, OSError):
        while True:
            job: Job = pipe.recv()
            _load_libraries(job.options.formats)
            pipe.send(run(job, tell))
            _collect_garbage()


def _load_libraries(formats: tuple[Format, ...], warms_up: bool = False) -> None:
    """Loads them ahead of a job, so that they are exempt from the collection that follows it."""
    with suppress(Exception):  # the job will say what is wrong
        from ..pipeline import load_printers, warm_up

        load_printers(formats)
        gc.freeze()
        if warms_up:
            warm_up(formats)
            _collect_garbage()


def _collect_garbage() -> None:
    """Free what a job has left, and exempt what remains, which is libraries and caches, from later collections.

    Looking through the libraries' objects after every job would add a third to the time of a short report.
    """
    gc.collect()
    gc.freeze()
