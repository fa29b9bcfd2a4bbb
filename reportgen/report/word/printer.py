"""Prints a whole document as a Word file, section by section."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from ..document import (
    Block,
    BlockGroup,
    ChangeSheet,
    Contents,
    Heading,
    Paragraph,
    ReportDocument,
    StyleElement,
    TitlePage,
    plain,
    walk,
)
from ..outline import Label
from .blocks import BlockWriter
from .change_sheet import write_change_sheet
from .contents import with_sheets, write_contents
from .css import StyleSheet
from .flow import Flow
from .formatting import LONGEST_FONT_NAME
from .ooxml import part
from .package import Package
from .prose import HtmlPlace, ProseWriter
from .references import References
from .sections import Sections
from .settings import DEFAULT_FONT, font_table, settings, theme
from .sheet_estimate import SheetEstimate
from .styles import NamedStyles
from .title_page import write_title_page

_OWN_SHEETS = TitlePage | Contents | ChangeSheet


def render(document: ReportDocument) -> bytes:
    """The same document gives the same bytes. Raises `SetupError` for a picture of a user's that cannot be read."""
    package, seed = Package(), int(document.details.workbook_sha256[:8] or "0", 16)
    own_styles = [block.source for block in walk(document.blocks) if isinstance(block, StyleElement)]
    labels = {
        each.label.anchor: each.label for each in walk(document.blocks) if isinstance(each, Heading) and each.label
    }
    document = replace(document, blocks=list(_opened(document.blocks, labels)))
    css = StyleSheet("\n".join([document.styles, *own_styles]))
    references = References(document.blocks, package.ids, seed)
    font = document.given.font[:LONGEST_FONT_NAME] or DEFAULT_FONT
    named = NamedStyles(document.sheet, font, css, references.prefix)
    text = _BodyWriter(ProseWriter(document, package, css, named, references)).text()
    package.add("styles", named.styles_part())
    package.add("numbering", named.numbering_part(seed))
    package.add("settings", settings(any(isinstance(block, Contents) for block in walk(document.blocks))))
    package.add("fontTable", font_table(font))
    package.add("theme", theme(font))
    return package.saved(text, document.details)


class _BodyWriter:
    def __init__(self, prose: ProseWriter) -> None:
        self._prose, self._document = prose, prose.document
        self._sheets, self._blocks = Sections(prose.document, prose.package), BlockWriter(prose)
        self._estimate = SheetEstimate(prose.document.sheet.typeface, self._sheets.text_height("short"))
        self._flow = Flow(prose.styles, self._estimate)

    def text(self) -> bytes:
        """The XML of word/document.xml. The properties of each section follow its text, as Word requires."""
        document, sheets, flow, estimate = self._document, self._sheets, self._flow, self._estimate
        title, blocks, changes = _sections(list(document.blocks), "title" in document.forms)
        if title:
            estimate.turn()
            self._write(title)
            flow.end_section(sheets.title_section())
        estimate.turn(less=estimate.height - sheets.text_height("tall" if "tall" in document.forms else "short"))
        first = document.details.first_sheet if document.sheet.is_appendix else estimate.sheet
        sheet_of_first = estimate.sheet
        self._write(blocks)
        estimate.turn()
        total = estimate.sheet if changes else estimate.sheet - 1
        last = sheets.text_section(first, total)
        if changes:
            flow.end_section(last)
            table = write_change_sheet(changes, sheets.change_table, flow, self._prose.references)
            last = sheets.change_section(table, total)
        flow.close()
        own_footer = sheet_of_first if "tall" in document.forms else 0  # it bears its mark itself
        flow.add_to_sheets(
            lambda sheet: "" if sheet <= own_footer else sheets.mark_in_text(sheet - sheet_of_first + first)
        )
        estimate.turn()
        pieces = (with_sheets(piece, estimate.sheets) if b"\0" in piece else piece for piece in flow.pieces)
        return part("w:document", b"<w:body>", *pieces, last.encode(), b"</w:body>")

    def _write(self, blocks: Sequence[Block]) -> None:
        for has_own_sheets, run in groupby(blocks, lambda block: isinstance(block, _OWN_SHEETS)):
            if has_own_sheets:
                self._write_own_sheets(list(run))
            else:
                self._blocks.write(list(run), self._flow, HtmlPlace())

    def _write_own_sheets(self, blocks: Sequence[Block]) -> None:
        flow, references = self._flow, self._prose.references
        for block in blocks:
            match block:
                case TitlePage():
                    flow.starts_sheet = True
                    write_title_page(block, flow, self._document.sheet.typeface)
                    flow.starts_sheet = True
                case Contents():
                    write_contents(block, flow, references)
                case ChangeSheet():
                    flow.starts_sheet = True
                    write_change_sheet(block, self._sheets.change_table, flow, references)
                    flow.starts_sheet = True


def _opened(blocks: Sequence[Block], labels: Mapping[str, Label]) -> Iterator[Block]:
    """Takes the title page, the contents and the change sheet out of any element that a template put around them."""
    for block in blocks:
        if isinstance(block, BlockGroup) and any(isinstance(each, _OWN_SHEETS) for each in walk(block.blocks)):
            yield from _opened(block.blocks, labels)
        elif not isinstance(block, StyleElement):
            yield _recognised(block, labels) if isinstance(block, BlockGroup) else block


def _recognised(group: BlockGroup, labels: Mapping[str, Label]) -> Block:
    """Turns contents or a change sheet that a user's template wrote in HTML into the block that stands for it."""
    match group.blocks:
        case [Heading(label=Label() as label)] if group.tag.has_class("change-sheet"):
            return ChangeSheet(label)
        case [Heading(title), *entries] if group.tag.name == "nav":
            anchors = [each.text[0].reference if isinstance(each, Paragraph) and each.text else "" for each in entries]
            if set(anchors) <= set(labels):
                return Contents(plain(title), [labels[anchor] for anchor in anchors])
    return group


def _sections(blocks: list[Block], stands_alone: bool) -> tuple[list[Block], list[Block], ChangeSheet | None]:
    """Splits the blocks into the title page, the text and the change sheet, which are Word's three sections."""
    if not stands_alone:
        return [], blocks, None
    is_title = [
        isinstance(b, TitlePage) or (isinstance(b, BlockGroup) and b.tag.has_class("title-page")) for b in blocks
    ]
    start = is_title.index(True) + 1 if any(is_title) else 0
    changes = blocks[-1] if blocks and isinstance(blocks[-1], ChangeSheet) else None
    return blocks[:start], blocks[start : -1 if changes else None], changes
