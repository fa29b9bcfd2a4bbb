"""What the product's figures rest on, and where its sheets do not agree. The templates have the words for each key."""

from ..formula import Kind
from ..formula.numbers import spell
from ..workbook.problems import Code, quoted
from ..workbook.schema import Strategy
from .kit_lines import RATES_AGREE
from .model import Model
from .notes import Notes
from .part import PartResult
from .reserve_assumptions import note_reserves

_WAITS_AGREE = 0.5
_MOST_NAMED = 5


def note_premises(model: Model, notes: Notes) -> None:
    if model.rates.lists:
        notes.assume("parts-in-series")
    if model.lines:
        _of_the_kit(model, notes)
    if not model.main:
        return
    _of_rates(model, notes)
    book, structure = model.book, model.structure
    for row in book.members:
        for key in ("quantity", "role"):
            notes.unless_given(row, key)
    if model.subject().is_rated:
        notes.assume("constant-rates")
    note_reserves(model, notes)
    if not book.is_repaired or not model.is_whole:
        return
    if len(structure.series) > 1 or any(
        each.count * each.copies > 1 for each in model.main if each.unit_rate is not None
    ):
        notes.assume("stopping" if structure.stopping else "independent")
        notes.unless_given(book.parameters, "restoration")
    if any(block.has_reserve for block in (*structure.nodes, *structure.copies)):
        notes.assume("independent-in-nodes")
    if model.subject().is_rated or model.lines:
        notes.unless_given(book.parameters, "administrative_delay", "no-administrative-delay")
    if model.lines:
        notes.assume("one-kit")
        _of_coverage(model, notes)
    elif model.subject().is_rated:
        notes.assume("other-spares-at-hand" if any(each.typed_wait for each in structure.members) else "spares-at-hand")


def _of_the_kit(model: Model, notes: Notes) -> None:
    notes.assume("constant-rates")
    notes.assume("spares-keep")
    for row, line in enumerate(model.lines):
        if line.row.strategy is Strategy.LEVEL:
            notes.assume("exponential-delivery")
        for element in (holder.element for holder in line.holders if not holder.waits_for_the_kit):
            typed, found = element.typed_wait or 0.0, model.wait(row)
            if isinstance(element.unit, PartResult) and abs(found - typed) > _WAITS_AGREE * max(found, typed):
                message = (
                    f"По листу «ЗИП» ожидание этой части составляет {spell(found)} ч, а задано {spell(typed)} ч. "
                    "В расчете принято заданное; сверьте листы или очистите ячейку."
                )
                notes.warn(Code.MISMATCH, element.unit.data.row.at("spares_delay"), message)


def _of_rates(model: Model, notes: Notes) -> None:
    for element in model.elements:
        own, unit = element.row.failure_rate, element.unit
        if own and unit and unit.failure_rate and abs(own / float(unit.failure_rate) - 1) > RATES_AGREE:
            message = (
                f"По другим листам интенсивность отказов {quoted(unit.name)} равна "
                f"{spell(float(unit.failure_rate), Kind.RATE)} 1/ч. Для изделия принята заданная здесь; сверьте листы."
            )
            notes.warn(Code.MISMATCH, element.row.at("failure_rate"), message)
    for element in (each for each in model.main if each.unit_rate is None and not model.is_whole):
        message = (
            "Интенсивность отказов не задана, поэтому показатели изделия в целом не вычислены. "
            "Задайте ее, если они нужны."
        )
        notes.warn(Code.OMITTED, (element.unit.data.row if element.unit else element.row).at("failure_rate"), message)


def _of_coverage(model: Model, notes: Notes) -> None:
    main = {element.name: element for element in model.main}
    wholes = {holder.element.name: line for line in model.lines for holder in line.holders if holder.is_whole}
    for line in model.lines:
        for name in (each.element.name for each in line.holders if not each.is_whole and each.element.name in wholes):
            message = (
                f"В ЗИП есть и само устройство {quoted(name)}, и его составная позиция {quoted(line.row.name)}: "
                "ожидание учтено по обеим и может быть завышено. Оставьте то, чем устройство восстанавливают."
            )
            notes.warn(Code.MISMATCH, wholes[name].row.at("name"), message)
        if line.stray_rate and model.structure.is_redundant(model.structure.series):
            message = (
                "Позиция не названа как блок или устройство, поэтому неизвестно, защищена ли она резервом: ее "
                "нехватка считается отказом изделия. Для точного расчета назовите ее, как на других листах."
            )
            notes.warn(Code.NOT_PROVEN, line.row.at("name"), message)
    if any(element.hardware_rate is None for element in model.main):
        return

    hardware = sum(each.powered * float(each.hardware_rate or 0) for each in model.main)
    drawn = dict.fromkeys(main, 0.0)
    for line in model.lines:
        for name in line.draws.keys() & main.keys():
            drawn[name] += line.draws[name] * main[name].powered
    covered = sum(drawn.values()) + sum(line.stray_rate for line in model.lines)
    partial = [name for name, e in main.items() if drawn[name] < (1 - 1e-6) * e.powered * float(e.hardware_rate or 0)]
    has_strays = any(line.stray_rate for line in model.lines)
    named = partial if len(partial) <= _MOST_NAMED and len(main) > 1 and not has_strays else []
    if partial and (covered < hardware * (1 - 1e-6) or not has_strays):
        for name in named or [""]:
            if not name or not main[name].typed_wait:
                notes.assume("unstocked-at-hand" if name and not drawn[name] else "outside-kit-at-hand", name)
    if hardware and abs(covered / hardware - 1) > RATES_AGREE + 1e-12:
        effect = "для остальных отказов ожидание не учтено" if covered < hardware else "ожидание может быть завышено"
        uncovered = f"Комплект не охватывает все отказы {', '.join(map(quoted, named))}. " if named else ""
        message = (
            f"Интенсивность отказов позиций ЗИП составляет {spell(100 * covered / hardware)} % интенсивности отказов "
            f"аппаратуры изделия: {effect}. {uncovered}Сверьте состав комплекта с составом изделия."
        )
        notes.warn(Code.MISMATCH, model.lines[0].row.at("name"), message)
