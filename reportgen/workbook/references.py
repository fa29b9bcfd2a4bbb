"""Names that point from one sheet to another: resolved to the owner's spelling, or reported."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from .book import SUSPECT_SEPARATOR, Book, Owned
from .files.marks import without_footnote
from .names import folded, suggestion
from .problems import Code, Place, Problems, listed, quoted
from .schema import Component, Device, MemberRow, NodeRole, NodeRow, Part, Probe, Record, Role, Symptom
from .selections import Selection, selection_in

_SEPARATORS = (";", ",", r"\n", r"\sи\s|\sили\s")
_RANGE = re.compile(r"\.\.+|[…÷–—-]")
_NUMBERED = re.compile(r"(.*?)(\d{1,3})")
_MOST_SUGGESTIONS = 200


class Names:
    """The names that one sheet defines."""

    def __init__(self, names: Iterable[str | None], sheet: str = "") -> None:
        self._sheet = sheet
        self._spellings: dict[str, str] = {}
        for name in filter(None, names):
            self._spellings.setdefault(folded(name), name)

    @property
    def all(self) -> list[str]:
        return list(self._spellings.values())

    def find(self, name: str | None) -> str | None:
        if not name:
            return None
        return self._spellings.get(folded(name)) or self._spellings.get(folded(without_footnote(name)))

    def knows(self, text: str) -> bool:
        return self.find(text) is not None

    def require(self, name: str, place: Place, problems: Problems) -> str | None:
        if found := self.find(name):
            return found
        hint = suggestion(name, self.all) if len(problems.errors) < _MOST_SUGGESTIONS else ""
        message = f"Названия {quoted(name)} нет {self._sheet}.{hint} Исправьте его или добавьте туда строку."
        problems.error(Code.UNKNOWN_NAME, place, message)
        return None


class Labels(Names):
    """Members and nodes. A member answers to its device's name too, unless other rows share it.

    «2 × Датчик» names some units of a row or some copies of a node.
    """

    def __init__(
        self, members: Sequence[MemberRow], nodes: Sequence[NodeRow], others: Sequence[str], sheet: str
    ) -> None:
        self._rows: dict[str, MemberRow | NodeRow] = {row.name: row for row in nodes} | {
            row.label: row for row in members
        }
        own = [*(member.label for member in members), *(node.name for node in nodes), *others]
        super().__init__([*own, *(member.name for member in members)], sheet)
        taken = {folded(name) for name in own if name}
        self._sharing: defaultdict[str | None, list[str]] = defaultdict(list)
        for member in members:
            if member.name and folded(member.name) not in taken:
                self._sharing[self.find(member.name)].append(member.label)

    def meant_by(self, name: str) -> list[str]:
        found = self.find(name)
        return self._sharing.get(found, [found]) if found else []

    def knows(self, text: str) -> bool:
        return super().knows(text) or self.selection(text) is not None

    def selection(self, text: str) -> Selection | None:
        found = None if self.find(text) else selection_in(text)
        return found if found and self.find(found.name) else None

    def require(self, name: str, place: Place, problems: Problems) -> str | None:
        if selection := None if self.find(name) else selection_in(name):
            label = self.require(selection.name, place, problems)
            return label and self._selected(Selection(selection.number, label), place, problems)
        meant = self.meant_by(name)
        if len(meant) > 1:
            message = (
                f"На листе «Комплекс» несколько строк {quoted(name)}. Назовите нужную ее обозначением: {listed(meant)}."
            )
            problems.error(Code.AMBIGUOUS, place, message)
            return None
        return meant[0] if meant else super().require(name, place, problems)

    def _selected(self, selection: Selection, place: Place, problems: Problems) -> str | None:
        row = self._rows.get(selection.name)
        count = (row.quantity if row else 1) or selection.number
        if not 1 <= selection.number <= count:
            message = f"Нельзя взять {quoted(selection.label)}: установлено {count}. Укажите число от 1 до {count}."
        elif isinstance(row, MemberRow) and row.quantity and (row.is_redundant or row.role is Role.SERVICE):
            message = (
                f"Часть устройств можно взять только из основной строки без резерва, а {quoted(selection.name)} не "
                "такая. Назовите строку целиком."
            )
        else:
            return selection.label if count > 1 else selection.name
        problems.error(Code.CONFLICT, place, message)
        return None


def resolve(book: Book, problems: Problems) -> Book:
    devices = Names((row.name for row in book.devices), "на листе «Устройства»")
    parts = Names((row.name for row in book.parts), "на листе «Составные части»")
    units = Names([*devices.all, *parts.all])
    book = replace(
        book,
        blocks=_with_owners(book.blocks, devices, Device, problems),
        lamps=_with_owners(book.lamps, devices, Device, problems),
        symptoms=_with_owners(book.symptoms, devices, Device, problems),
        operations=_with_owners(book.operations, devices, Device, problems),
        controls=_respelled(_with_owners(book.controls, parts, Part, problems), "name"),
        element_groups=_with_owners(book.element_groups, parts, Part, problems),
        probes=_with_owners(book.probes, parts, Part, problems),
        outages=_respelled(book.outages, "device", units.all),
        members=_with_labels(_respelled(book.members, "name"), bool(book.nodes), problems),
    )
    blocks = {
        name: Names((block.name for block in data.blocks), f"среди блоков устройства {quoted(name)} на листе «Блоки»")
        for name, data in book.device_data.items()
    }
    items = Labels(book.composition, book.nodes, (), "на листах «Комплекс» и «Структура»")
    return replace(
        book,
        nodes=tuple(_with_items(row, items, problems) for row in book.nodes),
        components=_with_holders(book, blocks, problems) if book.components else (),
        symptoms=tuple(_with_suspects(row, blocks.get(row.owner), problems) for row in book.symptoms),
        probes=tuple(_with_group(row, book, problems) for row in book.probes),
    )


def report_repeats(rows: Sequence[Record], problems: Problems) -> None:
    """Rows of one sheet whose key has already occurred."""
    firsts: dict[tuple[str, ...], Record] = {}
    for row in rows:
        names = [getattr(row, key) for key in row.KEY]
        if names and None not in names and (first := firsts.setdefault(tuple(map(folded, names)), row)) is not row:
            message = (
                f"Название {quoted(names[-1])} уже есть в ячейке {first.at(row.KEY[-1]).cell}. "
                "Объедините строки или переименуйте одну."
            )
            problems.error(Code.DUPLICATE_KEY, row.at(row.KEY[-1]), message)


def _with_owners(rows: tuple[Owned, ...], owners: Names, sheet: type[Record], problems: Problems) -> tuple[Owned, ...]:
    """Rows with their owner's own spelling; None where there is no such owner."""
    known = owners.all
    resolved = []
    for row in rows:
        owner: Any = None
        if row.owner:
            owner = owners.require(row.owner, row.at("owner"), problems)
        elif len(known) == 1:
            owner = known[0]
        elif not row.has("owner"):
            column = row.columns()["owner"].name
            advice = f"Заполните графу «{column}»." if known else f"Заполните лист «{sheet.SHEET}»."
            problems.error(Code.MISSING_VALUE, row.at("owner"), f"Неизвестно, к чему относится строка. {advice}")
        resolved.append(replace(row, owner=owner))
    return tuple(resolved)


