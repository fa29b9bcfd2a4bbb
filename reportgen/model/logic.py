"""The state of a Boolean function of members, exactly, when some members stand in several of its branches.

Factoring comes first: a shared member is taken as up and as down, until the branches have nothing in common. It
is quick for rings, bridges and whatever else falls apart. Where it takes longer than trying every state of the
shared members at once, that is done instead. Neither depends on a clock.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from operator import or_

import numpy as np

from .definition import Node, TooTangled
from .state import ALWAYS, NEVER, State, k_of_n, pivoted

MOST_STATES = 2**22
"""Of shared members, times the phases or moments that they are tried at."""
_MOST_STEPS = 1_500_000


@dataclass(frozen=True, eq=False)
class Gate:
    """Up while `needed` of its items are. With no items it is one member, or with no members a constant."""

    needed: int
    items: tuple[Gate, ...] = ()
    members: int = 0
    """A bit for each."""
    shared: int = 0
    """Those that stand in it more than once."""


@dataclass(frozen=True, eq=False)
class _Pivot:
    member: Gate
    if_up: Plan
    if_down: Plan


@dataclass(frozen=True, eq=False)
class _Independent:
    needed: int
    items: tuple[Plan, ...]


Plan = Gate | _Pivot | _Independent
_UP, _DOWN = Gate(0), Gate(1)


class Logic:
    """The nodes of one product as gates. Equal gates are one object, so that each is solved once."""

    def __init__(self, members: Sequence[str], nodes: Sequence[Node]) -> None:
        self.names = {1 << number: name for number, name in enumerate(members)}
        self._leaves = {bit: Gate(1, (), bit) for bit in self.names}
        self._named = {name: self._leaves[bit] for bit, name in self.names.items()}
        self._nodes = {node.name: node for node in nodes}
        self._gates: dict[tuple[int, ...], Gate] = {}
        self._plans: dict[Gate, Plan] = {}
        self._steps = 0

    def series(self, names: Sequence[str]) -> Gate:
        return self._gate(len(names), [self._of(name) for name in names])

    def modules(self, names: Sequence[str]) -> list[list[str]]:
        """These members and nodes in sets that have no member in common."""
        return [[names[at] for at in each] for each in _apart([self._of(name) for name in names])]

    def solver(self, state_of: Callable[[str], State]) -> Callable[[Gate], State]:
        """A function that solves gates for these states of the members, and remembers what it has solved."""
        solved: dict[Plan, State] = {_UP: ALWAYS, _DOWN: NEVER}

        def solve(plan: Plan) -> State:
            if plan not in solved:
                if isinstance(plan, _Pivot):
                    solved[plan] = pivoted(solve(plan.member), solve(plan.if_up), solve(plan.if_down))
                elif isinstance(plan, _Independent):
                    solved[plan] = k_of_n(plan.needed, [solve(item) for item in plan.items])
                elif plan.items:
                    solved[plan] = self._enumerated(plan, solve)
                else:
                    solved[plan] = state_of(self.names[plan.members])
            return solved[plan]

        return lambda gate: solve(self._plan(gate))

    def _of(self, name: str) -> Gate:
        if name not in self._named:
            node = self._nodes[name]
            self._named[name] = self._gate(node.needed, [self._of(item) for item in node.items])
        return self._named[name]

    def _gate(self, needed: int, items: Sequence[Gate]) -> Gate:
        """In its simplest form: no constants, and no series in a series or parallel in a parallel."""
        needed -= items.count(_UP)
        items = [item for item in items if item.members]
        if needed <= 0 or needed > len(items):
            return _UP if needed <= 0 else _DOWN
        if needed == len(items):
            items = _flattened(items, lambda item: item.needed == len(item.items))
            needed = len(items)
        elif needed == 1:
            items = _flattened(items, lambda item: item.needed == 1)
        if len(items) == 1:
            return items[0]
        key = (needed, *sorted(map(id, items)))
        if key not in self._gates:
            members = shared = 0
            for item in items:
                members, shared = members | item.members, shared | item.shared | (members & item.members)
            self._gates[key] = Gate(needed, tuple(items), members, shared)
        return self._gates[key]

    def _plan(self, gate: Gate) -> Plan:
        if gate not in self._plans:
            states = 2 ** gate.shared.bit_count()
            self._steps = min(states // 8 + 20_000, _MOST_STEPS) if states <= MOST_STATES else _MOST_STEPS
            try:
                self._factored(gate, {})
            except (TooTangled, RecursionError):
                self._plans[gate] = self._independent(gate, self._plan) or gate
        return self._plans[gate]

    def _independent(self, gate: Gate, plan: Callable[[Gate], Plan]) -> Plan | None:
        """None when the gate does not fall into parts that share nothing."""
        parts = [[gate.items[at] for at in each] for each in _apart(gate.items)]
        if len(parts) == len(gate.items):
            return _Independent(gate.needed, tuple(map(plan, gate.items)))
        if len(parts) == 1 or 1 < gate.needed < len(gate.items):
            return None
        gates = [self._gate(min(gate.needed, len(part)), part) for part in parts]
        return _Independent(min(gate.needed, len(parts)), tuple(map(plan, gates)))

    def _factored(self, gate: Gate, given: dict[tuple[Gate, int, bool], Gate]) -> Plan:
        if gate not in self._plans:
            plan = self._independent(gate, lambda part: self._factored(part, given)) if gate.items else gate
            if plan is None:
                counts = Counter(bit for item in gate.items for bit in _bits(item.members & gate.shared))
                self._steps -= counts.total()
                bit = counts.most_common(1)[0][0]
                cases = (self._factored(self._given(gate, bit, up, given), given) for up in (True, False))
                plan = _Pivot(self._leaves[bit], *cases)
            self._plans[gate] = plan
        return self._plans[gate]

    def _given(self, gate: Gate, bit: int, up: bool, given: dict[tuple[Gate, int, bool], Gate]) -> Gate:
        if not gate.members & bit:
            return gate
        if not gate.items:
            return _UP if up else _DOWN
        if (gate, bit, up) not in given:
            self._steps -= 5 + len(gate.items)
            if self._steps < 0:
                raise TooTangled
            given[gate, bit, up] = self._gate(gate.needed, [self._given(item, bit, up, given) for item in gate.items])
        return given[gate, bit, up]

    def _enumerated(self, whole: Gate, solve: Callable[[Plan], State]) -> State:
        """Each shared member gets an axis with its two states, which is summed out at the end."""
        bits = list(_bits(whole.shared))
        points = max(len(solve(self._leaves[bit]).up) for bit in _bits(whole.members))
        if 2 ** len(bits) * points > MOST_STATES:
            raise TooTangled

        def spread(gate: Gate) -> State:
            if not gate.members & whole.shared:
                return solve(self._plan(gate))
            if gate.items:
                return k_of_n(gate.needed, sorted(map(spread, gate.items), key=lambda each: each.up.ndim))
            up = np.array([1.0, 0.0]).reshape(2, *[1] * (1 + bits.index(gate.members)))
            return State(up, 1 - up, ALWAYS.outages)

        state = State(*np.broadcast_arrays(*spread(whole)))
        for bit in reversed(bits):
            state = pivoted(solve(self._leaves[bit]), *(State(*(each[case] for each in state)) for case in (0, 1)))
        return state


@lru_cache(maxsize=8)
def logic_of(members: tuple[str, ...], nodes: tuple[Node, ...]) -> Logic:
    """Kept between structures that differ only in their numbers."""
    return Logic(members, nodes)


def _flattened(items: Sequence[Gate], is_alike: Callable[[Gate], bool]) -> list[Gate]:
    return list(
        dict.fromkeys(one for item in items for one in (item.items if item.items and is_alike(item) else [item]))
    )


def _apart(gates: Sequence[Gate]) -> list[list[int]]:
    """The gates' numbers, in sets that are linked by common members."""
    sets: dict[int, list[int]] = {}
    seen = 0
    for number, gate in enumerate(gates):
        linked = [members for members in sets if members & gate.members] if seen & gate.members else []
        joined = [at for members in linked for at in sets.pop(members)]
        sets[reduce(or_, linked, gate.members)] = [*joined, number]
        seen |= gate.members
    return list(sets.values())


def _bits(mask: int) -> Iterator[int]:
    while mask:
        yield (bit := mask & -mask)
        mask ^= bit
