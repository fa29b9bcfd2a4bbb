"""What the shortages of one row of the kit add to a subject's downtime and to its rate of outages.

Each row is measured while the other free rows never run out, and only the parts that draw on it are solved.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache

import numpy as np

from ...model import Structure, TooTangled, solve
from ...model.chain import demands_of
from ...model.figures import Point
from ...model.queue import chain_queue, queue_law
from ...model.steady import SeriesPart, SteadyState
from ...model.supply import Floats, Stocks
from ..model import Subject
from ..subsystems import kit_rows, subsystem

UNSOLVABLE = (ArithmeticError, TooTangled)
DOWN, RATE = 0, 1
"""Where the two figures of an effect stand."""
SOLUTION_EFFORT = 5
_RUINOUS = 20.0
"""The effect of a stock with which the subject is all but always down."""


class Shortages:
    """The effects of the free `rows` on one subject, which has those rows at hand."""

    def __init__(self, subject: Subject, rows: Sequence[int]) -> None:
        self.subject, self._rows, structure = subject, set(rows), subject.structure
        self.is_chain = subject.solution.alone(subject.name).waiting is not None
        self._demands = demands_of(structure, subject.name)
        self._service_rows = {draw.stock for means in structure.means for draw in means.member.draws} & self._rows
        self._users: defaultdict[int, list[SeriesPart]] = defaultdict(list)
        self._shared: dict[SeriesPart, list[int]] = {}
        """The redundant parts that draw on several free rows, with those rows."""
        for part in subject.solution.parts(subject.name):
            own = [row for row in kit_rows(subject.solution, [part]) if row in self._rows]
            for row in own:
                self._users[row].append(part)
            if own[1:] and structure.is_redundant(part.names):
                self._shared[part] = own
        self._meter = cache(self._meter_of)

    def figures_at(self, point: Point) -> Floats:
        """The downtime and the rate of outages. The downtime is −ln Кг or, in a chain, (1 − Кг)/Кг, as these add up."""
        return np.array([point.odds if self.is_chain else math.log1p(point.odds), point.rate])

    def effects(self, row: int, stocks: Stocks) -> Floats:
        """The rise in the two figures, a column for each stock."""
        if self.effort(row) > 1:
            return np.array([self._meter(row)(stock) for stock in stocks.tolist()]).T
        stock = self.subject.structure.stocks[row]
        return np.outer([self._demands.get(row, 0.0) / stock.rate, 0], chain_queue(stock.supply, stocks))

    def effort(self, row: int) -> int:
        """The work that one stock of a row takes, in the units of `StockTable`."""
        if self._needs_whole(row):
            return SOLUTION_EFFORT + len(self.subject.structure.members)
        return 1 if self.is_chain or row not in self._demands else SOLUTION_EFFORT

    def additive_shares(self, stocks: Sequence[int | None]) -> dict[int, float]:
        """The least share of each row's effect that counts beside the others, in any kit with at least these stocks.

        Parts in series add up. Within a redundant part a row does what it does alone whenever no other row is short.
        The part also loses no less than by its worst row, and so no less than the mean of what its rows do.
        """
        shares = dict.fromkeys(self._rows, 1.0)
        for rows in self._shared.values():
            share = max(1 / len(rows), 1 - sum(self._peak_queue(row, stocks[row] or 0) for row in rows))
            shares |= {row: min(shares[row], share) for row in rows}
        # A service means holds up all repairs. Only in a chain is that known to come on top of the rest.
        return shares | {row: self.is_chain / len(self._service_rows) for row in self._service_rows}

    def _peak_queue(self, row: int, stock: int) -> float:
        """The mean number of demands that wait at the worst phase, which bounds the chance that any does."""
        law = queue_law(self.subject.structure.stocks[row].supply, stock, self.subject.solution.steady.points)
        return float((law @ np.arange(law.shape[1])).max())

    def _needs_whole(self, row: int) -> bool:
        """Whether a row's shortage bears on more than the parts that draw on it."""
        is_stray = bool(self.subject.structure.stocks[row].stray_rate) and not (self.subject.name or self.is_chain)
        return is_stray or row in self._service_rows

    def _meter_of(self, row: int) -> Callable[[int], Floats]:
        """A function from a stock of the row to its effect, which remembers what it has found."""
        structure, parts, is_whole = self.subject.structure, self._users[row], self._needs_whole(row)
        if not is_whole:
            row = kit_rows(self.subject.solution, parts).index(row)
            structure = subsystem(self.subject.solution, parts)

        def figures(structure: Structure, is_optimistic: bool = False) -> Floats:
            if is_whole:
                return self.figures_at(solve(structure).figures(self.subject.name).worst)
            steady = SteadyState(structure, is_optimistic)
            return self.figures_at(steady.point(steady.of(structure.series)))

        # The model allows for repairs that queue behind the last spare. Any of a part's rows can cause that, and it
        # must not be counted for each of them, so they are measured without it.
        at_hand, is_shared = figures(structure), bool(self._shared.keys() & parts)

        def effect(stock: int) -> Floats:
            counts = [stock if at == row else each.count for at, each in enumerate(structure.stocks)]
            with suppress(*UNSOLVABLE), np.errstate(all="ignore"):
                return np.maximum(figures(structure.with_stocks(counts), is_shared) - at_hand, 0)
            return np.full(2, _RUINOUS)

        return cache(effect)
