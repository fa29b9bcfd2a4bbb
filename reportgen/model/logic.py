"""The state of a Boolean function of members, exactly, when some members stand in several of its branches.

Factoring comes first: a member is taken as up and as down, until the branches have nothing in common. Taking the most
shared member is quick for rings, bridges and whatever else falls apart. Taking the outermost one is quick for deep
structures such as a ladder network, where the same few remainders come up again and again. Where factoring takes longer
than trying every state of the shared members at once, that is done instead. None of it depends on a clock.
"""

from __future__ import annotations

import math
import sys
from collections import Counter
from collections.abc import Callable, Container, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache, reduce
from operator import or_
from weakref import WeakValueDictionary

import numpy as np

from .definition import Node, TooTangled
from .state import ALWAYS, NEVER, State, k_of_n, pivoted

MOST_STATES = 2**22
"""The limit on the states of the shared members, times the phases or moments at which they are tried."""
_FRAMES_FOR_A_LEVEL, _MOST_LEVELS = 8, 600
"""Gates are walked by recursion, and Python's usual limit on it is too low for nodes nested hundreds deep."""
_MOST_STEPS, _STEPS_FOR_A_MEMBER, _FEW_SHARED = 1_500_000, 1000, 8


@dataclass(frozen=True, eq=False)
class Gate:
    """Up while `needed` of its items are. With no items it is one member, or with no members a constant."""

    needed: int
    items: tuple[Gate, ...] = ()
    members: int = 0
    """The set of its members, as a mask with one bit for each."""
    shared: int = 0
    """The mask of the members that stand in it more than once."""


@dataclass(frozen=True, eq=False)
class _Pivot:
    """A plan that solves a gate with one member up and with it down."""

    member: Gate
    if_up: Plan
    if_down: Plan


@dataclass(frozen=True, eq=False)
class _Independent:
    """A plan for `needed` out of items that share no member."""

    needed: int
    items: tuple[Plan, ...]


Plan = Gate | _Pivot | _Independent
_UP, _DOWN = Gate(0), Gate(1)


