"""Values that can be read, but are more likely a slip than meant."""

import re

from ..formula.numbers import Kind, spell
from .bounds import VENDORS_CONDITIONS
from .files.grid import Cell, Form
from .headers import Header
from .problems import Code, Place, Problems, quoted
from .schema import Type, TypedUnit
from .units import Dimension, normalised

_LIKE_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d\d0")
_BASE_UNITS = {Type.TIME: (Kind.TIME, " ч"), Type.RATE: (Kind.RATE, " 1/ч"), Type.LENGTH: (Kind.NUMBER, " км")}
_SMALLER_UNITS = {
    Type.TIME: {"сутках": 24, "часах": 1, "минутах": 1 / 60, "секундах": 1 / 3600},
    Type.RATE: {"10⁻⁶ 1/ч": 1e-6},
    Type.LENGTH: {"метрах": 1e-3},
    Type.RATIO: {"процентах": 0.01},
}
_LEAST_MTBF = 1000
_VERY_HIGH_RATE = 0.1


def warn_if_implausible(
    value: float, unit: TypedUnit | None, cell: Cell, header: Header, place: Place, problems: Problems
) -> None:
    column = header.column
    size = unit.size if unit else 1.0
    other = _other_rate(value, size, header) if column.type is Type.RATE else _other_unit(value, size, header)
    if other or value > column.plausible:
        kind, base = _BASE_UNITS.get(column.type, (Kind.NUMBER, ""))
        guess = f" Возможно, {quoted(cell.text)} — это {other}." if other else ""
        message = (
            f"«{column.name}»: значение {spell(value, kind)}{base} необычно велико.{guess} Проверьте число и единицу."
        )
        problems.warn(Code.IMPLAUSIBLE, place, message)
    if cell.form is Form.TEXT and _LIKE_THOUSANDS.fullmatch(cell.text.strip()):
        message = f"Текст {quoted(cell.text)} прочитан как дробное число. Если это тысячи, уберите разделитель."
        problems.warn(Code.IMPLAUSIBLE, place, message)
    if cell.form is Form.TEXT and column.may_be_bound and VENDORS_CONDITIONS.search(normalised(cell.text[:200])):
        message = (
            f"Из записи {quoted(cell.text)} взято только число. Проверьте, что оно верно для ваших условий работы."
        )
        problems.warn(Code.FOOTNOTE, place, message)
    if cell.footnote:
        message = f"У значения {quoted(cell.text)} есть сноска; она не учтена. Проверьте, не меняет ли она смысл числа."
        problems.warn(Code.FOOTNOTE, place, message)


def check_bare_percents(header: Header, bare: dict[Place, float], problems: Problems) -> None:
    """Under «%», 0,95 may be 95 % or 0,95 %. `bare` holds the fractions read from cells without a sign."""
    if not header.unit or header.unit.dimension is not Dimension.PERCENT:
        return
    small = {place: value for place, value in bare.items() if 0 < value <= header.column.small_share}
    all_small = all(value <= header.column.small_share for value in bare.values())
    for place, value in small.items():
        typed = spell(value * 100)
        advice = f"Запишите его со знаком процента: «{spell(value * 10_000)} %» или «{typed} %»."
        if all_small:
            message = f"В заголовке указаны проценты, но число {typed} похоже на долю единицы. {advice}"
            problems.error(Code.AMBIGUOUS, place, message)
        elif value < 0.01 or header.key != "probability":
            problems.warn(Code.IMPLAUSIBLE, place, f"Число {typed} прочитано как {typed} %. {advice}")


def _other_unit(value: float, size: float, header: Header) -> str:
    """The largest smaller unit in which an implausible number would be plausible."""
    most = header.column.plausible
    for name, smaller in _SMALLER_UNITS.get(header.column.type, {}).items():
        if value / size * smaller <= most < value:
            return f"значение в {name}"
    return ""


def _other_rate(value: float, size: float, header: Header) -> str:
    if header.reciprocal:
        if value <= _VERY_HIGH_RATE:
            return ""
        return "интенсивность отказов в 1/ч" if value * size > _LEAST_MTBF else "наработка в тыс. ч или в годах"
    if value >= header.column.high_rate and round(value / size) >= _LEAST_MTBF:
        return "наработка на отказ в часах, для которой нужна графа «Наработка на отказ, ч»"
    return "значение в 10⁻⁶ 1/ч или в 1/год" if value > _VERY_HIGH_RATE and size >= 1 else ""
