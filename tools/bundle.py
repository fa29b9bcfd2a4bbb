"""Gather the wheels that install the project with no network, for another platform and Python.

pip picks wheels for the platform it is told, but judges conditions such as `sys_platform == "win32"` by the machine
it runs on. So the wheels' own requirements are read again for the target, until none is missing.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from email import message_from_bytes
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name, parse_wheel_filename

ROOT = Path(__file__).resolve().parents[1]
PIP = (sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check")
_FOR_AN_EDITABLE_INSTALL = "editables~=0.3"  # hatchling asks for it only when it is needed
_GLIBC = 28  # that of Astra Linux 1.7 and Debian 10


@dataclass(frozen=True)
class Platform:
    tags: tuple[str, ...]
    system: str
    machine: str

    def environment(self, python: str) -> dict[str, str]:
        return {
            "os_name": "nt" if self.system == "Windows" else "posix",
            "sys_platform": "win32" if self.system == "Windows" else self.system.lower(),
            "platform_system": self.system,
            "platform_machine": self.machine,
            "python_version": python,
            "python_full_version": f"{python}.0",
        }


def _linux(machine: str) -> Platform:
    tags = [f"manylinux_2_{glibc}_{machine}" for glibc in range(_GLIBC, 16, -1)]
    return Platform((*tags, f"manylinux2014_{machine}"), "Linux", machine)


PLATFORMS = {
    "windows": Platform(("win_amd64",), "Windows", "AMD64"),
    "linux": _linux("x86_64"),
    "linux-arm64": _linux("aarch64"),
    "macos": Platform(("macosx_14_0_arm64",), "Darwin", "arm64"),
}


def platform_named(name: str) -> Platform:
    """By our name, or by one of pip's own tags."""
    for own, platform in PLATFORMS.items():
        if name.lower() in (own, *platform.tags, f"{platform.system}_{platform.machine}".lower()):
            return platform
    raise argparse.ArgumentTypeError(f"платформа {name} неизвестна; допустимы {', '.join(PLATFORMS)}")


def missing(wanted: Iterable[str], folder: Path, environment: dict[str, str]) -> Iterator[str]:
    """Those of the requirements, and of theirs in turn, that apply to the target and that no wheel there meets."""
    wheels = {parse_wheel_filename(path.name)[0]: path for path in folder.glob("*.whl")}
    queue, seen = [(line, "") for line in wanted], set()
    for line, extra in queue:
        requirement = Requirement(line)
        if requirement.marker and not requirement.marker.evaluate(environment | {"extra": extra}):
            continue
        requirement.marker = None
        if requirement in seen:
            continue
        seen.add(requirement)
        wheel = wheels.get(canonicalize_name(requirement.name))
        if wheel and requirement.specifier.contains(parse_wheel_filename(wheel.name)[1], prereleases=True):
            queue += [(line, extra) for line in _requirements_of(wheel) for extra in ("", *requirement.extras)]
        else:
            yield str(requirement)


def _requirements_of(wheel: Path) -> list[str]:
    with zipfile.ZipFile(wheel) as packed:
        name = next(name for name in packed.namelist() if name.partition("/")[2] == "METADATA")
        return message_from_bytes(packed.read(name)).get_all("Requires-Dist", [])


def requirements(extras: Iterable[str] = ()) -> list[str]:
    """What it takes to build the project and run it, and what these extras of pyproject.toml add."""
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    project = settings["project"]
    optional = [line for extra in extras for line in project["optional-dependencies"][extra]]
    return [*project["dependencies"], *optional, *settings["build-system"]["requires"], _FOR_AN_EDITABLE_INSTALL]


def gather(platform: Platform, python: str, folder: Path, extras: Iterable[str] = ()) -> int:
    """Download the wheels into `folder`, which gains nothing unless the set is whole. Returns their number."""
    wanted = requirements(extras)
    target = [f"--python-version={python}", "--only-binary=:all:", *(f"--platform={tag}" for tag in platform.tags)]
    with tempfile.TemporaryDirectory() as scratch:
        asked: set[str] = set()
        while lacking := set(missing(wanted, Path(scratch), platform.environment(python))):
            if lacking <= asked:
                raise LookupError(", ".join(sorted(lacking)))
            asked |= lacking
            for wheel in Path(scratch).iterdir():  # what is asked for now may change the choice
                wheel.unlink()
            subprocess.run([*PIP, "download", *target, "--dest", scratch, *sorted(asked)], check=True)
        subprocess.run([*PIP, "wheel", "--no-deps", "--wheel-dir", scratch, ROOT], check=True)
        folder.mkdir(parents=True, exist_ok=True)
        return len([shutil.copy(wheel, folder) for wheel in Path(scratch).iterdir()])


def main() -> None:
    parser = argparse.ArgumentParser("python run.py bundle", description="Собрать библиотеки для установки без сети.")
    parser.add_argument(
        "--platform",
        type=platform_named,
        default={"win32": "windows", "darwin": "macos"}.get(sys.platform, "linux"),
        metavar="ИМЯ",
        help=f"{', '.join(PLATFORMS)} (как на этом компьютере)",
    )
    parser.add_argument("--python", default="{}.{}".format(*sys.version_info), metavar="3.N", help="версия Python")
    parser.add_argument("-o", "--output", type=Path, default=ROOT / "wheels", metavar="ПАПКА", help="куда (wheels)")
    call = parser.parse_args()
    major, _, rest = str(call.python).partition(".")
    minor = rest.partition(".")[0]
    if major != "3" or not minor.isdecimal() or int(minor) < 11:
        parser.error("укажите версию Python не ниже 3.11, например: --python 3.12")
    print(f"Загрузка библиотек для {call.platform.system}, Python 3.{minor}…", flush=True)
    try:
        count = gather(call.platform, f"3.{minor}", call.output)
    except subprocess.CalledProcessError:
        parser.exit(2, "Библиотеки не загружены: нет доступа к репозиторию пакетов или сборок для этой платформы.\n")
    except LookupError as error:
        parser.exit(2, f"Для этой платформы не найдены библиотеки: {error}.\n")
    except OSError as error:
        parser.exit(2, f"Не удалось записать библиотеки: {error}.\n")
    print(f"Собрано пакетов: {count}, в папке {call.output}.")
    print("Перенесите на другой компьютер папку программы без .venv; эта папка должна лежать в ней под именем wheels.")


if __name__ == "__main__":
    main()
