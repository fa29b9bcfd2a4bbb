"""The product as a series of members, with its service means: ОСТ 45.65-96, formulas (16) and (17)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..formula import Amount, Formula, Kind, Step, Symbol, TimeUnit, Working, natural_unit, product, total
from ..workbook.book import Book
from ..workbook.names import folded
from ..workbook.problems import Code
from ..workbook.schema import Member, Restoration, Role
from .device import DeviceResult
from .notes import Notes
from .part import PartResult
from .redundancy import Group, redundant_group
from .sources import OST, ZHADNOV

R = Symbol("R", "число типов основных устройств", Kind.COUNT)
n_r = Symbol("n_r", "число устройств r-го типа", Kind.COUNT)
lam_r = Symbol("λ_r", "интенсивность отказов устройства r-го типа", Kind.RATE)
T_vr = Symbol("T_вr", "среднее время восстановления устройства r-го типа", Kind.TIME)
Lam = Symbol("Λ", "интенсивность отказов изделия", Kind.RATE)
T_o = Symbol("T_о", "средняя наработка изделия на отказ", Kind.TIME)
T_vk = Symbol("T_вк", "среднее время восстановления комплекса", Kind.TIME)
K_n = Symbol("K_г.н", "коэффициент готовности при независимом восстановлении", Kind.AVAILABILITY)
T_vn = Symbol("T_вн", "среднее время восстановления комплекса при независимом восстановлении", Kind.TIME)
S = Symbol("S", "число типов сервисных средств", Kind.COUNT)
n_s = Symbol("n_s", "число сервисных средств s-го типа", Kind.COUNT)
lam_s = Symbol("λ_s", "интенсивность отказов сервисного средства", Kind.RATE)
T_vs = Symbol("T_вs", "среднее время восстановления сервисного средства", Kind.TIME)
K_s = Symbol("K_гs", "коэффициент готовности сервисного средства", Kind.AVAILABILITY)
K_ss = Symbol("K_гсс", "коэффициент готовности сервисных средств", Kind.AVAILABILITY)
T_ss = Symbol("T_всс", "среднее время восстановления сервисных средств", Kind.TIME)
T_served = Symbol("T_вс", "среднее время восстановления изделия с учетом сервисных средств", Kind.TIME)

RATE = Formula(Lam, total(n_r * lam_r, "r", R))
MTBF = Formula(T_o, 1 / Lam)
WEIGHTED = Formula(T_vk, total(n_r * lam_r * T_vr, "r", R) / Lam, OST, 16)
INDEPENDENT_AVAILABILITY = Formula(K_n, 1 / product((1 + lam_r * T_vr) ** n_r, "r", R), ZHADNOV, 15)
INDEPENDENT = Formula(T_vn, T_o * (1 - K_n) / K_n, ZHADNOV, 14)
SERVICE_READY = Formula(K_s, 1 / (1 + lam_s * T_vs))
ALL_SERVICE_READY = Formula(K_ss, product(K_s**n_s, "s", S), derived=True)
SERVICE_MTTR = Formula(T_ss, total(n_s * lam_s * T_vs, "s", S) / total(n_s * lam_s, "s", S), derived=True)
PLAIN_SERVICE_MTTR = Formula(T_ss, total(n_s * T_vs, "s", S) / total(n_s, "s", S), derived=True)
WITH_SERVICE = Formula(T_served, T_vk + (1 - K_ss) * T_ss, OST, 17)
WITH_SERVICE_INDEPENDENT = Formula(T_served, T_vn + (1 - K_ss) * T_ss, OST, 17)

Unit = DeviceResult | PartResult


@dataclass(frozen=True)
class Element:
    """A row of «Комплекс». `unit_rate` and `unit_mttr` are those of one unit; a group counts as one member."""

    row: Member
    name: str
    unit: Unit | None
    unit_rate: Amount | None
    unit_mttr: Amount
    group: Group | None

    @property
    def count(self) -> int:
        return 1 if self.group else self.row.quantity

    @property
    def failure_rate(self) -> Amount | None:
        return self.group.failure_rate if self.group else self.unit_rate

    @property
    def mttr(self) -> Amount:
        return self.group.mttr if self.group else self.unit_mttr

    @property
    def is_service(self) -> bool:
        return self.row.role is Role.SERVICE


@dataclass(frozen=True)
class Service:
    each_ready: tuple[Amount, ...]
    ready: Amount
    mttr: Amount
    step: Step


@dataclass(frozen=True)
class Product:
    main: tuple[Element, ...]
    servicing: tuple[Element, ...]
    unit: TimeUnit
    restoration: Restoration
    failure_rate: Amount | None
    mtbf: Step | None
    weighted: Amount
    independent_availability: Step | None
    independent: Step | None
    service: Service | None

    @property
    def carried(self) -> Amount:
        """The one of the two sums that the rest of the calculation uses."""
        return (self.restoration is Restoration.INDEPENDENT and self.independent) or self.weighted

    @property
    def mttr(self) -> Amount:
        return self.service.step if self.service else self.carried

    @property
    def is_single(self) -> bool:
        return len(self.main) == 1 and self.main[0].count == 1

    @property
    def is_redundant(self) -> bool:
        return any(element.group for element in self.main)


def elements_of(book: Book, units: Mapping[str, Unit], notes: Notes) -> tuple[Element, ...]:
    """`units` holds the devices and parts by their folded names."""
    elements = []
    for row in book.composition:
        unit = units.get(folded(row.name))
        rate = row.failure_rate if row.failure_rate is not None or unit is None else unit.failure_rate
        mttr = row.mttr if row.mttr is not None or unit is None else unit.mttr
        assert mttr is not None
        if unit and row.mttr is not None:
            message = "Задано свое время восстановления: вычисленное для устройства в изделие не входит."
            notes.warn(Code.UNUSED, row.at("mttr"), message)
        group = None
        if row.is_redundant and rate is not None:
            time_unit = unit.unit if unit else natural_unit([float(mttr)])
            group = redundant_group(row, rate, mttr, book.parameters.administrative_delay, time_unit, notes)
        elements.append(Element(row, unit.name if unit else row.name, unit, rate, mttr, group))
    return tuple(elements)


def assemble(book: Book, elements: Sequence[Element], notes: Notes) -> Product | None:
    """None when there is nothing to put together, or no rates to weight several members by."""
    main = tuple(element for element in elements if not element.is_service)
    unrated = [element for element in main if element.failure_rate is None]
    if unrated and len(main) > 1:
        message = (
            "Интенсивность отказов не задана, поэтому показатели изделия в целом не вычислены. "
            "Задайте ее, если они нужны."
        )
        for element in unrated:
            row = element.unit.data.row if element.unit else element.row
            notes.warn(Code.OMITTED, row.at("failure_rate"), message)
        return None
    if not main:
        return None
    _note_composition(book, elements, notes)

    units = [element.unit.unit for element in main if element.unit and element.row.mttr is None]
    given = [element.row.mttr for element in main]
    unit = max(units, key=units.count) if units else natural_unit(given)
    work, labels = Working("", unit), [element.name for element in main]
    is_single = len(main) == 1 and main[0].count == 1
    rate, weighted = main[0].failure_rate, main[0].mttr
    mtbf = ready = independent = None
    if not unrated:
        rates, times = [e.failure_rate or 0.0 for e in main], [element.mttr for element in main]
        work.known |= {n_r: [element.count for element in main], lam_r: rates, T_vr: times, Lam: rates[0]}
        if not is_single:
            rate = work.apply(RATE, labels=labels)
            weighted = work.apply(WEIGHTED, labels=labels)
        mtbf = work.apply(MTBF)
        if not is_single:
            exponent = sum(e.count * math.log1p(float(e.failure_rate or 0) * float(e.mttr)) for e in main)
            ready = work.apply(INDEPENDENT_AVAILABILITY, labels=labels, stable=math.exp(-exponent))
            independent = work.apply(INDEPENDENT, stable=mtbf.value * math.expm1(exponent))

    restoration = _restoration(book, independent is not None, notes)
    work.known[T_vk] = weighted
    serve = WITH_SERVICE_INDEPENDENT if restoration is Restoration.INDEPENDENT and independent else WITH_SERVICE
    servicing = tuple(element for element in elements if element.is_service)
    service = _service(servicing, serve, work, notes) if servicing else None
    return Product(main, servicing, unit, restoration, rate, mtbf, weighted, ready, independent, service)


def _note_composition(book: Book, elements: Sequence[Element], notes: Notes) -> None:
    if not book.members and len(elements) > 1:
        notes.assume("состав изделия не задан: каждое устройство и каждая часть входят в него один раз")
    for row in book.members:
        notes.unless_given(row, "quantity", "устройства, для которых не указано количество, учтены по одному")
        if not row.has("needed") and row.quantity > 1:
            notes.assume("число необходимых устройств не задано: для работы нужны все", row.name)
        notes.unless_given(row, "role", "устройства, для которых не указана роль, отнесены к основным")


def _restoration(book: Book, matters: bool, notes: Notes) -> Restoration:
    if book.parameters.restoration:
        return book.parameters.restoration
    if matters:
        how = (
            "независимое восстановление, при котором исправные части продолжают работать"
            if book.parts
            else "восстановление с остановкой исправных устройств"
        )
        notes.assume(f"порядок восстановления не задан: принято {how}")
    return Restoration.INDEPENDENT if book.parts else Restoration.STOPPING


def _service(means: Sequence[Element], serve: Formula, work: Working, notes: Notes) -> Service:
    each_ready = tuple(
        element.row.availability
        or (element.group and element.group.availability)
        or work.about(element.name).apply(SERVICE_READY, {lam_s: element.unit_rate or 0.0, T_vs: element.mttr})
        for element in means
    )
    ready, mttr, labels = each_ready[0], means[0].mttr, [element.name for element in means]
    work.known |= {n_s: [element.count for element in means], T_vs: [element.mttr for element in means]}
    if len(means) > 1 or means[0].count > 1:
        ready = work.apply(ALL_SERVICE_READY, {K_s: each_ready}, labels=labels)
    if len(means) > 1:
        rates = [element.failure_rate for element in means if element.failure_rate is not None]
        if len(rates) == len(means) and any(map(float, rates)):
            mttr = work.apply(SERVICE_MTTR, {lam_s: rates}, labels=labels)
        else:
            notes.assume("интенсивности отказов заданы не у всех сервисных средств: их времена усреднены без весов")
            mttr = work.apply(PLAIN_SERVICE_MTTR, labels=labels)
    return Service(each_ready, ready, mttr, work.apply(serve, {K_ss: ready, T_ss: mttr}))
