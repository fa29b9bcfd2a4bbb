"""The zip container of .xlsx and .ods, as the programs in the field write it."""

import io
import posixpath
import zipfile
from typing import IO
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ..problems import Code, refusal
from .grid import MOST_UNPACKED_BYTES


class ZipPackage:
    """Finds a part whatever the case and the slashes of its name (1С and others get both wrong)."""

    def __init__(self, content: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(content))
        self._parts = {_folded(info.filename): info for info in self._zip.infolist()}
        if self.unpacked_size > MOST_UNPACKED_BYTES:
            message = "В распакованном виде книга больше 250 МБ. Удалите лишние листы, рисунки и оформление."
            raise refusal(Code.TOO_LARGE, message)

    @property
    def unpacked_size(self) -> int:
        """The size that the archive declares. `zipfile` never yields more than that."""
        return sum(info.file_size for info in self._zip.infolist())

    def __contains__(self, part: str) -> bool:
        return _folded(part) in self._parts

    def open(self, part: str) -> IO[bytes]:
        return self._zip.open(self._parts[_folded(part)])

    def read(self, part: str) -> bytes:
        with self.open(part) as stream:
            return stream.read()

    def xml(self, part: str) -> Element:
        return ElementTree.fromstring(self.read(part))

    def relations(self, part: str, kind: str = "") -> dict[str, str]:
        """The parts inside the package that `part` refers to, by identifier; `kind` ends their type."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        if listing not in self:
            return {}
        return {
            link.get("Id", ""): _folded(posixpath.join(folder, unquote(link.get("Target", "")).replace("\\", "/")))
            for link in self.xml(listing)
            if link.get("Type", "").endswith(kind) and link.get("TargetMode") != "External"
        }


def local(name: str) -> str:
    """A tag or attribute without its namespace, which differs between Strict and ordinary files."""
    return name.rpartition("}")[2]


def attribute(element: Element, name: str, default: str = "") -> str:
    return next((value for key, value in element.attrib.items() if local(key) == name), default)


def _folded(part: str) -> str:
    return posixpath.normpath(part.replace("\\", "/")).lstrip("/").lower()
