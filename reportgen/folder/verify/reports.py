"""Checks one report: its sheets against its seal, its attachments against their checksums, and then its figures."""

import json
from collections import Counter
from collections.abc import Iterator

from ... import results
from ...report.seal import SCHEME
from ..store import sha256
from ..stored_pdf import NEWER, StoredPdf, open_pdf, sheet_numbers
from .correction import release
from .figures import check_figures
from .findings import Finding
from .sheets import sheet_faults

_FIRST_SEALED = release("1.1.0")


def check_report(content: bytes | None, workbook: bytes | None, stored: bytes | None, finding: Finding) -> None:
    """`workbook` and `stored` are the files that an archive holds beside the PDF, if it has one."""
    pdf = None
    if content is not None:
        if (pdf := open_pdf(content)) is None:
            finding.faults.append("Файл PDF поврежден или обрезан.")
            return
        if pdf.seal and pdf.seal.scheme > SCHEME:
            finding.faults.append(NEWER)
            return
        _check_sheets(pdf, finding)
        finding.faults += _attachment_faults(pdf, workbook, stored)
        workbook, stored = workbook or pdf.workbook, stored or pdf.results
    if workbook is None or stored is None:
        finding.faults.append(
            "В отчет не вложены книга и результаты (он создан с ключом --no-embed или другой программой), "
            "поэтому числа не проверены."
        )
        return
    try:
        then = json.loads(stored)
        if then["format"] > results.FORMAT:
            finding.faults.append(NEWER)
            return
        if pdf:
            finding.faults += _origin_faults(pdf, workbook, str(then["version"]))
    except (ValueError, KeyError, TypeError):
        finding.faults.append("Сохраненные результаты повреждены.")
        return
    check_figures(workbook, then, finding)


def _check_sheets(pdf: StoredPdf, finding: Finding) -> None:
    if pdf.seal:
        finding.faults += sheet_faults(pdf.seal.sheets, pdf.sheets)
        finding.sheets = (Counter(pdf.seal.sheets) & Counter(sheet.digest for sheet in pdf.sheets)).total()
    elif pdf.version and release(pdf.version) < _FIRST_SEALED:
        finding.notes.append(f"Листы не проверены: версия {pdf.version} не записывала их контрольные суммы.")
    else:
        finding.notes.append("Листы не проверены: в файле нет их контрольных сумм.")
    if signed := [number for number, sheet in enumerate(pdf.sheets) if sheet.is_signed]:
        finding.notes.append(
            f"В файле есть электронная подпись ({sheet_numbers(signed)}). Она сама и ее отметка здесь не проверяются."
        )


def _attachment_faults(pdf: StoredPdf, workbook: bytes | None, stored: bytes | None) -> Iterator[str]:
    if not pdf.has_its_attachments:
        yield "Вложенные в отчет файлы изменены или удалены."
    for own, beside, what in (
        (pdf.workbook, workbook, "книга"),
        (pdf.results, stored, "таблица результатов"),
    ):
        if own and beside and own != beside:
            yield f"Вложенная в отчет {what} отличается от той, что лежит в архиве."


def _origin_faults(pdf: StoredPdf, workbook: bytes, version: str) -> Iterator[str]:
    """The signs that the PDF, the workbook and the results do not belong together. `version` is from the results."""
    for checksum, where in (
        (pdf.printed_checksum, "напечатанная в отчете"),
        (pdf.seal and pdf.seal.workbook_sha256, "записанная в свойствах отчета"),
    ):
        if checksum and checksum != sha256(workbook):
            yield f"Контрольная сумма, {where}, не совпадает с контрольной суммой книги."
    if pdf.version not in (None, version):
        yield f"Отчет создан версией {pdf.version}, а в его результатах указана версия {version}."
    if pdf.seal is None and release(version) >= _FIRST_SEALED:
        yield "Из отчета удалены контрольные суммы листов: файл обрезан или сохранен заново другой программой."
