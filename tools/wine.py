"""Run the Windows launcher, and every test that needs no PDF, on a Windows Python under Wine.

    python -m tools.wine                      the launcher, then the tests
    python -m tools.wine tests/folder -x      the launcher, then pytest with these arguments

It needs Linux on x86-64, Debian's packages `wine64 wine locales binutils-mingw-w64-x86-64`, micromamba, and a network
for the first run. What it downloads stays in build/wine. Wine is not Windows: it shows faults of paths, code pages,
processes and open files, and says nothing of Explorer, Office, shares or the console window.
"""

import argparse
import os
import shutil
import subprocess
import sys
from pathlib import Path

from . import bundle

ROOT = Path(__file__).resolve().parents[1]
PYTHON = "3.11"
LOCALE = "ru_RU.UTF-8"
"""Wine takes the code pages from it: 1251 for files and 866 for the console, as on a Russian Windows."""
LINKER = "x86_64-w64-mingw32-ld"
PROGRAMS = ("wine", "winecfg", "micromamba", "localedef", "git", LINKER)
_OVERRIDES = "mscoree,mshtml,winebrowser.exe,iexplore.exe=;ucrtbase=n,b"
"""No offer to install .NET or Gecko, no browser for `--open`, and Microsoft's C library before Wine's."""
_RANDOM_BYTES = "EXPORTS\nProcessPrng = advapi32.SystemFunction036\n"
"""Libraries written in Rust, such as resvg, need this function, which Wine 8 has only under its older name."""


class WineMachine:
    """A Windows machine with a Russian account and Python, kept in one folder. Each part is made once."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.drive = folder, folder / "prefix" / "drive_c"
        self.checkout = self.drive / "Иванов И" / "reportgen"
        # The caller's own Python settings name folders of Linux.
        self._environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")} | {
            "WINEPREFIX": str(folder / "prefix"),
            "WINEPATH": r"C:\Python;C:\Python\Library\bin",
            "WINEDLLOVERRIDES": _OVERRIDES,
            "WINEDEBUG": "-all",
            "LOCPATH": str(folder),
            "LC_ALL": LOCALE,
        }

    def set_up(self) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        if not (self.folder / LOCALE).exists():
            subprocess.run(["localedef", "-f", "UTF-8", "-i", "ru_RU", self.folder / LOCALE], check=True)
        if not (python := self.drive / "Python").exists():
            self.run("winecfg", "-v", "win10")
            create = ["micromamba", "create", "--yes", "--quiet", "--platform", "win-64", "--channel", "conda-forge"]
            subprocess.run([*create, "--prefix", python, f"python={PYTHON}"], check=True)
            shutil.rmtree(python / "lib", ignore_errors=True)  # to Windows it is the same name as Lib
        if not (library := self.drive / "windows" / "system32" / "bcryptprimitives.dll").exists():
            (exports := self.folder / "bcryptprimitives.def").write_text(_RANDOM_BYTES)
            subprocess.run([LINKER, "--shared", "--entry=0", "-o", library, exports], check=True)

    def copy_the_project(self) -> None:
        """Copy the working tree as a user would carry it, with the wheels that install it with no network."""
        self.checkout.mkdir(parents=True, exist_ok=True)
        settings = self.checkout / "pyproject.toml"
        if not settings.exists() or settings.read_bytes() != (ROOT / settings.name).read_bytes():
            bundle.gather(bundle.PLATFORMS["windows"], PYTHON, self.checkout / "wheels", extras=["test"])
        for old in self.checkout.iterdir():
            if old.is_dir() and old.name not in (".venv", "wheels"):
                shutil.rmtree(old)
        listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
        for name in subprocess.check_output(listing, cwd=ROOT, text=True).split("\0"):
            if (ROOT / name).is_file():
                (self.checkout / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy2(ROOT / name, self.checkout / name)

    def run(self, *command: str, encoding: str = "utf-8") -> int:
        """Run a command and show its output. All streams are pipes, since Python under Wine cannot use a file."""
        with subprocess.Popen(
            command,
            cwd=self.checkout if self.checkout.exists() else self.folder,
            env=self._environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        ) as process:
            assert process.stdin and process.stdout
            process.stdin.close()
            while piece := os.read(process.stdout.fileno(), 4096):
                print(piece.decode(encoding, "replace"), end="", flush=True)
        return process.returncode


def launcher_works(machine: WineMachine) -> bool:
    """Drop a workbook on launch.cmd. The first time, this also installs the project from the wheels."""
    name = "Стойка (2)"
    shutil.copy(ROOT / "input_examples" / "ost-a1.xlsx", machine.checkout / f"{name}.xlsx")
    status = machine.run("wine", "cmd", "/c", "launch.cmd", f"{name}.xlsx")
    made = [machine.checkout / "output" / f"{name}{ending}" for ending in (".docx", ".results.xlsx", ".json")]
    return status == 0 and all(path.exists() for path in made)


def tests_pass(machine: WineMachine, arguments: list[str]) -> bool:
    python = ("wine", r".venv\Scripts\python.exe", "-m")
    install = ("pip", "install", "--quiet", "--disable-pip-version-check", "--no-index", "--find-links", "wheels")
    return not (
        machine.run(*python, *install, *bundle.requirements(extras=["test"]))
        or machine.run(*python, "pytest", "--no-pdf", *arguments, encoding="cp1251")
    )


def main() -> int:
    parser = argparse.ArgumentParser(
        "python -m tools.wine", description=__doc__, formatter_class=argparse.RawTextHelpFormatter, allow_abbrev=False
    )
    parser.add_argument("--folder", type=Path, default=ROOT / "build" / "wine", help="where the machine is kept")
    options, for_pytest = parser.parse_known_args()
    if absent := [program for program in PROGRAMS if not shutil.which(program)]:
        parser.error(f"install {', '.join(absent)} first")
    machine = WineMachine(options.folder.resolve())
    machine.set_up()
    machine.copy_the_project()
    if not launcher_works(machine):
        print("launch.cmd did not make the reports.", file=sys.stderr)
        return 1
    return 0 if tests_pass(machine, for_pytest) else 1


if __name__ == "__main__":
    sys.exit(main())
