"""What the report says, read from the PDF."""

import io
import re

import pytest
from books import A1, example
from printed import printed
from pypdf import PdfReader

from reportgen.pipeline import report_for

DOCUMENT = "# Документ\nПараметр | Значение\n"


def test_a1_reads_like_the_standards_example():
    report = printed(example("ost-a1"))
    assert report.sheets[0].rows[:3] == [
        "Приложение А",
        "(справочное)",
        "Расчет среднего времени восстановления",
    ]
    for words in (
        "по формуле (5) ОСТ 45.65-96",
        "tоу = 0,833·1 + (1 − 0,833)·10 = 2,50 мин.",
        "n = 0,833·1 + (1 − 0,833)·5 = 1,67.",
        "где n2 — число блоков, подозреваемых при необнаруженном отказе.",
        "Рисунок А.1 — Структурная схема надежности",
        "блоки равнонадежны",
        "среднее время восстановления — 7,50 мин (0,125 ч)",
    ):
        assert words in report.text


@pytest.mark.parametrize(("name", "most"), [("ost-a1", 3), ("ost-a2", 4), ("rack", 10)])
def test_the_examples_are_short(name, most):
    assert len(PdfReader(io.BytesIO(printed(example(name)).pdf)).pages) <= most


def test_a2_prints_the_corrected_figure():
    assert "среднее время восстановления — 0,235 ч (14,1 мин)" in printed(example("ost-a2")).text


def test_each_worked_line_is_in_the_results_and_each_formula_is_stated_once():
    report = printed(example("rack"))
    numbers = [step["formula"] for step in report.results["steps"] if step["formula"]]
    assert re.findall(r'<span class="number">\((.*?)\)', report.html) == list(dict.fromkeys(numbers))
    leads = re.findall(r'<p class="lead">(.*?)</p>', report.html)
    unnumbered = [lead for lead in leads if lead.endswith("составляет") and "#formula-" not in lead]
    assert report.html.count('<div class="formula">') == len(numbers) + len(unnumbered)


def test_a_value_near_its_limit_shows_its_side():
    text = printed(A1.replace("УС | 2 |", "УС | 2.0003 |") + "# Требования\nПоказатель | Значение\nТв | 7,5 мин").text
    assert "= 7,5004 мин." in text
    assert re.search("не более 7,5 мин 7,5004 мин .*не выполнено", text)
    assert "7,50 мин" not in text


def test_a_requirement_names_its_object_in_good_grammar():
    assert "Коэффициент готовности для группы" in printed(example("redundant-node")).html
    assert "Вероятность обнаружения для устройства" in printed(example("rack")).html
    assert "задания задания" not in printed(example("time-reserve")).html


def test_later_devices_are_tabulated_unless_they_take_a_new_branch():
    rows = "\n".join(f"У{i} | 2 | 1 | 10 | {'0.1 | 30' if i == 7 else ''}" for i in range(1, 10))
    header = "Устройство | tзам, мин | T, мин | λ, FIT | q | Тм, мин"
    text = printed(f"# Устройства\n{header}\n{rows}").text
    assert re.findall(r"А\.\d\.\d Устройство «(\w+)»", text) == ["У1", "У7"]
    assert "Результаты расчета остальных устройств" in text


@pytest.mark.parametrize(
    "typed",
    [
        "<b>ж</b>",
        "{{ 7*7 }}",
        "</style>",
        '<img src="file:///нет.png">',
        "a&amp;b",
        "$x^2$",
        "http://localhost/х",
    ],
)
def test_a_users_text_prints_as_typed_everywhere(typed):
    parameters = (
        "Наименование изделия",
        "Обозначение документа",
        "Организация",
        "Разработал",
        "Утвердил",
        "Описание",
    )
    document = DOCUMENT + "".join(f"{name} | {typed}\n" for name in parameters) + "Оформление | документ\n"
    members = f"# Комплекс\nУстройство | λ, FIT | Тв, ч | Примечание\n{typed} | 5 | 1 | {typed}\nБ | 5 | 1"
    report, squeezed = printed(document + members), typed.replace(" ", "")
    assert report.sheets[1].text_in(85, 252, 205, 267) == squeezed
    assert report.sheets[1].text_in(155, 277, 205, 292) == squeezed
    assert f"«{squeezed}»" in report.text.replace(" ", "")
    assert PdfReader(io.BytesIO(report.pdf)).metadata.title.startswith(typed)
    assert not re.search("<b>|<img|<script", report.html)
    assert report.html.count("</style>") == report.html.count("<style>")


def test_bookmarks_links_language_and_fonts():
    report = printed(example("rack"))
    reader = PdfReader(io.BytesIO(report.pdf))
    assert reader.trailer["/Root"]["/Lang"] == "ru"
    assert reader.outline[0].title.startswith("Приложение Б (обязательное) Расчет")
    assert reader.outline[1][0].title == "Б.1 Задача расчета"
    links = [note.get_object()["/Dest"] for page in reader.pages for note in page.get("/Annots", [])]
    assert {"table-1", "figure-1", "source-1"} <= set(links) <= set(reader.named_destinations)
    assert any(link.startswith("formula-") for link in links)
    for font in reader.pages[0]["/Resources"]["/Font"].values():
        descriptor = font.get_object()["/DescendantFonts"][0].get_object()["/FontDescriptor"]
        assert "/FontFile2" in descriptor
        assert "/ToUnicode" in font.get_object()


def test_the_marks_of_pdf_a_3():
    reader = PdfReader(io.BytesIO(printed(example("ost-a1")).pdf))
    root = reader.trailer["/Root"]
    assert re.search(rb'part="3".*conformance="B"', root["/Metadata"].get_data())
    assert "/DestOutputProfile" in root["/OutputIntents"][0]
    assert "/ID" in reader.trailer
    assert {file.get_object()["/AFRelationship"] for file in root["/AF"]} == {"/Source", "/Data"}
    assert reader.attachments["workbook.xlsx"] == [example("ost-a1")]
    assert not PdfReader(io.BytesIO(report_for(example("ost-a1"), "", embed=False).pdf)).attachments


def test_the_html_alone_renders_to_the_same_pages(tmp_path):
    import weasyprint

    report = printed(example("time-reserve"))
    (tmp_path / "a.html").write_text(report.html, "utf-8")
    alone, own = (PdfReader(io.BytesIO(pdf)) for pdf in (weasyprint.HTML(tmp_path / "a.html").write_pdf(), report.pdf))
    assert [page.extract_text() for page in alone.pages] == [page.extract_text() for page in own.pages]
