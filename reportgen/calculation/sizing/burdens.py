"""What one row's stock does to a repaired thing while the other free rows are at hand, as the model gives it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...model import Draw, Node, Structure, TooTangled, solve
from ...model.chain import demands_of
from ...model.cuts import shared_in
from ...model.queue import chain_queue, phases
from ...model.state import State
from ...model.supply import Floats, Stocks
from ..model import Subject

_RUINOUS = 1e3
"""The burdens of a stock with which the thing is all but always down."""
_LIGHT_LOAD = 0.1


class Burden(IntEnum):
    DOWN = 0
    """For a chain, the rise in its hours down for each hour of work; otherwise the fall in ln Кг."""
    RATE = 1
    """The rise in the rate of outages."""
    SURE_DOWN = 2
    SURE_RATE = 3
    """The same, so lessened that their sums over rows do not overstate what the rows do together."""
    PEAK = 4
    """The most that `SURE_DOWN` comes to at any phase of a refill period; 0 when the phase does not matter."""


class _Module(NamedTuple):
    """Items of the series that have no member in common with the rest."""

    names: list[str]
    rows: set[int]
    """The free ones that it draws on."""
    is_redundant: bool


class _Part(NamedTuple):
    """The modules that draw on one row."""

    structure: Structure
    at_hand: State
    rivals: int
    """The rows of a redundant module need not add up. It loses no less than by any one, and so than by their mean."""
    overlap: Floats | None


class Burdens:
    """Of the product, or of a node, a group or a unit. `subject` has the free rows at hand."""

    def __init__(self, subject: Subject, free: Sequence[int]) -> None:
        self.subject, self._structure = subject, subject.solution.structure
        structure, name = self._structure, subject.name
        names = (name,) if name else structure.series
        self.base, self._alone = subject.solution.figures(name).worst, subject.solution.alone(name)
        self.is_chain, self.is_redundant = self._alone.waiting is not None, structure.is_redundant(names)
        self._demands = demands_of(structure, structure.members_of(names), with_strays=not name)
        self._stalling = {draw.stock for means in structure.means for draw in means.member.draws} & set(free)
        self._free, self._series = set(free), _in_series(structure, names)
        self._parts: dict[int, _Part] = {}

    def is_slow(self, row: int) -> bool:
        return row in self._stalling or (row in self._demands and not self.is_chain)

    def of(self, row: int, stocks: Stocks) -> Floats:
        """A line for each `Burden`."""
        found = np.zeros((len(Burden), len(stocks)))
        if self.is_slow(row):
            found[:] = np.transpose([self._solved(row, stock) for stock in stocks.tolist()])
        elif row in self._demands:
            stock = self._structure.stocks[row]
            found[[Burden.DOWN, Burden.SURE_DOWN]] = self._demands[row] / stock.rate * chain_queue(stock.supply, stocks)
        return found

    def odds_with(self, down: float) -> float:
        """The hours down for each hour of work under this burden."""
        if self.is_chain:
            return self.base.odds + down
        return self.base.odds + (1 + self._alone.worst.odds) * math.expm1(min(down, 100.0))

    def share_beside_strays(self, more_rate: float) -> float:
        """The least share of the rate burdens that counts while they come to no more than this.

        While a row of no member is short, every failure is an outage already, so nothing else adds to the rate.
        """
        structure, plain = self._structure, self._alone.best.rate
        if self.subject.name or not any(stock.stray_rate for stock in structure.stocks):
            return 1.0
        failures = sum(member.rate * member.powered() for member in structure.members_of(structure.series))
        most = self._alone.worst.rate + more_rate
        return (failures - most) / (failures - plain) if failures > most else 0.0

    @cached_property
    def weights(self) -> Floats:
        """What share of its time at work falls on each phase."""
        assert self._alone.by_phase is not None
        weights = phases(self.subject.solution.points)[1] * self._alone.by_phase.up
        return np.asarray(weights / weights.sum())

    def _solved(self, row: int, stock: int) -> Floats:
        try:
            with np.errstate(all="ignore"):
                found = self._with_stalls(row, stock) if row in self._stalling else self._in_modules(row, stock)
        except (ArithmeticError, TooTangled):
            return np.full(len(Burden), _RUINOUS)
        return np.asarray(np.where(np.isfinite(found), found, _RUINOUS).clip(0, _RUINOUS))

    def _with_stalls(self, row: int, stock: int) -> list[float]:
        """A service means holds up everything, so everything is solved. Only for a chain is its share known."""
        point = solve(_stocked(self._structure, row, stock)).figures(self.subject.name).worst
        down = point.odds - self.base.odds
        if self.is_chain:
            return [down, 0.0, down / len(self._stalling), 0.0, 0.0]
        return [math.log1p(down / (1 + self._alone.worst.odds)), point.rate - self.base.rate, 0.0, 0.0, 0.0]

    def _in_modules(self, row: int, stock: int) -> list[float]:
        """Only the modules that draw on the row are solved."""
        if row not in self._parts:
            self._parts[row] = self._part(row)
        part, points = self._parts[row], self.subject.solution.points
        before, after = part.at_hand, _by_phase(_stocked(part.structure, 0, stock), points)
        down, rate = _loss(before, after), after.outages / after.up - before.outages / before.up
        weights = self.weights
        sure = down / part.rivals if part.overlap is None else np.maximum(down - part.overlap, 0)
        more_rate = (weights * rate).sum() * self.is_redundant
        lost = -np.log1p((weights * np.expm1(-down)).sum())
        return [lost, more_rate, (weights * sure).sum(), more_rate / part.rivals, sure.max() * (len(sure) > 1)]

    def _part(self, row: int) -> _Part:
        whole, points = self._structure, self.subject.solution.points
        strays = 0.0 if self.subject.name else whole.stocks[row].stray_rate
        modules = [each for each in self._modules if strays or row in each.rows]
        structure = _cut_out(whole, [name for each in modules for name in each.names], row, strays)
        at_hand = _by_phase(structure, points)
        rivals = max((len(each.rows) for each in modules if row in each.rows and each.is_redundant), default=1)
        overlap = _overlap(structure, points) if rivals > 1 and len(modules) == 1 else None
        return _Part(structure, at_hand, rivals, overlap)

    @cached_property
    def _modules(self) -> list[_Module]:
        structure = replace(self._structure, series=self._series)
        return [
            _Module(
                names,
                {draw.stock for member in structure.members_of(names) for draw in member.draws} & self._free,
                structure.is_redundant(names),
            )
            for names in solve(structure).modules()
        ]


def _overlap(structure: Structure, points: int) -> Floats | None:
    """What the rows of one group, each alone, may all be blamed for: the crews that stand idle for want of a spare.

    The rest adds up to no more than they do together, as each hole costs more than the last. That is not known of a
    node, of a group whose repairs keep it short, or of one with holes from given stocks.
    """
    group, *others = structure.members
    is_light = group.count * group.rate * (group.repair + structure.delay) < _LIGHT_LOAD
    if others or structure.nodes or not is_light or any(stock.count is not None for stock in structure.stocks):
        return None
    return _loss(
        _by_phase(structure, points), _by_phase(replace(structure, members=(replace(group, crews=1),)), points)
    )


def _loss(before: State, after: State) -> Floats:
    """The fall in ln Кг at each phase, from whichever share keeps its digits."""
    return np.asarray(np.log1p(np.where(after.down < 0.5, after.down - before.down, before.up - after.up) / after.up))


def _cut_out(whole: Structure, series: Sequence[str], row: int, strays: float) -> Structure:
    """These alone, with only the stocks that they draw on. The row's comes first, and only it has stray demands."""
    members = whole.members_of(series)
    rows = dict.fromkeys([row, *(draw.stock for member in members for draw in member.draws)])
    numbers = {old: new for new, old in enumerate(rows)}
    return Structure(
        members=tuple(
            replace(member, draws=tuple(Draw(numbers[draw.stock], draw.rate) for draw in member.draws))
            for member in members
        ),
        series=tuple(series),
        nodes=tuple(each for each in whole.under(series) if isinstance(each, Node)),
        stocks=tuple(replace(whole.stocks[each], stray_rate=strays * (each == row)) for each in rows),
        stopping=False,
        products=whole.products,
        delay=whole.delay,
    )


def _in_series(structure: Structure, names: Sequence[str]) -> tuple[str, ...]:
    """With the nodes that need all their items opened up, unless something stands in several nodes."""
    found, shared = list(names), shared_in(structure, tuple(names))
    for each in () if shared else reversed(structure.under(names)):
        if isinstance(each, Node) and each.depth == 1 and each.name in found:
            found.remove(each.name)
            found += each.items
    return tuple(found)


def _stocked(structure: Structure, row: int, count: int) -> Structure:
    stocks = structure.stocks
    return replace(structure, stocks=(*stocks[:row], replace(stocks[row], count=count), *stocks[row + 1 :]))


def _by_phase(structure: Structure, points: int) -> State:
    solution = solve(structure)
    solution.points = points
    state = solution.through_holes().by_phase
    assert state is not None
    return state
