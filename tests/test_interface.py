"""What docs/interface.md promises to programs written against earlier releases.

promised.json lists the names that release 1.1.0 had, which include those of 1.0.0. None may be taken away.
"""

import inspect
import json
import zipfile
from pathlib import Path

import pytest
from running import run

import reportgen
from reportgen.assets import EXAMPLES
from reportgen.workbook.names import Vocabulary
from reportgen.workbook.problems import Code
from reportgen.workbook.schema import SHEETS

TESTS = Path(__file__).parent
PROMISED = json.loads((TESTS / "promised.json").read_bytes())


@pytest.mark.parametrize(("command", "options"), PROMISED["options"].items())
def test_each_command_keeps_its_options(command, options, capsys):
    assert run(command, "--help") == 0
    assert set(options) <= set(capsys.readouterr().out.replace(",", " ").split())


def test_the_package_keeps_its_names_and_their_arguments():
    assert set(reportgen.__all__) == {"WorkbookError", "__version__", *PROMISED["arguments"]}
    for name, arguments in PROMISED["arguments"].items():
        assert list(inspect.signature(getattr(reportgen, name)).parameters)[: len(arguments)] == arguments


def test_each_table_keeps_its_index_and_columns():
    frames = reportgen.tables(EXAMPLES / "ost-a1.xlsx")
    for name, columns in PROMISED["tables"].items():
        assert set(columns) <= {frames[name].index.name, *frames[name].columns}, name


def test_problems_keep_their_codes():
    assert set(PROMISED["problems"]["codes"]) <= set(Code)


@pytest.mark.parametrize(("title", "names"), PROMISED["sheets"].items())
def test_each_sheet_and_column_keeps_its_name(title, names):
    sheet = Vocabulary({name: each for each in SHEETS for name in (each.SHEET, *each.SYNONYMS)}).find(title)
    assert set(names) <= {name for column in sheet.columns().values() for name in (column.name, *column.synonyms)}


def keys_of(value, path=""):
    for key, inner in value.items() if isinstance(value, dict) else ():
        yield f"{path}/{key}"
        yield from keys_of(inner, f"{path}/{key}")
    for item in value if isinstance(value, list) else ():
        yield from keys_of(item, path)


@pytest.mark.parametrize("archive", sorted((TESTS / "released").glob("*.zip")), ids=lambda path: path.stem)
def test_the_results_keep_every_key_that_a_release_gave(archive, tmp_path):
    with zipfile.ZipFile(archive) as packed:
        for report in json.loads(packed.read("manifest.json"))["reports"]:
            then = json.loads(packed.read(report["results"])) | {"warnings": []}
            now = reportgen.calculate(packed.extract(report["workbook"], tmp_path))
            assert set(keys_of(then)) - set(keys_of(now)) == set(), report["workbook"]
