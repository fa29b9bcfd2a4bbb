"""The page that lists a folder's or an archive's reports. It needs no server and runs no script."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from functools import lru_cache
from itertools import chain, count
from pathlib import Path
from urllib.parse import quote

import jinja2

from ..assets import TEMPLATES
from ..machine import explained
from ..plain_text import printable
from ..version import __version__
from ..workbook.problems import Problem, WorkbookError
from ..workbook.source import read_file
from .paths import FileSignature, is_gone, signature_of, unlimited
from .publishing import tidy
from .record import DOCX, ERRORS, HTML, MARKED_COPY, NOTES, PDF, RESULTS, TABLES, BuildRecord, BuildStatus, Fault
from .store import INDEX, Store, sha256

LINK_TITLES = {
    PDF: "Отчет PDF",
    DOCX: "Отчет Word",
    TABLES: "Таблицы Excel",
    NOTES: "Для проверяющего",
    RESULTS: "JSON",
    HTML: "HTML",
    ERRORS: "Ошибки",
    MARKED_COPY: "Книга с пометками",
}
_OWN_FOOT = re.compile(rb'<p class="minor">reportgen \d[^<]*</p>')
"""The footer by which our page is known. Every release ends the page with it."""
_STALE_PAGE = (
    '<!DOCTYPE html><html lang="ru"><meta charset="utf-8"><meta http-equiv="refresh" content="10">'
    "<title>Отчеты</title><p>Список отчетов устарел и не может быть обновлен. Проверьте место на диске и повторите "
    f'сборку.</p><p class="minor">reportgen {__version__}</p>'
)
"""The notice that replaces an outdated list. It is shorter than any list, so it fits even on a full disk."""


@dataclass(frozen=True)
class IndexEntry:
    record: BuildRecord
    links: Mapping[str, str]
    """The path of each file from the page, by the link's title."""
    is_orphan: bool = False
    origin: str = ""
    """The workbook's folder, where another workbook of the list has the same name."""


@dataclass(frozen=True)
class Index:
    path: Path
    has_leftovers: bool
    """Some outdated files are still locked."""
    complaint: str = ""
    """Why the page could not be brought up to date; empty when it was."""


def index_page(title: str, entries: Iterable[IndexEntry], troubles: Sequence[str] = (), is_live: bool = False) -> bytes:
    """The page's bytes. A live page reloads itself. The last line is a checksum of the rest, to detect edits."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES), autoescape=True, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["link"] = lambda path: quote(os.fsencode(path))
    environment.filters["problem"] = lambda problem: str(Problem(**problem))
    page = environment.get_template("index.html").render(
        title=title, entries=list(entries), troubles=troubles, is_live=is_live, version=__version__
    )
    return _with_checksum(printable(page).encode())


def update_index(store: Store, troubles: Sequence[str] = (), is_live: bool = False) -> Index:
    """List every workbook that was ever built into this folder and still has files there."""
    with store.locked():
        records = [tidy(store, record) for record in store.records()]
        page = index_page("Отчеты", _entries(store, records), troubles, is_live)
        name, complaint = _index_name(store, records), ""
        try:
            _write_page(store, name, page)
        except OSError as error:
            complaint = f"Список отчетов {name} не обновлен, и сведения в нем устарели: {explained(error)}"
    return Index(store.root / name, any(record.leftovers for record in records), complaint)


def _write_page(store: Store, name: str, page: bytes) -> None:
    path = store.base / name
    old = path.read_bytes() if path.exists() else None
    if old and old != _with_checksum(old.rpartition(b"\n<!--")[0]):
        store.keep_in_history(name, path.stat().st_mtime, {name: old})
    if old != page:
        try:
            store.replace({path: page})
        except OSError:
            _overwrite(path, page)


def _overwrite(path: Path, page: bytes) -> None:
    """Write over the old page in place. That needs no room for two pages, and works while a viewer has it open.

    If even this fails, the old verdicts must not stay on show: the page is replaced by a notice, or deleted.
    """
    try:
        path.write_bytes(page)
    except OSError:
        try:
            path.write_bytes(_with_checksum(_STALE_PAGE.encode()))
        except OSError:
            with suppress(OSError):
                path.unlink()
        raise


def _entries(store: Store, records: Sequence[BuildRecord]) -> list[IndexEntry]:
    namesakes, entries = Counter(Path(record.source).name.casefold() for record in records), []
    for record in records:
        is_orphan = is_gone(Path(record.source))
        shown = record if is_orphan else _as_it_stands(record)
        offered = [
            end for end in LINK_TITLES if end in shown.files and (shown.status != BuildStatus.FAILED or end == ERRORS)
        ]
        names = {LINK_TITLES[ending]: store.file_name(record.name, ending) for ending in offered}
        links = {title: name for title, name in names.items() if (store.base / name).exists()}
        origin = str(Path(record.source).parent) if namesakes[Path(record.source).name.casefold()] > 1 else ""
        if links or not is_orphan:
            entries.append(IndexEntry(shown, links, is_orphan, origin))
    return entries


def _as_it_stands(record: BuildRecord) -> BuildRecord:
    """The record without its figures, verdicts and files, if the workbook has changed since they were computed.

    The record alone cannot tell: the rebuild may have been killed, or have found no room to record its failure.
    """
    if record.status != BuildStatus.BUILT or not record.workbook_sha256:
        return record
    workbook = unlimited(Path(record.source))
    try:
        if _checksum_of(workbook, signature_of(workbook)) == record.workbook_sha256:
            return record
    except OSError:
        return replace(record, notices=[*record.notices, "Книга сейчас недоступна; отчет с ней не сверен."])
    problem = Problem(Fault.UNFINISHED.value, None, None, "Книга изменена после расчета. Создайте отчет заново.")
    return BuildRecord(record.name, record.source, BuildStatus.FAILED, product=record.product, errors=[asdict(problem)])


@lru_cache(maxsize=4096)
def _checksum_of(workbook: Path, _: FileSignature) -> str:
    """Remembered for each state of the file, since `watch` asks again after every report."""
    with suppress(WorkbookError):
        return sha256(read_file(workbook))
    return ""


def _index_name(store: Store, records: Sequence[BuildRecord]) -> str:
    """The name of our page: index.html, or the next free name if a user's own page has that one."""
    names = chain([INDEX, "index-reportgen.html"], (f"index-reportgen-{number}.html" for number in count(2)))
    reports = {store.file_name(record.name, HTML).casefold() for record in records}
    return next(name for name in names if name not in reports and _is_free_or_own(store.base / name))


def _is_free_or_own(path: Path) -> bool:
    try:
        return bool(_OWN_FOOT.search(path.read_bytes()))
    except OSError:
        return not os.path.lexists(path)


def _with_checksum(page: bytes) -> bytes:
    return page + f"\n<!-- {sha256(page)} -->\n".encode()
