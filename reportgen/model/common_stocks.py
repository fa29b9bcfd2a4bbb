"""Parallel branches that draw on one stock run short together. Taken as independent, they look far too good.

Once a shelf is empty, the branches fail independently again. So they are independent given the *backlog*: the mean
number of demands since the shelf ran empty. A structure is solved at each backlog, and the results are averaged.
"""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from itertools import combinations

import numpy as np

from ..special_functions import gammainc, gammaln, softmax, xlogy
from ..terms import Strategy
from .definition import Copies, Member, Stock, Structure
from .queue import empty_shelf, phases
from .state import State
from .supply import Floats

_POINTS = 16


def common_stocks(structure: Structure, names: Sequence[str]) -> list[int]:
    """The numbers of the stocks that can run out and that serve several branches of a redundant block.

    One member that stands in several branches is still one, and does not make its stock common.
    """
    drawn: dict[str, set[tuple[int, str]]] = {}
    common: set[int] = set()
    for block in structure.under(names):
        if isinstance(block, Member):
            limited = (each.stock for each in block.draws if structure.stocks[each.stock].count is not None)
            drawn[block.name] = {(number, block.name) for number in limited}
            continue
        drawn[block.name] = {each for name in block.inner for each in drawn[name]}
        if block.has_reserve:
            members = Counter(number for number, _ in drawn[block.name])
            branches = Counter(number for name in block.inner for number in {each for each, _ in drawn[name]})
            common |= {each for each in members if min(members[each], branches[each]) > 1 or isinstance(block, Copies)}
    return sorted(common)


def averaged(
    structure: Structure, names: Sequence[str], points: int, solve: Callable[[Mapping[int, Floats]], State]
) -> State:
    """The state at each phase, averaged over the backlogs. `solve` gives it for given backlogs of some stocks.

    Up to two common stocks are taken jointly. With more, the effects of each stock alone are summed, and so are those
    of each pair of stocks if a cut set can hold two members from each. The states that `solve` gives may have one more
    axis after that of the phases.
    """
    numbers = common_stocks(structure, names)
    jointly = min(len(numbers), 1 if numbers[2:] and structure.cut_order(names, in_units=False) < 4 else 2)
    plain = solve({})
    if not numbers:
        return plain
    terms = []
    for size in range(0 if len(numbers) > jointly else jointly, jointly + 1):
        times = math.comb(len(numbers) - size - 1, jointly - size) if len(numbers) > jointly else 1
        for some in combinations(numbers, size):
            laws = [_backlog_law(structure.stocks[number], points) for number in some]
            laws = [(means[:, None], weights[:, None]) for means, weights in laws[:-1]] + laws[-1:]
            state = solve({number: means for number, (means, _) in zip(some, laws, strict=True)}) if some else plain
            weights = math.prod((each for _, each in laws), start=np.ones(1))
            weights = weights.reshape(weights.shape + (1,) * (plain.up.ndim - 1))
            mean = [(weights * each).sum(axis=tuple(range(size))) for each in state]
            terms.append([(-1) ** (jointly - size) * times * each for each in mean])
    up, down, outages = (np.maximum(sum(each), 0) for each in zip(*terms, strict=True))
    if any(structure.stocks[number].supply.is_bounded for number in numbers):  # its own law is the safer one then
        up, down = np.minimum(up, plain.up), np.maximum(down, plain.down)
        outages = np.maximum(outages, plain.outages * up / np.maximum(plain.up, 1e-300))
    return State(up, down, outages)


@lru_cache(maxsize=1024)
def _backlog_law(stock: Stock, points: int) -> tuple[Floats, Floats]:
    """Backlogs and their chances, a column for each phase. The first backlog is zero: the shelf is not empty."""
    assert stock.count is not None
    supply, (shares, weights) = stock.supply, (each[:, None] for each in phases(_POINTS))
    a = supply.demand
    if supply.strategy is Strategy.LEVEL:
        lengths, chances = (each[:, None] for each in np.polynomial.laguerre.laggauss(_POINTS))
        is_short = min((a / (1 + a)) ** (supply.level + 1) * (1 + a) / (stock.count - supply.level), 1.0)
        backlogs, chances = a * lengths, is_short * chances
    elif supply.strategy is Strategy.EMERGENCY:
        during, empty = a * supply.emergency_ratio, empty_shelf(supply, stock.count, points)
        backlogs, chances = np.vstack([during * shares, [[during]]]), np.vstack([during * weights, [[1.0]]]) * empty
        chances = chances / np.maximum(chances.sum(axis=0), 1)
    else:
        backlogs, chances = _since_last_spare(a * phases(points)[0] if supply.has_phase else np.array([a]), stock.count)
    none = np.maximum(1 - chances.sum(axis=0, keepdims=True), 0)
    return np.vstack([0 * backlogs[:1], backlogs]), np.vstack([none, chances])


def _since_last_spare(demands: Floats, count: int) -> tuple[Floats, Floats]:
    """Backlogs and their chances when `count` spares meet a Poisson demand; a column for each mean in `demands`.

    The last spare goes after a gamma-distributed part of that mean, and the backlog is the rest of it.
    """
    if not count:
        return demands[None], np.ones((1, len(demands)))
    shares, weights = (each[:, None] for each in phases(_POINTS))
    reach = 5 * np.sqrt(demands) + 8
    least = np.maximum(demands - count - reach, 0)
    most = np.minimum(np.maximum(demands - count, 0) + reach, 25 * demands / np.maximum(count - demands, 25))
    backlogs = least + (most - least) * shares
    density = xlogy(count - 1, demands - backlogs) + backlogs - gammaln(count)
    return backlogs, softmax(density + np.log(weights), axis=0) * gammainc(count, demands)
