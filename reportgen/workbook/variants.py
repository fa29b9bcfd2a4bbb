"""«Варианты»: each row is a cell typed over one of the workbook's own, and each variant a whole book."""

import re
from dataclasses import replace
from typing import Any, NamedTuple

from .book import TABLES, Book, Change, Variant
from .clauses import indicator_named
from .headers import Header, headers_of
from .layout import is_dash
from .names import folded, suggestion
from .problems import Code, Problems, listed, quoted
from .quantities import is_bare_number
from .rows import TypedRow
from .schema import LIMIT_COLUMNS, VARIED_SHEETS, Amendment, MemberRow, Parameters, Probe, Record, Requirement, Type
from .sheets import SHEET_NAMES, ReadSheets, checked
from .units import NO_UNIT
from .values import CellEntry, with_row_unit

MOST_VARIANTS = 50
_NAMING = ("label", "name", "designators")
_NARROWING = ("owner", "block", "stage", "checking", "subject")
_SEPARATORS = (r"[;\n]", r"[:/→]", r",")

Position = tuple[type[Record], int]


class _Edit(NamedTuple):
    """A row of «Варианты» whose sheet, row and column have been found."""

    row: Amendment
    position: Position
    subject: str
    entry: CellEntry


def read_variants(sheets: ReadSheets, base: Book, problems: Problems) -> tuple[Variant, ...]:
    """`base` is resolved but not checked, so that its rows stand as they do in `sheets`."""
    groups: dict[str, list[tuple[Amendment, TypedRow[Amendment]]]] = {}
    for row, typed in zip(sheets.records.get(Amendment, ()), sheets.typed.get(Amendment, ()), strict=True):
        if row.name:
            groups.setdefault(folded(row.name), []).append((row, typed))
    variants = []
    for number, rows in enumerate(groups.values()):
        first = rows[0][0]
        if number == MOST_VARIANTS:
            message = f"В книге может быть не более {MOST_VARIANTS} вариантов. Перенесите остальные в другую книгу."
            problems.error(Code.TOO_LARGE, first.at("name"), message)
            break
        edits = [_edit(row, typed, sheets, base, problems) for row, typed in rows]
        if found := _without_repeats([edit for edit in edits if edit], problems):
            variants.append(_variant(first.name, found, len(found) == len(rows), sheets, problems))
    return tuple(variants)


def _variant(name: str, edits: list[_Edit], is_whole: bool, sheets: ReadSheets, problems: Problems) -> Variant:
    """A variant that lacks some of its changes is not checked as a book: that would only report their absence."""
    typed: dict[Position, TypedRow[Any]] = {}
    for edit in edits:
        sheet, number = edit.position
        typed[edit.position] = typed.get(edit.position, sheets.typed[sheet][number]).with_entry(edit.entry)
    found = Problems()
    rows = {position: row.read(found) for position, row in typed.items()}
    bases = {(sheet, number): sheets.records[sheet][number] for sheet, number in typed}
    changes = tuple(_change(edit, bases[edit.position], rows[edit.position]) for edit in edits)
    for position, row in rows.items():
        if _has_lost_reserve(bases[position], row):
            message = "Число заменило всю запись с резервом: теперь требуются все устройства. Резерв пишут так: «2+1»."
            found.warn(Code.MISMATCH, row.at("quantity"), message)
    between = found if is_whole else Problems()
    book = checked(sheets.with_rows(rows).resolved(between), between)
    variant = Variant(name, changes, replace(book, unread=tuple(problems.unread | found.unread)))
    variant.report(found, problems)
    return variant


def _has_lost_reserve(before: Record, after: Record) -> bool:
    """Whether a plain count was typed over one such as «1+1»."""
    key = "needed" if isinstance(before, MemberRow) else "needed_copies"
    return before.has(key) and not after.has(key) and key not in after.origin.changed


def _change(edit: _Edit, before: Record, after: Record) -> Change:
    header = edit.entry.header
    old, new = getattr(before, header.key), getattr(after, header.key)
    if header.title:
        old, new = (
            {folded(title): value for title, value in each or ()}.get(folded(header.title), 1.0) for each in (old, new)
        )
    column = replace(header.column, name=header.title) if header.title else header.column
    if header.column.type is Type.LIMIT and isinstance(after, Requirement) and after.indicator:
        column = replace(column, type=LIMIT_COLUMNS[after.indicator].type)
    return Change(edit.row, edit.position[0], edit.subject, column, old, new, after.origin.units.get(header.key))


def _without_repeats(edits: list[_Edit], problems: Problems) -> list[_Edit]:
    firsts: dict[tuple[Position, str, str], _Edit] = {}
    for edit in edits:
        first = firsts.setdefault((edit.position, edit.entry.header.key, folded(edit.entry.header.title)), edit)
        if first is not edit:
            message = (
                f"Эта графа в том же варианте уже изменена в ячейке {first.entry.place.cell}. Оставьте одну строку."
            )
            problems.error(Code.DUPLICATE_KEY, edit.row.at("heading"), message)
    return list(firsts.values())


