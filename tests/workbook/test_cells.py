"""Marks, formulas and old files: one kind of cell, whatever the file's format."""

import io
import re
import struct
import zipfile
from datetime import date, datetime, time

import pytest
import xlwt
from books import content, errors, opened, refusal, results, sheets
from openpyxl import Workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.formatting.rule import CellIsRule, FormulaRule, Rule
from openpyxl.styles import Font
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat
from openpyxl.worksheet.table import Table

from reportgen.workbook import files
from reportgen.workbook.files import read_grids
from reportgen.workbook.files.cell import Cell, Form, number_cell
from reportgen.workbook.files.formats import Look
from reportgen.workbook.headers import Header
from reportgen.workbook.moments import may_be_time_of_day, read_moment
from reportgen.workbook.quantities import read_quantity
from reportgen.workbook.schema import Column, Type
from reportgen.workbook.units import parse_unit
from reportgen.workbook.writing.copies import rebuilt
from reportgen.workbook.writing.marked import marked_copy
from reportgen.workbook.written_numbers import CellError

COMPLEX = "# Комплекс\nУстройство | λ, 1/ч | Тв, ч\nА | 0.001 | 4\nБ | 0.001 | 2"
STRUCK, RAISED, GREEK = InlineFont(strike=True), InlineFont(vertAlign="superscript"), InlineFont(rFont="Symbol")
SUMMARIES = {"=SUM(A1:A3)": True, "=ROUND(AVERAGE(A$1:A3),1)": True, "=A1+A2+A3": True, "=MAX(A1:A3)+1": False}
SUMMARIES |= {"=10-SUM(A1:A3)": False, "=SUM(B1:B3)": False, "=A3*2": False}


def hours(cell):
    """Under «ч»; the code of the refusal if there is one."""
    try:
        return read_quantity(cell, Header("time", Column("Время", Type.TIME, ""), parse_unit("ч")))
    except CellError as error:
        return error.code


def every_kind():
    workbook = Workbook()
    sheet = workbook.active
    for row, (value, code, font) in enumerate(
        [
            (CellRichText(TextBlock(STRUCK, "6"), "4"), "General", Font(bold=True)),
            (6, "General", Font(strike=True)),
            (CellRichText("4", TextBlock(RAISED, "1)")), "General", Font()),
            (CellRichText("250", TextBlock(RAISED, "2")), "General", Font()),
            (CellRichText("10", TextBlock(RAISED, "2")), "General", Font()),
            (CellRichText("10", TextBlock(RAISED, "3")), "General", Font()),
            (4000, "0.00,", Font()),
            (4000, '0.0," тыс. ч"', Font()),
            (90, '[>=10]0" мин";0.0" ч"', Font()),
            (2, "h:mm", Font()),
            (2, "[h]:mm", Font()),
            (0.125, 'd" сут "h:mm', Font()),
            ("90", '@" мин"', Font()),
            ("=2-2", "General", Font()),
            ('=IF(1>0,"",1)', "General", Font()),
        ],
        1,
    ):
        sheet.cell(row, 1, value).number_format, sheet.cell(row, 1).font = code, font
    sheet["B1"], sheet["B2"], sheet["B3"] = CellRichText(TextBlock(GREEK, "l"), ", 1/ч"), "l", "2) По паспорту."
    sheet["B2"].font = Font(name="Symbol")
    sheet["B4"], sheet["B4"].number_format = datetime(2026, 3, 9, 23, 40), "dd.mm.yyyy hh:mm"
    sums = workbook.create_sheet("Суммы")
    for value in (1, 2, 3, *SUMMARIES):
        sums.append([value, 1])
    rules = workbook.create_sheet("Условия")
    for row in ((4, "снят"), (90, None), (5, None)):
        rules.append(row)
    minutes = DifferentialStyle(numFmt=NumberFormat(200, '0" мин"'))
    rules.conditional_formatting.add("A1:A3", Rule("cellIs", operator="greaterThan", formula=["10"], dxf=minutes))
    rules.conditional_formatting.add("A1:B3", FormulaRule(['$B1="снят"'], font=Font(strike=True)))
    rules.conditional_formatting.add("A1:A3", CellIsRule("equal", ["5"], font=Font(bold=True)))
    return workbook


@pytest.fixture(scope="module", params=["xlsx", "xls", "ods"])
def saved(request, libreoffice, tmp_path_factory):
    path = tmp_path_factory.mktemp("kinds") / "kinds.xlsx"
    every_kind().save(path)
    return request.param, read_grids(libreoffice([path], request.param)[0].read_bytes())


READINGS = [4, "ambiguous", 4, 250, "ambiguous", 1000, "ambiguous", 4000, 1.5, "ambiguous", 48, 3, 1.5, 0]


