"""How a sheet is declared: a frozen dataclass whose fields are its columns.

That one declaration gives the reader, the blank workbook with its hints, and the reference in the guide.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from enum import Enum, StrEnum, auto
from functools import cache
from typing import Any, ClassVar, NamedTuple, Self, cast

from ..problems import Place


class Type(Enum):
    TEXT = auto()
    NAME = auto()
    OWNER = auto()
    """The name of the device or part a row belongs to; an empty cell repeats the one above."""
    CHOICE = auto()
    TIME = auto()
    RATE = auto()
    FRACTION = auto()
    RATIO = auto()
    """A number or a percentage that, unlike a fraction, may exceed 1."""
    NUMBER = auto()
    COUNT = auto()
    YEARS = auto()
    MONEY = auto()
    LENGTH = auto()
    """A length in kilometres."""
    MOMENT = auto()
    """A date, a time of day or both."""
    INDICATOR = auto()
    LIMIT = auto()
    """A requirement's value: its type is that of the row's indicator."""

    @property
    def is_quantity(self) -> bool:
        return self not in (Type.TEXT, Type.NAME, Type.OWNER, Type.CHOICE, Type.MOMENT, Type.INDICATOR)


MICRO_RATE = "10⁻⁶ 1/ч"
MEAN_TIME_SYMBOLS = ("То", "Т0", "MTBF", "MTTF")
ANNUAL_RATES = ("AFR", "Annualized failure rate", "Annual failure rate", "Годовая интенсивность отказов")
"""Headers under which a per cent is a per cent of the units that fail in a year."""
WORKING_RATES = (
    "Эксплуатационная интенсивность отказов", "λэ", "Интенсивность отказов λэ", "Рабочая интенсивность отказов",
    "Интенсивность отказов эксплуатационная", "Интенсивность отказов с учетом коэффициентов",
)  # fmt: skip
"""Headers of a rate that has already been multiplied by its factors."""
_RATE = "Интенсивность отказов"
_MEAN_TIMES = (
    "Наработка на отказ", "Средняя наработка на отказ", "Наработка до отказа", "Средняя наработка до отказа",
    "Наработка между отказами", "Средняя наработка между отказами", "Среднее время наработки на отказ",
    "Среднее время безотказной работы", "Среднее время между отказами",
)  # fmt: skip
_LAST_COLUMNS = ("full_name", "data_source", "note")
LONG_PERIOD = 52_000.0
"""Just under six years, or 2190 days: a quarter's hours typed as days are the least that goes beyond it."""


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    type: Type
    hint: str
    unit: str = ""
    """The unit in the blank workbook's header. The reader takes any."""
    symbol: str = ""
    required: bool = False
    default: Any = None
    synonyms: tuple[str, ...] = ()
    loose_synonyms: tuple[str, ...] = ()
    """Headers that may mean other things too, the likeliest first. They count only if the table has no better one."""
    mean_times: tuple[str, ...] = ()
    """The headers under which a rate may be given as its reciprocal, the mean time between failures."""
    choices: Mapping[str, Any] = field(default_factory=dict)
    """What may be typed, and what it means. The first spelling of each meaning is the proper one."""
    names_from: str = ""
    """The sheet whose names the drop-down list offers."""
    least: float = 0
    most: float = 1e12
    positive: bool = False
    plausible: float = float("inf")
    high_rate: float = 0.005
    """From here on, a rate typed as a large number is more likely a mean time between failures."""
    per_km: bool = False
    """A rate for each kilometre of a line."""
    is_percentage: bool = False
    """A fraction that is spoken of in per cent, so that a bare 90 is 90 %."""
    small_share: float = 0.01
    """Under a header in per cent, a share up to this may as well have been typed as a fraction of one."""
    is_long_time: bool = False
    """A time of work, which often runs to thousands of hours, so that «10.000 ч» can be read in two ways."""
    may_be_bound: bool = False
    """A vendor's figure, which may be given as a bound on its worse side: «< 2000 FIT»."""
    is_offered: bool = True
    """The blank workbook has it. The reader takes the other columns too, and the guide lists them."""
    samples: tuple[str, ...] = ()
    """The titles that the blank workbook gives a column that may stand any number of times. Others have none."""
    pattern: str = ""
    """A regular expression that recognises the `normalised` titles of such a column."""

    @property
    def header(self) -> str:
        return f"{self.name}, {self.unit}" if self.unit else self.name

    @property
    def options(self) -> list[str]:
        proper: dict[Any, str] = {}
        for spelling, meaning in self.choices.items():
            proper.setdefault(meaning, spelling)
        return list(proper.values())


