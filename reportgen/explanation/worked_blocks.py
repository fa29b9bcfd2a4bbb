"""What a report shows of one element or node of the scheme. The values are the model's."""

from dataclasses import dataclass
from enum import StrEnum, auto

from ..formula import Amount, Formula, Step, Symbol, Working
from .symbols import Lam, Q, T_vd, nu

RATE_FROM_OUTAGES = Formula(Lam, nu / (1 - Q))
DOWN = Formula(Q, Lam * T_vd / (1 + Lam * T_vd))
RATE = Formula(Lam, Q / ((1 - Q) * T_vd))
OUTAGE = Formula(T_vd, Q / ((1 - Q) * Lam))


class Shape(StrEnum):
    PLAIN = auto()
    """Units or a group that are never missing for long."""
    WAITING = auto()
    """Units that are all needed, and may wait for a spare or for a check."""
    SHORT = auto()
    """A group that may be short of units for either reason."""
    SERIES = auto()
    PARALLEL = auto()
    CUTS = auto()
    """A node that votes, or whose branches share members."""
    COPIES = auto()


@dataclass(frozen=True)
class BlockFigures:
    """The long-run figures of a block with every delay."""

    name: str
    rate: Amount
    outage: Amount
    down: Amount


@dataclass(frozen=True)
class Term:
    """One row of a table whose rows add up to a block's share of time down and to its outages an hour."""

    label: str
    down: float
    outages: float


def stated(work: Working, symbol: Symbol, value: float) -> Step:
    """A figure that the model has found, and that the report only quotes or tabulates."""
    return work.state(Formula(symbol, symbol), value)
