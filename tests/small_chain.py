"""A Markov chain of a few states, written out by a test and solved by plain linear algebra."""

import numpy as np
from scipy.linalg import expm, null_space


class SmallChain:
    """`moves` gives for a state the pairs of a next state and a rate. The first state is `start`."""

    def __init__(self, start, moves, is_up):
        states, steps = [start], []
        for state in states:
            for target, rate in (move for move in moves(state) if move[1]):
                states += [] if target in states else [target]
                steps.append((states.index(state), states.index(target), rate))
        rates = np.zeros((len(states), len(states)))
        for source, target, rate in steps:
            rates[source, target] += rate
        self.states, self.up = states, np.array([bool(is_up(state)) for state in states])
        self.generator = rates - np.diag(rates.sum(axis=1))
        self.failing = self.up * rates[:, ~self.up].sum(axis=1)
        self.sound = np.eye(len(states))[0]

    @property
    def steady(self):
        chances = null_space(self.generator.T)[:, 0]
        return chances / chances.sum()

    @property
    def down(self):
        return self.steady @ ~self.up

    @property
    def outages(self):
        """In an hour, in the long run."""
        return self.steady @ self.failing

    def after(self, time):
        return self.sound @ expm(self.generator * time)

    def survival(self, time, start=None):
        """The chance of being up at the start and having no outage within the time."""
        start = self.sound if start is None else start
        return (start[self.up] @ expm(self.generator[np.ix_(self.up, self.up)] * time)).sum()

    @property
    def time_to_failure(self):
        return np.linalg.solve(-self.generator[np.ix_(self.up, self.up)], np.ones(self.up.sum()))[0]


def group_chain(count, needed, rate, repair=None, crews=1, loaded=True):
    """Over the number of failed units of a group, in which nothing fails while it is down."""

    def moves(failed):
        if count - failed >= needed:
            yield failed + 1, rate * (count - failed if loaded else needed)
        if failed and repair:
            yield failed - 1, min(failed, crews) / repair

    return SmallChain(0, moves, lambda failed: count - failed >= needed)


def blocked_chain(count, rate, repair, means_rate, means_repair):
    """One of `count` loaded units must work. Their one crew stands idle while a service means is down."""

    def moves(state):
        failed, is_blocked = state
        yield (failed + 1, is_blocked), (count - failed) * rate
        yield (failed - 1, is_blocked), 1 / repair if failed and not is_blocked else 0
        yield (failed, not is_blocked), 1 / means_repair if is_blocked else means_rate

    return SmallChain((0, False), moves, lambda state: state[0] < count)


def units_chain(units, is_up):
    """Over the sets of failed units. Each has its rate and repair time, and lives and is repaired alone."""

    def moves(failed):
        return [(failed ^ {name}, 1 / time if name in failed else rate) for name, (rate, time) in units.items()]

    return SmallChain(frozenset(), moves, is_up)
