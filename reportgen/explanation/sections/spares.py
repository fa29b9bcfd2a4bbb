"""The section on the kit of spare parts (ЗИП): how its stocks were chosen, and what they give."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...calculation.calculation import Calculation
from ...calculation.kit import Item, Kit
from ...calculation.part import PartResult
from ...formula import Step
from ...indicators import Indicator
from ...workbook.book import Book
from ...workbook.schema import Sizing, Spare, Strategy
from ..answers import question_of
from ..worked_product import WorkedProduct
from .lines import LongSums, WorkedLines, long_sums
from .requirements import StatedRequirement
from .stock_needs import StockNeed, stock_needs

_MOST_NAMED = 8


@dataclass(frozen=True)
class KitChoice:
    """How the stocks that were left empty have been chosen."""

    method: Sizing
    keeps_entered_stocks: bool
    risk: float
    sizes_by_level: bool
    gap: float
    """By what fraction the best kit may be better. 0 when this one is proven the best, 1 when nothing is known."""
    left_aside: list[StatedRequirement]
    """The requirements that depend on stock, but that no kit was found to meet."""


@dataclass(frozen=True)
class FirstItem:
    """The steps that are worked for the first row alone."""

    shared_rate: Step | None
    """The rate of demands where the kit serves several products."""
    own_rate: Step | None
    demand: Step | None
    has_idle_reserve: bool


@dataclass(frozen=True)
class WorkedItem:
    """The first row of the kit that is refilled in its way."""

    item: Item
    first: FirstItem | None
    known: list[Step]
    """The Poisson figures whose formulas an earlier row has shown, so that only their values are given."""
    shortage: Step | None
    auxiliary: Step | None
    waiting_share: Step | None
    insufficiency: Step | None
    delay: Step | None
    wait: Step | None

    @property
    def row(self) -> Spare:
        return self.item.line.row


@dataclass(frozen=True)
class SparesView:
    kit: Kit
    choice: KitChoice | None
    uses_delay: bool
    """Whether some result rests on the delay of a single demand."""
    uses_queue: bool
    """Whether some result rests on the wait of demands that queue."""
    examples: list[WorkedItem]
    over_items: LongSums | None
    lists_quantities: bool
    uncovered: list[str]
    """The first rows whose stock is less than their mean demand."""
    has_more_uncovered: bool
    unstocked: list[str]
    """The first rows of which no spare is held."""
    needs: list[StockNeed]
    required_availabilities: list[tuple[str, Step | None]]
    availability: Step | None
    wait: Step | None
    cost_of_only_item: Step | None
    entered_waits: list[str]
    """The parts whose entered wait for a spare is used in place of the kit's."""
    waiting_parts: list[PartResult]
    waited_replacement: Step | None
    waited_mttr: Step | None


def spares_view(calculation: Calculation, product: WorkedProduct | None, lines: WorkedLines) -> SparesView | None:
    book, kit = calculation.book, calculation.kit
    if kit is None:
        return None
    choice, (uses_delay, uses_queue) = _choice(calculation), _waits_used(calculation, product)
    uncovered = (
        [] if choice and choice.method is Sizing.PROBABILITY else [item.name for item in kit.uncovered if item.stock]
    )
    required = {row.subject for row in book.requirements if row.indicator is Indicator.KIT_AVAILABILITY}
    entered = (each.row.name for each in calculation.model.elements if each.typed_wait is not None)
    waiting, is_single = [part for part in calculation.parts if part.waited_mttr], len(kit.items) == 1
    return SparesView(
        kit=kit,
        choice=choice,
        uses_delay=uses_delay,
        uses_queue=uses_queue,
        examples=_examples(kit.examples, uses_delay, uses_queue, lines),
        over_items=long_sums(kit.availability, kit.cost),
        lists_quantities=not all(row.quantity for row in book.spares),
        uncovered=uncovered[:_MOST_NAMED],
        unstocked=[item.name for item in kit.items if not item.stock][:_MOST_NAMED],
        has_more_uncovered=len(uncovered) > _MOST_NAMED,
        needs=stock_needs(calculation.outcome),
        required_availabilities=[(it.name, lines.inline(it.availability)) for it in kit.items if it.name in required],
        availability=lines.worked(kit.availability),
        wait=lines.worked(kit.wait if reports_kit_wait(book, product) and not is_single else None),
        cost_of_only_item=lines.inline(kit.cost if is_single else None),
        entered_waits=[name for name in dict.fromkeys(entered) if any(row.name == name for row in book.spares)],
        waiting_parts=waiting,
        waited_replacement=lines.worked(waiting[0].waited_replacement if waiting else None),
        waited_mttr=lines.worked(waiting[0].waited_mttr if waiting else None),
    )


