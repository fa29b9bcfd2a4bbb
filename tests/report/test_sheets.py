"""Frames and page breaks, measured on the PDF."""

import re
from dataclasses import replace
from functools import reduce
from itertools import pairwise
from operator import add, mul

import pytest
from books import A1, example
from printed import printed
from worded import composed

from reportgen.assets import example_names
from reportgen.formula.expression import Literal, Symbol
from reportgen.report.document import Equation
from reportgen.report.pdf import page_of

LONG = "Сверхдлинноенаименованиебезединогопробела" * 4
WORDY = "Комплект аппаратуры цифровой системы передачи для магистральных и зоновых линий связи, исполнение 17"


def document(**pairs):
    names = {
        "layout": "Оформление",
        "frame": "Рамка",
        "size": "Размер шрифта",
        "product": "Наименование изделия",
        "designation": "Обозначение документа",
        "letter": "Буква приложения",
        "first": "Первый лист",
    }
    return "# Документ\nПараметр | Значение\n" + "".join(f"{names[key]} | {value}\n" for key, value in pairs.items())


def members(count, name):
    rows = (
        f"{name} {i} | {123.456789 + i} | {0.123456 * i} | {'3 | 2' if i % 7 == 3 else ''}" for i in range(1, count + 1)
    )
    return "# Комплекс\nУстройство | λ, 10⁻⁶ 1/ч | Тв, ч | Количество | Требуется\n" + "\n".join(rows) + "\n"


BLOCKS = (
    "# Устройства\nУстройство | tзам, мин | T, мин | tот, мин\nУ | 2 | 1 | 9\n# Блоки\nБлок | "
    "λ, FIT | Доля обнаруживаемых отказов | Примечание\n"
)
HARD = {
    "sixty members": document(layout="документ", frame="СПДС", product=WORDY) + members(60, "Стойка"),
    "long names": document(layout="документ", frame="ЕСКД", product=LONG, designation=LONG, size=16) + members(6, LONG),
    "long tables": document(frame="ЕСКД")
    + BLOCKS
    + "\n".join(f"{WORDY[:i]}{i} | {i} | 0.9 | {WORDY * (i % 40 == 0) * 40}" for i in range(1, 91)),
    "long products": document(size=16)
    + members(4, "Стойка")
    + "# Параметры\nПараметр | Значение\nВосстановление | независимое",
    "long service": document(frame="СПДС")
    + "# ЗИП-Г\nПозиция | Количество | λ, FIT | Первый год | Срок эксплуатации\nБ | 90000 | 9000 | 2027 | 40",
}


@pytest.fixture(params=[*example_names(), *HARD])
def report(request):
    return printed(HARD.get(request.param) or example(request.param))


def test_the_rules_that_hold_on_any_data(report):
    is_document = report.sheets[1].rows[0] == "Содержание"
    body = report.sheets[: -1 if is_document else None]
    for number, sheet in enumerate(body):
        is_tall = is_document and number == 1 and sheet.has_line(20, 252, 205, 252)
        assert_text_keeps_to_its_area(sheet, 292 if is_document and not number else 252 if is_tall else 277)
        if not (is_document and number < 3):
            assert_nothing_is_stranded(sheet)
    is_fillable = LONG not in report.html  # two rows of such names are half a sheet tall, and are not parted
    for sheet in body[2 if is_document else 0 : -1] if is_fillable else ():
        assert sheet.blank_share < 0.25, sheet.rows[-1]
    assert_cited_before_shown(report.text)
    words = re.sub(
        "<.*?>",
        "",
        re.sub("<svg.*?</svg>|<.?t[dh].*?>", " ", report.html.split("<body>")[1], flags=re.DOTALL),
    )
    assert not re.findall(r".{20}(?:\b(?:nan|inf|None)\b|\b[\d.]+e[-+]\d|\d\.\d+\s(?:ч|мин)\b|\s[,.;]|\.\.|,,)", words)


