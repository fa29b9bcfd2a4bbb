"""The cells of «Комплекс» and «Структура» that have a meaning only together: «2+1», and the pair λDU and λDD."""

import math
import re
from collections.abc import Mapping

from .names import lowered
from .problems import Code, Problems, quoted
from .values import CellEntry, Reading, read_entry

WITH_RESERVE = re.compile(r"\(?(\d{1,7}|[nмкн]) ?\+ ?(\d{1,7}|[nмкнr])\)?(?: шт\.?)?")
_SOME_OF = re.compile(r"(\d{1,7}) ?(?:из|[oо]{2}|out of) ?(\d{1,7})")
_AGREEMENT = 0.01


def read_member(filled: Mapping[str, CellEntry], problems: Problems) -> dict[str, Reading]:
    readings = _read_count(filled.get("quantity"), "needed", problems)
    if (other := filled.get("needed")) and readings and (needed := readings["needed"].value) is not None:
        count, stated = filled["quantity"], read_entry(other, problems)
        if other.heading is None:  # of the two, the one that a variant has changed holds
            readings["needed"] = stated
        elif count.heading and stated.value not in (None, needed):
            message = (
                f"По записи {quoted(count.text)} требуется {needed}, а здесь указано {stated.value}. Очистите ячейку."
            )
            problems.error(Code.CONFLICT, other.place, message)
    return readings | _read_split_rate(filled, problems)


def read_node(filled: Mapping[str, CellEntry], problems: Problems) -> dict[str, Reading]:
    return _read_count(filled.get("quantity"), "needed_copies", problems)


def _read_count(count: CellEntry | None, needed_key: str, problems: Problems) -> dict[str, Reading]:
    """«2+1», «2 из 3» or «2oo3» gives both how many there are and how many are needed. A plain number gives nothing."""
    text = lowered(count.text[:40]) if count else ""
    if count is None or not (found := WITH_RESERVE.fullmatch(text) or _SOME_OF.fullmatch(text)):
        return {}
    if not all(map(str.isdecimal, found.groups())):
        message = f"В записи {quoted(count.text)} замените букву числом, например «3+1»: три рабочих и одно резервное."
        problems.error(Code.NOT_A_NUMBER, count.place, message)
        return dict.fromkeys(("quantity", needed_key), Reading(None, count.place))
    first, second = map(int, found.groups())
    quantity = read_entry(count.saying(str(first + second if found.re is WITH_RESERVE else second)), problems)
    return {"quantity": quantity, needed_key: read_entry(count.saying(str(first)), problems)}


def _read_split_rate(filled: Mapping[str, CellEntry], problems: Problems) -> dict[str, Reading]:
    """The whole rate and the hidden share, from any two of the whole, the hidden and the detected rate."""
    keys = [key for key in ("hidden_rate", "detected_rate") if key in filled]
    if not keys:
        return {}
    readings = {
        key: read_entry(filled[key], problems) for key in (*keys, "failure_rate", "hidden_share") if key in filled
    }
    place, values = filled[keys[0]].place, {key: reading.value for key, reading in readings.items()}
    unknown = dict.fromkeys(("failure_rate", "hidden_share"), Reading(None, place))
    if None in values.values():
        return unknown | readings
    if not keys[1:] and "failure_rate" not in values:
        other = "обнаруживаемых" if keys == ["hidden_rate"] else "скрытых"
        message = f"Задайте также «Интенсивность {other} отказов» (0, если таких нет) или «Интенсивность отказов»."
        problems.error(Code.MISSING_VALUE, place, message)
        return unknown | readings
    whole = sum(values[key] for key in keys) if keys[1:] else values["failure_rate"]
    hidden = values.get("hidden_rate", whole - values.get("detected_rate", 0))
    if not 0 <= hidden <= whole:
        problems.error(Code.CONFLICT, place, "Значение больше всей интенсивности отказов устройства. Исправьте его.")
        return unknown | readings
    found = {"failure_rate": whole, "hidden_share": hidden / whole if whole else 0.0}
    for key in found.keys() & values.keys():
        if not math.isclose(values[key], found[key], rel_tol=_AGREEMENT):
            message = "Значение не согласуется с интенсивностями скрытых и обнаруживаемых отказов. Очистите ячейку."
            problems.error(Code.CONFLICT, readings[key].place, message)
    unit = readings[keys[0]].unit
    computed = {"failure_rate": Reading(whole, place, unit), "hidden_share": Reading(found["hidden_share"], place)}
    return computed | readings
