"""The parts list of a board or a unit, and the handbook that gives its failure rates."""

import math
from dataclasses import dataclass
from typing import Any

from .declaration import WORKING_RATES, RatedRow, Type, column, count, counts_of, rate, text, title

Factors = tuple[tuple[str, float], ...]
"""The filled cells of a row's factors, each with the title of its column."""

# The patterns match `normalised` headers, in which the Latin letters that look like Cyrillic ones have become those.
_COEFFICIENT = r"(?:коэфф?ициент\w*|коэфф?\b\.?|к-т\b)"
_LOAD = rf"{_COEFFICIENT} ?(?:электрической )?(?:нагр|загр)[^,]*|к_?н(?:агр)?(?=[, ]|$)"
_NO_MULTIPLIER = "усилен|трансформ|передач|делен|шума|стоячей|пульсац|полезного|мощности|готовности|вариации"
_SYMBOLS = r"к_?(?:э|р|пр|ф|к|т|м|с|r|v|f|q|s\d?|ст|стаб|корп|ис|кк|кс|д\.н|\d)|π\w{0,3}"
_FACTOR = rf"(?!температурный коэфф\w* (?:ем|сопр))(?:\w+(?:ый|ий) )?{_COEFFICIENT}(?! ?(?:{_NO_MULTIPLIER}))[^,]*"
_BOM_NAMES = (
    "Part Number", "MPN", "Manufacturer Part Number", "Mfr Part Number", "Тип", "Типономинал", "Компонент", "Name",
    "Part", "Comment", "Value", "Description", "Описание",
)  # fmt: skip
"""Of these columns of a BOM, the two that stand first here give a part its name and its full name."""
_BASE_RATES = ("Базовая интенсивность отказов", "λб", "λбсг", "λ0")


def _factors() -> Any:
    return column(
        "Коэффициент", Type.RATIO,
        "Поправочный множитель. Таких граф может быть сколько угодно: начните заголовок словом «Коэффициент». "
        "Если пусто: 1.",
        default=(), positive=True, plausible=1000.0, samples=("Коэффициент эксплуатации", "Коэффициент режима"),
        pattern=rf"{_FACTOR}|(?:{_SYMBOLS})(?=,|$| \()",
    )  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class Component(RatedRow):
    SHEET = "Перечень элементов"
    PURPOSE = (
        "Элементы, по которым вычисляется интенсивность отказов блока, устройства или строки комплекса. "
        "Перечень из ПЭ3 или BOM можно вставить как есть, вместе с его заголовками."
    )
    MAY_BE_FOREIGN = True

    owner: str = column(
        "Устройство", Type.OWNER,
        "Устройство, составная часть или строка комплекса. Можно не заполнять, если это ясно по блоку.",
        names_from="Устройства", synonyms=("Обозначение устройства", "Составная часть"),
    )  # fmt: skip
    block: str = column(
        "Блок", Type.NAME, "Блок с листа «Блоки». Если пусто, элемент относится к устройству в целом.",
        default="", names_from="Блоки", synonyms=("ТЭЗ", "Обозначение блока"),
    )  # fmt: skip
    designators: str = text(
        "Поз. обозначение", "Как в ПЭ3: R1…R100; C1-C38, C41. Задает количество, если оно не указано.",
        synonyms=(
            "Позиционное обозначение", "Позиционные обозначения", "Поз. обозначения", "Обозначение по схеме",
            "Обозначение на схеме", "Схемное обозначение", "Designator", "Designators", "Reference designator",
            "RefDes",
        ),
        loose_synonyms=("Reference", "References", "Ref", "Refs", "Обозначение", "Позиция", "Позиции", "Поз."),
    )  # fmt: skip
    name: str = column(
        "Элемент", Type.NAME, "Тип или группа одинаковых элементов.",
        required=True, synonyms=("Тип элемента", "Наименование элемента", "ЭРИ"), loose_synonyms=_BOM_NAMES,
    )  # fmt: skip
    quantity: int = count(
        "Количество", "Число таких элементов в одном блоке или устройстве.", symbol="n", default=1, least=0,
        loose_synonyms=counts_of(
            "элементов", "ЭРИ", "ЭРЭ", "компонентов", "деталей", "однотипных элементов",
            within=("на плате", "на плату", "в блоке", "в модуле", "в устройстве", "в изделии", "на изделие"),
        ),
    )  # fmt: skip
    failure_rate: float = rate(
        "Интенсивность отказов",
        "Одного элемента, до умножения на коэффициенты. Если пусто, берется с листа «Справочник».",
        synonyms=_BASE_RATES,
    )
    working_rate: float | None = rate(
        WORKING_RATES[0], "Одного элемента, уже умноженная на коэффициенты.",
        symbol="λэ", synonyms=WORKING_RATES[1:], is_offered=False,
    )  # fmt: skip
    loads: Factors = column(
        "Коэффициент нагрузки", Type.RATIO,
        "Нагрузка, по которой выбирают коэффициент режима. Печатается в отчете и множителем не является.",
        default=(), samples=("Коэффициент нагрузки",), pattern=_LOAD, is_offered=False,
    )  # fmt: skip
    factors: Factors = _factors()
    fitting: str = text(
        "Установка", "«Нет» или DNP исключает строку из расчета, как и слова «Не устанавливать» в примечании.",
        loose_synonyms=("DNP", "DNF", "Fitted", "Populate", "Устанавливается"), is_offered=False,
    )  # fmt: skip
    full_name: str = text(
        "Наименование", "Полное наименование для отчета.", synonyms=("Полное наименование",), loose_synonyms=_BOM_NAMES
    )

    group: str = ""
    """The heading that the row stands under or, without one, the kind of part that its designators tell."""
    not_fitted: tuple[str, ...] = ()
    """The designators that a note leaves out. `quantity` is without them, and is 0 if the whole row is left out."""
    handbook_type: str = ""
    """The type on «Справочник» that gave the rate."""

    @property
    def factor(self) -> float:
        """The product of the factors."""
        return math.prod(value for _, value in self.factors)

    @property
    def total_rate(self) -> float:
        """The failure rate of all the row's parts together, with the factors."""
        return self.quantity * self.failure_rate * self.factor


@dataclass(frozen=True, kw_only=True)
class PartType(RatedRow):
    SHEET = "Справочник"
    PURPOSE = "Справочник предприятия. Строка перечня без интенсивности отказов берет ее отсюда, по типу элемента."
    MAY_BE_FOREIGN = True

    name: str = title(
        "Тип", "Часть наименования элемента, например К10-17. Из подходящих типов берется самый длинный.",
        "Тип элемента", "Тип ЭРИ", "Тип изделия", "Элемент", "Type",
    )  # fmt: skip
    failure_rate: float | None = rate(
        "Интенсивность отказов", "Одного элемента, до умножения на коэффициенты.", synonyms=_BASE_RATES
    )
    factors: Factors = _factors()
