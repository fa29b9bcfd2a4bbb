"""When two titles name the same factor."""

import re
from functools import lru_cache

from ..names import lowered

ENVIRONMENT = "кэ"
PRODUCT_OF_OTHERS = "произведение"
_USUAL = {
    ENVIRONMENT: r"эксп|услови|\bк_?э\b|πе",
    "кр": r"режим|\bк_?р\b",
    "кпр": r"приемк|\bк_?пр\b|πq",
    "кт": r"температур|\bк_?т\b|πт",
    PRODUCT_OF_OTHERS: r"^(?:суммарн|итогов|результирующ|общ|полн)\w+ ",
}
_PLAIN_WORDS = re.compile(r"коэфф?ициент\w*|коэфф?\b|к-т\b|поправочный|\W|_")


@lru_cache(maxsize=1024)
def factor_key(title: str) -> str:
    """The same for a factor's name and for its symbol.

    >>> [factor_key(title) for title in ("Коэф. условий эксплуатации", "Kэ", "Коэффициент режима работы", "Км")]
    ['кэ', 'кэ', 'кр', 'км']
    """
    text = lowered(title)
    usual = [key for key, words in _USUAL.items() if re.search(words, text)]
    return usual[0] if len(usual) == 1 else _PLAIN_WORDS.sub("", text)
