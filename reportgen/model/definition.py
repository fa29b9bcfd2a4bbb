"""What a product is made of: blocks, stocks of spares and service means. Times are in hours, rates in 1/h."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from .queue import real_queue
from .supply import Supply


class TooTangled(Exception):
    """Solving the named block, or with no name the product, would take too long."""

    def __init__(self, name: str = "") -> None:
        super().__init__(name)
        self.name = name


@dataclass(frozen=True)
class Stock:
    """A row of the kit: `count` spares, and the `period` in hours of its refill or delivery."""

    supply: Supply
    period: float
    count: int | None
    """None when a spare is always at hand."""
    stray_rate: float = 0.0
    """The rate of one product's demands that cannot be traced to any of its members."""

    @property
    def rate(self) -> float:
        """The rate of demands from all products that share the kit."""
        return self.supply.demand / self.period


@dataclass(frozen=True)
class Draw:
    """One powered unit asks for a spare from the stock of this number at this rate."""

    stock: int
    rate: float


@dataclass(frozen=True)
class HiddenFailures:
    """This share of a unit's failures goes unnoticed until the next check, which comes every `period` hours."""

    share: float
    period: float


@dataclass(frozen=True)
class Switching:
    """How a reserve takes over: in `time` with the given chance, and otherwise by hand."""

    chance: float = 1.0
    time: float = 0.0
    manual_time: float | None = None
    """None when work stands still until the failed item is repaired."""
    permitted_break: float = 0.0
    """A stop that is no longer than this is no outage."""

    def outage_chances(self, hidden_share: float) -> tuple[float, float]:
        """The chances that a switch is an automatic one that counts as an outage, and a manual one that does.

        A hidden failure cannot start the automatic switch.
        """
        automatic = self.chance * (1 - hidden_share)
        is_excused = self.manual_time is not None and self.manual_time <= self.permitted_break
        return automatic if self.time > self.permitted_break else 0.0, 0.0 if is_excused else 1 - automatic


@dataclass(frozen=True)
class Block:
    """Anything that is up while enough of what it holds is: a `Member`, a `Node` or `Copies`."""

    name: str
    common_cause: float = field(default=0.0, kw_only=True)
    """β, the share of failures that take the reserve out too."""
    switching: Switching | None = field(default=None, kw_only=True)
    """None when a reserve takes over at once and for certain."""

    @property
    def depth(self) -> int:
        """How many failed units, items or copies bring the block down: n − k + 1."""
        raise NotImplementedError

    @property
    def inner(self) -> tuple[str, ...]:
        """The names of the blocks that it holds."""
        return ()

    @property
    def has_reserve(self) -> bool:
        return self.depth > 1

    @property
    def is_imperfect(self) -> bool:
        return bool(self.common_cause or self.switching)


@dataclass(frozen=True)
class Member(Block):
    """A row of `count` like units, of which `needed` must work. `rate` and `repair` are those of one unit."""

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
    hidden: tuple[HiddenFailures, ...] = ()
    detection: float = 0.0
    """For a constituent part, the mean time for which a failure is hidden. Its method counts that as repair time."""
    replaced_from: int | None = None
    """For a constituent part, the number of the stock that replaces it. Its method counts the wait as repair time."""
    unit: str = ""
    """The block that stands for one of its units, where a function takes only some of them."""

    @property
    def depth(self) -> int:
        return self.count - self.needed + 1

    @property
    def own_rate(self) -> float:
        """The rate at which a unit fails by itself, not by the common cause."""
        return self.rate * (1 - self.common_cause)

    @property
    def hidden_share(self) -> float:
        return sum(each.share for each in self.hidden)

    def powered(self, missing: int = 0) -> int:
        """How many units can fail while `missing` of them are out of action. An unloaded reserve cannot."""
        return self.count - missing if self.loaded else self.needed


@dataclass(frozen=True)
class Node(Block):
    """Up while `needed` of its items are. They are named blocks, and may stand in other nodes too."""

    items: tuple[str, ...]
    needed: int

    @property
    def depth(self) -> int:
        return len(self.items) - self.needed + 1

    @property
    def inner(self) -> tuple[str, ...]:
        return self.items


@dataclass(frozen=True)
class Copies(Block):
    """`count` copies of the block `item`, of which `needed` must work. Each has its own units of all that it holds."""

    item: str
    count: int
    needed: int

    @property
    def depth(self) -> int:
        return self.count - self.needed + 1

    @property
    def inner(self) -> tuple[str, ...]:
        return (self.item,)


