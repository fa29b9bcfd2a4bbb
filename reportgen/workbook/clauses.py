"""A line of «Требования» as a ТЗ words it: the indicator, its limit, and the time or γ that the limit holds for.

The patterns match `normalised` text, in which Latin P, t and y have become р, т and у.
"""

import re
from collections.abc import Mapping
from dataclasses import replace
from difflib import SequenceMatcher

from ..indicators import NAMED_INDICATORS, Indicator
from ..plain_text import printable
from .bounds import says_upper_limit, split_bound, without_bound
from .files.grid import Form
from .headers import Header, Headers
from .names import lowered, tidy
from .number_words import with_digits
from .problems import Code, Problems, listed, quoted
from .schema import LIMIT_COLUMNS, Column, Parameters, Type
from .units import NO_UNIT, normalised, parse_unit
from .values import CellEntry, Reading, read_entry, with_row_unit

_INDICATORS = Headers({indicator.name: LIMIT_COLUMNS[indicator] for indicator in NAMED_INDICATORS})
_AS_TEXT = Header("indicator", Column("Показатель", Type.TEXT, "", required=True))
_CONDITIONS = {"time": "mission_time", "gamma": "gamma"}
"""What a line may state for itself, and the parameter that it is read like."""
_LONGEST = 200

_NUMBER = r"\d+(?: \d{3})*(?:[.,]\d+)?"
_SPAN = rf"{_NUMBER}(?:(?: ?[·⋅×*х] ?10)?\^\d+|е\+?\d+)? ?(?:тыс(?:\.|яч\w*)? ?)?(?:[^\W\d]+\.?)?"
_WHOLE_SPANS = {
    "год": "год", "года": "год", "месяц": "мес", "месяца": "мес", "сутки": "сут", "суток": "сут", "час": "ч",
    "часа": "ч", "неделю": "нед", "недели": "нед",
}  # fmt: skip
_OF_WORK = r"(?: (?:непрерывной )?(?:работы|эксплуатации|наработки))?"
_TIME = re.compile(
    rf"\b(?:за|в течение|на|при|для)(?: (?:врем\w+|период\w*|наработк\w|интервал\w*))?{_OF_WORK} (?:т ?= ?)?"
    rf"({_SPAN}|(?:одн?и?н\w* )?(?:{'|'.join(_WHOLE_SPANS)})\b){_OF_WORK}"
    rf"|(?<=[\s,;(])т ?= ?({_SPAN})"
)
_ARGUMENT = re.compile(rf"\b(р|r|ког|вбр) ?\( ?(?:т ?= ?)?({_SPAN}|т) ?\)")
_SOME_TIME = re.compile(r"\b(?:за|в течение) (?:заданн\w+ )?врем\w+(?: работы)?(?: т)?(?= ?(?:[,(]|$))")
_GAMMA = re.compile(
    rf"(?:\b(?:при|для) )?\b(?:(?:γ|гамма) ?=?|у ?=) ?({_NUMBER}(?: ?%)?)"
    rf"|\b(?:с вероятностью|при вероятности) ({_NUMBER}(?: ?%)?)"
)
_GAMMA_IN_NAME = (
    (re.compile(rf"^({_NUMBER})(?: ?-?(?:ти)?[- ]?процентн\w+| ?%(?:-\w+)?)"), "гамма-процентная"),
    (re.compile(rf"\bт_?(0[.,]\d+|[1-9]\d(?:[.,]\d+)?(?: ?%)?)(?!\d)|\bтγ ?[=(]? ?({_NUMBER} ?%)\)?"), "тγ"),
)
_PERCENT = re.compile(rf"(?:\bпри )?({_NUMBER} ?%)")
_PERIODS = {
    indicator: re.compile(
        rf" ?(?:/ ?|\b(?:в|за|в течение) (?:1 |од\w+ |кажд\w+ )?(?:календарн\w+ )?)(?:{noun})\b\.?"
        rf"|\b(?:средне|еже)?(?:{adjective})\w+ "
    )
    for indicator, noun, adjective in (
        (Indicator.YEARLY_DOWNTIME, "года?", "годов|годн"),
        (Indicator.QUARTERLY_DOWNTIME, "квартала?", "квартальн"),
        (Indicator.MONTHLY_DOWNTIME, "месяца?|мес", "месячн"),
    )
}
_DOWNTIME = re.compile(
    r"^(?:(?:средн|суммарн|допустим|общ|совокупн)\w+ )*(?:простой|(?:время|длительность|продолжительность) "
    r"(?:простоя|простоев|неготовности|недоступности))"
)
_QUOTED = {
    Indicator.SERVICE_LIFE: r"срок (?:службы|эксплуатации)",
    Indicator.RESOURCE: r"ресурс",
    Indicator.SHELF_LIFE: r"срок (?:сохраняемости|хранения)",
}
_ADJECTIVES = r"(?:(?:[\w%-]+(?:ый|ий|ой)|гамма-процентная|ср\.) )*"
_OF_PRODUCT = re.compile(
    r" (?:изделия|системы|комплекса|аппаратуры|оборудования|сервиса|услуги)(?: в целом)?\b| после отказа\b"
)
_BOUND_WORDS = (
    (re.compile(r"\bне (?:долж\w+ )?превыша\w+"), "не более"),
    (re.compile(r"\bдолж\w+ превыша\w+"), "не менее"),
    (re.compile(r"\bне долж\w+ (?:быть|составлять)"), "не"),
    (re.compile(r"\bдолж\w+ (?:быть|составлять)(?: рав[не]\w+)?|\bсоставля[ею]т\b"), ""),
    (re.compile(r"(?<=ее),? чем\b"), ""),
)


