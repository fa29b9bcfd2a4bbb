"""The few terms that the workbook and the model both use."""

from enum import StrEnum

YEAR = 8766
"""The hours in a mean year of 365.25 days."""


class Strategy(StrEnum):
    """How a stock of spare parts is refilled."""

    PERIODIC = "периодическое"
    EMERGENCY = "с экстренными доставками"
    CONTINUOUS = "непрерывное"
    LEVEL = "по уровню"
