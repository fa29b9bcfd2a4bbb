"""Which column a header names, and in what unit."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from ..plain_text import printable
from .bounds import without_bound
from .files.marks import without_footnote
from .names import Vocabulary, folded, suggestion, tidy
from .schema import Column, Record, Type
from .schema.declaration import ANNUAL_RATES, MEAN_TIME_SYMBOLS, WORKING_RATES
from .units import FIT, NO_UNIT, PERCENT_A_YEAR, Dimension, Unit, normalised, parse_unit

_BOUNDARY = re.compile(r"[\s,(\[·⋅∙•×*%:]|$")
_OF_LINES = re.compile(r"^(?:плотность|(?:удельная|погонная) интенсивность)(?= отказов.*км)")
_STATES_VALUE = re.compile(r"[=:] ?\d[\d.,]*$")
_MOST_REMEMBERED = 500
"""Workbooks that are built together mostly have the same headers."""
_LONGEST = 200


@dataclass(frozen=True)
class Header:
    key: str
    column: Column
    unit: Unit | None = NO_UNIT
    """None when something follows the name that is not a unit."""
    reciprocal: bool = False
    """The cells hold the mean time between failures in place of the rate."""
    title: str = ""
    """The column's own title, if it is one of those that may stand many times."""
    looseness: int = 0
    """If it was told by one of the column's loose synonyms, that synonym's place among them, from 1."""
    instead: "Header | None" = None
    """What the same loose synonym means in a table that already has this column."""
    is_annual: bool = False
    """A rate under which a per cent means a per cent a year."""
    holds_factors: bool = False
    """A working rate, λэ, which has already been multiplied by its factors."""
    may_be_tiny: bool = False
    """The rate is that of a joint, so 0,00007 under «10⁻⁶ 1/ч» can only mean what the header says."""

    def annual(self, unit: Unit) -> Unit:
        return PERCENT_A_YEAR if self.is_annual and unit.dimension is Dimension.PERCENT else unit

    def with_unit(self, unit: Unit | None) -> "Header":
        if unit and unit.dimension is not Dimension.TIME and self.column.type is Type.RATE and not self.reciprocal:
            unit = replace(unit, power=-abs(unit.power))  # λ·10⁶ and λ·10⁻⁶ are written for the same thing
        return replace(self, unit=unit and self.annual(unit))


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
        for key, column in reversed(list(columns.items())):
            for looseness, name in enumerate(column.loose_synonyms, 1):
                spellings[name] = Header(
                    key, column, looseness=looseness, instead=spellings.get(name),
                    is_annual=name in ANNUAL_RATES, holds_factors=name in WORKING_RATES,
                )  # fmt: skip
            if key == "failure_rate":
                spellings |= dict.fromkeys(("FIT", "ФИТ", "FIT rate"), Header(key, column, FIT, looseness=1))
        for key, column in columns.items():
            spellings |= dict.fromkeys(filter(None, (column.symbol, *column.synonyms)), Header(key, column))
            spellings |= dict.fromkeys(column.mean_times, Header(key, column, reciprocal=True))
        for key, column in columns.items():
            spellings[column.name] = spellings.get(column.symbol) or Header(key, column)
        self._vocabulary = Vocabulary(spellings)
        self._by_pattern = {
            re.compile(each.pattern): Header(key, each) for key, each in columns.items() if each.pattern
        }
        self._per_km = next((Header(key, column) for key, column in columns.items() if column.per_km), None)
        self.find = lru_cache(_MOST_REMEMBERED)(self._find)

    def _find(self, text: str) -> Header | None:
        words = without_bound(_without_plain_footnote(normalised(text[:_LONGEST])))
        for pattern, repeatable in self._by_pattern.items():
            if (found := pattern.match(words)) and not _STATES_VALUE.search(words):
                title, _, _ = tidy(printable(without_footnote(text[:_LONGEST]))).partition(",")
                unit = parse_unit(words[found.end() :])
                return replace(repeatable, title=title, unit=unit if unit or "%" in words else NO_UNIT)
        header = self._named(_OF_LINES.sub("интенсивность", words))
        if self._per_km and header and header.key == "failure_rate" and header.unit and header.unit.per_km:
            return replace(self._per_km, unit=header.unit, reciprocal=header.reciprocal)
        return header

    def _named(self, text: str) -> Header | None:
        """The longest known name that the text starts with, provided that only a symbol or a unit follows."""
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
            if unit == NO_UNIT:
                return header
            if unit or (tail[0] in ",([·⋅∙•×*" and not re.match("[·⋅∙•×*] ?λ", tail)):  # n·λ is a total
                return header.with_unit(unit)
        return None

    def hint(self, text: str) -> str:
        return suggestion(re.split(r"[,(]", text)[0], (column.name for column in self.columns.values()))

    def _unit(self, tail: str, header: Header) -> Unit | None:
        """The unit in what follows a name, where the column's symbol may stand first."""
        if unit := parse_unit(tail):
            return unit
        symbols = (
            MEAN_TIME_SYMBOLS
            if header.reciprocal
            else (header.column.symbol, *header.column.synonyms, *header.column.loose_synonyms)
        )
        own = "|".join(" ?".join(map(re.escape, folded(symbol))) for symbol in symbols if symbol) or "$^"
        rest = re.sub(rf"^(?:[\s,(\[]*(?:{own})[ij]?(?![a-zа-фц-я]))+", " ", tail.replace("_", ""))
        return parse_unit(rest)


def headers_of(record: type[Record], *more: tuple[str, Column]) -> Headers:
    """The recogniser for a sheet's own columns and for any `more`, each given with its key."""
    return _headers((*record.columns().items(), *more))


@cache
def _headers(columns: tuple[tuple[str, Column], ...]) -> Headers:
    return Headers(dict(columns))


def _without_plain_footnote(text: str) -> str:
    """Drops footnote marks typed on the line, as in «ч1)» or «ч [2]». A bracket that closes another stays."""
    text = re.sub(r"(?<=\S) ?(?:\[\d\d?\]|\(\d\))(?= ?(?:,|$))", "", text)
    return re.sub(r"(?<=\S) ?\d\)(?= ?(?:,|$))", "", text, count=1) if text.count(")") > text.count("(") else text