def column(name: str, value_type: Type, hint: str, **details: Any) -> Any:
    spec = Column(name, value_type, hint, **details)
    return field(default=spec.default, metadata={"column": spec})


def text(name: str, hint: str, **details: Any) -> Any:
    return column(name, Type.TEXT, hint, **{"default": "", **details})


def title(name: str, hint: str, *synonyms: str) -> Any:
    """The column that names a row."""
    return column(name, Type.NAME, hint, required=True, synonyms=synonyms)


def time(name: str, hint: str, unit: str = "мин", **details: Any) -> Any:
    return column(name, Type.TIME, hint, unit=unit, **details)


def rate(name: str, hint: str, symbol: str = "λ", **details: Any) -> Any:
    """A failure rate. One that is called «Интенсивность отказов …» also answers to the other names of that quantity."""
    if name.startswith(_RATE):
        of_what = name.removeprefix(_RATE)
        details["synonyms"] = (*details.get("synonyms", ()), f"Параметр потока отказов{of_what}")
        details["mean_times"] = tuple(each + of_what for each in _MEAN_TIMES)
        if not of_what:
            details["synonyms"] += ("Failure rate",)
            details["loose_synonyms"] = (
                *details.get("loose_synonyms", ()),
                "ω",
                "Частота отказов",
                *ANNUAL_RATES,
                *WORKING_RATES,
            )
            details["mean_times"] += MEAN_TIME_SYMBOLS
    return column(name, Type.RATE, hint, unit=MICRO_RATE, symbol=symbol, plausible=1.0, may_be_bound=True, **details)


def environment_factor(hint: str, **details: Any) -> Any:
    """«Коэффициент эксплуатации» on a sheet that takes no other factors."""
    return column(
        "Коэффициент эксплуатации", Type.RATIO, hint, symbol="Кэ", positive=True, plausible=1000.0,
        synonyms=("Коэффициент условий эксплуатации", "Коэффициент жесткости условий эксплуатации", "πE"), **details,
    )  # fmt: skip


def counts_of(*nouns: str, within: tuple[str, ...] = ()) -> tuple[str, ...]:
    """Other headers for the count of a sheet's own items. `nouns` are in the genitive: «Число блоков в устройстве»."""
    counts = [f"{word} {noun}" for word in ("Количество", "Число") for noun in nouns]
    placed = (f"{count} {where}" for count in ("Количество", *counts) for where in within)
    return (*counts, *placed, "Qty", "Quantity", "Count", "Кол", "шт.", "Штук")


def count(name: str, hint: str, **details: Any) -> Any:
    return column(name, Type.COUNT, hint, **{"least": 1, "most": 1_000_000, **details})


def choice(name: str, hint: str, among: type[StrEnum], also: Mapping[str, Any] | None = None, **details: Any) -> Any:
    """One of `among`; unless required or told otherwise, the first by default."""
    choices = {**{option.value: option for option in among}, **(also or {})}
    default = None if details.get("required") else next(iter(among))
    return column(name, Type.CHOICE, hint, choices=choices, **{"default": default, **details})


def switch(name: str, hint: str, default: bool, **details: Any) -> Any:
    """«да» or «нет»."""
    choices = {"да": True, "нет": False, "есть": True, "истина": True, "ложь": False}
    return column(name, Type.CHOICE, hint, choices=choices, default=default, **details)


class TypedUnit(NamedTuple):
    """A unit as the report prints it («мин», «10⁻⁶ 1/ч», «%»), and its size in hours, 1/h, wholes, roubles or km."""

    name: str
    size: float
    reciprocal: bool = False
    """A rate that was typed as the mean time between failures: the unit is that time's."""


