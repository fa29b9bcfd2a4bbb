"""A workbook's elements, nodes and spares rows as the model's `Structure`."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from ..model import Draw, Means, Member, Node, Stock, Structure
from ..workbook.book import Book
from ..workbook.names import folded
from ..workbook.schema import NodeRole, Restoration
from .elements import Element
from .part import PartResult
from .service import Service
from .spares.lines import Line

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
    nodes = tuple(
        Node(row.name, tuple(names.get(item, item) for item in row.items), row.needed or len(row.items))
        for row in book.nodes
    )
    ordinary = [node for node, row in zip(nodes, book.nodes, strict=True) if row.role is NodeRole.NODE]
    inside = {item for node in ordinary for item in node.items}
    every = [*(element.name for element in main), *(node.name for node in ordinary)]
    return Structure(
        members=tuple(members[element.name] for element in main),
        series=tuple(name for name in every if name not in inside),
        nodes=nodes,
        stocks=tuple(Stock(line.supply, line.row.period, None, line.stray_rate) for line in lines),
        means=tuple(
            Means(members[each.name], each.row.availability or 1.0) for each in (service.means if service else ())
        ),
        stopping=restoration_of(book) is Restoration.STOPPING or any(each.unit_rate is None for each in main),
        products=book.parameters.products,
        delay=delay,
        service_delay=service.delay if service else 0.0,
    )


def with_subject(structure: Structure, member: Member, is_whole_row: bool) -> Structure:
    """So that one unit of a row, a service means or a device outside the product can be asked about."""
    others = tuple(each for each in structure.members if each.name != member.name)
    means = tuple(each for each in structure.means if each.member.name != member.name)
    own = member if is_whole_row else replace(member, count=1, needed=1, rate=member.rate or _ANY_RATE)
    return replace(structure, members=(*others, own), means=means)
