"""The process played out event by event, for products that fail often enough to be seen failing.

Unlike the exact chain, it takes a product of any size, and deliveries that last a fixed time.
"""

import heapq
import math
import random
from bisect import bisect
from collections import deque
from dataclasses import dataclass
from functools import cache
from itertools import accumulate

import numpy as np
from process import Process
from products import CONTINUOUS, EMERGENCY, LEVEL

BATCHES = 20


@dataclass(frozen=True)
class Seen:
    mean: float
    error: float


@dataclass(frozen=True)
class History:
    """Each figure is a ratio of two sums, with an error from how they vary between stretches of time."""

    changes: dict
    """By name and for each of the products: when it went down, came up, went down, and so on."""
    waits: list
    """When each demand was served, and how long it had waited."""
    end: float

    def unavailability(self, name):
        return _ratio(self._down(name), self._down(name) + self._up(name))

    def failure_rate(self, name):
        return _ratio(self._outages(name), self._up(name))

    def outage(self, name):
        return _ratio(self._down(name), self._outages(name))

    def failure_chance(self, name, time, period):
        """Within the `time` hours that end at a multiple of `period`, of what was up at their start."""
        ends, failed, tried = np.arange(period, self.end, period), 0, 0
        for moments in self.changes[name]:
            before, after = np.searchsorted(moments, [ends - time, ends])
            tried += self._counted(ends[before % 2 == 0])
            failed += self._counted(ends[(before % 2 == 0) & (after > before)])
        return _ratio(failed, tried)

    def wait(self):
        moments, waits = np.reshape(self.waits, (-1, 2)).T
        return _ratio(self._counted(moments, waits), self._counted(moments))

    @property
    def _edges(self):
        """The first stretch is left out, since everything starts it sound."""
        return np.linspace(0, self.end, BATCHES + 2)[1:]

    def _counted(self, moments, weights=None):
        return np.histogram(moments, self._edges, weights=weights)[0]

    def _outages(self, name):
        return sum(self._counted(moments[::2]) for moments in self.changes[name])

    def _down(self, name):
        down = 0
        for moments in self.changes[name]:
            lengths = np.diff([0, *moments, self.end])
            so_far = np.cumsum([0, *lengths * (np.arange(len(lengths)) % 2)])
            down += np.diff(np.interp(self._edges, [0, *moments, self.end], so_far))
        return down

    def _up(self, name):
        return np.diff(self._edges) * len(self.changes[name]) - self._down(name)


def _ratio(above, below):
    if not below.sum():
        return Seen(0, 0)
    mean = above.sum() / below.sum()
    return Seen(float(mean), float((above - mean * below).std(ddof=1) / below.mean() / math.sqrt(BATCHES)))


class Simulation:
    def __init__(self, product, seed):
        self.product, self.process, self.dice, self.now = product, Process(product), random.Random(seed), 0.0
        self.states = [self.process.sound] * product.products
        self.stock = {name: shelf.stock for name, shelf in product.shelves.items()}
        self.queues = {name: deque() for name in product.shelves}
        self.ordered = dict.fromkeys(product.shelves, 0)
        self.waits = []
        checks = [(row.check_period, "check", at) for at, row in enumerate(product.rows) if row.hidden]
        refills = [(s.period, "refill", name) for name, s in product.shelves.items() if s.strategy <= EMERGENCY]
        self.calendar = sorted([*checks, *refills, (math.inf, "", "")])
        self.supplied = cache(self.process.supplied)

    def run(self, events, names=("",)):
        """The history of the named rows and nodes."""

        @cache
        def outlook(state):
            """Which of the names are up, the running sums of the rates of what can happen, and those events."""
            possible, up = self.process.events(state), self.process.up(state)
            return [up[name] for name in names], list(accumulate(event.rate for event in possible)) or [0], possible

        uniform, outlooks = self.dice.random, list(map(outlook, self.states))
        changes = {name: [[] for _ in self.states] for name in names}
        for _ in range(events):
            paces = list(accumulate(rates[-1] for _, rates, _ in outlooks))
            self.now -= math.log(1 - uniform()) / paces[-1] if paces[-1] else -math.inf
            if self.calendar[0][0] <= self.now:
                self.now, what, where = heapq.heappop(self.calendar)
                self._check(where) if what == "check" else self._deliver(where, what)
                changed = range(len(self.states))
            else:
                changed = [which := bisect(paces, uniform() * paces[-1])]
                _, rates, possible = outlooks[which]
                event = possible[bisect(rates, uniform() * rates[-1])]
                self._enter(which, event.state, event.demands)
            for which in changed:
                was_up, outlooks[which] = outlooks[which][0], outlook(self.states[which])
                if was_up != outlooks[which][0]:
                    for name, before, after in zip(names, was_up, outlooks[which][0], strict=True):
                        if before != after:
                            changes[name][which].append(self.now)
        return History(changes, self.waits, self.now)

    def _enter(self, which, state, demands):
        self.states[which] = state
        for row, name in demands:
            shelf, queue = self.product.shelves[name], self.queues[name]
            queue.append((which, row, self.now))
            self._serve(name)
            if shelf.strategy == CONTINUOUS:
                self._order(name, 1, shelf.period)
            elif shelf.strategy == EMERGENCY and queue and not self.ordered[name]:
                self._order(name, 1, shelf.emergency)
            elif shelf.strategy == LEVEL and self.stock[name] + self.ordered[name] - len(queue) <= shelf.level:
                self._order(name, shelf.stock - shelf.level, self.dice.expovariate(1 / shelf.period))

    def _check(self, row):
        heapq.heappush(self.calendar, (self.now + self.product.rows[row].check_period, "check", row))
        for which in range(len(self.states)):
            self._enter(which, *self.process.checked(self.states[which], row))

    def _order(self, name, count, time):
        self.ordered[name] += count
        heapq.heappush(self.calendar, (self.now + time, "order", name))

    def _deliver(self, name, what):
        shelf, queue = self.product.shelves[name], self.queues[name]
        count = shelf.stock - shelf.level if shelf.strategy == LEVEL else 1
        if what == "refill":
            heapq.heappush(self.calendar, (self.now + shelf.period, what, name))
        else:
            self.ordered[name] -= count
        self.stock[name] = shelf.stock + len(queue) if shelf.strategy <= EMERGENCY else self.stock[name] + count
        self._serve(name)

    def _serve(self, name):
        queue = self.queues[name]
        while queue and self.stock[name]:
            which, row, since = queue.popleft()
            self.stock[name] -= 1
            self.states[which] = self.supplied(self.states[which], row)
            self.waits.append((self.now, self.now - since))
