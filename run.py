"""Set up and run, with nothing installed but Python 3.11 or later.

    python run.py examples    build the reports of input_examples/ into output/
    python run.py test        run the tests; further arguments go to pytest

Either makes the virtual environment .venv, installs the project into it, and installs Pango if it can.
"""

from __future__ import annotations  # so that an old Python gets as far as being told so

import hashlib
import io
import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)


def call(*command: object, quiet: bool = False) -> int:
    output = subprocess.DEVNULL if quiet else None
    try:
        return subprocess.call([str(word) for word in command], cwd=ROOT, stdout=output, stderr=output)
    except OSError:
        return 1


def install(project: str) -> None:
    """Again only when pyproject.toml has changed or the checkout has moved."""
    if call(PYTHON, "-m", "pip", "--version", quiet=True) and call(sys.executable, "-m", "venv", VENV):
        stop("Не удалось создать окружение .venv. В Debian и Astra Linux выполните: sudo apt-get install python3-venv")
    wanted = (ROOT / "pyproject.toml").read_bytes() + os.fsencode(f"{ROOT} {project}")
    stamp = VENV / f"installed-{hashlib.sha256(wanted).hexdigest()[:16]}"
    if not stamp.exists():
        print("Установка библиотек в .venv; это займет около минуты…", flush=True)
        if call(PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", project):
            stop("Не удалось установить библиотеки. Проверьте доступ к репозиторию пакетов Python.")
        stamp.touch()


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


def stop(message: str) -> None:
    print(message, file=sys.stderr)
    sys.exit(2)


def main(words: list[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and not stream.isatty():
            stream.reconfigure(encoding="utf-8")
    if sys.version_info < OLDEST_PYTHON:
        stop("Нужен Python 3.11 или новее.")
    if words[:1] not in (["examples"], ["test"]):
        stop("Вызов: python run.py examples (создать отчеты-примеры) или python run.py test (запустить тесты).")
    install(".[test]" if words[0] == "test" else ".")
    ensure_pango()
    if words[0] == "test":
        return call(PYTHON, "-m", "pytest", "-n", "auto", "--maxprocesses", "4", *words[1:])
    return call(PYTHON, "-m", "reportgen", "build", "input_examples", "-o", "output", *words[1:])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
