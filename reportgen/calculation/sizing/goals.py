"""The requirements that a kit is sized for, and what is said of those that no kit can meet."""

import math
from collections.abc import Sequence
from contextlib import suppress

from ...formula.numbers import spell
from ...indicators import Indicator
from ...model import TooTangled
from ...workbook.checks.spares import SIZED_FOR
from ...workbook.problems import Code, quoted
from ...workbook.schema import MOST_STOCK, Requirement
from ..model import Model
from ..notes import Notes
from ..requirements import Verdict, judge

UNREACHABLE = "Требование невыполнимо ни при каком подборе ЗИП"
NOT_FOUND = "Не найден комплект ЗИП, с которым выполняются это и остальные требования"
OF_THE_KIT = (Indicator.KIT_AVAILABILITY, Indicator.KIT_DELAY)
_OF_DOWNTIME = (
    Indicator.DOWNTIME, Indicator.AVAILABILITY, Indicator.UNAVAILABILITY, Indicator.YEARLY_DOWNTIME,
    Indicator.UTILISATION, Indicator.OPERATIONAL_AVAILABILITY,
)  # fmt: skip


def verdict_on(goal: Requirement, model: Model) -> Verdict | None:
    """None when the book does not give the indicator, or the stocks are too poor for the model."""
    with suppress(ArithmeticError, TooTangled):
        return next(judge(goal, model), None)
    return None


def is_met(goal: Requirement, model: Model) -> bool:
    verdict = verdict_on(goal, model)
    return verdict is not None and verdict.met is True


def goals_of(model: Model, poorest: Model) -> list[Requirement]:
    """The requirements that stock bears on."""
    supplied = model.with_stocks([None] * len(model.lines))

    def is_borne(row: Requirement) -> bool:
        if row.indicator not in (*SIZED_FOR, Indicator.MTTR) or not (model.elements or row.indicator in OF_THE_KIT):
            return False
        best = next(judge(row, supplied), None)
        if best is None or row.indicator in OF_THE_KIT or (row.indicator in _OF_DOWNTIME and not row.subject):
            return best is not None
        worst = verdict_on(row, poorest)
        return worst is None or not math.isclose(worst.safe_bound, best.safe_bound, rel_tol=1e-13)

    return [row for row in model.book.requirements if is_borne(row)]


def without(
    goals: Sequence[Requirement], missed: Sequence[Requirement], finding: str, model: Model, notes: Notes
) -> list[Requirement]:
    """The other goals. Says what stands in the way of the missed ones, and raises unless they may be left aside."""
    kept = [goal for goal in goals if goal not in missed]
    for goal in missed:
        message = f"{finding}: {_obstacle(goal, model)}"
        if kept and _may_be_left_aside(goal):
            notes.warn(Code.UNREACHABLE, goal.at("limit"), f"{message} ЗИП подобран без учета этого требования.")
        else:
            notes.error(Code.UNREACHABLE, goal.at("limit"), message)
    notes.refuse_if_any()
    return kept


def richest(model: Model) -> Model:
    return model.with_stocks([MOST_STOCK if stock is None else stock for stock in model.stocks])


def _may_be_left_aside(goal: Requirement) -> bool:
    """Release 1.0.0 judged these but did not size for them, and the workbooks that it accepted must still open."""
    is_of_object = bool(goal.subject) and goal.indicator in (Indicator.AVAILABILITY, Indicator.DOWNTIME)
    return is_of_object or goal.indicator in (Indicator.MTBF, Indicator.MTTR)


def _obstacle(goal: Requirement, model: Model) -> str:
    top = richest(model)
    stocks = top.stocks
    best = next(judge(goal, model.with_stocks([None] * len(stocks))))
    if not best.met and goal.indicator not in OF_THE_KIT:
        value = spell(best.safe_bound, best.kind) + (" ч" if goal.indicator.kind.name == "TIME" else "")
        return (
            f"даже без ожидания запасных частей расчет дает для показателя «{goal.indicator.title}» {value}. "
            "Ослабьте требование, сократите время восстановления или введите резерв."
        )
    if not best.met:
        return "при конечном запасе нехватка всегда возможна. Ослабьте требование."

    def harm(row: int) -> float:
        verdict = verdict_on(goal, model.with_stocks([n if at == row else None for at, n in enumerate(stocks)]))
        return math.inf if verdict is None else abs(verdict.safe_bound - best.safe_bound)

    worst = model.lines[max((row for row in range(len(stocks)) if top.wait(row)), key=harm, default=0)].row
    return f"мешает прежде всего позиция {quoted(worst.name)}. " + (
        "Повысьте ее неснижаемый запас или сократите время доставки."
        if worst.stock is None
        else "Увеличьте заданный для нее запас или очистите эту ячейку."
    )
