"""When two pieces of typed text are the same name."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Generic, TypeVar

from .problems import quoted

T = TypeVar("T")

_LOOKALIKES = str.maketrans("abcehkmoptxyё‐‑‒–—―−∆", "авсенкмортхуе-------δ")
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff]")
_ENDING = re.compile(r"(ый|ий|ой|ое|ее|ая|яя|ые|ие)\b")
_WORD = re.compile(r"[^\s.,:;()*«»\"_]+\.?")


def tidy(text: str) -> str:
    """One line with single spaces: how a name is kept and printed."""
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())


@lru_cache(maxsize=2**16)
def lowered(text: str) -> str:
    """Lower case, with Latin lookalikes, ё and every dash made one."""
    return unicodedata.normalize("NFKC", tidy(text)).lower().translate(_LOOKALIKES)


@lru_cache(maxsize=2**16)
def folded(name: str) -> str:
    """Equal for all spellings of a name that the user chose.

    >>> folded("МП-1") == folded(" Mп – 1")
    True
    """
    return lowered(name).replace(" ", "")


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known name, if any is near."""
    spellings = {folded(each): each for each in known}
    nearest = difflib.get_close_matches(folded(name), spellings, n=1, cutoff=0.6)
    return f" Возможно, имелось в виду {quoted(spellings[nearest[0]])}." if nearest else ""


class Vocabulary(Generic[T]):
    """The format's own words, recognised in any spelling, gender or usual abbreviation.

    >>> words = Vocabulary({"Количество": 1, "Среднее время восстановления": 2, "нагруженный": 3})
    >>> [words.find(text) for text in ("КОЛ-ВО", "Ср. время восст.", "нагруженное", "Цена")]
    [1, 2, 3, None]
    """

    def __init__(self, spellings: Mapping[str, T]) -> None:
        self._exact = {self._stem(spelling): meaning for spelling, meaning in spellings.items()}
        self._phrases = [(" ".join(self._words(spelling)), meaning) for spelling, meaning in spellings.items()]

    def find(self, text: str) -> T | None:
        if (meaning := self._exact.get(self._stem(text))) is not None:
            return meaning
        words = self._words(text)
        if not any(word.endswith(".") or "-" in word for word in words) or len(words) > 6:
            return None
        pattern = re.compile(" ".join(map(self._abbreviation, words)))
        found = [meaning for phrase, meaning in self._phrases if pattern.fullmatch(phrase)]
        return found[0] if found and all(meaning == found[0] for meaning in found) else None

    @staticmethod
    def _words(text: str) -> list[str]:
        return _WORD.findall(lowered(text))

    @staticmethod
    @lru_cache(maxsize=2**12)
    def _stem(text: str) -> str:
        """The text without endings, spaces and hyphens. A word broken across lines comes out whole."""
        joined = re.sub(r"-\s+", "", " ".join(Vocabulary._words(text)))
        return re.sub(r"[\s.-]", "", _ENDING.sub("", joined))

    @staticmethod
    def _abbreviation(word: str) -> str:
        """«восст.» is the start of a word; «кол-во» its start and end."""
        pattern = r"\S*".join(map(re.escape, word.rstrip(".").split("-", 1)))
        return pattern + r"\S*" if word.endswith(".") and len(word) > 2 else pattern
