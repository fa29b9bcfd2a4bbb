"""The one model of the product: an immutable `Structure`, and `solve`, which gives its figures.

Verdicts, sizing, recommendations and variants all ask it; the formulas that the report prints only show the way to
its values. It knows nothing of workbooks. docs/methods.md gives the process that it stands for.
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
