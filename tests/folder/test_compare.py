"""`reportgen compare`. Expected figures are hand calculations for a chain: То = 1/Σλ and Тв = Σλ·Тв/Σλ."""

import io
import json
import re
import zipfile
from pathlib import Path

import pytest
from books import A1, content, sheets
from openpyxl.drawing.image import Image as Pasted
from PIL import Image
from pypdf import PdfReader
from running import run

from reportgen.assets import EXAMPLES, example_names
from reportgen.formats import Format
from reportgen.pipeline import report_for

RELEASED = Path(__file__).parents[1] / "released"
SERVER, CONSOLE = "Сервер | 100 | 4\n", "Пульт | 150 | 2\n"
HEADER = "# Комплекс\nУстройство | Интенсивность отказов, 10⁻⁶ 1/ч | Время восстановления, ч\n"
MTBF, MTTR = "Наработка на отказ | 3000 ч\n", "Среднее время восстановления | 5 ч\n"
REQUIRED = "# Требования\nПоказатель | Значение\n"
CHAIN = HEADER + SERVER + CONSOLE + REQUIRED + MTBF + MTTR
WORSE = CHAIN.replace("Пульт | 150", "Пульт | 400")
DOCUMENT = "# Документ\nПараметр | Значение\n"
SAME = {"inputs": [], "figures": [], "requirements": [], "sheets": None}


@pytest.fixture
def compare(tmp_path, capsys):
    """Returns the exit status, and all that was printed."""

    def compared(old, new, *options):
        for name, file in (("прежний", old), ("новый", new)):
            (tmp_path / name).write_bytes(content(file))
        capsys.readouterr()
        status = run("compare", tmp_path / "прежний", tmp_path / "новый", *options)
        return status, "".join(capsys.readouterr())

    return compared


@pytest.fixture
def changes(compare):
    def found(old, new):
        status, said = compare(old, new, "--json")
        assert status == 0, said
        return json.loads(said)

    return found


def inputs(found):
    return [tuple(each[key] for key in ("sheet", "row", "column", "old", "new")) for each in found["inputs"]]


def figures(found):
    return {each["key"]: (each["old"], each["new"]) for each in found["figures"]}


def report(book, **options):
    return report_for(content(book), "Изделие", **options).pdf


def released(version, name):
    with zipfile.ZipFile(RELEASED / f"{version}.zip") as packed:
        return packed.read(name)


def test_one_edited_cell_is_named_with_the_figures_and_the_verdict_that_it_changes(changes):
    found = changes(CHAIN, WORSE)
    assert inputs(found) == [("Комплекс", "Пульт", "Интенсивность отказов", 150e-6, 400e-6)]
    assert figures(found)["system/mtbf"] == pytest.approx((4000, 2000))
    assert figures(found)["system/mttr_weighted"] == pytest.approx((700 / 250, 1200 / 500))
    assert found["requirements"] == [{"indicator": "Наработка на отказ", "subject": None, "old": True, "new": False}]
    assert found["sheets"] is None


def test_the_terminal_shows_values_as_they_were_typed(compare):
    status, said = compare(CHAIN, WORSE)
    lines = [" ".join(line.split()) for line in said.splitlines()]
    assert status == 0
    assert "Требование «Наработка на отказ» (не менее 3000 ч) «выполнено» «не выполнено»" in lines
    assert "Комплекс Пульт Интенсивность отказов 150·10⁻⁶ 1/ч 400·10⁻⁶ 1/ч" in lines
    assert "Изделие Наработка на отказ 4000 ч 2000 ч" in lines


@pytest.mark.parametrize(
    "other",
    [
        HEADER + CONSOLE + SERVER + REQUIRED + MTTR + MTBF,
        REQUIRED + MTBF + MTTR + HEADER + "\n" + SERVER + CONSOLE,
        "# Комплекс\nВремя восстановления, мин | Устройство | Интенсивность отказов, 1/ч\n"
        "240 | Сервер | 1e-4\n120 | Пульт | 1.5e-4\n" + REQUIRED + MTBF + MTTR.replace("5 ч", "не более 300 мин"),
    ],
    ids=["moved rows", "moved sheets", "other units and moved columns"],
)
def test_the_same_data_written_another_way_is_no_change(changes, other):
    assert changes(CHAIN, other) == SAME


@pytest.mark.parametrize("name", example_names())
def test_every_figure_of_an_example_is_named_in_russian(compare, name):
    status, said = compare(CHAIN, (EXAMPLES / f"{name}.xlsx").read_bytes())
    assert status == 0
    assert re.findall(r"\b(?:[a-z]+_[a-z_]+|None|True|False)\b", said.partition("Результаты изменились")[2]) == []


