"""Numbers, units and headers as people type them."""

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reportgen.workbook.files.cell import Cell, Form, number_cell
from reportgen.workbook.headers import Header, Headers
from reportgen.workbook.quantities import read_quantity, typed_unit
from reportgen.workbook.schema import SHEETS, BlockRow, Column, Device, Type
from reportgen.workbook.units import normalised, parse_unit
from reportgen.workbook.written_numbers import CellError

HEADERS = Headers(Device.columns() | {"quantity": BlockRow.columns()["quantity"]})
TIME, RATE = "Время замены", "Интенсивность отказов"
RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
HOURS = {
    "с": 1 / 3600,
    "сек.": 1 / 3600,
    "мин": 1 / 60,
    "минут": 1 / 60,
    "ч": 1,
    "час": 1,
    "сут": 24,
    "мес.": 730.5,
    "год": 8766,
    "тыс. ч": 1000,
}
PER_HOUR = {
    "1/ч": 1,
    "ч⁻¹": 1,
    "1/час": 1,
    "1/год": 1 / 8766,
    "FIT": 1e-9,
    "10⁻⁶ 1/ч": 1e-6,
    "1/тыс. ч": 1e-3,
}


def read(header, typed):
    cell = typed if isinstance(typed, Cell) else Cell(Form.TEXT if isinstance(typed, str) else Form.NUMBER, typed)
    return read_quantity(cell, HEADERS.find(header))


mantissas = st.decimals(Decimal("0.001"), 99_999, places=3)


@given(
    mantissas,
    st.integers(-9, 2),
    st.sampled_from(",."),
    st.sampled_from(["", " ", "\u00a0", "\u202f"]),
    st.sampled_from(["e{}", "E{}", "Е{}", "е{}", "·10^{}", "*10^{}", " × 10^({})", "·10{raised}", "х10{raised}"]),
)
def test_a_number_reads_back_however_it_is_written(mantissa, power, point, group, notation):
    text = f"{mantissa:,f}".replace(",", group).replace(".", point)
    text += notation.format(power, raised=str(power).translate(RAISED))
    assert read(f"{RATE}, 1/ч", text) == float(mantissa.scaleb(power))


@given(
    mantissas,
    st.sampled_from([*((TIME, *unit) for unit in HOURS.items()), *((RATE, *unit) for unit in PER_HOUR.items())]),
    st.sampled_from(["{}, {}", "{} ({})", "{} [{}]", "{},\n{}"]),
)
def test_a_unit_means_the_same_in_the_header_and_in_the_cell(mantissa, unit, pattern):
    name, written, size = unit
    expected = pytest.approx(float(mantissa) * size, rel=1e-12, abs=0)
    assert read(pattern.format(name, written), float(mantissa)) == expected
    if not written[0].isdigit():
        assert read(name, f"{mantissa}0 {written}") == expected


@given(
    st.sampled_from([(sheet, key) for sheet in SHEETS for key in sheet.columns()]),
    st.randoms(use_true_random=False),
)
def test_a_header_is_found_in_any_case_alphabet_and_spacing(column, dice):
    sheet, key = column
    lookalikes = dict(zip("аеорсхАЕОРСХКМТ", "aeopcxAEOPCXKMT", strict=True))
    header = dice.choice([str, str.upper, str.lower])(sheet.columns()[key].header)
    typed = "".join(
        dice.choice([" ", "  ", "\n", "\u00a0"])
        if letter == " "
        else dice.choice([letter, lookalikes.get(letter, letter)])
        for letter in header
    )
    found, proper = (Headers(sheet.columns()).find(text) for text in (f" {typed} ", sheet.columns()[key].header))
    assert (found.key, found.unit) == (key, proper.unit)


