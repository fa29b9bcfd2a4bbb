"""What the product is, and what counts as its failure."""

from dataclasses import dataclass
from enum import Enum, auto

from ...calculation.device import DeviceResult
from ...calculation.model import Model
from ...model import Copies

_MOST_NAMED_NODES = 3


class SingleFailure(Enum):
    """Which failure of something that has no reserve fails the product."""

    ANY_PART = auto()
    ANY_DEVICE = auto()
    ANY_BLOCK = auto()
    ANY_COMPONENT = auto()
    THE_ONLY_ONE = auto()


@dataclass(frozen=True)
class FailureCriterion:
    """The criterion that follows from the product's structure."""

    single: SingleFailure | None
    only_name: str
    groups: list[str]
    nodes: list[str]
    has_service_means: bool
    copied: list[Copies]

    @property
    def has_others(self) -> bool:
        return bool(self.groups or self.has_nodes)

    @property
    def has_nodes(self) -> bool:
        return bool(self.nodes or self.copied)

    @property
    def names_nodes(self) -> bool:
        return len(self.nodes) + len(self.copied) <= _MOST_NAMED_NODES


@dataclass(frozen=True)
class DescriptionView:
    criterion: FailureCriterion | None
    """None when the engineer has worded it, or when the workbook describes no product."""


def description_view(model: Model) -> DescriptionView:
    is_needed = bool(model.main) and not model.book.document.failure_criterion
    return DescriptionView(_criterion(model) if is_needed else None)


def _criterion(model: Model) -> FailureCriterion:
    series = set(model.structure.series)
    singles = [each for each in model.main if each.name in series and not each.row.is_redundant]
    groups = [each.name for each in model.main if each.name in series and each.row.is_redundant]
    nodes = [node.name for node in model.structure.nodes if node.name in series]
    copied = [each for each in model.structure.copies if each.name in series]
    single = None
    if sum(each.count for each in singles) > 1:
        single = SingleFailure.ANY_PART if model.book.parts else SingleFailure.ANY_DEVICE
    elif singles:
        unit, is_alone = singles[0].unit, len(model.devices) == 1 and not (groups or nodes or copied)
        has_blocks = isinstance(unit, DeviceResult) and len(unit.data.blocks) > 1
        single = SingleFailure.ANY_BLOCK if is_alone and has_blocks else SingleFailure.THE_ONLY_ONE
        if model.book.is_only_lists and not groups and not nodes:
            single = SingleFailure.ANY_COMPONENT
    only_name = singles[0].name if singles else ""
    return FailureCriterion(single, only_name, groups, nodes, model.service is not None, copied)
