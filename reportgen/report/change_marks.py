"""What the rows of «Изменения» put on the sheets: records on the change sheet, and marks in the title blocks."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..workbook.additions.changes import EVERY_SHEET, sheets_named
from ..workbook.schema import ChangeNotice

_KINDS = {"amended": "—", "replaced": "Зам.", "added": "Нов."}
"""What the column «Лист» of a title block says of the sheet. A cancelled sheet is no longer there to be marked."""


class ChangeMark(NamedTuple):
    """The last change of a run of sheets."""

    sheets: range
    texts: Mapping[str, str]
    """By the fields of forms.toml."""


def change_records(notices: Sequence[ChangeNotice]) -> list[dict[str, str]]:
    """The rows of the change sheet in the order of their numbers, by the fields of forms.toml."""
    return [{f"change_{key}": str(getattr(row, key) or "") for key in row.columns()} for row in _in_order(notices)]


def change_marks(notices: Sequence[ChangeNotice]) -> list[ChangeMark]:
    """Each sheet bears the last change that names it, so a change leaves the other sheets as they were."""
    marks = []
    for row in _in_order(notices):
        texts = {f"mark_{key}": str(getattr(row, key)) for key in ("number", "notice", "surname")}
        texts["mark_date"] = short_date(row.date)
        own = [
            ChangeMark(sheets, texts | {"mark_kind": kind})
            for key, kind in _KINDS.items()
            for sheets in sheets_named(getattr(row, key))
        ]
        marks += sorted(own, key=lambda mark: mark.sheets is not EVERY_SHEET)  # a sheet's own number outweighs «все»
    edges = sorted({edge for mark in marks for edge in (mark.sheets.start, mark.sheets.stop)})
    runs: list[ChangeMark] = []
    for start, stop in pairwise(edges):
        if last := next((mark.texts for mark in reversed(marks) if start in mark.sheets), None):
            goes_on = runs and runs[-1].sheets.stop == start and runs[-1].texts == last
            runs.append(ChangeMark(range(runs.pop().sheets.start if goes_on else start, stop), last))
    return runs


def missing_sheets(notices: Sequence[ChangeNotice], last_sheet: int) -> list[str]:
    """A message for each cell of the last change that names a sheet past the report's last."""
    return [
        f"Лист «{row.SHEET}», ячейка {row.at(key).cell}: указан лист {last}, а последний лист отчета PDF имеет номер "
        f"{last_sheet}. Исправьте номера листов."
        for row in _in_order(notices)[-1:]
        for key in _KINDS
        for last in [max((each[-1] for each in sheets_named(getattr(row, key)) if each != EVERY_SHEET), default=0)]
        if last > last_sheet
    ]


def short_date(date: str) -> str:
    """A date for a title block, whose cell is 10 mm wide.

    >>> short_date("24.12.2026"), short_date("декабрь 2026")
    ('24.12.26', 'декабрь 2026')
    """
    return re.sub(r"^(\d\d\.\d\d\.)\d\d(\d\d)$", r"\1\2", date)


def _in_order(notices: Sequence[ChangeNotice]) -> list[ChangeNotice]:
    return sorted(notices, key=lambda row: row.number)