def test_a_row_that_comes_or_goes_gives_each_of_its_cells(changes):
    shorter = CHAIN.replace(CONSOLE, "")
    cells = [("Устройство", "Пульт"), ("Интенсивность отказов", 150e-6), ("Среднее время восстановления", 2)]
    assert set(inputs(changes(shorter, CHAIN))) == {("Комплекс", "Пульт", key, None, value) for key, value in cells}
    assert set(inputs(changes(CHAIN, shorter))) == {("Комплекс", "Пульт", key, value, None) for key, value in cells}


def test_a_renamed_row_is_one_change(changes):
    assert inputs(changes(CHAIN, CHAIN.replace("Пульт", "Консоль"))) == [
        ("Комплекс", "Консоль", "Устройство", "Пульт", "Консоль")
    ]


def test_rows_of_one_name_are_told_apart_by_their_owner(changes):
    book = (
        "# Комплекс\nУстройство | Время восстановления, ч\nА | 1\nБ | 1\n"
        "# Перечень элементов\nУстройство | Наименование | Количество | Интенсивность отказов, 1/ч\n{}\n{}"
    )
    old = book.format("А | Резистор | 2 | 1e-8", "Б | Резистор | 3 | 1e-8")
    new = book.format("Б | Резистор | 2 | 1e-8", "А | Резистор | 2 | 1e-8")
    assert inputs(changes(old, new)) == [("Перечень элементов", "Резистор; Б", "Количество", 3, 2)]


def test_like_parts_of_a_pasted_list_are_told_apart_by_their_designators(changes):
    book = "# Перечень элементов\nПоз. обозначение | Наименование | Кол. | Интенсивность отказов, 1/ч\n{}\n{}"
    old = book.format("R1, R2 | Резистор | 2 | 1e-8", "R3 | Резистор | 1 | 1e-8")
    new = book.format("R3 | Резистор | 1 | 3e-8", "R1, R2 | Резистор | 2 | 1e-8")
    assert inputs(changes(old, new)) == [("Перечень элементов", "Резистор; R3", "Интенсивность отказов", 1e-8, 3e-8)]


def test_a_parameter_is_a_row_of_its_sheet(changes):
    old, new = (A1 + DOCUMENT + line for line in ("Литера | О1", "Организация | О1"))
    assert set(inputs(changes(old, new))) == {
        ("Документ", "Литера", "Значение", "О1", None),
        ("Документ", "Организация", "Значение", None, "О1"),
    }


def test_a_tighter_limit_changes_a_verdict_and_no_figure(changes):
    found = changes(CHAIN, CHAIN.replace("3000 ч", "5000 ч"))
    assert inputs(found) == [("Требования", "Наработка на отказ", "Значение", 3000, 5000)]
    assert (found["figures"], [(row["old"], row["new"]) for row in found["requirements"]]) == ([], [(True, False)])


def test_the_time_within_a_requirement_is_an_input(changes):
    old, new = (CHAIN + f"Вероятность безотказной работы | 0,9 за {hours} ч" for hours in (100, 1000))
    found = changes(old, new)  # exp(−0,025) and exp(−0,25)
    assert [change[:3] for change in inputs(found)] == [("Требования", "Вероятность безотказной работы", "Значение")]
    assert [(row["old"], row["new"]) for row in found["requirements"]] == [(True, False)]


def test_a_new_quoted_line_is_not_called_unconfirmed(compare):
    said = compare(CHAIN, CHAIN + "Срок службы | 10 лет")[1]
    assert ("расчетом не проверяется" in said, "не подтверждено" in said) == (True, False)


def test_a_variants_figures_and_verdicts_are_under_its_name(changes):
    variant = (
        "# Варианты\nВариант | Лист | Объект | Графа | Значение\nБ | Комплекс | Пульт | Время восстановления | {} ч"
    )
    found = changes(CHAIN + variant.format(1), CHAIN + variant.format(10))
    assert [change[0] for change in inputs(found)] == ["Варианты"]
    assert figures(found)["variants/Б/system/mttr_weighted"] == pytest.approx((550 / 250, 1900 / 250))
    assert figures(found)["variants/Б/requirements/1/met"] == (True, False)
    assert found["requirements"] == []


def test_one_copy_of_a_node_has_figures_of_its_own(changes, compare):
    old, new = (book + "# Структура\nУзел | Состав | Количество\nШкаф | Сервер; Пульт | 2" for book in (CHAIN, WORSE))
    assert figures(changes(old, new))["nodes/Шкаф/copy/mtbf"] == pytest.approx((4000, 2000))
    assert "Один экземпляр узла «Шкаф» Наработка на отказ 4000 ч 2000 ч" in " ".join(compare(old, new)[1].split())


