"""Where a line of prose may and may not break. It is applied to finished markup, so templates need not care."""

import re
from collections.abc import Sequence

from ..formula.numbers import NO_BREAK_SPACE

DESIGNATION = re.compile(r"(\b[А-Я]{4}\.\d{6}\.\d{3})")
"""Of a document or a part, such as АБВГ.426431.014. A line would otherwise break at its first dot."""
_PROSE = re.compile(r"<(p|li|th|figcaption)\b.*?</\1>", re.DOTALL)
_BOUND = (
    (r"[ \n]+", " "),
    (r" (?=—)|(?<=\d) (?=%|шт\.|г\.|ч\b)|(?<=формул[еыу]) (?=\()| (?=<a [^>]*>\[)", NO_BREAK_SPACE),
    (r"(?<=ОСТ) (?=\d|Р \d)|(?<=ОСТ\sР) |(?<=ОСТ\s4Г) ", NO_BREAK_SPACE),
    (r"(?<=таблиц[еыу]|рисунке) (<a [^>]*>)", rf"\1{NO_BREAK_SPACE}"),
    (r"(?<=\b[А-Я]\.) (?=[А-Я]\.)", NO_BREAK_SPACE),
    (r"((?:/|,|ред\.) [А-Я]\.\s[А-Я]\.) ", rf"\1{NO_BREAK_SPACE}"),
    (r"(?<=\bп\.) (?=\d)|(?<=\bпп\.) (?=\d)|(?<=№) | (?=(?:[а-я]{1,3}|<i>\w</i>)\.\s*</p>)", NO_BREAK_SPACE),
    (r" ([=≤×]) ", rf"{NO_BREAK_SPACE}\1{NO_BREAK_SPACE}"),
)
_WHOLE = (
    (
        r"(?<![\w/])1/(?:ч\b|\([^()<]{1,15}\))|<i>\w</i>-\w+|формуле(?=</p>)|" + DESIGNATION.pattern,
        r'<span class="whole">\g<0></span>',
    ),
    # When only the last space of a run of text overflows, WeasyPrint 70 breaks the run after its first word.
    # So no run ends with a space: the space stands in an element of its own.
    (rf"(?<=[^\s>])([ {NO_BREAK_SPACE}])(?=<(?:a |i>|span class))", r"<span>\1</span>"),
)


def bind_words(html: str) -> str:
    """No-break spaces, which hold in any printer.

    >>> bind_words("<p>по ОСТ 45.65-96</p>").count(NO_BREAK_SPACE)
    1
    """
    return _in_prose(html, _BOUND)


def keep_whole(html: str) -> str:
    """What only a style sheet can keep from breaking."""
    return _in_prose(html, _WHOLE)


def _in_prose(html: str, rules: Sequence[tuple[str, str]]) -> str:
    def with_rules(found: re.Match[str]) -> str:
        element = found[0]
        for pattern, replacement in rules:
            element = re.sub(pattern, replacement, element)
        return element

    return _PROSE.sub(with_rules, html)
