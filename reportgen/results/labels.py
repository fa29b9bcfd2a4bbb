"""What the figures of the results JSON are called in Russian, and which way each is better."""

from dataclasses import dataclass

from ..formula.numbers import Kind
from ..indicators import Indicator
from . import Json

HIGHER, LOWER, NEITHER = 1, -1, 0
UNITS = {Kind.TIME: "ч", Kind.RATE: "1/ч", Kind.MONEY: "руб."}
INDICATORS = {indicator.title: indicator for indicator in Indicator}


@dataclass(frozen=True)
class Label:
    name: str
    kind: Kind
    better: int = NEITHER


def label_of(indicator: Indicator) -> Label:
    return Label(indicator.title, indicator.kind, LOWER if indicator.is_upper_limit else HIGHER)


def indicator_of(requirement: Json) -> Indicator:
    """A line that is confirmed by other means has the engineer's own wording in place of an indicator's title."""
    return INDICATORS.get(requirement["indicator"], Indicator.OTHER)


def kind_of(requirement: Json) -> Kind:
    """How a requirement's limit and value are printed. A limit may be exactly 1, which an availability never is."""
    kind = indicator_of(requirement).kind
    return kind if kind in UNITS else Kind.PROBABILITY


_RATE, _MTTR, _OUTAGE = map(label_of, (Indicator.FAILURE_RATE, Indicator.MTTR, Indicator.DOWNTIME))
_KIT_AVAILABILITY = label_of(Indicator.KIT_AVAILABILITY)
_KIT_DELAY = Label("Среднее время задержки заявки", Kind.TIME, LOWER)
_COST = Label("Стоимость", Kind.MONEY)
_INDICATORS = {
    **{each.value.key: label_of(each) for each in Indicator if each.value.key},
    "reliability_without_repair": Label("Вероятность безотказной работы без ремонта", Kind.AVAILABILITY, HIGHER),
    "mttf": Label("Наработка до отказа без ремонта", Kind.TIME, HIGHER),
}

LABELS: dict[str, dict[str, Label]] = {
    "devices": {
        "failure_rate": _RATE,
        "detection_probability": Label("Вероятность обнаружения", Kind.PROBABILITY, HIGHER),
        "locate_device_time": Label("Время отыскания устройства", Kind.TIME, LOWER),
        "diagnostic_resolution": Label("Точность диагностирования", Kind.NUMBER, LOWER),
        "locate_block_time": Label("Время отыскания и замены блока", Kind.TIME, LOWER),
        "technical_delay": Label("Техническая задержка", Kind.TIME, LOWER),
        "base_mttr": Label("Время восстановления заменой блока", Kind.TIME, LOWER),
        "mttr": _MTTR,
    },
    "parts": {
        "failure_rate": _RATE,
        "detection_time": Label("Время обнаружения отказа", Kind.TIME, LOWER),
        "search_time": Label("Время отыскания элемента", Kind.TIME, LOWER),
        "repair_time": Label("Время устранения отказа", Kind.TIME, LOWER),
        "replacement_time": Label("Время замены", Kind.TIME, LOWER),
        "mttr": _MTTR,
    },
    "groups": {**_INDICATORS, "mttr": _MTTR, "mean_outage": _OUTAGE},
    "nodes": _INDICATORS,
    "system": {
        "mttr_weighted": Label("Среднее время восстановления с остановкой", Kind.TIME, LOWER),
        "mttr_independent": Label("Среднее время независимого восстановления", Kind.TIME, LOWER),
        "mttr_with_service": Label("Среднее время восстановления с учетом сервисных средств", Kind.TIME, LOWER),
        "mttr_with_parts": _MTTR,
        "spares_delay": Label("Среднее время ожидания ЗИП", Kind.TIME, LOWER),
        **_INDICATORS,
    },
    "spares": {
        "availability": _KIT_AVAILABILITY,
        "delay": _KIT_DELAY,
        "queue_delay": Label("Среднее время ожидания запасной части", Kind.TIME, LOWER),
        "cost": _COST,
        "supply_factor": Label("Коэффициент обеспеченности запасными частями", Kind.AVAILABILITY, HIGHER),
    },
    "spares.items": {
        "quantity": Label("Количество в изделии", Kind.COUNT),
        "demand": Label("Среднее число заявок за период", Kind.NUMBER),
        "stock": Label("Запас", Kind.COUNT),
        "price": Label("Цена", Kind.MONEY),
        "cost": _COST,
        "shortage_probability": Label("Вероятность недостаточности", Kind.PROBABILITY, LOWER),
        "availability": _KIT_AVAILABILITY,
        "delay": _KIT_DELAY,
        "queue_delay": Label("Среднее время ожидания запасной части", Kind.TIME, LOWER),
    },
    "fleet_spares": {
        "years": Label("Год", Kind.COUNT),
        "norm_table": Label("Потребность партии", Kind.COUNT),
        "norm": Label("Норматив", Kind.COUNT),
        "norm_sufficiency": Label("Обеспеченность при нормативе", Kind.PROBABILITY, HIGHER),
        "exact": Label("Точный план", Kind.COUNT),
    },
    "tasks": {
        "stable_failure_rate": Label("Интенсивность устойчивых отказов", Kind.RATE, LOWER),
        "mtbf": Label("Наработка до устойчивого отказа", Kind.TIME, HIGHER),
        "success_probability": Label("Вероятность выполнения задания", Kind.PROBABILITY, HIGHER),
        "mean_duration": Label("Средняя продолжительность задания", Kind.TIME, LOWER),
    },
    "statistics": {
        "count": Label("Число записей", Kind.COUNT),
        "mttr": Label("Среднее время восстановления по записям", Kind.TIME, LOWER),
        "lower": Label("Нижняя доверительная граница", Kind.TIME, LOWER),
        "upper": Label("Верхняя доверительная граница", Kind.TIME, LOWER),
        "time_95": Label("Время завершения 95 % восстановлений", Kind.TIME, LOWER),
        "full_mttr": Label("Среднее время при полных отказах", Kind.TIME, LOWER),
        "partial_mttr": Label("Среднее время при частичных отказах", Kind.TIME, LOWER),
        "predicted": Label("Расчетное время восстановления", Kind.TIME, LOWER),
    },
}
"""By the part of the JSON, then by key. A variant's `system` has the labels of `system`."""
