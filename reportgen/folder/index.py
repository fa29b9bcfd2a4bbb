"""The page that lists a folder's or an archive's reports. It needs no server and runs no script."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, count
from pathlib import Path
from urllib.parse import quote

import jinja2

from ..assets import TEMPLATES
from ..version import __version__
from ..workbook.problems import Problem, printable
from .publishing import tidy
from .record import DOCX, ERRORS, HTML, MARKED_COPY, NOTES, PDF, RESULTS, TABLES, BuildRecord, BuildStatus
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
"""Every release ends the page with it."""


@dataclass(frozen=True)
class IndexEntry:
    record: BuildRecord
    links: Mapping[str, str]
    """Paths from the page, by their namesakes."""
    is_orphan: bool = False
    origin: str = ""
    """The workbook's folder, where another workbook of the list has the same name."""


@dataclass(frozen=True)
class Index:
    path: Path
    has_leftovers: bool
    """Some outdated files are still locked."""


def index_page(title: str, entries: Iterable[IndexEntry], troubles: Sequence[str] = (), is_live: bool = False) -> bytes:
    """A live page reloads itself. The last line is a checksum of the rest, by which an edit shows."""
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
    """It lists every workbook that was ever built into this folder and still has files there."""
    with store.locked():
        records = [tidy(store, record) for record in store.records()]
        page = index_page("Отчеты", _entries(store, records), troubles, is_live)
        name = _index_name(store, records)
        path = store.base / name
        old = path.read_bytes() if path.exists() else None
        if old and old != _with_checksum(old.rpartition(b"\n<!--")[0]):
            store.keep_in_history(name, path.stat().st_mtime, {name: old})
        if old != page:
            store.replace({path: page})
    return Index(store.root / name, any(record.leftovers for record in records))


def _entries(store: Store, records: Sequence[BuildRecord]) -> list[IndexEntry]:
    namesakes, entries = Counter(Path(record.source).name.casefold() for record in records), []
    for record in records:
        offered = [
            end for end in LINK_TITLES if end in record.files and (record.status != BuildStatus.FAILED or end == ERRORS)
        ]
        names = {LINK_TITLES[ending]: store.file_name(record.name, ending) for ending in offered}
        links = {title: name for title, name in names.items() if (store.base / name).exists()}
        is_orphan = not os.path.exists(record.source)  # noqa: PTH110 (Path.exists raises where access is denied)
        origin = str(Path(record.source).parent) if namesakes[Path(record.source).name.casefold()] > 1 else ""
        if links or not is_orphan:
            entries.append(IndexEntry(record, links, is_orphan, origin))
    return entries


def _index_name(store: Store, records: Sequence[BuildRecord]) -> str:
    """A page that is not ours stays where it is, and ours takes the next name."""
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
