"""All that a report shows of the product's model, gathered once."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from ..calculation.kit import Kit
from ..calculation.model import Model
from ..calculation.part import PartResult
from ..calculation.requirements import is_judged_as_typed
from ..formula import Amount, Formula, Kind, Step, Symbol, Working
from ..indicators import Indicator
from ..model import Block, Member, Solution, Structure
from ..workbook.schema import NodeRole
from .answers import OF_THE_MODEL, Answers, Question, question_of, usual_questions
from .approximations import has_backorders
from .blocks import Blocks
from .members import WorkedMember
from .nodes import WorkedNode, shape_of
from .repair import Repair, repair_of
from .symbols import K_g
from .totals import Totals, totals_of
from .worked_blocks import BlockFigures, Shape, stated

K_ready = Symbol("K′_г", "коэффициент готовности при неограниченном ЗИП", Kind.AVAILABILITY)
K_ob = Symbol("K_об", "коэффициент обеспеченности запасными частями", Kind.AVAILABILITY)

SUPPLY = Formula(K_ob, K_g / K_ready, derived=True)

_MOST_WORKED_SUBJECTS = 8


@dataclass(frozen=True)
class WorkedProduct:
    members: tuple[WorkedMember, ...]
    """Every element of a repaired product."""
    nodes: tuple[BlockFigures, ...]
    """Every node and its copies, each after what it holds."""
    worked_nodes: tuple[WorkedNode, ...]
    """Of many nodes, only the first of each kind and the first few that figures are asked of."""
    in_nodes: tuple[WorkedMember, ...]
    """The elements that nodes are made of."""
    subjects: Mapping[str, Answers]
    """The product's under an empty name."""
    repairs: Mapping[str, Repair]
    """Of the subjects whose time to restore is asked for, and of the product unless nothing needs it."""
    ready: Step | None
    """The availability if nobody waited for a spare."""
    supply: Step | None

    def works(self, name: str) -> bool:
        """Whether the section on nodes works a node of this name in full."""
        return any(node.name == name for node in self.worked_nodes)

    @property
    def whole(self) -> Answers | None:
        return self.subjects.get("")

    @property
    def repair(self) -> Repair | None:
        return self.repairs.get("")

    @property
    def mttr(self) -> Amount | None:
        return self.repair.mttr if self.repair else None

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
        return not (self.repair and self.repair.waited) or bool(totals and totals.is_chain)

    @property
    def short_groups(self) -> list[WorkedMember]:
        return _worst_first(each for each in self.members if each.shape is Shape.SHORT)

    @property
    def waiting_units(self) -> list[WorkedMember]:
        """Those whose waits are not simply summed over a chain."""
        is_chain = self.whole and self.whole.totals and self.whole.totals.is_chain
        inside = {each.name for each in self.in_nodes}
        return [each for each in self.members if each.shape is Shape.WAITING and (not is_chain or each.name in inside)]

    @property
    def imperfect_groups(self) -> list[WorkedMember]:
        """Those with a common cause, switching or hidden failures."""
        return _worst_first(each for each in self.members if each.imperfections)


