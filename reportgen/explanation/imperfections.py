"""A redundant block's share of time down as a sum: independent failures, hidden ones, a common cause and switching."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from operator import add

from ..calculation.elements import Element
from ..calculation.groups import T_ad, T_vr, beta, lam_own, lam_r
from ..formula import EXACT, Amount, Expression, Formula, Kind, Operand, Step, Symbol, Working, total
from ..model import Copies, HiddenFailures, Member, Node, Switching
from ..model.figures import Point
from ..model.redundancy import switch_chances
from ..model.state import constant
from .approximations import COINCIDING_STOPS
from .symbols import Lam, Lam_r, Q, Q_r, T_vd, T_vdr, k_r
from .worked_blocks import OUTAGE, BlockFigures, stated

Q_own = Symbol("Q_нез", "коэффициент простоя из-за независимых отказов", Kind.PROBABILITY)
Q_hidden = Symbol("Q_скр", "коэффициент простоя из-за независимых скрытых отказов", Kind.PROBABILITY)
Q_common = Symbol("Q_оп", "коэффициент простоя из-за отказов по общей причине", Kind.PROBABILITY)
Q_switch = Symbol("Q_пер", "коэффициент простоя из-за переключений", Kind.PROBABILITY)
Lam_own = Symbol("Λ_нез", "интенсивность исчерпания резерва", Kind.RATE)
T_own = Symbol("T_вд.нез", "среднее время до восстановления при независимых отказах", Kind.TIME)
Lam_common = Symbol("Λ_оп", "интенсивность отказов по общей причине", Kind.RATE)
Lam_switch = Symbol("Λ_пер", "интенсивность отказов из-за переключений", Kind.RATE)
switches = Symbol("ω_пер", "интенсивность переключений на резерв", Kind.RATE)
s_hidden = Symbol("s_скр", "доля скрытых отказов", Kind.PROBABILITY)
lam_hidden = Symbol("λ_DU", "интенсивность скрытых отказов", Kind.RATE)
lam_detected = Symbol("λ_DD", "интенсивность обнаруживаемых отказов", Kind.RATE)
T_check = Symbol("T_пров", "период проверки", Kind.TIME)
J = Symbol("J_пров", "число периодов проверки", Kind.COUNT)
R_w = Symbol("R_раб", "число элементов узла, которые могут быть рабочими", Kind.COUNT)
K_ready = Symbol(
    "K_резr", "вероятность того, что r-й элемент является рабочим и имеет работоспособный резерв", Kind.AVAILABILITY
)
c = Symbol("c_пер", "вероятность успешного автоматического переключения", Kind.PROBABILITY)
c_auto = Symbol("c_авт", "вероятность автоматического переключения с учетом скрытых отказов", Kind.PROBABILITY)
t_auto = Symbol("t_пер", "время автоматического переключения", Kind.TIME)
t_manual = Symbol("t_руч", "время ручного переключения", Kind.TIME)

COMMON_RATE = Formula(Lam_common, beta * lam_r, derived=True)
COMMON_RATE_OF_ITEM = Formula(Lam_common, beta * Lam_r, derived=True)
COMMON_DOWN_OF_ITEM = Formula(Q_common, beta * Q_r, derived=True)
SWITCHES = {rate: Formula(switches, k_r * rate - Lam_own, derived=True) for rate in (lam_r, lam_own, Lam_r)}
SWITCHES_OF_ITEMS = Formula(switches, total(Lam_r * K_ready, "r", R_w), derived=True)
WAIT_FOR_REPAIR = Formula(t_manual, total(Lam_r * T_vdr, "r", k_r) / total(Lam_r, "r", k_r), derived=True)
AUTOMATIC = Formula(c_auto, c * (1 - s_hidden), derived=True)


@dataclass(frozen=True)
class Imperfections:
    independent_down: Amount
    hidden_down: Amount | None
    independent_rate: Amount
    common_cause: tuple[Step, ...]
    """Its rate and its share of time down; empty with no β."""
    leader: str
    """Of a node, the item that the common cause is a share of."""
    switching: tuple[Step, ...]
    """Empty when switching is perfect, or when every stop for it is within the permitted break."""
    down: Step
    rate: Step | None
    """None when only hidden failures are added, which `independent_rate` holds already."""
    outage: Step

    @property
    def common_down(self) -> Step | None:
        return self.common_cause[-1] if self.common_cause else None

    @property
    def switching_down(self) -> Step | None:
        return self.switching[-1] if self.switching else None


def as_independent(steps: Sequence[Step]) -> tuple[Step, ...]:
    """The steps that precede a common cause and switching, under symbols of their own.

    A mean outage that ends them is left out, since nothing is worked from it.
    """
    needed = steps[:-1] if steps and steps[-1].symbol is T_vd else steps
    return tuple(step.renamed(((Q, Q_own), (Lam, Lam_own), (T_vd, T_own))) for step in needed)


def of_member(
    member: Member,
    element: Element,
    delay: float,
    shares: Mapping[Symbol, Amount],
    rate: Amount,
    point: Point,
    work: Working,
) -> Imperfections:
    """`shares` of time down and `rate` are those without a common cause and switching; `point` is with them."""
    own_rate = element.group.own_rate if element.group else None
    given: dict[Symbol, Operand] = {
        beta: member.common_cause,
        lam_r: element.unit_rate or member.rate,
        T_vr: element.unit_repair,
        T_ad: delay,
        k_r: member.needed,
    }
    common: tuple[Step, ...] = ()
    if member.common_cause:
        common_rate = work.apply(COMMON_RATE, given)
        formula = _common_down(bool(delay), min(len(member.hidden), 2))
        common = common_rate, work.apply(formula, given | _checks(member.hidden) | {Lam_common: common_rate})
    switching: tuple[Step, ...] = ()
    if member.switching:
        count = work.apply(SWITCHES[lam_own if own_rate else lam_r], given | {lam_own: own_rate or 0.0, Lam_own: rate})
        repair_wait = stated(work, t_manual, float(element.unit_repair) + delay) if delay else element.unit_repair
        switching = _switching(member.switching, member.hidden_share, (count,), repair_wait, work)
    return _summed(shares, rate, common, "", switching, point, work)


def _checks(hidden: Sequence[HiddenFailures]) -> dict[Symbol, Operand]:
    if len(hidden) == 1:
        return {s_hidden: hidden[0].share, T_check: hidden[0].period}
    return {s_hidden: [each.share for each in hidden], T_check: [each.period for each in hidden]}


@cache
def _common_down(is_delayed: bool, periods: int) -> Formula:
    """A common cause lasts as long as the outage of one unit, which may be hidden until one of so many checks."""
    outage, unnoticed = T_vr + T_ad if is_delayed else T_vr, s_hidden * T_check / 2
    if periods:
        outage += unnoticed if periods == 1 else total(unnoticed, "j", J)
    return Formula(Q_common, Lam_common * outage, derived=True)


def of_node(
    block: Node | Copies,
    independent: BlockFigures,
    items: Sequence[BlockFigures],
    leader: BlockFigures,
    hidden_share: float,
    point: Point,
    work: Working,
) -> Imperfections:
    """Of a node with its `items`, or of copies with one of them."""
    given: dict[Symbol, Operand] = {beta: block.common_cause, Lam_r: leader.rate, Q_r: leader.down}
    common = tuple(work.apply(each, given) for each in (COMMON_RATE_OF_ITEM, COMMON_DOWN_OF_ITEM) if block.common_cause)
    switching: tuple[Step, ...] = ()
    if block.switching:
        working, repair_wait = items[: block.needed], items[0].outage
        if isinstance(block, Copies):
            given = {k_r: block.needed, Lam_r: items[0].rate, Lam_own: independent.rate}
            steps: tuple[Step, ...] = (work.apply(SWITCHES[Lam_r], given),)
        else:
            chances = switch_chances(block, [constant(1 - float(each.down), float(each.down)) for each in items])
            given = {
                Lam_r: [each.rate for each in items[:-1]],
                K_ready: [stated(work, K_ready, each[0]) for each in chances],
            }
            steps = (work.apply(SWITCHES_OF_ITEMS, given, labels=[each.name for each in items[:-1]]),)
        if working[1:] and block.switching.manual_time is None:
            given = {Lam_r: [each.rate for each in working], T_vdr: [each.outage for each in working]}
            repair_wait = work.apply(WAIT_FOR_REPAIR, given, labels=[each.name for each in working])
            steps = (repair_wait, *steps)
        switching = _switching(block.switching, hidden_share, steps, repair_wait, work)
    return _summed({Q_own: independent.down}, independent.rate, common, leader.name, switching, point, work)


def _switching(
    switching: Switching, hidden_share: float, before: tuple[Step, ...], repair_wait: Amount, work: Working
) -> tuple[Step, ...]:
    """`before` ends with the rate of switches. The steps that are returned end with their Λ and their Q."""
    automatic, manual = map(bool, switching.outage_chances(hidden_share))
    if not automatic and not manual:
        return ()
    manual_time = repair_wait if switching.manual_time is None else switching.manual_time
    given: dict[Symbol, Operand] = {
        switches: before[-1],
        c: switching.chance,
        t_auto: switching.time,
        t_manual: manual_time,
    }
    if hidden_share:
        before = (*before, work.apply(AUTOMATIC, {c: switching.chance, s_hidden: hidden_share}))
        given[c_auto] = before[-1]
    return (
        *before,
        *(work.apply(each, given) for each in _of_switches(c_auto if hidden_share else c, automatic, manual)),
    )


def _summed(
    shares: Mapping[Symbol, Amount],
    own_rate: Amount,
    common: tuple[Step, ...],
    leader: str,
    switching: tuple[Step, ...],
    point: Point,
    work: Working,
) -> Imperfections:
    causes = [each[-2:] for each in (common, switching) if each]
    downs = {**shares, **{down.formula.result: down for _, down in causes}}
    rates = {Lam_own: own_rate, **{rate.formula.result: rate for rate, _ in causes}}
    has_stops = bool(causes) or not math.isclose(own_rate, point.rate)
    down = work.derive(_sum(Q, *downs), downs, point.down, COINCIDING_STOPS if has_stops else EXACT)
    rate = work.derive(_sum(Lam, *rates), rates, point.rate, COINCIDING_STOPS) if has_stops else None
    outage = work.derive(OUTAGE, {Q: down, Lam: rate or own_rate}, point.outage, EXACT)
    return Imperfections(shares[Q_own], shares.get(Q_hidden), own_rate, common, leader, switching, down, rate, outage)


@cache
def _sum(result: Symbol, *terms: Expression) -> Formula:
    return Formula(result, reduce(add, terms), derived=True)


@cache
def _of_switches(chance: Symbol, automatic: bool, manual: bool) -> tuple[Formula, Formula]:
    """Λ and Q of the stops that count as outages: the automatic switches, the manual ones, or both."""
    rate: Expression = switches
    if automatic and manual:
        down = switches * (chance * t_auto + (1 - chance) * t_manual)
    else:
        rate = switches * (chance if automatic else 1 - chance)
        down = rate * (t_auto if automatic else t_manual)
    return Formula(Lam_switch, rate, derived=True), Formula(Q_switch, down, derived=True)
