"""The comparison of two issues, and its JSON."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from ...results import Json
from ...results.differences import Difference, differences
from .input_changes import InputChange, input_changes
from .issue import Issue, NotComparable, issue_in
from .sheets import SheetChanges, sheet_changes


@dataclass(frozen=True)
class IssueChanges:
    """Inputs, figures and requirements are None when a report was made with --no-embed."""

    inputs: list[InputChange] | None
    figures: list[Difference] | None
    requirements: list[Difference] | None
    """Changes of verdict, and of the value that a requirement is judged on."""
    sheets: SheetChanges | None
    """None unless both issues are PDFs."""
    versions: tuple[str, ...] = ()
    """The releases that computed the old and the new issue."""

    def as_json(self) -> Json:
        sheets = self.sheets and asdict(self.sheets)
        if self.inputs is None or self.figures is None or self.requirements is None:
            return {"inputs": None, "figures": None, "requirements": None, "sheets": sheets}
        verdicts = [
            (each, _met(each, each.then), _met(each, each.now)) for each in self.requirements if each.is_verdict
        ]
        verdicts = [(each, old, new) for each, old, new in verdicts if old != new]
        return {
            "inputs": [
                {"sheet": each.sheet, "row": each.row, "column": each.column}
                | {"old": each.old.value if each.old.shown else None, "new": each.new.value if each.new.shown else None}
                for each in self.inputs
            ],
            "figures": [
                *({"key": each.path, "old": each.then, "new": each.now} for each in self.figures),
                *(
                    {"key": f"{each.path.removesuffix('/met')}/met", "old": old, "new": new}
                    for each, old, new in verdicts
                    if each.variant
                ),
            ],
            "requirements": [
                {"indicator": row["indicator"], "subject": row["subject"], "old": old, "new": new}
                for each, old, new in verdicts
                if not each.variant and (row := each.requirement)
            ],
            "sheets": sheets,
        }


def compare(old_path: Path, new_path: Path) -> IssueChanges:
    """Raises `NotComparable` for a refused workbook or a damaged report, and `OSError` for a file not read."""
    old, new = issue_in(old_path), issue_in(new_path)
    sheets = None
    if old.pdf and new.pdf:
        sheets = sheet_changes(old.pdf.reader, _first_sheet(old, new), new.pdf.reader, _first_sheet(new, old))
    if not (old.inputs and old.results and new.inputs and new.results):
        if sheets is None:
            raise NotComparable(
                f"В отчет {new_path if old.results else old_path} не вложены книга и результаты (он создан с ключом "
                "--no-embed). Укажите вместо него книгу, по которой он создан."
            )
        return IssueChanges(None, None, None, sheets)
    try:
        found = differences(*_evened(old.results, new.results))
    except (KeyError, TypeError, AttributeError) as error:
        raise NotComparable("Результаты, сохраненные в отчете, повреждены.") from error
    return IssueChanges(
        input_changes(old.inputs, new.inputs),
        [each for each in found if not each.requirement and each.section != "product"],
        [each for each in found if each.is_verdict or (each.requirement and each.key == "value")],
        sheets,
        (old.results["version"], new.results["version"]),
    )


def _first_sheet(issue: Issue, other: Issue) -> int:
    """A report with no workbook in it is taken to be numbered as the other is."""
    inputs = issue.inputs or other.inputs
    return inputs.first_sheet if inputs else 1


def _met(change: Difference, side: Any) -> bool | None:
    met: bool | None = side if change.key == "met" else side and side["met"]
    return met


def _evened(old: Json, new: Json) -> tuple[Json, Json]:
    """Both results with the same keys, so that every figure of an object that came or went is a difference.

    A figure that only one of the two releases computes is left out: it is no change of the product.
    """
    then: Json = {}
    now: Json = {}
    for key in {**new, **old}:
        one, other = old.get(key), new.get(key)
        if isinstance(one, dict) or isinstance(other, dict):
            then[key], now[key] = _evened(one or _blank(other), other or _blank(one))
        elif key in old and key in new:
            then[key], now[key] = one, other
    return then, now


def _blank(figures: Json | None) -> Json:
    """The same keys with no values."""
    return {key: [] if key == "requirements" else None for key in figures or {}}
