"""The same number of decimal places throughout a column of a table, as ГОСТ 2.105 asks."""

import math
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal
from statistics import median_low

from ..formula import numbers
from .document import Number

_MOST_ZEROS = 3
_MOST_DIGITS = 6
_LEAST_BESIDE_POWERS = 0.1

Cell = Number | str | None


def padded(cells: Sequence[Cell], values: Sequence[float | None]) -> list[Cell]:
    """Adds zeros to the shorter numbers, if that evens the column and the zeros are true digits of their `values`.

    A number with far more places than the others is left to stand out. If one has a power of ten, all the small ones
    get theirs.

    >>> def evened(*literals):
    ...     return [each.literal for each in padded([Number(each) for each in literals], list(map(float, literals)))]
    >>> evened("1", "0.35", "0.00007"), evened("0.00710", "2.2e-6", "13.3e-6", "0.99")
    (['1.00', '0.35', '0.00007'], ['7.10e-3', '2.20e-6', '1.33e-5', '0.99'])
    >>> [each.literal for each in padded([Number("13.3"), Number("5.00")], [40 / 3, 5])]
    ['13.3', '5.00']
    """
    literals = {at: cell.literal for at, cell in enumerate(cells) if isinstance(cell, Number)}
    if has_powers := not _places_of(cells):
        literals = {at: f"{Decimal(each):e}" for at, each in literals.items() if 0 < float(each) < _LEAST_BESIDE_POWERS}
    places = {at: len(each.partition("e")[0].partition(".")[2]) for at, each in literals.items()}
    if not places:
        return list(cells)
    least = min(places[at] for at, each in literals.items() if float(each))
    wanted = max(each for each in places.values() if each <= least + _MOST_ZEROS)
    longer = {
        at: f"{Decimal(each):.{wanted}{'e' if has_powers else 'f'}}"
        for at, each in literals.items()
        if places[at] < wanted
    }
    are_true = all(abs(float(each) - (values[at] or 0)) < numbers.last_place(each) / 2 for at, each in longer.items())
    if are_true and sum(each > wanted for each in places.values()) <= len(places) / 3:
        literals |= longer
    return [Number(literals[at]) if at in literals else cell for at, cell in enumerate(cells)]


def rounded_alike(cells: Sequence[Cell], values: Sequence[float | None], least_places: int = 0) -> list[Cell]:
    """Rounds the terms of a sum, and their total, to the places of a middling one.

    Terms that lose digits get a place more than the largest number has, so that they add up to it.

    >>> rounded_alike([Number("3.50"), Number("0.133"), Number("0.000210")], [3.5, 0.1333, 0.00021])
    [Number(literal='3.500'), Number(literal='0.133'), 'менее 0,001']
    """
    if not (places := _places_of(cells)):
        return list(cells)
    wanted = max(median_low(places.values()), least_places)
    if wanted == min(places.values()) and not all(math.isclose(each, round(each, wanted)) for each in values if each):
        wanted += 1
    unit = Decimal(1).scaleb(-wanted)
    if max(filter(None, values)) >= 10**_MOST_DIGITS * unit:
        return list(cells)
    too_small = f"менее {numbers.plain(f'{unit:f}')}"
    return [
        cell if not value else _to_places(value, wanted) if value >= unit / 2 else too_small
        for cell, value in zip(cells, values, strict=True)
    ]


def _places_of(cells: Sequence[Cell]) -> dict[int, int]:
    """By their rows, the decimal places of the numbers other than 0. Empty if any has a power of ten."""
    literals = {at: cell.literal for at, cell in enumerate(cells) if isinstance(cell, Number) and float(cell.literal)}
    if any("e" in each or numbers.russian(each)[1] for each in literals.values()):
        return {}
    return {at: len(each.partition(".")[2]) for at, each in literals.items()}


def _to_places(value: float, places: int) -> Number:
    return Number(f"{Decimal(f'{value:.14g}').quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP):f}")
