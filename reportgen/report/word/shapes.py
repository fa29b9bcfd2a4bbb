"""Lines, boxes and text boxes, grouped into one drawing that Word can edit. Lengths are in millimetres."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from ..diagram import LINE, POINTS, Drawing, Text
from ..fonts import MM_PER_POINT, Typeface
from ..sheet import TEXT_WIDTH
from .flow import paragraph
from .formatting import Formatting
from .ooxml import NAMESPACES, a, emus, mc, run, v, w, w10, wp, wpg, wps
from .standard_styles import StyleId

Box = tuple[float, float, float, float]
"""Left, top, right, bottom."""
ALIGNMENTS = {"start": "left", "middle": "center", "end": "right"}
_STROKE = 0.3
_STROKES = {"plain": (_STROKE, "solid"), "dashed": (_STROKE, "dash"), "node": (0.2, "lgDashDot")}
_FRONT = 251_658_240
"""Where Word starts to count the layers of shapes."""
_BASELINE = 0.77
"""How far down its line a text's baseline is."""


class _DrawnShape(NamedTuple):
    box: Box
    name: str
    kind: str
    formatting: str
    body: str = wps.bodyPr()
    is_flipped: bool = False


@dataclass
class Canvas:
    """Collects shapes, and writes them as one drawing."""

    ids: Iterator[int]
    _shapes: list[_DrawnShape] = field(default_factory=list)

    def line(self, start: tuple[float, float], end: tuple[float, float], stroke: float) -> None:
        (x1, y1), (x2, y2) = start, end
        if start != end:
            box, formatting = (min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2)), _geometry("line") + _outline(stroke)
            self._shapes.append(
                _DrawnShape(box, "Линия", wps.cNvCnPr(), formatting, is_flipped=(x2 - x1) * (y2 - y1) < 0)
            )

    def box(self, box: Box, stroke: float = 0, dash: str = "solid", text: str = "") -> None:
        """Adds a rectangle. `text` is the XML of paragraphs, which are centred in its height."""
        formatting = _geometry("rect") + a.noFill() + _outline(stroke, dash)
        body = wps.txbx(w.txbxContent(text)) if text else ""
        body += wps.bodyPr(a.noAutofit(), vert="horz", wrap="square", lIns=0, tIns=0, rIns=0, bIns=0, anchor="ctr")
        name, kind = ("Надпись", wps.cNvSpPr(txBox=1)) if text and not stroke else ("Блок", wps.cNvSpPr())
        self._shapes.append(_DrawnShape(box, name, kind, formatting, body))

    def on_the_sheet(self, name: str) -> str:
        """A run that holds the drawing behind the text, at its own place on the sheet."""
        if not self._shapes:
            return ""
        left, top, right, bottom = self._bounds
        anchor = wp.anchor(
            wp.simplePos(x=0, y=0),
            wp.positionH(wp.posOffset(str(emus(left))), relativeFrom="page"),
            wp.positionV(wp.posOffset(str(emus(top))), relativeFrom="page"),
            extent(right - left, bottom - top),
            wp.wrapNone(),
            wp.docPr(id=(number := next(self.ids)), name=f"{name} {number}"),
            self._graphic(),
            **NO_DISTANCE, simplePos=0, relativeHeight=_FRONT + number, behindDoc=1, locked=0,
            layoutInCell=1, allowOverlap=1,
        )  # fmt: skip
        return self._as_run(anchor)

    def in_the_line(self, description: str) -> str:
        left, top, right, bottom = self._bounds
        name = wp.docPr(id=(number := next(self.ids)), name=f"Схема {number}", descr=description)
        return self._as_run(wp.inline(extent(right - left, bottom - top), name, self._graphic(), **NO_DISTANCE))

    @property
    def _bounds(self) -> Box:
        lefts, tops, rights, bottoms = zip(*(shape.box for shape in self._shapes), strict=True)
        return min(lefts), min(tops), max(rights), max(bottoms)

    @property
    def _kind(self) -> str:
        """The namespace of the drawing: that of a group, or of a single shape."""
        return "wpg" if self._shapes[1:] else "wps"

    def _graphic(self) -> str:
        x, y, far, low = self._bounds
        size = {"cx": emus(far - x), "cy": emus(low - y)}
        whole = a.xfrm(a.off(x=0, y=0), a.ext(**size), a.chOff(x=0, y=0), a.chExt(**size))
        shapes = []
        for shape, number in zip(self._shapes, self.ids, strict=False):
            left, top, right, bottom = shape.box
            place = a.off(x=emus(left - x), y=emus(top - y)) + a.ext(cx=emus(right - left), cy=emus(bottom - top))
            formatting = wps.spPr(a.xfrm(place, flipV=shape.is_flipped or None), shape.formatting)
            name = wps.cNvPr(id=number, name=f"{shape.name} {number}") if self._shapes[1:] else ""
            shapes.append(wps.wsp(name, shape.kind, formatting, shape.body))
        content = wpg.wgp(wpg.cNvGrpSpPr(), wpg.grpSpPr(whole), *shapes) if shapes[1:] else shapes[0]
        return wp.cNvGraphicFramePr() + a.graphic(a.graphicData(content, uri=NAMESPACES[self._kind]))

    def _as_run(self, drawing: str) -> str:
        """Wraps the drawing in a run. Word has read these shapes since 2010, so there is no fallback."""
        return w.r(mc.AlternateContent(mc.Choice(w.drawing(drawing), Requires=self._kind), mc.Fallback()))


