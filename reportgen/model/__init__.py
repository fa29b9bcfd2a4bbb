"""The one model of the product: an immutable `Structure`, and `solve`, which gives its figures.

Verdicts, sizing, recommendations and variants all ask it; the formulas that the report prints only show the way to
its values. It knows nothing of workbooks. docs/methods.md gives the process that it stands for.
"""

from .definition import Draw, Means, Member, Node, Stock, Structure, TooTangled
from .estimate import Estimate, Side
from .figures import Figures
from .performance import Conditions, KitPerformance, Performance
from .solution import Solution, solve

__all__ = [
    "Conditions",
    "Draw",
    "Estimate",
    "Figures",
    "KitPerformance",
    "Means",
    "Member",
    "Node",
    "Performance",
    "Side",
    "Solution",
    "Stock",
    "Structure",
    "TooTangled",
    "solve",
]  # fmt: skip
