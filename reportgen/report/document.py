"""A report as the templates wrote it, with nothing of page layout. The PDF and Word printers each set it.

Prose keeps the HTML tags that it was written with, so that a user's style sheet finds them in the PDF.
A printer that has no style sheet asks the properties instead.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, TypeAlias

from ..formula import Step
from ..formula.expression import Expression
from ..workbook import schema
from .diagram import Drawing
from .frames import FrameForm
from .outline import Label
from .printed_formulas import PrintedFormulas
from .sheet import Sheet


@dataclass(frozen=True, eq=False)
class Tag:
    """One element of a template's HTML. Tags compare by identity: two like neighbours are still two."""

    name: str
    attributes: tuple[tuple[str, str], ...] = ()

    def get(self, attribute: str) -> str:
        return dict(self.attributes).get(attribute, "")

    def has_class(self, name: str) -> bool:
        return name in self.get("class").split()


@dataclass(frozen=True)
class Picture:
    """A pasted or a template's picture. It may stand in a line of text."""

    content: bytes
    media_type: str
    tag: Tag
    """<img>, or <svg> for one drawn in the template itself."""


@dataclass(frozen=True)
class Run:
    """Text in one manner. Spaces are already collapsed; a line feed is a forced break."""

    text: str
    tags: tuple[Tag, ...] = ()
    """The elements that it stands in, outermost first."""
    picture: Picture | None = None
    """In place of text."""

    @property
    def is_italic(self) -> bool:
        return self._within("i", "em", "var", "cite")

    @property
    def is_bold(self) -> bool:
        return self._within("b", "strong")

    @property
    def is_underlined(self) -> bool:
        return self._within("u", "ins")

    @property
    def is_subscript(self) -> bool:
        return self._within("sub")

    @property
    def is_superscript(self) -> bool:
        return self._within("sup")

    @property
    def reference(self) -> str:
        """The anchor of the heading, formula, table, figure or paragraph that it refers to."""
        return next((tag.get("href")[1:] for tag in self.tags if tag.get("href").startswith("#")), "")

    def _within(self, *names: str) -> bool:
        return any(tag.name in names for tag in self.tags)


Text: TypeAlias = tuple[Run, ...]


def plain(text: Text) -> str:
    return "".join(run.text for run in text)


@dataclass(frozen=True)
class Heading:
    text: Text
    """With its number, if it has one."""
    level: int
    """0 is the appendix's title, 1 a section, 2 a subsection."""
    tag: Tag
    label: Label | None = None
    """None for one that is not in the contents. An unnumbered label's heading is centred."""


@dataclass(frozen=True)
class Paragraph:
    text: Text
    tag: Tag | None = None
    """None for bare text, as in a cell of a `HtmlTable`."""

    @property
    def anchor(self) -> str:
        return self.tag.get("id") if self.tag else ""

    @property
    def is_lead(self) -> bool:
        """It stays on one sheet with what follows."""
        return bool(self.tag and self.tag.has_class("lead"))


@dataclass(frozen=True)
class Definition:
    term: Text
    meaning: Text
    """With its unit and its closing mark. A dash goes between the two."""


@dataclass(frozen=True)
class Equation:
    """``a = b = c`` on a line of its own: a formula with its number and legend, or a substitution."""

    sides: Sequence[Expression]
    ending: str = ""
    """The unit and the closing mark."""
    last_sign: str = "="
    label: Label | None = None
    legend: Sequence[Definition] = ()
    where: str = ""
    """The word that opens the legend."""
    is_lead: bool = False
    """It stays on one sheet with the substitution that follows, unless a legend comes between them."""


class Number(NamedTuple):
    """A cell that is aligned by its decimal place."""

    literal: str


Cell: TypeAlias = Number | str | Text | None
"""None is printed as a dash. Ask for `Number` first: it is a tuple too."""


@dataclass(frozen=True)
class TableColumn:
    header: Text
    cells: Sequence[Cell]
    total: Cell = None


@dataclass(frozen=True)
class Table:
    """`tables.fit` gives its widths and rows, in several parts if it is too wide for the sheet."""

    label: Label
    caption: Text
    continued: str
    """What stands above each later sheet or part of it."""
    columns: Sequence[TableColumn]
    keys: int = 1
    """How many of the first columns name a row."""
    notes: Sequence[Text] = ()
    """The lines of its notes, which stand inside it, in a last row across all the columns."""


