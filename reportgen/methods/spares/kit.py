"""What a kit with known stocks gives, row by row and as a whole.

The values come from `waiting`; the formulas here are the same quantities in a form a calculator can check.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...formula import MINUTE, Formula, Kind, Step, Symbol, Working, call, exp, ln, series, total
from ...formula.numbers import spell
from ...workbook.problems import Code
from ...workbook.schema import Strategy
from ..notes import Notes
from .lines import Line

S = Symbol("S", "число изделий, которые обслуживает комплект", Kind.COUNT)
k = Symbol("k_i", "количество элементов позиции в изделии", Kind.COUNT)
lam = Symbol("λ_i", "интенсивность отказов одного элемента", Kind.RATE)
Lam = Symbol("Λ_i", "интенсивность заявок на запасные части позиции", Kind.RATE)
T = Symbol("T_i", "период пополнения или время доставки", Kind.TIME)
a = Symbol("a", "среднее число заявок за период пополнения")
n = Symbol("n", "запас позиции", Kind.COUNT)
m = Symbol("m", "неснижаемый запас", Kind.COUNT)
j = Symbol("j")
P_n = Symbol("P_н", "вероятность недостаточности запаса", Kind.PROBABILITY)
p = Symbol("p", "вероятность того, что заявок за период ровно на одну больше запаса", Kind.PROBABILITY)
D = Symbol("D", "среднее число экстренных доставок за период")
N = Symbol("N", "случайное число заявок за период")
T_ed = Symbol("T_эд", "время экстренной доставки", Kind.TIME)
U = Symbol("U", "доля времени, в течение которого заявка ждет запасную часть", Kind.PROBABILITY)
R = Symbol("R_i", "показатель недостаточности запаса")
K_i = Symbol("K_г.ЗИПi", "коэффициент готовности запаса", Kind.AVAILABILITY)
dt_i = Symbol("Δt_i", "среднее время задержки заявки", Kind.TIME)
t_q = Symbol("t_очi", "среднее время ожидания с учетом очереди заявок", Kind.TIME)
Z = Symbol("Z", "число позиций ЗИП", Kind.COUNT)
K = Symbol("K_г.ЗИП", "коэффициент готовности комплекта ЗИП", Kind.AVAILABILITY)
dt = Symbol("Δt_ЗИП", "среднее время задержки заявки по комплекту", Kind.TIME)
c_i = Symbol("c_i", "цена одной запасной части", Kind.MONEY)
n_i = Symbol("n_i", "запас i-й позиции", Kind.COUNT)
C = Symbol("C", "стоимость комплекта", Kind.MONEY)

RATE = Formula(Lam, S * k * lam)
DEMAND = Formula(a, Lam * T)
SHORTAGE = Formula(P_n, 1 - series(a**j * exp(-a) / call("!", j), "j", 0, n), derived=True)
SHORTAGE_OF_LEVEL = Formula(P_n, 1 - series(a**j * exp(-a) / call("!", j), "j", 0, m), derived=True)
ONE_OVER = Formula(p, a ** (n + 1) * exp(-a) / call("!", n + 1))
DELIVERIES = Formula(D, series(call("P≥", N, j * (n + 1)), "j", 1), derived=True)
WAITING = {
    Strategy.PERIODIC: Formula(U, ((a - n - 1) * P_n + (n + 1) * p) / a, derived=True),
    Strategy.EMERGENCY: Formula(U, T_ed * D / T, derived=True),
    Strategy.CONTINUOUS: Formula(U, p / (1 - P_n + p), derived=True),
    Strategy.LEVEL: Formula(U, a ** (m + 2) / (a ** (m + 2) + (n - m) * (1 + a) ** (m + 1)), derived=True),
}
QUEUE = {
    Strategy.PERIODIC: Formula(t_q, (((a - n) ** 2 + n) * P_n + (a - n) * (n + 1) * p) / (2 * a * Lam), derived=True),
    Strategy.CONTINUOUS: Formula(t_q, ((a - n) * P_n + (n + 1) * p) / Lam, derived=True),
}
INSUFFICIENCY = Formula(R, -ln(1 - U), derived=True)
ITEM_AVAILABILITY = Formula(K_i, exp(-R), derived=True)
ITEM_DELAY = Formula(dt_i, R / Lam, derived=True)
AVAILABILITY = Formula(K, exp(-total(R, "i", Z)), derived=True)
DELAY = Formula(dt, total(R, "i", Z) / total(Lam, "i", Z), derived=True)
COST = Formula(C, total(c_i * n_i, "i", Z))

MOST_WAITING_SHARE = 0.1


@dataclass(frozen=True)
class Item:
    line: Line
    stock: int
    rate: Step
    demand: Step
    shortage: Step
    auxiliary: Step | None
    """The Poisson figure that the strategy's formula needs besides the shortage."""
    waiting_share: Step
    insufficiency: Step
    availability: Step
    delay: Step
    queue_delay: Step | None

    @property
    def name(self) -> str:
        return self.line.row.name

    @property
    def wait(self) -> Step:
        """What a failure waits for this item. Demands queue only when several products share the kit."""
        return (self.line.products > 1 and self.queue_delay) or self.delay

    @property
    def covers_demand(self) -> bool:
        return self.stock >= whole_demand(self.demand.value)

    @property
    def cost(self) -> float | None:
        return None if self.line.row.price is None else self.line.row.price * self.stock


