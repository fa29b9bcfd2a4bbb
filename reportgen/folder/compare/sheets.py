"""Which sheets of a report look different in its next issue.

Sheets are compared number for number, so that replacing the changed ones, adding the new ones and taking out the
cancelled ones turns a printed copy of the old issue into the new. A sheet whose number alone has moved is changed too.

The seal's digests cannot serve here. They cover the embedded fonts, which change with one new letter on any sheet.
"""

import hashlib
import re
from dataclasses import dataclass
from typing import Any

from pypdf import PageObject, PdfReader
from pypdf.generic import DictionaryObject, StreamObject

_NAME = re.compile(rb"/[^\s/\[\]<>(){}%]+")


@dataclass(frozen=True)
class SheetChanges:
    """The sheets that differ, given by the numbers printed on them."""

    changed: list[int]
    new: list[int]
    cancelled: list[int]


def sheet_changes(old: PdfReader, old_first: int, new: PdfReader, new_first: int) -> SheetChanges:
    """`old_first` and `new_first` are the numbers of the reports' first sheets."""
    then, now = (
        {number: _look_of(page) for number, page in enumerate(report.pages, first)}
        for report, first in ((old, old_first), (new, new_first))
    )
    return SheetChanges(
        changed=[number for number in now if then.get(number, now[number]) != now[number]],
        new=[number for number in now if number not in then],
        cancelled=[number for number in then if number not in now],
    )


def _look_of(page: PageObject) -> tuple[object, ...]:
    contents = page.get_contents()
    return *page.mediabox, _digest(page, b"" if contents is None else contents.get_data())


def _digest(owner: Any, drawing: bytes) -> bytes:
    """A digest of drawing operators, with each font or picture in them replaced by what it is.

    Their names will not do, since pictures are numbered through the whole file.
    """
    resources = owner["/Resources"] if "/Resources" in owner else {}  # noqa: SIM401, as get() leaves a reference
    lists = [resources[kind] for kind in resources if isinstance(resources[kind], DictionaryObject)]
    meanings = {
        name: _meaning(each[key])
        for name in set(_NAME.findall(drawing))
        for each in lists
        if (key := name.decode("latin-1")) in each
    }
    return hashlib.sha256(_NAME.sub(lambda found: meanings.get(found[0], found[0]), drawing)).digest()


def _meaning(resource: Any) -> bytes:
    if isinstance(resource, StreamObject) and resource.get("/Subtype") == "/Image":
        mask = _meaning(resource["/SMask"]) if "/SMask" in resource else b""
        return hashlib.sha256(StreamObject.get_data(resource) + mask).digest()  # as stored, with no decoding
    if isinstance(resource, StreamObject):
        return _digest(resource, resource.get_data())
    if isinstance(resource, DictionaryObject):  # a font, or a setting such as opacity
        return repr([(key, value) for key, value in resource.items() if isinstance(value, str | int | float)]).encode()
    return b""
