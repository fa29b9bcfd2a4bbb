"""NAME.notes.txt: what a checker should know, and the report, being the engineer's own, does not say."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from ..calculation.advice.common_causes import critical_shares
from ..calculation.calculation import Calculation
from ..explanation.sections.input_sheets import KINDS
from ..explanation.sections.inputs import lacks_rates_source
from ..formula import Formula, Source
from ..formula.numbers import spell
from ..workbook.book import Book
from ..workbook.schema import MemberRow, Record
from .document import Glossary, Paragraph, ReportDocument, plain, walk
from .templating import environment_for, faults_named

_ABBREVIATION = re.compile(r"(?<![\w-])[А-ЯA-Z]{2,4}(?![\w-])")


@dataclass(frozen=True)
class Default:
    sheet: str
    column: str
    value: object


def remarks_on(calculation: Calculation, document: ReportDocument, workbook_sha256: str) -> str:
    """`document` is the composed report, whose formulas are named here by their numbers in it."""
    stated = document.workings.stated

    def numbers(formulas: Iterable[Formula]) -> list[str]:
        return [f"({stated[formula].number})" for formula in formulas]

    def takes(source: Source, number: int | None = None) -> bool:
        return any(each.source == source and number in (None, each.number) for each in stated)

    lacking = MemberRow if calculation.book.is_only_lists else None
    defaults = [(sheet, key) for sheet, key in calculation.notes.defaults if sheet is not lacking]
    with faults_named(document.templates):
        template = environment_for(document.templates).get_template("notes.txt")
        return template.render(
            calculation=calculation, book=calculation.book, outline=document.workings.outline, takes=takes,
            unlisted=_unlisted_abbreviations(calculation.book, document),
            lacks_rates_source=lacks_rates_source(calculation.book),
            critical_shares=critical_shares(calculation.model, calculation.verdicts), spell=spell,
            derived=numbers(each for each in stated if each.derived),
            adapted=numbers(each for each in stated if each.adapted),
            defaults=[_default(*each) for each in defaults], workbook_sha256=workbook_sha256,
        ) + "\n"  # fmt: skip


def _unlisted_abbreviations(book: Book, document: ReportDocument) -> list[str]:
    """Those in the names of the product and its elements that the report's list, if it has one, does not explain."""
    lists = [block for block in document.blocks if isinstance(block, Glossary)]
    terms = " ".join(plain(each.text).partition("—")[0] for each in walk(lists) if isinstance(each, Paragraph))
    names = [book.document.product, *(row.name for row in book.members), *(row.name for row in book.nodes)]
    # A name that is all capitals is the designation of a device, such as «ОСА».
    used = (found for name in names if lists and not name.isupper() for found in _ABBREVIATION.findall(name))
    return [each for each in dict.fromkeys(used) if each not in terms.split()]


def _default(sheet: type[Record], key: str) -> Default:
    column = sheet.columns()[key]
    is_number = column.type in KINDS and column.default is not None
    return Default(sheet.SHEET, column.name, spell(column.default) if is_number else column.default)
