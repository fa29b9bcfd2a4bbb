"""Field records against the calculation. They are repairs of units, so they meet the units' times, never an outage."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from ..workbook.names import folded
from .elements import Element
from .model import Model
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

    def as_recorded(self, model: Model) -> Model:
        """The model with those units' times stretched to the records' lower bound."""
        lower, names = self.sample.lower.value, {element.name for element in self.elements}
        changes = [
            (each.row, {"mttr": float(each.unit_mttr) * lower / self.predicted if self.predicted else lower})
            for each in (*model.elements, *model.left_out)
            if each.name in names
        ]
        return model.changed(changes)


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


def _compared(sample: Sample, elements: Sequence[Element]) -> Comparison:
    rates = [each.member.powered() * float(each.unit_rate or 0) for each in elements]
    weights = rates if all(each.unit_rate is not None for each in elements) and any(rates) else None
    return Comparison(
        sample, tuple(elements), fmean([float(each.unit_mttr) for each in elements], weights), bool(weights)
    )
