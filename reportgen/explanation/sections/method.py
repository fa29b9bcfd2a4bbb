"""The section that says what kind of calculation this is, and which method serves which part of it."""

from dataclasses import dataclass

from ...calculation.calculation import Calculation
from ...formula.numbers import SIGNIFICANT
from ...indicators import Indicator
from ...workbook.schema import Layout


@dataclass(frozen=True)
class MethodView:
    """The parts that have a section of their own are known from their views."""

    has_structure: bool
    """The product's figures follow from the failure rates of its elements."""
    is_repaired: bool
    has_parts_lists: bool
    has_lines: bool
    has_groups: bool
    has_nodes: bool
    has_switching: bool
    has_hidden_failures: bool
    has_demands: bool
    """The probability of failure on demand is asked for."""
    significant_digits: int = SIGNIFICANT


def method_view(calculation: Calculation) -> MethodView | None:
    """An appendix has no such section: it cites each method where it uses it, as the standard's examples do."""
    book, model = calculation.book, calculation.model
    if book.document.layout is Layout.APPENDIX:
        return None
    return MethodView(
        has_structure=model.is_whole and model.subject().is_rated,
        is_repaired=book.is_repaired,
        has_parts_lists=bool(model.rates.lists),
        has_lines=bool(model.rates.lines),
        has_groups=bool(model.groups),
        has_demands=any(
            row.indicator is Indicator.FAILURE_ON_DEMAND for row in (*book.requirements, *book.cited_figures)
        ),
        has_nodes=bool(book.nodes),
        has_switching=any(block.switching for block in model.structure.named.values()),
        has_hidden_failures=any(member.hidden for member in model.structure.members),
    )
