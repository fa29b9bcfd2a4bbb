"""What the service means add to the figures of the product or of a block in it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .blocking import Blocking, held_up, own_repair, shortages, worn_down
from .definition import Structure
from .estimate import EXACT_WITHIN
from .figures import Addition, Cycle, Figures, Harm, Point
from .queue import phases
from .state import State
from .steady import SteadyState
from .supply import Floats


def without_timed_stops(structure: Structure, name: str) -> Structure:
    """The structure without the subject's stops for switching that end by the clock, and so wait for no means.

    Those within a branch are kept, since they meet the blocked repairs of other branches.
    """
    blocks = structure.under(structure.names_of(name))
    branches = structure.under(inner for each in blocks if each.has_reserve for inner in each.inner)
    for block in blocks:
        if (switching := block.switching) and block not in branches:
            until_repaired = replace(switching, time=0.0) if switching.manual_time is None else None
            structure = structure.with_block(replace(block, switching=until_repaired))
    return structure


def with_service_means(
    steady: SteadyState, name: str, plain: Figures, blocked: Point, counts_repairs: bool | None, is_switched: bool
) -> Figures:
    """The figures of a subject with blocked repairs, from its `plain` figures with means that never fail.

    `steady` and `blocked` are of the structure `without_timed_stops`; `is_switched` speaks of the whole one.
    The product's outage always gains the wait of ОСТ 45.65-96, formula (17). What the means' own repairs add beyond
    that is counted when `counts_repairs` says so or, if it is None, when the figures would not be exact without it.
    """
    structure, names, worst = steady.structure, steady.structure.names_of(name), plain.worst
    counted = 0.0 if name else structure.service_delay
    waits = [each for means in structure.means for each in shortages(means, structure, steady.points)]
    additions = [_addition(steady, names, each, blocked)[0] for each in waits]
    cycle = _with_phases(steady, worst, list(zip(waits, additions, strict=True)))

    bounds = [_addition(steady, names, own_repair(means, structure.delay), blocked) for means in structure.means]
    repairs, sure = ([each[side] for each in bounds] for side in (0, 1))
    beyond = max(1 - counted * worst.rate / (sum(each.down for each in repairs) or 1), 0.0)
    repairs = [replace(each, down=each.down * beyond) for each in repairs]
    if counts_repairs is None:
        down, rate = sum(each.down for each in repairs), sum(each.rate for each in repairs)
        counts_repairs = down > EXACT_WITHIN * (worst.down + counted * worst.rate) or rate > EXACT_WITHIN * worst.rate
    additions += repairs if counts_repairs else []

    odds, rate = worst.odds, worst.rate + sum(each.rate for each in additions)
    for each in additions:
        odds = (odds + each.down) / max(1 - each.down, 1e-12)
    best = replace(plain.best, outage=plain.best.outage + (0 if is_switched else counted))
    if counts_repairs and plain.best == worst and not is_switched:
        least_odds = max(best.odds, worst.odds + sum(each.down for each in sure))
        best = best.scaled(min(least_odds, odds + counted * rate), worst.rate + sum(each.rate for each in sure))
    return Figures(Point(rate, odds / rate + counted, cycle), best, (*plain.additions, *additions), plain.waiting)


def _addition(steady: SteadyState, names: Sequence[str], blocking: Blocking, point: Point) -> tuple[Addition, Addition]:
    """The most and the least that one blocking adds to the blocks `names`, whose figures without it are `point`."""
    structure = steady.structure
    order, members = structure.cut_order(names), structure.members_of(names)
    longest = max(member.repair for member in members) + structure.delay
    worn = rate = 0.0
    if order > 1:
        weights = phases(steady.points)[1] * blocking.by_phase

        def unrepaired(ages: Floats) -> State:
            """With units missing as they are likely to be when this blocking comes."""
            state = np.broadcast_arrays(*steady.left_unrepaired(names, ages))
            return State(*(each[0] if len(each) == 1 else weights @ each / weights.sum() for each in state))

        worn, rate = worn_down(blocking, unrepaired)
    held = held_up(blocking, point.rate)

    # Units that piled up take time to repair afterwards, and a further failure may come meanwhile.
    pile = 1 + max(min(order, 6) - 2, 0) * longest / (longest + blocking.length or 1)
    if blocking.stock is not None:  # the reserve stays worn until the first of those repairs ends
        pile *= 1 + min(order, 6) * longest / (longest + 2 * float(np.dot(*blocking.ages)) or 1)
    # A repair that has begun is interrupted too, so every repair takes longer.
    slower = 1 / max(1 - blocking.share, 1e-12)
    most_down = held + (worn + rate * longest) * pile + point.down * (slower ** min(order, 50) - 1)
    most_rate = rate * pile + point.rate * (slower ** min(order - 1, 50) - 1)
    counts = structure.multiplicities(names)
    load = sum(counts[each.name] * each.powered() * each.rate for each in members) * (longest + blocking.length)
    cause = Harm.SERVICE_REPAIR if blocking.stock is None else Harm.SERVICE_SHORTAGE
    most = Addition(cause, blocking.stock, blocking.means, most_down, most_rate)
    return most, replace(most, down=(held + worn) / (1 + load), rate=rate / (1 + load))


def _with_phases(steady: SteadyState, point: Point, waits: Sequence[tuple[Blocking, Addition]]) -> Cycle | None:
    """How the outages vary over a refill period, with those that the means' waits for spares cause.

    A means runs short towards the end of the period, so these outages come then too.
    """
    cycle = point.cycle
    for blocking, addition in waits:
        if blocking.period and addition.rate:
            cycle = cycle or Cycle(0.0, np.full(steady.points, point.rate), point.rate)
            rates = cycle.rates + addition.rate * blocking.by_phase / steady.mean(blocking.by_phase)
            cycle = Cycle(max(cycle.period, blocking.period), rates, cycle.mean + addition.rate)
    return cycle
