"""Field records against the calculation. They are repairs of units, so they meet the units' times, never an outage."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean

from ..special_functions import bdtrc
from ..workbook.names import folded
from .elements import Element
from .model import Change, Model
from .statistics import Sample, Statistics


@dataclass(frozen=True)
class Comparison:
    sample: Sample
    elements: tuple[Element, ...]
    """Those that the records name."""
    predicted: float
    is_weighted: bool

    @property
    def is_slower(self) -> bool:
        """Repairs in the field take longer than was computed."""
        return self.predicted < self.sample.lower.value

    @property
    def is_faster(self) -> bool:
        return self.predicted > self.sample.upper.value

    @property
    def agrees(self) -> bool:
        return not self.is_slower and not self.is_faster

    @property
    def slowed(self) -> list[Change]:
        """The units' times, stretched to the records' lower bound."""
        lower = self.sample.lower.value
        return [
            (each.row, {"mttr": float(each.unit_mttr) * lower / self.predicted if self.predicted else lower})
            for each in self.elements
        ]


def slower_repairs(compared: Mapping[str, Comparison]) -> list[list[Change]]:
    """The ways in which the records prove repairs slower: all such devices together, and the records as a whole."""
    of_devices = [change for name, each in compared.items() if name and each.is_slower for change in each.slowed]
    whole = compared.get("")
    return [each for each in (of_devices, whole.slowed if whole and whole.is_slower else []) if each]


def is_of_another_mix(compared: Mapping[str, Comparison], model: Model) -> bool:
    """Whether some device has failed more often among the records than its rate can explain."""
    devices = [each for name, each in compared.items() if name]
    every = {element.name: element for element in (*model.main, *compared[""].elements)}
    confidence = model.book.parameters.confidence
    whole_rate, records = sum(map(_rate, every.values())), sum(each.sample.count for each in devices)
    return bool(whole_rate) and any(
        bdtrc(each.sample.count - 1, records, min(sum(map(_rate, each.elements)) / whole_rate, 1)) < 1 - confidence
        for each in devices
    )


def comparisons(model: Model, statistics: Statistics | None) -> dict[str, Comparison]:
    """For all records under an empty name, and for those of each device that the model knows."""
    if statistics is None or not model.elements or not model.book.is_repaired:
        return {}
    named: dict[str, list[Element]] = {name: [] for name in statistics.by_device}
    spellings = {folded(name): name for name in named}
    for element in (*model.elements, *model.left_out):
        for name in {folded(element.name), folded(element.row.name)} & spellings.keys():
            named[spellings[name]].append(element)
    found = {name: _compared(statistics.by_device[name], own) for name, own in named.items() if own}
    seen = {element.name: element for own in named.values() for element in own}
    if len(found) < len(named) or any(not record.row.device for record in statistics.records):
        seen |= {element.name: element for element in model.main}
    return {"": _compared(statistics, list(seen.values()))} | found


def _rate(element: Element) -> float:
    return element.powered * float(element.unit_rate or 0)


def _compared(sample: Sample, elements: Sequence[Element]) -> Comparison:
    rates = list(map(_rate, elements))
    weights = rates if all(each.unit_rate is not None for each in elements) and any(rates) else None
    return Comparison(
        sample, tuple(elements), fmean([float(each.unit_mttr) for each in elements], weights), bool(weights)
    )
