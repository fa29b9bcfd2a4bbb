import hashlib
import json
import os
import re
import subprocess
import sys
import zipfile

import pytest
from running import files_in, run


@pytest.fixture
def archive(place, tmp_path):
    place.put("цех/Стойка.xlsx")
    assert run("archive", place.books, "-o", tmp_path / "проект.zip", "--reports", place.output) == 0
    return tmp_path / "проект.zip"


def test_an_archive_holds_the_project_and_its_checksums(place, archive):
    with zipfile.ZipFile(archive) as packed:
        listed = json.loads(packed.read("manifest.json"))["files"]
        assert set(listed) == {
            "index.html",
            "workbooks/цех/Стойка.xlsx",
            "reports/цех/Стойка.pdf",
            "reports/цех/Стойка.json",
            "reports/цех/Стойка.notes.txt",
        }
        assert all(hashlib.sha256(packed.read(name)).hexdigest() == entry["sha256"] for name, entry in listed.items())
        assert packed.read("reports/цех/Стойка.pdf") == (place.output / "цех" / "Стойка.pdf").read_bytes()
        assert packed.getinfo("reports/цех/Стойка.pdf").flag_bits & 0x800, "Windows needs the UTF-8 flag"
    assert run("verify", archive) == 0


def test_an_archive_is_refused_for_a_bad_workbook_and_an_old_one_is_kept(place, tmp_path):
    archive = tmp_path / "проект.zip"
    command = ("archive", place.books, "-o", archive, "--reports", place.output, "--format", "xlsx")
    place.put("цех/Стойка.xlsx")
    run(*command)
    old = archive.read_bytes()
    place.put("цех/Стойка.xlsx", "много")
    assert (run(*command), archive.read_bytes()) == (1, old)
    place.put("цех/Стойка.xlsx", 3)
    assert run(*command) == 0
    assert place.history("проект.zip") == [{"проект.zip": old}]


def test_an_archive_holds_the_formats_asked_for_as_they_were_made(place, tmp_path):
    place.put("а.xlsx")
    run(*place.build, "--format", "docx")
    made = (place.output / "а.docx").read_bytes()
    (place.output / "а.docx").write_bytes(b"edited")
    assert (
        run("archive", place.books, "-o", tmp_path / "п.zip", "--reports", place.output, "--format", "docx,xlsx") == 0
    )
    with zipfile.ZipFile(tmp_path / "п.zip") as packed:
        manifest = json.loads(packed.read("manifest.json"))
        assert packed.read("reports/а.docx") == made
    assert manifest["reports"] == [
        {
            "workbook": "workbooks/а.xlsx",
            "docx": "reports/а.docx",
            "tables": "reports/а.results.xlsx",
            "notes": "reports/а.notes.txt",
            "results": "reports/а.json",
        }
    ]
    assert manifest["files"]["reports/а.docx"]["sha256"] == hashlib.sha256(made).hexdigest()
    assert run("verify", tmp_path / "п.zip") == 0
    assert [entry["а.docx"] for entry in place.history("а")] == [b"edited"]


@pytest.mark.skipif(sys.platform == "win32", reason="such names cannot be made there")
def test_names_that_windows_refuses_are_in_no_output_and_no_archive(place, tmp_path):
    names = ["CON.xlsx", "nul./com1.v2.xlsx", "5 шт..xlsx", "а?.xlsx", "А*.xlsx", "я" * 125 + ".xlsx"]
    for minutes in (2, 3):
        for name in names:
            place.put(name, minutes)
        assert run(*place.tabulate) == 0
    assert run("archive", place.books, "-o", tmp_path / "п.zip", "--reports", place.output, "--format", "xlsx") == 0
    with zipfile.ZipFile(tmp_path / "п.zip") as packed:
        members = packed.namelist()
    refused = re.compile(r"(^|/)(con|nul|com1)(\.|/|$)|[. ](/|$)", re.IGNORECASE)
    assert [name for name in (*files_in(place.output), *members) if refused.search(name)] == []
    assert len({name.casefold() for name in members if not {"?", "*"} & set(name)}) == 2 + 4 * len(names)
    assert len(list((place.output / "history").rglob("*.json"))) == len(names)
    assert run("verify", tmp_path / "п.zip") == 0


KILLED_WHILE_PACKING = """
import os
from reportgen import cli
from reportgen.folder import archive

archive.write_whole = lambda path, content: (path.write_bytes(content[:99]), os._exit(9))
cli.main()
"""


def test_the_temporary_file_of_a_killed_run_goes_with_the_next_archive(place, tmp_path):
    place.put("а.xlsx")
    shelf = tmp_path / "архивы"
    command = ["archive", place.books, "--reports", place.output, "--format", "xlsx", "-o"]
    assert run(*place.tabulate) == 0
    assert subprocess.run([sys.executable, "-c", KILLED_WHILE_PACKING, *command, shelf / "1.zip"]).returncode == 9
    assert len(list(shelf.iterdir())) == 1
    in_work = shelf / f".reportgen-{os.getppid()}.tmp"
    in_work.touch()
    assert run(*command, shelf / "2.zip") == 0
    assert set(shelf.iterdir()) == {shelf / "2.zip", in_work}
