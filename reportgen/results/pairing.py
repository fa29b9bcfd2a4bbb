"""Pairs the rows of an old list with those of a new one, whatever their order."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Sequence
from typing import TypeVar

T = TypeVar("T")


def paired(
    old: Sequence[T], new: Sequence[T], keys: Sequence[Callable[[T], Hashable]]
) -> list[tuple[T | None, T | None]]:
    """Each new row with its old one, in the new order, and then the old rows that have gone. None marks no partner.

    The keys are tried in turn, the strictest first, each on the rows that are still free. A key of None pairs nothing.

    >>> paired(["Ab", "ac", "x"], ["y", "ac", "AD"], [str, lambda word: word[0]])
    [(None, 'y'), ('ac', 'ac'), ('Ab', 'AD'), ('x', None)]
    """
    free, partners = dict(enumerate(old)), {}
    for key in keys:
        waiting: defaultdict[Hashable, deque[int]] = defaultdict(deque)
        for place, row in free.items():
            waiting[key(row)].append(place)
        waiting.pop(None, None)
        for place, row in enumerate(new):
            if place not in partners and (alike := waiting.get(key(row))):
                partners[place] = free.pop(alike.popleft())
    return [*((partners.get(place), row) for place, row in enumerate(new)), *((row, None) for row in free.values())]
