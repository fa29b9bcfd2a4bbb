"""The columns of a table: what a template asks for, and the header and cells that this gives."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from statistics import median
from typing import Any

from markupsafe import Markup, escape

from ..formula import HOUR, MINUTE, Kind, Step, TimeUnit, natural_unit, numbers
from ..formula.units import LONG_TIME, SECOND, in_unit, unit_name
from . import document, words
from .decimals import Cell, padded, rounded_alike
from .document import Number, Table, TableColumn
from .markup import text_of
from .outline import Label

MICRO = Markup("10<sup>−6</sup>")
_LARGE_RATE, _SMALL_RATE = 1e-3, 1e-9
"""In a column of millionths, a rate that is smaller still would have more zeros than anybody counts."""


class Exact(float):
    """A total with just the digits that the line which takes it prints."""


@dataclass(frozen=True)
class ShownColumn:
    """A column whose cells are already text and numbers."""

    title: str
    cells: list[Cell]
    total: Cell = None
    symbol: str = ""
    unit: str = ""

    def titled(self, title: str) -> "ShownColumn":
        return replace(self, title=Markup("{} {}").format(title, self.title).strip())

    @property
    def header(self) -> Markup:
        named = Markup(" ").join(filter(None, [self.title, self.symbol and words.symbol(self.symbol)]))
        return Markup(", ").join(filter(None, [named, self.unit]))

    @property
    def is_empty(self) -> bool:
        return not any(self.cells)


@dataclass(frozen=True)
class ColumnSpec:
    """A column as a template describes it. `values` is a path of attributes in each row, or a list.

    A column of steps needs no kind, and shows their symbol unless given a blank one.
    Steps keep their own unit and digits, and `unit` counts only where other numbers or a total stand among them.
    Other numbers are shown as given, unless `computed`. The terms of a sum are `summands`, and are all rounded to
    the same place. The column is left out unless `when` holds.
    """

    title: str
    values: str | Sequence[Any]
    kind: Kind | None = None
    symbol: str = ""
    unit: TimeUnit | None = None
    computed: bool = False
    total: Any = None
    when: bool = True
    summands: bool = False

    def of(self, rows: Sequence[Any]) -> ShownColumn:
        path = self.values if self.when else []
        values: list[Any] = (
            [reduce(_inside, path.split("."), row) for row in rows] if isinstance(path, str) else list(path)
        )
        steps = [value for value in values if isinstance(value, Step)]
        kind = self.kind or (steps[0].kind if steps else None)
        symbol = self.symbol.strip() if self.symbol else steps[0].symbol.name if steps else ""
        if kind is None:
            return ShownColumn(self.title, values, self.total, symbol)
        time = self._unit(values, steps) if kind is Kind.TIME else HOUR
        if time is None:
            return ShownColumn(
                self.title, [None if each is None else words.quantity(each, kind) for each in values], None, symbol
            )
        return in_one_unit(self.title, values, kind, symbol, time, self.computed, self.total, self.summands)

    def _unit(self, values: Sequence[Any], steps: Sequence[Step]) -> TimeUnit | None:
        """None when the steps differ in their units, so that each cell must show its own."""
        units = {step.shown_unit for step in steps if step.value}
        hours = [None if value is None else float(value) for value in values]
        if steps and self.total is None and all(isinstance(value, Step) or not value for value in values):
            return None if len(units) > 1 else next(iter(units), steps[0].unit)
        if (self.unit or steps) and max(filter(None, hours), default=0) >= LONG_TIME:
            return HOUR
        return self.unit or (units.pop() if len(units) == 1 else _time_unit(hours, self.computed or bool(steps)))


def in_one_unit(
    title: str,
    values: Sequence[Any],
    kind: Kind,
    symbol: str,
    time: TimeUnit,
    computed: bool = False,
    total: Any = None,
    summands: bool = False,
) -> ShownColumn:
    exact = [None if value is None else float(value) for value in (*values, total)]
    scale, unit = scale_of(exact[:-1], kind, time, summands)

    def cell(value: Any) -> Cell:
        if value is None:
            return None
        is_reciprocal = kind is Kind.RATE and not numbers.given(float(value))  # of a typed time between failures
        write = numbers.rounded if (computed or is_reciprocal) and not isinstance(value, Exact) else numbers.as_given
        literal = value.printed(time) if isinstance(value, Step) else write(in_unit(float(value), kind, time), kind)
        return Number(numbers.in_millionths(literal) if kind is Kind.RATE and scale != 1 else literal)

    evened = rounded_alike if summands else padded
    *cells, last = evened([*map(cell, values), cell(total)], [value and value * scale for value in exact])
    return ShownColumn(title, cells, last, symbol, unit)


def table_of(
    label: Label, caption: str, continued: str, columns: Sequence[ShownColumn], keys: int, notes: Sequence[str] = ()
) -> Table:
    shown = [TableColumn(text_of(each.header), list(map(_cell, each.cells)), _cell(each.total)) for each in columns]
    return Table(label, text_of(caption), continued, shown, keys, list(map(text_of, notes)))


def _cell(cell: Cell) -> document.Cell:
    if not cell or isinstance(cell, Number):
        return cell or None
    return text_of(Markup(cell)) if hasattr(cell, "__html__") else str(cell)


def scale_of(
    values: Sequence[float | None], kind: Kind, time: TimeUnit, summands: bool = False
) -> tuple[float, Markup]:
    """What a column's values are multiplied by, and the unit that its header then names."""
    rates = list(filter(None, values)) or [_SMALL_RATE]
    if kind is Kind.RATE and median(rates) < _LARGE_RATE and (median if summands else min)(rates) >= _SMALL_RATE:
        return 1e6, MICRO + numbers.NO_BREAK_SPACE + "1/ч"
    return in_unit(1.0, kind, time), escape(unit_name(kind, time))


def _time_unit(hours: Sequence[float | None], computed: bool) -> TimeUnit:
    if not computed:
        is_brief = max(filter(None, hours), default=1) < 1 / MINUTE.per_hour
        return natural_unit(hours, (SECOND, MINUTE) if is_brief else (MINUTE, HOUR))
    return MINUTE if median(list(filter(None, hours)) or [1]) < 1 else HOUR


def _inside(holder: Any, name: str) -> Any:
    if holder is None:
        return None
    return holder[int(name)] if name.isdigit() else getattr(holder, name)
