"""What the document is named after when «Документ» gives it no name."""

from dataclasses import dataclass

from ...calculation.calculation import Calculation
from ...indicators import Indicator
from ...workbook.book import Book
from ..worked_product import WorkedProduct

_OF_FAILURES = (Indicator.MTBF, Indicator.FAILURE_RATE, Indicator.FAILURE_ON_DEMAND)


@dataclass(frozen=True)
class TitleView:
    has_failure_free_work: bool
    has_availability: bool
    has_repair_time: bool
    has_kit: bool
    has_fleet: bool
    has_tasks: bool
    has_only_records: bool

    @property
    def has_many_subjects(self) -> bool:
        """Whether naming them all would take «и» more than once. Availability is named together with repair."""
        subjects = (self.has_repair_time, self.has_kit, self.has_fleet, self.has_tasks, self.has_only_records)
        return sum(subjects) + self.has_availability > 2


def is_about_failures(book: Book, product: WorkedProduct | None) -> bool:
    """Whether the calculation is asked how seldom the product fails, and not only how soon it is restored."""
    is_required = any(row.indicator in _OF_FAILURES for row in book.requirements)
    return product is not None and (product.has_failure_free or is_required)


def title_view(calculation: Calculation, product: WorkedProduct | None) -> TitleView:
    return TitleView(
        has_failure_free_work=is_about_failures(calculation.book, product),
        has_availability=product is not None and product.has_availability,
        has_repair_time=product is not None,
        has_kit=calculation.kit is not None,
        has_fleet=bool(calculation.fleet),
        has_tasks=bool(calculation.tasks),
        has_only_records=calculation.statistics is not None and product is None,
    )