NO_DISTANCE = dict.fromkeys(("distT", "distB", "distL", "distR"), 0)


def extent(width: float, height: float) -> str:
    return wp.extent(cx=emus(width), cy=emus(height)) + wp.effectExtent(l=0, t=0, r=0, b=0)


def text_box(box: Box, paragraphs: str, upwards: bool, number: int) -> str:
    """A run that holds text at its own place on the sheet.

    It is VML, as in Word 2007: in a header LibreOffice puts the text of a newer text box into the sheet's corner.
    """
    left, top, right, bottom = (edge / MM_PER_POINT for edge in box)
    style = (
        f"position:absolute;margin-left:{left:.2f}pt;margin-top:{top:.2f}pt;width:{right - left:.2f}pt;"
        f"height:{bottom - top:.2f}pt;z-index:{_FRONT + number};mso-position-horizontal-relative:page;"
        "mso-position-vertical-relative:page"
    )
    flow = "layout-flow:vertical;mso-layout-flow-alt:bottom-to-top" if upwards else None
    content = v.textbox(w.txbxContent(paragraphs), style=flow, inset="0,0,0,0")
    wrap = w10.wrap(anchorx="page", anchory="page")
    return w.r(w.pict(v.rect(content, wrap, id=f"Графа {number}", style=style, filled="f", stroked="f")))


def drawn(drawing: Drawing, typeface: Typeface, ids: Iterator[int], description: str) -> str:
    """A block diagram as a run. The name in a block is that block's own text, so the two move together."""
    canvas, labels = Canvas(ids), _labels(drawing.texts)
    canvas.box((0, 0, TEXT_WIDTH, drawing.height))
    for left, top, width, height, kind in drawing.boxes:
        centre = (left + width / 2, top + height / 2)
        own = next((label for label in labels if kind != "node" and _is_centred(label, *centre)), None)
        if own:
            labels.remove(own)
        box = (left, top, left + width, top + height)
        canvas.box(box, *_STROKES[kind], _written(own) if own else "")
    for line in drawing.lines:
        for start, end in pairwise(line):
            canvas.line(start, end, _STROKE)
    for label in labels:
        x, anchor, top = label[0].x, label[0].anchor, label[0].y - _BASELINE * LINE
        width = 1.2 * max(typeface.width(text.text, POINTS) for text in label) + 2
        left = x - width * {"start": 0, "middle": 0.5, "end": 1}[anchor]
        over = max(0, -left, left + width - TEXT_WIDTH) if anchor == "middle" else 0
        box = (max(left + over, 0), max(top, 0), min(left + width - over, TEXT_WIDTH), top + len(label) * LINE + 0.1)
        canvas.box(box, text=_written(label))
    return canvas.in_the_line(description)


def _labels(texts: list[Text]) -> list[list[Text]]:
    """Lines that stand one under another are one label."""
    labels: list[list[Text]] = []
    for text in texts:
        last = labels[-1][-1] if labels else None
        if last and (last.x, last.anchor) == (text.x, text.anchor) and abs(text.y - last.y - LINE) < 0.01:
            labels[-1].append(text)
        else:
            labels.append([text])
    return labels


def _is_centred(label: list[Text], x: float, y: float) -> bool:
    middle = (label[0].y + label[-1].y) / 2 + (0.5 - _BASELINE) * LINE
    return label[0].anchor == "middle" and abs(label[0].x - x) < 0.1 and abs(middle - y) < 0.3


def _written(label: list[Text]) -> str:
    own = Formatting() if label[0].anchor == "middle" else Formatting(align=ALIGNMENTS[label[0].anchor])
    return paragraph(StyleId.FIGURE_TEXT, run("\n".join(text.text for text in label)), own)


def _geometry(name: str) -> str:
    return a.prstGeom(a.avLst(), prst=name)


def _outline(stroke: float, dash: str = "solid") -> str:
    if not stroke:
        return a.ln(a.noFill())
    black = a.solidFill(a.srgbClr(val="000000"))
    return a.ln(black, a.prstDash(val=dash), a.miter(lim=800000), w=emus(stroke), cap="flat")
