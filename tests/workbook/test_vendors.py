"""Figures as vendors' pages and logs give them."""

import pytest
from books import sheets
from checked import read, refused, warned
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from reportgen.workbook.schema import Cause

MEMBER = "# Комплекс\nУстройство | {} | MTTR, ч\nА | {} | 1"
YEAR = 365.25 * 24


@pytest.mark.parametrize(
    ("header", "cell", "hours"),
    [
        ("MTBF", "1,250,000 hours", 1_250_000),
        ("MTBF, ч", "1.250.000", 1_250_000),
        ("MTBF", "412,500 hrs", 412_500),
        ("MTBF", "200k hrs", 200_000),
        ("MTBF (hours)", "200K", 200_000),
        ("MTBF", "2 million hours", 2e6),
        ("MTBF", "1.5M hours", 1.5e6),
        ("MTBF", "1,250 млн ч", 1_250_000),
        ("MTBF", "2 миллиона часов", 2e6),
        ("MTTF, years", "10", 10 * YEAR),
        ("MTBF", "3 weeks", 504),
        ("FIT", "2000", 500_000),
        ("λ", "2 failures per million hours", 500_000),
        ("Failure rate, FPMH", "4", 250_000),
        ("Параметр потока отказов, 1/год", "2", YEAR / 2),
        ("AFR, %", "0.5", 200 * YEAR),
        ("Частота отказов, 1/год", "2", YEAR / 2),
        ("Среднее время безотказной работы, ч", "5000", 5000),
        ("AFR", "0,5 %", 200 * YEAR),
        ("λ", "0,5 % в год", 200 * YEAR),
    ],
)
def test_a_figure_is_read_as_its_vendor_means_it(header, cell, hours):
    (row,) = read(MEMBER.format(header, cell)).members
    assert (1 / row.failure_rate, row.mttr) == pytest.approx((hours, 1))


@pytest.mark.parametrize(
    ("header", "cell", "hours", "sign"),
    [
        ("MTBF, ч", "> 100 000", 1e5, ">"),
        ("MTBF", "не менее 250 000 ч", 2.5e5, "≥"),
        ("MTBF", "over 1,000,000 hours", 1e6, ">"),
        ("MTBF", "100 000+ ч", 1e5, "≥"),
        ("MTBF", "1865.4K hrs min.", 1_865_400, "≥"),
        ("λ", "< 2000 FIT", 5e5, "<"),
        ("λ, FIT", "не более 2000", 5e5, "≤"),
    ],
)
def test_a_bound_on_the_safe_side_is_the_value_and_keeps_its_sign(header, cell, hours, sign):
    (row,) = read(MEMBER.format(header, cell)).members
    assert (1 / row.failure_rate, row.origin.bounds) == (pytest.approx(hours), {"failure_rate": sign})


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("MTBF", "up to 2 million hours"),
        ("MTBF, ч", "< 100 000"),
        ("λ", "> 2000 FIT"),
        ("MTBF", "412,500 ч"),
        ("MTBF, ч", "'50.000"),
        ("MTBF", "50.000 hours"),
        ("λ", "1,200 FIT"),
    ],
)
def test_a_figure_that_may_be_far_worse_is_refused(header, cell):
    assert refused(MEMBER.format(header, cell)) == ["ambiguous Комплекс!B2"]


def test_a_column_with_no_unit_is_one_error_at_its_header():
    assert refused(MEMBER.format("AFR", 0.005) + "\nБ | 0.01 | 2", "«%»") == ["no-unit Комплекс!B1"]


@pytest.mark.parametrize(
    "header", ["Qty", "Quantity, pcs", "Кол-во устройств", "Число единиц", "Кол-во в системе, шт."]
)
def test_a_count_under_another_name(header):
    assert read(MEMBER.format(f"FIT | {header}", "5 | 7")).members[0].quantity == 7


