"""The engineer's own text, tables and pictures, and requirements that are met by other means."""

import io
import re

import pytest
from books import content, errors, opened, refusal, results, sheets, warnings
from openpyxl.drawing.image import Image as Pasted
from PIL import Image
from printed import printed
from worded import fields_of, find, squeezed, worded

from reportgen import cli
from reportgen.pipeline import report_for

PLACES = ("в начале", "в конце")
PRODUCT = """
# Комплекс
Устройство | Количество | λ, 10⁻⁶ 1/ч | Тв, ч
Сервер | 2 | 40 | 4
Модем | 1 | 20 | 1
"""
"""λ = 100·10⁻⁶ 1/ч, То = 10 000 ч, Тв = 3,4 ч, and Кг = 10 000/10 003,4 = 0,99966."""
MODES = "# Режимы\nРежим | Доля времени, %\nДежурный | 85\nПиковый | 15\n"
MISSED = "# Требования\nПоказатель | Значение\nКоэффициент готовности | 0.9999\n"


def with_text(*rows, more="", product=PRODUCT):
    """Each row is a section and a text, and perhaps a place."""
    workbook = sheets(product + more)
    sheet = workbook.create_sheet("Текст")
    for row in [("Раздел", "Текст", "Место"), *rows]:
        sheet.append(row)
    return workbook


def lines_of(workbook):
    return [" ".join(line.split()) for line in worded(content(workbook)).lines]


def with_picture(workbook, cell, size=(300, 100)):
    png = io.BytesIO()
    Image.new("RGB", size, "navy").save(png, "PNG")
    workbook["Текст"].add_image(Pasted(png), cell)
    return workbook


def in_order(lines, *starts):
    places = [next(at for at, line in enumerate(lines) if re.match(start, line)) for start in starts]
    return places == sorted(places)


def test_each_paragraph_stands_where_its_row_says():
    lines = lines_of(
        with_text(
            ("Заключение", "Последнее слово."),
            ("7 Режимы работы", "Свой раздел."),
            (None, "Его продолжение"),
            ("Заключение", "Первое слово.", "в начале"),
            ("Задача", "Этап проекта.", "в начале"),
            ("Методика", "Свой метод."),
            ("Исходные данные", "Свои данные."),
        )
    )
    assert in_order(
        lines, r"А\.1 Задача", "Этап проекта", "Для изделия", r"А\.2 Исходные", "Свои данные", r"А\.3 Методика",
        "Свой метод", r"А\.\d+ Режимы работы$", "Свой раздел", r"Его продолжение\.", r"А\.\d+ Заключение",
        "Первое слово", "В результате расчета", "Последнее слово",
    )  # fmt: skip


def test_an_assumption_joins_the_list_and_removes_none():
    def assumptions(lines):
        start = lines.index("Принято, что:") + 1
        end = next(at for at in range(start, len(lines)) if not lines[at].startswith("–"))
        return [line[2:-1] for line in lines[start:end]]

    own = with_text(("Допущения", "Отказы кабелей не учитываются."), (None, "ЗИП хранится рядом", "в начале"))
    usual = assumptions(lines_of(PRODUCT))
    assert assumptions(lines_of(own)) == ["ЗИП хранится рядом", *usual, "отказы кабелей не учитываются"]


def test_lines_with_a_dash_make_a_list_and_a_minus_does_not():
    lines = lines_of(with_text(("Задача", "Работу прерывают\n- на поверку\n— на ремонт\n-5 °C допустимы")))
    start = lines.index("Работу прерывают:")
    assert lines[start + 1 : start + 4] == ["– на поверку;", "– на ремонт.", "-5 °C допустимы."]


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("{Коэффициент готовности}", "0,99966"),
        ("{Наработка на отказ}", "10 000 ч"),
        ("{ наработка на отказ: «Модем» }", "50 000 ч"),
        ("{Тв}", "3,40 ч"),
        ("{ВБР за 1000 ч}", "0,905"),
        ("{{{Кг}}} и {{Кг}}", "{0,99966} и {Кг}"),
    ],
)
def test_a_name_in_braces_prints_its_figure(typed, shown):
    assert f"Получено {shown} всего." in lines_of(with_text(("Заключение", f"Получено {typed} всего.")))


