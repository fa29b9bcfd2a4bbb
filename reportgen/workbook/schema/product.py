"""The sheets about the product as a whole: its members, its parameters and its field records."""

from dataclasses import dataclass
from enum import StrEnum

from .declaration import (
    LONG_PERIOD,
    Pairs,
    RatedRow,
    Row,
    Type,
    choice,
    column,
    count,
    counts_of,
    environment_factor,
    rate,
    switch,
    time,
)
from .redundancy import ImperfectReserve


class Standby(StrEnum):
    LOADED = "нагруженный"
    UNLOADED = "ненагруженный"


class Role(StrEnum):
    MAIN = "основное"
    SERVICE = "сервисное"


class Restoration(StrEnum):
    STOPPING = "с остановкой"
    INDEPENDENT = "независимое"


class Sizing(StrEnum):
    PROBABILITY = "по вероятности"
    COST = "по стоимости"
    BUDGET = "по бюджету"


class Extent(StrEnum):
    FULL = "полный"
    PARTIAL = "частичный"


class Cause(StrEnum):
    HARDWARE = "аппаратура"
    WIRING = "монтаж"
    SOFTWARE = "ПО"


@dataclass(frozen=True, kw_only=True)
class MemberRow(RatedRow, ImperfectReserve):
    SHEET = "Комплекс"
    PURPOSE = (
        "Состав изделия и резервирование. Без этого листа каждое устройство и каждая часть входят в изделие один раз."
    )

    name: str = column(
        "Устройство", Type.NAME,
        "Устройство или составная часть с других листов либо готовое изделие с известными λ и Тв.",
        required=True, names_from="Устройства", synonyms=("Составная часть", "Обозначение устройства"),
    )  # fmt: skip
    designation: str = column(
        "Обозначение", Type.NAME,
        "Различает строки с одним и тем же устройством, например Модем 1 и Модем 2; так строку называют в узлах.",
        default="", synonyms=("Позиционное обозначение",),
    )  # fmt: skip
    quantity: int = count(
        "Количество",
        "Сколько таких устройств установлено. Запись 2+1, 2 из 3 или 2oo3 означает два рабочих и одно резервное.",
        symbol="n", default=1,
        loose_synonyms=counts_of(
            "устройств", "единиц", "единиц оборудования", within=("в комплексе", "в системе", "в изделии")
        ),
    )  # fmt: skip
    needed: int | None = count(
        "Требуется", "Сколько из них должно работать; остальные — резерв. Если пусто, нужны все.", symbol="k"
    )
    standby: Standby = choice(
        "Резерв", "Нагруженный резерв отказывает так же, как рабочие устройства; ненагруженный не отказывает.", Standby,
        {"горячий": Standby.LOADED, "холодный": Standby.UNLOADED}, synonyms=("Вид резерва",),
    )  # fmt: skip
    crews: int = count(
        "Ремонтных бригад", "Сколько устройств группы восстанавливают одновременно.",
        symbol="r", default=1, synonyms=("Число ремонтных бригад",),
    )  # fmt: skip
    role: Role = choice("Роль", "Сервисные средства учитываются отдельно; формула (17) ОСТ 45.65-96.", Role)
    failure_rate: float | None = rate(
        "Интенсивность отказов",
        "Одного устройства; формула (16) ОСТ 45.65-96. Если пусто, берется из его расчета.",
    )
    environment: float | None = environment_factor(
        "Множитель к интенсивности отказов устройства, заданной или вычисленной.", is_offered=False
    )
    mttr: float | None = time(
        "Среднее время восстановления",
        "Формула (16) ОСТ 45.65-96. Если пусто, берется из расчета устройства. У невосстанавливаемого изделия "
        "не заполняют ни в одной строке.",
        "ч", symbol="Тв", plausible=720.0, may_be_bound=True, synonyms=("Время восстановления",),
        loose_synonyms=("MTTR",),
    )  # fmt: skip
    availability: float | None = column(
        "Коэффициент готовности", Type.FRACTION,
        "Только для сервисных средств, например 0,999; формула (17) ОСТ 45.65-96.",
        symbol="Кг", positive=True, synonyms=("Кгсс",),
    )  # fmt: skip
    length: float | None = column(
        "Длина", Type.LENGTH, "Для линии: ее интенсивность отказов равна длине, умноженной на интенсивность на 1 км.",
        unit="км", symbol="L", positive=True, plausible=15_000.0, synonyms=("Длина линии", "Протяженность"),
    )  # fmt: skip
    rate_per_km: float | None = rate(
        "Интенсивность отказов на 1 км",
        "Для линии, вместо интенсивности отказов. В заголовке можно написать «на 100 км».",
        symbol="λкм",
        per_km=True,
    )
    hidden_rate: float | None = rate(
        "Интенсивность скрытых отказов",
        "Вместе с интенсивностью обнаруживаемых отказов заменяет интенсивность отказов и долю скрытых.",
        symbol="λDU", is_offered=False, synonyms=("Интенсивность опасных необнаруживаемых отказов",),
    )  # fmt: skip
    detected_rate: float | None = rate(
        "Интенсивность обнаруживаемых отказов", "Задается вместе с интенсивностью скрытых отказов.",
        symbol="λDD", is_offered=False, synonyms=("Интенсивность опасных обнаруживаемых отказов",),
    )  # fmt: skip

    @property
    def label(self) -> str:
        """What other sheets and the report call this row."""
        return self.designation or self.name

    @property
    def label_key(self) -> str:
        """The column that `label` comes from."""
        return "designation" if self.designation else "name"

    @property
    def is_redundant(self) -> bool:
        return self.needed is not None and self.needed < self.quantity

    @property
    def is_meant_whole(self) -> bool:
        """Whether a requirement on it is on all its units, as for «2+1» or «2oo2», and not on one of them."""
        is_vote = self.has("needed") and (self.at("needed") == self.at("quantity") or self.check_period is not None)
        return self.is_redundant or is_vote


