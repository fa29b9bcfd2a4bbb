"""Each fitted part gets one rate and its factors, from its row, the handbook and «Параметры». None counts twice."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ...formula.numbers import Kind, spell
from ..book import Book
from ..names import folded
from ..parts_list.designators import designators_in
from ..parts_list.factors import ENVIRONMENT, PRODUCT_OF_OTHERS, factor_key
from ..parts_list.handbook import Handbook, likely_type, type_key
from ..problems import Code, Place, Problems, listed, quoted
from ..schema import Component, Parameters, PartType, Record

_AGREEMENT = 0.01
_MOST_NAMED = 300
_STARTS_WITH_RATING = re.compile(r"-?\d+(?:[.,]\d+)?[ -]")


def with_parts_rated(book: Book, problems: Problems) -> Book:
    """The book with only the fitted parts in its lists. A part that lacks a rate keeps None for it."""
    handbook = Handbook(book.part_types)
    fitted = [row for row in book.components if row.quantity != 0]
    if book.components and not fitted:
        message = "Все элементы перечня отмечены как неустанавливаемые. Проверьте количества и примечания."
        problems.error(Code.MISSING_VALUE, book.components[0].at("quantity"), message)
    _check_repeated_designators(fitted, problems)
    rated = [row if has_own_rate(row) else _from_handbook(row, handbook, problems) for row in fitted]
    _report_lacking([row for row in rated if row.name and not has_own_rate(row)], book, problems)
    _explain_idle_columns(rated, book.parameters, problems)
    return replace(
        book,
        components=tuple(_with_factors_once(row, book.parameters, problems) for row in rated),
        not_fitted=tuple(row for row in book.components if row.quantity == 0 or row.not_fitted),
    )


def lacking_rates(book: Book) -> list[Component]:
    """Of a checked book, the parts for which the handbook has no type."""
    return [row for row in book.components if row.name and not row.has("failure_rate")]


def has_own_rate(row: Component) -> bool:
    return row.has("failure_rate") or row.has("working_rate")


def _from_handbook(row: Component, handbook: Handbook, problems: Problems) -> Component:
    types = handbook.types_in(" ".join(filter(None, (row.name, row.full_name))))
    if not types and row.group and _STARTS_WITH_RATING.match(row.name or ""):  # «0,125-10 кОм» under «Резисторы Р1-12»
        types = handbook.types_in(f"{likely_type(row.group)}-{row.name}")
    if not types:
        return row
    found = _best_type(row, types, problems)
    factors = None if row.factors is None or found.factors is None else (*found.factors, *row.factors)
    return _with_rate_of(
        row, found, "failure_rate", found.origin.holds_factors,
        factors=factors, handbook_type=found.name, data_source=row.data_source or found.data_source,
    )  # fmt: skip


def _with_rate_of(row: Component, source: Record, key: str, holds_factors: bool, **values: Any) -> Component:
    """The row with a rate from another cell, in the unit and with the sign that it was typed with there."""
    unit, bound = source.origin.units.get(key), source.origin.bounds.get(key)
    origin = replace(
        row.origin,
        filled=row.origin.filled | {"failure_rate"},
        units={"failure_rate": unit} if unit else {},
        bounds={"failure_rate": bound} if bound else {},
        holds_factors=holds_factors,
    )
    return replace(row, origin=origin, failure_rate=getattr(source, key), **values)


def _best_type(row: Component, types: Sequence[PartType], problems: Problems) -> PartType:
    """The longest type. A row with no rate is a heading of the handbook, unless it narrows a type that has one."""
    rated = [each for each in types if each.has("failure_rate")]
    best = next((each for each in types if not rated or type_key(rated[0].name) in type_key(each.name)), types[0])
    if not best.has("failure_rate"):
        message = f"Для типа {quoted(best.name)} не задана интенсивность отказов, а он есть в перечне. Заполните ее."
        problems.error(Code.MISSING_VALUE, best.at("failure_rate"), message)
        return best
    key = type_key(best.name)
    for other in rated:
        if (other.failure_rate, other.factors) == (best.failure_rate, best.factors):
            continue
        both = f"{quoted(best.name)} (ячейка {best.at('name').cell} справочника) и {quoted(other.name)}"
        if type_key(other.name) == key:
            message = f"Тип {quoted(best.name)} уже есть в ячейке {best.at('name').cell} с иными данными. Удалите один."
            problems.error(Code.DUPLICATE_KEY, other.at("name"), message)
        elif len(type_key(other.name)) == len(key):
            message = f"Элементу одинаково подходят типы {both}. Добавьте в справочник более полный тип."
            problems.error(Code.AMBIGUOUS, row.at("name"), message)
        elif type_key(other.name) not in key and key.isalpha():
            message = f"Элементу подходят типы {both}. Принят первый, как более длинный; проверьте выбор."
            problems.warn(Code.MISMATCH, row.at("name"), message)
    return best


def _report_lacking(rows: Sequence[Component], book: Book, problems: Problems) -> None:
    if not book.part_types and any(map(has_own_rate, book.components)):
        for row in rows:
            message = "Не задана интенсивность отказов. Укажите ее здесь или на листе «Справочник» либо удалите строку."
            problems.error(Code.MISSING_VALUE, row.at("failure_rate"), message)
    elif rows:
        names = listed(dict.fromkeys(row.name for row in rows), most=_MOST_NAMED)
        message = (
            f"На листе «Справочник» нет типов для элементов: {names}. Добавьте эти типы с их интенсивностями отказов; "
            "в копии книги с отметками ошибок строки для них уже подготовлены."
        )
        if any((row.designators or "").startswith(("A", "А")) and row.quantity != 1 for row in rows):
            message += " Повторяющуюся функциональную группу задайте блоком, указав его количество на листе «Блоки»."
        problems.error(Code.MISSING_VALUE, rows[0].at("name"), message)


def _with_factors_once(row: Component, parameters: Parameters, problems: Problems) -> Component:
    working = row.has("working_rate")
    if row.origin.holds_factors:
        return replace(row, factors=())
    if working and not (row.has("failure_rate") and row.factors):
        return _at_working_rate(row)
    if row.factors is None:
        return row
    if row.factors or parameters.environment:
        row = replace(row, factors=tuple(_distinct_factors(row, parameters, problems)))
    if not (working and row.working_rate is not None and row.failure_rate is not None):
        return row
    by_factors = row.failure_rate * row.factor
    if not math.isclose(by_factors, row.working_rate, rel_tol=_AGREEMENT):
        message = (
            f"По базовой интенсивности и коэффициентам получается {spell(by_factors, Kind.RATE)} 1/ч, а здесь указано "
            f"{spell(row.working_rate, Kind.RATE)} 1/ч. Принято большее из значений; сверьте их."
        )
        problems.warn(Code.MISMATCH, row.at("working_rate"), message)
        return _at_working_rate(row) if row.working_rate > by_factors else row
    return row


def _at_working_rate(row: Component) -> Component:
    return _with_rate_of(row, row, "working_rate", holds_factors=True, factors=())


def _distinct_factors(row: Component, parameters: Parameters, problems: Problems) -> Iterator[tuple[str, float]]:
    """The row's factors with that of «Параметры», and without a column that only multiplies the others up."""
    titles: dict[str, str] = {}
    for title, value in row.factors:
        key = factor_key(title)
        if key == PRODUCT_OF_OTHERS and len(row.factors) > 1:
            if not math.isclose(value * value, row.factor, rel_tol=_AGREEMENT):
                message = f"{quoted(title)} не равен произведению остальных коэффициентов. Исправьте или очистите его."
                problems.error(Code.CONFLICT, row.at("factors"), message)
            continue
        if key in titles:
            where = "и в перечне, и в справочнике" if row.handbook_type else f"дважды: еще и как {quoted(titles[key])}"
            _once(problems, row.at("factors"), f"{quoted(title)} задан {where}. Оставьте его в одном месте.")
        titles[key] = title
        yield title, value
    if parameters.environment:
        if ENVIRONMENT in titles:
            report_second_environment(parameters, "в перечне элементов или в справочнике", problems)
        yield Parameters.columns()["environment"].name, parameters.environment


