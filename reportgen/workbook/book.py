"""A workbook that has been read: typed rows, in which every reference is spelled as its owner spells it."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, TypeVar

from .schema import (
    Block,
    Control,
    Device,
    Document,
    ElementGroup,
    FailureType,
    FleetItem,
    Lamp,
    Member,
    Operation,
    Outage,
    Parameters,
    Part,
    Probe,
    Record,
    Requirement,
    Role,
    Spare,
    Symptom,
    Task,
)  # fmt: skip

Owned = TypeVar("Owned", Block, Lamp, Symptom, Operation, Control, ElementGroup, Probe)

SUSPECT_SEPARATOR = "\n"
"""Between the names of `Symptom.suspects` once they are resolved; a name never holds a line break."""


@dataclass(frozen=True)
class DeviceData:
    """A device with its rows from the other sheets."""

    row: Device
    blocks: tuple[Block, ...] = ()
    lamps: tuple[Lamp, ...] = ()
    symptoms: tuple[Symptom, ...] = ()
    operations: tuple[Operation, ...] = ()

    def suspects(self, symptom: Symptom) -> list[Block]:
        return [self._blocks[name] for name in symptom.suspects.split(SUSPECT_SEPARATOR) if name]

    @cached_property
    def _blocks(self) -> dict[str, Block]:
        return {block.name: block for block in self.blocks}


@dataclass(frozen=True)
class PartData:
    """A constituent part with its rows from the other sheets."""

    row: Part
    controls: tuple[Control, ...] = ()
    groups: tuple[ElementGroup, ...] = ()
    probes: tuple[Probe, ...] = ()


@dataclass(frozen=True)
class Book:
    document: Document = field(default_factory=Document)
    parameters: Parameters = field(default_factory=Parameters)
    devices: tuple[Device, ...] = ()
    blocks: tuple[Block, ...] = ()
    lamps: tuple[Lamp, ...] = ()
    symptoms: tuple[Symptom, ...] = ()
    operations: tuple[Operation, ...] = ()
    parts: tuple[Part, ...] = ()
    controls: tuple[Control, ...] = ()
    element_groups: tuple[ElementGroup, ...] = ()
    probes: tuple[Probe, ...] = ()
    members: tuple[Member, ...] = ()
    spares: tuple[Spare, ...] = ()
    fleet: tuple[FleetItem, ...] = ()
    failure_types: tuple[FailureType, ...] = ()
    tasks: tuple[Task, ...] = ()
    outages: tuple[Outage, ...] = ()
    requirements: tuple[Requirement, ...] = ()
    picture: bytes | None = None
    """The user's own diagram, as a PNG."""

    @cached_property
    def device_data(self) -> dict[str, DeviceData]:
        blocks, lamps = _by_owner(self.blocks), _by_owner(self.lamps)
        symptoms, operations = _by_owner(self.symptoms), _by_owner(self.operations)
        return {
            row.name: DeviceData(row, blocks[row.name], lamps[row.name], symptoms[row.name], operations[row.name])
            for row in self.devices
        }

    @cached_property
    def part_data(self) -> dict[str, PartData]:
        controls, groups, probes = (
            _by_owner(self.controls),
            _by_owner(self.element_groups),
            _by_owner(self.probes),
        )
        return {row.name: PartData(row, controls[row.name], groups[row.name], probes[row.name]) for row in self.parts}

    @cached_property
    def composition(self) -> tuple[Member, ...]:
        """The rows of «Комплекс»; without that sheet, every device and part once."""
        units: tuple[Device | Part, ...] = (*self.devices, *self.parts)
        return self.members or tuple(
            Member(name=unit.name, origin=replace(unit.origin, filled=frozenset())) for unit in units
        )

    @property
    def main_members(self) -> list[Member]:
        return [member for member in self.composition if member.role is not Role.SERVICE]

    def changed(self, *changes: tuple[Record, dict[str, Any]]) -> "Book":
        """The same book with other values in some of its rows: what would be, if."""
        new = {id(row): replace(row, **values) for row, values in changes}
        tables: dict[str, Any] = {}
        for item in fields(self):
            table = getattr(self, item.name)
            tables[item.name] = (
                tuple(new.get(id(row), row) for row in table) if isinstance(table, tuple) else new.get(id(table), table)
            )
        return Book(**tables)


TABLES: dict[str, type[Record]] = {
    "devices": Device, "blocks": Block, "lamps": Lamp, "symptoms": Symptom, "operations": Operation,
    "parts": Part, "controls": Control, "element_groups": ElementGroup, "probes": Probe, "members": Member,
    "spares": Spare, "fleet": FleetItem, "failure_types": FailureType, "tasks": Task, "outages": Outage,
    "requirements": Requirement,
}  # fmt: skip
"""Which field of a `Book` holds which sheet."""


def _by_owner(rows: Iterable[Owned]) -> defaultdict[str, tuple[Owned, ...]]:
    groups: defaultdict[str, list[Owned]] = defaultdict(list)
    for row in rows:
        groups[row.owner].append(row)
    return defaultdict(tuple, {owner: tuple(group) for owner, group in groups.items()})
