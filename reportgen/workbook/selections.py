"""«2 × Датчик» in a function or a requirement: so many copies of a node, or so many units of a row."""

import re
from typing import NamedTuple

_BEFORE = re.compile(r"(\d{1,7}) ?(?:[×*·] ?|[xXхХ] |(?<=\d)[xх]|шт\.? ?(?:[×*] ?|[xх] )?)(\S.*)", re.DOTALL)
_AFTER = re.compile(r"(.*?\S)(?: ?[×*] ?| [xх] ?)(\d{1,7})|(.*?\S),? (?:[-–—] |\()?(\d{1,7}) ?шт\.?\)?", re.DOTALL)


class Selection(NamedTuple):
    number: int
    name: str

    @property
    def label(self) -> str:
        """Its one spelling in a resolved book, in the model and in the report."""
        return f"{self.number} × {self.name}"


def one_of(name: str) -> str:
    """The label of one copy of a node, or of one unit of a row."""
    return Selection(1, name).label


def selection_in(text: str) -> Selection | None:
    """The count may stand before the name or after it.

    >>> [selection_in(each) for each in ("2 х Датчик", "Шкаф (3 шт.)", "Шкаф 3")]
    [Selection(number=2, name='Датчик'), Selection(number=3, name='Шкаф'), None]
    """
    if found := _BEFORE.fullmatch(text):
        return Selection(int(found[1]), found[2])
    if found := _AFTER.fullmatch(text):
        return Selection(int(found[2] or found[4]), found[1] or found[3])
    return None
