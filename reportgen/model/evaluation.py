"""From the states of the members to the states of nodes and copies, with repair or without."""

from collections.abc import Callable

from .definition import Copies, Member, Node, Structure
from .logic import Gate, Logic
from .redundancy import like_blocks, stops_of_copies, stops_of_node, with_stops
from .state import ALWAYS, State
from .unrepaired import unrepaired_copies, unrepaired_stops

Evaluator = Callable[[Gate], State]


def evaluator(
    structure: Structure, logic: Logic, of_member: Callable[[Member], State], leader: Callable[[Node], int] | None
) -> Evaluator:
    """A function that gives the state of any gate, from a function that gives the state of any member.

    `leader` gives the index of the item that a node's common cause is a share of. It is None when nothing is repaired.
    """

    def of_leaf(name: str) -> State:
        block = structure.named[name]
        if isinstance(block, Member):
            return of_member(block)
        items = list(map(solve, logic.branches(block) if isinstance(block, Node) else [logic.series(block.inner)]))
        if isinstance(block, Copies):
            if leader is None:
                return unrepaired_copies(structure, block, items[0])
            state = like_blocks(items[0], block.count, block.needed)
            return with_stops(state, *stops_of_copies(structure, block, items[0], state))
        assert isinstance(block, Node)
        if leader is None:
            return unrepaired_stops(structure, block, items)
        return with_stops(ALWAYS, *stops_of_node(structure, block, items, leader(block)))

    solve = logic.solver(of_leaf)
    return solve
