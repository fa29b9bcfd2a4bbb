"""One workbook's product: its devices, parts, elements and kit, and the solved structure that they make."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from ..formula import TimeUnit
from ..model import Figures, Member, Solution, Structure, solve
from ..model.selection import written_out
from ..model.shared_stops import stops_in_parallel
from ..workbook.book import Book
from ..workbook.names import folded
from ..workbook.problems import Code, quoted
from ..workbook.schema import MemberRow, Record
from ..workbook.schema.redundancy import RESERVE_KEYS
from ..workbook.selections import Selection, one_of
from .assembly import kit_row_of, members_of, structure_of, with_subject
from .device import DeviceResult, restore_device
from .elements import Element, Unit, element_of, elements_of, time_unit_of
from .kit_lines import Line, lines_of
from .notes import Notes
from .part import PartResult, restore_part
from .rates import Rates, with_rates
from .service import Service, service_of

Change = tuple[Record, dict[str, Any]]


@dataclass(frozen=True)
class Subject:
    """Whatever figures are asked of: the product, a node, a group or one unit."""

    solution: Solution
    name: str
    """Empty for the product."""
    element: Element | None
    is_rated: bool

    @property
    def structure(self) -> Structure:
        return self.solution.structure

    @property
    def names(self) -> tuple[str, ...]:
        """The blocks that it is the series of."""
        return self.structure.names_of(self.name)


@dataclass(frozen=True, eq=False)
class Model:
    book: Book
    """With the rates that parts lists give in their cells."""
    rates: Rates
    devices: tuple[DeviceResult, ...]
    parts: tuple[PartResult, ...]
    elements: tuple[Element, ...]
    left_out: tuple[Element, ...]
    """The devices and parts that «Комплекс» does not list."""
    service: Service | None
    lines: tuple[Line, ...]
    structure: Structure
    whole_rows: frozenset[str]
    """The rows that a requirement means as a whole. They stay so when a variant takes their reserve away."""
    _subjects: dict[str, Subject] = field(default_factory=dict, init=False)

    @cached_property
    def solution(self) -> Solution:
        return solve(self.structure)

    @cached_property
    def at_hand(self) -> Figures | None:
        """The product's figures if nobody waited for a spare; None when nobody does."""
        waits = self.lines or any(member.typed_wait for member in self.structure.members)
        is_solved = waits and self.is_whole and self.book.is_repaired
        return solve(self.structure.with_spares_at_hand()).figures() if is_solved else None

    @property
    def stocks(self) -> list[int | None]:
        return [stock.count for stock in self.structure.stocks]

    @cached_property
    def main(self) -> list[Element]:
        return [element for element in self.elements if not element.is_service]

    @property
    def groups(self) -> list[Element]:
        return [element for element in self.elements if element.row.is_redundant]

    @cached_property
    def is_whole(self) -> bool:
        """Whether the product has figures: several elements cannot be put together without their rates."""
        return len(self.main) == 1 or (bool(self.main) and self.subject().is_rated)

    @cached_property
    def time_unit(self) -> TimeUnit:
        return time_unit_of(self.elements)

    def with_stocks(self, stocks: Sequence[int | None]) -> "Model":
        """None stands for a spare that is always at hand."""
        return replace(self, structure=self.structure.with_stocks(stocks))

    def changed(self, changes: Sequence[Change]) -> "Model":
        """What would be with other values in some cells. Stocks that were sized stay as they are."""
        book = replace(self.book, members=self.book.composition).changed(*changes)
        stocks = (old if row.stock is None else row.stock for row, old in zip(book.spares, self.stocks, strict=True))
        return model_of(book, Notes(), self).with_stocks(list(stocks))

    def element(self, name: str) -> Element | None:
        """By its label or, where that tells it apart, by its device's name."""
        return self._elements.get(folded(name))

    def unit(self, name: str) -> Unit | None:
        units: tuple[Unit, ...] = (*self.devices, *self.parts)
        return next((unit for unit in units if folded(unit.name) == folded(name)), None)

    def subject(self, name: str = "") -> Subject:
        """A row with a reserve is meant as its group, any other as one of its units."""
        if name not in self._subjects:
            self._subjects[name] = self._subject(name)
        return self._subjects[name]

    def element_behind(self, member: str) -> Element:
        """The element that a member of a structure stands for. It may be only some of that element's units."""
        selection = self.book.selections.get(member) or self._units.get(member)
        return self.element(selection.name if selection else member) or next(
            each for each in self.left_out if each.name == member
        )

    def wait(self, row: int) -> float:
        """The mean wait of a demand on one row of the kit."""
        return self.structure.wait(row)

    def row_of(self, part: PartResult) -> int | None:
        """The row of the kit whose wait a part's time to restore holds."""
        return kit_row_of(part, self.lines)

    def _subject(self, name: str) -> Subject:
        structure = self.structure
        if not name or (name in structure.named and not self.element(name)):
            inside = structure.members_of(structure.names_of(name))
            is_rated = all(self.element_behind(each.name).unit_rate is not None for each in inside)
            own = written_out(structure, name) if name else structure
            solution = self.solution if own is structure else solve(own)
            element = self.element_behind(name) if isinstance(structure.named.get(name), Member) else None
            return Subject(solution, name, element, is_rated and any(each.rate for each in inside))
        element = self.element(name) or next(e for e in (*self.left_out, *self.elements) if e.unit is self.unit(name))
        solution, is_whole_row = self.solution, element.name in self.whole_rows
        if element.name not in structure.named or not is_whole_row:
            member = members_of([element], self.lines)[element.name]
            solution = solve(with_subject(structure, member, is_whole_row))
        return Subject(solution, element.name, element, bool(float(element.unit_rate or 0)))

    @cached_property
    def _units(self) -> dict[str, Selection]:
        return {one_of(each.name): Selection(1, each.name) for each in self.book.selections.values()}

    @cached_property
    def _elements(self) -> dict[str, Element]:
        by_device: dict[str, list[Element]] = {}
        for element in self.elements:
            by_device.setdefault(folded(element.row.name), []).append(element)
        named = {name: same[0] for name, same in by_device.items() if len(same) == 1}
        return named | {folded(element.name): element for element in self.elements}


