"""OpenDocument spreadsheets, read as a stream so that repeated empty rows cost nothing."""

import re
from datetime import date
from xml.etree.ElementTree import Element, iterparse

from .grid import Area, Cell, Form, Grid, next_grid, raised
from .package import Package, attribute, local

_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_ERROR_TEXT = re.compile(r"#[\w/]+[!?]|#N/A|#Н/Д|(Err|Ошибка):\d+")
_CLOCK_FIELDS = {"hours": "h", "minutes": "m", "seconds": "s"}
_LAST_COLUMN = 2**14


def is_spreadsheet(package: Package) -> bool:
    return "mimetype" in package and b"opendocument.spreadsheet" in package.read("mimetype")


def is_encrypted(package: Package) -> bool:
    return "META-INF/manifest.xml" in package and b"encryption-data" in package.read("META-INF/manifest.xml")


def read(package: Package) -> list[Grid]:
    styles = _Styles()
    if "styles.xml" in package:
        for element in package.xml("styles.xml").iter():
            styles.learn(element)
    grids: list[Grid] = []
    row = 1
    column_styles: list[str] = []
    with package.open("content.xml") as stream:
        for event, element in iterparse(stream, ["start", "end"]):
            tag = local(element.tag)
            if event == "start":
                if tag == "table":
                    grid = next_grid(grids, attribute(element, "name"))
                    grid.hidden = attribute(element, "style-name") in styles.hidden_tables
                    row, column_styles = 1, []
            elif tag == "table-column":
                repeats = min(_count(element, "number-columns-repeated"), _LAST_COLUMN - len(column_styles))
                column_styles += [attribute(element, "default-cell-style-name")] * repeats
            elif tag == "image" and grids:
                part = attribute(element, "href")
                grids[-1].pictures.append(package.read(part) if part in package else b"")
            elif tag == "table-row":
                row += _read_row(element, row, grids[-1], styles, column_styles)
                element.clear()
            else:
                styles.learn(element)
    return grids


class _Styles:
    """The little that formatting says about a value: superscripts, clock fields, words after a number."""

    def __init__(self) -> None:
        self.superscripts: set[str] = set()
        self.hidden_tables: set[str] = set()
        self._data_style: dict[str, str] = {}
        self._shown_as: dict[str, str] = {}

    def learn(self, element: Element) -> None:
        tag = local(element.tag)
        if tag not in ("style", "time-style", "number-style"):
            return
        name = attribute(element, "name")
        if tag == "time-style":
            self._shown_as[name] = "".join(_CLOCK_FIELDS.get(local(child.tag), "") for child in element)
        elif tag == "number-style":
            self._shown_as[name] = "".join(child.text or "" for child in element.iterfind("{*}text")).strip()
        else:
            inherited = self._data_style.get(attribute(element, "parent-style-name"), "")
            self._data_style[name] = attribute(element, "data-style-name", inherited)
            for child in element:
                if re.match(r"super|[1-9]", attribute(child, "text-position")):
                    self.superscripts.add(name)
                if attribute(child, "display") == "false":
                    self.hidden_tables.add(name)

    def shown_as(self, cell_style: str) -> str:
        return self._shown_as.get(self._data_style.get(cell_style, ""), "")


def _read_row(element: Element, first: int, grid: Grid, styles: _Styles, column_styles: list[str]) -> int:
    """Put a row's cells into the grid; returns how many rows it stands for."""
    rows = range(first, first + _count(element, "number-rows-repeated"))
    column = 1
    for item in element:
        columns = range(column, min(column + _count(item, "number-columns-repeated"), _LAST_COLUMN + 1))
        height, width = _count(item, "number-rows-spanned"), _count(item, "number-columns-spanned")
        if height * width > 1:
            grid.merged += [Area(first, left, first + height - 1, left + width - 1) for left in columns]
        style = attribute(item, "style-name") or "".join(column_styles[column - 1 : column])
        if cell := _cell(item, styles, style):
            for row in rows:
                for each in columns:
                    grid.put(row, each, cell)
        column = columns.stop
    if first in grid.rows and attribute(element, "visibility", "visible") != "visible":
        grid.hidden_rows.update(rows)
    return len(rows)


def _cell(element: Element, styles: _Styles, style: str) -> Cell | None:
    types = {value for key, value in element.attrib.items() if local(key) == "value-type"}
    paragraphs = element.findall("{*}p")
    text = "\n".join(_text(paragraph, styles) for paragraph in paragraphs)
    formula = attribute(element, "formula")
    if "error" in types or (formula and _ERROR_TEXT.fullmatch(text)):
        return Cell(Form.ERROR, text)
    if "percentage" in types:
        return Cell(Form.PERCENT, float(attribute(element, "value")))
    if types & {"float", "currency"}:
        return Cell(Form.NUMBER, float(attribute(element, "value")), styles.shown_as(style))
    if "date" in types:
        return Cell(Form.DATE, date.fromisoformat(attribute(element, "date-value")[:10]))
    if "time" in types and (duration := _DURATION.fullmatch(attribute(element, "time-value"))):
        days, hours, minutes, seconds = (float(part or 0) for part in duration.groups()[1:])
        value = (days + hours / 24 + minutes / 1440 + seconds / 86400) * (-1 if duration[1] else 1)
        return Cell(Form.CLOCK, value, styles.shown_as(style) or ("hm" if text.count(":") == 1 else "hms"))
    if "boolean" in types:
        return Cell(Form.BOOLEAN, text)
    if formula and not types and not paragraphs:
        return Cell(Form.UNCALCULATED, formula.partition(":")[2] or formula)
    text = text or attribute(element, "string-value")
    return Cell(Form.TEXT, text) if text.strip() else None


def _text(element: Element, styles: _Styles) -> str:
    if local(element.tag) in ("s", "tab", "line-break"):
        return "\n" if local(element.tag) == "line-break" else " "
    text = (element.text or "") + "".join(_text(child, styles) + (child.tail or "") for child in element)
    return raised(text) if attribute(element, "style-name") in styles.superscripts else text


def _count(element: Element, name: str) -> int:
    return int(attribute(element, name, "1"))
