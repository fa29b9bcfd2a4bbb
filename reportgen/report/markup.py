"""The HTML that templates write, read into the blocks of a `Document`."""

import mimetypes
import re
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, field, replace
from functools import lru_cache
from itertools import zip_longest
from pathlib import Path
from urllib.parse import unquote
from urllib.request import DataHandler, Request
from xml.etree.ElementTree import Element, tostring

import tinyhtml5  # type: ignore[import-untyped]
from markupsafe import Markup

from ..assets import SetupError
from .diagram import Drawing
from .document import (
    Block,
    BlockGroup,
    Chart,
    Equation,
    Figure,
    Glossary,
    Heading,
    HtmlTable,
    Items,
    Number,
    Paragraph,
    Picture,
    Run,
    StyleElement,
    Table,
    Tag,
    Text,
    TitlePage,
    plain,
)  # fmt: skip
from .outline import Label
from .own_files import ONLY_OWN_FILES, own_file

_SVG = "{http://www.w3.org/2000/svg}svg"
_PLACE = "data-place"
_HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")
_PARAGRAPHS = ("p", "li", "pre", "dt", "dd", "figcaption")
_GROUPS: dict[str, type[BlockGroup]] = {"ul": Items, "ol": Items, "table": HtmlTable}
_UNSEEN = ("script", "template", "title", "meta", "base")
_BLOCKS = frozenset([
    *_HEADINGS, *_PARAGRAPHS, *_GROUPS, *_UNSEEN, "address", "article", "aside", "blockquote", "caption", "center",
    "col", "colgroup", "div", "dl", "fieldset", "figure", "footer", "header", "hr", "link", "main", "nav", "section",
    "style", "tbody", "td", "tfoot", "th", "thead", "tr",
])  # fmt: skip
_SPACES = re.compile("[ \t\r\n]+")


@dataclass
class Places:
    """Blocks that are more than words. In the HTML an empty element holds the place of each."""

    blocks: list[Block] = field(default_factory=list)
    figures: dict[str, Label] = field(default_factory=dict)

    def of(self, block: Block) -> Markup:
        self.blocks.append(block)
        return Markup(f'<div {_PLACE}="{len(self.blocks) - 1}"></div>')

    def figure(self, label: Label) -> Markup:
        """The attribute that tells whose sheet a <figure> is."""
        self.figures[label.anchor] = label
        return Markup('data-figure="{}"').format(label.anchor)

    @property
    def words(self) -> str:
        """All the text of these blocks, which the HTML itself does not show."""
        return " ".join(text for block in self.blocks for text in _words(block))


def _words(block: Block) -> Iterator[str]:
    match block:
        case Table():
            yield from map(plain, (block.caption, *block.notes))
            for column in block.columns:
                yield plain(column.header)
                cells = (cell for cell in column.cells if cell and not isinstance(cell, Number))
                yield from (cell if isinstance(cell, str) else plain(cell) for cell in cells)
        case Equation():
            yield from (f"{plain(each.term)} {plain(each.meaning)}" for each in block.legend)
        case Drawing():
            yield from (each.text for each in block.texts)
        case TitlePage():
            yield from (each for each in astuple(block) if isinstance(each, str))
            yield from (text for each in block.agreed for text in each)


def blocks_of(html: str, places: Places, headings: Sequence[Label], templates: Path | None) -> list[Block]:
    reader = _Reader(places, {label.anchor: label for label in headings}, templates)
    head, body = _parsed(html)
    return [*reader.blocks(head), *reader.blocks(body)]


@lru_cache(maxsize=4096, typed=True)
def text_of(words: str) -> Text:
    """`Markup` is read as HTML; any other string is text.

    >>> [(run.text, run.is_subscript) for run in text_of(Markup("<i>t</i><sub>в</sub>, ч"))]
    [('t', False), ('в', True), (', ч', False)]
    """
    if not isinstance(words, Markup):
        return (Run(words),)
    if "<" not in words:
        return tuple(_collapsed([Run(words.unescape())])) if words else ()
    body = _parsed(f"<body>{words}")[1]
    return _Reader(Places(), {}, None).text(body, _contents(body))