def _respelled(rows: tuple[Any, ...], key: str, known: Iterable[str] = ()) -> tuple[Any, ...]:
    """Rows in which every spelling of one name is its first."""
    names = Names([*known, *(getattr(row, key) for row in rows)])
    return tuple(replace(row, **{key: names.find(getattr(row, key)) or getattr(row, key)}) for row in rows)


def _with_labels(members: tuple[MemberRow, ...], has_nodes: bool, problems: Problems) -> tuple[MemberRow, ...]:
    """Designations that repeat are dropped where names alone tell the rows apart and no node can refer to them."""
    named = [member for member in members if member.name]
    firsts: dict[str, MemberRow] = {}
    repeats = [(row, first) for row in named if (first := firsts.setdefault(folded(row.label), row)) is not row]
    can_do_without = not has_nodes and len({folded(member.name) for member in named}) == len(named)
    for row, first in repeats:
        place = row.at(row.label_key)
        found = f"Название {quoted(row.label)} уже есть в ячейке {first.at(first.label_key).cell}."
        if can_do_without:
            problems.warn(Code.UNUSED, place, f"{found} Графа «Обозначение» не учтена: обозначения должны различаться.")
        else:
            message = f"{found} Объедините строки или дайте им разные обозначения в графе «Обозначение»."
            problems.error(Code.DUPLICATE_KEY, place, message)
    return tuple(replace(member, designation="") for member in members) if repeats and can_do_without else members


