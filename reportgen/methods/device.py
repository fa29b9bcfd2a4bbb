"""The mean time to restore a device by replacing its blocks: ОСТ 45.65-96, formulas (3) to (15)."""

from dataclasses import dataclass

from ..formula import Amount, Formula, Kind, Step, Symbol, TimeUnit, Working, natural_unit, total
from ..formula.numbers import spell
from ..workbook.book import DeviceData
from ..workbook.problems import Code
from ..workbook.schema import Stage
from .diagnosis import RATES_AGREE, Diagnosis, J, M, P_o, blocks_rate, diagnose, lam_i, lam_j, n, n_i, n_j
from .notes import Notes
from .sources import OST

T_v = Symbol("T_в", "среднее время восстановления устройства заменой блока", Kind.TIME)
t_ou = Symbol("t_оу", "среднее время отыскания неисправного устройства", Kind.TIME)
t_ob = Symbol("t_об", "среднее время отыскания и замены неисправного блока", Kind.TIME)
t_tz = Symbol("t_тз", "среднее время технической задержки", Kind.TIME)
t_ot = Symbol("t_от", "среднее время отыскания неисправности в тракте", Kind.TIME)
N = Symbol("N", "число видов индикаторов", Kind.COUNT)
m_j = Symbol("m_j", "число индикаторов j-го вида", Kind.COUNT)
t_j = Symbol("t_j", "время оценки состояния индикатора j-го вида", Kind.TIME)
L = Symbol("L", "число операций", Kind.COUNT)
t_i = Symbol("t_i", "продолжительность i-й операции", Kind.TIME)
t_op = Symbol("t_оп", "время определения признака неисправности", Kind.TIME)
t_zam = Symbol("t_зам", "среднее время замены блока", Kind.TIME)
T = Symbol("T", "среднее время проверки устройства после замены блока", Kind.TIME)
t_ouj = Symbol("t_оуj", "среднее время перебора подозреваемых блоков", Kind.TIME)
q = Symbol("q", "отношение интенсивности отказов монтажа к интенсивности отказов блоков")
T_m = Symbol("T_м", "среднее время восстановления монтажа", Kind.TIME)
T_wired = Symbol("T′_в", "среднее время восстановления с учетом отказов монтажа", Kind.TIME)
lam_1 = Symbol("λ_1", "интенсивность отказов собственной аппаратуры устройства", Kind.RATE)
T_v1 = Symbol("T_в1", "среднее время восстановления собственной аппаратуры", Kind.TIME)
lam_2 = Symbol("λ_2", "интенсивность отказов покупной части", Kind.RATE)
T_v2 = Symbol("T_в2", "среднее время восстановления покупной части", Kind.TIME)
T_va = Symbol("T_ва", "среднее время восстановления всей аппаратуры устройства", Kind.TIME)
lam_a = Symbol("λ_а", "интенсивность отказов всей аппаратуры устройства", Kind.RATE)
lam_po = Symbol("λ_по", "интенсивность отказов программного обеспечения", Kind.RATE)
T_vpo = Symbol("T_впо", "среднее время восстановления программного обеспечения", Kind.TIME)
T_vp = Symbol("T_вп", "среднее время восстановления с учетом отказов программного обеспечения", Kind.TIME)
lam = Symbol("λ", "интенсивность отказов устройства", Kind.RATE)

