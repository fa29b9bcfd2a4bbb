"""Checks an archive's files against its manifest, and then each report in it."""

import json
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path

from ...machine import raise_if_machine_fault
from ...workbook.files.grid import MOST_UNPACKED_BYTES
from .. import archive
from ..store import sha256
from ..stored_pdf import NEWER
from .findings import Findings
from .reports import check_report

_OF_OFFICE = "[Content_Types].xml"
"""A part that every .docx and .xlsx has, and no archive of ours."""
_RECOMPUTED = ("report", "workbook", "results")


def check_archive(path: Path, findings: Findings) -> None:
    whole = findings.about("")
    try:
        packed = zipfile.ZipFile(path)
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        whole.faults.append("Архив обрезан или поврежден.")
        return
    with packed:
        if _OF_OFFICE in packed.namelist():
            whole.faults.append(
                "Это документ Word или книга Excel; сверить их числа не с чем. Укажите отчет PDF, в который вложены "
                "книга и результаты, или архив, созданный командой archive."
            )
            return
        try:
            manifest = json.loads(_member(packed, archive.MANIFEST) or b"")
            if manifest["format"] > archive.FORMAT:
                whole.faults.append(NEWER)
                return
            listed = {name: entry["sha256"] for name, entry in manifest["files"].items()}
            reports = [_paths(each) for each in manifest["reports"]]
        except (ValueError, KeyError, TypeError, AttributeError):
            whole.faults.append(f"В архиве нет описи {archive.MANIFEST} или она повреждена.")
            return
        names = [name for name in packed.namelist() if not name.endswith("/")]
        if len(set(names)) < len(names):
            whole.faults.append("В архиве есть файлы с одинаковыми именами.")
        unsound = dict(_unsound(packed, listed, {*names, *(name for report in reports for name in report.values())}))
        whole.faults += [f"{name}: {fault}" for name, fault in unsound.items()]
        for report in reports:
            if report["workbook"] in unsound or report["results"] in unsound:
                continue
            # A PDF that has changed is still opened, to name the sheet or to show that only a signature was added.
            pdf, workbook, stored = (_member(packed, report[key]) if key in report else None for key in _RECOMPUTED)
            check_report(pdf, workbook, stored, findings.about(report.get("report", report["workbook"])))
        if any("docx" in report or "tables" in report for report in reports):
            whole.notes.append("Документы Word и таблицы результатов сверены только с описью архива.")


def _paths(report: Mapping[str, object]) -> dict[str, str]:
    """A report's files by their roles. Only the workbook and the results are always there."""
    paths = {role: path for role, path in report.items() if isinstance(path, str)}
    return {"workbook": paths["workbook"], "results": paths["results"]} | paths


def _unsound(packed: zipfile.ZipFile, listed: Mapping[str, str], mentioned: set[str]) -> Iterator[tuple[str, str]]:
    for name in sorted(mentioned - {archive.MANIFEST, *listed}):
        yield name, "файла нет в описи."
    present = set(packed.namelist())
    for name, checksum in listed.items():
        if name not in present:
            yield name, "файл отсутствует."
        elif (content := _member(packed, name)) is None or sha256(content) != checksum:
            yield name, "файл изменен или обрезан."


def _member(packed: zipfile.ZipFile, name: str) -> bytes | None:
    try:
        return packed.read(name) if packed.getinfo(name).file_size <= MOST_UNPACKED_BYTES else None
    except Exception as error:  # zipfile and zlib fail in many ways on damaged bytes
        raise_if_machine_fault(error)
        return None
