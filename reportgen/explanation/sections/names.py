"""What kind of thing each of the engineer's names stands for. A name cannot be declined, so a noun goes before it."""

from collections.abc import Iterable
from enum import Enum, auto
from typing import Any

from ...calculation.model import Model
from ...workbook.schema import NodeRole, Record, Spare
from ...workbook.selections import Selection, selection_in


class Noun(Enum):
    DEVICE = auto()
    PART = auto()
    GROUP = auto()
    NODE = auto()
    FUNCTION = auto()
    TASK = auto()
    FAILURE_TYPE = auto()
    KIT_ROW = auto()


def names_of(rows: Iterable[Any]) -> list[str]:
    """What other sheets call these rows."""
    return [getattr(row, "label", row.name) for row in rows]


class Nouns:
    """Finds the noun for any name in one workbook."""

    def __init__(self, model: Model) -> None:
        book, self._model = model.book, model
        sheets: list[tuple[Iterable[Any], Noun]] = [
            (book.devices, Noun.DEVICE), (book.parts, Noun.PART), (book.members, Noun.DEVICE), (book.nodes, Noun.NODE),
            (book.tasks, Noun.TASK), (book.failure_types, Noun.FAILURE_TYPE), (book.spares, Noun.KIT_ROW),
            (book.fleet, Noun.KIT_ROW),
        ]  # fmt: skip
        self._of_rows = {name: noun for rows, noun in reversed(sheets) for name in names_of(rows)}
        self._of_nodes = {row.name: Noun.FUNCTION if row.role is NodeRole.FUNCTION else Noun.NODE for row in book.nodes}
        self._units = {*book.device_data, *book.part_data}

    def of_row(self, name: str) -> Noun | None:
        """The noun of the first sheet that has a row of this name."""
        return self._of_rows.get(name)

    @staticmethod
    def of_sheet(row: Record) -> Noun | None:
        """A row of the kit may bear the name of a device, so only its sheet tells which of the two is meant."""
        return Noun.KIT_ROW if isinstance(row, Spare) else None

    def of_subject(self, name: str) -> Noun | None:
        """The noun of something that has figures of its own. A row with a reserve is then meant as its group."""
        element = self._model.element(name)
        return self._of_nodes.get(name) or (Noun.GROUP if element and element.row.is_redundant else self.of_row(name))

    def of_reserves(self, names: Iterable[str]) -> dict[Noun | None, list[str]]:
        """The groups and the nodes among these blocks. A reserve inside one copy of a node goes by the node's name."""
        found: dict[Noun | None, list[str]] = {}
        for name in dict.fromkeys(some.name if (some := self.selection(name)) else name for name in names):
            found.setdefault(self.of_subject(name), []).append(name)
        return found

    def units_in_row(self, name: str) -> int:
        """How many like units a row with no reserve has; 1 for anything else."""
        element = self._model.element(name) if name in self._of_rows else None
        return element.count if element else 1

    def selection(self, name: str) -> Selection | None:
        """Of a label such as «2 × Датчик», so many copies of a node or so many units of a row."""
        return None if name in self._of_rows else selection_in(name)

    def is_one_of_several_units(self, name: str) -> bool:
        """Whether it is a device or a part and the product has others, so that a title must say which is meant."""
        return name in self._units and len(self._units) > 1
