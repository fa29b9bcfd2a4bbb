"""How much of a common cause a met requirement can bear, where the workbook takes its reserves to have none."""

from bisect import bisect_left
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache

from ...indicators import Scope
from ...workbook.selections import one_of
from ..model import Model
from ..requirements import Verdict, judge
from ..subsystems import with_blocks
from .changes import UNSOLVABLE

_SHARES = [float(f"{digits}e{power}") for power in range(-6, -1) for digits in range(10, 100)]
"""The values of β with two significant digits, from 0.001 % to 99 %."""


@dataclass(frozen=True)
class CriticalShare:
    verdict: Verdict
    reserves: tuple[str, ...]
    """The redundant rows and nodes that the requirement rests on, and that have no β typed."""
    share: float | None
    """The least β, the same in all of them, at which the requirement is no longer met. None when there is none."""
    most_tried: float = _SHARES[-1]


def critical_shares(model: Model, verdicts: Sequence[Verdict]) -> list[CriticalShare]:
    untyped = _untyped_reserves(model)

    @lru_cache(maxsize=64)
    def with_share(share: float) -> Model:
        blocks = model.structure.named.values()
        changed = [replace(each, common_cause=share) if each.name in untyped else each for each in blocks]
        return replace(model, structure=with_blocks(model.structure, changed))

    def critical(verdict: Verdict) -> float | None:
        def is_lost(share: float) -> bool:
            with suppress(*UNSOLVABLE):
                return not all(each.met for each in judge(verdict.row, with_share(share)))
            return True

        return _SHARES[bisect_left(_SHARES, True, hi=len(_SHARES) - 1, key=is_lost)] if is_lost(_SHARES[-1]) else None

    found = []
    for verdict in verdicts if untyped else ():
        if verdict.met and verdict.row.indicator.scope is Scope.PRODUCT and not verdict.is_observed:
            subject = model.subject(verdict.subject)
            names = (untyped[each.name] for each in subject.structure.under(subject.names) if each.name in untyped)
            if reserves := tuple(dict.fromkeys(names)):
                found.append(CriticalShare(verdict, reserves, critical(verdict)))
    return found


def _untyped_reserves(model: Model) -> dict[str, str]:
    """The redundant blocks whose rows have no β, each with the name of its row."""
    rows = {element.name: element.name for element in model.main if element.row.common_cause is None}
    for node in (row for row in model.book.nodes if row.common_cause is None):
        rows |= {node.name: node.name, one_of(node.name): node.name}
    return {name: rows[name] for name, block in model.structure.named.items() if block.has_reserve and name in rows}
