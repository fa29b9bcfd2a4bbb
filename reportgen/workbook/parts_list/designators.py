"""Reference designators, such as «R1…R100» or «C1-C38, C41», and the kinds of part that their letters stand for."""

import re
from collections.abc import Sequence
from functools import lru_cache

from ..files.marks import without_footnote
from ..names import tidy

MOST_IN_A_RANGE = 100_000

_AS_LATIN = str.maketrans("АВСЕНКМОРТХУ‐‑‒–—―−", "ABCEHKMOPTXY-------")
_ONE = r"(?:\d{1,2}|[A-Z]{1,2}\d{1,3}[.:/_])?[A-ZА-Я]{1,4}\d{1,6}(?:[._]\d{1,3}|[A-Z](?![A-Z\d]))?"
_DOTS = r" ?(?:\.{2,4}|…\.?|÷|~) ?"
_ITEM = re.compile(rf"(?P<first>{_ONE}|\d{{1,6}})(?:(?:{_DOTS}| ?(?P<dash>-) ?)(?P<last>{_ONE}|\d{{1,6}}))?")
_SEPARATOR = re.compile(r" ?[,;] ?| И | |\.?$")
_NUMBERED = re.compile(r"(.*?)(\d+)")
_SECTION = re.compile(r"(D[ADS]?\d+)\.\d+")
_IN_TEXT = re.compile(rf"(?<![\w.-]){_ONE}(?:(?:{_DOTS}| ?- ?| ?[,;] ?| И | )(?:{_ONE}|\d+(?! ?[\w%])))*(?![\w-])")
_KINDS = {
    "Конденсаторы": "C", "Резисторы": "R RP RK RU RN", "Катушки индуктивности": "L", "Микросхемы": "DA DD DS IC",
    "Диоды": "VD", "Транзисторы": "VT", "Соединители": "X XP XS XT XW", "Резонаторы": "BQ ZQ", "Предохранители": "FU",
    "Реле": "K KV", "Переключатели": "SA SB SW", "Индикаторы": "HL HG LED", "Трансформаторы": "T TV",
}  # fmt: skip
"""The letter codes of ГОСТ 2.710-81, without those that foreign design tools give to other parts, such as D and Q."""
_KIND_OF_CODE = {code: kind for kind, codes in _KINDS.items() for code in codes.split()}


@lru_cache(maxsize=4096)
def designators_in(text: str, is_certain: bool = True) -> tuple[str, ...]:
    """Each designator of a list once; empty if the text is not such a list.

    Unless it `is_certain` that the text holds designators, «К10-17» is a type of part and not a range.

    >>> designators_in("C1-C3, С7 R1…2")
    ('C1', 'C2', 'C3', 'C7', 'R1', 'R2')
    """
    text, found, at = _plain(text), list[str](), 0
    while at < len(text):
        item = _ITEM.match(text, at)
        separator = item and _SEPARATOR.match(text, item.end())
        if not item or not separator:
            return ()
        is_short = item["first"].isdecimal() or (item["dash"] and item["last"].isdecimal())
        first = _completed(item["first"], found[-1] if found else "")
        run = _run(first, _completed(item["last"], first)) if item["last"] else [first]
        if not first or not run or (is_short and not is_certain):
            return ()
        found += run
        at = separator.end()
    return tuple(dict.fromkeys(section[1] if (section := _SECTION.fullmatch(each)) else each for each in found))


def split_at_designators(text: str) -> list[str | tuple[str, ...]]:
    """A sentence in lower case, in pieces: its words as text, and each list of designators in it as a tuple."""
    words, plain, pieces, at = tidy(text.replace("*", "")), _plain(text), list[str | tuple[str, ...]](), 0
    for found in _IN_TEXT.finditer(plain) if len(plain) == len(words) else ():
        if named := designators_in(found[0]):
            pieces += [words[at : found.start()].lower(), named]
            at = found.end()
    return [*pieces, words[at:].lower()]


def as_ranges(designators: Sequence[str]) -> str:
    """The list as a ПЭ3 writes it.

    >>> as_ranges(["R1", "R2", "R4", "R5", "R6"])
    'R1, R2, R4…R6'
    """
    runs: list[list[str]] = []
    for name in designators:
        if runs and len(_run(runs[-1][-1], name)) == 2:
            runs[-1].append(name)
        else:
            runs.append([name])
    return ", ".join(f"{run[0]}…{run[-1]}" if run[2:] else ", ".join(run) for run in runs)


def letter_code(designator: str) -> str:
    found = re.search(r"([A-ZА-Я]+)[\d._]+[A-Z]?$", designator)
    return found[1] if found else ""


def kind_of(designator: str) -> str:
    """The plural name of the parts with this designator's letter code; empty for a code that does not tell it."""
    return _KIND_OF_CODE.get(letter_code(designator), "")


def names_a_kind(text: str) -> bool:
    """Whether the text is only the name of a kind of part, such as «Резисторы постоянные», with no type in it."""
    stems = (kind[:5].lower() for kind in (*_KINDS, "Дроссели", "Разъемы", "Полупроводниковые приборы"))
    return text.lower().startswith(tuple(stems)) and not re.search(r"\d", text)


def _plain(text: str) -> str:
    """An asterisk marks a part that is selected in adjustment."""
    return tidy(without_footnote(text.replace("*", ""))).upper().translate(_AS_LATIN)


def _completed(designator: str, before: str) -> str:
    """A bare number takes the letters of the designator before it, as in «R1…5, 8»."""
    if not designator.isdecimal():
        return designator
    numbered = _NUMBERED.fullmatch(before)
    return numbered[1] + designator if numbered else ""


def _run(first: str, last: str) -> list[str]:
    start, end = _NUMBERED.fullmatch(first), _NUMBERED.fullmatch(last)
    if not start or not end or start[1] != end[1] or not 0 < int(end[2]) - int(start[2]) < MOST_IN_A_RANGE:
        return []
    return [f"{start[1]}{number:0{len(start[2])}}" for number in range(int(start[2]), int(end[2]) + 1)]
