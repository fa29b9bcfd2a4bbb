"""Each requirement restated as a limit on a sum over the kit's rows.

The sum serves twice. As an estimate it suggests kits, which the product's model then judges. Relaxed so far that no
kit which meets the requirement can exceed it, it gives a lower bound on the cost. The relaxed sum rests on more stock
never doing harm, so a kit that has fewer outages only because it keeps the product down is not sought.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property

import numpy as np

from ...formula import Kind
from ...indicators import Condition, Indicator, Scope
from ...model.figures import Point
from ...model.queue import real_queue
from ...model.state import State
from ...model.supply import Floats, Stocks
from ...workbook.schema import Requirement
from ..indicators import conditions_of
from ..losses import Loss, loss_limited_by
from ..model import Model
from .shortages import DOWN, RATE, SOLUTION_EFFORT, UNSOLVABLE, Shortages
from .targets import safe_value

_MARGIN = 2e-12
"""The share of a limit by which a figure may exceed it and still be judged to meet it."""
_CLOSE = 3e-14
"""A probability that is this close to its limit may still be judged to meet it."""


class Constraint:
    """A requirement whose indicator is measured by judging the whole product with only one row short of spares.

    `model` has the free rows at hand, and `rows` are their numbers.
    """

    def __init__(self, requirement: Requirement, model: Model, rows: Sequence[int]) -> None:
        self.requirement, self._model, self._rows = requirement, model, rows
        self._at_hand = self._loss(model)
        self._allowed = _as_loss(requirement, requirement.limit) * (1 + _MARGIN)
        self._allowed += _CLOSE * (requirement.indicator.kind is Kind.AVAILABILITY)
        self.capacity = self._allowed - self._at_hand
        """What the rows may use in all, by the estimate."""

    def use(self, row: int, stocks: Stocks) -> Floats:
        """How much of the capacity each of these stocks of a row takes."""
        losses = [self._loss(with_stock(self._model, row, stock)) for stock in stocks.tolist()]
        return np.array([min(max(loss - self._at_hand, 0), 1e30) for loss in losses], float)

    def effort(self, row: int) -> int:
        """The work that `use` takes for one stock, in the units of `StockTable`."""
        return SOLUTION_EFFORT + len(self._model.elements)

    def allows(self, row: int, stock: int) -> bool:
        """False if this stock misses the requirement whatever the other rows hold."""
        return True

    @cached_property
    def is_monotone(self) -> bool:
        """Whether more stock can be relied on to do no harm. Where it cannot, only trying every kit proves the best.

        A node's mean outage or time to restore can fall when one of its elements is down more often or for longer.
        """
        if self.requirement.indicator not in (Indicator.MTTR, Indicator.DOWNTIME):
            return True
        subject = self._model.subject(self.requirement.subject)
        return all(len(subject.structure.under(part.names)) == 1 for part in subject.solution.parts(subject.name))

    def relaxed(self, poorest: Model) -> tuple[Floats, float]:
        """A weight for each row's use, and a capacity, that hold for every fit kit with at least these stocks."""
        with suppress(*UNSOLVABLE):
            weights, capacity = self._relaxed(poorest)
            if self.is_monotone and math.isfinite(capacity):
                return weights, capacity
        return np.zeros(len(self._rows)), 1.0

    def rules_out(self, poorest: Model, richest: Model) -> bool:
        """True only if no kit between these two can meet the requirement."""
        return self.is_monotone and self._loss(richest) > self._allowed

    def load(self, kit: Model) -> float:
        """What share of the room between spares at hand and the limit a kit really takes, as the model says."""
        room = self._allowed - self._at_hand
        return (self._loss(kit) - self._at_hand) / room if room > 0 else 1.0

    def _relaxed(self, poorest: Model) -> tuple[Floats, float]:
        return np.ones(len(self._rows)), self.capacity

    def _loss(self, model: Model) -> float:
        value = safe_value(self.requirement, model)
        return math.inf if value is None else _as_loss(self.requirement, value)


class KitConstraint(Constraint):
    """A requirement on the whole kit. Its availability and its mean wait are sums over the rows by definition."""

    def use(self, row: int, stocks: Stocks) -> Floats:
        structure = self._model.structure
        supply = structure.stocks[row].supply
        if self.requirement.indicator is Indicator.KIT_AVAILABILITY:
            return supply.insufficiency(stocks)
        return real_queue(supply, stocks, structure.products > 1) / self._demand_rate

    def effort(self, row: int) -> int:
        return 1

    @cached_property
    def _demand_rate(self) -> float:
        return math.fsum(stock.rate for stock in self._model.structure.stocks)


