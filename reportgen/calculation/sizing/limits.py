"""Goals restated as limits on sums over rows: a likely one to find kits by, and a sure one that no fit kit exceeds."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from ...explanation.repair import link_of, waited_times, with_waits
from ...indicators import Indicator
from ...model import TooTangled
from ...model.figures import Point
from ...model.queue import real_queue
from ...model.supply import Floats, Stocks
from ...workbook.schema import Requirement
from ..model import Model
from ..part import PartResult
from ..requirements import Verdict, judge
from .burdens import Burden, Burdens
from .goals import OF_THE_KIT
from .hopes import extreme_rate, supposing
from .ladder import INSUFFICIENCY, Ladder, least_that

_RATIOS = 2.0 ** np.arange(1, 9)
"""Of a burden's peak to its mean: those that are tried for a bound."""


@dataclass(frozen=True)
class _Limit:
    weights: dict[int, float]
    """By the number of a burden in the ladders."""
    capacity: float


_NO_LIMIT = _Limit({}, 1.0)


@dataclass(frozen=True)
class _Room:
    """The most of either burden alone with which a goal is met."""

    burdens: Burdens
    start: int
    """Where its burdens stand in the ladders."""
    down: float
    rate: float


class Sums:
    """The ladders of the free rows, with every burden that the goals need. `model` has those rows at hand."""

    def __init__(self, model: Model, goals: Sequence[Requirement], free: Sequence[int], least: Sequence[int]) -> None:
        self._model, self._goals, self._free = model, goals, free
        self._measures: list[Callable[[int, Stocks], Floats]] = [self._insufficiency]
        self._count = 1
        """Of burdens."""
        self._burdens: dict[str, tuple[Burdens, int]] = {}
        self._stated = {id(goal): self._state(goal) for goal in goals}
        self.ladders = [
            Ladder(model.lines[row].supply, first, partial(self._measure, row), self._is_slow(row))
            for row, first in zip(free, least, strict=True)
        ]
        for ladder in self.ladders:
            ladder.start_at(least_that(partial(self._fits_alone, ladder), ladder.first))

    def likely(self) -> tuple[Floats, Floats]:
        """A line of weights over the burdens for each goal, and the capacities."""
        return self._forms([self._likely(goal) for goal in self._goals])

    def sure(self, poorest: Model) -> tuple[Floats, Floats]:
        """The same, for limits that no fit kit exceeds. `poorest` has the ladders' first stocks."""
        limits = [_NO_LIMIT] * len(self._goals)
        for at, goal in enumerate(self._goals):
            with suppress(ArithmeticError, TooTangled):
                limits[at] = self._sure(goal, poorest)
        return self._forms(limits)

    def excess(self, kit: Model) -> Floats:
        """By how much each likely sum would exceed its capacity if it told the truth about this kit."""
        try:
            return np.array([self._excess(goal, kit) for goal in self._goals])
        except (ArithmeticError, TooTangled):
            return abs(self.likely()[1])

    def _forms(self, limits: Sequence[_Limit]) -> tuple[Floats, Floats]:
        forms = np.array([[limit.weights.get(at, 0.0) for at in range(self._count)] for limit in limits])
        return forms.reshape(-1, self._count), np.array([limit.capacity for limit in limits])

    def _likely(self, goal: Requirement) -> _Limit:
        room = self._stated[id(goal)]
        if isinstance(room, _Limit):
            return room
        base, down, rate = room.burdens.base, room.start + Burden.DOWN, room.start + Burden.RATE
        if goal.indicator is Indicator.DOWNTIME and room.burdens.is_redundant:
            return _Limit({down: 1 + base.odds, rate: -goal.limit}, goal.limit * base.rate - base.odds)
        return _Limit({down: 1 / room.down, rate: 1 / room.rate}, 1.0)

    def _excess(self, goal: Requirement, kit: Model) -> float:
        room, value = self._stated[id(goal)], next(judge(goal, kit)).safe_bound
        if isinstance(room, _Room) and goal.indicator is Indicator.DOWNTIME and room.burdens.is_redundant:
            subject = kit.subject(goal.subject)
            return (value - goal.limit) * subject.solution.figures(subject.name).best.rate
        base, allowed, found = (
            _additive(goal, each) for each in (next(judge(goal, self._model)).safe_bound, goal.limit, value)
        )
        return self._likely(goal).capacity * (found - allowed) / (allowed - base) if allowed > base else 0.0

    def _sure(self, goal: Requirement, poorest: Model) -> _Limit:
        room = self._stated[id(goal)]
        if isinstance(room, _Limit):
            is_sure = goal.indicator in OF_THE_KIT or not self._model.structure.nodes
            return room if is_sure else _NO_LIMIT
        burdens, down, rate = room.burdens, room.start + Burden.SURE_DOWN, room.start + Burden.SURE_RATE
        if burdens.is_chain:
            return _Limit({down: 1 / room.down}, 1.0)
        poor, most_down = poorest.subject(goal.subject), room.down
        if goal.indicator is Indicator.DOWNTIME and burdens.is_redundant:
            most_rate, _ = extreme_rate(poor, burdens.subject, is_most=True)
            most_down = _most(lambda down: burdens.odds_with(down) <= goal.limit * most_rate * (1 + 1e-9))
            return _Limit({down: _chord(self._peak(room.start, most_down)) / most_down}, 1.0)
        weights = {down: _chord(self._peak(room.start, most_down)) / most_down}
        if math.isinf(room.rate):
            return _Limit(weights, 1.0)
        kept, swing = self._time_kept(burdens, poorest)
        weights[rate] = kept * burdens.share_beside_strays(room.rate) / room.rate
        return _Limit(weights, 1 + (1 - kept) * swing / room.rate)

    def _state(self, goal: Requirement) -> _Limit | _Room:
        model, base = self._model, next(judge(goal, self._model))
        if goal.indicator is Indicator.KIT_AVAILABILITY:
            return _Limit({INSUFFICIENCY: 1.0}, _most(lambda more: base.meets(base.safe_bound * math.exp(-more))))
        if goal.indicator in (Indicator.KIT_DELAY, Indicator.MTTR):
            shares = _shares_of_delay(model) if goal.indicator in OF_THE_KIT else _shares_of_repair(goal, model)
            start = self._add(partial(self._waits, shares), 1)
            return _Limit({start: 1.0}, _most(lambda more: base.meets(base.safe_bound + more)))

        subject = model.subject(goal.subject)
        if subject.name not in self._burdens:
            burdens = Burdens(subject, self._free)
            self._burdens[subject.name] = burdens, self._add(burdens.of, len(Burden))
        burdens, start = self._burdens[subject.name]

        def verdict(down: float, more_rate: float) -> Verdict:
            rate = burdens.base.rate + more_rate
            return supposing(goal, model, subject, Point(rate, burdens.odds_with(down) / rate))

        most_rate = _most(lambda rate: bool(verdict(0.0, rate).met)) if burdens.is_redundant else math.inf
        return _Room(burdens, start, _most(lambda down: bool(verdict(down, 0.0).met)), most_rate)

    def _add(self, measure: Callable[[int, Stocks], Floats], count: int) -> int:
        self._measures.append(measure)
        self._count += count
        return self._count - count

    def _measure(self, row: int, stocks: Stocks) -> Floats:
        return np.vstack([measure(row, stocks) for measure in self._measures])

    def _is_slow(self, row: int) -> bool:
        return any(burdens.is_slow(row) for burdens, _ in self._burdens.values())

    def _insufficiency(self, row: int, stocks: Stocks) -> Floats:
        return self._model.lines[row].supply.insufficiency(stocks)

    def _waits(self, shares: dict[int, float], row: int, stocks: Stocks) -> Floats:
        structure = self._model.structure
        if row not in shares:
            return np.zeros(len(stocks))
        stock = structure.stocks[row]
        return shares[row] / stock.rate * real_queue(stock.supply, stocks, structure.products > 1)

    def _fits_alone(self, ladder: Ladder, stock: int) -> bool:
        """A row that the model is solved for starts where its downtime, at least, leaves the goals a chance."""
        burdens = ladder.at(stock) if ladder.is_slow else None
        return burdens is None or all(burdens[start + Burden.DOWN] <= most for start, most in self._most_down.items())

    @cached_property
    def _most_down(self) -> dict[int, float]:
        """By where a subject's burdens stand. The mean outage of a redundant thing does not bound its downtime."""
        most: dict[int, float] = {}
        for goal in self._goals:
            room = self._stated[id(goal)]
            if isinstance(room, _Room) and not (goal.indicator is Indicator.DOWNTIME and room.burdens.is_redundant):
                most[room.start] = min(most.get(room.start, math.inf), room.down * (1 + 1e-9))
        return most

    def _peak(self, start: int, most_down: float) -> float:
        """A bound on the summed burden at any phase, for kits that keep within `most_down`.

        The first stocks give one. So does any ratio: the peaks come to no more than that ratio of the sum, which the
        last bound limits, and what each row's peak can exceed it by.
        """
        peaks = [ladder.burdens[start + Burden.PEAK] for ladder in self.ladders]
        means = [np.append(ladder.burdens[start + Burden.SURE_DOWN], 0.0) for ladder in self.ladders]
        beyond = np.zeros(len(_RATIOS))
        for ladder, own, mean in zip(self.ladders, peaks, means, strict=True):
            least = np.where(np.diff(ladder.stocks, append=0) == 1, mean[:-1], mean[1:])
            beyond += (own - np.outer(_RATIOS, least)).max(axis=1)
        peak = float(sum(own[0] for own in peaks))
        for _ in range(30):
            peak = min(peak, float((beyond + _RATIOS * most_down / _chord(peak)).min()))
        return peak

    def _time_kept(self, burdens: Burdens, poorest: Model) -> tuple[float, float]:
        """The least share of its time at work that any phase keeps, and how far the mean rate is above the least."""
        name, start = burdens.subject.name, self._burdens[burdens.subject.name][1]
        best, worst = (each.solution.alone(name).by_phase for each in (burdens.subject, poorest.subject(name)))
        assert best is not None and worst is not None
        shares, rates = worst.up / best.up, best.outages / best.up
        by_goals = 1 + math.expm1(-self._most_down.get(start, math.inf)) / burdens.weights.min()
        kept = max(float(shares.min()), by_goals) if len(shares) > 1 else 1.0
        return kept, float((burdens.weights * rates).sum() - rates.min())


