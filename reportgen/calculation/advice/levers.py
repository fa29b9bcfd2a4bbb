"""The inputs that an engineer can change to meet a requirement, beginning with those of the largest contributor."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum, auto
from itertools import chain

from ...formula import TimeUnit, natural_unit
from ...indicators import Indicator, Scope
from ...workbook.names import folded
from ...workbook.schema import BlockRow, Column, Component, Device, MemberRow, NodeRow, Part, Record, Sizing, Type
from ..device import DeviceResult
from ..elements import Element
from ..losses import Loss, loss_limited_by
from ..model import Change, Model
from ..requirements import Verdict
from .changes import (
    copied_node_of,
    kit_rows_by_wait,
    may_get_reserve,
    nodes_around,
    with_rates,
    with_reserve,
    with_reserve_copies,
)
from .contributors import MOST_LISTED, components_of, time_of, type_of, weakest_first

_OF_REPAIR = (Type.TIME, Type.FRACTION, Type.NUMBER, Type.RATIO)
_OF_A_RESERVE = ("check_period", "common_cause", "switch_chance", "switch_time", "manual_switch_time")
_NO_LEVERS = ("detected_rate", "environment", "factors", "hidden_share", "loads", "working_rate")


class Action(StrEnum):
    RESERVE = auto()
    COPIES = auto()
    CREWS = auto()
    STOCK = auto()
    RISK = auto()
    CELL = auto()
    RATES = auto()
    """Several failure rates are cut by the same number of per cent."""


@dataclass(frozen=True)
class Lever:
    """A cell of the workbook that might be changed."""

    row: Record
    key: str
    owner: str
    now: float
    action: Action = Action.CELL
    rates: tuple["Lever", ...] = ()
    """The cells that `Action.RATES` cuts."""
    rated: tuple[str, ...] = ()
    """The names of what those cells belong to."""
    within: str = ""
    """The node, each copy of which gets the units of `Action.RESERVE`."""

    @property
    def column(self) -> Column:
        return self.row.columns()[self.key]

    @property
    def names(self) -> list[str]:
        """What the input belongs to: a device or a part, and within it a block, a symptom or an operation."""
        own = getattr(self.row, "label", "") or getattr(self.row, "name", "") or getattr(self.row, "group", "")
        own = type_of(self.row) if isinstance(self.row, Component) else own
        return list(filter(None, [self.owner, "" if folded(own) == folded(self.owner) else own]))

    @property
    def unit(self) -> TimeUnit:
        typed = self.row.origin.units.get(self.key)
        if typed and self.column.type is Type.TIME:
            return TimeUnit(typed.name, float(1 / typed.size))
        return natural_unit([self.now])

    @property
    def is_reciprocal(self) -> bool:
        """Whether it is a failure rate that was typed as a mean time between failures."""
        typed = self.row.origin.units.get(self.key)
        return self.action is Action.CELL and typed is not None and typed.reciprocal

    @property
    def needed(self) -> int:
        """How many of the units or copies must work, for `Action.RESERVE` and `Action.COPIES`."""
        return getattr(self.row, "needed_copies" if self.action is Action.COPIES else "needed") or int(self.now)

    @property
    def is_resized(self) -> bool:
        """Whether the kit is sized again. Otherwise the stocks stay as the report has them."""
        return self.action is Action.RISK

    def changes(self, model: Model, value: float) -> list[Change]:
        if self.action is Action.RATES:
            return with_rates(model, [(each.row, each.now, each.now * (1 - value / 100)) for each in self.rates])
        if self.action is Action.RESERVE and (element := model.element(self.owner)):
            return with_reserve(model, element, int(value - self.now))
        if self.action is Action.COPIES and isinstance(self.row, NodeRow):
            return with_reserve_copies(model, self.row, int(value - self.now))
        if self.key == "hidden_rate" and isinstance(self.row, MemberRow):
            whole = (self.row.failure_rate or 0) - self.now + value
            return [(self.row, {"hidden_rate": value, "failure_rate": whole, "hidden_share": value / whole})]
        if self.key == "failure_rate":
            return with_rates(model, [(self.row, self.now, value)])
        return [(self.row, {self.key: value})]


def levers_for(verdict: Verdict, model: Model) -> Iterator[Iterator[Lever]]:
    """The levers of each contributor in turn. Those that bear on the whole product follow the largest one's."""
    indicator = verdict.row.indicator
    if indicator.scope is Scope.DEVICE:
        device = model.unit(verdict.subject)
        assert isinstance(device, DeviceResult)
        yield _of_diagnosis(device)
        return
    if indicator.scope is Scope.KIT:
        rows = [row for row in kit_rows_by_wait(model) if verdict.subject in ("", model.lines[row].row.name)]
        yield chain(_of_sizing(model), _of_the_kit(model, rows))
        return

    seen: set[tuple[int, str]] = set()

    def unseen(levers: Iterable[Lever]) -> Iterator[Lever]:
        """A node or a row of the kit may serve several elements, and is offered with the first."""
        for lever in levers:
            if (id(lever.row), lever.key) not in seen:
                seen.add((id(lever.row), lever.key))
                yield lever

    is_repaired = loss_limited_by(indicator, model) is not Loss.MISSION_FAILURE
    for place, element in enumerate(_weakest_first(verdict, model)):
        of_repair = _of_repair(element, verdict, model) if is_repaired else ()
        yield unseen(chain(_of_reserves(element, model), of_repair, _of_design(element, verdict, model)))
        if is_repaired and not place:
            yield _of_service(model, indicator)


