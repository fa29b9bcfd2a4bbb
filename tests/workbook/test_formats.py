"""Number formats: what is read is what the cell displays, or the cell is refused."""

import json
import re
from fractions import Fraction
from pathlib import Path

import pytest

from reportgen.workbook.files.cell import EPOCH_1904, number_cell, text_cell
from reportgen.workbook.files.marks import FormattedText
from reportgen.workbook.headers import Header
from reportgen.workbook.quantities import read_quantity
from reportgen.workbook.schema import Column, Type
from reportgen.workbook.units import normalised, parse_unit
from reportgen.workbook.written_numbers import CellError

DISPLAYS = json.loads(Path(__file__).with_name("displays.json").read_text(encoding="utf-8"))
HOURS = {"ч": 1, "час": 1, "мин": 1 / 60, "с": 1 / 3600, "сут": 24, "тыс ч": 1e3, "·10³ ч": 1e3, "млн ч": 1e6}
HOUR = 1 / 24


def read(cell, unit, kind=Type.TIME):
    return read_quantity(cell, Header("value", Column("Значение", kind, ""), parse_unit(normalised(unit))))


def as_a_person_reads(display, unit):
    """The hours that a display means under a header in `unit`, and the worth of its last digit."""
    text = " ".join(re.sub(r"≈|(?<=[а-я])\.", "", display).split())
    text = re.sub(r"^\.?(?![\d.])", "0", text)  # #.## shows no digit of a small number
    if clock := re.fullmatch(r"(\d+):(\d\d)(?::(\d\d))?(\.\d)?( ч)?", text):
        first = 1 if clock[3] or clock[5] else HOURS[unit]
        fields = [int(field) for field in clock.groups()[:3] if field]
        return sum(first * field / 60**place for place, field in enumerate(fields)), first / 60 ** (len(fields) - 1)
    if re.fullmatch(r"(\d+ (ч|мин|с) ?){2,}", text):
        pieces = re.findall(r"(\d+) (\w+)", text)
        return sum(int(number) * HOURS[word] for number, word in pieces), HOURS[pieces[-1][1]]
    digits, words = re.fullmatch(r"([\d ,./]*\d\.?(?:E[+-]\d+)?) ?(.*)", text).groups()
    size = HOURS[unit] * 1000 if words == "тыс" else HOURS[words or unit]
    if "/" in digits:
        return float(sum(map(Fraction, digits.split()))) * size, size / 8
    mantissa, _, power = re.sub("[ ,]", "", digits).partition("E")
    size *= 10 ** int(power or 0)
    return float(mantissa) * size, size / 10 ** len(mantissa.partition(".")[2])


def disagreements(cells, displays):
    """Also gives how many readings there were."""
    wrong, taken = [], 0
    for cell, display in zip(cells, displays, strict=True):
        for unit in ("ч", "мин"):
            try:
                hours = read(cell, unit)
            except CellError:
                continue
            taken += 1
            try:
                seen, last_digit = as_a_person_reads(display, unit)
            except (AttributeError, KeyError, ValueError):
                seen, last_digit = -1, 0
            is_blank_zero = hours == 0 and not re.search("[1-9]", display)
            if abs(hours - seen) > last_digit * 1.001 and not is_blank_zero:
                wrong.append((cell.value, cell.shown.code, display, unit, hours))
    return wrong, taken


def test_what_is_read_is_what_libreoffice_displays():
    cells = [number_cell(float(value), code) for value, code, _ in DISPLAYS]
    wrong, taken = disagreements(cells, [display for *_, display in DISPLAYS])
    assert wrong == []
    assert taken > 0.8 * len(DISPLAYS)  # of twice as many: refusing everything would not do


