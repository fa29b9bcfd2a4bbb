"""What a calculation has to say besides its numbers."""

from dataclasses import dataclass, field

from ..workbook.problems import Problems
from ..workbook.schema import Record


@dataclass
class Notes(Problems):
    """Problems, and the facts that the calculation rests on. The words for a fact are in the templates."""

    assumptions: dict[str, dict[str, None]] = field(default_factory=dict)
    """By key, the subjects that each was made for."""
    defaults: dict[tuple[type[Record], str], None] = field(default_factory=dict)
    """The sheets and columns whose default stood in for an empty cell."""

    def assume(self, key: str, subject: str = "") -> None:
        subjects = self.assumptions.setdefault(key, {})
        if subject:
            subjects[subject] = None

    def unless_given(self, row: Record, column: str, key: str = "", subject: str = "") -> None:
        """Record that a column's default was used, and with a `key` that it amounts to an assumption."""
        if not row.has(column):
            self.defaults[type(row), column] = None
            if key:
                self.assume(key, subject)
