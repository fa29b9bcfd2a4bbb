"""One workbook from its bytes to its results and its report. Nothing here writes a file."""

import hashlib
import importlib
import io
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from .assets import EXAMPLES, SetupError
from .calculation.calculation import Calculation, calculate_book
from .calculation.notes import Notes
from .explanation.sections.views import views_of
from .formats import Format
from .machine import broken_installation, is_out_of_memory
from .pango import PangoError, load_weasyprint
from .report.change_marks import missing_sheets
from .report.sheet import sheet_of
from .results import Json, dumps, results_of
from .results.tabular.mark import has_mark
from .workbook.concealed import concealed_in
from .workbook.files import suffix_of
from .workbook.problems import Code, refusal
from .workbook.reader import read_book

if TYPE_CHECKING:
    from .report.document import ReportDocument
    from .report.pdf import Page

WORKBOOK_ATTACHMENT, RESULTS_ATTACHMENT = "workbook", "results.json"
_WORD_INSTEAD = "Отчет можно получить и без PDF, в формате Word: добавьте ключ --format docx."

Progress = Callable[[str, int, int], None]
"""Is told the stage, how much of it is done, and of how much; 0 of 0 when that is not known."""


@dataclass(frozen=True)
class Report:
    results: Json
    document: "ReportDocument"
    page: Callable[[], "Page"]
    """Made once, when first needed: printing may move a figure, and the HTML must show it where the PDF does."""
    printed: Mapping[Format, bytes]
    notes: str
    """For whoever checks the report."""
    notices: list[str]
    """For whoever sends it."""

    @property
    def pdf(self) -> bytes:
        return self.printed[Format.PDF]

    @property
    def html(self) -> str:
        return self.page().html


def calculation_of(content: bytes, name: str) -> Calculation:
    """`name` stands for the product when the workbook names none. Raises `WorkbookError`."""
    if has_mark(io.BytesIO(content)):
        message = "Это таблицы результатов, созданные reportgen, а не исходные данные. Укажите исходную книгу."
        raise refusal(Code.NOT_A_WORKBOOK, message)
    notes = Notes()
    return calculate_book(read_book(content, name, notes), notes)


def results_for(content: bytes, name: str) -> Json:
    """No template is run: the views of the sections know which lines the report works."""
    calculation, sha256 = calculation_of(content, name), hashlib.sha256(content).hexdigest()
    sheet_of(calculation.book.document, calculation.notes)  # warns of a font that the report would lack
    return results_of(calculation, views_of(calculation).lines.steps, sha256)


def report_for(
    content: bytes,
    name: str,
    templates: Path | None = None,
    embed: bool = True,
    formats: Sequence[Format] = (Format.PDF,),
    progress: Progress = lambda *_: None,
) -> Report:
    """One document, printed in each format. A printer is loaded only when it is needed."""
    from .report.checker_notes import remarks_on
    from .report.compose import compose

    progress("расчет", 0, 0)
    calculation, sha256 = calculation_of(content, name), hashlib.sha256(content).hexdigest()
    document = compose(calculation, sha256, templates)
    results = results_of(calculation, document.worked, sha256)
    is_embedded = embed and Format.PDF in formats
    attachments = {RESULTS_ATTACHMENT: dumps(results).encode(), WORKBOOK_ATTACHMENT + suffix_of(content): content}
    page = cache(partial(_page, document))
    printers = {
        Format.PDF: partial(_pdf, page, attachments if is_embedded else {}, sha256, progress),
        Format.DOCX: partial(_docx, document, progress),
        Format.XLSX: partial(_xlsx, results, progress),
    }
    printed = {each: printers[each]() for each in formats}
    notes = remarks_on(calculation, document, sha256)
    notices = _exposure(content) if is_embedded else []
    if Format.PDF in formats and not document.sheet.is_appendix:
        notices += missing_sheets(calculation.book.change_notices, page().sheets)
    return Report(results, document, page, printed, notes, notices)


def load_printers(formats: Sequence[Format]) -> None:
    """Import now what a report in these formats would import while it is made."""
    modules = {Format.PDF: [".report.seal", ".report.pdf"], Format.DOCX: [".report.word"], Format.XLSX: []}
    for name in (".report.checker_notes", ".report.compose", *(name for each in formats for name in modules[each])):
        importlib.import_module(name, __package__)
    if Format.PDF in formats:
        load_weasyprint()


def warm_up(formats: Sequence[Format] = (Format.PDF,)) -> None:
    """Make a small report and throw it away, so that libraries, templates and fonts are loaded."""
    report_for((EXAMPLES / "ost-a2.xlsx").read_bytes(), "", formats=formats)


def _page(document: "ReportDocument") -> "Page":
    from .report.pdf import page_of

    return page_of(document)


def _pdf(
    page: Callable[[], "Page"], attachments: Mapping[str, bytes], workbook_sha256: str, progress: Progress
) -> bytes:
    progress("PDF", 0, 0)
    with _offering_word():
        from .report import pdf
        from .report.seal import sealed

        pages = pdf.render(page(), attachments, progress=partial(progress, "PDF"))
        return sealed(pages, workbook_sha256)


def _docx(document: "ReportDocument", progress: Progress) -> bytes:
    from .report import word

    progress("Word", 0, 0)
    return word.render(document)


def _xlsx(results: Json, progress: Progress) -> bytes:
    from .results.tabular.sheets import results_workbook

    progress("таблицы", 0, 0)
    return results_workbook(results)


@contextmanager
def _offering_word() -> Iterator[None]:
    """Whatever stops the PDF printer, the Word printer does not depend on it."""
    try:
        yield
    except (PangoError, SetupError, ImportError) as error:
        if is_out_of_memory(error):
            raise
        message = broken_installation(error) if isinstance(error, ImportError) else str(error)
        raise SetupError(message if "--format docx" in message else f"{message}\n{_WORD_INSTEAD}") from error
    except Exception as error:
        error.add_note(_WORD_INSTEAD)
        raise


def _exposure(content: bytes) -> list[str]:
    if not (concealed := concealed_in(content)):
        return []
    return [
        f"В отчет PDF вложена вся книга, и получатель сможет ее открыть. В ней есть {'; '.join(concealed)}. "
        "Удалите их или создайте отчет с ключом --no-embed."
    ]