def model_of(book: Book, notes: Notes, earlier: Model | None = None) -> Model:
    """With the stocks that are given; the others are always at hand.

    `earlier` is the model that this one is a variant of. It lends the devices that are the same, and the subjects.
    """
    book, rates = with_rates(book, notes)
    done = {device.name: device for device in earlier.devices} if earlier else {}
    devices = tuple(
        done[name] if name in done and done[name].data == data else restore_device(data, notes)
        for name, data in book.device_data.items()
    )
    parts = tuple(restore_part(data, notes) for data in book.part_data.values())
    every: tuple[Unit, ...] = (*devices, *parts)
    elements = elements_of(book, {folded(unit.name): unit for unit in every}, rates, notes)
    listed = {element.unit.name for element in elements if element.unit}
    left_out = tuple(element_of(MemberRow(name=unit.name), unit, rates) for unit in every if unit.name not in listed)
    means = [element for element in elements if element.is_service and book.is_repaired]
    service = service_of(means, time_unit_of(elements)) if means else None
    lines = tuple(lines_of(book, elements, left_out, notes)) if book.spares else ()
    notes.refuse_if_any()
    structure = structure_of(book, elements, lines, service).with_stocks([row.stock for row in book.spares])
    _refuse_stops_in_parallel(book, structure, notes)
    whole_rows = {each.name for each in elements if each.row.is_meant_whole}.union(
        earlier.whole_rows if earlier else ()
    )
    return Model(book, rates, devices, parts, elements, left_out, service, lines, structure, frozenset(whole_rows))


def _refuse_stops_in_parallel(book: Book, structure: Structure, notes: Notes) -> None:
    for node, member, outer in stops_in_parallel(structure):
        row = next(row for row in book.nodes if node.name in (row.name, one_of(row.name)))
        message = (
            f"{quoted(member)} входит и в ветвь узла {quoted(row.name)}, и в другую ветвь узла {quoted(outer.name)}, "
            "который его резервирует. Общая причина и переключение для такого узла не рассчитываются. "
            f"Задайте их у внешнего узла {quoted(outer.name)} или очистите."
        )
        notes.error(
            Code.MODEL_LIMIT, row.at(next(key for key in RESERVE_KEYS if getattr(row, key) is not None)), message
        )
        raise notes.refusal()
