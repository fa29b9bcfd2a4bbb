"""The rows of «ЗИП» with what they take from the blocks, devices and parts of the same name."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...formula import Amount
from ...formula.numbers import spell
from ...workbook.book import Book
from ...workbook.names import folded
from ...workbook.problems import Code
from ...workbook.schema import Block, Spare, Strategy
from ..notes import Notes
from ..part import PartResult
from ..product import Element, Unit
from .waiting import MOST_DEMAND, Supply

MOST_EMERGENCY_RATIO = 0.1


@dataclass(frozen=True)
class Line:
    row: Spare
    quantity: int
    failure_rate: Amount
    products: int
    supply: Supply
    owners: Mapping[str, int]
    """How many of this item one unit of each device or part holds, by the unit's folded name."""
    delays_product: bool
    """False for a part whose own cell already holds its wait: a delay is counted once."""

    @property
    def rate_in_product(self) -> float:
        return self.quantity * float(self.failure_rate)


def lines_of(book: Book, units: Mapping[str, Unit], elements: Sequence[Element], notes: Notes) -> list[Line]:
    members = {folded(element.name): element for element in elements}
    blocks: defaultdict[str, list[Block]] = defaultdict(list)
    for block in book.blocks:
        blocks[folded(block.name)].append(block)
    products = book.parameters.products
    notes.unless_given(book.parameters, "products", "комплект ЗИП обслуживает одно изделие")

    lines = []
    for row in book.spares:
        name = folded(row.name)
        unit, member = units.get(name), members.get(name)
        if member or unit:
            owners, quantity = {name: 1}, member.row.quantity if member else 0
            rate = member.unit_rate if member else unit.failure_rate if unit else None
        else:
            owners = {folded(block.owner): block.quantity for block in blocks[name]}
            quantity, rate = _of_blocks(row, blocks[name], members, notes)
        quantity, rate = row.quantity or quantity, row.failure_rate or rate
        if not quantity:
            message = "Такая позиция не входит в состав изделия по листу «Комплекс». Укажите количество."
            notes.error(Code.MISSING_VALUE, row.at("quantity"), message)
        elif rate is None or not float(rate):
            message = "Интенсивность отказов позиции на других листах равна нулю. Укажите ее здесь."
            notes.error(Code.OUT_OF_RANGE, row.at("failure_rate"), message)
        else:
            supply = _supply(row, products * quantity * float(rate), notes)
            is_counted = not (isinstance(unit, PartResult) and unit.has_own_delay)
            lines.append(Line(row, quantity, rate, products, supply, owners, is_counted))
    notes.refuse_if_any()
    return lines


def _of_blocks(
    row: Spare, blocks: Sequence[Block], members: Mapping[str, Element], notes: Notes
) -> tuple[int, float | None]:
    """How many blocks of one name the product holds, and their rate."""
    held = [
        (block.quantity * members[folded(block.owner)].row.quantity, block.failure_rate or 0.0)
        for block in blocks
        if folded(block.owner) in members
    ]
    quantity, rates = sum(count for count, _ in held), {rate for _, rate in held}
    if len(rates) <= 1:
        return quantity, next(iter(rates), blocks[0].failure_rate if blocks else None)
    if row.failure_rate is None:
        message = "У одноименных блоков разных устройств разные интенсивности отказов; принята средняя."
        notes.warn(Code.MISMATCH, row.at("name"), message)
    return quantity, sum(count * rate for count, rate in held) / quantity


def _supply(row: Spare, rate: float, notes: Notes) -> Supply:
    notes.unless_given(row, "strategy", "запасы, для которых не указана стратегия, пополняются периодически")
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
