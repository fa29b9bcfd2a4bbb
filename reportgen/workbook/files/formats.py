"""What a number format makes of a value. Every file format's styles are brought to Excel's codes and read here.

Nothing is rendered: a format is taken apart only as far as it changes what the value means to its reader.
"""

import operator
import re
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"|[\\!](?P<escaped>.)|(?P<padding>[_*].)|\[(?P<elapsed>h+|m+|s+)\]|\[(?P<bracket>[^\]]*)\]'
    r"|(?P<general>general|основной|standard)|(?P<noon>am/pm|a/p)|(?P<exponent>e[+-](?=[0#?]))"
    r"|(?P<field>y+|m+|d+|h+|s+)|(?P<digit>[0#?])|(?P<sign>[.,%@;])|(?P<unknown>[\"\[\\beg])|(?P<bare>.)",
    re.IGNORECASE | re.DOTALL,
)
_CONDITION = re.compile(r" *(<=|>=|<>|<|>|=) *([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?) *", re.IGNORECASE)
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_LOOKS = re.compile(
    r"black|blue|cyan|green|magenta|red|white|yellow|(color|цвет) ?\d+|черный|синий|голубой|зеленый|фиолетовый"
    r"|красный|белый|желтый|~gregorian",
    re.IGNORECASE,
)
_SYSTEM_TIME = re.compile(r"\[\$-(f400|x-systime)\]", re.IGNORECASE)
_NUMBER = re.compile(
    r"(?:G|(?P<whole>0+(?:[, ]0+)*)?(?P<early>,{0,5})(?:\.0*(?: 0+)*)?(?P<late>,{0,5})(?P<exponent>E0+)?"
    r"|(?:0[0,]* +)?0+ ?/ ?[0N]+)"
)
"""The skeleton of a number: 0 for a digit's place, N for a written digit, G for General, E for the exponent."""
_CLOCK_FIELDS = "dhms"
_LONGEST = 255


class Look(Enum):
    NUMBER = auto()
    PERCENT = auto()
    CLOCK = auto()
    DATE = auto()
    WORDS = auto()
    """Only the format's own words are shown, or nothing at all."""
    UNKNOWN = auto()


class Display(NamedTuple):
    """How one value is shown."""

    look: Look = Look.NUMBER
    code: str = ""
    before: str = ""
    after: str = ""
    """The words around the value."""
    thousands: int = 0
    """How many times the value is divided by 1000 before it is shown."""
    fields: str = ""
    """The fields of a clock, or of a date's time of day: some of "dhms"."""
    labels: tuple[str, ...] = ()
    """What follows each field of a clock."""
    elapsed: bool = False
    """The first field counts on where a clock's hand would start again."""
    of_day: bool = False
    """The clock says AM or PM."""


class _Token(NamedTuple):
    kind: str
    text: str


class _Section(NamedTuple):
    shown: Display
    condition: tuple[str, float] | None
    around_text: tuple[str, ...]
    """The words between which a text is shown: two or more if the section has an @."""

    def takes(self, value: float) -> bool:
        return self.condition is None or _COMPARISONS[self.condition[0]](value, self.condition[1])


def shown_number(value: float, code: str) -> Display:
    """How a number is shown under a format.

    >>> shown = shown_number(150_000, '#,##0," тыс. руб."')
    >>> shown.thousands, shown.after
    (1, ' тыс. руб.')
    >>> [shown_number(value, "[>=10]0 мин;0.0 ч").after for value in (90, 4)]
    [' мин', ' ч']
    """
    for section in _number_sections(code):
        if section.takes(value):
            return section.shown
    return Display(Look.UNKNOWN, code)


def shown_text(text: str, code: str) -> str:
    """A text with the words that a format adds to it.

    >>> shown_text("90", '@" мин"')
    '90 мин'
    """
    sections = _sections(code)
    around = sections[-1].around_text
    if len(around) == 2 or (len(sections) == 4 and len(around) == 1 and around[0].strip()):
        return text.join(around).strip() if "".join(around).strip() else text
    return text


