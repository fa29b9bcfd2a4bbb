"""The mean time to restore a device by replacing its blocks: ОСТ 45.65-96, formulas (3) to (15)."""

from dataclasses import dataclass
from enum import StrEnum, auto

from ..formula import Amount, Formula, Kind, Step, Symbol, TimeUnit, Working, natural_unit, total
from ..formula.numbers import spell
from ..workbook.book import DeviceData
from ..workbook.problems import Code
from ..workbook.schema import Stage
from .diagnosis import M_1, RATES_AGREE, Diagnosis, P_o, blocks_rate, diagnose, lam_i, lam_j, m, n, n_i, n_j
from .notes import Notes
from .sources import OST

T_v = Symbol("T_в", "среднее время восстановления устройства", Kind.TIME)
t_ou = Symbol("t_оу", "среднее время отыскания неисправного устройства", Kind.TIME)
t_ob = Symbol("t_об", "среднее время отыскания и замены блока", Kind.TIME)
t_tz = Symbol("t_тз", "время технической задержки", Kind.TIME)
t_ot = Symbol("t_от", "время отыскания неисправности в тракте", Kind.TIME)
N = Symbol("N", "число видов индикаторов", Kind.COUNT)
m_j = Symbol("m_j", "число индикаторов j-го вида", Kind.COUNT)
t_j = Symbol("t_j", "время оценки индикатора j-го вида", Kind.TIME)
M = Symbol("M", "число операций отыскания", Kind.COUNT)
t_i = Symbol("t_i", "продолжительность i-й операции отыскания", Kind.TIME)
L = Symbol("L", "число вспомогательных операций", Kind.COUNT)
t_l = Symbol("t_l", "продолжительность l-й вспомогательной операции", Kind.TIME)
t_op = Symbol("t_оп", "время определения признака неисправности", Kind.TIME)
t_zam = Symbol("t_зам", "время замены блока", Kind.TIME)
T = Symbol("T", "время проверки после замены", Kind.TIME)
t_ouj = Symbol("t_оуj", "среднее время пробных замен при j-м признаке", Kind.TIME)
q = Symbol("q", "отношение интенсивностей отказов монтажа и блоков")
T_m = Symbol("T_м", "среднее время восстановления монтажа", Kind.TIME)
T_wired = Symbol("T′_в", "среднее время восстановления с учетом отказов монтажа", Kind.TIME)
lam_1 = Symbol("λ_1", "интенсивность отказов собственной аппаратуры", Kind.RATE)
lam_2 = Symbol("λ_2", "интенсивность отказов покупной части", Kind.RATE)
T_v2 = Symbol("T_в2", "среднее время восстановления покупной части", Kind.TIME)
T_va = Symbol("T_ва", "среднее время восстановления с учетом покупной части", Kind.TIME)
lam_po = Symbol("λ_по", "интенсивность отказов программного обеспечения (ПО)", Kind.RATE)
T_vpo = Symbol("T_впо", "среднее время восстановления ПО", Kind.TIME)
T_vp = Symbol("T_вп", "среднее время восстановления с учетом отказов ПО", Kind.TIME)
lam_a = Symbol("λ_а", "интенсивность отказов аппаратуры", Kind.RATE)
lam = Symbol("λ", "полная интенсивность отказов", Kind.RATE)

