"""The minimal cut sets of a node: the least sets of elements whose failure brings it down."""

from collections import Counter
from collections.abc import Collection

from .definition import Node, Structure

Cut = frozenset[str]
_MOST_CUTS = 300


class _TooMany(Exception):
    pass


def shared_in(structure: Structure, names: tuple[str, ...]) -> set[str]:
    """The members and nodes that stand more than once in these."""
    listings = Counter([*names, *(item for n in structure.under(names) if isinstance(n, Node) for item in n.items)])
    return {name for name, count in listings.items() if count > 1}


def leading_cuts(structure: Structure, node: Node, sound: Collection[str] = ()) -> list[tuple[str, ...]]:
    """The shortest minimal cut sets and those one element longer; none when they are too many to print.

    A node that holds nothing shared counts as one element. The blocks that are `sound` are taken never to fail.
    """
    shared, blocks = shared_in(structure, node.items) | set(sound), structure.under(node.items)
    order, opened = {each.name: place for place, each in enumerate(blocks)}, set[str]()
    for block in blocks:
        if isinstance(block, Node) and any(name in shared or name in opened for name in block.items):
            opened.add(block.name)

    def cuts_of(own: Node, longest: int, known: dict[str, list[Cut]]) -> list[Cut]:
        for name in (name for name in own.items if name not in known):
            item = structure.named[name]
            if name in sound:
                known[name] = []
            else:
                known[name] = (
                    cuts_of(item, longest, known) if isinstance(item, Node) and name in opened else [Cut([name])]
                )
        return _of_several([known[name] for name in own.items], own.depth, longest)

    found: list[Cut] = []
    try:
        for longest in range(1, len(order) + 1):
            had_any, found = bool(found), cuts_of(node, longest, {})
            if had_any:
                break
    except _TooMany:
        pass
    named = [tuple(sorted(cut, key=order.__getitem__)) for cut in found]
    return sorted(named, key=lambda cut: (len(cut), [order[name] for name in cut]))


def _of_several(items: list[list[Cut]], depth: int, longest: int) -> list[Cut]:
    """The cuts that bring down `depth` of the items."""
    failing: list[list[Cut]] = [[Cut()], *([] for _ in range(depth))]
    for number, cuts in enumerate(items):
        for count in range(min(number + 1, depth), max(0, depth - len(items) + number), -1):
            longer = {joined for one in failing[count - 1] for cut in cuts if len(joined := one | cut) <= longest}
            failing[count] = _least({*failing[count], *longer})
    return failing[depth]


def _least(cuts: set[Cut]) -> list[Cut]:
    """Those of the cuts that contain no other."""
    least: list[Cut] = []
    for cut in sorted(cuts, key=len):
        if not any(other <= cut for other in least):
            least.append(cut)
        if len(least) > _MOST_CUTS:
            raise _TooMany
    return least