def test_the_engineers_own_table_and_picture_are_inputs(changes):
    def book(voltage, shade):
        text = "# Текст\nРаздел | Текст\nЗадача | Режимы даны в таблице {Таблица: Режимы}.\n"
        made = sheets(f"{CHAIN}{DOCUMENT}Литера | О1\n{text}# Режимы\nРежим | Напряжение\nДежурный | {voltage}")
        Image.new("L", (40, 40), shade).save(picture := io.BytesIO(), "PNG")
        made["Документ"].add_image(Pasted(picture), "D2")
        return made

    assert inputs(changes(book(24, 0), book(27, 0))) == [("Режимы", "Дежурный", "Напряжение", 24, 27)]
    assert [change[:2] for change in inputs(changes(book(24, 0), book(24, 99)))] == [("Документ", "Рисунок")]


def test_changed_new_and_cancelled_sheets_are_those_whose_text_differs(changes):
    """The new text brings new letters into the fonts, which every sheet shares."""
    cover = DOCUMENT + "Оформление | документ\nОписание | "
    old, new = (report(CHAIN + cover + "Съешь еще этих булок, Quiz. " * times) for times in (0, 140))
    then, now = ([page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages] for pdf in (old, new))
    changed = [number for number, pair in enumerate(zip(then, now, strict=False), 1) if pair[0] != pair[1]]
    added = list(range(len(then) + 1, len(now) + 1))
    assert added
    assert 0 < len(changed) < len(then)
    assert changes(old, new)["sheets"] == {"changed": changed, "new": added, "cancelled": []}
    assert changes(new, old)["sheets"] == {"changed": changed, "new": [], "cancelled": added}


def test_a_report_is_the_same_as_its_workbook(changes):
    pdf = report(CHAIN)
    assert changes(pdf, CHAIN) == SAME
    assert changes(pdf, pdf) == SAME | {"sheets": {"changed": [], "new": [], "cancelled": []}}


@pytest.mark.parametrize("version", [path.stem for path in sorted(RELEASED.glob("*.zip"))])
def test_a_report_of_any_release_is_compared_with_an_edited_workbook(changes, version):
    old = released(version, "reports/ost-a1.pdf")
    same = changes(old, released(version, "workbooks/ost-a1.xlsx"))
    assert (same["inputs"], [each for each in same["figures"] if each["old"] is not None]) == ([], [])
    found = changes(old, A1.replace("УС | 2", "УС | 5"))
    assert ("Устройства", "УС", "Время замены", pytest.approx(2 / 60), pytest.approx(5 / 60)) in inputs(found)
    # The standard's 7,5 мин, and 3 мин more for each of the (n + 1)/2 = 4/3 blocks that are tried.
    assert figures(found)["devices/УС/mttr"] == pytest.approx((7.5 / 60, 11.5 / 60))


def test_an_old_reports_figures_are_those_stored_in_it(changes, compare):
    old, book = released("1.0.0", "reports/spares-kit.pdf"), released("1.0.0", "workbooks/spares-kit.xlsx")
    stored = json.loads(released("1.0.0", "reports/spares-kit.json"))
    found = changes(old, book)
    assert found["inputs"] == []
    assert figures(found)["system/mttr"][0] == stored["system"]["mttr"]
    assert "Прежний выпуск рассчитан версией 1.0.0" in compare(old, book)[1]


def test_reports_of_two_releases_are_compared_sheet_by_sheet(changes):
    found = changes(*(released(version, "reports/ost-a1.pdf") for version in ("1.0.0", "1.1.0")))
    assert [change[:2] for change in inputs(found)] == [("Документ", "Описание")]
    assert found["sheets"]["changed"]


def test_without_attachments_only_sheets_are_compared_and_that_is_said(compare):
    bare = report(CHAIN, embed=False)
    status, said = compare(bare, report(WORSE))
    assert (status, "Листы отчета изменились" in said, "Сравнены только листы" in said) == (1, True, True)
    assert "не изменились" not in said
    status, said = compare(bare, WORSE)
    assert (status, "--no-embed" in said) == (1, True)


@pytest.mark.parametrize(
    ("file", "words"),
    [
        (lambda: CHAIN.replace("150", "много"), "ячейка B3"),
        (lambda: released("1.1.0", "reports/ost-a1.pdf")[:-2000], "поврежден"),
        (lambda: report_for(content(A1), "", formats=[Format.DOCX]).printed[Format.DOCX], "Укажите отчет PDF"),
        (lambda: b"text", "не принята"),
    ],
    ids=["refused workbook", "cut report", "Word report", "other file"],
)
def test_what_gives_no_figures_is_refused_with_the_reason(compare, file, words):
    status, said = compare(CHAIN, file())
    assert (status, words in said) == (1, True), said


def test_a_missing_file_is_a_wrong_call(tmp_path):
    assert run("compare", tmp_path / "нет.xlsx", EXAMPLES / "ost-a1.xlsx") == 2
