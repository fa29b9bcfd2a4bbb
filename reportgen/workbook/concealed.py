"""What a workbook holds that its author may not see on screen, and so may not mean to hand to a customer."""

import io
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from xml.etree.ElementTree import Element, iterparse

from openpyxl.utils import column_index_from_string

from ..machine import raise_if_machine_fault
from .files import suffix_of, xlsx
from .files.package import ZipPackage, attribute, local
from .problems import listed
from .schema import SHEETS
from .writing.blank import hint_of

_HIDDEN = re.compile(rb"""hidden=["'](?:1|true)""")
_TRUE = ("1", "true")
_REQUIRED = "Обязательная графа. "
_RELEASED_HINTS = """
00f3805f 0117a431 0809ebdf 0860d11f 09a2fb50 0a40b292 0a8cb666 0d8889f9 0f860d8c 119409a1 14cb19f6 15fe019c
16b0fa31 1baf1559 206d0983 20f49aa9 210afe59 27fa985b 2829bfd6 319f0088 325d05ce 32d84d1f 351a07b9 379fa212
3815467e 38915947 3941d8c6 3d5a9f33 3e92a6b4 4133a9db 41d40bdc 4561a764 459c01e8 48c6b9fc 491f1418 4a5655cd
4c639479 5160684f 539f1020 55c8404c 55d55742 59d4d06a 5a3b6166 5e3b82de 616d51bb 62a76739 639fce41 646b53d3
669f507a 677c4f0b 683e2fec 6c2814f1 6f534ab0 72c0d5b1 72e555ea 74c7b554 7861b5c0 7a2d2471 7a3607c9 7bc9a3bf
7e2c7057 7f2951d4 82536b1d 855bc80e 86688427 87efd426 8add6afb 8cf85f9f 933b7813 993a5139 9c4af814 9cdca96f
a1b66753 a42ab845 a6ac9eae b5f5f1c8 b8654907 ba24665b ba86eed3 bb1fded0 bfdcee97 c42eacc7 c4435194 ca00b29f
cda7be67 cdb6e4da cfc3bd69 d02db5a8 d2268cca d60b4aa9 d73398a7 d8609599 db7a0f78 dbe15ea5 de897458 df193c7c
e1965d76 ee0ca0b8 efd6ac51 f233e8d8 f259119a f4517526 f4c6a5a6 f73fecd8 fa88466f fc50ba65 ffca624d
"""
"""The checksums of the hints in earlier releases' workbooks. Before rewording a released hint, add its own here."""


@dataclass
class _SheetSecrets:
    title: str
    is_hidden: bool
    comments: list[str] = field(default_factory=list)
    hides_cells: bool = False
    """A hidden row or column is not empty."""


def concealed_in(content: bytes) -> list[str]:
    """A phrase for each kind of thing that a workbook, already read once, conceals."""
    try:
        sheets = list({".xls": _of_xls, ".ods": _of_ods}.get(suffix_of(content), _of_xlsx)(content))
    except Exception as error:  # comments are parts that the reader never opens, and may be damaged
        raise_if_machine_fault(error)
        return ["части, которые не удалось проверить на скрытые листы и примечания"]
    kinds = {
        "скрытые листы": [sheet.title for sheet in sheets if sheet.is_hidden],
        "примечания на листах": [sheet.title for sheet in sheets if not all(map(_is_own_hint, sheet.comments))],
        "скрытые строки или столбцы на листах": [sheet.title for sheet in sheets if sheet.hides_cells],
    }
    return [f"{kind} {listed(titles)}" for kind, titles in kinds.items() if titles]


def _is_own_hint(comment: str) -> bool:
    """Word for word as a blank workbook has it. One that someone has written in is theirs."""
    return not comment.strip() or _checksum(comment) in _hints()


@cache
def _hints() -> frozenset[str]:
    present = (_checksum(hint_of(column)) for sheet in SHEETS for column in sheet.columns().values())
    return frozenset([*present, *_RELEASED_HINTS.split()])


def _checksum(hint: str) -> str:
    return f"{zlib.crc32(' '.join(hint.split()).removeprefix(_REQUIRED).encode()):08x}"