def test_a_live_figure_follows_the_data_and_has_the_digits_of_its_verdict():
    row = ("Заключение", "Итог {Наработка на отказ}.")
    assert "Итог 5000 ч." in lines_of(with_text(row, product=PRODUCT.replace("| 20 |", "| 120 |")))
    near = PRODUCT.replace("| 20 |", "| 20.002 |") + "# Требования\nПоказатель | Значение\nТо | 10000 ч\n"
    assert "Итог 9999,8 ч." in lines_of(with_text(row, product=near))


def test_a_sheet_becomes_a_table_after_the_paragraph_that_first_cites_it():
    workbook = with_text(("Режимы", "См. таблицу {Таблица: Режимы}."), (None, "Еще {таблица: режимы}."), more=MODES)
    workbook["Режимы"]["B3"].value, workbook["Режимы"]["B3"].number_format = 0.1525, "0.0%"
    lines = lines_of(workbook)
    start, number = next((at, line.split()[-1][:-1]) for at, line in enumerate(lines) if line.startswith("См. "))
    assert lines[start + 1 : start + 9] == [
        f"Таблица {number} — Режимы", "Режим", "Доля времени, %",
        "Дежурный", "85", "Пиковый", "15,3 %", f"Еще {number}.",
    ]  # fmt: skip
    assert fields_of(worded(content(workbook)).paragraph("См. "))[0][0].startswith("REF ")
    assert warnings(workbook) == warnings(PRODUCT)


def test_a_table_keeps_its_title_and_merged_headers_and_loses_its_hidden_rows_with_a_warning():
    table = "# Т\nТаблица 5 — Нагрузка\nУзел | Ток, А |\n | днем | ночью\nШкаф | 1 | 2\nСкрытый | 3 | 4\n"
    workbook = with_text(("Задача", "В таблице {Таблица: Т}."), more=table)
    workbook["Т"].merge_cells("A2:A3")
    workbook["Т"].merge_cells("B2:C2")
    workbook["Т"].row_dimensions[5].hidden = True
    lines = lines_of(workbook)
    start = lines.index("Таблица А.1 — Нагрузка")
    assert lines[start + 1 : start + 7] == ["Узел", "Ток, А: днем", "Ток, А: ночью", "Шкаф", "1", "2"]
    assert "Скрытый" not in lines and ("left-out", "Т", "A5") in warnings(workbook)


def test_a_picture_is_a_numbered_figure_that_is_cited_before_it_is_shown():
    rows = ("Размещение", "План дан на рисунке {Рисунок: План}."), (None, "План зала"), (None, "Рисунок 9 — Фасад")
    workbook = content(with_picture(with_picture(with_text(*rows), "D3"), "D4"))
    starts = "План дан на рисунке А.2", "Рисунок А.2 — План зала$", ".* на рисунке А.3", "Рисунок А.3 — Фасад$"
    assert in_order(lines_of(workbook), *starts)
    assert len(find(worded(workbook).body, ".//a:blip")) == sum(len(s.pictures) for s in printed(workbook).sheets) == 2


