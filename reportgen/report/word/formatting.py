"""The formatting of a paragraph or a run, whether it is held by a style or applied directly."""

from __future__ import annotations

from dataclasses import dataclass, replace

from .ooxml import twips, w

SIDES = ("top", "left", "bottom", "right")
THIN, THICK = 0.25, 0.6
"""The widths of lines, in millimetres."""
LONGEST_FONT_NAME = 31
"""Word takes no longer name of a font."""


@dataclass(frozen=True)
class Formatting:
    """A property that is None is inherited from the style beneath. Lengths are in millimetres."""

    font: str | None = None
    points: float | None = None
    bold: bool | None = None
    italic: bool | None = None
    underlined: bool | None = None
    struck: bool | None = None
    capitals: bool | None = None
    colour: str | None = None
    shading: str | None = None
    position: str | None = None
    """"subscript" or "superscript"."""

    align: str | None = None
    indent: float | None = None
    """The indent of the first line. A negative one is a hanging indent."""
    left: float | None = None
    right: float | None = None
    before: float | None = None
    after: float | None = None
    lines: float | None = None
    """Line spacing, as Word counts it: 1 is the font's own."""
    exact_line: float | None = None
    tabs: tuple[tuple[float, str, str], ...] | None = None
    """Each stop's place, alignment and leader."""
    borders: tuple[str, ...] | None = None
    """Those of `SIDES` that have a line."""
    keeps_next: bool | None = None
    keeps_lines: bool | None = None
    starts_sheet: bool | None = None
    hyphenates: bool | None = None
    numbering: tuple[int, int] | None = None
    """A list and a level in it. List 0 takes the number away."""
    outline: int | None = None

    width: float | None = None
    height: float | None = None
    """The width and the height apply only to a picture or a cell."""
    hidden: bool | None = None
    ends_sheet: bool | None = None

    def __or__(self, over: Formatting) -> Formatting:
        """
        >>> (Formatting(bold=True, points=12) | Formatting(points=14)) == Formatting(bold=True, points=14)
        True
        """
        return replace(self, **{name: value for name, value in vars(over).items() if value is not None})

    def only(self, *names: str) -> Formatting:
        return Formatting(**{name: getattr(self, name) for name in names})

    def without(self, *names: str) -> Formatting:
        return Formatting(**{name: value for name, value in vars(self).items() if name not in names})

    def of_run(self, with_shading: bool = True) -> str:
        size = self.points and min(max(2, int(2 * self.points + 0.01)), 3276)  # half points, within Word's limits
        properties = "".join([
            w.rFonts(ascii=self.font, hAnsi=self.font, eastAsia=self.font, cs=self.font) if self.font else "",
            _switch("b", self.bold),
            _switch("i", self.italic),
            _switch("caps", self.capitals),
            _switch("strike", self.struck),
            w.color(val=self.colour) if self.colour else "",
            w.sz(val=size) + w.szCs(val=size) if size else "",
            "" if self.underlined is None else w.u(val="single" if self.underlined else "none"),
            self.fill if with_shading else "",
            w.vertAlign(val=self.position) if self.position else "",
        ])  # fmt: skip
        return properties and w.rPr(properties)

    def of_paragraph(self) -> str:
        """The content of a <w:pPr>, after its style."""
        tabs = (w.tab(val=align, leader=leader, pos=twips(place)) for place, align, leader in self.tabs or ())
        return "".join([
            _switch("keepNext", self.keeps_next),
            _switch("keepLines", self.keeps_lines),
            _switch("pageBreakBefore", self.starts_sheet),
            w.numPr(w.ilvl(val=self.numbering[1]), w.numId(val=self.numbering[0])) if self.numbering else "",
            w.pBdr(*(border(side, THIN, space=1) for side in SIDES if side in self.borders)) if self.borders else "",
            self.fill,
            w.tabs(*tabs) if self.tabs else "",
            _switch("suppressAutoHyphens", None if self.hyphenates is None else not self.hyphenates),
            self._spacing(),
            self._indents(),
            w.jc(val=self.align) if self.align else "",
            "" if self.outline is None else w.outlineLvl(val=self.outline),
        ])  # fmt: skip

    @property
    def fill(self) -> str:
        return w.shd(val="clear", color="auto", fill=self.shading) if self.shading else ""

    def _spacing(self) -> str:
        spacing: dict[str, object] = _in_twips(before=self.before, after=self.after)
        if self.exact_line:
            spacing |= {"line": twips(self.exact_line), "lineRule": "exact"}
        elif self.lines:
            spacing |= {"line": round(240 * self.lines), "lineRule": "auto"}
        return w.spacing(**spacing) if spacing else ""

    def _indents(self) -> str:
        first = {"hanging": -self.indent} if self.indent and self.indent < 0 else {"firstLine": self.indent}
        indents = _in_twips(left=self.left, right=self.right, **first)
        return w.ind(**indents) if indents else ""


def border(side: str, millimetres: float, space: int = 0) -> str:
    """The XML of one border. A width of zero removes the line."""
    if not millimetres:
        return w[side](val="nil")
    eighths = 12 if millimetres >= THICK else 6  # of a point: the nearest widths that Word offers
    return w[side](val="single", sz=eighths, space=space, color="auto")


def _switch(name: str, state: bool | None) -> str:
    return "" if state is None else w[name](val=None if state else 0)


def _in_twips(**lengths: float | None) -> dict[str, object]:
    return {name: twips(length) for name, length in lengths.items() if length is not None}
