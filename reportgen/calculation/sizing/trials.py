"""Kits tried on the product's model, within an allowance that is counted in solutions and never in seconds."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ...model.supply import Floats, Stocks
from ...workbook.schema import Requirement
from ..model import Model
from .goals import is_met
from .hopes import may_be_met

_ALLOWANCE, _OVERHEAD = 40_000, 10
"""A solution costs the product's rows, its members (again for each way that a service means stalls), and overhead."""


class Trials:
    """A kit is the stocks of the free rows. The best one that met every goal is kept."""

    def __init__(self, model: Model, goals: Sequence[Requirement], free: Sequence[int], prices: Floats) -> None:
        self.goals, self.prices, self._model, self._free = goals, prices, model, free
        self.best: Stocks | None = None
        self.cost = np.inf
        size = len(model.lines) + len(model.structure.members) * (1 + 2 * len(model.structure.means)) + _OVERHEAD
        self.left = _ALLOWANCE // size * _OVERHEAD // (_OVERHEAD + len(goals) + size // 20)
        self._stocked = lru_cache(maxsize=64)(self._solved)

    def model(self, kit: Stocks) -> Model:
        return self._stocked(tuple(kit.tolist()))

    def meets(self, kit: Stocks) -> bool:
        model = self.model(kit)
        if not all(is_met(goal, model) for goal in self.goals):
            return False
        cost = float(self.prices @ kit)
        if self.best is None or (cost, self._insufficiency(kit)) < (self.cost, self._insufficiency(self.best)):
            self.best, self.cost = kit.copy(), cost
        return True

    def may_meet(self, poorer: Stocks, richer: Stocks) -> bool:
        """False only when no kit between the two meets every goal."""
        return all(may_be_met(goal, self.model(poorer), self.model(richer)) for goal in self.goals)

    def _solved(self, kit: tuple[int, ...]) -> Model:
        self.left -= 1
        stocks = dict(zip(self._free, kit, strict=True))
        return self._model.with_stocks([stocks.get(row, given) for row, given in enumerate(self._model.stocks)])

    def _insufficiency(self, kit: Stocks) -> float:
        lines = self._model.lines
        return sum(float(lines[row].supply.insufficiency(kit[[at]])[0]) for at, row in enumerate(self._free))
