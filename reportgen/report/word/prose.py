"""Runs of text with their references and pictures, and what they inherit from the elements around them."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from itertools import groupby

from ...formula.numbers import NO_BREAK_SPACE
from ..document import ReportDocument, Run, Tag, Text, plain
from ..outline import Label
from ..sheet import TEXT_WIDTH
from .css import StyleSheet
from .formatting import Formatting
from .inline_maths import in_one_line
from .ooxml import run, w
from .package import Package
from .pictures import Raster, raster_of
from .references import References
from .standard_styles import StyleId
from .styles import NamedStyles

_INHERITED = (
    "font", "points", "bold", "italic", "underlined", "struck", "capitals", "colour", "shading", "position", "hidden",
    "align", "indent", "lines", "hyphenates", "left", "right", "borders",
)  # fmt: skip
_OUTSIDE = ("http://", "https://", "mailto:")


@dataclass(frozen=True)
class HtmlPlace:
    """A position in the templates' HTML: the elements around it, and the formatting and width that they give."""

    chain: tuple[Tag, ...] = ()
    formatting: Formatting = field(default_factory=Formatting)
    """What a user's CSS adds there to the named styles."""
    style: str = StyleId.BODY
    """The style of an ordinary paragraph there."""
    room: float = TEXT_WIDTH


@dataclass(frozen=True)
class ProseWriter:
    """Writes text as Word's runs. It also holds the parts of the file that all writers share."""

    document: ReportDocument
    package: Package
    css: StyleSheet
    styles: NamedStyles
    references: References
    _formattings: dict[object, Formatting] = field(default_factory=dict)

    def within(self, place: HtmlPlace, tag: Tag | None) -> HtmlPlace:
        inherited = place.formatting.only(*_INHERITED)
        if tag is None:
            return replace(place, formatting=inherited)
        chain = (*place.chain, tag)
        points = inherited.points or self.styles.formatting(place.style).points or 0
        own = self.css.of(chain, points, place.room, but=self.styles.selectors)
        margins = Formatting(left=own.left and own.left + (inherited.left or 0))
        return replace(place, chain=chain, formatting=inherited | own | margins)

    def runs(self, text: Text, place: HtmlPlace) -> str:
        inline = replace(place, formatting=Formatting())
        pieces = []
        for link, group in groupby(in_one_line(text), key=_link):
            linked = tuple(group)
            pieces.append(self._linked(link, linked, inline) if link else self._plain(linked, inline))
        return "".join(pieces)

    def caption(self, text: Text, counter: str, label: Label | None, place: HtmlPlace) -> str:
        """The runs of a caption, with the label's number as a field."""
        at = plain(text).find(label.number) if label else -1
        if label is None or at < 0:
            return self.references.marked(label.anchor if label else "", self.runs(text, place))
        before, after = cut(text, 0, at), cut(text, at + len(label.number))
        return self.runs(before, place) + self.references.number(counter, label) + self.runs(after, place)

    def rasters(self, text: Text, place: HtmlPlace) -> list[Raster]:
        return [self.raster(each, place) for each in text if each.picture]

    def _linked(self, link: Tag, text: Text, place: HtmlPlace) -> str:
        address = link.get("href")
        if address.startswith(_OUTSIDE):
            return w.hyperlink(self._plain(text, place), **{"r:id": self.package.add_link(address)})
        bound = tuple(replace(each, text=each.text.replace(" ", NO_BREAK_SPACE)) for each in text)
        words = plain(bound).lstrip(NO_BREAK_SPACE)  # the space that ties a number to «таблице» is no part of it
        start = len(plain(bound)) - len(words)
        properties = self._place_of(text[0], place).formatting.of_run()
        space, number = self._plain(cut(bound, 0, start), place), self._plain(cut(bound, start), place)
        return space + self.references.reference(text[0].reference, words, number, properties)

    def _plain(self, text: Text, place: HtmlPlace) -> str:
        return "".join(self._run(each, place) for each in text)

    def _run(self, each: Run, place: HtmlPlace) -> str:
        key = (place.style, *((tag.name, tag.attributes) for tag in (*place.chain, Tag(""), *each.tags)))
        if (formatting := self._formattings.get(key)) is None:
            formatting = self._formattings[key] = self._place_of(each, place).formatting
        if formatting.hidden:
            return ""
        if each.picture:
            return self.raster(each, place).in_the_line(self.package, each.picture.tag.get("alt"))
        if not each.text and formatting.width:  # a blank to fill in by hand
            space = self.document.sheet.typeface.width(" ", self.styles.formatting(place.style).points or 1)
            line = Formatting(underlined="bottom" in (formatting.borders or ()))
            return run(NO_BREAK_SPACE * round(formatting.width / space), (formatting | line).of_run())
        return run(each.text, formatting.of_run() if each.tags else "")

    def raster(self, each: Run, place: HtmlPlace) -> Raster:
        assert each.picture
        formatting = self.within(self._place_of(each, place), each.picture.tag).formatting
        return raster_of(each.picture, formatting, place.room, self.document)

    def _place_of(self, each: Run, place: HtmlPlace) -> HtmlPlace:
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
