"""The sheet of requirements and the indicators it may name."""

from dataclasses import dataclass
from enum import Enum

from .declaration import Column, Row, Type, column, text


def _indicator(name: str, value_type: Type, hint: str, symbol: str, *synonyms: str) -> Column:
    return Column(name, value_type, hint, symbol=symbol, synonyms=synonyms)


class Indicator(Enum):
    """Each value is declared like a column, because its name and its limit are read like one."""

    MTTR = _indicator(
        "Среднее время восстановления", Type.TIME, "Без административной задержки и ожидания ЗИП.", "Тв",
        "Время восстановления", "Твс",
    )  # fmt: skip
    DOWNTIME = _indicator(
        "Среднее время до восстановления", Type.TIME, "С административной задержкой и ожиданием ЗИП.", "",
        "Время до восстановления",
    )  # fmt: skip
    AVAILABILITY = _indicator("Коэффициент готовности", Type.FRACTION, "Со всеми задержками.", "Кг")
    MTBF = _indicator(
        "Наработка на отказ",
        Type.TIME,
        "Средняя наработка на отказ.",
        "То",
        "Средняя наработка на отказ",
        "Т0",
    )
    KIT_AVAILABILITY = _indicator("Коэффициент готовности ЗИП", Type.FRACTION, "Комплекта или позиции.", "Кг.ЗИП")
    KIT_DELAY = _indicator("Задержка ЗИП", Type.TIME, "Среднее время задержки заявки на запасную часть.", "ΔtЗИП", "Δt")
    DETECTION = _indicator(
        "Вероятность обнаружения", Type.FRACTION, "По листу «Блоки».", "Pо", "Вероятность обнаружения отказа"
    )
    RESOLUTION = _indicator("Точность диагностирования", Type.NUMBER, "По словарю или по блокам.", "n")
    SUCCESS = _indicator("Вероятность выполнения задания", Type.FRACTION, "Каждого задания или указанного.", "")

    @property
    def title(self) -> str:
        return self.value.name

    @property
    def is_upper_limit(self) -> bool:
        return self in (Indicator.MTTR, Indicator.DOWNTIME, Indicator.KIT_DELAY, Indicator.RESOLUTION)

    @property
    def bound(self) -> str:
        return "не более" if self.is_upper_limit else "не менее"


@dataclass(frozen=True, kw_only=True)
class Requirement(Row):
    SHEET = "Требования"
    PURPOSE = "Требования ТЗ или ТУ, с которыми сравниваются результаты."

    indicator: Indicator = column(
        "Показатель", Type.INDICATOR, "Какой показатель нормирован.",
        required=True, choices={indicator.title: indicator for indicator in Indicator},
    )  # fmt: skip
    subject: str = column(
        "Объект", Type.NAME, "Устройство, часть, группа, позиция ЗИП или задание. Если пусто — изделие в целом.",
        default="", names_from="Устройства",
    )  # fmt: skip
    limit: float = column(
        "Значение", Type.LIMIT, "Предельное значение. Время пишите с единицей: 30 мин; вероятность — 0,999 или 99,9 %.",
        required=True, synonyms=("Требуемое значение", "Норма"),
    )  # fmt: skip
    source: str = text("Источник", "Документ и пункт, например ТЗ, п. 4.3.1.")
