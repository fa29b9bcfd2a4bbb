"""From a structure to the figures of the product and of anything in it.

Stocks are refilled together and run out together, so everything is solved at each phase of a refill period, and only
then averaged.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from . import branches, chain, stalls
from .backorders import Source, any_hole, sources_of
from .definition import Member, Structure
from .figures import Addition, Cause, Cycle, Figures, Point
from .logic import Gate, Logic, logic_of
from .members import LEAST_RATE, MemberSolution, out_of_action, solve_member
from .queue import phases
from .state import ALWAYS, State, worsened
from .supply import Floats
from .unrepaired import moments, time_to_reach, unrepaired

TELLING_STALL = 0.05
"""The repairs of service means count beyond formula (17) of ОСТ 45.65-96 when they add this share of downtime."""
_POINTS, _MOST_POINTS, _SHARP_DEMAND = 24, 96, 50


def solve(structure: Structure) -> "Solution":
    return Solution(structure)


class Solution:
    """Figures are found when first asked for. A `name` is a member or a node, or empty for the product."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        demand = max((stock.supply.demand for stock in structure.stocks if stock.supply.has_phase), default=0.0)
        self.points = min(_POINTS * math.ceil(math.sqrt(demand / _SHARP_DEMAND) or 1), _MOST_POINTS)
        self._figures: dict[str, Figures] = {}
        self._alone: dict[str, Figures] = {}
        self._solvers: dict[Logic, Callable[[Gate], State]] = {}

    def figures(self, name: str = "") -> Figures:
        if name not in self._figures:
            figures = self._with_stalls(name)
            if figures.waiting is None and self._sure is not self:
                figures = replace(figures, best=self._sure.figures(name).best)
            self._figures[name] = figures
        return self._figures[name]

    def alone(self, name: str = "") -> Figures:
        """As if the service means never failed."""
        if name not in self._alone:
            names = self._names(name)
            items = [self.structure.named[one] for one in names]
            members = [each for each in items if isinstance(each, Member) and each.depth == 1]
            is_chain = len(members) == len(items) and chain.is_chain(self.structure, members, with_strays=not name)
            self._alone[name] = self._as_a_chain(name, members) if is_chain else self.through_holes(name)
        return self._alone[name]

    def pool(self, name: str) -> Member | None:
        """The member that a node is solved as, if it is."""
        return next((each for each in self._pooled(name).members if each.name == name), None)

    def member(self, member: Member) -> MemberSolution:
        return solve_member(member, sources_of(member, self.structure.stocks), self.structure.delay, self.points)

    def mean(self, by_phase: Floats) -> float:
        return float(by_phase[0] if len(by_phase) == 1 else by_phase @ phases(self.points)[1])

    def modules(self) -> list[list[str]]:
        """The product's series in sets that have no member in common."""
        return self._logic(self.structure).modules(self.structure.series)

    def without_repair(self, name: str, times: Floats) -> State:
        """From a start with every unit sound."""
        return self._state_of(name, lambda member: unrepaired(member, times))

    def gamma_time_without_repair(self, name: str, gamma: float) -> float | None:
        return time_to_reach(lambda times: self.without_repair(name, times).down, 1 - gamma)

    def mttf(self, name: str) -> float | None:
        """None when members that never fail can keep it up."""
        inside = self.structure.under(self._names(name))
        sharpest = max(each.depth for each in inside)
        times, weights = moments([each for each in inside if isinstance(each, Member)], sharpest)
        up = self.without_repair(name, times).up
        return float(up @ weights) if up[-1] < 1e-9 else None

    @cached_property
    def supplied(self) -> "Solution":
        """Of the same product with stocks that never run out."""
        stocks = self.structure.stocks
        is_supplied = all(stock.count is None for stock in stocks)
        return self if is_supplied else Solution(self.structure.with_stocks([None] * len(stocks)))

    @cached_property
    def _sure(self) -> "Solution":
        """With spares at hand wherever a shortage is known only by a bound."""
        counts = [None if stock.supply.is_bounded else stock.count for stock in self.structure.stocks]
        is_same = counts == [stock.count for stock in self.structure.stocks]
        return self if is_same else Solution(self.structure.with_stocks(counts))

    def _names(self, name: str) -> Sequence[str]:
        return (name,) if name else self.structure.series

    @staticmethod
    def _logic(structure: Structure) -> Logic:
        return logic_of(tuple(member.name for member in structure.members), structure.nodes)

    def _state_of(self, name: str, state_of: Callable[[Member], State]) -> State:
        structure = self._pooled(name)
        logic, members = self._logic(structure), {member.name: member for member in structure.members}
        return logic.solver(lambda one: state_of(members[one]))(logic.series(self._names(name)))

    def _pooled(self, name: str) -> Structure:
        structure = self.structure
        pools = branches.pools(structure, self._names(name)) if structure.nodes and structure.stocks else ()
        if not pools:
            return structure
        nodes = tuple(node for node in structure.nodes if all(node.name != pool.name for pool in pools))
        return replace(structure, members=structure.members + pools, nodes=nodes)

    def _steady(self, structure: Structure, names: Sequence[str]) -> State:
        """With every member on its own. Solvers are kept, since nodes hold one another."""
        logic = self._logic(structure)
        if logic not in self._solvers:
            members = {member.name: member for member in structure.members}
            self._solvers[logic] = logic.solver(lambda one: self.member(members[one]).state)
        return self._solvers[logic](logic.series(names))

    @cached_property
    def _stopping_gain(self) -> float:
        """By what share the product is up longer because nothing fails while it is under repair.

        Waiting for spares gets no such credit: a stock that has run out stays so, whatever stands still.
        """
        if self.supplied is not self:
            return self.supplied._stopping_gain
        structure, odds = self.structure, []
        for names in self.modules() if structure.stopping else ():
            first = structure.named[names[0]]
            if isinstance(first, Member) and first.crews is None:
                odds.append((first.count, first.rate * (first.repair + structure.delay)))
            else:
                state = self._steady(structure, names)
                odds.append((1, float(state.down[0]) / float(state.up[0])))
        apart = math.fsum(count * math.log1p(each) for count, each in odds)
        return math.expm1(apart - math.log1p(math.fsum(count * each for count, each in odds)))

    def _as_a_chain(self, name: str, members: Sequence[Member]) -> Figures:
        structure = self.structure
        rate = math.fsum(member.count * member.rate for member in members) or LEAST_RATE
        repair = math.fsum(member.count * member.rate / rate * member.repair for member in members)
        demands = chain.demands_of(structure, members, with_strays=not name)
        sources = [Source(structure.stocks[number], drawn) for number, drawn in demands.items()]
        waiting = chain.waiting_odds([each for each in sources if each.stock.count is not None], self.points) / rate
        point = Point(rate, repair + structure.delay + waiting)
        return Figures(point, point, waiting=waiting)

    def through_holes(self, name: str = "") -> Figures:
        """As `alone`, but never by a chain's short formulas."""
        structure, names = self._pooled(name), self._names(name)
        best = self._steady(structure, names)
        if not name:
            gain = self._stopping_gain
            best = State(best.up * (1 + gain), best.down - best.up * gain, best.outages * (1 + gain))

        causes, additions = [], []
        if structure.nodes and self.supplied is not self:
            causes += [(Cause.COMMON_STOCK, *each) for each in branches.coincidences(structure, names, self.points)]
        for number, stock in enumerate(() if name else structure.stocks):
            if stock.stray_rate and stock.count is not None:
                short = any_hole(Source(stock, stock.stray_rate), 1, self.points)
                if structure.is_redundant(names):  # the spare may be anyone's: count every failure meanwhile
                    rate = sum(member.rate * member.powered() for member in structure.members_of(names))
                    causes.append((Cause.STRAY_STOCK, number, short, short * max(rate - self._point(best).rate, 0)))
                else:
                    best = worsened(best, short, ALWAYS.outages)
                    additions.append(Addition(Cause.STRAY_STOCK, number, "", self.mean(short), 0.0))

        worst = best
        for cause, number, down, outages in causes:
            worst = worsened(worst, down, outages)
            additions.append(Addition(cause, number, "", self.mean(down), self.mean(outages)))
        period = self._period(structure, names, [number for _, number, *_ in causes])
        return Figures(self._point(worst, period), self._point(best, period), tuple(additions), by_phase=worst)

    def _period(self, structure: Structure, names: Sequence[str], also: Sequence[int]) -> float:
        """The longest refill period that bears on how often these fail; 0 when none does."""
        exposed = structure.members_of(each.name for each in structure.under(names) if each.depth > 1)
        stocks = [structure.stocks[at] for at in [*also, *(draw.stock for each in exposed for draw in each.draws)]]
        return max((each.period for each in stocks if each.supply.has_phase and each.count is not None), default=0.0)

    def _point(self, state: State, period: float = 0.0) -> Point:
        up, down, outages = map(self.mean, state)
        rate = max(outages / up, LEAST_RATE)
        if not period or len(state.outages) == 1:
            return Point(rate, down / up / rate)
        return Point(rate, down / up / rate, Cycle(period, state.outages / np.maximum(state.up, 1e-300), rate))

    def _with_stalls(self, name: str) -> Figures:
        structure, plain = self.structure, self.alone(name)
        if not structure.means:
            return plain

        counted = 0.0 if name else structure.service_delay
        shortages = stalls.shortages(structure, self.points)
        additions = [self._stalled(name, stall, plain.worst) for stall in shortages]
        cycle = self._with_phases(plain.worst, list(zip(shortages, additions, strict=True)))
        repairs = [self._stalled(name, stall, plain.worst) for stall in stalls.own_repairs(structure)]
        beyond = max(1 - counted * plain.worst.rate / (sum(each.down for each in repairs) or 1), 0.0)
        repairs = [replace(each, down=each.down * beyond) for each in repairs]
        if self.supplied is self:
            is_telling = sum(each.down for each in repairs) > TELLING_STALL * plain.worst.down
        else:  # decided without the kit, so that no spare ever tips it
            is_telling = bool(self.supplied.figures(name).additions)
        additions += repairs if is_telling else []

        worst, best = plain.worst, replace(plain.best, outage=plain.best.outage + counted)
        odds, rate = worst.odds, worst.rate + sum(each.rate for each in additions)
        for each in additions:
            odds = (odds + each.down) / max(1 - each.down, 1e-12)
        return Figures(Point(rate, odds / rate + counted, cycle), best, (*plain.additions, *additions), plain.waiting)

    def _with_phases(self, point: Point, shortages: Sequence[tuple[stalls.Stall, Addition]]) -> Cycle | None:
        """A means runs short towards the end of a refill period, and the outages that it causes come then too."""
        cycle = point.cycle
        for stall, addition in shortages:
            if stall.period and addition.rate:
                cycle = cycle or Cycle(0.0, np.full(self.points, point.rate), point.rate)
                rates = cycle.rates + addition.rate * stall.by_phase / self.mean(stall.by_phase)
                cycle = Cycle(max(cycle.period, stall.period), rates, cycle.mean + addition.rate)
        return cycle

    def _stalled(self, name: str, stall: stalls.Stall, point: Point) -> Addition:
        down, rate = 0.0, 0.0
        if self.structure.is_redundant(self._names(name)):
            weights = phases(self.points)[1] * stall.by_phase

            def missing(member: Member) -> list[float]:
                """As they are likely to be when this stall comes."""
                holes = self.member(member).holes
                then = holes[0] if len(holes) == 1 else weights @ holes / weights.sum()
                return list(out_of_action(member, then, self.structure.delay))

            down, rate = stalls.worn_down(
                stall, lambda ages: self._state_of(name, lambda member: unrepaired(member, ages, missing(member)))
            )
        down += stalls.held_up(stall, point.rate) + rate * point.outage
        cause = Cause.SERVICE_REPAIR if stall.stock is None else Cause.SERVICE_SHORTAGE
        return Addition(cause, stall.stock, stall.means, down, rate)
