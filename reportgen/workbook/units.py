"""Units as engineers write them, in a header or after a number."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction

from .names import lowered

YEAR = 8766


class Dimension(Enum):
    NONE = auto()
    TIME = auto()
    RATE = auto()
    PERCENT = auto()
    MONEY = auto()


@dataclass(frozen=True)
class Unit:
    """`size`·10^`power` hours, 1/h, wholes or roubles. Exact, so that 150 s and 2,5 min are one float."""

    dimension: Dimension = Dimension.NONE
    size: Fraction = Fraction(1)
    power: int = 0

    @property
    def factor(self) -> Fraction:
        return self.size * Fraction(10) ** self.power


NO_UNIT = Unit()

# The patterns match `lowered` text, in which Latin h, m and t have become н, м and т.
_HOURS = {
    r"с|сек|секунд\w*|s|sес": Fraction(1, 3600),
    r"мин|минут\w*|мin": Fraction(1, 60),
    r"ч|час|час[аоы]\w*|н": Fraction(1),
    r"сут|сутк\w+|суток|дн|день|дн[еяи]\w*": Fraction(24),
    r"нед|недел\w+": Fraction(168),
    r"мес|месяц\w*": Fraction(YEAR, 12),
    r"г|год|год[аыо]\w*|лет": Fraction(YEAR),
}
_FIXED = {
    r"|всего|шт|штук\w*|ед|блок\w*|тэз\w*|пт|отн ?ед|дол[ия]\w*( ед\w*)?": NO_UNIT,
    r"%|проц\w*": Unit(Dimension.PERCENT, Fraction(1, 100)),
    r"р|руб|рубл\w+|₽": Unit(Dimension.MONEY),
    r"fiт|фит": Unit(Dimension.RATE, Fraction(1, 10**9)),
}
_RAISED = re.compile("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_TIMES = r"[·⋅∙•×*х]"
_POWER = re.compile(
    rf"(?:{_TIMES} ?)?(?<![\d,.])(?:(?:1 ?{_TIMES} ?)?10 ?(?:(?:\^|\*\*) ?\(? ?([+-]?\d\d?)(?: ?\))?|(-\d\d?))"
    rf"|1?е([+-]?\d\d?))(?!\d)|\b(тыс|млн)\b"
)
_PER = re.compile(r"(?:(?:1|отк\w*) ?)?(?:/|\bна |\bв ) ?(\w+)|(\w+) ?\^? ?\(?-1\)?")


def normalised(text: str) -> str:
    """`lowered`, with superscripts kept apart: 10⁻⁶ becomes 10^-6."""
    return lowered(_RAISED.sub(lambda raised: f"^{raised[0]}", text))


def parse_unit(text: str) -> Unit | None:
    """The unit that `normalised` text names, or None.

    >>> [float(parse_unit(normalised(unit)).factor) for unit in ("тыс. ч", "10⁻⁶ 1/ч", "FIT", "сут")]
    [1000.0, 1e-06, 1e-09, 24.0]
    """
    text = re.sub(r"(/|\bна) ?1 ?000 ", r"\1 тыс ", text)
    powers = list(_POWER.finditer(text))
    if len(powers) > 1:
        return None
    power = 0
    if powers:
        written = next(group for group in powers[0].groups() if group)
        power = {"тыс": 3, "млн": 6}.get(written) or int(written)
        if re.search(r"(/|\bна) ?\(?$", text[: powers[0].start()]):  # failures per 10⁶ hours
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
    return unit and Unit(unit.dimension, unit.size, power)


def has_multiplier(text: str) -> bool:
    return bool(_POWER.search(text))


def _hours(word: str) -> Fraction | None:
    return next((hours for pattern, hours in _HOURS.items() if re.fullmatch(pattern, word)), None)
