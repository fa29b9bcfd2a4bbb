"""Which elements limit the product's reliability: their shares of its downtime, its outages or its chance to fail.

The independent parts in series add up, so each is solved alone. A part that holds several elements is divided further.
Each element gets what the part would lose if nothing else in it failed. The remainder comes from elements that fail
together, and is divided in proportion to what making each of them perfect would save of it.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum, auto

import numpy as np

from ...model import Solution, Structure, solve
from ...model.steady import SeriesPart
from ...workbook.names import folded
from ...workbook.schema import Advice, Component, Requirement
from ..device import DeviceResult
from ..elements import Element
from ..losses import Loss, loss_limited_by
from ..model import Model
from ..subsystems import members_in, subsystem, without_failures

MOST_LISTED = 5
LEAST_LISTED_SHARE = 0.01
_MOST_SUBJECTS = 6
_DIVIDED_FROM = 0.5
"""A report lists a node with a smaller share whole, since that figure can be checked against the node's own."""
_MOST_DIVIDED = 40
"""Dividing a part takes two solutions for each of its elements, so it is done for no more elements than this in all."""


class ContributorKind(StrEnum):
    ELEMENT = auto()
    """A row of «Комплекс», with all its units and copies and with its waits for spares."""
    NODE = auto()
    """A node that was not divided among its elements. Nodes that share a member are one contributor."""
    SPARE = auto()
    """A row of the kit that belongs to no element."""
    SERVICE = auto()
    """All the service means together."""
    BLOCK = auto()
    COMPONENT = auto()


@dataclass(frozen=True)
class Contributor:
    kind: ContributorKind
    names: tuple[str, ...]
    """One name, except for several nodes or several service means."""
    share: float
    """A fraction of the whole."""
    count: int | None = None
    """How many such units, blocks or components the product or its device has."""
    designators: str = ""
    """Of a single component, its place on the board."""
    group: str = ""
    """Of a type of components, the heading of the parts list that they all stand under, if any."""


@dataclass(frozen=True)
class Ranking:
    """The contributors to one loss, the largest first. Their shares add up to 1."""

    subject: str
    """The name of a node or a function; empty for the product."""
    loss: Loss
    time: float | None
    """The hours of work, for `Loss.MISSION_FAILURE`."""
    contributors: tuple[Contributor, ...]
    total: float
    """The sum of the contributions: hours down or outages for each hour of work, or −ln P."""
    has_joint_failures: bool = False
    """Whether a loss that several elements cause together was divided among them."""

    @property
    def largest(self) -> list[Contributor]:
        """The few that a report lists."""
        first, *others = self.contributors[:MOST_LISTED]
        return [first, *(each for each in others if each.share >= LEAST_LISTED_SHARE)]

    @property
    def rest(self) -> float:
        """The share of those that are not listed."""
        return math.fsum(each.share for each in self.contributors[len(self.largest) :])


def limiting_elements(model: Model) -> list[Ranking]:
    """What a report lists: a ranking for each loss that a requirement on the product, a node or a function limits.

    The downtime is also ranked when recommendations are asked for. A ranking of one contributor is left out.
    """
    if not model.is_whole or not model.subject().is_rated:
        return []
    wanted = _wanted_losses(model)
    if len(model.main) == 1 and not model.structure.means:
        rankings = [_within_device(model, model.main[0])] if wanted else []
    else:
        subjects = sorted(dict.fromkeys(subject for subject, _ in wanted), key=bool)[:_MOST_SUBJECTS]
        rankings = [
            ranking_of(model, loss, time, name, _DIVIDED_FROM)
            for (name, loss), time in wanted.items()
            if name in subjects
        ]
    return sorted((each for each in rankings if len(each.contributors) > 1), key=lambda each: bool(each.subject))


def time_of(requirement: Requirement, model: Model) -> float | None:
    """The hours of work that a requirement speaks of, when it limits `Loss.MISSION_FAILURE`."""
    if loss_limited_by(requirement.indicator, model) is not Loss.MISSION_FAILURE:
        return None
    return (
        requirement.time or model.book.parameters.mission_time if requirement.indicator.is_timed else requirement.limit
    )


def ranking_of(
    model: Model, loss: Loss, time: float | None = None, subject: str = "", divided_from: float = 0.0
) -> Ranking:
    """The contributors to a loss of the product, or of the node named `subject`.

    A node is divided among its elements if it has more than the share `divided_from`.
    """
    solution = model.subject(subject).solution
    whole = solution.structure

    def size(structure: Structure) -> float:
        return _size_of(loss, time, solve(structure))

    def size_of_part(part: SeriesPart) -> float:
        if loss is Loss.MISSION_FAILURE or not whole.is_redundant(part.names):
            return size(subsystem(solution, [part]))
        point = solution.point(part)  # it has been solved for the verdicts
        return part.count * (point.odds if loss is Loss.DOWNTIME else point.rate)

    sizes: defaultdict[tuple[ContributorKind, tuple[str, ...]], float] = defaultdict(float)
    may_divide = _MOST_DIVIDED
    parts = sorted(((size_of_part(each), each) for each in solution.parts(subject)), key=lambda pair: -pair[0])
    least_divided = divided_from * math.fsum(part_size for part_size, _ in parts)
    for part_size, part in parts:
        members = [member.name for member in members_in(solution, [part])]
        if len(members) > 1 and (len(members) > may_divide or part_size <= least_divided):
            sizes[ContributorKind.NODE, part.names] += part_size
            continue
        shares = dict.fromkeys(members, 1.0)
        if len(members) > 1:
            shares = _shares_within(subsystem(solution, [part]), members, size)
            may_divide -= len(members)
        for name, share in shares.items():
            sizes[ContributorKind.ELEMENT, (model.element_behind(name).name,)] += share * part_size
    found = [Contributor(*key, own, _count_of(model, *key)) for key, own in sizes.items()]
    if loss is Loss.DOWNTIME and not subject:
        found += _outside_the_elements(model)
    return _ranked(subject, loss, time, found, may_divide < _MOST_DIVIDED)


