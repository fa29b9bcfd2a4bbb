"""A correction told to the report's owner: what was wrong, what changes, and in whose favour the error was."""

from collections.abc import Iterator, Sequence
from typing import Any

from ...formula.numbers import Kind, plain, rounded
from ...results.labels import HIGHER, LABELS, LOWER, NEITHER, Label
from ...version import __version__
from ...workbook.problems import Problem, quoted
from .corrections import FIXED_IN, Correction
from .differences import INDICATORS, Difference

_VERDICTS = {True: "выполнено", False: "не выполнено", None: "не подтверждено"}
_OWNERS = {
    "product": "Наименование изделия",
    "system": "Изделие",
    "spares": "Комплект ЗИП",
    "statistics": "Статистика",
    "groups": "Группа",
    "nodes": "Узел",
    "spares.items": "Позиция ЗИП",
    "fleet_spares": "Позиция ЗИП-Г",
    "devices": "Устройство",
    "parts": "Составная часть",
    "tasks": "Задание",
}
"""In the order of telling."""
_UNITS = {Kind.TIME: " ч", Kind.RATE: " 1/ч", Kind.MONEY: " руб."}
_MOST_EXTRA_DIGITS = 9


def of_refusal(version: str, errors: Sequence[Problem]) -> Iterator[str]:
    yield (
        f"Версия {version} приняла книгу, которую версия {__version__} отклоняет: прежде такие данные могли быть "
        "прочитаны или учтены неверно, и числам отчета доверять нельзя. Уточните в книге следующее:"
    )
    yield from (f"  {problem}" for problem in errors)


def of_changes(version: str, causes: Sequence[Correction], changes: Sequence[Difference]) -> Iterator[str]:
    yield f"Отчет создан версией {version} и не поврежден. В версии {FIXED_IN} исправлены ошибки, влиявшие на него:"
    yield from (f"  {cause.what}" for cause in causes)
    if any(change.figure == "spares.items.stock" for change in changes):
        yield (
            "Запасы подобраны заново, и новые значения и выводы относятся к новому комплекту. Чтобы оценить прежний, "
            "впишите его в графу «Запас» листа «ЗИП»."
        )
    if verdicts := [change for change in changes if change.requirement and change.key in ("met", "")]:
        yield "Изменились выводы о требованиях:"
        yield from (f"  {_verdict(change)}" for change in verdicts)
    elif any(change.requirement for change in changes):
        yield "Выводы о выполнении требований остались прежними."
    if figures := [change for change in changes if change not in verdicts]:
        yield "Изменились показатели:"
        order = ["requirements", *_OWNERS]
        yield from (f"  {_figure(each)}" for each in sorted(figures, key=lambda each: order.index(each.section)))


def _verdict(change: Difference) -> str:
    if change.key == "met":
        then, now = (f"«{_VERDICTS[met]}»" for met in (change.then, change.now))
    else:
        then, now = (f"«{_VERDICTS[row['met']]}»" if row else "не учтено" for row in (change.then, change.now))
    assert change.requirement
    indicator, label = INDICATORS[change.requirement["indicator"]], _label(change)
    limit = _pair(change.requirement["limit"], None, label.kind)[0]
    return f"{_owner(change)} ({indicator.bound} {limit}): было {then}, стало {now}."


def _figure(change: Difference) -> str:
    if not change.key and isinstance(change.then, dict):
        return f"{_owner(change)}: было в расчете, теперь не учитывается."
    if not change.key:
        return f"{_owner(change)}: было {quoted(change.then)}, стало {quoted(change.now)}."
    label = _label(change)
    line = "{}, {}: было {}, стало {}".format(
        _owner(change), label.name[0].lower() + label.name[1:], *_pair(change.then, change.now, label.kind)
    )
    if not (label.better and isinstance(change.then, int | float) and isinstance(change.now, int | float)):
        return f"{line}{'' if line.endswith('.') else '.'}"
    flattered = (change.then - change.now) * label.better > 0
    return f"{line} — в отчете изделие выглядело {'лучше' if flattered else 'хуже'}."


def _owner(change: Difference) -> str:
    if change.requirement:
        return f"Требование {quoted(change.requirement['indicator'])}" + (
            f" к {quoted(change.subject)}" if change.subject else ""
        )
    return _OWNERS[change.section] + (f" {quoted(change.subject)}" if change.subject else "")


def _label(change: Difference) -> Label:
    if not change.requirement:
        return LABELS[change.section][change.key]
    if change.key == "least_reserve":
        return Label("Наименьший резерв времени", Kind.TIME, LOWER)
    indicator = INDICATORS[change.requirement["indicator"]]
    kind = Kind.PROBABILITY if indicator.kind is Kind.AVAILABILITY else indicator.kind
    if change.key == "limit":
        return Label("Требуемое значение", kind, NEITHER)
    return Label("Значение по расчету", kind, LOWER if indicator.is_upper_limit else HIGHER)


def _pair(then: Any, now: Any, kind: Kind) -> tuple[str, str]:
    """Both with as many digits as it takes to tell them apart.

    >>> _pair(0.999371, 0.999374, Kind.AVAILABILITY), _pair(6.8, None, Kind.TIME)
    (('0,999371', '0,999374'), ('6,80 ч', 'не определено'))
    """
    for extra in range(_MOST_EXTRA_DIGITS):
        old, new = _spelled(then, kind, extra), _spelled(now, kind, extra)
        if old != new:
            break
    return old, new


def _spelled(value: Any, kind: Kind, extra: int) -> str:
    if isinstance(value, list):
        return f"({'; '.join(_spelled(each, kind, extra) for each in value)})"
    return "не определено" if value is None else plain(rounded(value, kind, extra)) + _UNITS.get(kind, "")
