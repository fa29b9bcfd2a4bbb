"""Numbers that are spelt out, as a ТЗ has them: «не более двух часов», «в течение суток»."""

import re
from fractions import Fraction
from itertools import pairwise

from .units import parse_unit

_TEENS = ("десят", "одиннадцат", "двенадцат", "тринадцат", "четырнадцат", "пятнадцат", "шестнадцат", "семнадцат",
          "восемнадцат", "девятнадцат", "двадцат")  # fmt: skip
_NUMERALS: dict[str, Fraction | int] = {
    r"один|одн(?:а|о|у|и|ой|ого|их)": 1,
    r"полтор[аы]|полутора": Fraction(3, 2),
    r"дв[ае]|двух|двое|двоих": 2,
    r"три|трех|трое|троих": 3,
    r"четыре|четырех|четверо": 4,
    r"пят[ьи]": 5,
    r"шест[ьи]": 6,
    r"сем[ьи]": 7,
    r"восемь|восьми": 8,
    r"девят[ьи]": 9,
    **{f"{stem}[ьи]": number for number, stem in enumerate(_TEENS, 10)},
    r"тридцат[ьи]": 30,
    r"сорока?": 40,
    r"пятьдесят|пятидесяти": 50,
    r"шестьдесят|шестидесяти": 60,
    r"семьдесят|семидесяти": 70,
    r"восемьдесят|восьмидесяти": 80,
    r"девяност[оа]": 90,
    r"ст[оа]": 100,
    r"двести|двухсот": 200,
    r"триста|трехсот": 300,
    r"четыреста|четырехсот": 400,
    r"пят[ьи]сот": 500,
    r"шест[ьи]сот": 600,
    r"сем[ьи]сот": 700,
    r"восемьсот|восьмисот": 800,
    r"девят[ьи]сот": 900,
}
_NUMERAL = "|".join(_NUMERALS)
_SPELT_OUT = re.compile(rf"\b((?:{_NUMERAL})(?: (?:{_NUMERAL}))*)\b(?: (\w+))?")
_HALF = re.compile(r"\bполу?(часа|года|суток)\b")
_REPEATED_IN_WORDS = re.compile(r"(?<!\S)(\d[\d ]*?) ?\((\d+)\)")
_NINES = re.compile(r"«?(\w+) девят(?:ки|ок)»?")
_ONE_UNIT = re.compile(r"(?:час|минут|недел|месяц|год)[аыуяию]?|сутки|суток|(?:тысяч[аиу]|миллиона?) \w+")


def with_digits(text: str) -> str:
    """`normalised` text with digits in place of the numerals that stand before a unit or at the end.

    >>> [with_digits(text) for text in ("двадцати четырех часов", "полчаса", "сутки", "одного канала")]
    ['24 часов', '0,5 часа', '1 сутки', 'одного канала']
    """
    if nines := _NINES.fullmatch(text):
        count = with_digits(nines[1])
        return "0," + "9" * int(count) if len(count) == 1 and count.isdecimal() else text
    if _ONE_UNIT.fullmatch(text):
        return f"1 {text}"
    spelt = _SPELT_OUT.sub(_in_digits, _HALF.sub(r"0,5 \1", text))
    return spelt if spelt == text else _REPEATED_IN_WORDS.sub(_said_once, spelt)


def _in_digits(found: re.Match[str]) -> str:
    numbers = [
        next(number for pattern, number in _NUMERALS.items() if re.fullmatch(pattern, word))
        for word in found[1].split()
    ]
    if (found[2] and parse_unit(found[2]) is None) or not _is_one_number(numbers):
        return found[0]
    return f"{float(sum(numbers)):g} {found[2] or ''}".replace(".", ",").strip()


def _is_one_number(numbers: list[Fraction | int]) -> bool:
    """Whether the words are hundreds, tens and units in that order: «двадцать два», but not «два три»."""
    return all(earlier >= 20 and later < (100 if earlier >= 100 else 10) for earlier, later in pairwise(numbers))


def _said_once(found: re.Match[str]) -> str:
    """A contract writes «2 (двух) часов»."""
    return found[2] if found[1].replace(" ", "") == found[2] else found[0]