@dataclass(frozen=True)
class _Reader:
    places: Places
    headings: dict[str, Label]
    templates: Path | None

    def blocks(self, parent: Element) -> list[Block]:
        blocks: list[Block] = []
        line: list[Element | str] = []
        for child in (*_contents(parent), None):
            if isinstance(child, str) or (child is not None and not _is_block(child)):
                line.append(child)
                continue
            if text := self.text(parent, line):
                blocks.append(Paragraph(text))
            line = []
            # The frames of a user's report.html, which each printer draws by itself.
            if child is not None and child.tag not in _UNSEEN and "running(" not in child.get("style", ""):
                blocks.append(self._block(child))
        return [
            _leading(block) if isinstance(after, Equation) else block
            for block, after in zip_longest(blocks, blocks[1:])
        ]

    def text(self, parent: Element, contents: Sequence[Element | str]) -> Text:
        runs = list(self._runs(contents, ()))
        return tuple(runs if parent.tag == "pre" or "white-space" in parent.get("style", "") else _collapsed(runs))

    def _block(self, element: Element) -> Block:
        if _PLACE in element.attrib:
            return self.places.blocks[int(element.attrib[_PLACE])]
        tag = _tag(element)
        if tag.name in ("style", "link"):
            return StyleElement(element.text or "", tag)
        if tag.name in (*_HEADINGS, *_PARAGRAPHS) and not any(map(_is_block, element)):
            text = self.text(element, _contents(element))
            if tag.name in _HEADINGS:
                return Heading(text, _HEADINGS.index(tag.name), tag, self.headings.get(tag.get("id")))
            return Paragraph(text, tag)
        blocks = self.blocks(element)
        match tag.name, blocks:
            case "figure", [Drawing() | Chart() as content, Paragraph(caption, Tag("figcaption"))]:
                return Figure(content, caption, tag, self.places.figures.get(tag.get("data-figure")))
            case "figure", [Paragraph([Run(picture=Picture() as picture)]), Paragraph(caption, Tag("figcaption"))]:
                return Figure(picture, caption, tag, self.places.figures.get(tag.get("data-figure")))
        return (Glossary if tag.has_class("symbols") else _GROUPS.get(tag.name, BlockGroup))(blocks, tag)

    def _runs(self, contents: Sequence[Element | str], tags: tuple[Tag, ...]) -> Iterator[Run]:
        for each in contents:
            if isinstance(each, str):
                yield Run(each, tags)
            elif each.tag == "br":
                yield Run(_BREAK, tags)
            elif each.tag in ("img", _SVG):
                yield Run("", tags, self._picture(each))
            else:
                yield from self._runs(_contents(each) or [""], (*tags, _tag(each)))

    def _picture(self, element: Element) -> Picture:
        if element.tag == _SVG:
            return Picture(_svg_source(element), "image/svg+xml", Tag("svg"))
        address = element.get("src", "")
        try:
            if address.startswith("data:"):
                with DataHandler().data_open(Request(address)) as data:
                    return Picture(data.read(), data.headers.get_content_type(), _tag(element))
            if path := own_file(address, self.templates):
                return Picture(path.read_bytes(), mimetypes.guess_type(path.name)[0] or "", _tag(element))
            fault = ONLY_OWN_FILES
        except (OSError, ValueError):
            fault = "его не удалось прочитать"
        raise SetupError(f"Шаблоны из папки {self.templates} ссылаются на рисунок {unquote(address)[:80]}: {fault}.")


def _leading(block: Block) -> Block:
    """A paragraph before a formula leads to it, and stays on its sheet whether or not the template says so."""
    if not isinstance(block, Paragraph) or block.tag is None or block.is_lead:
        return block
    attributes = dict(block.tag.attributes) | {"class": f"{block.tag.get('class')} lead".strip()}
    return replace(block, tag=Tag(block.tag.name, tuple(attributes.items())))


class _Break(str):
    """The line feed of a <br>, which is not collapsed like one in the source."""


_BREAK = _Break("\n")


def _collapsed(runs: Sequence[Run]) -> list[Run]:
    """As a browser shows them: no space doubled, and none at either end."""
    kept, is_after_space = [], True
    for run in runs:
        text = run.text if run.text is _BREAK else _SPACES.sub(" ", run.text)
        text = text.removeprefix(" ") if is_after_space else text
        if text or not run.text:  # an empty element may be a blank to fill in, and counts as a word
            kept.append(replace(run, text=str(text)))
            is_after_space = text.endswith((" ", "\n"))
    if kept and kept[-1].text.endswith(" "):
        last = kept.pop()
        kept += [replace(last, text=last.text[:-1])] if last.text[:-1] else []
    return kept


def _parsed(html: str) -> Element:
    page: Element = tinyhtml5.parse(html, namespace_html_elements=False)
    page[:] = [child for child in page if isinstance(child.tag, str)]
    return page


def _contents(parent: Element) -> list[Element | str]:
    """Its texts and elements in order, without comments."""
    contents: list[Element | str] = [parent.text] if parent.text else []
    for child in parent:
        contents += [child] if isinstance(child.tag, str) else []
        contents += [child.tail] if child.tail else []
    return contents


def _is_block(element: Element) -> bool:
    return any(each.tag in _BLOCKS for each in element.iter())


def _tag(element: Element) -> Tag:
    return Tag(_local(element.tag), tuple(element.attrib.items()))


def _svg_source(svg: Element) -> bytes:
    """Without prefixes, so that it reads alike as a file and within a page."""
    for each in svg.iter():
        if isinstance(each.tag, str):
            each.tag = _local(each.tag)
            each.attrib = {_local(name): value for name, value in each.attrib.items() if "/xmlns/" not in name}
    svg.tail = None
    svg.set("xmlns", _SVG[1:].partition("}")[0])
    return tostring(svg, encoding="unicode").encode()


def _local(name: str) -> str:
    return name.rpartition("}")[2]
