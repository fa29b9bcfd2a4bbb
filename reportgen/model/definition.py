"""What a product is made of. Times are in hours, rates in 1/h."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .queue import real_queue
from .supply import Supply


class TooTangled(Exception):
    """Solving the named member or node, or with no name the product, would take too long."""

    def __init__(self, name: str = "") -> None:
        super().__init__(name)
        self.name = name


@dataclass(frozen=True)
class Stock:
    """A row of the kit."""

    supply: Supply
    period: float
    count: int | None
    """None when a spare is always at hand."""
    stray_rate: float = 0.0
    """The demands of one product that belong to none of its members."""

    @property
    def rate(self) -> float:
        """The demands of all products that share the kit."""
        return self.supply.demand / self.period


@dataclass(frozen=True)
class Draw:
    """One powered unit asks for a spare from the stock of this number at this rate."""

    stock: int
    rate: float


@dataclass(frozen=True)
class Member:
    """`count` like units, of which `needed` must work."""

    name: str
    rate: float
    repair: float
    count: int = 1
    needed: int = 1
    loaded: bool = True
    crews: int | None = None
    """The crews of a group, in which nothing fails while it is down. None: each unit lives and is repaired alone."""
    draws: tuple[Draw, ...] = ()
    typed_wait: float = 0.0
    """The part of `repair` that is a wait for a spare, given rather than computed."""

    @property
    def depth(self) -> int:
        """So many units out of action bring the member down."""
        return self.count - self.needed + 1

    def powered(self, missing: int = 0) -> int:
        return self.count - missing if self.loaded else self.needed


@dataclass(frozen=True)
class Node:
    """Up while `needed` of its items are. They are named members or nodes, and may stand in other nodes too."""

    name: str
    items: tuple[str, ...]
    needed: int

    @property
    def depth(self) -> int:
        return len(self.items) - self.needed + 1


@dataclass(frozen=True)
class Means:
    """A service means: it stops nothing, but no repair proceeds while it is down."""

    member: Member
    down: float
    """The share of time under its own repair."""
    outage: float


@dataclass(frozen=True, eq=False)
class Structure:
    members: tuple[Member, ...]
    series: tuple[str, ...]
    """The members and nodes that must all be up for the product to work."""
    nodes: tuple[Node, ...] = ()
    stocks: tuple[Stock, ...] = ()
    means: tuple[Means, ...] = ()
    stopping: bool = True
    """Nothing fails while the product is down."""
    products: int = 1
    delay: float = 0.0
    """Passes before each repair."""
    service_delay: float = 0.0
    """What ОСТ 45.65-96, formula (17), adds to the product's outage."""

    @cached_property
    def named(self) -> Mapping[str, Member | Node]:
        every: tuple[Member | Node, ...] = (*self.members, *self.nodes)
        return {each.name: each for each in every}

    def under(self, names: Iterable[str]) -> list[Member | Node]:
        """These and everything in them, each once and after what it holds."""
        found: dict[str, Member | Node] = {}

        def visit(name: str) -> None:
            if name not in found:
                item = self.named[name]
                for inner in item.items if isinstance(item, Node) else ():
                    visit(inner)
                found[name] = item

        for name in names:
            visit(name)
        return list(found.values())

    def members_of(self, names: Iterable[str]) -> list[Member]:
        return [each for each in self.under(names) if isinstance(each, Member)]

    def is_redundant(self, names: Iterable[str]) -> bool:
        return any(each.depth > 1 for each in self.under(names))

    def wait(self, row: int) -> float:
        """The mean wait of a demand on one row of the kit."""
        stock = self.stocks[row]
        if stock.count is None:
            return 0.0
        return float(real_queue(stock.supply, np.array([stock.count]), self.products > 1)[0]) / stock.rate

    def with_stocks(self, counts: Sequence[int | None]) -> "Structure":
        pairs = zip(self.stocks, counts, strict=True)
        return replace(self, stocks=tuple(one if one.count == n else replace(one, count=n) for one, n in pairs))

    def with_spares_at_hand(self) -> "Structure":
        """Nobody waits for a spare, whether the wait was computed or typed."""
        members = tuple(replace(each, repair=each.repair - each.typed_wait, typed_wait=0.0) for each in self.members)
        return replace(self.with_stocks([None] * len(self.stocks)), members=members)
