"""Moves a figure that does not fit on its sheet past the text that follows it, so that the text fills the sheet."""

import copy
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any

from weasyprint.layout.block import avoid_page_break, block_level_page_break, force_page_break

from ..sheet import MOST_BLANK
from .hooks import ResumePoint, path_to

_MOST_PASSED_ROWS = 70
"""A longer table would take a figure too far from the sentence that cites it."""


@dataclass
class FloatingFigures:
    """A hook around WeasyPrint's `make_page`, which lays a page out again after moving its figures."""

    moves: list[tuple[str, int]] = field(default_factory=list)
    """Each move in turn: a figure's anchor, and how many of the elements after it now come before it."""
    _tried: set[tuple[str, int]] = field(default_factory=set)
    """An anchor with a page's number. WeasyPrint may make a page again, and the figure must then stay."""

    def make_page(
        self, make: Callable[..., Any], context: Any, root: Any, kind: Any, resume: ResumePoint, number: int, state: Any
    ) -> Any:
        initial = copy.deepcopy(state)

        def attempt() -> Any:
            for part, was in zip(state, copy.deepcopy(initial), strict=True):
                part.clear()
                (part.update if isinstance(part, dict) else part.extend)(was)
            context.page_maker[number - 1][-1].update(anchors=[], content_lookups=[])
            return make(context, root, kind, resume, number, state)

        made = page, end, following = attempt()
        if not end or following["break"] != "any" or _empty_share(page) < MOST_BLANK:
            return made
        parent, start = (steps := path_to(root, end))[-1]
        blocks = list(parent.children)
        figures = _leading_figures(blocks[start:])
        if not figures or (anchor := figures[0].style["anchor"], number) in self._tried:
            return made
        self._tried.add((anchor, number))

        parent.children = rest = blocks[:start] + blocks[start + len(figures) :]
        reached = path_to(root, attempt()[1])[len(steps) - 1 :]
        is_within = bool(reached) and reached[0][0] is parent
        stop = reached[0][1] + bool(reached[1:]) if is_within else len(rest)
        if is_within and not reached[1:] and stop > start and _is_caption(rest[stop]):
            stop -= 1  # the sentence that cites a table goes with it to the next sheet
        stop = _place_for_figure(rest, start, stop, context) if stop > start else start
        parent.children = [*rest[:stop], *figures, *rest[stop:]]
        self.moves.append((anchor, stop - start))
        return attempt()


def _empty_share(page: Any) -> float:
    lines = (box for box in page.children[0].descendants() if not getattr(box, "children", None))
    filled = max((box.position_y + box.margin_height() for box in lines if box.is_in_normal_flow()), default=0)
    return float((page.content_box_y() + page.height - filled) / page.height)


def _leading_figures(blocks: list[Any]) -> list[Any]:
    """The figures with which these boxes begin. None is taken if the first is a later sheet of a figure."""
    figures = list(takewhile(lambda box: box.element_tag == "figure" and box.element.get("data-figure"), blocks))
    return figures if figures and figures[0].style["anchor"] else []


def _place_for_figure(blocks: list[Any], start: int, wanted: int, context: Any) -> int:
    """The index at which to put a figure: the first from `wanted` on that parts nothing that must stay together.

    A figure is never moved past a heading, another figure, a long table or a forced page break.
    """
    best = start
    for at in range(start + 1, len(blocks) + 1):
        passed = blocks[at - 1]
        is_forced = at > 1 and force_page_break(block_level_page_break(blocks[at - 2], passed), context)
        if is_forced or _is_in_the_way(passed):
            break
        if at == len(blocks) or not _belong_together(passed, blocks[at], context):
            best = at
            if at >= wanted:
                break
    return best


def _is_in_the_way(box: Any) -> bool:
    is_bare_text = box.element_tag in ("body", "main")
    tags = [each.tag for each in box.element.iter()]
    return is_bare_text or bool({"figure", "h1", "h2", "h3"} & set(tags)) or tags.count("tr") > _MOST_PASSED_ROWS


def _is_caption(box: Any) -> bool:
    return bool(box.element.get("class") == "caption")


def _belong_together(box: Any, following: Any, context: Any) -> bool:
    is_next_part = _is_caption(following) and not following.style["anchor"]
    return is_next_part or bool(avoid_page_break(block_level_page_break(box, following), context))
