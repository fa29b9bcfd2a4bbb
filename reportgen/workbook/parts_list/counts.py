"""How many of a row's parts are fitted: by its count, its designators and its notes."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from ..problems import Code, Problems, listed, quoted
from ..values import CellEntry, Reading, read_entry
from .designators import as_ranges, designators_in, kind_of, split_at_designators

_NOT_FITTED = re.compile(
    r"\b(?:не ?(?:устанавлива\w+|установлен\w*|устанав\b\.?|уст\b\.?|монтир\w+|(?:за|в)?па[яи]\w+|став(?:ить|[ия]тся))"
    r"|dn[pfi]|(?:do )?not (?:fit(?:ted)?|populated?|placed?|install(?:ed)?|mount(?:ed)?)|no[ -]?(?:fit|pop|stuff))"
    r"(?!\w)"
)
_IDLE_WORDS = re.compile(r"\b(?:элемент|резистор|конденсатор|перемычк|диод|поз|на плат)\w*|[\W_]")
_CONDITION = re.compile(
    r"\b(?:если|кроме|исп|вариант|только|при\b|для\b|допуск|возможн|до\b|шт\b|pcs|if\b|except|only|unless|variant|option)"
)
_CLAUSE_END = re.compile(r"[,;()]|\.(?= |$)")
_NO = ("нет", "no", "n", "false", "ложь", "0")
_YES = ("да", "yes", "y", "true", "истина", "1", "x", "х", "+")
_MARK = "\0"
"""Stands for a list of designators in a note."""


class _Exclusion(NamedTuple):
    """What a cell says about leaving parts out."""

    entry: CellEntry
    named: tuple[str, ...]
    """Empty when it speaks of the whole row."""


def designators_of(filled: Mapping[str, CellEntry]) -> tuple[str, ...]:
    """A row's designators. A header such as «Обозначение» may also stand over types, so less is taken under it."""
    entry = filled.get("designators")
    if entry is None:
        return ()
    found = designators_in(entry.text, is_certain=not entry.header.looseness)
    may_be_type = entry.header.looseness and len(found) == 1 and not entry.text.isascii() and not kind_of(found[0])
    return () if may_be_type else found


def read_count(filled: Mapping[str, CellEntry], problems: Problems) -> dict[str, Reading]:
    exclusions = [
        found for key in ("quantity", "fitting", "note", "name") if (found := _exclusion(filled, key, problems))
    ]
    designators = designators_of(filled)
    if whole := next((each for each in exclusions if not each.named), None):
        return {"quantity": Reading(0, filled.get("quantity", whole.entry).place)}
    left_out = tuple(dict.fromkeys(name for each in exclusions for name in each.named))
    if designators and (foreign := [name for name in left_out if name not in designators]):
        message = f"Среди позиционных обозначений этой строки нет {listed(foreign)}. Исправьте пометку или обозначения."
        problems.error(Code.CONFLICT, exclusions[0].entry.place, message)
    count = _listed_count(filled, designators, len(left_out), problems)
    if not left_out:
        return {"quantity": count} if count else {}
    place = exclusions[0].entry.place
    count = count or Reading(1, place)
    fitted = count.value and max(count.value - len(left_out), 0)
    readings = {"quantity": count._replace(value=fitted), "not_fitted": Reading(left_out, place)}
    if designators:
        remaining = [name for name in designators if name not in left_out]
        readings["designators"] = Reading(as_ranges(remaining), filled["designators"].place)
    if (note := filled.get("note")) and _says_nothing_else(note.text):  # the report lists the parts left out by itself
        readings["note"] = Reading("", note.place)
    return readings


def _says_nothing_else(note: str) -> bool:
    words = " ".join(piece for piece in split_at_designators(note) if isinstance(piece, str))
    return bool(_NOT_FITTED.search(words)) and not _IDLE_WORDS.sub("", _NOT_FITTED.sub("", words))


