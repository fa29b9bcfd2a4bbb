"""Turns a clause pasted from a ТЗ, in one cell or in two, into a clean «Показатель» and «Значение»."""

import re
from collections.abc import Mapping
from dataclasses import replace

from .clauses import indicator_named, names_indicator
from .files.grid import Form
from .headers import Header
from .names import tidy
from .schema import Requirement
from .values import CellEntry

_MARKER = re.compile(
    r"(?:(?:п\. ?)?(?P<number>\d+(?:\.\d+)+)\.? |\d\d?[.)]? (?!%|процентн)|[а-яa-z]\) |[-‐‑‒–—−•·] ?)+"
)
_BEFORE_VALUE = (
    r"\b(?:не )?долж|\bсоставля|\bне ?(?:более|менее|выше|ниже|больше|меньше|хуже|превыша)|[<>≤≥⩽⩾]",
    r" [-‐‑‒–—−] |[:=]|\b(?:до|от|более|менее|свыше) \d",
    r"(?<!,) (?=\d)(?!1/)",
)
"""Where the value may begin in a whole clause, from the surest sign to the least sure."""
_LEAD_IN = re.compile(r"(?i)(?:изделие|система|комплекс|аппаратура|оборудование) долж\w+ (?:иметь|обеспечивать) ")
_IN_NOMINATIVE = {"среднюю": "средняя", "наработку": "наработка", "процентную": "процентная"}
_AROUND = " ,;:=-‐‑‒–—−"
_LONGEST = 300


def as_two_cells(filled: Mapping[str, CellEntry]) -> dict[str, CellEntry]:
    """The row without the clause's number and punctuation. The number becomes its «Источник» if it has none."""
    cells = dict(filled)
    whole = cells.get("indicator") or cells.get("limit")
    if whole is None or not _is_text(whole):
        return cells
    name, number = _without_marker(whole.text)
    if not {"indicator", "limit"} <= cells.keys() and (halves := _halves(name)):
        name = halves[0]
        cells["indicator"] = _moved(whole, "indicator")
        cells["limit"] = _moved(whole, "limit").saying(halves[1])
    if "indicator" in cells:
        cells["indicator"] = _retyped(cells["indicator"], name.rstrip(_AROUND))
    if (value := cells.get("limit")) and _is_text(value):
        cells["limit"] = _retyped(value, re.sub(r"^[-‐‑‒–—−:] |[ ;.,]+$", "", tidy(value.text)))
    if number and "source" not in cells:
        cells["source"] = _moved(whole, "source").saying(f"п. {number}")
    return cells


def is_clause(text: str) -> bool:
    """Whether one cell holds a whole requirement."""
    return _halves(_without_marker(text)[0]) is not None


def _without_marker(text: str) -> tuple[str, str]:
    """The text without the number, letter or dash that it stands under, and the clause's number if that was one."""
    text = tidy(text)
    marker = _MARKER.match(text)
    text, number = (text[marker.end() :], marker["number"] or "") if marker and text[marker.end() :] else (text, "")
    return _without_lead_in(text), number


def _without_lead_in(text: str) -> str:
    """«Изделие должно иметь среднюю наработку…» becomes «средняя наработка…». A clause about anything else stays."""
    lead_in = _LEAD_IN.match(text)
    if lead_in is None:
        return text
    rest = re.sub(r"\w+", lambda word: _IN_NOMINATIVE.get(word[0], word[0]), text[lead_in.end() :])
    return rest if _halves(rest) or indicator_named(rest) else text


def _halves(text: str) -> tuple[str, str] | None:
    if len(text) > _LONGEST:
        return None
    for sign in _BEFORE_VALUE:
        for found in re.finditer(sign, text, re.IGNORECASE):
            name, value = text[: found.start()].rstrip(_AROUND), re.sub(r"^ ?[-‐‑‒–—−:=] ?", "", text[found.start() :])
            is_in_brackets = name.count("(") > name.count(")")
            if value.strip() and not is_in_brackets and names_indicator(name, value):
                return name, value.strip()
    return None


def _is_text(entry: CellEntry) -> bool:
    return entry.cell is not None and entry.cell.form is Form.TEXT


def _retyped(entry: CellEntry, text: str) -> CellEntry:
    assert entry.cell is not None
    return replace(entry, cell=entry.cell._replace(value=text)) if text else entry


def _moved(entry: CellEntry, key: str) -> CellEntry:
    return entry if entry.header.key == key else replace(entry, header=Header(key, Requirement.columns()[key]))
