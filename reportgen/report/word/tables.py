"""The report's own tables, at the widths that the PDF has."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import chain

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
_NOTE_INDENT = 13.6
"""With the cell's margin, the indent of a paragraph of the text."""


def write_table(table: Table, flow: Flow, prose: ProseWriter) -> None:
    """Writes a table with its caption.

    Word repeats the header on each sheet, but cannot put «Продолжение таблицы» over it. ГОСТ 2.105 allows that.
    """
    for number, part in enumerate(tables.fit(table, prose.document.sheet)):
        caption = (Run(table.continued),) if number else table.caption
        content = prose.caption(caption, TABLE, table.label, HtmlPlace(style=StyleId.TABLE_CAPTION))
        flow.paragraph(StyleId.TABLE_CAPTION, content, plain(caption))
        widths = [column.width for column in part.columns]
        columns = [_ColumnWriter(part, at, flow, prose) for at in range(len(widths))]
        flow.table(
            table_properties(RULED_TABLE, has_header=True),
            widths,
            chain(_rows(columns, part), _notes(part, flow, prose)),
        )


def row_height(text_height: float) -> float:
    return max(LEAST_ROW, text_height + 2 * CELL_MARGINS[1]) + THIN


class _ColumnWriter:
    """Writes the cells of one column, each as its XML and the height of its text. Equal cells are made once."""

    def __init__(self, part: tables.TablePart, at: int, flow: Flow, prose: ProseWriter) -> None:
        self._fitted, self._widths, self._at = part.columns[at], [each.width for each in part.columns], at
        self._estimate, self._prose = flow.estimate, prose
        self._style = cache(lambda style: _style_in(part, style, prose))
        self._formatting = prose.styles.formatting(self._style(StyleId.CELL))
        self._opening, self.cell = cache(self._opening_of), lru_cache(_MOST_REMEMBERED)(self._cell)

    def header(self) -> tuple[str, float]:
        text, style = self._fitted.header, self._style(StyleId.HEADER_CELL)
        formatting = self._prose.styles.formatting(style)
        content = paragraph(style, self._prose.runs(text, HtmlPlace(style=style)))
        properties = cell_properties(self._widths, self._at, formatting=formatting)
        return w.tc(properties, content), self._height(plain(text), formatting)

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
        empty = paragraph(self._style(style), "", Formatting(keeps_next=keeps_next or None, right=right))
        properties = cell_properties(self._widths, self._at, formatting=self._formatting)
        return "<w:tc>" + properties + empty.removesuffix("</w:p>")

    def _height(self, words: str, formatting: Formatting) -> float:
        lines = self._estimate.lines(words, formatting, self._fitted.width - 2 * CELL_MARGINS[0])
        return lines * line_height(formatting)


def _rows(columns: list[_ColumnWriter], part: tables.TablePart) -> Iterator[TableRow]:
    """A short table is not divided, and a long one leaves no row alone on a sheet."""

    def row(cells: list[tuple[str, float]], properties: str) -> tuple[str, float]:
        return w.tr(properties, *(xml for xml, _ in cells)), row_height(max(height for _, height in cells))

    yield TableRow(*row([each.header() for each in columns], row_properties(LEAST_ROW, is_header=True)), True, True)
    ordinary, last = row_properties(LEAST_ROW), len(part.rows)
    for number, cells in enumerate(part.rows, 1):
        is_bound = part.is_short or (number in (1, last - 1) and not part.has_tall_rows)
        keeps_next = is_bound if number < last else bool(part.notes)
        written = [column.cell(cell, keeps_next) for column, cell in zip(columns, cells, strict=True)]
        yield TableRow(*row(written, ordinary), keeps_next)


def _notes(part: tables.TablePart, flow: Flow, prose: ProseWriter) -> Iterator[TableRow]:
    """The last row, across all the columns, if the table has notes."""
    if not part.notes:
        return
    style, widths = _style_in(part, StyleId.CELL, prose), [column.width for column in part.columns]
    indent, formatting = Formatting(indent=_NOTE_INDENT), prose.styles.formatting(style)
    lines = (paragraph(style, prose.runs(each, HtmlPlace(style=style)), indent) for each in part.notes)
    cell = w.tc(cell_properties(widths, 0, len(widths), formatting=formatting), *lines)
    count = sum(flow.estimate.lines(plain(each), formatting, sum(widths) - _NOTE_INDENT) for each in part.notes)
    yield TableRow(w.tr(row_properties(LEAST_ROW), cell), row_height(count * line_height(formatting)), False)


def _style_in(part: tables.TablePart, style: str, prose: ProseWriter) -> str:
    size = Formatting(points=prose.document.sheet.dense_size if part.is_dense else None)
    return prose.styles.variant(style, size, "плотная таблица")


def _number(cell: Number) -> str:
    digits, power = numbers.russian(cell.literal)
    return run(digits if not power else "10" if digits == "1" else f"{digits}·10") + run(power, _RAISED)
