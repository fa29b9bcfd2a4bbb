"""One workbook to its files in the output folder."""

import errno
import gc
import hashlib
import os
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from .. import summary
from ..assets import TEMPLATES, SetupError
from ..pango import PangoError
from ..results import dumps, refusal_of
from ..version import __version__
from ..workbook.problems import Code, Problem, WorkbookError, printable, refusal
from ..workbook.source import read_file
from .finding import Source
from .store import ERRORS, HTML, MARKED_COPY, PDF, RESULTS, Record, Status, Store, sha256

SETUP, UNFINISHED, UNWRITABLE = "setup", "unfinished", "unwritable"
"""The codes of failures that are not the workbook's fault."""
_LOOKS_UNFINISHED = (Code.DAMAGED, Code.NOT_A_WORKBOOK)
_MOST_RESTARTS = 3


@dataclass(frozen=True)
class Options:
    output: Path
    html: bool = False
    embed: bool = True
    templates: Path | None = None

    def digest(self) -> str:
        """Of all that shapes a report besides its workbook."""
        digest = hashlib.sha256(f"{__version__} {self.embed}".encode())
        for folder in filter(None, (TEMPLATES, self.templates)):
            for path in sorted(path for path in folder.rglob("*") if path.is_file()):
                digest.update(os.fsencode(path.relative_to(folder)) + hashlib.sha256(path.read_bytes()).digest())
        return digest.hexdigest()


@dataclass(frozen=True)
class Job:
    source: Source
    options: Options
    digest: str
    may_be_unfinished: bool = False
    """A file that looks cut short may still be being copied: say so, and write nothing."""

    @property
    def store(self) -> Store:
        return Store(self.options.output)

    def fingerprint(self, content: bytes) -> str:
        return sha256(f"{self.digest} {sha256(content)} ".encode() + os.fsencode(self.source.path.name))

    def current_record(self) -> Record | None:
        """The record of an earlier run, if its files are what this job would write."""
        record = self.store.record(self.source.name)
        if record is None or (self.options.html and PDF in record.files and HTML not in record.files):
            return None
        with suppress(OSError, WorkbookError):
            if record.fingerprint == self.fingerprint(read_file(self.source.path)) and self.store.is_intact(record):
                return record
        return None


def run(job: Job) -> Record:
    """Never raises for anything that a workbook, a template or the disk can cause.

    Importing and layout make a great many objects and free few, so the garbage collector is kept out of them:
    it would take a quarter of the time. A worker collects between its jobs.
    """
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        for _ in range(_MOST_RESTARTS):
            if record := _attempt(job):
                return record
        return _failure(job, UNFINISHED, "Книга изменяется во время расчета. Повторите, когда она будет сохранена.")
    except (SetupError, PangoError) as error:
        return _remembered(job, _failure(job, SETUP, str(error)))
    except OSError as error:
        return _remembered(job, _failure(job, UNWRITABLE, f"Отчет не обновлен: {explained(error)}"))
    except Exception as error:
        return give_up(job, f"{type(error).__name__}: {error}")
    finally:
        if was_collecting:
            gc.enable()


def give_up(job: Job, cause: str) -> Record:
    """For a fault of the program itself. The old report goes to history, unless it is still this workbook's."""
    message = f"Внутренняя ошибка программы ({printable(cause)[:300]}). Передайте книгу разработчикам."
    record = _failure(job, Code.INTERNAL, message)
    with suppress(OSError), job.store.locked():
        if not job.current_record():
            text = _errors_text(job.source, refusal(Code.INTERNAL, message))
            record = replace(record, files={ERRORS: sha256(text)})
            job.store.publish(record, {ERRORS: text}, None)
    return record


def explained(error: OSError) -> str:
    reasons = {
        errno.ENOSPC: "на диске нет места",
        errno.ENOENT: "файл или папка не найдены",
        errno.EACCES: "нет доступа или файл открыт в другой программе",
        errno.EPERM: "нет доступа или файл открыт в другой программе",
        errno.EROFS: "диск доступен только для чтения",
        errno.EISDIR: "на месте файла находится папка",
        errno.ENOTDIR: "на месте папки находится файл",
        errno.EEXIST: "такой файл уже есть",
        errno.ENAMETOOLONG: "слишком длинное имя",
        errno.EFBIG: "превышен допустимый размер файла",
    }
    where = error.filename2 or error.filename
    return printable(reasons.get(error.errno or 0, error.strerror or str(error)) + (f" ({where})." if where else "."))


def _attempt(job: Job) -> Record | None:
    """None when the workbook changed meanwhile: a slow run must not put its report over a newer one."""
    from ..pipeline import report_for
    from ..workbook.writing.marked import marked_copy

    source, options, content = job.source, job.options, None
    record = Record(source.name, str(source.path), Status.BUILT)
    try:
        content = read_file(source.path)
        report = report_for(content, source.path.stem, options.templates, options.embed)
    except WorkbookError as error:
        if job.may_be_unfinished and error.errors[0].code in _LOOKS_UNFINISHED:
            return _failure(job, UNFINISHED, "Книга еще копируется.")
        files = {ERRORS: _errors_text(source, error)}
        if content and (copy := marked_copy(content, error)):
            files[MARKED_COPY] = copy
        record = replace(record, status=Status.REFUSED, **refusal_of(error))
    else:
        results = report.results
        files = {PDF: report.pdf, RESULTS: dumps(results).encode()}
        files |= {HTML: report.html.encode()} if options.html else {}
        record = replace(
            record, product=results["product"], figures=summary.key_figures(results),
            verdict=summary.verdict(results), warnings=results["warnings"],
            misses_requirement=any(row["met"] is False for row in results["requirements"]),
        )  # fmt: skip
    checksums = {ending: sha256(data) for ending, data in files.items()}
    record = replace(record, files=checksums, fingerprint="" if content is None else job.fingerprint(content))
    with job.store.locked():
        if content is not None and source.path.read_bytes() != content:
            return None
        job.store.publish(record, files, (source.path.name, content) if content else None)
    return record


def _errors_text(source: Source, error: WorkbookError) -> bytes:
    lines = [f"Книга «{source.path.name}» не принята, отчет не создан."]
    for title, problems in (("Ошибки", error.errors), ("Предупреждения", error.warnings)):
        if problems:
            lines += [
                "",
                f"{title}:",
                *(f"{n}. {problem} [{problem.code}]" for n, problem in enumerate(problems, 1)),
            ]
    return "".join(f"{printable(line)}\r\n" for line in lines).encode("utf-8-sig")  # as Notepad likes it


def _failure(job: Job, code: str, message: str) -> Record:
    errors = [asdict(Problem(code, None, None, message))]
    return Record(job.source.name, str(job.source.path), Status.FAILED, errors=errors)


def _remembered(job: Job, failure: Record) -> Record:
    """So that the index does not offer the old report as current. The old checksums stay, for its history."""
    with suppress(OSError), job.store.locked():
        old = job.store.record(job.source.name)
        job.store.remember(replace(failure, files=old.files if old else {}))
    return failure