def test_marks_and_formats_read_alike_in_every_format(saved):
    rows = saved[1][0].rows
    assert [hours(cells[1]) for cells in rows.values()] == READINGS
    assert [rows[row][2].text for row in (1, 2)] == ["λ, 1/ч", "λ"]
    assert read_moment(rows[4][2]) == datetime(2026, 3, 9, 23, 40)


def test_a_formula_over_its_column_is_told_in_every_format(saved):
    assert [saved[1][1].aggregates(row, 1) for row in range(4, 11)] == list(SUMMARIES.values())


def test_a_rebuilt_copy_reads_as_its_original(saved):
    cells, sums, _ = read_grids(rebuilt(saved[1]).saved())
    assert [hours(row[1]) for row in cells.rows.values()] == READINGS
    assert (sums.aggregates(4, 1), sums.rows[4][1].value) == (True, 6)


def test_conditional_formatting_is_followed(saved):
    if saved[0] == "xls":
        pytest.skip("the rules of an .xls are not read")
    assert [hours(cells[1]) for cells in saved[1][2].rows.values()] == ["ambiguous", 1.5, 5]


def test_a_format_under_a_condition_beyond_us_is_not_ignored():
    workbook = sheets("# Лист\n90")
    minutes = DifferentialStyle(numFmt=NumberFormat(200, '0" мин"'))
    workbook.active.conditional_formatting.add("A1", Rule("expression", formula=["ISODD(ROW())"], dxf=minutes))
    assert read_grids(content(workbook))[0].rows[1][1].shown.look is Look.UNKNOWN


def test_the_totals_row_of_a_table():
    workbook = sheets("# Лист\nВремя\n1\n2\n3")
    workbook.active.add_table(Table(displayName="Журнал", ref="A1:A4", totalsRowCount=1))
    assert read_grids(content(workbook))[0].totals_rows == {4}


def edited(book, *changes):
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content(book))) as old, zipfile.ZipFile(output, "w") as new:
        for name in old.namelist():
            part = old.read(name).decode()
            for pattern, replacement in changes:
                part = re.sub(pattern, replacement, part)
            new.writestr(name, part)
    return output.getvalue()


NO_RESULT = "</f><v ?(/>|></v>)"
ASKS_FOR_CALCULATION, CALCULATED = '<calcPr calcId="124519" fullCalcOnLoad="1"/>', '<calcPr calcId="191029"/>'


@pytest.mark.parametrize(
    ("formula", "settings", "form"),
    [
        ("=240/60", ASKS_FOR_CALCULATION, Form.UNCALCULATED),
        ("=B1*2", CALCULATED, Form.UNCALCULATED),
        ("=VLOOKUP(4,B1:B1,1)", ASKS_FOR_CALCULATION, Form.UNCALCULATED),
        ("=VLOOKUP(4,B1:B1,1)", "", Form.UNCALCULATED),
        ("=VLOOKUP(4,B1:C1,2)", CALCULATED, Form.NUMBER),
        ("=B1-4", ASKS_FOR_CALCULATION, Form.NUMBER),
        ("=0.3-0.1-0.2", CALCULATED, Form.NUMBER),
        ("=IF(B1>5,1,SUM(C1:D9))", "", Form.NUMBER),
    ],
)
def test_a_formula_saved_as_zero_is_believed_only_if_it_gives_zero(formula, settings, form):
    workbook = Workbook()
    workbook.active.append([formula, 4])
    book = edited(workbook, (NO_RESULT, "</f><v>0</v>"), ("<calcPr[^>]*>", settings))
    assert read_grids(book)[0].rows[1][1].form is form


def test_a_formula_saved_as_empty_text():
    workbook = Workbook()
    workbook.active.append(["=C1*2", '=IF(D1="","",D1)', 4])
    book = edited(workbook, (NO_RESULT, "</f><v></v>"), ("><f>", ' t="str"><f>'))
    assert {column: cell.form for column, cell in read_grids(book)[0].rows[1].items()} == {
        1: Form.UNCALCULATED,
        3: Form.NUMBER,
    }


def xls(time=4):
    workbook, output = xlwt.Workbook(), io.BytesIO()
    sheet = workbook.add_sheet("Комплекс")
    for column, cells in enumerate([("Устройство", "А"), ("λ, 1/ч", 0.001), ("Тв, ч", time)]):
        for row, value in enumerate(cells):
            sheet.write(row, column, value)
    workbook.save(output)
    return output.getvalue()


