"""Which column a header names, and in what unit."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

from .names import Vocabulary, folded, suggestion
from .schema import Column, Type
from .units import NO_UNIT, Dimension, Unit, normalised, parse_unit

_RATE = "Интенсивность отказов"
_MTBF = (
    "Наработка на отказ",
    "Средняя наработка на отказ",
    "Наработка до отказа",
    "Средняя наработка до отказа",
)
_MTBF_SYMBOLS = ("То", "Т0", "MTBF")
_BOUNDARY = re.compile(r"[\s,(\[·⋅∙•×*%:]|$")
_BOUND = re.compile(r"не ?(?:более|менее|выше|ниже|больше|меньше|хуже)|<=?|>=?|[≤≥⩽⩾]")
_LONGEST = 200


@dataclass(frozen=True)
class Header:
    key: str
    column: Column
    unit: Unit | None = NO_UNIT
    """None when something follows the name that is not a unit."""
    reciprocal: bool = False
    """The cells hold the mean time between failures in place of the rate."""

    def with_unit(self, unit: Unit | None) -> "Header":
        if unit and unit.dimension is not Dimension.TIME and self.column.type is Type.RATE and not self.reciprocal:
            unit = replace(unit, power=-abs(unit.power))  # λ·10⁶ and λ·10⁻⁶ are written for the same thing
        return replace(self, unit=unit)


class Headers:
    """Recognises the headers of one sheet (or the parameters of a sheet of pairs)."""

    def __init__(self, columns: Mapping[str, Column]) -> None:
        self.columns = columns
        spellings = {  # λi, λiо, nj: the standard writes its symbols with an index
            indexed: Header(key, column)
            for key, column in columns.items()
            for index in "ij" * bool(column.symbol)
            for indexed in (column.symbol + index, column.symbol[0] + index + column.symbol[1:])
        }
        for key, column in columns.items():
            spellings |= dict.fromkeys(filter(None, (column.symbol, *column.synonyms)), Header(key, column))
            if column.type is Type.RATE and column.name.startswith(_RATE):
                of_what = column.name.removeprefix(_RATE)
                names = [name + of_what for name in _MTBF] + ([] if of_what else list(_MTBF_SYMBOLS))
                spellings |= dict.fromkeys(names, Header(key, column, reciprocal=True))
        for key, column in columns.items():
            spellings[column.name] = spellings.get(column.symbol) or Header(key, column)
        self._vocabulary = Vocabulary(spellings)

    def find(self, text: str) -> Header | None:
        """The longest known name that the text starts with, provided that only a symbol or a unit follows."""
        text = without_bound(normalised(text[:_LONGEST]))
        for boundary in reversed(list(_BOUNDARY.finditer(text))):
            header = self._vocabulary.find(text[: boundary.start()])
            if header is None:
                continue
            name = text[: boundary.start()].rstrip(" ,([:")
            tail = text[len(name) :].strip()
            if not header.column.type.is_quantity:
                if not tail.strip("*:") or tail[0] in ",(":
                    return header
                continue
            unit = self._unit(tail, header)
            if unit or (tail[0] in ",([·⋅∙•×*" and not re.match("[·⋅∙•×*] ?λ", tail)):  # n·λ is a total
                return header.with_unit(unit)
        return None

    def hint(self, text: str) -> str:
        return suggestion(re.split(r"[,(]", text)[0], (column.name for column in self.columns.values()))

    def _unit(self, tail: str, header: Header) -> Unit | None:
        """The unit in what follows a name, where the column's symbol may stand first."""
        if unit := parse_unit(tail):
            return unit
        symbols = _MTBF_SYMBOLS if header.reciprocal else (header.column.symbol, *header.column.synonyms)
        own = "|".join(" ?".join(map(re.escape, folded(symbol))) for symbol in symbols if symbol) or "$^"
        rest = re.sub(rf"^[\s,(\[]*(?:{own})[ij]?(?![a-zа-фц-я])", " ", tail.replace("_", ""))
        return parse_unit(rest)


def without_bound(text: str) -> str:
    """`normalised` text without «не более», «не менее» and their signs."""
    return _BOUND.sub(" ", text).strip()


def says_upper_limit(text: str) -> bool | None:
    """Whether the text says «не более» (True), «не менее» (False) or neither."""
    found = _BOUND.search(normalised(text))
    if not found or "хуже" in found[0]:
        return None
    return bool(re.search("бол|выше|[<≤⩽]", found[0]))
