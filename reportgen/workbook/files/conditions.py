"""Conditional formatting that changes what a cell says: another number format, or a line through it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element

from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.formula.translate import Translator, TranslatorError

from .arithmetic import FormulaEvaluator
from .cell import Cell, Form, number_cell
from .formats import Display, Look
from .grid import Area, Grid, address, area_of

_SIGNS = {
    "equal": "=",
    "notEqual": "<>",
    "lessThan": "<",
    "lessThanOrEqual": "<=",
    "greaterThan": ">",
    "greaterThanOrEqual": ">=",
}
_MOST_RULES = 200


class Effect(NamedTuple):
    code: str = ""
    struck: bool = False


class Rule(NamedTuple):
    areas: list[Area]
    formula: str
    """The condition as it stands for the cell `origin`."""
    origin: str
    effect: Effect
    priority: int = 0


def xlsx_rules(element: Element, effects: Sequence[Effect]) -> Iterator[Rule]:
    for rule in element.iterfind("{*}cfRule[@dxfId]"):
        number = int(rule.get("dxfId", ""))
        if number >= len(effects) or effects[number] == Effect() or not element.get("sqref"):
            continue
        areas = list(map(area_of, element.get("sqref", "").split()))
        origin = address(min(area.top for area in areas), min(area.left for area in areas))
        first, second, *_ = (*(formula.text or "" for formula in rule.iterfind("{*}formula")), "", "")
        operator = rule.get("operator", "")
        if rule.get("type") == "cellIs" and operator in _SIGNS:
            first = f"{origin}{_SIGNS[operator]}({first})"
        elif rule.get("type") == "cellIs":
            first = _between(origin, first, second, inside=operator == "between")
        yield Rule(areas, f"={first}", origin, effects[number], int(rule.get("priority") or 0))


def ods_rule(ranges: str, condition: str, base: str, effect: Effect) -> Rule:
    """`condition` has its references in Excel's spelling."""
    cells = re.sub(r"('([^']|'')*'|[^\s:.']*)\.", "", ranges).replace("$", "")
    origin = base.rpartition(".")[2].replace("$", "")
    if bounds := re.fullmatch(r"(not-)?between\(([^,]*),([^,]*)\)", condition):
        condition = _between(origin, bounds[2], bounds[3], inside=not bounds[1])
    elif condition.startswith(("<", ">", "=", "!=")):
        condition = origin + re.sub("^!=", "<>", condition)
    return Rule(list(map(area_of, cells.split())), "=" + condition.removeprefix("formula-is"), origin, effect)


def apply(grids: list[Grid], rules: Mapping[str, list[Rule]]) -> None:
    """`rules` are by sheet. The first in priority is applied last, so that it prevails."""
    evaluator = FormulaEvaluator(grids)
    changed: dict[tuple[int, int, int], Cell] = {}
    for number, grid in enumerate(grids):
        for rule in reversed(sorted(rules.get(grid.title, []), key=lambda rule: rule.priority)[:_MOST_RULES]):
            for row, column in _covered(grid, rule.areas):
                cell = changed.get((number, row, column), grid.rows[row][column])
                changed[number, row, column] = _affected(cell, rule.effect, _holds(evaluator, grid, rule, row, column))
    for (number, row, column), cell in changed.items():
        grids[number].rows[row][column] = cell


def _between(cell: str, low: str, high: str, inside: bool) -> str:
    return f"(({cell}-({low}))*({cell}-({high}))){'<=' if inside else '>'}0"


def _covered(grid: Grid, areas: list[Area]) -> set[tuple[int, int]]:
    return {
        (row, column)
        for area in areas
        for row in (range(area.top, area.bottom + 1) if area.bottom - area.top < len(grid.rows) else grid.rows)
        if area.top <= row <= area.bottom
        for column in grid.rows.get(row, ())
        if area.left <= column <= area.right
    }


def _holds(evaluator: FormulaEvaluator, grid: Grid, rule: Rule, row: int, column: int) -> bool | None:
    try:
        formula = Translator(rule.formula, rule.origin).translate_formula(address(row, column))
    except (TokenizerError, TranslatorError, IndexError, ValueError):
        return None
    result = evaluator.result(grid, formula)
    return None if result is None or isinstance(result, str) else bool(result)


def _affected(cell: Cell, effect: Effect, holds: bool | None) -> Cell:
    """Under a condition that cannot be worked out, a number that may be shown otherwise is not understood."""
    if holds is False:
        return cell
    if effect.struck and holds:
        cell = cell._replace(struck=True)
    if not effect.code or not isinstance(cell.value, float):
        return cell
    other = number_cell(cell.value, effect.code, struck=cell.struck)._replace(formula=cell.formula)
    if holds or (other.form, other.text) == (cell.form, cell.text):
        return other if holds else cell
    return cell._replace(form=Form.NUMBER, shown=Display(Look.UNKNOWN, effect.code))
