"""Runs of text with their references and pictures, and what they inherit from the elements around them."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from itertools import groupby

from ...formula.numbers import NO_BREAK_SPACE
from ..document import Document, Run, Tag, Text, plain
from ..outline import Label
from ..sheet import TEXT_WIDTH
from .css import StyleSheet
from .in_line import in_one_line
from .look import Look
from .ooxml import run, w
from .package import Package
from .pictures import Raster, raster_of
from .references import References
from .styles import Style, Styles

_INHERITED = (
    "font", "points", "bold", "italic", "underlined", "struck", "capitals", "colour", "shading", "position", "hidden",
    "align", "indent", "lines", "hyphenates", "left", "right", "borders",
)  # fmt: skip
_OUTSIDE = ("http://", "https://", "mailto:")


@dataclass(frozen=True)
class Place:
    """Where in the templates' HTML something stands."""

    chain: tuple[Tag, ...] = ()
    look: Look = field(default_factory=Look)
    """What a user's CSS adds there to the named styles."""
    style: str = Style.BODY
    """Of an ordinary paragraph there."""
    room: float = TEXT_WIDTH


@dataclass(frozen=True)
class Prose:
    document: Document
    package: Package
    css: StyleSheet
    styles: Styles
    references: References
    _looks: dict[object, Look] = field(default_factory=dict)

    def within(self, place: Place, tag: Tag | None) -> Place:
        inherited = place.look.only(*_INHERITED)
        if tag is None:
            return replace(place, look=inherited)
        chain = (*place.chain, tag)
        points = inherited.points or self.styles.look(place.style).points or 0
        own = self.css.of(chain, points, place.room, but=self.styles.selectors)
        margins = Look(left=own.left and own.left + (inherited.left or 0))
        return replace(place, chain=chain, look=inherited | own | margins)

    def runs(self, text: Text, place: Place) -> str:
        inline = replace(place, look=Look())
        pieces = []
        for link, group in groupby(in_one_line(text), key=_link):
            linked = tuple(group)
            pieces.append(self._linked(link, linked, inline) if link else self._plain(linked, inline))
        return "".join(pieces)

    def caption(self, text: Text, counter: str, label: Label | None, place: Place) -> str:
        """With the label's number as a field."""
        at = plain(text).find(label.number) if label else -1
        if label is None or at < 0:
            return self.references.marked(label.anchor if label else "", self.runs(text, place))
        before, after = cut(text, 0, at), cut(text, at + len(label.number))
        return self.runs(before, place) + self.references.number(counter, label) + self.runs(after, place)

    def rasters(self, text: Text, place: Place) -> list[Raster]:
        return [self.raster(each, place) for each in text if each.picture]

    def _linked(self, link: Tag, text: Text, place: Place) -> str:
        address = link.get("href")
        if address.startswith(_OUTSIDE):
            return w.hyperlink(self._plain(text, place), **{"r:id": self.package.add_link(address)})
        bound = tuple(replace(each, text=each.text.replace(" ", NO_BREAK_SPACE)) for each in text)
        words = plain(bound).lstrip(NO_BREAK_SPACE)  # the space that ties a number to «таблице» is no part of it
        start = len(plain(bound)) - len(words)
        properties = self._place_of(text[0], place).look.of_run()
        space, number = self._plain(cut(bound, 0, start), place), self._plain(cut(bound, start), place)
        return space + self.references.reference(text[0].reference, words, number, properties)

    def _plain(self, text: Text, place: Place) -> str:
        return "".join(self._run(each, place) for each in text)

    def _run(self, each: Run, place: Place) -> str:
        key = (place.style, *((tag.name, tag.attributes) for tag in (*place.chain, Tag(""), *each.tags)))
        if (look := self._looks.get(key)) is None:
            look = self._looks[key] = self._place_of(each, place).look
        if look.hidden:
            return ""
        if each.picture:
            return self.raster(each, place).in_the_line(self.package, each.picture.tag.get("alt"))
        if not each.text and look.width:  # a blank to fill in by hand
            space = self.document.sheet.typeface.width(" ", self.styles.look(place.style).points or 1)
            line = Look(underlined="bottom" in (look.borders or ()))
            return run(NO_BREAK_SPACE * round(look.width / space), (look | line).of_run())
        return run(each.text, look.of_run() if each.tags else "")

    def raster(self, each: Run, place: Place) -> Raster:
        assert each.picture
        look = self.within(self._place_of(each, place), each.picture.tag).look
        return raster_of(each.picture, look, place.room, self.document)

    def _place_of(self, each: Run, place: Place) -> Place:
        for tag in each.tags:
            place = self.within(place, tag)
        return place


def cut(text: Text, start: int, end: int | None = None) -> Text:
    """The runs between two places of the plain text.

    >>> [each.text for each in cut((Run("Таблица 1 — "), Run("t")), 9)]
    [' — ', 't']
    """
    kept, at = [], 0
    for each in text:
        piece = each.text[max(start - at, 0) : None if end is None else max(end - at, 0)]
        if piece or (not each.text and start <= at and (end is None or at < end)):
            kept.append(replace(each, text=piece))
        at += len(each.text)
    return tuple(kept)


def _link(each: Run) -> Tag | None:
    return next((tag for tag in each.tags if tag.name == "a" and tag.get("href")), None)
