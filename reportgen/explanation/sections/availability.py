"""The indicators of the product, and of those of its parts and functions that figures are asked of.

Those of a node that is worked stand with its working, in the section on nodes.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...calculation.kit import Item
from ...calculation.model import Model
from ...formula import Amount, Step
from ...formula.expression import Series
from ...indicators import Indicator
from ...model import Side
from ...model.figures import Point
from ...workbook.schema import NodeRole
from ..answers import FROM_UNAVAILABILITY, Answer, Answers, Question
from ..members import WorkedMember
from ..missions import Method
from ..survival import survival_of
from ..totals import SeriesTerm, Totals
from ..worked_blocks import Shape
from ..worked_product import WorkedProduct
from .changed_elements import ElementFigures, with_spares_at_hand
from .corrections import CorrectionsView, corrections_view
from .lines import LongSums, WorkedLines, is_renaming, long_sums
from .shortages import MissingUnits, missing_units
from .survival import SurvivalView, survival_view
from .title import is_about_failures

_IN_A_SENTENCE = (Indicator.MTBF, Indicator.UNAVAILABILITY, Indicator.OPERATIONAL_AVAILABILITY, *FROM_UNAVAILABILITY)


@dataclass(frozen=True)
class Outages:
    """How often the subject fails, and for how long."""

    additions: CorrectionsView | None
    rate: Step | None
    sums: LongSums | None
    """Those of the rate and of the mean outage, which share a table."""
    elements: dict[str, int]
    """The terms of the sums with their counts, where they are written out and some are groups or nodes."""
    has_rows_as_elements: bool
    """Several like units that may be missing count as one element of the sums."""
    only_element: str
    """Where the rate is that of one element, and so is only repeated: its name."""
    repeated_rate: Amount | None
    repeated_outage: Amount | None
    repeated_down: Amount | None
    missing: MissingUnits | None
    """Of one unit that waits, where its whole row has other figures."""
    strained_items: list[Item]
    """The rows of the kit that are short so often that their wait takes another formula."""
    has_other_items: bool
    spares_wait: Step | None
    outage: Step | None
    has_delayed_units: bool
    is_plain_mean: bool
    """The elements fail independently, but the mean outage is just weighted by their rates."""
    is_taken_as_running: bool
    """The product is stopped for a repair, but its elements are taken as failing on while a unit is missing."""


@dataclass(frozen=True)
class WorkedAnswer:
    answer: Answer
    method: Method | None = None
    before: Sequence[Step] = ()
    """The steps that lead to it."""
    mean_failures: Sequence[tuple[str, Step]] = ()
    """Of each part from a sound start, unless a table of the sum gives them."""
    survival: SurvivalView | None = None
    step: Step | None = None
    """Its own line; None when it is found numerically, or is the last line of `survival`."""
    is_brief: bool = False
    equal_outage: Amount | None = None
    """The mean outage, where it is just the time to restore and has had no line."""
    explains_period: bool = False
    """It is the first downtime over a calendar period."""


@dataclass(frozen=True)
class SubjectView:
    name: str
    outages: Outages | None
    answers: list[WorkedAnswer]
    bounds: dict[Side, list[Question]]
    """The indicators whose figures are bounds on the safe side."""
    rough: list[Question]
    """Those whose figures lie between two bounds."""
    charted: Answers | None


@dataclass(frozen=True)
class KitEffect:
    """What the kit takes from the availability."""

    at_hand: Point
    availability: Step
    factor: Step | None
    elements: list[ElementFigures]
    """With their spares at hand, where the product's figures do not simply lose a wait."""

    @property
    def mtbf(self) -> float:
        return 1 / self.at_hand.rate


@dataclass(frozen=True)
class AvailabilityView:
    product: SubjectView | None
    supply: KitEffect | None
    others: list[SubjectView]
    has_failure_free_work: bool
    has_availability: bool
    has_functions: bool
    is_repaired: bool
    has_refill_periods: bool
    has_checks: bool
    has_kit: bool


def availability_view(model: Model, product: WorkedProduct | None, lines: WorkedLines) -> AvailabilityView | None:
    if product is None:
        return None
    whole = product.whole
    has_product = whole is not None and bool(whole.listed or (whole.totals and whole.totals.outage_worked))
    of_product = subject_view(whole, model, product, lines) if whole and has_product else None
    supply = _kit_effect(model, product, lines)
    asked = (each for name, each in product.subjects.items() if name and each.in_order and not product.works(name))
    others = [subject_view(each, model, product, lines) for each in asked]
    functions = {node.name for node in model.book.nodes if node.role is NodeRole.FUNCTION}
    return AvailabilityView(
        product=of_product,
        supply=supply,
        others=others,
        has_failure_free_work=is_about_failures(model.book, product),
        has_availability=product.has_availability,
        has_functions=any(each.name in functions for each in others),
        has_refill_periods=any(line.supply.has_phase for line in model.lines),
        has_kit=bool(model.lines),
        has_checks=any(member.hidden for member in model.structure.members),
        is_repaired=model.book.is_repaired,
    )


def _kit_effect(model: Model, product: WorkedProduct, lines: WorkedLines) -> KitEffect | None:
    if not (product.ready and model.at_hand and product.whole and (totals := product.whole.totals)):
        return None
    factor = None if model.book.requirements else product.supply  # with requirements, the conclusion judges the kit
    elements = with_spares_at_hand(model) if totals.has_backorders else []
    return KitEffect(model.at_hand.worst, product.ready, lines.inline(factor), elements if elements[1:] else [])


