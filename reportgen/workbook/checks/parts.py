"""Whether a constituent part's sheets hold what its way of checking and of restoring needs."""

from ..book import PartData
from ..problems import Code, Problems, quoted
from ..schema import Checking, Control, Remedy
from .rules import not_all_zero, require, unused


def has_rate(part: PartData) -> bool:
    return part.row.has("failure_rate") or bool(part.groups)


def check_part(part: PartData, problems: Problems) -> None:
    row = part.row
    counted: dict[str, Control] = {}
    for control in part.controls:
        _check_control(control, part, problems)
        if control.has("quantity") and counted.setdefault(control.name, control).quantity != control.quantity:
            message = f"Для параметра {quoted(control.name)} выше указано другое количество. Укажите одно и то же."
            problems.error(Code.CONFLICT, control.at("quantity"), message)
    not_all_zero(part.groups, problems)

    if row.remedy is Remedy.REPLACEMENT:
        require(row, "replacement_time", "при восстановлении заменой", problems)
        if row.preparation_time:
            unused(row, "preparation_time", "часть восстанавливается заменой", problems)
    elif row.remedy is Remedy.REPAIR:
        for key in ("replacement_time", "spares_delay"):
            unused(row, key, "часть восстанавливается ремонтом", problems)
        if not part.groups:
            message = f"Для ремонтируемой части {quoted(row.name)} нет строк на листе «Группы элементов». Добавьте их."
            problems.error(Code.MISSING_VALUE, row.at("remedy"), message)
        for group in part.groups:
            probe = next((probe for probe in part.probes if probe.group == group.name), None)
            if probe is None:
                require(group, "check_time", "группе, для которой нет строк на листе «Проверки»", problems)
            elif group.has("check_time"):
                unused(probe, "duration", "время проверки задано на листе «Группы элементов»", problems)


def _check_control(control: Control, part: PartData, problems: Problems) -> None:
    if control.checking in (Checking.PERIODIC, Checking.RANDOM):
        require(control, "period", f"при виде контроля «{control.checking}»", problems)
    if control.checking is Checking.CONTINUOUS:
        unused(control, "period", "контроль непрерывный", problems)
    if control.checking is not Checking.INTERRUPTING:
        unused(control, "duration", "контроль не прерывает работу", problems)
    elif not control.has("period"):
        require(control, "duration", "для выбора оптимального периода контроля", problems)
        if not has_rate(part):
            require(part.row, "failure_rate", "для выбора оптимального периода контроля", problems)
    elif control.period and control.duration and control.duration >= control.period:
        message = "Контроль длится не меньше своего периода: на работу времени не остается. Проверьте числа и единицы."
        problems.error(Code.CONFLICT, control.at("duration"), message)
