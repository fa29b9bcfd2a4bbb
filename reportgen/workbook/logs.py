"""Field records as they are kept: by when a repair began and ended. A time of day is never a duration."""

import math
from collections.abc import Mapping, Sequence
from datetime import date, datetime, time, timedelta

from ..formula.numbers import Kind, spell
from ..plain_text import printable
from .files.grid import Cell, Form, address
from .layout import TableLayout
from .moments import may_be_time_of_day, read_moment
from .names import tidy
from .problems import Code, Place, Problems, quoted
from .schema import Cause, Outage, Type
from .values import CellEntry, Reading, read_entry
from .written_numbers import CellError

_ANY_DAY = date(2000, 1, 1)
_HOUR, _DAY = timedelta(hours=1), timedelta(days=1)
_LONG_NIGHT = 16
"""Hours. A repair past midnight that lasts longer may be two times typed the wrong way round."""
_MORNING = 6
_AGREEMENT, _MINUTE = 0.01, 1 / 60


def read_outage(filled: Mapping[str, CellEntry], problems: Problems) -> dict[str, Reading]:
    return _read_duration(filled, problems) | (_read_cause(filled["cause"], problems) if "cause" in filled else {})


def _read_cause(entry: CellEntry, problems: Problems) -> dict[str, Reading]:
    """A cause in the engineer's own words is kept to be printed. The warning names the header, so there is only one."""
    trial = Problems()
    read_entry(entry, trial)
    if [error.code for error in trial.errors] != [Code.BAD_CHOICE]:
        return {}
    message = (
        "Причины, записанные своими словами, напечатаны как есть и отнесены к отказам аппаратуры. Чтобы выделить "
        "отказы монтажа или программного обеспечения, запишите в этой графе «монтаж» или «ПО»."
    )
    problems.warn(Code.MISMATCH, Place(entry.place.sheet, entry.heading.cell if entry.heading else None), message)
    words = tidy(printable(entry.text))
    return {"cause": Reading(Cause.HARDWARE, entry.place), "stated_cause": Reading(words, entry.place)}


def _read_duration(filled: Mapping[str, CellEntry], problems: Problems) -> dict[str, Reading]:
    """The duration from the two moments. Where it is typed too, they only check it."""
    last = filled.get("end") or filled.get("end_date")
    is_typed = any(key in filled for key in ("duration", *Outage.COMPONENTS))
    if not is_typed:
        if last:
            return {"duration": Reading(_elapsed(filled, last, problems), last.place)}
        if start := filled.get("start"):
            message = "Указано начало, но нет ни окончания, ни времени восстановления. Заполните одно из них."
            problems.error(Code.MISSING_VALUE, start.place, message)
            return {"duration": Reading(None, start.place)}
    if not last or "duration" not in filled:
        return {}
    typed, elapsed = read_entry(filled["duration"], problems), _elapsed(filled, last, Problems())
    is_plainly_headed = not filled["duration"].header.looseness  # «Простой» may be longer than the repair
    if typed.value and elapsed and not math.isclose(typed.value, elapsed, rel_tol=_AGREEMENT, abs_tol=_MINUTE):
        message = (
            f"От начала до окончания прошло {spell(elapsed, Kind.TIME)} ч, а здесь указано "
            f"{spell(typed.value, Kind.TIME)} ч. В расчете принято {'второе' if is_plainly_headed else 'первое'}."
        )
        problems.warn(Code.MISMATCH, typed.place, message)
    return {"duration": typed if is_plainly_headed or not elapsed else Reading(elapsed, last.place)}


def check_times_of_day(layout: TableLayout, column: int, problems: Problems) -> None:
    """Whether a column of durations holds the times of day at which repairs ended."""
    clocks = {row: hours for row in layout.data_rows if (hours := _hour_of(layout.cell(row, column))) is not None}
    if not clocks:
        return
    keys = {header.key for header in layout.known.values()}
    first = next(iter(clocks))
    place, shown = Place(layout.grid.title, address(first, column)), quoted(layout.grid.rows[first][column].text)
    advice = "Если это момент восстановления, назовите графу «Окончание», а графу с моментом отказа — «Начало»"
    for other, heading in layout.headings.items() if "end" not in keys else ():
        if heading.header is None or heading.header.column.type is Type.MOMENT:
            starts = {row: hours for row in clocks if (hours := _hour_of(layout.cell(row, other))) is not None}
            if starts and _follow([(starts[row], clocks[row]) for row in starts]):
                message = (
                    f"Запись {shown} похожа на время суток: она следует за временем в графе {quoted(heading.text)}. "
                    f"{advice}; если длительность — введите ее числом с единицей, например «45 мин»."
                )
                problems.error(Code.AMBIGUOUS, place, message)
                return
    if "end" not in keys and 2 * sum(hours >= _MORNING for hours in clocks.values()) > len(layout.data_rows):
        message = f"Записи вида {shown} прочитаны как длительности, но похожи на время суток. {advice}."
        problems.warn(Code.IMPLAUSIBLE, place, message)


