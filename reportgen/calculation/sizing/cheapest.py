"""The cheapest kit with which the product's model meets the requirements, and a bound that tells if it is proven so."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

import numpy as np

from ...model.supply import Floats, Stocks
from ...workbook.schema import MOST_STOCK, Requirement
from ..model import Model
from .constraints import Constraint, constraints_for
from .knapsack import Knapsack
from .tables import BestKit, StockOptions, StockTable, best_kit, first_that, good_kit, whole_prices
from .targets import is_met

_ALLOWANCE, _OVERHEAD = 30_000, 10
"""The work that solutions of the whole model may take. One costs about the rows and members, and this overhead."""
_CORRECTIONS, _MOST_CORRECTIONS = 5, 16
"""The estimates are corrected this many times when a fit kit is known, and when none is."""
_MOST_NARROWINGS = 12
_MOST_BOXES = 5000


class _Box(NamedTuple):
    """All kits whose stocks lie between those of two kits."""

    poorest: Stocks
    richest: Stocks


def cheapest_kit(model: Model, requirements: Sequence[Requirement], least: Mapping[int, int]) -> BestKit | None:
    """The stocks of the free rows, in the order of `least`, which gives the least stock of each by its number.

    Of equally cheap kits it is the one with the least Σ R. None when no kit is found.
    """
    return _Search(model, requirements, least).run()


class _Search:
    """A kit is an array of the free rows' stocks. A kit is fit when the model says that it meets every requirement."""

    def __init__(self, model: Model, requirements: Sequence[Requirement], least: Mapping[int, int]) -> None:
        self._model, self._requirements, self._least = model, requirements, least
        self._prices, _ = whole_prices([model.lines[row].row.price or 0.0 for row in least])
        self._best: Stocks | None = None
        self._cost = np.inf
        size = len(model.lines) + len(model.elements) * (1 + 2 * len(model.structure.means)) + _OVERHEAD
        self._solutions_left = _ALLOWANCE // size * _OVERHEAD // (_OVERHEAD + len(requirements) + size // 20)
        self._solved = lru_cache(maxsize=64)(self._solve)

    def run(self) -> BestKit | None:
        least = np.array(list(self._least.values()))
        if self._is_fit(least):
            return BestKit(least, self._cost, self._cost)

        self._follow_estimates()
        if self._best is None:
            self._raise_all_stocks()

        # No fit kit exceeds the relaxed sums, so the cheapest kit within them is the answer if it is fit.
        box = self._first_box()
        relaxed = best_kit(self._tables, partial(self._knapsack, *self._relaxed(box)))
        bound = relaxed.bound if relaxed else 0.0
        if not (relaxed and self._is_fit(relaxed.stocks)):
            self._remove_needless_spares()
            bound = max(bound, self._branch_and_bound(box))
        return None if self._best is None else BestKit(self._best, self._cost, bound)

    @cached_property
    def _constraints(self) -> list[Constraint]:
        return constraints_for(self._requirements, self._model, list(self._least))

    @cached_property
    def _tables(self) -> list[StockTable]:
        return [self._table(row, price) for row, price in zip(self._least, self._prices, strict=True)]

    def _table(self, row: int, price: float) -> StockTable:
        def uses(stocks: Stocks) -> list[Floats]:
            return [each.use(row, stocks) for each in self._constraints]

        effort = max(each.effort(row) for each in self._constraints)
        return StockTable(self._model.lines[row].supply, price, self._least[row], uses, effort)

    def _stocked(self, kit: Stocks) -> Model:
        return self._solved(tuple(kit.tolist()))

    def _solve(self, kit: tuple[int, ...]) -> Model:
        self._solutions_left -= 1
        stocks = dict(zip(self._least, kit, strict=True))
        stocked = self._model.with_stocks([stocks.get(row, given) for row, given in enumerate(self._model.stocks)])
        stocked.solution.borrow_supplied(self._model.solution)
        return stocked

    def _is_fit(self, kit: Stocks) -> bool:
        """Judges a kit, and keeps it if it is the best so far."""
        if not all(is_met(requirement, self._stocked(kit)) for requirement in self._requirements):
            return False
        cost = float(self._prices @ kit)
        if self._best is None or (cost, self._insufficiency(kit)) < (self._cost, self._insufficiency(self._best)):
            self._best, self._cost = kit.copy(), cost
        return True

    def _insufficiency(self, kit: Stocks) -> float:
        lines = self._model.lines
        return sum(float(lines[row].supply.insufficiency(kit[[at]])[0]) for at, row in enumerate(self._least))

    @staticmethod
    def _knapsack(weights: Floats, capacities: Floats, options: StockOptions) -> Knapsack:
        """`weights` has a line for each constraint and a column for each row."""
        use = weights.repeat(options.sizes, axis=1) * options.figures[1:]
        return Knapsack(options.sizes, options.cost, use, capacities, tie_break=options.figures[0])

    def _follow_estimates(self) -> None:
        """Take a good kit by the estimated sums, correct each capacity by what the model says of it, and repeat."""
        capacities = np.array([each.capacity for each in self._constraints]).clip(0, 1e30)
        weights, seen, misses = np.ones((len(capacities), len(self._tables))), set(), 0
        for number in range(_MOST_CORRECTIONS):
            found = good_kit(self._tables, partial(self._knapsack, weights, capacities))
            if found is None:
                return
            kit, is_fit = found.stocks, self._is_fit(found.stocks)
            if self._best is not None and (number >= _CORRECTIONS or kit.tobytes() in seen) and (is_fit or misses > 2):
                return
            seen.add(kit.tobytes())
            misses = 0 if is_fit else misses + 1
            used = sum(table.at(stock)[1:] for table, stock in zip(self._tables, kit.tolist(), strict=True))
            loads = np.array([each.load(self._stocked(kit)) for each in self._constraints]).clip(1e-3, 1e3)
            tighter = used / loads * (1 - min(0.001 * 4**misses, 0.5))
            capacities = np.where(loads > 1, tighter, np.maximum(used / loads, capacities) if is_fit else capacities)
            if is_fit and np.allclose(capacities, [each.capacity for each in self._constraints], rtol=1e-6, atol=0):
                return

    def _raise_all_stocks(self) -> None:
        """Where the estimates mislead, make every row's R ever smaller until the kit is fit."""

        def enough(table: StockTable, most: float) -> int:
            return first_that(lambda stock: table.supply.insufficiency(np.array([stock]))[0] <= most, table.first)

        for most in 0.25 ** np.arange(1, 21):
            if self._is_fit(np.array([enough(table, most) for table in self._tables])):
                return
        self._is_fit(np.full(len(self._tables), MOST_STOCK))

    def _remove_needless_spares(self) -> None:
        """Take out of the best kit what it can do without, row by row."""

        def is_too_many(kit: Stocks, row: int, taken: int) -> bool:
            return self._solutions_left <= 0 or not self._is_fit(_with(kit, row, kit[row] - taken))

        for row, table in enumerate(self._tables):
            if self._best is not None:
                first_that(partial(is_too_many, self._best, row), 1, int(self._best[row]) - table.first + 1)

    def _first_box(self) -> _Box:
        """A box that holds every fit kit that is no dearer than the best one.

        A richer poorest kit tightens the relaxed sums, and they in turn rule out more stocks, so this is repeated.
        """

        def is_allowed(row: int, stock: int) -> bool:
            return all(each.allows(row, stock) for each in self._constraints)

        poorest = [first_that(partial(is_allowed, row), least) for row, least in self._least.items()]
        for table, stock in zip(self._tables, poorest, strict=True):
            table.at(stock)  # so that no range of a table begins outside the box
        box, options = _Box(np.array(poorest), np.full(len(poorest), MOST_STOCK)), StockOptions.of(self._tables)
        for _ in range(_MOST_NARROWINGS):
            knapsack = self._knapsack(*self._relaxed(box), options)
            before, (_, box) = box, self._narrowed(box, options, knapsack)
            if (box.poorest == before.poorest).all():
                break
        return box

    def _relaxed(self, box: _Box) -> tuple[Floats, Floats]:
        weights, capacities = zip(
            *(each.relaxed(self._stocked(box.poorest)) for each in self._constraints), strict=True
        )
        return np.array(weights), np.array(capacities)

    def _narrowed(
        self, box: _Box, options: StockOptions, knapsack: Knapsack, multipliers: Floats | None = None
    ) -> tuple[float, _Box]:
        """A bound on the cost of a fit kit in a box, and the box without the stocks that cannot match the best kit."""
        poorest, richest = (each.repeat(options.sizes) for each in box)
        is_inside = (options.high >= poorest) & (options.low <= richest)
        cost = np.where(is_inside, self._prices.repeat(options.sizes) * np.maximum(options.low, poorest), np.inf)
        bound, reduced = replace(knapsack, loss=cost).reduced_costs(multipliers)
        if bound > self._cost or np.isinf(bound):
            return np.inf, box
        is_kept = np.isfinite(reduced) & (reduced <= self._cost - bound)
        low = np.maximum(box.poorest, knapsack.row_minima(np.where(is_kept, options.low, MOST_STOCK)))
        high = np.minimum(box.richest, -knapsack.row_minima(-options.high * is_kept))
        least_cost = float(self._prices @ low)
        affordable = np.floor((self._cost - least_cost) / self._prices).clip(0, MOST_STOCK).astype(int)
        return max(float(np.ceil(bound)), least_cost), _Box(low, np.minimum(high, low + affordable))

    def _branch_and_bound(self, box: _Box) -> float:
        """Returns a bound on the cost, which is the best kit's cost if the allowance sufficed. Improves that kit.

        The box that may hold the cheapest kit is halved first.
        """
        options, order = StockOptions.of(self._tables), count()
        multipliers = self._knapsack(*self._relaxed(box), options).multipliers
        queue = [(0.0, next(order), box)]
        for _ in range(_MOST_BOXES):
            if not queue or queue[0][0] > self._cost or self._solutions_left < len(queue):
                break
            _, _, box = heappop(queue)
            knapsack = self._knapsack(*self._relaxed(box), options)
            bound, box = self._narrowed(box, options, knapsack, multipliers)
            if bound > self._cost or np.isinf(bound) or self._is_ruled_out(box):
                continue
            if self._is_fit(box.poorest) or (box.poorest == box.richest).all():
                continue
            row = int(np.argmax(self._prices * np.sqrt(box.richest - box.poorest)))
            middle = (box.poorest[row] + box.richest[row]) // 2
            for half in (
                box._replace(richest=_with(box.richest, row, middle)),
                box._replace(poorest=_with(box.poorest, row, middle + 1)),
            ):
                bound, half = self._narrowed(half, options, knapsack, multipliers)
                if bound <= self._cost:
                    heappush(queue, (bound, next(order), half))
        return min(queue[0][0], self._cost) if queue else self._cost

    def _is_ruled_out(self, box: _Box) -> bool:
        return any(each.rules_out(*map(self._stocked, box)) for each in self._constraints)


def _with(kit: Stocks, row: int, stock: int) -> Stocks:
    return np.where(np.arange(len(kit)) == row, stock, kit)
