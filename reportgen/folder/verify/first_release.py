"""Whether results of release 1.0.0 agree among themselves and with their worked lines. See consistency.py."""

import math
from collections import defaultdict
from collections.abc import Iterator

from ...formula.numbers import last_place
from ...results import Json
from ...special_functions import pdtrc

VERSION = "1.0.0"

_PRINTED_AS = {
    "devices": {
        "detection_probability": "Pо",
        "locate_device_time": "tоу",
        "locate_block_time": "tоб",
        "base_mttr": "Tв",
        "mttr": "Tв T′в Tва Tвп",
    },
    "parts": {"repair_time": "tу", "replacement_time": "tз", "mttr": "tв"},
    "groups": {"failure_rate": "λгр", "mttr": "Tв.гр", "availability": "Kг.гр"},
    "system": {"failure_rate": "Λ", "mtbf": "Tо", "mttr_weighted": "Tвк", "mttr": "Tвд", "availability": "Kг"},
    "spares": {"availability": "Kг.ЗИП", "delay": "ΔtЗИП", "cost": "C"},
    "items": {"demand": "a", "shortage_probability": "Pн", "availability": "Kг.ЗИПi", "delay": "Δti"},
    "tasks": {"stable_failure_rate": "Λ", "success_probability": "P", "mean_duration": "Tср"},
    "statistics": {"mttr": "Tв.ст", "lower": "Tв.н", "upper": "Tв.в", "time_95": "T95"},
}
"""For each figure, the symbols under which a worked line may have printed it."""
_SUBJECTS = {"system": None, "spares": "Комплект ЗИП", "statistics": "Статистика"}
_IN_AN_HOUR = {"мин": 60, "с": 3600}
_REQUIRED = {
    "Среднее время восстановления": ("system", "mttr_with_service"),
    "Среднее время до восстановления": ("system", "mttr"),
    "Коэффициент готовности": ("system", "availability"),
    "Наработка на отказ": ("system", "mtbf"),
    "Коэффициент готовности ЗИП": ("spares", "availability"),
    "Задержка ЗИП": ("spares", "delay"),
}
_NEVER_NULL = (*_REQUIRED, "Вероятность выполнения задания")
_UPPER_LIMITS = ("Среднее время", "Задержка", "Точность")

Lines = dict[str | None, list[Json]]


def odd_figures(then: Json) -> Iterator[tuple[str, object]]:
    """The path and the value of each figure that does not follow from the others."""
    lines: Lines = defaultdict(list)
    for step in then["steps"]:
        lines[step["subject"]].append(step)
    yield from (*_against_lines(then, lines), *_of_system(then), *_of_kit(then), *_of_requirements(then, lines))


def _objects(then: Json) -> Iterator[tuple[str, str, str | None, Json]]:
    """Each object of the results: its section, its path, the subject of its worked lines, and its figures."""
    for section in _PRINTED_AS:
        own = (then["spares"] or {}).get("items") if section == "items" else then[section]
        if own and section in _SUBJECTS:
            yield section, section, _SUBJECTS[section], own
        elif own:
            path = "spares/items" if section == "items" else section
            yield from ((section, f"{path}/{name}", name, figures) for name, figures in own.items())


def _prints(step: Json, value: float) -> bool:
    shown = value * _IN_AN_HOUR.get(step["unit"], 1)
    return abs(shown - float(step["printed"])) <= last_place(step["printed"])


def _close(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-300)


def _against_lines(then: Json, lines: Lines) -> Iterator[tuple[str, object]]:
    judged = {row["subject"] for row in then["requirements"]}
    for section, path, subject, figures in _objects(then):
        for key, symbols in _PRINTED_AS[section].items():
            if (section, key) == ("groups", "availability") and subject in judged:
                continue  # a requirement printed another one under the same symbol, with the wait for spares
            own = [step for step in lines[subject] if step["symbol"] in symbols.split()]
            if own and figures[key] is not None and not any(_prints(step, figures[key]) for step in own):
                yield f"{path}/{key}", figures[key]


def _of_system(then: Json) -> Iterator[tuple[str, object]]:
    system = then["system"]
    if not system or not system["mtbf"]:
        return
    mtbf, outage = system["mtbf"], system["mttr"]
    if not _close(system["failure_rate"] * mtbf, 1):
        yield "system/mtbf", mtbf
    if abs(system["availability"] - mtbf / (mtbf + outage)) > 1e-14:
        yield "system/availability", system["availability"]
    factor = then["spares"] and then["spares"]["supply_factor"]
    if factor and abs(factor - (1 - system["spares_delay"] / (mtbf + outage))) > 1e-14:
        yield "spares/supply_factor", factor


def _of_kit(then: Json) -> Iterator[tuple[str, object]]:
    if not (kit := then["spares"]):
        return
    if abs(kit["availability"] - math.prod(item["availability"] for item in kit["items"].values())) > 1e-12:
        yield "spares/availability", kit["availability"]
    for name, item in kit["items"].items():
        stock, demand = item["stock"], item["demand"]
        # Under «по уровню», which had no model of the queue, the shortage was that of the level.
        covered = [stock] if item["queue_delay"] is not None else [stock, *range(min(stock + 1, 10**6) // 2)]
        shortages = pdtrc(covered, demand)
        if not any(math.isclose(item["shortage_probability"], each, rel_tol=1e-9, abs_tol=1e-30) for each in shortages):
            yield f"spares/items/{name}/stock", stock


def _of_requirements(then: Json, lines: Lines) -> Iterator[tuple[str, object]]:
    own: defaultdict[str | None, list[object]] = defaultdict(list)
    for _, _, subject, figures in _objects(then):
        own[subject] += figures.values()
    for number, row in enumerate(then["requirements"]):
        indicator, subject, value, met = row["indicator"], row["subject"], row["value"], row["met"]
        section, key = _REQUIRED.get(indicator, ("", ""))
        if then.get(section) and not subject:
            is_sound = value == then[section][key]
        else:  # a typed time of a row of «Комплекс», or a mean of records, stood nowhere else
            has_source = bool(section) and key != "mttr_with_service" and bool(lines[subject] or own[subject])
            is_sound = not has_source or value in own[subject] or any(_prints(step, value) for step in lines[subject])
        if not is_sound:
            yield f"requirements/{number}/value", value
        follows = (value < row["limit"]) == indicator.startswith(_UPPER_LIMITS)
        is_free = indicator not in _NEVER_NULL if met is None else math.isclose(value, row["limit"], rel_tol=1e-12)
        if met is not follows and not is_free:
            yield f"requirements/{number}/met", met
