"""What a calculation has to say besides its numbers."""

from dataclasses import dataclass, field

from ..workbook.problems import Problems
from ..workbook.schema import Record


@dataclass
class Notes(Problems):
    """Problems, and the assumptions that the report lists, each with the subjects it was made for."""

    assumptions: dict[str, dict[str, None]] = field(default_factory=dict)

    def assume(self, text: str, subject: str = "") -> None:
        subjects = self.assumptions.setdefault(text, {})
        if subject:
            subjects[subject] = None

    def unless_given(self, row: Record, key: str, text: str, subject: str = "") -> None:
        """Record that a column's default was used."""
        if not row.has(key):
            self.assume(text, subject)
