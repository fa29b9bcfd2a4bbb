"""The results JSON as flat tables, whose columns have the JSON's own keys."""

from dataclasses import dataclass

from .. import Json
from ..labels import LABELS

NAME = "name"
_REQUIREMENT = (
    "indicator",
    "subject",
    "time",
    "gamma",
    "limit",
    "value",
    "bound",
    "met",
    "reason",
    "quoted",
    "least_reserve",
    "confirmation",
)
_CONTRIBUTOR = ("subject", "loss", "time", "kind", "names", "share")
_YEARLY = ("years", "norm", "norm_sufficiency", "exact")


@dataclass(frozen=True)
class ResultTable:
    columns: list[str]
    """First the columns that this table has for any workbook, then any other keys of its rows."""
    rows: list[Json]


def tables_of(results: Json) -> dict[str, ResultTable]:
    kit, variants = dict(results["spares"] or {}), results["variants"]
    items = kit.pop("items", {})
    systems = {name: (variant["system"] or {}) | {"cost": variant["cost"]} for name, variant in variants.items()}
    judged = [{NAME: name} | row for name, variant in variants.items() for row in variant["requirements"]]
    years = [
        {NAME: name} | dict(zip(_YEARLY, year, strict=True))
        for name, plan in results["fleet_spares"].items()
        for year in zip(*(plan[key] for key in _YEARLY), strict=True)
    ]
    nodes = {name: dict(figures) for name, figures in results["nodes"].items()}
    copies = {name: figures.pop("copy") for name, figures in nodes.items() if "copy" in figures}
    shares = [ranking | each for ranking in results["contributors"] for each in ranking["largest"]]
    return {
        "system": _table([results["system"]], *LABELS["system"]),
        "requirements": _table(results["requirements"], *_REQUIREMENT),
        **{key: _named(results[key], *LABELS[key]) for key in ("devices", "parts", "groups")},
        "nodes": _named(nodes, *LABELS["nodes"]),
        "node_copies": _named(copies, *LABELS["nodes"]),
        "contributors": ResultTable(list(_CONTRIBUTOR), [{key: row[key] for key in _CONTRIBUTOR} for row in shares]),
        "spares": _named(items, "full_name", *LABELS["spares.items"]),
        "kit": _table([kit], *LABELS["spares"]),
        "fleet_spares": _table(years, NAME, *_YEARLY),
        "tasks": _named(results["tasks"], *LABELS["tasks"]),
        "statistics": _table([results["statistics"]], *LABELS["statistics"], "agrees"),
        "variants": _named(systems, *LABELS["system"], "cost"),
        "variant_requirements": _table(judged, NAME, *_REQUIREMENT),
        "warnings": _table(results["warnings"], "code", "sheet", "cell", "message"),
    }


def _named(objects: Json, *columns: str) -> ResultTable:
    return _table([{NAME: name} | figures for name, figures in objects.items()], NAME, *columns)


def _table(rows: list[Json], *columns: str) -> ResultTable:
    rows = [row for row in rows if row]
    keys = list(dict.fromkeys([*columns, *(key for row in rows for key in row)]))
    return ResultTable(keys, [{key: row.get(key) for key in keys} for row in rows])