@dataclass(frozen=True)
class Means:
    """A service means: it stops nothing, but no repair proceeds while it is down."""

    member: Member
    typed_availability: float = 1.0
    """The availability typed for one unit. The worse of this and the one that its rate gives is taken."""


@dataclass(frozen=True, eq=False)
class Structure:
    """A whole product, as the solver takes it."""

    members: tuple[Member, ...]
    series: tuple[str, ...]
    """The blocks that must all be up for the product to work."""
    nodes: tuple[Node, ...] = ()
    stocks: tuple[Stock, ...] = ()
    means: tuple[Means, ...] = ()
    stopping: bool = True
    """Nothing fails while the product is down."""
    products: int = 1
    """How many such products share the kit."""
    delay: float = 0.0
    """The administrative delay, which passes before each repair."""
    service_delay: float = 0.0
    """The mean wait for the service means, which ОСТ 45.65-96, formula (17), adds to each outage of the product."""
    copies: tuple[Copies, ...] = ()

    @cached_property
    def named(self) -> Mapping[str, Block]:
        return {each.name: each for each in (*self.members, *self.nodes, *self.copies)}

    @cached_property
    def has_imperfect_nodes(self) -> bool:
        return any(node.is_imperfect for node in self.nodes)

    def names_of(self, subject: str) -> tuple[str, ...]:
        """The blocks that must all be up for a subject to work. An empty name stands for the product."""
        return (subject,) if subject else self.series

    def under(self, names: Iterable[str], into_copies: bool = True) -> list[Block]:
        """These blocks and everything in them, each listed once and after the blocks that it holds."""
        found: dict[str, Block] = {}

        def visit(name: str) -> None:
            block = self.named[name]
            for inner in block.inner if into_copies or not isinstance(block, Copies) else ():
                if inner not in found:
                    visit(inner)
            found[name] = block

        for name in names:
            if name not in found:
                visit(name)
        return list(found.values())

    def members_of(self, names: Iterable[str]) -> list[Member]:
        return [each for each in self.under(names) if isinstance(each, Member)]

    def multiplicities(self, names: Sequence[str]) -> dict[str, int]:
        """How many physical instances of each block these hold: one, unless the block is inside copies."""
        outside = self.under(names, into_copies=False)
        counts = {block.name: 1 for block in outside}
        for copies in (block for block in outside if isinstance(block, Copies)):
            for name, count in self.multiplicities(copies.inner).items():
                counts[name] = counts.get(name, 0) + copies.count * count
        return counts

    def is_redundant(self, names: Iterable[str]) -> bool:
        return any(each.has_reserve for each in self.under(names))

    def cut_order(self, names: Sequence[str], in_units: bool = True) -> int:
        """An upper bound on the size of a minimal cut set of these blocks, counted in units or else in members."""
        orders: dict[str, int] = {}
        for block in self.under(names):
            inner = sorted((orders[name] for name in block.inner), reverse=True)
            if isinstance(block, Member):
                orders[block.name] = block.depth if in_units else 1
            else:
                orders[block.name] = block.depth * inner[0] if isinstance(block, Copies) else sum(inner[: block.depth])
        return max(orders[name] for name in names)

    def wait(self, row: int) -> float:
        """The mean wait of a demand on one row of the kit, in hours."""
        stock = self.stocks[row]
        if stock.count is None:
            return 0.0
        return float(real_queue(stock.supply, np.array([stock.count]), self.products > 1)[0]) / stock.rate

    def with_stocks(self, counts: Sequence[int | None]) -> "Structure":
        """The same product with these numbers of spares. None stands for a spare that is always at hand."""
        pairs = zip(self.stocks, counts, strict=True)
        return replace(self, stocks=tuple(one if one.count == n else replace(one, count=n) for one, n in pairs))

    def with_block(self, new: Block) -> "Structure":
        """The same product with another block in place of the one that has its name."""
        blocks = {**self.named, new.name: new}.values()
        return replace(
            self,
            members=tuple(each for each in blocks if isinstance(each, Member)),
            nodes=tuple(each for each in blocks if isinstance(each, Node)),
            copies=tuple(each for each in blocks if isinstance(each, Copies)),
        )

    def with_spares_at_hand(self) -> "Structure":
        """The same product with no wait for a spare, whether the wait was computed or typed."""
        members = tuple(replace(each, repair=each.repair - each.typed_wait, typed_wait=0.0) for each in self.members)
        return replace(self.with_stocks([None] * len(self.stocks)), members=members)
