"""Frames and title blocks. Their geometry is data, in templates/forms.toml; here their cells are filled."""

import math
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import lru_cache
from typing import Any

from ..assets import SetupError
from ..workbook.book import Book
from ..workbook.problems import Code, Problems
from .change_marks import ChangeMark, change_marks, change_records, short_date
from .fonts import MM_PER_POINT, REGULAR, Style, Typeface
from .sheet import Sheet

COUNTERS = ("sheet", "sheets")
LINE_HEIGHT = 1.1
_COUNTER_POINTS = 10
_USUAL_POINTS = 8
_PADDING = 0.7

CellSpec = Mapping[str, Any]
"""A cell as forms.toml describes it."""


@dataclass(frozen=True)
class Caption:
    """One line of text; (x, y) is on its baseline."""

    x: float
    y: float
    text: str
    points: float
    anchor: str
    upwards: bool


@dataclass(frozen=True)
class FrameCell:
    """A place for text. It may be empty, and a printer can then leave it to be filled in by hand."""

    box: tuple[float, float, float, float]
    text: str
    lines: list[str]
    points: float
    """The size at which the text fits."""
    align: str
    upwards: bool
    field: str
    """Empty for a fixed caption. The text of one of `COUNTERS` is known only once the sheets are laid out."""

    @property
    def captions(self) -> list[Caption]:
        left, top, right, bottom = self.box
        size = self.points * MM_PER_POINT
        x = {"start": left + _PADDING, "middle": (left + right) / 2, "end": right - _PADDING}[self.align]
        captions = []
        for number, line in enumerate(self.lines):
            shift = size * (0.3 + LINE_HEIGHT * (number - (len(self.lines) - 1) / 2))
            where = (x + shift, (top + bottom) / 2) if self.upwards else (x, (top + bottom) / 2 + shift)
            captions.append(Caption(*where, line, self.points, self.align, self.upwards))
        return captions


@dataclass
class FrameForm:
    """The lines and the filled cells of one kind of sheet."""

    thick: list[Sequence[float]] = field(default_factory=list)
    thin: list[Sequence[float]] = field(default_factory=list)
    """Left, top, right, bottom: a rectangle, or a line when it has no width or no height."""
    cells: list[FrameCell] = field(default_factory=list)
    marks: dict[range, list[FrameCell]] = field(default_factory=dict)
    """The cells that only some sheets have, by the numbers of those sheets: the mark of their last change."""

    @property
    def captions(self) -> list[Caption]:
        return [caption for cell in self.cells for caption in cell.captions]

    @property
    def counters(self) -> dict[str, Sequence[float]]:
        """The boxes of the sheet's number and of the total."""
        return {cell.field: cell.box for cell in self.cells if cell.field in COUNTERS}

    def mark_on(self, sheet: int) -> list[FrameCell]:
        return next((cells for sheets, cells in self.marks.items() if sheet in sheets), [])


def forms_of(source: str, book: Book, title: str, sheet: Sheet, problems: Problems) -> dict[str, FrameForm]:
    """The form of each kind of sheet: "title", "tall", "short" and "changes". `source` is the text of forms.toml."""
    notices = book.change_notices
    filler = _FormFiller(_texts(book, title), change_records(notices), change_marks(notices), sheet.typeface)
    try:
        data = _parsed(source)
        forms = {kind: FrameForm() for kind in ("title", "tall", "short", "changes")}
        for kind, form in forms.items():
            for name in data["frames"][sheet.frame.value][kind]:
                filler.add(form, data["parts"][name])
    except (tomllib.TOMLDecodeError, KeyError, TypeError, ValueError) as error:
        fault = f"нет элемента {error}" if isinstance(error, KeyError) else str(error)
        raise SetupError(f"Ошибка в описании рамок forms.toml: {fault}.") from error
    if notices and not any(cell.field.startswith("change_") for cell in forms["changes"].cells):
        message = "Изменения не напечатаны: в вашем файле forms.toml нет граф для них. Перенесите их из стандартного."
        problems.warn(Code.UNUSED, notices[0].at("number"), message)
    return forms


@lru_cache(maxsize=2)
def _parsed(source: str) -> dict[str, Any]:
    return tomllib.loads(source)


def shrink_to_fit(
    text: str, points: float, width: float, height: float, typeface: Typeface, style: Style = REGULAR
) -> tuple[list[str], float]:
    """The lines and the size at which a text fits a cell. A word is cut only when it is small already."""
    paragraphs, small = text.splitlines(), 0.6 * points
    while True:
        lines = [line for each in paragraphs for line in typeface.wrap(each, points, width, style)]
        are_whole = points < small or all(typeface.width(word, points, style) <= width for word in text.split())
        if are_whole and len(lines) * points * MM_PER_POINT * LINE_HEIGHT <= height:
            return lines, points
        points *= 0.95


