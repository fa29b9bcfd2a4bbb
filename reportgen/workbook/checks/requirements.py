"""Whether each requirement names something that this workbook computes."""

from dataclasses import replace

from ..book import Book
from ..names import folded
from ..problems import Code, Problems
from ..references import Names
from ..schema import Indicator, Requirement

_WHOLE_PRODUCT = {folded(name) for name in ("изделие", "изделие в целом", "комплекс", "система", "комплект", "ЗИП")}


def with_subjects(book: Book, problems: Problems) -> Book:
    """The book with each subject as its own sheet spells it, and empty for the whole product."""
    return replace(book, requirements=tuple(_with_subject(row, book, problems) for row in book.requirements))


def _with_subject(requirement: Requirement, book: Book, problems: Problems) -> Requirement:
    if requirement.indicator is None:
        return requirement
    sheets, subjects = _subjects(requirement.indicator, book)
    if not subjects:
        message = (
            f"Показатель «{requirement.indicator.title}» не по чему вычислить. "
            f"Нужны данные {sheets}; либо удалите требование."
        )
        problems.error(Code.MISSING_VALUE, requirement.at("indicator"), message)
        return requirement
    if not requirement.subject:
        return requirement
    names = Names(subjects, sheets)
    if not names.find(requirement.subject) and folded(requirement.subject) in {
        *_WHOLE_PRODUCT,
        folded(book.document.product),
    }:
        return replace(requirement, subject="")
    return replace(requirement, subject=names.require(requirement.subject, requirement.at("subject"), problems) or "")


def _subjects(indicator: Indicator, book: Book) -> tuple[str, list[str]]:
    """Where the things that have this indicator are defined, and their names."""
    match indicator:
        case Indicator.DETECTION | Indicator.RESOLUTION:
            return "на листе «Устройства»", [row.name for row in book.devices]
        case Indicator.SUCCESS:
            return "на листе «Задания»", [row.name for row in book.tasks]
        case Indicator.KIT_AVAILABILITY | Indicator.KIT_DELAY:
            return "на листе «ЗИП»", [row.name for row in book.spares]
    names = [row.name for rows in (book.devices, book.parts, book.members) for row in rows]
    if not names and indicator is Indicator.MTTR and book.outages:
        return "на листе «Статистика»", [row.device for row in book.outages]
    return "на листах «Устройства», «Составные части» или «Комплекс»", names
