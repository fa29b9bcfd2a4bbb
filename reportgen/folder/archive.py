"""One zip with a project's workbooks, reports and results, an index, and a manifest of checksums. Format 1."""

import json
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from ..assets import SetupError
from ..version import __version__
from ..zipping import zipped
from .finding import FoundWorkbook, take_name
from .index import LINK_TITLES, IndexEntry, index_page
from .job import BuildOptions, Job
from .paths import portable_name, unlimited
from .record import DOCX, NOTES, PDF, RESULTS, TABLES, BuildRecord, BuildStatus
from .store import INDEX, Store, sha256, with_retries, write_whole

FORMAT = 1
MANIFEST = "manifest.json"
_ROLES = {PDF: "report", DOCX: "docx", TABLES: "tables", NOTES: "notes", RESULTS: "results"}
"""What the manifest calls each of a workbook's files."""
_LIBRARIES = ("numpy", "openpyxl", "pandas", "python-docx", "scipy", "weasyprint")


def write_archive(
    built: Sequence[tuple[FoundWorkbook, BuildRecord]], options: BuildOptions, target: Path
) -> str | None:
    """Pack reports that have just been brought up to date. Returns where in history a file that it replaced is.

    Names come from the workbooks alone, whatever other projects share the output folder.
    """
    store, digest, target = Store(options.output), options.digest(), unlimited(target)
    files: dict[str, bytes] = {}
    taken: set[str] = set()
    entries, reports, replaced = [], [], None
    with store.locked():
        for source, earlier in built:
            job, workbook = Job(replace(source, name=earlier.name), options, digest), source.read()
            record = job.current_record()
            if record is None or record.status != BuildStatus.BUILT or record.fingerprint != job.fingerprint(workbook):
                raise SetupError(f"Книга {source.path} изменилась во время сборки архива. Повторите команду.")
            name = take_name(portable_name(source.wanted), taken)
            paths = {ending: f"reports/{name}{ending}" for ending in _ROLES if ending in options.endings}
            book = _workbook_path(name, source, files)
            files[book] = workbook
            files |= {path: store.path(record.name, ending).read_bytes() for ending, path in paths.items()}
            reports.append({"workbook": book} | {_ROLES[ending]: path for ending, path in paths.items()})
            links = {LINK_TITLES[ending]: path for ending, path in paths.items()} | {"Книга": book}
            entries.append(IndexEntry(replace(record, name=name, source=book, notices=[]), links))
        files[INDEX] = index_page("Архив расчетов", entries)
        content = zipped({MANIFEST: _manifest(files, reports)} | files)
        if target.is_file() and (old := target.read_bytes()) != content:
            replaced = store.keep_in_history(target.name, target.stat().st_mtime, {target.name: old})
    _replace(target, content)
    return replaced


def _workbook_path(name: str, source: FoundWorkbook, files: dict[str, bytes]) -> str:
    """The workbook's path in the archive. The ending is not repeated when the report's name has it, as a.xls does."""
    ending = portable_name(f"_{source.path.suffix}")[1:].rstrip(". ")
    short = f"workbooks/{name.removesuffix(ending)}"
    stems = {path.casefold().removesuffix(ending.casefold()) for path in files if path.lower().endswith(ending.lower())}
    return take_name(short, stems) + ending


def _manifest(files: dict[str, bytes], reports: list[dict[str, str]]) -> bytes:
    manifest = {
        "format": FORMAT,
        "version": __version__,
        "libraries": dict(_versions()),
        "reports": reports,
        "files": {path: {"size": len(content), "sha256": sha256(content)} for path, content in files.items()},
    }
    return json.dumps(manifest, ensure_ascii=False, indent=1).encode()


def _versions() -> Iterator[tuple[str, str]]:
    from importlib.metadata import PackageNotFoundError, version

    for name in _LIBRARIES:
        with suppress(PackageNotFoundError):  # Word files need no WeasyPrint
            yield name, version(name)


def _replace(target: Path, content: bytes) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    _remove_abandoned(target.parent)
    scratch = target.with_name(f".reportgen-{os.getpid()}.tmp")
    try:
        write_whole(scratch, content)
        with_retries(partial(scratch.replace, target))
    finally:
        with_retries(partial(scratch.unlink, missing_ok=True))


def _remove_abandoned(folder: Path) -> None:
    """Delete the temporary files of runs that were killed while they wrote an archive into this folder."""
    import psutil

    for path in folder.glob(".reportgen-*.tmp"):
        if (found := re.fullmatch(r"\.reportgen-([0-9]{1,9})", path.stem)) and not psutil.pid_exists(int(found[1])):
            with suppress(OSError):
                path.unlink()
