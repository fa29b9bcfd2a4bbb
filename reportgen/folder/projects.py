"""Gives each workbook its name in an output folder that several projects may share.

A workbook keeps the name that it has there. It inherits that of a workbook which is no longer in its old place only
on evidence that the two are one. Otherwise it gets a free name, and both reports stay current.
"""

import os
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path

from ..workbook.problems import WorkbookError
from .finding import FoundWorkbook, take_name
from .paths import is_gone, safe_name, unlimited
from .record import REPORTS, BuildRecord, BuildStatus
from .store import STATE, Store, sha256

_COPY_NUMBER = re.compile(r" \(\d+\)$")


def claim_names(sources: Sequence[FoundWorkbook], store: Store) -> list[FoundWorkbook]:
    """The sources, in order, under their names in this folder. The claims are recorded, for another run to see."""
    with store.locked():
        records = store.records()
        matched = _Matching(store, records).match(sources)
        holders = [*matched.values(), *(record for record in records if _holds_its_name(record, store))]
        taken, named = {record.name.casefold() for record in holders}, []
        for source in sources:
            old = matched.get(source)
            name = old.name if old else take_name(safe_name(source.wanted), taken)
            record = old or store.record(name) or BuildRecord(name, "", BuildStatus.WAITING)
            folder = source.path.parent
            record = replace(record, source=str(source.path), route=_route(store, folder), folder_id=_id_of(folder))
            if record != old:
                with suppress(OSError):  # on a full disk; the workbook's own job will report it
                    store.remember(record)
            named.append(replace(source, name=name))
    return named


class _Matching:
    """Finds, for each workbook, the record that an earlier run left for it, even if it has moved since."""

    def __init__(self, store: Store, records: Sequence[BuildRecord]) -> None:
        self._store = store
        self._namesakes: dict[str, list[BuildRecord]] = defaultdict(list)
        for record in records:
            for name in {record.name, _COPY_NUMBER.sub("", record.name)}:
                self._namesakes[name.casefold()].append(record)
        self._matched: dict[FoundWorkbook, BuildRecord] = {}
        self._checksum = cache(_checksum_of)

    def match(self, sources: Sequence[FoundWorkbook]) -> dict[FoundWorkbook, BuildRecord]:
        """Each kind of evidence is tried for all the workbooks before a weaker kind is tried for any."""
        tests: list[Callable[[FoundWorkbook, BuildRecord], bool]] = [
            lambda source, record: _is_same_folder(source.path.parent, Path(record.source).parent),
            self._came_with_the_output,
            lambda source, record: self._has_same_bytes(source, record) and _was_renamed(source, record),
            self._has_same_bytes,
            self._came_with_a_neighbour,
            _was_renamed,
        ]
        inherited = set()
        for test in tests:
            for source in (source for source in sources if source not in self._matched):
                free = (record for record in self._candidates(source) if record.name not in inherited)
                if record := next((record for record in free if test(source, record)), None):
                    self._matched[source] = record
                    inherited.add(record.name)
        return self._matched

    def _candidates(self, source: FoundWorkbook) -> list[BuildRecord]:
        names = dict.fromkeys(name.casefold() for name in (safe_name(source.wanted), source.wanted))
        records = [record for name in names for record in self._namesakes.get(name, [])]
        return [record for record in records if Path(record.source).stem.casefold() == source.path.stem.casefold()]

    def _came_with_the_output(self, source: FoundWorkbook, record: BuildRecord) -> bool:
        """The workbooks and this output folder were moved or copied together."""
        route = _route(self._store, source.path.parent)
        if record.route or not route:
            return bool(route) and route == record.route
        # 1.0.0 kept no route: see whether the same one leads from an output folder to the old place.
        back = Path(record.source).parent / os.path.relpath(self._store.root, source.path.parent)
        old_output = Path(os.path.normpath(back))
        leads_there = Path(os.path.normpath(old_output / route)) == Path(record.source).parent
        return leads_there and (is_gone(Path(record.source)) or not is_gone(old_output / STATE))

    def _has_same_bytes(self, source: FoundWorkbook, record: BuildRecord) -> bool:
        if not is_gone(Path(record.source)):
            return False
        then = record.workbook_sha256 or self._store.checksum_in_results(record.name)
        return bool(then) and then == self._checksum(source)

    def _came_with_a_neighbour(self, source: FoundWorkbook, record: BuildRecord) -> bool:
        move = Path(record.source).parent, source.path.parent
        moves = ((Path(old.source).parent, new.path.parent) for new, old in self._matched.items())
        return is_gone(Path(record.source)) and move in moves


def _was_renamed(source: FoundWorkbook, record: BuildRecord) -> bool:
    return is_gone(Path(record.source)) and "" != record.folder_id == _id_of(source.path.parent)


def _holds_its_name(record: BuildRecord, store: Store) -> bool:
    """A name is free again when neither its workbook nor a report is left."""
    reports = (store.path(record.name, ending) for ending in REPORTS.values() if ending in record.files)
    return not is_gone(Path(record.source)) or not all(map(is_gone, reports))


def _is_same_folder(one: Path, other: Path) -> bool:
    """Whether two paths lead to one folder, as a link and its target do, or a mapped drive and its share."""
    return one == other or "" != _id_of(one) == _id_of(other)


def _id_of(folder: Path) -> str:
    """The file system's number for a folder. It is empty on shares that give no such numbers."""
    with suppress(OSError):
        if (stat := unlimited(folder).stat()).st_ino:
            return f"{stat.st_dev}:{stat.st_ino}"
    return ""


def _route(store: Store, folder: Path) -> str:
    """The relative path from the output folder to this one. It is empty when they are on different drives."""
    with suppress(ValueError):
        return Path(os.path.relpath(folder, store.root)).as_posix()
    return ""


def _checksum_of(source: FoundWorkbook) -> str:
    with suppress(OSError, WorkbookError):
        return sha256(source.read())
    return ""
