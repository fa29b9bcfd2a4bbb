"""The section that sets each variant's results beside those of the product as it was entered."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...calculation.calculation import Calculation
from ...calculation.indicators import value_of
from ...calculation.model import Model
from ...calculation.outcome import Outcome
from ...formula import Amount, Step
from ...indicators import Indicator
from ...model import Estimate
from ...workbook.book import Book, Change, Variant
from ..answers import Answer
from ..worked_product import WorkedProduct
from .changed_elements import ElementFigures, changed_elements, elements_of, survival_time
from .conclusion import unjudged_answers
from .requirements import JudgedRequirement, RequirementsView, judged


@dataclass(frozen=True)
class ComparedVariant:
    """A variant's column of the table. Its lists match those of `VariantsView`, and None is a figure that it lacks."""

    name: str
    changes: Sequence[Change]
    repair_time: Estimate | None
    estimates: list[Estimate | None]
    cost: float | None
    requirements: list[JudgedRequirement | None]
    stocks: list[int | None]


@dataclass(frozen=True)
class VariantsView:
    repair_time: Amount | None
    answers: list[Answer]
    cost: Step | None
    requirements: list[JudgedRequirement]
    variants: list[ComparedVariant]
    is_kit_sized: bool
    elements: list[tuple[str, ElementFigures]]
    """The elements that each variant changes, after its name. First they stand as entered, after an empty name."""
    survival_time: float | None
    stocks: dict[str, int | None]
    """The rows of the kit whose stock differs in some variant, with their stocks in the product as it was entered."""

    @property
    def has_counts(self) -> bool:
        return any(each.count > 1 for _, each in self.elements)


def variants_view(
    calculation: Calculation, product: WorkedProduct | None, table: RequirementsView
) -> VariantsView | None:
    if not calculation.variants:
        return None
    answers, sized = unjudged_answers(product, table), calculation.outcome.sized
    model, variants = calculation.model, calculation.variants
    before, stocks = elements_of(model), _stocks_of(model)
    changed = [(variant.name, each) for variant, own in variants for each in changed_elements(own.model, before)]
    as_entered = [("", before[name]) for name in dict.fromkeys(each.name for _, each in changed) if name in before]
    of_variants = [_stocks_of(own.model) for _, own in variants]
    resized = [name for name, stock in stocks.items() if any(own.get(name, stock) != stock for own in of_variants)]
    return VariantsView(
        repair_time=product.mttr if product and not table.gives(Indicator.MTTR) else None,
        answers=answers,
        cost=calculation.kit.cost if calculation.kit else None,
        requirements=[each for each in table.lines if not each.verdict.is_quoted],
        variants=[_compared(*each, calculation.book, answers, table, resized) for each in calculation.variants],
        is_kit_sized=sized is not None and sized.method is not None,
        elements=as_entered + changed,
        survival_time=survival_time(model),
        stocks={name: stocks[name] for name in resized},
    )


def _stocks_of(model: Model) -> dict[str, int | None]:
    return {line.row.name: stock for line, stock in zip(model.lines, model.stocks, strict=True)}


def _compared(
    variant: Variant,
    outcome: Outcome,
    base: Book,
    answers: Sequence[Answer],
    table: RequirementsView,
    resized: Sequence[str],
) -> ComparedVariant:
    has_same_lines = len(outcome.verdicts) == len(table.lines)
    return ComparedVariant(
        name=variant.name,
        changes=variant.changes,
        repair_time=value_of(outcome.model, Indicator.MTTR),
        estimates=[_estimate(answer, outcome, base) for answer in answers],
        cost=outcome.cost,
        requirements=[
            judged(outcome.verdicts[at], variant.book) if has_same_lines else None
            for at, line in enumerate(table.lines)
            if not line.verdict.is_quoted
        ],
        stocks=list(map(_stocks_of(outcome.model).get, resized)),
    )


def _estimate(answer: Answer, outcome: Outcome, base: Book) -> Estimate | None:
    """A time or a γ that comes from «Параметры» is left to the variant, which may have changed it."""
    indicator, time, gamma = answer.question
    own_time = None if time == base.parameters.mission_time else time
    return value_of(outcome.model, indicator, "", own_time, None if gamma == base.parameters.gamma else gamma)
