"""Puts a workbook's new files in place of its old ones. Call all of it under the store's lock.

Three rules keep everything: our reports go to history when they are outdated; so does any file that is not as we
wrote it, before its name is used; and a file that is not ours, under a name that we do not need, is never touched.
"""

import shutil
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from .paths import safe_file
from .record import ERRORS, HTML, MARKED_COPY, NOTES, REPORTS, RESULTS, BuildRecord, BuildStatus
from .store import Store, sha256, with_retries

_WORTH_KEEPING = (*REPORTS.values(), HTML)
"""The endings of the files that go to history when outdated. The results and notes go along with them."""


def publish(
    store: Store, record: BuildRecord, files: Mapping[str, bytes], workbook: tuple[str, bytes] | None
) -> BuildRecord:
    """Write `files`, given by ending, for the `workbook` given as its name and bytes. Current other formats stay.

    Returns the record as it now stands, with a notice of each file that was not simply replaced.
    """
    earlier = store.record(record.name) or BuildRecord(record.name, record.source, BuildStatus.WAITING)
    output = _Output(store, _Output(store, earlier).after_interruption(files))
    old, files = output.old, dict(files)
    marked = files.pop(MARKED_COPY, None)
    is_unchanged = old.status == record.status == BuildStatus.BUILT and old.fingerprint == record.fingerprint
    checksums = (old.files if is_unchanged else {}) | {ending: sha256(content) for ending, content in files.items()}
    record = replace(record, notices=list(dict.fromkeys([*(old.notices if is_unchanged else []), *record.notices])))
    outdated = [ending for ending in output.own if ending not in checksums]

    kept = next((output.kept(checksums[ending]) for ending in REPORTS.values() if ending in checksums), None)
    if kept and workbook:
        store.replace({kept / safe_file(workbook[0]): workbook[1], kept / output.path(RESULTS).name: files[RESULTS]})
    found = {ending: path.read_bytes() for ending in files if (path := output.path(ending)).is_file()}
    found |= output.readable(outdated)
    output.keep({ending: content for ending, content in found.items() if content != files.get(ending)})
    store.remember(replace(old, incoming={ending: checksums[ending] for ending in files}))
    in_order = sorted(files, key=lambda ending: ending not in found)  # one that is locked stops those that are new
    store.replace({output.path(ending): files[ending] for ending in in_order})
    leftovers = output.swept({ending: sha256(found[ending]) if ending in found else "" for ending in outdated})

    if marked is not None and output.add_marked_copy(marked):
        checksums[MARKED_COPY] = sha256(marked)
    elif marked is not None:
        record = replace(record, fingerprint="")  # so that it is tried again
    store.remember(record := replace(record, files=checksums, leftovers=leftovers))
    for folder in store.state(record.name).iterdir():
        if folder.is_dir() and folder != kept:
            shutil.rmtree(folder, ignore_errors=True)
    return replace(record, notices=[*record.notices, *output.notices])


def tidy(store: Store, record: BuildRecord) -> BuildRecord:
    """Try again to take away the outdated files that were locked."""
    if record.leftovers and (leftovers := _Output(store, record).swept(record.leftovers)) != record.leftovers:
        with suppress(OSError):  # on a full disk; the next run finds the files gone
            store.remember(record := replace(record, leftovers=leftovers))
    return record


