"""The commands. Each imports what it needs when it runs, so that --help and an idle build start at once."""

import gc
import io
import os
import signal
import sys
from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict
from enum import IntEnum
from pathlib import Path
from typing import NoReturn

from .. import calculate
from ..assets import EXAMPLES, SetupError, check_templates, example_names
from ..folder.finding import FoundWorkbook, expanded, find_workbooks, may_be_input
from ..folder.job import BuildOptions, fails_strict
from ..folder.paths import unlimited, why_windows_refuses
from ..folder.record import BuildRecord, BuildStatus, Fault
from ..folder.store import INDEX, Store
from ..formats import Format, formats_of
from ..machine import (
    NO_MEMORY,
    broken_installation,
    explained,
    internal_error,
    is_out_of_memory,
    using_temporary_folder,
)
from ..pango import PangoError
from ..results import dumps, refusal_of
from ..workbook.problems import Code, WorkbookError, refusal
from . import desktop, terminal
from .arguments import parser


class Exit(IntEnum):
    DONE = 0
    REFUSED = 1
    WRONG_CALL = 2
    NOT_MET = 3
    INTERRUPTED = 130


def prepare_process() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its threads only slow the start, and crowd the workers
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="replace")


def main() -> NoReturn:
    prepare_process()
    if sys.argv[1:2] in (["build"], ["calc"], ["compare"]):
        gc.disable()  # a short life, and what it makes is needed to the end
    try:
        status = run(sys.argv[1:])
    finally:
        with suppress(OSError):
            terminal.write("")  # argparse's help is still in the buffer, and the pipe may have closed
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
        "compare": _compare,
        "doctor": _doctor,
    }
    try:
        return commands[call.command](call)
    except KeyboardInterrupt:
        terminal.complain("Прервано.")
        return Exit.INTERRUPTED
    except Exception as error:
        complaint = _complaint(error)
        terminal.complain(complaint or internal_error(error))
        return Exit.WRONG_CALL if complaint else Exit.REFUSED


def _complaint(error: Exception) -> str | None:
    """What to tell the user of a fault of the call or the machine; None when it is a fault of the program itself."""
    if is_out_of_memory(error):
        return NO_MEMORY
    if isinstance(error, SetupError | PangoError):
        return str(error)
    if isinstance(error, OSError):
        return f"Ошибка: {explained(error)}"
    return broken_installation(error) if isinstance(error, ImportError) else None


def _new(call: Namespace) -> Exit:
    from ..workbook.schema import EVERYDAY_SHEETS, SHEETS
    from ..workbook.writing.blank import blank_workbook

    path: Path = call.book if call.book.suffix else call.book.with_suffix(".xlsx")
    if path.suffix.lower() != ".xlsx":
        raise SetupError("Имя новой книги должно оканчиваться на .xlsx.")
    _check_name(path)
    if unlimited(path).exists():
        raise SetupError(f"Файл {path} уже есть, и заменять его программа не станет. Выберите другое имя.")
    if call.example is None:
        with using_temporary_folder():
            content = blank_workbook(SHEETS if call.full else EVERYDAY_SHEETS)
    elif (name := call.example.removesuffix(".xlsx")) in example_names():
        content = (EXAMPLES / f"{name}.xlsx").read_bytes()
    else:
        raise SetupError(f"Примера «{call.example}» нет. Есть такие: {', '.join(example_names())}.")
    unlimited(path).parent.mkdir(parents=True, exist_ok=True)
    unlimited(path).touch(exist_ok=False)
    try:
        unlimited(path).write_bytes(content)
    except OSError:
        unlimited(path).unlink()  # or the name would stay taken by half a workbook
        raise
    terminal.say(f"Создана книга {path}.")
    return Exit.DONE


def _calc(call: Namespace) -> Exit:
    try:
        results = calculate(_one_file(call.book))
    except WorkbookError as error:
        if is_out_of_memory(error):
            raise
        results = refusal_of(error)
    except Exception as error:
        if _complaint(error) or not call.json:
            raise
        results = refusal_of(refusal(Code.INTERNAL, internal_error(error)))
    if call.json:
        terminal.write(dumps(results))
    elif results["errors"]:
        terminal.complain(f"Книга {call.book} не принята.")
        terminal.show_problems(results["errors"], results["warnings"])
    else:
        terminal.show_results(results)
    if results["errors"]:
        return Exit.REFUSED
    return Exit.NOT_MET if call.strict and fails_strict(results) else Exit.DONE


def _build(call: Namespace) -> Exit:
    options = _options(call)
    sources, troubles = _sources(call)
    records = _built(sources, troubles, options, call)
    is_missed = call.strict and any(record.fails_strict for record in records)
    return _status(records, troubles) or (Exit.NOT_MET if is_missed else Exit.DONE)


def _archive(call: Namespace) -> Exit:
    from ..folder.archive import write_archive

    if call.archive.suffix.lower() != ".zip":
        raise SetupError("Имя архива должно оканчиваться на .zip.")
    _check_name(call.archive)
    options = _options(call)
    sources, troubles = _sources(call)
    if troubles:
        terminal.complain("\n".join([*troubles, "Архив не создан: он был бы неполным."]))
        return Exit.REFUSED
    records = _built(sources, troubles, options, call)
    if status := _status(records, troubles):
        terminal.complain("Архив не создан: отчеты есть не для всех книг.")
        return status
    if replaced := write_archive(list(zip(sources, records, strict=True)), options, call.archive):
        terminal.say(f"Прежний файл {call.archive.name} сохранен в папке {call.output / replaced}.")
    terminal.say(f"Создан архив {call.archive}; книг в нем: {len(sources)}.")
    return Exit.DONE


