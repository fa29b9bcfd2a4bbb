"""What makes up the product's time to restoration, and what would shorten it.

A recommendation is a change to the book's own cells; its effect is the whole model computed again.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from ..workbook.problems import WorkbookError
from ..workbook.schema import Block, Checking, Record, Sizing
from .device import DeviceResult
from .diagnosis import detected_share, unwatched_blocks, weights_per_symptom
from .model import Model, solve
from .notes import Notes
from .part import PartResult
from .product import Element

Change = tuple[Record, dict[str, Any]]

MOST_MEMBERS_ADVISED = 3
MOST_RECOMMENDATIONS = 6
_LEAST_EFFECT = 5e-3


@dataclass(frozen=True)
class Share:
    name: str
    hours: float
    fraction: float

    @property
    def percent(self) -> float:
        return 100 * self.fraction


@dataclass(frozen=True)
class Recommendation:
    action: str
    """Which measure this is; the report has a sentence for each."""
    subject: str
    detail: str
    changes: tuple[Change, ...]
    downtime: float
    availability: float | None


@dataclass(frozen=True)
class WeakSpots:
    members: list[Share]
    """Of the main members' time to restore, the greatest first."""
    components: list[Share]
    """Of the time to restoration, with every delay."""
    recommendations: list[Recommendation]


def weak_spots(model: Model) -> WeakSpots | None:
    product, downtime = model.product, model.downtime
    if product is None or downtime is None or not float(product.carried):
        return None
    hours = contributions(model)
    components: dict[str, float] = {}
    for element in product.main:
        own = element.unit.components if element.unit and element.row.mttr is None else {}
        for name, time in (own or {"Восстановление (время задано)": 1.0}).items():
            whole = sum(own.values()) or 1.0
            components[name] = components.get(name, 0.0) + hours[element.name] * time / whole
    components["Ожидание сервисных средств"] = float(product.mttr) - float(product.carried)
    components["Административная задержка"] = model.book.parameters.administrative_delay
    components["Ожидание ЗИП"] = float(downtime.spares_wait or 0)

    leaders = sorted(product.main, key=lambda element: -hours[element.name])[:MOST_MEMBERS_ADVISED]
    measures = [*(each for element in leaders for each in _for_member(element)), *_for_delays(model)]
    found = [tried for measure in measures if (tried := _tried(model, *measure))]
    found.sort(key=lambda each: (-(each.availability or 0), each.downtime))
    return WeakSpots(_ranked(hours), _ranked(components), found[:MOST_RECOMMENDATIONS])


def contributions(model: Model) -> dict[str, float]:
    """Each main member's part of the time that is carried on, in proportion to n·λ·Тв."""
    if model.product is None:
        return {}
    weights = {
        each.name: each.count * (1.0 if each.failure_rate is None else float(each.failure_rate)) * float(each.mttr)
        for each in model.product.main
    }
    whole = sum(weights.values()) or 1.0
    return {name: float(model.product.carried) * weight / whole for name, weight in weights.items()}


def what_if(model: Model, changes: Iterable[Change]) -> Model | None:
    """None when the changed book is one that the model refuses."""
    try:
        return solve(model.book.changed(*changes), Notes(), model)
    except (WorkbookError, ArithmeticError):
        return None


def _ranked(hours: dict[str, float]) -> list[Share]:
    whole = sum(hours.values())
    shares = [Share(name, time, time / whole) for name, time in hours.items() if time > 0]
    return sorted(shares, key=lambda share: -share.hours)


def _tried(model: Model, action: str, subject: str, detail: str, changes: list[Change]) -> Recommendation | None:
    changed = what_if(model, changes) if changes else None
    if changed is None or changed.downtime is None or model.downtime is None:
        return None
    before, after = model.downtime, changed.downtime
    gain = 1 - float(after.mean) / float(before.mean)
    if model.product and model.product.mtbf and changed.product and changed.product.mtbf:
        # A redundant group answers a shorter repair with fewer failures, so the share of time down is compared.
        gain = 1 - (1 - gain) * model.product.mtbf.value / changed.product.mtbf.value
    if gain < _LEAST_EFFECT:
        return None
    availability = after.availability.value if after.availability else None
    return Recommendation(action, subject, detail, tuple(changes), float(after.mean), availability)


Measure = tuple[str, str, str, list[Change]]


def _for_member(element: Element) -> Iterator[Measure]:
    if element.row.mttr is not None:
        yield "faster-repair", element.name, "", [(element.row, {"mttr": element.row.mttr / 2})]
    elif isinstance(element.unit, DeviceResult):
        yield from _for_device(element.unit)
    elif isinstance(element.unit, PartResult):
        timed = (Checking.PERIODIC, Checking.RANDOM)
        controls = [row for row in element.unit.data.controls if row.checking in timed and row.period]
        yield (
            "shorter-period",
            element.name,
            "",
            [(row, {"period": (row.period or 0) / 2}) for row in controls],
        )


def _for_device(device: DeviceResult) -> Iterator[Measure]:
    data, diagnosis = device.data, device.diagnosis
    if float(diagnosis.detection) < 1:
        changes: list[Change] = [(row, {"detected_share": 1.0, "detected_rate": None}) for row in data.blocks]
        yield "full-detection", device.name, "", [*changes, (data.row, {"detection_probability": 1.0})]
    if data.row.resolution is not None:
        return
    if diagnosis.entries:
        worst = max(diagnosis.entries, key=lambda entry: entry.weight * (entry.suspects - 1))
        yield "one-block", device.name, worst.row.name, [(worst.row, {"suspect_count": 1})]
        weights = weights_per_symptom(data)
        changes = [
            (
                row,
                {"suspect_count": _as_if_suspects((block, weights[block.name]) for block in data.suspects(row))},
            )
            for row in data.symptoms
            if row.suspects and row.suspect_count is None
        ]
        yield "falling-rate", device.name, "", changes
    elif diagnosis.found_detection:
        missed = (
            (block, (1.0 if block.failure_rate is None else block.failure_rate) * (1 - detected_share(block)))
            for block in unwatched_blocks(data)
        )
        seen = float(diagnosis.detection)
        resolution = seen + (1 - seen) * _as_if_suspects(missed)
        yield "falling-rate", device.name, "", [(data.row, {"resolution": resolution})]


def _as_if_suspects(blocks: Iterable[tuple[Block, float]]) -> float:
    """Trying n suspects in any order takes (n + 1)/2 replacements. This is the n that gives as many as
    trying these in order of falling weight does."""
    units: Counter[float] = Counter()
    for block, weight in blocks:
        units[weight] += block.quantity
    tried, replacements = 0, 0.0
    for weight, count in sorted(units.items(), reverse=True):
        replacements += weight * count * (tried + (count + 1) / 2)
        tried += count
    whole = sum(weight * count for weight, count in units.items())
    return 2 * replacements / whole - 1 if whole else tried


def _for_delays(model: Model) -> Iterator[Measure]:
    parameters = model.book.parameters
    if parameters.administrative_delay:
        yield (
            "faster-arrival",
            "",
            "",
            [(parameters, {"administrative_delay": parameters.administrative_delay / 2})],
        )
    if model.downtime and model.downtime.terms and parameters.sizing is not Sizing.BUDGET:
        item = max(model.downtime.terms, key=lambda term: term.hours).item
        yield "one-more-spare", item.name, "", [(item.line.row, {"stock": item.stock + 1})]
