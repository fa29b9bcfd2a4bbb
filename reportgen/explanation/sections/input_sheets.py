"""Rows of the workbook as the report repeats them: only the columns that were filled, with their defaults."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...formula import Kind, Symbol
from ...workbook.schema import Record, Type

KINDS = {
    Type.TIME: Kind.TIME, Type.RATE: Kind.RATE, Type.FRACTION: Kind.PROBABILITY, Type.RATIO: Kind.NUMBER,
    Type.NUMBER: Kind.NUMBER, Type.COUNT: Kind.COUNT, Type.YEARS: Kind.COUNT, Type.MONEY: Kind.MONEY,
    Type.LENGTH: Kind.NUMBER,
}  # fmt: skip
"""What each type of column measures. The other types hold words."""

_NAMING_KEYS = ("owner", "name", "designation", "full_name")
_TEXT_KEYS = ("owner", "name", "full_name", "description", "data_source", "note")
_MOST_IN_A_SENTENCE = 2
_MOST_WITH_OWN_SOURCE = 6

Symbols = Mapping[str, Symbol]
"""The symbols of some columns, by the columns' keys."""


@dataclass(frozen=True)
class InputField:
    """A column of the workbook that the report shows."""

    key: str
    title: str
    is_quantity: bool
    symbol: Symbol | None


@dataclass(frozen=True)
class InputTable:
    rows: Sequence[Record]
    fields: list[InputField]

    @property
    def naming_columns(self) -> int:
        """How many of the first columns it takes to tell the rows apart."""
        return 2 if any(each.key in ("owner", "date", "designation") for each in self.fields) else 1

    def without(self, key: str) -> "InputTable":
        return replace(self, fields=[each for each in self.fields if each.key != key])


@dataclass(frozen=True)
class InputRow:
    """One row that is given in a sentence or a list. Its fields are its quantities and choices, not its names."""

    row: Record
    fields: list[InputField]

    @property
    def needs_list(self) -> bool:
        return len(self.fields) > _MOST_IN_A_SENTENCE


@dataclass(frozen=True)
class SharedSource:
    """Where some rows took their failure rates from."""

    text: str
    names: list[str]
    """Empty for all the rows that no other source names."""


def sources_in_words(sources: Iterable[tuple[str, str]]) -> list[SharedSource] | None:
    """The sources of the rows of these names, with the usual one last. None when only a column can give so many.

    >>> [(each.text, each.names) for each in sources_in_words([("А", "ТУ"), ("Б", "опыт"), ("В", "ТУ")])]
    [('опыт', ['Б']), ('ТУ', [])]
    """
    names: dict[str, dict[str, None]] = {}
    for name, source in sources:
        names.setdefault(source, {})[name] = None
    usual = "" if "" in names else max(names, key=lambda source: len(names[source]))
    if len(names) > 1 and len(names[usual]) == 1:  # one row is better named than called «the others»
        usual = ""
    own = [SharedSource(source, list(rows)) for source, rows in names.items() if source != usual]
    if sum(len(each.names) for each in own) > _MOST_WITH_OWN_SOURCE:
        return None
    return [*own, *[SharedSource(usual, [])] * bool(usual)]


def input_table(rows: Sequence[Record], symbols: Symbols, without: Collection[str] = ()) -> InputTable:
    return InputTable(rows, _filled_fields(rows, symbols, {"description", *without}))


def input_row(row: Record, symbols: Symbols, without: Collection[str] = ()) -> InputRow:
    return InputRow(row, _filled_fields([row], symbols, {*_TEXT_KEYS, *without}))


def source_varies(rows: Sequence[Record]) -> bool:
    """Whether the rows took their rates from different places, so that one sentence cannot name the source."""
    return len({getattr(row, "data_source", "") for row in rows}) > 1


def shown_value(row: Record, key: str) -> Any:
    """A cell's value. An empty cell gives None, unless a default stands in for it and matters for this row."""
    value = getattr(row, key)
    if row.has(key):
        return value
    if key == "needed":
        return getattr(row, "quantity", None)
    is_idle = key in ("standby", "crews") and not getattr(row, "is_redundant", True)
    return None if is_idle or not value or row.columns()[key].default is None else value


def _filled_fields(rows: Sequence[Record], symbols: Symbols, without: Collection[str]) -> list[InputField]:
    """The columns that are filled in some row. Those that name a row come first."""
    declared = rows[0].columns()
    keys = dict.fromkeys([*(key for key in _NAMING_KEYS if key in declared and "name" in declared), *declared])
    return [
        InputField(key, declared[key].name, declared[key].type in KINDS, symbols.get(key))
        for key in keys
        if key not in without and any(row.has(key) and getattr(row, key) is not None for row in rows)
    ]
