"""The page that lists a folder's or an archive's reports. It needs no server and runs no script."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

import jinja2

from ..assets import TEMPLATES
from ..version import __version__
from ..workbook.problems import Problem, printable
from .store import ERRORS, HTML, INDEX, MARKED_COPY, PDF, RESULTS, Record, Status, Store

LINK_TITLES = {
    PDF: "Отчет PDF",
    RESULTS: "JSON",
    HTML: "HTML",
    ERRORS: "Ошибки",
    MARKED_COPY: "Книга с пометками",
}


@dataclass(frozen=True)
class Entry:
    record: Record
    links: Mapping[str, str]
    """Paths from the page, by their titles."""
    is_orphan: bool = False

    @property
    def title(self) -> str:
        return printable((Path(self.record.name).parent / Path(self.record.source).name).as_posix())


def index_page(title: str, entries: Iterable[Entry]) -> bytes:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES), autoescape=True, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["link"] = lambda path: quote(os.fsencode(path))
    environment.filters["problem"] = lambda problem: printable(str(Problem(**problem)))
    page = environment.get_template("index.html").render(title=title, entries=list(entries), version=__version__)
    return page.encode()


def update_index(store: Store) -> None:
    """It lists every workbook that was ever built into this folder and still has files there."""
    with store.locked():
        entries = []
        for record in store.records():
            endings = [end for end in record.files if record.status != Status.FAILED or end == ERRORS]
            paths = {LINK_TITLES[end]: path for end in endings if (path := store.path(record.name, end)).exists()}
            links = {title: path.relative_to(store.root).as_posix() for title, path in paths.items()}
            is_orphan = not Path(record.source).exists()
            if links or not is_orphan:
                entries.append(Entry(record, links, is_orphan))
        page, path = index_page("Отчеты", entries), store.root / INDEX
        if not path.is_file() or path.read_bytes() != page:
            store.replace({path: page})
