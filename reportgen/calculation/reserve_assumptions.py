"""What was and was not allowed for in the product's reserves. The templates have the words for each key."""

from collections.abc import Callable, Sequence

from ..formula.numbers import spell
from ..model import Block, Copies, Member, Node
from ..workbook.problems import Code, quoted
from ..workbook.schema import NodeRole, Standby
from .device import DeviceResult, Share
from .model import Model
from .notes import Notes
from .redundancy import undetected_share


def note_reserves(model: Model, notes: Notes) -> None:
    structure, book = model.structure, model.book
    for element in model.groups:
        notes.unless_given(element.row, "standby", "loaded-standby", element.name)
        if element.row.standby is Standby.UNLOADED:
            notes.assume("cold-reserve-keeps")
        if book.is_repaired:
            notes.unless_given(element.row, "crews", "one-crew", element.name)
            if element.row.crews < element.member.depth and _has_unlike_repairs(element.timed_by):
                notes.assume("shorter-repair-first", element.name)
    blocks = [*structure.named.values(), *(each.member for each in structure.means)]
    redundant = [each for each in blocks if each.has_reserve]
    _assume_of(redundant, lambda each: not each.switching, "certain-switching", notes)
    _assume_of(redundant, lambda each: not each.common_cause, "no-common-cause", notes)
    for block in redundant:
        if block.switching and block.switching.chance < 1:
            is_manual = block.switching.manual_time is not None and book.is_repaired
            notes.assume("manual-switch" if is_manual else "no-manual-switch", block.name)
        if block.common_cause and book.is_repaired:
            notes.assume("common-repair")
        if block.switching and isinstance(block, Node):
            notes.assume("first-items-work", block.name)
        if block.switching and book.is_repaired:
            notes.assume("switching-is-an-outage")
    _of_copies(model, notes)
    if book.is_repaired:
        if redundant:
            notes.assume("exponential-restoration")
        _of_hidden_failures(model, redundant, notes)
        _of_instant_repairs(model, redundant, notes)


def _assume_of(blocks: Sequence[Block], holds: Callable[[Block], bool], key: str, notes: Notes) -> None:
    """The blocks are named only if the assumption is not made of them all."""
    own = list(filter(holds, blocks))
    for block in own:
        notes.assume(key, block.name if len(own) < len(blocks) else "")


def _has_unlike_repairs(unit: object) -> bool:
    others = (Share.WIRING, Share.BOUGHT, Share.SOFTWARE)
    return isinstance(unit, DeviceResult) and any(unit.components[each] for each in others)


def _of_copies(model: Model, notes: Notes) -> None:
    copied = {row.name for row in model.book.nodes if row.is_copied}
    if copied:
        notes.assume("independent-copies")
    for function in (row for row in model.book.nodes if row.role is NodeRole.FUNCTION):
        for item in function.items:
            if item in copied:
                notes.assume("all-copies", item)
            elif model.book.nesting.copies(item) > 1 or item in model.book.selections:
                notes.assume("one-and-the-same-copy")
    for row in model.book.requirements:
        if row.subject in copied:
            notes.assume("all-copies", row.subject)


def _of_hidden_failures(model: Model, redundant: Sequence[Block], notes: Notes) -> None:
    structure, nesting = model.structure, model.book.nesting
    hidden = [each for each in model.main if each.concealment.hidden]
    if hidden:
        notes.assume("perfect-checks")
        if len(model.solution.steady.periods(structure.members)) > 1:
            notes.assume("checks-coincide")
    exposed = structure.members_of(each.name for each in redundant if each.name in structure.named)
    elements = [model.element_behind(each.name) for each in exposed if not each.hidden]
    if elements:
        notes.assume("other-failures-noticed" if hidden else "failures-noticed")
    for element in elements:
        if (share := undetected_share(element.unit)) and not nesting.source_of(element.row, "hidden_share"):
            message = (
                f"Контроль устройства {quoted(element.name)} не обнаруживает {spell(100 * share)} % отказов, а в "
                "резерве такие отказы копятся незаметно. В расчете принято, что обнаруживаются все. Чтобы учесть их, "
                "задайте «Период проверки» на листе «Комплекс»."
            )
            notes.warn(Code.OMITTED, element.row.at("name"), message)
    checked = {source.name for each in hidden if (source := nesting.source_of(each.row, "check_period"))}
    for node in (row for row in model.book.nodes if row.check_period and row.name not in checked):
        if not any(each.hidden for each in structure.members_of([node.name])):
            message = (
                "Задан период проверки, но ни у одного устройства узла нет скрытых отказов. Заполните графу "
                "«Доля скрытых отказов» или очистите ячейку."
            )
            notes.error(Code.MISSING_VALUE, node.at("check_period"), message)


def _of_instant_repairs(model: Model, redundant: Sequence[Block], notes: Notes) -> None:
    structure = model.structure
    nodes = [each.name for each in redundant if isinstance(each, Node | Copies)]
    for member in structure.members_of(nodes) if not structure.delay else ():
        if isinstance(member, Member) and member.rate and not (member.repair or member.draws or member.hidden):
            message = (
                f"Время восстановления {quoted(member.name)} равно нулю. Устройство, которое чинят мгновенно, делает "
                "резервированный узел безотказным, и его показатели неправдоподобны. Задайте действительное время."
            )
            notes.warn(Code.IMPLAUSIBLE, model.element_behind(member.name).row.at("mttr"), message)
