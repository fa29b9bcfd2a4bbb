import errno
import os
from pathlib import Path

import pytest
from books import A1, content

from reportgen.machine import ordinary_spelling


def plain(path):
    """On Windows the program spells a path with the prefix that lifts the limit on its length."""
    return Path(ordinary_spelling(os.fspath(path)))


class Place:
    """A folder of workbooks and a folder of reports."""

    def __init__(self, root):
        self.books, self.output = root / "книги", root / "отчеты"
        self.books.mkdir()
        self.build = ["build", self.books, "-o", self.output]
        self.tabulate = [*self.build, "--format", "xlsx"]
        """The quickest build, for what does not depend on the format."""

    def put(self, name, minutes=2):
        """Example А1 with another time to replace a block; words in its place make an error."""
        path = self.books / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content(A1.replace("УС | 2", f"УС | {minutes}")))
        return path

    def index(self):
        return (self.output / "index.html").read_text("utf-8")

    def history(self, name):
        return [
            {file.name: file.read_bytes() for file in entry.iterdir()}
            for entry in sorted((self.output / "history" / name).glob("*"))
        ]


@pytest.fixture
def place(tmp_path, monkeypatch):
    monkeypatch.setattr("reportgen.folder.workers.cores", lambda: 0)  # no workers unless a test asks: they start slowly
    return Place(tmp_path)


@pytest.fixture
def locked(monkeypatch):
    """The paths in this set behave as Windows makes a file that is open in Excel: readable, and no more."""
    paths = set()
    monkeypatch.setattr("reportgen.folder.store.PAUSES", (0, 0))

    def guarded(call):
        def refusing(*arguments, **settings):
            for path in paths.intersection(map(plain, arguments)):
                raise PermissionError(errno.EACCES, "sharing violation", str(path))
            return call(*arguments, **settings)

        return refusing

    for name in ("unlink", "replace"):
        monkeypatch.setattr(os, name, guarded(getattr(os, name)))
    return paths


@pytest.fixture(params=[errno.EACCES, errno.ENOENT], ids=["denied", "offline or too deep"])
def unreadable(request, monkeypatch):
    """The folders in this set cannot be listed. A mode would not stop root, who runs the tests in a container."""
    paths, scandir = set(), os.scandir

    def refusing(path="."):
        if not isinstance(path, int) and plain(path) in paths:
            raise OSError(request.param, "refused", str(path))
        return scandir(path)

    monkeypatch.setattr(os, "scandir", refusing)
    return paths