def test_nines_by_subscript_formatting():
    workbook = sheets(MEMBER.format("FIT", 5) + "\n# Требования\nПоказатель | Значение\nКг")
    workbook["Требования"]["B2"] = CellRichText("0,9", TextBlock(InlineFont(vertAlign="subscript"), "5"))
    assert read(workbook).requirements[0].limit == 0.99999


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ("2026-03-01T10:00:00Z", "2026-03-01T13:20:00+03:00"),
        ("2026-03-01T23:50:00.000+03:00", "2026-03-01T16:10:00-0500"),
        ("01.03.2026 13:00 МСК", "01.03.2026 10:20 UTC"),
        ("01.03.2026 13:00 (UTC+3)", "01.03.2026 15:20 UTC+5"),
    ],
)
def test_moments_with_their_zones(start, end):
    (row,) = read(f"# Статистика\nНачало | Окончание\n{start} | {end}").outages
    assert row.duration == pytest.approx(20 / 60)


def test_a_zone_on_one_moment_only_is_refused():
    book = "# Статистика\nНачало | Окончание\n2026-03-01T10:00:00Z | 2026-03-01 13:20"
    assert refused(book, "пояс") == ["ambiguous Статистика!B2"]


def test_causes_in_free_words_count_as_hardware_with_one_warning():
    book, warnings = warned("# Статистика\nПричина | Тв, мин\nперегрев | 20\nПО | 40\nобрыв шлейфа | 5")
    causes = [(row.cause, row.stated_cause) for row in book.outages]
    assert causes == [(Cause.HARDWARE, "перегрев"), (Cause.SOFTWARE, ""), (Cause.HARDWARE, "обрыв шлейфа")]
    assert warnings == ["mismatch Статистика!A1"]


@pytest.mark.parametrize(
    ("units", "hours"),
    [
        ("с сек секунд s sec seconds", 1 / 3600),
        ("мин минуты min minutes", 1 / 60),
        ("ч час часов h hr hours", 1),
        ("сут суток день дней day days", 24),
        ("нед недели week weeks", 168),
        ("мес месяцев month", 730.5),
        ("г года лет year yrs", 8766),
    ],
)
def test_each_unit_of_time_has_its_length_both_as_a_time_and_in_a_rate(units, hours):
    for unit in units.split():
        (row,) = warned(f"# Комплекс\nУстройство | λ, 1/{unit} | Тв\nА | 0.001 | 3 {unit}")[0].members
        assert (row.mttr, row.failure_rate) == pytest.approx((3 * hours, 0.001 / hours), rel=1e-12)


@pytest.mark.parametrize(
    ("cell", "hours"), [("2 тыс. ч", 2e3), ("2 млн ч", 2e6), ("2 млрд ч", 2e9), ("3 thousand hours", 3e3)]
)
def test_each_multiplier_has_its_size(cell, hours):
    assert read(MEMBER.format("MTBF", cell)).members[0].failure_rate == pytest.approx(1 / hours, rel=1e-12, abs=0)


def test_every_numeral_has_its_value():
    words = {
        1: "одного двух трех четырех пяти шести семи восьми девяти десяти одиннадцати двенадцати тринадцати "
        "четырнадцати пятнадцати шестнадцати семнадцати восемнадцати девятнадцати",
        10: "десяти двадцати тридцати сорока пятидесяти шестидесяти семидесяти восьмидесяти девяноста",
        100: "ста двухсот трехсот четырехсот пятисот шестисот семисот восьмисот девятисот",
    }
    for step, numerals in words.items():
        log = read("# Статистика\nТв, ч\n1\n" + "\n".join(f"{word} часов" for word in numerals.split()))
        assert [row.duration for row in log.outages[1:]] == [step * n for n in range(1, len(numerals.split()) + 1)]


@pytest.mark.parametrize("conditions", ["@ 25°C", "(MIL-HDBK-217F)", "при +25 °С", "Telcordia SR-332 (at 40°C)"])
def test_a_datasheets_conditions_are_pointed_out(conditions):
    book, warnings = warned(MEMBER.format("MTBF", f"350,000 hrs {conditions}"))
    assert (1 / book.members[0].failure_rate, warnings) == (pytest.approx(350_000), ["footnote Комплекс!B2"])


def test_a_logs_downtime_gives_way_to_its_moments():
    assert read("# Статистика\nДата | Простой, мин\n01.03.2026 | 30").outages[0].duration == 0.5
    book, warnings = warned("# Статистика\nStart | End | Downtime, min\n9:00 | 9:15 | 30")
    assert (book.outages[0].duration, warnings) == (0.25, ["mismatch Статистика!C2"])
