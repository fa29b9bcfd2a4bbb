"""The inputs that an engineer can change to meet a requirement, beginning with those of the largest contributor."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum, auto
from itertools import chain

from ...formula import TimeUnit, natural_unit
from ...indicators import Indicator, Scope
from ...workbook.names import folded
from ...workbook.schema import Column, Component, Record, Sizing, Type
from ..device import DeviceResult
from ..elements import Element
from ..losses import Loss, loss_limited_by
from ..model import Change, Model
from ..requirements import Verdict
from .changes import kit_rows_by_wait, with_rate, with_reserve
from .contributors import MOST_LISTED, time_of, weakest_first

_OF_REPAIR = (Type.TIME, Type.FRACTION, Type.NUMBER, Type.RATIO)
_NO_LEVERS = ("detected_rate", "hidden_rate", "factors", "common_cause", "hidden_share")


class Action(StrEnum):
    RESERVE = auto()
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

    @property
    def column(self) -> Column:
        return self.row.columns()[self.key]

    @property
    def names(self) -> list[str]:
        """What the input belongs to: a device or a part, and within it a block, a symptom or an operation."""
        own = getattr(self.row, "label", "") or getattr(self.row, "name", "") or getattr(self.row, "group", "")
        return list(filter(None, [self.owner, "" if folded(own) == folded(self.owner) else own]))

    @property
    def unit(self) -> TimeUnit:
        typed = self.row.origin.units.get(self.key)
        if typed and self.column.type is Type.TIME:
            return TimeUnit(typed.name, float(1 / typed.size))
        return natural_unit([self.now])

    @property
    def is_resized(self) -> bool:
        """Whether the kit is sized again. Otherwise the stocks stay as the report has them."""
        return self.action is Action.RISK

    def changes(self, model: Model, value: float) -> list[Change]:
        if self.action is Action.RATES:
            return [change for each in self.rates for change in each.changes(model, each.now * (1 - value / 100))]
        if self.action is Action.RESERVE and (element := model.element(self.owner)):
            return with_reserve(model, element, int(value - self.now))
        if self.key == "failure_rate":
            return with_rate(model, self.row, value)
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

    is_repaired = loss_limited_by(indicator, model) is not Loss.MISSION_FAILURE
    for place, element in enumerate(_weakest_first(verdict, model)):
        yield _of_element(element, verdict, model) if is_repaired else _of_design(element, verdict, model)
        if is_repaired and not place:
            yield _of_service(model, indicator)


def joint_levers(verdict: Verdict, model: Model) -> Iterator[Lever]:
    """The failure rates of the two largest contributors together, then of the three largest, and so on."""
    if verdict.row.indicator.scope is not Scope.PRODUCT:
        return
    elements = [each for each in _weakest_first(verdict, model) if each.unit_rate and not each.is_service]
    rates = [Lever(each.row, "failure_rate", each.name, float(each.unit_rate or 0)) for each in elements]
    if len(elements) == 1:
        rates = [each for each in _of_rates(elements[0], model) if each.names[1:] and each.key == "failure_rate"]
        rates = [each for each in rates if type(each.row) is type(rates[0].row)]
    for count in range(2, min(len(rates), MOST_LISTED) + 1):
        yield Lever(rates[0].row, "failure_rate", rates[0].owner, 0, Action.RATES, tuple(rates[:count]))


def _weakest_first(verdict: Verdict, model: Model) -> list[Element]:
    loss = loss_limited_by(verdict.row.indicator, model) or Loss.DOWNTIME
    return weakest_first(model, loss, time_of(verdict.row, model), verdict.subject)


def _of_element(element: Element, verdict: Verdict, model: Model) -> Iterator[Lever]:
    """First what an engineer arranges, then what has to be redesigned."""
    if element.group and element.row.crews < element.group.depth:
        yield Lever(element.row, "crews", element.name, element.row.crews, Action.CREWS)
    held = (row for row in kit_rows_by_wait(model) if element.name in model.lines[row].draws)
    yield from _of_the_kit(model, held)
    if element.group or loss_limited_by(verdict.row.indicator, model) is not Loss.OUTAGES or model.book.nodes:
        for row in _rows(element):
            yield from _cells(row, element.name, _OF_REPAIR)
        if isinstance(element.unit, DeviceResult):
            yield from (lever for lever in _of_diagnosis(element.unit) if lever.key == "suspect_count")
    yield from _of_design(element, verdict, model)


def _of_design(element: Element, verdict: Verdict, model: Model) -> Iterator[Lever]:
    """A reserve, and lower failure rates. A product that is a single device is first given the lower rates."""
    is_of_one_unit = verdict.subject and element.count > 1 and model.subject(verdict.subject).element
    is_of_time = verdict.row.indicator in (Indicator.MTTR, Indicator.DOWNTIME)
    reserve = [Lever(element.row, "quantity", element.name, element.row.quantity, Action.RESERVE)]
    if element.unit_rate is None or element.is_service or is_of_one_unit or (is_of_time and not element.group):
        reserve = []
    rates = _of_rates(element, model)
    yield from (*rates[:MOST_LISTED], *reserve) if len(model.main) == 1 else (*reserve, *rates[:MOST_LISTED])


def _of_rates(element: Element, model: Model) -> list[Lever]:
    """The cells that an element's failure rate is made of, the largest term first."""

    def term(lever: Lever) -> float:
        is_within = lever.row is not element.row
        count = getattr(lever.row, "quantity", 1) if is_within else 1
        return lever.row.total_rate if isinstance(lever.row, Component) else count * lever.now

    components = [row for row in model.book.components if folded(row.owner) == folded(element.row.name)]
    levers = (each for row in (*_rows(element), *components) for each in _cells(row, element.name, (Type.RATE,)))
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
        is_at_best = not value if column.type is not Type.FRACTION else value is None or value == 1
        if column.type in kinds and not is_at_best and key not in _NO_LEVERS:
            yield Lever(row, key, owner, value)
