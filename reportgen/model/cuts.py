"""The least sets of elements whose failure brings a node down: what a checker can estimate it by."""

from collections import Counter

from .definition import Node, Structure

Cut = frozenset[str]
_MOST_CUTS = 300


class _TooMany(Exception):
    pass


def shared_in(structure: Structure, names: tuple[str, ...]) -> set[str]:
    """The members and nodes that stand more than once in these."""
    listings = Counter([*names, *(item for n in structure.under(names) if isinstance(n, Node) for item in n.items)])
    return {name for name, count in listings.items() if count > 1}


def leading_cuts(structure: Structure, node: Node) -> list[tuple[str, ...]]:
    """The shortest cuts and those one element longer; none when they are too many to print.

    A node that holds nothing shared counts as one element.
    """
    shared, order = shared_in(structure, node.items), [each.name for each in structure.under(node.items)]

    def cuts_of(name: str, longest: int, known: dict[str, list[Cut]]) -> list[Cut]:
        item = structure.named[name]
        if name not in known:
            is_open = isinstance(item, Node) and any(each.name in shared for each in structure.under(item.items))
            known[name] = [Cut([name])]
            if isinstance(item, Node) and (is_open or item is node):
                known[name] = _of_several([cuts_of(one, longest, known) for one in item.items], item.depth, longest)
        return known[name]

    found: list[Cut] = []
    try:
        for longest in range(1, len(order) + 1):
            had_any, found = bool(found), cuts_of(node.name, longest, {})
            if had_any:
                break
    except _TooMany:
        pass
    named = [tuple(sorted(cut, key=order.index)) for cut in found]
    return sorted(named, key=lambda cut: (len(cut), [order.index(name) for name in cut]))


def _of_several(items: list[list[Cut]], depth: int, longest: int) -> list[Cut]:
    """The cuts that bring down `depth` of the items."""
    failing: list[list[Cut]] = [[Cut()], *([] for _ in range(depth))]
    for number, cuts in enumerate(items):
        for count in range(min(number + 1, depth), max(0, depth - len(items) + number), -1):
            longer = {joined for one in failing[count - 1] for cut in cuts if len(joined := one | cut) <= longest}
            failing[count] = _least({*failing[count], *longer})
    return failing[depth]


def _least(cuts: set[Cut]) -> list[Cut]:
    least: list[Cut] = []
    for cut in sorted(cuts, key=len):
        if not any(other <= cut for other in least):
            least.append(cut)
        if len(least) > _MOST_CUTS:
            raise _TooMany
    return least
