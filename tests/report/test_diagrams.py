"""Block diagrams, read from their boxes, lines and texts."""

import re
from itertools import combinations, pairwise, product

import pytest
from books import calculation, example
from printed import printed
from worded import composed

from reportgen.assets import example_names
from reportgen.report.block_diagrams import BlockDiagrams
from reportgen.report.document import Figure, plain, walk
from reportgen.report.fonts import default_typeface
from tools import benchmark_books

MEMBERS = "# Комплекс\nУстройство | λ, 10⁻⁶ 1/ч | Тв, ч | Количество\n"
NODES = "# Структура\nУзел | Состав | Требуется | Количество | Роль\n"


def cabinets(count, more=""):
    members = "Контроллер | 4 | 2 | 1+1\nМодуль | 1 | 1 | 8\nСервер | 20 | 4\n"
    return f"{MEMBERS}{members}{NODES}Шкаф | Контроллер; Модуль | | {count}\n{more}"


def diagrams_of(book):
    """The sheets of each diagram, by its name. That of the product has none."""
    drawn = BlockDiagrams(calculation(book).model, default_typeface()).drawn("Сервисные средства")
    return {each.name: each.sheets for each in drawn.diagrams}


def texts_in(drawing, box=(0, 0, 175, 1000)):
    left, top, width, height = box[:4]
    return [each.text for each in drawing.texts if left < each.x < left + width and top < each.y < top + height]


def outlines(drawing):
    """What stands inside each node's outline, by the title at its top."""
    inside = (texts_in(drawing, box) for box in drawing.boxes if box[4] == "node")
    return {texts[0]: texts[1:] for texts in inside}


def conducts(drawing, failed):
    """Whether the lines join the diagram's two ends through boxes that have not failed."""
    wires = [pair for line in drawing.lines for pair in pairwise(line)]
    ends = min(point for wire in wires for point in wire), max(point for wire in wires for point in wire)
    for left, top, width, height, kind in drawing.boxes:
        if kind != "node" and texts_in(drawing, (left, top, width, height))[0] not in failed:
            wires.append(((left, top + height / 2), (left + width, top + height / 2)))

    def lies_on(point, wire):
        return all(min(a, b) - 0.02 < at < max(a, b) + 0.02 for at, a, b in zip(point, *wire, strict=True))

    reached = [(ends[0], ends[0])]
    for wire in reached:
        met = [w for w in wires if any(lies_on(p, wire) for p in w) or any(lies_on(p, w) for p in wire)]
        reached += met
        wires = [each for each in wires if each not in met]
    return any(lies_on(ends[1], wire) for wire in reached)


def assert_tidy(drawing):
    """Everything is on the sheet, and two boxes overlap only if one is an outline around the other."""
    assert drawing.height <= 210
    boxes = [(left, top, left + width, top + height, kind) for left, top, width, height, kind in drawing.boxes]
    assert all(
        left >= 0 and top >= 0 and right <= 175 and foot <= drawing.height for left, top, right, foot, _ in boxes
    )
    for one, other in combinations(sorted(boxes), 2):
        if other[0] < one[2] - 0.01 and one[1] < other[3] and other[1] < one[3]:
            assert one[4] == "node" and one[1] < other[1] and other[2] < one[2] + 0.01 and other[3] < one[3]


RING = (
    MEMBERS
    + "".join(f"{name} | 10 | 1\n" for name in "АБВГД")
    + NODES
    + "Обход | Б; В\nКольцо | А; Обход | 1\nСвязь | А; Г | 1 | | функция\nУчет | В; Д | | | функция"
)


def test_a_nodes_outline_holds_its_title_and_just_what_it_spans():
    [drawing] = diagrams_of(RING)[""]
    inside = outlines(drawing)
    assert inside["Обход"] == ["Б", "В"] and set(inside["Кольцо"]) == {"А", "Обход", "Б", "В", "1 из 2"}


