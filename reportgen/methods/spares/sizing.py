"""How much to stock where «Запас» is empty. A filled one is never changed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...formula import Kind
from ...formula.numbers import spell
from ...workbook.book import Book
from ...workbook.checks.spares import SIZED_FOR
from ...workbook.problems import Code
from ...workbook.schema import MOST_STOCK, Indicator, Requirement, Sizing, Strategy
from ..notes import Notes
from ..product import Product
from .kit import Kit, check_model, whole_demand
from .ladder import INSUFFICIENCY, WAITING, Ladder, climb, wants
from .lines import Line
from .optimum import Optimum, cheapest, most_sufficient
from .waiting import Supply


@dataclass(frozen=True)
class Sized:
    stocks: list[int]
    method: Sizing | None = None
    """None when every stock was given."""
    requirements: tuple[Requirement, ...] = ()
    gap: float = 0.0
    stepwise_cost: float | None = None
    stepwise_availability: float | None = None
    saving: float = 0.0
    """Against the stepwise method, when sizing by cost."""


def size_kit(book: Book, lines: Sequence[Line], product: Product | None, notes: Notes) -> Sized:
    parameters = book.parameters
    for line in lines:
        if line.row.stock is not None:
            check_model(line, line.row.stock, notes)
    notes.refuse_if_any()
    if all(line.row.stock is not None for line in lines):
        cost = sum((line.row.price or 0) * (line.row.stock or 0) for line in lines)
        if parameters.sizing is Sizing.BUDGET and cost > (parameters.budget or 0):
            message = f"Заданные запасы стоят {spell(cost, Kind.MONEY)} руб., что больше бюджета. Уменьшите их."
            notes.warn(Code.MISMATCH, parameters.at("budget"), message)
        return Sized([line.row.stock or 0 for line in lines])
    if parameters.sizing is Sizing.COST:
        return _by_cost(book, lines, product, notes)
    if parameters.sizing is Sizing.BUDGET:
        return _by_budget(book, lines, notes)

    notes.unless_given(parameters, "sizing", "способ подбора ЗИП не задан: запасы подобраны по вероятности")
    notes.unless_given(parameters, "risk", "допустимая вероятность недостаточности запаса принята равной 0,01")
    stocks = []
    for line in lines:
        stock = stock_for_risk(line.supply, parameters.risk) if line.row.stock is None else line.row.stock
        if stock is None:
            message = (
                "Допустимая вероятность недостаточности не достигается и при запасе 200 000. "
                "Повысьте неснижаемый запас или сократите время доставки."
            )
            notes.error(Code.UNREACHABLE, line.row.at("level"), message)
        stocks.append(stock or 0)
    notes.refuse_if_any()
    return Sized(stocks, Sizing.PROBABILITY)


def stock_for_risk(supply: Supply, risk: float) -> int | None:
    """The least n ≥ a whose waiting share and shortage probability are both within the risk.

    >>> stock_for_risk(Supply(0.72, Strategy.PERIODIC), 0.01)
    3
    """
    first, count = max(whole_demand(supply.demand), supply.least_stock), 32
    while first <= MOST_STOCK:
        stocks = np.arange(first, min(first + count, MOST_STOCK + 1))
        enough = supply.waiting_share(stocks) <= risk
        if supply.strategy is not Strategy.LEVEL:
            enough &= supply.shortage(stocks) <= risk
        if enough.any():
            return int(stocks[enough.argmax()])
        first, count = first + count, 4 * count
    return None


def cost_curve(kit: Kit) -> list[tuple[float, float]]:
    """Cost and Кг.ЗИП along the stepwise method, to a little past this kit. Given stocks stay, unless all are."""
    assert kit.cost is not None
    all_given = all(item.line.row.stock is not None for item in kit.items)
    ladders, points, enough = [], [], 0.0
    for item in kit.items:
        is_free = bool(item.line.row.price) and (all_given or item.line.row.stock is None)
        ladders.append(Ladder(item.line, only=None if is_free else item.stock))
        enough += item.insufficiency.value / (5 if is_free else 1)
    for cost, sums in climb(ladders):
        points.append((cost, math.exp(-sums[INSUFFICIENCY])))
        if points[2:] and cost > kit.cost.value and (sums[INSUFFICIENCY] < enough or cost > 2 * kit.cost.value):
            break
    return points


def _by_budget(book: Book, lines: Sequence[Line], notes: Notes) -> Sized:
    budget = book.parameters.budget or 0.0
    ladders = [Ladder(line, only=line.row.stock) for line in lines]
    optimum = most_sufficient(ladders, budget)
    if optimum is None:
        least = sum(ladder.price * ladder.first for ladder in ladders)
        message = (
            f"Заданные и наименьшие допустимые запасы стоят {spell(least, Kind.MONEY)} руб., что больше "
            "бюджета. Увеличьте бюджет или уменьшите заданные запасы."
        )
        notes.error(Code.UNREACHABLE, book.parameters.at("budget"), message)
        raise notes.refusal()
    *_, (cost, sums) = climb(ladders, budget)
    _warn_of_gap(optimum, book, notes)
    return Sized(optimum.stocks, Sizing.BUDGET, (), optimum.gap, cost, math.exp(-sums[INSUFFICIENCY]))


def _by_cost(book: Book, lines: Sequence[Line], product: Product | None, notes: Notes) -> Sized:
    limits, of_rows = [math.inf, math.inf], dict.fromkeys((line.row.name for line in lines), math.inf)
    counted = []
    for row in book.requirements:
        is_of_kit = row.indicator in (Indicator.KIT_AVAILABILITY, Indicator.KIT_DELAY)
        if row.indicator not in SIZED_FOR or (row.subject and not is_of_kit):
            continue
        own = [line for line in lines if row.subject in ("", line.row.name)]
        if found := _limit(row, own, product, book, notes):
            which, limit = found
            _check_reachable(row, own, which, limit, notes)
            counted.append(row)
            if row.subject:
                of_rows[row.subject] = min(of_rows[row.subject], limit)
            else:
                limits[which] = min(limits[which], limit)
    if not counted and not notes.errors:
        message = (
            "Для подбора по стоимости нужно выполнимое по этой книге требование к комплекту ЗИП или к изделию "
            "в целом. Добавьте его или очистите графу «Объект»."
        )
        notes.error(Code.MISSING_VALUE, book.parameters.at("sizing"), message)
    notes.refuse_if_any()

    def ladders(most: Sequence[float]) -> list[Ladder]:
        return [Ladder(each, (min(most[0], of_rows[each.row.name]), most[1]), each.row.stock) for each in lines]

    optimum = cheapest(ladders(limits), limits)
    if optimum is None:
        message = "Требования к ЗИП не выполняются одновременно ни при каких запасах. Ослабьте их."
        notes.error(Code.UNREACHABLE, counted[0].at("limit"), message)
        raise notes.refusal()
    _warn_of_gap(optimum, book, notes)
    for cost, sums in climb(ladders((math.inf, math.inf))):
        if (sums <= limits).all():
            least = sum((line.row.price or 0) * n for line, n in zip(lines, optimum.stocks, strict=True))
            ready, saving = math.exp(-sums[INSUFFICIENCY]), max(round(cost - least, 6), 0.0)
            return Sized(optimum.stocks, Sizing.COST, tuple(counted), optimum.gap, cost, ready, saving)
    return Sized(optimum.stocks, Sizing.COST, tuple(counted), optimum.gap)


def _limit(
    row: Requirement, lines: Sequence[Line], product: Product | None, book: Book, notes: Notes
) -> tuple[int, float] | None:
    """Which sum over rows a requirement bounds, and by what. None when the book cannot judge it."""
    demands = sum(line.products * line.rate_in_product for line in lines)
    if row.indicator is Indicator.KIT_AVAILABILITY:
        return INSUFFICIENCY, -math.log(row.limit) if row.limit else math.inf
    if row.indicator is Indicator.KIT_DELAY:
        return INSUFFICIENCY, row.limit * demands
    if product is None or (product.mtbf is None and row.indicator is Indicator.AVAILABILITY):
        return None
    allowed = row.limit
    if product.mtbf and row.indicator is Indicator.AVAILABILITY:
        allowed = product.mtbf.value * (1 - row.limit) / row.limit if row.limit else math.inf
    without_waiting = float(product.mttr) + book.parameters.administrative_delay
    if allowed <= without_waiting:
        message = (
            f"Требование невыполнимо ни при каком ЗИП: оно допускает время до восстановления {spell(allowed)} ч, "
            f"а уже без ожидания запасных частей это время равно {spell(without_waiting)} ч. "
            "Ослабьте требование или сократите время восстановления."
        )
        notes.error(Code.UNREACHABLE, row.at("limit"), message)
        return None
    if product.mtbf is None:
        return INSUFFICIENCY, (allowed - without_waiting) * demands
    return WAITING, (allowed - without_waiting) / product.mtbf.value


def _check_reachable(row: Requirement, lines: Sequence[Line], which: int, limit: float, notes: Notes) -> None:
    def least(line: Line) -> float:
        return float(wants(line, np.array([MOST_STOCK if line.row.stock is None else line.row.stock]))[which, 0])

    if limit <= 0:
        reason = "при конечном запасе нехватка всегда возможна. Ослабьте требование."
    elif sum(map(least, lines)) > limit:
        worst = max(lines, key=least).row
        reason = f"мешает прежде всего позиция «{worst.name}». " + (
            "Повысьте ее неснижаемый запас или сократите время доставки."
            if worst.stock is None
            else "Увеличьте заданный для нее запас или очистите эту ячейку."
        )
    else:
        return
    notes.error(Code.UNREACHABLE, row.at("limit"), f"Требование невыполнимо ни при каком подборе ЗИП: {reason}")


def _warn_of_gap(optimum: Optimum, book: Book, notes: Notes) -> None:
    if optimum.gap:
        message = (
            "Перебор комплектов ограничен по объему: оптимальность не доказана, но лучший комплект может "
            f"превзойти найденный не более чем на {spell(100 * optimum.gap)} %."
        )
        notes.warn(Code.NOT_PROVEN, book.parameters.at("sizing"), message)
