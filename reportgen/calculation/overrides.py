"""Figures that the engineer has typed where the workbook's other sheets give worse ones.

The report works with what was typed. A requirement stays met only if it also is with the computed figures.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ..workbook.schema import Record
from .diagnosis import blocks_rate
from .model import Change, Model
from .redundancy import undetected_share

_LONGEST_DERIVATION = 5
"""From a device's rate through its row, its spares and a part's wait for them, to that part's row."""


class Override(NamedTuple):
    row: Record
    key: str
    computed: float

    @property
    def undone(self) -> Change:
        return self.row, {self.key: self.computed}

    @property
    def flatters(self) -> bool:
        """A variant's own cell does not: it is there to ask what another figure would give."""
        typed = getattr(self.row, self.key)
        return typed is not None and typed < self.computed * (1 - 1e-9) and self.key not in self.row.origin.changed


def flattering_overrides(model: Model) -> list[Override]:
    return [each for each in _overrides(model) if each.flatters]


def as_computed(model: Model) -> Model:
    """The product with the computed figure in place of each typed one that flatters.

    A figure that is put back can expose the next: blocks give a device its rate, and the device gives it to its row.
    """
    for _ in range(_LONGEST_DERIVATION):
        if overrides := flattering_overrides(model):
            model = model.changed([each.undone for each in overrides])
    return model


def _overrides(model: Model) -> Iterator[Override]:
    book = model.book
    for rated in (*book.blocks, *book.devices, *book.parts, *book.members):
        yield Override(rated, "failure_rate", rated.outvoted_rate or 0.0)
    for device in model.devices:
        yield Override(device.data.row, "failure_rate", blocks_rate(device.data))
    for part in model.parts:
        if (row := model.row_of(part)) is not None:
            yield Override(part.data.row, "spares_delay", model.wait(row))
    for element in model.elements:
        if element.unit:
            yield Override(element.row, "failure_rate", float(element.unit.failure_rate or 0))
            yield Override(element.row, "mttr", float(element.unit.mttr))
        if element.row.check_period:
            yield Override(element.row, "hidden_share", undetected_share(element.unit) or 0.0)
    for line in model.lines:
        yield Override(line.row, "failure_rate", min((float(each.rate or 0) for each in line.holders), default=0.0))