def worked_product(model: Model, kit: Kit | None, parts: Sequence[PartResult]) -> WorkedProduct:
    """`parts` have their times with the kit's waits."""
    book, structure, known = model.book, model.structure, dict[Solution, Blocks]()

    def blocks_of(solution: Solution) -> Blocks:
        return known.get(solution) or known.setdefault(solution, Blocks(model, solution))

    waited = {part.name: part.waited_mttr for part in parts if part.waited_mttr}
    timed = ((each.name, each.timed_by.name) for each in (*model.elements, *model.left_out) if each.timed_by)
    waited_times: dict[str, Amount] = {name: waited[part] for name, part in timed if part in waited}
    rows = (*book.requirements, *book.cited_figures)
    named = [""] * model.is_whole + [row.subject for row in rows if row.indicator is Indicator.MTTR and row.subject]
    repairs = {
        each.name: repair_of(model, each, waited_times) for each in map(model.subject, named) if book.is_repaired
    }

    questions: dict[str, list[Question]] = {"": usual_questions(book)} if model.is_whole else {}
    for node in (node for node in book.nodes if node.role is NodeRole.FUNCTION):
        questions[node.name] = [each for each in usual_questions(book) if each.indicator is not Indicator.UTILISATION]
    for row in (row for row in rows if row.indicator in OF_THE_MODEL and not is_judged_as_typed(row, model)):
        if row.subject or model.is_whole:
            questions.setdefault(model.subject(row.subject).name, []).append(question_of(row, book))
    subjects = {}
    for name, asked in questions.items():
        subject, totals = model.subject(name), None
        if book.is_repaired:
            totals = totals_of(model, subject, blocks_of(subject.solution), kit, None if name else repairs[""])
            if not name and _can_do_without_repair_time(model, totals):
                del repairs[""]
                totals = totals_of(model, subject, blocks_of(subject.solution), kit, None)
        subjects[name] = Answers(model, subject, totals, asked)

    every = structure.under([*structure.series, *(name for name in structure.named if not model.element(name))])
    members = {
        each.name: blocks_of(model.solution).member(each.name)
        for each in every
        if book.is_repaired and isinstance(each, Member)
    }
    nodes = [each for each in every if book.is_repaired and not isinstance(each, Member)]
    firsts: dict[object, str] = {}
    for block in nodes:
        firsts.setdefault(_kind_of(structure, block), block.name)
    worked = {*firsts.values(), *[each.name for each in nodes if each.name in subjects][:_MOST_WORKED_SUBJECTS]}
    if len(nodes) <= _MOST_WORKED_SUBJECTS:
        worked = {each.name for each in nodes}
    inside = {name for each in nodes for name in each.inner}
    of_nodes = {each.name: blocks_of(model.subject(each.name).solution) for each in nodes}
    return WorkedProduct(
        tuple(members.values()), tuple(blocks.figures(name) for name, blocks in of_nodes.items()),
        tuple(blocks.node(name) for name, blocks in of_nodes.items() if name in worked),
        tuple(each for name, each in members.items() if name in inside), subjects, repairs,
        *_supply(model, subjects.get("")),
    )  # fmt: skip


def _can_do_without_repair_time(model: Model, totals: Totals) -> bool:
    """Whether the requirements ask for other figures of a redundant product, and none of these is worked from it."""
    book = model.book
    is_asked = any(
        row.indicator is Indicator.MTTR and not row.subject for row in (*book.requirements, *book.cited_figures)
    )
    is_used = (
        totals.is_chain or not totals.is_delayed or bool(book.devices or book.parts or book.outages or model.service)
    )
    asks_others = any(row.indicator in OF_THE_MODEL for row in book.requirements)
    return asks_others and model.structure.is_redundant(model.structure.series) and not is_asked and not is_used


def _worst_first(members: Iterable[WorkedMember]) -> list[WorkedMember]:
    """A section works its first row in full, and the reader most needs to follow the one that is down the longest."""
    return sorted(members, key=lambda each: -float(each.down))


def _kind_of(structure: Structure, block: Block) -> object:
    """Nodes of one kind are worked by the same formulas."""
    waits = block.has_reserve and has_backorders(structure, block.inner)
    return shape_of(structure, block), block.has_reserve, waits, bool(block.common_cause), bool(block.switching)


def _supply(model: Model, whole: Answers | None) -> tuple[Step | None, Step | None]:
    real = whole.to(Question(Indicator.AVAILABILITY)) if whole else None
    if real is None or model.at_hand is None:
        return None, None
    work = Working("")
    ready = stated(work, K_ready, model.at_hand.availability.value)
    return ready, work.apply(SUPPLY, {K_g: real.amount, K_ready: ready})
