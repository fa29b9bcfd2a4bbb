"""What a font does to the meaning of text: raised, lowered, struck out, or Greek. And the marks of footnotes."""

import re
from collections.abc import Iterable
from typing import NamedTuple

_RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_SUPERSCRIPT = str.maketrans("0123456789-−–+()", _RAISED_DIGITS + "⁻⁻⁻⁺⁽⁾")
_SUBSCRIPT = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_LEVELLED = str.maketrans(_RAISED_DIGITS + "⁾", "0123456789)")
_SYMBOL = str.maketrans(
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ£³´×¸»¹¥å@",
    "αβχδεφγηιϕκλμνοπθρστυϖωξψζΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ≤≥×⋅÷≈≠∞∑≅",
)
_PRIVATE_SYMBOL = re.compile("[\uf020-\uf0ff]")
"""Word keeps a character inserted from the Symbol font in the private area, and so it is pasted."""

_MARK = f"[{_RAISED_DIGITS}]"
_ANY_MARK = re.compile(f"[{_RAISED_DIGITS}*]")
_LONGEST_MARKED = 500
_FOOTNOTE = re.compile(
    rf"(?<=[^{_RAISED_DIGITS}⁻⁺⁽\-−–+^])(?:⁽?{_MARK}[⁾)](?:,? ?{_MARK}⁾)*"  # 4¹⁾
    rf"|(?<=[^\W\d]|[%.)])(?<!\d[eEеЕ]){_MARK}{{1,2}}(?![{_RAISED_DIGITS}⁾)]))"  # ч¹
    r"|(?<=[^*\s]) ?\*{1,3}[⁾)]?(?=\s*(?:,\D|$))"  # 4*
)
_NOTE = re.compile(rf"\s*(?:(\d)\)|⁽?({_MARK}))")
_NUMBER_AND_DIGIT = re.compile(rf"[\d\s.,]*\d\s?({_MARK})\s*")


class Font(NamedTuple):
    raised: bool = False
    struck: bool = False
    symbol: bool = False
    lowered: bool = False


PLAIN = Font()


class FormattedText(NamedTuple):
    """A text as it is read."""

    words: str
    struck: bool = False
    """All of it is struck out. A part that is struck out is simply not there."""
    amended: bool = False


Run = tuple[str, Font]


def raised(text: str) -> str:
    return text.translate(_SUPERSCRIPT)


def is_symbol_font(name: str) -> bool:
    return name.strip(" '\"").lower() in ("symbol", "symbol mt", "symbolmt", "standard symbols ps")


def read_runs(runs: Iterable[Run]) -> FormattedText:
    """Pieces in different fonts as one text, in which 10 and a raised 5 never read as 105.

    >>> read_runs([("l", Font(symbol=True)), ("·10", PLAIN), ("5", Font(struck=True)), ("6", Font(raised=True))]).words
    'λ·10⁶'
    """
    whole: list[str] = []
    standing = []
    has_greek = False
    for stored, font in runs:
        text = stored.translate(_SYMBOL) if font.symbol else stored
        text = _PRIVATE_SYMBOL.sub(lambda letter: chr(ord(letter[0]) - 0xF000).translate(_SYMBOL), text)
        has_greek |= text != stored
        if font.lowered and whole and whole[-1][-1:].isdigit():  # 0,9₅; the index of a name such as К₁ stays plain
            text = text.translate(_SUBSCRIPT)
        whole.append(raised(text) if font.raised else text)
        if not font.struck:
            standing.append(whole[-1])
    left = "".join(standing)
    if len(standing) == len(whole) or left.strip():
        return FormattedText(left, amended=has_greek or left != "".join(whole))
    return FormattedText("".join(whole), struck=True, amended=has_greek)


def without_footnote(text: str) -> str:
    """The text without the marks that can only be those of footnotes.

    >>> [without_footnote(text) for text in ("Время¹, ч", "4²⁾", "4*", "ч⁻¹", "λ (10⁶)", "2*3")]
    ['Время, ч', '4', '4', 'ч⁻¹', 'λ (10⁶)', '2*3']
    """

    def kept(mark: re.Match[str]) -> str:
        before, after = (part.translate(_LEVELLED) for part in (text[: mark.start()], text[mark.end() :]))
        is_open = before.count("(") > before.count(")") + after.count(")")
        if is_open and mark[0][-1] in ")⁾":  # the bracket is the text's own
            return mark[0] if before[-1].isdigit() else ")"
        return ""

    return _FOOTNOTE.sub(kept, text) if len(text) <= _LONGEST_MARKED and _ANY_MARK.search(text) else text


def note_mark(text: str) -> str:
    """The digit that a footnote's own line begins with."""
    note = _NOTE.match(text)
    return (note[1] or note[2].translate(_LEVELLED)) if note and text[note.end() :].strip(" ⁾)") else ""


def footnote_mark(text: str, notes: set[str]) -> str:
    """The mark that a text carries. A raised digit after a number is one only if the sheet has such a note."""
    if len(text) > _LONGEST_MARKED or not _ANY_MARK.search(text):
        return ""
    if (found := _FOOTNOTE.search(text)) and without_footnote(text) != text:
        return found[0].strip()
    found = _NUMBER_AND_DIGIT.fullmatch(text)
    return found[1] if found and found[1].translate(_LEVELLED) in notes else ""
