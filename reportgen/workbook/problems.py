"""What is wrong with a workbook, as data: collected, never raised one at a time."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum

from ..plain_text import printable


class Code(StrEnum):
    """The stable identifier of a kind of problem. docs/guide.ru.md explains each, and a test sees to that."""

    # The file
    NOT_A_WORKBOOK = "not-a-workbook"
    ENCRYPTED = "encrypted"
    DAMAGED = "damaged"
    TOO_LARGE = "too-large"
    NOTHING_TO_COMPUTE = "nothing-to-compute"
    # Sheets and columns
    DUPLICATE_SHEET = "duplicate-sheet"
    NO_HEADER = "no-header"
    DUPLICATE_COLUMN = "duplicate-column"
    MISSING_COLUMN = "missing-column"
    MERGED_VALUE = "merged-value"
    # Cells
    MISSING_VALUE = "missing-value"
    NOT_A_NUMBER = "not-a-number"
    ERROR_VALUE = "error-value"
    UNCALCULATED = "uncalculated-formula"
    NO_UNIT = "no-unit"
    BAD_UNIT = "bad-unit"
    AMBIGUOUS = "ambiguous"
    OUT_OF_RANGE = "out-of-range"
    BAD_CHOICE = "bad-choice"
    BAD_PICTURE = "bad-picture"
    # Between cells
    DUPLICATE_KEY = "duplicate-key"
    UNKNOWN_NAME = "unknown-name"
    CONFLICT = "conflict"
    UNREACHABLE = "unreachable"
    MODEL_LIMIT = "model-limit"
    INTERNAL = "internal"
    # Warnings only
    UNKNOWN_SHEET = "unknown-sheet"
    UNKNOWN_COLUMN = "unknown-column"
    HIDDEN = "hidden"
    IMPLAUSIBLE = "implausible"
    UNUSED = "unused"
    LEFT_OUT = "left-out"
    FOOTNOTE = "footnote"
    MISMATCH = "mismatch"
    OMITTED = "omitted"
    NORM_SHORTFALL = "norm-shortfall"
    NOT_PROVEN = "not-proven"
    FONT = "font"


@dataclass(frozen=True)
class Place:
    """A cell, a whole sheet, or with neither the file."""

    sheet: str | None = None
    cell: str | None = None


@dataclass(frozen=True)
class Problem:
    code: str
    sheet: str | None
    cell: str | None
    message: str

    def __str__(self) -> str:
        where = [f"Лист «{self.sheet}»"] if self.sheet else []
        where += [f"ячейка {self.cell}"] if self.cell else []
        return f"{', '.join(where)}: {self.message}" if where else self.message


class WorkbookError(Exception):
    """The workbook was refused. `errors` and `warnings` hold everything that was found in it."""

    def __init__(self, errors: Iterable[Problem], warnings: Iterable[Problem] = ()) -> None:
        self.errors, self.warnings = list(errors), list(warnings)
        super().__init__(self.errors, self.warnings)

    def __str__(self) -> str:
        return "\n".join(map(str, self.errors))


@dataclass
class Problems:
    """Problems in the order found; the same one found twice is kept once."""

    errors: dict[Problem, None] = field(default_factory=dict)
    warnings: dict[Problem, None] = field(default_factory=dict)
    unread: dict[Place, None] = field(default_factory=dict)
    """The cells of numbers that were not read and might have changed a figure. Each has its warning."""

    def error(self, code: Code, place: Place, message: str) -> None:
        self.errors[Problem(code.value, place.sheet, place.cell, message)] = None

    def warn(self, code: Code, place: Place, message: str) -> None:
        self.warnings[Problem(code.value, place.sheet, place.cell, message)] = None

    def leave_unread(self, code: Code, place: Place, message: str) -> None:
        self.unread[place] = None
        self.warn(code, place, f"{message} До тех пор ни одно требование не будет признано выполненным.")

    def refusal(self) -> WorkbookError:
        return WorkbookError(self.errors, self.warnings)

    def refuse_if_any(self) -> None:
        if self.errors:
            raise self.refusal()


def refusal(code: Code, message: str, sheet: str | None = None) -> WorkbookError:
    """The error for a file that cannot be read any further."""
    return WorkbookError([Problem(code.value, sheet, None, message)])


def quoted(text: object, most: int = 60) -> str:
    """A user's text inside a message."""
    line = " ".join(printable(str(text)).split())
    return f"«{line}»" if len(line) <= most else f"«{line[: most - 1]}…»"


def listed(names: Iterable[object], most: int = 6) -> str:
    """Several names inside a message.

    >>> listed("абв", most=2)
    '«а», «б» и еще 1'
    """
    every = [quoted(name) for name in names]
    rest = f" и еще {len(every) - most}" if len(every) > most else ""
    return ", ".join(every[:most]) + rest
