"""HTML to PDF/A-3. The same page and attachments give the same bytes: nothing here asks the clock."""

import base64
import io
import logging
import mimetypes
import os
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager, nullcontext
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from ...assets import SetupError
from ...pango import load_weasyprint
from ..own_files import ONLY_OWN_FILES
from .page import Page

Progress = Callable[[int, int], None]
"""A callback that is given the work done so far and the total work."""

_NO_PARTICULAR_DAY = datetime(2000, 1, 1)
_MEDIA_TYPES = {
    ".json": "application/json",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".xls": "application/vnd.ms-excel",
    ".ods": "application/vnd.oasis.opendocument.spreadsheet",
}
_ONE_AT_A_TIME = threading.Lock()
"""Only one PDF is rendered at a time, since the log, the clock and the hooks belong to the whole process."""


def render(page: Page, attachments: Mapping[str, bytes], progress: Progress | None = None) -> bytes:
    """Renders the page as a PDF with these files attached.

    WeasyPrint only logs a font, a picture or a rule that it cannot use. Here that raises an error.
    """
    weasyprint, templates = load_weasyprint(), page.document.templates
    from .font_loading import PageFonts, opened_for_subsetting
    from .hooks import wrapped
    from .shortcuts import shortcuts

    if "device-cmyk(" in page.document.styles:
        raise SetupError(f"В custom.css из папки {templates} есть цвет device-cmyk(); в PDF/A задайте его как rgb().")
    embedded = [
        weasyprint.Attachment(
            url=f"data:{_MEDIA_TYPES.get(Path(name).suffix, 'application/octet-stream')};base64,"
            + base64.b64encode(content).decode(),
            name=name,
            created=_NO_PARTICULAR_DAY,
            modified=_NO_PARTICULAR_DAY,
            relationship="Data" if name.endswith(".json") else "Source",
        )
        for name, content in attachments.items()
    ]
    meter = _ProgressMeter(progress or (lambda done, total: None))
    with (
        _ONE_AT_A_TIME,
        _logged_warnings() as warnings,
        _stopped_clock(),
        nullcontext() if templates else shortcuts(),
        closing(PageFonts(page.file_at)) as fonts,
    ):
        laid_out = _laid_out(page, fonts, meter)
        with wrapped(weasyprint.pdf.fonts, "TTFont", opened_for_subsetting):
            pdf: bytes = laid_out.write_pdf(pdf_variant="pdf/a-3b", attachments=embedded, finisher=_mend_for_pdfa)
    faults = [record.getMessage() for record in warnings if _is_fault(record, templates is not None)]
    if faults and templates:
        raise SetupError(f"Шаблоны из папки {templates} содержат ошибки оформления: {faults[0]}")
    if faults:
        raise RuntimeError(faults[0])
    meter.finish()
    return pdf


def _laid_out(page: Page, fonts: Any, meter: "_ProgressMeter") -> Any:
    """Lays out the pages. If a long table cannot be painted directly, starts again with that table in full."""
    import weasyprint.layout.page

    from .floats import FloatingFigures
    from .hooks import wrapped
    from .long_tables import LongTables
    from .marks import with_change_marks
    from .replay import record_frames
    from .row_painter import UnpaintableError

    whole: set[int] = set()
    substitutes = fonts.substitutes(page.document.lacking)

    def lay_out(html: str) -> Any:
        source = weasyprint.HTML(
            string=html.translate(substitutes) if substitutes else html, url_fetcher=_fetcher(page)
        )
        return source.render(fonts, pdf_variant="pdf/a-3b")

    while True:
        html, abridged = page.abridged(but=whole)
        meter.expect(len(html), sum(len(table.part.rows) for table in abridged))
        tables = LongTables({str(table.number): table for table in abridged}, substitutes, meter.page, meter.rows)
        floats = FloatingFigures()
        try:
            with (
                wrapped(weasyprint.layout.page, "make_page", tables.make_page),
                wrapped(weasyprint.layout.page, "make_page", floats.make_page),
                wrapped(weasyprint.layout, "make_margin_boxes", tables.make_margins),
            ):
                laid_out = lay_out(html)
        except UnpaintableError:
            # A style that one table cannot be painted in is likely to be every table's.
            is_own_fault = tables.failed and not page.document.templates
            whole |= {table.number for table in abridged if table is tables.failed or not is_own_fault}
            continue
        page.moves = floats.moves
        fonts.check(laid_out.pages)
        record_frames(laid_out.pages)
        sheets = tables.sheets(laid_out.pages)
        page.sheets = len(sheets)
        laid_out.pages = with_change_marks(
            sheets, page.document, lambda marks: lay_out(page.html_of_marks(marks)).pages
        )
        return laid_out


