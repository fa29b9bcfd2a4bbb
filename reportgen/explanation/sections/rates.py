"""The section on the failure rates that follow from parts lists and from the lengths of lines."""

from dataclasses import dataclass

from ...calculation.model import Model
from ...calculation.rates import PartsList
from ...formula import Step
from .input_sheets import source_varies
from .lines import LongSums, WorkedLines, long_sums

_MOST_LINES_IN_A_SENTENCE = 7


@dataclass(frozen=True)
class PartsListView:
    parts: PartsList
    names_owner: bool
    common_source: str
    """Where all its rates were taken from; empty when the rows differ in that."""
    worked: Step | None
    """Only the first list's sum is worked in full."""
    sums: LongSums | None


@dataclass(frozen=True)
class RatesView:
    lists: list[PartsListView]
    first_line: Step | None
    other_lines: list[Step]
    are_lines_tabled: bool


def rates_view(model: Model, lines: WorkedLines) -> RatesView | None:
    rates = model.rates
    if not (rates.lists or rates.lines):
        return None
    by_length = [step for _, step in rates.lines]
    return RatesView(
        lists=[
            PartsListView(
                parts=each,
                names_owner=len(model.book.devices) > 1,
                common_source="" if source_varies(each.rows) else each.rows[0].data_source,
                worked=None if number else lines.worked(each.rate),
                sums=None if number else long_sums(each.rate),
            )
            for number, each in enumerate(rates.lists)
        ],
        first_line=lines.worked(by_length[0] if by_length else None),
        other_lines=by_length[1:],
        are_lines_tabled=len(by_length) > _MOST_LINES_IN_A_SENTENCE,
    )
