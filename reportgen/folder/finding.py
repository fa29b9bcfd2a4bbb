"""Which files are workbooks, and what their reports would be called in an empty folder."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from ..machine import explained
from ..results.tabular.mark import has_mark
from ..workbook.source import SUFFIXES
from .paths import safe_name
from .record import MARKED_COPY, TABLES
from .store import HISTORY, STATE

Complain = Callable[[str], None]


@dataclass(frozen=True)
class FoundWorkbook:
    path: Path
    name: str
    """The report's path inside the output folder, with forward slashes and no ending."""
    wanted: str
    """The same as the workbook's own path gives it, before it was made safe and unique."""


def _refuse(message: str) -> None:
    raise OSError(message)


def find_workbooks(paths: Iterable[Path], output: Path, complain: Complain = _refuse) -> list[FoundWorkbook]:
    """Folders are walked; a file that is named outright is taken whatever its ending.

    `complain` is told of each folder that cannot be read, since it may hold workbooks.
    """
    sources: dict[Path, FoundWorkbook] = {}
    taken: set[str] = set()
    for given in (Path(os.path.normpath(path.absolute())) for path in paths):
        root = given if given.is_dir() else given.parent
        for path, stem in _walk(given, output.resolve(), complain) if given.is_dir() else [(given, _stem(given))]:
            if path not in sources and not _is_results(path):
                wanted = path.relative_to(root).with_name(stem).as_posix()
                sources[path] = FoundWorkbook(path, take_name(safe_name(wanted), taken), wanted)
    return list(sources.values())


def take_name(wanted: str, taken: set[str]) -> str:
    """The first of «a», «a (2)» and so on that is free. Case makes no difference, as on Windows."""
    names = (f"{wanted} ({copy})" if copy > 1 else wanted for copy in count(1))
    name = next(name for name in names if name.casefold() not in taken)
    taken.add(name.casefold())
    return name


def _walk(root: Path, output: Path, complain: Complain) -> Iterator[tuple[Path, str]]:
    """Links to folders are followed last, so that a folder is met once, and by its own name if it can be."""

    def unreadable(error: OSError) -> None:
        if not isinstance(error, FileNotFoundError):
            complain(f"Папка не прочитана, книги из нее пропущены: {explained(error)}")

    tops, met = [root], set(root.resolve().parents)
    for top in tops:
        for folder, subfolders, files in os.walk(top, onerror=unreadable):
            here, may_hold_history = Path(folder).resolve(), STATE in subfolders
            if here in met or (here == output and folder != str(root)):
                subfolders.clear()
                continue
            met.add(here)
            skipped = [HISTORY] if may_hold_history or here == output else []
            subfolders[:] = sorted(name for name in subfolders if not name.startswith(".") and name not in skipped)
            tops += filter(os.path.islink, (Path(folder, name) for name in subfolders))
            names = [name for name in files if _is_workbook(Path(folder, name))]
            names = [name for name in names if not _is_marked_copy(name, files, here.is_relative_to(output))]
            yield from ((Path(folder, name), stem) for name, stem in _stems(names).items())


def _is_workbook(path: Path) -> bool:
    """Not a lock or a temporary file of Excel, LibreOffice or macOS, nor a pipe, which would never end."""
    if not path.name.lower().endswith(SUFFIXES) or path.name.startswith(("~", ".")):
        return False
    with suppress(OSError):  # reading it will say what is wrong
        return not path.is_fifo()
    return True


def _is_marked_copy(name: str, neighbours: list[str], is_in_output: bool) -> bool:
    return name.endswith(MARKED_COPY) and (is_in_output or f"{Path(name).stem}.txt" in neighbours)


def _is_results(path: Path) -> bool:
    """Our tables of results. Under a name that hides it they are taken, and refused with the reason."""
    with suppress(OSError):
        return Path(TABLES).stem in path.name and has_mark(path)
    return False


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
        neighbours = [each.name for each in path.parent.iterdir() if _is_workbook(each)]
    except OSError:
        neighbours = []
    return _stems(neighbours).get(path.name, path.stem)
