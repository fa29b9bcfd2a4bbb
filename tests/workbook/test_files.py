"""File formats, broken files and the limits."""

import io
import subprocess
import sys
import zipfile

import pytest
import xlwt
from books import A1, content, errors, example, figures, refusal, results, sheets, warnings

from reportgen.assets import EXAMPLES, example_names

SHEET = "xl/worksheets/sheet2.xml"


def repacked(book, change):
    """`change` takes a part's name and bytes, and gives both back."""
    output = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(content(book))) as old,
        zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(*change(name, old.read(name)))
    return output.getvalue()


def with_rows(rows):
    return repacked(
        A1,
        lambda name, xml: (
            name,
            xml.replace(b"</sheetData>", rows + b"</sheetData>") if name == SHEET else xml,
        ),
    )


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_every_example_saved_by_libreoffice_reads_the_same(libreoffice, ending):
    for path in libreoffice([EXAMPLES / f"{name}.xlsx" for name in example_names()], ending):
        if path.name == "full-document.xls":  # its text has a picture, which cannot be taken from this format
            assert errors(path.read_bytes())[0][:2] == ("bad-picture", "Текст")
            continue
        assert figures(path.read_bytes()) == figures(example(path.stem)), path.name
        assert warnings(path.read_bytes()) == warnings(example(path.stem)), path.name


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_per_cents_clocks_formulas_and_errors_in_each_format(libreoffice, tmp_path, ending):
    good, bad = sheets(A1), sheets(A1)
    for sheet, cell, value, shown_as in (
        ("Блоки", "C2", 1, "0%"),
        ("Блоки", "C3", "=4/5", "0.0%"),
        ("Устройства", "B2", 2 / 1440, "h:mm:ss"),
    ):
        good[sheet][cell], good[sheet][cell].number_format = value, shown_as
    bad["Устройства"]["D2"] = "=1/0"
    good.save(tmp_path / "good.xlsx")
    bad.save(tmp_path / "bad.xlsx")
    good, bad = (path.read_bytes() for path in libreoffice([tmp_path / "good.xlsx", tmp_path / "bad.xlsx"], ending))
    assert figures(good) == figures(A1)
    assert errors(bad) == [("error-value", "Устройства", "D2")]


def test_an_xls_from_another_writer():
    workbook, output = xlwt.Workbook(), io.BytesIO()
    sheet = workbook.add_sheet("Комплекс")
    for column, cells in enumerate([("Устройство", "А"), ("λ, 1/ч", 0.001), ("Тв, мин", 30)]):
        for row, value in enumerate(cells):
            sheet.write(row, column, value)
    workbook.save(output)
    assert results(output.getvalue())["system"]["availability"] == pytest.approx(1000 / 1000.5)


def test_strict_open_xml_and_the_part_names_of_1c():
    def change(name, xml):
        xml = xml.replace(
            b"schemas.openxmlformats.org/spreadsheetml/2006/main", b"purl.oclc.org/ooxml/spreadsheetml/main"
        )
        xml = xml.replace(
            b"schemas.openxmlformats.org/officeDocument/2006/relationships",
            b"purl.oclc.org/ooxml/officeDocument/relationships",
        )
        return name.replace("sharedStrings", "SharedStrings"), xml

    assert figures(repacked(A1, change)) == figures(A1)


def zipped(name):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        archive.writestr(name, "<document/>")
    return output.getvalue()


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (b"", "not-a-workbook"),
        ("Устройство;Время\n".encode(), "not-a-workbook"),
        (zipped("word/document.xml"), "not-a-workbook"),
        (content(A1)[:2000], "damaged"),
        (repacked(A1, lambda name, xml: (name, xml[:-40] if name == SHEET else xml)), "damaged"),
        (
            bytes.fromhex("d0cf11e0a1b11ae1") + bytes(504) + "EncryptedPackage".encode("utf-16-le"),
            "encrypted",
        ),
        (content("# Лист1\nа | б\n1 | 2"), "nothing-to-compute"),
    ],
    ids=range(7),
)
def test_a_file_that_cannot_be_used_is_named_for_what_it_is(data, code):
    assert [error.code for error in refusal(data).errors] == [code]


CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (400 * 2**20, 400 * 2**20))
from reportgen.cli import main
main()
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the cap is a Linux limit")
@pytest.mark.parametrize(
    ("make", "status", "words"),
    [
        (lambda: content(A1) + bytes(50 * 2**20), 1, "50 МБ"),
        (lambda: with_rows(b" " * 251 * 2**20), 1, "250 МБ"),
        (
            lambda: with_rows(
                b"".join(b'<row r="%d"><c r="A%d"><v>1</v></c></row>' % (r, r) for r in range(4, 300_000))
            ),
            1,
            "20 000",
        ),
        (
            lambda: with_rows(
                b"".join(
                    b'<row r="%d"><c r="A%d" s="0"/><c r="XFD%d" s="0"/></row>' % (r, r, r) for r in range(4, 2**20 + 1)
                )
            ),
            0,
            "7,50 мин",
        ),
    ],
    ids=["file", "unpacked", "rows", "formatted to the last cell"],
)
def test_limits_hold_under_a_memory_cap(tmp_path, make, status, words):
    (tmp_path / "a.xlsx").write_bytes(make())
    run = subprocess.run(
        [sys.executable, "-c", CAPPED, "calc", tmp_path / "a.xlsx"], capture_output=True, encoding="utf-8"
    )
    assert (run.returncode, words in run.stdout + run.stderr) == (status, True), run.stderr
