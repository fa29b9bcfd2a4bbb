"""Reads a cell as a moment: a date, a time of day, or both."""

import re
from datetime import date, datetime, time, timedelta, timezone

from .files.cell import EPOCH_1900, Cell, Form
from .names import lowered
from .problems import Code, quoted
from .units import normalised
from .written_numbers import CellError, reject_struck, reject_unreadable

_MONTHS = ("янв", "фев", "мар", "апр", "ма[йя]", "июн", "июл", "авг", "сен", "окт", "ноя", "дек")
_DATE = re.compile(
    r"(?P<year>\d{4})-(?P<month>\d\d)-(?P<day>\d\d)т?"
    r"|(?P<d>\d\d?)(?:\.(?P<m>\d\d?)\.| (?P<name>[а-я]{3,8})\.? )(?P<y>\d{4}|\d\d)(?![\d:])(?: ?г(?:ода|\.)?)?"
)
_TIME = re.compile(r"(\d\d?)(?::| ?ч\.? ?)([0-5]\d)(?::([0-5]\d)(?:[.,]\d+)?| ?мин\.?)?")
_TIME_AFTER_DATE = re.compile(r"(\d\d?)[.-]([0-5]\d)()")
_ZONE = re.compile(
    rf"(?<=\d:\d\d)(?:[.,]\d+)? ?\(?(?P<name>z|{lowered('utc|gmt')}|мск|{lowered('msk')})?"
    r"(?: ?(?P<sign>[+-])(?P<hours>0\d|1[0-4]|(?<=[^\W\d].)\d)(?::?(?P<minutes>[0-5]\d))?)?\)?$"
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d")
_MOSCOW = timedelta(hours=3)
_FIRST_DAY = 20_000
"""A day in 1954. An earlier date is a number or a time that was given a date's format."""


def read_moment(cell: Cell) -> datetime | date | time:
    """Midnight typed as 24:00 is 0:00, of the next day if a day is given.

    >>> read_moment(Cell(Form.TEXT, "02.03.2026 г., 9:20"))
    datetime.datetime(2026, 3, 2, 9, 20)
    """
    reject_unreadable(cell)
    reject_struck(cell)
    if isinstance(cell.value, date):
        if (cell.value.toordinal() - EPOCH_1900.toordinal()) >= _FIRST_DAY:
            return cell.value
    elif isinstance(cell.value, str):
        try:
            return _from_text(normalised(cell.value[:200]))
        except (ValueError, OverflowError):
            pass
    elif cell.shown.fields.startswith("h"):
        if 0 <= cell.value <= 1:
            return (EPOCH_1900 + timedelta(seconds=round(cell.value * 86400))).time()
        if cell.moment and cell.value >= _FIRST_DAY:  # a whole timestamp, of which the format shows the time
            return cell.moment
    raise CellError(
        Code.NOT_A_NUMBER,
        f"Указано {quoted(cell.text)}, а нужны дата и время. Введите их в виде «02.03.2026 9:20» или «9:20».",
    )


def may_be_time_of_day(cell: Cell) -> bool:
    """Whether a cell looks like 14:45, with nothing to say that it is a length of time."""
    if isinstance(cell.value, str):
        return bool(re.fullmatch(r"([01]?\d|2[0-3])(:[0-5]\d){1,2}", cell.value.strip()))
    shown = cell.shown
    is_plain = not shown.elapsed and not re.search(r"\w", "".join(shown.labels))
    return cell.form is Form.CLOCK and shown.fields.startswith("hm") and is_plain


def _from_text(text: str) -> datetime | date | time:
    text, zone = _without_zone(text)
    found = _DATE.search(text)
    rest = (text[: found.start()] + " " + text[found.end() :] if found else text).strip(" ,;").removeprefix("в ")
    day = _date(found) if found else None
    if day and not rest:
        return day
    clock = _TIME.fullmatch(rest) or (_TIME_AFTER_DATE.fullmatch(rest) if found and not found.start() else None)
    if clock is None:
        raise ValueError(text)
    since_midnight = timedelta(hours=int(clock[1]), minutes=int(clock[2]), seconds=int(clock[3] or 0))
    if since_midnight > timedelta(days=1):
        raise ValueError(text)
    moment = datetime.combine(day or EPOCH_1900, time(), zone) + since_midnight
    return moment if day else moment.timetz()


def _without_zone(text: str) -> tuple[str, timezone | None]:
    """Outside the ISO form, «-03:00» may be the end of a span of time, so a zone needs its name or a plus."""
    found = _ZONE.search(text)
    if not found or not (found["name"] or found["sign"] == "+" or (found["sign"] and _ISO.match(text))):
        return text, None
    offset = timedelta(hours=int(found["hours"] or 0), minutes=int(found["minutes"] or 0))
    base = _MOSCOW if (found["name"] or "").startswith("м") else timedelta(0)
    return text[: found.start()], timezone(base - offset if found["sign"] == "-" else base + offset)


def _date(found: re.Match[str]) -> date:
    if found["year"]:
        return date(int(found["year"]), int(found["month"]), int(found["day"]))
    named = [number for number, start in enumerate(_MONTHS, 1) if re.match(start, found["name"] or "")]
    year = datetime.strptime(found["y"], "%y" if len(found["y"]) == 2 else "%Y").year
    return date(year, int(found["m"] or sum(named)), int(found["d"]))
