"""The symbols that the methods declare, by the names under which templates ask for them."""

import importlib
import pkgutil
from collections.abc import Iterator
from functools import cache

from .. import calculation, explanation
from ..formula import Symbol


def declared() -> Iterator[Symbol]:
    """Every symbol with a meaning. A test holds that no two of them read alike."""
    packages = (pkgutil.walk_packages(each.__path__, f"{each.__name__}.") for each in (calculation, explanation))
    for found in (module for package in packages for module in package):
        for value in vars(importlib.import_module(found.name)).values():
            if isinstance(value, Symbol) and value.meaning:
                yield value


@cache
def catalogue() -> dict[str, Symbol]:
    return {symbol.name: symbol for symbol in declared()}
