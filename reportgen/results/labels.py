"""What the figures of the results JSON are called in Russian, and which way each is better."""

from dataclasses import dataclass

from ..formula.numbers import Kind
from ..indicators import Indicator
from . import Json

HIGHER, LOWER, NEITHER = 1, -1, 0
UNITS = {Kind.TIME: "ч", Kind.RATE: "1/ч", Kind.MONEY: "руб."}
INDICATORS = {indicator.title: indicator for indicator in Indicator}


@dataclass(frozen=True)
class FigureLabel:
    name: str
    kind: Kind
    better: int = NEITHER


def label_of(indicator: Indicator) -> FigureLabel:
    return FigureLabel(indicator.title, indicator.kind, LOWER if indicator.is_upper_limit else HIGHER)


def indicator_of(requirement: Json) -> Indicator:
    """A line that is confirmed by other means has the engineer's own wording in place of an indicator's title."""
    return INDICATORS.get(requirement["indicator"], Indicator.OTHER)


def kind_of(requirement: Json) -> Kind:
    """How a requirement's limit and value are printed. A limit may be exactly 1, which an availability never is."""
    kind = indicator_of(requirement).kind
    return kind if kind in UNITS else Kind.PROBABILITY


_RATE, _MTTR, _OUTAGE = map(label_of, (Indicator.FAILURE_RATE, Indicator.MTTR, Indicator.DOWNTIME))
_KIT_AVAILABILITY = label_of(Indicator.KIT_AVAILABILITY)
_KIT_DELAY = FigureLabel("Среднее время задержки заявки", Kind.TIME, LOWER)
_COST = FigureLabel("Стоимость", Kind.MONEY)
_INDICATORS = {
    **{each.value.key: label_of(each) for each in Indicator if each.value.key},
    "reliability_without_repair": FigureLabel("Вероятность безотказной работы без ремонта", Kind.AVAILABILITY, HIGHER),
    "mttf": FigureLabel("Наработка до отказа без ремонта", Kind.TIME, HIGHER),
}

LABELS: dict[str, dict[str, FigureLabel]] = {
    "devices": {
        "failure_rate": _RATE,
        "detection_probability": FigureLabel("Вероятность обнаружения", Kind.PROBABILITY, HIGHER),
        "locate_device_time": FigureLabel("Время отыскания устройства", Kind.TIME, LOWER),
        "diagnostic_resolution": FigureLabel("Точность диагностирования", Kind.NUMBER, LOWER),
        "locate_block_time": FigureLabel("Время отыскания и замены блока", Kind.TIME, LOWER),
        "technical_delay": FigureLabel("Техническая задержка", Kind.TIME, LOWER),
        "base_mttr": FigureLabel("Время восстановления заменой блока", Kind.TIME, LOWER),
        "mttr": _MTTR,
    },
    "parts": {
        "failure_rate": _RATE,
        "detection_time": FigureLabel("Время обнаружения отказа", Kind.TIME, LOWER),
        "search_time": FigureLabel("Время отыскания элемента", Kind.TIME, LOWER),
        "repair_time": FigureLabel("Время устранения отказа", Kind.TIME, LOWER),
        "replacement_time": FigureLabel("Время замены", Kind.TIME, LOWER),
        "mttr": _MTTR,
    },
    "groups": {**_INDICATORS, "mttr": _MTTR, "mean_outage": _OUTAGE},
    "nodes": _INDICATORS,
    "system": {
        "mttr_weighted": FigureLabel("Среднее время восстановления с остановкой", Kind.TIME, LOWER),
        "mttr_independent": FigureLabel("Среднее время независимого восстановления", Kind.TIME, LOWER),
        "mttr_with_service": FigureLabel("Среднее время восстановления с учетом сервисных средств", Kind.TIME, LOWER),
        "mttr_with_parts": _MTTR,
        "spares_delay": FigureLabel("Среднее время ожидания ЗИП", Kind.TIME, LOWER),
        **_INDICATORS,
    },
    "spares": {
        "availability": _KIT_AVAILABILITY,
        "delay": _KIT_DELAY,
        "queue_delay": FigureLabel("Среднее время ожидания запасной части", Kind.TIME, LOWER),
        "cost": _COST,
        "supply_factor": FigureLabel("Коэффициент обеспеченности запасными частями", Kind.AVAILABILITY, HIGHER),
    },
    "spares.items": {
        "quantity": FigureLabel("Количество в изделии", Kind.COUNT),
        "demand": FigureLabel("Среднее число заявок за период", Kind.NUMBER),
        "stock": FigureLabel("Запас", Kind.COUNT),
        "price": FigureLabel("Цена", Kind.MONEY),
        "cost": _COST,
        "shortage_probability": FigureLabel("Вероятность недостаточности", Kind.PROBABILITY, LOWER),
        "availability": _KIT_AVAILABILITY,
        "delay": _KIT_DELAY,
        "queue_delay": FigureLabel("Среднее время ожидания запасной части", Kind.TIME, LOWER),
    },
    "fleet_spares": {
        "years": FigureLabel("Год", Kind.COUNT),
        "norm_table": FigureLabel("Потребность партии", Kind.COUNT),
        "norm": FigureLabel("Норматив", Kind.COUNT),
        "norm_sufficiency": FigureLabel("Обеспеченность при нормативе", Kind.PROBABILITY, HIGHER),
        "exact": FigureLabel("Точный план", Kind.COUNT),
    },
    "tasks": {
        "stable_failure_rate": FigureLabel("Интенсивность устойчивых отказов", Kind.RATE, LOWER),
        "mtbf": FigureLabel("Наработка до устойчивого отказа", Kind.TIME, HIGHER),
        "success_probability": FigureLabel("Вероятность выполнения задания", Kind.PROBABILITY, HIGHER),
        "mean_duration": FigureLabel("Средняя продолжительность задания", Kind.TIME, LOWER),
    },
    "statistics": {
        "count": FigureLabel("Число записей", Kind.COUNT),
        "mttr": FigureLabel("Среднее время восстановления по записям", Kind.TIME, LOWER),
        "lower": FigureLabel("Нижняя доверительная граница", Kind.TIME, LOWER),
        "upper": FigureLabel("Верхняя доверительная граница", Kind.TIME, LOWER),
        "time_95": FigureLabel("Время завершения 95 % восстановлений", Kind.TIME, LOWER),
        "full_mttr": FigureLabel("Среднее время при полных отказах", Kind.TIME, LOWER),
        "partial_mttr": FigureLabel("Среднее время при частичных отказах", Kind.TIME, LOWER),
        "predicted": FigureLabel("Расчетное время восстановления", Kind.TIME, LOWER),
    },
}
"""The labels, keyed by the part of the JSON and then by the figure. A variant's `system` has the labels of `system`."""
