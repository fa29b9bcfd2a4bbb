"""Workbook format 1: every sheet and column, declared once. Names may be added, never dropped."""

from ...terms import Strategy
from .additions import Approval, ChangeNotice, TextRow
from .declaration import Column, Origin, Pairs, Record, Row, Type, TypedUnit
from .devices import BlockRow, Device, Lamp, OperationRow, Stage, Symptom
from .document import Advice, Document, Frame, Layout, Reference
from .parts import Checking, Control, ElementGroup, Part, Probe, Remedy
from .parts_list import Component, PartType
from .product import Cause, Extent, MemberRow, Outage, Parameters, Restoration, Role, Sizing, Standby
from .requirements import LIMIT_COLUMNS, Requirement
from .reserve import FailureType, Law, Task
from .spares import MOST_STOCK, FleetItem, Spare
from .structure import Amendment, NodeRole, NodeRow

SHEETS: tuple[type[Record], ...] = (
    Document, Device, BlockRow, Lamp, Symptom, OperationRow, Part, Control, ElementGroup, Probe, MemberRow, NodeRow,
    Component, PartType, Spare, FleetItem, FailureType, Task, Outage, Parameters, Requirement, Amendment, Reference,
    TextRow, Approval, ChangeNotice,
)  # fmt: skip
EVERYDAY_SHEETS: tuple[type[Record], ...] = (
    Document, Device, BlockRow, Lamp, Symptom, OperationRow, MemberRow, Spare, Parameters, Requirement,
)  # fmt: skip
_NEVER_VARIED = (Document, Outage, Amendment, Reference, TextRow, Approval, ChangeNotice)
VARIED_SHEETS = tuple(sheet for sheet in SHEETS if sheet not in _NEVER_VARIED)
"""Those whose cells a variant may change."""

NEVER_CALCULATED = (Document, Reference, TextRow, Approval, ChangeNotice)
"""The sheets that hold only the words of the document."""

GUIDE_SHEET = "Как заполнять"
ERRORS_SHEET = "Ошибки"

__all__ = [
    "ERRORS_SHEET",
    "EVERYDAY_SHEETS",
    "GUIDE_SHEET",
    "LIMIT_COLUMNS",
    "MOST_STOCK",
    "NEVER_CALCULATED",
    "SHEETS",
    "VARIED_SHEETS",
    "Advice",
    "Amendment",
    "Approval",
    "BlockRow",
    "Cause",
    "ChangeNotice",
    "Checking",
    "Column",
    "Component",
    "Control",
    "Device",
    "Document",
    "ElementGroup",
    "Extent",
    "FailureType",
    "FleetItem",
    "Frame",
    "Lamp",
    "Law",
    "Layout",
    "MemberRow",
    "NodeRole",
    "NodeRow",
    "OperationRow",
    "Origin",
    "Outage",
    "Pairs",
    "Parameters",
    "Part",
    "PartType",
    "Probe",
    "Record",
    "Reference",
    "Remedy",
    "Requirement",
    "Restoration",
    "Role",
    "Row",
    "Sizing",
    "Spare",
    "Stage",
    "Standby",
    "Strategy",
    "Symptom",
    "Task",
    "TextRow",
    "Type",
    "TypedUnit",
]  # fmt: skip
