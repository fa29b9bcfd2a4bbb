"""How well a device's checks see a failure and point at its block: ОСТ 45.65-96, formulas (6) and (11)."""

from collections import Counter
from dataclasses import dataclass

from ..formula import Amount, Formula, Kind, Step, Symbol, Working, total
from ..formula.numbers import spell
from ..workbook.book import DeviceData
from ..workbook.problems import Code, listed
from ..workbook.schema import BlockRow, Symptom
from .notes import Notes
from .sources import OST

P_o = Symbol("P_о", "вероятность обнаружения отказа", Kind.PROBABILITY)
m = Symbol("m", "число типов блоков", Kind.COUNT)
n_i = Symbol("n_i", "число блоков i-го типа", Kind.COUNT)
lam_i = Symbol("λ_i", "интенсивность отказов блока i-го типа", Kind.RATE)
lam_io = Symbol("λ_iо", "интенсивность обнаруживаемых отказов блока i-го типа", Kind.RATE)
d_i = Symbol("d_i", "доля обнаруживаемых отказов блока i-го типа", Kind.PROBABILITY)
n = Symbol("n", "средняя точность диагностирования")
M_1 = Symbol("M_1", "число признаков неисправности", Kind.COUNT)
lam_j = Symbol("λ_j", "интенсивность отказов с j-м признаком", Kind.RATE)
P_j = Symbol("P_j", "вероятность j-го признака", Kind.PROBABILITY)
n_j = Symbol("n_j", "число блоков, подозреваемых при j-м признаке", Kind.COUNT)
n_2 = Symbol("n_2", "число блоков, подозреваемых при необнаруженном отказе", Kind.COUNT)

DETECTION = Formula(P_o, total(n_i * lam_io, "i", m) / total(n_i * lam_i, "i", m), OST, 6)
DETECTION_BY_SHARES = Formula(P_o, total(n_i * lam_i * d_i, "i", m) / total(n_i * lam_i, "i", m), OST, 6, adapted=True)
DETECTION_OF_EQUALS = Formula(P_o, total(n_i * d_i, "i", m) / total(n_i, "i", m), OST, 6, adapted=True)
RESOLUTION = Formula(n, total(P_j * n_j, "j", M_1), OST, 11, adapted=True)
RESOLUTION_BY_RATES = Formula(n, total(lam_j * n_j, "j", M_1) / total(lam_j, "j", M_1), OST, 11, adapted=True)
RESOLUTION_BY_LAMPS = Formula(n, P_o * 1 + (1 - P_o) * n_2, OST, 11, adapted=True)

RATES_AGREE = 0.05


@dataclass(frozen=True)
class Entry:
    """A symptom of the dictionary. `weight` is a rate, or a probability where the dictionary has no rates."""

    row: Symptom
    weight: float
    suspects: float


@dataclass(frozen=True)
class Diagnosis:
    detection: Amount
    resolution: Amount
    found_detection: Step | None
    found_resolution: Step | None
    """The `found` values follow from the blocks and the dictionary; only they can prove a requirement."""
    entries: tuple[Entry, ...]
    by_rates: bool
    is_split: bool
    """The symptoms' weights are shares of their suspects' rates."""

    @property
    def has_found_weights(self) -> bool:
        """Whether the symptoms have figures beyond those that were typed."""
        return self.is_split or self.by_rates or any(entry.row.suspect_count is None for entry in self.entries)


def diagnose(device: DeviceData, work: Working, notes: Notes) -> Diagnosis:
    row = device.row
    found_detection = _detection(device, work, notes)
    entries, by_rates = _dictionary(device, notes)
    found_resolution = None
    if entries:
        found_resolution = work.apply(
            RESOLUTION_BY_RATES if by_rates else RESOLUTION,
            {lam_j if by_rates else P_j: [e.weight for e in entries], n_j: [e.suspects for e in entries]},
            labels=[entry.row.name for entry in entries],
        )
    elif found_detection:
        found_resolution = work.apply(RESOLUTION_BY_LAMPS, {P_o: found_detection, n_2: _unwatched_units(device)})

    detection: Amount = found_detection or 1.0
    resolution: Amount = found_resolution or 1.0
    if row.detection_probability is not None:
        detection = row.detection_probability
        if found_detection and found_detection.value < detection - 1e-12:
            message = (
                f"По листу «Блоки» вероятность обнаружения равна {spell(found_detection.value, P_o.kind)}, "
                "то есть ниже заданной. В расчете принята заданная; проверьте, достижима ли она."
            )
            notes.warn(Code.MISMATCH, row.at("detection_probability"), message)
        if not entries and device.blocks and row.resolution is None:
            resolution = work.apply(RESOLUTION_BY_LAMPS, {P_o: detection, n_2: _unwatched_units(device)})
    elif not found_detection:
        notes.assume("full-detection", row.name)

    if row.resolution is not None:
        resolution = row.resolution
        if entries and found_resolution and found_resolution.value > resolution + 1e-12:
            message = (
                f"По словарю точность диагностирования равна {spell(found_resolution.value)}, то есть хуже "
                "заданной. В расчете принята заданная; проверьте, достижима ли она."
            )
            notes.warn(Code.MISMATCH, row.at("resolution"), message)
    elif not entries:
        notes.assume("one-suspect", row.name)
    if float(resolution) > 1:
        notes.assume("trial-replacement", row.name)
    is_split = bool(entries) and entries[0].row.failure_rate is None and entries[0].row.probability is None
    return Diagnosis(detection, resolution, found_detection, found_resolution, entries, by_rates, is_split)


