"""The results JSON, format 1: hours, 1/h and fractions, unrounded. Keys may be added, never changed."""

import json
from collections.abc import Iterable
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from ..formula import Step
from ..formula.expression import python
from ..formula.line import line_of
from ..version import __version__
from ..workbook.problems import Problem, WorkbookError

if TYPE_CHECKING:
    from ..calculation.calculation import Calculation

FORMAT = 1
Json = dict[str, Any]


def results_of(calculation: "Calculation", worked: Iterable[tuple[str, Step]], workbook_sha256: str) -> Json:
    """`worked` holds the report's worked lines, each with its formula's number there."""
    from .figures import figures_of  # it loads SciPy, which reading stored results does not need

    return {
        "format": FORMAT,
        "version": __version__,
        "product": calculation.book.document.product,
        "workbook_sha256": workbook_sha256,
        **figures_of(calculation),
        "steps": [_step(number, step) for number, step in worked],
        "warnings": _problems(calculation.notes.warnings),
        "errors": [],
    }


def refusal_of(error: WorkbookError) -> Json:
    return {"warnings": _problems(error.warnings), "errors": _problems(error.errors)}


def dumps(results: Json) -> str:
    return json.dumps(results, ensure_ascii=False, indent=1, allow_nan=False) + "\n"


def _problems(problems: Iterable[Problem]) -> list[Json]:
    return [asdict(problem) for problem in problems]


def _step(number: str, step: Step) -> Json:
    line = line_of(step)
    return {
        "formula": number,
        "subject": step.subject or None,
        "symbol": step.symbol.text,
        "substituted": line.substituted and python(line.substituted),
        "printed": line.printed,
        "unit": line.unit,
    }
