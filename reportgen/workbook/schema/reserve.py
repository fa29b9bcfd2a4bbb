"""The sheets of the time reserve."""

from dataclasses import dataclass
from enum import StrEnum

from .declaration import RatedRow, Row, Type, choice, column, rate, time, title


class Law(StrEnum):
    EXPONENTIAL = "экспоненциальный"
    GAMMA = "гамма"
    LOGNORMAL = "логнормальный"
    CONSTANT = "постоянное"


@dataclass(frozen=True, kw_only=True)
class FailureType(RatedRow):
    SHEET = "Типы отказов"
    PURPOSE = "Отказы аппаратуры и сбои программ, мешающие выполнению заданий."
    KEY = ("name",)

    name: str = title("Тип отказа", "Название типа отказа или сбоя.")
    failure_rate: float = rate("Интенсивность отказов", "Во время выполнения задания.", required=True, high_rate=0.1)
    mttr: float = time(
        "Среднее время восстановления", "После отказа этого типа.", loose_synonyms=("MTTR",),
        symbol="tв", required=True, positive=True, synonyms=("Время восстановления", "Тв"),
    )  # fmt: skip
    law: Law = choice(
        "Закон", "Закон распределения времени восстановления.", Law,
        {"показательный": Law.EXPONENTIAL, "логарифмически нормальный": Law.LOGNORMAL},
        synonyms=("Закон распределения",),
    )  # fmt: skip
    variation: float | None = column(
        "Коэффициент вариации", Type.RATIO, "Обязателен для гамма-распределения и логнормального закона.",
        symbol="v", most=20,
    )  # fmt: skip
    keeping_share: float = column(
        "Доля необесценивающих отказов", Type.FRACTION,
        "Доля отказов, после которых сделанная работа сохраняется, например 0,7.", symbol="p", default=1.0,
    )  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class Task(Row):
    SHEET = "Задания"
    PURPOSE = "Задания, для которых нужна вероятность выполнения, и их резервы времени."
    KEY = ("name",)

    name: str = title("Задание", "Название задания.")
    duration: float = time(
        "Длительность", "Время полезной работы без отказов.", "ч",
        symbol="tз", required=True, positive=True, is_long_time=True, synonyms=("Длительность задания",),
    )  # fmt: skip
    allowance: float = time(
        "Пополняемый резерв", "Допустимая длительность одного восстановления, не влияющего на задание.",
        symbol="tд", default=0.0,
    )  # fmt: skip
    reserve: float = time(
        "Непополняемый резерв",
        "Допустимые суммарные потери времени за задание.",
        "ч",
        symbol="tр",
        default=0.0,
    )
