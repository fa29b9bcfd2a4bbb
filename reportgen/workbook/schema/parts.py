"""The sheets that describe a constituent part of a control system."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from .declaration import RatedRow, Row, Type, choice, column, count, counts_of, rate, text, time, title
from .devices import DAY


class Remedy(StrEnum):
    REPAIR = "ремонт"
    REPLACEMENT = "замена"


class Checking(StrEnum):
    CONTINUOUS = "непрерывный"
    PERIODIC = "периодический"
    RANDOM = "случайный"
    INTERRUPTING = "с прерыванием работы"


def _part() -> Any:
    hint = "К какой составной части относится строка. Если часть одна, можно не заполнять."
    return column("Составная часть", Type.OWNER, hint, names_from="Составные части", synonyms=("СЧ",))


@dataclass(frozen=True, kw_only=True)
class Part(RatedRow):
    SHEET = "Составные части"
    PURPOSE = (
        "Составные части системы управления и связи (АСУС): по строке на часть. "
        "Номера формул — по статье В. В. Жаднова."
    )
    SYNONYMS = ("СЧ",)
    KEY = ("name",)

    name: str = title("Составная часть", "Краткое обозначение составной части.", "СЧ")
    remedy: Remedy = choice(
        "Способ восстановления",
        "Ремонт на месте, формула (1), или замена из ЗИП, формула (2).",
        Remedy,
        required=True,
    )
    failure_rate: float | None = rate(
        "Интенсивность отказов", "Если пусто, берется сумма по листу «Группы элементов».", positive=True
    )
    preparation_time: float = time(
        "Время подготовки", "Подготовка части к поиску отказавшего элемента; формула (10).",
        symbol="tп", default=0.0, plausible=DAY,
    )  # fmt: skip
    replacement_time: float | None = time(
        "Время замены", "Активный ремонт при замене; формула (16).", symbol="tАР", plausible=DAY
    )
    spares_delay: float | None = time(
        "Задержка ЗИП", "Ожидание запасной части; формула (16). Если пусто, берется из расчета листа «ЗИП».", "ч",
        symbol="ΔtЗИП",
    )  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class Control(Row):
    SHEET = "Контроль"
    PURPOSE = (
        "Как контролируется каждый параметр составной части. "
        "Параметр, проверяемый двумя способами, занимает две строки."
    )

    owner: str = _part()
    name: str = title("Параметр", "Параметр работоспособности или группа одинаково контролируемых параметров.")
    quantity: int = count(
        "Количество",
        "Число таких параметров; формула (3).",
        symbol="n",
        default=1,
        loose_synonyms=counts_of("параметров"),
    )
    checking: Checking = choice(
        "Вид контроля", "Определяет время обнаружения отказа; формулы (6)–(9).", Checking,
        {"с прерыванием": Checking.INTERRUPTING}, required=True,
    )  # fmt: skip
    period: float | None = time(
        "Период контроля", "Формулы (7), (9). При контроле с прерыванием работы и пустой ячейке берется оптимальный.",
        "ч", symbol="Тк", positive=True,
    )  # fmt: skip
    duration: float | None = time(
        "Продолжительность контроля",
        "Для контроля с прерыванием работы; формула (8).",
        symbol="τ",
        positive=True,
    )


@dataclass(frozen=True, kw_only=True)
class ElementGroup(RatedRow):
    SHEET = "Группы элементов"
    PURPOSE = "Группы сменных элементов ремонтируемой составной части."
    KEY = ("owner", "name")

    owner: str = _part()
    name: str = title("Группа", "Название группы сменных элементов.", "Группа элементов")
    failure_rate: float = rate("Интенсивность отказов", "Суммарная для группы; формулы (10), (12).", required=True)
    setup_time: float = time(
        "Время подготовки средств", "Подготовка средств проверки; формула (10).",
        symbol="tпод", default=0.0, plausible=DAY,
    )  # fmt: skip
    check_time: float | None = time(
        "Время проверки",
        "Формула (10). Если пусто, вычисляется по листу «Проверки».",
        symbol="tпро",
        plausible=DAY,
    )
    repair_time: float = time(
        "Время устранения",
        "Устранение отказа элемента; формула (12).",
        symbol="tустр",
        required=True,
        plausible=DAY,
    )


@dataclass(frozen=True, kw_only=True)
class Probe(Row):
    SHEET = "Проверки"
    PURPOSE = "Измерения, которыми ищут отказавший элемент в группе."

    owner: str = _part()
    group: str = column(
        "Группа", Type.NAME, "Группа с листа «Группы элементов».", required=True, names_from="Группы элементов",
        synonyms=("Группа элементов",),
    )  # fmt: skip
    instrument: str = text("Средство проверки", "Прибор, например вольтметр.")
    design: str = text("Исполнение", "Конструктивное исполнение элемента, например съемное.")
    quantity: int = count("Число параметров", "Сколько параметров проверяют; формула (11).", symbol="m", required=True)
    duration: float = time(
        "Время проверки параметра",
        "Проверка одного параметра; формула (11).",
        symbol="t",
        required=True,
        plausible=DAY,
    )