RESTORE = Formula(T_v, t_ou + t_ob + t_tz, OST, 3)
LOCATE_WATCHED_DEVICE = Formula(t_ou, total(m_j * t_j, "j", N), OST, 4, adapted=True)
LOCATE_DEVICE = Formula(t_ou, P_o * total(m_j * t_j, "j", N) + (1 - P_o) * t_ot, OST, 5, adapted=True)
SEARCH = Formula(t_ot, total(t_i, "i", M), OST, 7)
DELAY = Formula(t_tz, total(t_l, "l", L))
LOCATE_BLOCK_BY_RATES = Formula(t_ob, t_op + total(lam_j * t_ouj, "j", M_1) / total(lam_j, "j", M_1), OST, 8)
TRY_SUSPECTS = Formula(t_ouj, 0.5 * (n_j + 1) * (t_zam + T), OST, 9)
LOCATE_BLOCK = Formula(t_ob, t_op + 0.5 * (n + 1) * (t_zam + T), OST, 10)
WITH_WIRING = Formula(T_wired, T_v / (1 + q) + T_m * q / (1 + q), OST, 13)
BLOCKS_RATE = Formula(lam_1, total(n_i * lam_i, "i", m))
WIRED_RATE = Formula(lam_1, (1 + q) * total(n_i * lam_i, "i", m), derived=True)
HARDWARE_RATE = Formula(lam_a, lam_1 + lam_2)

# Each refinement takes the time and the rate found so far under their own symbols, so a quantity never has two.
WITH_BOUGHT = {time: Formula(T_va, (lam_1 * time + lam_2 * T_v2) / (lam_1 + lam_2), OST, 14) for time in (T_v, T_wired)}
WITH_SOFTWARE = {
    time: Formula(T_vp, (rate * time + lam_po * T_vpo) / (rate + lam_po), OST, 15, adapted=True)
    for time, rate in ((T_v, lam_1), (T_wired, lam_1), (T_va, lam_a))
}
WHOLE_RATE = {rate: Formula(lam, rate + lam_po) for rate in (lam_1, lam_a)}


class Share(StrEnum):
    """What the time to restore a device or a constituent part is spent on."""

    LOCATE_DEVICE = auto()
    LOCATE_BLOCK = auto()
    TECHNICAL_DELAY = auto()
    WIRING = auto()
    BOUGHT = auto()
    SOFTWARE = auto()
    DETECTION = auto()
    SEARCH = auto()
    REPAIR = auto()
    REPLACEMENT = auto()
    TYPED_WAIT = auto()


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
    rate_with_bought: Step | None
    with_software: Step | None
    whole_rate: Step | None

    @property
    def name(self) -> str:
        return self.data.row.name

    @property
    def mttr(self) -> Step:
        return self.with_software or self.hardware_mttr

    @property
    def hardware_mttr(self) -> Step:
        return self.with_bought or self.with_wiring or self.base_mttr

    @property
    def failure_rate(self) -> Amount | None:
        return self.whole_rate or self.hardware_rate

    @property
    def hardware_rate(self) -> Amount | None:
        return self.rate_with_bought or self.own_rate

    @property
    def components(self) -> dict[Share, float]:
        """What `mttr` is the sum of."""
        row, whole = self.data.row, float(self.failure_rate or 1)
        own = float(self.own_rate or 1) / whole
        blocks = own / (1 + (row.wiring_ratio or 0))
        return {
            Share.LOCATE_DEVICE: blocks * self.locate_device.value,
            Share.LOCATE_BLOCK: blocks * self.locate_block.value,
            Share.TECHNICAL_DELAY: blocks * float(self.technical_delay),
            Share.WIRING: (own - blocks) * (row.wiring_mttr or 0),
            Share.BOUGHT: (row.bought_rate or 0) / whole * (row.bought_mttr or 0),
            Share.SOFTWARE: (row.software_rate or 0) / whole * (row.software_mttr or 0),
        }


