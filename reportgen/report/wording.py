"""The names that templates may use, besides the calculation itself."""

import base64
import inspect
import re
from collections.abc import Iterable
from typing import Any

import jinja2
from markupsafe import Markup

from ..calculation import sources
from ..calculation.reserve import task
from ..formula import HOUR, MINUTE, Kind, Step, natural_unit
from ..formula.units import unit_name
from ..version import __version__
from . import charts, columns, diagram, document, frames, maths, typed, verdicts, words
from .fonts import BOLD
from .outline import Outline
from .symbols import catalogue
from .worked import in_full

_FUNCTIONS = {
    name: function
    for module in (words, typed, verdicts)
    for name, function in inspect.getmembers(module, inspect.isfunction)
    if function.__module__ == module.__name__ and not name.startswith("_")
}
"""Every public function of these modules is both a filter and a function in templates."""


@jinja2.pass_context
def _cited(context: jinja2.runtime.Context, text: str) -> Markup:
    """The engineer's words, citing the standard or any of the engineer's documents that they name."""
    outline: Outline = context["outline"]
    return outline.with_citations(text, [sources.OST, *sources.own_sources(context["book"])])


def _others(every: Iterable[Any], some: Iterable[Any]) -> list[Any]:
    taken = set(map(id, some))
    return [each for each in every if id(each) not in taken]


FILTERS: dict[str, Any] = _FUNCTIONS | {
    "png": lambda picture: "data:image/png;base64," + base64.b64encode(picture).decode(),
    "inline": maths.inline,
    "cited": _cited,
    "others": _others,
}
TESTS: dict[str, Any] = {
    "step": lambda value: isinstance(value, Step),
    "holding": lambda whole, part: set(part) <= set(whole),
    "mentioning": lambda text, word: bool(re.search(rf"(?<![\w-]){word}(?![\w-])", text)),
    "indexed": lambda symbol: bool(re.search("[a-z]-[а-я]", symbol.meaning)),
}
GLOBALS: dict[str, Any] = {
    **_FUNCTIONS,
    **{kind.name: kind for kind in Kind},
    "HOUR": HOUR,
    "MINUTE": MINUTE,
    "BOLD": BOLD,
    "version": __version__,
    "sources": sources,
    "reserve": task,
    "catalogue": catalogue,
    "charts": charts,
    "diagram": diagram,
    "column": columns.Wanted,
    "in_full": in_full,
    "unit_name": unit_name,
    "natural_unit": natural_unit,
    "shrink_to_fit": frames.shrink_to_fit,
    "table_of": columns.table_of,
    "TitlePage": document.TitlePage,
    "Contents": document.Contents,
    "ChangeSheet": document.ChangeSheet,
}