@pytest.mark.parametrize(
    ("value", "code", "unit", "hours"),
    [
        (90, "0 мин", "ч", 1.5),
        (90, r"0\ \м\и\н", "", 1.5),
        (90, '[>=10]0" мин";0.0" ч"', "", 1.5),
        (4, '[>=10]0" мин";0.0" ч"', "", 4),
        (4000, '0.0," тыс. ч"', "ч", 4000),
        (4000, '0.0," тыс. ч"', "тыс. ч", 4000),
        (2.54, "0.0", "ч", 2.54),
        (0, r'_-* #,##0.00_р_._-;\-* #,##0.00_р_._-;_-* "-"??_р_._-;_-@_-', "ч", 0),
        (7, r'_-* #,##0.00_р_._-;\-* #,##0.00_р_._-;_-* "-"??_р_._-;_-@_-', "ч", 7),
        (4 * HOUR, 'd" сут "h:mm', "ч", 4),
        (52 * HOUR, 'd" д. "h" ч"', "мин", 52),
        (2.5 * HOUR, 'h" ч "mm" мин"', "мин", 2.5),
        (2.5 * HOUR, '[m]" мин"', "ч", 2.5),
        (2.5 * HOUR, "[m]", "мин", 2.5),
        (26.5 * HOUR, "[h]:mm", "ч", 26.5),
        (1.5 * HOUR, r"[$-F400]h:mm:ss\ AM/PM", "ч", 1.5),
    ],
)
def test_a_format_that_leaves_no_doubt_is_read(value, code, unit, hours):
    assert read(number_cell(float(value), code), unit) == pytest.approx(hours)


@pytest.mark.parametrize(
    ("value", "code", "unit", "said"),
    [
        (4000, "0.00,", "тыс. ч", ["4000", "«4»"]),
        (4000, '0.0," ч"', "ч", ["4000", "«4 ч»"]),
        (0.5, '0.0" смены"', "ч", ["«0,5 смены»"]),
        (5, ";;;", "ч", ["5", "скрывает"]),
        (5, '"нет"', "ч", ["5", "«нет»"]),
        (25, '0"."0', "ч", ["25", "неясно"]),
        (5, "[DBNum1]0", "ч", ["[DBNum1]0"]),
        (2, "h:mm", "ч", ["48 ч", "00:00"]),
        (40, 'd" сут "h:mm', "ч", ["960 ч"]),
        (46_083.6, "h:mm", "ч", ["дата со временем"]),
        (46_083.6, "[h]:mm", "ч", ["дата со временем"]),
        (14.75 * HOUR, "h:mm AM/PM", "ч", ["время суток"]),
        (2.5 * HOUR, 'h" мин "mm" с"', "мин", ["2:30", "иначе"]),
        (2.5 * HOUR, "[m]", "ч", ["150 мин"]),
        (2.5 * HOUR / 60, "mm:ss", "ч", ["02:30"]),
    ],
)
def test_a_doubtful_format_is_refused_with_both_meanings(value, code, unit, said):
    with pytest.raises(CellError) as raised:
        read(number_cell(float(value), code), unit)
    assert [words for words in said if words not in raised.value.message] == []


def test_money_and_per_cents():
    assert read(number_cell(150_000.0, '#,##0," тыс. руб."'), "руб.", Type.MONEY) == 150_000
    assert read(number_cell(150.0, r"#,##0.00\ [$₽-419]"), "руб.", Type.MONEY) == 150
    assert (
        read(number_cell(95.0, r"0\%"), "", Type.FRACTION) == read(number_cell(0.95, "0 %"), "", Type.FRACTION) == 0.95
    )
    with pytest.raises(CellError):
        read(number_cell(150.0, "[$$-409]#,##0"), "руб.", Type.MONEY)


def test_a_text_takes_the_words_of_its_format():
    assert read(text_cell(FormattedText("90"), '@" мин"'), "ч") == 1.5


def test_days_are_refused_where_the_calendar_shows_one_more():
    with pytest.raises(CellError):
        read(number_cell(0.5, 'd" сут "h:mm', EPOCH_1904), "ч")