@dataclass(frozen=True, kw_only=True)
class Parameters(Pairs):
    SHEET = "Параметры"
    PURPOSE = "Общие условия расчета."

    restoration: Restoration | None = choice(
        "Восстановление",
        "Останавливают ли исправные устройства на время ремонта. Если пусто: независимое при наличии "
        "составных частей, иначе с остановкой.",
        Restoration, default=None,
    )  # fmt: skip
    administrative_delay: float = time(
        "Административная задержка", "Оповещение и прибытие персонала.", symbol="Тад", default=0.0, plausible=720.0
    )
    products: int = count(
        "Число изделий",
        "Сколько изделий обслуживает один комплект ЗИП.",
        default=1,
        synonyms=("Количество изделий",),
    )
    sizing: Sizing = choice("Подбор ЗИП", "Как определить запасы, оставленные пустыми на листе «ЗИП».", Sizing)
    risk: float = column(
        "Вероятность недостаточности", Type.FRACTION, "Допустимый риск нехватки при подборе ЗИП по вероятности.",
        default=0.01, least=1e-12, most=0.999, plausible=0.5,
    )  # fmt: skip
    budget: float | None = column(
        "Бюджет ЗИП", Type.MONEY, "Наибольшая стоимость комплекта при подборе по бюджету.", unit="руб."
    )
    confidence: float = column(
        "Доверительная вероятность", Type.FRACTION, "Для границ времени восстановления по листу «Статистика».",
        symbol="γ", default=0.9, least=0.5, most=0.999999,
    )  # fmt: skip
    mission_time: float | None = time(
        "Время работы", "За какое время найти вероятность безотказной работы и коэффициент оперативной готовности.",
        "ч", symbol="t", positive=True, is_long_time=True,
        synonyms=("Время непрерывной работы", "Заданная наработка"),
    )  # fmt: skip
    repairs_reserve: bool = switch(
        "Ремонт резерва", "Восстанавливают ли отказавшие резервные устройства в течение времени работы.", True,
        synonyms=("Восстановление резерва",),
    )  # fmt: skip
    permitted_break: float = time(
        "Допустимый перерыв", "Перерыв на переключение, который не длиннее этого, отказом не считается.", "с",
        default=0.0, plausible=24.0, synonyms=("Допустимое время перерыва", "Допустимый перерыв в работе"),
    )  # fmt: skip
    gamma: float = column(
        "Гамма", Type.FRACTION, "Вероятность, с которой достигается гамма-процентная наработка.",
        unit="%", default=0.9, least=0.01, most=0.999999, is_percentage=True, synonyms=("Гамма-процент",),
    )  # fmt: skip
    maintenance_period: float | None = time(
        "Периодичность ТО", "Как часто изделие останавливают для технического обслуживания.", "сут",
        symbol="Тто", positive=True, is_long_time=True, plausible=LONG_PERIOD,
        synonyms=("Периодичность технического обслуживания", "Период ТО"),
    )  # fmt: skip
    maintenance_duration: float | None = time(
        "Продолжительность ТО", "Простой при одном обслуживании; для коэффициента технического использования.", "ч",
        symbol="τто", plausible=2200.0,
        synonyms=("Продолжительность технического обслуживания", "Длительность ТО"),
    )  # fmt: skip
    environment: float | None = environment_factor("Множитель для всех строк листа «Перечень элементов».")


