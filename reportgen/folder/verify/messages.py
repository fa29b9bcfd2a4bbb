"""Tells a report's owner of a correction: what was wrong, what changes, and in whose favour the error was."""

from collections.abc import Iterator, Sequence

from ...results.difference_text import in_order, label_for, owner_of, requirement_of, values_of, verdicts_of
from ...results.differences import Difference
from ...version import __version__
from ...workbook.problems import Problem, quoted
from .correction import Correction, release


def of_refusal(version: str, errors: Sequence[Problem]) -> Iterator[str]:
    """The lines for a workbook that its own release accepted and this one refuses."""
    yield (
        f"Версия {version} приняла книгу, которую версия {__version__} отклоняет: прежде такие данные могли быть "
        "прочитаны или учтены неверно, и числам отчета доверять нельзя. Уточните в книге следующее:"
    )
    yield from (f"  {problem}" for problem in errors)


def of_changes(version: str, causes: Sequence[Correction], changes: Sequence[Difference]) -> Iterator[str]:
    """The lines for a report whose figures or verdicts have changed, all of them because of `causes`."""
    yield f"Отчет создан версией {version} и не поврежден."
    for fixed_in in sorted({cause.fixed_in for cause in causes}, key=release):
        yield f"В версии {fixed_in} исправлены ошибки, которые могли на него повлиять:"
        yield from (f"  {cause.what}" for cause in causes if cause.fixed_in == fixed_in)
    if any(change.figure == "spares.items.stock" for change in changes):
        yield (
            "Запасы подобраны заново, и новые значения и выводы относятся к новому комплекту. Чтобы оценить прежний, "
            "впишите его в графу «Запас» листа «ЗИП»."
        )
    if verdicts := [change for change in changes if change.is_verdict]:
        yield "Изменились выводы о требованиях:"
        yield from (f"  {_verdict(change)}" for change in verdicts)
    elif any(change.requirement for change in changes):
        yield "Выводы о выполнении требований остались прежними."
    if figures := [change for change in changes if not change.is_verdict]:
        yield "Изменились показатели:"
        yield from (f"  {_figure(each)}" for each in in_order(figures))


def _verdict(change: Difference) -> str:
    reason = change.requirement and change.key == "met" and change.requirement.get("reason")
    line = "{}: было {}, стало {}".format(requirement_of(change), *verdicts_of(change, absent="не учтено"))
    return f"{line}: {reason}." if reason else f"{line}."


def _figure(change: Difference) -> str:
    if not change.key and isinstance(change.then, dict):
        return f"{owner_of(change)}: было в расчете, теперь не учитывается."
    if not change.key:
        return f"{owner_of(change)}: было {quoted(change.then)}, стало {quoted(change.now)}."
    label = label_for(change)
    line = "{}, {}: было {}, стало {}".format(
        owner_of(change), label.name[0].lower() + label.name[1:], *values_of(change.then, change.now, label.kind)
    )
    if not (label.better and isinstance(change.then, int | float) and isinstance(change.now, int | float)):
        return f"{line}{'' if line.endswith('.') else '.'}"
    flattered = (change.then - change.now) * label.better > 0
    return f"{line} — в отчете изделие выглядело {'лучше' if flattered else 'хуже'}."