@lru_cache(maxsize=4096)
def _number_sections(code: str) -> list[_Section]:
    """The sections for numbers, each with its condition written out."""
    sections = _sections(code)
    if len(sections[-1].around_text) > 1 or len(sections) == 4:
        *sections, for_text = sections
        if for_text.condition:
            return []
        if not sections:  # programs differ on whether a number gets the words of a format meant for text
            look = Look.UNKNOWN if "".join(for_text.around_text).strip() else Look.NUMBER
            return [_Section(Display(look, code), None, ())]
    first, *others = sections
    if len(sections) > 3 or (len(sections) == 3 and sections[2].condition):
        return []
    if not others:
        return [first, _Section(Display(code=code), None, ())]
    if not first.condition:
        if others[0].condition:
            return []
        first = first._replace(condition=(">=" if len(others) == 1 else ">", 0))
    if len(others) == 2 and not others[0].condition:
        others[0] = others[0]._replace(condition=("<", 0))
    return [first, *others]


@lru_cache(maxsize=4096)
def _sections(code: str) -> list[_Section]:
    if len(code) > _LONGEST:
        return [_Section(Display(Look.UNKNOWN, code), None, ())]
    parts: list[list[_Token]] = [[]]
    for match in _TOKEN.finditer("h:mm:ss" if _SYSTEM_TIME.match(code) else code or "General"):
        kind = match.lastgroup or ""
        if match[0] == ";":
            parts.append([])
        else:
            parts[-1].append(_Token(match[0] if kind == "sign" else kind, match[kind]))
    return [_section(tokens, code) for tokens in parts]


def _section(written: list[_Token], code: str) -> _Section:
    tokens, condition = [], None
    for kind, text in written:
        if kind == "bracket" and (found := _CONDITION.fullmatch(text)) and not condition:
            condition = found[1], float(found[2])
        elif kind == "bracket" and text.startswith("$"):  # a currency and, after the dash, a language
            if currency := text[1:].partition("-")[0]:
                tokens.append(_Token("words", currency))
        elif kind == "bracket":
            tokens += [] if _LOOKS.fullmatch(text) else [_Token("unknown", text)]
        elif not text:
            continue
        elif kind == "padding":
            tokens.append(_Token("words", " ") if text[0] == "_" or not text[1].isdigit() else _Token("unknown", text))
        else:
            tokens.append(_Token("words" if kind in ("quoted", "escaped") else kind, text))
    kinds = {token.kind for token in tokens}
    if kinds & {"field", "elapsed"}:
        shown = _clock_or_date(tokens)
    elif kinds & {"unknown", "noon", "@"}:
        shown = Display(Look.UNKNOWN)
    elif kinds & {"digit", "general"}:
        shown = _number(tokens)
    else:
        shown = Display(Look.WORDS, after=_words(tokens))
    around_text = "".join("\0" if kind == "@" else text for kind, text in tokens).split("\0")
    is_for_text = "@" in kinds or shown.look is Look.WORDS
    return _Section(shown._replace(code=code), condition, tuple(around_text) if is_for_text else ())


def _number(tokens: list[_Token]) -> Display:
    places = [index for index, token in enumerate(tokens) if token.kind in ("digit", "general")]
    start, end = places[0], places[-1] + 1
    if start and tokens[start - 1].kind == ".":
        start -= 1
    bones = [_bone(token) for token in tokens]
    if tail := re.match(r"/N+|[,.]+", "".join(bones[end:])):  # a fixed denominator, or the commas that scale
        end += len(tail[0])
    skeleton = re.sub(" +", " ", "".join(bones[start:end]))
    number = _NUMBER.fullmatch(skeleton)
    outside = tokens[:start] + tokens[end:]
    percents = sum(token.kind == "%" for token in outside)
    before, after = _words(tokens[:start]), _words(tokens[end:])
    if number is None or percents > 1 or any(token.kind in (",", "exponent") for token in outside):
        return Display(Look.UNKNOWN)
    thousands = len(number["early"] or "") + len(number["late"] or "")
    joins_the_digits = re.search(r"[\d.,]$", before) and not re.search(r"[^\W\d]\.$", before)
    if joins_the_digits or re.match(r",|\.?\d", after) or (number["early"] and "." in skeleton):
        return Display(Look.UNKNOWN)
    if "/" in skeleton and any(token.kind == "." for token in outside):
        return Display(Look.UNKNOWN)
    if (thousands or percents) and (number["exponent"] or "/" in skeleton or skeleton == "G"):
        return Display(Look.UNKNOWN)
    return Display(Look.PERCENT if percents else Look.NUMBER, before=before, after=after, thousands=thousands)


