"""HTML to PDF/A-3. The same page and attachments give the same bytes: nothing here asks the clock."""

import base64
import io
import logging
import mimetypes
import os
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from ...assets import SetupError
from ...pango import load_weasyprint
from ..own_files import ONLY_OWN_FILES
from .page import Page

Progress = Callable[[int, int], None]
"""Told how much is done, and of how much."""

_NO_PARTICULAR_DAY = datetime(2000, 1, 1)
_MEDIA_TYPES = {
    ".json": "application/json",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".xls": "application/vnd.ms-excel",
    ".ods": "application/vnd.oasis.opendocument.spreadsheet",
}
_ONE_AT_A_TIME = threading.Lock()
"""The log, the clock and the hooks in WeasyPrint's layout belong to the whole process."""


def render(page: Page, attachments: Mapping[str, bytes], progress: Progress | None = None) -> bytes:
    """WeasyPrint only logs what it cannot do. Here that is an error."""
    weasyprint, templates = load_weasyprint(), page.document.templates
    from .faces import Faces, opened_for_cutting
    from .flow import wrapped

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
    meter = _Meter(progress or (lambda done, total: None))
    with _ONE_AT_A_TIME, _complaints() as complaints, _stopped_clock(), closing(Faces(page.file_at)) as faces:
        laid_out = _laid_out(page, faces, meter)
        with wrapped(weasyprint.pdf.fonts, "TTFont", opened_for_cutting):
            pdf: bytes = laid_out.write_pdf(pdf_variant="pdf/a-3b", attachments=embedded, finisher=_to_the_standard)
    faults = [record.getMessage() for record in complaints if _is_fault(record, templates is not None)]
    if faults and templates:
        raise SetupError(f"Шаблоны из папки {templates} содержат ошибки оформления: {faults[0]}")
    if faults:
        raise RuntimeError(faults[0])
    meter.finish()
    return pdf


def _laid_out(page: Page, faces: Any, meter: "_Meter") -> Any:
    """A long table that cannot be painted is laid out whole at the next attempt."""
    import weasyprint.layout.page

    from .cells import UnpaintableError
    from .floats import Floats
    from .flow import wrapped
    from .long_tables import LongTables
    from .marks import with_change_marks
    from .replay import record_frames

    whole: set[int] = set()
    stand_ins = faces.stand_ins(page.document.lacking)

    def lay_out(html: str) -> Any:
        source = weasyprint.HTML(string=html.translate(stand_ins) if stand_ins else html, url_fetcher=_fetcher(page))
        return source.render(faces, pdf_variant="pdf/a-3b")

    while True:
        html, abridged = page.abridged(but=whole)
        meter.expect(len(html), sum(len(table.part.rows) for table in abridged))
        tables = LongTables({str(table.number): table for table in abridged}, stand_ins, meter.page, meter.rows)
        floats = Floats()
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
        faces.check(laid_out.pages)
        record_frames(laid_out.pages)
        sheets = tables.sheets(laid_out.pages)
        laid_out.pages = with_change_marks(
            sheets, page.document, lambda marks: lay_out(page.html_of_marks(marks)).pages
        )
        return laid_out


@dataclass
class _Meter:
    """Counts in painted rows. Laying out a sheet takes about as long as 500 of them."""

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


def _to_the_standard(_: Any, pdf: Any) -> None:
    """PDF/A forbids smoothing a picture, whatever a style sheet says; and WeasyPrint lists each attachment twice."""
    for each in pdf.objects:
        if "Interpolate" in getattr(each, "extra", ()):
            each.extra["Interpolate"] = "false"
    if "AF" in pdf.catalog:
        pdf.catalog["AF"][:] = dict.fromkeys(pdf.catalog["AF"])


def _is_fault(record: logging.LogRecord, has_own_templates: bool) -> bool:
    """Something left out always is, a font among them, and so is a user's rule that was ignored.

    Other remarks on fonts are not: a missing glyph has its own warning, and a machine without HarfBuzz's subsetter
    makes a sound PDF all the same.
    """
    if record.levelno >= logging.ERROR or record.funcName == "add_font_face":
        return True
    return has_own_templates and record.module not in ("fonts", "text")


@contextmanager
def _complaints() -> Iterator[list[logging.LogRecord]]:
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
    """fontTools, which cuts the fonts where HarfBuzz cannot, stamps them with the time unless told one."""
    epoch = os.environ.get("SOURCE_DATE_EPOCH")
    os.environ["SOURCE_DATE_EPOCH"] = "946684800"
    try:
        yield
    finally:
        del os.environ["SOURCE_DATE_EPOCH"]
        if epoch is not None:
            os.environ["SOURCE_DATE_EPOCH"] = epoch