def detected_share(block: BlockRow) -> float:
    if block.detected_share is not None:
        return block.detected_share
    if block.detected_rate is not None and block.failure_rate:
        return block.detected_rate / block.failure_rate
    return 1.0


def blocks_rate(device: DeviceData) -> float:
    """Σ nλ; zero when the blocks have no rates."""
    return sum(block.quantity * (block.failure_rate or 0) for block in device.blocks)


def weights_per_symptom(device: DeviceData) -> dict[str, float]:
    """The rate of one unit of each listed block, split equally among the symptoms that list it."""
    listings = Counter(block.name for symptom in device.symptoms for block in device.suspects(symptom))
    return {
        block.name: (1.0 if block.failure_rate is None else block.failure_rate) / listings[block.name]
        for block in device.blocks
        if block.name in listings
    }


def _detection(device: DeviceData, work: Working, notes: Notes) -> Step | None:
    blocks = device.blocks
    for block in blocks:
        notes.unless_given(block, "quantity")
    if all(block.detected_share is None and block.detected_rate is None for block in blocks):
        return None
    labels, shares = [block.name for block in blocks], [detected_share(block) for block in blocks]
    counts = [block.quantity for block in blocks]
    if not blocks_rate(device):
        notes.assume("equal-blocks", device.row.name)
        return work.apply(DETECTION_OF_EQUALS, {n_i: counts, d_i: shares}, labels=labels)
    rates = [block.failure_rate or 0.0 for block in blocks]
    if all(block.detected_share is not None for block in blocks):
        return work.apply(DETECTION_BY_SHARES, {n_i: counts, lam_i: rates, d_i: shares}, labels=labels)
    detected = [rate * share for rate, share in zip(rates, shares, strict=True)]
    return work.apply(DETECTION, {n_i: counts, lam_i: rates, lam_io: detected}, labels=labels)


def unwatched_blocks(device: DeviceData) -> list[BlockRow]:
    """Where a failure that no check saw is looked for."""
    return [block for block in device.blocks if detected_share(block) < 1] or list(device.blocks)


def _unwatched_units(device: DeviceData) -> int:
    return sum(block.quantity for block in unwatched_blocks(device))


def _dictionary(device: DeviceData, notes: Notes) -> tuple[tuple[Entry, ...], bool]:
    symptoms, of_blocks = device.symptoms, blocks_rate(device)
    if not symptoms:
        return (), False
    if symptoms[0].probability is not None:
        weights, by_rates = [symptom.probability or 0.0 for symptom in symptoms], False
    elif symptoms[0].failure_rate is not None:
        weights, by_rates = [symptom.failure_rate or 0.0 for symptom in symptoms], True
        if of_blocks and abs(sum(weights) / of_blocks - 1) > RATES_AGREE + 1e-12:
            message = (
                f"Сумма интенсивностей отказов по словарю ({spell(sum(weights), Kind.RATE)} 1/ч) отличается "
                f"от суммы по блокам ({spell(of_blocks, Kind.RATE)} 1/ч) более чем на 5 %. Сверьте листы."
            )
            notes.warn(Code.MISMATCH, symptoms[0].at("failure_rate"), message)
    else:
        weights, by_rates = _split_rates(device, notes), bool(of_blocks)
        if not by_rates:
            notes.assume("equal-blocks", device.row.name)
            whole = sum(weights)
            weights = [weight / whole for weight in weights]
    entries = (
        Entry(row, weight, row.suspect_count or sum(block.quantity for block in device.suspects(row)))
        for row, weight in zip(symptoms, weights, strict=True)
    )
    return tuple(entries), by_rates


def _split_rates(device: DeviceData, notes: Notes) -> list[float]:
    notes.assume("split-rates", device.row.name)
    units, place = weights_per_symptom(device), device.symptoms[0].at("suspects")
    if absent := [block.name for block in device.blocks if block.name not in units]:
        message = (
            f"В словаре не названы блоки {listed(absent)}: их отказы не влияют на точность диагностирования. "
            "Добавьте их в перечни подозреваемых."
        )
        notes.warn(Code.MISMATCH, place, message)
    if not any(units.values()):
        message = "У всех подозреваемых блоков нулевая интенсивность отказов. Дополните перечни."
        notes.error(Code.OUT_OF_RANGE, place, message)
        notes.refuse_if_any()
    return [sum(block.quantity * units[block.name] for block in device.suspects(row)) for row in device.symptoms]
