import io
import shutil
import subprocess
import sys

import pytest
from books import A1, content
from pypdf import PdfWriter
from running import COMMAND, run

import reportgen
from reportgen import pango
from reportgen.cli import doctor
from reportgen.report.fonts import bundled


@pytest.fixture
def no_pango(monkeypatch):
    class NoPango:
        def find_spec(self, name, *_):
            if name == "weasyprint":
                raise OSError("cannot load library")

    monkeypatch.delitem(sys.modules, "weasyprint", raising=False)
    monkeypatch.setattr(sys, "meta_path", [NoPango(), *sys.meta_path])


def test_without_pango_it_says_what_to_install_and_what_works(no_pango, tmp_path, capsys):
    assert run("doctor") == 2
    said = capsys.readouterr()
    assert pango.advice() in said.err
    assert "Отчет Word: создается" in said.out
    assert "--format docx,xlsx" in said.out
    (tmp_path / "а.xlsx").write_bytes(content(A1))
    assert (run("build", tmp_path / "а.xlsx", "-o", tmp_path / "о"), run("calc", tmp_path / "а.xlsx")) == (2, 0)


@pytest.mark.parametrize(
    ("system", "words"), [("linux", "Astra"), ("linux", "apt-get install"), ("win32", "pacman"), ("darwin", "brew")]
)
def test_the_advice_is_for_the_system(system, words):
    assert words in pango.advice(system)
    assert "--format docx" in pango.advice(system)


def test_a_substituted_font_is_seen_whatever_the_pdf_calls_it(monkeypatch, capsys):
    def build_in_another_font(*arguments, formats):
        [path] = reportgen.build(*arguments, formats=formats)
        if formats == ["pdf"]:
            writer = PdfWriter(clone_from=io.BytesIO(path.read_bytes()))
            font = next(iter(writer.pages[0]["/Resources"]["/Font"].values())).get_object()
            program = font["/DescendantFonts"][0].get_object()["/FontDescriptor"]["/FontFile2"]
            program.set_data(bundled("DejaVuSans").read_bytes())
            writer.write(path)
        return [path]

    monkeypatch.setattr(doctor, "build", build_in_another_font)
    assert run("doctor") == 2
    assert "подменен (DejaVuSans)" in capsys.readouterr().err


@pytest.mark.skipif(not shutil.which("localedef"), reason="needs the GNU C library's locales")
def test_all_is_well_on_a_russian_account(tmp_path, monkeypatch, needs_pdf):
    """As on Windows: the code page is CP1251, and the temporary folder has the user's name in it."""
    subprocess.run(["localedef", "-f", "CP1251", "-i", "ru_RU", tmp_path / "ru_RU.CP1251"], check=True)
    temporary = tmp_path / "Иванов".encode("cp1251").decode(errors="surrogateescape")
    temporary.mkdir()
    for name, value in {"LOCPATH": tmp_path, "LC_ALL": "ru_RU.CP1251", "PYTHONUTF8": 0, "TMPDIR": temporary}.items():
        monkeypatch.setenv(name, str(value))
    done = subprocess.run([*COMMAND, "doctor"], capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    assert "шрифт STIXGeneral" in done.stdout
    assert list(temporary.iterdir()) == []


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux starts programs to search for a library")
def test_pango_is_loaded_without_starting_other_programs(needs_pdf):
    script = (
        "import sys; from reportgen.pango import load_weasyprint; "
        "sys.addaudithook(lambda event, details: event == 'subprocess.Popen' and print(details, file=sys.stderr)); "
        "load_weasyprint()"
    )
    done = subprocess.run([sys.executable, "-W", "ignore", "-c", script], capture_output=True, check=True)
    assert done.stderr == b""
