"""Chooses the stock of each row of «ЗИП» whose «Запас» is empty. docs/methods.md explains the search.

`methods` is the way in. Sizing by cost takes the requirements that depend on stock (`targets`), restates each as a
limit on a sum over rows (`constraints`, which measures the rows by `shortages`), and searches for the `cheapest` kit
that the product's model accepts. The best kit for given sums is a `knapsack` problem over the rows' `tables`.
"""

from .methods import Sized, size_kit, stock_for_risk

__all__ = ["Sized", "size_kit", "stock_for_risk"]
