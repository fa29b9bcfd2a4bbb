"""The one model of the product: an immutable `Structure`, and `solve`, which gives its figures.

Verdicts, sizing, recommendations and variants all ask it; the formulas that the report prints only show the way to its
values. It knows nothing of workbooks. docs/methods.md gives the process that it stands for.

Read `definition`, `solution` and `performance` first. Times are in hours and rates in 1/h throughout. A *backorder* is
a demand that waits for a spare. A unit is *missing* while it waits for a spare, or for the check that will find its
hidden failure. The *phase* is the share of a refill or check period that has gone by, and `points` is the number of
phases at which a state is solved. *Odds* are the hours down for each hour of work, Q/(1 − Q).
"""

from .definition import (
    Block,
    Copies,
    Draw,
    HiddenFailures,
    Means,
    Member,
    Node,
    Stock,
    Structure,
    Switching,
    TooTangled,
)
from .estimate import Estimate, Side
from .figures import Figures
from .performance import Conditions, KitPerformance, Performance
from .solution import Solution, solve

__all__ = [
    "Block", "Conditions", "Copies", "Draw", "Estimate", "Figures", "HiddenFailures", "KitPerformance", "Means",
    "Member", "Node", "Performance", "Side", "Solution", "Stock", "Structure", "Switching", "TooTangled", "solve",
]  # fmt: skip
