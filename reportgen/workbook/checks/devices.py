"""Whether a device's sheets hold what its branch of ОСТ 45.65-96 needs."""

import math

from ...formula.numbers import spell
from ..book import DeviceData
from ..problems import Code, Problems
from ..schema import BlockRow, Stage
from .rules import all_or_none, not_all_zero, require, unused


def has_rate(device: DeviceData) -> bool:
    return any(row.has("failure_rate") for row in (device.row, *device.blocks))


def check_device(device: DeviceData, problems: Problems) -> None:
    _check_blocks(device, problems)
    _check_dictionary(device, problems)
    row = device.row
    stages = {operation.stage for operation in device.operations}
    if _misses_failures(device):
        if Stage.SEARCH not in stages:
            because = "при неполном контроле (его можно расписать и на листе «Операции»)"
            require(row, "search_time", because, problems)
        if not device.blocks and not device.symptoms:
            require(row, "resolution", "при неполном контроле, когда нет ни блоков, ни словаря", problems)
    for key, stage in (("search_time", Stage.SEARCH), ("technical_delay", Stage.DELAY)):
        if row.has(key) and stage in stages:
            first = next(operation for operation in device.operations if operation.stage is stage)
            unused(first, "duration", f"время этапа «{stage}» задано на листе «Устройства»", problems)

    if row.has("wiring_ratio"):
        if row.wiring_ratio != 0:
            require(row, "wiring_mttr", "при заданной доле отказов монтажа", problems)
    else:
        unused(row, "wiring_mttr", "не задана доля отказов монтажа", problems)
    for rate, time, what in (
        ("bought_rate", "bought_mttr", "покупной части"),
        ("software_rate", "software_mttr", "ПО"),
    ):
        if (row.has(rate) or row.has(time)) and getattr(row, rate) != 0:
            require(row, rate, f"для учета {what}", problems)
            require(row, time, f"для учета {what}", problems)
            if not has_rate(device):
                require(row, "failure_rate", f"для учета {what} (здесь или по блокам)", problems)


def _misses_failures(device: DeviceData) -> bool:
    if device.row.has("detection_probability"):
        return device.row.detection_probability is not None and device.row.detection_probability < 1
    return any(map(_is_partly_watched, device.blocks))


def _is_partly_watched(block: BlockRow) -> bool:
    if block.detected_share is not None:
        return block.detected_share < 1 and block.failure_rate != 0
    return block.detected_rate is not None and block.detected_rate < (block.failure_rate or 0)


def _check_blocks(device: DeviceData, problems: Problems) -> None:
    have_rates = all_or_none(device.blocks, ["failure_rate"], problems)
    all_or_none(device.blocks, ["detected_share", "detected_rate"], problems)
    not_all_zero(device.blocks, problems)
    for block in device.blocks:
        if block.has("detected_rate") and not have_rates:
            require(block, "failure_rate", "при заданной интенсивности обнаруживаемых отказов", problems)
        if block.detected_rate is None or block.failure_rate is None:
            continue
        if block.detected_rate > block.failure_rate:
            message = (
                "Интенсивность обнаруживаемых отказов больше полной интенсивности отказов блока. Исправьте одну из них."
            )
            problems.error(Code.CONFLICT, block.at("detected_rate"), message)
        elif block.detected_share is not None and not math.isclose(
            block.detected_rate, block.detected_share * block.failure_rate, rel_tol=1e-6
        ):
            message = "Доля и интенсивность обнаруживаемых отказов противоречат друг другу. Оставьте одну из них."
            problems.error(Code.CONFLICT, block.at("detected_rate"), message)


def _check_dictionary(device: DeviceData, problems: Problems) -> None:
    symptoms = device.symptoms
    by_rates = any(symptom.has("failure_rate") for symptom in symptoms)
    by_probabilities = any(symptom.has("probability") for symptom in symptoms)
    if by_rates and by_probabilities:
        place = next(symptom for symptom in symptoms if symptom.has("probability")).at("probability")
        message = "В словаре одного устройства заданы и интенсивности, и вероятности признаков. Оставьте что-то одно."
        problems.error(Code.CONFLICT, place, message)
    else:
        all_or_none(symptoms, ["failure_rate", "probability"], problems)
    not_all_zero(symptoms, problems)

    units = sum(block.quantity or 1 for block in device.blocks)
    for symptom in symptoms:
        if not by_rates and not by_probabilities:
            require(symptom, "suspects", "словарю без интенсивностей и вероятностей признаков", problems)
        elif not symptom.has("suspect_count"):
            require(symptom, "suspects", "для каждого признака (перечень или число блоков)", problems)
        if device.blocks and (symptom.suspect_count or 0) > units:
            message = f"Подозреваемых блоков больше, чем всего блоков в устройстве ({units}). Проверьте число."
            problems.warn(Code.MISMATCH, symptom.at("suspect_count"), message)

    probabilities = [symptom.probability for symptom in symptoms if symptom.probability is not None]
    if symptoms and len(probabilities) == len(symptoms) and abs(sum(probabilities) - 1) > 1e-6:
        message = (
            f"Сумма вероятностей признаков устройства равна {spell(sum(probabilities))}, а по условию (12) "
            "ОСТ 45.65-96 должна быть равна 1. Исправьте вероятности."
        )
        problems.error(Code.CONFLICT, symptoms[0].at("probability"), message)
