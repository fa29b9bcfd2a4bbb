"""A workbook that has been read: typed rows, in which every reference is spelled as its owner spells it."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, TypeVar

from .names import folded
from .nesting import Nesting
from .own_text import OwnText
from .problems import Place, Problem, Problems, quoted
from .schema import (
    Amendment,
    Approval,
    BlockRow,
    ChangeNotice,
    Column,
    Component,
    Control,
    Device,
    Document,
    ElementGroup,
    FailureType,
    FleetItem,
    Lamp,
    MemberRow,
    NodeRow,
    OperationRow,
    Outage,
    Parameters,
    Part,
    PartType,
    Probe,
    Record,
    Reference,
    Requirement,
    Role,
    Spare,
    Symptom,
    Task,
    TypedUnit,
)  # fmt: skip
from .selections import Selection, selection_in

Owned = TypeVar("Owned", BlockRow, Lamp, Symptom, OperationRow, Control, ElementGroup, Probe)

SUSPECT_SEPARATOR = "\n"
"""Between the names of `Symptom.suspects` once they are resolved; a name never holds a line break."""


@dataclass(frozen=True)
class DeviceData:
    """A device with its rows from the other sheets."""

    row: Device
    blocks: tuple[BlockRow, ...] = ()
    lamps: tuple[Lamp, ...] = ()
    symptoms: tuple[Symptom, ...] = ()
    operations: tuple[OperationRow, ...] = ()

    def suspects(self, symptom: Symptom) -> list[BlockRow]:
        return [self._blocks[name] for name in symptom.suspects.split(SUSPECT_SEPARATOR) if name]

    @cached_property
    def _blocks(self) -> dict[str, BlockRow]:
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
    blocks: tuple[BlockRow, ...] = ()
    lamps: tuple[Lamp, ...] = ()
    symptoms: tuple[Symptom, ...] = ()
    operations: tuple[OperationRow, ...] = ()
    parts: tuple[Part, ...] = ()
    controls: tuple[Control, ...] = ()
    element_groups: tuple[ElementGroup, ...] = ()
    probes: tuple[Probe, ...] = ()
    members: tuple[MemberRow, ...] = ()
    spares: tuple[Spare, ...] = ()
    fleet: tuple[FleetItem, ...] = ()
    failure_types: tuple[FailureType, ...] = ()
    tasks: tuple[Task, ...] = ()
    outages: tuple[Outage, ...] = ()
    requirements: tuple[Requirement, ...] = ()
    nodes: tuple[NodeRow, ...] = ()
    components: tuple[Component, ...] = ()
    part_types: tuple[PartType, ...] = ()
    not_fitted: tuple[Component, ...] = ()
    """The rows of the parts lists that are left out, wholly or in part."""
    list_headings: tuple[tuple[Place, str], ...] = ()
    """The rows of the parts lists that were taken for the headings of groups."""
    references: tuple[Reference, ...] = ()
    approvals: tuple[Approval, ...] = ()
    change_notices: tuple[ChangeNotice, ...] = ()
    own_text: OwnText = field(default_factory=OwnText)
    variants: tuple["Variant", ...] = ()
    picture: bytes | None = None
    """The user's own diagram, as a PNG."""
    unread: tuple[Place, ...] = ()
    """The cells of numbers that were not read and might have changed a figure. No requirement is met while any is."""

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
    def composition(self) -> tuple[MemberRow, ...]:
        """The rows of «Комплекс»; without that sheet, every device and part once."""
        units: tuple[Device | Part, ...] = (*self.devices, *self.parts)
        return self.members or tuple(
            MemberRow(name=unit.name, origin=replace(unit.origin, filled=frozenset())) for unit in units
        )

    @cached_property
    def nesting(self) -> Nesting:
        return Nesting(self.nodes)

    @cached_property
    def selections(self) -> dict[str, Selection]:
        """Each «2 × Датчик» that a function, a requirement or the engineer's text names, by its label."""
        names = {row.name for row in self.nodes} | {row.label for row in self.composition}
        subjects = (row.subject for row in (*self.requirements, *self.cited_figures))
        labels = (label for label in (*(item for node in self.nodes for item in node.items), *subjects) if label)
        found = (selection_in(label) for label in labels if label not in names)
        return {each.label: each for each in found if each and each.name in names}

    @property
    def cited_figures(self) -> tuple[Requirement, ...]:
        """The results that the engineer's text names in braces, as lines of «Требования» with no limit."""
        return tuple(figure.row for figure in self.own_text.figures)

    @property
    def is_only_lists(self) -> bool:
        """The workbook has no «Комплекс», and its members are the units that its parts lists name."""
        return bool(self.members) and not self.members[0].has("name") and bool(self.components)

    @property
    def main_members(self) -> list[MemberRow]:
        return [member for member in self.composition if member.role is not Role.SERVICE]

    @cached_property
    def is_repaired(self) -> bool:
        """False when the product has members and none of the main ones has a time to restore, typed or computed."""
        computed = {folded(name) for name in (*self.device_data, *self.part_data) if name}
        return not self.main_members or any(
            member.has("mttr") or folded(member.name or "") in computed for member in self.main_members
        )

    def changed(self, *changes: tuple[Record, dict[str, Any]]) -> "Book":
        """The same book with other values in some of its rows: what would be, if."""
        new: dict[int, Record] = {}
        for row, values in changes:
            new[id(row)] = replace(new.get(id(row), row), **values)
        tables: dict[str, Any] = {}
        for item in fields(self):
            table = getattr(self, item.name)
            tables[item.name] = (
                tuple(new.get(id(row), row) for row in table) if isinstance(table, tuple) else new.get(id(table), table)
            )
        return Book(**tables)