def assert_text_keeps_to_its_area(sheet, block_top):
    clear = 10 if sheet.has_line(20, 5, 205, 5) else 0
    for text, left, top, right, bottom, _ in sheet.letters:
        if text.strip() and right > 20 and top < block_top:
            assert 24.5 <= left <= right <= 200.5 and 14.5 <= top <= bottom <= block_top - clear + 0.5, sheet.rows[:2]


def assert_nothing_is_stranded(sheet):
    first, last = sheet.rows[0], sheet.rows[-1]
    assert not re.match(
        r"Таблица \S+ —|Продолжение таблицы|([А-Я]\.)?\d+(\.\d+)? [А-Я][а-я]+ [^.]*$|Подстав|Подстановка",
        last,
    ), last
    assert not first.startswith("где "), first
    assert not first.startswith("Рисунок ") or sheet.pictures, first


def assert_cited_before_shown(text):
    for kind, cited in (("Таблица", "таблиц[еыу]"), ("Рисунок", "рисунке")):
        captions = {found[1]: found.start() for found in reversed(list(re.finditer(rf"{kind} ([\w.]+) —", text)))}
        assert sorted(int(number.split(".")[-1]) for number in captions) == list(range(1, len(captions) + 1))
        for number, start in captions.items():
            assert re.search(rf"(?<!Продолжение ){cited} {re.escape(number)}(?!\d)", text[:start]), f"{kind} {number}"


def test_a_table_that_runs_on_repeats_its_header_under_its_number():
    sheets = printed(HARD["long tables"]).sheets
    start, end = (
        next(i for i, sheet in enumerate(sheets) if any(row.startswith(words) for row in sheet.rows))
        for words in ("Таблица А.1 —", "Принято, что")
    )
    assert end - start > 3
    for sheet in sheets[start + 1 : end]:
        assert sheet.rows[0] == "Продолжение таблицы А.1"
        assert "Блок" in " ".join(sheet.rows[1:5])
    for sheet in sheets:
        is_table_on_top = any(abs(top - 22) < 0.5 and left < 26 for left, top, _, _, _ in sheet.lines)
        assert sheet.rows[0].startswith("Продолжение") == is_table_on_top


def test_a_long_formula_repeats_the_operator_at_its_break():
    factors = [Literal(f"{number}.125") for number in range(1, 40)]
    equations = [Equation([Symbol("a"), reduce(operation, factors)]) for operation in (add, mul)]
    html = page_of(replace(composed(A1), blocks=equations)).html
    lines = [re.sub("<.*?>", "", line).strip() for line in re.findall("<div>(.*?)</div>", html)]
    breaks = [(line[-1], after[0]) for line, after in pairwise(lines) if line[-1] in "+−×=/"]
    assert {"+", "×"} <= {sign for sign, _ in breaks}
    assert all(sign == repeated for sign, repeated in breaks)


def test_a_diagram_of_sixty_members_names_each_legibly():
    sheets = [sheet for sheet in printed(HARD["sixty members"]).sheets if "Рисунок 1 —" in " ".join(sheet.rows)]
    diagram = " ".join(row for sheet in sheets for row in sheet.rows)
    assert {int(number) for number in re.findall(r"Стойка (\d+)", diagram)} == set(range(1, 61))
    assert re.search(r"\(лист 2 из \d\)", diagram)
    assert min(size for each in sheets for _, left, top, _, _, size in each.letters if left > 20 and top < 270) > 8


