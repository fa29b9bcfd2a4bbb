"""The worked lines of a report: a formula is stated once with its legend, and cited afterwards."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from markupsafe import Markup

from ..calculation.rates import lam_km
from ..explanation.sections.lines import LongSums, long_sums
from ..formula import HOUR, Amount, Formula, Kind, Operand, Step, Symbol, TimeUnit, numbers
from ..formula.expression import Expression, Literal, Series
from ..formula.line import MOST_TERMS, PrintedLine, digits_to_convert, line_of, long_series, series_kind
from ..formula.numbers import NO_BREAK_SPACE
from ..formula.step import values_of
from ..formula.units import in_unit, unit_name
from ..workbook.book import Book
from ..workbook.schema import Layout
from . import maths, words
from .columns import ColumnSpec, Exact, ShownColumn
from .document import Definition, Equation
from .entered import PER_KILOMETRE, EnteredForms
from .grammar import sentence, with_stop
from .markup import text_of
from .outline import Label
from .printed_formulas import PrintedFormulas
from .sums_table import term_column
from .symbols import catalogue

_INLINE_LETTERS = 50


@dataclass(frozen=True)
class Stated:
    """A formula with its number, and the legend of those symbols that the report has not explained yet."""

    label: Label
    formula: Formula
    is_new: bool
    """False when the formula has been stated before."""
    legend: list[tuple[Symbol, str]]

    def equation(self, where: str, meanings: Sequence[str], is_lead: bool) -> Equation:
        """`meanings` are the lines of the legend as the template words them."""
        legend = [
            Definition(text_of(words.symbol(symbol)), text_of(meaning))
            for (symbol, _), meaning in zip(self.legend, meanings, strict=True)
        ]
        sides = [self.formula.result, self.formula.expression]
        ending = "," if legend else "."
        return Equation(sides, ending, label=self.label, legend=legend, where=where, is_lead=is_lead)


@dataclass(frozen=True)
class Worked:
    """A step on a line of its own."""

    formula: Stated
    unit: str
    result: Equation
    is_substituted: bool
    conversions: list[Markup]
    """The changes of unit that its operands need and that the report has not shown yet."""
    sums: LongSums | None


@dataclass(frozen=True)
class Inline:
    """A step within a sentence: its symbol, and all that follows it."""

    symbol: Symbol
    equalities: Markup
    is_short: bool
    """It may be kept on one line."""
    conversions: list[Markup]
    displayed: Equation
    """The same on a line of its own."""


@dataclass(kw_only=True)
class Workings(PrintedFormulas):
    """Sets each line as the templates come to it, and records what they have printed so far."""

    book: Book
    _sections: dict[str, set[int]] = field(default_factory=dict)
    """By its name, the sections that each symbol stands in."""
    _only_in_headers: set[str] = field(default_factory=set)
    """The symbols that a table's header has explained and the text has not."""
    _converted: set[tuple[str, str]] = field(default_factory=set)

    @property
    def recurring_symbols(self) -> list[Symbol]:
        """Those that stand in more than one section, so that a reader may not have their meaning at hand."""
        return [self.symbols[name] for name, sections in self._sections.items() if len(sections) > 1]

    def state(self, formula: Formula, unit: TimeUnit = HOUR) -> Stated:
        self._explain(formula.result)
        if formula in self.stated:
            return Stated(self.stated[formula], formula, False, [])
        self.stated[formula] = self.outline.formula()
        legend = [(symbol, _unit_of(symbol, unit)) for symbol in formula.symbols if self._explain(symbol)]
        return Stated(self.stated[formula], formula, True, legend)

    def work(self, step: Step, shared: LongSums | None = None) -> Worked:
        """`shared` are the long sums of several steps, among them this one's if it has any."""
        line = line_of(step)
        stated = self.state(step.formula, line.time_unit)
        self.lines.append((stated.label.number, step))
        result = self._displayed(step, line)
        sums = (own := long_sums(step)) and (shared or own)
        return Worked(stated, line.unit, result, bool(_middle(line)), self._conversions(step, line), sums)

    def inline(self, step: Step) -> Inline:
        """The formula itself is shown when it holds no sum and all its symbols are known by now."""
        formula, line = step.formula, line_of(step)
        label = self.stated.get(formula)
        self.lines.append((label.number if label else "", step))
        self._explain(step.symbol)
        result = Markup(" {} {}{}").format(_sign(step, line), words.number(line.printed), self._ending(step, line))
        is_known = all(symbol.name in self.symbols for symbol in formula.symbols if symbol.meaning)
        has_sum = any(isinstance(node, Series) for node in formula.expression.walk())
        shown = [formula.expression] if is_known and formula.symbols and not has_sum else []
        equalities = Markup().join(map(_equal_to, [*shown, *_middle(line)])) + result
        is_short = len(equalities.striptags()) <= _INLINE_LETTERS
        displayed = self._displayed(step, line, shown)
        return Inline(step.symbol, equalities, is_short, self._conversions(step, line), displayed)

    def conversions_for(self, steps: Iterable[Step]) -> list[Markup]:
        """For steps whose results are only tabulated."""
        return [each for step in steps for each in self._conversions(step, line_of(step))]

    def explain(self, which: Symbol | str) -> Symbol:
        """The symbol of that name, whose meaning the caller is about to give."""
        symbol = catalogue()[which] if isinstance(which, str) else which
        self._explain(symbol)
        return symbol

    def columns(self, wanted: Sequence[ShownColumn | ColumnSpec], rows: Sequence[Any]) -> list[ShownColumn]:
        """Without the empty ones. A header explains its symbol: by its title, or else by the symbol's meaning."""
        filled = (each.of(rows) if isinstance(each, ColumnSpec) else each for each in wanted)
        return [self._headed(column) for column in filled if not column.is_empty]

    terms = staticmethod(long_sums)

    def has_explained(self, name: str) -> bool:
        return name in self.symbols

    @staticmethod
    def total(step: Step, which: int) -> Exact:
        """One of a step's long sums, as its line prints it. The sum must hold no times."""
        assert step.operands is not None
        series = long_series(step)[which]
        value = series.evaluate(values_of(step.operands))
        return Exact(numbers.rounded(value, series_kind(series), line_of(step).digits.extra_of(series)))

    @staticmethod
    def terms_column(step: Step) -> ShownColumn | None:
        """The terms of a step's only long sum and their total, for a table that holds more."""
        return next((term_column(step, series, line_of(step)) for series in long_series(step)), None)

    def _headed(self, column: ShownColumn) -> ShownColumn:
        symbol = self.symbols.get(column.symbol) or catalogue().get(column.symbol)
        if symbol is None or not self._mention(symbol):
            return column
        if self.book.document.layout is not Layout.APPENDIX:  # an appendix is as brief as the standard's examples
            self._only_in_headers.add(symbol.name)
        return column if column.title else replace(column, title=words.with_italics(sentence(symbol.meaning)))

    def _explain(self, symbol: Symbol) -> bool:
        """Whether the symbol needs its line in a legend; from now on it does not."""
        needs_line = self._mention(symbol) or symbol.name in self._only_in_headers
        self._only_in_headers.discard(symbol.name)
        return needs_line

    def _mention(self, symbol: Symbol) -> bool:
        """Records where a symbol with a meaning stands, and tells whether this is its first place."""
        if not symbol.meaning:
            return False
        self._sections.setdefault(symbol.name, set()).add(self.outline.sections)
        is_new = symbol.name not in self.symbols
        self.symbols[symbol.name] = symbol
        return is_new

    def _displayed(self, step: Step, line: PrintedLine, formula: Sequence[Expression] = ()) -> Equation:
        sides = [step.symbol, *formula, *_middle(line), Literal(line.printed)]
        return Equation(sides, with_stop(self._ending(step, line)), _sign(step, line))

    def _ending(self, step: Step, line: PrintedLine) -> str:
        """The unit; and where the line had to be worked in hours, the result as it stands everywhere else."""
        ending = NO_BREAK_SPACE + line.unit if line.unit else ""
        if step.kind is not Kind.TIME or line.time_unit == step.shown_unit:
            return ending
        self._converted.add((words.quantity(step), line.unit))
        return f"{ending} ({numbers.plain(step.printed())}{NO_BREAK_SPACE}{step.shown_unit.name})"

    def _conversions(self, step: Step, line: PrintedLine) -> list[Markup]:
        changes = (
            self._conversion(symbol, amount, line)
            for symbol, operand in (step.operands or {}).items()
            if symbol.kind is Kind.TIME or (symbol.kind is Kind.RATE and not _is_tabled(operand))
            for amount in (operand if isinstance(operand, Sequence) else [operand])
            if float(amount)
        )
        return list(filter(None, changes))

    def _conversion(self, symbol: Symbol, amount: Amount, line: PrintedLine) -> Markup | None:
        unit = _unit_of(symbol, line.time_unit)
        if isinstance(amount, Step):
            differs = symbol.kind is Kind.TIME and amount.shown_unit != line.time_unit
            form = words.quantity(amount) if differs else None
        else:
            form = self._entered_forms.form_of(amount)
            unchanged = numbers.as_given(in_unit(amount, symbol.kind, line.time_unit), symbol.kind)
            form = None if form == words.with_unit(unchanged, unit) else form
        if form is None or (form, unit) in self._converted:
            return None
        self._converted.add((form, unit))
        digits = line.digits.literal(symbol, amount)
        own = _in_own_unit(amount, digits, line.time_unit) if isinstance(amount, Step) else form
        return Markup("{} = {}").format(own, words.with_unit(digits, unit))

    @cached_property
    def _entered_forms(self) -> EnteredForms:
        return EnteredForms(self.book)


def _unit_of(symbol: Symbol, time: TimeUnit) -> str:
    return unit_name(symbol.kind, time) + (PER_KILOMETRE if symbol is lam_km else "")


def _is_tabled(operand: Operand) -> bool:
    """Rates of a long sum stand in a table with a unit of its own, so the line converts none of them."""
    return isinstance(operand, Sequence) and len(operand) > MOST_TERMS


def _middle(line: PrintedLine) -> list[Expression]:
    shown = line.substituted or line.arguments
    return [shown] if shown and not isinstance(shown, Literal) else []


def _equal_to(side: Expression) -> Markup:
    return Markup(" = {}").format(maths.inline(side, spaced=True))


def _in_own_unit(step: Step, taken: str, unit: TimeUnit) -> Markup:
    """A time that a line takes in another unit, with the digits that make the change check."""
    return words.with_unit(digits_to_convert(step, step.shown_unit, taken, unit), step.shown_unit.name)


def _sign(step: Step, line: PrintedLine) -> str:
    return "≈" if step.is_rough or line.printed == numbers.ALL_BUT_ONE else "="
