"""The way in: a checked book gains the engineer's text, and its approvals and changes are checked."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..book import Book
from ..files.grid import Grid
from ..names import folded
from ..problems import Problems
from ..schema import Record
from ..schema.additions import ChangeNotice, TextRow
from ..sheets import SHEET_NAMES, ReadSheets
from ..tables import is_foreign
from .changes import check_approvals, check_changes
from .text import read_own_text, sheets_cited


def without_own_tables(grids: Sequence[Grid]) -> list[Grid]:
    """All sheets but the engineer's own that «Текст» prints as tables."""
    cited = {name for grid in grids if SHEET_NAMES.find(grid.title) is TextRow for name in sheets_cited(grid)}
    return [grid for grid in grids if not (folded(grid.title) in cited and _is_own(grid))]


def with_additions(
    book: Book, sheets: ReadSheets, known: Mapping[type[Record], Grid], grids: Sequence[Grid], problems: Problems
) -> Book:
    """`known` holds the sheets that were recognised, and `grids` every sheet of the workbook."""
    check_approvals(book, problems)
    check_changes(book, sheets.typed[ChangeNotice], problems)
    if TextRow not in known:
        return book
    own_sheets = [grid for grid in grids if _is_own(grid)]
    return replace(book, own_text=read_own_text(sheets.records[TextRow], known[TextRow], own_sheets, book, problems))


def _is_own(grid: Grid) -> bool:
    record = SHEET_NAMES.find(grid.title)
    return record is None or is_foreign(grid, record)