@dataclass
class _ProgressMeter:
    """Reports progress in units of one painted table row. Laying out a sheet counts as 500 rows."""

    tell: Progress
    _sheets: int = 1
    _rows: int = 0
    _done_sheets: int = 0
    _done_rows: int = 0

    def expect(self, letters_of_html: int, long_rows: int) -> None:
        self._sheets, self._rows = letters_of_html // 5000 + 1, 2 * long_rows
        self._done_sheets = self._done_rows = 0

    def page(self, number: int) -> None:
        self._done_sheets = max(self._done_sheets, min(number - 1, self._sheets - 1))
        self.rows(0)

    def rows(self, count: int) -> None:
        self._done_rows = min(self._done_rows + count, self._rows)
        self.tell(500 * self._done_sheets + self._done_rows, 500 * self._sheets + self._rows)

    def finish(self) -> None:
        self._done_sheets = self._sheets
        self.rows(self._rows)


def _fetcher(page: Page) -> Any:
    """Makes a URL fetcher that reads only data URLs, the report's fonts and the user's folder of templates."""
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class OwnFilesOnly(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url.startswith("data:"):
                with closing(super().fetch(url, headers)) as response:
                    content, media_type = response.read(), response.headers["Content-Type"]
            elif path := page.file_at(url):  # read here, because urllib refuses the address of a network folder
                content, media_type = (
                    path.read_bytes(),
                    mimetypes.guess_type(path.name)[0] or "application/octet-stream",
                )
            else:
                raise ValueError(ONLY_OWN_FILES)
            return URLFetcherResponse(url, _without_cmyk(content), {"Content-Type": media_type})

    return OwnFilesOnly()


def _without_cmyk(content: bytes) -> bytes:
    """A JPEG made for the press is turned to RGB, the only colours that the PDF declares."""
    if not content.startswith(b"\xff\xd8"):
        return content
    from PIL import Image

    with Image.open(io.BytesIO(content)) as picture:
        if picture.mode != "CMYK":
            return content
        output = io.BytesIO()
        picture.convert("RGB").save(output, "JPEG", quality=95, exif=picture.getexif())
    return output.getvalue()


def _mend_for_pdfa(_: Any, pdf: Any) -> None:
    """Turns off the smoothing of pictures, which PDF/A forbids, and lists each attachment once, not twice."""
    for each in pdf.objects:
        if "Interpolate" in getattr(each, "extra", ()):
            each.extra["Interpolate"] = "false"
    if "AF" in pdf.catalog:
        pdf.catalog["AF"][:] = dict.fromkeys(pdf.catalog["AF"])


def _is_fault(record: logging.LogRecord, has_own_templates: bool) -> bool:
    """Whether a warning of WeasyPrint must stop the report.

    Anything that was left out does, and so does a user's rule that was ignored. Other warnings about fonts do not: a
    missing glyph is reported separately, and the PDF is sound without HarfBuzz's subsetter.
    """
    if record.levelno >= logging.ERROR or record.funcName == "add_font_face":
        return True
    return has_own_templates and record.module not in ("fonts", "text")


@contextmanager
def _logged_warnings() -> Iterator[list[logging.LogRecord]]:
    records: list[logging.LogRecord] = []

    class Collector(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            records.append(record)

    logger, handler = logging.getLogger("weasyprint"), Collector(logging.WARNING)
    logger.addHandler(handler)
    try:
        yield records
    finally:
        logger.removeHandler(handler)


@contextmanager
def _stopped_clock() -> Iterator[None]:
    """Fixes the date that fontTools writes into a subsetted font, so that the same report gives the same bytes."""
    epoch = os.environ.get("SOURCE_DATE_EPOCH")
    os.environ["SOURCE_DATE_EPOCH"] = "946684800"
    try:
        yield
    finally:
        del os.environ["SOURCE_DATE_EPOCH"]
        if epoch is not None:
            os.environ["SOURCE_DATE_EPOCH"] = epoch
