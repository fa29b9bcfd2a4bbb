"""The report's own tables, at the widths that the PDF has."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache

from ...formula import numbers
from .. import tables
from ..document import Cell, Number, Run, Table, plain
from .flow import Flow, TableRow, paragraph
from .formatting import THIN, Formatting
from .ooxml import run, w
from .prose import HtmlPlace, ProseWriter
from .references import TABLE
from .sheet_estimate import line_height
from .standard_styles import CELL_MARGINS, RULED_TABLE, StyleId
from .table_xml import cell_properties, row_properties, table_properties

LEAST_ROW = 8.0
_SPACES = re.compile("[ \t\r\n]+")
_RAISED = Formatting(position="superscript").of_run()
_MOST_REMEMBERED = 1000


def write_table(table: Table, flow: Flow, prose: ProseWriter) -> None:
    """Writes a table with its caption.

    Word repeats the header on each sheet, but cannot put «Продолжение таблицы» over it. ГОСТ 2.105 allows that.
    """
    for number, part in enumerate(tables.fit(table, prose.document.sheet)):
        caption = (Run(table.continued),) if number else table.caption
        content = prose.caption(caption, TABLE, table.label, HtmlPlace(style=StyleId.TABLE_CAPTION))
        flow.paragraph(StyleId.TABLE_CAPTION, content, plain(caption))
        widths = [column.width for column in part.columns]
        columns = [_ColumnWriter(each, widths, at, flow, prose) for at, each in enumerate(part.columns)]
        flow.table(table_properties(RULED_TABLE, has_header=True), widths, _rows(columns, part))


def row_height(text_height: float) -> float:
    return max(LEAST_ROW, text_height + 2 * CELL_MARGINS[1]) + THIN


class _ColumnWriter:
    """Writes the cells of one column, each as its XML and the height of its text. Equal cells are made once."""

    def __init__(self, fitted: tables.Fitted, widths: list[float], at: int, flow: Flow, prose: ProseWriter) -> None:
        self._fitted, self._widths, self._at, self._estimate, self._prose = fitted, widths, at, flow.estimate, prose
        self._formatting = prose.styles.formatting(StyleId.CELL)
        self._opening, self.cell = cache(self._opening_of), lru_cache(_MOST_REMEMBERED)(self._cell)

    def header(self) -> tuple[str, float]:
        text, formatting = self._fitted.header, self._prose.styles.formatting(StyleId.HEADER_CELL)
        content = paragraph(StyleId.HEADER_CELL, self._prose.runs(text, HtmlPlace(style=StyleId.HEADER_CELL)))
        return w.tc(cell_properties(self._widths, self._at, formatting=formatting), content), self._height(
            plain(text), formatting
        )

    def _cell(self, cell: Cell, keeps_next: bool) -> tuple[str, float]:
        style, words, right = StyleId.CELL, "", None
        if not cell:
            style, content = StyleId.EMPTY_CELL, run("—")
        elif isinstance(cell, Number):
            style, content = StyleId.NUMBER_CELL, _number(cell)
            right = round(self._fitted.right_of(cell) - CELL_MARGINS[0], 1)
        elif isinstance(cell, str):
            content = run(words := _SPACES.sub(" ", cell).strip())
        else:
            words, content = plain(cell), self._prose.runs(cell, HtmlPlace(style=style))
        return f"{self._opening(style, keeps_next, right)}{content}</w:p></w:tc>", self._height(words, self._formatting)

    def _opening_of(self, style: str, keeps_next: bool, right: float | None) -> str:
        empty = paragraph(style, "", Formatting(keeps_next=keeps_next or None, right=right))
        return (
            "<w:tc>"
            + cell_properties(self._widths, self._at, formatting=self._formatting)
            + empty.removesuffix("</w:p>")
        )

    def _height(self, words: str, formatting: Formatting) -> float:
        return self._estimate.lines(words, formatting, self._fitted.width - 2 * CELL_MARGINS[0]) * line_height(
            formatting
        )


def _rows(columns: list[_ColumnWriter], part: tables.TablePart) -> Iterator[TableRow]:
    """A short table is not divided, and a long one leaves no row alone on a sheet."""

    def row(cells: list[tuple[str, float]], properties: str) -> tuple[str, float]:
        return w.tr(properties, *(xml for xml, _ in cells)), row_height(max(height for _, height in cells))

    yield TableRow(*row([each.header() for each in columns], row_properties(LEAST_ROW, is_header=True)), True, True)
    ordinary, last = row_properties(LEAST_ROW), len(part.rows)
    for number, cells in enumerate(part.rows, 1):
        keeps_next = number < last and (part.is_short or number in (1, last - 1))
        written = [column.cell(cell, keeps_next) for column, cell in zip(columns, cells, strict=True)]
        yield TableRow(*row(written, ordinary), keeps_next)


def _number(cell: Number) -> str:
    digits, power = numbers.russian(cell.literal)
    return run(digits if not power else "10" if digits == "1" else f"{digits}·10") + run(power, _RAISED)
