"""The equations for the number of units that wait for a spare, and the terms that add up to their solution."""

from dataclasses import dataclass

import numpy as np

from ..calculation import kit
from ..formula import Formula, Kind, Symbol, call, exp, series
from ..model import Member, Solution
from ..model.backorders import chance_of_waiting, demands_on
from ..terms import Strategy
from .members import P_w, p_h

i = Symbol("i")
pi_i = Symbol("π_i", "вероятность того, что в очереди за запасной частью стоят i заявок", Kind.PROBABILITY)
f_hi = Symbol("f_h,i", "вероятность того, что при i заявках в очереди выбыли h устройств", Kind.PROBABILITY)
s_h = Symbol("s_h", "вероятность того, что заявка поступит от элемента схемы, в котором выбыли h устройств")

s_0 = Symbol("s_0", "доля заявок на позицию, поступающих от данного элемента схемы", Kind.PROBABILITY)
Lam_hz = Symbol(
    "Λ_hz", "интенсивность заявок на данную позицию от оставшихся устройств этого элемента схемы", Kind.RATE
)

_a, _n, _x, _during = kit.a, kit.n, kit.x, kit.Lam * kit.T_ed
QUEUE_LAWS = {
    Strategy.PERIODIC: Formula(pi_i, series(_a**_x * exp(-_a) / call("!", _x), "x", _n + i + 1) / _a, derived=True),
    Strategy.CONTINUOUS: Formula(pi_i, _a ** (_n + i) * exp(-_a) / call("!", _n + i), derived=True),
    Strategy.EMERGENCY: Formula(
        pi_i, kit.D / _a * series(_during**_x * exp(-_during) / call("!", _x), "x", i), derived=True
    ),
    Strategy.LEVEL: Formula(
        pi_i,
        (_a / (1 + _a)) ** (kit.m + 1 + i) / (_n - kit.m) * (1 - series(Symbol("π_x"), "x", i + 1)),
        derived=True,
    ),
}
"""For i from 1 on. With periodic refills they are means over the period."""
ONE_MORE_DEMAND = Formula(f_hi, (1 - s_h) * Symbol("f_h,i−1") + Symbol("s_h−1") * Symbol("f_h−1,i−1"), derived=True)
SHARE = Formula(s_h, Lam_hz / kit.Lam, derived=True)
MISSING = Formula(p_h, series(pi_i * f_hi, "i", 0), derived=True)
ANY_MISSING = Formula(P_w, series(pi_i * (1 - (1 - s_0) ** i), "i", 1), derived=True)
"""What the two formulas before it come to for units with no reserve."""

_MOST_QUEUE_LENGTHS, _MOST_MISSING = 8, 4
_UNSEEN = 1e-3
"""A term this much smaller than its sum does not change the sum's printed digits."""


@dataclass(frozen=True)
class QueueTerm:
    """So many demands wait, with this chance. `missing` is then the law of the missing units, from one on."""

    length: int
    chance: float
    missing: list[float]


@dataclass(frozen=True)
class Queue:
    """Of a member that draws on one stock."""

    shares: list[float]
    """s_h, from no missing unit on."""
    terms: list[QueueTerm]
    is_complete: bool
    """Longer queues add nothing to the digits that are printed."""


def queue_of(member: Member, solution: Solution) -> Queue | None:
    """None when several stocks or checks take its units, or when its terms are too many for a table."""
    demands, steady = demands_on(member, solution.structure.stocks), solution.steady
    if len(demands) != 1 or member.hidden or member.depth > _MOST_MISSING:
        return None
    solved = steady.member(member)
    shares = [demands[0].share(member.powered(missing)) for missing in range(member.depth)]
    one_more = np.diag([*(1 - share for share in shares), 1.0]) + np.diag(shares, 1)
    fatal, found, given, terms = steady.mean(solved.missing[:, -1]), 0.0, np.eye(member.depth + 1)[0], []
    for length, chances in enumerate(demands[0].law(solved.points).T[1 : _MOST_QUEUE_LENGTHS + 1], 1):
        given = given @ one_more
        terms.append(QueueTerm(length, steady.mean(chances), given[1:].tolist()))
        found += terms[-1].chance * given[-1]
        if found >= (1 - _UNSEEN) * fatal:
            return Queue(shares, terms, is_complete=True)
    return Queue(shares, terms, is_complete=False)


def chances_of_waiting(member: Member, solution: Solution) -> dict[int, float]:
    """By the number of each stock, the chance that some unit of the member waits for it."""
    steady, demands = solution.steady, demands_on(member, solution.structure.stocks)
    points = steady.member(member).points
    return {each.number or 0: steady.mean(chance_of_waiting(each, member.powered(), points)) for each in demands}
