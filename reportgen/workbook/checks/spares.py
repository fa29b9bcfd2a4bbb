"""Whether each spares row holds what its strategy and the way of sizing need."""

from ...indicators import Indicator, Scope
from ..book import Book
from ..names import folded, suggestion
from ..problems import Code, Problems, quoted
from ..schema import Sizing, Spare, Strategy
from .product import rated_units
from .rules import require, unused

SIZED_FOR = tuple(
    each
    for each in Indicator
    if each.scope in (Scope.PRODUCT, Scope.KIT) and each not in (Indicator.MTTR, Indicator.MTTF)
)
"""The indicators that stock can bear on. So can the time to restore, where there are constituent parts."""


def check_spares(book: Book, problems: Problems) -> None:
    parameters = book.parameters
    units = rated_units(book)
    members: dict[str, bool] = {}
    for member in book.members:
        if member.name:
            name = folded(member.name)
            members[name] = (member.has("failure_rate") or units.get(name, False)) and members.get(name, True)
    units |= members
    designated = {folded(row.designation): row for row in book.members if row.designation and row.name}
    blocks: dict[str, bool] = {}
    for block in book.blocks:
        if block.name:
            blocks[folded(block.name)] = block.has("failure_rate") and blocks.get(folded(block.name), True)

    is_optimised = parameters.sizing in (Sizing.COST, Sizing.BUDGET)
    for spare in book.spares:
        _check_strategy(spare, problems)
        meant = designated.get(folded(spare.name or ""))
        if meant and folded(spare.name) not in units and folded(spare.name) not in blocks:
            message = (
                f"{quoted(spare.name)} — обозначение строки на листе «Комплекс», а запас относится ко всем строкам "
                f"одного устройства. Назовите позицию {quoted(meant.name)}."
            )
            is_complete = spare.has("quantity") and spare.has("failure_rate")
            (problems.warn if is_complete else problems.error)(Code.UNKNOWN_NAME, spare.at("name"), message)
        elif spare.name and not (spare.has("quantity") and spare.has("failure_rate")):
            _check_namesake(spare, book, units, blocks, problems)
        if is_optimised:
            require(spare, "price", f"при подборе ЗИП {parameters.sizing}", problems)
            if spare.price == 0 and not spare.has("stock"):
                message = "При нулевой цене запас ничем не ограничен. Укажите цену или задайте запас."
                problems.error(Code.OUT_OF_RANGE, spare.at("price"), message)

    if not book.spares:
        return
    if parameters.sizing is Sizing.BUDGET:
        if not parameters.has("budget"):
            place = parameters.at("budget" if "budget" in parameters.origin.cells else "sizing")
            problems.error(Code.MISSING_VALUE, place, "Для подбора ЗИП по бюджету задайте параметр «Бюджет ЗИП».")
    else:
        unused(parameters, "budget", "ЗИП подбирается не по бюджету", problems)
    sized_for = (*SIZED_FOR, Indicator.MTTR) if book.parts else SIZED_FOR
    wanted = [row for row in book.requirements if row.indicator in sized_for or row.indicator is None]
    if parameters.sizing is Sizing.COST and not wanted and not all(spare.has("stock") for spare in book.spares):
        message = (
            "Для подбора ЗИП по стоимости нужно требование, на которое влияет запас: например, к коэффициенту "
            "готовности изделия или ЗИП, задержке ЗИП, простою или наработке на отказ. "
            "Добавьте его на лист «Требования»."
        )
        problems.error(Code.MISSING_VALUE, parameters.at("sizing"), message)


def _check_namesake(
    spare: Spare, book: Book, units: dict[str, bool], blocks: dict[str, bool], problems: Problems
) -> None:
    """A row that leaves its count or rate to the block, device or part of the same name."""
    name = folded(spare.name)
    if name in units and name in blocks:
        message = (
            f"Название {quoted(spare.name)} носят и блок, и устройство. Укажите количество и интенсивность отказов."
        )
        problems.error(Code.AMBIGUOUS, spare.at("name"), message)
    elif name not in units and name not in blocks:
        known = [row.name for rows in (book.blocks, book.devices, book.parts, book.members) for row in rows if row.name]
        key = "failure_rate" if spare.has("quantity") else "quantity" if spare.has("failure_rate") else "name"
        message = (
            f"Блока, устройства или составной части {quoted(spare.name)} в книге нет.{suggestion(spare.name, known)} "
            "Исправьте название или укажите количество в изделии и интенсивность отказов."
        )
        problems.error(Code.UNKNOWN_NAME if key == "name" else Code.MISSING_VALUE, spare.at(key), message)
    elif not (units.get(name) or blocks.get(name)):
        require(
            spare,
            "failure_rate",
            f"потому что для {quoted(spare.name)} оно не задано и на других листах",
            problems,
        )


def _check_strategy(spare: Spare, problems: Problems) -> None:
    if spare.strategy is None:
        return
    for key, strategy in (("emergency_time", Strategy.EMERGENCY), ("level", Strategy.LEVEL)):
        if spare.strategy is strategy:
            require(spare, key, f"при стратегии «{strategy}»", problems)
        else:
            unused(spare, key, f"выбрана стратегия «{spare.strategy}»", problems)
    if spare.strategy is Strategy.LEVEL and spare.level is not None and spare.stock is not None:
        least = 2 * spare.level + 1
        if spare.stock < least:
            message = (
                f"Запас {spare.stock} мал для неснижаемого уровня {spare.level}: модель требует не менее {least}. "
                "Увеличьте запас или уменьшите уровень."
            )
            problems.error(Code.MODEL_LIMIT, spare.at("stock"), message)
