"""What a report records about itself: the version, the workbook's checksum and a digest of each sheet.

A sheet's digest is taken from the PDF's own objects, so checking it needs no rendering and outlives any library.
It ignores how the file is laid out: object numbers, compression, updates appended to it. Released reports depend
on every byte that goes into it; a change here needs a new `SCHEME`, with this one kept for reading.
"""

import hashlib
import io
import re
import struct
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import count, takewhile
from typing import Any

from pypdf import PageObject, PdfReader
from pypdf.generic import (
    BooleanObject,
    ByteStringObject,
    DictionaryObject,
    IndirectObject,
    NameObject,
    NullObject,
    StreamObject,
    TextStringObject,
)

from ..version import __version__

SCHEME = 1
_DIGITS = 32
_SHEETS_IN_A_STRING = 500  # PDF/A allows a string 32 767 bytes
_MOST_STREAM_BYTES = 1 << 29
_NAME = re.compile(rb"/[^\s/\[\]<>(){}%]+")
_ALWAYS_USED = {"/DefaultGray", "/DefaultRGB", "/DefaultCMYK"}
_PACKING = {"/Length", "/DL", "/Filter", "/Resources"}


@dataclass(frozen=True)
class Seal:
    scheme: int
    version: str
    workbook_sha256: str
    attachments: list[str]
    """The SHA-256 of each."""
    sheets: list[str]


@dataclass(frozen=True)
class SheetDigest:
    digest: str
    has_remarks: bool
    """Annotations that draw something. They are part of the digest."""
    is_signed: bool
    """A signature's field is not."""


def sealed(pdf: bytes, workbook_sha256: str) -> bytes:
    """The finished PDF with its seal, appended as an update to the document's properties."""
    reader = PdfReader(io.BytesIO(pdf))
    digests = [sheet.digest for sheet in sheets_of(reader)]
    properties = {
        "/ReportgenVersion": __version__,
        "/WorkbookSHA256": workbook_sha256,
        "/AttachmentsSHA256": " ".join(hashlib.sha256(each).hexdigest() for each in attachments_of(reader).values()),
        "/SheetDigestScheme": str(SCHEME),
    }
    for number, start in enumerate(range(0, len(digests), _SHEETS_IN_A_STRING), 1):
        properties[f"/SheetDigests{number}"] = " ".join(digests[start : start + _SHEETS_IN_A_STRING])
    return pdf + _update(pdf, reader, properties)


def seal_of(reader: PdfReader) -> Seal | None:
    properties: Mapping[str, Any] = reader.metadata or {}
    if "/ReportgenVersion" not in properties:
        return None
    keys = takewhile(properties.__contains__, (f"/SheetDigests{number}" for number in count(1)))
    return Seal(
        int(properties["/SheetDigestScheme"]),
        str(properties["/ReportgenVersion"]),
        str(properties["/WorkbookSHA256"]),
        properties["/AttachmentsSHA256"].split(),
        [digest for key in keys for digest in properties[key].split()],
    )


def as_sealed(pdf: bytes) -> bytes | None:
    """The file without what was appended after its seal, for when a signing program has replaced the properties."""
    start = pdf.find(b"/ReportgenVersion")
    end = pdf.find(b"%%EOF", start)
    return pdf[: end + len(b"%%EOF")] if min(start, end) >= 0 else None


def attachments_of(reader: PdfReader) -> dict[str, bytes]:
    return {name: contents[0] for name, contents in sorted(reader.attachments.items())}


def sheets_of(reader: PdfReader) -> Iterator[SheetDigest]:
    digests = _Digests()
    for page in reader.pages:
        annotations = [each.get_object() for each in _entry(page, "/Annots") or ()]
        remarks = [
            {key: _entry(each, key) for key in ("/Subtype", "/Rect", "/F", "/AP")}
            for each in annotations
            if not _is_signature(each) and not _is_bare_link(each)
        ]
        digest = digests.of([digests.of_page(page), remarks]).hex()[:_DIGITS]
        yield SheetDigest(digest, bool(remarks), any(map(_is_signature, annotations)))


