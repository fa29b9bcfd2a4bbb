"""The docs and the wheel."""

import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from books import example, results

from reportgen.workbook.problems import Code
from tools.make_guide import GUIDE, current_guide

ROOT = Path(__file__).parents[1]


def test_the_guides_reference_is_current():
    assert GUIDE.read_text("utf-8") == current_guide(), "run python -m tools.make_guide"


def test_the_guide_explains_every_code():
    assert [code for code in Code if f"`{code}`" not in GUIDE.read_text("utf-8")] == []


def test_the_guides_worked_example_comes_out_as_it_says():
    guide, book = GUIDE.read_text("utf-8"), ""
    for sheet, table in re.findall(r"\*\*\d\. Лист «(\w+)».*\n\n((?:\|.*\n)+)", guide):
        book += f"# {sheet}\n" + "".join(f"{row[1:]}\n" for row in table.splitlines() if "---" not in row)
    found = results(book)
    variant = found["variants"]["Дежурство на месте"]
    for each, delay, verdicts in ((found, 2, [False, False, True, None]), (variant, 0.25, [True, True, True, None])):
        ring = 48e-6 * (10 + delay) * (62e-6 * (10 + delay) + 12e-6 * (4 + delay))
        minutes = 60 * 8766 * (4e-6 * (1 + delay) + ring + 4 * (25e-6 * (0.5 + delay)) ** 2)
        assert 60 * each["system"]["yearly_downtime"] == pytest.approx(minutes, rel=1e-3)
        assert f"{minutes:.1f} мин в год".replace(".", ",") in guide
        assert [row["met"] for row in each["requirements"]] == verdicts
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


def test_the_wheel_runs_the_main_job_outside_the_checkout(tmp_path):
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
