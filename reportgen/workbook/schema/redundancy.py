"""The columns that say how a reserve falls short of perfect. «Комплекс» and «Структура» both have them."""

from dataclasses import dataclass

from .declaration import LONG_PERIOD, Record, Type, column, time

SWITCHING_KEYS = ("switch_chance", "switch_time", "manual_switch_time")
RESERVE_KEYS = ("common_cause", *SWITCHING_KEYS)
CHECK_KEYS = ("hidden_share", "check_period")


@dataclass(frozen=True, kw_only=True)
class ImperfectReserve(Record):
    common_cause: float | None = column(
        "Доля отказов по общей причине", Type.FRACTION,
        "Какая доля отказов выводит из строя и резерв: общее питание, среда, ошибка в ПО. Если пусто, таких нет.",
        unit="%", symbol="β", most=0.99, small_share=0.003,
        synonyms=("β-фактор", "Бета-фактор", "Бета", "Доля ООП"),
    )  # fmt: skip
    switch_chance: float | None = column(
        "Вероятность переключения", Type.FRACTION,
        "Вероятность того, что резерв включится автоматически. Если пусто: 1.",
        synonyms=("Вероятность успешного переключения", "Вероятность переключения на резерв"),
    )  # fmt: skip
    switch_time: float | None = time(
        "Время переключения", "Перерыв в работе при автоматическом переключении на резерв. Если пусто: 0.", "с",
        plausible=24.0,
        synonyms=("Время переключения на резерв", "Время автоматического переключения"),
    )  # fmt: skip
    manual_switch_time: float | None = time(
        "Время ручного переключения",
        "Перерыв, если резерв не включился автоматически. Если пусто, работа стоит до конца ремонта.",
        plausible=720.0, synonyms=("Время переключения вручную",),
    )  # fmt: skip
    hidden_share: float | None = column(
        "Доля скрытых отказов", Type.FRACTION,
        "Какая доля отказов обнаруживается только при периодической проверке. Если пусто, а период проверки задан: "
        "1 − Pо устройства. В узле действует на те его устройства, у которых своя не задана.",
        unit="%", synonyms=("Доля необнаруживаемых отказов",),
    )  # fmt: skip
    check_period: float | None = time(
        "Период проверки",
        "Как часто выявляют скрытые отказы. В узле действует на те его устройства, у которых свой не задан.", "ч",
        positive=True, is_long_time=True, plausible=4 * LONG_PERIOD,
        synonyms=(
            "Периодичность проверки", "Периодичность проверок", "Интервал проверки", "Межпроверочный интервал",
            "Интервал между контрольными проверками", "Proof test interval",
        ),
    )  # fmt: skip

    @property
    def has_switching(self) -> bool:
        return any(getattr(self, key) is not None for key in SWITCHING_KEYS)
