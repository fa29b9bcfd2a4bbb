"""A short summary of the results JSON, for the terminal and the folder's index."""

import math
from collections.abc import Iterator

from ..formula.numbers import Kind, as_bound, as_given, beside, plain, rounded
from . import Json
from .labels import LABELS, UNITS, kind_of

_NOTHING = "—"
_BOUNDS = {"lower": "не менее ", "upper": "не более "}
VERDICTS = {True: "выполнено", False: "не выполнено", None: "не подтверждено"}
_NOT_JUDGED = "расчетом не проверяется"


def hours(value: float) -> str:
    """
    >>> hours(0.125), hours(1727.1)
    ('7,50 мин', '1727 ч')
    """
    return f"{plain(rounded(value * 60))} мин" if value < 1 else f"{plain(rounded(value))} ч"


def chance(value: float) -> str:
    return plain(rounded(value, Kind.AVAILABILITY))


def key_figures(results: Json) -> list[tuple[str, str]]:
    """The product's main figures with their names. The one that the first judged requirement asks for leads."""
    judged = [row for row in results["requirements"] if row["value"] is not None and not row["quoted"]]
    leading = {_name_of(row): _limit_and_value(row)[1] for row in judged[:1]}
    return [*leading.items(), *(each for each in _product_figures(results) if each[0] not in leading)]


def all_figures(results: Json) -> list[tuple[str, str]]:
    units = [
        (f"Время восстановления: {name}", hours(unit["mttr"]))
        for key in ("devices", "parts", "groups")
        for name, unit in results[key].items()
        if unit["mttr"] is not None
    ]
    stocks = [
        (f"Запас: {name}", f"{item['stock']} шт.") for name, item in (results["spares"] or {}).get("items", {}).items()
    ]
    nodes = [
        (f"Коэффициент готовности: {name}", chance(node["availability"]))
        for name, node in results["nodes"].items()
        if node["availability"] is not None
    ]
    return [*units, *nodes, *stocks, *_product_figures(results)]


def requirement_rows(results: Json) -> Iterator[tuple[str, str, str, str]]:
    """Each requirement as text: its name, its limit, its value, and the verdict with the reason for any doubt."""
    for row in results["requirements"]:
        reason = f": {row['reason']}" if row["reason"] and _is_judged(row) else ""
        yield _name_of(row), *_limit_and_value(row), verdict_of(row) + reason


def _name_of(row: Json) -> str:
    name: str = row["indicator"] + (f" за {plain(as_given(row['time']))} ч" if row["time"] else "")
    name += f" при γ = {plain(as_given(row['gamma']))}" if row["gamma"] else ""
    return name + (f": {row['subject']}" if row["subject"] else "")


def _limit_and_value(row: Json) -> tuple[str, str]:
    """Both in one unit. The value has the digits that show on which side of the limit it lies."""
    if row["limit"] is None:
        return _NOTHING, _NOTHING
    kind = kind_of(row)
    scale, unit = (60, "мин") if kind is Kind.TIME and row["limit"] < 1 else (1, UNITS.get(kind, ""))
    limit = row["limit"] * scale
    required = f"{plain(as_given(limit, kind))} {unit}".rstrip()
    if row["value"] is None:
        return required, _NOTHING
    value, side = row["value"] * scale, row["bound"]
    shown = as_bound(value, side == "lower", kind, limit) if side in _BOUNDS else beside(value, limit, kind)
    return required, f"{_BOUNDS.get(side, '')}{plain(shown)} {unit}".rstrip()


def verdict(results: Json) -> str:
    rows = results["requirements"]
    met = [row["met"] for row in rows if _is_judged(row)]
    if not met:
        return "расчетом не проверяются" if rows else "не заданы"
    if not all(met):
        return "не выполнены" if False in met else "подтверждены не все"
    return "выполнены" if len(met) == len(rows) else "проверяемые выполнены"


def verdict_of(requirement: Json) -> str:
    """One requirement's verdict, without its reason."""
    return VERDICTS[requirement["met"]] if _is_judged(requirement) else _NOT_JUDGED


def _is_judged(requirement: Json) -> bool:
    """A line such as service life has no figure to judge: it is only quoted."""
    return requirement["value"] is not None or not requirement["quoted"]


def _product_figures(results: Json) -> Iterator[tuple[str, str]]:
    if system := results["system"]:
        keys = ["mttr_with_parts", "mttr", "mtbf", "availability", "reliability"]
        keys += ["mttf"] if system["mttr"] is None else []
        if None not in (system["mttr"], system["mttr_with_parts"]) and math.isclose(
            system["mttr"], system["mttr_with_parts"]
        ):
            keys.remove("mttr")
        for label, value in ((LABELS["system"][key], system[key]) for key in keys if system[key] is not None):
            yield label.name, hours(value) if label.kind is Kind.TIME else chance(value)
    if spares := results["spares"]:
        yield "Коэффициент готовности ЗИП", chance(spares["availability"])
        if spares["cost"] is not None:
            yield "Стоимость ЗИП", f"{plain(rounded(spares['cost'], Kind.MONEY))} руб."
    for name, plan in results["fleet_spares"].items():
        yield f"Норматив и точный план ЗИП-Г «{name}»", f"{sum(plan['norm'])} и {sum(plan['exact'])} шт."
    for name, task in results["tasks"].items():
        yield f"Вероятность выполнения «{name}»", chance(task["success_probability"])
    if statistics := results["statistics"]:
        yield "Время восстановления по статистике", hours(statistics["mttr"])
