"""All that a report shows of the product's model, gathered once."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..calculation.model import Model
from ..calculation.part import PartResult
from ..calculation.spares.kit import Kit
from ..formula import Amount, Formula, Kind, Step, Symbol, Working
from ..indicators import Indicator
from ..workbook.schema import NodeRole, Requirement
from .answers import OF_THE_MODEL, Answers, Question, question_of, usual_questions
from .blocks import Block, Blocks, Shape
from .repair import Repair, link_of, repair_of, with_waits
from .symbols import K_g
from .totals import totals_of

K_ready = Symbol("K′_г", "коэффициент готовности при неограниченном ЗИП", Kind.AVAILABILITY)
K_ob = Symbol("K_об", "коэффициент обеспеченности запасными частями", Kind.AVAILABILITY)
T_own = Symbol("T_в.уз", "среднее время восстановления без административной задержки", Kind.TIME)

SUPPLY = Formula(K_ob, K_g / K_ready, derived=True)


@dataclass(frozen=True)
class Account:
    repair: Repair | None
    waited: Step | None
    """The time to restore with the waits of replaced parts, where the kit gives any."""
    blocks: tuple[Block, ...]
    """Every element and node, each after what it holds."""
    subjects: Mapping[str, Answers]
    """The product's under an empty name."""
    repair_times: Mapping[str, Amount]
    """Of the subjects whose time to restore a requirement names."""
    ready: Step | None
    """The availability if nobody waited for a spare."""
    supply: Step | None

    @property
    def whole(self) -> Answers | None:
        return self.subjects.get("")

    @property
    def mttr(self) -> Amount | None:
        return self.waited or (self.repair.mttr if self.repair else None)

    @property
    def has_repair_steps(self) -> bool:
        return self.repair is not None and bool(self.waited or self.repair.with_service or not self.repair.is_single)

    @property
    def has_availability(self) -> bool:
        return self.whole is not None and any(each.indicator is Indicator.AVAILABILITY for each in self.whole.asked)

    @property
    def has_failure_free(self) -> bool:
        return any(each.is_failure_free for answers in self.subjects.values() for each in answers.asked)

    @property
    def charted(self) -> Answers | None:
        """The subject whose P(t) is drawn."""
        return next((each for each in self.subjects.values() if each.reliabilities), None)

    @property
    def needs_active_time(self) -> bool:
        """Beside a time with the parts' waits, the one without them matters only where the outage is built on it."""
        totals = self.whole and self.whole.totals
        return self.waited is None or bool(totals and totals.is_chain)

    @property
    def short_groups(self) -> list[Block]:
        return [block for block in self.blocks if block.shape is Shape.HOLES]

    @property
    def waiting_units(self) -> list[Block]:
        """Those whose waits are not simply summed over a chain."""
        is_chain = self.whole and self.whole.totals and self.whole.totals.is_chain
        inside = {block.name for block in self.in_nodes}
        return [each for each in self.blocks if each.shape is Shape.WAITING and (not is_chain or each.name in inside)]

    @property
    def nodes(self) -> list[Block]:
        return [block for block in self.blocks if block.is_node]

    @property
    def worked_nodes(self) -> list[Block]:
        """The first of each shape, and the first of each shape that has additions."""
        firsts: dict[tuple[Shape, bool], Block] = {}
        for block in self.nodes:
            firsts.setdefault((block.shape, bool(block.additions)), block)
        return list(firsts.values())

    @property
    def weighs_at_hand(self) -> bool:
        """Whether a node enters the time to restore with figures that no earlier step gave."""
        nodes = {block.name: block for block in self.blocks if block.is_node or block.shape is Shape.HOLES}
        links = (link for link in (self.repair.links if self.repair else ()) if link.is_node)
        return any(
            link.name in nodes and not math.isclose(float(link.mttr), float(nodes[link.name].outage)) for link in links
        )

    @property
    def in_nodes(self) -> list[Block]:
        """The elements that nodes are made of."""
        names = {item.name for node in self.nodes for item in node.items}
        return [block for block in self.blocks if block.name in names and not block.is_node]


def account_of(model: Model, kit: Kit | None, parts: Sequence[PartResult]) -> Account:
    """`parts` have their times with the kit's waits."""
    book, structure, blocks = model.book, model.structure, Blocks(model, model.solution, kit)
    is_repaired = book.is_repaired
    repair = repair_of(model) if model.is_whole and is_repaired else None
    waited = {part.name: part.waited_mttr for part in parts if part.waited_mttr}
    timed = ((each.name, each.timed_by.name) for each in (*model.elements, *model.left_out) if each.timed_by)
    waits: dict[str, Amount] = {name: waited[part] for name, part in timed if part in waited}

    questions: dict[str, list[Question]] = {"": usual_questions(book)} if model.is_whole else {}
    for node in (node for node in book.nodes if node.role is NodeRole.FUNCTION):
        questions[node.name] = [each for each in usual_questions(book) if each.indicator is not Indicator.UTILISATION]
    rows = (*book.requirements, *book.cited_figures)
    for row in filter(lambda row: _is_of_the_model(row, model), rows):
        questions.setdefault(model.subject(row.subject).name, []).append(question_of(row, book))
    subjects = {}
    for name, asked in questions.items():
        subject, totals = model.subject(name), None
        if is_repaired:
            own = blocks if subject.solution is model.solution else Blocks(model, subject.solution, kit)
            totals = totals_of(model, subject, own, kit, None if name else repair)
        subjects[name] = Answers(model, subject, totals, asked)

    named = (row.subject for row in rows if row.indicator is Indicator.MTTR and row.subject)
    times = {name: _repair_time(model, name, waits) for name in named if model.elements}
    every = structure.under([*structure.series, *(node.name for node in structure.nodes)]) if is_repaired else []
    pooled = {item for node in structure.nodes if model.solution.pool(node.name) for item in node.items}
    shown = [blocks.of(each.name) for each in every if each.name not in pooled]
    has_waits = any(name in structure.named for name in waits)
    with_parts = with_waits(model, waits) if repair and has_waits else None
    return Account(repair, with_parts, tuple(shown), subjects, times, *_supply(model, subjects.get("")))


def _is_of_the_model(row: Requirement, model: Model) -> bool:
    element = model.element(row.subject)
    is_typed = row.indicator is Indicator.AVAILABILITY and element is not None and bool(element.row.availability)
    return row.indicator in OF_THE_MODEL and not is_typed


def _repair_time(model: Model, name: str, waits: Mapping[str, Amount]) -> Amount:
    subject = model.subject(name)
    time = link_of(model, subject.name, waits).mttr
    is_computed = subject.element is None or (subject.element.group is not None and subject.name in waits)
    return Working(name, model.time_unit).state(Formula(T_own, T_own), float(time)) if is_computed else time


def _supply(model: Model, whole: Answers | None) -> tuple[Step | None, Step | None]:
    real = whole.to(Question(Indicator.AVAILABILITY)) if whole else None
    if real is None or model.at_hand is None:
        return None, None
    work = Working("")
    ready = work.state(Formula(K_ready, K_ready), model.at_hand.availability.value)
    return ready, work.apply(SUPPLY, {K_g: real.amount, K_ready: ready})
