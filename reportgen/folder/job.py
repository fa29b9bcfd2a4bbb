"""Builds one workbook's files in the output folder, and records how that went."""

import gc
import hashlib
import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from ..assets import TEMPLATES, SetupError
from ..formats import Format
from ..machine import (
    NO_MEMORY,
    broken_installation,
    explained,
    internal_error,
    is_out_of_memory,
    using_temporary_folder,
)
from ..pango import PangoError
from ..plain_text import printable
from ..results import Json, dumps, refusal_of, summary
from ..version import __version__
from ..workbook.problems import Code, Problem, WorkbookError
from .finding import FoundWorkbook
from .paths import safe_name
from .publishing import publish
from .record import ERRORS, HTML, MARKED_COPY, NOTES, REPORTS, RESULTS, BuildRecord, BuildStatus, Fault
from .store import Store, sha256

if TYPE_CHECKING:
    from ..pipeline import Report

_LOOKS_UNFINISHED = (Code.DAMAGED, Code.NOT_A_WORKBOOK)
_MOST_RESTARTS = 3


@dataclass(frozen=True)
class BuildOptions:
    output: Path
    html: bool = False
    embed: bool = True
    templates: Path | None = None
    formats: tuple[Format, ...] = (Format.PDF,)

    @property
    def endings(self) -> list[str]:
        """The endings of the files that an accepted workbook gets."""
        return [*(REPORTS[each] for each in self.formats), RESULTS, NOTES, *([HTML] if self.html else [])]

    def digest(self) -> str:
        """A checksum of all that shapes a report besides its workbook: the version, the options, the templates."""
        digest = hashlib.sha256(f"{__version__} {self.embed}".encode())
        for folder in filter(None, (TEMPLATES, self.templates)):
            for path in sorted(path for path in folder.rglob("*") if path.is_file()):
                digest.update(os.fsencode(path.relative_to(folder)) + hashlib.sha256(path.read_bytes()).digest())
        return digest.hexdigest()


@dataclass(frozen=True)
class JobProgress:
    """How far a workbook has got. `total` is 0 while it is not known."""

    title: str
    stage: str
    done: int
    total: int
    is_first: bool


Listener = Callable[[JobProgress], None]


@dataclass(frozen=True)
class Job:
    source: FoundWorkbook
    options: BuildOptions
    digest: str
    may_be_unfinished: bool = False
    """A file that looks cut short may still be being copied: say so, and write nothing."""

    @property
    def store(self) -> Store:
        return Store(self.options.output)

    def fingerprint(self, content: bytes) -> str:
        return sha256(f"{self.digest} {sha256(content)} ".encode() + os.fsencode(self.source.path.name))

    def matching_record(self) -> BuildRecord | None:
        """The record of an earlier run on this very workbook, in whatever formats."""
        record = self.store.record(self.source.name)
        with suppress(OSError, WorkbookError):
            if record and record.fingerprint and record.fingerprint == self.fingerprint(self.source.read()):
                return record
        return None

    def current_record(self) -> BuildRecord | None:
        """The record of an earlier run, if it left intact all the files that this job would write."""
        if (record := self.matching_record()) is None:
            return None
        needed = self.options.endings if record.status == BuildStatus.BUILT else record.files
        return record if all(self.store.is_intact(record, ending) for ending in needed) else None

    def new_record(self, status: BuildStatus) -> BuildRecord:
        claim = self.store.record(self.source.name) or BuildRecord("", "", status)
        return BuildRecord(
            self.source.name, str(self.source.path), status, claim.route, claim.folder_id, claim.workbook_sha256,
            __version__,
        )  # fmt: skip


def run(job: Job, listen: Listener = lambda _: None) -> BuildRecord:
    """Do the job. Whatever a workbook, a template or the machine causes is recorded, and never raised.

    Importing and layout make a great many objects and free few, so the garbage collector is kept out of them:
    it would take a quarter of the time. A worker collects between its jobs.
    """
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        for _ in range(_MOST_RESTARTS):
            if record := _attempt(job, listen):
                return record
        return _failure(
            job, Fault.UNFINISHED, "Книга изменяется во время расчета. Повторите, когда она будет сохранена."
        )
    except Exception as error:
        code, message = _diagnosis(error)
    finally:
        if was_collecting:
            gc.enable()
    if code == Fault.MACHINE:
        gc.collect()  # what the attempt took is needed to record its failure
    return fail(job, code, message)