@dataclass(frozen=True)
class Kit:
    items: tuple[Item, ...]
    availability: Step
    delay: Step
    cost: Step | None


def whole_demand(demand: float) -> int:
    """The least stock with a ≤ n. A product of floats may overshoot a whole number by its last digit."""
    return math.ceil(demand * (1 - 1e-12))


def evaluate_kit(lines: Sequence[Line], stocks: Sequence[int], notes: Notes) -> Kit:
    for line, stock in zip(lines, stocks, strict=True):
        check_model(line, stock, notes)
    notes.refuse_if_any()
    items = tuple(map(_item, lines, stocks))
    work = Working("Комплект ЗИП", known={R: [i.insufficiency for i in items], Lam: [i.rate for i in items]})
    labels, prices = [item.name for item in items], [line.row.price for line in lines]
    cost = None
    if None not in prices:
        cost = work.apply(COST, {c_i: [price or 0.0 for price in prices], n_i: stocks}, labels=labels)
    elif any(prices):
        message = "Цена задана не у всех позиций, поэтому стоимость комплекта не вычислена."
        notes.warn(Code.OMITTED, lines[prices.index(None)].row.at("price"), message)
    return Kit(items, work.apply(AVAILABILITY, labels=labels), work.apply(DELAY, labels=labels), cost)


def check_model(line: Line, stock: int, notes: Notes) -> None:
    share = float(line.supply.waiting_share(np.array([stock]))[0])
    if share >= 1:
        message = (
            f"При запасе {stock} заявки ждут запасную часть все время, и модель неприменима. "
            "Увеличьте запас или сократите время доставки."
        )
        notes.error(Code.MODEL_LIMIT, line.row.at("stock"), message)
    elif share > MOST_WAITING_SHARE:
        message = (
            f"При запасе {stock} заявки ждут запасную часть {spell(100 * share)} % времени: оценка задержки "
            "приближенная. Увеличьте запас."
        )
        notes.warn(Code.MODEL_LIMIT, line.row.at("stock"), message)


def _item(line: Line, stock: int) -> Item:
    row, supply, at = line.row, line.supply, np.array([stock])
    work = Working(row.name, MINUTE, {S: line.products, k: line.quantity, lam: line.failure_rate, T: row.period})
    work.known |= {n: stock, m: supply.level, T_ed: row.emergency_time or 0.0}
    rate, demand = work.apply(RATE), work.apply(DEMAND)
    shortage = work.apply(
        SHORTAGE_OF_LEVEL if row.strategy is Strategy.LEVEL else SHORTAGE, stable=supply.shortage(at)[0]
    )
    auxiliary = queue_delay = None
    if (queue := supply.queue(at)) is not None:
        auxiliary = work.apply(ONE_OVER, stable=supply.exactly(at + 1)[0])
        queue_delay = work.apply(QUEUE[row.strategy], stable=queue[0] / rate.value)
    elif row.strategy is Strategy.EMERGENCY:
        auxiliary = work.apply(DELIVERIES, stable=supply.deliveries(at)[0])
    share = work.apply(WAITING[row.strategy], stable=supply.waiting_share(at)[0])
    return Item(
        line, stock, rate, demand, shortage, auxiliary, share, work.apply(INSUFFICIENCY),
        work.apply(ITEM_AVAILABILITY), work.apply(ITEM_DELAY), queue_delay,
    )  # fmt: skip