def joint_levers(verdict: Verdict, model: Model) -> Iterator[Lever]:
    """The failure rates of the two largest contributors together, then of the three largest, and so on."""
    if verdict.row.indicator.scope is not Scope.PRODUCT:
        return
    elements = [each for each in _weakest_first(verdict, model) if each.unit_rate and not each.is_service]
    cells = {each.name: _terms_of_rate(each, model) for each in elements[:MOST_LISTED]}
    owner = elements[0].name if len(elements) == 1 else ""
    if owner:
        cells = {each.names[-1]: [each] for each in cells[owner][:MOST_LISTED]}
    names = [name for name, own in cells.items() if own]
    for count in range(2, len(names) + 1):
        rates = tuple(each for name in names[:count] for each in cells[name])
        yield Lever(rates[0].row, rates[0].key, owner, 0, Action.RATES, rates, tuple(names[:count]))


def _terms_of_rate(element: Element, model: Model) -> list[Lever]:
    """The rates that add up to an element's: its own, or those of its blocks, or those of its components."""
    rates = [each for each in _of_rates(element, model) if each.key == "failure_rate"]
    sheet = next(
        (each for each in (MemberRow, Device, Part, BlockRow) if any(type(one.row) is each for one in rates)), Component
    )
    return [each for each in rates if type(each.row) is sheet]


def _weakest_first(verdict: Verdict, model: Model) -> list[Element]:
    loss = loss_limited_by(verdict.row.indicator, model) or Loss.DOWNTIME
    return weakest_first(model, loss, time_of(verdict.row, model), verdict.subject)


def _of_reserves(element: Element, model: Model) -> Iterator[Lever]:
    """The checks, common causes and switching of an element's row and of the nodes around it."""
    rows: list[tuple[Record, str]] = [
        (element.row, element.name),
        *((row, row.name) for row in nodes_around(model, element)),
    ]
    for row, name in rows:
        yield from (each for each in _cells(row, name, _OF_REPAIR) if each.key in _OF_A_RESERVE)


def _of_repair(element: Element, verdict: Verdict, model: Model) -> Iterator[Lever]:
    """Crews, spares and the times that a repair is made of."""
    if element.group and element.row.crews < element.group.depth:
        yield Lever(element.row, "crews", element.name, element.row.crews, Action.CREWS)
    held = (row for row in kit_rows_by_wait(model) if element.name in model.lines[row].draws)
    yield from _of_the_kit(model, held)
    if element.group or loss_limited_by(verdict.row.indicator, model) is not Loss.OUTAGES or model.book.nodes:
        for row in _rows(element):
            yield from _cells(row, element.name, _OF_REPAIR)
        if isinstance(element.unit, DeviceResult):
            yield from (lever for lever in _of_diagnosis(element.unit) if lever.key == "suspect_count")


