"""The commands. Each imports what it needs when it runs, so that --help and an idle build start at once."""

import gc
import io
import os
import signal
import sys
import time
from argparse import Namespace
from collections.abc import Sequence
from enum import IntEnum
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from . import calculate, terminal
from .arguments import parser
from .assets import EXAMPLES, SetupError, check_templates, example_names
from .folder.finding import Source, find_workbooks
from .folder.job import SETUP, Options, explained
from .folder.store import INDEX, Status
from .pango import PangoError, load_weasyprint
from .results import dumps, refusal_of
from .version import __version__
from .workbook.problems import WorkbookError

if TYPE_CHECKING:
    from .folder.batch import Outcome


class Exit(IntEnum):
    DONE = 0
    REFUSED = 1
    WRONG_CALL = 2
    NOT_MET = 3
    INTERRUPTED = 130


def main() -> NoReturn:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its threads only slow the start, and crowd the workers
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="replace")
    if sys.argv[1:2] in (["build"], ["calc"]):
        gc.disable()  # a short life, and what it makes is needed to the end
    status = run(sys.argv[1:])
    gc.freeze()  # or the interpreter collects it all on its way out
    sys.exit(status)


def run(words: Sequence[str]) -> int:
    call = parser().parse_args(words or ["--help"])
    commands = {
        "new": _new,
        "calc": _calc,
        "build": _build,
        "watch": _watch,
        "archive": _archive,
        "verify": _verify,
        "doctor": _doctor,
    }
    try:
        return commands[call.command](call)
    except (SetupError, PangoError) as error:
        terminal.complain(str(error))
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains again on exit
    except OSError as error:
        terminal.complain(f"Ошибка: {explained(error)}")
    except ImportError as error:
        terminal.complain(f"Установка повреждена: не загружается модуль {error.name}. Переустановите reportgen.")
    except KeyboardInterrupt:
        terminal.complain("Прервано.")
        return Exit.INTERRUPTED
    return Exit.WRONG_CALL


def _new(call: Namespace) -> Exit:
    from .workbook.schema import EVERYDAY_SHEETS, SHEETS
    from .workbook.writing.blank import blank_workbook

    path: Path = call.book if call.book.suffix else call.book.with_suffix(".xlsx")
    if path.suffix.lower() != ".xlsx":
        raise SetupError("Имя новой книги должно оканчиваться на .xlsx.")
    if path.exists():
        raise SetupError(f"Файл {path} уже есть, и заменять его программа не станет. Выберите другое имя.")
    if call.example is None:
        content = blank_workbook(SHEETS if call.full else EVERYDAY_SHEETS)
    elif (name := call.example.removesuffix(".xlsx")) in example_names():
        content = (EXAMPLES / f"{name}.xlsx").read_bytes()
    else:
        raise SetupError(f"Примера «{call.example}» нет. Есть такие: {', '.join(example_names())}.")
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("xb") as file:
        file.write(content)
    terminal.say(f"Создана книга {path}.")
    return Exit.DONE


def _calc(call: Namespace) -> Exit:
    try:
        results = calculate(call.book)
    except WorkbookError as error:
        results = refusal_of(error)
    if call.json:
        sys.stdout.write(dumps(results))
        sys.stdout.flush()
    elif results["errors"]:
        terminal.complain(f"Книга {call.book} не принята.")
        terminal.show_problems(results["errors"], results["warnings"])
    else:
        terminal.show_results(results)
    if results["errors"]:
        return Exit.REFUSED
    return Exit.NOT_MET if call.strict and any(row["met"] is False for row in results["requirements"]) else Exit.DONE


def _build(call: Namespace) -> Exit:
    outcomes = _built(_sources(call), call)
    terminal.say(f"Список отчетов: {call.output / INDEX}")
    is_missed = call.strict and any(outcome.record.misses_requirement for outcome in outcomes)
    return _status(outcomes) or (Exit.NOT_MET if is_missed else Exit.DONE)