RESTORE = Formula(T_v, t_ou + t_ob + t_tz, OST, 3)
LOCATE_WATCHED_DEVICE = Formula(t_ou, total(m_j * t_j, "j", N), OST, 4)
LOCATE_DEVICE = Formula(t_ou, P_o * total(m_j * t_j, "j", N) + (1 - P_o) * t_ot, OST, 5)
SEARCH = Formula(t_ot, total(t_i, "i", L), OST, 7)
DELAY = Formula(t_tz, total(t_i, "i", L))
LOCATE_BLOCK_BY_RATES = Formula(t_ob, t_op + total(lam_j * t_ouj, "j", J) / total(lam_j, "j", J), OST, 8)
TRY_SUSPECTS = Formula(t_ouj, 0.5 * (n_j + 1) * (t_zam + T), OST, 9)
LOCATE_BLOCK = Formula(t_ob, t_op + 0.5 * (n + 1) * (t_zam + T), OST, 10)
WITH_WIRING = Formula(T_wired, T_v / (1 + q) + T_m * q / (1 + q), OST, 13)
WITH_BOUGHT = Formula(T_va, (lam_1 * T_v1 + lam_2 * T_v2) / (lam_1 + lam_2), OST, 14)
WITH_SOFTWARE = Formula(T_vp, (lam_a * T_va + lam_po * T_vpo) / (lam_a + lam_po), OST, 15)
BLOCKS_RATE = Formula(lam_1, total(n_i * lam_i, "i", M))
WIRED_RATE = Formula(lam_1, (1 + q) * total(n_i * lam_i, "i", M), derived=True)
HARDWARE_RATE = Formula(lam_a, lam_1 + lam_2)
WHOLE_RATE = Formula(lam, lam_a + lam_po)


@dataclass(frozen=True)
class DeviceResult:
    data: DeviceData
    unit: TimeUnit
    diagnosis: Diagnosis
    search: Amount | None
    locate_device: Step
    symptom_times: tuple[Step, ...]
    locate_block: Step
    technical_delay: Amount
    base_mttr: Step
    with_wiring: Step | None
    own_rate: Amount | None
    with_bought: Step | None
    hardware_rate: Step | None
    with_software: Step | None
    whole_rate: Step | None

    @property
    def name(self) -> str:
        return self.data.row.name

    @property
    def mttr(self) -> Step:
        return self.with_software or self.with_bought or self.with_wiring or self.base_mttr

    @property
    def failure_rate(self) -> Amount | None:
        return self.whole_rate or self.hardware_rate or self.own_rate

    @property
    def components(self) -> dict[str, float]:
        """What `mttr` is the sum of."""
        row, whole = self.data.row, float(self.failure_rate or 1)
        own = float(self.own_rate or 1) / whole
        blocks = own / (1 + (row.wiring_ratio or 0))
        return {
            "Отыскание устройства": blocks * self.locate_device.value,
            "Отыскание и замена блока": blocks * self.locate_block.value,
            "Техническая задержка": blocks * float(self.technical_delay),
            "Восстановление монтажа": (own - blocks) * (row.wiring_mttr or 0),
            "Восстановление покупной части": (row.bought_rate or 0) / whole * (row.bought_mttr or 0),
            "Восстановление ПО": (row.software_rate or 0) / whole * (row.software_mttr or 0),
        }


def restore_device(device: DeviceData, notes: Notes) -> DeviceResult:
    row = device.row
    unit = natural_unit([row.replacement_time, row.check_time, row.symptom_time, row.search_time])
    work = Working(row.name, unit, {t_zam: row.replacement_time, T: row.check_time, t_op: row.symptom_time})
    notes.unless_given(row, "symptom_time", "время определения признака принято равным нулю", row.name)
    diagnosis = diagnose(device, work, notes)

    search = None
    if float(diagnosis.detection) < 1:
        search = _stage_time(row.search_time, device, Stage.SEARCH, work)
    locate_device = _locate_device(device, search, work, notes)
    symptom_times, locate_block = _locate_block(device, diagnosis, work)
    delay = _stage_time(row.technical_delay, device, Stage.DELAY, work)
    if delay is None:
        notes.assume("техническая задержка не задана и принята равной нулю", row.name)
    base = work.apply(RESTORE, {t_tz: delay or 0.0})

    with_wiring = with_bought = hardware_rate = with_software = whole_rate = None
    if row.wiring_ratio:
        with_wiring = work.apply(WITH_WIRING, {q: row.wiring_ratio, T_m: row.wiring_mttr or 0.0})
    own_rate = _own_rate(device, work, notes)
    if own_rate is not None:
        work.known |= {lam_1: own_rate, lam_a: own_rate, T_v1: with_wiring or base, T_va: with_wiring or base}
        if row.bought_rate:
            with_bought = work.apply(WITH_BOUGHT, {lam_2: row.bought_rate, T_v2: row.bought_mttr or 0.0})
            hardware_rate = work.apply(HARDWARE_RATE)
        if row.software_rate:
            software = {lam_po: row.software_rate, T_vpo: row.software_mttr or 0.0}
            with_software = work.apply(WITH_SOFTWARE, software)
            whole_rate = work.apply(WHOLE_RATE)
    return DeviceResult(
        device, unit, diagnosis, search, locate_device, symptom_times, locate_block, delay or 0.0, base,
        with_wiring, own_rate, with_bought, hardware_rate, with_software, whole_rate,
    )  # fmt: skip