def read_requirement(filled: Mapping[str, CellEntry], problems: Problems) -> dict[str, Reading]:
    named, value = filled.get("indicator"), filled.get("limit")
    readings = {key: Reading(None, filled[key].place) for key in ("indicator", "limit") if key in filled}
    if named is None or (title := read_entry(replace(named, header=_AS_TEXT), problems).value) is None:
        return readings
    texts = {key: _plain(filled[key].text) if key in filled else "" for key in ("indicator", "limit", "unit")}
    bounds = {says_upper_limit(text) for text in texts.values()}
    texts = _without_period({key: without_bound(text) for key, text in texts.items()})
    stated: list[tuple[str, CellEntry]] = []
    for key in readings:
        texts[key], conditions = _without_conditions(texts[key], texts["indicator"])
        stated += [(kind, filled[key].saying(text)) for kind, text in conditions]

    header = _header(texts["indicator"])
    if header is None:
        problems.error(Code.BAD_CHOICE, named.place, _no_such_indicator(title))
        return readings
    indicator = Indicator[header.key]
    readings["indicator"] = Reading(indicator, named.place)
    if indicator.is_quoted:
        readings["wording"] = Reading(_wording(title), named.place)
        stated = [(kind, entry) for kind, entry in stated if kind == "gamma" and entry.place != named.place]
    readings |= _read_conditions(indicator, stated, problems)
    if value is None:
        return readings
    if (not indicator.is_upper_limit) in bounds:
        message = f"Для показателя «{indicator.title}» задают предел «{indicator.bound}». Исправьте запись."
        problems.error(Code.CONFLICT, value.place, message)
    unit = filled["unit"].saying(texts["unit"]).cell if texts["unit"] else None
    header = with_row_unit(replace(header, key="limit"), unit, value.header)
    number = _without_symbol(texts["limit"], indicator)
    if value.cell and value.cell.form is Form.TEXT and number != without_bound(normalised(value.text)):
        value = value.saying(number or value.text)
    readings["limit"] = read_entry(replace(value, header=header, heading=None), problems)
    return readings


def indicator_named(text: str) -> Indicator | None:
    name = without_bound(_plain(text))
    header = _header(_without_conditions(name, name)[0])
    return Indicator[header.key] if header else None


def names_indicator(name: str, value: str) -> bool:
    """Whether these two cells make a requirement. A time of outage needs the value too, which may name its period."""
    texts = _without_period({"indicator": without_bound(_plain(name)), "limit": _plain(value)})
    header = _header(_without_conditions(texts["indicator"], texts["indicator"])[0])
    return header is not None and header.unit is not None


def _plain(text: str) -> str:
    """The text with its bound in the usual words, and its numerals in digits."""
    text = normalised(text[:_LONGEST])
    for words, plain in _BOUND_WORDS:
        text = words.sub(plain, text).strip()
    sign, rest = split_bound(text)
    rest = with_digits(rest)
    if not sign or not rest[:1].isdigit() or " до " in rest:
        return with_digits(text)
    return f"{'не более' if sign in '<≤' else 'не менее'} {rest}"


def _without_period(texts: dict[str, str]) -> dict[str, str]:
    """A time of outage becomes «Простой за год», «за квартал» or «за месяц» by the one period that the line names."""
    for indicator, period in _PERIODS.items():
        cleared = {key: period.sub("", text) for key, text in texts.items()}
        if cleared != texts:
            name, is_downtime = _DOWNTIME.subn("", cleared["indicator"])
            if is_downtime and not any(other.search(name) for other in _PERIODS.values()):
                return cleared | {"indicator": lowered(indicator.title) + name}
            if (header := _header(cleared["indicator"])) and Indicator[header.key].value.is_steady:
                return cleared
    return texts


