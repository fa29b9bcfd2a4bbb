"""A ПЭ3 has rows of a fixed height, so a long entry runs over several. Here each entry becomes one row again."""

import re
from collections.abc import Iterable
from dataclasses import replace

from ..parts_list.counts import designators_of
from ..rows import TypedRow
from ..schema import Component

ListRow = TypedRow[Component]

_WORDS = ("designators", "name", "full_name", "note")
_TAIL = re.compile(r"[(«\"±+/]|[\d.,]+ ?(?:[кмнп]|мк)?(?:Ом|Ф|Гн|Гц|В|Вт|%)(?!\w)|ф\.")
_MORE_WORDS = re.compile(r"(?!из них)[а-я]{2}\D*")
_SPECIFICATION = re.compile(r"(?:\S+ ?ТУ\d?|(?:ТУ|ГОСТ|ОСТ) ?(?:[РВ]+ )?\d.*)\.?")


def unwrapped(rows: Iterable[ListRow]) -> list[ListRow]:
    whole: list[ListRow] = []
    last = 0
    for row in rows:
        if whole and row.number == last + 1 and _continues(row, whole[-1]):
            whole[-1] = _joined(whole[-1], row)
        else:
            whole.append(row)
        last = row.number
    return whole


def _continues(row: ListRow, above: ListRow) -> bool:
    own, earlier = row.filled, above.filled
    keys = own.keys() - {"owner", "block"}
    if keys.difference(_WORDS) & earlier.keys():
        return False
    if any(key in own and own[key].text != above.text(key) for key in ("owner", "block")):
        return False
    if "designators" in own:
        is_open = above.text("designators").rstrip().endswith((",", "…", "...", "-"))
        is_bare = keys == {"designators"} or earlier.keys() <= {"owner", "block", "designators"}
        return "designators" in earlier and (is_bare or (is_open and not ("name" in own and "quantity" in earlier)))
    if "name" not in own and "full_name" not in own:
        return keys == {"note"}
    name, before = (each.text("name") or each.text("full_name") for each in (row, above))
    is_tail = bool(_TAIL.match(name) or _SPECIFICATION.fullmatch(name.strip())) or before.rstrip().endswith(("-", ","))
    if keys.issubset(_WORDS):
        return is_tail or ("designators" in earlier and bool(_MORE_WORDS.fullmatch(name)))
    count = len(designators_of(earlier))
    return bool(count) and "quantity" in own and (is_tail or (count > 1 and row.text("quantity") == str(count)))


def _joined(above: ListRow, row: ListRow) -> ListRow:
    entries = []
    for first, second in zip(above.entries, row.entries, strict=True):
        if first.cell and second.cell and first.header.key in _WORDS:
            space = "" if first.text.rstrip().endswith("-") else " "
            entries.append(first.saying(first.text.rstrip() + space + second.text.strip()))
        else:
            entries.append(first if first.cell or not second.cell else second)
    return replace(above, entries=tuple(entries))
