"""Functions that take some of a node's copies, or some of a row's units, beside others of the same.

The solver takes copies as having nothing in common with what is outside them. A function may name «Шкаф» together
with «1 × Шкаф», or with something inside the cabinet, and then that is untrue. Such copies are written out here.
"""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

from .definition import Block, Copies, Member, Node, Structure


def written_out(structure: Structure, name: str) -> Structure:
    """The structure with a block for each copy that `name` reaches in several ways; unchanged if there is none."""
    done: set[str] = set()
    while family := _overlapping(structure, name, done):
        item, blocks = family
        done.add(item)
        counts = {1, *(block.count for block in blocks)}
        ends = range(1, max(counts) + 1) if any(block.has_reserve for block in blocks) else sorted(counts)
        others = {last: _other_copies(item, first + 1, last) for first, last in pairwise(ends)}
        nodes = []
        for block in blocks:
            items = (item, *(each.name for last, each in others.items() if last <= block.count))
            needed = len(items) - block.depth + 1
            nodes.append(Node(block.name, items, needed, common_cause=block.common_cause, switching=block.switching))
        structure = replace(
            structure,
            members=tuple(each for each in structure.members if each not in blocks),
            nodes=(*structure.nodes, *nodes),
            copies=(*(each for each in structure.copies if each not in blocks), *others.values()),
        )
    return structure


def _other_copies(item: str, first: int, last: int) -> Copies:
    numbers = f"экземпляры {first}–{last}" if first < last else f"экземпляр {last}"
    return Copies(f"{item.removeprefix('1 × ')} ({numbers})", item, last - first + 1, last - first + 1)


def _overlapping(structure: Structure, name: str, done: set[str]) -> tuple[str, list[Copies | Member]] | None:
    """The first copied block that `name` reaches in more than one way, and the blocks that multiply it."""
    reached = structure.under([name], into_copies=False)
    families: defaultdict[str, list[Copies | Member]] = defaultdict(list)
    for block in reached:
        if isinstance(block, Copies | Member) and (item := _copied(block)) and item not in done:
            families[item].append(block)
    for item, blocks in families.items():
        inside = {each for block in structure.under([item]) for each in (block.name, _copied(block)) if each}
        if blocks[1:] or any(block not in blocks and {block.name, _copied(block)} & inside for block in reached):
            return item, blocks
    return None


def _copied(block: Block) -> str:
    """The name of the block that stands for one copy or one unit of this one; empty if there is none."""
    return block.item if isinstance(block, Copies) else block.unit if isinstance(block, Member) else ""
