"""Which type on «Справочник» a part's name holds."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from ..names import lowered
from ..schema import PartType

_TOKEN = re.compile(r"\d+(?:[.,]\d+)?|[^\W\d_]+")
_MOST_TOKENS = 12
_JOINT = re.compile(r"\b(?:па[йя][кн]|соединени|отверсти|провод|сварк|обжим|накрутк|solder|joint|vias?\b)")
_FAMILY = re.compile(r"[А-Я]{1,3}\d{1,2}-\d+")
_RATING = re.compile(r"[\d.,/]+(?:[^\W\d]{0,3}|[RKM]\d)", re.IGNORECASE)


class Handbook:
    """The types of «Справочник», indexed so that a search does not depend on how many they are."""

    def __init__(self, rows: Iterable[PartType]) -> None:
        self._types: dict[str, list[PartType]] = {}
        for row in rows:
            if key := type_key(row.name or ""):
                self._types.setdefault(key, []).append(row)
        self._found: dict[str, list[PartType]] = {}

    def types_in(self, name: str) -> list[PartType]:
        """The types that the name holds, the longest first. One that the sheet repeats is there each time."""
        if name not in self._found:
            keys = dict.fromkeys(key for key in _possible_types(name) if key in self._types)
            self._found[name] = [row for key in sorted(keys, key=len, reverse=True) for row in self._types[key]]
        return self._found[name]


@lru_cache(maxsize=4096)
def type_key(text: str) -> str:
    """A type without the differences of spelling. Spaces and dashes count only between two numbers.

    >>> type_key("P1 – 12-0.5"), type_key("КТ 315") == type_key("кт-315")
    ('р1-12-0,5', True)
    """
    key = ""
    for token in _TOKEN.findall(lowered(text)):
        key = _joined(key, token)
    return key


def likely_type(name: str) -> str:
    """What to enter in the handbook for a part: the first word with digits, or the whole name if that is a rating.

    >>> [likely_type(name) for name in ("Диод 2Д522Б дР3.362.029 ТУ", "К10-17б-Н90-0,1 мкФ", "Резистор 0603 10k")]
    ['2Д522Б', 'К10-17', 'Резистор 0603 10k']
    """
    word = next((word.strip(",;()") for word in name.split() if re.search(r"\d", word)), "")
    family = _FAMILY.match(word)
    guess = family[0] if family else word
    is_rating = _RATING.fullmatch(guess) or not re.search(r"[^\W\d]", guess)
    return guess if not is_rating and type_key(guess) in _possible_types(name) else name


def is_a_joint(name: str) -> bool:
    """Whether the name is that of a joint, a hole or a wire, whose rates are far below those of parts."""
    return bool(_JOINT.search(name.lower()))


def _possible_types(name: str) -> Iterator[str]:
    """Each stretch of a name that starts with a word and does not end inside a number or inside a plain word."""
    text = lowered(name)
    tokens = list(_TOKEN.finditer(text))
    for start, first in enumerate(tokens):
        if start and tokens[start - 1].end() == first.start():
            continue
        key, end = "", -1
        for token in tokens[start : start + _MOST_TOKENS]:
            if token.start() == end and token[0].isalpha():  # the type КТ315А is held by КТ315АМ
                yield from (key + token[0][:length] for length in range(1, len(token[0])))
            key, end = _joined(key, token[0]), token.end()
            yield key


def _joined(key: str, token: str) -> str:
    return key + "-" * (key[-1:].isdigit() and token[0].isdigit()) + token.replace(".", ",")
