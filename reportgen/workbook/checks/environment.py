"""«Коэффициент эксплуатации» outside the parts lists. It needs a rate to multiply, and may apply only once."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TypeVar

from ..book import Book
from ..names import folded
from ..parts_list.factors import ENVIRONMENT, factor_key
from ..problems import Code, Problems
from ..schema import BlockRow, MemberRow
from .parts_lists import report_second_environment
from .product import rated_units
from .rules import unused

Factored = TypeVar("Factored", BlockRow, MemberRow)

_IN_LISTS = "в перечне элементов, в справочнике или на листе «Параметры»"


def with_environment_once(book: Book, rated: Book, problems: Problems) -> Book:
    """`rated` is the same book with the rates of its lists and lines in their cells."""
    if book.parameters.environment and not book.components:
        message = (
            "Коэффициент эксплуатации с этого листа относится только к перечням элементов, а их в расчете нет. "
            "Задайте его в одноименной графе листа «Комплекс» или «Блоки» либо очистите ячейку."
        )
        problems.leave_unread(Code.UNUSED, book.parameters.at("environment"), message)
    if not any(row.environment for rows in (book.blocks, book.members) for row in rows):
        return book
    lists = {
        (folded(row.owner), row.block)
        for row in book.components
        if row.owner and (row.origin.holds_factors or any(factor_key(t) == ENVIRONMENT for t, _ in row.factors or ()))
    }
    inside = dict.fromkeys((owner for owner, _ in lists), _IN_LISTS)
    inside |= {folded(row.owner): "на листе «Блоки»" for row in book.blocks if row.owner and _holds_environment(row)}
    units = rated_units(rated)

    def blocks() -> Iterable[BlockRow]:
        for row, as_rated in zip(book.blocks, rated.blocks, strict=True):
            where = _IN_LISTS if (folded(row.owner or ""), row.name) in lists else ""
            yield _checked(row, as_rated.has("failure_rate"), where, problems)

    def members() -> Iterable[MemberRow]:
        for row, as_rated in zip(book.members, rated.members, strict=True):
            name = folded(row.name or "")
            where = "" if row.has("failure_rate") else inside.get(name, "")
            yield _checked(row, as_rated.has("failure_rate") or units.get(name, False), where, problems)

    return replace(book, blocks=tuple(blocks()), members=tuple(members()))


def _holds_environment(block: BlockRow) -> bool:
    return block.has("environment") or block.origin.holds_factors


def _checked(row: Factored, has_rate: bool, already_in: str, problems: Problems) -> Factored:
    if not row.environment:
        return row
    if row.origin.holds_factors:
        unused(row, "environment", "эксплуатационная интенсивность отказов λэ уже содержит его", problems)
        return row.without("environment")
    if already_in:
        report_second_environment(row, already_in, problems)
    elif not has_rate:
        message = "Коэффициент не на что умножить: нет интенсивности отказов. Задайте ее или очистите ячейку."
        problems.leave_unread(Code.UNUSED, row.at("environment"), message)
    return row
