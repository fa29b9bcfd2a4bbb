"""Office Open XML: .xlsx and .xlsm.

openpyxl decodes the cells, but is handed them one at a time. `load_workbook` would build every formatted
cell, stop at a style or a part name it dislikes, and need a second pass to see both formulas and values.
"""

import re
from collections.abc import Iterator
from datetime import date, time, timedelta
from functools import lru_cache
from typing import IO, NamedTuple
from xml.etree.ElementTree import Element, XMLPullParser, iterparse

from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.formula.translate import Translator, TranslatorError
from openpyxl.utils.datetime import to_excel
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import WorkSheetParser

from . import conditions
from .cell import EPOCH_1900, EPOCH_1904, Cell, Form, boolean_cell, number_cell, text_cell, uncalculated_cell
from .drawing import xlsx_pictures
from .formats import BUILT_IN
from .formulas import settle
from .grid import Grid, SheetPicture, Sort, address, area_of, next_grid
from .marks import PLAIN, Font, is_symbol_font, read_runs
from .package import ZipPackage, attribute, local

_ORDINARY = b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_STRICT = b"http://purl.oclc.org/ooxml/spreadsheetml/main"
_EMPTY_CELL = re.compile(rb'<c r="[^>]*(?:/>|></c>)')
_EMPTY_ROW = re.compile(rb'<row r="[^>]*(?:/>|></row>)')
_UNADDRESSED = re.compile(rb'<(?:c|row)(?:/?>| (?!r="))')
_TRUE = ("1", "true")
_PICTURE_FORMULA = re.compile(r"=(_xlfn\.)?(DISPIMG|IMAGE)\(")

_Runs = tuple[tuple[str, Font | None], ...]
"""The pieces of a text. One without a font of its own has the cell's."""


class _Style(NamedTuple):
    code: str = ""
    font: Font = PLAIN


def main_part(package: ZipPackage) -> str | None:
    """The workbook part, if this package is a spreadsheet in XML."""
    part = next(iter(package.relations("", "/officeDocument").values()), "xl/workbook.xml")
    is_workbook = part.endswith(".xml") and part in package and local(package.xml(part).tag) == "workbook"
    return part if is_workbook else None


def read(package: ZipPackage, part: str) -> list[Grid]:
    workbook = package.xml(part)
    in_1904 = any(item.get("date1904") in _TRUE for item in workbook.iterfind("{*}workbookPr"))
    styles_part = next(iter(package.relations(part, "/styles").values()), "xl/styles.xml")
    styles = package.xml(styles_part) if styles_part in package else Element("styleSheet")
    reader = _CellReader(_strings(package, part), styles, in_1904)
    worksheets = package.relations(part, "/worksheet")
    grids: list[Grid] = []
    for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
        grid = next_grid(grids, sheet.get("name", ""))
        grid.hidden = sheet.get("state", "visible") != "visible"
        if sheet_part := worksheets.get(attribute(sheet, "id")):  # a chart sheet has none
            grid.pictures = xlsx_pictures(package, sheet_part)
            with package.open(sheet_part) as stream:
                reader.fill(grid, stream)
            _read_tables(package, sheet_part, grid)
    settle(grids, _was_calculated(workbook))
    conditions.apply(grids, reader.rules)
    return grids


def _was_calculated(workbook: Element) -> bool | None:
    """A program that cannot calculate asks Excel to do so on opening, or says nothing of calculation."""
    settings = workbook.find("{*}calcPr")
    if settings is None or settings.get("calcId") == "0":
        return None
    return settings.get("fullCalcOnLoad") not in _TRUE