@pytest.mark.parametrize(
    ("header", "typed", "value"),
    [
        ("λ·10⁶, 1/ч", 8.5, 8.5e-6),
        ("λ·10⁻⁶, 1/ч", 8.5, 8.5e-6),
        ("Наработка на отказ, тыс. ч", 50.0, 2e-5),
        ("tзам, мин", 3.0, 0.05),
        (f"{TIME}, ч", "1:30", 1.5),
        (f"{TIME}, мин", "0:02:30", 2.5 / 60),
        (f"{TIME}, мин", "1 ч 30 мин", 1.5),
        (f"{TIME}, ч", number_cell(0.0625, "h:mm"), 1.5),
        ("Вероятность обнаружения, %", "95 %", 0.95),
        ("Вероятность обнаружения, %", Cell(Form.PERCENT, 0.95), 0.95),
        ("Вероятность обнаружения", "95%", 0.95),
        ("Кол-во, шт.", "1 200", 1200),
    ],
)
def test_forms_that_read_the_same(header, typed, value):
    assert read(header, typed) == pytest.approx(value, abs=0, rel=1e-12)


@pytest.mark.parametrize(
    ("header", "typed", "code"),
    [
        (f"{TIME}, мин", "2-3", "not-a-number"),
        (f"{TIME}, мин", "около 5", "not-a-number"),
        (f"{TIME}, мин", "2:30", "ambiguous"),
        (f"{TIME}, мин", number_cell(26.5 / 24, "[h]:mm:ss"), "ambiguous"),
        (f"{TIME}, мин", -1.0, "out-of-range"),
        (f"{TIME}, мин", "5 FIT", "bad-unit"),
        (f"{TIME}, мин", Cell(Form.ERROR, "#DIV/0!"), "error-value"),
        (TIME, 5.0, "no-unit"),
        (f"{RATE}, 10⁻⁶ 1/ч", "8,5·10⁻⁶", "ambiguous"),
        (f"{RATE}, 10⁻⁶ 1/ч", 8.5e-6, "ambiguous"),
        ("Вероятность обнаружения", 95.0, "out-of-range"),
        ("Количество", 1.5, "out-of-range"),
    ],
)
def test_what_is_ambiguous_is_refused(header, typed, code):
    with pytest.raises(CellError) as raised:
        read(header, typed)
    assert raised.value.code == code


def of_kind(kind, unit, **details):
    return Header("value", Column("Значение", kind, "", **details), parse_unit(normalised(unit)))


@pytest.mark.parametrize(
    ("unit", "typed", "per_km_hour"),
    [
        ("10⁻⁶ 1/ч", "5", 5e-6),
        ("на 100 км, 10⁻⁶ 1/ч", "5", 5e-8),
        ("10⁻⁶ 1/(ч·км)", "5", 5e-6),
        ("1/(км·ч)", "5", 5),
        ("1/(100 км·год)", "5", 5 / 100 / 8766),
        ("ч⁻¹·км⁻¹", "5", 5),
        ("на 100 км", "5 FIT", 5e-11),
        ("", "5 FIT/км", 5e-9),
        ("", "0,34 1/год на 100 км", 0.34 / 100 / 8766),
    ],
)
def test_a_rate_by_length(unit, typed, per_km_hour):
    cell = Cell(Form.TEXT, typed)
    assert read_quantity(cell, of_kind(Type.RATE, unit, per_km=True)) == pytest.approx(per_km_hour, abs=0)


@pytest.mark.parametrize(("kind", "typed"), [(Type.RATE, "5 FIT/км"), (Type.LENGTH, "5"), (Type.TIME, "5 м")])
def test_a_length_is_never_dropped_or_guessed(kind, typed):
    with pytest.raises(CellError):
        read_quantity(Cell(Form.TEXT, typed), of_kind(kind, ""))


@pytest.mark.parametrize(
    ("kind", "unit", "typed", "name", "number"),
    [
        (Type.TIME, "тыс. часов", "4", "тыс. ч", 4),
        (Type.TIME, "ч", "90 минут", "мин", 90),
        (Type.TIME, "ч", "1:20", "мин", 80),
        (Type.RATE, "1e-6/час", "8,5", "10⁻⁶ 1/ч", 8.5),
        (Type.LENGTH, "км", "250 м", "м", 250),
        (Type.FRACTION, "", "95 %", "%", 95),
    ],
)
def test_the_unit_that_a_cell_was_typed_in(kind, unit, typed, name, number):
    cell, header = Cell(Form.TEXT, typed), of_kind(kind, unit)
    found = typed_unit(cell, header)
    assert (found.name, read_quantity(cell, header) / found.factor) == (name, pytest.approx(number))