def _follow(pairs: Sequence[tuple[float, float]]) -> bool:
    """Whether at least half of the second hours would make sense as the ends of repairs begun at the first."""
    sensible = sum(end > start or (end - start) % 24 < max(2 * end, 3) for start, end in pairs)
    return 2 * sensible >= len(pairs)


def _hour_of(cell: Cell | None) -> float | None:
    """The time of day that a cell could be showing."""
    if cell is None or (cell.form is Form.TEXT and ":" not in cell.text):
        return None
    try:
        moment = read_moment(cell)
    except CellError:
        return None
    if isinstance(moment, datetime | time) and (cell.form is not Form.CLOCK or may_be_time_of_day(cell)):
        return moment.hour + moment.minute / 60 + moment.second / 3600
    return None


def _elapsed(filled: Mapping[str, CellEntry], last: CellEntry, problems: Problems) -> float | None:
    if "start" not in filled and "date" not in filled:
        problems.error(Code.MISSING_VALUE, last.place, "Указано окончание, но нет начала. Заполните графу «Начало».")
        return None
    begun, ended = _moment(filled, "start", "date", problems), _moment(filled, "end", "end_date", problems)
    if begun is None or ended is None:
        return None
    (first_day, start), (last_day, end) = begun, ended
    if (start.tzinfo is None) != (end.tzinfo is None):
        message = "Часовой пояс указан только у одного из моментов записи. Укажите его у обоих или уберите."
        problems.error(Code.AMBIGUOUS, last.place, message)
        return None
    if last_day and not first_day:
        message = "У окончания есть дата, а у начала нет. Допишите ее к началу или заполните графу «Дата»."
        problems.error(Code.MISSING_VALUE, filled.get("start", last).place, message)
        return None
    span = datetime.combine(last_day or first_day or _ANY_DAY, end) - datetime.combine(first_day or _ANY_DAY, start)
    is_overnight = last_day is None and span < timedelta(0)
    hours = (span + is_overnight * _DAY) / _HOUR
    if hours <= 0:
        problems.error(Code.CONFLICT, last.place, "Окончание должно быть позже начала. Исправьте дату или время.")
        return None
    if is_overnight and hours > _LONG_NIGHT:
        message = (
            f"Окончание отнесено к следующему дню, и восстановление длилось {spell(hours, Kind.TIME)} ч. "
            "Проверьте, не перепутаны ли начало и окончание."
        )
        problems.warn(Code.IMPLAUSIBLE, last.place, message)
    if hours > Outage.columns()["duration"].plausible:
        message = f"От начала до окончания прошло {spell(hours / 24)} сут. Проверьте даты."
        problems.warn(Code.IMPLAUSIBLE, last.place, message)
    return hours


def _moment(
    filled: Mapping[str, CellEntry], key: str, day_key: str, problems: Problems
) -> tuple[date | None, time] | None:
    """The day, if one is given, and the time of day: from one cell, or from two."""
    day, clock = None, None
    entries = [filled[each] for each in (key, day_key) if each in filled]
    for entry in entries:
        if day and clock:
            break
        try:
            assert entry.cell is not None
            moment = read_moment(entry.cell)
        except CellError as error:
            if entry.header.key == "date" and clock:  # «Дата» is free text, and a time of day can do without it
                continue
            problems.error(error.code, entry.place, error.message)
            return None
        if isinstance(moment, datetime):
            day, clock = day or moment.date(), clock or moment.timetz()
        elif isinstance(moment, date):
            day = day or moment
        else:
            clock = clock or moment
    if clock is None:
        message = f"В записи {quoted(entries[0].text)} нет времени суток. Допишите его, например «02.03.2026 9:20»."
        problems.error(Code.MISSING_VALUE, entries[0].place, message)
        return None
    return day, clock