class _Digests:
    """Of a file's objects by their meaning. A font or picture that many sheets share is read once."""

    def __init__(self) -> None:
        self._known: dict[int, bytes] = {}

    def of_page(self, page: PageObject) -> bytes:
        contents = _entry(page, "/Contents")
        streams = contents if isinstance(contents, list) else [] if contents is None else [contents]
        drawing = b"\n".join(_unpacked(stream.get_object())[1] for stream in streams)
        paper = [page.mediabox, page.cropbox, page.rotation % 360, page.user_unit, _entry(page, "/Group")]
        return self.of([paper, drawing, _resources_used(page, drawing)])

    def of(self, value: Any) -> bytes:
        if not isinstance(value, IndirectObject):
            return hashlib.sha256(self._spelled(value)).digest()
        if value.idnum not in self._known:
            self._known[value.idnum] = b"within itself"
            self._known[value.idnum] = self.of(value.get_object())
        return self._known[value.idnum]

    def _spelled(self, value: Any) -> bytes:
        match value:
            case None | NullObject():
                return b"null"
            case BooleanObject():
                return b"true" if value.value else b"false"
            case int():
                return b"number %d" % value
            case float():  # a program that saves the file again may round it
                return b"number %.6g" % value
            case NameObject():
                return b"name " + value.encode()
            case TextStringObject() | ByteStringObject():
                return b"bytes " + value.original_bytes
            case bytes():
                return b"bytes " + value
            case StreamObject():
                filters, data = _unpacked(value)
                own = {key: each for key, each in value.items() if key not in _PACKING}
                return b"stream " + self.of([own, filters, data, _resources_used(value, data)])
            case dict():
                pairs = sorted(dict.items(value))
                return b"dictionary " + b"".join(self.of(key.encode()) + self.of(each) for key, each in pairs)
            case _:
                return b"array " + b"".join(map(self.of, value))


def _entry(dictionary: Any, key: str) -> Any:
    value = dictionary[key] if key in dictionary else None  # noqa: SIM401, as get() leaves a reference unresolved
    return None if isinstance(value, NullObject) else value


def _unpacked(stream: Any) -> tuple[list[Any], bytes]:
    """The filters that remain, and the data. Only Flate is undone: it is what programs apply and remove at will."""
    filters = _entry(stream, "/Filter") or []
    filters = list(filters) if isinstance(filters, list) else [filters]
    data = StreamObject.get_data(stream)  # as stored
    if filters[:1] == ["/FlateDecode"]:
        return filters[1:], zlib.decompressobj().decompress(data, _MOST_STREAM_BYTES)
    return filters, data


def _resources_used(owner: Any, drawing: bytes) -> dict[str, dict[str, Any]]:
    """Sheets share one list of resources. Taking only those named puts a changed picture on its own sheet."""
    resources = _entry(owner, "/Resources")
    if not resources:
        return {}
    names = {name.decode("latin-1") for name in set(_NAME.findall(drawing))} | _ALWAYS_USED
    listed = {kind: resources[kind] for kind in resources if isinstance(resources[kind], DictionaryObject)}
    used = {kind: {name: each.raw_get(name) for name in names if name in each} for kind, each in listed.items()}
    return {kind: each for kind, each in used.items() if each}


def _is_signature(annotation: Any) -> bool:
    field = annotation if "/FT" in annotation else _entry(annotation, "/Parent") or {}
    return bool(_entry(annotation, "/Subtype") == "/Widget" and _entry(field, "/FT") == "/Sig")


def _is_bare_link(annotation: Any) -> bool:
    style, border = _entry(annotation, "/BS"), _entry(annotation, "/Border") or [0, 0, 1]
    width = style.get("/W", 1) if style else border[2]
    return bool(_entry(annotation, "/Subtype") == "/Link" and "/AP" not in annotation and width == 0)


def _update(pdf: bytes, reader: PdfReader, properties: Mapping[str, str]) -> bytes:
    """Written here because pypdf's incremental writer first copies every object of the file.

    The new cross-reference section is of the same kind as the last, as ISO 32000-1 expects.
    """
    info = DictionaryObject({key: text for key, text in (reader.metadata or {}).items() if key not in properties})
    added = "".join(f"{key} ({text})\n" for key, text in properties.items()).encode()
    number, previous = int(_entry(reader.trailer, "/Size")), int(pdf[pdf.rindex(b"startxref") :].split()[1])
    body = b"\n%d 0 obj\n%s\n%s>>\nendobj\n" % (number, _written(info).rstrip().removesuffix(b">>"), added)
    info_at, section_at = len(pdf) + 1, len(pdf) + len(body)
    identifier = hashlib.sha256(added).hexdigest()[:32].encode()
    first = _entry(reader.trailer, "/ID")[0].original_bytes.hex().encode() if "/ID" in reader.trailer else identifier
    root = _written(reader.trailer.raw_get("/Root"))
    trailer = b"/Root %s /Info %d 0 R /ID [<%s> <%s>] /Prev %d" % (root, number, first, identifier, previous)
    if pdf.startswith(b"xref", previous):
        section = b"xref\n0 1\n0000000000 65535 f \n%d 1\n%010d 00000 n \n" % (number, info_at)
        section += b"trailer\n<</Size %d %s>>\n" % (number + 1, trailer)
    else:
        entries = b"".join(struct.pack(">BIB", 1, offset, 0) for offset in (info_at, section_at))
        section = b"%d 0 obj\n<</Type /XRef /Size %d /Index [%d 2] /W [1 4 1] " % (number + 1, number + 2, number)
        section += b"/Length %d %s>>\nstream\n%s\nendstream\nendobj\n" % (len(entries), trailer, entries)
    return body + section + b"startxref\n%d\n%%%%EOF\n" % section_at


def _written(value: Any) -> bytes:
    output = io.BytesIO()
    value.write_to_stream(output)
    return output.getvalue()
