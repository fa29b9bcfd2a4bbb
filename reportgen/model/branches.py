"""Parallel branches that draw on one stock run short together. Taken as independent, they look far too good."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from .backorders import Source, last_spare_chance
from .definition import Member, Node, Structure
from .supply import Floats


def pools(structure: Structure, names: Sequence[str]) -> tuple[Member, ...]:
    """The nodes among these that are nothing but like single units on the same stocks, each as one member."""
    nodes = [each for each in structure.under(names) if isinstance(each, Node)]
    listings = Counter(item for node in nodes for item in node.items)
    found = []
    for node in nodes:
        items = [structure.named[item] for item in node.items if listings[item] == 1]
        kinds = {replace(item, name=node.name) for item in items}
        if len(kinds) == 1 and node.needed < len(items) == len(node.items):
            unit = kinds.pop()
            if isinstance(unit, Member) and unit.count == 1 and unit.draws:
                found.append(replace(unit, count=len(items), needed=node.needed))
    return tuple(found)


def coincidences(structure: Structure, names: Sequence[str], points: int) -> Iterator[tuple[int, Floats, Floats]]:
    """For each stock that serves rival members: its number, and bounds on what it adds to Q and to ν at each phase.

    The addition to Q is the chance that two rivals are short at once; any other failure among them then counts as
    an outage. A rival under repair may also have taken the last spare that the other one needs.
    """
    members, rivals = {each.name: each for each in structure.members_of(names)}, _rivals(structure, names)
    users: defaultdict[int, dict[str, Source]] = defaultdict(dict)
    for name in rivals:
        for draw in members[name].draws:
            if structure.stocks[draw.stock].count is not None:
                users[draw.stock][name] = Source(structure.stocks[draw.stock], draw.rate * members[name].powered())

    for number, own in sorted(users.items()):
        pairs = [(first, second) for first, second in combinations(own, 2) if second in rivals[first]]
        if not pairs:
            continue
        any_source = own[pairs[0][0]]
        law = any_source.law(points)
        shares = Counter((own[first].share(1), own[second].share(1)) for first, second in pairs)
        both = sum(count * _both_hit(*pair, law.shape[1]) for pair, count in shares.items())
        short = law @ np.minimum(both, 1)
        busy = {name: source.rate * (members[name].repair + structure.delay) for name, source in own.items()}
        queued = last_spare_chance([any_source], 2) * sum(busy[first] * busy[second] for first, second in pairs)
        exposed = sorted({name for pair in pairs for one in pair for name in rivals[one]})
        yield number, short + queued, short * sum(members[name].rate * members[name].powered() for name in exposed)


def _both_hit(first: float, second: float, length: int) -> Floats:
    """That 0, 1, … demands hold one from each of two members, whose shares of the demands are given."""
    demands = np.arange(length)
    missed = [max(1 - share, 0.0) ** demands for share in (first, second, first + second)]
    most = demands * (demands - 1) * first * second
    return np.asarray(np.clip(1 - missed[0] - missed[1] + missed[2], 0, most))


def _rivals(structure: Structure, names: Sequence[str]) -> dict[str, set[str]]:
    """For each member whose one failed unit is not fatal, those like it in other branches of a redundant node."""
    inside: dict[str, set[str]] = {}
    fatal: dict[str, set[str]] = {}
    rivals: defaultdict[str, set[str]] = defaultdict(set)
    for each in structure.under(names):
        if isinstance(each, Member):
            inside[each.name], fatal[each.name] = {each.name}, {each.name} if each.depth == 1 else set()
            continue
        inside[each.name] = set().union(*(inside[item] for item in each.items))
        downs = Counter(name for item in each.items for name in fatal[item])
        fatal[each.name] = {name for name, count in downs.items() if count >= each.depth}
        for item in each.items if each.depth > 1 else ():
            others = set().union(*(inside[other] for other in each.items if other != item))
            for name in inside[item]:
                rivals[name] |= others - {name}
    alone = set().union(*(fatal[name] for name in names))
    return {name: rivals[name] - alone for name in sorted(rivals.keys() - alone)}