def _without_conditions(text: str, name: str) -> tuple[str, list[tuple[str, str]]]:
    """The text without the times and values of γ that it states, and these."""
    conditions = []

    def take(kind: str, pattern: re.Pattern[str], instead: str = "") -> str:
        for match in pattern.finditer(text):
            said = next(filter(None, match.groups()))
            whole = _WHOLE_SPANS.get(said.split()[-1]) if not said[0].isdigit() else None
            conditions.append((kind, f"1 {whole}" if whole else said))
        return pattern.sub(instead, text)

    if (header := _header(name)) and Indicator[header.key] in (*_PERIODS, Indicator.FAILURE_RATE):
        return text, []  # «за год» is a part of the name, and «на 1000 ч» a part of the unit
    conditions += [("time", match[2]) for match in _ARGUMENT.finditer(text) if match[2] != "т"]
    rest = _ARGUMENT.sub(lambda match: match[1] + "(т)" * (len(match[1]) == 1), text)
    original, text = text, rest
    text = take("gamma", _GAMMA)
    for pattern, instead in _GAMMA_IN_NAME if original == name else ():
        text = take("gamma", pattern, instead)
    if re.search("процентн|γ", name):
        text = take("gamma", _PERCENT)
    text = _SOME_TIME.sub("", take("time", _TIME))
    return (original if text == original else tidy(re.sub(r"\([\s,;]*\)", "", text)).strip(",; ")), conditions


def _header(name: str) -> Header | None:
    for indicator, words in _QUOTED.items():
        if re.match(rf"{_ADJECTIVES}{words}\b", name):
            return Header(
                indicator.name, LIMIT_COLUMNS[indicator], parse_unit(name.strip(", ").rpartition(",")[2]) or NO_UNIT
            )
    return _INDICATORS.find(_OF_PRODUCT.sub("", name))


def _wording(title: str) -> str:
    """The name of a quoted line without the bound and the unit that may follow it."""
    pieces = re.sub(r"(?i)\s+не\s+менее\W*$", "", tidy(printable(title))).split(",")
    while pieces[1:] and parse_unit(without_bound(normalised(pieces[-1]))):
        pieces.pop()
    return ",".join(pieces)[:_LONGEST]


def _without_symbol(value: str, indicator: Indicator) -> str:
    """The value without the indicator's own name before it, as in «Кг ≥ 0,999»."""
    found = re.fullmatch(r"(\D*?|т0)[ =:]*(?<![\w.,+-])(\d.*)", value)
    header = found and _INDICATORS.find(found[1])
    return found[2] if found and (not found[1] or (header and header.key == indicator.name)) else value


def _read_conditions(
    indicator: Indicator, stated: list[tuple[str, CellEntry]], problems: Problems
) -> dict[str, Reading]:
    readings: dict[str, Reading] = {}
    for kind, entry in stated:
        if kind == "time" and indicator.value.is_steady:
            continue
        if not (indicator.is_timed if kind == "time" else indicator is Indicator.GAMMA_TIME or indicator.is_quoted):
            what = "времени работы" if kind == "time" else "вероятности γ"
            message = (
                f"Показатель «{indicator.title}» не зависит от {what}, а в записи указано {quoted(entry.text)}. "
                "Уберите это условие или выберите другой показатель."
            )
            problems.error(Code.CONFLICT, entry.place, message)
            continue
        header = Header(kind, Parameters.columns()[_CONDITIONS[kind]])
        reading = read_entry(replace(entry, header=header, heading=None), problems)
        first = readings.setdefault(kind, reading)
        if None not in (first.value, reading.value) and first.value != reading.value:
            message = "В названии показателя и в значении указаны разные условия. Оставьте одно."
            problems.error(Code.CONFLICT, entry.place, message)
    return readings


def indicators_misspelt_as(title: str) -> list[str]:
    words = re.split(r"[,(]", lowered(title[:_LONGEST]))[0].split()
    return [
        indicator.title
        for indicator in NAMED_INDICATORS
        if any(_is_misspelt(words, lowered(name).split()) for name in (indicator.title, *indicator.value.synonyms))
    ]


def _no_such_indicator(title: str) -> str:
    if len(meant := indicators_misspelt_as(title)) == 1:
        return f"Показатель {quoted(title)} не распознан. Возможно, имелось в виду «{meant[0]}»."
    known = listed((indicator.title for indicator in NAMED_INDICATORS), most=len(Indicator))
    return (
        f"Показатель {quoted(title)} программа не рассчитывает. Если требование подтверждают иначе, например "
        f"испытаниями, запишите это в графе «Подтверждение». Либо выберите один из таких показателей: {known}."
    )


def _is_misspelt(typed: list[str], proper: list[str]) -> bool:
    """Whether only letters differ. A name with another word in it is another indicator, however alike they look."""
    return len(typed) == len(proper) and all(
        one == other or (len(other) > 4 and one[:2] == other[:2] and SequenceMatcher(None, one, other).ratio() >= 0.8)
        for one, other in zip(typed, proper, strict=True)
    )
