import hashlib
import io
import json
import zipfile
from pathlib import Path

import pytest
from books import A1, content, sheets
from openpyxl.drawing.image import Image as Pasted
from PIL import Image
from printed import printed
from pypdf import PdfReader, PdfWriter
from pypdf.annotations import FreeText, Link
from pypdf.generic import ArrayObject, DecodedStreamObject, DictionaryObject, NameObject, NumberObject, RectangleObject
from running import run

from reportgen import __version__
from reportgen.report.seal import seal_of, sealed, sheets_of

RELEASED = Path(__file__).parents[1] / "released"
DOCUMENT = A1 + "# Документ\nПараметр | Значение\nНаименование изделия | Стойка\n"


@pytest.fixture
def verify(tmp_path, capsys):
    def verified(file):
        (tmp_path / "проверяемый").write_bytes(file)
        capsys.readouterr()
        return run("verify", tmp_path / "проверяемый"), capsys.readouterr().out

    return verified


@pytest.fixture(scope="module")
def report():
    """With a pasted picture, and the checksum printed."""
    book, picture = sheets(DOCUMENT + "Контрольная сумма | да"), io.BytesIO()
    Image.linear_gradient("L").save(picture, "PNG")
    book["Документ"].add_image(Pasted(picture), "D2")
    return printed(content(book)).pdf


def edited(pdf, change, incremental=False):
    writer = PdfWriter(io.BytesIO(pdf), incremental=True) if incremental else PdfWriter(clone_from=io.BytesIO(pdf))
    change(writer)
    writer.write(output := io.BytesIO())
    return output.getvalue()


def put(dictionary, **entries):
    dictionary.update({NameObject(f"/{key}"): value for key, value in entries.items()})
    return dictionary


def stream(data):
    made = DecodedStreamObject()
    made.set_data(data)
    return made


def swap(writer):
    kids = writer.root_object["/Pages"]["/Kids"]
    kids[1], kids[2] = kids[2], kids[1]


def change_a_glyph(writer):
    drawing = writer.pages[1].get_contents().get_data()
    assert b"<0" in drawing
    writer.pages[1].replace_contents(stream(drawing.replace(b"<0", b"<1", 1)))


def change_the_fonts(writer):
    for font in writer.pages[0]["/Resources"]["/Font"].values():
        program = font.get_object()["/DescendantFonts"][0].get_object()["/FontDescriptor"]["/FontFile2"]
        program.set_data(program.get_data() + b"\0")


def sign(writer):
    """What a signing program appends, but for the cryptography."""
    field = put(
        DictionaryObject(),
        Subtype=NameObject("/Widget"),
        FT=NameObject("/Sig"),
        Rect=RectangleObject((400, 60, 560, 110)),
        V=put(DictionaryObject(), Type=NameObject("/Sig")),
    )
    field = writer.add_annotation(0, field).indirect_reference
    put(writer.root_object, AcroForm=put(DictionaryObject(), Fields=ArrayObject([field]), SigFlags=NumberObject(3)))


def replace_attachment(name, change):
    def replace(writer):
        listed = writer.root_object["/Names"]["/EmbeddedFiles"]["/Names"]
        file = listed[listed.index(name) + 1].get_object()["/EF"]["/F"]
        file.set_data(change(file.get_data()))

    return replace


def test_a_fresh_report_passes_and_is_told_from_a_signed_one(report, verify):
    status, said = verify(report)
    assert status == 0
    assert f"контрольными суммами: {len(PdfReader(io.BytesIO(report)).pages)}." in said
    assert "не заменяет электронную подпись" in said


def test_the_version_and_the_checksum_are_in_the_properties():
    made = printed(A1)
    properties = PdfReader(io.BytesIO(made.pdf)).metadata
    assert properties["/ReportgenVersion"] == __version__
    assert properties["/WorkbookSHA256"] == made.results["workbook_sha256"]