def _shares_of_delay(model: Model) -> dict[int, float]:
    rates = [stock.rate for stock in model.structure.stocks]
    return dict(enumerate(np.array(rates) / math.fsum(rates)))


def _shares_of_repair(goal: Requirement, model: Model) -> dict[int, float]:
    """How much an hour's wait on each row adds to the time to restore, at first. Later hours add no less."""
    times, step = waited_times(model), 1e-4

    def time(waited: dict[str, float]) -> float:
        name = model.subject(goal.subject).name
        return float(link_of(model, name, waited).mttr if name else with_waits(model, waited))

    waiting: defaultdict[int, list[str]] = defaultdict(list)
    for element in (*model.elements, *model.left_out):
        if element.name in times and isinstance(part := element.timed_by, PartResult):
            waiting[model.row_of(part) or 0].append(element.name)
    base = time(times)
    return {
        row: (base - time(times | {name: times[name] - step for name in names})) / step * (1 - 1e-7)
        for row, names in waiting.items()
    }


def _additive(goal: Requirement, value: float) -> float:
    """The indicator on a scale where causes about add up, and more is worse."""
    if goal.indicator.is_upper_limit:
        return value
    value = max(value, 1e-300)
    return -math.log(value) if goal.indicator.kind.name == "AVAILABILITY" else 1 / value


def _chord(peak: float) -> float:
    """For x from 0 to the peak, 1 − e^−x is at least this share of x."""
    return -math.expm1(-peak) / peak if peak > 0 else 1.0


def _most(holds: Callable[[float], bool]) -> float:
    """The burden up to which something holds, rounded up; infinite when it always does."""
    low, high = 1e-40, 1e12
    if holds(high):
        return math.inf
    while high > low * (1 + 1e-12):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if holds(middle) else (low, middle)
    return high
