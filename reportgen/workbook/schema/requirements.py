"""The sheet of requirements and the indicators it may name."""

from dataclasses import dataclass, replace
from typing import Any

from ...formula.numbers import Kind
from ...indicators import NAMED_INDICATORS, Indicator
from .declaration import Column, Row, Type, column, text

_TYPES = {Kind.TIME: Type.TIME, Kind.RATE: Type.RATE, Kind.NUMBER: Type.NUMBER}
LIMIT_COLUMNS = {
    each: Column(
        each.title, _TYPES.get(each.kind, Type.FRACTION), each.value.hint,
        symbol=each.value.symbol, synonyms=each.value.synonyms,
        is_long_time=each.kind is Kind.TIME and not each.is_upper_limit,
    )
    for each in Indicator
}  # fmt: skip
"""An indicator's name and its limit are read like a column's header and its cell."""

_CLAUSE = ("Требование", "Требования", "Требование ТЗ", "Требования ТЗ", "Требование ТУ", "Текст требования")
"""These head the whole clause, or its first half, or beside «Показатель» its second half."""


@dataclass(frozen=True, kw_only=True)
class Requirement(Row):
    SHEET = "Требования"
    PURPOSE = "Требования ТЗ или ТУ, с которыми сравниваются результаты."
    MAY_LACK = ("limit",)

    indicator: Indicator = column(
        "Показатель", Type.INDICATOR, "Какой показатель нормирован.",
        required=True, choices={indicator.title: indicator for indicator in NAMED_INDICATORS},
        synonyms=("Наименование показателя", "Показатель надежности", "Наименование показателя надежности"),
        loose_synonyms=("Параметр", "Наименование параметра", "Характеристика", *_CLAUSE),
    )  # fmt: skip
    subject: str = column(
        "Объект", Type.NAME,
        "Устройство, часть, строка комплекса, узел, позиция ЗИП или задание. Если пусто — изделие в целом.",
        default="", names_from="Устройства",
    )  # fmt: skip
    limit: float = column(
        "Значение", Type.LIMIT,
        "Как в ТЗ: не более 30 мин; 0,999; 99,9 %; 0,95 за 1000 ч. Время пишите с единицей.",
        required=True, synonyms=("Требуемое значение", "Норма"),
        loose_synonyms=(
            "Значение показателя", "Значение по ТЗ", "Значение по ТУ", "Заданное значение", "Норма по ТЗ", "По ТЗ",
            "Требуется", *_CLAUSE,
        ),
    )  # fmt: skip
    source: str = text(
        "Источник",
        "Документ и пункт, например ТЗ, п. 4.3.1.",
        loose_synonyms=("Пункт", "Пункт ТЗ", "Пункт ТУ", "Номер пункта"),
    )
    confirmation: str = text(
        "Подтверждение",
        "Чем требование подтверждают помимо расчета, например «испытаниями по ПМ». Такая строка может называть любой "
        "показатель; тот, что рассчитывает программа, все равно проверяется.",
        synonyms=("Способ подтверждения", "Метод подтверждения"),
    )

    time: float | None = None
    """The line's own time of work, as in «0,95 за 1000 ч»; else «Время работы» holds."""
    gamma: float | None = None
    """The line's own γ; else «Гамма» holds."""
    wording: str = ""
    """The indicator as it was typed, in a line that is only quoted: «Назначенный срок службы»."""
    typed_name: str = ""
    stated: str = ""
    """«Показатель» and «Значение» as they were typed, in a line that has a confirmation."""

    def as_quoted(self) -> "Requirement":
        """A line with a confirmation, when the workbook has no data to compute its indicator from."""
        unset: dict[str, Any] = dict.fromkeys(("limit", "time", "gamma"))
        return replace(self, indicator=Indicator.OTHER, wording=self.typed_name, **unset)
