"""A workbook's sheets as they were typed, and the checked `Book` that they make."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from . import checks
from .book import TABLES, Book
from .names import Vocabulary, folded
from .problems import Place, Problems
from .references import report_repeats, resolve
from .rows import TypedRow
from .schema import SHEETS, Component, Document, MemberRow, Origin, Parameters, Record

SHEET_NAMES = Vocabulary({name: sheet for sheet in SHEETS for name in (sheet.SHEET, *sheet.SYNONYMS)})


@dataclass(frozen=True)
class ReadSheets:
    """Each sheet's rows as typed, and beside them as read. A sheet of pairs is one row."""

    typed: Mapping[type[Record], Sequence[TypedRow[Any]]]
    records: Mapping[type[Record], tuple[Any, ...]]
    default_product: str
    picture: bytes | None
    list_headings: tuple[tuple[Place, str], ...] = ()

    def with_rows(self, rows: Mapping[tuple[type[Record], int], Record]) -> "ReadSheets":
        """The same sheets with other records at some positions."""
        records = dict(self.records)
        for (sheet, number), row in rows.items():
            records[sheet] = (*records[sheet][:number], row, *records[sheet][number + 1 :])
        return replace(self, records=records)

    def resolved(self, problems: Problems) -> Book:
        """The book with every reference spelled as its owner spells it. The rows keep their positions."""
        (document,), (parameters,) = self.records[Document], self.records[Parameters]
        tables: dict[str, Any] = {key: self.records.get(sheet, ()) for key, sheet in TABLES.items()}
        document = replace(document, product=document.product or self.default_product)
        if not any(tables[key] for key in ("devices", "parts", "members")):
            tables["members"] = _listed_units(tables["components"], document.product)
        book = Book(
            document=document, parameters=parameters, picture=self.picture, list_headings=self.list_headings, **tables
        )
        return resolve(book, problems)


def _listed_units(parts: Sequence[Component], product: str) -> tuple[MemberRow, ...]:
    """Parts lists with no other sheet make a product that is not repaired. It has one of each unit that they name."""
    units: dict[str, MemberRow] = {}
    is_named = any(row.owner or row.block for row in parts)
    for row in parts:
        if name := (row.owner or row.block) if is_named else product:
            origin = Origin(row.origin.sheet, {"name": row.at("name").cell or ""})
            units.setdefault(folded(name), MemberRow(name=name, origin=origin))
    return tuple(units.values())


def checked(book: Book, problems: Problems) -> Book:
    """Runs every check between cells on a book whose names are already resolved."""
    for key in TABLES:
        report_repeats(getattr(book, key), problems)
    return checks.check(book, problems)
