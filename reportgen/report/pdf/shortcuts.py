"""Saves WeasyPrint from much of its work on styles and fonts. The PDF stays the same to the byte.

The shortcuts count on what the standard templates never use, such as footnotes, so a user's templates go without.
"""

import copy
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from typing import Any

import weasyprint
from weasyprint import css
from weasyprint.css.properties import INHERITED, INITIAL_NOT_COMPUTED, INITIAL_VALUES
from weasyprint.html import UA_STYLESHEET
from weasyprint.text import fonts, line_break

from .hooks import replaced

_UNUSED_PSEUDO_ELEMENTS = ("marker", "footnote-call", "footnote-marker", "note-call", "note-marker", "note-callback")
_SPECIAL = {"page", "position", "float", *INITIAL_NOT_COMPUTED}
_SPECIAL |= {key for key in INITIAL_VALUES if key.startswith("text_decoration_")}
_INHERITED = INHERITED - _SPECIAL
_INITIAL = {key: value for key, value in INITIAL_VALUES.items() if key not in INHERITED | _SPECIAL}
"""The properties that have their initial value unless a rule sets them."""
_PHYSICAL = {logical(block="ttb", inline="ltr"): key for key, logical in css.PHYSICAL_FUNCTIONS.items()}
"""The property that a logical one sets: margin-top for margin-block-start."""
_DESCRIPTIONS: dict[Hashable, Any] = {}
_font_features = cache(fonts.font_features)


@contextmanager
def shortcuts() -> Iterator[None]:
    """Puts the shortcuts in place while a report is laid out and drawn."""
    with (
        replaced(weasyprint, "UA_STYLESHEET", _default_styles()),
        replaced(css, "CSS", _style_sheet),
        replaced(css.ComputedStyle, "__missing__", _filling_in_bulk(css.ComputedStyle.__missing__)),
        replaced(css.AnonymousStyle, "__missing__", _filling_in_bulk(css.AnonymousStyle.__missing__)),
        replaced(line_break, "font_features", _font_features),
        replaced(line_break, "get_font_description", _font_description),
        replaced(line_break, "_font_style_cache_key", _font_key),
    ):
        yield


@cache
def _default_styles() -> Any:
    """WeasyPrint's own rules, without those that give every element a style for a list marker and for footnotes."""
    sheet = copy.copy(UA_STYLESHEET)
    sheet.matcher = copy.copy(sheet.matcher)
    rules = sheet.matcher.other_selectors
    sheet.matcher.other_selectors = [rule for rule in rules if rule[3] not in _UNUSED_PSEUDO_ELEMENTS]
    return sheet


def _style_sheet(string: str, **options: Any) -> Any:
    """A style sheet with no at-rules loads no font and describes no page, so it serves every report."""
    return weasyprint.CSS(string=string, **options) if "@" in string else _plain_style_sheet(string)


@lru_cache(maxsize=8)
def _plain_style_sheet(source: str) -> Any:
    return weasyprint.CSS(string=source)


def _font_key(style: Any, include_size: bool = False) -> Hashable:
    """Tells fonts apart by what the standard templates can vary."""
    face = tuple(style["font_family"]), style["font_style"], style["font_weight"]
    return (face, style["font_size"], style["line_height"]) if include_size else face


def _font_description(style: Any) -> Any:
    """Pango copies a description into each layout, so one serves all the texts in a font."""
    key = _font_key(style), style["font_size"]
    if key not in _DESCRIPTIONS:
        _DESCRIPTIONS[key] = fonts.get_font_description(style)
    return _DESCRIPTIONS[key]


def _filling_in_bulk(compute: Callable[[Any, str], Any]) -> Callable[[Any, str], Any]:
    """A style finds each of its two hundred properties when first asked for it. Most can be copied in at once."""

    def missing(style: Any, key: str) -> Any:
        given = getattr(style, "cascaded", ())
        if key in given or style.parent_style is None:
            return compute(style, key)
        if key in _INHERITED:
            value = style[key] = style.parent_style[key]
            return value
        if key in _INITIAL and not hasattr(style, "is_filled"):
            style.is_filled, values = True, _INITIAL.copy()
            for name in given:
                values.pop(_PHYSICAL.get(name, name), None)
            style.update(values | style)
            return style[key]
        return compute(style, key)

    return missing
