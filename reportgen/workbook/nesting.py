"""What rows and nodes take from the nodes that hold them: a number of copies, and a periodic check."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from graphlib import TopologicalSorter

from .schema import MemberRow, NodeRole, NodeRow


class Nesting:
    """Of the product's own nodes, which must have no loops. Functions hold nothing, since they only use things."""

    def __init__(self, nodes: Sequence[NodeRow]) -> None:
        self._nodes = {node.name: node for node in nodes if node.role is NodeRole.NODE}
        self.holders: defaultdict[str, list[NodeRow]] = defaultdict(list)
        """The nodes that list each row or node."""
        for node in self._nodes.values():
            for item in node.items:
                self.holders[item].append(node)
        outer = {name: [node.name for node in nodes] for name, nodes in self.holders.items()}
        self.order = list(TopologicalSorter(outer).static_order())
        """Each name after the nodes that hold it."""

    def copied_around(self, holder: NodeRow) -> NodeRow | None:
        """The nearest copied node around the items of this one. It may be that node itself."""
        return holder if holder.is_copied else self._copied_around.get(holder.name)

    def copies(self, name: str) -> int:
        """How many times a row or a node stands in the product because the nodes around it are copied."""
        around = self._copied_around.get(name)
        return around.quantity * self.copies(around.name) if around else 1

    def source_of(self, member: MemberRow, key: str) -> MemberRow | NodeRow | None:
        """The row that gives a member its hidden share or its check period: its own, or the nearest node with one."""
        return member if getattr(member, key) is not None else self._inherited[key].get(member.label)

    @cached_property
    def _copied_around(self) -> dict[str, NodeRow | None]:
        found: dict[str, NodeRow | None] = {}
        for name in (name for name in self.order if self.holders.get(name)):
            holder = self.holders[name][0]
            found[name] = holder if holder.is_copied else found.get(holder.name)
        return found

    @cached_property
    def _inherited(self) -> dict[str, dict[str, NodeRow]]:
        """Of two nodes that hold the same thing, the one with the larger and so the worse value counts."""
        found: dict[str, dict[str, NodeRow]] = {"hidden_share": {}, "check_period": {}}
        for key, sources in found.items():
            for name in self.order:
                holders = self.holders.get(name, ())
                given = [each if getattr(each, key) is not None else sources.get(each.name) for each in holders]
                if any(given):
                    sources[name] = max(filter(None, given), key=lambda node: getattr(node, key))
        return found
