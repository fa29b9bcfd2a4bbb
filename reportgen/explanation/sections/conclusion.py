"""The results that the conclusion lists after the table of requirements, which does not hold them."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...calculation.calculation import Calculation
from ...calculation.fleet import FleetPlan
from ...calculation.kit import Kit
from ...calculation.reserve.task import HOPELESS, TaskResult
from ...calculation.statistics import Statistics
from ...formula import Amount, Step
from ...indicators import Indicator
from ...model import Side
from ...workbook.schema import NodeRole
from ..answers import Answer, Question
from ..worked_product import WorkedProduct
from .kit_adequacy import KitAdequacy, kit_adequacy
from .requirements import JudgedRequirement, RequirementsView, judged
from .spares import reports_kit_wait


@dataclass(frozen=True)
class KitSummary:
    size: int
    cost: Step | None
    availability: Step | None
    wait: Step | None


@dataclass(frozen=True)
class VariantsSummary:
    names: list[str]
    sufficient: list[str]
    """The variants that meet every requirement that the calculation checks."""
    gains: list[JudgedRequirement]
    """Of the only such variant, the requirements that it meets and the product as it was entered does not."""
    other_costs: dict[str, float]
    """Of their kits, where these differ from the kit of the product as it was entered."""
    is_base_sufficient: bool
    has_unchecked_requirements: bool


@dataclass(frozen=True)
class ConclusionView:
    repair_time: Amount | None
    unit_repair_times: dict[str, Step]
    """Of each device and part, where the product as a whole has no figures."""
    answers: list[Answer]
    functions: dict[str, dict[Question, Answer]]
    kit: KitSummary | None
    adequacy: KitAdequacy | None
    fleet: Sequence[FleetPlan]
    tasks: list[TaskResult]
    observed: Statistics | None
    variants: VariantsSummary | None
    has_downtime: bool
    """Whether a downtime stands outside the table of requirements, which itself says what a downtime leaves out."""
    hopeless: float = HOPELESS

    @property
    def function_questions(self) -> list[Question]:
        """The columns of the table of functions."""
        return list(dict.fromkeys(question for answers in self.functions.values() for question in answers))

    def exact_figures(self, question: Question) -> list[Amount | None]:
        """One column of that table. Empty if it holds a bound, which needs words beside it."""
        answers = [each.get(question) for each in self.functions.values()]
        is_exact = all(each.side is Side.EXACT for each in answers if each)
        return [each.amount if each else None for each in answers] if is_exact else []


def conclusion_view(calculation: Calculation, product: WorkedProduct | None, table: RequirementsView) -> ConclusionView:
    whole, subjects = (product.whole, product.subjects) if product else (None, {})
    functions = (node.name for node in calculation.book.nodes if node.role is NodeRole.FUNCTION)
    judged_tasks = {each.subject for each in table.lines if each.row.indicator is Indicator.SUCCESS}
    by_function = {name: {each.question: each for each in subjects[name].listed} for name in functions}
    return ConclusionView(
        repair_time=product.mttr if product and not table.gives(Indicator.MTTR) else None,
        unit_repair_times=_unit_repair_times(calculation) if product and not whole else {},
        answers=unjudged_answers(product, table),
        functions=by_function if any(_unjudged(subjects[name].listed, table, name) for name in by_function) else {},
        kit=_kit(calculation.kit, reports_kit_wait(calculation.book, product), table) if calculation.kit else None,
        adequacy=kit_adequacy(calculation.kit, calculation.model, table) if calculation.kit else None,
        fleet=calculation.fleet,
        tasks=[task for task in calculation.tasks if task.row.name not in judged_tasks],
        observed=calculation.statistics,
        variants=_variants(calculation),
        has_downtime=any(
            each.indicator.is_downtime for name, own in subjects.items() for each in _unjudged(own.asked, table, name)
        ),
    )


def unjudged_answers(product: WorkedProduct | None, table: RequirementsView) -> list[Answer]:
    """The product's figures that no requirement names."""
    return _unjudged(product.whole.listed if product and product.whole else [], table)


def _unjudged(answers: Sequence[Answer], table: RequirementsView, subject: str = "") -> list[Answer]:
    return [answer for answer in answers if not table.gives(answer.indicator, answer.question, subject)]


def _unit_repair_times(calculation: Calculation) -> dict[str, Step]:
    of_devices = {device.name: device.mttr for device in calculation.model.devices}
    return of_devices | {part.name: part.waited_mttr or part.mttr for part in calculation.parts}


def _kit(kit: Kit, reports_wait: bool, table: RequirementsView) -> KitSummary:
    return KitSummary(
        size=kit.size,
        cost=kit.cost,
        availability=None if table.gives(Indicator.KIT_AVAILABILITY) else kit.availability,
        wait=kit.wait if reports_wait and not table.gives(Indicator.KIT_DELAY) else None,
    )


def _variants(calculation: Calculation) -> VariantsSummary | None:
    quoted = [verdict.is_quoted for verdict in calculation.verdicts]
    if not calculation.variants or all(quoted):
        return None
    sufficient = [variant.name for variant, outcome in calculation.variants if outcome.meets_all]
    names = [variant.name for variant, _ in calculation.variants]
    costs = {variant.name: own.cost for variant, own in calculation.variants if variant.name in sufficient}
    other_costs = {name: cost for name, cost in costs.items() if cost and cost != calculation.outcome.cost}
    missed = {
        (each.row.indicator, each.subject) for each in calculation.verdicts if not each.met and not each.is_quoted
    }
    gains = [
        judged(each, variant.book)
        for variant, own in calculation.variants
        for each in own.verdicts
        if [variant.name] == sufficient and (each.row.indicator, each.subject) in missed
    ]
    return VariantsSummary(names, sufficient, gains, other_costs, calculation.outcome.meets_all, any(quoted))
