"""What earlier releases stored. These files are the program's own output: they guard compatibility, not correctness."""

import hashlib
import json
import zipfile
from functools import reduce
from operator import getitem
from pathlib import Path

import pytest
from books import content
from misjudged import BOOKS
from running import run

from reportgen import __version__
from reportgen.folder.verify import Findings, verify
from reportgen.folder.verify.figures import check_figures

TESTS = Path(__file__).parents[1]
RELEASED = sorted((TESTS / "released").glob("*.zip"))
CORRECTED = {"1.0.0": {"reports/full-document.pdf", "reports/spares-kit.pdf"}}


def stored(name):
    """A workbook and its results from the release that misjudged it, or else from release 1.0.0."""
    if name in BOOKS:
        workbook = content(BOOKS[name]())
        then = json.loads((TESTS / "misjudged.json").read_bytes())[name]
        return workbook, then | {"workbook_sha256": hashlib.sha256(workbook).hexdigest()}
    with zipfile.ZipFile(TESTS / "released" / "1.0.0.zip") as packed:
        return packed.read(f"workbooks/{name}.xlsx"), json.loads(packed.read(f"reports/{name}.json"))


def told(workbook, then):
    findings = Findings()
    check_figures(workbook, then, findings.about(""))
    return findings.passed, "\n".join(line for line, _ in findings.lines()).replace("\u00a0", " ")


@pytest.mark.parametrize("path", RELEASED, ids=lambda path: path.stem)
def test_what_each_release_stored_opens_whole(path):
    findings = verify(path)
    assert [fault for each in findings.all for fault in each.faults] == []
    assert {each.version for each in findings.all if each.name} == {path.stem}
    assert {each.name for each in findings.all if each.corrected} == CORRECTED.get(path.stem, set())


@pytest.mark.parametrize(("name", "status"), [("ost-a1", 0), ("spares-kit", 1)])
def test_a_report_of_the_first_release_on_its_own(name, status, tmp_path, capsys):
    with zipfile.ZipFile(TESTS / "released" / "1.0.0.zip") as packed:
        assert run("verify", packed.extract(f"reports/{name}.pdf", tmp_path)) == status
    said = capsys.readouterr().out
    assert f"Создано версией 1.0.0, пересчитано версией {__version__}" in said
    assert "Листы не проверены" in said
    assert ("исправлено" in said, "не пройдена" in said) == (bool(status), False)


@pytest.mark.parametrize(
    ("name", "phrases"),
    [
        (
            "group and kit",
            [
                "Резерв и ЗИП рассчитывались порознь",
                "«Наработка на отказ» (не менее 1 000 000 ч): было «выполнено», стало «не выполнено»",
                "Изделие, наработка на отказ: было 1,25·10⁷ ч",  # (1 + 2·4e-4)/(2·1e-4·4e-4)
                "изделие выглядело лучше",
            ],
        ),
        ("records", ["доверительных границ", "было «выполнено», стало «не подтверждено»"]),
        # (1e-4·64 + 2e-4·2)/3e-4, and the same with 4
        ("struck digit", ["ячейка D2", "было 22,7 ч, стало 2,67 ч — в отчете изделие выглядело хуже"]),
        ("struck row", ["лист «Комплекс»", "наработка на отказ: было 3333 ч, стало 10 000 ч"]),
        ("summary row", ["итоговые строки", "число записей: было 5, стало 4"]),
        ("unit in the format", ["заданные форматом", "было 31,3 ч, стало 1,83 ч"]),
        ("unknown unit", ["приняла книгу, которую", "D2"]),
        ("unknown sheet", ["не распознавались", "лист «Структура»"]),
        # Each channel's mean was 5,5 ч; the three units' is (1 + 1 + 10)/3.
        ("shared supply", ["нет общих элементов", "среднее время восстановления: было 5,50 ч, стало 4,00 ч"]),
        # 1 + 100·0,01/1,01, and next to nothing for the other means
        ("two service means", ["не складывалось", "было «выполнено», стало «не выполнено»", "стало 1,99 ч"]),
        ("variant without the reserve", ["без резерва", "Вариант «Дешевле»", "было 20 000 ч, стало 6667 ч"]),
        ("reserve already out", ["отказавшие до начала работы", "изделие выглядело лучше"]),
        ("short time of work", ["выдавалась за точную", "стало 1 − 3,9·10⁻⁸"]),  # just under (λt)²
        ("branches on one kit", ["с общим ЗИП", "изделие выглядело хуже"]),
        ("slow records of two branches", ["учитывались порознь", "было «выполнено», стало «не подтверждено»"]),
        ("typed availability", ["заданный коэффициент готовности", "было 0,99990, стало 0,9901"]),  # 1/(1 + 0,01)
        ("typed repair time", ["по заданному значению", "было «выполнено», стало «не подтверждено»"]),
        ("count on a node", ["узел входил в изделие один раз", "было 3333 ч, стало 111 ч"]),  # 1/(30·300·10⁻⁶)
        # Checked together, a pair is down for a third of the period and not for a quarter.
        ("checked parts in a group", ["проверяют одновременно", "было 251 ч, стало 335 ч"]),
        ("typed rate beside a list", ["по заданному значению", "было «выполнено», стало «не подтверждено»"]),
        ("two of two", ["«2 из 2»", "было 10 000 ч, стало 5000 ч"]),
        ("load factor", ["Коэффициент нагрузки", "ячейка A2", "было 200 000 ч, стало 100 000 ч"]),
        ("part not fitted", ["не устанавливают", "ячейка A3", "было 50 000 ч, стало 100 000 ч"]),
        ("count under another name", ["не распознавались", "ячейка B1", "было 1 000 000 ч, стало 100 000 ч"]),
        ("thousands with a point", ["приняла книгу, которую", "50.000"]),
        ("unread number", ["не учтенное в расчете", "было «выполнено», стало «не подтверждено»", "«Параметры»"]),
        ("nines", ["пять девяток", "ячейка B2", "было «выполнено», стало «не выполнено»"]),
    ],
)
def test_a_correction_is_told_with_its_cause_and_both_values(name, phrases):
    passed, said = told(*stored(name))
    assert (passed, "исправлено" in said, "не пройдена" in said) == (False, True, False), said
    assert [phrase for phrase in phrases if phrase not in said] == [], said


