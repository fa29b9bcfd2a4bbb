"""For a requirement that is not met: single changes that would meet it.

Each input is first pushed as far as it can go. Where that meets the requirement, the nearest round value
that still does is found by solving the model again, so the printed value is one that was tried.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum, auto
from itertools import islice, zip_longest

from ...formula import TimeUnit, natural_unit
from ...formula.grid import greatest_on_grid
from ...indicators import Indicator
from ...workbook.names import folded
from ...workbook.schema import MOST_STOCK, Column, Record, Sizing, Type
from ..device import DeviceResult
from ..elements import Element, Unit
from ..indicators import keeps_reserve
from ..model import Change, Model
from ..requirements import Verdict, judge
from .changes import UNSOLVABLE, weakest_first, what_if, with_reserve

MOST_TRIED = 150
MOST_OFFERED = 5
_MOST_TRIED_ROWS = 30_000
"""Inputs tried times rows in the book: a large book gets fewer tries."""
_NEXT_TO_NOTHING = 1e-6
_MOST_MORE_UNITS = 4
_OF_THE_KIT = (Indicator.KIT_AVAILABILITY, Indicator.KIT_DELAY)


class Action(StrEnum):
    RESERVE = auto()
    CREWS = auto()
    STOCK = auto()
    RISK = auto()
    CELL = auto()


@dataclass(frozen=True)
class Lever:
    row: Record
    key: str
    owner: str
    now: float
    action: Action = Action.CELL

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


@dataclass(frozen=True)
class Offer:
    lever: Lever
    value: float
    verdict: Verdict
    """As it is after the change."""

    @property
    def more(self) -> int:
        return int(self.value - self.lever.now)


@dataclass(frozen=True)
class Remedy:
    verdict: Verdict
    offers: list[Offer]
    tried_all: bool


def remedy_for(verdict: Verdict, model: Model) -> Remedy:
    book = model.book
    rows = len(book.blocks) + len(book.symptoms) + len(book.controls) + len(book.components) // 4
    rows += 5 * (len(book.spares) + len(book.composition) + len(book.nodes))
    levers, offers = _levers(verdict, model), []
    for lever in islice(levers, max(10, min(MOST_TRIED, _MOST_TRIED_ROWS // max(rows, 1)))):
        if offer := _offer(verdict, model, lever):
            offers.append(offer)
            if len(offers) == MOST_OFFERED:
                break
    return Remedy(verdict, offers, next(levers, None) is None)


def _offer(verdict: Verdict, model: Model, lever: Lever) -> Offer | None:
    passed: dict[float, Verdict] = {}
    scale = lever.unit.per_hour if lever.column.type is Type.TIME else 1

    def meets(shown: float) -> bool:
        try:
            changed = what_if(
                model, _changes(model, lever, shown / scale if scale != 1 else shown), lever.key == "risk"
            )
            found = [each for each in judge(verdict.row, changed) if each.subject == verdict.subject and each.met]
        except UNSOLVABLE:
            return False
        if found:
            passed[shown] = found[0]
        return bool(found)

    shown = _just_enough(lever, lever.now * scale, meets)
    return Offer(lever, shown / scale if scale != 1 else shown, passed[shown]) if shown in passed and shown else None


def _changes(model: Model, lever: Lever, value: float) -> list[Change]:
    element = model.element(lever.owner)
    if lever.action is Action.RESERVE and element:
        return with_reserve(model, element, int(value - lever.now))
    return [(lever.row, {lever.key: value})]


def _just_enough(lever: Lever, now: float, meets: Callable[[float], bool]) -> float | None:
    kind, values = lever.column.type, list[float]()
    if kind in (Type.TIME, Type.RATE, Type.RATIO) or lever.action is Action.RISK:
        greatest = greatest_on_grid(meets, now) if meets(now * _NEXT_TO_NOTHING) else None
        return greatest and next(filter(meets, (_to_two_digits(greatest), greatest)))
    if lever.action in (Action.RESERVE, Action.CREWS):  # more of these can also drain the kit, so each is tried
        return next(filter(meets, range(int(now) + 1, int(now) + 1 + _MOST_MORE_UNITS)), None)
    if kind is Type.FRACTION:
        values += (thousandths / 1000 for thousandths in range(int(now * 1000), 1001))
    elif kind is Type.NUMBER:
        values += (hundredths / 100 for hundredths in range(int(min(now, 100) * 100), 99, -1))
    elif lever.action is Action.STOCK:
        values += range(int(now), min(MOST_STOCK, 10 * int(now) + 100))
    else:
        values += range(int(now), 0, -1)
    if not values or not meets(values[-1]):
        return None
    return values[bisect_left(values, True, hi=len(values) - 1, key=meets)]


def _to_two_digits(value: float) -> float:
    """Downwards, which leaves a small margin.

    >>> _to_two_digits(146), _to_two_digits(8.11e-5)
    (140.0, 8.1e-05)
    """
    digits, power = f"{value:.2e}".split("e")
    return float(f"{digits[:3]}e{power}")


def _levers(verdict: Verdict, model: Model) -> Iterator[Lever]:
    """The inputs that the indicator depends on: first what an engineer arranges, then what has to be redesigned."""
    indicator, subject = verdict.row.indicator, verdict.subject
    if indicator in (Indicator.DETECTION, Indicator.RESOLUTION):
        device = model.unit(subject)
        assert isinstance(device, DeviceResult)
        yield from _of_diagnosis(device)
        return
    if indicator in _OF_THE_KIT:
        yield from _of_the_kit(model)
        return

    elements = weakest_first(model, subject)
    is_unrepaired = indicator is Indicator.MTTF or (
        indicator in (Indicator.RELIABILITY, Indicator.GAMMA_TIME) and not keeps_reserve(model)
    )
    is_of_time = indicator in (Indicator.MTTR, Indicator.DOWNTIME)
    of_structure = _of_structure([each for each in elements if each.group or not is_of_time], is_unrepaired)
    of_service = iter(()) if is_unrepaired else _of_service(model, indicator)
    yield from filter(None, (one for pair in zip_longest(of_structure, of_service) for one in pair))
    times = (Type.TIME, Type.FRACTION, Type.NUMBER, Type.RATIO)
    for kinds in ((Type.RATE,),) if is_unrepaired else (times, (Type.RATE,)):
        for element in (*elements, *(each for each in model.elements if each.is_service and not is_unrepaired)):
            for row in [element.row, *(_rows(element.unit) if element.unit else [])]:
                yield from _cells(row, element.name, kinds)
            if kinds is times and isinstance(element.unit, DeviceResult):
                yield from (lever for lever in _of_diagnosis(element.unit) if lever.key == "suspect_count")


def _of_structure(elements: Sequence[Element], is_unrepaired: bool) -> Iterator[Lever]:
    for element in (each for each in elements if each.unit_rate is not None):
        yield Lever(element.row, "quantity", element.name, element.row.quantity, Action.RESERVE)
        if element.group and element.row.crews < element.group.depth and not is_unrepaired:
            yield Lever(element.row, "crews", element.name, element.row.crews, Action.CREWS)


def _of_service(model: Model, indicator: Indicator) -> Iterator[Lever]:
    parameters = model.book.parameters
    if indicator is Indicator.UTILISATION and parameters.maintenance_duration:
        yield Lever(parameters, "maintenance_duration", "", parameters.maintenance_duration)
    if parameters.administrative_delay:
        yield Lever(parameters, "administrative_delay", "", parameters.administrative_delay)
    if indicator is not Indicator.MTTR or model.parts:
        yield from _of_the_kit(model)


def _of_the_kit(model: Model) -> Iterator[Lever]:
    parameters, stocks = model.book.parameters, model.structure.stocks
    if parameters.sizing is Sizing.PROBABILITY and any(line.row.stock is None for line in model.lines):
        yield Lever(parameters, "risk", "", parameters.risk, Action.RISK)
    for number in sorted(range(len(stocks)), key=lambda at: -model.wait(at) * stocks[at].rate):
        row = model.lines[number].row
        yield Lever(row, "stock", row.name, stocks[number].count or 0, Action.STOCK)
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


def _rows(unit: Unit) -> list[Record]:
    data = unit.data
    if isinstance(unit, DeviceResult):
        return [data.row, *unit.data.operations, *unit.data.lamps, *unit.data.blocks]
    return [data.row, *unit.data.controls, *unit.data.groups, *unit.data.probes]


def _cells(row: Record, owner: str, kinds: tuple[Type, ...]) -> Iterator[Lever]:
    for key, column in row.columns().items():
        value = getattr(row, key)
        is_at_best = not value if column.type is not Type.FRACTION else value is None or value == 1
        if column.type in kinds and not is_at_best and key != "detected_rate":
            yield Lever(row, key, owner, value)
