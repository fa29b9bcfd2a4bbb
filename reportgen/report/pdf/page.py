"""A `ReportDocument` as one self-contained HTML page."""

import base64
import re
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count, takewhile
from pathlib import Path
from typing import Any, TypeGuard

import jinja2
from markupsafe import Markup

from .. import tables
from ..diagram import Drawing
from ..document import (
    Block,
    BlockGroup,
    ChangeSheet,
    Chart,
    Contents,
    Equation,
    Figure,
    Heading,
    Paragraph,
    Picture,
    ReportDocument,
    StyleElement,
    Table,
    TitlePage,
)  # fmt: skip
from ..frames import Caption
from ..maths import line_html
from ..notation import Notation
from ..own_files import address_of, own_file
from ..sheet import NUMBER_WIDTH, TEXT_WIDTH
from ..templating import environment_for, faults_named
from ..title_page import title_layout
from ..typography import bind_words, keep_whole
from .prose import element, html_of, picture_html
from .rows import AbridgedTable, RowWriter

_ROWS_OF_A_SHEET = 34
"""An upper bound on the rows of a sheet, at 8 mm each. A user's style may make rows half as tall."""
_UNLIKE_SHEETS = re.compile(r"@page[^{]*:(left|right|blank|nth(?!\(2\)))|position:\s*fixed")
"""Finds CSS that would make the sheets of one table differ, so that they cannot be copied from one."""


@dataclass
class Page:
    """The HTML of a report, with what the PDF printer needs to know about it."""

    document: ReportDocument
    moves: list[tuple[str, int]] = field(default_factory=list)
    """The moves that rendering made: a figure's anchor, and the number of elements that it was moved past."""
    sheets: int = 0
    """How many sheets rendering made."""
    _parts: dict[int, list[tables.TablePart]] = field(default_factory=dict)

    @property
    def html(self) -> str:
        """The whole page. After `render`, WeasyPrint by itself makes the same sheets of it."""
        return self._html(_HtmlWriter(self, moves=self.moves))

    def abridged(self, but: Container[int]) -> tuple[str, list[AbridgedTable]]:
        """Returns the HTML with only the ends of its long tables, and those tables.

        The tables whose numbers are in `but` stay whole.
        """
        ends = _ROWS_OF_A_SHEET * (2 if self.document.templates else 1)
        writer = _HtmlWriter(self, ends, but)
        html = self._html(writer)
        return (
            (self._html(_HtmlWriter(self)), [])
            if writer.abridged and _UNLIKE_SHEETS.search(html)
            else (html, writer.abridged)
        )

    def html_of_marks(self, marks: Sequence[Sequence[Caption]]) -> str:
        with faults_named(self.document.templates):
            return self.template("marks.html").render(self.context, marks=marks)

    def file_at(self, address: str) -> Path | None:
        """The file at a URL, if it is one of the report's fonts or lies in the user's folder of templates."""
        typeface = self.document.sheet.typeface
        fonts = {path.as_uri(): path for path in (*typeface.files.values(), *typeface.fallbacks.values())}
        return fonts.get(address) or own_file(address, self.document.templates)

    def parts_of(self, table: Table) -> list[tables.TablePart]:
        if id(table) not in self._parts:
            self._parts[id(table)] = tables.fit(table, self.document.sheet)
        return self._parts[id(table)]

    def template(self, name: str) -> jinja2.Template:
        return self._environment.get_template(name)

    @cached_property
    def context(self) -> dict[str, Any]:
        document, templates = self.document, self.document.templates
        return {
            "sheet": document.sheet, "details": document.details, "document": document.given, "forms": document.forms,
            "base": templates and address_of(templates), "html_of": html_of, "title_layout": title_layout,
        }  # fmt: skip

    @cached_property
    def _environment(self) -> jinja2.Environment:
        return environment_for(self.document.templates)

    def _html(self, writer: "_HtmlWriter") -> str:
        with faults_named(self.document.templates):
            body = Markup(keep_whole(bind_words(writer.blocks(self.document.blocks))))
            return self.template("page.html").render(self.context, body=body, tables=writer.rows)