def report_second_environment(row: Record, where: str, problems: Problems) -> None:
    message = f"Коэффициент эксплуатации уже учтен {where}. Оставьте его в одном месте, иначе он войдет дважды."
    problems.error(Code.CONFLICT, row.at("environment"), message)


def _once(problems: Problems, place: Place, message: str) -> None:
    """A fault of a whole column is one error, at its first cell."""
    if not any(each.message == message for each in problems.errors):
        problems.error(Code.CONFLICT, place, message)


def _explain_idle_columns(rows: Sequence[Component], parameters: Parameters, problems: Problems) -> None:
    """One warning for each kind of number that looks like a multiplier and is not applied."""
    if loaded := next((row for row in rows if row.loads), None):
        message = (
            "Коэффициент нагрузки напечатан в отчете, но множителем не является. Найдите по нему в справочнике "
            "коэффициент режима и укажите его в графе «Коэффициент режима»."
        )
        problems.warn(Code.UNUSED, loaded.at("loads"), message)
    working = [
        row for row in rows if row.origin.holds_factors or (row.has("working_rate") and not row.has("failure_rate"))
    ]
    message = "Эксплуатационная интенсивность отказов λэ уже содержит коэффициенты и повторно на них не умножается."
    if with_factors := next((row for row in working if row.factors), None):
        problems.warn(Code.UNUSED, with_factors.at("factors"), message)
    if parameters.environment and any(row.has("working_rate") or row.origin.holds_factors for row in rows):
        problems.warn(Code.UNUSED, parameters.at("environment"), message)


def _check_repeated_designators(rows: Sequence[Component], problems: Problems) -> None:
    firsts: dict[tuple[str, str, str, str], Component] = {}
    for row in rows:
        holder = folded(row.owner or ""), row.block, row.group
        for name in designators_in(row.designators or "", is_certain=False):
            if name not in row.not_fitted and (first := firsts.setdefault((*holder, name), row)) is not row:
                message = f"Обозначение {name} уже есть в ячейке {first.at('designators').cell}. Учтены обе строки."
                problems.warn(Code.MISMATCH, row.at("designators"), message)
                break
