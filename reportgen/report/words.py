"""Numbers, units and symbols as they stand in Russian prose."""

import re
from collections.abc import Iterable

from markupsafe import Markup, escape

from ..formula import HOUR, MINUTE, Amount, Kind, Step, Symbol, TimeUnit, numbers
from ..formula.numbers import NO_BREAK_SPACE
from ..formula.units import LONG_TIME, in_unit, unit_name
from .grammar import plural, sentence

_LATIN = re.compile("([A-Za-z]+)")


def number(literal: str) -> Markup:
    """
    >>> str(number("1.5e-7"))
    '1,5·10<sup>−7</sup>'
    """
    digits, power = numbers.russian(literal)
    if not power:
        return escape(digits)
    return Markup("{}10<sup>{}</sup>").format("" if digits == "1" else f"{digits}·", power)


def with_unit(literal: str, unit: str) -> Markup:
    """Of all units only the year is written out, and so has to agree with its number."""
    if unit in ("год", "лет"):
        return escape(plural(int(literal), "год", "года", "лет")) if literal.isdecimal() else with_unit(literal, "года")
    return number(literal) + (NO_BREAK_SPACE + unit if unit else "")


def symbol_parts(name: str) -> tuple[str, str]:
    """A symbol's letter and its subscript. The workbook's hints write them without the underscore.

    >>> symbol_parts("t_зам"), symbol_parts("ΔtЗИП"), symbol_parts("Тв")
    (('t', 'зам'), ('Δt', 'ЗИП'), ('T', 'в'))
    """
    if "_" in name:
        letter, _, subscript = name.partition("_")
        return letter, subscript
    length = 2 if name.startswith("Δ") else 1
    return name[:length].translate(str.maketrans("ТК", "TK")), name[length:]


def in_alphabetical_order(symbols: Iterable[Symbol]) -> list[Symbol]:
    """Latin before Greek, and a capital beside its small letter."""
    return sorted(symbols, key=lambda each: (each.name[0].lower(), each.name[0], each.text.lower()))


def russian_first(abbreviations: Iterable[str]) -> list[str]:
    """
    >>> russian_first(["FIT", "ТЗ", "AI", "ЗИП"])
    ['ЗИП', 'ТЗ', 'AI', 'FIT']
    """
    return sorted(abbreviations, key=lambda each: (each[0].isascii(), each.lower()))


def with_italics(text: str) -> Markup:
    """For a symbol, or for a meaning that mentions one: «блок i-го типа»."""
    pieces = _LATIN.split(text)
    return Markup().join(Markup("<i>{}</i>").format(piece) if odd % 2 else piece for odd, piece in enumerate(pieces))


def symbol(which: Symbol | Step | str) -> Markup:
    """Latin letters are italic; Cyrillic, Greek and digits stand upright."""
    name = which if isinstance(which, str) else (which.symbol if isinstance(which, Step) else which).name
    letter, subscript = map(with_italics, symbol_parts(name))
    if subscript:  # what is raised stands over it
        letter = letter.replace("²", Markup('<span class="over"><sup>2</sup></span>'))
        letter = letter.replace("′", Markup('<span class="over">′</span>'))
    return letter + (Markup("<sub>{}</sub>").format(subscript) if subscript else "")


def introduced(which: Symbol, unit: str = "", starts_sentence: bool = False) -> Markup:
    """A symbol's meaning with the symbol and its unit, which stand before any subordinate clause."""
    meaning = sentence(which.meaning) if starts_sentence else which.meaning
    head, clause = re.split("(?= того,)|(?=, )|$", meaning, maxsplit=1)
    named_as = Markup("{} {}{}").format(with_italics(head), symbol(which), unit and f", {unit}")
    return named_as + with_italics(clause) + ("," if unit or clause else "")


def time_unit(hours: float, preferred: TimeUnit | None = None) -> TimeUnit:
    if hours >= LONG_TIME:
        return HOUR
    return preferred or (MINUTE if hours < 1 else HOUR)


def quantity(amount: Amount, kind: Kind = Kind.NUMBER, unit: TimeUnit | None = None, computed: bool = False) -> Markup:
    """A value with its unit. A step knows its own kind, unit and digits; an input is shown as given."""
    if isinstance(amount, Step):
        return with_unit(amount.printed(), unit_name(amount.kind, amount.shown_unit))
    unit = time_unit(amount, unit)
    write = numbers.rounded if computed else numbers.as_given
    return with_unit(write(in_unit(amount, kind, unit), kind), unit_name(kind, unit))


def computed(value: float, kind: Kind = Kind.NUMBER, unit: TimeUnit | None = None) -> Markup:
    return quantity(value, kind, unit, computed=True)


def as_term(value: float, kind: Kind) -> Markup:
    """A term of a sum, which has a digit more than the sum."""
    return with_unit(numbers.rounded(value, kind, extra=1), unit_name(kind))


def shortly(value: float) -> Markup:
    """A number as a substitution writes it: whole when it is short, rounded otherwise."""
    return number(numbers.given(value, most=6) or numbers.rounded(value))


def in_both_units(time: Amount, unit: TimeUnit = HOUR) -> Markup:
    """«7,50 мин (0,125 ч)»; a long time in hours alone. `unit` is for a time that is not a step."""
    if float(time) >= LONG_TIME:
        return quantity(time, Kind.TIME, HOUR)
    other = HOUR if (time.shown_unit if isinstance(time, Step) else unit) is MINUTE else MINUTE
    second = with_unit(time.printed(other), other.name) if isinstance(time, Step) else quantity(time, Kind.TIME, other)
    return Markup("{} ({})").format(quantity(time, Kind.TIME, unit), second)


def exact_percent(fraction: float) -> Markup:
    """A fraction that was entered or is a constant, in per cent with just its own digits."""
    return with_unit(numbers.as_given(100 * fraction), "%")


def percent(fraction: float) -> Markup:
    return with_unit(numbers.rounded(100 * fraction), "%")
