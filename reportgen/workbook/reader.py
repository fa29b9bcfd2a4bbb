"""Reads a workbook's bytes into a checked `Book`."""

from dataclasses import replace
from functools import cache, partial
from typing import Any

from ..plain_text import printable
from .additions.reading import with_additions, without_own_tables
from .book import TABLES, Book
from .checks.parts_lists import has_own_rate
from .clause_cells import is_clause
from .files import read_grids
from .files.grid import Form, Grid
from .names import Vocabulary, folded, suggestion
from .pairs import read_pairs
from .parts_list.handbook import Handbook
from .pasted_list.outline import keep_only_parts
from .picture import read_picture
from .problems import Code, Place, Problems, listed, quoted
from .schema import (
    ERRORS_SHEET,
    GUIDE_SHEET,
    SHEETS,
    Component,
    Document,
    Pairs,
    PartType,
    Record,
    Requirement,
    TextRow,
)
from .sheets import SHEET_NAMES, ReadSheets, checked
from .tables import SheetTables, columns_on, is_foreign, read_tables
from .unread.account import account_for
from .variants import read_variants

_OWN_SHEETS = Vocabulary({GUIDE_SHEET: True, ERRORS_SHEET: True})
_SOMETHING_TO_COMPUTE = ("devices", "parts", "members", "spares", "fleet", "tasks", "outages")


def read_book(content: bytes, name: str, problems: Problems) -> Book:
    """Read and check everything; raises `WorkbookError` with all that is wrong. `name` is the file's stem."""
    _, book = read_as_typed(content, name, problems)
    problems.refuse_if_any()
    return book


def read_as_typed(content: bytes, name: str, problems: Problems) -> tuple[ReadSheets, Book]:
    """Read and check everything, but refuse only a file that cannot be opened. `problems` gets what is wrong."""
    grids = read_grids(content)
    known = _known_sheets(without_own_tables(grids), problems)
    tables, sheets = _read_sheets(known, printable(name), problems)
    resolved = sheets.resolved(problems)
    book = with_additions(checked(resolved, problems), sheets, known, grids, problems)
    for each in tables:
        account_for(each, _by_row(each, book), problems)
    book = replace(book, unread=tuple(problems.unread), variants=read_variants(sheets, resolved, problems))
    if not problems.errors and not any(getattr(book, key) for key in _SOMETHING_TO_COMPUTE):
        needed = listed((TABLES[key].SHEET for key in _SOMETHING_TO_COMPUTE), most=10)
        message = (
            f"В книге нет данных для расчета. В ней есть листы {listed(grid.title for grid in grids)}, а нужен "
            f"хотя бы один заполненный лист из следующих: {needed}. Пустую книгу создает команда reportgen new."
        )
        problems.error(Code.NOTHING_TO_COMPUTE, Place(), message)
    return sheets, book


def _read_sheets(
    grids: dict[type[Record], Grid], product: str, problems: Problems
) -> tuple[list[SheetTables], ReadSheets]:
    def is_name(asking: type[Record], text: str) -> bool:
        if asking is Requirement and is_clause(text):
            return True
        return any(folded(text) in texts(sheet.SHEET) for sheet in grids if sheet is not asking)

    @cache
    def texts(name: str) -> set[str]:
        rows = next(grid.rows for sheet, grid in grids.items() if name == sheet.SHEET)
        return {folded(cell.text) for row in rows.values() for cell in row.values() if cell.form is Form.TEXT}

    cover = grids.get(Document, Grid(Document.SHEET))
    for picture in cover.pictures:
        if picture.cell and picture.cell[1] in cover.rows.get(picture.cell[0], {}):
            cover.remove(*picture.cell)  # it holds an error value for programs that cannot show the picture

    def read(sheet: type[Record], problems: Problems) -> SheetTables:
        grid = grids.get(sheet, Grid(sheet.SHEET))
        if issubclass(sheet, Pairs):
            return read_pairs(grid, sheet, problems)
        return read_tables(grid, sheet, partial(is_name, sheet), problems)

    tables: dict[type[Record], SheetTables] = {}
    records: dict[type[Record], tuple[Any, ...]] = {}
    headings: dict[Place, str] = {}
    for sheet in SHEETS:
        if sheet is PartType and all(map(has_own_rate, records[Component])):
            _pass_over_handbook(grids.pop(PartType, None), problems)
        tables[sheet] = read(sheet, problems)
        if sheet is Component and tables[sheet].rows:
            types = (row.read(Problems()) for row in read(PartType, Problems()).rows)
            headings = keep_only_parts(tables[sheet], Handbook(types), problems)
        records[sheet] = tuple(row.read(problems) for row in tables[sheet].rows)
    typed = {sheet: each.rows for sheet, each in tables.items()}
    sheets = ReadSheets(typed, records, product, read_picture(cover, problems), tuple(headings.items()))
    return list(tables.values()), sheets


def _pass_over_handbook(grid: Grid | None, problems: Problems) -> None:
    """A handbook that no part needs is not read, so that its faults stop nothing."""
    if grid and len(grid.rows) > 1:
        message = "Лист в расчете не участвует: в перечне элементов нет строк без интенсивности отказов."
        problems.warn(Code.UNKNOWN_SHEET, Place(grid.title), message)


def _by_row(tables: SheetTables, book: Book) -> dict[int, Record]:
    """A sheet's checked records by the numbers of their rows."""
    records = next((getattr(book, key) for key, sheet in TABLES.items() if sheet is tables.record), ())
    numbers = {entry.place: row.number for row in tables.rows for entry in row.entries if entry.header.key == "name"}
    return {numbers[row.at("name")]: row for row in records if row.at("name") in numbers}


def _known_sheets(grids: list[Grid], problems: Problems) -> dict[type[Record], Grid]:
    sheets: dict[type[Record], Grid] = {}
    for grid in grids:
        record, place = SHEET_NAMES.find(grid.title), Place(grid.title)
        if not (grid.rows or (record in (Document, TextRow) and grid.pictures)) or _OWN_SHEETS.find(grid.title):
            continue
        if record is None:
            hint = suggestion(grid.title, (sheet.SHEET for sheet in SHEETS))
            problems.warn(Code.UNKNOWN_SHEET, place, f"Лист не распознан и в расчете не участвует.{hint}")
        elif is_foreign(grid, record) and not (record is Component and _is_list_wanted(grids)):
            needed = listed(column.name for column in record.columns().values() if column.required)
            lacking = (
                "интенсивностей отказов, а в книге нет листа «Справочник»" if record is Component else f"граф {needed}"
            )
            message = f"Лист в расчете не участвует: на нем нет {lacking}. Добавьте их, если он нужен для расчета."
            problems.warn(Code.UNKNOWN_SHEET, place, message)
        elif sheets.setdefault(record, grid) is not grid:
            message = f"Лист {quoted(sheets[record].title)} имеет то же назначение. Оставьте один из них."
            problems.error(Code.DUPLICATE_SHEET, place, message)
        elif grid.hidden:
            problems.warn(Code.HIDDEN, place, "Лист скрыт, но его данные учтены в расчете.")
    return sheets


def _is_list_wanted(grids: list[Grid]) -> bool:
    """A ПЭ3 with no rates may be there only for reference. It is read beside a handbook, or when it is all there is."""
    others = {record: each for each in grids if each.rows and (record := SHEET_NAMES.find(each.title))}
    has_handbook = PartType in others and "failure_rate" in columns_on(others[PartType], PartType)
    is_alone = not any(len(others[TABLES[key]].rows) > 1 for key in _SOMETHING_TO_COMPUTE if TABLES[key] in others)
    return has_handbook or is_alone
