"""«Изменения» and «Согласование»: which sheets a change names, and whether the rows fit into the document."""

import re
from collections.abc import Sequence
from datetime import date

from ..book import Book
from ..files.cell import Form
from ..problems import Code, Problems, quoted
from ..rows import TypedRow
from ..schema import Layout, Record
from ..schema.additions import ChangeNotice

MOST_APPROVALS = 10
MOST_CHANGES = 29
"""As many as the standard change sheet has rows."""
EVERY_SHEET = range(1, 100_000)

_LONGEST = {"post": 150, "organisation": 150, "surname": 60, "notice": 60, "date": 30}
_SHEETS = re.compile(r"(?P<first>[1-9]\d{0,3})(?:[-–—…](?P<last>[1-9]\d{0,3})|(?P<inserted>[а-я]))?")


def sheets_named(text: str) -> list[range]:
    """The sheets in a list such as «3, 5–7» or «все». Raises `ValueError` for any other text.

    A sheet such as «3а», once inserted by hand, is no sheet of a generated report.

    >>> sheets_named("3, 5 – 7; 8а")
    [range(3, 4), range(5, 8)]
    """
    text = re.sub(r"\s*([-–—…])\s*", r"\1", text.lower().replace("...", "…")).strip(". ")
    if text in ("все", "всех", "все листы"):
        return [EVERY_SHEET]
    named = []
    for item in filter(None, re.split(r"[\s,;]+", text)):
        found = _SHEETS.fullmatch(item)
        if not found or not (sheets := range(int(found["first"]), int(found["last"] or found["first"]) + 1)):
            raise ValueError(item)
        named += [] if found["inserted"] else [sheets]
    return named


def check_approvals(book: Book, problems: Problems) -> None:
    _check_fit(book.approvals, MOST_APPROVALS, "На титульном листе", problems)
    if book.document.layout is Layout.APPENDIX:
        places = [row.at("post") for row in book.approvals[:1]]
        places += [book.document.at("approver_post")] if book.document.approver_post else []
        for place in places:
            message = "У приложения нет титульного листа, и гриф не печатается. Задайте «Оформление»: документ."
            problems.warn(Code.UNUSED, place, message)


def check_changes(book: Book, typed: Sequence[TypedRow[ChangeNotice]], problems: Problems) -> None:
    _check_fit(book.change_notices, MOST_CHANGES, "На листе регистрации изменений", problems)
    for entry in (entry for row in typed for entry in row.entries if entry.header.key in ChangeNotice.SHEET_LISTS):
        if entry.cell and entry.cell.form is Form.NUMBER and "," in entry.text:
            message = (
                f"Запись {quoted(entry.text)} сохранена как дробное число, в котором мог пропасть ноль. "
                "Поставьте после запятой пробел или задайте ячейке текстовый формат."
            )
            problems.error(Code.AMBIGUOUS, entry.place, message)
    firsts: dict[int, ChangeNotice] = {}
    for row in book.change_notices:
        _check_sheet_lists(row, problems)
        _check_date(row, problems)
        if row.number and (first := firsts.setdefault(row.number, row)) is not row:
            message = f"Изменение {row.number} уже есть в ячейке {first.at('number').cell}. Исправьте номер."
            problems.error(Code.DUPLICATE_KEY, row.at("number"), message)
    if book.change_notices and book.document.layout is Layout.APPENDIX:
        message = "У приложения нет листа регистрации изменений. Изменения отмечены только в рамке, если она задана."
        problems.warn(Code.UNUSED, book.change_notices[0].at("number"), message)


def _check_sheet_lists(row: ChangeNotice, problems: Problems) -> None:
    """Each list can be read, and no sheet stands in two of them."""
    earlier: list[tuple[range, str]] = []
    for key in row.SHEET_LISTS:
        try:
            named = [sheets for sheets in sheets_named(getattr(row, key) or "") if sheets is not EVERY_SHEET]
        except ValueError as error:
            message = f"Запись {quoted(error)} не похожа на номер листа. Перечислите листы так: 3, 5–7 или «все»."
            problems.error(Code.NOT_A_NUMBER, row.at(key), message)
            continue
        for sheets, (others, column) in ((sheets, other) for sheets in named for other in earlier):
            if (shared := max(sheets.start, others.start)) < min(sheets.stop, others.stop):
                message = f"Лист {shared} уже указан в графе «{column}» этого изменения. Оставьте его в одной графе."
                problems.error(Code.CONFLICT, row.at(key), message)
        earlier += [(sheets, row.columns()[key].name) for sheets in named]


def _check_date(row: ChangeNotice, problems: Problems) -> None:
    """Any wording is printed as it is typed, but a date in figures must be one that the calendar has."""
    if found := re.fullmatch(r"(\d\d?)\.(\d\d?)\.(?:\d\d)?(\d\d)", row.date or ""):
        try:
            date(2000 + int(found[3]), int(found[2]), int(found[1]))
        except ValueError:
            message = f"Даты {quoted(row.date)} нет в календаре. Запишите ее как ДД.ММ.ГГГГ."
            problems.error(Code.OUT_OF_RANGE, row.at("date"), message)


def _check_fit(rows: Sequence[Record], most: int, where: str, problems: Problems) -> None:
    if rows[most:]:
        message = f"{where} помещается не более {most} записей. Объедините или удалите лишние."
        problems.error(Code.OUT_OF_RANGE, rows[most].at(), message)
    for row in rows:
        for key, column in row.columns().items():
            if key in _LONGEST and len(getattr(row, key) or "") > _LONGEST[key]:
                message = (
                    f"Запись в графе «{column.name}» длиннее {_LONGEST[key]} знаков и не поместится. Сократите ее."
                )
                problems.error(Code.OUT_OF_RANGE, row.at(key), message)