def _texts(book: Book, title: str) -> dict[str, Any]:
    """What the cells of a title block may print, by the names of their fields."""
    given = book.document
    texts = {item.name: getattr(given, item.name) for item in fields(given)}
    texts["names"] = f"{given.product}\n{title}"
    for role in ("developer", "checker", "inspector", "approver"):
        texts[f"{role}_date"] = short_date(given.date) if texts[role] or role == "developer" else ""
    return texts


@dataclass(frozen=True)
class _FormFiller:
    texts: Mapping[str, str]
    records: Sequence[Mapping[str, str]]
    marks: Sequence[ChangeMark]
    typeface: Typeface

    def add(self, form: FrameForm, part: Mapping[str, Any]) -> None:
        form.thick += [_box(box) for box in part.get("thick", [])]
        form.thin += [_box(box) for box in part.get("thin", [])]
        form.cells += [self._cell(cell, self.texts) for cell in part.get("cells", [])]
        if rows := part.get("rows"):
            left, top, right, bottom = _box(rows["box"])
            count = int((bottom - top) // rows["height"])
            levels = [top + number * rows["height"] for number in range(1, count + 1)]
            form.thin += [(left, level, right, level) for level in levels]
            form.cells += self._records(part.get("record", []), rows["height"], count)
        for sheets, texts in self.marks if "mark" in part else ():
            form.marks.setdefault(sheets, []).extend(self._cell(cell, texts) for cell in part["mark"])

    def _records(self, columns: Sequence[CellSpec], height: float, count: int) -> list[FrameCell]:
        """A long record runs on in the next rows. When the rows are too few for that, it is set smaller instead."""
        if not columns:
            return []
        if len(self.records) > count:
            raise ValueError(f"строк для изменений {count}, а на листе «Изменения» их {len(self.records)}")
        records = [self._in_rows(record, columns, height) for record in self.records]
        if sum(map(len, records)) > count:
            records = [[record] for record in self.records]
        rows = [row for record in records for row in record]
        cells = []
        for number, row in enumerate(rows):
            for column in columns:
                left, top, right, bottom = _box(column["box"])
                moved = {**column, "box": (left, top + number * height, right, bottom + number * height)}
                if column["field"] == "change_total" and row is records[-1][0] and not row["change_total"]:
                    moved["field"] = "sheets"
                cells.append(self._cell(moved, row))
        return [cell for cell in cells if cell.text or cell.field in COUNTERS]

    def _in_rows(
        self, record: Mapping[str, str], columns: Sequence[CellSpec], height: float
    ) -> list[Mapping[str, str]]:
        pieces = {}
        for column in columns:
            (left, _, right, _), points = _box(column["box"]), column.get("size", _USUAL_POINTS)
            lines, points = shrink_to_fit(
                record[column["field"]], points, right - left - 2 * _PADDING, math.inf, self.typeface
            )
            most = max(1, int((height - _PADDING) / (points * MM_PER_POINT * LINE_HEIGHT)))
            pieces[column["field"]] = ["\n".join(lines[at : at + most]) for at in range(0, len(lines), most)]
        count = max(1, *map(len, pieces.values()))
        return [{name: "".join(texts[row : row + 1]) for name, texts in pieces.items()} for row in range(count)]

    def _cell(self, cell: CellSpec, texts: Mapping[str, str]) -> FrameCell:
        left, top, right, bottom = box = _box(cell["box"])
        name, upwards, align = cell.get("field", ""), cell.get("upwards", False), cell.get("align", "middle")
        if name in COUNTERS:
            return FrameCell(box, "", [], _COUNTER_POINTS, "middle", False, name)
        text = (texts[name] if name else cell["text"]) or ""
        along, across = (bottom - top, right - left) if upwards else (right - left, bottom - top)
        if text and min(along, across) < 2:
            raise ValueError(f"графа {cell['box']} слишком мала для текста")
        if align not in ("start", "middle", "end"):
            raise KeyError(align)
        size = cell.get("size", _USUAL_POINTS)
        room = along - 2 * _PADDING, across - _PADDING
        lines, points = shrink_to_fit(text, size, *room, self.typeface) if text else ([], size)
        return FrameCell(box, text, lines, points, align, upwards, name)


def _box(edges: Sequence[float]) -> tuple[float, float, float, float]:
    left, top, right, bottom = map(float, edges)
    if right < left or bottom < top:
        raise ValueError(f"в {list(edges)} правая или нижняя граница стоит раньше левой или верхней")
    return left, top, right, bottom
