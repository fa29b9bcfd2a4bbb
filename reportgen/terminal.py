"""What the commands print. A user's text is never read as markup, and cannot steer the terminal."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from . import summary
from .results import Json
from .workbook.problems import Problem, printable

if TYPE_CHECKING:
    from .folder.batch import Outcome
    from .folder.store import Record

_MOST_PROBLEMS = 20
_WIDTH_OF_A_LOG = 160


def say(text: str, style: str = "", to_errors: bool = False) -> None:
    Console(stderr=to_errors).print(Text(printable(text), style), soft_wrap=True)


def complain(text: str) -> None:
    say(text, "red", to_errors=True)


def show_problems(errors: Sequence[Json], warnings: Sequence[Json], most: int | None = None) -> None:
    for kind, style, problems in (("Ошибка", "red", errors), ("Предупреждение", "yellow", warnings)):
        for problem in problems[:most]:
            say(f"  {kind}. {Problem(**problem)}", style, to_errors=True)
        if most and problems[most:]:
            say(f"  …и еще {len(problems) - most}; полный список выводит команда calc.", style, to_errors=True)


def show_results(results: Json) -> None:
    say(results["product"], "bold")
    _table(("Показатель", "Значение"), summary.all_figures(results))
    if results["requirements"]:
        _table(("Требование", "Предел", "По расчету", "Вывод"), summary.requirement_rows(results))
    show_problems([], results["warnings"])


def show_record(record: "Record", was_current: bool = False, prefix: str = "") -> None:
    say(f"{prefix}{_title(record)}: {_state(record, was_current)}", to_errors=bool(record.errors))
    show_problems(record.errors, record.warnings, _MOST_PROBLEMS)


def show_outcomes(outcomes: Sequence["Outcome"]) -> None:
    rows = []
    for outcome in sorted(outcomes, key=lambda outcome: outcome.record.name):
        record = outcome.record
        if record.errors or (record.warnings and not outcome.was_current):
            show_record(record, outcome.was_current)
        figure = ": ".join(record.figures[0]) if record.figures else "—"
        state = _state(record, outcome.was_current)
        rows.append((_title(record), state, figure, record.verdict or "—", str(len(record.warnings) or "—")))
    _table(("Книга", "Отчет", "Главный результат", "Требования", "Предупр."), rows)


@contextmanager
def progress(outcomes: Iterable["Outcome"], total: int) -> Iterator[Iterable["Outcome"]]:
    """A bar in a terminal; in a log, a line for each report that was made."""
    console = Console(stderr=True)
    if not console.is_terminal:
        yield _logged(outcomes, total)
        return
    from rich.progress import BarColumn, MofNCompleteColumn, Progress

    with Progress("Отчеты", BarColumn(), MofNCompleteColumn(), console=console, transient=True) as bar:
        yield bar.track(outcomes, total)


def _logged(outcomes: Iterable["Outcome"], total: int) -> Iterator["Outcome"]:
    for number, outcome in enumerate(outcomes, 1):
        if not outcome.was_current:
            say(f"[{number}/{total}] {_title(outcome.record)}", to_errors=True)
        yield outcome


def _title(record: "Record") -> str:
    return (Path(record.name).parent / Path(record.source).name).as_posix()


def _state(record: "Record", was_current: bool) -> str:
    if record.status == "built":
        return "не изменился" if was_current else "создан"
    return "книга не принята" if record.status == "refused" else "не создан"


def _table(headers: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    table = Table(box=box.SIMPLE_HEAD)
    for header in headers:
        table.add_column(header, overflow="fold")
    for row in rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    Console(width=None if Console().is_terminal else _WIDTH_OF_A_LOG).print(table)
