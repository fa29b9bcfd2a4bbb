"""A PDF report of any release, opened for checking or comparing: its sheets, its seal and what is attached to it."""

import io
import logging
import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from pypdf import PdfReader

from ..machine import raise_if_machine_fault
from ..pipeline import RESULTS_ATTACHMENT, WORKBOOK_ATTACHMENT
from ..report.seal import Seal, SheetDigest, as_sealed, attachments_of, seal_of, sheets_of
from .store import sha256

PDF_START = b"%PDF-"
NEWER = "Файл создан более новой версией программы. Обновите reportgen."
_PRINTED_CHECKSUM = re.compile("SHA-256исходныхданных:([0-9a-f]{64})")
_MAKER = re.compile(r"reportgen (\d[\d.]*)")


@dataclass(frozen=True)
class StoredPdf:
    reader: PdfReader
    attachments: dict[str, bytes]
    seal: Seal | None
    sheets: list[SheetDigest]
    version: str | None
    printed_checksum: str | None
    """The workbook's checksum, if the report prints it on its last sheets."""

    @property
    def workbook(self) -> bytes | None:
        return next((data for name, data in self.attachments.items() if Path(name).stem == WORKBOOK_ATTACHMENT), None)

    @property
    def results(self) -> bytes | None:
        return self.attachments.get(RESULTS_ATTACHMENT)

    @property
    def has_its_attachments(self) -> bool:
        """Whether every file that the seal lists is still attached and unchanged."""
        return not self.seal or set(self.seal.attachments) <= set(map(sha256, self.attachments.values()))


def open_pdf(content: bytes) -> StoredPdf | None:
    """None when the file is damaged or cut short."""
    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    if not content.rstrip(b"\0\r\n ").endswith(b"%%EOF"):  # pypdf would fall back on an earlier revision
        return None
    try:
        reader = PdfReader(io.BytesIO(content))
        seal = seal_of(reader)
        if seal is None and (original := as_sealed(content)):
            seal = seal_of(PdfReader(io.BytesIO(original)))
        maker = _MAKER.fullmatch(str(reader.metadata.creator)) if reader.metadata else None
        version = seal.version if seal else maker and maker[1]
        ending = "".join("".join(page.extract_text().split()) for page in reader.pages[-3:])
        checksum = next(reversed(_PRINTED_CHECKSUM.findall(ending)), None)
        return StoredPdf(reader, attachments_of(reader), seal, list(sheets_of(reader)), version, checksum)
    except Exception as error:  # pypdf fails in many ways on damaged bytes
        raise_if_machine_fault(error)
        return None


def sheet_numbers(places: Iterable[int]) -> str:
    """Sheets in words, given their places counted from 0.

    >>> sheet_numbers([2]), sheet_numbers([0, 1, 4, 5, 6])
    ('лист 3', 'листы 1, 2, 5–7')
    """
    numbers = [place + 1 for place in places]
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    spans = (f"{run[0]}–{run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs)
    return f"{'лист' if len(numbers) == 1 else 'листы'} {', '.join(spans)}"
