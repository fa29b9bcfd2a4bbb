"""Where a line of prose may and may not break. It is applied to the finished page, so templates need not care."""

import re

from ..formula.numbers import NO_BREAK_SPACE

_PROSE = re.compile(r"<(p|li|th|figcaption)\b.*?</\1>", re.DOTALL)
_RULES = (
    (r" (?=—)|(?<=ОСТ) (?=\d)|(?<=ОСТ 4Г) |(?<=\d) (?=%|шт\.|г\.|ч\b)|(?<=формул[еы]) (?=\()", NO_BREAK_SPACE),
    (r"(?<=таблиц[еыу]|рисунке) (<a [^>]*>)", rf"\1{NO_BREAK_SPACE}"),
    (r" ([=≤]) ", rf"{NO_BREAK_SPACE}\1{NO_BREAK_SPACE}"),
    (r"(?<![\w/])1/ч\b|<i>\w</i>-\w+|формуле(?=</p>)", r'<span class="whole">\g<0></span>'),
    # When only the last space of a run of text overflows, WeasyPrint 70 breaks the run after its first word.
    # So no run ends with a space: the space stands in an element of its own.
    (rf"(?<=[^\s>])([ {NO_BREAK_SPACE}])(?=<(?:a |i>|span class))", r"<span>\1</span>"),
)


def set_breaks(html: str) -> str:
    """
    >>> set_breaks("<p>по ОСТ 45.65-96</p>").count(NO_BREAK_SPACE)
    1
    """
    return _PROSE.sub(lambda element: _with_rules(element[0]), html)


def _with_rules(element: str) -> str:
    element = re.sub(r"[ \n]+", " ", element).replace(" </p>", "</p>")
    for pattern, replacement in _RULES:
        element = re.sub(pattern, replacement, element)
    return element
