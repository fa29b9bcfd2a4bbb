"""Whether an earlier release's results agree among themselves.

A corrected figure cannot be computed again the old way, since the old model is gone. But the old figures followed
from one another, and one that was edited afterwards no longer does.
"""

import math
from collections.abc import Iterator

from ...results import Json
from ...results.labels import indicator_of
from ...terms import YEAR
from . import first_release

_SAME_AS_THE_PRODUCTS = ("availability", "unavailability", "yearly_downtime", "mtbf", "mttf", "utilisation")
"""A requirement on the whole product is judged on these very figures."""


def contradictions(then: Json) -> Iterator[str]:
    is_first = then["version"] == first_release.VERSION
    for path, value in dict(first_release.odd_figures(then) if is_first else _odd_figures(then)).items():
        yield f"{path}: в отчете {value}, что не согласуется с другими его числами"


def _odd_figures(results: Json, path: str = "") -> Iterator[tuple[str, object]]:
    """The path and the value of each figure that does not follow from the others, in release 1.1.0 or later."""
    subjects = {f"{key}/{name}": own for key in ("groups", "nodes") for name, own in results.get(key, {}).items()}
    for subject, figures in ({"system": results["system"]} | subjects).items():
        yield from ((f"{path}{subject}/{key}", figures[key]) for key in _odd_indicators(figures or {}))
    for number, row in enumerate(results["requirements"]):
        yield from ((f"{path}requirements/{number}/{key}", row[key]) for key in _odd_keys(row, results["system"]))
    for name, variant in results.get("variants", {}).items():
        yield from _odd_figures(variant, f"variants/{name}/")


def _odd_indicators(figures: Json) -> Iterator[str]:
    down, mtbf, outage = (
        figures.get("unavailability"),
        figures.get("mtbf"),
        "mean_outage" if "mean_outage" in figures else "mttr",
    )
    expected = {"failure_rate": 1 / mtbf} if mtbf else {}
    if down is not None:
        expected |= {"availability": 1 - down, "yearly_downtime": YEAR * down}
    if mtbf and down is not None and down < 0.5:
        expected[outage] = mtbf * down / (1 - down)
    for key, value in expected.items():
        if not math.isclose(figures[key], value, rel_tol=1e-12 if key == "availability" else 1e-7, abs_tol=1e-12):
            yield key


def _odd_keys(row: Json, system: Json | None) -> Iterator[str]:
    indicator = indicator_of(row)
    key = indicator.value.key
    if system and key in _SAME_AS_THE_PRODUCTS and not row["subject"] and system[key] not in (None, row["value"]):
        yield "value"
    is_clear = row["met"] is not None and not math.isclose(row["value"], row["limit"], rel_tol=1e-12)
    if is_clear and row["met"] != ((row["value"] < row["limit"]) == indicator.is_upper_limit):
        yield "met"
