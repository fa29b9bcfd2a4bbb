"""What `compare` prints: the verdicts first, then the inputs, the figures and the sheets."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from ..folder.compare import IssueChanges
from ..folder.compare.input_changes import InputChange
from ..folder.compare.sheets import SheetChanges
from ..folder.stored_pdf import sheet_numbers
from ..results.difference_text import in_order, label_for, owner_of, requirement_of, values_of, verdicts_of
from ..results.differences import Difference
from .terminal import say, show_table

_NOTHING = "—"


def show_comparison(comparison: IssueChanges) -> None:
    if len(set(comparison.versions)) > 1:
        say(
            "Прежний выпуск рассчитан версией {}, новый — версией {}. ".format(*comparison.versions)
            + "Результаты могут различаться и при тех же данных; исправления программы называет команда verify.",
            "yellow",
        )
    if comparison.inputs is not None and comparison.figures is not None and comparison.requirements is not None:
        verdicts = [each for each in comparison.requirements if each.is_verdict]
        figures = in_order([*(each for each in comparison.requirements if not each.is_verdict), *comparison.figures])
        _section("Выводы о требованиях", ("Требование",), [_verdict(each) for each in verdicts])
        _section("Исходные данные", ("Лист", "Строка", "Графа"), list(_inputs(comparison.inputs)))
        _section("Результаты", ("Объект", "Показатель"), [_figure(each) for each in figures])
    if comparison.sheets is not None:
        _sheets(comparison.sheets)


def _section(title: str, headers: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    say(f"{title} {'изменились:' if rows else 'не изменились.'}", "bold")
    if rows:
        show_table((*headers, "Было", "Стало"), rows)


def _verdict(change: Difference) -> tuple[str, ...]:
    return requirement_of(change), *verdicts_of(change, absent="не задано")


def _inputs(changes: Sequence[InputChange]) -> Iterator[tuple[str, ...]]:
    """A row that came or went takes one line, with all its cells."""
    for (sheet, row, fate), cells in groupby(changes, lambda each: (each.sheet, each.row, each.fate)):
        sides = [(each.column, each.old.shown, each.new.shown) for each in cells]
        if fate:
            old, new = ("; ".join(f"{each[0]}: {each[side]}" for each in sides if each[side]) for side in (1, 2))
            sides = [(fate, old, new)]
        yield from ((sheet, row, column, old or _NOTHING, new or _NOTHING) for column, old, new in sides)


def _figure(change: Difference) -> tuple[str, ...]:
    label = label_for(change)
    old, new = values_of(change.then, change.now, label.kind)
    return (
        owner_of(change),
        label.name,
        _NOTHING if change.then is None else old,
        _NOTHING if change.now is None else new,
    )


def _sheets(sheets: SheetChanges) -> None:
    kinds = {"измененные": sheets.changed, "новые": sheets.new, "аннулированные": sheets.cancelled}
    say(f"Листы отчета {'изменились:' if any(kinds.values()) else 'не изменились.'}", "bold")
    for kind, numbers in kinds.items():
        if numbers:
            say(f"  {kind}: {sheet_numbers(number - 1 for number in numbers)}")
