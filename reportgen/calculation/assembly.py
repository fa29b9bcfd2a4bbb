"""A workbook's elements, nodes and spares rows as the model's `Structure`."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from ..model import Draw, Means, Member, Node, Stock, Structure
from ..workbook.book import Book
from ..workbook.schema import NodeRole, Restoration
from .elements import Element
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
            if holder.makes_holes and line.draws[name]:
                draws[name].append(Draw(number, line.draws[name]))
    members = {}
    for element in elements:
        rate = demands[element.name] or _ANY_RATE if element.unit_rate is None else float(element.unit_rate)
        members[element.name] = replace(element.member, rate=rate, draws=tuple(draws[element.name]))
    return members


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
        means=tuple(_means(each, members[each.name], delay) for each in (service.means if service else ())),
        stopping=restoration_of(book) is Restoration.STOPPING or any(each.unit_rate is None for each in main),
        products=book.parameters.products,
        delay=delay,
        service_delay=service.delay if service else 0.0,
    )


def with_one_unit(structure: Structure, member: Member) -> Structure:
    """So that one unit of a member, of a service means or of a device outside the product can be asked about."""
    others = tuple(each for each in structure.members if each.name != member.name)
    means = tuple(each for each in structure.means if each.member.name != member.name)
    one = member if member.depth > 1 else replace(member, count=1, needed=1, rate=member.rate or _ANY_RATE)
    return replace(structure, members=(*others, one), means=means)


def _means(element: Element, member: Member, delay: float) -> Means:
    if element.group:
        return Means(member, element.group.down.value, element.group.outage.value)
    if element.row.availability:
        return Means(member, 1 - element.row.availability**member.count, member.repair)
    outage = member.repair + delay
    return Means(member, 1 - (1 + member.rate * outage) ** -member.count, outage)