class _Output:
    """The files under one report's name."""

    def __init__(self, store: Store, old: BuildRecord) -> None:
        self._store, self.old = store, old
        self.own = old.leftovers | old.files or self._recognised()
        """The checksums of what we wrote, by ending."""
        self.notices: list[str] = []

    def path(self, ending: str) -> Path:
        return self._store.path(self.old.name, ending)

    def kept(self, report_checksum: str) -> Path:
        """The folder where a report's workbook and results wait until they are needed in history."""
        return self._store.state(self.old.name) / report_checksum[:16]

    def readable(self, endings: Iterable[str]) -> dict[str, bytes]:
        found = {}
        for ending in endings:
            with suppress(OSError):
                found[ending] = self.path(ending).read_bytes()
        return found

    def after_interruption(self, coming: Mapping[str, bytes]) -> BuildRecord:
        """The old record, with the files that a killed run had already moved in marked as outdated files of ours.

        Its reports go to history with the workbook and results that they were made from, unless they come again.
        """
        incoming = self.old.incoming
        arrived = {
            ending: content
            for ending, content in self.readable(incoming).items()
            if sha256(content) == incoming[ending] != self.old.files.get(ending)
        }
        if reports := {end: data for end, data in arrived.items() if end in _WORTH_KEEPING and data != coming.get(end)}:
            self._to_history(reports, self._kept_with(incoming.values()))
        return replace(self.old, incoming={}, leftovers=self.old.leftovers | {end: incoming[end] for end in arrived})

    def keep(self, going: Mapping[str, bytes]) -> None:
        """Copy to history what is worth keeping of the files that are about to go."""
        going = {ending: data for ending, data in going.items() if sha256(data) != self.old.leftovers.get(ending)}
        reports = {ending: going[ending] for ending in _WORTH_KEEPING if ending in going and ending in self.own}
        together = self._to_history(reports, self._companions(reports)) if reports else ""
        for ending, content in going.items():
            if sha256(content) != self.own.get(ending):
                entry = together if ending in reports else self._to_history({ending: content}, {})
                what = "изменен вручную" if self.own.get(ending) else "не значится среди созданных программой"
                self.notices.append(f"Прежний файл {self.path(ending).name} {what}; он сохранен в папке {entry}.")

    def swept(self, outdated: Mapping[str, str]) -> dict[str, str]:
        """Remove files, keeping in history any whose checksum is not the given one. Returns those that are locked."""
        locked = {}
        for ending, checksum in outdated.items():
            path = self.path(ending)
            try:
                if path.is_file():
                    if sha256(content := path.read_bytes()) != checksum:
                        self._to_history({ending: content}, {})
                    with_retries(path.unlink)
            except OSError:
                locked[ending] = checksum
                self.notices.append(f"Устаревший файл {path.name} не удален: он открыт в другой программе или защищен.")
        return locked

    def add_marked_copy(self, content: bytes) -> bool:
        """Write the marked copy, unless a locked copy or a user's workbook has its name. Returns whether it did."""
        if (path := self.path(MARKED_COPY)).exists():
            errors = self.path(ERRORS).name
            self.notices.append(
                f"Книга с пометками не записана: имя {path.name} занято. Ошибки перечислены в {errors}."
            )
            return False
        self._store.replace({path: content})
        return True

    def _companions(self, reports: Mapping[str, bytes]) -> dict[str, bytes]:
        """The workbook, results and notes that belong with these reports, by their names in history.

        The recorded checksums are tried too, since a PDF that was signed in place has another one now.
        """
        beside = self.readable(ending for ending in (RESULTS, NOTES) if ending in self.own)
        files = {
            self.path(ending).name: content
            for ending, content in beside.items()
            if sha256(content) != self.old.leftovers.get(ending)
        }
        recorded = filter(None, map((self.old.files or self.own).get, REPORTS.values()))
        return files | self._kept_with([*recorded, *map(sha256, reports.values())])

    def _kept_with(self, report_checksums: Iterable[str]) -> dict[str, bytes]:
        return {file.name: file.read_bytes() for checksum in report_checksums for file in self.kept(checksum).glob("*")}

    def _to_history(self, by_ending: Mapping[str, bytes], by_name: Mapping[str, bytes]) -> str:
        paths = {self.path(ending): content for ending, content in by_ending.items()}
        files = {**by_name, **{path.name: content for path, content in paths.items()}}
        return self._store.keep_in_history(self.old.name, max(path.stat().st_mtime for path in paths), files)

    def _recognised(self) -> dict[str, str]:
        """The files that look like ours, for when the record is lost. They have no checksums, so all are kept."""
        endings = [*REPORTS.values(), RESULTS, NOTES, HTML] if self._store.checksum_in_results(self.old.name) else []
        if self.readable([ERRORS]).get(ERRORS, b"").startswith("Книга «".encode("utf-8-sig")):
            endings += [ERRORS, MARKED_COPY]
        return dict.fromkeys(endings, "")
