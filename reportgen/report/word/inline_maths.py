"""Mathematics within a sentence. The PDF stacks it with CSS; here it is ordinary text that must mean the same."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from ..document import Run, Tag, Text, plain
from .ooxml import NO_BREAK_HYPHEN

_SCRIPTS = ("sub", "sup")
_BEFORE_A_LONG_SIDE = re.compile("(?<==)\u00a0(?=[^ ]{18})")


def in_one_line(text: Text) -> Text:
    """
    >>> plain(in_one_line((Run("√"), Run("1 + x", (Tag("span", (("class", "radicand"),)),)))))
    '√(1 + x)'
    >>> plain(in_one_line((Run("4 + 9", (Tag("span", (("class", "whole"),)),)),)))
    '4\\xa0+\\xa09'
    """
    return tuple(_with_breaks(tuple(_unstacked(text, 0))))


def _unstacked(text: Text, depth: int) -> Iterator[Run]:
    """Brackets stand for a root's bar, and a sum's limits follow its sign. Word has one level of scripts."""
    for tag, runs in _elements(text, depth):
        if tag is None:
            yield from runs
            continue
        outer = runs[0].tags[:depth]
        inside = tuple(_unstacked(runs, depth + 1))
        if tag.has_class("radicand"):
            yield from (Run("(", outer), *inside, Run(")", outer))
        elif tag.has_class("series"):
            upper, sign, lower = (runs for _, runs in _elements(inside, depth + 1))
            yield from (*sign, *_as_script(lower, "sub", depth), *_as_script(upper, "sup", depth), Run("\u00a0", outer))
        elif tag.has_class("whole"):  # or a line could begin with a false equality, such as «9 = 13» of «4 + 9 = 13»
            yield from (replace(each, text=each.text.replace(" ", "\u00a0")) for each in inside)
        elif tag.name in _SCRIPTS:
            yield from _as_script(inside, tag.name, depth)
        else:
            yield from inside


def _as_script(text: Text, name: str, depth: int) -> Iterator[Run]:
    """A power within a script is written with ^, and a subscript within one stays on its line."""
    for is_power, group in groupby(text, lambda each: any(tag.name == "sup" for tag in each.tags[depth + 1 :])):
        runs = list(group)
        script = (*runs[0].tags[:depth], runs[0].tags[depth] if runs[0].tags[depth].name == name else Tag(name))
        flat = [
            replace(each, tags=(*script, *(tag for tag in each.tags[depth + 1 :] if tag.name not in _SCRIPTS)))
            for each in runs
        ]
        yield from [Run("^(", script), *flat, Run(")", script)] if is_power else flat


def _elements(text: Text, depth: int) -> list[tuple[Tag | None, Text]]:
    return [(tag, tuple(runs)) for tag, runs in groupby(text, lambda each: next(iter(each.tags[depth:]), None))]


def _with_breaks(text: Text) -> Iterator[Run]:
    """«i-го» is kept whole. A line may break after «=» before a long expression, or it would be left half empty."""
    whole, at, before = _BEFORE_A_LONG_SIDE.sub(" ", plain(text)), 0, Run("")
    for each in text:
        words = whole[at : at + len(each.text)]
        if before.is_italic and len(before.text) == 1 and re.match(r"-[а-я]", words):
            words = NO_BREAK_HYPHEN + words[1:]
        yield each if words == each.text else replace(each, text=words)
        at, before = at + len(words), each
