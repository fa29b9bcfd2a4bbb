"""What the example workbooks hold. To add an example, add a module that defines `EXAMPLE`.

The module `spares_kit` becomes input_examples/spares-kit.xlsx. Numbers are in the units of the blank workbook's
headers. Data that no module's docstring gives a source for is made up, and its workbook says so.
"""

import importlib
import pkgutil
from typing import Any

from reportgen.workbook.schema import Record

Rows = list[dict[str, Any]]
Example = dict[type[Record], Rows]

ILLUSTRATIVE = "Исходные данные условные и приведены только для иллюстрации."
_: None = None
"""An empty cell."""


def all_examples() -> dict[str, Example]:
    """Every example, by the name of its workbook."""
    modules = {each.name: importlib.import_module(f"{__name__}.{each.name}") for each in pkgutil.iter_modules(__path__)}
    return {getattr(module, "NAME", name.replace("_", "-")): module.EXAMPLE for name, module in modules.items()}


def table(keys: str, *rows: tuple[Any, ...]) -> Rows:
    """The rows of a sheet. `keys` names the fields, and a row may stop short of the last ones."""
    return [dict(zip(keys.split(), row, strict=False)) for row in rows]


def rated(keys: str, *rows: tuple[Any, ...]) -> Rows:
    """The rows of a sheet whose failure rates are made up. A report must name the source of its rates."""
    return [row | {"data_source": "условные данные примера"} for row in table(keys, *rows)]


def document(product: str, description: str, **more: Any) -> Rows:
    """The sheet «Документ» of an example with made-up data."""
    return [{"product": product, "description": f"{description}\n{ILLUSTRATIVE}", **more}]
