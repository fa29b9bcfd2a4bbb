"""A node's common cause and switching where its branches have members in common with something else.

The solver takes such stops as independent of everything. In series with the shared members that counts some outages
twice, so it gives a bound. In parallel with them it would flatter, so such a structure must be refused.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from .definition import Copies, Node, Structure
from .logic import logic_of


def without_shared_stops(structure: Structure, names: Sequence[str]) -> Structure:
    """The structure that gives the optimistic bound for these blocks; the same one if their figures need none."""
    for node in list(_sharing_nodes(structure, names)):
        structure = structure.with_block(replace(node, common_cause=0.0, switching=None))
    return structure


def stops_in_parallel(structure: Structure) -> Iterator[tuple[Node, str, Node]]:
    """Each imperfect node, a member of its branches, and an outer redundant node that holds it elsewhere too."""
    logic = logic_of(structure.nodes)
    for outer in (each for each in structure.nodes if each.has_reserve):
        for node in _sharing_nodes(structure, outer.items, into_copies=False):
            hollow = structure.with_block(replace(node, items=()))
            elsewhere = {each.name for each in hollow.under(outer.items, into_copies=False)}
            own = (name for branch in logic.branches(node) for name in logic.leaves_of(branch))
            yield from ((node, name, outer) for name in own if name in elsewhere)


def _sharing_nodes(structure: Structure, names: Sequence[str], into_copies: bool = True) -> Iterator[Node]:
    if not structure.has_imperfect_nodes:
        return
    logic = logic_of(structure.nodes)
    shared = logic.repeated_in(names)
    for block in structure.under(names, into_copies=False):
        if isinstance(block, Copies) and into_copies:
            yield from _sharing_nodes(structure, block.inner)
        elif (
            isinstance(block, Node)
            and block.is_imperfect
            and any(each.members & shared for each in logic.branches(block))
        ):
            yield block