class Logic:
    """The nodes of one product as gates. Equal gates are one object, so that each is solved once.

    Any other block is a leaf. So are the stops that an imperfect node has beside the failures of its items: that leaf
    bears the node's own name.
    """

    def __init__(self, nodes: Sequence[Node]) -> None:
        frames = _FRAMES_FOR_A_LEVEL * min(len(nodes), _MOST_LEVELS)
        sys.setrecursionlimit(max(sys.getrecursionlimit(), frames))
        self.names: dict[int, str] = {}
        self._leaves: dict[int, Gate] = {}
        self._named: dict[str, Gate] = {}
        self._nodes = {node.name: node for node in nodes}
        self._gates: dict[tuple[int, ...], Gate] = {}
        self._plans: dict[Gate, Plan] = {}
        self._fatal: dict[str, dict[str, None]] = {}
        self._parts: dict[tuple[str, ...], list[tuple[tuple[str, ...], Gate]]] = {}
        self._steps = 0
        self._heights: dict[str, int] = {}
        """How many levels of nodes each node has under it; of a leaf, the most of any node that lists it."""

    def series(self, names: Sequence[str]) -> Gate:
        return self._gate(len(names), [self._of(name) for name in names])

    def unwrapped(self, names: Sequence[str]) -> list[str]:
        """These blocks with each series node replaced by its items, and nothing listed twice."""
        seen: dict[str, bool] = {}

        def visit(name: str) -> None:
            node = self._nodes.get(name)
            seen[name] = node is None or node.has_reserve
            for item in () if node is None or node.has_reserve else node.items:
                if item not in seen:
                    visit(item)

        for name in names:
            visit(name)
        return [name for name, is_kept in seen.items() if is_kept]

    def parts(self, names: tuple[str, ...]) -> list[tuple[tuple[str, ...], Gate]]:
        """The series of these blocks as independent parts, each with the names of the blocks that make it.

        Whatever brings a node down by itself, such as a supply that all its branches share, is taken out of the node.
        So the parts are the same however the product was written.
        """
        if names not in self._parts:
            entries = self.unwrapped(names)
            if is_shared := self.series(names).shared:
                entries = self.unwrapped([each for name in entries for each in self._fatal_to(name)])
            gates = {self._of(name): name for name in entries}
            known: dict[Gate, Gate] = {}
            rests = {name: self._without(gate, gates, known) if is_shared else gate for gate, name in gates.items()}
            left = [(name, gate) for name, gate in rests.items() if gate is not _UP]
            self._parts[names] = [
                (tuple(left[at][0] for at in each), self._gate(len(each), [left[at][1] for at in each]))
                for each in sorted(map(sorted, _apart([gate for _, gate in left])))
            ]
        return self._parts[names]

    def branches(self, node: Node) -> list[Gate]:
        """A node's items without what brings the node down by itself, since no reserve is called on when that fails."""
        items = [self._of(item) for item in node.items]
        if not self.repeated_in(node.items):
            return items
        fatal = {self._of(name) for name in self._fatal_to(node.name)}
        return [_UP if item in fatal else self._without(item, fatal, {}) for item in items]

    def repeated_in(self, names: Sequence[str]) -> int:
        """The bits of the leaves that these blocks hold more than once between them."""
        members = shared = 0
        for gate in map(self._of, names):
            members, shared = members | gate.members, shared | gate.shared | (members & gate.members)
        return shared

    def leaves_of(self, gate: Gate) -> list[str]:
        return [self.names[bit] for bit in _bits(gate.members)]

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
            node = self._nodes.get(name)
            gate = self._gate(node.needed, [self._of(item) for item in node.items]) if node else _UP
            if node:
                height = 1 + max(self._heights[item] if item in self._nodes else 0 for item in node.items)
                leaves = (item for item in node.items if item not in self._nodes)
                self._heights |= {name: height} | {leaf: max(self._heights.get(leaf, 0), height) for leaf in leaves}
            if node is None or node.is_imperfect:
                bit = 1 << len(self.names)
                self.names[bit], self._leaves[bit] = name, Gate(1, (), bit)
                gate = self._gate(2, [gate, self._leaves[bit]])
            self._named[name] = gate
        return self._named[name]

    def _fatal_to(self, name: str) -> dict[str, None]:
        """The blocks whose failure alone brings this one down, and this one last."""
        if name not in self._fatal:
            node = self._nodes.get(name)
            downs = Counter(each for item in (node.items if node else ()) for each in self._fatal_to(item))
            self._fatal[name] = dict.fromkeys([*(each for each in downs if node and downs[each] >= node.depth), name])
        return self._fatal[name]

    def _without(self, gate: Gate, up: Container[Gate], known: dict[Gate, Gate]) -> Gate:
        """The gate with those of `up` that it holds taken as working."""
        if gate.items and gate not in known:
            items = [_UP if item in up else self._without(item, up, known) for item in gate.items]
            known[gate] = self._gate(gate.needed, items)
        return known.get(gate, gate)

    def _gate(self, needed: int, items: Sequence[Gate]) -> Gate:
        """The gate in its simplest form: no constants, no series within a series, no parallel within a parallel."""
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
            attempts = [
                (self._most_shared, min(states // 8 + 20_000, _MOST_STEPS) if states <= MOST_STATES else _MOST_STEPS)
            ]
            if gate.shared.bit_count() > _FEW_SHARED:
                attempts.insert(0, (self._outermost, _STEPS_FOR_A_MEMBER * gate.members.bit_count()))
            for choose, steps in attempts:
                self._steps = steps
                with suppress(TooTangled, RecursionError):
                    return self._factored(gate, choose, {})
            self._plans[gate] = self._independent(gate, self._plan) or gate
        return self._plans[gate]

    def _most_shared(self, gate: Gate) -> int:
        counts = Counter(bit for item in gate.items for bit in _bits(item.members & gate.shared))
        self._steps -= counts.total()
        return counts.most_common(1)[0][0]

    def _outermost(self, gate: Gate) -> int:
        self._steps -= gate.members.bit_count() // 4
        return max(_bits(gate.members), key=lambda bit: self._heights.get(self.names[bit], 0))

    def _independent(self, gate: Gate, plan: Callable[[Gate], Plan]) -> Plan | None:
        """None when the gate does not fall into parts that share nothing."""
        parts = [[gate.items[at] for at in each] for each in _apart(gate.items)]
        if len(parts) == len(gate.items):
            return _Independent(gate.needed, tuple(map(plan, gate.items)))
        if len(parts) == 1 or 1 < gate.needed < len(gate.items):
            return None
        gates = [self._gate(min(gate.needed, len(part)), part) for part in parts]
        return _Independent(min(gate.needed, len(parts)), tuple(map(plan, gates)))

    def _factored(self, gate: Gate, choose: Callable[[Gate], int], given: dict[tuple[Gate, int, bool], Gate]) -> Plan:
        if gate not in self._plans:
            plan = self._independent(gate, lambda part: self._factored(part, choose, given)) if gate.items else gate
            if plan is None:
                bit = choose(gate)
                if_up = self._factored(self._given(gate, bit, True, given), choose, given)
                if_down = self._factored(self._given(gate, bit, False, given), choose, given)
                plan = _Pivot(self._leaves[bit], if_up, if_down)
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
        shape = np.broadcast_shapes(*(each.shape for bit in _bits(whole.members) for each in solve(self._leaves[bit])))
        if 2 ** len(bits) * math.prod(shape) > MOST_STATES:
            raise TooTangled

        def spread(gate: Gate) -> State:
            if not gate.members & whole.shared:
                return solve(self._plan(gate))
            if gate.items:
                return k_of_n(gate.needed, sorted(map(spread, gate.items), key=lambda each: each.up.ndim))
            up = np.array([1.0, 0.0]).reshape(2, *[1] * (len(shape) + bits.index(gate.members)))
            return State(up, 1 - up, ALWAYS.outages)

        state = State(*np.broadcast_arrays(*spread(whole)))
        for bit in reversed(bits):
            state = pivoted(solve(self._leaves[bit]), *(State(*(each[case] for each in state)) for case in (0, 1)))
        return state


_IN_USE: WeakValueDictionary[tuple[Node, ...], Logic] = WeakValueDictionary()


@lru_cache(maxsize=8)
def logic_of(nodes: tuple[Node, ...]) -> Logic:
    """The one `Logic` of these nodes, so that structures which differ only in their numbers can exchange gates.

    The cache keeps the latest ones for their plans. An older one is found again for as long as a solution uses it.
    """
    return _IN_USE.setdefault(nodes, Logic(nodes))


def _flattened(items: Sequence[Gate], is_alike: Callable[[Gate], bool]) -> list[Gate]:
    return list(
        dict.fromkeys(one for item in items for one in (item.items if item.items and is_alike(item) else [item]))
    )


def _apart(gates: Sequence[Gate]) -> list[list[int]]:
    """The indices of the gates, split into groups that have no member in common with each other."""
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