def weakest_first(model: Model, loss: Loss, time: float | None = None, subject: str = "") -> list[Element]:
    """The elements that bear on a subject, in the order of their shares of a loss where those can be found."""
    found = model.subject(subject)
    structure, elements = found.structure, [found.element]
    if not found.element:
        members = structure.members_of(found.names)
        ranked = ranking_of(model, loss, time, subject).contributors if members[1:] and found.is_rated else ()
        for each in ranked:
            if each.kind is ContributorKind.NODE:
                inside = sorted(structure.members_of(each.names), key=lambda member: -member.rate * member.count)
                elements += (model.element_behind(member.name) for member in inside)
            elif each.kind is not ContributorKind.SPARE:
                elements += map(model.element, each.names)
        elements += (model.element_behind(member.name) for member in members)
    elements += (each for each in model.elements if each.is_service)
    return list({each.name: each for each in elements if each}.values())


def _wanted_losses(model: Model) -> dict[tuple[str, Loss], float | None]:
    """The subjects and their losses, each with the time of the first requirement that limits it."""
    wanted: dict[tuple[str, Loss], float | None] = {}
    for row in model.book.requirements:
        if (loss := loss_limited_by(row.indicator, model)) and not model.subject(row.subject).element:
            wanted.setdefault((row.subject, loss), time_of(row, model))
    if model.book.document.recommendations is Advice.ALWAYS and model.book.is_repaired:
        wanted.setdefault(("", Loss.DOWNTIME), None)
    return wanted


def _size_of(loss: Loss, time: float | None, solution: Solution) -> float:
    """A loss on the scale on which parts in series add up. For a mission that is −ln P(t)."""
    if loss is Loss.MISSION_FAILURE:
        state = solution.without_repair("", np.array([time]))
        return -math.log1p(-state.down[0]) if state.down[0] < 0.5 else -math.log(max(state.up[0], 1e-300))
    point = solution.figures().worst
    return point.odds if loss is Loss.DOWNTIME else point.rate


def _shares_within(part: Structure, names: Sequence[str], size: Callable[[Structure], float]) -> dict[str, float]:
    """The share of each member in the loss of a part."""
    whole = size(part)
    alone = np.array([size(without_failures(part, set(names) - {name})) for name in names])
    saved = np.array([whole - size(without_failures(part, {name})) for name in names])
    jointly = np.maximum(saved - alone, 0)
    sizes = alone + max(whole - alone.sum(), 0) * jointly / (jointly.sum() or 1)
    return dict(zip(names, (sizes / (sizes.sum() or 1)).tolist(), strict=True))


def _outside_the_elements(model: Model) -> Iterator[Contributor]:
    """The downtime that is caused by service means, and by rows of the kit that belong to no element."""
    structure, solution = model.structure, model.solution
    for row, stock in enumerate(structure.stocks):
        if stock.stray_rate:
            yield Contributor(ContributorKind.SPARE, (model.lines[row].row.name,), stock.stray_rate * model.wait(row))
    if names := tuple(element.name for element in model.elements if element.is_service):
        yield Contributor(ContributorKind.SERVICE, names, solution.figures().worst.odds - solution.alone().worst.odds)


def _within_device(model: Model, element: Element) -> Ranking:
    """The blocks of a device or, where they have no rates, the components on its parts list."""
    blocks = element.unit.data.blocks if isinstance(element.unit, DeviceResult) else ()
    found = [
        Contributor(ContributorKind.BLOCK, (block.name,), block.quantity * block.failure_rate, block.quantity)
        for block in blocks
        if block.failure_rate
    ]
    if len(found) < 2:
        found = []
        for name, rows in components_of(model, element).items():
            rate, count = sum(row.total_rate for row in rows), sum(row.quantity for row in rows)
            group = rows[0].group if len({row.group for row in rows}) == 1 else ""
            designators = rows[0].designators * (count == 1)
            found.append(Contributor(ContributorKind.COMPONENT, (name,), rate, count, designators, group))
    return _ranked("", Loss.FAILURE_RATE, None, found)


def components_of(model: Model, element: Element) -> dict[str, list[Component]]:
    """The rows of an element's parts lists by their types, since one type of part may stand in many rows."""
    found: dict[str, list[Component]] = {}
    for row in (row for row in model.book.components if folded(row.owner) == folded(element.row.name)):
        found.setdefault(type_of(row), []).append(row)
    return found


def type_of(row: Component) -> str:
    """Parts that take their failure rate from one row of «Справочник» are of one type, whatever their ratings."""
    return row.handbook_type or row.name


def _count_of(model: Model, kind: ContributorKind, names: Sequence[str]) -> int | None:
    element = model.element(names[0]) if kind is ContributorKind.ELEMENT else None
    return element.row.quantity * element.copies if element else None


def _ranked(
    subject: str, loss: Loss, time: float | None, sized: list[Contributor], is_divided: bool = False
) -> Ranking:
    """Turns the sizes that the contributors hold into shares of their sum."""
    sized = sorted((each for each in sized if each.share > 0), key=lambda each: -each.share)
    total = math.fsum(each.share for each in sized)
    shares = tuple(replace(each, share=each.share / total) for each in sized)
    return Ranking(subject, loss, time, shares, total, is_divided)