def _stage_time(own: float | None, device: DeviceData, stage: Stage, work: Working) -> Amount | None:
    operations = [operation for operation in device.operations if operation.stage is stage]
    if own is not None or not operations:
        return own
    return work.apply(
        SEARCH if stage is Stage.SEARCH else DELAY,
        {t_i: [operation.duration for operation in operations]},
        labels=[operation.name for operation in operations],
    )


def _locate_device(device: DeviceData, search: Amount | None, work: Working, notes: Notes) -> Step:
    lamps, row = device.lamps, device.row
    for lamp in lamps:
        notes.unless_given(lamp, "quantity", "индикаторы, для которых не указано количество, учтены по одному")
    if not lamps:
        notes.assume("индикаторы не заданы: время их оценки принято равным нулю", row.name)
        message = "Для устройства нет строк на листе «Индикаторы»: время их оценки принято равным нулю."
        notes.warn(Code.OMITTED, row.at("name"), message)
    work.known[m_j] = [lamp.quantity for lamp in lamps] or [1]
    work.known[t_j] = [lamp.reading_time for lamp in lamps] or [0.0]
    labels = [lamp.name for lamp in lamps]
    if search is None:
        return work.apply(LOCATE_WATCHED_DEVICE, labels=labels)
    return work.apply(LOCATE_DEVICE, {t_ot: search}, labels=labels)


def _locate_block(device: DeviceData, diagnosis: Diagnosis, work: Working) -> tuple[tuple[Step, ...], Step]:
    if not diagnosis.by_rates or device.row.resolution is not None:
        return (), work.apply(LOCATE_BLOCK)
    entries = diagnosis.entries
    times = tuple(work.about(entry.row.name).apply(TRY_SUSPECTS, {n_j: entry.suspects}) for entry in entries)
    return times, work.apply(LOCATE_BLOCK_BY_RATES, {t_ouj: times}, labels=[e.row.name for e in entries])


def _own_rate(device: DeviceData, work: Working, notes: Notes) -> Amount | None:
    row, blocks, of_blocks = device.row, device.blocks, blocks_rate(device)
    if row.failure_rate is not None:
        if row.failure_rate < of_blocks * (1 - RATES_AGREE):
            message = (
                "Интенсивность отказов устройства меньше суммы по его блокам "
                f"({spell(of_blocks, Kind.RATE)} 1/ч). В расчете принята заданная; сверьте листы."
            )
            notes.warn(Code.MISMATCH, row.at("failure_rate"), message)
        return row.failure_rate
    if not of_blocks:
        return None
    return work.apply(
        WIRED_RATE if row.wiring_ratio else BLOCKS_RATE,
        {n_i: [block.quantity for block in blocks], lam_i: [block.failure_rate or 0.0 for block in blocks]},
        labels=[block.name for block in blocks],
    )
