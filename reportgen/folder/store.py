"""The output folder. A file appears whole or not at all, and a report that goes is kept in history first.

    a/b.pdf, a/b.json, a/b.html or a/b.errors.txt, a/b.errors.xlsx
    history/a/b/<when>-<checksum>/     a superseded report, its workbook and its results
    .reportgen/<report>/record.json    what the files were made from; losing it only costs a rebuild
    .reportgen/<report>/<checksum>/    the workbook and results of that PDF, until they are needed in history

Every change is made under one lock, which the system releases if its holder is killed.
"""

import hashlib
import json
import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field
from datetime import datetime
from enum import StrEnum
from pathlib import Path

HISTORY, INDEX, STATE = "history", "index.html", ".reportgen"
PDF, RESULTS, HTML, ERRORS, MARKED_COPY = ".pdf", ".json", ".html", ".errors.txt", ".errors.xlsx"


class Status(StrEnum):
    BUILT = "built"
    REFUSED = "refused"
    FAILED = "failed"
    """For a reason outside the workbook, so it is tried again."""


@dataclass(frozen=True)
class Record:
    """How one workbook fared. Problems are kept as the dictionaries of the results JSON."""

    name: str
    source: str
    status: str
    fingerprint: str = ""
    files: dict[str, str] = field(default_factory=dict)
    """The checksum of each file that was written, by its ending."""
    product: str = ""
    figures: list[tuple[str, str]] = field(default_factory=list)
    verdict: str = ""
    misses_requirement: bool = False
    errors: list[dict[str, str]] = field(default_factory=list)
    warnings: list[dict[str, str]] = field(default_factory=list)


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def write_whole(path: Path, content: bytes) -> None:
    """Write a new file through to the disk."""
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


@dataclass(frozen=True)
class Store:
    root: Path

    def path(self, name: str, ending: str) -> Path:
        is_index = (name + ending).casefold() == INDEX
        return self.root / (f"{name}.report{ending}" if is_index else name + ending)

    def record(self, name: str) -> Record | None:
        return _read_record(self._state(name) / "record.json")

    def records(self) -> list[Record]:
        found = map(_read_record, (self.root / STATE).glob("*/record.json"))
        return sorted(filter(None, found), key=lambda record: record.name)

    def is_intact(self, record: Record) -> bool:
        """Whether the files are still those that were written."""
        try:
            return all(sha256(self.path(record.name, end).read_bytes()) == own for end, own in record.files.items())
        except OSError:
            return False

    @contextmanager
    def locked(self) -> Iterator[None]:
        from filelock import FileLock

        (self.root / STATE).mkdir(parents=True, exist_ok=True)
        with FileLock(self.root / STATE / "lock"):
            shutil.rmtree(self._scratch, ignore_errors=True)  # what a killed run left
            self._scratch.mkdir(exist_ok=True)
            try:
                yield
            finally:
                shutil.rmtree(self._scratch, ignore_errors=True)

    def replace(self, files: Mapping[Path, bytes]) -> None:
        """All are written aside before the first is moved in, so a full disk changes nothing. Needs the lock."""
        staged = {path: self._scratch / str(number) for number, path in enumerate(files)}
        for path, content in files.items():
            write_whole(staged[path], content)
        for path, scratch in staged.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            scratch.replace(path)

    def publish(self, record: Record, files: Mapping[str, bytes], workbook: tuple[str, bytes] | None) -> None:
        """Make `files`, by ending, the workbook's only output. `workbook` is its name and bytes. Needs the lock."""
        name, state = record.name, self._state(record.name)
        kept = state / sha256(files[PDF])[:16] if PDF in files else None
        if kept and workbook:
            self.replace({kept / workbook[0]: workbook[1], kept / self.path(name, RESULTS).name: files[RESULTS]})
        self._keep_edited(name, files)
        self._keep_superseded(name, files.get(PDF))
        self.replace({self.path(name, ending): content for ending, content in files.items()})
        for ending in (PDF, RESULTS, HTML, ERRORS, MARKED_COPY):
            if ending not in files:
                self.path(name, ending).unlink(missing_ok=True)
        self.remember(record)
        for folder in state.iterdir():
            if folder.is_dir() and folder != kept:
                shutil.rmtree(folder, ignore_errors=True)

    def remember(self, record: Record) -> None:
        """Needs the lock."""
        self.replace({self._state(record.name) / "record.json": json.dumps(asdict(record)).encode()})

    def keep_in_history(self, name: str, checksum: str, made: float, files: Mapping[str, bytes]) -> None:
        """Needs the lock. An entry appears complete, and the same content is kept once."""
        folder = self.root / HISTORY / name
        if not any(folder.glob(f"*-{checksum[:12]}")):
            entry = self._scratch / "entry"
            entry.mkdir()
            for file_name, content in files.items():
                write_whole(entry / file_name, content)
            folder.mkdir(parents=True, exist_ok=True)
            entry.rename(folder / f"{datetime.fromtimestamp(made):%Y-%m-%d_%H-%M-%S}-{checksum[:12]}")

    def _keep_superseded(self, name: str, new: bytes | None) -> None:
        path, results = self.path(name, PDF), self.path(name, RESULTS)
        if not path.is_file() or (old := path.read_bytes()) == new:
            return
        files = {results.name: results.read_bytes()} if results.is_file() else {}
        record = self.record(name)
        for checksum in (
            record.files.get(PDF) if record else None,
            sha256(old),
        ):  # a PDF may be signed in place
            with suppress(FileNotFoundError):
                kept = self._state(name) / (checksum or "none")[:16]
                files |= {file.name: file.read_bytes() for file in kept.iterdir()}
        self.keep_in_history(name, sha256(old), path.stat().st_mtime, files | {path.name: old})

    def _keep_edited(self, name: str, new: Mapping[str, bytes]) -> None:
        """A file that is not as we wrote it holds someone's work, such as errors mended in the marked copy."""
        record = self.record(name)
        for ending in (HTML, ERRORS, MARKED_COPY, *([] if self.path(name, PDF).exists() else [RESULTS])):
            path, written = self.path(name, ending), record.files.get(ending) if record else None
            if path.is_file() and (found := path.read_bytes()) != new.get(ending) and sha256(found) != written:
                self.keep_in_history(name, sha256(found), path.stat().st_mtime, {path.name: found})

    def _state(self, name: str) -> Path:
        return self.root / STATE / sha256(os.fsencode(name))[:16]

    @property
    def _scratch(self) -> Path:
        return self.root / STATE / "scratch"


def _read_record(path: Path) -> Record | None:
    try:
        return Record(**json.loads(path.read_bytes()))
    except (OSError, ValueError, TypeError):
        return None