def _listed_count(
    filled: Mapping[str, CellEntry], designators: tuple[str, ...], left_out: int, problems: Problems
) -> Reading | None:
    """The number of parts that the row lists, fitted or not; None if it does not say."""
    count, named = filled.get("quantity"), filled.get("designators")
    if count is None:
        return _count_by_designators(filled, designators, problems)
    reading = read_entry(count, problems)
    if not (named and designators and reading.value):
        return reading
    if reading.value not in (len(designators), len(designators) - left_out):
        message = (
            f"Указано количество {reading.value}, а позиционных обозначений {quoted(named.text)} — {len(designators)}. "
            "Исправьте количество или обозначения."
        )
        problems.error(Code.CONFLICT, count.place, message)
    return reading._replace(value=len(designators))


def _count_by_designators(
    filled: Mapping[str, CellEntry], designators: tuple[str, ...], problems: Problems
) -> Reading | None:
    named, name = filled.get("designators"), filled.get("name")
    if named and designators:
        return Reading(len(designators), named.place)
    if named and (not named.header.looseness or re.search(r"\d ?(?:…|\.\.|÷|[,;] ?[^\W\d])", named.text)):
        message = (
            f"По записи {quoted(named.text)} нельзя определить число элементов. Укажите количество или запишите "
            "обозначения в виде «R1…R5, R8»."
        )
        problems.error(Code.AMBIGUOUS, named.place, message)
        return Reading(None, named.place)
    in_name = _designators_in_name(name.text) if name else ()
    return Reading(len(in_name), name.place) if name and in_name else None


def _designators_in_name(name: str) -> tuple[str, ...]:
    """Several designators at either end of a name, as in «Резисторы R1…R100»."""
    words = name.replace("(", " ").replace(")", " ").split()
    ends = (" ".join(part) for cut in range(len(words)) for part in (words[cut:], words[: len(words) - cut]))
    lists = (designators_in(end, is_certain=False) for end in ends if re.search(r"[-–—…,;÷]|\.\.", end))
    return next((found for found in lists if len(found) > 1), ())


def _exclusion(filled: Mapping[str, CellEntry], key: str, problems: Problems) -> _Exclusion | None:
    """Parts are left out only on plain words. With any condition they stay in, which is the safe side."""
    entry = filled.get(key)
    if entry is None or entry.cell is None or entry.cell.struck:
        return None
    text = entry.text.strip().lower()
    if key == "fitting" and text in (_YES if entry.heading and _NOT_FITTED.search(entry.heading.text.lower()) else _NO):
        return _Exclusion(entry, ())
    if not _NOT_FITTED.search(text):
        return None
    if key == "name":
        pieces, own = split_at_designators(entry.text), designators_of(filled)
        in_name = tuple(name for piece in pieces if isinstance(piece, tuple) for name in piece if name in own)
        named = None if _CONDITION.search(text) else in_name
    else:
        named = _named_plainly(entry.text)
    if named is None and key != "quantity":
        message = (
            f"Пометка {quoted(entry.text)} содержит условие, поэтому элементы строки учтены все. Чтобы исключить их, "
            "оставьте только слова «Не устанавливать» и, если нужно, позиционные обозначения."
        )
        problems.warn(Code.MISMATCH, entry.place, message)
    return None if named is None else _Exclusion(entry, named)


def _named_plainly(note: str) -> tuple[str, ...] | None:
    """The designators that a note says not to fit, or none for the whole row. None if it says anything more."""
    pieces = split_at_designators(note)
    lists = iter(piece for piece in pieces if isinstance(piece, tuple))
    text = "".join(piece if isinstance(piece, str) else _MARK for piece in pieces)
    named: list[str] = []
    names_others = False
    for clause in _CLAUSE_END.split(text):
        own = [name for _ in range(clause.count(_MARK)) for name in next(lists)]
        has_more_words = bool(_IDLE_WORDS.sub("", _NOT_FITTED.sub("", clause)))
        if has_more_words and (_NOT_FITTED.search(clause) or _CONDITION.search(clause) or re.search(r"\d", clause)):
            return None
        names_others |= has_more_words and bool(own)
        named += [] if has_more_words else own
    return None if names_others and not named else tuple(named)
