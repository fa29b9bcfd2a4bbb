"""The marks of changes in the title blocks.

They differ from sheet to sheet, while a frame is the same on all. So they are laid out as pages of their own, and
each is painted over the sheets that bear it.
"""

import copy
from collections.abc import Callable, Sequence
from typing import Any

from ..document import ReportDocument
from ..frames import Caption


def with_change_marks(
    pages: Sequence[Any], document: ReportDocument, lay_out: Callable[[Sequence[Sequence[Caption]]], Sequence[Any]]
) -> list[Any]:
    """`lay_out` makes one of WeasyPrint's pages of each list of captions."""
    marks = [_captions(document, index, len(pages)) for index in range(len(pages))]
    distinct = list(dict.fromkeys(filter(None, marks)))
    overlays = dict(zip(distinct, lay_out(distinct), strict=True)) if distinct else {}
    return [_overlaid(page, overlays[mark]) if mark else page for page, mark in zip(pages, marks, strict=True)]


def _captions(document: ReportDocument, index: int, count: int) -> tuple[Caption, ...]:
    if document.sheet.is_appendix:
        kind, number = "short", document.details.first_sheet + index
    else:
        kind, number = {count - 1: "changes", 0: "title", 1: "tall"}.get(index, "short"), index + 1
    return tuple(caption for cell in document.forms[kind].mark_on(number) for caption in cell.captions)


def _overlaid(page: Any, overlay: Any) -> Any:
    def paint(stream: Any, scale: float) -> None:
        page.paint(stream, scale)
        overlay.paint(stream, scale)

    both = copy.copy(page)
    both.paint = paint
    return both
