"""The middle sheets of long tables, painted without WeasyPrint's layout, which costs 1 ms and 20 KiB a cell.

WeasyPrint lays out the first and the last sheet of an abridged table, and one between them with only the header
and the frame: the stencil. Every middle sheet is a copy of the stencil with its own rows and number. The result
is what WeasyPrint would have made of the whole table.
"""

import copy
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from types import SimpleNamespace
from typing import Any

from weasyprint.draw import draw_page
from weasyprint.formatting_structure import boxes

from .glyphs import Pen
from .hooks import ResumePoint, path_to, resume_point
from .replay import Recording, margins_of
from .row_painter import ACROSS, RowPainter, require
from .rows import AbridgedTable


@dataclass(frozen=True)
class _SheetNumber:
    """A text in the margins that holds the sheet's number."""

    before: str
    after: str
    pen: Pen
    anchor: float
    across: float
    baseline: float

    def draw(self, stream: Any, number: int) -> None:
        text = f"{self.before}{number}{self.after}"
        self.pen.write(stream, text, self.anchor - self.across * self.pen.width(text), self.baseline)


@dataclass
class _Stencil:
    """The one laid-out sheet of a long table from which its middle sheets are copied."""

    table: AbridgedTable
    painter: RowPainter
    shown: Any
    """The table's box on the stencil."""
    sheets: list[range]
    """The rows of each middle sheet."""
    last_number: int = 0
    numbers: list[_SheetNumber] = field(default_factory=list)


class _PaintedSheet:
    """A middle sheet of a long table. It acts as one of WeasyPrint's pages."""

    def __init__(self, page: Any, links: list[Any], draw: Callable[[Any], None]) -> None:
        vars(self).update(vars(page), links=links, bookmarks=[])
        self._draw = draw

    def paint(self, stream: Any, scale: float) -> None:
        with stream.stacked():
            stream.transform(a=scale, d=scale)
            self._draw(stream)