@pytest.mark.parametrize("incremental", [False, True])
@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda writer: writer.remove_page(1), "Удалено: лист 2."),
        (lambda writer: writer.insert_blank_page(index=1), "Вставлено: лист 2."),
        (lambda writer: writer.pages[2].replace_contents(stream(b"")), "Изменено или заменено: лист 3."),
        (swap, "Нарушен порядок листов: листы 2, 3."),
        (change_a_glyph, "Изменено или заменено: лист 2."),
        (change_the_fonts, "Изменено или заменено: листы 1–"),
        (lambda writer: put(writer.pages[1], CropBox=RectangleObject((0, 0, 595, 400))), "заменено: лист 2."),
        (lambda writer: writer.add_annotation(1, FreeText(text="0,99", rect=(9, 9, 99, 99))), "пометки: лист 2."),
        (
            lambda writer: writer.add_annotation(1, Link(rect=(9, 9, 99, 99), border=[0, 0, 50], target_page_index=0)),
            "пометки: лист 2.",
        ),
    ],
)
def test_the_sheet_that_differs_is_named(report, verify, change, words, incremental):
    status, said = verify(edited(report, change, incremental))
    assert (status, words in said, "исправлен" in said) == (1, True, False), said


def test_a_changed_picture_is_found_on_its_own_sheet(report, verify):
    reader = PdfReader(io.BytesIO(report))
    [(place, name)] = [
        (place, name)
        for place, page in enumerate(reader.pages)
        for name, each in page["/Resources"].get("/XObject", {}).items()
        if each.get_object()["/Subtype"] == "/Image" and f"{name} Do".encode() in page.get_contents().get_data()
    ]
    invert = ArrayObject(map(NumberObject, [1, 0] * 3))
    changed = edited(report, lambda writer: put(writer.pages[place]["/Resources"]["/XObject"][name], Decode=invert))
    assert f"Изменено или заменено: лист {place + 1}." in verify(changed)[1]


def test_an_appended_signature_changes_nothing(report, verify):
    signed = edited(report, sign, incremental=True)
    assert signed.startswith(report)
    status, said = verify(signed)
    assert (status, "электронная подпись (лист 1)" in said) == (0, True)


def test_the_seal_is_found_under_properties_that_a_signer_replaced(report, verify):
    def sign_anew(writer):
        sign(writer)
        writer.metadata = {"/Producer": "a signing program"}

    signed = edited(report, sign_anew, incremental=True)
    assert seal_of(PdfReader(io.BytesIO(signed))) is None
    assert verify(signed)[0] == 0


def test_saving_the_file_again_changes_nothing(report, verify):
    def repack(writer):
        for page in writer.pages:
            page.replace_contents(stream(page.get_contents().get_data()))

    assert verify(edited(report, repack))[0] == 0


def test_a_report_without_its_seal_fails(report, verify):
    status, said = verify(edited(report, lambda writer: setattr(writer, "metadata", {})))
    assert (status, "удалены контрольные суммы листов" in said) == (1, True)


@pytest.mark.parametrize("lost", [9, 300, 3000, 30000])
def test_a_cut_report_fails(report, verify, lost):
    assert verify(report[:-lost])[0] == 1


def test_another_workbook_is_caught_by_both_checksums(report, verify):
    status, said = verify(edited(report, replace_attachment("workbook.xlsx", lambda _: content(DOCUMENT))))
    assert (status, "напечатанная в отчете" in said, "записанная в свойствах" in said) == (1, True, True)


def test_new_results_cannot_pass_for_old_ones(report, verify):
    older = replace_attachment("results.json", lambda old: json.dumps(json.loads(old) | {"version": "0.9"}).encode())
    status, said = verify(edited(report, older))
    assert (status, "указана версия 0.9" in said, "файлы изменены" in said) == (1, True, True)


def test_without_attachments_the_sheets_are_still_checked(place, verify):
    place.put("а.xlsx")
    run(*place.build, "--no-embed")
    pdf = (place.output / "а.pdf").read_bytes()
    status, said = verify(pdf)
    assert (status, "числа не проверены" in said, "совпавших" in said) == (1, True, True)
    assert "Удалено: лист 1." in verify(edited(pdf, lambda writer: writer.remove_page(0)))[1]


def test_the_seal_of_a_long_file_keeps_to_the_limit_on_strings():
    writer = PdfWriter()
    for number in range(1100):
        writer.add_blank_page(100 + number, 100)
    writer.write(output := io.BytesIO())
    reader = PdfReader(io.BytesIO(sealed(output.getvalue(), "0" * 64)), strict=True)
    assert len(set(seal_of(reader).sheets)) == 1100
    assert seal_of(reader).sheets == [sheet.digest for sheet in sheets_of(reader)]
    assert max(map(len, reader.metadata.values())) < 32767


