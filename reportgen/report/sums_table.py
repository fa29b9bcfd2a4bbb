"""The table that stands in for a sum too long to write out."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from markupsafe import Markup

from ..explanation.sections.lines import LongSums
from ..formula import Kind, Step, numbers
from ..formula.expression import Series, Symbol
from ..formula.line import PrintedLine, line_of, long_series, scaled_values, series_kind
from . import maths
from .columns import MICRO, ShownColumn, in_one_unit, scale_of
from .decimals import Cell, rounded_alike
from .document import Number

_LEAST_PLAIN = 0.001
"""A smaller term is written with a power of ten."""


def sums_columns(
    sums: LongSums, heading: str, labels: Sequence[str], totals_by_sign: Mapping[str, str]
) -> list[ShownColumn]:
    """The columns of the table. `totals_by_sign` names its last row: for sums ("+"), products ("*") and both ("*+")."""
    operands: dict[str, ShownColumn] = {}
    totals: dict[str, ShownColumn] = {}
    signs = set()
    for step in sums.steps:
        line = line_of(step)
        assert step.operands is not None
        for series in long_series(step):
            signs.add(series.sign)
            counts_first = sorted(series.term.symbols(), key=lambda symbol: symbol.kind is not Kind.COUNT)
            for symbol in counts_first if sums.with_operands else ():
                values = step.operands[symbol]
                if isinstance(values, Sequence) and not (symbol.kind is Kind.COUNT and set(values) == {1}):
                    column = in_one_unit("", values, symbol.kind, symbol.name, line.time_unit)
                    operands[column.header] = column
            column = term_column(step, series, line)
            totals[column.header] = column
    names = ShownColumn(heading, list(labels), totals_by_sign["".join(sorted(signs))])
    return [names, *(each for header, each in operands.items() if header not in totals), *totals.values()]


def term_column(step: Step, series: Series, line: PrintedLine) -> ShownColumn:
    """The terms of a sum and its total, with enough digits to add them up to what the line takes."""
    assert step.operands is not None
    extra = line.digits.extra_of(series)
    kind, values = series_kind(series), scaled_values(step.operands, line.time_unit)
    terms, kinds = series.terms(values), {symbol.kind for symbol in series.term.symbols()}
    scale, unit = scale_of(terms, kind, line.time_unit, summands=True) if series.sign == "+" else (1.0, Markup())
    if series.sign == "+" and Kind.TIME in kinds:
        unit = (MICRO if scale > 1 else Markup()) if Kind.RATE in kinds else Markup(line.time_unit.name)
    shown_as = Kind.NUMBER if kind is Kind.RATE else kind
    total = Number(numbers.rounded(series.evaluate(values) * scale, shown_as, extra))
    if isinstance(term := series.term, Symbol) and isinstance(own := step.operands[term], Sequence):
        column = in_one_unit("", own, term.kind, term.name, line.time_unit)
        if column.unit == unit and not extra:
            return replace(column, total=total)

    def cell(value: float) -> Number:
        literal = numbers.rounded(value, shown_as, 0 if is_plain_sum else max(extra, 1))
        return Number(literal if scale == 1 else numbers.in_millionths(literal))

    is_plain_sum = series.sign == "+" and (scale > 1 or min(filter(None, terms), default=0) >= _LEAST_PLAIN)
    cells: list[Cell] = [*map(cell, terms), total]
    if is_plain_sum:
        values_shown = [each * scale for each in (*terms, series.evaluate(values))]
        cells = rounded_alike(cells, values_shown, least_places=len(total.literal.partition(".")[2]) + 1)
    return ShownColumn(maths.inline(series.term), cells[:-1], cells[-1], unit=unit)
