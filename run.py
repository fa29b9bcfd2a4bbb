"""Set up and run, with nothing installed but Python 3.11 or later.

    python run.py examples         build the reports of input_examples/ into output/
    python run.py start [BOOK…]    what the launchers do: build these workbooks, or watch inbox/
    python run.py bundle …         gather wheels/ for a machine with no network; see its --help
    python run.py test             run the tests; further arguments go to pytest

Each makes the virtual environment .venv and installs the project into it, from wheels/ when that is there.
"""

from __future__ import annotations  # so that an old Python gets as far as being told so

import contextlib
import hashlib
import io
import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
WHEELS = ROOT / "wheels"
OLDEST_PYTHON = (3, 11)
USAGE = """Вызов: python run.py КОМАНДА
  examples   создать отчеты-примеры
  start      следить за папкой inbox или создать отчеты по указанным книгам
  bundle     собрать библиотеки для установки без сети
  test       запустить тесты"""


def call(*command: object, quiet: bool = False, folder: Path | None = ROOT) -> int:
    """Run a command and return its exit status. Ctrl+C reaches the command too, which is left to finish by itself."""
    output = subprocess.DEVNULL if quiet else None
    try:
        child = subprocess.Popen([str(word) for word in command], cwd=folder, stdout=output, stderr=output)
    except OSError:
        return 1
    try:
        return child.wait()
    except KeyboardInterrupt:
        sys.exit(child.wait())


def install(project: str) -> None:
    """Install the project into .venv, unless it is there already for this pyproject.toml and this folder."""
    wanted = (ROOT / "pyproject.toml").read_bytes() + os.fsencode(f"{ROOT} {project}")
    stamp = VENV / f"installed-{hashlib.sha256(wanted).hexdigest()[:16]}"
    is_new = bool(call(PYTHON, "-m", "pip", "--version", quiet=True))
    if is_new and all(call(*python, "-m", "venv", "--clear", VENV) for python in interpreters()):
        stop(
            f"Не удалось создать окружение {VENV}. Папка программы должна быть доступна для записи. "
            "В Debian и Astra Linux нужен также пакет python3-venv: sudo apt-get install python3-venv"
        )
    if stamp.exists():
        return
    print("Установка библиотек в .venv; это займет около минуты…", flush=True)
    pip = (PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", project)
    # pip runs in ROOT: it would take a space in the folder's full path for a separator when it calls itself.
    sources = [("--no-index", "--find-links", WHEELS.name), ()] if WHEELS.is_dir() else [()]
    if all(call(*pip, *source) for source in sources):
        if is_new:  # it may be of the wrong Python, and would outlive the right one's arrival
            shutil.rmtree(VENV, ignore_errors=True)
        stop(f"Не удалось установить библиотеки. {advice_on_libraries()}")
    respell_path()
    stamp.touch()


def bundled_for() -> list[tuple[str, str]]:
    """The versions of Python and the platforms that wheels/ was gathered for, as NumPy's wheels there tell."""
    tags = (re.search(r"-cp3(\d+)-\w+-(\w+)", path.name) for path in sorted(WHEELS.glob("numpy-*.whl")))
    return [(f"3.{tag[1]}", tag[2]) for tag in tags if tag]


def interpreters() -> list[list[str]]:
    """The Pythons to try for .venv: first any installed one that wheels/ was gathered for, then this one."""
    versions = [version for version, _ in bundled_for()]
    if "{}.{}".format(*sys.version_info) in versions:
        versions = []
    others = [["py", f"-{version}"] if os.name == "nt" else [f"python{version}"] for version in versions]
    return [*(python for python in others if not call(*python, "--version", quiet=True)), [sys.executable]]


def advice_on_libraries() -> str:
    own = "{}.{}".format(*sys.version_info)
    if bundles := " и ".join(f"Python {version} ({platform})" for version, platform in bundled_for()):
        return (
            f"Папка wheels собрана для {bundles}, а здесь Python {own}. Установите тот же Python (64-разрядный) "
            f"или соберите папку заново на компьютере с сетью: python run.py bundle --python {own}"
        )
    return (
        "Проверьте доступ к репозиторию пакетов Python. Если сети нет, выполните на другом компьютере "
        f"python run.py bundle --platform {'windows' if os.name == 'nt' else 'linux'} --python {own} "
        "и перенесите папку wheels в папку программы."
    )


def respell_path() -> None:
    """pip records the checkout's path in UTF-8, and Python 3.11 reads it in the system's code page.

    In a folder with a Russian name that loses the package, or stops Python from starting. A relative path is ASCII.
    """
    for record in VENV.glob("[Ll]ib/**/site-packages/*reportgen*.pth"):
        record.write_text("/".join(".." for _ in record.parent.relative_to(ROOT).parts) + "\n", "ascii")


def ensure_pango() -> None:
    def is_there() -> bool:
        return not call(PYTHON, "-c", "import reportgen.pango as p; p.load_weasyprint()", quiet=True)

    if is_there():
        return
    pango = runpy.run_path(str(ROOT / "reportgen" / "pango.py"))
    for command in pango["install_commands"]():
        if sys.platform == "linux" and os.geteuid() != 0 and shutil.which("sudo"):
            command = ["sudo", *([] if sys.stdin.isatty() else ["--non-interactive"]), *command]
        print("Установка Pango:", *command, flush=True)
        call(*command)
    if not is_there():
        stop(pango["advice"]())


def stop(message: str) -> NoReturn:
    print(message, file=sys.stderr)
    sys.exit(2)


def main(words: list[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="replace")
    if sys.version_info < OLDEST_PYTHON:
        stop("Нужен Python 3.11 или новее.")
    if words[:1] not in (["examples"], ["start"], ["bundle"], ["test"]):
        stop(USAGE)
    command, rest = words[0], words[1:]
    install(".[test]" if command == "test" else ".")
    if command in ("start", "bundle"):  # in the caller's folder, since their arguments may be paths
        return call(PYTHON, ROOT / "tools" / f"{command}.py", *rest, folder=None)
    if command == "test":
        ensure_pango()
        return call(PYTHON, "-m", "pytest", "-n", "auto", "--maxprocesses", "4", *rest)
    if "--format" not in " ".join(rest) or "pdf" in " ".join(rest):
        ensure_pango()
    return call(PYTHON, "-m", "reportgen", "build", "input_examples", "-o", "output", *rest)


if __name__ == "__main__":
    with contextlib.suppress(KeyboardInterrupt):
        sys.exit(main(sys.argv[1:]))
    sys.exit(130)
