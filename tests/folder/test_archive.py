import hashlib
import json
import zipfile
from pathlib import Path

import pytest
from pypdf import PdfWriter
from running import run

RELEASED = sorted((Path(__file__).parents[1] / "released").glob("*.zip"))


@pytest.fixture
def archive(place, tmp_path):
    place.put("цех/Стойка.xlsx")
    assert run("archive", place.books, "-o", tmp_path / "проект.zip", "--reports", place.output) == 0
    return tmp_path / "проект.zip"


def rewrite(archive, change):
    with zipfile.ZipFile(archive) as old:
        files = {name: old.read(name) for name in old.namelist()}
    change(files)
    with zipfile.ZipFile(archive, "w") as new:
        for name, content in files.items():
            new.writestr(name, content)


def test_an_archive_holds_the_project_and_its_checksums(place, archive):
    with zipfile.ZipFile(archive) as packed:
        listed = json.loads(packed.read("manifest.json"))["files"]
        assert set(listed) == {
            "index.html",
            "workbooks/цех/Стойка.xlsx",
            "reports/цех/Стойка.pdf",
            "reports/цех/Стойка.json",
        }
        assert all(hashlib.sha256(packed.read(name)).hexdigest() == entry["sha256"] for name, entry in listed.items())
        assert packed.read("reports/цех/Стойка.pdf") == (place.output / "цех" / "Стойка.pdf").read_bytes()
        assert packed.getinfo("reports/цех/Стойка.pdf").flag_bits & 0x800, "Windows needs the UTF-8 flag"
    assert run("verify", archive) == 0


def test_an_archive_is_refused_for_a_bad_workbook_and_an_old_one_is_kept(place, archive):
    old, command = archive.read_bytes(), ("archive", place.books, "-o", archive, "--reports", place.output)
    place.put("цех/Стойка.xlsx", "два")
    assert (run(*command), archive.read_bytes()) == (1, old)
    place.put("цех/Стойка.xlsx", 3)
    assert run(*command) == 0
    assert place.history("проект.zip") == [{"проект.zip": old}]


def forge_results(files):
    name, manifest = "reports/цех/Стойка.json", json.loads(files["manifest.json"])
    files[name] = files[name].replace(b'"mttr": 0.12', b'"mttr": 0.11')
    manifest["files"][name]["sha256"] = hashlib.sha256(files[name]).hexdigest()
    files["manifest.json"] = json.dumps(manifest).encode()


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda files: files.update({"index.html": b"other"}), "index.html: файл изменен"),
        (
            lambda files: files.update({"reports/цех/Стойка.pdf": files["reports/цех/Стойка.pdf"][:-9]}),
            "обрезан",
        ),
        (lambda files: files.pop("workbooks/цех/Стойка.xlsx"), "Стойка.xlsx: файл отсутствует"),
        (lambda files: files.update({"лишний.txt": b""}), "лишний.txt: файла нет в описи"),
        (lambda files: files.pop("manifest.json"), "нет описи"),
        (forge_results, "system/mttr: в отчете 0.11"),
    ],
)
def test_a_tampered_archive_fails(archive, change, words, capsys):
    rewrite(archive, change)
    assert run("verify", archive) == 1
    assert words in capsys.readouterr().out


def test_cut_files_fail(place, archive):
    for path in (archive, place.output / "цех" / "Стойка.pdf"):
        path.write_bytes(path.read_bytes()[:-3000])
        assert run("verify", path) == 1


def test_a_report_of_an_older_version_lists_the_figures_that_differ(place, tmp_path, capsys):
    workbook = place.put("а.xlsx").read_bytes()
    run(*place.build, "--no-embed")
    assert run("verify", place.output / "а.pdf") == 1
    then = json.loads((place.output / "а.json").read_bytes()) | {"version": "0.9"}
    then["devices"]["УС"]["mttr"] = 8.27 / 60
    del then["system"]["spares_delay"]
    old = PdfWriter(clone_from=place.output / "а.pdf")
    old.add_attachment("workbook.xlsx", workbook)
    old.add_attachment("results.json", json.dumps(then).encode())
    old.write(tmp_path / "old.pdf")
    capsys.readouterr()
    assert run("verify", tmp_path / "old.pdf") == 1
    version, _, difference = capsys.readouterr().out.splitlines()
    assert "0.9" in version
    assert difference.strip().startswith("devices/УС/mttr: в отчете 0.1378")


def test_what_each_release_stored_still_verifies(tmp_path):
    """A guard of compatibility, not of correctness: these files are the program's own output."""
    assert RELEASED
    for path in RELEASED:
        assert run("verify", path) == 0
        with zipfile.ZipFile(path) as packed:
            report = next(name for name in packed.namelist() if name.endswith(".pdf"))
            assert run("verify", packed.extract(report, tmp_path)) == 0
