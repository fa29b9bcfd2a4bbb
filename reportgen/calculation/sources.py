"""The documents that formulas come from, as the report's list of references gives them."""

from ..formula import Source
from ..workbook.book import Book
from ..workbook.names import folded

OST = Source(
    "ОСТ 45.65-96 Методика расчета среднего времени восстановления оборудования электросвязи. — "
    "М.: ЦНТИ «Информсвязь», 1997",
    "ОСТ 45.65-96",
)
TERMS = Source(
    "ГОСТ Р 27.102-2021 Надежность в технике. Надежность объекта. Термины и определения", "ГОСТ Р 27.102-2021"
)
"""Cited for the names of indicators, never for a formula."""
HANDBOOK = Source(
    "Надежность технических систем: Справочник / Ю. К. Беляев, В. А. Богатырев, В. В. Болотин и др.; "
    "под ред. И. А. Ушакова. — М.: Радио и связь, 1985"
)
"""Cited as 6.14 of the standard cites it: for the methods of redundancy in general, never for a formula."""
ZHADNOV = Source(
    "Жаднов В. В. Методики расчета показателей ремонтопригодности автоматизированных систем управления и "
    "связи / Национальный исследовательский университет «Высшая школа экономики». — М., 2015"
)
ZAKORA = Source(
    "Закора О. В., Селеенко Е. Е., Соколов Д. Л., Фещенко А. Б. Взаимосвязь коэффициента готовности "
    "аппаратуры оперативной диспетчерской связи с достаточностью комплекта запасных технических средств при "
    "восстановлении после отказов в условиях чрезвычайной ситуации"
)
TSYM = Source(
    "Цым А. Ю., Деарт И. Д., Пальцин Д. А., Кузьмичев В. А. Методика расчета нормативов группового ЗИП на "
    "ремонтно-эксплуатационное обслуживание оборудования связи // Электросвязь. — 2015"
)


def own_sources(book: Book) -> list[Source]:
    """The engineer's «Документы». A standard that the report cites too is listed once."""
    standards = {folded(each.name): each for each in (OST, TERMS)}
    return [
        standards.get(folded(row.name))
        or Source(". — ".join(filter(None, [f"{row.name} {row.full_name}".strip(), row.note])), row.name)
        for row in book.references
    ]