def test_the_digest_of_a_stored_sheet_stays_what_it_was():
    """A guard of compatibility: were this to change, every sealed report would fail."""
    with zipfile.ZipFile(RELEASED / "1.0.0.zip") as packed:
        reader = PdfReader(io.BytesIO(packed.read("reports/full-document.pdf")))
    assert next(sheets_of(reader)).digest == "a668ff503d9b2ad0a42db315012d823c"


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    folder = tmp_path_factory.mktemp("проект")
    (folder / "книги" / "цех").mkdir(parents=True)
    (folder / "книги" / "цех" / "Стойка.xlsx").write_bytes(content(A1))

    def made(formats):
        target = folder / f"{formats}.zip"
        if not target.exists():
            command = ("archive", folder / "книги", "-o", target, "--reports", folder / formats, "--jobs", 1)
            assert run(*command, "--format", formats) == 0
        return target.read_bytes()

    return made


def repacked(archive, change):
    with zipfile.ZipFile(io.BytesIO(archive)) as old:
        files = {name: old.read(name) for name in old.namelist()}
    change(files)
    with zipfile.ZipFile(output := io.BytesIO(), "w") as new:
        for name, data in files.items():
            new.writestr(name, data)
    return output.getvalue()


def rewritten(name, change, listed=False):
    """`listed`: with the manifest brought into line."""

    def rewrite(files):
        files[name] = change(files[name])
        if listed:
            manifest = json.loads(files["manifest.json"])
            manifest["files"][name]["sha256"] = hashlib.sha256(files[name]).hexdigest()
            files["manifest.json"] = json.dumps(manifest).encode()

    return rewrite


PDF, RESULTS = "reports/цех/Стойка.pdf", "reports/цех/Стойка.json"
FORGED = rewritten(RESULTS, lambda old: old.replace(b'"mttr": 0.12', b'"mttr": 0.11'), listed=True)


@pytest.mark.parametrize("formats", ["pdf,docx,xlsx", "docx", "xlsx"])
def test_an_archive_passes_with_or_without_a_pdf_and_is_recomputed(archive, verify, formats):
    status, said = verify(archive(formats))
    assert (status, "Проверено отчетов: 1." in said, "только с описью" in said) == (0, True, True)
    status, said = verify(repacked(archive(formats), FORGED))
    assert (status, "system/mttr: в отчете 0.11" in said) == (1, True)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (rewritten("index.html", lambda _: b"other"), "index.html: файл изменен"),
        (rewritten("reports/цех/Стойка.docx", lambda old: old + b" "), "Стойка.docx: файл изменен"),
        (rewritten(PDF, lambda old: old[:-9]), "обрезан"),
        (rewritten(PDF, lambda old: edited(old, swap), listed=True), "Стойка.pdf: Нарушен порядок листов"),
        (rewritten(RESULTS, lambda _: b"[]", listed=True), "результаты повреждены"),
        (rewritten("manifest.json", lambda old: old.replace(b'"format": 1', b'"format": 2')), "более новой версией"),
        (lambda files: files.pop("workbooks/цех/Стойка.xlsx"), "Стойка.xlsx: файл отсутствует"),
        (lambda files: files.pop(PDF), "Стойка.pdf: файл отсутствует"),
        (lambda files: files.update({"лишний.txt": b""}), "лишний.txt: файла нет в описи"),
        (lambda files: files.pop("manifest.json"), "нет описи"),
    ],
)
def test_a_tampered_archive_fails(archive, verify, change, words):
    status, said = verify(repacked(archive("pdf,docx,xlsx"), change))
    assert (status, words in said) == (1, True), said


def test_an_office_file_is_not_taken_for_a_damaged_archive(verify):
    status, said = verify(content(A1))
    assert (status, "Укажите отчет PDF" in said, "описи" in said) == (1, True, False)


def test_a_cut_archive_fails(archive, verify):
    assert verify(archive("docx")[:-3000])[0] == 1
