"""Expressions that compute and print themselves. Imports nothing from the rest of the program."""

from .expression import Expression, Symbol, call, exp, ln, product, series, sqrt, total
from .numbers import Kind
from .step import EXACT, Amount, Derivation, Formula, Operand, Source, Step, Working, approximate
from .units import HOUR, MINUTE, TimeUnit, natural_unit

__all__ = [
    "EXACT", "HOUR", "MINUTE", "Amount", "Derivation", "Expression", "Formula", "Kind", "Operand", "Source", "Step",
    "Symbol", "TimeUnit", "Working", "approximate", "call", "exp", "ln", "natural_unit", "product", "series", "sqrt",
    "total",
]  # fmt: skip
