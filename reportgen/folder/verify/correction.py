"""A correction: a fault of earlier releases, the workbooks that it touches, and the figures that it can move."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from fnmatch import fnmatchcase

from ...results import Json
from ...results.differences import Difference
from ...workbook.book import Book


def release(version: str) -> tuple[int, ...]:
    """A version in a form that can be ordered.

    >>> release("1.2.0") < release("1.10.0")
    True
    """
    return tuple(map(int, re.findall(r"[0-9]{1,9}", version)))


@dataclass(frozen=True)
class Correction:
    fixed_in: str
    """The first release without the fault."""
    what: str
    """What was wrong, in Russian, for the report's owner."""
    figures: tuple[str, ...]
    """The figures that it can move, as patterns for `Difference.figure`. One that begins with "variants." holds
    only within variants."""
    touches: Callable[[Book, Json], object] = lambda *_: True
    """Whether the fault applies to this workbook, given with its old results."""
    reason: str = ""
    """If given, it explains only the requirements that are now unconfirmed for this reason."""

    def explains(self, difference: Difference) -> bool:
        if not ((difference.requirement or {}).get("reason") or "").startswith(self.reason):
            return False
        names = [difference.figure, *([f"variants.{difference.figure}"] if difference.variant else [])]
        return any(fnmatchcase(name, pattern) for name in names for pattern in self.figures)


def judged(*indicators: str) -> tuple[str, ...]:
    """The patterns for the values and the verdicts of the requirements on these indicators."""
    return tuple(f"requirements.{indicator}.{key}" for indicator in indicators for key in ("value", "met"))
