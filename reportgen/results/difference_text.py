"""A difference in Russian: whose figure it is, what the figure is called, and its two values."""

from typing import Any

from ..formula.numbers import Kind, as_given, plain, rounded
from ..workbook.problems import quoted
from .differences import Difference
from .labels import LABELS, LOWER, UNITS, FigureLabel, indicator_of, kind_of, label_of
from .summary import VERDICTS, verdict_of

_OWNERS = {
    "product": "Наименование изделия",
    "system": "Изделие",
    "spares": "Комплект ЗИП",
    "statistics": "Статистика",
    "groups": "Группа",
    "nodes": "Узел",
    "nodes.copy": "Один экземпляр узла",
    "spares.items": "Позиция ЗИП",
    "fleet_spares": "Позиция ЗИП-Г",
    "devices": "Устройство",
    "parts": "Составная часть",
    "tasks": "Задание",
    "variants": "Вариант",
}
_ORDER = {section: place for place, section in enumerate(["requirements", *_OWNERS])}
_OTHER_LABELS = {
    "least_reserve": FigureLabel("Наименьший резерв времени", Kind.TIME, LOWER),
    "time": FigureLabel("Время работы", Kind.TIME),
    "gamma": FigureLabel("Вероятность γ", Kind.PROBABILITY),
    "agrees": FigureLabel("Расчет согласуется с записями", Kind.NUMBER),
    "full_name": FigureLabel("Наименование", Kind.NUMBER),
}
_MOST_EXTRA_DIGITS = 9


def in_order(changes: list[Difference]) -> list[Difference]:
    """From the whole product down to its parts, and the variants last."""
    return sorted(changes, key=lambda each: (each.variant, _ORDER.get(each.section, len(_ORDER))))


def owner_of(change: Difference) -> str:
    if change.requirement:
        owner = f"Требование {quoted(change.requirement['indicator'])}"
        owner += f" к {quoted(change.subject)}" if change.subject else ""
    else:
        owner = _OWNERS.get(change.section, change.section) + (f" {quoted(change.subject)}" if change.subject else "")
    return f"Вариант {quoted(change.variant)}. {owner}" if change.variant else owner


def label_for(change: Difference) -> FigureLabel:
    if change.requirement and change.key in ("value", "limit"):
        kind, better = kind_of(change.requirement), label_of(indicator_of(change.requirement)).better
        return (
            FigureLabel("Требуемое значение", kind)
            if change.key == "limit"
            else FigureLabel("Значение по расчету", kind, better)
        )
    labels = LABELS.get(change.section) or LABELS.get(change.section.partition(".")[0], {})
    return (_OTHER_LABELS | labels).get(change.key, FigureLabel(change.key, Kind.NUMBER))


def requirement_of(change: Difference) -> str:
    """The requirement with its limit, as in: Требование «Наработка на отказ» (не менее 5000 ч)."""
    row = change.requirement or {}
    if row["limit"] is None:
        return owner_of(change)
    limit = _with_unit(as_given(row["limit"], kind_of(row)), kind_of(row))
    limit += f" за {plain(as_given(row['time']))} ч" if row.get("time") else ""
    return f"{owner_of(change)} ({indicator_of(row).bound} {limit})"


def verdicts_of(change: Difference, absent: str) -> tuple[str, str]:
    """The old and the new verdict. `absent` stands for a requirement that was not there."""
    if change.key == "met":
        return f"«{VERDICTS[change.then]}»", f"«{VERDICTS[change.now]}»"
    then, now = (f"«{verdict_of(row)}»" if row else absent for row in (change.then, change.now))
    return then, now


def values_of(then: Any, now: Any, kind: Kind) -> tuple[str, str]:
    """Both values, with as many digits as it takes to tell them apart.

    >>> values_of(0.999371, 0.999374, Kind.AVAILABILITY), values_of(6.8, None, Kind.TIME)
    (('0,999371', '0,999374'), ('6,80 ч', 'не определено'))
    """
    for extra in range(_MOST_EXTRA_DIGITS):
        old, new = _spelled(then, kind, extra), _spelled(now, kind, extra)
        if old != new:
            break
    return old, new


def _with_unit(literal: str, kind: Kind) -> str:
    return f"{plain(literal)} {UNITS.get(kind, '')}".rstrip()


def _spelled(value: Any, kind: Kind, extra: int) -> str:
    match value:
        case None:
            return "не определено"
        case bool():
            return "да" if value else "нет"
        case list():
            return f"({'; '.join(_spelled(each, kind, extra) for each in value)})"
        case int() | float():
            return _with_unit(rounded(value, kind, extra), kind)
        case _:
            return quoted(value)
