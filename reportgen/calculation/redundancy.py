"""A workbook's switching and hidden failures, as the model takes them."""

from collections import defaultdict
from dataclasses import dataclass

from ..formula import Amount, Formula, Kind, Symbol, Working
from ..model import HiddenFailures, Switching
from ..workbook.book import Book
from ..workbook.problems import Code, quoted
from ..workbook.schema import Checking, MemberRow, NodeRow, Standby
from .device import DeviceResult
from .notes import Notes
from .part import PartResult, t_v

t_hidden = Symbol("t_скр", "среднее время, в течение которого отказ части ждет периодического контроля", Kind.TIME)
t_noticed = Symbol("t″_в", "среднее время восстановления части без ожидания контроля", Kind.TIME)

AFTER_THE_CHECK = Formula(t_noticed, t_v - t_hidden, derived=True)

_LEAST_REPAIR = 1e-6
"""Stands in for a repair of no length, which a group's chain of states cannot hold."""


@dataclass(frozen=True)
class Concealment:
    """How the failures of one row's units go unnoticed."""

    hidden: tuple[HiddenFailures, ...] = ()
    detection: float = 0.0
    """The part of a constituent part's time to restore that `hidden` now stands for."""
    repair: Amount | None = None
    """What is left of that time; None when it is whole."""


def switching_of(row: MemberRow | NodeRow, book: Book) -> Switching | None:
    if not row.has_switching:
        return None
    chance = 1.0 if row.switch_chance is None else row.switch_chance
    return Switching(chance, row.switch_time or 0.0, row.manual_switch_time, book.parameters.permitted_break)


def undetected_share(unit: DeviceResult | PartResult | None) -> float | None:
    """1 − Pо of a device, by the worse of the Pо that its blocks give and the one that was typed."""
    if not isinstance(unit, DeviceResult):
        return None
    known = [
        float(each)
        for each in (unit.diagnosis.found_detection, unit.data.row.detection_probability)
        if each is not None
    ]
    return 1 - min(known) if known else None


def concealment_of(row: MemberRow, unit: DeviceResult | PartResult | None, book: Book, notes: Notes) -> Concealment:
    is_loaded_group = row.is_redundant and row.standby is Standby.LOADED
    found = _of_part(unit) if isinstance(unit, PartResult) and is_loaded_group and row.mttr is None else Concealment()
    of_share, of_period = (book.nesting.source_of(row, key) for key in ("hidden_share", "check_period"))
    if of_period is None or of_period.check_period is None or (row.is_redundant and not is_loaded_group):
        return found
    share = of_share.hidden_share if of_share else undetected_share(unit)
    if share is None and of_period is row:
        message = (
            f"Для {quoted(row.label)} задан период проверки, но неизвестно, какая доля отказов скрыта. Заполните графу "
            "«Доля скрытых отказов» или задайте обнаруживаемые отказы на листе «Блоки»."
        )
        notes.error(Code.MISSING_VALUE, row.at("check_period"), message)
    elif share and of_share is None:
        notes.assume("hidden-share-from-detection", row.label)
    share = min(share or 0.0, 1 - sum(each.share for each in found.hidden))
    own = (HiddenFailures(share, of_period.check_period),) if share > 0 else ()
    return Concealment((*found.hidden, *own), found.detection, found.repair)


def _of_part(part: PartResult) -> Concealment:
    """The units of a group are checked together, which is worse than each waiting half a period by itself."""
    parameters, shares = sum(each.quantity for each in part.parameters), defaultdict[float, float](float)
    for parameter in part.parameters:
        soonest = min(parameter.checks, key=lambda check: check.time.value)
        if soonest.row.checking in (Checking.PERIODIC, Checking.INTERRUPTING) and soonest.time.value:
            shares[2 * soonest.time.value] += parameter.quantity / parameters
    if not shares:
        return Concealment()
    detection = sum(share * period / 2 for period, share in shares.items())
    repair = Working(part.name, part.unit).apply(AFTER_THE_CHECK, {t_v: part.mttr, t_hidden: detection})
    hidden = tuple(HiddenFailures(share, period) for period, share in shares.items())
    return Concealment(hidden, detection, repair if repair.value > _LEAST_REPAIR else _LEAST_REPAIR)
