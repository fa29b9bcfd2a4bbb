"""Whether a report or an archive still holds: its workbooks are computed again and the figures compared.

This finds damage, mix-ups and corrected methods. It is no signature: whoever can rewrite a file can also
rewrite its checksums.
"""

import io
import json
import logging
import math
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pypdf import PdfReader

from .. import results
from ..pipeline import RESULTS_ATTACHMENT, WORKBOOK_ATTACHMENT, results_for
from ..version import __version__
from ..workbook.files.grid import MOST_UNPACKED_BYTES
from ..workbook.problems import WorkbookError
from . import archive
from .store import sha256

_NOT_FIGURES = ("format", "version", "steps", "warnings", "errors")
_PRINTED_CHECKSUM = re.compile("SHA-256исходныхданных:([0-9a-f]{64})")
_NEWER = "Файл создан более новой версией программы. Обновите reportgen."


@dataclass
class Findings:
    faults: list[str] = field(default_factory=list)
    reports: int = 0
    versions: set[str] = field(default_factory=set)
    """Of the program that made the reports."""


@dataclass(frozen=True)
class _Contents:
    workbook: bytes | None
    results: bytes | None
    printed_checksum: str | None


def verify(path: Path) -> Findings:
    findings = Findings()
    with path.open("rb") as file:
        start = file.read(5)
    if start.startswith(b"PK"):
        findings.faults += _archive_faults(path, findings)
    elif start == b"%PDF-":
        findings.faults += _report_faults(path.read_bytes(), None, None, findings)
    else:
        findings.faults.append("Файл не является ни отчетом PDF, ни архивом reportgen.")
    return findings


def differences(stored: Any, computed: Any, where: str = "") -> Iterator[str]:
    """Where stored figures depart from computed ones. Keys that a later version added do not count.

    >>> list(differences({"system": {"mttr": 0.5}}, {"system": {"mttr": 0.25, "new": 1}}))
    ['system/mttr: в отчете 0.5, при пересчете 0.25']
    """
    if isinstance(stored, dict) and isinstance(computed, dict):
        for key, value in stored.items():
            yield from differences(value, computed.get(key), f"{where}/{key}")
    elif isinstance(stored, list) and isinstance(computed, list) and len(stored) == len(computed):
        for number, pair in enumerate(zip(stored, computed, strict=True), 1):
            yield from differences(*pair, f"{where}/{number}")
    elif not _agree(stored, computed, where):
        shown = ("нет значения" if value is None else str(value)[:80] for value in (stored, computed))
        yield "{}: в отчете {}, при пересчете {}".format(where.lstrip("/"), *shown)


def _agree(stored: Any, computed: Any, where: str) -> bool:
    """Another machine or library may differ in the last digits, and a lattice within its own error."""
    if not (isinstance(stored, float) and isinstance(computed, float)):
        return bool(stored == computed)
    if 0.5 < min(stored, computed) <= max(stored, computed) <= 1:
        stored, computed = 1 - stored, 1 - computed
    return math.isclose(stored, computed, rel_tol=1e-7, abs_tol=1e-11 if "success" in where else 1e-15)


