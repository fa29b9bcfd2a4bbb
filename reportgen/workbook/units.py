"""Units as engineers write them, in a header or after a number."""

import re
from dataclasses import dataclass, replace
from enum import Enum, auto
from fractions import Fraction
from functools import lru_cache
from unicodedata import digit

from ..terms import YEAR
from .files.marks import raised, without_footnote
from .names import lowered


class Dimension(Enum):
    NONE = auto()
    TIME = auto()
    RATE = auto()
    PERCENT = auto()
    MONEY = auto()
    LENGTH = auto()


@dataclass(frozen=True)
class Unit:
    """`size`·10^`power` hours, 1/h, wholes, roubles or km. Exact, so that 150 s and 2,5 min are one float."""

    dimension: Dimension = Dimension.NONE
    size: Fraction = Fraction(1)
    power: int = 0
    per_km: int = 0
    """The length of line that a rate is given for; 0 when it is not a line's."""

    @property
    def factor(self) -> Fraction:
        return self.size * Fraction(10) ** self.power / (self.per_km or 1)

    @property
    def name(self) -> str:
        """The unit's name as a report prints it.

        >>> [parse_unit(normalised(unit)).name for unit in ("тыс.час", "1e-6/час", "фит/км", "отк./год на 100 км")]
        ['тыс. ч', '10⁻⁶ 1/ч', 'FIT на 1 км', '1/год на 100 км']
        """
        name = _NAMES.get((self.dimension, self.size), "")
        if self.dimension is Dimension.RATE and not name:
            name = f"1/{_NAMES[Dimension.TIME, 1 / self.size]}"
        multiplier = f"10{raised(str(self.power))}" if self.power else ""
        if self.dimension is not Dimension.RATE and self.power in (3, 6):
            multiplier, name = "тыс." if self.power == 3 else "млн", name.replace("год", "лет")
        return " ".join(filter(None, (multiplier, name, f"на {self.per_km} км" if self.per_km else "")))


NO_UNIT = Unit()

FIT = Unit(Dimension.RATE, Fraction(1, 10**9))
PERCENT_A_YEAR = Unit(Dimension.RATE, Fraction(1, 100 * YEAR))