class _CellReader:
    def __init__(self, strings: list[_Runs], styles: Element, in_1904: bool) -> None:
        self._parser = WorkSheetParser(None, strings, data_only=True)
        self._styles, self._effects = _styles(styles)
        self.rules: dict[str, list[conditions.Rule]] = {}
        self._epoch = EPOCH_1904 if in_1904 else EPOCH_1900
        self._shared_formulas: dict[str, Translator] = {}

    def fill(self, grid: Grid, stream: IO[bytes]) -> None:
        self._parser.row_counter, self._shared_formulas = 0, {}
        for element in _elements(stream):
            if local(element.tag) == "mergeCell":
                grid.merged.append(area_of(element.get("ref", "")))
                continue
            if local(element.tag) == "conditionalFormatting":
                self.rules.setdefault(grid.title, []).extend(conditions.xlsx_rules(element, self._effects))
                continue
            row = self._parser.row_counter = int(float(element.get("r") or self._parser.row_counter + 1))
            self._parser.col_counter = 0
            for item in element.iterfind("{*}c"):
                column, cell = self._cell(item, row)
                if cell is None:
                    continue
                grid.put(row, column, cell)
                if (cell.form is Form.ERROR and item.get("vm")) or _PICTURE_FORMULA.match(cell.formula):
                    grid.pictures.append(SheetPicture(Sort.IN_CELL, cell=(row, column)))
            if row in grid.rows and element.get("hidden") in _TRUE:
                grid.hidden_rows.add(row)

    def _cell(self, element: Element, row: int) -> tuple[int, Cell | None]:
        inline = element.find("{*}is")
        if inline is not None:
            element.remove(inline)
        parsed = self._parser.parse_cell(element)
        value, column = parsed["value"] if inline is None else _runs(inline), parsed["column"]
        style_number = parsed["style_id"] or 0
        style = self._styles[style_number] if style_number < len(self._styles) else _Style()
        formula = self._formula(element.find("{*}f"), row, column)
        if value is None and not formula:
            return column, None
        if value is None and (element.get("t") != "str" or element.find("{*}v") is None):
            return column, uncalculated_cell(formula, style.font.struck)
        if parsed["data_type"] == "e":
            cell = Cell(Form.ERROR, str(value), struck=style.font.struck)
        else:
            cell = self._shown("" if value is None else value, style)
        return column, cell._replace(formula=formula) if formula else cell

    def _shown(self, value: _Runs | str | float | date | time | timedelta, style: _Style) -> Cell:
        code, font = style
        if isinstance(value, str | tuple):
            return _text_cell(((value, None),) if isinstance(value, str) else value, style)
        if isinstance(value, bool):
            return boolean_cell(value)
        if isinstance(value, date | time | timedelta):  # Strict files spell dates out
            if code in ("", "General"):
                code = "dd.mm.yyyy" if isinstance(value, date) else "[h]:mm:ss"
            return number_cell(float(to_excel(value, self._epoch)), code, self._epoch, font.struck)
        return number_cell(float(value), code, self._epoch, font.struck)

    def _formula(self, element: Element | None, row: int, column: int) -> str:
        """A formula that was filled down or across is stored once, in its first cell."""
        if element is None:
            return ""
        formula, group = f"={(element.text or '…').removeprefix('=')}", element.get("si")
        try:
            if group is not None and element.text:
                self._shared_formulas[group] = Translator(formula, address(row, column))
            elif group in self._shared_formulas:
                return str(self._shared_formulas[group].translate_formula(address(row, column)))
        except (TokenizerError, TranslatorError, IndexError):
            pass
        return formula


@lru_cache(maxsize=1024)
def _text_cell(runs: _Runs, style: _Style) -> Cell:
    return text_cell(read_runs((text, own or style.font) for text, own in runs), style.code)


def _read_tables(package: ZipPackage, sheet_part: str, grid: Grid) -> None:
    for part in package.relations(sheet_part, "/table").values():
        if part in package and (table := package.xml(part)).get("ref"):
            area = grid.tables[table.get("displayName") or table.get("name", "")] = area_of(table.get("ref", ""))
            if table.get("totalsRowCount", "0") != "0":
                grid.totals_rows.add(area.bottom)


def _elements(stream: IO[bytes]) -> Iterator[Element]:
    """Rows, merged areas and rules. Cells that hold only formatting are cut out before the XML parser sees them."""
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
            elif element.tag.endswith(("}row", "}mergeCell", "}conditionalFormatting")):
                yield element
                if container is not None:
                    container.clear()
    parser.close()


def _strings(package: ZipPackage, part: str) -> list[_Runs]:
    strings = []
    strings_part = next(iter(package.relations(part, "/sharedStrings").values()), "xl/sharedStrings.xml")
    if strings_part in package:
        with package.open(strings_part) as stream:
            for _, element in iterparse(stream):
                if local(element.tag) == "si":
                    strings.append(_runs(element))
                    element.clear()
    return strings


def _runs(item: Element) -> _Runs:
    runs: list[tuple[str, Font | None]] = [(unescape(text), None)] if (text := item.findtext("{*}t")) else []
    for run in item.iterfind("{*}r"):
        font = run.find("{*}rPr")
        runs.append((unescape(run.findtext("{*}t", "")), None if font is None else _font(font)))
    return tuple(runs)


def _font(element: Element) -> Font:
    values = {local(child.tag): child.get("val", "1") for child in element}
    return Font(
        raised=values.get("vertAlign") == "superscript",
        lowered=values.get("vertAlign") == "subscript",
        struck=values.get("strike") in _TRUE,
        symbol=is_symbol_font(values.get("name") or values.get("rFont", "")),
    )


def _styles(styles: Element) -> tuple[list[_Style], list[conditions.Effect]]:
    """The styles of cells, and those of conditional formatting."""
    codes = dict(BUILT_IN)
    for item in styles.iterfind("{*}numFmts/{*}numFmt"):
        codes[int(item.get("numFmtId") or 0)] = item.get("formatCode", "")
    fonts = dict(enumerate(map(_font, styles.iterfind("{*}fonts//{*}font"))))
    effects = [
        conditions.Effect(
            "".join(item.get("formatCode", "") for item in style.iterfind("{*}numFmt")),
            any(_font(font).struck for font in style.iterfind("{*}font")),
        )
        for style in styles.iterfind("{*}dxfs/{*}dxf")
    ]
    return [
        _Style(codes.get(int(style.get("numFmtId") or 0), ""), fonts.get(int(style.get("fontId") or 0), PLAIN))
        for style in styles.iterfind("{*}cellXfs//{*}xf")
    ], effects
