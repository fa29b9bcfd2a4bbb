"""OpenDocument spreadsheets, read as a stream so that repeated empty rows cost nothing."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from xml.etree.ElementTree import Element, iterparse

from . import conditions
from .cell import EPOCH_1900, Cell, Form, number_cell, text_cell, uncalculated_cell
from .drawing import ods_pictures
from .formats import Display, Look
from .formulas import settle
from .grid import LAST_COLUMN, Area, Grid, SheetPicture, next_grid
from .marks import PLAIN, Font, Run, read_runs
from .ods_styles import OdsStyles
from .package import ZipPackage, attribute, local

_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(?:0(?=-))?(-?\d+)M)?(?:([\d.]+)S)?")
"""LibreOffice writes a moment just short of the hour as 9H0-1M59.9S."""
_ERROR_TEXT = re.compile(r"#[\w/]+[!?]|#N/A|#Н/Д|(Err|Ошибка):\d+")
_REFERENCE = re.compile(r"\[\$?([^\[\]]*?)\.([$A-Z]+[$\d]+)(?::[^\[\]]*?\.([$A-Z]+[$\d]+))?\]")
_WORDS = re.compile(r"\d\s*(?![eE][+-]?\d)[^\W\d]")
_USUAL_CODES = {"percentage": "0.0##%", "date": "dd.mm.yyyy", "float": "", "currency": ""}
_CALCULATING_PROGRAMS = re.compile(rb"generator>[^<]*Office")


def is_spreadsheet(package: ZipPackage) -> bool:
    return "mimetype" in package and b"opendocument.spreadsheet" in package.read("mimetype")


def is_encrypted(package: ZipPackage) -> bool:
    return "META-INF/manifest.xml" in package and b"encryption-data" in package.read("META-INF/manifest.xml")


def read(package: ZipPackage) -> list[Grid]:
    styles = OdsStyles()
    if "styles.xml" in package:
        for element in package.xml("styles.xml").iter():
            styles.learn(element)
    grids: list[Grid] = []
    rules: dict[str, list[conditions.Rule]] = {}
    row = 1
    column_styles: list[str] = []
    with package.open("content.xml") as stream:
        for event, element in iterparse(stream, ["start", "end"]):
            tag = local(element.tag)
            if event == "start":
                if tag == "table":
                    grid = next_grid(grids, attribute(element, "name"))
                    grid.hidden = styles.properties.get(attribute(element, "style-name"), {}).get("display") == "false"
                    row, column_styles = 1, []
            elif tag == "table-column":
                repeats = min(_count(element, "number-columns-repeated"), LAST_COLUMN - len(column_styles))
                column_styles += [attribute(element, "default-cell-style-name")] * repeats
            elif tag == "conditional-format" and grids:
                rules.setdefault(grids[-1].title, []).extend(_rules(element, styles))
            elif tag == "shapes" and grids:
                grids[-1].pictures += ods_pictures(element, package, styles.properties)
            elif tag == "table-row":
                grids[-1].pictures += _pictures_in_row(element, row, package, styles)
                row += _read_row(element, row, grids[-1], styles, column_styles)
                element.clear()
            else:
                styles.learn(element)
    is_known = "meta.xml" in package and _CALCULATING_PROGRAMS.search(package.read("meta.xml"))
    settle(grids, True if is_known else None)
    conditions.apply(grids, rules)
    return grids


def _pictures_in_row(element: Element, row: int, package: ZipPackage, styles: OdsStyles) -> Iterator[SheetPicture]:
    column = 1
    for item in element:
        yield from (each._replace(corner=(row, column)) for each in ods_pictures(item, package, styles.properties))
        column = min(column + _count(item, "number-columns-repeated"), LAST_COLUMN)


def _read_row(element: Element, first: int, grid: Grid, styles: OdsStyles, column_styles: list[str]) -> int:
    """Put a row's cells into the grid; returns how many rows it stands for."""
    rows = range(first, first + _count(element, "number-rows-repeated"))
    column = 1
    for item in element:
        columns = range(column, min(column + _count(item, "number-columns-repeated"), LAST_COLUMN + 1))
        height, width = _count(item, "number-rows-spanned"), _count(item, "number-columns-spanned")
        if height * width > 1:
            grid.merged += [Area(first, left, first + height - 1, left + width - 1) for left in columns]
        own = attribute(item, "style-name") or attribute(element, "default-cell-style-name")
        is_filled = len(item) or any(local(key) in ("value-type", "formula") for key in item.attrib)
        for each in columns if is_filled else ():  # a repeated cell takes the style of each column in turn
            cell = _cell(item, styles, own or "".join(column_styles[each - 1 : each]))
            if cell is None:
                break
            for row in rows:
                grid.put(row, each, cell)
        column = columns.stop
    if first in grid.rows and attribute(element, "visibility", "visible") != "visible":
        grid.hidden_rows.update(rows)
    return len(rows)


