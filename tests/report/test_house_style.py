"""Fonts, the user's own diagram, and the user's own templates."""

import io
import re
from pathlib import Path

import pytest
from books import A1, content, sheets
from openpyxl.drawing.image import Image as Pasted
from PIL import Image
from printed import printed
from pypdf import PdfReader

from reportgen.assets import SetupError, check_templates
from reportgen.pipeline import report_for
from reportgen.report.fonts import bundled

DOCUMENT = "# Документ\nПараметр | Значение\n"
DOCUMENTED = Path(__file__).parents[2] / "docs" / "templates-example"


def test_an_installed_font_and_its_size_are_used(monkeypatch):
    installed = [str(bundled(name)) for name in ("DejaVuSans", "DejaVuSans-Oblique", "DejaVuSans-Bold")]
    monkeypatch.setattr("matplotlib.font_manager.findSystemFonts", lambda: installed)
    report = printed(DOCUMENT + "Шрифт | dejavu sans\nРазмер шрифта | 13\n" + A1)
    assert bundled("DejaVuSans-Oblique").as_uri() in report.html
    assert report.sheets[0].letters[0][5] == pytest.approx(13, abs=0.01)
    assert max(right for sheet in report.sheets for text, _, _, right, _, _ in sheet.letters if text.strip()) <= 200.5
    assert not report.results["warnings"]


def test_a_missing_font_is_a_warning_that_names_the_one_used():
    (warning,) = printed(DOCUMENT + "Шрифт | Такого Нет\n" + A1).results["warnings"]
    assert (warning["code"], warning["cell"], "STIXGeneral" in warning["message"]) == ("font", "B2", True)


@pytest.mark.weasyprint_complains
def test_a_character_that_no_font_has_is_a_warning():
    (warning,) = printed(A1.replace("БЛ1", "БЛ\U00013000")).results["warnings"]
    assert "\U00013000" in warning["message"]


@pytest.mark.parametrize("size", [(1200, 300), (300, 3000)])
def test_a_pasted_picture_replaces_the_diagram(size):
    workbook, picture = sheets(DOCUMENT + A1), io.BytesIO()
    Image.new("RGBA", size, "navy").save(picture, "PNG")
    workbook["Документ"].add_image(Pasted(picture), "D2")
    report = printed(content(workbook))
    (image,) = {image.image.size for page in PdfReader(io.BytesIO(report.pdf)).pages for image in page.images}
    assert image == size
    assert "Рисунок А.1 — Структурная схема изделия" in report.text
    assert "БЛ1" not in report.text.split("Исходные данные и допущения")[0]


def test_a_machine_without_the_harfbuzz_subsetter_makes_the_same_report_every_time(monkeypatch):
    monkeypatch.setattr("weasyprint.pdf.fonts.harfbuzz_subset", None)
    book, reports = content(A1), []
    for now in (1.8e9, 1.9e9):
        monkeypatch.setattr("time.time", lambda now=now: now)
        reports.append(report_for(book, "", DOCUMENTED).pdf)
    assert reports[0] == reports[1]


def test_the_documented_templates_work():
    text = printed(A1, DOCUMENTED).text
    assert re.search("Заключение .*7,50.* Расчет подлежит уточнению", text)


@pytest.mark.weasyprint_complains
@pytest.mark.parametrize(
    ("name", "source", "words"),
    [
        ("sections/conclusion.html", "<p>\n{% if %}", "conclusion.html, строка 2: нарушен синтаксис"),
        (
            "sections/conclusion.html",
            "\n\n{{ nothing.here }}",
            "conclusion.html, строка 3: использовано неизвестное имя",
        ),
        ("sections/conclusion.html", "{{ 1 / 0 }}", "строка 1: выражение не вычисляется"),
        ("sections/conclusion.html", '<img src="../outside.png">', "только файлы из папки шаблонов"),
        ("sections/conclusion.html", "Вывод".encode("cp1251"), "UTF-8"),
        ("macros.html", "\n\n{% macro worked(step) %}{% endmacro %}", "macros.html, строка 3: макрос worked"),
        ("macros.html", "\n{% macro items(lead, all) %}{% endmacro %}", "macros.html, строка 2: макрос items"),
        ("macros.html", "{% macro worked(a, b, c) %}\n{{ a.gone() }}{% endmacro %}", "macros.html, строка 2"),
        ("custom.css", "p { colour: red }", "colour"),
        ("forms.toml", "[frames", "forms.toml"),
    ],
)
def test_a_mistake_in_a_template_gets_a_clear_message(tmp_path, name, source, words):
    (tmp_path / "own" / "sections").mkdir(parents=True)
    Image.new("RGB", (1, 1)).save(tmp_path / "outside.png")
    (tmp_path / "own" / name).write_bytes(source if isinstance(source, bytes) else source.encode())
    with pytest.raises(SetupError, match=words):
        report_for(content(A1), "", tmp_path / "own")


def test_a_folder_that_replaces_nothing_is_a_mistake(tmp_path):
    (tmp_path / "styles.css").touch()
    with pytest.raises(SetupError, match=r"custom\.css"):
        check_templates(tmp_path)


def test_a_page_of_the_users_own_in_the_manner_of_the_first_release(tmp_path):
    (tmp_path / "report.html").write_text(
        '{% from "macros.html" import section, subsection with context %}'
        '{% from "figures.html" import drawing, frame with context %}'
        '<!DOCTYPE html><html lang="ru"><head><title>Свое</title><style>{% include "page.css" %}'
        ".own { font-size: 20pt }</style></head><body>"
        '{{ frame("short", forms("Расчет")["short"]) }}<p class="own">Гриф</p>{{ section("Цель") }}</body></html>',
        "utf-8",
    )
    (sheet,) = printed(DOCUMENT + "Обозначение документа | АБВГ.1\n" + A1, tmp_path).sheets
    assert (sheet.rows, sheet.text_in(85, 277, 195, 292)) == (["Гриф", "А.1 Цель"], "АБВГ.1")
    assert sheet.letters[0][5] == pytest.approx(20, abs=0.01)


def test_a_users_file_may_add_to_the_one_that_it_replaces(tmp_path):
    (tmp_path / "report.html").write_text('{% include "standard/report.html" %}<p>Приписка</p>', "utf-8")
    (tmp_path / "macros.html").write_text("{% macro section(title) %}<h2>§ {{ title }}</h2>{% endmacro %}", "utf-8")
    report = printed(A1, tmp_path)
    assert report.text.endswith("Приписка") and "§ Заключение" in report.text
    assert PdfReader(io.BytesIO(report.pdf)).metadata.title.startswith("Изделие. Расчет")
