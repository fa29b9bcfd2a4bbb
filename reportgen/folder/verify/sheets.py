"""Which sheets differ from those that were printed. Sheets are counted from the start of the file."""

from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

from ...report.seal import SheetDigest
from ..stored_pdf import sheet_numbers


def sheet_faults(printed: Sequence[str], sheets: Sequence[SheetDigest]) -> Iterator[str]:
    found = [sheet.digest for sheet in sheets]
    if Counter(printed) == Counter(found):
        if moved := [place for place, digest in enumerate(found) if digest != printed[place]]:
            yield f"Нарушен порядок листов: {sheet_numbers(moved)}."
        return
    lost: list[int] = []
    added: list[int] = []
    changed: list[int] = []
    for kind, start, end, own_start, own_end in SequenceMatcher(None, printed, found, autojunk=False).get_opcodes():
        if kind != "equal":
            paired = min(end - start, own_end - own_start)
            changed += range(own_start, own_start + paired)
            lost += range(start + paired, end)
            added += range(own_start + paired, own_end)
    for places, words in (
        ([place for place in changed if not sheets[place].has_remarks], "Изменено или заменено"),
        ([place for place in changed if sheets[place].has_remarks], "Добавлены пометки"),
        (lost, "Удалено"),
        (added, "Вставлено"),
    ):
        if places:
            yield f"{words}: {sheet_numbers(places)}."
    if len(found) != len(printed):
        yield f"Листов в файле: {len(found)}; при создании отчета было {len(printed)}."