class OutageConstraint(Constraint):
    """A requirement that limits a subject's downtime, its rate of outages or, like Ког, a weighted sum of the two."""

    def __init__(self, requirement: Requirement, model: Model, rows: Sequence[int], shortages: Shortages) -> None:
        super().__init__(requirement, model, rows)
        self._shortages, subject = shortages, shortages.subject
        self._is_redundant = subject.structure.is_redundant(subject.names)
        self._is_ratio = requirement.indicator is Indicator.DOWNTIME and self._is_redundant
        whole = self._point(model)
        # Except in a chain, what a service means adds may shrink when spares are short, so no bound counts on it.
        self._base = whole if shortages.is_chain else subject.solution.alone(subject.name).worst
        self._weights, self._most = self._limit(whole)
        self.capacity = self._most - self._sum_at(whole)

    def use(self, row: int, stocks: Stocks) -> Floats:
        return self._weights @ self._shortages.effects(row, stocks)

    def effort(self, row: int) -> int:
        return self._shortages.effort(row)

    def allows(self, row: int, stock: int) -> bool:
        if self._is_ratio or not self._weights[DOWN]:
            return True
        down = self._shortages.effects(row, np.array([stock]))[DOWN, 0]
        return bool(down * self._evenness <= self._most - self._shortages.figures_at(self._base)[DOWN])

    def rules_out(self, poorest: Model, richest: Model) -> bool:
        """More stock lowers the rate of outages at each phase, but not always its mean.

        A subject that waits for a spare late in each period is spared the phases at which its reserve is thinnest.
        So the mean is only known to be no less than the richest kit's, times the least share of working time kept.
        """
        loss = self._loss(richest)
        if loss <= self._allowed or not self.is_monotone:
            return False
        if not (self._is_ratio or self._weights[RATE]):
            return True
        with suppress(*UNSOLVABLE):
            if self._is_ratio:
                return self._point(richest).odds > self._allowed * self._most_rate(poorest, richest)
            return self._time_kept(poorest, richest) * loss > self._allowed
        return False

    def _limit(self, at_hand: Point) -> tuple[Floats, float]:
        """The weights of the downtime and of the rate of outages, and the most that their weighted sum may be."""
        requirement, conditions = self.requirement, conditions_of(self._model)
        indicator = requirement.indicator
        is_operational = indicator.is_timed and indicator.value.needs_repair
        if loss_limited_by(indicator, self._model) is Loss.OUTAGES and (self._is_redundant or not is_operational):
            if indicator.value.condition is Condition.GAMMA:
                return np.array([0, -1 / math.log(requirement.gamma or conditions.gamma)]), self._allowed
            hours = requirement.time or conditions.time if indicator.is_timed else 1
            return np.array([is_operational, hours], float), self._allowed

        # The other indicators are proportional to the share of time up, to the share of time down, or to their ratio.
        if indicator is Indicator.DOWNTIME:
            odds = self._allowed * at_hand.rate
        elif not indicator.is_upper_limit:
            odds = at_hand.odds + (1 + at_hand.odds) * math.expm1(self._allowed - self._at_hand)
        else:
            down = at_hand.down * self._allowed / self._at_hand if self._at_hand else self._allowed
            odds = down / (1 - down) if down < 1 else math.inf
        return np.array([1.0, 0.0]), self._downtime(odds)

    def _relaxed(self, poorest: Model) -> tuple[Floats, float]:
        shares = self._shortages.additive_shares(poorest.stocks)
        weights = np.array([shares[row] for row in self._rows])
        most = self._downtime(self._allowed * self._most_rate(poorest, self._model)) if self._is_ratio else self._most
        room = most - self._sum_at(self._base)
        if self._shortages.is_chain:
            return weights, room

        # Downtimes overlap, so their sum counts only by a share that is nearer to 1 the less the subject is down.
        at_hand, kept = self._state(self._model), self._time_kept(poorest, self._model)
        if self._weights[RATE]:
            swing = self._base.rate - float((at_hand.outages / at_hand.up).min())
            room, share = room + (1 - kept) * self._weights[RATE] * swing, kept
        else:
            share = (1 - kept) / -math.log(kept) if 0 < kept < 1 else kept
        return weights * share * self._evenness, room

    @cached_property
    def _evenness(self) -> float:
        """The share of time up at the worst phase to its mean. A shortage costs nothing while the subject is down."""
        return 1.0 if self._shortages.is_chain else float(self._state(self._model).up.min()) / self._base.up

    def _downtime(self, odds: float) -> float:
        return float(self._shortages.figures_at(Point(1, odds))[DOWN])

    def _sum_at(self, point: Point) -> float:
        return float(self._weights @ self._shortages.figures_at(point))

    def _point(self, model: Model) -> Point:
        subject = model.subject(self.requirement.subject)
        return subject.solution.figures(subject.name).worst

    def _state(self, model: Model) -> State:
        subject = model.subject(self.requirement.subject)
        return subject.solution.by_phase(subject.name)

    def _time_kept(self, poorer: Model, richer: Model) -> float:
        """The least share of the richer kit's working time that the poorer kit keeps at any phase."""
        return min(float((self._state(poorer).up / np.maximum(self._state(richer).up, 1e-300)).min()), 1.0)

    def _most_rate(self, poorest: Model, richest: Model) -> float:
        """A bound on the rate of outages of any kit between these two."""
        return self._point(poorest).rate / self._time_kept(poorest, richest)


def constraints_for(requirements: Sequence[Requirement], model: Model, rows: Sequence[int]) -> list[Constraint]:
    """`rows` are the numbers of the free rows, and `model` has them at hand."""
    shortages: dict[str, Shortages] = {}
    constraints: list[Constraint] = []
    for requirement in requirements:
        if requirement.indicator.scope is Scope.KIT:
            constraints.append(KitConstraint(requirement, model, rows))
        elif requirement.indicator is Indicator.MTTR:
            constraints.append(Constraint(requirement, model, rows))
        else:
            subject = model.subject(requirement.subject)
            if subject.name not in shortages:
                shortages[subject.name] = Shortages(subject, rows)
            constraints.append(OutageConstraint(requirement, model, rows, shortages[subject.name]))
    return constraints


def with_stock(model: Model, row: int, stock: int) -> Model:
    return model.with_stocks([stock if at == row else each for at, each in enumerate(model.stocks)])


def _as_loss(requirement: Requirement, value: float) -> float:
    """An indicator's value on a scale on which more is worse and independent causes roughly add up."""
    if requirement.indicator.is_upper_limit:
        return value
    value = max(value, 1e-300)
    return 1 / value if requirement.indicator.kind is Kind.TIME else -math.log(value)