# The patterns match `lowered` text, in which many Latin letters have become their Cyrillic lookalikes.
ENGLISH_HOURS = lowered("hours?|hrs?")
_HOURS = {
    r"с|сек|секунд\w*|" + lowered("s|secs?|seconds?"): Fraction(1, 3600),
    r"мин|минут\w*|" + lowered("mins?|minutes?"): Fraction(1, 60),
    r"ч|час|час[аоы]\w*|" + lowered("h|") + ENGLISH_HOURS: Fraction(1),
    r"сут|сутк\w+|суток|дн|день|дн[еяи]\w*|" + lowered("days?"): Fraction(24),
    r"нед|недел\w+|" + lowered("weeks?"): Fraction(7 * 24),
    r"мес|месяц\w*|" + lowered("months?"): Fraction(YEAR, 12),
    r"г|год|год[аыо]\w*|лет|" + lowered("years?|yrs?"): Fraction(YEAR),
}
_TIME_NAMES = ("с", "мин", "ч", "сут", "нед", "мес", "год")
_NAMES = {
    **{(Dimension.TIME, hours): name for hours, name in zip(_HOURS.values(), _TIME_NAMES, strict=True)},
    (Dimension.RATE, FIT.size): "FIT",
    (Dimension.RATE, PERCENT_A_YEAR.size): "% в год",
    (Dimension.PERCENT, Fraction(1, 100)): "%",
    (Dimension.MONEY, Fraction(1)): "руб.",
    (Dimension.LENGTH, Fraction(1)): "км",
    (Dimension.LENGTH, Fraction(1, 1000)): "м",
}
_FIXED = {
    r"|всего|шт|штук\w*|ед|блок\w*|тэз\w*|пт|рсs|отн ?ед|дол[ия]\w*( ед\w*)?": NO_UNIT,
    r"%|проц\w*": Unit(Dimension.PERCENT, Fraction(1, 100)),
    r"р|руб|рубл\w+|₽": Unit(Dimension.MONEY),
    r"fiтs?|фит": FIT,
    lowered("fpmh"): Unit(Dimension.RATE, power=-6),
    rf"% ?(/ ?|в |за )(год|{lowered('year|yr')})|% годовых": PERCENT_A_YEAR,
    r"км|километр\w*": Unit(Dimension.LENGTH),
    r"м|метр|метр[аоы]\w*": Unit(Dimension.LENGTH, Fraction(1, 1000)),
}
_KM = r"(?:км|километр\w*)\b"
_PER_KM = re.compile(
    rf"(?:/ ?\(?|\bна ) ?(?:(1|10|100|1 ?000) ?|один )?{_KM}\.?(?: (?:линии|трассы|кабеля))?(?P<of_time> ?[·⋅∙•×*-])?"
    rf"|[·⋅∙•×* ] ?{_KM} ?\^? ?-1|(?<=[^\W\d]) ?[·⋅∙•×*] ?(?:(1|10|100|1 ?000) ?)?{_KM}(?! ?\^? ?-1)"
)
_RAISED = re.compile("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_RUN_OF_DIGITS = re.compile(r"(?<=\d[.,])([09])([₁-₉])(?![₀-₉])")
_LOWERED_DIGIT = re.compile(r"(?<=\d)(?=[₀-₉])")
_SYNONYMS = {
    rf"\b(тысяч\w*|{lowered('thousands?')})\b|(?<![\w/])к(?= ?(ч|час\w*|{ENGLISH_HOURS})\b| н\b)": " тыс ",
    rf"\b(миллион\w*|{lowered('millions?|mln|mio')})\b|(?<![\w/])м(?= ?({ENGLISH_HOURS})\b| (н|ч|час\w*)\b)": " млн ",
    rf"\b(миллиард\w*|{lowered('billions?')})\b": " млрд ",
    rf"\b{lowered('failures?')}\b": "отк",
    rf"\b{lowered('per')}\b": "/",
    r"(/|\bна) *1 ?000 ": r"\1 тыс ",
    r"(/|\bна) *1 +(?=млн)": r"\1 ",
}
"""Other ways to write the words of a unit, and the one way that the patterns below know."""
_WORD_POWERS = {"тыс": 3, "млн": 6, "млрд": 9}
_TIMES = r"[·⋅∙•×*х]"
_POWER = re.compile(
    rf"(?:{_TIMES} ?)?(?<![\d,.])(?:(?:1 ?{_TIMES} ?)?10 ?(?:(?:\^|\*\*) ?\(? ?([+-]?\d\d?)(?: ?\))?|(-\d\d?))"
    rf"|1?е([+-]?\d\d?))(?!\d)|\b(тыс|млн|млрд)\b"
)
_PER = re.compile(r"(?:(?:1|отк\w*) ?)?(?:/|\bна |\bв ) ?(\w+)|(\w+) ?\^? ?\(?-1\)?")


def normalised(text: str) -> str:
    """`lowered`, without the marks of footnotes, and with no raised or lowered digit joined to its neighbours.

    >>> [normalised(text) for text in ("10⁻⁶", "0,9₅", "0,9₃5", "0,95₂")]
    ['10^-6', '0,99999', '0,9995', '0,95_2']
    """
    text = _RUN_OF_DIGITS.sub(lambda run: run[1] * digit(run[2]), without_footnote(text))
    return lowered(_RAISED.sub(lambda power: f"^{power[0]}", _LOWERED_DIGIT.sub("_", text)))


@lru_cache(maxsize=4096)
def parse_unit(text: str) -> Unit | None:
    """The unit that `normalised` text names, or None.

    >>> [float(parse_unit(normalised(unit)).factor) for unit in ("тыс. ч", "10⁻⁶ 1/ч", "FIT", "сут")]
    [1000.0, 1e-06, 1e-09, 24.0]
    """
    line = _PER_KM.search(text)
    if line is None:
        return _plain_unit(text)
    unit = _plain_unit(f"{text[: line.start()]}{'/' if line['of_time'] else ' '}{text[line.end() :]}")
    if unit is None or unit.dimension not in (Dimension.RATE, Dimension.NONE):
        return None
    return replace(unit, per_km=int((line[1] or line[3] or "1").replace(" ", "")))


def _plain_unit(text: str) -> Unit | None:
    for other, usual in _SYNONYMS.items():
        text = re.sub(other, usual, text)
    powers = list(_POWER.finditer(text))
    if len(powers) > 1:
        return None
    power = 0
    if powers:
        written = next(group for group in powers[0].groups() if group)
        power = _WORD_POWERS.get(written) or int(written)
        if re.search(r"(/|\bна) *\(?$", text[: powers[0].start()]):  # failures per 10⁶ hours
            power = -power
    words = " ".join(re.sub(r"[.,;:()\[\]]|[·⋅∙•×*]", " ", _POWER.sub(" ", text)).split())
    if per := _PER.fullmatch(words):
        hours = _hours(per[1] or per[2])
        if hours and not words.startswith("в "):
            return Unit(Dimension.RATE, 1 / hours, power)
    words = words.removeprefix("в ")
    if hours := _hours(words):
        return Unit(Dimension.TIME, hours, power)
    if ":" in text and re.fullmatch(r"ч+ м+(ин)?( с+)?", words):  # a clock's fields, ч:мин
        return Unit(Dimension.TIME)
    unit = next((unit for pattern, unit in _FIXED.items() if re.fullmatch(pattern, words)), None)
    return unit and replace(unit, power=unit.power + power)


def has_multiplier(text: str) -> bool:
    return bool(_POWER.search(text))


def _hours(word: str) -> Fraction | None:
    return next((hours for pattern, hours in _HOURS.items() if re.fullmatch(pattern, word)), None)
