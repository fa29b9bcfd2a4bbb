"""The rows of «Комплекс», with what they take from the devices and parts of the same name."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from ..formula import HOUR, MINUTE, Amount, TimeUnit
from ..model import Member, Switching
from ..workbook.book import Book
from ..workbook.names import folded
from ..workbook.problems import Code
from ..workbook.schema import MemberRow, Role, Standby
from .device import DeviceResult
from .groups import Group, group_of
from .notes import Notes
from .part import PartResult
from .rates import Rates, in_service
from .redundancy import Concealment, concealment_of, switching_of

Unit = DeviceResult | PartResult


@dataclass(frozen=True)
class Element:
    """`unit_rate` and `unit_mttr` are those of one unit; a group counts as one element of the scheme."""

    row: MemberRow
    name: str
    unit: Unit | None
    unit_rate: Amount | None
    hardware_rate: Amount | None
    unit_mttr: Amount
    """Zero in a product that is not repaired."""
    group: Group | None = None
    copies: int = 1
    """How many times the row stands in the product, because the nodes around it are copied."""
    switching: Switching | None = None
    concealment: Concealment = field(default_factory=Concealment)

    @property
    def count(self) -> int:
        return 1 if self.row.is_redundant else self.row.quantity

    @property
    def failure_rate(self) -> Amount | None:
        return self.group.failure_rate if self.group else self.unit_rate

    @property
    def mttr(self) -> Amount:
        return self.group.mttr if self.group else self.unit_mttr

    @property
    def unit_repair(self) -> Amount:
        """`unit_mttr` without the time for which a failure is hidden, where the model takes that by itself."""
        return self.concealment.repair or self.unit_mttr

    @property
    def powered(self) -> int:
        """How many of its units in the whole product can fail while all is sound."""
        return self.copies * self.member.powered()

    @property
    def is_service(self) -> bool:
        return self.row.role is Role.SERVICE

    @property
    def timed_by(self) -> Unit | None:
        """The device or part whose computed time it has."""
        return self.unit if self.row.mttr is None else None

    @property
    def typed_wait(self) -> float | None:
        """The wait for a spare that its time already holds."""
        part = self.timed_by
        return part.data.row.spares_delay if isinstance(part, PartResult) and part.has_own_delay else None

    @property
    def time_unit(self) -> TimeUnit:
        """That of its device's calculation, or the one that its time was typed in."""
        if self.timed_by:
            return self.timed_by.unit
        typed = self.row.origin.units.get("mttr")
        return MINUTE if typed and typed.size < 1 else HOUR

    @property
    def member(self) -> Member:
        """As the model takes it, but for its spares."""
        row, is_group = self.row, self.row.is_redundant
        return Member(
            self.name, float(self.unit_rate or 0), float(self.unit_repair), row.quantity, row.needed or row.quantity,
            not is_group or row.standby is Standby.LOADED, row.crews if is_group else None,
            typed_wait=self.typed_wait or 0.0, hidden=self.concealment.hidden, detection=self.concealment.detection,
            common_cause=(row.common_cause or 0.0) if is_group else 0.0, switching=self.switching if is_group else None,
        )  # fmt: skip


def elements_of(book: Book, units: Mapping[str, Unit], rates: Rates, notes: Notes) -> tuple[Element, ...]:
    """`units` holds the devices and parts by their folded names."""
    elements = []
    for row in book.composition:
        element = element_of(row, units.get(folded(row.name)), rates)
        if element.unit and row.mttr is not None:
            message = "Задано свое время восстановления: вычисленное для устройства в изделие не входит."
            notes.warn(Code.UNUSED, row.at("mttr"), message)
        concealment, switching = concealment_of(row, element.unit, book, notes), switching_of(row, book)
        elements.append(
            replace(element, copies=book.nesting.copies(row.label), switching=switching, concealment=concealment)
        )
    unit = time_unit_of(elements)
    return tuple(
        _with_group(each, book, unit, notes) if each.row.is_redundant and (book.is_repaired or each.row.mttr) else each
        for each in elements
    )


def time_unit_of(elements: Sequence[Element]) -> TimeUnit:
    """One for the whole scheme: minutes only where all its main elements have their times in them."""
    units = {element.time_unit for element in elements if not element.is_service}
    return MINUTE if units == {MINUTE} else HOUR


def element_of(row: MemberRow, unit: Unit | None, rates: Rates) -> Element:
    by_length = rates.of_member(row) if row.rate_per_km is not None or unit is None else None
    own = row.failure_rate if row.failure_rate is not None else by_length
    rate, hardware = (unit.failure_rate, unit.hardware_rate) if unit and own is None else (own, own)
    if row.environment and rate is not None and hardware is not None:
        scaled = in_service(row, rate)
        rate, hardware = scaled, scaled if hardware is rate else float(hardware) * row.environment
    mttr = row.mttr if row.mttr is not None else unit.mttr if unit else 0.0
    return Element(row, row.designation or (unit.name if unit else row.name), unit, rate, hardware, mttr)


def _with_group(element: Element, book: Book, unit: TimeUnit, notes: Notes) -> Element:
    row, delay = element.row, book.parameters.administrative_delay
    if not element.unit_rate or not float(element.unit_rate) * (float(element.unit_mttr) + delay):
        message = "Время восстановления или интенсивность отказов резервированного устройства равны нулю. Проверьте их."
        notes.error(Code.OUT_OF_RANGE, row.at("mttr"), message)
        raise notes.refusal()
    group = group_of(element.member, element.unit_rate, element.unit_repair, delay, unit)
    if group.is_beyond_floats:
        message = "Интенсивность отказов группы меньше 10⁻²⁸⁰ 1/ч и принята равной этому значению."
        notes.warn(Code.MODEL_LIMIT, row.at("needed"), message)
    return replace(element, group=group)
