"""Worker processes. They are spawned, as on Windows, and one that dies takes only its own job with it."""

import gc
import multiprocessing
import os
import signal
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from typing import Any

from .job import Job, give_up, run
from .store import Record

JOBS_PER_LIFE = 50
"""A worker is then replaced, which gives back what Pango and fontconfig keep for every report."""
_TRIES = 2


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Worker:
    def __init__(self, warm: bool) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe: Any
        self.pipe, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(theirs, warm), daemon=True)
        self.process.start()
        theirs.close()
        self.done = 0

    def stop(self) -> None:
        """At any moment: the store is made to survive it."""
        self.process.kill()
        self.process.join()
        self.pipe.close()


class Workers:
    """Up to `most` processes, started when there is work for them and kept until closed."""

    def __init__(self, most: int) -> None:
        self._most = most
        self._idle: list[_Worker] = []
        self._busy: dict[_Worker, tuple[Job, int]] = {}

    def keep_one_ready(self) -> None:
        """Have exactly one worker waiting, with its libraries loaded."""
        while self._idle[1:] or (self._idle and not self._idle[0].process.is_alive()):
            self._idle.pop().stop()
        self._idle = self._idle or [_Worker(warm=True)]

    def run(self, jobs: Iterable[Job]) -> Iterator[Record]:
        """Records in the order they are finished."""
        waiting = deque((job, 1) for job in jobs)
        while waiting or self._busy:
            while waiting and len(self._busy) < self._most:
                worker = self._idle.pop() if self._idle else _Worker(warm=False)
                self._busy[worker] = waiting.popleft()
                with suppress(OSError):  # a dead worker shows itself below
                    worker.pipe.send(self._busy[worker][0])
            ready = wait([worker.pipe for worker in self._busy])
            for worker in [worker for worker in self._busy if worker.pipe in ready]:
                job, tries = self._busy.pop(worker)
                if record := self._answer(worker):
                    yield record
                elif tries < _TRIES:
                    waiting.append((job, tries + 1))
                else:
                    yield give_up(job, "процесс расчета дважды завершился аварийно; возможно, не хватило памяти")

    def close(self) -> None:
        for worker in [*self._idle, *self._busy]:
            worker.stop()
        self._idle, self._busy = [], {}

    def _answer(self, worker: _Worker) -> Record | None:
        try:
            record: Record = worker.pipe.recv()
        except (EOFError, OSError):
            worker.stop()
            return None
        worker.done += 1
        if worker.done < JOBS_PER_LIFE:
            self._idle.append(worker)
        else:
            worker.stop()
        return record


def _serve(pipe: Connection, warm: bool) -> None:
    """Ends when the parent does, for the pipe then closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches every process; the parent decides
    if warm:
        with suppress(Exception):  # the first job will say what is wrong
            from ..pipeline import warm_up

            warm_up()
    with suppress(EOFError, OSError):
        while True:
            pipe.send(run(pipe.recv()))
            gc.collect()