def _of_xlsx(content: bytes) -> Iterator[_SheetSecrets]:
    package = ZipPackage(content)
    main = xlsx.main_part(package) or ""
    parts = package.relations(main)
    for listing in package.xml(main).iterfind("{*}sheets/{*}sheet"):
        sheet = _SheetSecrets(listing.get("name", ""), listing.get("state", "visible") != "visible")
        if (part := parts.get(attribute(listing, "id"), "")) in package:
            for kind, tag in (("/comments", "comment"), ("/threadedComment", "threadedComment")):
                for notes in filter(package.__contains__, package.relations(part, kind).values()):
                    sheet.comments += (
                        "".join(each.itertext()) for each in package.xml(notes).iterfind(f".//{{*}}{tag}")
                    )
            sheet.hides_cells = bool(_HIDDEN.search(cells := package.read(part))) and _xlsx_hides_cells(cells)
        yield sheet


def _xlsx_hides_cells(sheet: bytes) -> bool:
    spans = []
    for _, element in iterparse(io.BytesIO(sheet)):
        is_hidden = element.get("hidden") in _TRUE
        if local(element.tag) == "col" and is_hidden:
            spans.append(range(int(element.get("min", 0)), int(element.get("max", 0)) + 1))
        elif local(element.tag) == "row":
            for place, cell in enumerate(element, 1):
                letters = cell.get("r", "").rstrip("0123456789")
                column = column_index_from_string(letters) if letters else place
                if len(cell) and (is_hidden or any(column in span for span in spans)):
                    return True
            element.clear()
    return False


def _of_ods(content: bytes) -> Iterator[_SheetSecrets]:
    hidden_styles, sheet, column = set(), _SheetSecrets("", False), 0
    spans: list[range] = []
    with ZipPackage(content).open("content.xml") as stream:
        for _, element in iterparse(stream):
            tag, is_hidden = local(element.tag), attribute(element, "visibility", "visible") != "visible"
            if tag == "style" and any(attribute(each, "display") == "false" for each in element):
                hidden_styles.add(attribute(element, "name"))
            elif tag == "annotation":
                sheet.comments.append(" ".join("".join(line.itertext()) for line in element.iterfind("{*}p")))
            elif tag == "table-column":
                start, column = column, column + _repeats(element)
                spans += [range(start, column)] if is_hidden else []
            elif tag == "table-row":
                sheet.hides_cells |= any(is_hidden or any(at in span for span in spans) for at in _filled(element))
                element.clear()
            elif tag == "table":
                sheet.title, sheet.is_hidden = (
                    attribute(element, "name"),
                    attribute(element, "style-name") in hidden_styles,
                )
                yield sheet
                sheet, column, spans = _SheetSecrets("", False), 0, []


def _filled(row: Element) -> Iterator[int]:
    """The columns of an OpenDocument row that hold a value, counted from 0."""
    end = 0
    for cell in row:
        start, end = end, end + _repeats(cell)
        if attribute(cell, "value-type"):
            yield from range(start, min(end, 2**14))


def _repeats(element: Element) -> int:
    return int(attribute(element, "number-columns-repeated", "1"))


def _of_xls(content: bytes) -> Iterator[_SheetSecrets]:
    import xlrd

    from .files.biff import Records, workbook_stream

    stream = workbook_stream(content)
    book = xlrd.open_workbook(
        file_contents=stream, encoding_override=Records(stream).encoding, formatting_info=True, ragged_rows=True,
        logfile=io.StringIO(),
    )  # fmt: skip
    for sheet in book.sheets():
        rows = {row for row, info in sheet.rowinfo_map.items() if info.hidden}
        columns = {column for column, info in sheet.colinfo_map.items() if info.hidden}
        hides_cells = any(
            value != "" and (row in rows or column in columns)
            for row in range(sheet.nrows)
            for column, value in enumerate(sheet.row_values(row))
        )
        yield _SheetSecrets(
            sheet.name, bool(sheet.visibility), [note.text for note in sheet.cell_note_map.values()], hides_cells
        )
