"""The rows of a long table, set as WeasyPrint would set them in the styles that it gave to the sample rows.

Lengths are in CSS pixels. A style that is not known to come out the same raises `UnpaintableError`.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, groupby, pairwise
from typing import Any, NamedTuple

from weasyprint.formatting_structure import boxes
from weasyprint.layout.percent import resolve_percentages
from weasyprint.text.line_break import get_log_attrs

from ..document import Cell, Number, Run, plain
from ..tables import Fitted
from .glyphs import Pen
from .rows import SAMPLE_PADDING, AbridgedTable, kind_of, padding_of, runs_of, style_key

_PIXELS_IN_A_TENTH = 9.6 / 25.4
_SPACES = re.compile("[ \t\r\n]+")
_FOLLOWED = re.compile(
    "(font|padding|border|background|break|text_align|hyphen).*|color|height|line_height|vertical_align|white_space"
    "|overflow_wrap|word_break|box_sizing|display|unicode_bidi|text_indent|string_set|text_decoration.*|link"
)
"""The properties that a row or a cell may be given."""
_AS_USUAL = {
    "letter_spacing": "normal", "word_spacing": 0, "text_transform": "none", "text_decoration_line": "none",
    "font_variant_ligatures": "none", "font_variant_caps": "normal", "font_feature_settings": "normal",
    "direction": "ltr", "visibility": "visible", "background_image": (("none", None),),
}  # fmt: skip
_OF_A_PEN = (
    "font_family", "font_size", "font_style", "font_weight", "font_stretch", "font_kerning", "font_variant_numeric",
    "color", "line_height", "white_space", "hyphens", "overflow_wrap", "word_break",
)  # fmt: skip
_OF_ONE_ROW = ("padding_right", "break_before", "break_after", "string_set")
ACROSS = {"start": 0.0, "left": 0.0, "center": 0.5, "end": 1.0, "right": 1.0}
"""How much of a line's spare room stands before its text."""
_DOWN = {"top": 0.0, "middle": 0.5, "bottom": 1.0}


class UnpaintableError(Exception):
    """The table has to be laid out in full."""


def require(condition: object) -> None:
    if not condition:
        raise UnpaintableError


class _PlacedText(NamedTuple):
    pen: Pen
    text: str
    x: float
    y: float
    """The distance of its baseline from the top of the cell's text."""
    reference: str


class _LaidOutCell(NamedTuple):
    pieces: list[_PlacedText]
    text_height: float
    height: float
    look: "_CellStyle"


@dataclass
class _CellStyle:
    """The geometry and the pens of one kind of cell, in one column of an odd or an even row."""

    box: Any
    column: Fitted
    left: float
    width: float
    pens: dict[tuple[str, ...], tuple[Pen, float]]
    """For each `style_key`, the pen and how far its text is raised."""
    fills: list[Any]
    substitutes: dict[int, str]
    known: dict[Cell, _LaidOutCell] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.above = self.box.border_top_width + self.box.padding_top
        self.around = self.above + self.box.padding_bottom + self.box.border_bottom_width
        self.least = 0 if self.box.height == "auto" else self.box.height
        self.down = _DOWN[self.box.style["vertical_align"]]

    def set(self, cell: Cell) -> _LaidOutCell:
        box, padding = self.box, self.box.padding_right
        if isinstance(cell, Number) and abs(padding - SAMPLE_PADDING * _PIXELS_IN_A_TENTH) < 1e-6:
            padding = padding_of(cell, self.column) * _PIXELS_IN_A_TENTH
        inset = box.border_left_width + box.padding_left
        room = self.width - inset - padding - box.border_right_width
        pen = self.pens[()][0]
        lines, pieces = self._lines(cell, room), []
        for number, line in enumerate(lines):
            pens = [self.pens[style_key(run)] for run in line]
            edges = list(accumulate(map(self._width, line), initial=0.0))
            x = self.left + inset + max(0, room - edges[-1]) * ACROSS[box.style["text_align_all"]]
            y = number * pen.line_height + pen.baseline
            pieces += [
                _PlacedText(own, run.text, x + edge, y - rise, run.reference)
                for (own, rise), run, edge in zip(pens, line, edges, strict=False)
                if run.text
            ]
        height = len(lines) * pen.line_height
        self.known[cell] = _LaidOutCell(pieces, height, max(height, self.least) + self.around, self)
        return self.known[cell]

    def _lines(self, cell: Cell, room: float) -> list[Sequence[Run]]:
        runs = runs_of(cell)
        if self.substitutes:
            runs = tuple(Run(run.text.translate(self.substitutes), run.tags) for run in runs)
        if len(runs) > 1:
            return self._wrapped(runs, room) if self.box.style["white_space"] == "normal" else [runs]
        text = _SPACES.sub(" ", runs[0].text).strip(" ")
        lines = self.pens[style_key(runs[0])][0].wrapped(text, room) if text else []
        return [[Run(line, runs[0].tags)] for line in lines]

    def _wrapped(self, runs: Sequence[Run], room: float) -> list[Sequence[Run]]:
        lines: list[list[Run]] = [[]]
        for word in self._words(runs):
            require(sum(map(self._width, _trimmed(word))) <= room)
            if sum(map(self._width, _trimmed(_joined(lines[-1], word)))) > room:
                lines.append([])
            lines[-1] = _joined(lines[-1], word)
        return list(map(_trimmed, lines))

    def _words(self, runs: Sequence[Run]) -> list[list[Run]]:
        """The runs, cut wherever a line may break."""
        marks, at = get_log_attrs(plain(tuple(runs)), self.box.style["lang"]), 0
        words: list[list[Run]] = [[]]
        for run in runs:
            may_wrap = self.pens[style_key(run)][0].style["white_space"] == "normal"
            breaks = [inside for inside in range(1, len(run.text)) if may_wrap and marks[at + inside].is_line_break]
            for start, stop in pairwise([0, *breaks, len(run.text)] if run.text else []):
                if words[-1] and marks[at + start].is_line_break:
                    words.append([])
                words[-1] = _joined(words[-1], [Run(run.text[start:stop], run.tags)])
            at += len(run.text)
        return words

    def _width(self, run: Run) -> float:
        return self.pens[style_key(run)][0].width(run.text)


