"""The sheets that describe a device for ОСТ 45.65-96."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from .declaration import (
    RatedRow,
    Row,
    Type,
    choice,
    column,
    count,
    counts_of,
    environment_factor,
    rate,
    text,
    time,
    title,
)

DAY = 24.0


class Stage(StrEnum):
    SEARCH = "отыскание в тракте"
    DELAY = "техническая задержка"


def _device() -> Any:
    hint = "К какому устройству относится строка. Если устройство одно, можно не заполнять."
    return column("Устройство", Type.OWNER, hint, names_from="Устройства", synonyms=("Обозначение устройства",))


@dataclass(frozen=True, kw_only=True)
class Device(RatedRow):
    SHEET = "Устройства"
    PURPOSE = "Устройства, восстанавливаемые заменой блоков (ОСТ 45.65-96): по строке на устройство."
    KEY = ("name",)

    name: str = title("Устройство", "Краткое обозначение устройства, например МП-1.", "Обозначение устройства")
    replacement_time: float = time(
        "Время замены", "Замена одного блока исправным из ЗИП; формулы (9), (10) ОСТ 45.65-96.",
        symbol="tзам", required=True, plausible=DAY, synonyms=("Время замены блока", "Среднее время замены"),
    )  # fmt: skip
    check_time: float = time(
        "Время проверки", "Проверка устройства после замены блока; формулы (9), (10) ОСТ 45.65-96.",
        symbol="T", required=True, plausible=DAY, synonyms=("Среднее время проверки",),
    )  # fmt: skip
    symptom_time: float = time(
        "Время определения признака", "Определение признака неисправности; формулы (8), (10) ОСТ 45.65-96.",
        symbol="tоп", default=0.0, plausible=DAY, synonyms=("Время определения признака неисправности",),
    )  # fmt: skip
    search_time: float | None = time(
        "Время отыскания в тракте",
        "Поиск отказа, не обнаруженного контролем; формула (5) ОСТ 45.65-96. Можно расписать на листе «Операции».",
        symbol="tот", synonyms=("Время отыскания неисправности в тракте",),
    )  # fmt: skip
    technical_delay: float | None = time(
        "Техническая задержка",
        "Вспомогательные операции; формула (3) ОСТ 45.65-96. Можно расписать на листе «Операции».",
        symbol="tтз", synonyms=("Время технической задержки",),
    )  # fmt: skip
    detection_probability: float | None = column(
        "Вероятность обнаружения", Type.FRACTION,
        "Только если задана в ТЗ; иначе вычисляется по листу «Блоки», формула (6) ОСТ 45.65-96.",
        unit="%", symbol="Pо", synonyms=("Вероятность обнаружения отказа", "P0"),
    )  # fmt: skip
    resolution: float | None = column(
        "Точность диагностирования", Type.NUMBER,
        "Среднее число подозреваемых блоков, только если задано в ТЗ; формула (10) ОСТ 45.65-96.",
        symbol="n", least=1, synonyms=("Средняя точность диагностирования",),
    )  # fmt: skip
    failure_rate: float | None = rate(
        "Интенсивность отказов",
        "Без покупной части и ПО; формула (14) ОСТ 45.65-96. Если пусто, вычисляется по листу «Блоки».",
        symbol="λ1", positive=True, synonyms=("λ",),
    )  # fmt: skip
    wiring_ratio: float | None = column(
        "Доля отказов монтажа", Type.RATIO,
        "Отношение числа отказов монтажа к числу отказов блоков, например 0,05; формула (13) ОСТ 45.65-96.",
        symbol="q", plausible=3.0,
    )  # fmt: skip
    wiring_mttr: float | None = time(
        "Время восстановления монтажа", "Нужно вместе с долей отказов монтажа; формула (13) ОСТ 45.65-96.",
        symbol="Тм",
    )  # fmt: skip
    bought_rate: float | None = rate(
        "Интенсивность отказов покупной части", "Готовая аппаратура в устройстве; формула (14) ОСТ 45.65-96.",
        symbol="λ2",
    )  # fmt: skip
    bought_mttr: float | None = time(
        "Время восстановления покупной части", "По документации поставщика; формула (14) ОСТ 45.65-96.",
        symbol="Тв2",
    )  # fmt: skip
    software_rate: float | None = rate(
        "Интенсивность отказов ПО",
        "Отказы программного обеспечения; формула (15) ОСТ 45.65-96.",
        symbol="λпо",
    )
    software_mttr: float | None = time(
        "Время восстановления ПО", "Перезапуск или перезагрузка; формула (15) ОСТ 45.65-96.", symbol="Твпо"
    )
    description: str = text("Описание", "Назначение устройства и порядок его восстановления; абзац отчета.")


@dataclass(frozen=True, kw_only=True)
class BlockRow(RatedRow):
    SHEET = "Блоки"
    PURPOSE = "Сменные блоки (ТЭЗ) каждого устройства, их надежность и охват встроенным контролем."
    SYNONYMS = ("ТЭЗ",)
    KEY = ("owner", "name")

    owner: str = _device()
    name: str = title("Блок", "Краткое обозначение блока (ТЭЗ).", "ТЭЗ", "Обозначение блока")
    quantity: int = count(
        "Количество", "Число таких блоков в устройстве; формула (6) ОСТ 45.65-96.", symbol="n", default=1,
        loose_synonyms=counts_of("блоков", "ТЭЗ", "модулей", "плат", "ячеек", within=("в устройстве",)),
    )  # fmt: skip
    failure_rate: float | None = rate(
        "Интенсивность отказов",
        "Одного блока; формула (6) ОСТ 45.65-96. Если пусто у всех блоков, они считаются равнонадежными.",
    )
    environment: float | None = environment_factor(
        "Множитель к интенсивности отказов блока, заданной или найденной по перечню.", is_offered=False
    )
    detected_share: float | None = column(
        "Доля обнаруживаемых отказов", Type.FRACTION,
        "Какую часть отказов блока обнаруживает контроль; формула (6) ОСТ 45.65-96. Если пусто у всех, 100 %.",
        unit="%", synonyms=("Полнота контроля",),
    )  # fmt: skip
    detected_rate: float | None = rate(
        "Интенсивность обнаруживаемых отказов", "Вместо доли обнаруживаемых отказов; формула (6) ОСТ 45.65-96.",
        symbol="λо",
    )  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class Lamp(Row):
    SHEET = "Индикаторы"
    PURPOSE = "Индикаторы, которые осматривают, чтобы найти отказавшее устройство."
    KEY = ("owner", "name")

    owner: str = _device()
    name: str = title("Индикатор", "Название индикатора или группы индикаторов.")
    quantity: int = count("Количество", "Число таких индикаторов.", default=1, loose_synonyms=counts_of("индикаторов"))
    reading_time: float = time(
        "Время оценки", "Оценка состояния одного индикатора; формулы (4), (5) ОСТ 45.65-96.", "с",
        symbol="t", required=True, plausible=1.0,
    )  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class Symptom(RatedRow):
    SHEET = "Диагностический словарь"
    PURPOSE = "Признаки неисправностей и блоки, которые при каждом из них попадают под подозрение."
    SYNONYMS = ("Словарь",)
    KEY = ("owner", "name")

    owner: str = _device()
    name: str = title("Признак", "Как проявляется неисправность.", "Признак неисправности")
    failure_rate: float | None = rate(
        "Интенсивность отказов",
        "Отказов с этим признаком; формула (8) ОСТ 45.65-96. Если пусто, находится по перечням блоков.",
    )
    probability: float | None = column(
        "Вероятность", Type.FRACTION,
        "Вместо интенсивности: доля отказов с этим признаком, в сумме 100 %; формулы (11), (12) ОСТ 45.65-96.",
        unit="%", symbol="P",
    )  # fmt: skip
    suspects: str = text("Подозреваемые блоки", "Обозначения с листа «Блоки» через точку с запятой: ЦП; КМ.")
    suspect_count: float | None = count(
        "Число подозреваемых блоков", "Вместо перечня; формула (9) ОСТ 45.65-96.", symbol="n"
    )


@dataclass(frozen=True, kw_only=True)
class OperationRow(Row):
    SHEET = "Операции"
    PURPOSE = "Операции, из которых складываются отыскание неисправности в тракте и техническая задержка."
    KEY = ("owner", "stage", "name")

    owner: str = _device()
    stage: Stage = choice("Этап", "К какой составляющей времени относится операция.", Stage, required=True)
    name: str = title("Операция", "Что делает персонал.")
    duration: float = time(
        "Время", "Продолжительность операции; формула (7) и пункт 6.10 ОСТ 45.65-96.",
        symbol="t", required=True, plausible=DAY, synonyms=("Время операции", "Продолжительность"),
    )  # fmt: skip
