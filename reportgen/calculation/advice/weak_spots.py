"""The usual measures against downtime, each tried on the elements that cause the most of it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass

from ...indicators import Indicator
from ...model import Estimate, Side
from ...workbook.schema import BlockRow, Checking, MemberRow, NodeRow, Sizing
from ..device import DeviceResult
from ..diagnosis import detected_share, unwatched_blocks, weights_per_symptom
from ..elements import Element
from ..indicators import value_of
from ..losses import Loss
from ..model import Change, Model
from ..part import PartResult
from .changes import (
    UNSOLVABLE,
    copied_node_of,
    kit_rows_by_wait,
    may_get_reserve,
    nodes_around,
    what_if,
    with_reserve,
    with_reserve_copies,
)
from .contributors import weakest_first

Proposal = tuple[str, str, str, list[Change]]
"""The `action`, `subject` and `detail` of a `Recommendation`, and the changes that it makes."""

MOST_MEMBERS_ADVISED = 3
MOST_RECOMMENDATIONS = 6
LEAST_EFFECT = 5e-3
_SHOWN = (Indicator.DOWNTIME, Indicator.MTBF, Indicator.AVAILABILITY)


@dataclass(frozen=True)
class Recommendation:
    action: str
    """Which measure this is; the report has a sentence for each."""
    subject: str
    detail: str
    outage: Estimate | None
    mtbf: Estimate | None
    availability: Estimate | None


@dataclass(frozen=True)
class WeakSpots:
    recommendations: list[Recommendation]

    @property
    def has_bounds(self) -> bool:
        """Whether the effect of some measure is known only from its safe side."""
        figures = (one for each in self.recommendations for one in (each.mtbf, each.availability))
        return any(each and each.side is not Side.EXACT for each in figures)


def weak_spots(model: Model) -> WeakSpots | None:
    if not model.is_whole or not model.book.is_repaired or not model.solution.figures().worst.odds:
        return None
    leaders = [each for each in weakest_first(model, Loss.DOWNTIME) if not each.is_service][:MOST_MEMBERS_ADVISED]
    nodes = {row.name: row for each in leaders for row in nodes_around(model, each)}
    proposals = [each for element in leaders for each in _for_element(element, model)]
    proposals += (each for row in list(nodes.values())[:MOST_MEMBERS_ADVISED] for each in _for_node(row, model))

    found = []
    for action, subject, detail, changes in (*proposals, *_for_delays(model)):
        with suppress(*UNSOLVABLE):
            changed = what_if(model, changes)
            if (odds := changed.solution.figures().worst.odds) < (
                1 - LEAST_EFFECT
            ) * model.solution.figures().worst.odds:
                figures = (value_of(changed, each) for each in _SHOWN)
                found.append((odds, Recommendation(action, subject, detail, *figures)))
    return WeakSpots([each for _, each in sorted(found, key=lambda pair: pair[0])[:MOST_RECOMMENDATIONS]])


def _for_element(element: Element, model: Model) -> Iterator[Proposal]:
    if may_get_reserve(model, element):
        yield "one-more-unit", element.name, copied_node_of(model, element), with_reserve(model, element, 1)
    yield from _for_reserve(element.row, element.name)
    if element.group:
        yield "one-more-crew", element.name, "", [(element.row, {"crews": element.row.crews + 1})]
    if element.row.mttr is not None:
        yield "faster-repair", element.name, "", [(element.row, {"mttr": element.row.mttr / 2})]
    elif isinstance(element.unit, DeviceResult):
        yield from _for_device(element.unit)
    elif isinstance(element.unit, PartResult):
        timed = [row for row in element.unit.data.controls if row.checking in (Checking.PERIODIC, Checking.RANDOM)]
        yield "shorter-period", element.name, "", [(row, {"period": (row.period or 0) / 2}) for row in timed]


def _for_node(row: NodeRow, model: Model) -> Iterator[Proposal]:
    if may_get_reserve(model, row):
        yield "one-more-copy", row.name, "", with_reserve_copies(model, row, 1)
    yield from _for_reserve(row, row.name)


def _for_reserve(row: MemberRow | NodeRow, name: str) -> Iterator[Proposal]:
    halved = {
        "check_period": "shorter-check", "common_cause": "smaller-common-cause", "switch_time": "faster-switch",
        "manual_switch_time": "faster-manual-switch",
    }  # fmt: skip
    for key, action in halved.items():
        if value := getattr(row, key):
            yield action, name, "", [(row, {key: value / 2})]
    if row.switch_chance is not None:
        yield "surer-switch", name, "", [(row, {"switch_chance": (1 + row.switch_chance) / 2})]


def _for_device(device: DeviceResult) -> Iterator[Proposal]:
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


def _as_if_suspects(blocks: Iterable[tuple[BlockRow, float]]) -> float:
    """The number of suspects that, tried in any order, take as many replacements as these do by falling weight.

    Trying n suspects in any order takes (n + 1)/2 replacements.
    """
    units: Counter[float] = Counter()
    for block, weight in blocks:
        units[weight] += block.quantity
    tried, replacements = 0, 0.0
    for weight, count in sorted(units.items(), reverse=True):
        replacements += weight * count * (tried + (count + 1) / 2)
        tried += count
    whole = sum(weight * count for weight, count in units.items())
    return 2 * replacements / whole - 1 if whole else tried


def _for_delays(model: Model) -> Iterator[Proposal]:
    parameters = model.book.parameters
    if parameters.administrative_delay:
        yield "faster-arrival", "", "", [(parameters, {"administrative_delay": parameters.administrative_delay / 2})]
    for number in kit_rows_by_wait(model)[:MOST_MEMBERS_ADVISED]:
        row = model.lines[number].row
        yield "shorter-refill", row.name, "", [(row, {"period": row.period / 2})]
        if parameters.sizing is not Sizing.BUDGET:
            yield "one-more-spare", row.name, "", [(row, {"stock": (model.stocks[number] or 0) + 1})]
