"""Rates that are not typed but follow from a parts list or a length. Each thing keeps one source of its rate."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import Any, TypeVar

from ...formula.numbers import Kind, spell
from ..book import Book
from ..names import folded
from ..problems import Code, Problems, quoted
from ..schema import BlockRow, Component, Device, MemberRow, Part, Record
from .rules import require, unused

Rated = TypeVar("Rated", BlockRow, Device, Part, MemberRow)
Holder = tuple[str, str]
"""An owner's folded name, and its block or nothing."""

_AGREEMENT = 0.02


def with_one_source(book: Book, problems: Problems) -> Book:
    """The book without the lists and rates per kilometre that a typed rate overrides."""
    _check_whole_or_blocks(book.components, problems)
    book = replace(book, members=tuple(_line(member, problems) for member in book.members))
    lists, used = _lists(book), set()
    outvoted: list[tuple[Record, dict[str, Any]]] = []
    units = {folded(name) for name in (*book.device_data, *book.part_data) if name}
    own_members = [member for member in book.members if member.name and folded(member.name) not in units]
    rows: tuple[BlockRow | Device | Part | MemberRow, ...] = (*book.blocks, *book.devices, *book.parts, *own_members)
    for row in rows:
        components = lists.get(_holder(row))
        if not components:
            continue
        total = _total(components)
        if row.has("failure_rate"):
            _overridden(row, total, "по листу «Перечень элементов»", problems)
            outvoted.append((row, {"outvoted_rate": total}))
        elif row.has("rate_per_km"):
            message = "Для линии есть и строки на листе «Перечень элементов». Оставьте что-то одно."
            problems.error(Code.CONFLICT, row.at("rate_per_km"), message)
        else:
            used.add(_holder(row))
            if total == 0:
                message = f"Интенсивности отказов всех элементов {quoted(row.name)} равны нулю. Укажите их."
                problems.error(Code.OUT_OF_RANGE, components[0].at("failure_rate"), message)
    kept = (row for row in book.components if not row.owner or (folded(row.owner), row.block) in used)
    return replace(book.changed(*outvoted) if outvoted else book, components=tuple(kept))


def as_if_typed(book: Book) -> Book:
    """The book with those rates in their cells, so that the other checks need not know where a rate comes from."""
    lists = _lists(book)
    is_in_doubt = any(not row.owner for row in book.components)  # a list whose owner is misspelt may be anyone's

    def rated(row: Rated) -> Rated:
        if row.has("failure_rate"):
            return row
        rate = None
        if isinstance(row, MemberRow) and row.has("rate_per_km"):
            rate = row.length and row.rate_per_km and row.length * row.rate_per_km
        elif components := lists.get(_holder(row)):
            rate = _total(components) or None
        elif not is_in_doubt:
            return row
        return row.with_value("failure_rate", rate)

    return replace(
        book,
        blocks=tuple(map(rated, book.blocks)),
        devices=tuple(map(rated, book.devices)),
        parts=tuple(map(rated, book.parts)),
        members=tuple(map(rated, book.members)),
    )


def _line(member: MemberRow, problems: Problems) -> MemberRow:
    if not member.has("rate_per_km"):
        if "failure_rate" not in member.origin.changed:
            because = "не задана «Интенсивность отказов на 1 км», а «Интенсивность отказов» относится ко всей линии"
            unused(member, "length", because, problems)
        return member
    if not member.has("failure_rate"):
        require(member, "length", "при заданной интенсивности отказов на 1 км", problems)
        return member
    by_length = member.length and member.rate_per_km and member.length * member.rate_per_km
    _overridden(member, by_length, "по длине линии", problems)
    return replace(member.without("rate_per_km"), outvoted_rate=by_length)


def _overridden(row: BlockRow | Device | Part | MemberRow, other: float | None, how: str, problems: Problems) -> None:
    if row.failure_rate is None or "failure_rate" in row.origin.changed:  # a variant means to override
        return
    differs = other is not None and not math.isclose(row.failure_rate, other, rel_tol=_AGREEMENT)
    found = "" if other is None else f" ({spell(other, Kind.RATE)} 1/ч)"
    message = (
        f"Принята интенсивность отказов из этой ячейки ({spell(row.failure_rate, Kind.RATE)} 1/ч), а не {how}{found}. "
        "Чтобы она вычислялась, очистите ячейку."
    )
    problems.warn(Code.MISMATCH if differs else Code.UNUSED, row.at("failure_rate"), message)


def _check_whole_or_blocks(components: tuple[Component, ...], problems: Problems) -> None:
    """An empty «Блок» among filled ones may mean the block above, or an addition to the blocks, or the whole."""
    by_blocks = {row.owner for row in components if row.block}
    for row in components:
        if row.owner in by_blocks and not row.block:
            message = (
                f"У других элементов устройства {quoted(row.owner)} указан блок, а у этого нет. Заполните графу «Блок» "
                "в каждой строке; элементы вне блоков отнесите к отдельному блоку."
            )
            problems.error(Code.MISSING_VALUE, row.at("block"), message)


def _lists(book: Book) -> dict[Holder, list[Component]]:
    lists = defaultdict(list)
    for row in book.components:
        if row.owner:
            lists[folded(row.owner), row.block].append(row)
    return dict(lists)


def _holder(row: BlockRow | Device | Part | MemberRow) -> Holder:
    return (folded(row.owner or ""), row.name) if isinstance(row, BlockRow) else (folded(row.name or ""), "")


def _total(components: list[Component]) -> float | None:
    """None when a cell could not be read."""
    if any(None in (row.quantity, row.failure_rate, row.factors) for row in components):
        return None
    return sum(row.total_rate for row in components)
