"""A workbook's sheets as they were typed, and the checked `Book` that they make."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from . import checks
from .book import TABLES, Book
from .names import Vocabulary
from .problems import Problems
from .references import report_repeats, resolve
from .rows import TypedRow
from .schema import SHEETS, Document, Parameters, Record

SHEET_NAMES = Vocabulary({name: sheet for sheet in SHEETS for name in (sheet.SHEET, *sheet.SYNONYMS)})


@dataclass(frozen=True)
class ReadSheets:
    """Each sheet's rows as typed, and beside them as read. A sheet of pairs is one row."""

    typed: Mapping[type[Record], Sequence[TypedRow[Any]]]
    records: Mapping[type[Record], tuple[Any, ...]]
    default_product: str
    picture: bytes | None

    def with_rows(self, rows: Mapping[tuple[type[Record], int], Record]) -> "ReadSheets":
        """The same sheets with other records at some positions."""
        records = dict(self.records)
        for (sheet, number), row in rows.items():
            records[sheet] = (*records[sheet][:number], row, *records[sheet][number + 1 :])
        return replace(self, records=records)

    def resolved(self, problems: Problems) -> Book:
        """The rows keep their positions."""
        (document,), (parameters,) = self.records[Document], self.records[Parameters]
        tables: dict[str, Any] = {key: self.records.get(sheet, ()) for key, sheet in TABLES.items()}
        document = replace(document, product=document.product or self.default_product)
        return resolve(Book(document=document, parameters=parameters, picture=self.picture, **tables), problems)


def checked(book: Book, problems: Problems) -> Book:
    """Of a resolved book."""
    for key in TABLES:
        report_repeats(getattr(book, key), problems)
    return checks.check(book, problems)
