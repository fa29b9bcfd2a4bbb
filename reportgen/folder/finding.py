"""Which files are workbooks, and what their reports are called."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from ..workbook.source import SUFFIXES
from .store import HISTORY, MARKED_COPY


@dataclass(frozen=True)
class Source:
    path: Path
    name: str
    """The report's path inside the output folder, with forward slashes and no ending."""


def find_workbooks(paths: Iterable[Path], output: Path) -> list[Source]:
    """Folders are walked; a file that is named outright is taken whatever its ending."""
    sources: dict[Path, Source] = {}
    taken: set[str] = set()
    for given in (Path(os.path.normpath(path.absolute())) for path in paths):
        root = given if given.is_dir() else given.parent
        for path, stem in _walk(given, output.resolve()) if given.is_dir() else [(given, _stem(given))]:
            if path not in sources:
                name = wanted = path.relative_to(root).with_name(stem).as_posix()
                copy = 1
                while name.casefold() in taken:  # as on Windows, whatever this system is
                    copy += 1
                    name = f"{wanted} ({copy})"
                taken.add(name.casefold())
                sources[path] = Source(path, name)
    return list(sources.values())


def _walk(root: Path, output: Path) -> Iterator[tuple[Path, str]]:
    for folder, subfolders, files in os.walk(root):
        here = Path(folder).resolve()
        own = (output, output / HISTORY)
        subfolders[:] = sorted(name for name in subfolders if not name.startswith(".") and here / name not in own)
        names = [name for name in files if _is_workbook(name)]
        if here.is_relative_to(output):
            names = [name for name in names if not name.endswith(MARKED_COPY)]
        yield from ((Path(folder, name), stem) for name, stem in _stems(names).items())


def _is_workbook(name: str) -> bool:
    """Not a lock or a temporary file of Excel, LibreOffice or macOS."""
    return name.lower().endswith(SUFFIXES) and not name.startswith(("~", "."))


def _stems(names: Iterable[str]) -> dict[str, str]:
    """Of a.xlsx and a.xls the first keeps the bare name, and the other keeps its ending too."""
    stems, taken = {}, set()
    for name in sorted(names, key=lambda name: (Path(name).stem, SUFFIXES.index(Path(name).suffix.lower()), name)):
        stem = Path(name).stem
        stems[name] = name if stem.casefold() in taken else stem
        taken.add(stem.casefold())
    return stems


def _stem(path: Path) -> str:
    """The same name as a walk of its folder would give it."""
    try:
        neighbours = [each.name for each in path.parent.iterdir() if _is_workbook(each.name)]
    except OSError:
        neighbours = []
    return _stems(neighbours).get(path.name, path.stem)
