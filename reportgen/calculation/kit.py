"""What a kit with known stocks gives, row by row and as a whole.

The values come from the model's `supply` and `queue`. The formulas here give them in a form that a calculator
can check.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..formula import EXACT, Formula, Kind, Operand, Step, Symbol, Working, call, exp, ln, series, total
from ..formula.numbers import spell
from ..model.queue import MOST_WAITING_SHARE, RARE_WAITING_SHARE
from ..workbook.problems import Code
from ..workbook.schema import Strategy
from .kit_lines import Line
from .model import Model
from .notes import Notes

S = Symbol("N_изд", "число изделий, которые обслуживает комплект", Kind.COUNT)
k = Symbol("k_z", "количество работающих единиц позиции в изделии", Kind.COUNT)
lam = Symbol("λ_z", "интенсивность отказов одной единицы", Kind.RATE)
Lam = Symbol("Λ_z", "интенсивность заявок", Kind.RATE)
T = Symbol("T_z", "период или время пополнения запаса", Kind.TIME)
a = Symbol("a", "среднее число заявок за период или время пополнения")
n = Symbol("n_z", "запас позиции", Kind.COUNT)
m = Symbol("m_z", "неснижаемый запас", Kind.COUNT)
x = Symbol("x")
P_n = Symbol("P_н", "вероятность недостаточности запаса", Kind.PROBABILITY)
p = Symbol("P_н1", "вероятность того, что заявок ровно на одну больше запаса", Kind.PROBABILITY)
D = Symbol("D", "среднее число экстренных доставок за период")
N = Symbol("N_з", "число заявок за период, распределенное по закону Пуассона со средним a")
T_ed = Symbol("T_эд", "время экстренной доставки", Kind.TIME)
U = Symbol("U", "доля времени ожидания", Kind.PROBABILITY)
R = Symbol("R_z", "показатель недостаточности запаса")
K_z = Symbol("K_г.ЗИПz", "коэффициент готовности запаса", Kind.AVAILABILITY)
dt_z = Symbol("Δt_z", "среднее время задержки одиночной заявки", Kind.TIME)
t_z = Symbol("t_ожz", "среднее время ожидания с учетом очереди заявок", Kind.TIME)
t_pz = Symbol("t_пz", "среднее время ожидания запасной части z-й позиции", Kind.TIME)
Z = Symbol("Z", "число позиций ЗИП", Kind.COUNT)
K = Symbol("K_г.ЗИП", "коэффициент готовности комплекта ЗИП", Kind.AVAILABILITY)
dt = Symbol("Δt", "среднее время задержки одиночной заявки по комплекту", Kind.TIME)
t_wait = Symbol("t_ож", "среднее время ожидания по комплекту с учетом очереди заявок", Kind.TIME)
c = Symbol("c_z", "цена одной запасной части", Kind.MONEY)
C = Symbol("C", "стоимость комплекта", Kind.MONEY)

RATE = Formula(Lam, k * lam)
SHARED_RATE = Formula(Lam, S * k * lam)
DEMAND = Formula(a, Lam * T)
SHORTAGE = Formula(P_n, 1 - series(a**x * exp(-a) / call("!", x), "x", 0, n), derived=True)
SHORTAGE_OF_LEVEL = Formula(P_n, 1 - series(a**x * exp(-a) / call("!", x), "x", 0, m), derived=True)
ONE_OVER = Formula(p, a ** (n + 1) * exp(-a) / call("!", n + 1))
DELIVERIES = Formula(D, series(call("P≥", N, x * (n + 1)), "x", 1), derived=True)
WAITING = {
    Strategy.PERIODIC: Formula(U, ((a - n - 1) * P_n + (n + 1) * p) / a, derived=True),
    Strategy.EMERGENCY: Formula(U, T_ed * D / T, derived=True),
    Strategy.CONTINUOUS: Formula(U, p / (1 - P_n + p), derived=True),
    Strategy.LEVEL: Formula(U, a ** (m + 2) / (a ** (m + 2) + (n - m) * (1 + a) ** (m + 1)), derived=True),
}
QUEUE = {
    Strategy.PERIODIC: Formula(t_z, (((a - n) ** 2 + n) * P_n + (a - n) * (n + 1) * p) / (2 * a * Lam), derived=True),
    Strategy.EMERGENCY: Formula(t_z, U * (1 / Lam + T_ed / 2), derived=True),
    Strategy.CONTINUOUS: Formula(t_z, ((a - n) * P_n + (n + 1) * p) / Lam, derived=True),
    Strategy.LEVEL: Formula(
        t_z, T * (1 + a) * ((a / (1 + a)) ** (m + 1) - (a / (1 + a)) ** (n + 1)) / (n - m), derived=True
    ),
}
WAIT_OF_STOPPED = Formula(t_z, U / ((1 - U) * Lam), derived=True)
CHAIN_WAIT = Formula(t_pz, WAIT_OF_STOPPED.expression, derived=True)
INSUFFICIENCY = Formula(R, -ln(1 - U), derived=True)
ITEM_AVAILABILITY = Formula(K_z, exp(-R), derived=True)
ITEM_DELAY = Formula(dt_z, R / Lam, derived=True)
AVAILABILITY = Formula(K, exp(-total(R, "z", Z)), derived=True)
DELAY = Formula(dt, total(R, "z", Z) / total(Lam, "z", Z), derived=True)
WAIT = Formula(t_wait, total(Lam * t_z, "z", Z) / total(Lam, "z", Z), derived=True)
COST = Formula(C, total(c * n, "z", Z))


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
    wait: Step

    @property
    def name(self) -> str:
        return self.line.row.name

    @property
    def is_strained(self) -> bool:
        """Demands wait so often that the conventional Δt understates the wait of a product that stops for it."""
        return self.waiting_share.value > RARE_WAITING_SHARE

    @property
    def chain_wait(self) -> Step:
        """The wait of a chain of single units, which asks for nothing more meanwhile."""
        if not self.is_strained:
            return self.delay
        return Working(self.name).apply(CHAIN_WAIT, {U: self.waiting_share, Lam: self.rate})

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
    wait: Step
    cost: Step | None

    @property
    def size(self) -> int:
        return sum(item.stock for item in self.items)

    @property
    def examples(self) -> list[Item]:
        """One row of each strategy."""
        firsts: dict[Strategy, Item] = {}
        for item in self.items:
            firsts.setdefault(item.line.row.strategy, item)
        return list(firsts.values())

    @property
    def uncovered(self) -> list[Item]:
        return [item for item in self.items if not item.covers_demand]


def whole_demand(demand: float) -> int:
    """The least stock with a ≤ n. A product of floats may overshoot a whole number by its last digit."""
    return math.ceil(demand * (1 - 1e-12))


def kit_of(model: Model, notes: Notes) -> Kit:
    stocks = [count or 0 for count in model.stocks]
    items = tuple(_item(line, stocks[row], model.wait(row)) for row, line in enumerate(model.lines))
    work, labels = Working("Комплект ЗИП"), [item.name for item in items]
    prices, cost = [line.row.price for line in model.lines], None
    if None not in prices:
        cost = work.apply(COST, {c: [price or 0.0 for price in prices], n: stocks}, labels=labels)
    elif any(prices):
        message = "Цена задана не у всех позиций, поэтому стоимость комплекта не вычислена."
        notes.warn(Code.OMITTED, model.lines[prices.index(None)].row.at("price"), message)
    operands: dict[Symbol, Operand] = {
        R: [item.insufficiency for item in items],
        Lam: [item.rate for item in items],
        t_z: [item.wait for item in items],
    }
    availability, delay, wait = (work.apply(each, operands, labels=labels) for each in (AVAILABILITY, DELAY, WAIT))
    return Kit(items, availability, delay, wait, cost)


def check_stock(line: Line, stock: int, notes: Notes) -> None:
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


def _item(line: Line, stock: int, wait: float) -> Item:
    row, supply, at, work = line.row, line.supply, np.array([stock]), Working(line.row.name)
    formula = SHARED_RATE if line.products > 1 else RATE
    rate = work.apply(formula, {S: line.products, k: line.powered, lam: line.failure_rate})
    given: dict[Symbol, Operand] = {Lam: rate, T: row.period, n: stock, m: supply.level, T_ed: row.emergency_time or 0}
    demand = work.apply(DEMAND, given)
    given |= {a: demand}
    formula = SHORTAGE_OF_LEVEL if row.strategy is Strategy.LEVEL else SHORTAGE
    shortage, auxiliary = work.derive(formula, given, supply.shortage(at)[0], EXACT), None
    if row.strategy is Strategy.EMERGENCY:
        auxiliary = work.derive(DELIVERIES, given, supply.deliveries(at)[0], EXACT)
    elif row.strategy is not Strategy.LEVEL:
        auxiliary = work.derive(ONE_OVER, given, supply.exactly(at + 1)[0], EXACT)
    given |= {P_n: shortage} | ({auxiliary.formula.result: auxiliary} if auxiliary else {})
    share = work.derive(WAITING[row.strategy], given, supply.waiting_share(at)[0], EXACT)
    insufficiency = work.apply(INSUFFICIENCY, {U: share})
    given |= {U: share, R: insufficiency}
    is_stopped = share.value > MOST_WAITING_SHARE and math.isclose(wait * rate.value, share.value / (1 - share.value))
    queue = work.derive(WAIT_OF_STOPPED if is_stopped else QUEUE[row.strategy], given, wait, EXACT)
    return Item(
        line, stock, rate, demand, shortage, auxiliary, share, insufficiency, work.apply(ITEM_AVAILABILITY, given),
        work.apply(ITEM_DELAY, given), queue,
    )  # fmt: skip
