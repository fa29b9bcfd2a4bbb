"""Whether each requirement names something that this workbook computes."""

from dataclasses import replace

from ...indicators import Indicator, Scope
from ..book import Book
from ..names import folded
from ..problems import Code, Problems
from ..references import Labels, Names
from ..schema import Requirement, Role

_WHOLE_PRODUCT = {
    folded(name) for name in ("изделие", "изделие в целом", "в целом", "комплекс", "система", "комплект", "ЗИП")
}
_OF_UNITS = "на листах «Устройства», «Составные части», «Комплекс» или «Структура»"


def checked_requirements(book: Book, problems: Problems) -> tuple[Requirement, ...]:
    """The requirements with each subject as its own sheet spells it, and empty for the whole product."""
    members = {folded(member.name) for member in book.composition if member.name}
    left_out = [name for name in (*book.device_data, *book.part_data) if name and folded(name) not in members]
    units = Labels(book.composition, book.nodes, left_out, _OF_UNITS)
    return tuple(_checked(row, book, units, problems) if row.indicator else row for row in book.requirements)


def _checked(row: Requirement, book: Book, units: Labels, problems: Problems) -> Requirement:
    sheets, names = _subjects(row.indicator, book, units)
    has_data = names.all or (row.indicator is Indicator.MTTR and book.outages)
    if not has_data and not row.indicator.is_quoted:
        return _lacking(row, f"Нужны данные {sheets}", problems)
    row = replace(row, subject=_subject(row, book, names, problems))
    return _with_needs_checked(row, book, problems) if names is units and not row.indicator.is_quoted else row


def _subjects(indicator: Indicator, book: Book, units: Labels) -> tuple[str, Names]:
    """Where the things that have this indicator are defined, and their names."""
    match indicator.scope:
        case Scope.DEVICE:
            sheet, names = "на листе «Устройства»", [row.name for row in book.devices]
        case Scope.TASK:
            sheet, names = "на листе «Задания»", [row.name for row in book.tasks]
        case Scope.KIT:
            sheet, names = "на листе «ЗИП»", [row.name for row in book.spares]
        case _ if indicator is Indicator.MTTR and book.outages and not book.composition:
            sheet, names = "на листе «Статистика»", [row.device for row in book.outages]
        case _:
            return _OF_UNITS, units
    return sheet, Names(names, sheet)


def _subject(row: Requirement, book: Book, names: Names, problems: Problems) -> str:
    if not row.subject:
        return ""
    if not names.find(row.subject) and folded(row.subject) in {*_WHOLE_PRODUCT, folded(book.document.product)}:
        return ""
    if row.indicator.is_quoted:
        return names.find(row.subject) or row.subject
    is_shared = isinstance(names, Labels) and len(names.meant_by(row.subject)) > 1
    if is_shared and row.indicator is Indicator.MTTR:
        rows = [member for member in book.members if folded(member.name or "") == folded(row.subject)]
        unit = Names([*book.device_data, *book.part_data]).find(row.subject)
        if unit and not any(member.has("mttr") or member.has("needed") for member in rows):  # one time for them all
            return unit
    return names.require(row.subject, row.at("subject"), problems) or ""


def _with_needs_checked(row: Requirement, book: Book, problems: Problems) -> Requirement:
    parameters = book.parameters
    has_own_repair = (
        row.subject in book.device_data
        or row.subject in book.part_data
        or any(
            member.label == row.subject and member.role is Role.SERVICE and member.has("mttr")
            for member in book.members
        )
    )
    if not book.is_repaired and row.indicator.value.needs_repair and not has_own_repair:
        row = _lacking(row, "Заполните «Среднее время восстановления» на листе «Комплекс»", problems)
    if row.indicator.is_timed and not row.has("time") and not parameters.has("mission_time"):
        message = (
            f"Не сказано, за какое время нормирован показатель «{row.indicator.title}». Допишите время к значению, "
            "например «0,95 за 1000 ч», или задайте «Время работы» на листе «Параметры»."
        )
        problems.error(Code.MISSING_VALUE, row.at("limit"), message)
    if row.indicator is Indicator.UTILISATION and not any(
        map(parameters.has, ("maintenance_period", "maintenance_duration"))
    ):
        row = _lacking(row, "Задайте «Периодичность ТО» и «Продолжительность ТО» на листе «Параметры»", problems)
    return row


def _lacking(row: Requirement, advice: str, problems: Problems) -> Requirement:
    """A line whose indicator cannot be computed is an error, unless it is confirmed by other means."""
    if row.confirmation:
        message = f"Требование приведено в отчете без вывода: показатель не по чему вычислить. {advice}."
        problems.warn(Code.UNUSED, row.at("indicator"), message)
        return row.as_quoted()
    message = f"Показатель «{row.indicator.title}» не по чему вычислить. {advice}; либо удалите требование."
    problems.error(Code.MISSING_VALUE, row.at("indicator"), message)
    return row
