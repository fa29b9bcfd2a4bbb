"""The figures of elements that a variant or a measure changes, from which a reader can work its results."""

import math
from dataclasses import dataclass

from ...calculation.indicators import keeps_reserve, without_repair
from ...calculation.model import Model, Subject
from ...indicators import Indicator, Scope
from ...model import Member, solve
from ...model.repair_time import repair_time


@dataclass(frozen=True)
class ElementFigures:
    """Of an independent part of the product's series, or of something else that a requirement is on."""

    name: str
    count: int
    rate: float | None = None
    outage: float | None = None
    repair_time: float | None = None
    survival: float | None = None
    """Without repair, over the time of work."""
    member: Member | None = None
    """The row that it is in this very variant, which may have given it a reserve or taken that away."""
    missing: float | None = None
    """Of a row that draws on the kit, the chance that it is down for want of spares."""


Elements = dict[str, ElementFigures]


def changed_elements(variant: Model, before: Elements) -> list[ElementFigures]:
    """The elements whose figures in the variant are not those of the product as it was entered."""
    return [each for name, each in elements_of(variant).items() if name not in before or _differ(each, before[name])]


def with_spares_at_hand(model: Model) -> list[ElementFigures]:
    """The independent parts of the product's series, if nobody waited for a spare."""
    solution = solve(model.structure.with_spares_at_hand())
    points = ((part, solution.point(part)) for part in solution.parts())
    return [ElementFigures(part.label, part.count, point.rate, point.outage) for part, point in points]


def survival_time(model: Model) -> float | None:
    """The time of work, where P(t) is found without repair."""
    rows = (row for row in model.book.requirements if row.indicator is Indicator.RELIABILITY)
    time = model.book.parameters.mission_time or next((row.time for row in rows), None)
    return None if keeps_reserve(model) else time


def elements_of(model: Model) -> Elements:
    if not model.is_whole or not model.subject().is_rated:
        return {}
    solution, time, is_repaired = model.solution, survival_time(model), model.book.is_repaired

    def survival(subject: Subject) -> float | None:
        return without_repair(subject, time) if time else None

    found = {}
    if is_repaired:
        times = {each.part.label: each.time for each in repair_time(solution).parts}
        for part in solution.parts():
            point = solution.point(part)
            chance = None if part.names[1:] else survival(Subject(solution, part.label, None, True))
            block = model.structure.named.get(part.label)
            member = block if isinstance(block, Member) else None
            found[part.label] = ElementFigures(
                part.label, part.count, point.rate, point.outage, times.get(part.label), chance, member,
                _missing(model, member),
            )  # fmt: skip
    else:
        for name in model.structure.series:
            found[name] = ElementFigures(name, 1, survival=survival(Subject(solution, name, None, True)))
    named = (row.subject for row in model.book.requirements if row.subject and row.indicator.scope is Scope.PRODUCT)
    for subject in (each for each in map(model.subject, named) if each.is_rated and each.name not in found):
        own = subject.solution.figures(subject.name).worst if is_repaired else None
        rate, outage = (own.rate, own.outage) if own else (None, None)
        found[subject.name] = ElementFigures(subject.name, 1, rate, outage, survival=survival(subject))
    return found


def _missing(model: Model, member: Member | None) -> float | None:
    steady = model.solution.steady
    if member is None or not member.draws or model.solution.figures().waiting is not None:
        return None
    return steady.mean(steady.member(member).missing[:, -1])


def _differ(one: ElementFigures, other: ElementFigures) -> bool:
    def figures(each: ElementFigures) -> list[float]:
        return [each.count, each.rate or 0, each.outage or 0, each.repair_time or 0, 1 - (each.survival or 0)]

    return not all(math.isclose(a, b, rel_tol=1e-6) for a, b in zip(figures(one), figures(other), strict=True))