def test_a_formula_that_an_xls_writer_did_not_calculate():
    book, empty_text = xls(xlwt.Formula("240/60")), bytes.fromhex("030000000000ffff")
    assert empty_text in book
    for each in (book, book.replace(empty_text, bytes(8))):
        assert errors(each) == [("uncalculated-formula", "Комплекс", "C2")]
    assert read_grids(xls(xlwt.Formula("B2-B2")).replace(empty_text, bytes(8)))[0].rows[2][3].value == 0


def test_excel_95_without_a_code_page():
    def record(kind, data=b""):
        return struct.pack("<HH", kind, len(data)) + data

    name, text = "Комплекс".encode("cp1251"), "Устройство".encode("cp1251")
    start = record(0x809, struct.pack("<4H", 0x500, 5, 0, 0)) + record(0x31, bytes(14) + b"\x01A")
    start += record(0xE0, struct.pack("<3H", 0, 0, 0xFFF5) + bytes(10))
    listing = record(0x85, struct.pack("<IHB", len(start) + 15 + len(name), 0, len(name)) + name) + record(0x0A)
    sheet = record(0x809, struct.pack("<4H", 0x500, 16, 0, 0))
    sheet += record(0x204, struct.pack("<4H", 0, 0, 0, len(text)) + text) + record(0x0A)
    (grid,) = read_grids(start + listing + sheet)
    assert (grid.title, grid.rows[1][1].text) == ("Комплекс", "Устройство")


def with_field(book, entry, offset, value):
    position = book.index(entry.encode("utf-16-le")) + offset
    return book[:position] + struct.pack("<i", value) + book[position + 4 :]


@pytest.mark.parametrize(
    "spoil",
    [
        lambda book: book[:28] + b"\xff\xff" + book[30:],
        lambda book: book + b"\r\n",
        lambda book: book[:-100],
        lambda book: with_field(book, "Workbook", 120, 4096 + 700),
        lambda book: with_field(with_field(book, "Root Entry", 116, 0), "Root Entry", 120, 512),
        lambda book: book.replace("Workbook".encode("utf-16-le"), "WORKBOOK".encode("utf-16-le")),
    ],
    ids=["byte order", "tail", "short last sector", "size", "sector used twice", "capitals"],
)
def test_an_xls_with_a_slightly_irregular_container(spoil):
    assert results(spoil(xls()))["system"] == results(xls())["system"]


def test_an_xls_cut_short_is_damaged():
    assert errors(xls()[:1500]) == [("damaged", None, None)]


def test_lack_of_memory_is_not_blamed_on_the_file(monkeypatch):
    def exhausted(_):
        raise MemoryError

    monkeypatch.setattr(files, "ZipPackage", exhausted)
    with pytest.raises(MemoryError):
        read_grids(content(COMPLEX))


def test_the_marked_copy_keeps_formulas_with_their_values():
    workbook = sheets(COMPLEX)
    workbook.active["C2"], workbook.active["C3"] = "=SQRT(16)", "x"
    book = edited(workbook, (NO_RESULT, "</f><v>4</v>"), ("<calcPr[^>]*>", CALCULATED))
    copy = marked_copy(book, refusal(book))
    assert opened(copy)["Комплекс"]["C2"].value == "=SQRT(16)"
    assert errors(copy) == [("not-a-number", "Комплекс", "C3")]
    assert results(edited(copy, (">x<", ">2<")))["system"] == results(COMPLEX)["system"]


@pytest.mark.parametrize(
    ("cell", "moment"),
    [
        (Cell(Form.TEXT, "09.03.26 23:40"), datetime(2026, 3, 9, 23, 40)),
        (Cell(Form.TEXT, "23:40 9 марта 2026 г."), datetime(2026, 3, 9, 23, 40)),
        (Cell(Form.TEXT, "2026-03-09T23:40:05"), datetime(2026, 3, 9, 23, 40, 5)),
        (Cell(Form.TEXT, "09.03.2026 24:00"), datetime(2026, 3, 10)),
        (Cell(Form.TEXT, "09.03.2026"), date(2026, 3, 9)),
        (Cell(Form.TEXT, "9:20"), time(9, 20)),
        (number_cell(0.75, "h:mm"), time(18)),
        (number_cell(46_023.75, "h:mm"), datetime(2026, 1, 1, 18)),
    ],
)
def test_moments(cell, moment):
    assert read_moment(cell) == moment


@pytest.mark.parametrize("typed", ["31.02.2026", "25:10", "9.20", "03/09/2026", "утром"])
def test_what_is_not_a_moment(typed):
    with pytest.raises(CellError):
        read_moment(Cell(Form.TEXT, typed))


def test_a_clock_that_counts_on_or_names_its_units_is_no_time_of_day():
    codes = ("h:mm", "[h]:mm", 'h" ч "mm" мин"')
    assert [may_be_time_of_day(number_cell(0.5, code)) for code in codes] == [True, False, False]
