"""A report as plain text, read from the composed document with no page laid out."""

from dataclasses import dataclass
from functools import cache

from books import calculation

from reportgen.formula.numbers import plain as plain_number
from reportgen.report import maths
from reportgen.report.checker_notes import remarks_on
from reportgen.report.compose import compose
from reportgen.report.document import Equation, Figure, Heading, Number, Paragraph, Table, plain, walk

CHECKSUM = "0" * 64


@dataclass
class Reading:
    calculation: object
    document: object

    @property
    def blocks(self):
        return list(walk(self.document.blocks))

    @property
    def lines(self):
        """A line for each paragraph, formula and row of a table. Cells stand between bars."""
        return [line.replace("\u00a0", " ") for block in self.blocks for line in _lines(block)]

    @property
    def text(self):
        return "\n".join(self.lines)

    @property
    def notes(self):
        return remarks_on(self.calculation, self.document, CHECKSUM)


@cache
def read(book):
    found = calculation(book)
    return Reading(found, compose(found, CHECKSUM))


def _lines(block):
    match block:
        case Heading() | Paragraph():
            yield plain(block.text)
        case Figure():
            yield plain(block.caption)
        case Equation():
            sides = " = ".join(maths.inline(side).striptags() for side in block.sides)
            yield sides + block.ending + (f" ({block.label.number})" if block.label else "")
            yield from (f"{plain(each.term)} — {plain(each.meaning)}" for each in block.legend)
        case Table():
            yield plain(block.caption)
            has_total = any(column.total for column in block.columns[1:])
            columns = [[column.header, *column.cells, *[column.total] * has_total] for column in block.columns]
            yield from (" | ".join(map(_cell, row)) for row in zip(*columns, strict=True))
            yield from map(plain, block.notes)


def _cell(cell):
    if isinstance(cell, Number):
        return plain_number(cell.literal)
    return cell if isinstance(cell, str) else plain(cell) if cell else "—"
