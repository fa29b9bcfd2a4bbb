"""The rows of a table as HTML. A long table can be abridged to its two ends, with the middle left to be painted."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from markupsafe import Markup, escape

from ...formula import numbers
from .. import words
from ..document import Cell, Number, Run, Tag, Text
from ..tables import Fitted, TablePart
from .prose import html_of

TEXT, NUMBER, NONE = KINDS = ("", "n", "none")
"""The classes of cells."""
SAMPLE_PADDING = 1
_DASH = "—"
_PAINTED_TAGS = ("i", "b", "sub", "sup", "span", "a")
_RAISED = (Tag("sup"),)


def kind_of(cell: Cell) -> str:
    return NONE if not cell else NUMBER if isinstance(cell, Number) else TEXT


def padding_of(cell: Number, column: Fitted) -> int:
    """The right padding that aligns a number, in tenths of a millimetre. The style sheet has a class for each."""
    return round(10 * column.right_of(cell))


def runs_of(cell: Cell) -> Text:
    if isinstance(cell, Number):
        digits, power = numbers.russian(cell.literal)
        return (Run("10" if digits == "1" else f"{digits}·10"), Run(power, _RAISED)) if power else (Run(digits),)
    return (Run(_DASH),) if not cell else (Run(cell),) if isinstance(cell, str) else cell


def style_key(run: Run) -> tuple[str, ...]:
    """The elements and classes around a run. Runs with the same key are set in the same style."""
    return tuple(f"{tag.name}.{tag.get('class')}" for tag in run.tags)


@dataclass(frozen=True, eq=False)
class AbridgedTable:
    """A long table whose HTML holds only its first `ends` rows, some sample rows, and its last `ends` rows.

    The samples are never printed. They show which styles each kind of cell gets in an odd and an even row. The last of
    them, alone under the header, makes the sheet from which all the painted ones are copied.
    """

    number: int
    part: TablePart
    ends: int
    """The number of rows kept at each end, which is more than a sheet holds."""

    @property
    def samples(self) -> int:
        """The number of sample rows, chosen so that each of the last rows stays odd or even."""
        return 2 * len(KINDS) + len(self.part.rows) % 2

    def place_of(self, row: int) -> int:
        """Where one of the last rows stands in the HTML."""
        return row - len(self.part.rows) + 2 * self.ends + self.samples

    def kind_of_sample(self, sample: int) -> str:
        return KINDS[sample // 2 % len(KINDS)]

    @cached_property
    def rich_runs(self) -> list[Run]:
        return [run for row in self.part.rows for cell in row if type(cell) is tuple for run in runs_of(cell)]

    @property
    def is_possible(self) -> bool:
        return (
            len(self.part.rows) > 3 * self.ends
            and all(_is_painted(tag) for run in self.rich_runs for tag in run.tags)
            and not any(run.picture or "\n" in run.text for run in self.rich_runs)
        )


def _is_painted(tag: Tag) -> bool:
    return tag.name in _PAINTED_TAGS and all(
        name == "class" or (name == "href" and value.startswith("#")) for name, value in tag.attributes
    )


def _notes(part: TablePart) -> Markup:
    """The last row, across all the columns, if the table has notes."""
    lines = "".join(f"<p>{html_of(each)}</p>" for each in part.notes)
    return Markup(lines and f'\n<tr class="notes"><td colspan="{len(part.columns)}">{lines}</td></tr>')


@dataclass
class RowWriter:
    """Writes table rows as HTML, and collects the paddings for which the style sheet needs classes."""

    paddings: set[int]

    def whole(self, part: TablePart, continued: str) -> Markup:
        return self._body(continued, [self._cells(row, part) for row in part.rows]) + _notes(part)

    def abridged(self, table: AbridgedTable, continued: str) -> Markup:
        part = table.part
        first, last = (
            [self._cells(row, part) for row in rows] for rows in (part.rows[: table.ends], part.rows[-table.ends :])
        )
        rows = [*first, *self._samples(table), *last]
        return self._body(continued, rows, table.ends + table.samples - 1) + _notes(part)

    def _body(self, continued: str, rows: list[str], breaks_after: int | None = None) -> Markup:
        attributes = {
            breaks_after: ' style="break-after:page"',
            0: f' class="first" data-continued="{escape(continued)}"',
            len(rows) - 1: ' class="last"',
        }
        return Markup("\n".join(f"<tr{attributes.get(at, '')}>{cells}</tr>" for at, cells in enumerate(rows)))

    def _cells(self, row: tuple[Cell, ...], part: TablePart) -> str:
        return "".join(map(self._cell, row, part.columns))

    def _cell(self, cell: Cell, column: Fitted) -> str:
        if isinstance(cell, Number):
            return self._element(NUMBER, words.number(cell.literal), padding_of(cell, column))
        return self._element(kind_of(cell), escape(cell) if cell and isinstance(cell, str) else html_of(runs_of(cell)))

    def _samples(self, table: AbridgedTable) -> Iterator[str]:
        samples = {style_key(run): Run("0", run.tags) for run in (Run(""), Run("", _RAISED), *table.rich_runs)}
        content = html_of(tuple(samples.values()))
        for sample in range(table.samples):
            yield self._element(table.kind_of_sample(sample), content, SAMPLE_PADDING) * len(table.part.columns)

    def _element(self, kind: str, content: str, padding: int = 0) -> str:
        if kind == NUMBER:
            self.paddings.add(padding)
            return f'<td class="{kind} p{padding}">{content}</td>'
        return f'<td class="{kind}">{content}</td>' if kind else f"<td>{content}</td>"
