"""What the shortages of one row of the kit add to a subject's downtime and to its rate of outages.

Each row is measured while the other free rows never run out, and only the parts that draw on it are solved. Stocks run
out together towards the end of a refill period, so the figures are kept for each phase of that period.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...model import Structure, TooTangled, solve
from ...model.queue import phases, queue_law
from ...model.state import State
from ...model.supply import Floats
from ..model import Subject
from ..subsystems import (
    has_pools,
    independent_parts,
    kit_rows,
    points_of,
    state_by_phase,
    subject_by_phase,
    subsystem,
    with_one_crew,
)

UNSOLVABLE = (ArithmeticError, TooTangled)
DOWN, RATE = 0, 1
"""Where the two figures of an effect stand. `DOWN` is the fall in ln Кг or, in a chain, the rise in (1 − Кг)/Кг."""
_RUINOUS = 20.0
"""The effect of a stock with which the subject is all but always down."""
_SUBSYSTEM_EFFORT = 5


@dataclass(frozen=True, eq=False)
class _SeriesPart:
    """Blocks of the subject's series that share no member with the rest of it."""

    names: list[str]
    rows: list[int]
    """The free rows that it draws on."""
    is_redundant: bool


class Shortages:
    """The effects of the free rows on one subject, which has those rows at hand. `least` gives their least stocks."""

    def __init__(self, subject: Subject, least: Mapping[int, int]) -> None:
        self.subject, self._least = subject, least
        self._structure = structure = subject.solution.structure
        self.is_chain = subject.solution.alone(subject.name).waiting is not None
        self.service_rows = {draw.stock for means in structure.means for draw in means.member.draws} & set(least)
        self._parts = [
            _SeriesPart(
                names, [row for row in kit_rows(structure, names) if row in least], structure.is_redundant(names)
            )
            for names in independent_parts(structure, subject.name)
        ]
        self.is_redundant = any(part.is_redundant for part in self._parts)
        self._users: dict[int, list[_SeriesPart]] = {
            row: [] for row in least if structure.stocks[row].stray_rate and not subject.name
        }
        for part in self._parts:
            for row in part.rows:
                self._users.setdefault(row, []).append(part)
        self._subsystems: dict[int, tuple[Structure, State | float, Floats]] = {}
        self._by_phase: dict[int, dict[int, Floats]] = {row: {} for row in least}
        self._means: dict[tuple[int, int], Floats] = {}
        self._harm_on_average, self._harm_at_a_phase = np.zeros(2), np.zeros(2)

    def effort(self, row: int) -> int:
        """The work that one stock of a row takes, in the units of `StockTable`."""
        whole = len(self._structure.members) * (row in self.service_rows)
        return _SUBSYSTEM_EFFORT + whole if whole or row in self._users else 1

    def effect(self, row: int, stock: int) -> Floats:
        """The mean rise in the downtime and in the rate of outages."""
        if (row, stock) not in self._means:
            try:
                with np.errstate(all="ignore"):
                    self._means[row, stock] = self._measure(row, stock)
            except UNSOLVABLE:
                self._means[row, stock] = np.full(2, _RUINOUS)
        return self._means[row, stock]

    def downtime_alone(self, row: int, stock: int) -> float:
        """A bound on the downtime that a stock adds to any kit. Its `effect` overstates a row that is often short."""
        down = self.effect(row, stock)[DOWN]
        if stock not in self._by_phase[row]:
            return float(down)
        up = subject_by_phase(self.subject.solution, self.subject.name).up
        return float(_mean(up * -np.expm1(-self._by_phase[row][stock][[DOWN]]))[0])

    @property
    def harm_on_average(self) -> Floats:
        """The most by which more stock has been seen to raise the mean downtime and the mean rate of outages."""
        return np.maximum(self._harm_on_average, self._joint_harm)

    @property
    def harm_at_a_phase(self) -> Floats:
        """The same for any one phase. A further spare can move an emergency delivery to a later phase."""
        return np.maximum(self._harm_at_a_phase, self.harm_on_average)

    def additive_shares(self, stocks: Sequence[int | None]) -> dict[int, float]:
        """The least share of each row's effect that counts beside the others, in any kit with at least these stocks.

        Parts in series add up. Within a redundant part a row does what it does alone whenever no other row is short.
        The part also loses no less than by its worst row, and so no less than the mean of what its rows do.
        """
        shares = dict.fromkeys(self._least, 1.0)
        for part in self._shared_parts:
            short = sum(self._peak_queue(row, stocks[row] or 0) for row in part.rows)
            share = max(1 / len(part.rows), 0 if has_pools(self._structure, part.names) else 1 - short)
            shares |= {row: min(shares[row], share) for row in part.rows}
        # A service means holds up all repairs. Only in a chain is that known to come on top of the rest.
        return shares | {row: self.is_chain / len(self.service_rows) for row in self.service_rows}

    @cached_property
    def _shared_parts(self) -> list[_SeriesPart]:
        """The redundant parts that draw on several free rows."""
        return [part for part in self._parts if part.is_redundant and len(part.rows) > 1]

    def _peak_queue(self, row: int, stock: int) -> float:
        """The mean number of demands that wait at the worst phase, which bounds the chance that any does."""
        law = queue_law(self._structure.stocks[row].supply, stock, points_of(self.subject.solution))
        return float((law @ np.arange(law.shape[1])).max())

    def _measure(self, row: int, stock: int) -> Floats:
        if row in self.service_rows:
            return self._of_service_row(row, stock)
        if row not in self._users:
            return np.zeros(2)
        if row not in self._subsystems:
            self._subsystems[row] = self._subsystem(row)
        structure, at_hand, overlap = self._subsystems[row]
        stocked = _with_stocks(structure, {0: stock})
        if isinstance(at_hand, float):
            return np.array([max(solve(stocked).figures().worst.odds - at_hand, 0), 0])
        effect = _rise(at_hand, self._state(stocked))
        self._check(self._by_phase[row], stock, effect)
        return _mean(np.maximum(effect - overlap, 0))

    def _subsystem(self, row: int) -> tuple[Structure, State | float, Floats]:
        """The parts that draw on a row, their figures with spares at hand, and what other rows may be blamed for too.

        Any of a group's rows can leave all its crews but one idle, and that loss must not be counted for each of them.
        """
        structure = subsystem(self._structure, [name for part in self._users[row] for name in part.names], row)
        if self.subject.name:
            structure = replace(structure, stocks=tuple(replace(each, stray_rate=0.0) for each in structure.stocks))
        if self.is_chain:
            return structure, solve(structure).figures().worst.odds, np.zeros(1)
        at_hand = self._state(structure)
        is_shared = any(part in self._shared_parts for part in self._users[row])
        return structure, at_hand, _rise(at_hand, self._state(with_one_crew(structure)) if is_shared else at_hand)

    def _state(self, structure: Structure) -> State:
        return state_by_phase(structure, points_of(self.subject.solution))

    def _of_service_row(self, row: int, stock: int) -> Floats:
        before = self.subject.solution.figures(self.subject.name).worst
        after = solve(_with_stocks(self._structure, {row: stock})).figures(self.subject.name).worst
        down = after.odds - before.odds
        effect = [down if self.is_chain else np.log1p(down / (1 + before.odds)), after.rate - before.rate]
        return np.maximum(effect, 0)

    def _check(self, known: dict[int, Floats], stock: int, effect: Floats) -> None:
        """Compare a new effect with having spares at hand, and with those of the nearest known stocks of its row."""
        self._harm_on_average = np.maximum(self._harm_on_average, -effect.min(axis=1))
        known[stock] = effect
        stocks = sorted(known)
        at = stocks.index(stock)
        for less, more in zip(stocks[max(at - 1, 0) : at + 1], stocks[max(at, 1) : at + 2], strict=False):
            change = known[more] - known[less]
            self._harm_on_average = np.maximum(self._harm_on_average, _mean(change))
            self._harm_at_a_phase = np.maximum(self._harm_at_a_phase, change.max(axis=1))

    @cached_property
    def _joint_harm(self) -> Floats:
        """In a redundant node, a shortage in one branch can make outages rarer while another branch is often down."""
        worst = np.zeros(2)
        for part in self._shared_parts:
            whole, numbers = subsystem(self._structure, part.names), kit_rows(self._structure, part.names)
            poorest = _with_stocks(whole, {numbers.index(row): self._least[row] for row in part.rows})
            try:
                with np.errstate(all="ignore"):
                    state = self._state(poorest)
                    for row in part.rows:
                        supplied = self._state(_with_stocks(poorest, {numbers.index(row): None}))
                        worst = np.maximum(worst, -_rise(supplied, state).min(axis=1))
            except UNSOLVABLE:
                worst = np.maximum(worst, [0, np.inf])
        return worst


def _with_stocks(structure: Structure, counts: Mapping[int, int | None]) -> Structure:
    return structure.with_stocks([counts.get(row, stock.count) for row, stock in enumerate(structure.stocks)])


def _rise(before: State, after: State) -> Floats:
    """The fall in ln Кг and the rise in the rate of outages, at each phase."""
    # Whichever of the two shares is small keeps its digits.
    lost = np.where(after.down < 0.5, after.down - before.down, before.up - after.up)
    rise = np.array([np.log1p(lost / after.up), after.outages / after.up - before.outages / before.up])
    return np.where(rise[DOWN] < _RUINOUS, rise, _RUINOUS)


def _mean(by_phase: Floats) -> Floats:
    """The mean of each figure over the phases of a refill period."""
    return np.asarray(by_phase @ phases(by_phase.shape[1])[1])
