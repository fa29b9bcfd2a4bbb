"""The docs and the wheel."""

import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from books import example, results

from reportgen.assets import example_names
from reportgen.workbook.problems import Code
from tools.make_guide import GUIDE, current_guide

ROOT = Path(__file__).parents[1]


def test_the_guides_reference_is_current():
    assert GUIDE.read_text("utf-8") == current_guide(), "run python -m tools.make_guide"


def test_the_guide_explains_every_code():
    assert [code for code in Code if f"`{code}`" not in GUIDE.read_text("utf-8")] == []


def chapter(title):
    """A chapter of the guide, and the workbook that its tables make."""
    text = GUIDE.read_text("utf-8").split(f"\n## {title}\n")[1].split("\n## ")[0]
    book = ""
    for sheet, table in re.findall(r"\*\*\d\. Лист «([\w ]+)».*\n(?:.+\n)*\n((?:\|.*\n)+)", text):
        book += f"# {sheet}\n" + "".join(f"{row[1:]}\n" for row in table.splitlines() if "---" not in row)
    return text, book


def test_the_guides_board_comes_out_as_it_says():
    text, book = chapter("От перечня элементов до отчета")
    found = results(book)
    assert found["system"]["mtbf"] == pytest.approx(1e6 / (4 * (20 * 0.01 + 0.1 + 0.5 + 40 * 0.005)))
    assert "250 000 ч" in text
    assert [row["met"] for row in found["requirements"]] == [True, True, None]
    assert found["warnings"] == []


def shares_of_time_down(delay):
    """In the guide's system, of the pair of servers, a controller and a board."""
    servers = 2 * (98e-6 * (4 + delay)) ** 2 + 2e-6 * (4 + delay) + 98e-6 * 0.05 * 0.5
    return servers, 5e-6 * (1 + delay), 4e-6 * (0.5 + delay)


def assert_availability_is_as_said(found, text, delay, cabinets):
    servers, controller, board = shares_of_time_down(delay)
    down = servers + cabinets * (controller + 4 * board)
    assert found["system"]["unavailability"] == pytest.approx(down, rel=1e-3)
    assert f"{1 / (1 + down):.5f}".replace(".", ",") in text


def test_the_guides_system_comes_out_as_it_says():
    text, book = chapter("Система из одинаковых шкафов с резервом")
    found = results(book)
    variant = found["variants"]["Дежурство на месте"]
    for each, delay, verdicts in ((found, 2, [False, True]), (variant, 0.25, [True, True])):
        assert_availability_is_as_said(each, text, delay, cabinets=10)
        assert [row["met"] for row in each["requirements"]] == verdicts
    minutes = 60 * 8766 * sum(shares_of_time_down(2))
    assert 60 * found["requirements"][1]["value"] == pytest.approx(minutes, rel=1e-3)
    assert f"{minutes:.1f} мин в год".replace(".", ",") in text
    assert found["warnings"] == []


def test_the_guides_second_issue_comes_out_as_it_says():
    system = chapter("Система из одинаковых шкафов с резервом")[1].split("# Варианты")[0]
    text, change = chapter("Второй выпуск документа")
    book = system.replace("| 120 |", "| 15 |").replace("Плата | 10 |", "Плата | 12 |")
    found = results(book + chapter("Оформление документа")[1] + change)
    assert_availability_is_as_said(found, text, delay=0.25, cabinets=12)
    assert [row["met"] for row in found["requirements"]] == [True, True]
    assert found["warnings"] == []


def test_every_key_of_the_results_is_documented():
    def keys(value):
        if isinstance(value, dict):
            yield from (key for key in value if key.isascii())
            value = list(value.values())
        for item in value if isinstance(value, list) else ():
            yield from keys(item)

    page = (ROOT / "docs" / "interface.md").read_text("utf-8")
    assert {key for key in keys(results(example("full-document"))) if f"`{key}`" not in page} == set()


def test_links_in_the_docs_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for target, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page.name, target)
            if anchor:
                assert f"# {anchor.replace('-', ' ')}\n" in (page.parent / target).read_text("utf-8").lower()


def test_the_files_that_the_architecture_page_names_exist():
    named = re.findall(r"`(\w+/[\w/]*(?:\.\w+)?)`", (ROOT / "docs" / "architecture.md").read_text("utf-8"))
    places = (ROOT, ROOT / "reportgen")
    assert named
    assert [name for name in named if not any((place / name).exists() for place in places)] == []


def test_the_guide_lists_the_examples():
    listed = re.findall(r"`([\w-]+)`", chapter("Примеры")[0])
    assert set(example_names()) <= set(listed)


def test_the_wheel_runs_the_main_job_outside_the_checkout(tmp_path, needs_pdf):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    script = (
        "from reportgen import assets, cli; assert 'site' in assets.TEMPLATES.parts; "
        "cli.run(['new', 'a.xlsx', '--example', 'ost-a1']); cli.run(['build', 'a.xlsx'])"
    )
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=environment, check=True)
    assert (tmp_path / "output" / "a.pdf").read_bytes().startswith(b"%PDF")
