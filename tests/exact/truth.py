"""Each indicator as its definition reads, found from the exact chain."""

import math
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from exact.chain import MOST_STATES, Chain
from process import Process
from products import Node, written_out
from scipy.optimize import brentq


class Truth:
    """The true figures of the product or, by name, of a row, a node, a function or a part such as «1 × Шкаф»."""

    def __init__(self, product, subject="", most_states=MOST_STATES):
        product, (self.name,) = written_out(product, [subject])
        self.product = _bearing_on(product, self.name) if subject else product
        self.chain = Chain(self.product, most_states)
        self._is_up = self.chain.is_up(self.name)

    @cached_property
    def down(self):
        """Q, the share of time down."""
        return self.chain.shares[~self._is_up].sum()

    @cached_property
    def outages(self):
        """ν, the outages in an hour."""
        return self.chain.shares[self._is_up] @ self.chain.rates[self._is_up][:, ~self._is_up].sum(axis=1)

    @property
    def mtbf(self):
        return (1 - self.down) / self.outages

    @property
    def mean_outage(self):
        return self.down / self.outages

    @property
    def spare_wait(self):
        """The mean wait of a demand on the kit, by Little's law."""
        waiting, demands = 0, 0
        for world, share in zip(self.chain.worlds, self.chain.shares, strict=True):
            waiting += share * sum(units.waiting for units in world.states[0].units)
            demands += share * sum(e.rate * len(e.demands) for e in self.chain.process.events(world.states[0]))
            for row, units in zip(self.product.rows, world.states[0].units, strict=True):
                assert not row.hidden, units  # A check asks for spares too, and those are not counted here.
        return waiting / demands

    def outage_chances(self, hours):
        """1 − P(t) in its best and its worst reading, which differ only with a kit or hidden failures.

        Then the hours end on the calendar's last date, and start from what the long run has left: empty shelves,
        and units that wait or are not known to have failed. The definition leaves it open whether units that are merely
        under repair at the start are out too.
        """
        if not self.product.repairs_reserve or not (self.product.shelves or self.chain.has_calendar):
            return [self._survival.outage_chance(np.eye(1, len(self._is_up))[0], 0, hours)] * 2
        up = self.chain.at(-hours) * self._is_up
        starts = (self.chain.with_repairs_done(up / up.sum()), up / up.sum())
        return sorted(self._survival.outage_chance(start, -hours, hours) for start in starts)

    def gamma_times(self, gamma):
        """Тγ in the worst and the best reading of P(t)."""

        def time_for(reading):
            def excess(log_hours):
                return math.log(self.outage_chances(math.exp(log_hours))[reading] / (1 - gamma))

            low = high = math.log(-math.log(gamma) * (self.mtbf if self.product.repairs_reserve else self.mttf))
            while excess(low) > 0:
                low -= 1
            while excess(high) <= 0:
                high += 1
            return math.exp(brentq(excess, low, high, xtol=1e-4))

        return [time_for(1), time_for(0)]

    def unready(self, hours):
        """1 − Ког: the chance of being down at a random moment or in the hours after it."""
        chain = self.chain
        if not (chain.has_calendar and self.product.repairs_reserve):
            return self._survival.outage_chance(chain.shares, 0, hours)
        # The chance changes fast just after a date, and has a corner where the hours end on one.
        cuts = sorted({0, chain.tick / 100, chain.tick / 10, -hours % chain.tick, chain.tick})
        points, weights = np.polynomial.legendre.leggauss(3)
        total = 0
        for date in chain.dates:
            for start, end in pairwise(date - chain.tick + np.array(cuts)):
                moments = start + (end - start) * (points + 1) / 2
                chances = [self._survival.outage_chance(chain.at(moment), moment, hours) for moment in moments]
                total += (end - start) * (weights @ chances) / 2
        return total / chain.cycle

    @cached_property
    def mttf(self):
        """The mean time to the first outage when nothing is restored."""
        rates = self.chain.survival(self.name, with_repair=False).rates[:-1]
        return np.linalg.solve(np.diag(rates.sum(axis=1)) - rates[:, :-1], np.ones(len(rates)))[0]

    @cached_property
    def repair_time(self):
        """«Среднее время восстановления»: the mean over the independent parts in series of Q/ν with no Тад.

        Spares are at hand, a switch is no repair, and the parts are weighted by their real rates of outages.
        Only the product waits for service means: a row's or a node's own repair time leaves them out.
        """
        assert not any(row.hidden for row in self.product.rows), "the definition gives no process for this"
        rows = tuple(replace(row, switching=None) for row in self.product.rows if not (self.name and row.is_service))
        nodes = {name: node._replace(switching=None) for name, node in self.product.nodes.items()}
        supplied = replace(self.product, rows=rows, nodes=nodes, shelves={}, products=1)
        times, real_rates, active_rates = [], [], []
        for product in _parts_in_series(supplied, self.name):
            real, active = (Truth(each, "Часть") for each in (product, replace(product, delay=0)))
            times.append(active.mean_outage)
            real_rates.append(1 / real.mtbf)
            active_rates.append(1 / active.mtbf)
        # With no Тад the figure is Q/ν of the whole, which also holds what the parts' outages do to one another.
        whole = Truth(replace(supplied, delay=0), self.name).mean_outage
        return whole * np.average(times, weights=real_rates) / np.average(times, weights=active_rates)

    @cached_property
    def _survival(self):
        return self.chain.survival(self.name, self.product.repairs_reserve)


def _bearing_on(product, name):
    """The product running with no stops, and without the rows that share neither a shelf nor a node with this name."""
    inside = product.inside(name)
    rows = [row for row in product.rows if row.label in inside or row.is_service]
    while True:
        shelves = {key: product.shelves[key] for row in rows for key in row.demands if key in product.shelves}
        if not (more := [row for row in product.rows if row not in rows and shelves.keys() & row.demands.keys()]):
            break
        rows += more
    nodes = {key: node for key, node in product.nodes.items() if key in inside}
    products = product.products if shelves else 1
    return replace(product, rows=tuple(rows), nodes=nodes, shelves=shelves, stopping=False, products=products)


def _parts_in_series(product, name):
    """For each independent part of this name, a product in which the function «Часть» stands for it.

    A row that stops the subject by itself is a part wherever it is listed. For the rest, series nodes are unwrapped,
    and items that share a member are one part.
    """

    def unwrapped(item):
        node = product.nodes.get(item) if item else Node(len(product.series), product.series)
        is_series = node and node.needed == len(node.items)
        return [inner for each in node.items for inner in unwrapped(each)] if is_series else [item]

    def with_part(whole, items):
        return replace(whole, nodes=whole.nodes | {"Часть": Node(len(items), items, is_function=True)})

    process, rest, fatal = Process(product), product, []
    for at, row in enumerate(product.rows):
        if not process.up(process.sound.with_units(at, in_repair=row.count))[name]:
            fatal.append(row.label)
            rest = rest.with_row(row.label, rate=0, software=0)
    parts = []
    for item in (each for each in dict.fromkeys(unwrapped(name)) if each not in fatal):
        own = product.inside(item).difference(fatal)
        joined = [part for part in parts if any(own & product.inside(other) for other in part)]
        parts = [*(part for part in parts if part not in joined), sum(joined, (item,))]
    others = (with_part(rest, items) for items in parts)
    return [*(with_part(product, (row,)) for row in fatal), *(each for each in others if Truth(each, "Часть").outages)]
