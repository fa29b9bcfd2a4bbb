"""The engineer's own text once it has been read: passages of plain words, live figures, tables and pictures."""

from dataclasses import dataclass
from enum import StrEnum
from typing import TypeAlias

from .problems import Place
from .schema import Requirement
from .schema.additions import Position


class StandardSection(StrEnum):
    """A section of the report that the engineer may add to. Templates name it by its value."""

    TASK = "task"
    INPUTS = "inputs"
    ASSUMPTIONS = "assumptions"
    METHOD = "method"
    CONCLUSION = "conclusion"


@dataclass(frozen=True)
class OwnSection:
    """A section that the engineer has named. It stands before the conclusion."""

    title: str


@dataclass(frozen=True, eq=False)
class LiveFigure:
    """A result of the calculation that the text names in braces, such as {Коэффициент готовности}."""

    row: Requirement
    """What is asked for, in the form of a line of «Требования» with no limit."""
    typed: str
    """As it stands in the cell, with its braces."""


@dataclass(frozen=True)
class ShownNumber:
    """A number in the engineer's table, with the digits that its cell shows."""

    literal: str
    """As Python writes it: 0.50 or 1.2e-6."""


@dataclass(frozen=True, eq=False)
class OwnTable:
    """One of the engineer's own sheets, to be printed as a table."""

    title: str
    headers: tuple[str, ...]
    rows: tuple[tuple[ShownNumber | str, ...], ...]


@dataclass(frozen=True, eq=False)
class OwnPicture:
    caption: str
    png: bytes


Phrase: TypeAlias = str | LiveFigure | OwnTable | OwnPicture
"""A part of a line. A table or a picture stands for its number."""


@dataclass(frozen=True)
class TextLine:
    """A paragraph, or an item of a list without its dash."""

    phrases: tuple[Phrase, ...]
    """The first and the last are plain words, though they may be empty."""
    is_item: bool = False


@dataclass(frozen=True)
class Passage:
    """One row of «Текст». A row with a picture has one line, which is the caption."""

    section: StandardSection | OwnSection
    position: Position
    lines: tuple[TextLine, ...]
    place: Place
    picture: OwnPicture | None = None

    @property
    def phrases(self) -> list[Phrase]:
        return [phrase for line in self.lines for phrase in line.phrases]


@dataclass(frozen=True)
class OwnText:
    passages: tuple[Passage, ...] = ()

    @property
    def figures(self) -> list[LiveFigure]:
        return [phrase for passage in self.passages for phrase in passage.phrases if isinstance(phrase, LiveFigure)]
