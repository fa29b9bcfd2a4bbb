"""One issue of a calculation, taken from a workbook or from a report."""

import io
import json
import zipfile
from dataclasses import dataclass
from pathlib import Path

from ... import results
from ...pipeline import results_for
from ...results import Json
from ...workbook.problems import Problem, WorkbookError
from ...workbook.source import read_file
from ..paths import unlimited
from ..store import sha256
from ..stored_pdf import NEWER, PDF_START, StoredPdf, open_pdf
from .inputs import Inputs, inputs_of


class NotComparable(Exception):
    """A file gives no issue of a calculation. `errors` holds what is wrong with it, if it is a refused workbook."""

    def __init__(self, message: str, errors: list[Problem] | None = None) -> None:
        super().__init__(message)
        self.errors = errors or []


@dataclass(frozen=True)
class Issue:
    """A report made with --no-embed has only its PDF."""

    inputs: Inputs | None
    results: Json | None
    pdf: StoredPdf | None = None


def issue_in(path: Path) -> Issue:
    """A workbook is calculated now. A report gives the figures stored in it, whichever release computed them."""
    with unlimited(path).open("rb") as file:
        is_report = file.read(len(PDF_START)) == PDF_START
    try:
        return _from_report(path) if is_report else _from_workbook(path)
    except WorkbookError as error:
        raise NotComparable(f"Книга {'из отчета ' if is_report else ''}{path} не принята.", error.errors) from error


def _from_workbook(path: Path) -> Issue:
    content = read_file(unlimited(path))
    if _is_word_file(content):
        raise NotComparable(
            f"В отчет Word {path} книга и результаты не вкладываются. Укажите отчет PDF или саму книгу; "
            "книги прежних отчетов лежат рядом с ними в папке history."
        )
    computed = results_for(content, path.stem)
    return Issue(inputs_of(content), computed)


def _from_report(path: Path) -> Issue:
    pdf = open_pdf(unlimited(path).read_bytes())
    if pdf is None or not pdf.has_its_attachments:
        raise NotComparable(f"Отчет {path} поврежден. Подробности выводит команда verify.")
    if pdf.workbook is None or pdf.results is None:
        if pdf.version is None:
            raise NotComparable(f"Файл {path} не является отчетом reportgen.")
        return Issue(None, None, pdf)
    try:
        stored = json.loads(pdf.results)
        if stored["format"] > results.FORMAT:
            raise NotComparable(f"{path}: {NEWER}")
        if stored["workbook_sha256"] != sha256(pdf.workbook):
            raise NotComparable(f"Результаты в отчете {path} получены не по той книге, которая в него вложена.")
    except (ValueError, KeyError, TypeError) as error:
        raise NotComparable(f"Результаты, сохраненные в отчете {path}, повреждены.") from error
    return Issue(inputs_of(pdf.workbook), stored, pdf)


def _is_word_file(content: bytes) -> bool:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as package:
            return "word/document.xml" in package.namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return False