def _watch(call: Namespace) -> Exit:
    from ..folder.index import Index
    from ..folder.watch import Watcher
    from ..folder.workers import Limits, cores

    if not unlimited(call.folder).is_dir():
        raise SetupError(f"Папка {call.folder} не найдена.")
    options, limits = _options(call), Limits(call.time_limit, call.memory_limit)
    unlimited(call.output).mkdir(parents=True, exist_ok=True)
    events = Watcher(call.folder, options, call.jobs or cores(), limits, terminal.Log().listen).events()
    for name in ("SIGINT", "SIGTERM", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.default_int_handler)
    try:
        terminal.say(f"Слежу за папкой {call.folder}; отчеты появятся в {call.output}. Остановка: Ctrl+C.")
        for event in events:
            if isinstance(event, Index):
                _present(event.path, call)
            elif isinstance(event, BuildRecord):
                terminal.show_record(event, prefix=terminal.now())
            else:
                terminal.say(terminal.now() + event)
    except KeyboardInterrupt:
        terminal.say("Наблюдение остановлено.")
    finally:
        events.close()
    return Exit.DONE


def _verify(call: Namespace) -> Exit:
    from ..folder.verify import verify

    findings = verify(unlimited(_one_file(call.file)))
    for line, colour in findings.lines():
        terminal.say(line, colour)
    return Exit.DONE if findings.passed else Exit.REFUSED


def _compare(call: Namespace) -> Exit:
    from ..folder.compare import NotComparable, compare
    from .changes import show_comparison

    try:
        comparison = compare(_one_file(call.old), _one_file(call.new))
    except NotComparable as error:
        if is_out_of_memory(error):
            raise
        errors = [asdict(problem) for problem in error.errors]
        terminal.complain(str(error))
        terminal.show_problems(errors, [])
        return Exit.REFUSED
    if call.json:
        terminal.write(dumps(comparison.as_json()))
    else:
        show_comparison(comparison)
    if comparison.inputs is None:
        terminal.complain(
            "Сравнены только листы: в отчет, созданный с ключом --no-embed, книга и результаты не вложены."
        )
        return Exit.REFUSED
    return Exit.DONE


def _doctor(_: Namespace) -> Exit:
    from .doctor import examine

    return Exit.DONE if examine() else Exit.WRONG_CALL


def _check_name(path: Path) -> None:
    """Refuse a path to write to that Windows would refuse obscurely, or would take for something else."""
    if desktop.IS_WINDOWS and (reason := why_windows_refuses(path)):
        raise SetupError(f"{reason} Выберите другое имя.")


def _matches(pattern: Path) -> list[Path]:
    if not (paths := expanded(pattern)):
        raise SetupError(f"По шаблону {pattern} ничего не найдено.")
    return paths


def _one_file(pattern: Path) -> Path:
    first, *others = _matches(pattern)
    if others:
        raise SetupError(f"Нужен один файл, а шаблону {pattern} отвечают несколько: {first}, {others[0]}…")
    return first


def _options(call: Namespace) -> BuildOptions:
    _check_name(call.output)
    if call.templates:
        check_templates(call.templates)
    formats = formats_of(call.formats or [Format.PDF])
    return BuildOptions(call.output, getattr(call, "html", False), not call.no_embed, call.templates, formats)


def _sources(call: Namespace) -> tuple[list[FoundWorkbook], list[str]]:
    """The workbooks, and a complaint for each folder that cannot be read."""
    paths = [path for each in call.paths for path in _matches(each) if path == each or may_be_input(path, call.output)]
    for path in paths:
        unlimited(path).stat()
    troubles: list[str] = []
    sources = find_workbooks(paths, call.output, troubles.append)
    if not sources and not troubles:
        raise SetupError("Книг .xlsx, .xlsm, .xls или .ods по указанному пути нет.")
    return sources, troubles


def _built(
    sources: Sequence[FoundWorkbook], troubles: Sequence[str], options: BuildOptions, call: Namespace
) -> list[BuildRecord]:
    """Build the reports, show how each fared, and update the index. Returns the record of each source."""
    from ..folder.batch import build_all, in_order
    from ..folder.index import update_index
    from ..folder.workers import Limits, cores

    limits, force, outcomes = Limits(call.time_limit, call.memory_limit), getattr(call, "force", False), []
    with terminal.progress(len(sources)) as shown:
        for outcome in build_all(sources, options, call.jobs or cores(), force, limits, shown.listen):
            outcomes.append(outcome)
            shown.finish(outcome)
    terminal.show_outcomes(outcomes)
    for trouble in troubles:
        terminal.complain(trouble)
    index = update_index(Store(options.output), troubles)
    if index.complaint:
        terminal.say(f"Внимание. {index.complaint}", "yellow", to_errors=True)
    else:
        terminal.say(f"Список отчетов: {index.path}")
        _present(index.path, call)
    return in_order(outcomes, sources)


def _present(index: Path, call: Namespace) -> None:
    if index.name != INDEX:
        terminal.say(f"Файл {INDEX} создан не этой программой и не тронут; список отчетов назван {index.name}.")
    if getattr(call, "open", False):
        try:
            desktop.show(index)
        except OSError:
            terminal.say(f"Браузер не запустился. Откройте файл {index} вручную.", "yellow", to_errors=True)


def _status(records: Sequence[BuildRecord], troubles: Sequence[str]) -> Exit:
    if any(record.fault == Fault.SETUP for record in records):
        return Exit.WRONG_CALL
    return Exit.REFUSED if troubles or any(record.status != BuildStatus.BUILT for record in records) else Exit.DONE