@dataclass(frozen=True)
class Change:
    """One cell that a variant changes. `old` and `new` are in hours, 1/h and fractions; None is an empty cell."""

    row: Amendment
    sheet: type[Record]
    subject: str
    """The changed row's name; empty on a sheet of pairs."""
    column: Column
    old: Any
    new: Any
    unit: TypedUnit | None = None
    """What `new` was typed in."""


@dataclass(frozen=True)
class Variant:
    name: str
    changes: tuple[Change, ...]
    book: Book
    """The whole book with the changes made, resolved and checked. It has no variants of its own."""

    @property
    def place(self) -> Place:
        """Where to report what the changes together cause at some other cell."""
        return self.changes[0].row.at("value")

    def report(self, found: Problems, problems: Problems) -> None:
        """Add what was `found` in this variant, and not in the base, to `problems`, at the variant's own cells."""
        for new, known in ((found.errors, problems.errors), (found.warnings, problems.warnings)):
            known.update({self._as_own(problem): None for problem in new if problem not in known})

    def _as_own(self, problem: Problem) -> Problem:
        if problem.sheet == self.place.sheet:
            return replace(problem, message=f"Вариант {quoted(self.name)}. {problem.message}")
        return Problem(problem.code, self.place.sheet, self.place.cell, f"Вариант {quoted(self.name)}. {problem}")


TABLES: dict[str, type[Record]] = {
    "devices": Device, "blocks": BlockRow, "lamps": Lamp, "symptoms": Symptom, "operations": OperationRow,
    "parts": Part, "controls": Control, "element_groups": ElementGroup, "probes": Probe, "members": MemberRow,
    "spares": Spare, "fleet": FleetItem, "failure_types": FailureType, "tasks": Task, "outages": Outage,
    "requirements": Requirement, "nodes": NodeRow, "components": Component, "references": Reference,
    "approvals": Approval, "change_notices": ChangeNotice, "part_types": PartType,
}  # fmt: skip
"""Which field of a `Book` holds which sheet."""


def _by_owner(rows: Iterable[Owned]) -> defaultdict[str, tuple[Owned, ...]]:
    groups: defaultdict[str, list[Owned]] = defaultdict(list)
    for row in rows:
        groups[row.owner].append(row)
    return defaultdict(tuple, {owner: tuple(group) for owner, group in groups.items()})
