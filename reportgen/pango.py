"""Pango, the one library that pip cannot install. run.py loads this file too, so it needs only Python itself."""

import contextlib
import importlib
import io
import os
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType

DEBIAN_PACKAGES = ("libpango-1.0-0", "libpangoft2-1.0-0", "libharfbuzz-subset0")
MSYS_PACKAGE = "mingw-w64-ucrt-x86_64-pango"
MSYS_ROOT = Path("C:/msys64")
_WINDOWS_FOLDERS = (Path(__file__).resolve().parents[1] / "ucrt64" / "bin", MSYS_ROOT / "ucrt64" / "bin")
"""The first is a copy of the second, carried to a machine where nothing may be installed."""

_ADVICE = {
    "linux": (
        "В Debian, Ubuntu и Astra Linux выполните:\n"
        f"    sudo apt-get update && sudo apt-get install {' '.join(DEBIAN_PACKAGES)}\n"
        "В Astra Linux для этого должен быть подключен основной репозиторий или установочный диск; нужна "
        "версия Pango не ниже 1.44. Пакет libharfbuzz-subset0 желателен, но не обязателен.\n"
        "В РЕД ОС и Fedora выполните: sudo dnf install pango"
    ),
    "win32": (
        "В Windows установите MSYS2 в папку C:\\msys64 (команда: winget install MSYS2.MSYS2) и выполните:\n"
        f"    C:\\msys64\\usr\\bin\\pacman.exe -S --noconfirm {MSYS_PACKAGE}\n"
        "Без прав администратора или без сети сделайте это на другом компьютере и скопируйте папку "
        "C:\\msys64\\ucrt64 в папку программы, рядом с run.py.\n"
        "Если MSYS2 установлен в другую папку, укажите путь к ее подпапке ucrt64\\bin в переменной среды "
        "WEASYPRINT_DLL_DIRECTORIES. Нужен 64-разрядный Python."
    ),
    "darwin": (
        "В macOS установите Homebrew и выполните:\n    brew install pango\n"
        "Если библиотека по-прежнему не найдена, выполните:\n"
        '    export DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib"'
    ),
}


class PangoError(Exception):
    """Pango cannot be loaded; the message says what to install."""


def advice(platform: str = sys.platform) -> str:
    return (
        "Не найдена библиотека Pango, без которой нельзя сверстать PDF. Отчет в формате Word создается и без нее: "
        f"укажите ключ --format docx.\n{_ADVICE.get(platform, _ADVICE['linux'])}"
    )


def install_commands() -> list[list[str]]:
    """What installs Pango with the package manager that this system has; nothing when it has none."""
    pacman = MSYS_ROOT / "usr" / "bin" / "pacman.exe"
    if os.name == "nt":
        return [[str(pacman), "-Sy", "--noconfirm", MSYS_PACKAGE]] if pacman.exists() else []
    commands = {
        "apt-get": [  # one at a time, since older systems have no subsetter and do without it
            ["apt-get", "update", "-qq"],
            *(["apt-get", "install", "-y", "-qq", package] for package in DEBIAN_PACKAGES),
        ],
        "dnf": [["dnf", "install", "-y", "pango"]],
        "brew": [["brew", "install", "pango"]],
    }
    return next((own for manager, own in commands.items() if shutil.which(manager)), [])


def load_weasyprint() -> ModuleType:
    if sys.platform == "win32" and (folder := next(filter(Path.is_dir, _WINDOWS_FOLDERS), None)):
        os.environ.setdefault("WEASYPRINT_DLL_DIRECTORIES", str(folder))
    with contextlib.redirect_stdout(io.StringIO()):  # it prints advice of its own, in English
        if sys.platform == "linux" and "weasyprint" not in sys.modules:
            with contextlib.suppress(OSError), _no_search_for_libraries():
                return importlib.import_module("weasyprint")
        try:
            return importlib.import_module("weasyprint")
        except OSError as error:
            raise PangoError(advice()) from error


@contextlib.contextmanager
def _no_search_for_libraries() -> Iterator[None]:
    """Let libraries be loaded only by their exact names, which is enough on an ordinary Linux.

    WeasyPrint tries their Windows names first. For each of those Python would start ldconfig, a compiler and a
    linker, which together take a tenth of the time of a short report.
    """
    import ctypes.util

    search, ctypes.util.find_library = ctypes.util.find_library, lambda name: None
    try:
        yield
    finally:
        ctypes.util.find_library = search