def fail(job: Job, code: str, message: str) -> BuildRecord:
    """Record a failure, so that the index does not offer an outdated report as current.

    A fault that will not pass by itself also gets an error file, and the outdated report goes to history.
    """
    failure = _failure(job, code, message)
    with suppress(OSError), job.store.locked():
        if job.matching_record():
            return failure
        if code in (Code.INTERNAL, Fault.LIMIT):
            text = _errors_text(job.source, "не обработана", WorkbookError([Problem(code, None, None, message)]))
            return publish(job.store, failure, {ERRORS: text}, None)
        old = job.store.record(job.source.name) or failure
        job.store.remember(replace(failure, files=old.files, leftovers=old.leftovers, incoming=old.incoming))
    return failure


def _diagnosis(error: Exception) -> tuple[str, str]:
    if is_out_of_memory(error):
        return Fault.MACHINE, NO_MEMORY
    if isinstance(error, SetupError | PangoError):
        return Fault.SETUP, str(error)
    if isinstance(error, ImportError):
        return Fault.SETUP, broken_installation(error)
    if isinstance(error, OSError):
        return Fault.UNWRITABLE, f"Отчет не обновлен: {explained(error)}"
    return Code.INTERNAL.value, internal_error(error)


def _attempt(job: Job, listen: Listener) -> BuildRecord | None:
    """Build and publish once. Returns None if the workbook changed meanwhile, as its report is then outdated."""
    from ..pipeline import report_for
    from ..workbook.writing.marked import marked_copy

    source, options, content = job.source, job.options, None
    record, told = job.new_record(BuildStatus.BUILT), count()

    def tell(stage: str, done: int, total: int) -> None:
        listen(JobProgress(record.title, stage, done, total, is_first=next(told) == 0))

    try:
        content = source.read()
        with using_temporary_folder():
            report = report_for(content, source.path.stem, options.templates, options.embed, options.formats, tell)
    except WorkbookError as error:
        if is_out_of_memory(error):
            raise
        if job.may_be_unfinished and error.errors[0].code in _LOOKS_UNFINISHED:
            return _failure(job, Fault.UNFINISHED, "Книга еще копируется.")
        files = {ERRORS: _errors_text(source, "не принята", error)}
        with using_temporary_folder():
            if content and (copy := marked_copy(content, error)):
                files[MARKED_COPY] = copy
        record = replace(record, status=BuildStatus.REFUSED, **refusal_of(error))
    else:
        files = _files_of(report, options)
        record = replace(_summed_up(record, report.results), notices=report.notices)
    if source.name not in (source.wanted, safe_name(source.wanted)):
        notice = f"Имя «{source.wanted}» занято отчетом по другой книге; файлы этой книги названы «{source.name}»."
        record = replace(record, notices=[*record.notices, notice])
    if content is not None:
        record = replace(record, fingerprint=job.fingerprint(content), workbook_sha256=sha256(content))
    with job.store.locked():
        if content is not None and source.read() != content:
            return None
        return publish(job.store, record, files, (source.path.name, content) if content else None)


def _files_of(report: "Report", options: BuildOptions) -> dict[str, bytes]:
    files = {REPORTS[each]: content for each, content in report.printed.items()}
    files |= {RESULTS: dumps(report.results).encode(), NOTES: _for_notepad(report.notes)}
    return files | ({HTML: report.html.encode()} if options.html else {})


def _summed_up(record: BuildRecord, results: Json) -> BuildRecord:
    rows = zip(results["requirements"], summary.requirement_rows(results), strict=True)
    return replace(
        record,
        product=results["product"],
        figures=summary.key_figures(results),
        verdict=summary.verdict(results),
        misses_requirement=any(row["met"] is False for row in results["requirements"]),
        fails_strict=fails_strict(results),
        unmet=[(name, verdict) for row, (name, *_, verdict) in rows if not row["met"]],
        warnings=results["warnings"],
    )


def fails_strict(results: Json) -> bool:
    """Whether `--strict` fails: a requirement is missed, or was judged and not confirmed. Variants do not count."""
    return any(row["met"] is False or not (row["met"] or row.get("quoted")) for row in results["requirements"])


def _errors_text(source: FoundWorkbook, outcome: str, error: WorkbookError) -> bytes:
    lines = [f"Книга «{source.path.name}» {outcome}, отчет не создан."]
    for title, problems in (("Ошибки", error.errors), ("Предупреждения", error.warnings)):
        if problems:
            lines += ["", f"{title}:", *(f"{n}. {problem} [{problem.code}]" for n, problem in enumerate(problems, 1))]
    return _for_notepad("\n".join(lines))


def _for_notepad(text: str) -> bytes:
    return "".join(f"{line}\r\n" for line in printable(text).splitlines()).encode("utf-8-sig")


def _failure(job: Job, code: str, message: str) -> BuildRecord:
    return replace(job.new_record(BuildStatus.FAILED), errors=[asdict(Problem(str(code), None, None, message))])