@dataclass(frozen=True, kw_only=True)
class Outage(Row):
    SHEET = "Статистика"
    PURPOSE = "Восстановления, наблюдавшиеся в эксплуатации или на испытаниях: по строке на отказ."

    device: str = column("Устройство", Type.NAME, "Какое устройство отказало.", default="", names_from="Устройства")
    date: str = column("Дата", Type.MOMENT, "Дата отказа.", default="", synonyms=("Дата отказа", "Дата начала"))
    extent: Extent = choice("Вид отказа", "Полный или частичный; пункт 5.3 ОСТ 45.65-96.", Extent)
    cause: Cause = choice(
        "Причина", "По причинам оцениваются q, Тм и Твпо для формул (13), (15) ОСТ 45.65-96.", Cause,
        {"программное обеспечение": Cause.SOFTWARE}, synonyms=("Причина отказа",),
    )  # fmt: skip
    duration: float | None = time(
        "Время восстановления",
        "Формула (1) ОСТ 45.65-96. Вместо него можно заполнить четыре составляющие или начало и окончание.",
        symbol="Тв", positive=True, plausible=2200.0,
        loose_synonyms=(
            "TTR", "MTTR", "Время ремонта", "Время простоя", "Простой", "Длительность простоя", "Длительность",
            "Продолжительность", "Downtime", "Duration",
        ),
    )  # fmt: skip
    search_time: float = time("Время отыскания", "Формула (2) ОСТ 45.65-96.", symbol="tо", default=0.0)
    repair_time: float = time("Время устранения", "Формула (2) ОСТ 45.65-96.", symbol="tу", default=0.0)
    check_time: float = time("Время проверки", "Формула (2) ОСТ 45.65-96.", symbol="tпр", default=0.0)
    technical_delay: float = time("Техническая задержка", "Формула (2) ОСТ 45.65-96.", symbol="tтз", default=0.0)
    start: str = column(
        "Начало", Type.MOMENT, "Дата и время отказа либо только время суток.", default="",
        synonyms=(
            "Время начала", "Дата и время начала", "Время отказа", "Дата и время отказа", "Момент отказа",
            "Начало отказа", "Начало простоя", "Начало восстановления", "Начало ремонта",
        ),
        loose_synonyms=("Start", "Started", "Start time", "Opened"),
    )  # fmt: skip
    end: str = column(
        "Окончание", Type.MOMENT, "Дата и время восстановления. Время суток раньше начала относится к следующему дню.",
        default="",
        synonyms=(
            "Конец", "Время окончания", "Дата и время окончания", "Дата и время восстановления",
            "Момент восстановления", "Окончание отказа", "Окончание простоя", "Окончание восстановления",
            "Окончание ремонта",
        ),
        loose_synonyms=("End", "Ended", "End time", "Resolved", "Restored"),
    )  # fmt: skip
    end_date: str = column(
        "Дата окончания", Type.MOMENT, "Если в графе «Окончание» только время суток, а день другой.",
        default="", synonyms=("Дата восстановления",),
    )  # fmt: skip

    stated_cause: str = ""
    """«Причина» as it was typed, when that is none of the three. Such a failure counts as one of hardware."""

    COMPONENTS = ("search_time", "repair_time", "check_time", "technical_delay")