def test_the_lines_of_each_diagram_conduct_just_when_its_subject_works():
    diagrams = diagrams_of(RING)
    for a, b, c, d, e in product([True, False], repeat=5):
        failed = [name for name, works in zip("АБВГД", (a, b, c, d, e), strict=True) if not works]
        wanted = {"": (a or (b and c)) and d and e, "Связь": a or d, "Учет": c and e}
        assert {name: conducts(sheets[0], failed) for name, sheets in diagrams.items()} == wanted


def test_each_function_has_a_figure():
    captions = [plain(block.caption) for block in walk(composed(RING).blocks) if isinstance(block, Figure)]
    assert [each.partition("надежности")[2] for each in captions[:3]] == ["", " функции «Связь»", " функции «Учет»"]


@pytest.mark.parametrize(("typed", "shown"), [(30, "30 шт."), ("3+1", "3 из 4 шт."), ("2oo3", "2 из 3 шт.")])
def test_a_copied_node_is_drawn_once_with_its_count_under_its_outline(typed, shown):
    [drawing] = diagrams_of(cabinets(typed))[""]
    assert sorted(outlines(drawing)["Шкаф"]) == ["1 из 2", "8 шт.", "Контроллер", "Контроллер", "Модуль"]
    [(left, top, width, height, _)] = [box for box in drawing.boxes if box[4] == "node"]
    assert texts_in(drawing, (left, top + height, width, 6)) == [shown]


def test_copies_within_copies_and_the_share_that_a_function_takes():
    more = "Ряд | Шкаф | | 5\nУчасток | 2 × Шкаф; Сервер | | | функция\nЗамер | 1 × Модуль | | | функция"
    texts = {name: texts_in(sheets[0]) for name, sheets in diagrams_of(cabinets(30, more)).items()}
    assert {"Ряд", "5 шт.", "Шкаф", "30 шт."} <= set(texts[""]) and texts[""].count("Модуль") == 1
    assert {"Шкаф", "2 шт.", "Сервер"} <= set(texts["Участок"]) and "30 шт." not in texts["Участок"]
    assert texts["Замер"] == ["Модуль", "1 шт."]


def test_a_copied_node_too_large_for_its_place_keeps_its_count_and_is_opened_once():
    names = [f"Блок {number}" for number in range(70)]
    book = MEMBERS + "".join(f"{name} | 1 | 1\n" for name in names) + f"{NODES}Шкаф | {'; '.join(names)} | | 30"
    diagrams = diagrams_of(book)
    assert texts_in(diagrams[""][0]) == ["Шкаф", "30 шт."]
    assert [text for sheet in diagrams["Шкаф"] for text in texts_in(sheet)] == names


def test_thirty_cabinets_take_no_more_sheets_than_two():
    assert len(printed(cabinets(30)).sheets) <= len(printed(cabinets(2)).sheets)


@pytest.mark.parametrize("name", example_names())
def test_no_boxes_of_an_example_overlap(name):
    for sheets in diagrams_of(example(name)).values():
        for drawing in sheets:
            assert_tidy(drawing)


def test_five_hundred_pairs_are_each_drawn_once():
    [sheets] = diagrams_of(benchmark_books.plain_workbook(benchmark_books.pairs(500))).values()
    titles = [text for drawing in sheets for text in texts_in(drawing) if re.fullmatch(r"Пара \d+", text)]
    assert titles == [f"Пара {number}" for number in range(500)]
    assert_tidy(sheets[0])


def test_a_ladder_of_25_rungs_is_drawn_in_a_bounded_number_of_boxes():
    """Written out, its 2²⁵ paths would take millions."""
    sheets = [
        drawing
        for each in diagrams_of(benchmark_books.plain_workbook(benchmark_books.ladder(25))).values()
        for drawing in each
    ]
    assert sum(len(drawing.boxes) for drawing in sheets) < 1000
    for drawing in sheets:
        assert_tidy(drawing)