@pytest.mark.parametrize(
    ("frame", "edges", "margin_top"),
    [("ЕСКД", (27, 37, 60, 75, 85), 147), ("СПДС", (30, 40, 50, 60, 75, 85), 207)],
)
def test_the_short_block_of_an_appendix(frame, edges, margin_top):
    report = printed(document(frame=frame, designation="АБВГ.1 ПЗ", letter="ж", first=98) + A1)
    assert report.sheets[0].rows[0] == "Приложение Ж"
    for number, sheet in enumerate(report.sheets, 98):
        frame_lines = [
            (20, 5, 205, 5),
            (20, 292, 205, 292),
            (20, 5, 20, 292),
            (205, 5, 205, 292),
            (20, 277, 205, 277),
            (20, 287, 85, 287),
            (195, 284, 205, 284),
        ]
        margin = [(8, y, 20, y) for y in (margin_top, 207, 232, 267, 292)] + [(x, 207, x, 292) for x in (8, 13)]
        assert all(
            sheet.has_line(*line) for line in [*frame_lines, *margin, *((x, 277, x, 292) for x in (*edges, 195))]
        )
        assert sheet.has_line(20, 282, 85, 282, width=0.25)
        assert (sheet.text_in(85, 277, 195, 292), sheet.text_in(195, 284, 205, 292)) == (
            "АБВГ.1ПЗ",
            str(number),
        )
        assert sheet.text_in(20, 287, edges[0], 292) == "Изм."
        assert sheet.text_in(8, 267, 13, 292) == "Инв.№подл."


def test_the_sheets_of_a_stand_alone_document():
    report = printed(example("full-document"))
    title, tall, *rest = report.sheets
    assert {"СОГЛАСОВАНО УТВЕРЖДАЮ", "УЗЕЛ СВЯЗИ УС-4", "Расчет надежности", "2026"} <= set(title.rows)
    assert title.has_line(20, 5, 205, 5) and not title.has_line(20, 277, 205, 277)
    thick = [
        (20, 252, 205, 252),
        (20, 262, 85, 262),
        (20, 267, 205, 267),
        (37, 252, 37, 292),
        (155, 267, 155, 292),
        (170, 267, 170, 277),
        (185, 267, 185, 277),
        (155, 277, 205, 277),
        (8, 65, 20, 65),
        (8, 125, 20, 125),
    ]
    assert all(tall.has_line(*line) for line in thick)
    assert all(
        tall.has_line(*line, width=0.25) for line in [(20, 257, 85, 257), (20, 272, 85, 272), (160, 272, 160, 277)]
    )
    assert (tall.text_in(170, 272, 185, 277), tall.text_in(185, 272, 205, 277)) == (
        "2",
        str(len(report.sheets)),
    )
    assert tall.text_in(85, 267, 155, 292) == "УзелсвязиУС-4Расчетнадежности"
    assert [sheet.text_in(195, 284, 205, 292) for sheet in rest] == [str(n) for n in range(3, len(report.sheets) + 1)]
    assert rest[-1].text_in(20, 5, 205, 15) == "Листрегистрацииизменений"
    assert all(rest[-1].has_line(x, 20, x, 272) for x in (28, 48, 68, 88, 108, 128, 153, 178, 193))

    entries = [re.fullmatch(r"(.*?) ?\.{3,} ?(\d+)", row) for row in tall.rows + rest[0].rows]
    assert len(list(filter(None, entries))) > 15
    for title, number in (entry.groups() for entry in entries if entry):
        assert any(row.endswith(title) for row in report.sheets[int(number) - 1].rows), title  # a title may wrap


def test_spds_has_its_own_captions():
    report = printed(HARD["sixty members"])
    assert (report.sheets[1].text_in(155, 267, 170, 272), report.sheets[1].text_in(20, 287, 40, 292)) == (
        "Стадия",
        "ГИП",
    )
    assert report.sheets[-1].rows[0] == "Таблица регистрации изменений"
    assert "Входящий" not in report.sheets[-1].text_in(20, 15, 205, 40)


def test_long_names_shrink_to_their_cells():
    sheets = printed(HARD["long names"]).sheets
    assert sheets[1].text_in(85, 252, 205, 267) == sheets[2].text_in(85, 277, 195, 292) == LONG
    assert sheets[1].text_in(85, 267, 155, 292).startswith(LONG)


def test_without_a_frame_the_number_stands_at_the_foot():
    sheets = printed(example("ost-a1")).sheets
    assert [sheet.text_in(20, 277, 205, 297) for sheet in sheets] == [str(n) for n in range(1, len(sheets) + 1)]
    assert not sheets[0].has_line(20, 5, 205, 5)