def test_pdf_and_word_say_the_same_and_text_stays_text(tmp_path):
    typed = '<b>ж</b> &amp; </p><table> {{% if x %}} <!-- =SUM(A1) "к" </w:t>'
    shown = typed.replace("{{", "{").replace("}}", "}")
    title = shown.replace("<table>", "<h1>")
    table = f"# Т\nГрафа <i> | Вторая\n{shown} | 1\n"
    rows = (title, f"Абзац {typed}.\n- пункт {typed}."), ("Допущения", f"принято {typed}"), ("Задача", "{Таблица: Т}")
    workbook = content(with_picture(with_text(*rows, ("Задача", f"Вид {typed}"), more=table + MISSED), "D5"))
    word, pdf = worded(workbook), printed(workbook)
    assert word.faults(tmp_path) == []
    for text in (squeezed("".join(word.lines)), squeezed(pdf.text)):
        for words in (title, f"Абзац {shown}", f"пункт {shown}", f"принято {shown}", f"Вид {shown}", "Графа <i>"):
            assert squeezed(words) in text
        assert text.count(squeezed(shown)) == 5 and "Требованиеневыполнено" in text


def test_own_text_changes_no_figure_and_removes_no_line():
    own = with_text(*((name, "Добавлено.") for name in ("Задача", "Исходные данные", "Заключение")), more=MISSED)
    assert [line for line in lines_of(own) if line != "Добавлено."] == lines_of(PRODUCT + MISSED)
    assert results(own)["requirements"] == results(PRODUCT + MISSED)["requirements"]


@pytest.mark.parametrize(
    ("row", "code", "cell", "words"),
    [
        (("Задача", "{Коэфициент готовности}"), "unknown-name", "B2", "имелось в виду «Коэффициент готовности»"),
        (("Задача", "{Кг: Шкаф}"), "unknown-name", "B2", "«Шкаф»"),
        (("Задача", "{Срок службы}"), "unknown-name", "B2", "который рассчитывает программа"),
        (("Задача", "{Коэффициент готовности ЗИП}"), "missing-value", "B2", "на листе «ЗИП»"),
        (("Задача", "{Вероятность безотказной работы}"), "missing-value", "B2", "{ВБР за 1000 ч}"),
        (("Задача", "скобка { одна"), "ambiguous", "B2", "удвойте"),
        (("Задача", "{Таблица: Режим}"), "unknown-name", "B2", "имелось в виду «Режимы»"),
        (("Задача", "{Таблица: Комплекс}"), "unknown-name", "B2", "печатает сама"),
        (("Задача", "{Таблица}"), "unknown-name", "B2", "Не назван лист"),
        (("Задача", "{Рисунок: План}"), "unknown-name", "B2", "нет рисунка"),
        ((None, "Без раздела"), "missing-value", "A2", "«Раздел»"),
        (("Задача", "Текст", "в середине"), "bad-choice", "C2", "«в начале»"),
    ],
)
def test_a_mistake_is_an_error_at_its_cell(row, code, cell, words):
    [error] = refusal(with_text(row, more=MODES)).errors
    assert (error.code, error.sheet, error.cell) == (code, "Текст", cell) and words in error.message


def test_text_that_a_users_template_has_no_place_for_is_warned_of(tmp_path):
    (tmp_path / "sections").mkdir()
    (tmp_path / "sections" / "conclusion.html").write_text('{{ section("Выводы") }}', "utf-8")
    rows = [(name, "Текст.", place) for name in ("Задача", "Допущения", "Свой", "Заключение") for place in PLACES]
    for templates, cells in ((None, []), (tmp_path, ["B8", "B9"])):
        found = report_for(content(with_text(*rows)), "", templates, formats=[]).results["warnings"]
        assert [each["cell"] for each in found if each["sheet"] == "Текст"] == cells


def test_a_picture_needs_a_row_of_its_own_with_a_caption():
    assert errors(with_picture(with_text(("Задача", "План")), "D7")) == [("missing-value", "Текст", "D7")]
    assert errors(with_picture(with_picture(with_text(("Задача", "План")), "D2"), "F2")) == [
        ("conflict", "Текст", "F2")
    ]


def test_an_error_value_in_an_own_table_is_an_error_at_its_cell():
    workbook = with_text(("Задача", "{Таблица: Режимы}"), more=MODES)
    workbook["Режимы"]["B2"] = "#DIV/0!"
    assert [error[1:] for error in errors(workbook)] == [("Режимы", "B2")]


