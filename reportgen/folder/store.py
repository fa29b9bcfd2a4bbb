"""The output folder. A file, or an entry of history, appears whole or not at all.

    a/b.pdf, a/b.json and the like     or a/b.errors.txt, a/b.errors.xlsx
    history/a/b/<when>-<checksum>/     superseded reports with their workbook and results, or someone's edited file
    .reportgen/<report>/record.json    what the files were made from
    .reportgen/<report>/<checksum>/    the workbook and results of that report, until they are needed in history

Every change is made under one lock, which the system releases if its holder is killed.
"""

import errno
import hashlib
import json
import os
import shutil
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass
from datetime import datetime
from functools import partial
from pathlib import Path

from ..results.tabular.mark import has_mark
from .paths import safe_file, safe_folder, unlimited
from .record import RESULTS, TABLES, BuildRecord, read_record

HISTORY, INDEX, STATE = "history", "index.html", ".reportgen"
_TABLES_ENDINGS = (TABLES, *(TABLES.replace(".xlsx", f"-{number}.xlsx") for number in range(2, 10)))
PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8)
"""Seconds between the tries to move or delete a file that another program holds."""


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def write_whole(path: Path, content: bytes) -> None:
    """Write a new file through to the disk."""
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def with_retries(change: Callable[[], object]) -> None:
    """Move or delete a file, trying for about two seconds: an antivirus or an indexer may hold it for a moment."""
    for pause in (*PAUSES, None):
        try:
            change()
            return
        except OSError as error:
            if pause is None or error.errno not in (errno.EACCES, errno.EPERM, errno.EBUSY):
                raise
            time.sleep(pause)


@dataclass(frozen=True)
class Store:
    """An output folder: where each file belongs in it, and how files are written there safely."""

    root: Path

    @property
    def base(self) -> Path:
        """The root in the spelling that allows long paths on Windows. All reading and writing uses it."""
        return unlimited(self.root)

    def file_name(self, name: str, ending: str) -> str:
        """A file's path from the root, with forward slashes. It avoids the index's name and a user's workbook."""
        if ending == TABLES:
            names = [name + each for each in _TABLES_ENDINGS]
            taken = [each for each in names if (self.base / each).is_file()]
            own = [each for each in taken if _may_be_own_tables(self.base / each)]
            return [*own, *(each for each in names if each not in taken), f"{name}.reportgen{TABLES}"][0]
        return f"{name}.report{ending}" if (name + ending).casefold() == INDEX else name + ending

    def path(self, name: str, ending: str) -> Path:
        return self.base / self.file_name(name, ending)

    def record(self, name: str) -> BuildRecord | None:
        return read_record(self.state(name) / "record.json")

    def records(self) -> list[BuildRecord]:
        found = map(read_record, (self.base / STATE).glob("*/record.json"))
        return sorted(filter(None, found), key=lambda record: record.name)

    def is_intact(self, record: BuildRecord, ending: str) -> bool:
        """Whether the file is still the one that was written."""
        try:
            return sha256(self.path(record.name, ending).read_bytes()) == record.files.get(ending)
        except OSError:
            return False

    def checksum_in_results(self, name: str) -> str:
        """The workbook's checksum as the results JSON gives it; empty when that file is missing or is not ours."""
        try:
            return str(json.loads(self.path(name, RESULTS).read_bytes())["workbook_sha256"])
        except (OSError, ValueError, KeyError, TypeError):
            return ""

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Hold the folder's lock. Every method that writes must be called under it."""
        from filelock import FileLock

        (self.base / STATE).mkdir(parents=True, exist_ok=True)
        with FileLock(self.base / STATE / "lock"):
            shutil.rmtree(self._scratch, ignore_errors=True)  # what a killed run left
            try:
                yield
            finally:
                shutil.rmtree(self._scratch, ignore_errors=True)

    def replace(self, files: Mapping[Path, bytes]) -> None:
        """Write all of these files, or none of them.

        They are first written aside, so a full disk changes nothing. If one then cannot be moved in, because it is
        open in another program, those already moved in are taken back.
        """
        self._scratch.mkdir(exist_ok=True)
        staged = {path: self._scratch / f"new-{number}" for number, path in enumerate(files)}
        backups = {path: self._scratch / f"old-{n}" for n, path in enumerate(list(files)[:-1]) if path.is_file()}
        for path, content in files.items():
            write_whole(staged[path], content)
        for path, backup in backups.items():
            shutil.copy2(path, backup)
        moved = []
        try:
            for path, content in files.items():
                with_retries(partial(_move_in, staged[path], path, content))
                moved.append(path)
        except OSError:
            for path in moved:
                with suppress(OSError):
                    with_retries(partial(backups[path].replace, path) if path in backups else path.unlink)
            raise

    def remember(self, record: BuildRecord) -> None:
        self.replace({self.state(record.name) / "record.json": json.dumps(asdict(record)).encode()})

    def keep_in_history(self, name: str, made: float, files: Mapping[str, bytes]) -> str:
        """Add an entry with these files to history, unless one holds them already. Returns its path from the root."""
        folder = self.base / HISTORY / safe_folder(name)
        files = {safe_file(file_name): content for file_name, content in files.items()}
        entry = next((each for each in folder.glob("*") if _holds(each, files)), None)
        if entry is None:
            checksum = sha256(repr([(each, sha256(files[each])) for each in sorted(files)]).encode())
            entry = folder / f"{datetime.fromtimestamp(max(made, 86400)):%Y-%m-%d_%H-%M-%S}-{checksum[:12]}"
            while entry.exists():  # someone has changed what it held
                entry = entry.with_name(entry.name + "_")
            (staged := self._scratch / "entry").mkdir(parents=True)
            for file_name, content in files.items():
                write_whole(staged / file_name, content)
            folder.mkdir(parents=True, exist_ok=True)
            with_retries(partial(staged.rename, entry))
        return entry.relative_to(self.base).as_posix()

    def state(self, name: str) -> Path:
        return self.base / STATE / sha256(os.fsencode(name))[:16]

    @property
    def _scratch(self) -> Path:
        return self.base / STATE / "scratch"


def _move_in(staged: Path, path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        staged.replace(path)
    except OSError:
        if not _holds(path.parent, {path.name: content}):  # a locked file may be the same already
            raise


def _holds(folder: Path, files: Mapping[str, bytes]) -> bool:
    try:
        return all(
            (folder / name).stat().st_size == len(content) and (folder / name).read_bytes() == content
            for name, content in files.items()
        )
    except OSError:
        return False


def _may_be_own_tables(path: Path) -> bool:
    """Whether this is our workbook of results. One that cannot be read is most likely ours, open in Excel."""
    try:
        return has_mark(path)
    except OSError:
        return True
