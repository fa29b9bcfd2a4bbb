"""The sheets of spare parts."""

from dataclasses import dataclass

from ...terms import Strategy
from .declaration import LONG_PERIOD, RatedRow, Type, choice, column, count, counts_of, rate, time, title

MOST_STOCK = 200_000


@dataclass(frozen=True, kw_only=True)
class Spare(RatedRow):
    SHEET = "ЗИП"
    PURPOSE = "Комплект запасных частей: заполненный запас оценивается, пустой подбирается."
    SYNONYMS = ("ЗИП-О",)
    KEY = ("name",)

    name: str = column(
        "Позиция", Type.NAME, "Запасная часть. Названная как блок, устройство или часть берет количество и λ оттуда.",
        required=True, synonyms=("Запасная часть",), names_from="Блоки",
    )  # fmt: skip
    quantity: int | None = count(
        "Количество в изделии", "Обязательно, если позиция не названа как блок, устройство или часть.",
        synonyms=("Количество",), loose_synonyms=("Qty", "Quantity"),
    )  # fmt: skip
    failure_rate: float | None = rate(
        "Интенсивность отказов", "Одной штуки. Обязательна, если позиция не названа как блок, устройство или часть.",
        positive=True,
    )  # fmt: skip
    strategy: Strategy = choice(
        "Стратегия", "Как пополняется запас; можно указать номер от 1 до 4.", Strategy,
        {
            **{str(number): strategy for number, strategy in enumerate(Strategy, 1)},
            "периодическое пополнение": Strategy.PERIODIC,
            "периодическое с экстренными доставками": Strategy.EMERGENCY,
            "непрерывное пополнение": Strategy.CONTINUOUS,
            "по уровню неснижаемого запаса": Strategy.LEVEL,
        },
        synonyms=("Стратегия пополнения",),
    )  # fmt: skip
    period: float = time(
        "Период пополнения", "При непрерывном пополнении и пополнении по уровню — время доставки.", "сут",
        symbol="T", required=True, positive=True, plausible=LONG_PERIOD, is_long_time=True,
        synonyms=("Время доставки",),
    )  # fmt: skip
    emergency_time: float | None = time(
        "Время экстренной доставки",
        "Только для стратегии с экстренными доставками.",
        "ч",
        symbol="Тэд",
        plausible=2200.0,
        positive=True,
    )
    level: int | None = count(
        "Неснижаемый запас", "Только для пополнения по уровню: остаток, при котором делают заказ.",
        symbol="m", least=0, most=MOST_STOCK // 4,
    )  # fmt: skip
    stock: int | None = count(
        "Запас", "Число запасных частей. Оставьте пустым, чтобы программа подобрала его.",
        symbol="n", least=0, most=MOST_STOCK, synonyms=("Начальный запас",),
    )  # fmt: skip
    price: float | None = column(
        "Цена", Type.MONEY, "Одной штуки; нужна для подбора по стоимости и по бюджету.", unit="руб."
    )


@dataclass(frozen=True, kw_only=True)
class FleetItem(RatedRow):
    SHEET = "ЗИП-Г"
    PURPOSE = "Групповой ЗИП: годовые нормативы закупки для парка одинаковых блоков."
    SYNONYMS = ("Групповой ЗИП",)
    KEY = ("name",)

    name: str = title("Позиция", "Запасная часть.", "Запасная часть")
    quantity: int = count(
        "Количество в эксплуатации",
        "Сколько таких блоков в парке.",
        symbol="m",
        required=True,
        synonyms=("Количество",),
        loose_synonyms=counts_of("блоков", within=("в парке", "в эксплуатации")),
    )
    failure_rate: float = rate("Интенсивность отказов", "Одного блока.", required=True, positive=True)
    first_year: int = count("Первый год", "Год начала эксплуатации, например 2027.", required=True, most=2200)
    years: int = column(
        "Срок эксплуатации", Type.YEARS, "На сколько лет рассчитать нормативы.",
        unit="лет", required=True, least=1, most=100, synonyms=("Срок службы",),
    )  # fmt: skip
    confidence: float = column(
        "Коэффициент обеспеченности", Type.FRACTION, "Вероятность, с которой запаса должно хватить.",
        default=0.975, least=0.5, most=0.999999,
    )  # fmt: skip
