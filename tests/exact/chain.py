"""The exact Markov chain of a small product together with its kit.

Checks and periodic refills come by a calendar that repeats, and between them the chain runs freely. A delivery that was
ordered takes an exponential time. For «по уровню» that is the process itself. For «непрерывное» the process has a fixed
time, but by Palm's theorem the number of orders outstanding depends only on its mean. Emergency deliveries have no such
theorem, and are left to the simulation.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from exact.markov import Flow, Powers, stationary
from process import Process, State
from products import CONTINUOUS, LEVEL, PERIODIC

MOST_STATES = 500


class TooManyStates(Exception):
    pass


class Stock(NamedTuple):
    """The state of one shelf."""

    spares: int
    orders: int = 0
    queue: tuple = ()
    """The product and the row of each unit that waits, in the order of their demands."""


class World(NamedTuple):
    """A state of the chain: that of each product which shares the kit, and of each shelf."""

    states: tuple
    stocks: tuple


class Chain:
    def __init__(self, product, most_states=MOST_STATES):
        assert all(shelf.strategy in (PERIODIC, CONTINUOUS, LEVEL) for shelf in product.shelves.values())
        self.product, self.process = product, Process(product)
        self._names, self._shelves = list(product.shelves), list(product.shelves.values())
        periods = [row.check_period for row in product.rows if row.hidden]
        periods += [shelf.period for shelf in self._shelves if shelf.strategy == PERIODIC]
        self.has_calendar = bool(periods)
        self.cycle, self.tick = math.lcm(*periods), math.gcd(*periods) or 1
        """The calendar repeats after a cycle, and its dates are multiples of a tick. Periods are whole hours."""
        self.dates = range(self.tick, self.cycle + 1, self.tick)
        self._explore(most_states)

    def _explore(self, most_states):
        """Numbers the states that can be reached, starting from 0 for all sound, and finds what leads where."""
        full = tuple(Stock(shelf.stock) for shelf in self._shelves)
        self.worlds = [World((self.process.sound,) * self.product.products, full)]
        self._numbers = {self.worlds[0]: 0}

        def number(world):
            if world not in self._numbers:
                if len(self.worlds) == most_states:
                    raise TooManyStates
                self._numbers[world] = len(self.worlds)
                self.worlds.append(world)
            return self._numbers[world]

        moves, self._jumps = [], {date: [] for date in self.dates}
        for source, world in enumerate(self.worlds):
            moves += ((source, number(after), *rest) for after, *rest in self._moves(world))
            for date in self.dates:
                self._jumps[date].append(number(self._on_date(world, date)))
        self.failures, restorations = np.zeros((2, len(self.worlds), len(self.worlds)))
        for source, target, rate, is_failure in moves:
            (self.failures if is_failure else restorations)[source, target] += rate
        self.rates = self.failures + restorations

    def _moves(self, world):
        for which, state in enumerate(world.states):
            for event in self.process.events(state):
                yield self._entered(world, which, event.state, event.demands), event.rate, event.is_failure
        for at, (shelf, stock) in enumerate(zip(self._shelves, world.stocks, strict=True)):
            if stock.orders:
                delivered = Stock(stock.spares + _batch(shelf), stock.orders - 1, stock.queue)
                yield self._served(world, at, delivered), stock.orders / shelf.period, False

    def _entered(self, world, which, state, demands):
        world = World(_put(world.states, which, state), world.stocks)
        for row, name in demands:
            at = self._names.index(name)
            shelf, (spares, orders, queue) = self._shelves[at], world.stocks[at]
            queue += ((which, row),)
            if shelf.strategy == PERIODIC:
                queue = tuple(sorted(queue))  # A refill serves them all, so their order would only add states.
            elif spares + (orders + 1) * _batch(shelf) - len(queue) <= shelf.stock:
                orders += 1
            world = self._served(world, at, Stock(spares, orders, queue))
        return world

    def _served(self, world, at, stock):
        states, count = world.states, min(stock.spares, len(stock.queue))
        for which, row in stock.queue[:count]:
            states = _put(states, which, self.process.supplied(states[which], row))
        return World(states, _put(world.stocks, at, Stock(stock.spares - count, stock.orders, stock.queue[count:])))

    def _on_date(self, world, date):
        """The checks that are due, and then the refills."""
        for at, row in enumerate(self.product.rows):
            for which in range(self.product.products) if row.hidden and date % row.check_period == 0 else ():
                world = self._entered(world, which, *self.process.checked(world.states[which], at))
        for at, shelf in enumerate(self._shelves):
            if shelf.strategy == PERIODIC and date % shelf.period == 0:
                queue = world.stocks[at].queue
                world = self._served(world, at, Stock(shelf.stock + len(queue), 0, queue))
        return world

    def is_up(self, name):
        """For each state, whether this row or node of the first product is up."""
        return np.array([self.process.up(world.states[0])[name] for world in self.worlds])

    def with_repairs_done(self, chances):
        """The chances once every repair that has its spare, and every switch, is taken as finished."""
        done = np.zeros_like(chances)
        for world, chance in zip(self.worlds, chances, strict=True):
            states = tuple(State(tuple(units._replace(in_repair=0) for units in state.units)) for state in world.states)
            done[self._numbers.get(World(states, world.stocks), self._numbers[world])] += chance
        return done

    @cached_property
    def timeline(self):
        return Timeline(self, self.rates, self._jumps)

    def survival(self, name, with_repair=True):
        """The timeline in which the first outage of this row or node is final. It ends in one added, last state."""
        up = np.flatnonzero(self.is_up(name))
        merged = np.full(len(self.worlds), len(up))
        merged[up] = range(len(up))
        rates = np.zeros((len(up) + 1, len(up) + 1))
        np.add.at(rates.T, (merged, slice(len(up))), (self.rates if with_repair else self.failures)[up].T)
        jumps = {date: [*merged[np.array(targets)[up]], len(up)] for date, targets in self._jumps.items()}
        return Timeline(self, rates, jumps if with_repair else {}, merged)

    @cached_property
    def _at_start_of_cycle(self):
        return stationary(self.timeline.whole_cycle.square(0) if self.has_calendar else self.rates)

    def at(self, moment):
        """The long-run chances of the states at this moment of the calendar."""
        if not self.has_calendar:
            return self._at_start_of_cycle
        return self.timeline.run(self._at_start_of_cycle, 0, moment % self.cycle)

    @cached_property
    def shares(self):
        """The long-run share of time that is spent in each state."""
        if not self.has_calendar:
            return self._at_start_of_cycle
        starts = sum(self.at(date - self.tick) for date in self.dates)
        return self.timeline.flow.hours_spent(starts, self.tick) / self.cycle


class Timeline:
    """Rates between states, and the state that each one jumps to on each date of a chain's calendar."""

    def __init__(self, chain, rates, jumps, merged=None):
        self.rates, self.flow, self.merged = rates, Flow(rates), merged
        self._tick, self._cycle = chain.tick, chain.cycle
        self._jumps = {date: np.eye(len(rates))[targets] for date, targets in jumps.items() if chain.has_calendar}

    @cached_property
    def whole_cycle(self):
        matrix = one_tick = self.flow.after(np.eye(len(self.rates)), self._tick)
        *earlier, last = self._jumps.values()
        for jump in earlier:
            matrix = matrix @ jump @ one_tick
        return Powers(matrix @ last)

    def run(self, chances, start, end):
        """The chances at `end`, from those at `start`."""
        while self._jumps and (date := (start // self._tick + 1) * self._tick) <= end:
            if start % self._cycle == 0 and (cycles := int((end - start) // self._cycle)):
                chances, start = self.whole_cycle.applied(chances, cycles), start + cycles * self._cycle
            else:
                jump = self._jumps[date % self._cycle or self._cycle]
                chances, start = self.flow.after(chances, date - start) @ jump, date
        return self.flow.after(chances, end - start)

    def outage_chance(self, chances, start, hours):
        """Of a `survival`: the chance of being down at any time in these hours, from the chances of all states."""
        return self.run(np.bincount(self.merged, chances, len(self.rates)), start, start + hours)[-1]


def _batch(shelf):
    return shelf.stock - shelf.level if shelf.strategy == LEVEL else 1


def _put(items, at, item):
    return (*items[:at], item, *items[at + 1 :])
