"""The results as DataFrames and as a workbook."""

import io
import zipfile

import pytest
from books import A1, content, example, opened, results
from openxml_audit import OpenXmlValidator

import reportgen
from reportgen.assets import EXAMPLES
from reportgen.calculation.losses import Loss
from reportgen.results.tabular import sheets
from reportgen.results.tabular.mark import has_mark
from reportgen.results.tabular.sheets import results_workbook
from reportgen.workbook.names import Vocabulary
from reportgen.workbook.schema import SHEETS

KIT = """
# Комплекс
Устройство | Интенсивность отказов, 1/ч | Среднее время восстановления, ч
И | 0.004 | 2
# ЗИП
Позиция | Количество в изделии | Интенсивность отказов, 1/ч | Стратегия | Период пополнения, ч | Запас | Цена
=1+1 | 1 | 0.001 | непрерывное | 500 | 3 | 0.1
#N/A | 2 | 0.001 | непрерывное | 250 | 4 | 2500
Не нужна | 1 | 0.001 | непрерывное | 1 | 0 | 7
# Требования
Показатель | Значение
Среднее время восстановления | 1,9999 ч
Наработка на отказ | 100 ч
Срок службы | 1000 ч
"""


def rows(workbook, title):
    headers, *values = workbook[title].values
    return [dict(zip(headers, row, strict=True)) for row in values]


@pytest.fixture(scope="module")
def kit():
    return results_workbook(results(KIT))


def test_frames_hold_the_figures_under_the_names_of_the_json(tmp_path):
    (tmp_path / "а.xlsx").write_bytes(content(KIT))
    frames = reportgen.tables(tmp_path / "а.xlsx")
    assert frames["spares"]["stock"].to_dict() == {"=1+1": 3, "#N/A": 4, "Не нужна": 0}
    assert frames["spares"].loc["#N/A", "demand"] == pytest.approx(2 * 0.001 * 250)
    assert frames["kit"].loc[0, "cost"] == pytest.approx(10_000.3)
    assert frames["system"].loc[0, "mttr_with_service"] == pytest.approx(2)
    assert list(frames["requirements"]["met"]) == [False, True, None]
    assert list(frames["requirements"]["value"].isna()) == [False, False, True]
    assert frames["devices"].empty and frames["devices"]["mttr"].dtype == float


@pytest.mark.parametrize("name", ["full-document", "transmission-line"])
def test_frames_leave_out_no_object_and_no_figure(name):
    found, frames = results(example(name)), reportgen.tables(EXAMPLES / f"{name}.xlsx")
    for key in ("devices", "parts", "groups", "nodes", "tasks"):
        assert frames[key].astype(object).where(frames[key].notna(), None).to_dict("index") == found[key]
    assert list(frames["variants"].index) == list(found["variants"])
    assert len(frames["variant_requirements"]) == len(found["variants"]) * len(found["requirements"])
    assert list(frames["fleet_spares"]["exact"]) == [
        n for plan in found["fleet_spares"].values() for n in plan["exact"]
    ]


def test_one_copy_of_a_node_and_the_largest_contributors_have_tables_of_their_own(tmp_path):
    book = (
        "# Комплекс\nУстройство | Интенсивность отказов, 1/ч | Время восстановления, ч\nА | 3e-6 | 1\nБ | 1e-6 | 1\n"
        "# Структура\nУзел | Состав | Количество\nШкаф | А; Б | 25\n# Требования\nПоказатель | Значение\nТо | 1000 ч"
    )
    (tmp_path / "а.xlsx").write_bytes(content(book))
    frames, workbook = reportgen.tables(tmp_path / "а.xlsx"), opened(results_workbook(results(book)))
    assert [frames[key].loc["Шкаф", "mtbf"] for key in ("nodes", "node_copies")] == pytest.approx([10_000, 250_000])
    assert list(frames["nodes"].columns) == list(frames["node_copies"].columns)
    assert list(frames["contributors"]["share"]) == pytest.approx([0.75, 0.25], rel=1e-3)
    assert rows(workbook, "Один экземпляр узла")[0]["Наработка на отказ, ч"] == pytest.approx(250_000)
    shares = {row["Элемент"]: row["Доля, %"] for row in rows(workbook, "Ограничивающие элементы")}
    assert shares == pytest.approx({"А": 75, "Б": 25}, rel=1e-3)


def test_every_loss_has_its_russian_name():
    assert set(sheets._LOSSES) == set(Loss)


def test_the_kit_is_a_list_for_purchasing(kit):
    assert list(opened(kit)["Ведомость ЗИП"].values) == [
        ("№", "Позиция", "Количество, шт.", "Цена, руб.", "Стоимость, руб."),
        (1, "=1+1", 3, 0.1, pytest.approx(0.3)),
        (2, "#N/A", 4, 2500, 10_000),
        (None, "Итого", 7, None, pytest.approx(10_000.3)),
    ]


def test_a_cost_is_not_totalled_while_a_price_is_missing():
    total = rows(opened(results_workbook(results(KIT.replace("| 2500", "|")))), "Ведомость ЗИП")[-1]
    assert (total["Количество, шт."], total.get("Стоимость, руб.")) == (7, None)


def test_requirements_have_verdicts_reasons_and_digits_that_agree(kit):
    missed, met, quoted = rows(opened(kit), "Проверка требований")
    assert (missed["Требуется"], missed["По расчету"], missed["Единица"]) == (1.9999, pytest.approx(2), "ч")
    assert [row["Вывод"] for row in (missed, met, quoted)] == ["не выполнено", "выполнено", "расчетом не проверяется"]
    assert quoted["По расчету"] is None and quoted["Причина"]
    assert opened(kit)["Проверка требований"]["C2"].number_format == "0.0000"


def test_no_text_is_a_formula_or_an_error(kit):
    assert {cell.data_type for sheet in opened(kit) for row in sheet.iter_rows() for cell in row} == {"s", "n"}


def test_the_workbook_is_valid_and_no_sheet_is_named_like_an_input(tmp_path):
    inputs = Vocabulary({name: True for sheet in SHEETS for name in (sheet.SHEET, *sheet.SYNONYMS)})
    for name in ("full-document", "transmission-line"):
        (path := tmp_path / f"{name}.xlsx").write_bytes(results_workbook(results(example(name))))
        assert [title for title in opened(path.read_bytes()).sheetnames if inputs.find(title)] == []
        assert [each for each in OpenXmlValidator().validate(path).errors if each.severity.value == "error"] == []


def test_the_mark_survives_a_spreadsheet_program(kit, libreoffice, tmp_path):
    (tmp_path / "а.xlsx").write_bytes(kit)
    resaved = libreoffice([tmp_path / "а.xlsx"], "xlsx")[0]
    assert has_mark(resaved) and not has_mark(io.BytesIO(content(A1)))
    with zipfile.ZipFile(resaved) as package:
        assert not [name for name in package.namelist() if b"</f>" in package.read(name)]