def _edit(
    row: Amendment, typed: TypedRow[Amendment], sheets: ReadSheets, base: Book, problems: Problems
) -> _Edit | None:
    if not (row.sheet and row.heading and row.has("value")) or row.subject is None:
        return None
    sheet = _sheet(row, sheets, problems)
    if sheet is None:
        return None
    headers = headers_of(sheet)
    header = headers.find(row.heading)
    if header is None:
        message = f"На листе «{sheet.SHEET}» не бывает графы {quoted(row.heading)}.{headers.hint(row.heading)}"
        problems.error(Code.UNKNOWN_NAME, row.at("heading"), f"{message} Исправьте название.")
    target = (0, "") if sheet is Parameters else _target(row, sheet, base, problems)
    if header is None or target is None:
        return None
    number, subject = target
    own = {entry.header.key: entry for entry in typed.entries}
    value, unit = own["value"], own["unit"].cell if "unit" in own else None
    cell = None if value.cell is None or is_dash(value.cell) else value.cell
    header = with_row_unit(header, unit, value.header)
    in_base = _base_header(header, sheets.typed[sheet][number])
    leaves_unit = cell and header.unit == NO_UNIT and (header.column.type is Type.LIMIT or is_bare_number(cell, header))
    if in_base:
        header = in_base if leaves_unit else replace(header, title=in_base.title)
    elif header.title:
        message = f"Графы {quoted(header.title)} на листе «{sheet.SHEET}» нет: множитель добавлен к остальным."
        problems.warn(Code.MISMATCH, row.at("heading"), message)
    return _Edit(row, (sheet, number), subject, CellEntry(cell, header, value.place))


def _base_header(header: Header, row: TypedRow[Any]) -> Header | None:
    """The header that the workbook's own column has, and so its unit."""
    wanted = header.key, header.reciprocal, folded(header.title)
    own = (entry.header for entry in row.entries)
    return next((each for each in own if (each.key, each.reciprocal, folded(each.title)) == wanted), None)


def _sheet(row: Amendment, sheets: ReadSheets, problems: Problems) -> type[Record] | None:
    sheet = SHEET_NAMES.find(row.sheet)
    present = [each.SHEET for each in VARIED_SHEETS if sheets.records.get(each)]
    if sheet and sheet.SHEET in present:
        return sheet
    why = "в вариантах не изменяется" if sheet and sheet not in VARIED_SHEETS else "в книге не заполнен"
    hint = "" if sheet else suggestion(row.sheet, present)
    message = f"Лист {quoted(row.sheet)} {why}.{hint} Укажите один из листов: {listed(present, most=len(present))}."
    problems.error(Code.UNKNOWN_NAME, row.at("sheet"), message)
    return None


def _target(row: Amendment, sheet: type[Record], base: Book, problems: Problems) -> tuple[int, str] | None:
    """The position of the row that «Объект» names, and its name as that sheet spells it."""
    rows = getattr(base, next(key for key, each in TABLES.items() if each is sheet))
    found = _named(row.subject, rows) if row.subject else list(range(len(rows)))
    if len(found) == 1:
        name = _names(rows[found[0]])[0]
        return found[0], name if len(_named(name, rows)) == 1 else _full_name(rows[found[0]])
    if not found:
        hint = suggestion(row.subject, (_names(each)[0] for each in rows))
        message = f"Строки {quoted(row.subject)} нет на листе «{sheet.SHEET}».{hint} Исправьте название."
        problems.error(Code.UNKNOWN_NAME, row.at("subject"), message)
        return None
    names = dict.fromkeys(_full_name(rows[number]) for number in found)
    advice = f"Укажите в графе «Объект» одну: {listed(names)}." if len(names) > 1 else "Назовите их там по-разному."
    code = Code.AMBIGUOUS if row.subject else Code.MISSING_VALUE
    problems.error(code, row.at("subject"), f"На листе «{sheet.SHEET}» подходят несколько строк. {advice}")
    return None


def _named(text: str, rows: tuple[Record, ...]) -> list[int]:
    """The rows that a text names: by a name alone, or by a name with its device, block or subject."""
    for pieces in ([text], *(re.split(separator, text) for separator in _SEPARATORS)):
        if isinstance(rows[0], Requirement):
            pieces = [indicator.title if (indicator := indicator_named(piece)) else piece for piece in pieces]
        wanted = {folded(piece) for piece in pieces} - {""}
        ranks = {number: rank for number, row in enumerate(rows) if (rank := _rank(row, wanted))}
        if ranks:
            best = max(ranks.values())
            return [number for number, rank in ranks.items() if rank == best]
    return []


def _rank(row: Record, wanted: set[str]) -> int:
    """0 when the words are not this row's; 2 when they are its whole name, and 1 when they are only a part."""
    names, context = [folded(name) for name in _names(row)], {folded(each) for each in _context(row)}
    if wanted.isdisjoint(names) or not wanted <= {*names, *context}:
        return 0
    return 2 if wanted >= {names[0], *context} else 1


def _names(row: Record) -> list[str]:
    if isinstance(row, Requirement):
        return [row.indicator.title if row.indicator else ""]
    keys = ("group",) if isinstance(row, Probe) else _NAMING
    return [name for key in keys if (name := getattr(row, key, None))] or [""]


def _context(row: Record) -> list[str]:
    return [str(each) for key in _NARROWING if (each := getattr(row, key, None))]


def _full_name(row: Record) -> str:
    return "; ".join([*_context(row), _names(row)[0]])
