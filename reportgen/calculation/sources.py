"""The documents that formulas come from, as the report's list of references gives them."""

from ..formula import Source
from ..workbook.book import Book
from ..workbook.names import folded

OST = Source(
    "ОСТ 45.65-96 Методика расчета среднего времени восстановления оборудования электросвязи. — "
    "М.: ЦНТИ «Информсвязь», 1997",
    "ОСТ 45.65-96",
)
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
    """The engineer's «Документы». The standard among them is the one that formulas cite."""
    return [
        OST
        if folded(row.name) == folded(OST.name)
        else Source(". — ".join(filter(None, [f"{row.name} {row.full_name}".strip(), row.note])), row.name)
        for row in book.references
    ]
