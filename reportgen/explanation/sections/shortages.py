"""The section on units that are missing for long: they wait for a spare, or have failed unnoticed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...calculation.model import Model
from ...formula import Amount, Formula, Step
from ...terms import Strategy
from ..backorders import MISSING, ONE_MORE_DEMAND, QUEUE_LAWS, SHARE, Queue, chances_of_waiting, queue_of
from ..members import SOME_HIDDEN, WorkedMember
from ..worked_product import WorkedProduct
from .lines import LongSums, WorkedLines, long_sums, split_examples


@dataclass(frozen=True)
class Equations:
    """Those for the number of missing units, stated with no numbers put in."""

    queue_laws: dict[Strategy, Formula | None]
    share: Formula | None
    one_more_demand: Formula | None
    missing: Formula | None
    has_several_stocks: bool
    has_periods: bool


@dataclass(frozen=True)
class MissingUnits:
    """A worked row of «Комплекс»: first how often its units are missing, then what that does to its figures."""

    worked: WorkedMember
    queue: Queue | None
    stock: str
    """The row of the kit that `queue` is for."""
    strategy: Strategy | None
    waits: list[tuple[str, float]]
    """Where it draws on several rows of the kit, the chance that it waits for each."""
    hidden_steps: Sequence[Step]
    hidden_law: Formula | None
    """That of the number of hidden failures in a group, where it is stated for the first time."""
    steps: Sequence[Step]
    sums: LongSums | None

    @property
    def name(self) -> str:
        return self.worked.name

    @property
    def total_down(self) -> float:
        return math.fsum(each.weighted_down for each in self.worked.shortfalls)

    @property
    def total_outages(self) -> float:
        return math.fsum(each.weighted_outages for each in self.worked.shortfalls)


@dataclass(frozen=True)
class ShortagesView:
    equations: Equations | None
    """None when nothing waits for a spare."""
    has_hidden_failures: bool
    groups: list[MissingUnits]
    units: list[MissingUnits]
    tabled: list[WorkedMember]
    """Without a common cause and switching; empty when every row is worked."""

    @property
    def is_interim(self) -> bool:
        """Whether the next section adds to the figures of the table."""
        return any(each.member.is_imperfect for each in self.tabled)

    @property
    def final_outages(self) -> list[Amount | None]:
        """None for a row whose mean outage the next section finds."""
        return [None if each.member.is_imperfect else each.outage for each in self.tabled]


def shortages_view(model: Model, product: WorkedProduct | None, lines: WorkedLines) -> ShortagesView | None:
    if product is None or not (product.short_groups or product.waiting_units):
        return None
    every = [*product.short_groups, *product.waiting_units]
    groups = split_examples(product.short_groups, _steps)[0]
    rows_first = sorted(product.waiting_units, key=lambda each: each.member.count == 1)  # their formula covers one unit
    units = split_examples(rows_first, lambda each: each.hidden_steps)[0]
    drawing = [each for each in every if each.member.draws]
    return ShortagesView(
        equations=_equations(model, drawing, lines) if drawing else None,
        has_hidden_failures=any(each.member.hidden for each in every),
        groups=[_with_its_waits(each, model, lines) for each in groups],
        units=[_with_its_waits(each, model, lines) for each in units],
        tabled=[each.before_imperfections or each for each in every] if len(every) > len(groups + units) else [],
    )


def missing_units(worked: WorkedMember, lines: WorkedLines) -> MissingUnits:
    """The steps alone, for a row whose waits need no table."""
    hidden_steps = [lines.found(step) for step in worked.hidden_steps[:1]]
    law = lines.stating(SOME_HIDDEN) if hidden_steps and worked.member.has_reserve else None
    hidden_steps += [lines.found(step) for step in worked.hidden_steps[1:]]
    steps = [lines.found(step) for step in worked.steps]
    sums = None if worked.member.hidden else long_sums(*steps)
    return MissingUnits(worked, None, "", None, [], hidden_steps, law, steps, sums)


def _steps(worked: WorkedMember) -> tuple[Step, ...]:
    return (*worked.hidden_steps, *worked.steps)


def _equations(model: Model, drawing: Sequence[WorkedMember], lines: WorkedLines) -> Equations:
    supplies = [model.lines[draw.stock].supply for each in drawing for draw in each.member.draws]
    used = {supply.strategy for supply in supplies}
    return Equations(
        queue_laws={strategy: lines.stating(law) for strategy, law in QUEUE_LAWS.items() if strategy in used},
        share=lines.stating(SHARE),
        one_more_demand=lines.stating(ONE_MORE_DEMAND),
        missing=lines.stating(MISSING),
        has_several_stocks=any(len(each.member.draws) + len(each.member.hidden) > 1 for each in drawing),
        has_periods=any(supply.has_phase for supply in supplies),
    )


def _with_its_waits(worked: WorkedMember, model: Model, lines: WorkedLines) -> MissingUnits:
    queue, chances = queue_of(worked.member, model.solution), chances_of_waiting(worked.member, model.solution)
    waits = [(model.lines[number].row.name, chance) for number, chance in chances.items()]
    found = missing_units(worked, lines)
    if not queue:
        return replace(found, waits=waits)
    row = model.lines[next(iter(chances))].row
    return replace(found, queue=queue, stock=row.name, strategy=row.strategy)
