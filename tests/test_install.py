"""run.py, the launchers and the bundle, as far as they go with no network."""

import ast
import os
import re
import shutil
import subprocess
import sys
import tomllib
import venv
import zipfile
from importlib.metadata import packages_distributions
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

import pytest
from books import A1, content, opened
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tools import bundle, start

ROOT = Path(__file__).parents[1]


def setup_script(folder):
    """run.py as it is in another checkout."""
    folder.mkdir(exist_ok=True)
    spec = spec_from_file_location("setup_script", shutil.copy(ROOT / "run.py", folder))
    spec.loader.exec_module(script := module_from_spec(spec))
    return script


def test_every_library_that_the_package_imports_is_declared():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    declared = {canonicalize_name(Requirement(line).name) for line in listed}
    imported = set()
    for path in (ROOT / "reportgen").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.partition(".")[0])
    owners = packages_distributions()
    libraries = imported - sys.stdlib_module_names - {"_typeshed", "reportgen"}
    assert {name for name in libraries if not declared & set(map(canonicalize_name, owners[name]))} == set()


def test_the_checkout_is_found_in_a_folder_with_a_russian_name(tmp_path):
    script = setup_script(tmp_path / "Иванов И")
    (script.ROOT / "marker.py").touch()
    venv.create(script.VENV)
    record = next(script.VENV.rglob("site-packages")) / "_editable_impl_reportgen.pth"
    record.write_text(str(script.ROOT), "utf-8")
    script.respell_path()
    assert record.read_bytes().isascii()
    assert script.call(script.PYTHON, "-I", "-c", "import marker") == 0


def test_a_failed_installation_names_what_the_wheels_are_for(tmp_path):
    script = setup_script(tmp_path)
    assert "run.py bundle" in script.advice_on_libraries()
    script.WHEELS.mkdir()
    (script.WHEELS / "numpy-9.0-cp399-cp399-win_amd64.whl").touch()
    assert "собрана для Python 3.99 (win_amd64)" in script.advice_on_libraries()
    assert script.interpreters() == [[sys.executable]]


def test_the_bundle_judges_requirements_by_its_target(tmp_path):
    requirements = {
        "tables-2.0": ["zones; sys_platform == 'win32'", "fonts[woff]>=1", "old; python_version < '3.12'"],
        "fonts-1.0": ["packer; extra == 'woff'", "plots; extra == 'plot'", "tables"],
    }
    for name, lines in requirements.items():
        with zipfile.ZipFile(tmp_path / f"{name}-py3-none-any.whl", "w") as wheel:
            wheel.writestr(f"{name}.dist-info/METADATA", "".join(f"Requires-Dist: {line}\n" for line in lines))

    def missing(wanted, platform, python):
        return set(bundle.missing([wanted], tmp_path, bundle.platform_named(platform).environment(python)))

    assert missing("tables", "win_amd64", "3.12") == {"zones", "packer"}
    assert missing("tables", "linux", "3.11") == {"old", "packer"}
    assert missing("tables>=3", "linux", "3.12") == {"tables>=3"}


@pytest.mark.parametrize("dropped", [[], ["Стойка (2).xlsx"]])
def test_the_launcher_asks_for_the_formats_that_work(dropped, tmp_path, monkeypatch):
    commands, shown = [], []
    for name in ("INBOX", "OUTPUT", "BLANK", "FULL_BLANK"):
        monkeypatch.setattr(start, name, tmp_path / getattr(start, name).name)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(start.desktop, "IS_WINDOWS", True)
    monkeypatch.setattr(os, "startfile", shown.append, raising=False)
    monkeypatch.setattr(start.commands, "prepare_process", lambda: None)
    monkeypatch.setattr(start.doctor, "working_formats", lambda: ["docx", "xlsx"])
    for command in ("_build", "_watch"):
        monkeypatch.setattr(start.commands, command, lambda call: commands.append(call) or 0)
    (tmp_path / "Стойка (2).xlsx").write_bytes(content(A1))
    with pytest.raises(SystemExit, match="0"):
        start.main(dropped)
    [call] = commands
    assert (call.command, call.open, list(call.formats)) == ("build" if dropped else "watch", True, ["docx", "xlsx"])
    assert (tmp_path / "blank.xlsx").exists() == (tmp_path / "inbox").exists() == (not dropped)
    assert shown == ([] if dropped else [str(tmp_path / "inbox")])
    assert dropped or "Справочник" in opened((tmp_path / "blank-full.xlsx").read_bytes())


@pytest.mark.skipif(os.name == "nt", reason="needs a shell")
@pytest.mark.parametrize("status", [0, 2])
def test_the_shell_launcher_passes_names_whole_and_waits_only_after_an_error(status, tmp_path):
    folder = tmp_path / "Моя папка"
    folder.mkdir()
    (folder / "run.py").write_text(f"import sys; print(sys.argv[1:]); sys.exit({status})")
    keyboard, terminal = os.openpty()
    os.write(keyboard, b"\n")
    command = [shutil.copy(ROOT / "launch.sh", folder), "а & б.xlsx"]
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.defpath}"}
    done = subprocess.run(command, stdin=terminal, capture_output=True, encoding="utf-8", env=environment, timeout=60)
    os.close(keyboard), os.close(terminal)
    assert "['start', 'а & б.xlsx']" in done.stdout
    assert (done.returncode, "Нажмите Enter" in done.stdout) == (status, status != 0)


def test_the_windows_launcher_is_in_the_form_that_cmd_reads():
    script = (ROOT / "launch.cmd").read_bytes()
    assert script.count(b"\n") == script.count(b"\r\n")
    assert script.partition(b"chcp 65001")[0].isascii(), "no byte order mark, and no Russian before the code page"
    assert set(re.findall(rb"(?:goto |call :)(\w+)", script)) == set(re.findall(rb"(?m)^:(\w+)", script))
