"""How much to stock where «Запас» is empty. docs/sizing.md gives the method.

`ways` holds the three ways of sizing. The cheapest kit (`cheapest`) meets `goals`, which the product's model judges;
`burdens` and `limits` restate them as sums over rows, and `proof` searches what the sums leave open. The best kit for
given sums (`optimum`) is a `knapsack` over each row's `ladder`, pruned by a `relaxation`.
"""

from .ways import Sized, size_kit, stock_for_risk

__all__ = ["Sized", "size_kit", "stock_for_risk"]
