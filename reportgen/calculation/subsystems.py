"""Pieces of a product's structure that can be solved on their own, which is far quicker than solving all of it."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from ..model import Block, Copies, Member, Node, Solution, Structure
from ..model.steady import SeriesPart


def members_in(solution: Solution, parts: Sequence[SeriesPart]) -> list[Member]:
    """The members of these parts. One that brings a node down by itself is a part of its own, and not of the node's."""
    names, structure = [], solution.structure
    for part in parts:
        bits = part.gate.members
        while bits:
            names.append(solution.steady.logic.names[bits & -bits])
            bits &= bits - 1
    return structure.members_of(name for name in names if not isinstance(structure.named[name], Node))


def kit_rows(solution: Solution, parts: Sequence[SeriesPart]) -> list[int]:
    """The numbers of the kit's rows from which these parts take their spares."""
    return list(dict.fromkeys(draw.stock for member in members_in(solution, parts) for draw in member.draws))


def subsystem(solution: Solution, parts: Sequence[SeriesPart]) -> Structure:
    """A product that consists of these parts alone, with all their copies and with no service means.

    Its stocks are those that `kit_rows` gives for the parts, in that order.
    """
    structure, own = solution.structure, {member.name for member in members_in(solution, parts)}
    numbers = {row: number for number, row in enumerate(kit_rows(solution, parts))}

    def taken(block: Block) -> Block:
        if not isinstance(block, Member):
            return block
        if block.name not in own:
            return _perfect(block)
        return replace(block, draws=tuple(replace(draw, stock=numbers[draw.stock]) for draw in block.draws))

    blocks = list(map(taken, structure.under(name for part in parts for name in part.names)))
    series: list[str] = []
    for part in parts:
        if part.count == 1:
            series += part.names
        else:  # no name in a workbook holds a line break
            one = Node(f"one\n{part.label}", part.names, len(part.names))
            blocks += [one, Copies(f"all\n{part.label}", one.name, part.count, part.count)]
            series.append(blocks[-1].name)
    stocks = tuple(replace(structure.stocks[row], stray_rate=0.0) for row in numbers)
    alone = replace(structure, series=tuple(series), stocks=stocks, means=(), service_delay=0.0)
    return with_blocks(alone, blocks)


def with_blocks(structure: Structure, blocks: Sequence[Block]) -> Structure:
    """The same structure with these blocks in place of all its own."""
    return replace(
        structure,
        members=tuple(each for each in blocks if isinstance(each, Member)),
        nodes=tuple(each for each in blocks if isinstance(each, Node)),
        copies=tuple(each for each in blocks if isinstance(each, Copies)),
    )


def without_failures(structure: Structure, names: Collection[str]) -> Structure:
    """The same structure, in which these members never fail."""
    members = (_perfect(each) if each.name in names else each for each in structure.members)
    return replace(structure, members=tuple(members))


def _perfect(member: Member) -> Member:
    return replace(member, rate=0.0, draws=())