def _report_faults(pdf: bytes, workbook: bytes | None, stored: bytes | None, findings: Findings) -> Iterator[str]:
    """`workbook` and `stored` are the files that an archive holds beside the report."""
    inside = _contents(pdf)
    if inside is None:
        yield "Файл PDF поврежден или обрезан."
        return
    for own, beside, what in (
        (inside.workbook, workbook, "книга"),
        (inside.results, stored, "таблица результатов"),
    ):
        if own and beside and own != beside:
            yield f"Вложенная в отчет {what} отличается от той, что лежит в архиве."
    workbook, stored = workbook or inside.workbook, stored or inside.results
    if workbook is None or stored is None:
        yield "В отчет не вложены книга и результаты (он создан с ключом --no-embed или другой программой)."
        return
    if inside.printed_checksum not in (None, sha256(workbook)):
        yield "Контрольная сумма, напечатанная в отчете, не совпадает с контрольной суммой книги."
    try:
        then = json.loads(stored)
        if then["format"] > results.FORMAT:
            yield _NEWER
            return
        now = results_for(workbook, then.get("product", ""))
        findings.reports += 1
        findings.versions.add(str(then.get("version", "?")))
        yield from differences({key: value for key, value in then.items() if key not in _NOT_FIGURES}, now)
        if then.get("version") == __version__:
            yield from _step_faults(then["steps"], now["steps"])
    except WorkbookError as error:
        yield from (f"Книга не принята. {problem}" for problem in error.errors)
    except (ValueError, KeyError, TypeError):
        yield "Сохраненные результаты повреждены."


def _step_faults(then: list[results.Json], now: list[results.Json]) -> Iterator[str]:
    """Matched by subject and symbol, since a user's templates may leave lines out or reorder them."""
    printed: dict[tuple[str, str], list[str]] = {}
    for step in now:
        printed.setdefault((step["subject"], step["symbol"]), []).append(step["printed"])
    for step in then:
        if step["printed"] not in (own := printed.get((step["subject"], step["symbol"]), [step["printed"]])):
            yield (
                f"{step['symbol']} ({step['subject'] or 'изделие'}): в отчете {step['printed']}, при пересчете {own[0]}"
            )


def _contents(pdf: bytes) -> _Contents | None:
    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    try:
        reader = PdfReader(io.BytesIO(pdf))
        attached = {name: contents[0] for name, contents in reader.attachments.items()}
        ending = "".join("".join(page.extract_text().split()) for page in reader.pages[-3:])
    except Exception:  # pypdf fails in many ways on damaged bytes
        return None
    workbook = next((data for name, data in attached.items() if Path(name).stem == WORKBOOK_ATTACHMENT), None)
    checksums = _PRINTED_CHECKSUM.findall(ending)
    return _Contents(workbook, attached.get(RESULTS_ATTACHMENT), checksums[-1] if checksums else None)


def _archive_faults(path: Path, findings: Findings) -> Iterator[str]:
    try:
        packed = zipfile.ZipFile(path)
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        yield "Архив обрезан или поврежден."
        return
    with packed:
        try:
            manifest = json.loads(_member(packed, archive.MANIFEST) or b"")
            listed = {name: entry["sha256"] for name, entry in manifest["files"].items()}
            reports = [(each["report"], each["workbook"], each["results"]) for each in manifest["reports"]]
            is_newer = manifest["format"] > archive.FORMAT
        except (ValueError, KeyError, TypeError, AttributeError):
            yield f"В архиве нет описи {archive.MANIFEST} или она повреждена."
            return
        if is_newer:
            yield _NEWER
            return
        names = [name for name in packed.namelist() if not name.endswith("/")]
        for name in sorted({*names, *(name for report in reports for name in report)} - {archive.MANIFEST, *listed}):
            yield f"{name}: файла нет в описи."
        if len(set(names)) < len(names):
            yield "В архиве есть файлы с одинаковыми именами."
        sound = set()
        for name, checksum in listed.items():
            if name not in names:
                yield f"{name}: файл отсутствует."
            elif sha256(_member(packed, name) or b"") != checksum:
                yield f"{name}: файл изменен или обрезан."
            else:
                sound.add(name)
        for report in (report for report in reports if sound.issuperset(report)):
            pdf, workbook, stored = (_member(packed, name) for name in report)
            yield from (f"{report[0]}: {fault}" for fault in _report_faults(pdf or b"", workbook, stored, findings))


def _member(packed: zipfile.ZipFile, name: str) -> bytes | None:
    try:
        return packed.read(name) if packed.getinfo(name).file_size <= MOST_UNPACKED_BYTES else None
    except Exception:  # zipfile and zlib likewise
        return None
