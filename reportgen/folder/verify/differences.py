"""Where stored results depart from computed ones. Keys that a later version added do not count."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ...indicators import Indicator
from ...results import Json

INDICATORS = {indicator.title: indicator for indicator in Indicator}
_NOT_FIGURES = ("format", "version", "steps", "warnings", "errors", "requirements")
_BY_NAME = ("devices", "parts", "groups", "nodes", "spares.items", "fleet_spares", "tasks", "variants")


@dataclass(frozen=True)
class Difference:
    path: str
    then: Any
    now: Any
    section: str
    """Of the JSON, such as "spares.items"."""
    key: str = ""
    """Empty when a whole object has come or gone."""
    subject: str = ""
    requirement: Json | None = None

    @property
    def figure(self) -> str:
        """What corrections go by: "groups.availability", or "requirements.MTBF.met"."""
        indicator = self.requirement and INDICATORS.get(self.requirement["indicator"])
        return ".".join(filter(None, (self.section, indicator.name if indicator else "", self.key)))

    @property
    def was_empty(self) -> bool:
        """A verdict of null is a verdict, and a requirement that was not there is news."""
        return self.then is None and not (self.requirement and self.key in ("", "met"))

    def __str__(self) -> str:
        shown = ("нет значения" if value is None else str(value)[:80] for value in (self.then, self.now))
        return "{}: в отчете {}, при пересчете {}".format(self.path, *shown)


def differences(then: Json, now: Json) -> list[Difference]:
    """
    >>> [str(each) for each in differences({"system": {"mttr": 0.5}}, {"system": {"mttr": 0.25, "new": 1}})]
    ['system/mttr: в отчете 0.5, при пересчете 0.25']
    """
    figures = {key: value for key, value in then.items() if key not in _NOT_FIGURES}
    return [*_within(figures, now), *_in_requirements(then.get("requirements", []), now.get("requirements", []))]


def _within(then: Json, now: Json, path: str = "", section: str = "", subject: str = "") -> Iterator[Difference]:
    for key, old in then.items():
        new, is_name = now.get(key), section in _BY_NAME and not subject
        if isinstance(old, dict) and isinstance(new, dict):
            inner = (section, key) if is_name else (f"{section}.{key}".lstrip("."), subject)
            yield from _within(old, new, f"{path}{key}/", *inner)
        elif not _agree(old, new, key):
            place = (section, "", key) if is_name else (section, key, subject) if section else (key, "", "")
            yield Difference(path + key, old, new, *place)


def _in_requirements(then: list[Json], now: list[Json]) -> Iterator[Difference]:
    """Matched by indicator and subject, so that a row no longer read does not shift those after it."""
    unmatched: defaultdict[tuple[str, str | None], list[Json]] = defaultdict(list)
    for row in now:
        unmatched[row["indicator"], row["subject"]].append(row)
    limits = {(row["indicator"], row["subject"], row["limit"]) for row in then}
    for number, row in enumerate(then, 1):
        alike = unmatched[row["indicator"], row["subject"]]
        same = [each for each in alike if each["limit"] == row["limit"]]
        free = [each for each in alike if (each["indicator"], each["subject"], each["limit"]) not in limits]
        path, subject = f"requirements/{number}", row["subject"] or ""
        if not same + free:
            yield Difference(path, row, None, "requirements", "", subject, row)
            continue
        alike.remove(new := (same + free)[0])
        for key in (key for key in row if not _agree(row[key], new.get(key), row["indicator"])):
            yield Difference(f"{path}/{key}", row[key], new.get(key), "requirements", key, subject, new)
    for row in (row for rows in unmatched.values() for row in rows):
        yield Difference("requirements", None, row, "requirements", "", row["subject"] or "", row)


def _agree(then: Any, now: Any, what: str) -> bool:
    """Another machine or library may differ in the last digits, and a lattice within its own error."""
    if isinstance(then, list) and isinstance(now, list):
        return len(then) == len(now) and all(_agree(*pair, what) for pair in zip(then, now, strict=True))
    if isinstance(then, dict) and isinstance(now, dict):
        return all(_agree(value, now.get(key), what) for key, value in then.items())
    if not (isinstance(then, float) and isinstance(now, float)):
        return bool(then == now)
    if 0.5 < min(then, now) <= max(then, now) <= 1:
        then, now = 1 - then, 1 - now
    is_from_lattice = what in ("success_probability", Indicator.SUCCESS.title)
    return math.isclose(then, now, rel_tol=1e-7, abs_tol=1e-11 if is_from_lattice else 1e-15)
