"""The requirements that a kit is sized for, and what is said about those that no kit can meet."""

import math
from collections.abc import Sequence
from contextlib import suppress

from ...formula import Kind
from ...formula.numbers import spell
from ...indicators import Indicator, Scope
from ...workbook.problems import Code, quoted
from ...workbook.schema import MOST_STOCK, Requirement
from ..losses import Loss, loss_limited_by
from ..model import Model
from ..notes import Notes
from ..requirements import Verdict, judge
from .shortages import UNSOLVABLE

UNREACHABLE = "Требование невыполнимо ни при каком подборе ЗИП"
NOT_FOUND = "Не найден комплект ЗИП, с которым выполняются это и остальные требования"
_UNITS = {Kind.TIME: " ч", Kind.RATE: " 1/ч"}


def is_met(requirement: Requirement, model: Model) -> bool:
    verdict = _verdict_on(requirement, model)
    return verdict is not None and verdict.met is True


def safe_value(requirement: Requirement, model: Model) -> float | None:
    """The figure that «выполнено» rests on. None when the stocks are too poor for the model to be solved."""
    verdict = _verdict_on(requirement, model)
    return verdict.safe_bound if verdict else None


def targets_of(model: Model, poorest: Model) -> list[Requirement]:
    """The requirements that depend on stock. `poorest` has the least stock in every free row."""
    supplied = model.with_stocks([None] * len(model.lines))

    def depends_on_stock(requirement: Requirement) -> bool:
        indicator = requirement.indicator
        if indicator.scope is Scope.KIT:
            return True
        if indicator.scope is not Scope.PRODUCT or not model.elements or indicator is Indicator.MTTF:
            return False
        best = next(judge(requirement, supplied), None)
        is_of_downtime = loss_limited_by(indicator, model) is Loss.DOWNTIME
        if best is None or (
            not requirement.subject and (is_of_downtime or indicator is Indicator.OPERATIONAL_AVAILABILITY)
        ):
            return best is not None
        worst = safe_value(requirement, poorest)
        return worst is None or not math.isclose(worst, best.safe_bound, rel_tol=1e-13)

    return list(filter(depends_on_stock, model.book.requirements))


def leave_aside(
    targets: Sequence[Requirement], missed: Sequence[Requirement], finding: str, model: Model, notes: Notes
) -> list[Requirement]:
    """Reports why some targets are missed and returns the others. Raises unless the missed may be left aside."""
    kept = [requirement for requirement in targets if requirement not in missed]
    for requirement in missed:
        message, place = f"{finding}: {_obstacle(requirement, model)}", requirement.at("limit")
        if kept and _may_be_left_aside(requirement):
            notes.warn(Code.UNREACHABLE, place, f"{message} ЗИП подобран без учета этого требования.")
        else:
            notes.error(Code.UNREACHABLE, place, message)
    notes.refuse_if_any()
    return kept


def richest(model: Model) -> Model:
    """With the largest stock in every free row."""
    return model.with_stocks([MOST_STOCK if stock is None else stock for stock in model.stocks])


def _verdict_on(requirement: Requirement, model: Model) -> Verdict | None:
    with suppress(*UNSOLVABLE):
        return next(judge(requirement, model), None)
    return None


def _may_be_left_aside(requirement: Requirement) -> bool:
    """Release 1.0.0 judged these but did not size for them, and the workbooks that it accepted must still open."""
    is_of_object = bool(requirement.subject) and requirement.indicator in (Indicator.AVAILABILITY, Indicator.DOWNTIME)
    return is_of_object or requirement.indicator in (Indicator.MTBF, Indicator.MTTR)


def _obstacle(requirement: Requirement, model: Model) -> str:
    top, indicator = richest(model), requirement.indicator
    stocks = top.stocks
    best = next(judge(requirement, model.with_stocks([None] * len(stocks))))
    if not best.met and indicator.scope is not Scope.KIT:
        value = spell(best.safe_bound, indicator.kind) + _UNITS.get(indicator.kind, "")
        return (
            f"даже без ожидания запасных частей расчет дает для показателя «{indicator.title}» {value}. "
            "Ослабьте требование, сократите время восстановления или введите резерв."
        )
    if not best.met:
        return "при конечном запасе нехватка всегда возможна. Ослабьте требование."

    def harm(row: int) -> float:
        value = safe_value(requirement, model.with_stocks([n if at == row else None for at, n in enumerate(stocks)]))
        return math.inf if value is None else abs(value - best.safe_bound)

    worst = model.lines[max((row for row in range(len(stocks)) if top.structure.wait(row)), key=harm, default=0)].row
    return f"мешает прежде всего позиция {quoted(worst.name)}. " + (
        "Повысьте ее неснижаемый запас или сократите время доставки."
        if worst.stock is None
        else "Увеличьте заданный для нее запас или очистите эту ячейку."
    )
