"""Names that point from one sheet to another: resolved to the owner's spelling, or reported."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from .book import SUSPECT_SEPARATOR, Book, Owned
from .names import folded, suggestion
from .problems import Code, Place, Problems, quoted
from .schema import Device, Part, Probe, Record, Symptom

_SEPARATORS = (";", ",", r"\n", r"\sи\s|\sили\s")
_RANGE = re.compile(r"\.\.+|[…÷–—-]")
_NUMBERED = re.compile(r"(.*?)(\d{1,3})")
_MOST_SUGGESTIONS = 200


class Names:
    """The names that one sheet defines."""

    def __init__(self, names: Iterable[str | None], sheet: str = "") -> None:
        self._sheet = sheet
        self._spellings: dict[str, str] = {}
        for name in filter(None, names):
            self._spellings.setdefault(folded(name), name)

    @property
    def all(self) -> list[str]:
        return list(self._spellings.values())

    def find(self, name: str | None) -> str | None:
        return self._spellings.get(folded(name)) if name else None

    def require(self, name: str, place: Place, problems: Problems) -> str | None:
        if found := self.find(name):
            return found
        hint = suggestion(name, self.all) if len(problems.errors) < _MOST_SUGGESTIONS else ""
        message = f"Названия {quoted(name)} нет {self._sheet}.{hint} Исправьте его или добавьте туда строку."
        problems.error(Code.UNKNOWN_NAME, place, message)
        return None


def resolve(book: Book, problems: Problems) -> Book:
    devices = Names((row.name for row in book.devices), "на листе «Устройства»")
    parts = Names((row.name for row in book.parts), "на листе «Составные части»")
    units = Names([*devices.all, *parts.all])
    book = replace(
        book,
        blocks=_with_owners(book.blocks, devices, Device, problems),
        lamps=_with_owners(book.lamps, devices, Device, problems),
        symptoms=_with_owners(book.symptoms, devices, Device, problems),
        operations=_with_owners(book.operations, devices, Device, problems),
        controls=_respelled(_with_owners(book.controls, parts, Part, problems), "name"),
        element_groups=_with_owners(book.element_groups, parts, Part, problems),
        probes=_with_owners(book.probes, parts, Part, problems),
        outages=_respelled(book.outages, "device", units.all),
    )
    blocks = {
        name: Names((block.name for block in data.blocks), f"среди блоков устройства {quoted(name)} на листе «Блоки»")
        for name, data in book.device_data.items()
    }
    return replace(
        book,
        symptoms=tuple(_with_suspects(row, blocks.get(row.owner), problems) for row in book.symptoms),
        probes=tuple(_with_group(row, book, problems) for row in book.probes),
    )


def report_repeats(rows: Sequence[Record], problems: Problems) -> None:
    """Rows of one sheet whose key has already occurred."""
    if not rows or not rows[0].KEY:
        return
    keys = pd.DataFrame([[getattr(row, key) for key in row.KEY] for row in rows], dtype=object).dropna().map(folded)
    firsts = keys.index.to_series().groupby([keys[column] for column in keys]).transform("first")
    for number in keys.index[keys.duplicated()]:
        row, first, key = rows[number], rows[firsts[number]], rows[0].KEY[-1]
        message = (
            f"Название {quoted(getattr(row, key))} уже есть в ячейке {first.at(key).cell}. "
            "Объедините строки или переименуйте одну."
        )
        problems.error(Code.DUPLICATE_KEY, row.at(key), message)


def _with_owners(rows: tuple[Owned, ...], owners: Names, sheet: type[Record], problems: Problems) -> tuple[Owned, ...]:
    """Rows with their owner's own spelling; None where there is no such owner."""
    known = owners.all
    resolved = []
    for row in rows:
        owner: Any = None
        if row.owner:
            owner = owners.require(row.owner, row.at("owner"), problems)
        elif len(known) == 1:
            owner = known[0]
        elif not row.has("owner"):
            column = row.columns()["owner"].name
            advice = f"Заполните графу «{column}»." if known else f"Заполните лист «{sheet.SHEET}»."
            problems.error(Code.MISSING_VALUE, row.at("owner"), f"Неизвестно, к чему относится строка. {advice}")
        resolved.append(replace(row, owner=owner))
    return tuple(resolved)


def _respelled(rows: tuple[Any, ...], key: str, known: Iterable[str] = ()) -> tuple[Any, ...]:
    """Rows in which every spelling of one name is its first."""
    names = Names([*known, *(getattr(row, key) for row in rows)])
    return tuple(replace(row, **{key: names.find(getattr(row, key)) or getattr(row, key)}) for row in rows)


def _with_suspects(symptom: Symptom, blocks: Names | None, problems: Problems) -> Symptom:
    names: list[str] = []
    for piece in _split(symptom.suspects, blocks) if blocks and symptom.suspects else []:
        name = blocks and blocks.require(piece, symptom.at("suspects"), problems)
        if name in names:
            message = f"Блок {quoted(name)} назван дважды. Оставьте его один раз: количество берется с листа «Блоки»."
            problems.error(Code.DUPLICATE_KEY, symptom.at("suspects"), message)
        elif name:
            names.append(name)
    return replace(symptom, suspects=SUSPECT_SEPARATOR.join(names))


def _split(text: str, blocks: Names, depth: int = 0) -> list[str]:
    """A list's items. A separator counts only where the text around it is not a block's name as it stands."""
    if blocks.find(text):
        return [text]
    if depth == len(_SEPARATORS):
        return _run(text, blocks) or [text.rstrip(". ") if blocks.find(text.rstrip(". ")) else text]
    pieces = [piece.strip() for piece in re.split(_SEPARATORS[depth], text) if piece.strip()]
    return [name for piece in pieces for name in _split(piece, blocks, depth + 1)] or [text]


def _run(text: str, blocks: Names) -> list[str]:
    """БЛ2…БЛ6 as the names that differ in their last number alone. One that is missing is reported as any other."""
    for mark in _RANGE.finditer(text):
        ends = [_NUMBERED.fullmatch(blocks.find(end) or "") for end in (text[: mark.start()], text[mark.end() :])]
        if ends[0] and ends[1] and folded(ends[0][1]) == folded(ends[1][1]):
            first, last = sorted((ends[0][2], ends[1][2]), key=int)
            return [f"{ends[0][1]}{number:0{len(first)}}" for number in range(int(first), int(last) + 1)]
    return []


def _with_group(probe: Probe, book: Book, problems: Problems) -> Probe:
    if not probe.group or probe.owner not in book.part_data:
        return probe
    where = f"среди групп части {quoted(probe.owner)} на листе «Группы элементов»"
    groups = Names((group.name for group in book.part_data[probe.owner].groups), where)
    return replace(probe, group=groups.require(probe.group, probe.at("group"), problems) or probe.group)
