"""The pieces of a formula as OMML, which Word's equation editor opens.

Latin letters are italic and Greek ones upright. Cyrillic and units are "normal text", in the report's own font.
"""

import re

from ...formula import numbers
from .. import words
from ..notation import Bracket, Exponent, Fraction, Name, Numeral, Piece, Root, Row, SeriesSign, Sign, Words
from .ooxml import escaped, m, w
from .settings import MATH_FONT

_MATH_FONT = w.rPr(w.rFonts(ascii=MATH_FONT, hAnsi=MATH_FONT))
_ALPHABETS = re.compile("([A-Za-z]+)|([Α-ω]+)|([^A-Za-zΑ-ω]+)")
_RAISED = {"²": "2", "′": "′", "*": "*"}


def displayed(line: Row) -> str:
    return m.oMathPara(m.oMath(_row(line)))


def height_of(row: Row) -> float:
    """An estimate of a line's height, in ems."""
    heights = (
        height_of(piece.above) + height_of(piece.below) + 0.1 if isinstance(piece, Fraction)
        else 2.5 if isinstance(piece, SeriesSign)
        else 1.05
        for piece in row
    )  # fmt: skip
    return max(heights, default=0)


def _row(row: Row) -> str:
    """A bracket whose pair is on another line is written with the other side empty."""
    levels: list[list[str]] = [[]]
    at = 0
    while at < len(row):
        match piece := row[at]:
            case Bracket("("):
                levels.append([])
            case Bracket():
                inside = levels.pop()
                bracketed = _bracketed(inside, opening="(" if levels else "")
                levels = levels or [[]]
                levels[-1].append(bracketed)
            case Exponent(raised):
                base = row[at - 1]
                is_bare_name = isinstance(base, Name) and not set(_RAISED) & set(base.symbol.name)
                written = levels[-1].pop()
                levels[-1].append(
                    _name(base.symbol.name, _row(raised))
                    if isinstance(base, Name) and is_bare_name
                    else m.sSup(m.e(written), m.sup(_row(raised)))
                )
            case SeriesSign(sign, lower, upper, reach):
                term = _row(row[at + 1 : at + 1 + reach])
                properties = m.naryPr(m.chr(val=sign), m.limLoc(val="undOvr"))
                levels[-1].append(m.nary(properties, m.sub(_row(lower)), m.sup(_row(upper)), m.e(term)))
                at += reach
            case _:
                levels[-1].append(_piece(piece))
        at += 1
    while levels[1:]:
        inside = levels.pop()
        levels[-1].append(_bracketed(inside, closing=""))
    return "".join(levels[0])


def _piece(piece: Piece) -> str:
    match piece:
        case Name(symbol):
            return _name(symbol.name)
        case Numeral(literal):
            digits, power = numbers.russian(literal)
            if not power:
                return _math(digits)
            return ("" if digits == "1" else _math(f"{digits}·")) + m.sSup(m.e(_math("10")), m.sup(_math(power)))
        case Words(text):
            return _text(text)
        case Sign(text):
            return _math(text.strip())
        case Fraction(above, below):
            return m.f(m.num(_row(above)), m.den(_row(below)))
        case Root(inside):
            return m.rad(m.radPr(m.degHide(val=1)), m.deg(), m.e(_row(inside)))
    raise TypeError(piece)


def _name(name: str, raised: str = "") -> str:
    letter, subscript = words.symbol_parts(name)
    if letter[1:] and letter[-1] in _RAISED:
        letter, raised = letter[:-1], _text(_RAISED[letter[-1]])
    base = m.e(_letters(letter))
    if subscript and raised:
        return m.sSubSup(base, m.sub(_letters(subscript)), m.sup(raised))
    if subscript:
        return m.sSub(base, m.sub(_letters(subscript)))
    return m.sSup(base, m.sup(raised)) if raised else _letters(letter)


def _bracketed(inside: list[str], opening: str = "(", closing: str = ")") -> str:
    sides = "" if opening and closing else m.dPr(m.begChr(val=opening), m.endChr(val=closing))
    return m.d(sides, m.e(*inside))


def _letters(text: str) -> str:
    return "".join(
        _math(latin or greek, is_upright=not latin) if latin or greek else _text(other)
        for latin, greek, other in _ALPHABETS.findall(text)
    )


def _math(text: str, is_upright: bool = False) -> str:
    """Word keeps a minus as a hyphen."""
    return m.r(m.rPr(m.sty(val="p")) if is_upright else "", _MATH_FONT, m.t(escaped(text.replace("−", "-"))))


def _text(text: str) -> str:
    return m.r(m.rPr(m.nor()), m.t(escaped(text), **{"xml:space": "preserve"})) if text else ""