def _archive(call: Namespace) -> Exit:
    from .folder.archive import write_archive

    if call.archive.suffix.lower() != ".zip":
        raise SetupError("Имя архива должно оканчиваться на .zip.")
    sources = _sources(call)
    if status := _status(_built(sources, call)):
        terminal.complain("Архив не создан: отчеты есть не для всех книг.")
        return status
    write_archive(sources, _options(call), call.archive)
    terminal.say(f"Создан архив {call.archive}; книг в нем: {len(sources)}.")
    return Exit.DONE


def _watch(call: Namespace) -> Exit:
    from .folder.watch import Watcher
    from .folder.workers import cores

    if not call.folder.is_dir():
        raise SetupError(f"Папка {call.folder} не найдена.")
    events = Watcher(call.folder, _options(call), call.jobs or cores()).events()
    for name in ("SIGINT", "SIGTERM", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.default_int_handler)
    try:
        terminal.say(f"Слежу за папкой {call.folder}; отчеты появятся в {call.output}. Остановка: Ctrl+C.")
        for event in events:
            now = time.strftime("%d.%m.%Y %H:%M:%S ")
            if isinstance(event, str):
                terminal.say(now + event)
            else:
                terminal.show_record(event, prefix=now)
    except KeyboardInterrupt:
        terminal.say("Наблюдение остановлено.")
    finally:
        events.close()
    return Exit.DONE


def _verify(call: Namespace) -> Exit:
    from .folder.verify import verify

    findings = verify(call.file)
    if older := sorted(findings.versions - {__version__}):
        terminal.say(f"Создано версией {', '.join(older)}, пересчитано версией {__version__}.")
    if not findings.faults:
        terminal.say(
            f"Проверка пройдена: числа совпадают с пересчетом. Проверено отчетов: {findings.reports}.",
            "green",
        )
        return Exit.DONE
    terminal.say("Проверка не пройдена.", "red")
    for fault in findings.faults:
        terminal.say(f"  {fault}")
    return Exit.REFUSED


def _doctor(_: Namespace) -> Exit:
    from .report.fonts import default_typeface

    terminal.say(f"reportgen {__version__}, Python {sys.version.split()[0]}")
    terminal.say(f"Библиотека Pango найдена; WeasyPrint {load_weasyprint().__version__}.")
    typeface = default_typeface()
    terminal.say(f"Шрифты найдены: {typeface.family}, {typeface.fallbacks['Fallback'].stem}.")

    from .pipeline import warm_up

    warm_up()
    terminal.say("Пробный отчет сверстан. Все в порядке.", "green")
    return Exit.DONE


def _options(call: Namespace) -> Options:
    if call.templates:
        check_templates(call.templates)
    call.output.mkdir(parents=True, exist_ok=True)
    return Options(call.output, getattr(call, "html", False), not call.no_embed, call.templates)


def _sources(call: Namespace) -> list[Source]:
    for path in call.paths:
        path.stat()
    sources = find_workbooks(call.paths, call.output)
    if not sources:
        raise SetupError("Книг .xlsx, .xlsm, .xls или .ods по указанному пути нет.")
    return sources


def _built(sources: Sequence[Source], call: Namespace) -> list["Outcome"]:
    from .folder.batch import build_all
    from .folder.workers import cores

    coming = build_all(sources, _options(call), call.jobs or cores(), getattr(call, "force", False))
    with terminal.progress(coming, len(sources)) as tracked:
        outcomes = list(tracked)
    terminal.show_outcomes(outcomes)
    return outcomes


def _status(outcomes: Sequence["Outcome"]) -> Exit:
    failed = [outcome.record for outcome in outcomes if outcome.record.status != Status.BUILT]
    if any(record.errors[0]["code"] == SETUP for record in failed):
        return Exit.WRONG_CALL
    return Exit.REFUSED if failed else Exit.DONE
