"""A line of «Требования» with a «Подтверждение»: it may have any wording, as it is met by other means."""

from collections.abc import Mapping

from ..indicators import NAMED_INDICATORS, Indicator
from ..plain_text import printable
from .clauses import indicator_named, indicators_misspelt_as, read_requirement
from .names import lowered, tidy
from .problems import Code, Problems, quoted
from .values import CellEntry, Reading
from .written_numbers import CellError, reject_struck, reject_unreadable

_SHORTEST_NAME = 12
"""Shorter synonyms are symbols, which may occur by chance inside other words."""


def read_any_requirement(filled: Mapping[str, CellEntry], problems: Problems) -> dict[str, Reading]:
    """A confirmation never excuses a mistake in a computed indicator, since that would hide its verdict."""
    named, confirmation = filled.get("indicator"), filled.get("confirmation")
    if named is None or confirmation is None or (confirmation.cell and confirmation.cell.struck):
        return read_requirement(filled, problems)

    title = _as_typed(named, problems)
    value = " ".join(_as_typed(filled[key], problems) for key in ("limit", "unit") if key in filled)
    if (limit := filled.get("limit")) and limit.heading and "unit" not in filled and value[-1:].isdigit():
        value = f"{value} {limit.heading.text.partition(',')[2].strip()}".strip()  # «Значение, ч»
    as_typed = {"typed_name": Reading(title, named.place), "stated": Reading(value, named.place)}

    trial = Problems()
    indicator = reading.value if (reading := read_requirement(filled, trial).get("indicator")) else None
    indicator = indicator or indicator_named(title)
    is_computed = not indicator.is_quoted if indicator else bool(indicators_misspelt_as(title))
    if is_computed or (indicator and limit and not trial.errors):
        return read_requirement(filled, problems) | as_typed
    if indicator is None and (like := _indicator_within(title)):
        message = (
            f"Требование {quoted(title)} приведено в отчете без вывода. Чтобы проверить его расчетом, запишите "
            f"показатель как «{like.title}», а устройство или узел укажите в графе «Объект»."
        )
        problems.warn(Code.UNUSED, named.place, message)
    values = {"indicator": Indicator.OTHER, "wording": title, "limit": None}
    return {key: Reading(value, filled.get(key, named).place) for key, value in values.items()} | as_typed


def _as_typed(entry: CellEntry, problems: Problems) -> str:
    assert entry.cell is not None
    try:
        reject_struck(entry.cell)
        reject_unreadable(entry.cell)
    except CellError as error:
        problems.error(error.code, entry.place, error.message)
    return tidy(printable(entry.text))


def _indicator_within(title: str) -> Indicator | None:
    """The computed indicator whose name stands among the words of the title, if any does."""
    names = {
        name: each for each in NAMED_INDICATORS if not each.is_quoted for name in (each.title, *each.value.synonyms)
    }
    found = [name for name in names if len(name) >= _SHORTEST_NAME and lowered(name) in lowered(title)]
    return names[max(found, key=len)] if found else None
