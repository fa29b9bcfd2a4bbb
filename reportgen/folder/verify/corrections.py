"""What version 1.0.0 got wrong, as data: the fault, the workbooks that it touches, and the figures that it can move.

A difference is a correction only if an entry here covers both the workbook and the figure.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fnmatch import fnmatchcase

from ...indicators import Indicator
from ...results import Json
from ...workbook import schema
from ...workbook.book import Book
from ...workbook.files import read_grids
from ...workbook.files.formats import Look
from ...workbook.files.grid import Cell, Form, Grid, address
from ...workbook.names import Vocabulary, folded
from ...workbook.problems import Code, quoted
from ...workbook.schema import Record, Restoration, Role, Sizing, Standby
from .differences import Difference

FIXED_IN = "1.1.0"
_MOST_CELLS = 5
_OFTEN_SHORT = 0.905
"""The availability of a kit whose demands wait a tenth of the time."""
_OF_OUTAGE = (Indicator.AVAILABILITY, Indicator.DOWNTIME)


@dataclass(frozen=True)
class Correction:
    what: str
    figures: tuple[str, ...]
    """Patterns for `Difference.figure`."""
    touches: Callable[[Book, Json], object] = lambda *_: True
    """Given the workbook and its old results."""

    def explains(self, difference: Difference) -> bool:
        return any(fnmatchcase(difference.figure, pattern) for pattern in self.figures)


def _judged(*indicators: str) -> tuple[str, ...]:
    return tuple(f"requirements.{indicator}.{key}" for indicator in indicators for key in ("value", "met"))


_OUTAGE = (
    "system.mttr", "system.availability", "system.spares_delay", "spares.supply_factor",
    *_judged("AVAILABILITY", "DOWNTIME"),
)  # fmt: skip
_FAILURES = ("system.failure_rate", "system.mtbf", "groups.failure_rate", "groups.availability", *_judged("MTBF"))
_WAITING_PARTS = ("parts.replacement_time", "parts.mttr", *_judged("MTTR"))
_KIT = ("spares.*", *_judged("KIT_AVAILABILITY", "KIT_DELAY"))
_WITH_THE_KIT = (*_KIT, *_OUTAGE, *_FAILURES, *_WAITING_PARTS)


def _groups(book: Book) -> list[schema.Member]:
    return [member for member in book.members if member.is_redundant]


def _service_means(book: Book) -> list[str]:
    return [member.name for member in book.members if member.role is Role.SERVICE]


def _has_spares_for(book: Book, names: list[str]) -> bool:
    """A row of «ЗИП» named as one of these, or as one of their blocks."""
    own = set(map(folded, names))
    own |= {folded(block.name) for block in book.blocks if folded(block.owner) in own}
    return any(folded(row.name) in own for row in book.spares)


def _is_independent(book: Book) -> bool:
    return (book.parameters.restoration or (book.parts and Restoration.INDEPENDENT)) is Restoration.INDEPENDENT


OF_THE_MODEL = (
    Correction(
        "Резерв и ЗИП рассчитывались порознь: не учитывалось, что группа остается без резерва, пока ждет запасную "
        "часть.",
        (*_OUTAGE, *_FAILURES),
        lambda book, _: _groups(book) and book.spares,
    ),
    Correction(
        "Административная задержка, уже учтенная в резервированной группе, прибавлялась к простою изделия целиком.",
        _OUTAGE,
        lambda book, _: _groups(book) and book.parameters.administrative_delay,
    ),
    Correction(
        "При независимом восстановлении задержки прибавлялись так, будто исправные части на это время "
        "останавливаются и не отказывают.",
        (*_OUTAGE, *_FAILURES),
        lambda book, _: _is_independent(book) and (book.spares or book.parameters.administrative_delay),
    ),
    Correction(
        "Не учитывалось, что ремонт резерва стоит, пока неисправно сервисное средство.",
        (*_OUTAGE, *_FAILURES),
        lambda book, _: _groups(book) and _service_means(book),
    ),
    Correction(
        "Простой из-за ЗИП вычислялся без очереди заявок, которая возникает при общем комплекте или частом дефиците.",
        _OUTAGE,
        lambda book, then: (
            book.spares and (book.parameters.products > 1 or then["spares"]["availability"] < _OFTEN_SHORT)
        ),
    ),
    Correction(
        "За ожидание запасной части принималась условная задержка Δt, а не действительное среднее время.",
        ("spares.items.queue_delay", "parts.replacement_time", "parts.mttr", *_judged("KIT_DELAY")),
        lambda book, _: book.spares,
    ),
    Correction(
        "Время восстановления составных частей сравнивалось с требуемым без ожидания запасной части из комплекта.",
        _judged("MTTR"),
        lambda book, _: _has_spares_for(book, [part.name for part in book.parts]),
    ),
    Correction(
        "Для требования к отдельному устройству или части простой вычислялся не так, как для изделия.",
        _judged("AVAILABILITY", "DOWNTIME"),
        lambda book, _: book.spares and any(row.subject and row.indicator in _OF_OUTAGE for row in book.requirements),
    ),
    Correction(
        "В спрос на запасные части входили отказы программного обеспечения, которым они не нужны.",
        _WITH_THE_KIT,
        lambda book, _: _has_spares_for(book, [device.name for device in book.devices if device.software_rate]),
    ),
    Correction(
        "В спрос на запасные части входили устройства ненагруженного резерва, которые не отказывают.",
        _WITH_THE_KIT,
        lambda book, _: _has_spares_for(book, [row.name for row in _groups(book) if row.standby is not Standby.LOADED]),
    ),
    Correction(
        "Ожидание запасной части для сервисного средства считалось простоем самого изделия.",
        (*_OUTAGE, *_FAILURES),
        lambda book, _: _has_spares_for(book, _service_means(book)),
    ),
    Correction(
        "Запасы подбирались по прежним, неверным показателям изделия.",
        _WITH_THE_KIT,
        lambda book, _: (
            book.parameters.sizing is not Sizing.PROBABILITY and any(row.stock is None for row in book.spares)
        ),
    ),
    Correction(
        "Заданное ожидание запасной части оставалось в показателях, вычисленных для неограниченного ЗИП.",
        ("system.spares_delay", "spares.supply_factor"),
        lambda book, _: any(part.spares_delay for part in book.parts),
    ),
    Correction(
        "Вывод о времени восстановления не учитывал доверительных границ по записям листа «Статистика».",
        ("requirements.MTTR.met", "requirements.DOWNTIME.met"),
        lambda book, _: book.outages,
    ),
)

_MISREAD_CELLS: dict[str, Callable[[Cell], object]] = {
    "Зачеркнутое, буквы шрифта Symbol и добавленные форматом слова читались не так, как они видны": (
        lambda cell: cell.struck or cell.amended
    ),
    "Множитель или единица, заданные форматом ячейки, не учитывались": lambda cell: (
        cell.form is Form.NUMBER
        and (cell.shown.thousands or cell.shown.look is not Look.NUMBER or _has_new_words(cell))
    ),
    "Время в формате часов читалось не так, как оно видно": lambda cell: (
        cell.form is Form.CLOCK and (cell.shown.of_day or "d" in cell.shown.fields or _has_named_fields(cell))
    ),
}
_PASSED_OVER = (Code.UNKNOWN_SHEET, Code.UNKNOWN_COLUMN)
_POWER_OF_TEN = re.compile(r"10[\^⁰¹²³⁴⁵⁶⁷⁸⁹⁻]")
_OF_THE_PRODUCT = ("devices*", "parts*", "groups*", "system*", "spares*", "fleet_spares*", "requirements*")
_MOVED_BY_SHEET: dict[type[Record], tuple[str, ...]] = {
    schema.Document: ("product",),
    schema.Parameters: (*_OF_THE_PRODUCT[1:], "statistics*"),
    schema.Member: _OF_THE_PRODUCT[1:],
    schema.Spare: (*_WITH_THE_KIT, "spares"),
    schema.Requirement: (*_WITH_THE_KIT, "requirements*"),
    schema.FleetItem: ("fleet_spares*",),
    schema.Task: ("tasks*", "requirements.SUCCESS*"),
    schema.FailureType: ("tasks*", "requirements.SUCCESS*"),
    schema.Outage: ("statistics*", *_judged("MTTR", "DOWNTIME")),
}
"""Any other sheet describes a device or a part, and can move all the figures of the product."""
_SHEETS = Vocabulary({name: sheet for sheet in schema.SHEETS for name in (sheet.SHEET, *sheet.SYNONYMS)})


def corrections_for(workbook: bytes, book: Book, then: Json, now: Json) -> list[Correction]:
    """`book` is the workbook as it is read now; `then` and `now` are its results."""
    misreadings = [
        Correction(f"{what}: лист {quoted(grid.title)}{_cells(cells)}.", _MOVED_BY_SHEET.get(sheet, _OF_THE_PRODUCT))
        for grid in read_grids(workbook)
        if (sheet := _SHEETS.find(grid.title))
        for what, cells in _misread(grid, book, then, now)
        if cells
    ]
    return [*misreadings, *(correction for correction in OF_THE_MODEL if correction.touches(book, then))]


def _misread(grid: Grid, book: Book, then: Json, now: Json) -> Iterator[tuple[str, list[str]]]:
    """Each kind of misreading with its cells on this sheet. An empty address stands for the whole sheet."""
    cells = {address(row, column): cell for row, own in grid.rows.items() for column, cell in own.items()}

    def warned(results: Json, *codes: Code) -> list[str]:
        own = (each for each in results["warnings"] if each["sheet"] == grid.title and each["code"] in codes)
        return [each["cell"] or "" for each in own]

    for what, is_misread in _MISREAD_CELLS.items():
        yield what, [place for place, cell in cells.items() if is_misread(cell)]
    yield (
        "Зачеркнутые и итоговые строки или заметки под таблицей читались как данные",
        [place for place in warned(now, Code.LEFT_OUT) if place not in warned(then, Code.UNUSED)],
    )
    yield (
        "Данные, которые прежде не распознавались, теперь участвуют в расчете",
        [place for place in warned(then, *_PASSED_OVER) if place not in warned(now, *_PASSED_OVER)],
    )
    first = [row.at("limit") for row in book.requirements[:1]] + [book.parameters.at()]
    own = [place.cell for place in first if place.cell and place.sheet == grid.title and place.cell in cells]
    yield (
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