@pytest.mark.parametrize(
    ("name", "path", "value"),
    [
        ("ost-a1", "system/mttr", 0.11),  # no correction touches the workbook
        ("records", "devices/УС/mttr", 0.11),  # one does, but not this figure
        ("group and kit", "groups/Сервер/mttr", 3.0),
        ("group and kit", "spares/items/Сервер/stock", 2),
        ("group and kit", "requirements/0/limit", 5e5),
        ("summary row", "system/mttr_weighted", 0.11),  # another sheet was misread
        ("group and kit", "system/availability", 0.99999),  # corrected, but not from this value
        ("group and kit", "system/mtbf", 2e7),
        ("group and kit", "groups/Сервер/availability", 0.99999),
        ("group and kit", "requirements/0/value", 2e7),
        ("group and kit", "requirements/0/met", None),
        ("struck digit", "system/mttr_weighted", 2.0),
        ("unknown unit", "system/availability", 0.99999),
        ("unknown unit", "workbook_sha256", "0" * 64),
        ("group and kit", "version", __version__),
        ("group and kit", "version", "0.9"),
        ("group and kit", "system", "что-то"),
        ("shared supply", "system/mtbf", 5000.0),
        ("series node", "nodes/Стойка/availability", 0.9999),
        ("series node", "system/mttf", 5000.0),
        ("two service means", "requirements/0/limit", 1.2),
        ("two service means", "requirements/0/met", False),
        ("variant without the reserve", "requirements/0/value", 1e9),  # only the variant's was corrected
        ("variant without the reserve", "variants/Дешевле/system/mtbf", 2e4),
        ("typed repair time", "devices/УС/mttr", 0.05),
        ("nines", "version", __version__),
    ],
)
def test_an_edited_figure_is_no_correction(name, path, value):
    workbook, then = stored(name)
    *parents, key = (int(part) if part.isdecimal() else part for part in path.split("/"))
    reduce(getitem, parents, then)[key] = value
    passed, said = told(workbook, then)
    assert (passed, "исправлен" in said, "не пройдена" in said) == (False, False, True), said


def test_a_figure_that_is_only_refined_asks_for_no_new_report():
    """The node's units are now stopped for each other's repairs, which moves its figures by about λТв."""
    passed, said = told(*stored("series node"))
    assert (passed, "менее чем на 0,1 %" in said) == (True, True), said


def test_a_fault_of_the_first_release_is_not_laid_on_a_later_one():
    workbook, then = stored("struck digit")
    passed, said = told(workbook, then | {"version": "1.1.0"})
    assert (passed, "исправлен" in said) == (False, False), said


def test_a_figure_that_was_null_is_no_difference():
    workbook, then = stored("ost-a1")
    then["devices"]["УС"]["technical_delay"] = None
    assert told(workbook, then)[0]