def subject_view(answers: Answers, model: Model, product: WorkedProduct, lines: WorkedLines) -> SubjectView:
    name, totals = answers.subject.name, answers.totals
    outages = _outages(answers, totals, model, product, lines) if totals else None
    worked: list[WorkedAnswer] = []
    for answer in (each for each in answers.in_order if each.worked):
        worked.append(_answer(answer, answers, model, worked, lines))
    charted = answers if answers is product.charted else None
    sides = {side: [each.question for each in answers.listed if each.side is side] for side in Side}
    bounds = {side: sides[side] for side in (Side.LOWER, Side.UPPER) if sides[side]}
    return SubjectView(name, outages, worked, bounds, sides[Side.BETWEEN], charted)


def _outages(answers: Answers, totals: Totals, model: Model, product: WorkedProduct, lines: WorkedLines) -> Outages:
    name, quoted = answers.subject.name, (each for each in answers.in_order if each.worked is None)
    down = next((each.amount for each in quoted if each.indicator is Indicator.UNAVAILABILITY), None)
    only = totals.terms[0].block
    is_repeated = totals.rate is not None and not totals.rate_worked and not product.works(name)
    own_wait = _own_wait(only, product) if name and not totals.is_chain and not totals.outage_worked else None
    has_outage = is_repeated and totals.is_delayed and not totals.outage_worked and not own_wait
    rate = totals.rate_worked
    is_series = not name and len(totals.terms) > 1
    has_blocks = bool(model.groups or model.book.nodes)
    is_composed = is_series and has_blocks and rate is not None and not long_sums(rate)
    strained = [item for item in totals.waited_items if item.is_strained]
    return Outages(
        additions=corrections_view(totals.additions),
        rate=rate and (lines.found(rate) if rate.is_numerical else lines.summed(rate)),
        sums=long_sums(*(step.estimate or step for step in (rate, totals.outage_worked) if step)),
        elements={term.name: term.count for term in totals.terms} if is_composed else {},
        has_rows_as_elements=not name and not totals.is_chain and any(map(_is_a_waiting_row, totals.terms)),
        only_element=only.name,
        repeated_rate=totals.rate if is_repeated else None,
        repeated_outage=totals.outage if has_outage else None,
        repeated_down=down,
        missing=missing_units(own_wait, lines) if own_wait else None,
        strained_items=[item for item in strained if lines.worked(item.chain_wait)],
        has_other_items=len(strained) < len(totals.waited_items),
        spares_wait=lines.found(totals.spares_wait) if totals.spares_wait else None,
        outage=lines.found(totals.outage_worked) if totals.outage_worked else None,
        has_delayed_units=not totals.is_chain and totals.has_plain_units,
        is_plain_mean=is_series
        and not model.structure.stopping
        and not totals.is_chain
        and _series_signs(totals) == {"+"},
        is_taken_as_running=not name
        and model.structure.stopping
        and totals.has_backorders
        and "*" in _series_signs(totals),
    )


def _series_signs(totals: Totals) -> set[str]:
    """In the formula of the mean outage: "*" for independent elements, and "+" for a weighted mean."""
    nodes = totals.outage_worked.formula.expression.walk() if totals.outage_worked else ()
    return {node.sign for node in nodes if isinstance(node, Series)}


def _is_a_waiting_row(term: SeriesTerm) -> bool:
    return isinstance(term.block, WorkedMember) and term.block.shape is Shape.WAITING and term.block.member.count > 1


def _own_wait(block: object, product: WorkedProduct) -> WorkedMember | None:
    """The subject as a unit that waits, unless an earlier section has given just these figures."""
    if not isinstance(block, WorkedMember) or block.shape is not Shape.WAITING:
        return None
    rows = (each for each in product.waiting_units if each.name == block.name)
    return None if any(math.isclose(each.outage, block.outage) for each in rows) else block


def _answer(
    answer: Answer, answers: Answers, model: Model, earlier: Sequence[WorkedAnswer], lines: WorkedLines
) -> WorkedAnswer:
    step, mission, indicator, totals = answer.worked, answer.mission, answer.indicator, answers.totals
    assert step is not None
    if mission and mission.survival:
        return WorkedAnswer(answer, mission.method, survival=survival_view(mission.survival, lines))
    if step.is_numerical and indicator is Indicator.MTTF:
        survival = None if any(each.survival for each in earlier) else survival_of(model, answers.subject, step)
        return WorkedAnswer(answer, survival=survival_view(survival, lines) if survival else None)

    found = WorkedAnswer(answer)
    if mission:
        before = [lines.found(each) for each in mission.steps]
        found = WorkedAnswer(answer, mission.method, before, () if long_sums(step) else mission.outages)
    if step.is_numerical:
        return found
    is_brief = indicator in _IN_A_SENTENCE or is_renaming(step)
    is_undelayed = totals is not None and not totals.is_delayed and answers.has_availability
    return replace(
        found,
        step=lines.inline(step) if is_brief else lines.worked(step),
        is_brief=is_brief,
        equal_outage=totals.outage if totals and is_undelayed and indicator is Indicator.MTBF else None,
        explains_period=indicator.is_downtime and not any(each.explains_period for each in earlier),
    )
