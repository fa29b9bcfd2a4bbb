"""For a requirement that is missed: the value of one input that would just meet it.

Each input is first pushed as far as it can go. Where that meets the requirement, the nearest value of three
digits that still does is found by computing the model again, so the printed value is one that was tried.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice

from ..formula import TimeUnit, natural_unit
from ..formula.grid import greatest_on_grid
from ..workbook.names import folded
from ..workbook.schema import MOST_STOCK, Column, Indicator, Record, Type
from .device import DeviceResult
from .model import Model
from .notes import Notes
from .product import Unit
from .requirements import Verdict, judge
from .weak_spots import contributions, what_if

MOST_TRIED = 150
MOST_OFFERED = 3
_MOST_TRIED_ROWS = 30_000
"""Inputs tried times rows in the book: a large book gets fewer tries, and the report says how many."""
_NEXT_TO_NOTHING = 1e-6


@dataclass(frozen=True)
class Lever:
    row: Record
    key: str
    owner: str
    now: float

    @property
    def column(self) -> Column:
        return self.row.columns()[self.key]

    @property
    def names(self) -> list[str]:
        """What the input belongs to: a device or a part, and within it a block, a symptom or an operation."""
        own = getattr(self.row, "name", "") or getattr(self.row, "group", "")
        return list(filter(None, [self.owner, "" if folded(own) == folded(self.owner) else own]))

    @property
    def unit(self) -> TimeUnit:
        return natural_unit([self.now])


@dataclass(frozen=True)
class Remedy:
    verdict: Verdict
    offers: list[tuple[Lever, float]]
    tried: int
    tried_all: bool


def remedy_for(verdict: Verdict, model: Model) -> Remedy:
    book = model.book
    rows = len(book.blocks) + len(book.symptoms) + len(book.composition) + len(book.controls) + 5 * len(book.spares)
    levers = _levers(verdict, model)
    offers, tried = [], 0
    for lever in islice(levers, max(10, min(MOST_TRIED, _MOST_TRIED_ROWS // max(rows, 1)))):
        tried += 1
        if (value := _just_enough(lever, _meets(verdict, model, lever))) is not None:
            offers.append((lever, value))
            if len(offers) == MOST_OFFERED:
                break
    return Remedy(verdict, offers, tried, next(levers, None) is None)


def _meets(verdict: Verdict, model: Model, lever: Lever) -> Callable[[float], bool]:
    def meets(value: float) -> bool:
        changed = what_if(model, [(lever.row, {lever.key: value})])
        verdicts = judge(verdict.row, changed, (), None, Notes()) if changed else ()
        return any(each.met for each in verdicts if each.subject == verdict.subject)

    return meets


def _just_enough(lever: Lever, meets: Callable[[float], bool]) -> float | None:
    kind = lever.column.type
    if kind in (Type.TIME, Type.RATE, Type.RATIO):
        scale = lever.unit.per_hour if kind is Type.TIME else 1
        if not meets(lever.now * _NEXT_TO_NOTHING):
            return None
        value = greatest_on_grid(lambda shown: meets(shown / scale), lever.now * scale)
        return value and value / scale
    if kind is Type.FRACTION:
        values = [thousandths / 1000 for thousandths in range(int(lever.now * 1000), 1001)]
    elif kind is Type.NUMBER:
        values = [hundredths / 100 for hundredths in range(int(min(lever.now, 100) * 100), 99, -1)]
    elif lever.key == "suspect_count":
        values = list(range(int(lever.now), 0, -1))
    else:
        values = list(
            range(
                int(lever.now),
                min(MOST_STOCK, 10 * int(lever.now) + 100) if lever.key == "stock" else int(lever.now) + 11,
            )
        )
    if not values or not meets(values[-1]):
        return None
    return values[bisect_left(values, True, hi=len(values) - 1, key=meets)]


def _levers(verdict: Verdict, model: Model) -> Iterator[Lever]:
    """The inputs that the indicator depends on, the likeliest first."""
    indicator, subject = verdict.row.indicator, verdict.subject
    if indicator in (Indicator.DETECTION, Indicator.RESOLUTION):
        device = model.unit(subject)
        assert isinstance(device, DeviceResult)
        yield from _of_diagnosis(device)
        return
    if indicator not in (Indicator.MTTR, Indicator.MTBF):
        yield from _of_delays(model, with_arrival=indicator in (Indicator.DOWNTIME, Indicator.AVAILABILITY))
    if indicator in (Indicator.KIT_AVAILABILITY, Indicator.KIT_DELAY):
        return

    hours = contributions(model)
    names = [subject] if subject else sorted((e.name for e in model.elements), key=lambda name: -hours.get(name, 0))
    for kinds in ((Type.TIME, Type.FRACTION, Type.NUMBER, Type.RATIO), (Type.RATE,)):
        for name in names:
            element, unit = model.element(name), model.unit(name)
            for row in [*([element.row] if element else []), *(_rows(unit) if unit else [])]:
                yield from _cells(row, name, kinds)
            if Type.TIME in kinds and element and element.group:
                yield Lever(element.row, "quantity", name, element.row.quantity)
                yield Lever(element.row, "crews", name, element.row.crews)
            if Type.TIME in kinds and isinstance(unit, DeviceResult):
                yield from (lever for lever in _of_diagnosis(unit) if lever.key == "suspect_count")


def _of_diagnosis(device: DeviceResult) -> Iterator[Lever]:
    for entry in sorted(device.diagnosis.entries, key=lambda entry: -entry.weight * (entry.suspects - 1)):
        if entry.suspects > 1:
            yield Lever(entry.row, "suspect_count", device.name, entry.suspects)
    for block in sorted(device.data.blocks, key=lambda block: -block.quantity * (block.failure_rate or 1)):
        if block.detected_share is not None:
            yield from _cells(block, device.name, (Type.FRACTION,))
        elif block.detected_rate is not None and block.failure_rate:
            yield Lever(block, "detected_share", device.name, block.detected_rate / block.failure_rate)


def _of_delays(model: Model, with_arrival: bool) -> Iterator[Lever]:
    if with_arrival:
        yield from _cells(model.book.parameters, "", (Type.TIME,))
    for item in sorted(model.kit.items if model.kit else (), key=lambda item: -item.insufficiency.value):
        yield Lever(item.line.row, "stock", item.name, item.stock)
        yield from _cells(item.line.row, item.name, (Type.TIME,))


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
