"""A workbook's bytes to a checked `Book`."""

from dataclasses import replace
from typing import Any

from . import checks
from .book import TABLES, Book
from .files import read_grids
from .files.grid import Grid
from .names import Vocabulary, suggestion
from .pairs import read_pairs
from .picture import read_picture
from .problems import Code, Place, Problems, listed, printable, quoted
from .references import report_repeats, resolve
from .schema import ERRORS_SHEET, GUIDE_SHEET, SHEETS, Document, Parameters, Record
from .tables import read_table

_SHEETS = Vocabulary({name: sheet for sheet in SHEETS for name in (sheet.SHEET, *sheet.SYNONYMS)})
_OWN_SHEETS = Vocabulary({GUIDE_SHEET: True, ERRORS_SHEET: True})
_SOMETHING_TO_COMPUTE = ("devices", "parts", "members", "spares", "fleet", "tasks", "outages")


def read_book(content: bytes, name: str, problems: Problems) -> Book:
    """Read and check everything; raises `WorkbookError` with all that is wrong. `name` is the file's stem."""
    grids = read_grids(content)
    sheets = _known_sheets(grids, problems)
    tables: dict[str, Any] = {
        key: table.records()
        for key, record in TABLES.items()
        if record in sheets and (table := read_table(sheets[record], record, problems))
    }
    cover = sheets.get(Document, Grid(Document.SHEET))
    document = read_pairs(cover, Document, problems)
    book = Book(
        document=replace(document, product=document.product or printable(name)),
        parameters=read_pairs(sheets.get(Parameters, Grid(Parameters.SHEET)), Parameters, problems),
        picture=read_picture(cover, problems),
        **tables,
    )
    book = resolve(book, problems)
    for key in tables:
        report_repeats(getattr(book, key), problems)
    book = checks.check(book, problems)
    if not problems.errors and not tables.keys() & _SOMETHING_TO_COMPUTE:
        needed = listed((TABLES[key].SHEET for key in _SOMETHING_TO_COMPUTE), most=10)
        message = (
            f"В книге нет данных для расчета. В ней есть листы {listed(grid.title for grid in grids)}, а нужен "
            f"хотя бы один заполненный лист из следующих: {needed}. Пустую книгу создает команда reportgen new."
        )
        problems.error(Code.NOTHING_TO_COMPUTE, Place(), message)
    problems.refuse_if_any()
    return book


def _known_sheets(grids: list[Grid], problems: Problems) -> dict[type[Record], Grid]:
    sheets: dict[type[Record], Grid] = {}
    for grid in grids:
        record, place = _SHEETS.find(grid.title), Place(grid.title)
        if not (grid.rows or (record is Document and grid.pictures)) or _OWN_SHEETS.find(grid.title):
            continue
        if record is None:
            hint = suggestion(grid.title, (sheet.SHEET for sheet in SHEETS))
            problems.warn(Code.UNKNOWN_SHEET, place, f"Лист не распознан и в расчете не участвует.{hint}")
        elif sheets.setdefault(record, grid) is not grid:
            message = f"Лист {quoted(sheets[record].title)} имеет то же назначение. Оставьте один из них."
            problems.error(Code.DUPLICATE_SHEET, place, message)
        elif grid.hidden:
            problems.warn(Code.HIDDEN, place, "Лист скрыт, но его данные учтены в расчете.")
    return sheets
