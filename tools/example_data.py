"""What the benchmark takes from the examples."""

from .examples import Example, table
from .examples.ost_a2 import EXAMPLE as OST_A2

__all__ = ["OST_A2", "Example", "table"]
