"""How often something is up, down and failing, and how such states combine."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .supply import Floats


class State(NamedTuple):
    """The chances of being up and down, and the rate of outages, with an entry for each phase or moment.

    Both chances are kept, since either may be too small to recover from the other.
    """

    up: Floats
    down: Floats
    outages: Floats
    """Passages from up to down in an hour."""


def constant(up: float, down: float, outages: float = 0.0) -> State:
    return State(np.array([up]), np.array([down]), np.array([outages]))


ALWAYS, NEVER = constant(1, 0), constant(0, 1)


def k_of_n(needed: int, states: Sequence[State]) -> State:
    """The state of `needed` out of these independent blocks. It counts the failed ones or, if fewer, the working ones.

    >>> k_of_n(2, [constant(0.9, 0.1)] * 3).down.round(6).tolist()
    [0.028]
    """
    depth = len(states) - needed + 1
    if needed < depth:
        dual = k_of_n(depth, [State(each.down, each.up, each.outages) for each in states])
        return State(dual.down, dual.up, dual.outages)
    exactly, leaving, down = [ALWAYS.up], [ALWAYS.outages], ALWAYS.down
    for each in states:
        if len(exactly) == depth:
            down = down + exactly[-1] * each.down
        else:
            exactly, leaving = [*exactly, ALWAYS.down], [*leaving, ALWAYS.outages]
        for failed in reversed(range(len(exactly))):
            leaving[failed] = leaving[failed] * each.up + exactly[failed] * each.outages
            exactly[failed] = exactly[failed] * each.up
            if failed:
                leaving[failed] = leaving[failed] + leaving[failed - 1] * each.down
                exactly[failed] = exactly[failed] + exactly[failed - 1] * each.down
    return State(sum(exactly[1:], exactly[0]), down, leaving[-1])


def pivoted(pivot: State, if_up: State, if_down: State) -> State:
    """Pivotal decomposition: the state of a structure from its states given one member up and given it down."""
    decides = np.maximum(np.where(if_up.down < 0.5, if_down.down - if_up.down, if_up.up - if_down.up), 0)
    up, down, outages = (pivot.up * first + pivot.down * second for first, second in zip(if_up, if_down, strict=True))
    return State(up, down, outages + pivot.outages * decides)


def worsened(state: State, down: Floats, outages: Floats) -> State:
    """The state with a further cause that takes the share `down` of the time up and strikes `outages` times an hour."""
    taken = np.minimum(down, 1)
    return State(
        state.up * (1 - taken), state.down + state.up * taken, (state.outages + state.up * outages) * (1 - taken)
    )
