"""Office Open XML: .xlsx and .xlsm.

openpyxl decodes the cells, but is handed them one at a time. `load_workbook` would build every formatted
cell, stop at a style or a part name it dislikes, and need a second pass to see both formulas and values.
"""

import re
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import IO
from xml.etree.ElementTree import Element, XMLPullParser, iterparse

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils import range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, to_excel
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import WorkSheetParser

from .grid import Area, Cell, Form, Grid, form_of, next_grid, raised
from .package import Package, attribute, local

_ORDINARY = b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_STRICT = b"http://purl.oclc.org/ooxml/spreadsheetml/main"
_EMPTY_CELL = re.compile(rb'<c r="[^>]*(?:/>|></c>)')
_EMPTY_ROW = re.compile(rb'<row r="[^>]*(?:/>|></row>)')
_UNADDRESSED = re.compile(rb'<(?:c|row)(?:/?>| (?!r="))')
_EAST_ASIAN_DATES = {*range(27, 37), *range(50, 59)}
_TRUE = ("1", "true")


def main_part(package: Package) -> str | None:
    """The workbook part, if this package is a spreadsheet in XML."""
    part = next(iter(package.relations("", "/officeDocument").values()), "xl/workbook.xml")
    is_workbook = part.endswith(".xml") and part in package and local(package.xml(part).tag) == "workbook"
    return part if is_workbook else None


def read(package: Package, part: str) -> list[Grid]:
    workbook = package.xml(part)
    in_1904 = any(item.get("date1904") in _TRUE for item in workbook.iterfind("{*}workbookPr"))
    reader = _CellReader(_strings(package, part), _formats(package, part), in_1904)
    worksheets = package.relations(part, "/worksheet")
    grids: list[Grid] = []
    for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
        grid = next_grid(grids, sheet.get("name", ""))
        grid.hidden = sheet.get("state", "visible") != "visible"
        if sheet_part := worksheets.get(attribute(sheet, "id")):  # a chart sheet has none
            with package.open(sheet_part) as stream:
                reader.fill(grid, stream)
            grid.pictures = _pictures(package, sheet_part)
    return grids


class _CellReader:
    def __init__(self, strings: list[str], formats: list[str], in_1904: bool) -> None:
        self._parser = WorkSheetParser(None, strings, data_only=True)
        self._formats = formats
        self._epoch = MAC_EPOCH if in_1904 else WINDOWS_EPOCH

    def fill(self, grid: Grid, stream: IO[bytes]) -> None:
        self._parser.row_counter = 0
        for element in _elements(stream):
            if local(element.tag) == "mergeCell":
                left, top, right, bottom = range_boundaries(element.get("ref", ""))
                grid.merged.append(Area(top or 1, left or 1, bottom or 2**20, right or 2**14))
                continue
            row = self._parser.row_counter = int(float(element.get("r") or self._parser.row_counter + 1))
            self._parser.col_counter = 0
            for item in element.iterfind("{*}c"):
                column, cell = self._cell(item)
                if cell:
                    grid.put(row, column, cell)
            if row in grid.rows and element.get("hidden") in _TRUE:
                grid.hidden_rows.add(row)

    def _cell(self, element: Element) -> tuple[int, Cell | None]:
        inline = element.find("{*}is")
        if inline is not None:
            element.remove(inline)
        parsed = self._parser.parse_cell(element)
        value, column = parsed["value"] if inline is None else _text(inline), parsed["column"]
        if value is None:
            formula = element.find("{*}f")
            gave_empty_text = element.get("t") == "str" and element.find("{*}v") is not None
            if formula is None or gave_empty_text:
                return column, None
            return column, Cell(Form.UNCALCULATED, f"={formula.text or ''}")
        if parsed["data_type"] == "e":
            return column, Cell(Form.ERROR, value)
        if isinstance(value, str):
            return column, Cell(Form.TEXT, value)
        if isinstance(value, bool):
            return column, Cell(Form.BOOLEAN, "ИСТИНА" if value else "ЛОЖЬ")
        style = parsed["style_id"] or 0
        form, shown_as = form_of(self._formats[style] if style < len(self._formats) else "")
        if isinstance(value, date | time | timedelta):  # Strict files spell dates out
            if form is not Form.CLOCK:
                form, shown_as = (Form.DATE, "") if isinstance(value, date) else (Form.CLOCK, "hms")
            value = to_excel(value, self._epoch)
        return column, number_cell(float(value), form, shown_as, self._epoch)


def number_cell(value: float, form: Form, shown_as: str, epoch: datetime) -> Cell:
    """A stored number as the cell its format makes of it."""
    if form is Form.DATE and 1 <= value < 2_900_000:
        moment = from_excel(value, epoch)
        if isinstance(moment, datetime):
            return Cell(form, moment.date())
    return Cell(form, value, shown_as)


def _elements(stream: IO[bytes]) -> Iterator[Element]:
    """Rows and merged areas. Cells that hold only formatting are cut out before the XML parser sees them."""
    parser: XMLPullParser[Element] = XMLPullParser(["start", "end"])
    container = None
    while chunk := stream.read(2**20):
        chunk = chunk.replace(_STRICT, _ORDINARY)
        if not _UNADDRESSED.search(chunk):  # without addresses, even an empty cell holds a place
            chunk = _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", chunk))
        parser.feed(chunk)
        for event, element in parser.read_events():  # type: ignore[misc]
            assert isinstance(element, Element)
            if event == "start":
                container = element if element.tag.endswith("}sheetData") else container
            elif element.tag.endswith(("}row", "}mergeCell")):
                yield element
                if container is not None:
                    container.clear()
    parser.close()


def _strings(package: Package, part: str) -> list[str]:
    strings = []
    strings_part = next(iter(package.relations(part, "/sharedStrings").values()), "xl/sharedStrings.xml")
    if strings_part in package:
        with package.open(strings_part) as stream:
            for _, element in iterparse(stream):
                if local(element.tag) == "si":
                    strings.append(_text(element))
                    element.clear()
    return strings


def _text(item: Element) -> str:
    pieces = [item.findtext("{*}t", "")]
    for run in item.iterfind("{*}r"):
        is_raised = run.find("{*}rPr/{*}vertAlign[@val='superscript']") is not None
        pieces.append(raised(run.findtext("{*}t", "")) if is_raised else run.findtext("{*}t", ""))
    return unescape("".join(pieces))


def _formats(package: Package, part: str) -> list[str]:
    """The number format of each cell style."""
    styles_part = next(iter(package.relations(part, "/styles").values()), "xl/styles.xml")
    if styles_part not in package:
        return []
    styles = package.xml(styles_part)
    codes = {**dict.fromkeys(_EAST_ASIAN_DATES, "yyyy"), **BUILTIN_FORMATS}
    for item in styles.iterfind("{*}numFmts/{*}numFmt"):
        codes[int(item.get("numFmtId") or 0)] = item.get("formatCode", "")
    return [codes.get(int(style.get("numFmtId") or 0), "") for style in styles.iterfind("{*}cellXfs/{*}xf")]


def _pictures(package: Package, sheet_part: str) -> list[bytes]:
    return [
        package.read(image) if image in package else b""
        for drawing in package.relations(sheet_part, "/drawing").values()
        for image in package.relations(drawing, "/image").values()
        if not image.endswith(".svg")  # Excel stores a PNG of the same picture beside it
    ]
