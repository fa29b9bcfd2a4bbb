"""The table of contents, as a TOC field that is already filled in."""

import re
from collections.abc import Mapping

from ..document import Contents
from .flow import Flow
from .ooxml import by_program, escaped, field, field_end, field_start, run, w
from .references import References
from .standard_styles import StyleId

_SHEET_OF = re.compile(b"\0(.*?)\0")
"""Marks where the sheet number of an anchor goes, until that is known. No text can hold a zero byte."""


def write_contents(contents: Contents, flow: Flow, references: References) -> None:
    """Writes the field with its entries, as Word would fill it. `with_sheets` later puts in their sheet numbers.

    Only Word is shown the TOC field. LibreOffice freezes the numbers within it, but keeps bare PAGEREF fields true.
    """
    gallery = w.docPartObj(w.docPartGallery(val="Table of Contents"), w.docPartUnique())
    flow.write(f"<w:sdt>{w.sdtPr(gallery)}<w:sdtContent>")
    flow.paragraph(StyleId.CONTENTS, run(contents.title), contents.title)
    entries = [label for label in contents.entries if references.bookmark_of(label.anchor)]
    for label in entries:
        bookmark, words = references.bookmark_of(label.anchor), f"{label.number} {label.title}".strip()
        sheet = field(rf"PAGEREF {bookmark} \h", w.r(w.t(f"\0{escaped(label.anchor)}\0")))
        entry = w.hyperlink(run(words + "\t"), sheet, anchor=bookmark, history=1)
        opening = by_program(field_start(r'TOC \o "1-2" \h \z \u')) if label is entries[0] else ""
        flow.paragraph(StyleId.CONTENTS_1 if label.level == 1 else StyleId.CONTENTS_2, opening + entry, words)
    flow.paragraph(StyleId.SEPARATOR, by_program(field_end()) if entries else "")
    flow.write("</w:sdtContent></w:sdt>")
    flow.starts_sheet = True


def with_sheets(xml: bytes, sheets: Mapping[str, int]) -> bytes:
    return _SHEET_OF.sub(lambda found: str(sheets.get(found[1].decode(), "")).encode(), xml)
