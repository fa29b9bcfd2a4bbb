"""The rate and the time with which a node enters the mean time to restore, from those of its items."""

from dataclasses import dataclass
from functools import cache

from ..calculation.groups import T_ad
from ..formula import Formula, Kind, Operand, Step, Symbol, TimeUnit, Working, product, total
from ..model import Node
from ..model.repair_time import RepairTime
from .approximations import COINCIDING_STOPS
from .nodes import shape_of
from .symbols import Lam_weight, R, T_active
from .worked_blocks import Shape, stated

lam_node = Symbol("Λ′_уз", "результирующая интенсивность отказов", Kind.RATE)
T_node = Symbol("T′_в.у", "результирующее среднее время восстановления", Kind.TIME)

SERIES_RATE = Formula(lam_node, total(Lam_weight, "r", R))
SERIES_TIME = Formula(T_node, total(Lam_weight * T_active, "r", R) / lam_node, derived=True)
PARALLEL_TIME = Formula(T_node, 1 / total(1 / T_active, "r", R), derived=True)

_MOST_BLOCKS, _MOST_WORKED_NODES = 30, 4


@dataclass(frozen=True)
class Branch:
    """An element of a node, or a node itself. A row of like units is one element."""

    name: str
    rate: Step
    mttr: Step

    @property
    def is_worked(self) -> bool:
        return not self.rate.is_numerical


def branches_of(found: RepairTime, names: list[str], unit: TimeUnit) -> tuple[Branch, ...]:
    """These nodes and all that they hold, each after its items; nothing when they are too many to print."""
    structure, branches = found.real.structure, dict[str, Branch]()
    blocks = structure.under(name for name in names if structure.named[name].inner)
    for block in blocks if len(blocks) <= _MOST_BLOCKS else ():
        work = Working(block.name, unit)
        rate, time = found.real.alone(block.name).worst.rate, found.active.alone(block.name).worst.outage
        worked = None
        if isinstance(block, Node) and sum(each.is_worked for each in branches.values()) < _MOST_WORKED_NODES:
            items = [branches[name] for name in block.items]
            worked = _worked(shape_of(structure, block), items, structure.delay, rate, time, work)
        branches[block.name] = worked or Branch(
            block.name, stated(work, Lam_weight, rate), stated(work, T_active, time)
        )
    return tuple(branches.values())


def _worked(shape: Shape, items: list[Branch], delay: float, rate: float, time: float, work: Working) -> Branch | None:
    """None where the plain formulas do not give the node's figures, as with a common cause or shared members."""
    if shape not in (Shape.SERIES, Shape.PARALLEL):
        return None
    labels, is_series = [each.name for each in items], shape is Shape.SERIES
    given: dict[Symbol, Operand] = {Lam_weight: [each.rate for each in items], T_active: [each.mttr for each in items]}
    formula = SERIES_RATE if is_series else _parallel_rate(bool(delay))
    given[lam_node] = own_rate = work.derive(formula, given | {T_ad: delay}, rate, COINCIDING_STOPS, labels)
    own_time = work.derive(SERIES_TIME if is_series else PARALLEL_TIME, given, time, COINCIDING_STOPS, labels)
    return None if own_rate.is_numerical or own_time.is_numerical else Branch(work.subject, own_rate, own_time)


@cache
def _parallel_rate(is_delayed: bool) -> Formula:
    outage = T_active + T_ad if is_delayed else T_active
    return Formula(lam_node, product(Lam_weight * outage, "r", R) * total(1 / outage, "r", R), derived=True)
