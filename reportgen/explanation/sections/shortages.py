"""The section on units that are missing for long: they wait for a spare, or have failed unnoticed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...calculation.model import Model
from ...formula import Amount, Formula, Step
from ...terms import Strategy
from ..backorders import ANY_MISSING, MISSING, ONE_MORE_DEMAND, QUEUE_LAWS, SHARE, Queue, chances_of_waiting, queue_of
from ..members import SOME_HIDDEN, WorkedMember
from ..worked_product import WorkedProduct
from .lines import LongSums, WorkedLines, long_sums, split_examples

_MOST_QUEUES, _MOST_TERMS = 30, 4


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
    queues: list[MissingUnits]
    """Rows with no reserve that each wait for one stock, where they are several. One table gives their waits."""
    any_missing: Formula | None
    units: list[MissingUnits]
    tabled: list[WorkedMember]
    """Without a common cause and switching; empty when every row is worked."""

    @property
    def interim(self) -> list[str]:
        """The groups of the table whose figures the next section adds to."""
        return [each.name for each in self.tabled if each.member.is_imperfect]

    @property
    def queue_chances(self) -> dict[int, list[float | None]]:
        """For each length of a queue, its chance in each row of `queues` where it matters."""
        terms = [{term.length: term.chance for term in each.queue.terms} for each in self.queues if each.queue]
        return {length: [each.get(length) for each in terms] for length in range(1, max(map(len, terms)) + 1)}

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
    queues = _short_queues(product.waiting_units, model)
    return ShortagesView(
        equations=_equations(model, drawing, lines) if drawing else None,
        has_hidden_failures=any(each.member.hidden for each in every),
        groups=[_with_its_waits(missing_units(each, lines), model) for each in groups],
        queues=queues,
        any_missing=lines.stating(ANY_MISSING) if queues else None,
        units=[_with_its_waits(missing_units(each, lines), model) for each in units],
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


def _short_queues(rows: Sequence[WorkedMember], model: Model) -> list[MissingUnits]:
    """Empty unless there are several rows whose waits are the sums of a few terms, and not too many of them."""
    bare = (MissingUnits(each, None, "", None, [], (), None, (), None) for each in rows[: _MOST_QUEUES + 1])
    found = [_with_its_waits(each, model) for each in bare]
    short = [each for each in found if each.queue and each.queue.is_complete and len(each.queue.terms) <= _MOST_TERMS]
    return short if len(short) > 1 and len(rows) <= _MOST_QUEUES else []


def _with_its_waits(found: MissingUnits, model: Model) -> MissingUnits:
    worked = found.worked
    queue, chances = queue_of(worked.member, model.solution), chances_of_waiting(worked.member, model.solution)
    waits = [(model.lines[number].row.name, chance) for number, chance in chances.items()]
    if not queue:
        return replace(found, waits=waits)
    row = model.lines[next(iter(chances))].row
    return replace(found, queue=queue, stock=row.name, strategy=row.strategy)
