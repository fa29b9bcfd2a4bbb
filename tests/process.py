"""The process that the model stands for: the states of one product, and the events that lead from one to another.

The exact chain (exact/chain.py) and the simulation (simulation.py) both follow these rules, and each keeps the kit in
its own way. None of them shares code with reportgen. Copies must be written out first.
"""

from functools import cache
from typing import NamedTuple

NO_SPARE = ""
"""Stands in place of a shelf's name for a failure whose spare is always at hand."""


class Units(NamedTuple):
    """The units of one row that are out of action."""

    hidden: tuple = ()
    """For each failure that nobody has noticed yet, the shelf that it will ask."""
    waiting: int = 0
    in_repair: int = 0

    @property
    def out(self):
        return len(self.hidden) + self.waiting + self.in_repair


class Stop(NamedTuple):
    """A common cause or a switch that keeps a group or a node down although it has enough sound units."""

    subject: str
    hours: float = 0
    """Its mean length, unless it lasts `until` something."""
    is_repair: bool = False
    is_hidden: bool = False
    until: str = ""
    """The item whose return ends it."""


class State(NamedTuple):
    units: tuple
    stops: frozenset = frozenset()

    def with_units(self, at, **counts):
        return State((*self.units[:at], self.units[at]._replace(**counts), *self.units[at + 1 :]), self.stops)

    def with_stop(self, stop):
        return State(self.units, self.stops | {stop}) if stop else self


class Event(NamedTuple):
    rate: float
    state: State
    is_failure: bool = False
    demands: tuple = ()
    """A row's position and a shelf's name for each spare asked for. The unit waits until it is `supplied`."""


