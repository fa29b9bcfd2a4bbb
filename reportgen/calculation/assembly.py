"""A workbook's elements, nodes and spares rows as the model's `Structure`."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from ..model import Block, Copies, Draw, Means, Member, Node, Stock, Structure
from ..workbook import schema
from ..workbook.book import Book
from ..workbook.names import folded
from ..workbook.schema import NodeRole, Restoration
from ..workbook.selections import Selection, one_of
from .elements import Element
from .kit_lines import Line
from .part import PartResult
from .redundancy import switching_of
from .service import Service

_ANY_RATE = 1e-9
"""Stands in for a rate that is not known, where only a time is asked for."""


def restoration_of(book: Book) -> Restoration:
    return book.parameters.restoration or (Restoration.INDEPENDENT if book.parts else Restoration.STOPPING)


def members_of(elements: Sequence[Element], lines: Sequence[Line]) -> dict[str, Member]:
    draws: defaultdict[str, list[Draw]] = defaultdict(list)
    demands: defaultdict[str, float] = defaultdict(float)
    for number, line in enumerate(lines):
        for holder in line.holders:
            name = holder.element.name
            demands[name] += line.draws[name]
            if holder.waits_for_the_kit and line.draws[name]:
                draws[name].append(Draw(number, line.draws[name]))
    members = {}
    for element in elements:
        rate = demands[element.name] or _ANY_RATE if element.unit_rate is None else float(element.unit_rate)
        part = element.timed_by
        row = kit_row_of(part, lines) if isinstance(part, PartResult) and not part.has_own_delay else None
        members[element.name] = replace(element.member, rate=rate, draws=tuple(draws[element.name]), replaced_from=row)
    return members


def kit_row_of(part: PartResult, lines: Sequence[Line]) -> int | None:
    """The row of the kit whose wait a part's time to restore holds."""
    rows = (at for at, line in enumerate(lines) if folded(line.row.name) == folded(part.name))
    return next(rows, None) if part.replacement else None


def structure_of(book: Book, elements: Sequence[Element], lines: Sequence[Line], service: Service | None) -> Structure:
    """With spares always at hand, until `with_stocks` says how many there are."""
    members, delay = members_of(elements, lines), book.parameters.administrative_delay
    main = [element for element in elements if not element.is_service]
    names = {element.row.label: element.name for element in elements}
    blocks: dict[str, Block] = {element.name: members[element.name] for element in main}
    for row in book.nodes:
        blocks |= {
            each.name: each for each in _blocks_of(row, tuple(names.get(item, item) for item in row.items), book)
        }
    for selection in book.selections.values():
        blocks |= {each.name: each for each in _selected(selection, blocks[names.get(selection.name, selection.name)])}
    ordinary = [row for row in book.nodes if row.role is NodeRole.NODE]
    inside = {names.get(item, item) for row in ordinary for item in row.items}
    every = [*(element.name for element in main), *(row.name for row in ordinary)]
    return Structure(
        members=tuple(each for each in blocks.values() if isinstance(each, Member)),
        series=tuple(name for name in every if name not in inside),
        nodes=tuple(each for each in blocks.values() if isinstance(each, Node)),
        copies=tuple(each for each in blocks.values() if isinstance(each, Copies)),
        stocks=tuple(Stock(line.supply, line.row.period, None, line.stray_rate) for line in lines),
        means=tuple(
            Means(members[each.name], each.row.availability or 1.0) for each in (service.means if service else ())
        ),
        stopping=restoration_of(book) is Restoration.STOPPING or any(each.unit_rate is None for each in main),
        products=book.parameters.products,
        delay=delay,
        service_delay=service.delay if service else 0.0,
    )


def _blocks_of(row: schema.NodeRow, items: tuple[str, ...], book: Book) -> list[Block]:
    """A copied node is one copy and `Copies` of it. Its β and its switching go to whichever has the reserve."""
    node = Node(one_of(row.name) if row.is_copied else row.name, items, row.needed or len(items))
    copies = Copies(row.name, node.name, row.quantity, row.needed_copies or row.quantity)
    common_cause, switching = row.common_cause or 0.0, switching_of(row, book)
    if copies.has_reserve:
        copies = replace(copies, common_cause=common_cause, switching=switching)
    elif node.has_reserve:
        node = replace(node, common_cause=common_cause, switching=switching)
    return [node, copies] if row.is_copied else [node]


def _selected(selection: Selection, whole: Block) -> list[Block]:
    """The blocks that «2 × Датчик» needs. A recommendation may have given the row a reserve, which they then lack."""
    one, count = one_of(selection.name), selection.number
    if not isinstance(whole, Member):
        return [Copies(selection.label, one, count, count)] if count > 1 else []
    unit = replace(whole, name=one, count=1, needed=1, crews=None, unit="", common_cause=0.0, switching=None)
    some = [replace(unit, name=selection.label, count=count, needed=count, unit=one)] if count > 1 else []
    return [unit, *some, replace(whole, unit=one)]


def with_subject(structure: Structure, member: Member, is_whole_row: bool) -> Structure:
    """So that one unit of a row, a service means or a device outside the product can be asked about."""
    others = tuple(each for each in structure.members if each.name != member.name)
    means = tuple(each for each in structure.means if each.member.name != member.name)
    own = member if is_whole_row else replace(member, count=1, needed=1, rate=member.rate or _ANY_RATE)
    return replace(structure, members=(*others, own), means=means)
