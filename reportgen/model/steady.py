"""The long-run state of each independent part of a structure, at each phase of the refills and checks.

Stocks are refilled together and run out together, and checks are given the same phase. So everything is solved at each
phase, and only then averaged.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .backorders import demands_on, few_spares_chance, missing_units
from .common_stocks import averaged, common_stocks
from .definition import Copies, Member, Node, Stock, Structure
from .evaluation import Evaluator, evaluator
from .figures import Cycle, Point
from .logic import Gate, logic_of
from .members import LEAST_RATE, MemberSolution, out_of_action, solve_member
from .queue import phases
from .redundancy import TINY, Stops, like_blocks, stops_of_member, with_stops
from .state import ALWAYS, State, k_of_n, worsened
from .supply import Floats
from .unrepaired import unrepaired

_POINTS, _MOST_POINTS, _SHARP_DEMAND = 24, 96, 50


@dataclass(frozen=True)
class SeriesPart:
    """Blocks that stand in series with the rest of a subject and have no member in common with it."""

    names: tuple[str, ...]
    gate: Gate
    count: int = 1
    """How many copies of the part the subject holds."""

    @property
    def label(self) -> str:
        return ", ".join(self.names)


class SteadyState:
    """The states of one structure's blocks, as if the service means never failed.

    Where the model knows only bounds, the states are those of the worse one, or with `is_optimistic` of the better.
    """

    def __init__(self, structure: Structure, is_optimistic: bool = False) -> None:
        self.structure, self.logic, self._is_optimistic = structure, logic_of(structure.nodes), is_optimistic
        demands = [stock.supply.demand for stock in structure.stocks if stock.supply.has_phase]
        demands += (member.count * member.rate * each.period for member in structure.members for each in member.hidden)
        self.points = min(_POINTS * math.ceil(math.sqrt(max(demands, default=0) / _SHARP_DEMAND) or 1), _MOST_POINTS)
        self._states: dict[Gate, State] = {}
        self._plain = self._evaluator({})

    @cached_property
    def supplied(self) -> "SteadyState":
        """The states of the same structure with stocks that never run out."""
        stocks = self.structure.stocks
        is_supplied = all(stock.count is None for stock in stocks)
        return self if is_supplied else SteadyState(self.structure.with_stocks([None] * len(stocks)))

    def parts(self, names: Sequence[str]) -> list[SeriesPart]:
        """The independent parts in series that these blocks make. Copies that are all needed are split up too."""
        found = []
        for own, gate in self.logic.parts(tuple(names)):
            block = self.structure.named[own[0]]
            if isinstance(block, Copies) and not block.has_reserve and not gate.items:
                found += [SeriesPart(one.names, one.gate, one.count * block.count) for one in self.parts(block.inner)]
            else:
                found.append(SeriesPart(own, gate))
        return found

    def member(self, member: Member) -> MemberSolution:
        demands = demands_on(member, self.structure.stocks)
        return solve_member(member, demands, self.structure.delay, self.points, self._is_optimistic)

    def of_part(self, part: SeriesPart) -> State:
        """The state of one copy of a part."""
        if part.gate not in self._states:
            self._states[part.gate] = self._solved(part)
        return self._states[part.gate]

    def of(self, names: Sequence[str]) -> State:
        """The state of these blocks in series, at each phase."""
        return in_series(self.parts(names), self.of_part)

    def left_unrepaired(self, names: Sequence[str], ages: Floats) -> State:
        """The state of these blocks `ages` hours after repairs stop: a row for each phase, a column for each age."""

        def of_member(member: Member, backlogs: Mapping[int, Floats]) -> State:
            missing, delay = self._missing(member, backlogs), self.structure.delay
            starts = np.array([out_of_action(member, each, delay) for each in range(missing.shape[-1])])
            likely = np.flatnonzero(starts.any(axis=0))
            ends = np.array([unrepaired(member, ages, int(out)) for out in likely])
            state = State(*(missing @ starts[:, likely] @ ends[:, each] for each in range(3)))
            if member.is_imperfect:  # a common cause or a switch may have stopped the group already
                causes = stops_of_member(member, self.member(member).independent(missing), delay, self.points)
                state = with_stops(state, *(Stops(each.odds[..., None], ALWAYS.outages) for each in causes))
            return state

        def of_part(part: SeriesPart) -> State:
            def solve(backlogs: Mapping[int, Floats]) -> State:
                return evaluator(self.structure, self.logic, lambda one: of_member(one, backlogs), None)(part.gate)

            return averaged(self.structure, part.names, self.points, solve)

        return in_series(self.parts(names), of_part)

    def leader(self, node: Node) -> int:
        """The index of the item with the (n − k + 1)-th largest rate of outages; a common cause is a share of it."""
        rates = [self.mean(self.supplied._plain(branch).outages) for branch in self.logic.branches(node)]
        return sorted(range(len(rates)), key=lambda place: -rates[place])[node.depth - 1]

    def mean(self, by_phase: Floats) -> float:
        """The mean over the period of a value that is given at each phase."""
        return float(by_phase[0] if len(by_phase) == 1 else by_phase @ phases(self.points)[1])

    def point(self, state: State, period: float = 0.0) -> Point:
        """The long-run figures of a state; with a `period`, also how its outages vary over that period."""
        up, down, outages = map(self.mean, state)
        rate = max(outages / up, LEAST_RATE)
        if not period or len(state.outages) == 1:
            return Point(rate, down / up / rate)
        return Point(rate, down / up / rate, Cycle(period, state.outages / np.maximum(state.up, TINY), rate))

    def periods(self, members: Iterable[Member]) -> set[float]:
        """The periods of the refills and the checks that these members depend on."""
        found = set()
        for member in members:
            stocks = (each.stock for each in demands_on(member, self.structure.stocks))
            found |= {each.period for each in stocks if each.supply.has_phase} | {each.period for each in member.hidden}
        return found

    def _solved(self, part: SeriesPart) -> State:
        structure = self.structure
        if not part.gate.items and isinstance(member := structure.named[part.names[0]], Member):
            return self.member(member).state()
        common = common_stocks(structure, part.names) if self.supplied is not self else []
        if self._is_optimistic and len(self.periods(structure.members_of(part.names))) > 1:
            return evaluator(structure, self.logic, self._whatever_the_phase, self.leader)(part.gate)
        if not common:
            return self._plain(part.gate)
        state = averaged(structure, part.names, self.points, lambda each: self._evaluator(each)(part.gate))
        if self._is_optimistic:
            return state
        # A branch under repair may have taken the last spare, and then the others' repairs wait for the next.
        stocks, at_hand = [structure.stocks[number] for number in common], self.supplied.of_part(part)
        order = min(structure.cut_order(part.names, in_units=False), 4)
        more_down, more_often = (_idle_crews_excess(stocks, each) for each in (order, order - 1))
        return worsened(state, np.minimum(more_down * at_hand.down, 0.5), more_often * at_hand.outages)

    def _whatever_the_phase(self, member: Member) -> State:
        """A member's state averaged over its own period, as if its refills and checks were unrelated to any others."""
        return State(*(np.array([self.mean(each)]) for each in self.member(member).state()))

    def _missing(self, member: Member, backlogs: Mapping[int, Floats]) -> Floats:
        if not any(draw.stock in backlogs for draw in member.draws):
            return self.member(member).missing
        return missing_units(member, demands_on(member, self.structure.stocks), self.points, backlogs)

    def _evaluator(self, backlogs: Mapping[int, Floats]) -> Evaluator:
        def of_member(member: Member) -> State:
            return self.member(member).state(self._missing(member, backlogs))

        return evaluator(self.structure, self.logic, of_member, self.leader)


def _idle_crews_excess(stocks: Sequence[Stock], failures: int) -> float:
    """By what share so many branches are likelier to be under repair at once, when only those with a spare can be."""

    def factor(spares: int) -> float:
        return math.prod(count / min(count, spares) for count in range(1, failures + 1))

    return sum(
        few_spares_chance(stocks, spares) * (factor(spares) - factor(spares + 1)) for spares in range(1, failures)
    )


def in_series(parts: Sequence[SeriesPart], state_of: Callable[[SeriesPart], State]) -> State:
    return k_of_n(len(parts), [like_blocks(state_of(part), part.count, part.count) for part in parts])
