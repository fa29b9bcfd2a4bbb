"""One zip with a project's workbooks, reports and results, an index, and a manifest of checksums. Format 1."""

import io
import json
import os
import re
import unicodedata
import zipfile
from collections.abc import Sequence
from pathlib import Path

from ..assets import SetupError
from ..version import __version__
from ..workbook.problems import printable
from .finding import Source
from .index import LINK_TITLES, Entry, index_page
from .job import Job, Options
from .store import INDEX, PDF, RESULTS, Store, sha256, write_whole

FORMAT = 1
MANIFEST = "manifest.json"
_NOT_ON_WINDOWS = re.compile(r'[<>:"\\|?*\s]')
_NO_PARTICULAR_DAY = (2000, 1, 1, 0, 0, 0)


def write_archive(sources: Sequence[Source], options: Options, target: Path) -> None:
    """Pack reports that have just been brought up to date. An archive that is replaced is kept in history."""
    store, digest = Store(options.output), options.digest()
    files: dict[str, bytes] = {}
    entries, reports = [], []
    with store.locked():
        for source in sources:
            job, workbook = Job(source, options, digest), source.path.read_bytes()
            record = job.current_record()
            if record is None or PDF not in record.files or record.fingerprint != job.fingerprint(workbook):
                raise SetupError(f"Книга {source.path} изменилась во время сборки архива. Повторите команду.")
            name = _portable(source.name, files)
            paths = {
                "workbook": f"workbooks/{name.removesuffix(source.path.suffix)}{source.path.suffix}",
                "report": f"reports/{name}{PDF}",
                "results": f"reports/{name}{RESULTS}",
            }
            if paths["workbook"] in files:
                paths["workbook"] = f"workbooks/{name}{source.path.suffix}"
            files[paths["workbook"]] = workbook
            files[paths["report"]] = store.path(source.name, PDF).read_bytes()
            files[paths["results"]] = store.path(source.name, RESULTS).read_bytes()
            reports.append(paths)
            links = {
                LINK_TITLES[PDF]: paths["report"],
                "Книга": paths["workbook"],
                LINK_TITLES[RESULTS]: paths["results"],
            }
            entries.append(Entry(record, links))
        files[INDEX] = index_page("Архив расчетов", entries)
        content = _zipped({MANIFEST: _manifest(files, reports)} | files)
        if target.is_file() and (old := target.read_bytes()) != content:
            store.keep_in_history(target.name, sha256(old), target.stat().st_mtime, {target.name: old})
    _replace(target, content)


def _portable(name: str, files: dict[str, bytes]) -> str:
    """A name that Windows can unpack and that no earlier report has taken."""
    parts = _NOT_ON_WINDOWS.sub(lambda found: " " if found[0].isspace() else "_", printable(name)).split("/")
    portable = unicodedata.normalize("NFC", "/".join(part.rstrip(". ") or "_" for part in parts))
    while f"reports/{portable}{PDF}" in files:
        portable += "_"
    return portable


def _manifest(files: dict[str, bytes], reports: list[dict[str, str]]) -> bytes:
    from importlib.metadata import version

    manifest = {
        "format": FORMAT,
        "version": __version__,
        "libraries": {name: version(name) for name in ("numpy", "openpyxl", "pandas", "scipy", "weasyprint")},
        "reports": reports,
        "files": {path: {"size": len(content), "sha256": sha256(content)} for path, content in files.items()},
    }
    return json.dumps(manifest, ensure_ascii=False, indent=1).encode()


def _zipped(files: dict[str, bytes]) -> bytes:
    """`zipfile` marks a name that is not ASCII as UTF-8, which is what Windows needs to show Cyrillic."""
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for path, content in files.items():
            info = zipfile.ZipInfo(path, _NO_PARTICULAR_DAY)
            info.create_system, info.external_attr = 3, 0o100644 << 16
            archive.writestr(info, content, zipfile.ZIP_DEFLATED)
    return output.getvalue()


def _replace(target: Path, content: bytes) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    scratch = target.with_name(f".{target.name}.{os.getpid()}.tmp")
    try:
        write_whole(scratch, content)
        scratch.replace(target)
    finally:
        scratch.unlink(missing_ok=True)
