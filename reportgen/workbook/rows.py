"""A row as it was typed, and the record that it means. A variant changes one of its entries and reads it again."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Generic, TypeVar

from ..formula.numbers import Kind, spell
from ..plain_text import printable
from .clause_cells import as_two_cells
from .confirmations import read_any_requirement
from .logs import read_outage
from .names import lowered, tidy
from .parts_list.counts import read_count
from .parts_list.handbook import is_a_joint
from .problems import Code, Place, Problems, quoted
from .reserve_cells import WITH_RESERVE, read_member, read_node
from .schema import Amendment, Component, MemberRow, NodeRow, Origin, Outage, PartType, Record, Requirement, Type
from .values import CellEntry, Reading, read_entry

R = TypeVar("R", bound=Record)
Filled = Mapping[str, CellEntry]
"""A row's filled cells by the schema's keys."""

_AGREEMENT = 0.01


@dataclass(frozen=True)
class TypedRow(Generic[R]):
    record: type[R]
    sheet: str | None
    entries: tuple[CellEntry, ...] = ()
    number: int = 0
    """The row's number on its sheet."""
    implied: Mapping[str, Any] = field(default_factory=dict)
    """Values that follow from where the row stands, such as the group of a part."""

    @cached_property
    def filled(self) -> Filled:
        """The filled cells by key. A column that stands several times gives only its first."""
        return {entry.header.key: entry for entry in reversed(self.entries) if entry.cell}

    def text(self, key: str) -> str:
        return self.filled[key].text if key in self.filled else ""

    def with_entry(self, new: CellEntry) -> "TypedRow[R]":
        """The row with a cell from another sheet in place of its own."""
        column = new.header.key, lowered(new.header.title)
        own = (
            replace(entry, cell=None) if (entry.header.key, lowered(entry.header.title)) == column else entry
            for entry in self.entries
        )
        return replace(self, entries=(*own, new))

    def read(self, problems: Problems) -> R:
        by_key: dict[str, list[CellEntry]] = {}
        is_joint = self.record in (Component, PartType) and is_a_joint(self.text("name"))
        for entry in self.entries:
            if entry.cell:
                entry = replace(entry, header=replace(entry.header, may_be_tiny=True)) if is_joint else entry
                by_key.setdefault(entry.header.key, []).append(entry)
        special = _READ_TOGETHER.get(self.record)
        readings = special(self.filled, problems) if special else {}
        columns = self.record.columns()
        for key, found in by_key.items():
            if key in columns and key not in readings:
                readings[key] = (_factors if columns[key].samples else _agreed)(found, problems)
        readings = {key: reading for key, reading in readings.items() if reading.value != ""}

        own = {entry.header.key: entry.place for entry in self.entries if entry.place.sheet == self.sheet}
        places = {entry.header.key: entry.place for entry in self.entries}
        places |= {key: reading.place for key, reading in readings.items()}
        lacking = dict.fromkeys(self.record.MAY_LACK, next(iter(places.values()), Place(self.sheet)))
        for key, place in (lacking | places).items():
            if key not in readings and key in columns and columns[key].required:
                message = f"Не заполнена обязательная графа «{columns[key].name}». Заполните ее или удалите строку."
                problems.error(Code.MISSING_VALUE, place, message)
        own |= {key: place for key, place in places.items() if place.sheet == self.sheet}
        origin = Origin(
            self.sheet,
            cells={key: place.cell for key, place in own.items() if place.cell},
            filled=frozenset(readings),
            units={key: reading.unit for key, reading in readings.items() if reading.unit},
            bounds={key: reading.bound for key, reading in readings.items() if reading.bound},
            holds_factors=any(entry.header.holds_factors for entry in by_key.get("failure_rate", ())),
            changed={key: place for key, place in places.items() if place.sheet != self.sheet},
        )
        return self.record(origin=origin, **self.implied, **{key: reading.value for key, reading in readings.items()})


def _agreed(entries: Sequence[CellEntry], problems: Problems) -> Reading:
    """One cell; or a rate beside a mean time between failures, which must then say the same."""
    if len(entries) == 1:
        entry = entries[0]
        if entry.header.column.type is Type.COUNT and WITH_RESERVE.fullmatch(lowered(entry.text[:40])):
            message = (
                f"Запись {quoted(entry.text)} означает резервирование, а его задают в графе «Количество» "
                "листа «Комплекс» или «Структура». Здесь введите одно число."
            )
            problems.error(Code.NOT_A_NUMBER, entry.place, message)
            return Reading(None, entry.place)
        return read_entry(entry, problems)
    rate, time = (read_entry(entry, problems) for entry in sorted(entries, key=lambda entry: entry.header.reciprocal))
    if None in (rate.value, time.value):
        return Reading(None, rate.place)
    if not math.isclose(rate.value, time.value, rel_tol=_AGREEMENT):
        message = (
            f"Этой наработке отвечает интенсивность отказов {spell(time.value, Kind.RATE)} 1/ч, а в ячейке "
            f"{rate.place.cell} указано {spell(rate.value, Kind.RATE)} 1/ч. Оставьте одно из значений."
        )
        problems.error(Code.CONFLICT, time.place, message)
    return rate


def _factors(entries: Sequence[CellEntry], problems: Problems) -> Reading:
    factors = tuple((entry.header.title, read_entry(entry, problems).value) for entry in entries)
    return Reading(None if any(value is None for _, value in factors) else factors, entries[-1].place)


def _read_clause(filled: Filled, problems: Problems) -> dict[str, Reading]:
    cells = as_two_cells(filled)
    source = {"source": read_entry(cells["source"], problems)} if "source" in cells else {}
    return read_any_requirement(cells, problems) | source


def _read_shown_value(filled: Filled, problems: Problems) -> dict[str, Reading]:
    value = filled.get("value")
    return {"value": Reading(tidy(printable(value.text)), value.place)} if value else {}


_READ_TOGETHER: dict[type[Record], Callable[[Filled, Problems], dict[str, Reading]]] = {
    MemberRow: read_member,
    NodeRow: read_node,
    Component: read_count,
    Requirement: _read_clause,
    Outage: read_outage,
    Amendment: _read_shown_value,
}
"""The readers of the cells that have a meaning only together, by sheet. The other cells are read one by one."""
