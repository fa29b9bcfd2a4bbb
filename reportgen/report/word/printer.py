"""A whole `Document`, section by section."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from ..document import Block, ChangeSheet, Contents, Document, Group, Heading, Paragraph, Styles, TitlePage, plain, walk
from ..outline import Label
from . import special, styles
from .blocks import Setter
from .css import StyleSheet
from .flow import Flow
from .look import LONGEST_FONT_NAME
from .ooxml import part
from .package import Package
from .pages import Pages
from .prose import Place, Prose
from .references import References
from .settings import DEFAULT_FONT, font_table, settings, theme
from .sheets import Sheets

_OWN_SHEETS = TitlePage | Contents | ChangeSheet


def render(document: Document) -> bytes:
    """The same document gives the same bytes. Raises `SetupError` for a picture of a user's that cannot be read."""
    package, seed = Package(), int(document.details.workbook_sha256[:8] or "0", 16)
    own_styles = [block.source for block in walk(document.blocks) if isinstance(block, Styles)]
    labels = {
        each.label.anchor: each.label for each in walk(document.blocks) if isinstance(each, Heading) and each.label
    }
    document = replace(document, blocks=list(_opened(document.blocks, labels)))
    css = StyleSheet("\n".join([document.styles, *own_styles]))
    references = References(document.blocks, package.ids, seed)
    font = document.given.font[:LONGEST_FONT_NAME] or DEFAULT_FONT
    named = styles.Styles(document.sheet, font, css, references.prefix)
    text = _Printer(Prose(document, package, css, named, references)).text()
    package.add("styles", named.styles_part())
    package.add("numbering", named.numbering_part(seed))
    package.add("settings", settings(any(isinstance(block, Contents) for block in walk(document.blocks))))
    package.add("fontTable", font_table(font))
    package.add("theme", theme(font))
    return package.saved(text, document.details)


class _Printer:
    def __init__(self, prose: Prose) -> None:
        self._prose, self._document = prose, prose.document
        self._sheets, self._setter = Sheets(prose.document, prose.package), Setter(prose)
        self._pages = Pages(prose.document.sheet.typeface, self._sheets.text_height("short"))
        self._flow = Flow(prose.styles, self._pages)

    def text(self) -> bytes:
        """A section's properties follow its text: in a paragraph of their own, or at the very end."""
        document, sheets, flow, pages = self._document, self._sheets, self._flow, self._pages
        title, blocks, changes = _sections(list(document.blocks), "title" in document.forms)
        if title:
            pages.turn()
            self._write(title)
            flow.end_section(sheets.title_section())
        pages.turn(less=pages.height - sheets.text_height("tall" if "tall" in document.forms else "short"))
        first = document.details.first_sheet if document.sheet.is_appendix else pages.sheet
        sheet_of_first = pages.sheet
        self._write(blocks)
        pages.turn()
        total = pages.sheet if changes else pages.sheet - 1
        last = sheets.text_section(first, total)
        if changes:
            flow.end_section(last)
            table = special.write_change_sheet(changes, sheets.change_table, flow, self._prose.references)
            last = sheets.change_section(table, total)
        flow.close()
        own_footer = sheet_of_first if "tall" in document.forms else 0  # it bears its mark itself
        flow.add_to_sheets(
            lambda sheet: "" if sheet <= own_footer else sheets.mark_in_text(sheet - sheet_of_first + first)
        )
        pages.turn()
        pieces = (special.with_sheets(piece, pages.sheets) if b"\0" in piece else piece for piece in flow.pieces)
        return part("w:document", b"<w:body>", *pieces, last.encode(), b"</w:body>")

    def _write(self, blocks: Sequence[Block]) -> None:
        for has_own_sheets, run in groupby(blocks, lambda block: isinstance(block, _OWN_SHEETS)):
            if has_own_sheets:
                self._write_own_sheets(list(run))
            else:
                self._setter.write(list(run), self._flow, Place())

    def _write_own_sheets(self, blocks: Sequence[Block]) -> None:
        flow, references = self._flow, self._prose.references
        for block in blocks:
            match block:
                case TitlePage():
                    flow.starts_sheet = True
                    special.write_title_page(block, flow, self._document.sheet.typeface)
                    flow.starts_sheet = True
                case Contents():
                    special.write_contents(block, flow, references)
                case ChangeSheet():
                    flow.starts_sheet = True
                    special.write_change_sheet(block, self._sheets.change_table, flow, references)
                    flow.starts_sheet = True


def _opened(blocks: Sequence[Block], labels: Mapping[str, Label]) -> Iterator[Block]:
    """Those that have sheets to themselves are taken out of any element that a user's template put around them."""
    for block in blocks:
        if isinstance(block, Group) and any(isinstance(each, _OWN_SHEETS) for each in walk(block.blocks)):
            yield from _opened(block.blocks, labels)
        elif not isinstance(block, Styles):
            yield _recognised(block, labels) if isinstance(block, Group) else block


def _recognised(group: Group, labels: Mapping[str, Label]) -> Block:
    """The contents and the change sheet, where a user's template writes them out in HTML."""
    match group.blocks:
        case [Heading(label=Label() as label)] if group.tag.has_class("change-sheet"):
            return ChangeSheet(label)
        case [Heading(title), *entries] if group.tag.name == "nav":
            anchors = [each.text[0].reference if isinstance(each, Paragraph) and each.text else "" for each in entries]
            if set(anchors) <= set(labels):
                return Contents(plain(title), [labels[anchor] for anchor in anchors])
    return group


def _sections(blocks: list[Block], stands_alone: bool) -> tuple[list[Block], list[Block], ChangeSheet | None]:
    """The title page, which a user's template may have written in HTML; the text; and the change sheet."""
    if not stands_alone:
        return [], blocks, None
    is_title = [isinstance(b, TitlePage) or (isinstance(b, Group) and b.tag.has_class("title-page")) for b in blocks]
    start = is_title.index(True) + 1 if any(is_title) else 0
    changes = blocks[-1] if blocks and isinstance(blocks[-1], ChangeSheet) else None
    return blocks[:start], blocks[start : -1 if changes else None], changes