class Process:
    def __init__(self, product):
        self.product, self.series = product, product.series
        self.sound = State((Units(),) * len(product.rows))
        self.up, self.events = cache(self._up), cache(self._events)

    def _up(self, state):
        """Whether each row, each node and, under an empty name, the product is up."""
        stopped, up = {stop.subject for stop in state.stops}, {}
        for row, units in zip(self.product.rows, state.units, strict=True):
            up[row.label] = row.count - units.out >= row.needed and row.label not in stopped
        for name, node in self.product.nodes.items():
            up[name] = sum(up[item] for item in node.items) >= node.needed and name not in stopped
        return up | {"": all(up[name] for name in self.series)}

    def _events(self, state):
        """All that can happen by chance. Checks and deliveries come by the calendar, and are not among them."""
        events = [event._replace(state=self._released(event.state)) for event in self._restorations(state)]
        for at in range(len(self.product.rows)):
            for failure in self._failures(state, at):
                outcomes = self._with_stops_of_nodes(state, failure.state)
                events += (Event(failure.rate * chance, after, True, failure.demands) for chance, after in outcomes)
        return [event for event in events if event.rate]

    def supplied(self, state, at):
        """The state after a waiting unit of this row has got its spare."""
        units = state.units[at]
        return state.with_units(at, waiting=units.waiting - 1, in_repair=units.in_repair + 1)

    def checked(self, state, at):
        """The state after a check of this row, and the spares that are then asked for."""
        label, demands = self.product.rows[at].label, ()
        for shelf in state.units[at].hidden:
            state, more = _noticed(state, at, shelf)
            demands += more
        stops = frozenset(stop._replace(is_hidden=False) if stop.subject == label else stop for stop in state.stops)
        return State(state.with_units(at, hidden=()).units, stops), demands

    def _restorations(self, state):
        rows, up = self.product.rows, self.up(state)
        has_means = all(up[row.label] for row in rows if row.is_service)
        for at, (row, units) in enumerate(zip(rows, state.units, strict=True)):
            if units.in_repair and (has_means or row.is_service):
                crews = min(units.in_repair, row.crews) if row.is_group else units.in_repair
                yield Event(crews / self._outage(row), state.with_units(at, in_repair=units.in_repair - 1))
        for stop in sorted(state.stops):
            if stop.hours and not stop.is_hidden and (has_means or not stop.is_repair):
                yield Event(1 / stop.hours, State(state.units, state.stops - {stop}))

    def _released(self, state):
        """Ends the stops that waited for an item which is now up."""
        while ended := {stop for stop in state.stops if stop.until and self.up(state)[stop.until]}:
            state = State(state.units, state.stops - ended)
        return state

    def _failures(self, state, at):
        row, up = self.product.rows[at], self.up(state)
        if (row.is_group and not up[row.label]) or (self.product.stopping and not up[""] and not row.is_service):
            return
        sound = row.count - state.units[at].out
        powered = row.needed if row.cold else sound
        switched = row.needed if row.switching and sound > row.needed else 0
        for is_hidden, share in ((False, 1 - row.hidden), (True, row.hidden)):
            common_cause = Stop(row.label, self._outage(row), is_repair=True, is_hidden=is_hidden)
            yield Event(share * row.beta * (row.rate + row.software), state.with_stop(common_cause))
            for name, rate in (row.demands | {NO_SPARE: row.software}).items():
                shelf, own_rate = name if name in self.product.shelves else NO_SPARE, share * (1 - row.beta) * rate
                after, demands = _unnoticed(state, at, shelf) if is_hidden else _noticed(state, at, shelf)
                yield Event((powered - switched) * own_rate, after, demands=demands)
                by_default = Stop(row.label, self._outage(row))
                for chance, stop in self._switches(row.switching, is_hidden, by_default) if switched else ():
                    yield Event(switched * own_rate * chance, after.with_stop(stop), demands=demands)

    def _switches(self, switching, is_hidden, by_default):
        """The chance of an automatic and of a manual switch, each with its stop or with None if it is excused."""

        def stop_for(hours):
            return Stop(by_default.subject, hours) if hours > self.product.permitted_break else None

        chance = 0 if is_hidden else switching.chance
        manual = by_default if switching.manual_time is None else stop_for(switching.manual_time)
        return [(chance, stop_for(switching.time)), (1 - chance, manual)]

    def _with_stops_of_nodes(self, before, after):
        """What a failure may lead to, with the chances, once the nodes' common causes and switches are counted."""
        was_up, outcomes = self.up(before), [(1, after)]
        is_hidden = _hidden_failures(after) > _hidden_failures(before)
        for name, node in self.product.nodes.items():
            if node.beta or node.switching:
                outcomes = [
                    (chance * share, state.with_stop(stop))
                    for chance, state in outcomes
                    for share, stop in self._stops_of_node(name, was_up, self.up(state), is_hidden)
                ]
        return outcomes

    def _stops_of_node(self, name, was_up, is_up, is_hidden):
        """A common cause takes the node down along with a share β of one item's outages.

        The working items are the first k of those that are up, so a reserve that took over needs a switch in its turn.
        """
        node = self.product.nodes[name]
        if not is_up[name]:
            return [(1, None)]
        lost = [item for item in node.items if was_up[item] and not is_up[item]]
        working = [item for item in node.items if was_up[item]][: node.needed]
        stops = [(1, None)]
        if node.switching and (failed := [item for item in lost if item in working]):
            stops = self._switches(node.switching, is_hidden, Stop(name, until=failed[0]))
        common = sorted(node.items, key=self._series_rate, reverse=True)[len(node.items) - node.needed]
        if common in lost:
            stops = [(node.beta, Stop(name, until=common)), *((chance * (1 - node.beta), s) for chance, s in stops)]
        return stops

    def _series_rate(self, name):
        """The rate of outages of an item. One that has a reserve of its own is taken to fail less than any other."""
        if node := self.product.nodes.get(name):
            return sum(map(self._series_rate, node.items)) if node.needed == len(node.items) else 0
        row = self.product.row(name)
        rate = row.rate + row.software
        return 0 if row.is_group else row.count * rate / (1 + rate * self._outage(row))

    def _outage(self, row):
        return self.product.delay + row.repair


def _noticed(state, at, shelf):
    units = state.units[at]
    if shelf == NO_SPARE:
        return state.with_units(at, in_repair=units.in_repair + 1), ()
    return state.with_units(at, waiting=units.waiting + 1), ((at, shelf),)


def _unnoticed(state, at, shelf):
    return state.with_units(at, hidden=tuple(sorted([*state.units[at].hidden, shelf]))), ()


def _hidden_failures(state):
    return sum(len(units.hidden) for units in state.units) + sum(stop.is_hidden for stop in state.stops)