def page_of(document: ReportDocument) -> Page:
    return Page(document)


@dataclass
class _HtmlWriter:
    """Writes the blocks of a document as HTML."""

    page: Page
    ends: int = 0
    """How many rows to keep at each end of a long table; none is abridged if 0."""
    whole: Container[int] = ()
    moves: Sequence[tuple[str, int]] = ()
    abridged: list[AbridgedTable] = field(default_factory=list)
    rows: RowWriter = field(default_factory=lambda: RowWriter(set()))
    _numbers: Iterator[int] = field(default_factory=count)

    @cached_property
    def macros(self) -> Any:
        return self.page.template("blocks.html").make_module(self.page.context)

    @cached_property
    def figures(self) -> Any:
        return self.page.template("figures.html").make_module(self.page.context)

    def blocks(self, blocks: Sequence[Block]) -> str:
        ordered = list(blocks)
        for anchor, passed in self.moves:
            self._move_figures(ordered, anchor, passed)
        return "\n".join(map(self.block, ordered))

    def _move_figures(self, blocks: list[Block], anchor: str, passed: int) -> None:
        """Moves the figure with this anchor, and those right after it, past so many elements of the HTML."""
        start = next((at for at, each in enumerate(blocks) if _is_figure(each) and each.tag.get("id") == anchor), None)
        if start is None:
            return
        figures = list(takewhile(_is_figure, blocks[start:]))
        stop = end = start + len(figures)
        while passed > 0 and stop < len(blocks):
            block, stop = blocks[stop], stop + 1
            passed -= 2 * len(self.page.parts_of(block)) if isinstance(block, Table) else 1  # a part has a caption
        blocks[start:stop] = [*blocks[end:stop], *figures]

    def block(self, block: Block) -> str:
        match block:
            case Heading() | Paragraph():
                return element(block.tag, html_of(block.text))
            case BlockGroup():
                return element(block.tag, self.blocks(block.blocks))
            case Equation():
                return self._equation(block)
            case Table():
                return self._table(block)
            case Figure(content):
                shown = picture_html(content) if isinstance(content, Picture) else self.block(content)
                return element(block.tag, f"{shown}<figcaption>{html_of(block.caption)}</figcaption>")
            case Drawing():
                return str(self.figures.drawing(block))
            case Chart():  # inline, its style attributes would be taken for CSS
                svg = base64.b64encode(block.svg.encode()).decode()
                return f'<img src="data:image/svg+xml;base64,{svg}" alt="График">'
            case TitlePage():
                return str(self.macros.title_page(block))
            case Contents():
                return str(self.macros.contents(block))
            case ChangeSheet():
                return str(self.macros.change_sheet(block))
            case StyleElement():
                return element(block.tag, block.source)

    def _equation(self, equation: Equation) -> str:
        sheet = self.page.document.sheet
        room = 0.97 * sheet.ems(TEXT_WIDTH - 2 * NUMBER_WIDTH if equation.label else TEXT_WIDTH)
        lines = Notation(sheet.typeface, room).equation(equation.sides, equation.ending, equation.last_sign)
        return str(self.macros.equation(equation, list(map(line_html, lines))))

    def _table(self, table: Table) -> str:
        return "".join(self._part(table, part, not at) for at, part in enumerate(self.page.parts_of(table)))

    def _part(self, table: Table, part: tables.TablePart, is_first: bool) -> str:
        short = AbridgedTable(next(self._numbers), part, self.ends)
        if not self.ends or short.number in self.whole or not short.is_possible:
            return str(self.macros.table(table, part, self.rows.whole(part, table.continued), is_first))
        self.abridged.append(short)
        return str(self.macros.table(table, part, self.rows.abridged(short, table.continued), is_first, short.number))


def _is_figure(block: Block) -> TypeGuard[Figure | BlockGroup]:
    return isinstance(block, Figure | BlockGroup) and bool(block.tag.get("data-figure"))
