"""A report is set in its own fonts, wherever they lie, or is not made."""

import io
import shutil
import tempfile
from functools import partial
from pathlib import Path, PureWindowsPath

import pytest
from books import A1, content
from fontTools.ttLib import TTFont
from PIL import Image
from pypdf import PdfReader

from reportgen.assets import SetupError
from reportgen.pipeline import report_for
from reportgen.report.fonts import BOLD, Typeface, bundled, default_typeface


@pytest.fixture
def own(tmp_path):
    """Templates that make a report of one line."""
    folder = tmp_path / "Шаблоны отдела"
    folder.mkdir()
    (folder / "appendix.html").write_text("<p>Расчет <b>готов</b></p>", "utf-8")
    return folder


def fonts_in(pdf):
    fonts = PdfReader(io.BytesIO(pdf)).pages[0]["/Resources"]["/Font"].values()
    programs = (
        font.get_object()["/DescendantFonts"][0].get_object()["/FontDescriptor"]["/FontFile2"] for font in fonts
    )
    return {TTFont(io.BytesIO(program.get_data()))["name"].getDebugName(6) for program in programs}


def test_a_font_of_the_templates_is_used_and_nothing_is_left_behind(own, tmp_path, monkeypatch):
    temporary = tmp_path / "Временная"
    temporary.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(temporary))
    shutil.copy(bundled("DejaVuSansMono"), own / "чертежный.ttf")
    (own / "custom.css").write_text(
        "@font-face { font-family: Own; src: url(чертежный.ttf) } b { font: 1em Own }", "utf-8"
    )
    assert fonts_in(report_for(content(A1), "", own).pdf) == {"STIXGeneral-Regular", "DejaVuSansMono"}
    assert not list(temporary.iterdir())


@pytest.mark.weasyprint_complains
@pytest.mark.parametrize(
    ("styles", "words"),
    [
        ("p { font-family: Такого Нет }", "«Такого Нет», названный в шаблонах, не установлен"),
        ("@font-face { font-family: Own; src: url(absent.ttf) }", r"шрифт .*absent\.ttf"),
    ],
)
def test_a_font_that_would_be_replaced_is_an_error(own, styles, words):
    (own / "custom.css").write_text(styles, "utf-8")
    with pytest.raises(SetupError, match=words):
        report_for(content(A1), "", own)


def test_a_face_that_pango_does_not_take_is_an_error(own, monkeypatch):
    from reportgen.report.pdf.font_loading import PageFonts

    monkeypatch.setattr(PageFonts, "_name", lambda *_: None)  # what a path in another encoding did to the rule
    with pytest.raises(SetupError, match="STIXGeneral"):
        report_for(content(A1), "", own)


def test_windows_gives_fontconfig_paths_in_the_ansi_code_page_in_utf8_mode_too(own, monkeypatch):
    from reportgen.report.pdf import font_loading

    given = []

    class WindowsFontconfig:
        def __getattr__(self, name):
            return getattr(real, name)

        def FcConfigAppFontAddFile(self, config, path):
            given.append(path.decode("cp1251"))
            return real.FcConfigAppFontAddFile(config, given[-1].encode())

    real = font_loading.fontconfig
    monkeypatch.setattr("locale.getencoding", lambda: "cp1251")
    monkeypatch.setattr(font_loading.fonts, "PREFERRED_ENCODING", "utf-8")
    monkeypatch.setattr(font_loading, "path_encoding", partial(font_loading.path_encoding, "win32"))
    monkeypatch.setattr(tempfile, "tempdir", str(own))
    for module in (font_loading, font_loading.fonts):
        monkeypatch.setattr(module, "fontconfig", WindowsFontconfig())
    shutil.copy(bundled("DejaVuSansMono"), own / "in-place.ttf")
    shutil.copy(bundled("DejaVuSans"), own / "копируемый.ttf")
    styles = "@font-face { font-family: A; src: url(in-place.ttf) } p { font: 1em A }"
    styles += "@font-face { font-family: B; src: url(копируемый.ttf) } b { font: 1em B }"
    (own / "custom.css").write_text(styles, "utf-8")
    assert fonts_in(report_for(content(A1), "", own).pdf) >= {"DejaVuSansMono", "DejaVuSans"}
    assert sum(own.name in path for path in given) == 2


def test_templates_and_fonts_on_a_network_folder(own, monkeypatch):
    """Every file has the address that Windows gives to one on a share, which urllib refuses to open."""
    bold = Path(shutil.copy(bundled("DejaVuSerif-Bold"), own.parent))
    typeface = Typeface("Свой", default_typeface().files | {BOLD: bold})
    monkeypatch.setattr("reportgen.report.sheet.find_typeface", lambda _: typeface)
    monkeypatch.setattr(Path, "as_uri", lambda path: PureWindowsPath(f"//localhost/share{path}").as_uri())
    (own / "pictures").mkdir()
    Image.new("RGB", (5, 4)).save(own / "pictures" / "знак.png")
    (own / "appendix.html").write_text('<p>Расчет <b>готов</b> <img src="pictures/знак.png"></p>', "utf-8")
    report = report_for(content(A1), "", own)
    assert '<base href="file://localhost/share/' in report.html
    assert fonts_in(report.pdf) == {"STIXGeneral-Regular", "DejaVuSerif-Bold"}
    assert [each.image.size for each in PdfReader(io.BytesIO(report.pdf)).pages[0].images] == [(5, 4)]
