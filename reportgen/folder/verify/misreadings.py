"""What earlier releases read wrongly. Each kind of misreading is found in the workbook, and told with its cells."""

import re
from collections.abc import Callable, Iterator

from ...results import Json
from ...version import __version__
from ...workbook import schema
from ...workbook.book import Book
from ...workbook.files import read_grids
from ...workbook.files.formats import Look
from ...workbook.files.grid import Cell, Form, Grid, address
from ...workbook.names import Vocabulary
from ...workbook.problems import Code, quoted
from ...workbook.schema import Record
from .correction import Correction, judged
from .corrections import WITH_REPAIR, WITH_THE_KIT

_MOST_CELLS = 5
_MISREAD_CELLS: tuple[tuple[str, str, Callable[[Cell], object]], ...] = (
    # the release that corrected it, what was wrong, and how such a cell is known
    (
        "1.1.0",
        "Зачеркнутое, буквы шрифта Symbol и добавленные форматом слова читались не так, как они видны",
        lambda cell: cell.struck or cell.amended,
    ),
    (
        "1.1.0",
        "Множитель или единица, заданные форматом ячейки, не учитывались",
        lambda cell: (
            cell.form is Form.NUMBER
            and (cell.shown.thousands or cell.shown.look is not Look.NUMBER or _has_new_words(cell))
        ),
    ),
    (
        "1.1.0",
        "Время в формате часов читалось не так, как оно видно",
        lambda cell: (
            cell.form is Form.CLOCK and (cell.shown.of_day or "d" in cell.shown.fields or _has_named_fields(cell))
        ),
    ),
    ("1.2.0", "Запись вида 0,9₅ читалась как 0,95, а не как пять девяток", lambda cell: re.search("9[₀-₉]", cell.text)),
)
_MISREAD_PARTS: dict[str, Callable[[schema.Component], object]] = {
    "Коэффициент нагрузки принимался за множитель интенсивности отказов": lambda row: row.loads,
    "Рабочая интенсивность отказов еще раз умножалась на коэффициенты": lambda row: row.origin.holds_factors,
    "Число элементов не определялось по позиционным обозначениям": lambda row: row.designators and row.quantity != 1,
    "В расчет входили элементы, которые не устанавливают": lambda row: row.not_fitted or not row.quantity,
}
"""What releases before 1.2.0 got wrong in a row of a parts list."""
_PASSED_OVER = (Code.UNKNOWN_SHEET, Code.UNKNOWN_COLUMN)
_POWER_OF_TEN = re.compile(r"10[\^⁰¹²³⁴⁵⁶⁷⁸⁹⁻]")
_OF_THE_PRODUCT = ("devices*", "parts*", "groups*", "nodes*", "system*", "spares*", "fleet_spares*", "requirements*")
_MOVED_BY_SHEET: dict[type[Record], tuple[str, ...]] = {
    schema.Document: ("product",),
    schema.Parameters: (*_OF_THE_PRODUCT[1:], "statistics*"),
    schema.MemberRow: _OF_THE_PRODUCT[1:],
    schema.Spare: (*WITH_THE_KIT, *WITH_REPAIR, "spares"),
    schema.Requirement: (*WITH_THE_KIT, "requirements*"),
    schema.FleetItem: ("fleet_spares*",),
    schema.Task: ("tasks*", "requirements.SUCCESS*"),
    schema.FailureType: ("tasks*", "requirements.SUCCESS*"),
    schema.Outage: ("statistics*", *judged("MTTR", "DOWNTIME")),
}
"""The figures that a misread cell of each sheet can move. Any other sheet can move all those of the product."""
_SHEETS = Vocabulary({name: sheet for sheet in schema.SHEETS for name in (sheet.SHEET, *sheet.SYNONYMS)})


def misreadings_of(workbook: bytes, book: Book, then: Json, now: Json) -> list[Correction]:
    """The misreadings that this workbook has suffered. `then` and `now` are its old and its new results."""
    return [
        Correction(
            fixed_in, f"{what}: лист {quoted(grid.title)}{_cells(cells)}.", _MOVED_BY_SHEET.get(sheet, _OF_THE_PRODUCT)
        )
        for grid in read_grids(workbook)
        if (sheet := _SHEETS.find(grid.title))
        for fixed_in, what, cells in _misread(grid, book, then, now)
        if cells
    ]


def _misread(grid: Grid, book: Book, then: Json, now: Json) -> Iterator[tuple[str, str, list[str]]]:
    """Each kind of misreading, with its release and its cells on this sheet. An empty address is the whole sheet."""
    cells = {address(row, column): cell for row, own in grid.rows.items() for column, cell in own.items()}

    def warned(results: Json, *codes: Code) -> list[str]:
        own = (each for each in results["warnings"] if each["sheet"] == grid.title and each["code"] in codes)
        return [each["cell"] or "" for each in own]

    for fixed_in, what, is_misread in _MISREAD_CELLS:
        yield fixed_in, what, [place for place, cell in cells.items() if is_misread(cell)]
    parts = [row for row in (*book.components, *book.not_fitted) if row.origin.sheet == grid.title]
    for what, is_misread_part in _MISREAD_PARTS.items():
        yield "1.2.0", what, list(dict.fromkeys(row.at().cell or "" for row in parts if is_misread_part(row)))
    # Any release may learn to read more, and the next two kinds are told by the warnings that have come or gone.
    yield (
        __version__,
        "Зачеркнутые и итоговые строки или заметки под таблицей читались как данные",
        [place for place in warned(now, Code.LEFT_OUT) if place not in warned(then, Code.UNUSED, Code.LEFT_OUT)],
    )
    yield (
        __version__,
        "Данные, которые прежде не распознавались, теперь участвуют в расчете",
        [place for place in warned(then, *_PASSED_OVER) if place not in warned(now, *_PASSED_OVER)],
    )
    first = [row.at("limit") for row in book.requirements[:1]] + [book.parameters.at()]
    own = [place.cell for place in first if place.cell and place.sheet == grid.title and place.cell in cells]
    yield (
        "1.1.0",
        "Первая строка со значением вида «10⁵ ч» принималась за часть заголовка",
        [place for place in own if _POWER_OF_TEN.match(cells[place].text)],
    )


def _cells(cells: list[str]) -> str:
    named = [cell for cell in cells if cell]
    if not named:
        return ""
    more = " и другие" if named[_MOST_CELLS:] else ""
    return f", {'ячейки' if named[1:] else 'ячейка'} {', '.join(named[:_MOST_CELLS])}{more}"


def _has_new_words(cell: Cell) -> bool:
    """Version 1.0.0 took only the quoted words of a format's first section."""
    first = cell.shown.code.partition(";")[0]
    seen = "".join(words + letter for words, letter in re.findall(r'"([^"]*)"|\\(.)', first))
    return (cell.shown.before + cell.shown.after).split() != seen.split()


def _has_named_fields(cell: Cell) -> bool:
    return any(label.strip(" :.") for label in cell.shown.labels)
