"""For a requirement that is not met: corrective actions, each of which would meet it alone.

Each input is first pushed as far as it may go. Where that meets the requirement, the nearest round value that still
does is found by solving the model again, so the printed value is one that was tried and judged as the report judges.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from ...formula.grid import greatest_on_grid, least_on_grid
from ...workbook.schema import MOST_STOCK, Requirement, Type
from ..model import Model
from ..notes import Notes
from ..outcome import Outcome
from ..records import comparisons
from ..requirements import Verdict, judge_all
from .changes import UNSOLVABLE, what_if
from .levers import Action, Lever, joint_levers, levers_for

MOST_OFFERED = 5
_MOST_FOR_ONE = 3
"""The most actions for one contributor, so that there is room for the next."""
_MOST_TRIED, _MOST_TRIED_ROWS = 150, 30_000
"""The most inputs that are tried, and the most inputs times rows of the workbook: a large one gets fewer tries."""
_NEXT_TO_NOTHING = 1e-6
_LEAST_SHARE_OF_A_RATE = 0.1
"""No redesign is expected to cut a failure rate, or the share of common causes, more than tenfold."""
_MOST_MORE_UNITS, _MOST_MORE_CREWS = 2, 4


@dataclass(frozen=True)
class CorrectiveAction:
    lever: Lever
    value: float
    verdict: Verdict
    """As it is after the change."""
    model: Model

    @property
    def more(self) -> int:
        return int(self.value - self.lever.now)


@dataclass(frozen=True)
class CorrectivePlan:
    verdict: Verdict
    actions: list[CorrectiveAction]
    """Those for the largest contributor come first."""


def corrective_plan(verdict: Verdict, outcome: Outcome) -> CorrectivePlan:
    """Where no single failure rate can be cut enough, several of the largest are cut together."""
    model, book = outcome.model, outcome.model.book
    rows = len(book.blocks) + len(book.symptoms) + len(book.controls) + len(book.components) // 4
    rows += 5 * (len(book.spares) + len(book.composition) + len(book.nodes))
    tries = iter(range(max(10, min(_MOST_TRIED, _MOST_TRIED_ROWS // max(rows, 1)))))

    def actions_by(levers: Iterator[Lever]) -> Iterator[CorrectiveAction]:
        return filter(None, (_action(verdict, outcome, lever) for lever, _ in zip(levers, tries, strict=False)))

    found: list[CorrectiveAction] = []
    others = []
    for levers in levers_for(verdict, model):
        others.append(actions_by(levers))
        found += islice(others[-1], min(_MOST_FOR_ONE, MOST_OFFERED - len(found)))
    for actions in others:
        found += islice(actions, MOST_OFFERED - len(found))
    if len(found) < MOST_OFFERED and all(each.lever.column.type is not Type.RATE for each in found):
        found += islice(filter(None, (_action(verdict, outcome, each) for each in joint_levers(verdict, model))), 1)
    return CorrectivePlan(verdict, found)


def _action(verdict: Verdict, outcome: Outcome, lever: Lever) -> CorrectiveAction | None:
    """None when the lever cannot meet the requirement, or only by missing another that is met now."""
    model, passed = outcome.model, dict[float, tuple[Model, Verdict]]()
    scale = lever.unit.per_hour if lever.column.type is Type.TIME else 1

    def in_model(shown: float) -> float:
        """Values are searched for as the report shows them: in the typed unit, or as a time between failures."""
        return 1 / shown if lever.is_reciprocal else shown / scale if scale != 1 else shown

    def meets(shown: float) -> bool:
        try:
            changed = what_if(model, lever.changes(model, in_model(shown)), lever.is_resized)
            after = next(each for each in _judged([verdict.row], changed, outcome) if each.subject == verdict.subject)
        except UNSOLVABLE:
            return False
        if after.met:
            passed[shown] = changed, after
        return bool(after.met)

    shown = _just_enough(lever, lever.now * scale, meets)
    if not shown or shown not in passed:
        return None
    changed, after = passed[shown]
    met = {(each.row, each.subject) for each in outcome.verdicts if each.met}
    try:
        again = _judged(list({row for row, _ in met}), changed, outcome)
    except UNSOLVABLE:
        return None
    if not all(each.met for each in again if (each.row, each.subject) in met):
        return None
    return CorrectiveAction(lever, in_model(shown), after, changed)


def _judged(rows: Sequence[Requirement], changed: Model, outcome: Outcome) -> tuple[Verdict, ...]:
    """The verdicts that the report of the changed workbook would give, field records included."""
    model, notes = replace(changed, book=replace(changed.book, requirements=tuple(rows))), Notes()
    verdicts = judge_all(model, outcome.tasks, outcome.statistics, comparisons(model, outcome.statistics), notes)
    notes.refuse_if_any()
    return verdicts


def _just_enough(lever: Lever, now: float, meets: Callable[[float], bool]) -> float | None:
    """The value nearest to `now` that meets the requirement."""
    kind, count = lever.column.type, int(now)
    if lever.action is Action.RATES:
        return _first_of(range(1, round(100 * (1 - _LEAST_SHARE_OF_A_RATE)) + 1), meets)
    if lever.action in (Action.RESERVE, Action.COPIES, Action.CREWS):  # more can drain the kit, so each is tried
        most = _MOST_MORE_CREWS if lever.action is Action.CREWS else min(_MOST_MORE_UNITS, count)
        return next(filter(meets, range(count + 1, count + 1 + most)), None)
    if lever.action is Action.STOCK:
        return _first_of(range(count, min(MOST_STOCK, 10 * count + 100)), meets)
    if lever.is_reciprocal:
        longest = 1 / now / _LEAST_SHARE_OF_A_RATE
        return least_on_grid(meets, 1 / now, longest) if meets(longest) else None
    is_rate = kind is Type.RATE or lever.key == "common_cause"
    if is_rate or kind in (Type.TIME, Type.RATIO) or lever.action is Action.RISK:
        least = now * (_LEAST_SHARE_OF_A_RATE if is_rate else _NEXT_TO_NOTHING)
        greatest = greatest_on_grid(meets, now) if meets(least) else None
        return greatest and next(filter(meets, (_to_two_digits(greatest), greatest)))
    if kind is Type.FRACTION:
        most = 999 if lever.key == "switch_chance" else 1000  # no switch is certain
        return _first_of([thousandths / 1000 for thousandths in range(int(now * 1000), most + 1)], meets)
    if kind is Type.NUMBER:
        return _first_of([hundredths / 100 for hundredths in range(int(min(now, 100) * 100), 99, -1)], meets)
    return _first_of(range(count, 0, -1), meets)


def _first_of(values: Sequence[float], meets: Callable[[float], bool]) -> float | None:
    """The first value that meets the requirement, given that all after it do."""
    if not values or not meets(values[-1]):
        return None
    return values[bisect_left(values, True, hi=len(values) - 1, key=meets)]


def _to_two_digits(value: float) -> float:
    """Rounds downwards, which leaves a small margin.

    >>> _to_two_digits(146), _to_two_digits(8.11e-5)
    (140.0, 8.1e-05)
    """
    digits, power = f"{value:.2e}".split("e")
    return float(f"{digits[:3]}e{power}")
