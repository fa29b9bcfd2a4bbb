"""The words and signs that make a number a bound: «не менее», «до», «>». All take `normalised` text."""

import re

from .names import lowered

_BOUND = re.compile(r"не ?(?:более|менее|выше|ниже|больше|меньше|хуже)|<=?|>=?|[≤≥⩽⩾]")
_SIGNS = {
    "≥": r"не ?(?:менее|ниже|меньше)|от|минимум|>=|[≥⩾]|" + lowered("at least|min(?=[. ]*[0-9])"),
    "≤": r"не ?(?:более|выше|больше)|до|максимум|<=|[≤⩽]|" + lowered("at most|up to|max"),
    ">": r"более|больше|выше|свыше|>|" + lowered("more than|greater than|over|above"),
    "<": r"менее|меньше|ниже|<|" + lowered("less than|under|below"),
}
_LEADING = {sign: re.compile(rf"(?:{words})(?![^\W\d])\.?(?:,? чем)? ?") for sign, words in _SIGNS.items()}
_AT_LEAST_AFTER = re.compile(
    rf"(?<=[\dк])\+(?= ?(?:[^\W\d]\D*)?$)|(?:(?<=[ \dк]{lowered('hrs')})|(?<={lowered('hours')})) {lowered('min')}\.?$"
)
"""A vendor's «100 000+ ч» and «300K hrs min.»."""
_TEMPERATURE = rf"(?:@|при|{lowered('at')}) ?\+?\d+ ?°? ?с\b"
_METHOD = rf"(?:по |{lowered('per')} )?(?:{lowered('mil-hdbk|telcordia|bellcore|sn ?29500|sr-332|iec')})[\w .-]*"
VENDORS_CONDITIONS = re.compile(rf"(?:[ ,;]*\(?(?:{_TEMPERATURE}|{_METHOD})\)?){{1,3}}$")
"""The temperature and the method that a datasheet names after its figure."""


def split_bound(text: str) -> tuple[str, str]:
    """The sign of the bound that the text states, if any, and the rest.

    >>> [split_bound(text) for text in ("не менее 250 ч", "<2000", "5")]
    [('≥', '250 ч'), ('<', '2000'), ('', '5')]
    """
    if found := _AT_LEAST_AFTER.search(text):
        return "≥", text[: found.start()] + text[found.end() :]
    for sign, words in _LEADING.items():
        if found := words.match(text):
            return sign, text[found.end() :]
    return "", text


def without_bound(text: str) -> str:
    """The text without «не более», «не менее» and their signs, wherever they stand."""
    return _BOUND.sub(" ", text).strip()


def says_upper_limit(text: str) -> bool | None:
    """Whether the text says «не более» (True), «не менее» (False) or neither."""
    found = _BOUND.search(text)
    if not found or "хуже" in found[0]:
        return None
    return split_bound(found[0])[0] in "<≤"
