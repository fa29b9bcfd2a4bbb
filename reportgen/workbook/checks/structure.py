"""Whether the nodes of «Структура» make a structure. Their items are already resolved."""

from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from ..book import Book
from ..names import folded
from ..problems import Code, Problems, quoted
from ..schema import NodeRole, NodeRow, Role
from ..selections import selection_in
from .redundancy import check_redundancy

MOST_LEVELS = 500
_MOST_SHOWN = 8


def check_structure(book: Book, problems: Problems) -> None:
    taken = {
        folded(name): row.SHEET
        for rows in (book.members, book.devices, book.parts)
        for row in rows
        for name in (row.name, getattr(row, "designation", ""))
        if name
    }
    nodes: dict[str, NodeRow] = {}
    for node in book.nodes:
        if node.name and (sheet := taken.get(folded(node.name))):
            message = f"Название {quoted(node.name)} уже занято на листе «{sheet}». Назовите узел иначе."
            problems.error(Code.DUPLICATE_KEY, node.at("name"), message)
        elif node.name:
            nodes.setdefault(node.name, node)
    if _check_loops(nodes, problems) and _check_depth(nodes, problems) and len(nodes) == len(book.nodes):
        check_redundancy(book, problems)
    _check_lone_rows(book, problems)
    _check_roles(book, nodes, problems)


def _check_lone_rows(book: Book, problems: Problems) -> None:
    """«Требуется» of a node counts the names that it lists, and never the units within one row."""
    rows = {row.label: row for row in book.members if row.quantity and row.quantity > 1 and not row.has("needed")}
    for node in book.nodes:
        if node.needed == 1 and len(node.items) == 1 and (row := rows.get(node.items[0])):
            message = (
                f"В узле одна строка {quoted(row.label)}, и для его работы нужны все ее устройства ({row.quantity}). "
                "Если достаточно одного, укажите «Требуется» 1 в этой строке на листе «Комплекс»."
            )
            problems.warn(Code.MISMATCH, node.at("needed"), message)


def _check_loops(nodes: dict[str, NodeRow], problems: Problems) -> bool:
    """Returns whether there are none."""
    inner, is_sound = _inner_nodes(nodes), True
    order = {name: number for number, name in enumerate(nodes)}
    while loop := _loop(inner):
        outer, item = max(pairwise(loop), key=lambda link: order[link[0]])
        path = " → ".join(map(quoted, loop[:_MOST_SHOWN])) + " → …" * (len(loop) > _MOST_SHOWN)
        message = (
            f"Узел {quoted(outer)} входит сам в себя: {path}. Уберите {quoted(item)} из его состава; "
            "кольцо задают перечислением его путей."
        )
        problems.error(Code.CONFLICT, nodes[outer].at("listing"), message)
        inner[outer], is_sound = [], False
    return is_sound


def _check_depth(nodes: dict[str, NodeRow], problems: Problems) -> bool:
    """Returns whether the nodes are within the limit. A copied node counts twice: its copies hold it."""
    inner, depths = _inner_nodes(nodes), dict[str, int]()
    for name in TopologicalSorter(inner).static_order():
        depths[name] = 1 + nodes[name].is_copied + max((depths[item] for item in inner[name]), default=0)
        if depths[name] > MOST_LEVELS:
            message = (
                f"Узлы вложены друг в друга более чем на {MOST_LEVELS} уровней. Перечислите последовательные или "
                "параллельные элементы в одном узле, а не по одному на каждом уровне."
            )
            problems.error(Code.TOO_LARGE, nodes[name].at("listing"), message)
            return False
    return True


def _inner_nodes(nodes: dict[str, NodeRow]) -> dict[str, list[str]]:
    """The nodes that each one lists, whole or as some of their copies."""

    def named(item: str) -> str:
        return selection.name if item not in nodes and (selection := selection_in(item)) else item

    return {name: [item for item in map(named, node.items) if item in nodes] for name, node in nodes.items()}


def _loop(inner: dict[str, list[str]]) -> list[str]:
    """Nodes each of which lists the next, the last being the first again; empty when there are none."""
    try:
        TopologicalSorter(inner).prepare()
    except CycleError as error:
        return list(reversed(error.args[1]))
    return []


def _check_roles(book: Book, nodes: dict[str, NodeRow], problems: Problems) -> None:
    service = {member.label for member in book.composition if member.role is Role.SERVICE}
    functions = {name for name, node in nodes.items() if node.role is NodeRole.FUNCTION}
    in_functions = {item for name in functions for item in nodes[name].items}
    in_nodes = {item for name, node in nodes.items() if name not in functions for item in node.items}
    for name, node in nodes.items():
        for item in node.items:
            if item in service:
                message = (
                    f"{quoted(item)} — сервисное средство: его отказ не прерывает работу изделия. "
                    "Уберите его из состава или смените его роль на листе «Комплекс»."
                )
                problems.error(Code.CONFLICT, node.at("listing"), message)
            elif item in functions and node.role is NodeRole.NODE:
                message = (
                    f"{quoted(item)} — функция, а функции в узлы не входят. "
                    "Перечислите ее состав или смените ее роль на «узел»."
                )
                problems.error(Code.CONFLICT, node.at("listing"), message)
        is_meant = node.has("role") or node.is_copied
        if node.role is NodeRole.NODE and name in in_functions and name not in in_nodes and not is_meant:
            message = (
                f"Узел {quoted(name)} назван только в функциях, но входит и в изделие, последовательно с остальным. "
                "Если он нужен только функциям, укажите ему роль «функция», а если и изделию — роль «узел»."
            )
            problems.warn(Code.MISMATCH, node.at("name"), message)
