"""Which files are workbooks, and what their reports would be called in an empty folder."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fnmatch import fnmatchcase
from itertools import count
from pathlib import Path

from ..machine import explained, ordinary_spelling
from ..results.tabular.mark import has_mark
from ..workbook.source import SUFFIXES, read_file
from .paths import is_gone, real_path, safe_name, unlimited
from .record import MARKED_COPY, TABLES
from .store import HISTORY, STATE

Complain = Callable[[str], None]
_HIDDEN = ("~", ".")
"""How the names of the lock files and temporary files of Excel, LibreOffice and macOS begin."""


@dataclass(frozen=True)
class FoundWorkbook:
    path: Path
    name: str
    """The report's path inside the output folder, with forward slashes and no ending."""
    wanted: str
    """The same as the workbook's own path gives it, before it was made safe and unique."""

    def read(self) -> bytes:
        return read_file(unlimited(self.path))


def _refuse(message: str) -> None:
    raise OSError(message)


def find_workbooks(paths: Iterable[Path], output: Path, complain: Complain = _refuse) -> list[FoundWorkbook]:
    """The workbooks in these folders and below them. A file that is named outright is taken whatever its ending.

    `complain` is told of each folder that cannot be read, since it may hold workbooks.
    """
    sources: dict[Path, FoundWorkbook] = {}
    taken: set[str] = set()
    for given in (Path(os.path.normpath(path.absolute())) for path in paths):
        is_folder = unlimited(given).is_dir()
        root = given if is_folder else given.parent
        for path, stem in _walk(given, output, complain) if is_folder else [(given, _stem(given))]:
            if path not in sources and not _is_results(path):
                wanted = path.relative_to(root).with_name(stem).as_posix()
                sources[path] = FoundWorkbook(path, take_name(safe_name(wanted), taken), wanted)
    return list(sources.values())


def expanded(pattern: Path) -> list[Path]:
    """The files and folders that match a path with * or ?, which cmd.exe passes on as typed. Case is ignored.

    Unlike `glob`, this takes brackets literally, and raises `OSError` for a folder that it cannot read.
    """
    has_wildcard = any(sign in name for name in pattern.parts[bool(pattern.anchor) :] for sign in "*?")
    if not has_wildcard or os.path.lexists(pattern):
        return [pattern]
    mask = pattern.name.casefold().replace("[", "[[]")
    return [
        folder / name
        for folder in expanded(pattern.parent)
        if not unlimited(folder).is_file()
        for name in sorted(each.name for each in unlimited(folder).iterdir())
        if fnmatchcase(name.casefold(), mask) and not name.startswith(_HIDDEN)
    ]


def may_be_input(path: Path, output: Path) -> bool:
    """Whether a match of a pattern is a folder or a workbook, and not something that this program wrote."""
    if not unlimited(path).is_file():
        is_history = path.name == HISTORY and unlimited(path.with_name(STATE)).exists()
        return not is_history and real_path(path) != real_path(output)
    return _is_workbook(path) and not _is_marked_copy(path, output)


def take_name(wanted: str, taken: set[str]) -> str:
    """The first of «a», «a (2)» and so on that is free. Case makes no difference, as on Windows."""
    names = (f"{wanted} ({copy})" if copy > 1 else wanted for copy in count(1))
    name = next(name for name in names if name.casefold() not in taken)
    taken.add(name.casefold())
    return name


def _walk(root: Path, output: Path, complain: Complain) -> Iterator[tuple[Path, str]]:
    """Each workbook below `root`, with the stem of its report's name.

    Links to folders are followed last, so that a folder is met once, and by its own name if it can be.
    """

    def unreadable(error: OSError) -> None:
        folder = Path(ordinary_spelling(str(error.filename or root)))
        if folder == root or not is_gone(folder):
            complain(f"Папка не прочитана, книги из нее пропущены: {explained(error)}")

    tops, met, real_output = [root], set(real_path(root).parents), real_path(output)
    for top in tops:
        for walked, subfolders, files in os.walk(unlimited(top), onerror=unreadable):
            folder, real = top / Path(walked).relative_to(unlimited(top)), real_path(Path(walked))
            if real in met or (real == real_output and folder != root):
                subfolders.clear()
                continue
            met.add(real)
            skipped = [HISTORY] if STATE in subfolders or real == real_output else []
            subfolders[:] = sorted(name for name in subfolders if not name.startswith(".") and name not in skipped)
            tops += (folder / name for name in subfolders if Path(walked, name).is_symlink())
            workbooks = [name for name in files if _is_workbook(folder / name)]
            for name in sorted(set(files) - set(workbooks)):
                if not name.startswith(_HIDDEN):
                    _check_reachable(Path(walked, name), unreadable)
            names = [name for name in workbooks if not _is_marked_copy(folder / name, output)]
            yield from ((folder / name, stem) for name, stem in _stems(names).items())


def _check_reachable(path: Path, unreadable: Callable[[OSError], None]) -> None:
    """`os.walk` lists whatever it cannot reach as a file, even a link to a folder on a share that is offline."""
    try:
        path.stat()
    except PermissionError:
        pass  # a file that some program holds
    except OSError as error:
        unreadable(error)


def _is_workbook(path: Path) -> bool:
    """Whether the name is a workbook's. A named pipe is left out, since reading it would never end."""
    if not path.name.lower().endswith(SUFFIXES) or path.name.startswith(_HIDDEN):
        return False
    with suppress(OSError):  # reading it will say what is wrong
        return not path.is_fifo()
    return True


def _is_marked_copy(path: Path, output: Path) -> bool:
    """Whether this is our copy of a refused workbook: it lies in the output folder, or beside its list of errors."""
    return path.name.endswith(MARKED_COPY) and (
        real_path(path.parent).is_relative_to(real_path(output)) or unlimited(path.with_suffix(".txt")).exists()
    )


def _is_results(path: Path) -> bool:
    """Whether this is our workbook of results. A renamed one is not caught here, but is refused when it is read."""
    with suppress(OSError):
        return Path(TABLES).stem in path.name and has_mark(unlimited(path))
    return False


def _stems(names: Iterable[str]) -> dict[str, str]:
    """The stem of each workbook's report. Where a.xlsx and a.xls lie together, they get «a» and «a.xls»."""
    stems, taken = {}, set()
    for name in sorted(names, key=lambda name: (Path(name).stem, SUFFIXES.index(Path(name).suffix.lower()), name)):
        stem = Path(name).stem
        stems[name] = name if stem.casefold() in taken else stem
        taken.add(stem.casefold())
    return stems


def _stem(path: Path) -> str:
    """The stem of one workbook's report, the same as a walk of its folder would give it."""
    try:
        neighbours = [each.name for each in unlimited(path.parent).iterdir() if _is_workbook(each)]
    except OSError:
        neighbours = []
    return _stems(neighbours).get(path.name, path.stem)
