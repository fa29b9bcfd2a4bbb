"""From a structure to the long-run figures of the product and of anything in it, each between two bounds."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..terms import Strategy
from . import chain
from .backorders import Demand, chance_of_waiting, demands_on
from .definition import Member, Structure
from .evaluation import evaluator
from .figures import Addition, Figures, Harm, Point
from .members import LEAST_RATE
from .service import with_service_means, without_timed_stops
from .shared_stops import without_shared_stops
from .state import ALWAYS, State, worsened
from .steady import SeriesPart, SteadyState
from .supply import Floats
from .unrepaired import unrepaired


def solve(structure: Structure) -> "Solution":
    return Solution(structure)


class Solution:
    """A solved structure, whose figures are found on demand. A `name` is a block's, or empty for the product."""

    def __init__(self, structure: Structure, steady: SteadyState | None = None) -> None:
        self.structure, self.steady = structure, steady or SteadyState(structure)
        self._figures: dict[str, Figures] = {}
        self._alone: dict[str, Figures] = {}

    def figures(self, name: str = "") -> Figures:
        """The long-run figures with every delay: spares, the administrative delay and service means."""
        if name not in self._figures:
            figures = self.alone(name)
            if self.structure.means:
                # Whether a means' own repairs count is decided without the kit, so that no spare ever tips it.
                counts = None if self.supplied is self else bool(self.supplied.figures(name).additions)
                untimed = without_timed_stops(self.structure, name)
                blocked = self if untimed is self.structure else Solution(untimed)
                is_switched = any(each.switching for each in self.structure.under(self.structure.names_of(name)))
                point = blocked.alone(name).worst
                figures = with_service_means(blocked.steady, name, figures, point, counts, is_switched)
            self._figures[name] = figures
        return self._figures[name]

    def alone(self, name: str = "") -> Figures:
        """The figures as if the service means never failed."""
        if name not in self._alone:
            is_chain = chain.is_chain(self.structure, name)
            figures = self._as_a_chain(name) if is_chain else self._by_states(name)
            if (sure := without_shared_stops(self.structure, self.structure.names_of(name))) is not self.structure:
                figures = replace(figures, best=Solution(sure).alone(name).best)
            self._alone[name] = figures
        return self._alone[name]

    def parts(self, name: str = "") -> list[SeriesPart]:
        return self.steady.parts(self.structure.names_of(name))

    def point(self, part: SeriesPart) -> Point:
        """The figures of one copy of a part."""
        return self.steady.point(self.steady.of_part(part))

    def by_phase(self, name: str = "") -> State:
        """The state at each phase of the refills and checks, as if the service means never failed."""
        return self._state(self.steady, name)[0]

    def without_repair(self, name: str, times: Floats) -> State:
        """The state at each of `times`, from a start with every unit sound."""
        logic = self.steady.logic
        solve = evaluator(self.structure, logic, lambda member: unrepaired(member, times), None)
        return solve(logic.series(self.structure.names_of(name)))

    @cached_property
    def supplied(self) -> "Solution":
        """The solution of the same product with stocks that never run out."""
        steady = self.steady.supplied
        return self if steady is self.steady else Solution(steady.structure, steady)

    def borrow_supplied(self, other: "Solution") -> None:
        """Take `supplied` from a solution that differs only in its stocks, so that many kits solve it once."""
        if any(stock.count is not None for stock in self.structure.stocks):
            self.supplied, self.steady.supplied = other.supplied, other.supplied.steady

    @cached_property
    def _optimistic(self) -> SteadyState:
        """With spares at hand wherever a shortage is known only by a bound.

        That holds also where failures are hidden: they ask for spares only at a check, which may come with a refill.
        """
        late = {draw.stock for member in self.structure.members if member.hidden for draw in member.draws}
        stocks = enumerate(self.structure.stocks)
        counts = [None if stock.supply.is_bounded or number in late else stock.count for number, stock in stocks]
        return SteadyState(self.structure.with_stocks(counts), is_optimistic=True)

    @cached_property
    def _stopping_gain(self) -> float:
        """The relative gain in the product's time up that comes from nothing failing while it is under repair.

        A missing unit earns no such credit: it stays missing until a refill or a check, whatever stands still.
        """
        if self.supplied is not self:
            return self.supplied._stopping_gain
        structure, odds = self.structure, []
        if any(member.hidden for member in structure.members):
            members = tuple(replace(member, hidden=()) for member in structure.members)
            return Solution(replace(structure, members=members))._stopping_gain
        for part in self.parts() if structure.stopping else ():
            first = structure.named[part.names[0]]
            if isinstance(first, Member) and not first.has_reserve:
                odds.append((part.count * first.count, first.rate * (first.repair + structure.delay)))
            else:
                odds.append((part.count, self.point(part).odds))
        apart = math.fsum(count * math.log1p(each) for count, each in odds)
        return math.expm1(apart - math.log1p(math.fsum(count * each for count, each in odds)))

    def _as_a_chain(self, name: str) -> Figures:
        """The figures of a series of single units, by ОСТ 45.65-96, formula (16), with the waits for spares added."""
        structure, names = self.structure, self.structure.names_of(name)
        members, counts = structure.members_of(names), structure.multiplicities(names)
        rates = [counts[member.name] * member.count * member.rate for member in members]
        rate = math.fsum(rates) or LEAST_RATE
        repair = math.fsum(own / rate * member.repair for own, member in zip(rates, members, strict=True))
        demands = [Demand(structure.stocks[at], drawn) for at, drawn in chain.demands_of(structure, name).items()]
        limited = [each for each in demands if each.stock.count is not None]
        most, least = chain.waiting_odds(limited, repair + structure.delay, self.steady.points)
        worst, best = (Point(rate, repair + structure.delay + odds / rate) for odds in (most, least))
        return Figures(worst, best, waiting=most / rate)

    def _by_states(self, name: str) -> Figures:
        """The figures of any other subject. The better bound takes off what the solution is known to overstate."""
        structure, steady, names = self.structure, self.steady, self.structure.names_of(name)
        members = structure.members_of(names)
        worst, additions = self._state(steady, name)
        if not any(each.hidden or each.draws for each in members) and not additions:
            point = steady.point(worst)
            return Figures(point, point)

        exposed = structure.members_of(each.name for each in structure.under(names) if each.has_reserve)
        strays = [structure.stocks[each.stock] for each in additions if each.rate and each.stock is not None]
        period = max({*steady.periods(exposed), *(each.period for each in strays if each.supply.has_phase)}, default=0)
        best = steady.point(self._state(self._optimistic, name, with_bounds=False)[0], period)
        if (excess := self._excess_of_hidden(name, best.down)) > 1:
            best = best.scaled(best.odds / excess, best.rate / excess)
        if self.supplied is not self:
            at_hand, excess = self.supplied.alone(name).best, self._excess(names)
            odds, rate = (
                own - max(own - least, 0) * (1 - 1 / excess)
                for own, least in ((best.odds, at_hand.odds), (best.rate, at_hand.rate))
            )
            best = best.scaled(odds, rate)
        point = steady.point(worst, period)
        return Figures(point, best.scaled(min(best.odds, point.odds), min(best.rate, point.rate)), tuple(additions))

    def _state(self, steady: SteadyState, name: str, with_bounds: bool = True) -> tuple[State, list[Addition]]:
        """A block's state. The product's also has its credit for stopping, and the shortages of no known member."""
        structure, additions = steady.structure, list[Addition]()
        state = steady.of(structure.names_of(name))
        if name:
            return state, additions
        gain = self._stopping_gain
        state = State(state.up * (1 + gain), state.down - state.up * gain, state.outages * (1 + gain))
        strays = [
            (at, stock) for at, stock in enumerate(structure.stocks) if stock.stray_rate and stock.count is not None
        ]
        other_failures = 0.0
        if strays and structure.is_redundant(structure.series):
            # The spare may be anyone's, so every failure that comes meanwhile is counted.
            counts, members = structure.multiplicities(structure.series), structure.members_of(structure.series)
            other_failures = sum(counts[each.name] * each.rate * each.powered() for each in members)
            other_failures = max(other_failures - steady.point(state).rate, 0)
            strays = strays if with_bounds else []
        for number, stock in strays:
            short = chance_of_waiting(Demand(stock, stock.stray_rate), 1, steady.points)
            state = worsened(state, short, short * other_failures if other_failures else ALWAYS.outages)
            additions.append(
                Addition(Harm.STRAY_STOCK, number, "", steady.mean(short), steady.mean(short) * other_failures)
            )
        return state, additions

    def _excess_of_hidden(self, name: str, down: float) -> float:
        """How many times the model may overstate a subject with hidden failures. It is an estimate, like `_excess`.

        Their repairs are spread over the period, but in truth follow a check, when no other failure is hidden. And a
        product that stops earns no credit for the share `down` in which it stands still.
        """
        structure, names = self.structure, self.structure.names_of(name)
        members = structure.members_of(names)
        shares = [(member.repair + structure.delay) / each.period for member in members for each in member.hidden]
        if not shares:
            return 1.0
        order, stopped = min(structure.cut_order(names), 20), down if structure.stopping and not name else 0.0
        return (1 + min(max(shares), 1)) ** (2 * order - 2) * (1 + stopped) ** order

    def _excess(self, names: Sequence[str]) -> float:
        """How many times the model may overstate what shortages add. It is an estimate, tried against an exact chain.

        Parts in series are taken to run short independently, and demand to go on while units wait: both count a second
        backorder that may not be there. And a repair is taken to be much shorter than a wait.
        """
        structure, excess = self.structure, 1.0
        users: Counter[int | None] = Counter()
        for part in self.steady.parts(names):
            members = structure.members_of(part.names)
            users.update({one.number: part.count for each in members for one in demands_on(each, structure.stocks)})
        order = structure.cut_order(names)
        for member in structure.members_of(names):
            for demand in demands_on(member, structure.stocks):
                law, supply = demand.law(self.steady.points), demand.stock.supply
                if supply.is_bounded or not (is_short := self.steady.mean(law[:, 1:].sum(axis=1))):
                    continue
                queue = (self.steady.mean(law @ np.arange(law.shape[1])) / is_short) ** order
                if users[demand.number] == 1 and supply.strategy is Strategy.PERIODIC:
                    queue = 1.0
                elif users[demand.number] == 1 and supply.strategy is Strategy.CONTINUOUS and order == member.depth:
                    queue = min(queue, _of_endless_demand(member, demand, law[0], structure.stopping))
                wait = demand.stock.period * (supply.emergency_ratio or 1 / ((demand.stock.count or 0) + 1))
                slow = (order - 1) * (member.repair + structure.delay) / wait
                pause = demand.share(1) * (member.repair + structure.delay)
                flow = demand.excess_of_steady_flow(member.depth, pause, member.common_cause)
                excess = max(excess, queue * (1 + slow) ** (2 if supply.has_phase else 1) * flow)
        return excess


def _of_endless_demand(member: Member, demand: Demand, law: Floats, stopping: bool) -> float:
    """How many times the `law` overstates a fatal number of backorders by letting units that wait go on asking."""
    waiting = np.arange(len(law) - 1)
    going_on = np.maximum(1 - waiting * demand.share(1), 0)
    if stopping or member.has_reserve:
        going_on[member.depth :] = 0
    real = law * np.append(1.0, np.cumprod(going_on))
    return float(law[member.depth :].sum() / max(real[member.depth :].sum(), LEAST_RATE))