def _cell(element: Element, styles: OdsStyles, style: str) -> Cell | None:
    types = {value for key, value in element.attrib.items() if local(key) == "value-type"}
    font, code = styles.font(style, PLAIN), styles.code(style)
    paragraphs = element.findall("{*}p")
    runs = [run for paragraph in paragraphs for run in (("\n", font), *_runs(paragraph, styles, font))][1:]
    text = read_runs(runs or [(attribute(element, "string-value"), font)])
    formula = _formula(attribute(element, "formula"))
    if "error" in types or (formula and _ERROR_TEXT.fullmatch(text.words)):
        cell = Cell(Form.ERROR, text.words, struck=font.struck)
    elif kind := next((kind for kind in (*_USUAL_CODES, "time") if kind in types), None):
        usual = _USUAL_CODES.get(kind, "[h]:mm" if text.words.count(":") == 1 else "[h]:mm:ss")
        try:
            cell = number_cell(_number(element, kind), usual if code in ("", "General") else code, struck=font.struck)
        except ValueError:
            cell = Cell(Form.ERROR, text.words or "#VALUE!")
        if cell.form is Form.NUMBER and cell.value and not cell.shown.after.strip() and _WORDS.search(text.words):
            cell = cell._replace(shown=Display(Look.UNKNOWN, text.words))  # it shows words that its style does not have
    elif "boolean" in types:
        cell = Cell(Form.BOOLEAN, text.words)
    elif formula and not types and not paragraphs:
        cell = uncalculated_cell(formula, font.struck)
    else:
        cell = text_cell(text)  # the paragraphs already hold the format's words
    return cell._replace(formula=formula) if formula or cell.value != "" else None


def _number(element: Element, kind: str) -> float:
    """Dates and times as days, as the other formats keep them."""
    if kind == "date":
        moment = datetime.fromisoformat(attribute(element, "date-value")).replace(tzinfo=None)
        return (moment - EPOCH_1900) / timedelta(days=1)
    if kind == "time" and (duration := _DURATION.fullmatch(attribute(element, "time-value"))):
        days, hours, minutes, seconds = (float(part or 0) for part in duration.groups()[1:])
        return (days + hours / 24 + minutes / 1440 + seconds / 86400) * (-1 if duration[1] else 1)
    return float(attribute(element, "value"))


def _formula(written: str) -> str:
    """`of:=SUM([.B2:.B5])` as `=SUM(B2:B5)`."""
    return written and "=" + _in_excel(re.sub(r"^(\w+:)?=?", "", written))


def _in_excel(formula: str) -> str:
    def spelt(reference: re.Match[str]) -> str:
        sheet, first, last = reference.groups()
        return (f"{sheet}!" if sheet else "") + first + (f":{last}" if last else "")

    return _REFERENCE.sub(spelt, formula[:8192])


def _rules(element: Element, styles: OdsStyles) -> Iterator[conditions.Rule]:
    for rule in element.iterfind("{*}condition"):
        style = styles.named(attribute(rule, "apply-style-name"))
        effect = conditions.Effect(styles.code(style), styles.font(style, PLAIN).struck)
        if effect.code not in ("", "General") or effect.struck:
            condition = _in_excel(attribute(rule, "value"))
            ranges, base = attribute(element, "target-range-address"), attribute(rule, "base-cell-address")
            yield conditions.ods_rule(ranges, condition, base, effect)


def _runs(element: Element, styles: OdsStyles, around: Font) -> Iterator[Run]:
    font = styles.font(attribute(element, "style-name"), around)
    yield {"s": " ", "tab": " ", "line-break": "\n"}.get(local(element.tag), element.text or ""), font
    for child in element:
        yield from _runs(child, styles, font)
        yield child.tail or "", font


def _count(element: Element, name: str) -> int:
    return int(attribute(element, name, "1"))
