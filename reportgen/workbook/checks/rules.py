"""The few shapes that most checks have."""

from collections.abc import Sequence

from ..problems import Code, Problems
from ..schema import Record


def require(row: Record, key: str, because: str, problems: Problems) -> None:
    if not row.has(key):
        name = row.columns()[key].name
        problems.error(
            Code.MISSING_VALUE,
            row.at(key),
            f"Не задано значение «{name}», а оно нужно {because}. Заполните его.",
        )


def unused(row: Record, key: str, because: str, problems: Problems) -> None:
    if row.has(key):
        name = row.columns()[key].name
        problems.warn(Code.UNUSED, row.at(key), f"Значение «{name}» в расчете не используется: {because}.")


def all_or_none(rows: Sequence[Record], keys: Sequence[str], problems: Problems) -> bool:
    """Whether any row has one of `keys`. Then each must, and an error is recorded for those that do not."""
    used = next((key for key in keys if any(row.has(key) for row in rows)), None)
    if used is None:
        return False
    for row in rows:
        if not any(map(row.has, keys)):
            message = (
                f"Графа «{row.columns()[used].name}» заполнена не во всех строках этого устройства. "
                "Заполните ее везде или не заполняйте нигде."
            )
            problems.error(Code.MISSING_VALUE, row.at(used), message)
    return True


def not_all_zero(rows: Sequence[Record], problems: Problems) -> None:
    """Rates that weight a mean cannot all be zero."""
    if rows and all(getattr(row, "failure_rate", None) == 0 for row in rows):
        message = "Все интенсивности отказов равны нулю, взвесить по ним время нельзя. Укажите ненулевые значения."
        problems.error(Code.OUT_OF_RANGE, rows[0].at("failure_rate"), message)