def restore_device(device: DeviceData, notes: Notes) -> DeviceResult:
    row = device.row
    unit = natural_unit([row.replacement_time, row.check_time, row.symptom_time, row.search_time])
    work = Working(row.name, unit)
    diagnosis = diagnose(device, work, notes)

    search = None
    if float(diagnosis.detection) < 1:
        search = _stage_time(row.search_time, device, Stage.SEARCH, work)
    locate_device = _locate_device(device, diagnosis, search, work, notes)
    notes.unless_given(row, "symptom_time", "instant-symptom", row.name)
    symptom_times, locate_block = _locate_block(device, diagnosis, work)
    delay = _stage_time(row.technical_delay, device, Stage.DELAY, work)
    if delay is None:
        notes.assume("no-technical-delay", row.name)
    time = base = work.apply(RESTORE, {t_ou: locate_device, t_ob: locate_block, t_tz: delay or 0.0})

    with_wiring = with_bought = rate_with_bought = with_software = whole_rate = None
    if row.wiring_ratio:
        time = with_wiring = work.apply(WITH_WIRING, {T_v: base, q: row.wiring_ratio, T_m: row.wiring_mttr or 0.0})
    own_rate = _own_rate(device, work, notes)
    if own_rate is not None and row.bought_rate:
        bought = {lam_1: own_rate, lam_2: row.bought_rate, time.formula.result: time, T_v2: row.bought_mttr or 0.0}
        time = with_bought = work.apply(WITH_BOUGHT[time.formula.result], bought)
        rate_with_bought = work.apply(HARDWARE_RATE, bought)
    if own_rate is not None and row.software_rate:
        symbol, rate = (lam_a, rate_with_bought) if rate_with_bought else (lam_1, own_rate)
        software = {symbol: rate, lam_po: row.software_rate, time.formula.result: time, T_vpo: row.software_mttr or 0.0}
        with_software = work.apply(WITH_SOFTWARE[time.formula.result], software)
        whole_rate = work.apply(WHOLE_RATE[symbol], software)
    return DeviceResult(
        device, unit, diagnosis, search, locate_device, symptom_times, locate_block, delay or 0.0, base,
        with_wiring, own_rate, with_bought, rate_with_bought, with_software, whole_rate,
    )  # fmt: skip


def _stage_time(own: float | None, device: DeviceData, stage: Stage, work: Working) -> Amount | None:
    operations = [operation for operation in device.operations if operation.stage is stage]
    if own is not None or not operations:
        return own
    formula, term = (SEARCH, t_i) if stage is Stage.SEARCH else (DELAY, t_l)
    durations = [operation.duration for operation in operations]
    return work.apply(formula, {term: durations}, labels=[operation.name for operation in operations])


def _locate_device(
    device: DeviceData, diagnosis: Diagnosis, search: Amount | None, work: Working, notes: Notes
) -> Step:
    lamps, row = device.lamps, device.row
    for lamp in lamps:
        notes.unless_given(lamp, "quantity")
    if not lamps:
        notes.assume("instant-lamps", row.name)
        message = "Для устройства нет строк на листе «Индикаторы»: время их оценки принято равным нулю."
        notes.warn(Code.OMITTED, row.at("name"), message)
    return work.apply(
        LOCATE_WATCHED_DEVICE if search is None else LOCATE_DEVICE,
        {
            m_j: [lamp.quantity for lamp in lamps] or [1], t_j: [lamp.reading_time for lamp in lamps] or [0.0],
            P_o: diagnosis.detection, t_ot: search or 0.0,
        },
        labels=[lamp.name for lamp in lamps],
    )  # fmt: skip


def _locate_block(device: DeviceData, diagnosis: Diagnosis, work: Working) -> tuple[tuple[Step, ...], Step]:
    row, entries = device.row, diagnosis.entries
    given = {t_op: row.symptom_time, t_zam: row.replacement_time, T: row.check_time}
    if not diagnosis.by_rates or row.resolution is not None:
        return (), work.apply(LOCATE_BLOCK, {**given, n: diagnosis.resolution})
    times = tuple(work.about(each.row.name).apply(TRY_SUSPECTS, {**given, n_j: each.suspects}) for each in entries)
    return times, work.apply(
        LOCATE_BLOCK_BY_RATES,
        {**given, lam_j: [each.weight for each in entries], t_ouj: times},
        labels=[each.row.name for each in entries],
    )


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
        {
            n_i: [block.quantity for block in blocks],
            lam_i: [block.failure_rate or 0.0 for block in blocks],
            q: row.wiring_ratio or 0.0,
        },
        labels=[block.name for block in blocks],
    )