@dataclass(frozen=True)
class Chart:
    svg: str
    png: Callable[[], bytes]
    """Drawn only for a printer that asks."""
    width: float
    height: float
    """Millimetres."""


@dataclass(frozen=True)
class Figure:
    content: Drawing | Chart | Picture
    caption: Text
    tag: Tag
    label: Label | None = None
    """None for a figure that a user's template wrote by hand."""

    @property
    def anchor(self) -> str:
        """Empty on the later sheets of one figure."""
        return self.tag.get("id")


@dataclass(frozen=True)
class BlockGroup:
    """Blocks inside an element such as <div>. A printer may set them as if it were not there."""

    blocks: Sequence[Block]
    tag: Tag


class Items(BlockGroup):
    """A list. Each block is an item: a paragraph, or a group when the item holds more."""

    @property
    def is_numbered(self) -> bool:
        return self.tag.name == "ol"


class Glossary(BlockGroup):
    """The symbols and abbreviations: paragraphs «term — meaning», whose terms stand in a column."""


class HtmlTable(BlockGroup):
    """A table that a user's template wrote in HTML."""

    @property
    def rows(self) -> list[list[BlockGroup]]:
        """A cell's tag is <th> or <td>, and may have "colspan" and "rowspan"."""
        return [[cell for cell in row.blocks if isinstance(cell, BlockGroup)] for row in _rows(self)]

    @property
    def caption(self) -> Sequence[Block]:
        return next(
            (each.blocks for each in self.blocks if isinstance(each, BlockGroup) and each.tag.name == "caption"), ()
        )


def _rows(group: BlockGroup) -> Iterator[BlockGroup]:
    for each in group.blocks:
        if isinstance(each, BlockGroup) and each.tag.name != "caption":
            yield from [each] if each.tag.name == "tr" else _rows(each)


class Signatory(NamedTuple):
    post: str
    """With the organisation, if any, on a line of its own."""
    name: str


@dataclass(frozen=True)
class TitlePage:
    """`title_page.title_layout` says where each text stands."""

    organisation: str
    approval: str
    approver: str
    approval_date: str
    """The blank that is filled in by hand."""
    product: str
    title: str
    designation: str
    year: str
    approver_post: str = ""
    agreement: str = ""
    """The word over each of those who have `agreed`, as `approval` is the word over the approver."""
    agreed: Sequence[Signatory] = ()


@dataclass(frozen=True)
class Contents:
    """It has its sheets to itself."""

    title: str
    entries: Sequence[Label]


@dataclass(frozen=True)
class ChangeSheet:
    """The last sheet. Its table is part of the frame "changes"."""

    label: Label


@dataclass(frozen=True)
class StyleElement:
    """A <style> or <link> that a user's template holds. Only the PDF heeds it."""

    source: str
    tag: Tag


Block: TypeAlias = (
    Heading | Paragraph | Equation | Table | Figure | BlockGroup | Drawing | Chart
    | TitlePage | Contents | ChangeSheet | StyleElement
)  # fmt: skip


@dataclass(frozen=True)
class Details:
    """What the file's properties and the sheets' numbers need."""

    title: str
    product: str
    organisation: str
    first_sheet: int
    workbook_sha256: str


@dataclass(frozen=True)
class ReportDocument:
    blocks: Sequence[Block]
    """Everything in reading order, from the title page or the appendix's title to the change sheet."""
    details: Details
    given: schema.Document
    """The workbook's «Документ», which templates know as `document`."""
    sheet: Sheet
    forms: dict[str, FrameForm]
    """The filled frames: "title", "tall" (the second sheet), "short" and "changes". An appendix has only "short"."""
    workings: PrintedFormulas
    templates: Path | None
    """The user's own folder."""
    styles: str
    """The user's custom.css."""
    lacking: Sequence[str] = ()
    """The characters in it that none of the report's fonts has."""

    @property
    def worked(self) -> list[tuple[str, Step]]:
        """Every worked line, with its formula's number."""
        return self.workings.lines


def walk(blocks: Sequence[Block]) -> Iterator[Block]:
    """These blocks and all within them, in reading order."""
    for block in blocks:
        yield block
        if isinstance(block, BlockGroup):
            yield from walk(block.blocks)
