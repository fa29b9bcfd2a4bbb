"""Where one results JSON departs from another. Keys that only the second has do not count: releases add keys."""

import math
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from ..indicators import Indicator
from . import Json
from .labels import indicator_of
from .pairing import paired

SLIGHT = 0.001
_NOT_FIGURES = ("format", "version", "workbook_sha256", "steps", "warnings", "errors", "contributors")
_BY_NAME = ("devices", "parts", "groups", "nodes", "spares.items", "fleet_spares", "tasks")
"""The sections whose keys are names that the user chose."""
_SAME_REQUIREMENT = (("limit", "time", "gamma"), ("time", "gamma"), ("limit",), ())
"""What two lines on one indicator and subject must share to be the same line, from the surest to the weakest."""


@dataclass(frozen=True)
class Difference:
    path: str
    then: Any
    now: Any
    section: str
    """The part of the JSON, such as "spares.items"."""
    key: str = ""
    """Empty when a whole object has come or gone."""
    subject: str = ""
    requirement: Json | None = None
    variant: str = ""

    @property
    def figure(self) -> str:
        """The name by which corrections list it: "groups.availability", or "requirements.MTBF.met"."""
        indicator = indicator_of(self.requirement).name if self.requirement else ""
        return ".".join(filter(None, (self.section, indicator, self.key)))

    @property
    def is_verdict(self) -> bool:
        """Whether a verdict changed, or a whole requirement came or went."""
        return self.requirement is not None and self.key in ("met", "")

    @property
    def is_slight(self) -> bool:
        """Whether a computed figure has moved by less than `SLIGHT` of itself, or of its distance from 1."""
        is_computed = self.requirement is None or self.key == "value"
        are_figures = isinstance(self.then, float) and isinstance(self.now, float)
        return is_computed and are_figures and math.isclose(*_telling(self.then, self.now), rel_tol=SLIGHT)

    def __str__(self) -> str:
        shown = ("нет значения" if value is None else str(value)[:80] for value in (self.then, self.now))
        return "{}: в отчете {}, при пересчете {}".format(self.path, *shown)


def differences(then: Json, now: Json) -> list[Difference]:
    """The differences in figures, then in requirements, then in each variant.

    >>> [str(each) for each in differences({"system": {"mttr": 0.5}}, {"system": {"mttr": 0.25, "new": 1}})]
    ['system/mttr: в отчете 0.5, при пересчете 0.25']
    """
    figures = {key: value for key, value in then.items() if key not in (*_NOT_FIGURES, "requirements", "variants")}
    found = [*_within(figures, now), *_in_requirements(then.get("requirements", []), now.get("requirements", []))]
    for name, old in then.get("variants", {}).items():
        if (new := now.get("variants", {}).get(name)) is None:
            found.append(Difference(f"variants/{name}", old, None, "variants", subject=name))
        else:
            found += (
                replace(each, path=f"variants/{name}/{each.path}", variant=name) for each in differences(old, new)
            )
    return found


def _within(then: Json, now: Json, path: str = "", section: str = "", subject: str = "") -> Iterator[Difference]:
    for key, old in then.items():
        new, is_name = now.get(key), section in _BY_NAME and not subject
        if isinstance(old, dict) and isinstance(new, dict):
            inner = (section, key) if is_name else (f"{section}.{key}".lstrip("."), subject)
            yield from _within(old, new, f"{path}{key}/", *inner)
        elif not _agree(old, new, key):
            place = (section, "", key) if is_name else (section, key, subject) if section else (key, "", "")
            if key == "cost" and not section:  # a variant gives its kit's cost outside "spares"
                place = ("spares", key, "")
            yield Difference(path + key, old, new, *place)


def _in_requirements(then: list[Json], now: list[Json]) -> Iterator[Difference]:
    """Lines are paired by what they say, so that a moved or deleted line does not shift the others."""

    def sharing(keys: tuple[str, ...]) -> Callable[[Json], Hashable]:
        return lambda row: tuple(map(row.get, ("indicator", "subject", *keys)))

    numbers = {id(row): number for rows in (then, now) for number, row in enumerate(rows)}
    for old, new in paired(then, now, [sharing(keys) for keys in _SAME_REQUIREMENT]):
        row = new or old or {}
        path, subject = f"requirements/{numbers[id(row)]}", row["subject"] or ""
        if old is None or new is None:
            yield Difference(path, old, new, "requirements", "", subject, row)
            continue
        for key in (key for key in old if not _agree(old[key], new.get(key), old["indicator"])):
            yield Difference(f"{path}/{key}", old[key], new.get(key), "requirements", key, subject, new)


def _agree(then: Any, now: Any, what: str) -> bool:
    """Another machine or library may differ in the last digits, and a lattice within its own error."""
    if isinstance(then, list) and isinstance(now, list):
        return len(then) == len(now) and all(_agree(*pair, what) for pair in zip(then, now, strict=True))
    if isinstance(then, dict) and isinstance(now, dict):
        return all(_agree(value, now.get(key), what) for key, value in then.items())
    if not (isinstance(then, float) and isinstance(now, float)):
        return bool(then == now)
    is_from_lattice = what in ("success_probability", Indicator.SUCCESS.title)
    return math.isclose(*_telling(then, now), rel_tol=1e-7, abs_tol=1e-11 if is_from_lattice else 1e-15)


def _telling(then: float, now: float) -> tuple[float, float]:
    """Figures near 1 are compared by their distances from it: 0,999 is ten times worse than 0,9999."""
    return (1 - then, 1 - now) if 0.5 < min(then, now) <= max(then, now) <= 1 else (then, now)