def reports_kit_wait(book: Book, product: WorkedProduct | None) -> bool:
    """The whole kit's wait is a result where it is required, or where no product turns it into downtime."""
    is_required = any(row.indicator is Indicator.KIT_DELAY and not row.subject for row in book.requirements)
    return is_required or product is None or product.whole is None or product.whole.totals is None


def _choice(calculation: Calculation) -> KitChoice | None:
    sized, rows = calculation.outcome.sized, calculation.book.spares
    if sized is None or sized.method is None:
        return None
    return KitChoice(
        method=sized.method,
        keeps_entered_stocks=any(row.stock is not None for row in rows),
        risk=calculation.book.parameters.risk,
        sizes_by_level=any(row.strategy is Strategy.LEVEL and row.stock is None for row in rows),
        gap=sized.gap,
        left_aside=[
            StatedRequirement(row, row.subject, question_of(row, calculation.book)) for row in sized.left_aside
        ],
    )


def _waits_used(calculation: Calculation, product: WorkedProduct | None) -> tuple[bool, bool]:
    book = calculation.book
    totals = [each.totals for each in (product.subjects.values() if product else ()) if each.totals]
    chained = [item for each in totals for item in each.waited_items]
    is_required = any(row.indicator is Indicator.KIT_DELAY for row in (*book.requirements, *book.cited_figures))
    is_in_repair_time = any(part.waited_mttr for part in calculation.parts)
    uses_queue = is_required or is_in_repair_time or reports_kit_wait(book, product)
    return any(not item.is_strained for item in chained), uses_queue


def _examples(items: Sequence[Item], uses_delay: bool, uses_queue: bool, lines: WorkedLines) -> list[WorkedItem]:
    def if_new(step: Step | None) -> Step | None:
        return None if step is None or lines.has_stated(step.formula) else step

    examples = []
    for item in items:
        is_first, is_emergency = item is items[0], item.line.row.strategy is Strategy.EMERGENCY
        figures = () if is_emergency else (item.shortage, item.auxiliary)
        examples.append(
            WorkedItem(
                item=item,
                first=_first_item(item, lines) if is_first else None,
                known=[step for step in figures if step and lines.has_stated(step.formula)],
                shortage=lines.worked(None if is_emergency and len(items) > 1 else if_new(item.shortage)),
                auxiliary=lines.worked(if_new(item.auxiliary)),
                waiting_share=lines.worked(item.waiting_share),
                insufficiency=lines.worked(item.insufficiency if is_first else None),
                delay=lines.inline(item.delay if is_first and uses_delay else None),
                wait=lines.worked(item.wait if uses_queue else None),
            )
        )
    return examples


def _first_item(item: Item, lines: WorkedLines) -> FirstItem:
    is_shared = item.line.products > 1
    return FirstItem(
        shared_rate=lines.worked(item.rate if is_shared else None),
        own_rate=lines.inline(None if is_shared else item.rate),
        demand=lines.inline(item.demand),
        has_idle_reserve=item.line.powered != item.line.quantity,
    )
