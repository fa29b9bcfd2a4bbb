"""The section on redundant groups whose units fail one by one, are noticed at once and have their spares at hand."""

from dataclasses import dataclass

from ...calculation.elements import Element
from ...calculation.groups import Group
from ...calculation.model import Model
from ...formula import Amount, Step
from ..worked_product import WorkedProduct
from .lines import WorkedLines, split_examples

_MOST_TWINS = 3


@dataclass(frozen=True)
class WorkedGroup:
    name: str
    count: int
    needed: int
    group: Group
    noticed_repair: Step | None
    """Of a constituent part that is checked periodically, its time to restore without the wait for the check."""
    outage: Step | None
    """None when nothing delays a repair, so that it is the time to restore."""


@dataclass(frozen=True)
class GroupsView:
    examples: list[WorkedGroup]
    groups: list[Element]
    has_rest: bool
    twins: list[str]
    """All the other groups, if each has the very data of the only one that is worked."""
    has_delay: bool
    awaits_spares: bool
    """Whether a later section adds the waits for spares. Likewise the next two."""
    has_hidden_failures: bool
    is_imperfect: bool


def groups_view(model: Model, product: WorkedProduct | None, lines: WorkedLines) -> GroupsView | None:
    groups = [element for element in model.elements if element.group]
    if not groups:
        return None
    downs = {each.name: float(each.down) for each in (product.members if product else ())}
    richest_first = sorted(groups, key=lambda each: (not each.row.common_cause, -downs.get(each.name, 0.0)))
    examples, rest = split_examples(richest_first, _first_steps)
    members = [each.member for each in (product.members if product else ()) if each.member.has_reserve]
    return GroupsView(
        examples=[_worked(element, lines) for element in examples],
        groups=groups,
        has_rest=bool(rest),
        twins=[each.name for each in rest] if len(set(map(_data, groups))) == 1 and len(rest) <= _MOST_TWINS else [],
        has_delay=bool(model.structure.delay),
        awaits_spares=any(member.draws for member in members),
        has_hidden_failures=any(member.hidden for member in members),
        is_imperfect=any(member.is_imperfect for member in members),
    )


def _data(element: Element) -> tuple[object, ...]:
    """All that this section takes from a group."""
    member = element.member
    return member.count, member.needed, member.rate, member.repair, member.crews, member.loaded, member.common_cause


def _first_steps(element: Element) -> tuple[Amount | None, ...]:
    """Those that one group may need and another may not."""
    group = element.group
    return (element.concealment.repair, group.own_rate) if group else ()


def _worked(element: Element, lines: WorkedLines) -> WorkedGroup:
    group = element.group
    assert group is not None
    noticed_repair = lines.worked(element.concealment.repair)
    for step in (group.own_rate, group.load, group.last_weight, group.down):
        lines.worked(step)
    lines.inline(group.mttr)
    outage = lines.inline(None if group.outage is group.mttr else group.outage)
    lines.worked(group.failure_rate)
    return WorkedGroup(element.name, element.member.count, element.member.needed, group, noticed_repair, outage)
