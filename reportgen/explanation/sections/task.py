"""The section that says what the calculation is to find, and what is required of the product."""

from dataclasses import dataclass

from ...calculation.calculation import Calculation
from ...workbook.schema import NodeRole, Sizing
from ..answers import Question, question_of
from ..worked_product import WorkedProduct
from .requirements import StatedRequirement


@dataclass(frozen=True)
class TaskView:
    finds_repair_time: bool
    is_whole: bool
    """The product has figures of its own, and not only its devices."""
    questions: list[Question]
    has_functions: bool
    has_parts: bool
    """Whether figures are asked of a node, a group or a device."""
    has_kit: bool
    sizing: Sizing | None
    """None when every stock was entered."""
    has_fleet: bool
    tasks: list[str]
    has_records: bool
    variants: list[str]
    requirements: list[StatedRequirement]


def task_view(calculation: Calculation, product: WorkedProduct | None) -> TaskView:
    book, whole, sized = calculation.book, product.whole if product else None, calculation.outcome.sized
    functions = {node.name for node in book.nodes if node.role is NodeRole.FUNCTION}
    return TaskView(
        finds_repair_time=product is not None and book.is_repaired and (whole is None or product.repair is not None),
        is_whole=whole is not None,
        questions=[answer.question for answer in whole.listed] if whole else [],
        has_functions=bool(functions),
        has_parts=any(name and name not in functions for name in (product.subjects if product else ())),
        has_kit=calculation.kit is not None,
        sizing=sized.method if sized else None,
        has_fleet=bool(calculation.fleet),
        tasks=[row.name for row in book.tasks],
        has_records=calculation.statistics is not None,
        variants=[variant.name for variant, _ in calculation.variants],
        requirements=[StatedRequirement(row, row.subject, question_of(row, book)) for row in book.requirements],
    )
