"""The mean time of active repair: ОСТ 45.65-96, formulas (16) and (17), over the independent parts of a subject.

Each part has its mean outage with no administrative delay, no hidden time and no switching. It is weighted by its real
rate of outages with spares at hand; with the kit's waits, a poor kit would make a group fail more often and so could
improve this time.
"""

import math
from dataclasses import dataclass, replace
from functools import partial
from operator import mul
from statistics import fmean

from .definition import Member, Node, Structure
from .estimate import EXACT_WITHIN, Estimate
from .figures import Addition, Figures
from .solution import Solution
from .steady import SeriesPart


@dataclass(frozen=True)
class RepairedPart:
    """A part in series, with the rate of outages and the mean hours of active repair of each instance of it."""

    part: SeriesPart
    count: int
    """A row with no reserve counts each of its units."""
    rate: float
    time: float


@dataclass(frozen=True)
class RepairTime:
    """The mean time of active repair, in the pieces that the report prints."""

    parts: tuple[RepairedPart, ...]
    stopping: bool
    service_delay: Estimate
    """The hours that the service means add."""
    blockings: tuple[Addition, ...]
    """The blocked repairs that `service_delay` comes from. Empty where formula (17) gives it."""
    real: Solution
    """Gives the parts their rates."""
    active: Solution
    """Gives them their times."""

    @property
    def weighted(self) -> float:
        """The mean when the product stops for each repair."""
        if len(self.parts) == 1:
            return self.parts[0].time
        return math.fsum(each.count * each.rate * each.time for each in self.parts) / self._rate

    @property
    def independent(self) -> float:
        """The mean when the other parts go on working, and may fail, during a repair."""
        if len(self.parts) == 1 == self.parts[0].count:
            return self.parts[0].time
        return math.expm1(math.fsum(each.count * math.log1p(each.rate * each.time) for each in self.parts)) / self._rate

    @property
    def own(self) -> float:
        """The mean without the wait for service means, by the product's way of restoration."""
        return self.weighted if self.stopping else self.independent

    @property
    def estimate(self) -> Estimate:
        own = self.own
        return self.service_delay.map(lambda wait: own + wait)

    @property
    def _rate(self) -> float:
        return math.fsum(each.count * each.rate for each in self.parts)


def repair_time(solution: Solution, name: str = "", with_waits: bool = True) -> RepairTime:
    """The repair time of the block `name`, or with no name of the product.

    `with_waits` adds to each replaced constituent part the mean wait for its spare, as the method for parts does.
    """
    structure = solution.structure
    waits = {each.replaced_from for each in structure.members} if with_waits else set()
    return _repair_time(solution, name, {row: structure.wait(row) for row in waits if row is not None})


def repair_time_estimate(solution: Solution, name: str = "") -> Estimate:
    """The repair time in hours, with its bounds. A wait under the strategy «по уровню» is known only from above."""
    structure, found = solution.structure, repair_time(solution, name).estimate
    rows = {each.replaced_from for each in structure.members if each.replaced_from is not None}
    if not any(structure.stocks[row].supply.is_bounded for row in rows):
        return found
    sure = {row: structure.wait(row) for row in rows if not structure.stocks[row].supply.is_bounded}
    least = _repair_time(solution, name, sure).estimate
    return Estimate(found.value, min(found.low, least.low), max(found.high, least.high))


def _repair_time(solution: Solution, name: str, waits: dict[int, float]) -> RepairTime:
    """`real` gives the parts their rates, and `active`, which has no delay and no hidden time, gives their times."""
    real = solution.supplied
    if any(block.switching for block in real.structure.named.values()):
        real = Solution(without_switching(real.structure))
    structure, active = real.structure, real
    if structure.delay or any(waits.values()) or any(each.hidden for each in structure.members):
        members = tuple(_active(each, waits) for each in structure.members)
        active = Solution(replace(structure, members=members, delay=0.0))

    parts = []
    for part in real.parts(name):
        first = active.structure.named[part.names[0]]
        if isinstance(first, Member) and not first.has_reserve:
            parts.append(RepairedPart(part, part.count * first.count, first.rate, first.repair))
        else:
            parts.append(RepairedPart(part, part.count, real.point(part).rate, active.point(part).outage))

    delay = Estimate.exact(0.0 if name else structure.service_delay)
    plain = RepairTime(tuple(parts), structure.stopping and not name, delay, (), real, active)
    is_blocked = not name and structure.means and structure.is_redundant(structure.series)
    if is_blocked and active is not real and parts[1:]:
        return _blocked_part_by_part(plain, real, active)
    if is_blocked and active.figures().additions:
        alone = active.alone().worst.outage
        delay = active.figures().outage.map(lambda outage: outage - alone)
        return replace(plain, service_delay=delay, blockings=active.figures().additions)
    return plain


def _blocked_part_by_part(plain: RepairTime, real: Solution, active: Solution) -> RepairTime:
    """Adds the blocked repairs where the parts' real rates are not those of `active`.

    A delay makes a group fail far more often beside a single unit, and its long blocked outages then weigh more.
    """
    wait, blockings = real.structure.service_delay, dict[str, Addition]()
    times, rates = list[Estimate](), list[Estimate]()
    for each in plain.parts:
        time, rate = Estimate.exact(each.time + wait), Estimate.exact(each.rate)
        if real.structure.is_redundant(each.part.names):
            blocked = _as_a_product(active, each.part)
            time, rate = blocked.outage, _as_a_product(real, each.part).failure_rate
            weight = each.count * rate.value / blocked.worst.rate
            for one in blocked.additions:
                so_far = blockings.get(one.means, replace(one, down=0.0, rate=0.0))
                down, more_often = so_far.down + weight * one.down, so_far.rate + weight * one.rate
                blockings[one.means] = replace(one, down=down, rate=more_often)
        times.append(time)
        rates.append(rate.map(partial(mul, each.count)))

    def added(bound: str, weights: str) -> float:
        mean = fmean([getattr(each, bound) for each in times], [getattr(each, weights) for each in rates])
        return mean - plain.weighted

    value = added("value", "value")
    if not blockings or abs(value - wait) <= EXACT_WITHIN * plain.estimate.value:
        return plain
    value = max(value, wait)
    low, high = ([value, added(bound, "low"), added(bound, "high")] for bound in ("low", "high"))
    return replace(plain, service_delay=Estimate(value, min(low), max(high)), blockings=tuple(blockings.values()))


def _as_a_product(solution: Solution, part: SeriesPart) -> Figures:
    """One part with the service means. Shared members that were taken out of it never fail here."""
    structure = solution.structure
    leaves = (
        name for name in solution.steady.logic.leaves_of(part.gate) if not isinstance(structure.named[name], Node)
    )
    own = structure.members_of(leaves)
    for member in (each for each in structure.members_of(part.names) if each not in own):
        structure = structure.with_block(replace(member, rate=0.0, repair=0.0))
    return Solution(replace(structure, series=part.names, stopping=False)).figures()


def _active(member: Member, waits: dict[int, float]) -> Member:
    """The member with only the time that counts as its repair. `waits` are in hours, by the number of the stock."""
    wait = 0.0 if member.replaced_from is None else waits.get(member.replaced_from, 0.0)
    return replace(member, repair=member.repair + member.detection + wait, hidden=())


def without_switching(structure: Structure) -> Structure:
    """The same product with every reserve taking over at once and for certain."""
    return replace(
        structure,
        members=tuple(replace(each, switching=None) for each in structure.members),
        nodes=tuple(replace(each, switching=None) for each in structure.nodes),
        copies=tuple(replace(each, switching=None) for each in structure.copies),
    )
