"""The rows of «ЗИП», with the elements whose failures draw on each."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..formula import Amount, Kind
from ..formula.numbers import spell
from ..model.supply import MOST_DEMAND, Supply
from ..workbook.book import Book
from ..workbook.names import folded
from ..workbook.problems import Code, quoted
from ..workbook.schema import Spare, Strategy
from .device import DeviceResult
from .elements import Element
from .notes import Notes

MOST_EMERGENCY_RATIO = 0.1
RATES_AGREE = 0.05


@dataclass(frozen=True)
class Holder:
    """One unit of the element holds `items` of the row's kind, each failing at `rate`."""

    element: Element
    items: float
    rate: Amount | None
    is_whole: bool = False
    """The row is the unit itself."""

    @property
    def waits_for_the_kit(self) -> bool:
        """False for a part whose own cell already holds its wait: a delay is counted once."""
        return not (self.is_whole and self.element.typed_wait is not None)


@dataclass(frozen=True)
class Line:
    row: Spare
    quantity: int
    powered: float
    """Of `quantity`, those that can fail: an unloaded reserve cannot."""
    failure_rate: Amount
    products: int
    supply: Supply
    holders: tuple[Holder, ...]
    draws: Mapping[str, float]
    """The rate of demands from one powered unit, by its element's name."""
    stray_rate: float
    """The demands that hold up the product though they belong to none of its elements."""

    @property
    def rate_in_product(self) -> float:
        return self.powered * float(self.failure_rate)


def lines_of(book: Book, elements: Sequence[Element], left_out: Sequence[Element], notes: Notes) -> list[Line]:
    """`left_out` are the devices and parts that «Комплекс» does not list."""
    wholes: defaultdict[str, list[Holder]] = defaultdict(list)
    blocks: defaultdict[str, list[Holder]] = defaultdict(list)
    for element in (*elements, *left_out):
        for name in {folded(element.row.name), folded(element.name)}:
            wholes[name].append(Holder(element, 1, element.hardware_rate, is_whole=True))
        for block in element.unit.data.blocks if isinstance(element.unit, DeviceResult) else ():
            factor, rate = element.row.environment, block.failure_rate
            blocks[folded(block.name)].append(
                Holder(element, block.quantity, rate * factor if rate and factor else rate)
            )

    notes.unless_given(book.parameters, "products")
    main, listed = [element for element in elements if not element.is_service], {each.name for each in elements}
    is_redundant = any(each.row.is_redundant for each in main) or any(
        node.has_spare_items or node.has_spare_copies for node in book.nodes
    )
    lines = []
    for row in book.spares:
        holders = wholes[folded(row.name)] or blocks[folded(row.name)]
        if len(main) == 1 and row.quantity and not any(each.element.name in listed for each in holders):
            holders = [
                *holders,
                Holder(main[0], row.quantity / (main[0].row.quantity * main[0].copies), row.failure_rate),
            ]
        if line := _line(row, holders, listed, is_redundant, book.parameters.products, notes):
            lines.append(line)
    notes.refuse_if_any()
    return lines


def _line(
    row: Spare, holders: Sequence[Holder], listed: set[str], is_redundant: bool, products: int, notes: Notes
) -> Line | None:
    inside = [each for each in holders if each.element.name in listed]
    installed = round(sum(each.items * each.element.row.quantity * each.element.copies for each in inside))
    working = [each.items * each.element.powered for each in inside]
    quantity, rate = row.quantity or installed, _rate(row, inside or holders, working, notes)
    if not quantity:
        message = "Такая позиция не входит в состав изделия по листу «Комплекс». Укажите количество."
        notes.error(Code.MISSING_VALUE, row.at("quantity"), message)
        return None
    if rate is None or not float(rate):
        message = "Интенсивность отказов позиции на других листах равна нулю. Укажите ее здесь."
        notes.error(Code.OUT_OF_RANGE, row.at("failure_rate"), message)
        return None
    if inside and quantity != installed:
        message = f"По другим листам таких позиций в изделии {installed}. В расчете принято заданное; сверьте листы."
        notes.warn(Code.MISMATCH, row.at("quantity"), message)

    own = sum(working)
    powered = max(min(quantity, own), quantity - (installed - own))
    share = min(powered / own, 1.0) if own else 1.0
    draws = {each.element.name: share * each.items * float(row.failure_rate or each.rate or rate) for each in holders}
    strays = 0.0 if inside and is_redundant else max(powered - own, 0) * float(rate)
    supply = _supply(row, products * powered * float(rate), notes)
    return Line(row, quantity, powered, rate, products, supply, tuple(holders), draws, strays)


def _rate(row: Spare, holders: Sequence[Holder], working: Sequence[float], notes: Notes) -> Amount | None:
    rates = [float(each.rate or 0) for each in holders]
    found = holders[0].rate if holders else None
    if working and len(set(rates)) > 1:
        found = sum(count * rate for count, rate in zip(working, rates, strict=True)) / sum(working)
        if row.failure_rate is None:
            message = "У одноименных позиций в разных местах изделия разные интенсивности отказов; принята средняя."
            notes.warn(Code.MISMATCH, row.at("name"), message)
    if row.failure_rate and found and float(found) and abs(row.failure_rate / float(found) - 1) > RATES_AGREE:
        message = (
            f"По другим листам интенсивность отказов аппаратуры {quoted(row.name)} равна "
            f"{spell(float(found), Kind.RATE)} 1/ч. Для ЗИП принята заданная здесь; сверьте листы."
        )
        notes.warn(Code.MISMATCH, row.at("failure_rate"), message)
    return row.failure_rate or found


def _supply(row: Spare, rate: float, notes: Notes) -> Supply:
    notes.unless_given(row, "strategy")
    demand, ratio = rate * row.period, (row.emergency_time or 0) / row.period
    if demand > MOST_DEMAND:
        message = (
            f"За период ожидается {spell(demand)} заявок, а расчет допускает не более 100 000. "
            "Проверьте интенсивность отказов и единицы или сократите период."
        )
        notes.error(Code.MODEL_LIMIT, row.at("period"), message)
    if row.strategy is Strategy.EMERGENCY and ratio > MOST_EMERGENCY_RATIO + 1e-12:
        message = "Экстренная доставка длится более 10 % периода пополнения: точность модели снижена."
        notes.warn(Code.MODEL_LIMIT, row.at("emergency_time"), message)
    return Supply(demand, row.strategy, ratio, row.level or 0)