def _bone(token: _Token) -> str:
    """A token's one character in the skeleton."""
    if token.kind in ("words", "bare"):
        if token.kind == "bare" and token.text.isdigit():
            return "N"
        return " " if token.text.isspace() else "/" if token.text == "/" else "?"
    return {"digit": "0", "general": "G", "exponent": "E"}.get(token.kind, token.text)


def _clock_or_date(tokens: list[_Token]) -> Display:
    fields: list[str] = []
    labels = [""]
    for index, (kind, text) in enumerate(tokens):
        if kind in ("field", "elapsed"):
            fields.append(text.lower())
            labels.append("")
        elif kind in ("digit", "general"):
            is_part_of_second = text == "0" and fields and fields[-1][0] == "s" and labels[-1] in (".", ",", "")
            if not is_part_of_second or tokens[index - 1].kind not in (".", ",", "digit"):
                return Display(Look.UNKNOWN)
            labels[-1] = ""
        elif kind != "noon":
            labels[-1] += text
    letters = [field[0] for field in fields]
    counts_on = [kind == "elapsed" for kind, _ in tokens if kind in ("field", "elapsed")]
    for index, field in enumerate(fields):  # m is a month unless it stands by hours or seconds
        by_the_clock = letters[max(index - 1, 0)] == "h" or letters[index + 1 : index + 2] == ["s"]
        if field[0] in "md" and not counts_on[index] and (len(field) > 2 or (field[0] == "m" and not by_the_clock)):
            letters[index] = "y"
    clock = "".join(letters)
    if "y" in clock or (clock == "d" and not re.search(r"[^\W\d]", labels[-1])):
        return Display(Look.DATE, fields=re.sub("[yd]", "", clock))
    kinds = {token.kind for token in tokens}
    if clock not in _CLOCK_FIELDS or any(counts_on[1:]) or kinds & {"unknown", "%", "@", "exponent"}:
        return Display(Look.UNKNOWN)
    return Display(
        Look.CLOCK,
        before=labels[0],
        fields=clock,
        labels=tuple(labels[1:]),
        elapsed=counts_on[0],
        of_day="noon" in kinds,
    )


def _words(tokens: list[_Token]) -> str:
    return "".join(token.text for token in tokens)


_ACCOUNTS = {5: "#,##0", 6: "#,##0", 7: "#,##0.00", 8: "#,##0.00"} | dict.fromkeys(range(37, 45), "#,##0.00")
BUILT_IN = {
    **dict(enumerate(("General", "0", "0.00", "#,##0", "#,##0.00"))),
    **_ACCOUNTS,  # their currency is that of the reader's computer
    **dict(enumerate(("0%", "0.00%", "0.00E+00", "# ?/?", "# ??/??", "dd.mm.yyyy", "d-mmm-yy", "d-mmm", "mmm-yy"), 9)),
    **dict(enumerate(("h:mm AM/PM", "h:mm:ss AM/PM", "h:mm", "h:mm:ss", "dd.mm.yyyy h:mm"), 18)),
    **dict.fromkeys((*range(27, 37), *range(50, 59)), "dd.mm.yyyy"),  # East Asian dates
    **dict(enumerate(("mm:ss", "[h]:mm:ss", "mm:ss.0", "##0.0E+0", "@"), 45)),
}
"""The formats that a file gives by number alone."""