def _of_design(element: Element, verdict: Verdict, model: Model) -> Iterator[Lever]:
    """A reserve, and lower failure rates. A product that is a single device is first given the lower rates."""
    is_of_row = bool(verdict.subject) and model.subject(verdict.subject).element is not None
    is_of_one_unit = is_of_row and element.count > 1 and element.name not in model.whole_rows
    is_of_time = verdict.row.indicator in (Indicator.MTTR, Indicator.DOWNTIME)
    reserve = []
    if may_get_reserve(model, element) and not is_of_one_unit and (element.group or not is_of_time):
        row, node = element.row, copied_node_of(model, element)
        reserve.append(Lever(row, "quantity", element.name, row.quantity, Action.RESERVE, within=node))
    copied = (row for row in nodes_around(model, element) if may_get_reserve(model, row) and not is_of_time)
    reserve += (Lever(row, "quantity", row.name, row.quantity, Action.COPIES) for row in copied)
    rates = _of_rates(element, model)
    yield from (*rates[:MOST_LISTED], *reserve) if len(model.main) == 1 else (*reserve, *rates[:MOST_LISTED])


def _of_rates(element: Element, model: Model) -> list[Lever]:
    """The cells that an element's failure rate is made of, the largest term first."""
    components = components_of(model, element)

    def term(lever: Lever) -> float:
        if isinstance(lever.row, Component):
            return sum(row.total_rate for row in components[type_of(lever.row)])
        return lever.now * (1 if lever.row is element.row else getattr(lever.row, "quantity", 1))

    rows = (*_rows(element), *(first for first, *_ in components.values()))
    levers = (each for row in rows for each in _cells(row, element.name, (Type.RATE,)))
    return sorted((each for each in levers if each.row.has(each.key) or each.names[1:]), key=term, reverse=True)


def _of_service(model: Model, indicator: Indicator) -> Iterator[Lever]:
    parameters = model.book.parameters
    if indicator is Indicator.UTILISATION and parameters.maintenance_duration:
        yield Lever(parameters, "maintenance_duration", "", parameters.maintenance_duration)
    if parameters.administrative_delay:
        yield Lever(parameters, "administrative_delay", "", parameters.administrative_delay)
    yield from _of_sizing(model)
    yield from _of_the_kit(model, (row for row in kit_rows_by_wait(model) if not model.lines[row].draws))


def _of_sizing(model: Model) -> Iterator[Lever]:
    parameters = model.book.parameters
    if parameters.sizing is Sizing.PROBABILITY and any(line.row.stock is None for line in model.lines):
        yield Lever(parameters, "risk", "", parameters.risk, Action.RISK)


def _of_the_kit(model: Model, numbers: Iterable[int]) -> Iterator[Lever]:
    for number in numbers:
        row = model.lines[number].row
        yield Lever(row, "stock", row.name, model.stocks[number] or 0, Action.STOCK)
        yield from _cells(row, row.name, (Type.TIME,))


def _of_diagnosis(device: DeviceResult) -> Iterator[Lever]:
    for entry in sorted(device.diagnosis.entries, key=lambda entry: -entry.weight * (entry.suspects - 1)):
        if entry.suspects > 1:
            yield Lever(entry.row, "suspect_count", device.name, entry.suspects)
    for block in sorted(device.data.blocks, key=lambda block: -block.quantity * (block.failure_rate or 1)):
        if block.detected_share is not None:
            yield from _cells(block, device.name, (Type.FRACTION,))
        elif block.detected_rate is not None and block.failure_rate:
            yield Lever(block, "detected_share", device.name, block.detected_rate / block.failure_rate)


def _rows(element: Element) -> list[Record]:
    """The rows of the workbook that describe an element."""
    unit = element.unit
    if isinstance(unit, DeviceResult):
        return [element.row, unit.data.row, *unit.data.operations, *unit.data.lamps, *unit.data.blocks]
    if unit:
        return [element.row, unit.data.row, *unit.data.controls, *unit.data.groups, *unit.data.probes]
    return [element.row]


def _cells(row: Record, owner: str, kinds: tuple[Type, ...]) -> Iterator[Lever]:
    for key, column in row.columns().items():
        value = getattr(row, key)
        is_raised = column.type is Type.FRACTION and key != "common_cause"
        is_at_best = value in (None, 1) if is_raised else not value
        if column.type in kinds and not is_at_best and key not in _NO_LEVERS:
            yield Lever(row, key, owner, value)
