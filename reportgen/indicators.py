"""Every indicator that a requirement may name, declared once.

The reader, verdicts, sizing, recommendations, variants, the JSON, the tables and the report all take an indicator's
names, its unit, its direction and its value from here. docs/methods.md defines each of them.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import TYPE_CHECKING, Any

from .formula.numbers import Kind
from .terms import YEAR

if TYPE_CHECKING:  # the model loads SciPy, which reading a workbook or stored results does not need
    from .model import Estimate, KitPerformance, Performance


class Scope(Enum):
    """What kind of thing has the indicator."""

    PRODUCT = auto()
    """The product, or a node, a function, a group or a unit in it."""
    KIT = auto()
    DEVICE = auto()
    TASK = auto()
    QUOTED = auto()
    """Nothing in a workbook gives it, so the report repeats the requirement with no verdict."""


class Better(Enum):
    HIGHER = "не менее"
    LOWER = "не более"


class Condition(Enum):
    """What an indicator is taken at."""

    TIME = auto()
    GAMMA = auto()


@dataclass(frozen=True, eq=False)
class Declaration:
    title: str
    kind: Kind
    better: Better
    hint: str
    """Explains the indicator in the blank workbook and in the guide."""
    symbol: str = ""
    synonyms: tuple[str, ...] = ()
    phrases: tuple[str, ...] = ()
    """Its name within a sentence, if that is not the title: in the nominative and, if it differs, the accusative."""
    scope: Scope = Scope.PRODUCT
    key: str = ""
    """Its key among the figures of the product, a node or a group in the results JSON."""
    condition: Condition | None = None
    is_steady: bool = False
    """It is a long-run share of time, and so the same over whatever period a requirement names."""
    needs_repair: bool = True
    """No product that is not repaired has it."""
    of_product: Callable[["Performance"], "Estimate | None"] | None = None
    of_kit: Callable[["KitPerformance"], "Estimate"] | None = None


def _downtime(title: str, hours: float, period: str, **details: Any) -> Declaration:
    return Declaration(
        title, Kind.TIME, Better.LOWER, f"Среднее суммарное время простоя за {hours:g} ч.".replace(".5", ",5"),
        phrases=(f"среднее время простоя за {period}",), of_product=lambda it: it.downtime_within(hours), **details,
    )  # fmt: skip


def _quoted(title: str, symbol: str) -> Declaration:
    hint = "Не рассчитывается: требование приводится в отчете без заключения."
    return Declaration(title, Kind.TIME, Better.HIGHER, hint, symbol, scope=Scope.QUOTED)


class Indicator(Enum):
    """The indicators of the product stand in the order in which a report works them."""

    MTTR = Declaration(
        "Среднее время восстановления", Kind.TIME, Better.LOWER, "Без административной задержки и ожидания ЗИП.", "Тв",
        (
            "Время восстановления", "Твс", "MTTR", "Среднее время восстановления работоспособности",
            "Среднее время восстановления работоспособного состояния",
        ),
        of_product=lambda it: it.repair_time,
    )  # fmt: skip
    DOWNTIME = Declaration(
        "Среднее время до восстановления", Kind.TIME, Better.LOWER, "С административной задержкой и ожиданием ЗИП.",
        synonyms=("Время до восстановления", "MDT"), key="mttr", of_product=lambda it: it.mean_outage,
    )  # fmt: skip
    FAILURE_RATE = Declaration(
        "Интенсивность отказов", Kind.RATE, Better.LOWER, "Параметр потока отказов; равна 1/То.", "λ",
        ("Параметр потока отказов", "Средняя интенсивность отказов", "Суммарная интенсивность отказов"),
        key="failure_rate", needs_repair=False, of_product=lambda it: it.failure_rate,
    )  # fmt: skip
    MTBF = Declaration(
        "Наработка на отказ", Kind.TIME, Better.HIGHER, "Средняя наработка на отказ.", "То",
        (
            "Средняя наработка на отказ", "Средняя наработка между отказами", "Наработка между отказами",
            "Среднее время наработки на отказ", "Время наработки на отказ", "Среднее время между отказами", "Т0",
            "MTBF",
        ),
        ("средняя наработка на отказ", "среднюю наработку на отказ"),
        key="mtbf", needs_repair=False, of_product=lambda it: it.mtbf,
    )  # fmt: skip
    AVAILABILITY = Declaration(
        "Коэффициент готовности", Kind.AVAILABILITY, Better.HIGHER, "Со всеми задержками.", "Кг",
        ("Доступность", "Коэффициент доступности", "Availability", "Uptime"),
        key="availability", is_steady=True, of_product=lambda it: it.availability,
    )  # fmt: skip
    UNAVAILABILITY = Declaration(
        "Коэффициент простоя", Kind.PROBABILITY, Better.LOWER, "Равен 1 − Кг.", "Кп",
        ("Коэффициент неготовности", "Кнг", "Кн"),
        key="unavailability", is_steady=True, of_product=lambda it: it.unavailability,
    )  # fmt: skip
    FAILURE_ON_DEMAND = Declaration(
        "Средняя вероятность отказа на запрос", Kind.PROBABILITY, Better.LOWER,
        "Для систем защиты; равна коэффициенту простоя. Уровень полноты безопасности не определяется.", "PFDavg",
        (
            "PFD", "Вероятность отказа на запрос", "Средняя вероятность опасного отказа по запросу",
            "Средняя вероятность отказа по запросу", "Вероятность отказа по запросу",
        ),
        ("средняя вероятность отказа на запрос", "среднюю вероятность отказа на запрос"),
        is_steady=True, of_product=lambda it: it.unavailability,
    )  # fmt: skip
    YEARLY_DOWNTIME = _downtime("Простой за год", YEAR, "год", synonyms=("Годовой простой",), key="yearly_downtime")
    QUARTERLY_DOWNTIME = _downtime("Простой за квартал", YEAR / 4, "квартал")
    MONTHLY_DOWNTIME = _downtime("Простой за месяц", YEAR / 12, "месяц")
    RELIABILITY = Declaration(
        "Вероятность безотказной работы", Kind.AVAILABILITY, Better.HIGHER,
        "За «Время работы» с листа «Параметры» или за свое время: 0,95 за 1000 ч.", "P(t)", ("ВБР", "R(t)"),
        key="reliability", condition=Condition.TIME, needs_repair=False, of_product=lambda it: it.reliability,
    )  # fmt: skip
    OPERATIONAL_AVAILABILITY = Declaration(
        "Коэффициент оперативной готовности", Kind.AVAILABILITY, Better.HIGHER,
        "За то же время, что и вероятность безотказной работы.", "Ког",
        key="operational_availability", condition=Condition.TIME, of_product=lambda it: it.operational_availability,
    )  # fmt: skip
    UTILISATION = Declaration(
        "Коэффициент технического использования", Kind.AVAILABILITY, Better.HIGHER,
        "Нужны периодичность и продолжительность ТО.", "Кти",
        key="utilisation", is_steady=True, of_product=lambda it: it.utilisation,
    )  # fmt: skip
    MTTF = Declaration(
        "Наработка до отказа", Kind.TIME, Better.HIGHER, "Средняя, без восстановления резерва.", "Тср",
        (
            "Средняя наработка до отказа", "Средняя наработка до первого отказа", "Среднее время безотказной работы",
            "Среднее время до отказа", "MTTF",
        ),
        ("средняя наработка до отказа", "среднюю наработку до отказа"),
        key="mttf", needs_repair=False, of_product=lambda it: it.mttf,
    )  # fmt: skip
    GAMMA_TIME = Declaration(
        "Гамма-процентная наработка", Kind.TIME, Better.HIGHER,
        "При «Гамма» с листа «Параметры» или при своей: 5000 ч при γ = 95 %.", "Тγ",
        ("Гамма-процентная наработка до отказа", "γ-процентная наработка", "γ-процентная наработка до отказа"),
        ("гамма-процентная наработка до отказа", "гамма-процентную наработку до отказа"),
        key="gamma_time", condition=Condition.GAMMA, needs_repair=False, of_product=lambda it: it.gamma_time,
    )  # fmt: skip
    KIT_AVAILABILITY = Declaration(
        "Коэффициент готовности ЗИП", Kind.AVAILABILITY, Better.HIGHER, "Комплекта или позиции.", "Кг.ЗИП",
        scope=Scope.KIT, of_kit=lambda it: it.availability,
    )  # fmt: skip
    KIT_DELAY = Declaration(
        "Задержка ЗИП", Kind.TIME, Better.LOWER, "Среднее время задержки заявки на запасную часть.", "ΔtЗИП", ("Δt",),
        ("среднее время ожидания запасной части",), scope=Scope.KIT, of_kit=lambda it: it.wait,
    )  # fmt: skip
    DETECTION = Declaration(
        "Вероятность обнаружения", Kind.PROBABILITY, Better.HIGHER, "По листу «Блоки».", "Pо",
        ("Вероятность обнаружения отказа",), scope=Scope.DEVICE,
    )  # fmt: skip
    RESOLUTION = Declaration(
        "Точность диагностирования", Kind.NUMBER, Better.LOWER, "По словарю или по блокам.", "n", scope=Scope.DEVICE
    )
    SUCCESS = Declaration(
        "Вероятность выполнения задания", Kind.PROBABILITY, Better.HIGHER, "Каждого задания или указанного.",
        scope=Scope.TASK,
    )  # fmt: skip
    SERVICE_LIFE = _quoted("Срок службы", "Тсл")
    RESOURCE = _quoted("Ресурс", "Тр")
    SHELF_LIFE = _quoted("Срок сохраняемости", "Тсх")
    OTHER = _quoted("Прочее требование", "")
    """A line of any wording that is confirmed by other means. It has no limit, and nobody types this title."""

    @property
    def title(self) -> str:
        return self.value.title

    @property
    def kind(self) -> Kind:
        return self.value.kind

    @property
    def scope(self) -> Scope:
        return self.value.scope

    @property
    def bound(self) -> str:
        """The words before its limit: «не менее» or «не более»."""
        return self.value.better.value

    @property
    def is_upper_limit(self) -> bool:
        return self.value.better is Better.LOWER

    @property
    def is_quoted(self) -> bool:
        return self.scope is Scope.QUOTED

    @property
    def is_timed(self) -> bool:
        """Whether it is a probability over a time of work."""
        return self.value.condition is Condition.TIME

    @property
    def is_downtime(self) -> bool:
        """Whether it is the time spent down within a calendar period."""
        return self in (Indicator.YEARLY_DOWNTIME, Indicator.QUARTERLY_DOWNTIME, Indicator.MONTHLY_DOWNTIME)

    def phrase(self, is_object: bool = False) -> str:
        """Its name within a sentence; as an object, in the accusative."""
        phrases = self.value.phrases or (self.title[0].lower() + self.title[1:],)
        return phrases[-1 if is_object else 0]


NAMED_INDICATORS = tuple(each for each in Indicator if each is not Indicator.OTHER)
"""Those that an engineer may type or choose."""
