"""The results JSON in a few words, for the terminal and the folder's index."""

from collections.abc import Iterator

from .formula.numbers import Kind, as_given, beside, plain, rounded
from .results import Json

_TIME_INDICATORS = ("Среднее время", "Наработка", "Задержка")


def hours(value: float) -> str:
    """
    >>> hours(0.125), hours(1727.1)
    ('7,50 мин', '1727 ч')
    """
    return f"{plain(rounded(value * 60))} мин" if value < 1 else f"{plain(rounded(value))} ч"


def chance(value: float) -> str:
    return plain(rounded(value, Kind.AVAILABILITY))


def key_figures(results: Json) -> list[tuple[str, str]]:
    """The product's own figures, each with its name."""
    return list(_key_figures(results))


def all_figures(results: Json) -> list[tuple[str, str]]:
    units = [
        (f"Время восстановления: {name}", hours(unit["mttr"]))
        for key in ("devices", "parts", "groups")
        for name, unit in results[key].items()
    ]
    stocks = [
        (f"Запас: {name}", f"{item['stock']} шт.") for name, item in (results["spares"] or {}).get("items", {}).items()
    ]
    return [*units, *stocks, *key_figures(results)]


def requirement_rows(results: Json) -> Iterator[tuple[str, str, str, str]]:
    """The indicator, its limit, its value and the verdict."""
    for row in results["requirements"]:
        limit, value, unit, kind = row["limit"], row["value"], "", Kind.PROBABILITY
        if row["indicator"].startswith(_TIME_INDICATORS):
            scale, unit, kind = (60, " мин", Kind.TIME) if limit < 1 else (1, " ч", Kind.TIME)
            limit, value = limit * scale, value * scale
        name = row["indicator"] + (f": {row['subject']}" if row["subject"] else "")
        verdict = {True: "выполнено", False: "не выполнено", None: "не подтверждено"}[row["met"]]
        yield name, plain(as_given(limit, kind)) + unit, plain(beside(value, limit, kind)) + unit, verdict


def verdict(results: Json) -> str:
    met = {row["met"] for row in results["requirements"]}
    if not met:
        return "не заданы"
    return "не выполнены" if False in met else "подтверждены не все" if None in met else "выполнены"


def _key_figures(results: Json) -> Iterator[tuple[str, str]]:
    if system := results["system"]:
        yield "Среднее время восстановления", hours(system["mttr_with_service"])
        if system["mttr"] != system["mttr_with_service"]:
            yield "То же с задержками", hours(system["mttr"])
        if system["availability"] is not None:
            yield "Наработка на отказ", hours(system["mtbf"])
            yield "Коэффициент готовности", chance(system["availability"])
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