def _with_items(node: NodeRow, known: Labels, problems: Problems) -> NodeRow:
    items: dict[str, None] = {}
    pieces = _split(node.listing, known) if node.listing else []
    for piece in pieces:
        item = known.require(piece, node.at("listing"), problems)
        if item and known.selection(item) and node.role is not NodeRole.FUNCTION:
            message = (
                f"Запись {quoted(item)} допустима только в функции. В узел строка или узел входят целиком, а их "
                "число задают в графе «Количество»."
            )
            problems.error(Code.CONFLICT, node.at("listing"), message)
        elif item in items:
            message = (
                f"{quoted(item)} стоит в составе дважды. Одинаковые устройства задайте количеством на листе «Комплекс» "
                "или отдельными строками с разными обозначениями."
            )
            problems.error(Code.DUPLICATE_KEY, node.at("listing"), message)
        elif item:
            items[item] = None
    if pieces and (node.needed or 0) > len(pieces):
        message = (
            f"Требуется {node.needed}, а в составе узла названо только {len(pieces)}. Исправьте число или состав; "
            "резерв из одинаковых устройств или экземпляров узла задают в графе «Количество», например «2 из 3»."
        )
        problems.error(Code.CONFLICT, node.at("needed"), message)
    return replace(node, items=tuple(items))


def _with_holders(book: Book, blocks: dict[str, Names], problems: Problems) -> tuple[Component, ...]:
    """Components with their owner and block; the owner is None where either is unknown."""
    units = Names(
        (row.name for rows in (book.devices, book.parts, book.members) for row in rows),
        "в первой графе листов «Устройства», «Составные части» и «Комплекс»",
    )

    def holder(row: Component) -> tuple[str | None, str]:
        if row.block is None or (row.has("owner") and not row.owner):
            return None, ""
        if row.owner:
            owners = list(filter(None, [units.require(row.owner, row.at("owner"), problems)]))
        elif holding := [name for name, own in blocks.items() if own.find(row.block)]:
            owners = holding
        elif unit := units.find(row.block):
            return unit, ""
        else:
            owners = list(blocks) if row.block and blocks else units.all
        if len(owners) != 1:
            if not row.owner:
                advice = "Заполните графу «Устройство»." if owners else "Заполните лист «Устройства» или «Комплекс»."
                problems.error(Code.MISSING_VALUE, row.at("owner"), f"Неизвестно, к чему относится элемент. {advice}")
            return None, ""
        if not row.block:
            return owners[0], ""
        own = blocks.get(owners[0]) or Names((), "на листе «Блоки»")
        block = own.require(row.block, row.at("block"), problems)
        return (owners[0], block) if block else (None, "")

    found: dict[tuple[str, str], tuple[Any, str]] = {}
    resolved = []
    for row in book.components:
        if (row.owner, row.block) not in found:  # a misspelt name is reported once, not for each of its elements
            found[row.owner, row.block] = holder(row)
        owner, block = found[row.owner, row.block]
        resolved.append(replace(row, owner=owner, block=block))
    return tuple(resolved)


def _with_suspects(symptom: Symptom, blocks: Names | None, problems: Problems) -> Symptom:
    names: list[str] = []
    for piece in _split(symptom.suspects, blocks) if blocks and symptom.suspects else []:
        name = blocks and blocks.require(piece, symptom.at("suspects"), problems)
        if name in names:
            message = f"Блок {quoted(name)} назван дважды. Оставьте его один раз: количество берется с листа «Блоки»."
            problems.error(Code.DUPLICATE_KEY, symptom.at("suspects"), message)
        elif name:
            names.append(name)
    return replace(symptom, suspects=SUSPECT_SEPARATOR.join(names))


def _split(text: str, known: Names, depth: int = 0) -> list[str]:
    """A list's items. A separator counts only where the text around it is not a name as it stands."""
    if known.knows(text):
        return [text]
    if depth == len(_SEPARATORS):
        return _run(text, known) or [text.rstrip(". ") if known.knows(text.rstrip(". ")) else text]
    pieces = [piece.strip() for piece in re.split(_SEPARATORS[depth], text) if piece.strip()]
    return [name for piece in pieces for name in _split(piece, known, depth + 1)] or [text]


def _run(text: str, known: Names) -> list[str]:
    """БЛ2…БЛ6 as the names that differ in their last number alone. One that is missing is reported as any other."""
    for mark in _RANGE.finditer(text):
        ends = [_NUMBERED.fullmatch(known.find(end) or "") for end in (text[: mark.start()], text[mark.end() :])]
        if ends[0] and ends[1] and folded(ends[0][1]) == folded(ends[1][1]):
            first, last = sorted((ends[0][2], ends[1][2]), key=int)
            return [f"{ends[0][1]}{number:0{len(first)}}" for number in range(int(first), int(last) + 1)]
    return []


def _with_group(probe: Probe, book: Book, problems: Problems) -> Probe:
    if not probe.group or probe.owner not in book.part_data:
        return probe
    where = f"среди групп части {quoted(probe.owner)} на листе «Группы элементов»"
    groups = Names((group.name for group in book.part_data[probe.owner].groups), where)
    return replace(probe, group=groups.require(probe.group, probe.at("group"), problems) or probe.group)
