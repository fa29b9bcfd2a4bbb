"""The functions, filters, tests and constants that every template may use."""

import base64
import inspect
import re
from collections.abc import Iterable
from typing import Any

import jinja2
from markupsafe import Markup

from ..calculation import sources
from ..calculation.advice.levers import Action
from ..explanation.missions import Method
from ..explanation.sections.description import SingleFailure
from ..explanation.sections.kit_adequacy import Adequacy
from ..explanation.sections.lines import is_renaming, long_sums
from ..explanation.sections.names import Noun
from ..explanation.worked_blocks import Shape
from ..formula import HOUR, MINUTE, Kind, Source, Step
from ..formula.line import MOST_TERMS
from ..formula.units import unit_name
from ..indicators import Indicator, Scope
from ..model import Side
from ..model.figures import Harm
from ..terms import YEAR
from ..version import __version__
from ..workbook.schema import Cause, Checking, Extent, Law, Sizing, Strategy
from . import charts, columns, diagram, document, entered, frames, grammar, sums_table, verdicts, words
from .fonts import BOLD
from .outline import Outline
from .title_page import in_capitals

_CHOICES = (
    Action, Adequacy, Cause, Checking, Extent, Harm, Indicator, Law, Method, Noun, Scope, Shape, Side,
    SingleFailure, Sizing, Strategy,
)  # fmt: skip
"""The enumerations among whose members templates choose their words."""


@jinja2.pass_context
def _cite(context: jinja2.runtime.Context, source: Source) -> Markup:
    outline: Outline = context["outline"]
    return outline.cite(source)


@jinja2.pass_context
def _cited(context: jinja2.runtime.Context, text: str) -> Markup:
    """The engineer's words, citing the standard or any of the engineer's documents that they name."""
    outline: Outline = context["outline"]
    return outline.with_citations(text, [sources.OST, *context["views"].inputs.documents])


@jinja2.pass_context
def _as_elements(context: jinja2.runtime.Context, names: Iterable[str], with_counts: bool = False) -> list[Markup]:
    """The names in a table of elements, each as the macro `element` words it."""
    return [context["element"](name, with_counts) for name in names]


_FUNCTIONS = {
    name: function
    for module in (words, grammar, entered, verdicts)
    for name, function in inspect.getmembers(module, inspect.isfunction)
    if function.__module__ == module.__name__ and not name.startswith("_")
} | {"cite": _cite, "cited": _cited, "as_elements": _as_elements}
"""Each of these is both a filter and a function in templates."""

FILTERS: dict[str, Any] = _FUNCTIONS | {
    "png": lambda picture: "data:image/png;base64," + base64.b64encode(picture).decode(),
}
TESTS: dict[str, Any] = {
    "step": lambda value: isinstance(value, Step),
    "several": lambda things: len(things) > 1,
    "written_out": lambda terms: len(terms) <= MOST_TERMS,
    "renaming": is_renaming,
    "long_sum": lambda step: long_sums(step) is not None,
    "mentioning": lambda text, word: bool(re.search(rf"(?<![\w-]){word}(?![\w-])", text)),
    "indexed": lambda symbol: bool(re.search("[a-z]-[а-я]", symbol.meaning)),
}
GLOBALS: dict[str, Any] = {
    **_FUNCTIONS,
    **{kind.name: kind for kind in Kind},
    **{choice.__name__: choice for choice in _CHOICES},
    "HOUR": HOUR,
    "MINUTE": MINUTE,
    "YEAR": YEAR,
    "BOLD": BOLD,
    "in_capitals": in_capitals,
    "version": __version__,
    "sources": sources,
    "charts": charts,
    "diagram": diagram,
    "column": columns.ColumnSpec,
    "sums_columns": sums_table.sums_columns,
    "table_of": columns.table_of,
    "unit_name": unit_name,
    "shrink_to_fit": frames.shrink_to_fit,
    "TitlePage": document.TitlePage,
    "Contents": document.Contents,
    "ChangeSheet": document.ChangeSheet,
}