@pytest.mark.parametrize(
    ("words", "is_doubted"),
    [
        ("Требования ТЗ выполнены.", True),
        ("Все требования по надежности выполняются.", True),
        ("Изделие удовлетворяет всем предъявленным к нему в п. 4 требованиям.", True),
        ("Заданные показатели надежности обеспечены.", True),
        ("Изделие соответствует ТЗ.", True),
        ("Требования выполнены, кроме стойкости к вибрации.", True),
        ("Требования выполнены, кроме требования к коэффициенту готовности.", False),
        ("Требование к Кг не выполнено. Остальные требования выполнены.", False),
        ("Требования ТЗ не выполнены.", False),
        ("Требования будут выполнены, если ввести резерв.", False),
        ("Расчет выполнен в соответствии с требованиями ТЗ.", False),
        ("В соответствии с ТЗ расчет выполнен для 25 °C.", False),
    ],
)
def test_a_conclusion_that_contradicts_a_verdict_is_warned_of(words, is_doubted):
    warning = ("mismatch", "Текст", "B2")
    assert (warning in warnings(with_text(("Заключение", words), more=MISSED))) == is_doubted
    assert warning not in warnings(with_text(("Заключение", words), more=MISSED.replace("0.9999", "0.99")))


def confirmed(row):
    return f"{PRODUCT}# Требования\nПоказатель | Значение | Подтверждение\n{row}"


def test_a_requirement_of_any_wording_is_quoted_with_its_confirmation_and_no_verdict():
    book = confirmed("Стойкость к вибрации | группа М6 | испытаниями по ПМ")
    [line], lines = results(book)["requirements"], lines_of(book)
    assert line["met"] is None and line["quoted"]
    assert {"Стойкость к вибрации", "группа М6", "испытаниями по ПМ", "расчетом не проверяется"} <= set(lines)
    assert not re.search("[Тт]ребовани[ея] выполнен", " ".join(lines))


@pytest.mark.parametrize(
    "row",
    [
        "Коэффициент готовности | 0.9999",
        "Коэффициент готовности системы в целом | 0.9999",
        "MTBF | 20000 ч",
        "Средняя наработка на отказ изделия должна быть не менее 20 000 ч |",
    ],
)
def test_a_confirmation_hides_no_verdict(row):
    book = confirmed(f"{row} | испытаниями")
    assert [line["met"] for line in results(book)["requirements"]] == [False]
    assert {"не выполнено", "расчетом; в дальнейшем — испытаниями"} <= set(lines_of(book))


def test_a_confirmation_excuses_no_mistake_and_an_unknown_indicator_points_to_it():
    assert errors(confirmed("Кг | высокий | испытаниями")) == [("not-a-number", "Требования", "B2")]
    assert [error[1:] for error in errors(confirmed("Коэфициент готовности | 0.9999 | испытаниями"))] == [
        ("Требования", "A2")
    ]
    assert "«Подтверждение»" in refusal(confirmed("Стойкость к вибрации | группа М6 |")).errors[0].message


def test_a_users_own_sheet_with_one_of_the_new_names_is_skipped():
    own = "# Текст\nЗаметка | Кто\nа | б\n# Изменения\nЧто | Когда\nа | б\n# Согласование\nКто\nа\n"
    assert lines_of(PRODUCT + own) == lines_of(PRODUCT)


@pytest.mark.parametrize("flags", [[], ["--full"]])
def test_the_new_sheets_come_only_with_the_full_workbook(tmp_path, flags):
    cli.run(["new", str(tmp_path / "a.xlsx"), *flags])
    shown = {sheet.title for sheet in opened((tmp_path / "a.xlsx").read_bytes()) if sheet.sheet_state == "visible"}
    assert len(shown & {"Текст", "Согласование", "Изменения"}) == (3 if flags else 0)
