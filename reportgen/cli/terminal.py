"""What the commands print. A user's text is never read as markup, and cannot steer the terminal."""

import errno
import os
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TextIO

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ..plain_text import printable
from ..results import Json, summary
from ..workbook.problems import Problem

if TYPE_CHECKING:
    from rich.progress import Progress as Bars
    from rich.progress import TaskID

    from ..folder.batch import BuildOutcome
    from ..folder.job import JobProgress
    from ..folder.record import BuildRecord

_MOST_PROBLEMS = 20
_WIDTH_OF_A_LOG = 160
_SECONDS_BETWEEN_LINES = 5


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """Leave a closed pipe to `_ignoring_a_closed_pipe`. Rich itself would end the program."""
        raise BrokenPipeError


@contextmanager
def _ignoring_a_closed_pipe(stream: TextIO) -> Iterator[None]:
    """When the reader of a pipe has gone, as `more` and `head` do, the work goes on and its output is dropped."""
    try:
        yield
    except OSError as error:
        if not isinstance(error, BrokenPipeError) and error.errno != errno.EINVAL:  # the latter is Windows' word for it
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def write(text: str) -> None:
    """Send text to standard output as it is, with whatever was waiting in its buffer."""
    with _ignoring_a_closed_pipe(sys.stdout):
        sys.stdout.write(text)
        sys.stdout.flush()


def say(text: str, style: str = "", to_errors: bool = False) -> None:
    with _ignoring_a_closed_pipe(sys.stderr if to_errors else sys.stdout):
        _Console(stderr=to_errors).print(Text(printable(text), style), soft_wrap=True)


def complain(text: str) -> None:
    say(text, "red", to_errors=True)


def now() -> str:
    return time.strftime("%d.%m.%Y %H:%M:%S ")


def show_problems(errors: Sequence[Json], warnings: Sequence[Json], most: int | None = None) -> None:
    for kind, style, problems in (("Ошибка", "red", errors), ("Предупреждение", "yellow", warnings)):
        for problem in problems[:most]:
            say(f"  {kind}. {Problem(**problem)}", style, to_errors=True)
        if most and problems[most:]:
            say(f"  …и еще {len(problems) - most}; полный список выводит команда calc.", style, to_errors=True)


def show_results(results: Json) -> None:
    say(results["product"], "bold")
    show_table(("Показатель", "Значение"), summary.all_figures(results))
    if results["requirements"]:
        show_table(("Требование", "Предел", "По расчету", "Вывод"), summary.requirement_rows(results))
    show_problems([], results["warnings"])


def show_record(record: "BuildRecord", was_current: bool = False, prefix: str = "") -> None:
    say(f"{prefix}{record.title}: {_state(record, was_current)}", to_errors=bool(record.errors))
    for requirement, verdict in record.unmet[:_MOST_PROBLEMS]:
        say(f"  {requirement} — {verdict}", "red" if verdict.startswith("не выполнено") else "yellow")
    if rest := record.unmet[_MOST_PROBLEMS:]:
        say(f"  …и еще {len(rest)}; все требования выводит команда calc.")
    show_problems(record.errors, [] if was_current and not record.errors else record.warnings, _MOST_PROBLEMS)
    for notice in record.notices:
        say(f"  Внимание. {notice}", "yellow", to_errors=True)


def show_outcomes(outcomes: Sequence["BuildOutcome"]) -> None:
    rows = []
    for outcome in sorted(outcomes, key=lambda outcome: outcome.record.name):
        record = outcome.record
        if record.errors or record.unmet or record.notices or (record.warnings and not outcome.was_current):
            show_record(record, outcome.was_current)
        figure = ": ".join(record.figures[0]) if record.figures else "—"
        state = _state(record, outcome.was_current)
        rows.append((record.title, state, figure, record.verdict or "—", str(len(record.warnings) or "—")))
    show_table(("Книга", "Отчет", "Главный результат", "Требования", "Предупр."), rows)


class Log:
    """Progress as lines: one for each report that was made, and one now and then for a workbook that takes long."""

    def __init__(self, total: int = 0) -> None:
        self._total, self._done = total, 0
        self._next_line: dict[str, float] = {}

    def listen(self, progress: "JobProgress") -> None:
        moment = time.monotonic()
        if progress.is_first:
            self._next_line[progress.title] = moment + _SECONDS_BETWEEN_LINES
        elif (progress.done or not progress.total) and moment >= self._next_line[progress.title]:
            self._next_line[progress.title] = moment + _SECONDS_BETWEEN_LINES
            share = f", {100 * progress.done // progress.total} %" if progress.total else ""
            say(f"{progress.title}: {progress.stage}{share}…", to_errors=True)

    def finish(self, outcome: "BuildOutcome") -> None:
        self._done += 1
        if not outcome.was_current:
            say(f"[{self._done}/{self._total}] {outcome.record.title}", to_errors=True)


class _Screen:
    """Progress as bars: one for all the reports, and one for each workbook that is in work."""

    def __init__(self, bars: "Bars", total: int) -> None:
        self._bars, self._all = bars, bars.add_task("Отчеты", total=total)
        self._in_work: dict[str, TaskID] = {}

    def listen(self, progress: "JobProgress") -> None:
        if progress.title in self._in_work:
            self._bars.remove_task(self._in_work[progress.title])
        title = printable(f"{progress.title}: {progress.stage}")
        self._in_work[progress.title] = self._bars.add_task(
            title, total=progress.total or None, completed=progress.done
        )

    def finish(self, outcome: "BuildOutcome") -> None:
        self._bars.advance(self._all)
        if outcome.record.title in self._in_work:
            self._bars.remove_task(self._in_work.pop(outcome.record.title))


@contextmanager
def progress(total: int) -> Iterator[Log | _Screen]:
    console = Console(stderr=True)
    if not console.is_terminal:
        yield Log(total)
        return
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    columns = TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn()
    with Progress(*columns, console=console, transient=True) as bars:
        yield _Screen(bars, total)


def _state(record: "BuildRecord", was_current: bool) -> str:
    if record.status == "built":
        return "не изменился" if was_current else "создан"
    return "книга не принята" if record.status == "refused" else "не создан"


def show_table(headers: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    table = Table(box=box.SIMPLE_HEAD)
    for header in headers:
        table.add_column(header, overflow="fold")
    for row in rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    with _ignoring_a_closed_pipe(sys.stdout):
        _Console(width=None if Console().is_terminal else _WIDTH_OF_A_LOG).print(table)