def _joined(first: list[Run], second: list[Run]) -> list[Run]:
    if first and second and first[-1].tags == second[0].tags:
        return [*first[:-1], Run(first[-1].text + second[0].text, second[0].tags), *second[1:]]
    return first + second


def _trimmed(line: list[Run]) -> list[Run]:
    return [*line[:-1], *(Run(run.text.rstrip(" "), run.tags) for run in line[-1:])]


class RowPainter:
    """Measures and draws the rows of one long table.

    `table` is the abridged table's box before layout, and `shown` is its box on the stencil.
    """

    def __init__(
        self, abridged: AbridgedTable, table: Any, shown: Any, context: Any, substitutes: dict[int, str]
    ) -> None:
        self._abridged, self._context, self._substitutes = abridged, context, substitutes
        self._pens: dict[tuple[Any, ...], Pen] = {}
        self._edges = [*shown.column_positions, shown.column_positions[-1] + shown.column_widths[-1]]
        self._has_links = any(run.reference for run in abridged.rich_runs)
        header, body = table.children
        require(table.style["border_collapse"] == "collapse" and not table.style["background_color"].alpha)
        samples = range(abridged.ends, abridged.ends + abridged.samples)
        self._looks = {
            (at % 2, column, abridged.kind_of_sample(at - abridged.ends)): self._look(cell, column, body, at, shown)
            for at in samples
            for column, cell in enumerate(body.children[at].children)
        }
        self._require_rows_alike(body)
        upright, level = (
            [[border for _, border in row] for row in grid[len(header.children) + 1 : -1]]
            for grid in table.collapsed_border_grid
        )
        require(all(row == upright[0] for row in upright) and all(row == level[0] for row in level))
        self._upright, self._level = upright[0], level[0]
        require(all(style == "solid" or not width for style, width, _ in (*self._upright, *self._level)))

    def height(self, row: int) -> float:
        return max(cell.height for cell in self._cells(row))

    def fill(self, stream: Any, rows: range, top: float) -> None:
        if not any(look.fills for look in self._looks.values()):
            return
        for row, (above, below) in zip(rows, pairwise(self._levels(rows, top)), strict=True):
            for cell in self._cells(row):
                for colour in cell.look.fills:
                    stream.set_color(colour)
                    stream.rectangle(cell.look.left, above, cell.look.width, below - above)
                    stream.fill()

    def draw(self, stream: Any, rows: range, top: float) -> None:
        self._rule(stream, self._levels(rows, top))
        for piece, baseline in self._placed(rows, top):
            piece.pen.write(stream, piece.text, piece.x, baseline)

    def links(self, rows: range, top: float) -> Iterator[tuple[str, tuple[float, float, float, float]]]:
        """Each anchor that is referred to, with the rectangle of the words."""
        for (pen, text, x, _, reference), baseline in self._placed(rows, top) if self._has_links else ():
            if reference:
                above = baseline - pen.baseline
                yield reference, (x, above, x + pen.width(text), above + pen.line_height)

    def _placed(self, rows: range, top: float) -> Iterator[tuple[_PlacedText, float]]:
        for row, (above, below) in zip(rows, pairwise(self._levels(rows, top)), strict=True):
            for pieces, text_height, _, look in self._cells(row):
                start = above + look.above + (below - above - look.around - text_height) * look.down
                yield from ((piece, start + piece.y) for piece in pieces)

    def _rule(self, stream: Any, levels: list[float]) -> None:
        def stroke(border: Any, lines: list[tuple[float, float, float, float]]) -> None:
            _, width, colour = border
            if width and colour.alpha:
                stream.set_color(colour, stroke=True)
                stream.set_line_width(width)
                stream.stream += [b"%.3f %.3f m %.3f %.3f l S" % line for line in lines]

        for border, columns in groupby(range(len(self._level)), self._level.__getitem__):
            first, *rest = columns
            last = max(rest, default=first) + 1
            left, right = (
                self._edges[first] - self._upright[first][1] / 2,
                self._edges[last] + self._upright[last][1] / 2,
            )
            stroke(border, [(left, y, right, y) for y in levels[1:]])
        for border, x in zip(self._upright, self._edges, strict=True):
            stroke(border, [(x, levels[0], x, levels[-1])])

    def _levels(self, rows: range, top: float) -> list[float]:
        return list(accumulate(map(self.height, rows), initial=top))

    def _cells(self, row: int) -> Iterator[_LaidOutCell]:
        for column, cell in enumerate(self._abridged.part.rows[row]):
            look = self._looks[row % 2, column, kind_of(cell)]
            yield look.known.get(cell) or look.set(cell)

    def _look(self, cell: Any, column: int, body: Any, row: int, shown: Any) -> _CellStyle:
        layers = [body.style, body.children[row].style, cell.style]
        for style in layers:
            _require_usual(style)
        style = cell.style
        require(style["text_align_all"] in ACROSS and style["text_align_last"] in ("auto", style["text_align_all"]))
        require(style["vertical_align"] in _DOWN and style["white_space"] in ("normal", "nowrap"))
        require(not style["text_indent"].value and layers[1]["height"] == "auto")
        require(len(cell.children) == 1 and isinstance(cell.children[0], boxes.LineBox))
        cell = cell.copy()
        resolve_percentages(cell, shown)
        left, right = self._edges[column : column + 2]
        fills = [each["background_color"] for each in layers if each["background_color"].alpha]
        pens = dict(self._pens_within(cell.children[0], (), 0))
        return _CellStyle(cell, self._abridged.part.columns[column], left, right - left, pens, fills, self._substitutes)

    def _pens_within(
        self, parent: Any, within: tuple[str, ...], rise: float
    ) -> Iterator[tuple[tuple[str, ...], tuple[Pen, float]]]:
        for box in parent.children:
            style = box.style
            if isinstance(box, boxes.TextBox):
                key = tuple(repr(style[key]) for key in _OF_A_PEN)
                if key not in self._pens:
                    self._pens[key] = Pen(style, self._context)
                yield within, (self._pens[key], rise)
            else:
                _require_usual(style)
                own = 0 if style["vertical_align"] == "baseline" else style["vertical_align"]
                require(isinstance(box, boxes.InlineBox) and "::" not in box.element_tag and not isinstance(own, str))
                require(not own or not getattr(style["line_height"], "value", style["line_height"]))
                yield from self._pens_within(
                    box, (*within, f"{box.element_tag}.{box.element.get('class', '')}"), rise + own
                )

    def _require_rows_alike(self, body: Any) -> None:
        """Checks that no CSS rule selects rows in any other way than as odd and even."""
        seen: dict[tuple[Any, ...], dict[str, Any]] = {}
        for at, row in enumerate(body.children[1:-1], 1):
            for column, box in enumerate([row, *row.children]):
                given = {key: value for key, (value, _) in box.style.cascaded.items() if key not in _OF_ONE_ROW}
                kind = box.element.get("class", "").partition(" ")[0]
                require(seen.setdefault((at % 2, column, kind), given) == given)


def _require_usual(style: Any) -> None:
    require(all(map(_FOLLOWED.fullmatch, style.cascaded)))
    require(all(style[key] == value for key, value in _AS_USUAL.items()))