@dataclass
class LongTables:
    """Hooks around WeasyPrint's `make_page` and `make_margin_boxes` that put in the painted sheets."""

    tables: dict[str, AbridgedTable]
    """By the value of their attribute data-abridged."""
    substitutes: dict[int, str]
    """What to print for the letters that no font has."""
    on_page: Callable[[int], None]
    on_rows: Callable[[int], None]
    """Is called with a number of rows as they are measured, and again as they are painted."""
    failed: AbridgedTable | None = None
    _stencils: dict[int, _Stencil] = field(default_factory=dict)
    """By the index of the page."""

    def sheets(self, pages: Sequence[Any]) -> list[Any]:
        """The laid-out pages, with each stencil replaced by its sheets."""
        return [
            sheet
            for index, page in enumerate(pages)
            for sheet in (self._painted(page, self._stencils[index]) if index in self._stencils else [page])
        ]

    def make_page(
        self, make: Callable[..., Any], context: Any, root: Any, kind: Any, resume: ResumePoint, number: int, state: Any
    ) -> Any:
        self.on_page(number)
        self._stencils.pop(number - 1, None)
        steps = path_to(root, resume)
        depth = next((at for at, (box, _) in enumerate(steps) if isinstance(box, boxes.TableRowGroupBox)), 0)
        table: Any = steps[depth - 1][0] if depth else None
        path = [index for _, index in steps[: depth + 1]]
        abridged = self.tables.get(table.element.get("data-abridged")) if table else None
        if not abridged or path[-1] >= abridged.ends + abridged.samples:
            return make(context, root, kind, resume, number, state)

        self.failed = abridged  # until it has passed every requirement
        require(path[-1] < abridged.ends and not steps[depth + 1 :])
        stencil_row = abridged.ends + abridged.samples - 1
        page, _, following = make(context, root, kind, resume_point([*path[:-1], stencil_row]), number, state)
        shown = next(
            box for box in page.descendants() if isinstance(box, boxes.TableBox) and box.element is table.element
        )
        require(len(shown.children) == 2 and len(shown.children[1].children) == 1)
        painter = RowPainter(abridged, table, shown, context, self.substitutes)
        room = context.page_bottom - shown.children[1].position_y
        sheets = list(self._broken(painter, range(path[-1], len(abridged.part.rows)), room))
        require(sheets and len(abridged.part.rows) - sheets[-1].stop <= abridged.ends)
        self.failed = None

        state[1]["page"][-1] += len(sheets) - 1
        self._stencils[number - 1] = _Stencil(abridged, painter, shown, sheets, state[1]["page"][-1])
        return page, resume_point([*path[:-1], abridged.place_of(sheets[-1].stop)]), following | {"break": "any"}

    def _broken(self, painter: RowPainter, rows: range, room: float) -> Iterator[range]:
        """The rows of each full sheet. WeasyPrint lays out the remaining rows, so that the last is not left alone."""
        start, filled = rows.start, 0.0
        for row in rows[:-1]:
            height = painter.height(row)
            require(height <= room)
            if filled + height > room + 1e-6:
                yield range(start, row)
                self.on_rows(row - start)
                start, filled = row, 0
            filled += height

    def make_margins(self, make: Callable[..., Any], context: Any, page: Any, state: Any) -> list[Any]:
        state = copy.deepcopy(state)
        state[1]["pages"][-1] += sum(len(stencil.sheets) - 1 for stencil in self._stencils.values())
        margins = list(make(context, page, state))
        if stencil := self._stencils.get(context.current_page - 1):
            state[1]["page"][-1] ^= 1  # the texts that then differ are those which hold the number
            self.failed, others = stencil.table, _texts(make(context, page, state))
            for (line, box), (_, other) in zip(_texts(margins), others, strict=True):
                if box.text != other.text:
                    stencil.numbers.append(_sheet_number(line, box, other.text, stencil.last_number, context))
                    box.text = ""
            self.failed = None
        return margins

    def _painted(self, page: Any, stencil: _Stencil) -> Iterator[_PaintedSheet]:
        page_box, (header, body) = page._page_box, stencil.shown.children
        paper = Recording(partial(draw_page, page_box.copy_with_children([])))
        root = page_box.children[0].copy_with_children([stencil.shown.copy_with_children([header])])
        heading = Recording(partial(draw_page, _bare(page_box, [root])))
        margins = Recording(partial(draw_page, _bare(page_box, margins_of(page_box))))
        samples = {box.element for box in body.descendants()}
        links = [link for link in page.links if link[-1].element not in samples]

        def draw(rows: range, number: int, stream: Any) -> None:
            paper.draw(stream)
            with stream.stacked():
                stencil.painter.fill(stream, rows, body.position_y)
            heading.draw(stream)
            with stream.stacked():
                stencil.painter.draw(stream, rows, body.position_y)
            margins.draw(stream)
            for each in stencil.numbers:
                each.draw(stream, number)
            self.on_rows(len(rows))

        for number, rows in enumerate(stencil.sheets, stencil.last_number - len(stencil.sheets) + 1):
            own = [("internal", *link, SimpleNamespace()) for link in stencil.painter.links(rows, body.position_y)]
            yield _PaintedSheet(page, links + own, partial(draw, rows, number))


def _texts(parents: Any) -> list[tuple[Any, Any]]:
    """Each text within these boxes, with its line."""
    lines = (box for parent in parents for box in parent.descendants(placeholders=True))
    return [
        (line, box)
        for line in lines
        if isinstance(line, boxes.LineBox)
        for box in line.descendants()
        if isinstance(box, boxes.TextBox)
    ]


def _sheet_number(line: Any, box: Any, other_text: str, number: int, context: Any) -> _SheetNumber:
    end = 1 + next(at for at, (own, other) in enumerate(zip(box.text, other_text, strict=False)) if own != other)
    before, after, align = box.text[:end], box.text[end:], line.style["text_align_all"]
    require(before.endswith(str(number)) and after == other_text[end:] and len(_texts([line])) == 1 and align in ACROSS)
    anchor, baseline = box.position_x + ACROSS[align] * box.width, box.position_y + box.baseline
    return _SheetNumber(
        before.removesuffix(str(number)), after, Pen(box.style, context), anchor, ACROSS[align], baseline
    )


def _bare(page_box: Any, children: list[Any]) -> Any:
    """The page with these boxes alone, and no colour of its own."""
    bare = page_box.copy_with_children(children)
    bare.background = bare.canvas_background = None
    return bare