@dataclass(frozen=True)
class Origin:
    """Where a row stands, and which of its cells were filled."""

    sheet: str | None = None
    cells: Mapping[str, str] = field(default_factory=dict)
    filled: frozenset[str] = frozenset()
    units: Mapping[str, TypedUnit] = field(default_factory=dict)
    """The unit that each quantity was typed in; a plain number has none."""
    bounds: Mapping[str, str] = field(default_factory=dict)
    """The sign of each quantity that was typed as a bound: «≥» for «не менее 250 000 ч»."""
    holds_factors: bool = False
    """The failure rate was typed as a working rate, λэ, so no factor may multiply it again."""
    changed: Mapping[str, Place] = field(default_factory=dict)
    """The cells of «Варианты» that stand in for the row's own."""


@dataclass(frozen=True, kw_only=True)
class Record:
    """The values of one row, in hours, 1/h and fractions.

    While a workbook is being checked, a cell that could not be read holds None though `has` is true for it.
    """

    SHEET: ClassVar[str]
    PURPOSE: ClassVar[str]
    SYNONYMS: ClassVar[tuple[str, ...]] = ()
    KEY: ClassVar[tuple[str, ...]] = ()
    """The columns that together may not repeat."""
    MAY_BE_FOREIGN: ClassVar[bool] = False
    """Workbooks older than this sheet may hold one of the user's own under its name."""
    MAY_LACK: ClassVar[tuple[str, ...]] = ()
    """Required columns that a table can do without, because another cell of the row may hold their values."""
    EVERY_ROW_IS_DATA: ClassVar[bool] = False
    """Its rows are words of the document, so none is taken for a note, a total or a signature under the table."""

    origin: Origin = field(default=Origin(), compare=False, repr=False)

    def has(self, key: str) -> bool:
        return key in self.origin.filled

    def at(self, key: str = "") -> Place:
        """The cell of a column; the row's first cell when the sheet lacks that column."""
        cells = self.origin.cells
        return self.origin.changed.get(key) or Place(
            self.origin.sheet, cells.get(key) or next(iter(cells.values()), None)
        )

    def with_value(self, key: str, value: Any) -> Self:
        """The row as if this had been typed in a cell."""
        return replace(self, origin=replace(self.origin, filled=self.origin.filled | {key}), **{key: value})

    def without(self, key: str) -> Self:
        """The row as if a cell were empty."""
        origin = replace(self.origin, filled=self.origin.filled - {key})
        return replace(self, origin=origin, **{key: self.columns()[key].default})

    @classmethod
    def columns(cls) -> dict[str, Column]:
        return _columns(cast(type, cls))


@dataclass(frozen=True, kw_only=True)
class Row(Record):
    """A row of a table."""

    full_name: str = text("Наименование", "Полное наименование для отчета.", synonyms=("Полное наименование",))
    note: str = text("Примечание", "Любая пометка; печатается в отчете.", synonyms=("Примечания", "Комментарий"))


@dataclass(frozen=True, kw_only=True)
class RatedRow(Row):
    """A row of a table that holds failure rates."""

    data_source: str = text("Источник данных", "Откуда взята интенсивность отказов: справочник, ТУ, статистика.")

    outvoted_rate: float | None = None
    """The rate that the row's parts list or length gives, where a typed rate stands in its place."""


@dataclass(frozen=True, kw_only=True)
class Pairs(Record):
    """A whole sheet of «Параметр», «Значение» pairs; each field is a parameter."""


@cache
def _columns(record: type[Any]) -> dict[str, Column]:
    """A sheet's own columns, then those that it shares with other sheets."""
    found = {item.name: item.metadata["column"] for item in fields(record) if item.metadata}
    shared = [key for key in found if key not in record.__annotations__ and key not in _LAST_COLUMNS]
    common = [*shared, *(key for key in _LAST_COLUMNS if key in found)]
    return {key: found[key] for key in [*(key for key in found if key not in common), *common]}
