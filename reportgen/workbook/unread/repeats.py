"""Columns and totals that repeat what the program computes, such as n·λ or a share. They are compared, and not read."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

from ..files.grid import Cell
from ..headers import Header
from ..quantities import read_quantity
from ..schema import Column, Record, Type
from ..units import normalised
from ..written_numbers import CellError

Figures = Mapping[int, float]
"""One computed figure for each row of a sheet, by the row's number."""

_AGREEMENT = 0.01
_SCALES = (1.0, 1e2, 1e3, 1e5, 1e6, 1e7, 1e8, 1e9)
"""Such a column often has no unit, and may be in 1/h, in per cent, in 10⁻⁶ 1/h or in FIT."""
_PRODUCT = re.compile(r"(?:[σ∑]|\b[nмк]\w{0,2} ?[·⋅∙•×*х]? ?)λ|λ\w{0,3} ?[·⋅∙•×*х] ?[nкт]|λ ?(?:σ|∑|сум|общ|гр)")
_TOTAL = re.compile(
    r"(?:суммарн|общ|итогов|полн|группов)\w+ (?:интенсивность|λ)|интенсивность.* (?:групп|всех|суммарн)"
)
_VAGUE = re.compile(r"доля|вклад|сумм|итог|всего|произведение|удельный вес|процент|%|тотаl|sнаrе|πк")
_ANY_NUMBER = Header("number", Column("", Type.RATIO, "", most=1e30))


def names_a_product(heading: str) -> bool:
    """Whether the header plainly says that the column is computed from the rates."""
    text = normalised(heading)
    return bool(_PRODUCT.search(text) or _TOTAL.search(text))


def may_name_a_result(heading: str) -> bool:
    return names_a_product(heading) or bool(_VAGUE.search(normalised(heading)))


def figures_of(rows: Mapping[int, Record]) -> list[Figures]:
    """What an engineer may have worked out beside these rows: n·λ·K, n·λ, λ·K, K, n·λ·Тв, λ·Тв and the shares."""
    rated = {number: row for number, row in rows.items() if getattr(row, "failure_rate", None) is not None}

    def product(*keys: str) -> dict[int, float]:
        return {number: math.prod(_value(row, key) for key in keys) for number, row in rated.items()}

    totals = product("quantity", "failure_rate", "factor", "environment")
    by_holder: defaultdict[tuple[str, str], float] = defaultdict(float)
    for number, row in rated.items():
        by_holder[_holder(row)] += totals[number]
    whole = sum(totals.values())
    return [
        totals,
        product("quantity", "failure_rate"),
        product("failure_rate", "factor", "environment"),
        *[product("factor")] * any(getattr(row, "factors", None) for row in rated.values()),
        product("quantity", "failure_rate", "mttr"),
        product("failure_rate", "mttr"),
        {number: total / (whole or 1) for number, total in totals.items()},
        {number: totals[number] / (by_holder[_holder(row)] or 1) for number, row in rated.items()},
    ] * bool(rated)


def differing_rows(cells: Mapping[int, Cell], figures: Sequence[Figures]) -> list[int]:
    """The rows in which a column differs from the computed figure that it is most like."""
    typed = {row: number_in(cell) for row, cell in cells.items()}
    fewest = list(cells)
    for computed in figures:
        for scale in _SCALES:
            rows = [row for row in cells if row in computed and not agrees(typed[row], computed[row] * scale)]
            fewest = min(fewest, rows, key=len)
    return fewest


def is_total_of(cell: Cell, terms: Sequence[Figures], spans: Sequence[range]) -> bool:
    """Whether the cell is the sum of one of the figures over one of the spans of rows."""
    sums = (sum(figures.get(row, 0.0) for row in span) for figures in terms for span in spans)
    typed = number_in(cell)
    return any(agrees(typed, total * scale) for total in sums for scale in _SCALES)


def number_in(cell: Cell) -> float | None:
    try:
        return read_quantity(cell, _ANY_NUMBER)
    except CellError:
        return None


def agrees(typed: float | None, computed: float) -> bool:
    """Within 1 %, or as the computed figure rounded to the two or three digits that were typed."""
    if typed is None:
        return False
    rounded = (float(f"{computed:.{digits}g}") for digits in (2, 3))
    return math.isclose(typed, computed, rel_tol=_AGREEMENT) or typed in rounded


def _value(row: Record, key: str) -> float:
    value = getattr(row, key, None) if key != "factor" or getattr(row, "factors", None) else None
    return 1.0 if value is None else float(value)


def _holder(row: Record) -> tuple[str, str]:
    return getattr(row, "owner", ""), getattr(row, "block", "")
