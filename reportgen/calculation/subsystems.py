"""Pieces of a product's structure that can be solved on their own, which is far quicker than solving all of it."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from ..model import Copies, Node, Solution, Structure, solve
from ..model.state import State


def independent_parts(structure: Structure, name: str = "") -> list[list[str]]:
    """The parts in series that make up a block or, with no name, the product. Each part is a list of block names.

    Series nodes are unwrapped, and blocks that share a member belong to one part.
    """
    return [list(part.names) for part in solve(structure).parts(name)]


def kit_rows(structure: Structure, names: Sequence[str]) -> list[int]:
    """The numbers of the kit's rows from which these blocks take their spares."""
    return list(dict.fromkeys(draw.stock for member in structure.members_of(names) for draw in member.draws))


def subsystem(structure: Structure, names: Sequence[str], first_row: int | None = None) -> Structure:
    """A product that consists of these blocks alone, with their rows of the kit and with no service means.

    If `first_row` is given, that row becomes stock number 0. It also keeps its demands that belong to no block.
    """
    rows = dict.fromkeys(([] if first_row is None else [first_row]) + kit_rows(structure, names))
    numbers = {row: number for number, row in enumerate(rows)}
    stocks = structure.stocks
    return replace(
        structure,
        members=tuple(
            replace(member, draws=tuple(replace(draw, stock=numbers[draw.stock]) for draw in member.draws))
            for member in structure.members_of(names)
        ),
        series=tuple(names),
        nodes=tuple(block for block in structure.under(names) if isinstance(block, Node)),
        copies=tuple(block for block in structure.under(names) if isinstance(block, Copies)),
        stocks=tuple(stocks[row] if row == first_row else replace(stocks[row], stray_rate=0.0) for row in rows),
        means=(),
        service_delay=0.0,
    )


def without_failures(structure: Structure, names: Collection[str]) -> Structure:
    """The same structure, in which these members never fail."""
    members = (replace(each, rate=0.0, draws=()) if each.name in names else each for each in structure.members)
    return replace(structure, members=tuple(members))


def with_one_crew(structure: Structure) -> Structure:
    """The same structure, in which each group has a single repair crew."""
    return replace(structure, members=tuple(replace(each, crews=each.crews and 1) for each in structure.members))


def has_pools(structure: Structure, names: Sequence[str]) -> bool:
    """Whether the model solves a node among these blocks as one group, with a crew for each unit."""
    return False


def points_of(solution: Solution) -> int:
    """At how many phases of a refill period the model solves a product."""
    return solution.steady.points


def subject_by_phase(solution: Solution, name: str) -> State:
    """The state of a block or, with no name, of the product at each phase, if the service means never fail."""
    return solution.by_phase(name)


def state_by_phase(structure: Structure, points: int) -> State:
    """The state at `points` phases of a refill period, with no credit for the stops of the product."""
    solution = solve(replace(structure, stopping=False))
    solution.steady.points = points
    return solution.by_phase()
