"""The section that repeats the input data and lists the assumptions."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from ...calculation import device, diagnosis, fleet, groups, kit, part, rates
from ...calculation.notes import Notes
from ...calculation.reserve import task
from ...calculation.reserve.symbols import lam_w, p_w, t_d, t_r, t_z
from ...calculation.sources import own_sources
from ...formula import Source
from ...workbook.book import Book
from ...workbook.schema import Role, Strategy
from .. import answers, imperfections, missions, survival, symbols
from .input_sheets import (
    InputRow,
    InputTable,
    SharedSource,
    Symbols,
    input_row,
    input_table,
    source_varies,
    sources_in_words,
)
from .names import names_of
from .product_inputs import RESERVE_SYMBOLS

_SYMBOLS: dict[str, Symbols] = {
    "members": {
        "quantity": symbols.n_r, "needed": symbols.k_r, "failure_rate": groups.lam_r, "mttr": groups.T_vr,
        "environment": rates.K_env, "length": rates.length, "rate_per_km": rates.lam_km,
        "hidden_rate": imperfections.lam_hidden, "detected_rate": imperfections.lam_detected, **RESERVE_SYMBOLS,
    },
    "devices": {
        "replacement_time": device.t_zam, "check_time": device.T, "symptom_time": device.t_op,
        "search_time": device.t_ot, "technical_delay": device.t_tz, "detection_probability": diagnosis.P_o,
        "resolution": diagnosis.n, "failure_rate": device.lam_1, "wiring_ratio": device.q, "wiring_mttr": device.T_m,
        "bought_rate": device.lam_2, "bought_mttr": device.T_v2, "software_rate": device.lam_po,
        "software_mttr": device.T_vpo,
    },
    "blocks": {
        "quantity": diagnosis.n_i, "failure_rate": diagnosis.lam_i, "detected_share": diagnosis.d_i,
        "detected_rate": diagnosis.lam_io, "environment": rates.K_env,
    },
    "lamps": {"quantity": device.m_j, "reading_time": device.t_j},
    "symptoms": {"failure_rate": diagnosis.lam_j, "probability": diagnosis.P_j, "suspect_count": diagnosis.n_j},
    "parts": {
        "failure_rate": part.lam, "preparation_time": part.t_p, "replacement_time": part.t_ar, "spares_delay": part.dt,
    },
    "controls": {"quantity": part.n_p, "period": part.T_k, "duration": part.tau},
    "element_groups": {
        "failure_rate": part.lam_g, "setup_time": part.t_pod, "check_time": part.t_pro, "repair_time": part.t_ustr,
    },
    "probes": {"quantity": part.m_v, "duration": part.t_probe},
    "spares": {
        "failure_rate": kit.lam, "period": kit.T, "emergency_time": kit.T_ed, "level": kit.m, "stock": kit.n,
        "price": kit.c,
    },
    "fleet": {"quantity": fleet.m, "failure_rate": fleet.lam, "confidence": fleet.K_n},
    "failure_types": {"failure_rate": lam_w, "mttr": task.t_v, "variation": task.v, "keeping_share": p_w},
    "tasks": {"duration": t_z, "allowance": t_d, "reserve": t_r},
    "parameters": {
        "administrative_delay": groups.T_ad, "products": kit.S, "mission_time": survival.t, "gamma": missions.gamma,
        "maintenance_period": answers.T_to, "maintenance_duration": answers.tau_to,
    },
}  # fmt: skip
"""By the field of `Book` that holds the sheet."""

_RATED_SHEETS = (
    "members", "devices", "blocks", "symptoms", "parts", "element_groups", "spares", "fleet", "failure_types",
)  # fmt: skip
_SHEETS_OF_UNITS = ("members", "devices", "parts")
"""A sentence can name some of their rows."""
_STATED_ELSEWHERE = ("confidence", "environment", "restoration", "sizing")
"""The parameters that stand where they are used."""
_MOST_UNITS_IN_SENTENCES = 2
_OF_GROUPS = ("loaded-standby", "one-crew", "shorter-repair-first")
_OF_RESERVES = (*_OF_GROUPS, "certain-switching", "no-common-cause", "manual-switch", "no-manual-switch")
"""The assumptions that are made of groups, or of groups and nodes, and keep the names that they were made for."""
_MOST_NAMED_RESERVES = 2
_SPARES_AT_HAND = ("spares-at-hand", "other-spares-at-hand", "outside-kit-at-hand", "unstocked-at-hand")
"""The assumptions that say of every spare part what "part-at-hand" says of some."""


@dataclass(frozen=True)
class InputSheet:
    """One sheet of the workbook: either a sentence for each row, or a table."""

    key: str
    """The field of `Book` that holds it."""
    sentences: list[InputRow]
    table: InputTable | None
    owner: str
    """The device or part that all the rows belong to, where the product has others too."""


@dataclass(frozen=True)
class RatesSource:
    """Where the failure rates of a whole sheet, or of some of its rows, were taken from."""

    sheet: str
    source: SharedSource
    is_of_the_rest: bool


@dataclass(frozen=True)
class AssumedOf:
    """The groups and nodes that an assumption is made of or, where that is shorter, those that it is not made of."""

    names: list[str]
    are_exceptions: bool
    has_nodes: bool


@dataclass(frozen=True)
class InputsView:
    members: list[InputSheet]
    service_means: list[str]
    copied_nodes: list[str]
    are_some_times_computed: bool
    groups: list[list[InputSheet]]
    """The other sheets. Those of one group belong together, and one sentence cites their tables."""
    conditions: InputRow
    rates_sources: dict[str, list[RatesSource]]
    """By the words that name each source."""
    documents: list[Source]
    assumptions: dict[str, list[str]]
    """By its key, the names that each assumption was made for; none when it holds for everything of their kind."""
    has_common_causes: bool
    has_entered_waits: bool
    """Whether a wait for some spare part was entered, so that not all of them are at hand."""
    has_split_rates: bool
    """Whether some rate was entered as its hidden and its detected part."""
    has_times_between_failures: bool
    """Whether the rate of some row of «Комплекс» was entered as its reciprocal."""
    has_delivery_times: bool
    """Whether the period of some row of the kit is the time that an order takes."""
    of_reserves: dict[str, AssumedOf]
    has_copied_groups: bool


def inputs_view(book: Book, notes: Notes) -> InputsView:
    several_devices, several_parts = len(book.devices) > 1, len(book.parts) > 1
    typed_rates = (row.origin.units.get("failure_rate") for row in book.members)
    return InputsView(
        members=_sheets(book, "members", without=["role", *(RESERVE_SYMBOLS if len(book.members) > 1 else ())]),
        service_means=names_of(row for row in book.members if row.role is Role.SERVICE),
        copied_nodes=[row.name for row in book.nodes if row.is_copied],
        are_some_times_computed=any(row.mttr for row in book.members) and any(row.mttr is None for row in book.members),
        groups=[
            _sheets(book, "devices", most_sentences=_MOST_UNITS_IN_SENTENCES),
            _sheets(book, "blocks", "lamps", "symptoms", "operations", names_owners=several_devices),
            _sheets(book, "parts", most_sentences=_MOST_UNITS_IN_SENTENCES),
            _sheets(book, "controls", "element_groups", "probes", names_owners=several_parts),
            _sheets(book, "spares", "fleet"),
            _sheets(book, "failure_types", "tasks"),
        ],
        conditions=input_row(book.parameters, _SYMBOLS["parameters"], _STATED_ELSEWHERE),
        rates_sources=_rates_sources(book),
        documents=own_sources(book),
        assumptions=_assumptions(book, notes),
        has_common_causes=any(row.common_cause for row in book.members) or any(row.common_cause for row in book.nodes),
        has_split_rates=any(row.has("hidden_rate") or row.has("detected_rate") for row in book.members),
        has_times_between_failures=any(unit and unit.reciprocal for unit in typed_rates),
        has_delivery_times=any(row.strategy in (Strategy.CONTINUOUS, Strategy.LEVEL) for row in book.spares),
        of_reserves={key: _assumed_of(key, list(notes.assumptions.get(key, ())), book) for key in _OF_RESERVES},
        has_copied_groups=any(row.is_redundant and book.nesting.copies(row.label) > 1 for row in book.members),
        has_entered_waits=any(row.spares_delay for row in book.parts),
    )


def lacks_rates_source(book: Book) -> bool:
    """Whether some failure rate was entered with no word on where it comes from."""
    rows = (row for key in _RATED_SHEETS for row in _rows(book, key))
    return any(row.has("failure_rate") and not row.data_source for row in rows)


def _rows(book: Book, key: str) -> Sequence[Any]:
    """Failure types take part in the calculation only through tasks."""
    return () if key == "failure_types" and not book.tasks else getattr(book, key)


def _sheets(
    book: Book, *keys: str, most_sentences: int = 1, names_owners: bool = False, without: Collection[str] = ()
) -> list[InputSheet]:
    sheets = []
    for key in keys:
        if not (rows := _rows(book, key)) or (key == "members" and book.is_only_lists):
            continue
        of_columns, owners = _SYMBOLS.get(key, {}), list({row.owner for row in rows}) if names_owners else []
        if key in ("members", "blocks") and any(row.environment for row in rows):
            of_columns = {**of_columns, "failure_rate": rates.lam_base}
        owner = owners[0] if len(owners) == 1 else ""
        if len(rows) <= most_sentences:
            sheets.append(InputSheet(key, [input_row(row, of_columns, without) for row in rows], None, owner))
        else:
            hidden = [*without, *["owner"] * (len(owners) < 2), *["data_source"] * (_sources(key, rows) is not None)]
            sheets.append(InputSheet(key, [], input_table(rows, of_columns, hidden), owner))
    return sheets


def _rates_sources(book: Book) -> dict[str, list[RatesSource]]:
    found: dict[str, list[RatesSource]] = {}
    for key in (key for key in _RATED_SHEETS if _rows(book, key)):
        own = _sources(key, _rows(book, key)) or []
        for each in own:
            found.setdefault(each.text, []).append(RatesSource(key, each, len(own) > 1 and not each.names))
    return found


def _sources(key: str, rows: Sequence[Any]) -> list[SharedSource] | None:
    """None when the sheet's table has a column for them."""
    if key not in _RATED_SHEETS or (key not in _SHEETS_OF_UNITS and source_varies(rows)):
        return None
    return sources_in_words(zip(names_of(rows), (row.data_source for row in rows), strict=True))


def _assumptions(book: Book, notes: Notes) -> dict[str, list[str]]:
    made = notes.assumptions
    return {
        key: list(names) if key in _OF_RESERVES else _unless_all(list(names), book)
        for key, names in made.items()
        if key != "part-at-hand" or not made.keys() & _SPARES_AT_HAND
    }


def _assumed_of(key: str, names: list[str], book: Book) -> AssumedOf:
    nodes = [] if key in _OF_GROUPS else [row.name for row in book.nodes if row.has_spare_items or row.has_spare_copies]
    every = [*names_of(row for row in book.members if row.is_redundant), *nodes]
    others = [name for name in every if name not in names]
    is_shorter = len(names) > (max(_MOST_NAMED_RESERVES, len(others)) if others else 1) and set(names) <= set(every)
    return AssumedOf(others if is_shorter else names, is_shorter, bool(nodes))


def _unless_all(names: list[str], book: Book) -> list[str]:
    sheets = (book.devices, book.parts, book.composition, book.failure_types, book.tasks, book.spares)
    alike = next((each for each in map(names_of, sheets) if names and names[0] in each), [])
    is_of_all = bool(alike) and set(alike) <= set(names) and not (book.devices and book.parts)
    return [] if is_of_all else names
